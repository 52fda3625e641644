// The map: jurisdictions as its base, with the incidents and perimeters that a live part lists.
import { read } from "./api.js";
import { element, hear } from "./dom.js";

const container = document.getElementById("map");
const map = L.map(container, { scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 17, attributionControl: false });
const boundaries = L.layerGroup().addTo(map);
const incidents = L.featureGroup().addTo(map);
let shownIds, isMovedByHand, isFitting, latestRequest;

map.createPane("boundaries").style.zIndex = 350;
L.control.scale({ metric: false }).addTo(map);
if (container.dataset.tiles) {
  L.tileLayer(container.dataset.tiles, { referrerPolicy: "strict-origin" }).addTo(map);
}

// Leaflet would take a string for markup.
const words = (text) => element("span", {}, text);

function drawIncidents() {
  const listed = JSON.parse(document.querySelector("[data-map-features]").dataset.mapFeatures);
  incidents.clearLayers();
  for (const { name, address, rank, point, perimeter } of listed) {
    if (perimeter) L.geoJSON(perimeter, { style: { className: "perimeter" }, interactive: false }).addTo(incidents);
    const icon = L.divIcon({ className: "pin", html: words(rank), iconSize: [28, 28] });
    const marker = L.marker(point, { icon, title: name }).addTo(incidents);
    marker.bindTooltip(words(name), { permanent: listed.length <= 12, direction: "bottom", offset: [0, 9] });
    marker.on("click keypress", () => address === location.pathname || location.assign(address));
  }
  const ids = listed.map(({ address }) => address).sort().join();
  if (ids !== shownIds && !isMovedByHand) fit();
  shownIds = ids;
}

function fit() {
  const bounds = incidents.getBounds();
  const whole = JSON.parse(container.dataset.extent);
  isFitting = true;
  // Room for the names under the outermost pins.
  const padding = map.getSize().multiplyBy(0.2);
  if (bounds.isValid()) map.fitBounds(bounds, { padding, maxZoom: 12, animate: false });
  else if (whole) map.fitBounds(whole, { animate: false });
  else map.fitWorld({ animate: false });
  isFitting = false;
}

async function drawBoundaries() {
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
    const icon = L.divIcon({ className: "place", html: words(name), iconSize: [160, 20] });
    L.marker(label, { icon, pane: "boundaries", interactive: false, keyboard: false }).addTo(boundaries);
  }
}

matchMedia("print").addEventListener("change", () => map.invalidateSize({ animate: false }));
map.on("moveend", drawBoundaries);
map.on("dragstart zoomstart", () => (isMovedByHand ||= !isFitting));
hear("drawn", (part) => part.querySelector("[data-map-features]") && drawIncidents());
hear("connected", ({ wasBroken }) => wasBroken && drawBoundaries());
hear("events", (events) => events.some(({ subject }) => subject.startsWith("boundary:")) && drawBoundaries());
drawIncidents();
