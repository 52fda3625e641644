// The base map: jurisdiction boundaries, over the loaded streets or the tiles of a configured server.
import { read } from "./api.js";
import { element, listen } from "./dom.js";
import { streetLayer } from "./street-layer.js";

// Leaflet would treat a plain string as HTML.
export const textSpan = (text) => element("span", {}, text);

export function baseMap(container, options = {}) {
  const map = L.map(container, { scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 19, attributionControl: false, ...options });
  const boundaries = L.layerGroup().addTo(map);
  let latestRequest;

  map.createPane("boundaries").style.zIndex = 350;
  L.control.scale({ metric: false }).addTo(map);
  if (container.dataset.tiles) {
    L.tileLayer(container.dataset.tiles, { referrerPolicy: "strict-origin", maxZoom: 19, maxNativeZoom: 18 }).addTo(map);
  }
  const showStreets = container.dataset.tiles ? () => {} : streetLayer(map);

  async function drawBoundaries() {
    if (!container.isConnected) return;
    const request = (latestRequest = `/picture/boundaries/?box=${map.getBounds().pad(0.3).toBBoxString()}`);
    let places, streets;
    try {
      ({ boundaries: places, streets } = await (await read(request)).json());
    } catch {
      // The outlines already drawn stay, and the next connection tries again.
      return;
    }
    if (request !== latestRequest) return;
    boundaries.clearLayers();
    showStreets(streets);
    const className = container.dataset.tiles || streets ? "boundary unfilled" : "boundary";
    for (const { name, geometry, label } of places) {
      L.geoJSON(geometry, { pane: "boundaries", interactive: false, style: { className } }).addTo(boundaries);
      // Closer in, the name would only cover those of the towns and streets.
      if (!label || (streets && map.getZoom() > 11)) continue;
      const icon = L.divIcon({ className: "place", html: textSpan(name), iconSize: [160, 20] });
      L.marker(label, { icon, pane: "boundaries", interactive: false, keyboard: false }).addTo(boundaries);
    }
  }

  map.on("moveend", drawBoundaries);
  listen("connected", ({ wasDisconnected }) => wasDisconnected && drawBoundaries());
  listen("events", (events) => events.some(({ subject }) => /^(boundary|street_area):/.test(subject)) && drawBoundaries());
  return map;
}

/** Zoom to the given bounds, or to all jurisdictions if the bounds are empty. An EOC's own area always stays in view. */
export function fitTo(map, bounds) {
  const whole = JSON.parse(map.getContainer().dataset.extent);
  // Leave room for the names under the outermost pins.
  const padding = map.getSize().multiplyBy(0.2);
  if ("keepsExtent" in map.getContainer().dataset) map.fitBounds(bounds.extend(whole), { padding: [12, 12], animate: false });
  else if (bounds.isValid()) map.fitBounds(bounds, { padding, maxZoom: "hasStreets" in map.getContainer().dataset ? 15 : 12, animate: false });
  else if (whole) map.fitBounds(whole, { animate: false });
  else map.fitWorld({ animate: false });
}
