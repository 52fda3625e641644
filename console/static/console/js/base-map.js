// The base map: jurisdiction boundaries, and tiles if a tile server is configured.
import { read } from "./api.js";
import { element, listen } from "./dom.js";

// Leaflet would treat a plain string as HTML.
export const textSpan = (text) => element("span", {}, text);

export function baseMap(container, options = {}) {
  const map = L.map(container, { scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 17, attributionControl: false, ...options });
  const boundaries = L.layerGroup().addTo(map);
  let latestRequest;

  map.createPane("boundaries").style.zIndex = 350;
  L.control.scale({ metric: false }).addTo(map);
  if (container.dataset.tiles) {
    L.tileLayer(container.dataset.tiles, { referrerPolicy: "strict-origin" }).addTo(map);
  }

  async function drawBoundaries() {
    if (!container.isConnected) return;
    const request = (latestRequest = `/picture/boundaries/?box=${map.getBounds().pad(0.3).toBBoxString()}`);
    let places;
    try {
      places = (await (await read(request)).json()).boundaries;
    } catch {
      // The outlines already drawn stay, and the next connection tries again.
      return;
    }
    if (request !== latestRequest) return;
    boundaries.clearLayers();
    const className = container.dataset.tiles ? "boundary unfilled" : "boundary";
    for (const { name, geometry, label } of places) {
      L.geoJSON(geometry, { pane: "boundaries", interactive: false, style: { className } }).addTo(boundaries);
      if (!label) continue;
      const icon = L.divIcon({ className: "place", html: textSpan(name), iconSize: [160, 20] });
      L.marker(label, { icon, pane: "boundaries", interactive: false, keyboard: false }).addTo(boundaries);
    }
  }

  map.on("moveend", drawBoundaries);
  listen("connected", ({ wasDisconnected }) => wasDisconnected && drawBoundaries());
  listen("events", (events) => events.some(({ subject }) => subject.startsWith("boundary:")) && drawBoundaries());
  return map;
}

/** Zoom to the given bounds, or to all jurisdictions if the bounds are empty. An EOC's own area always stays in view. */
export function fitTo(map, bounds) {
  const whole = JSON.parse(map.getContainer().dataset.extent);
  // Leave room for the names under the outermost pins.
  const padding = map.getSize().multiplyBy(0.2);
  if ("keepsExtent" in map.getContainer().dataset) map.fitBounds(bounds.extend(whole), { padding: [12, 12], animate: false });
  else if (bounds.isValid()) map.fitBounds(bounds, { padding, maxZoom: 12, animate: false });
  else if (whole) map.fitBounds(whole, { animate: false });
  else map.fitWorld({ animate: false });
}
