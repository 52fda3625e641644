// The map of the incidents, perimeters and alerts that live parts list.
import { baseMap, fitTo, textSpan } from "./base-map.js";
import { listen } from "./dom.js";

const map = baseMap(document.getElementById("map"));
const alerts = L.layerGroup().addTo(map);
const incidents = L.featureGroup().addTo(map);
let shownIds, isMovedByHand, isFitting;

function drawIncidents() {
  const listed = JSON.parse(document.querySelector("[data-map-features]").dataset.mapFeatures);
  incidents.clearLayers();
  for (const { name, label, address, rank, point, perimeter } of listed) {
    if (perimeter) L.geoJSON(perimeter, { style: { className: "perimeter" }, interactive: false }).addTo(incidents);
    const icon = L.divIcon({ className: "pin", html: textSpan(rank), iconSize: [28, 28] });
    const marker = L.marker(point, { icon, title: name }).addTo(incidents);
    // The banner already says so when everything on the page is an exercise.
    marker.bindTooltip(textSpan(document.querySelector(".top .exercise:not(.mixed)") ? label : name), { permanent: listed.length <= 12, direction: "bottom", offset: [0, 9] });
    marker.on("click keypress", () => address === location.pathname || location.assign(address));
  }
  const ids = listed.map(({ address, point }) => `${address} ${point}`).sort().join();
  if (ids !== shownIds && !isMovedByHand) fit();
  shownIds = ids;
}

function drawAlerts() {
  alerts.clearLayers();
  for (const { dataset } of document.querySelectorAll("[data-alert-area]")) {
    L.geoJSON(JSON.parse(dataset.alertArea), { style: { className: "alert-area" }, interactive: false }).addTo(alerts);
  }
}

function fit() {
  isFitting = true;
  fitTo(map, incidents.getBounds());
  isFitting = false;
}

matchMedia("print").addEventListener("change", () => map.invalidateSize({ animate: false }));
map.on("dragstart zoomstart", () => (isMovedByHand ||= !isFitting));
listen("drawn", (part) => {
  if (part.querySelector("[data-map-features]")) drawIncidents();
  if (part.id === "part-alerts-received") drawAlerts();
});
drawIncidents();
drawAlerts();
