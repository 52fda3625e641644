// The map of evacuation zones. Clicking a zone checks it in the page's list, if there is one.
import { read } from "./api.js";
import { baseMap, fitTo, textSpan } from "./base-map.js";
import { element, listen, on } from "./dom.js";

const MAX_LABELS = 60;

const container = document.getElementById("zone-map");
const map = baseMap(container);
const zones = L.layerGroup().addTo(map);
const incident = L.layerGroup().addTo(map);
const drawn = new Map();
let latestRequest;

const boxes = () => [...document.querySelectorAll("main .zone-choices input")];
const boxOf = (id) => document.querySelector(`main .zone-choices [value="${id}"]`);
const statuses = () => JSON.parse(document.querySelector("[data-zone-statuses]").dataset.zoneStatuses);

async function outlinesIn(view) {
  return (await (await read(`/evacuation-zones/outlines/?box=${view.pad(0.3).toBBoxString()}`)).json()).zones;
}

async function drawZones() {
  const view = (latestRequest = map.getBounds());
  container.dataset.view = JSON.stringify([view.getSouthWest(), view.getNorthEast()]);
  // If this fails, the outlines already drawn stay, and the list still works.
  const found = await outlinesIn(view).catch(() => null);
  if (!found || view !== latestRequest) return;
  zones.clearLayers();
  drawn.clear();
  for (const { id, name, geometry } of found) {
    const [layer] = L.geoJSON(geometry).getLayers();
    const permanent = found.length <= MAX_LABELS;
    layer.bindTooltip(textSpan(name), { permanent, direction: "center", className: "zone-name" }).addTo(zones);
    layer.on("click", () => choose([id], !boxOf(id)?.checked));
    layer.getElement().dataset.zone = name;
    drawn.set(id, layer.getElement());
  }
  paint();
}

function drawIncident() {
  incident.clearLayers();
  for (const { point, perimeter } of JSON.parse(document.querySelector("[data-map-features]")?.dataset.mapFeatures ?? "[]")) {
    const options = { interactive: false, pane: "markerPane", className: "perimeter" };
    (perimeter ? L.geoJSON(perimeter, { ...options, style: options }) : L.circleMarker(point, { ...options, radius: 6 })).addTo(incident);
  }
}

function choose(ids, checked) {
  const chosen = ids.map(boxOf).filter(Boolean);
  for (const box of chosen) box.checked = checked;
  chosen[0]?.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Color the map and the list by status, and say how many people are in the selected zones. */
function paint() {
  const known = statuses();
  const checked = boxes().filter((box) => box.checked);
  const selected = new Set(checked.map((box) => box.value));
  for (const [id, path] of drawn) {
    path.setAttribute("class", `leaflet-interactive zone ${known[id]?.status ?? ""} ${selected.has(id) ? "selected" : ""}`);
  }
  for (const place of document.querySelectorAll("[data-status-of]")) {
    const { status, label = "" } = known[place.dataset.statusOf] ?? {};
    if (place.textContent !== label) place.replaceChildren(label && element("span", { className: `badge zone ${status}` }, label));
  }
  const people = checked.reduce((sum, box) => sum + Number(box.dataset.people), 0);
  const summary = document.querySelector("main [data-selected]");
  if (summary) summary.textContent = `${checked.length} selected${people ? `, with ${people.toLocaleString("en-US")} people` : ""}.`;
}

on("input", "main .zone-choices", paint);
on("click", "[data-start-again]", () => setTimeout(paint));
on("input", "[data-find-zone]", ({ value }) => {
  const words = value.trim().toLowerCase();
  for (const box of boxes()) {
    const row = box.closest("label");
    row.hidden = !box.checked && !`${row.textContent} ${row.title}`.toLowerCase().includes(words);
  }
});
// Enter in the search box must not draft a notice.
on("keydown", "[data-find-zone]", (input, event) => event.key === "Enter" && event.preventDefault());
on("click", "[data-select-zones]", ({ dataset }) => {
  for (const box of boxes()) box.checked = false;
  choose(dataset.selectZones.split(",").filter(Boolean), true);
  document.querySelector("main [name=status]:checked").focus();
});
// A new zone is drawn beside those that exist.
on("drawing-started", "[data-control=outline]", async (field, { detail: drawing }) => {
  const style = { className: "zone", interactive: false };
  for (const { geometry } of await outlinesIn(drawing.getBounds().pad(1)).catch(() => [])) {
    L.geoJSON(geometry, { style, interactive: false }).addTo(drawing).bringToBack();
  }
});
listen("drawn", (part) => {
  if (part.querySelector("[data-map-features]")) drawIncident();
  // A form's draft is put back by another listener, which may come after this one.
  setTimeout(paint);
});
listen("events", (events) => events.some(({ subject }) => subject.startsWith("evacuation_zone:")) && drawZones());
listen("connected", ({ wasDisconnected }) => wasDisconnected && drawZones());
map.on("moveend", drawZones);
fitTo(map, L.latLngBounds([]));
drawIncident();
paint();
