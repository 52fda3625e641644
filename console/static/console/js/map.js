// The map of the situation. Live parts list its incidents and alerts, and its other layers are fetched.
import { read } from "./api.js";
import { baseMap, fitTo } from "./base-map.js";
import { listen } from "./dom.js";
import { addFeature, arrangeNames, legendEntry } from "./map-features.js";

// A burst of events, such as an import of damage reports, causes one fetch in this time.
const GATHER_MS = 700;
const RETRY_MS = 5000;
const ROWS = ["board", "board_row"];
// The kinds of record that each fetched layer shows.
const FOLLOWS = {
  drawing: ["command", "element", "hazard", "map_feature", "street_area"],
  shelters: ROWS,
  boards: ROWS,
  damage: ROWS,
  closures: ["road_closure"],
  zones: ["release"],
};
// These decide which incidents are in the picture, and so bear on every layer.
const EVERY_LAYER_FOLLOWS = ["incident", "eoc", "area_incident"];

const container = document.getElementById("map");
const map = baseMap(container);
const key = document.getElementById("map-key");
const isOneIncident = container.dataset.subject.startsWith("incident=");
const storageKey = `macs:layers:${isOneIncident ? "incident" : location.pathname.split("/", 3).join("/")}`;
const layers = Object.fromEntries([...key.querySelectorAll("[data-layer]")].map((choice) => {
  return [choice.dataset.layer, { choice, group: L.featureGroup(), features: [] }];
}));
const stale = new Set();
let shownIds, isMovedByHand, isFitting, isFetching, timer;

// Wide areas lie under small ones, so that each can be clicked.
["alerts", "zones", "incidents"].forEach((name, order) => (map.createPane(name).style.zIndex = 360 + order));

const shownLayers = () => Object.values(layers).filter(({ choice }) => choice.checked);

function show(name, features) {
  const layer = layers[name];
  if (JSON.stringify(features) === JSON.stringify(layer.features)) return;
  layer.features = features;
  layer.group.clearLayers();
  const [pane, isRow] = [map.getPane(name) && name, FOLLOWS[name] === ROWS];
  for (const each of features) addFeature(layer.group, { label: each.is_named && each.name, ...each, pane, isRow }, map);
  fitIfPlacesChanged();
  tidy();
}

function tidy() {
  const entries = new Map(shownLayers().flatMap(({ features }) => features).map((each) => [each.legend, each]));
  key.querySelector("ul").replaceChildren(...[...entries.values()].map(legendEntry));
  arrangeNames(map, shownLayers().flatMap(({ group }) => group.getLayers()).filter((each) => each instanceof L.Marker));
}

function showIncidents() {
  const listed = JSON.parse(document.querySelector("[data-map-features]").dataset.mapFeatures);
  // The banner already says so when everything on the page is an exercise.
  const isAllExercise = document.querySelector(".top .exercise:not(.mixed)");
  show("incidents", listed.flatMap(({ name, label, address, rank, point, perimeter }) => [
    { name, address, point, legend: "Incident", pin: rank, label: isAllExercise ? label : name, legend_symbol: '<circle class="incident" r="9"/>' },
    ...(perimeter ? [{ name, address, legend: "Perimeter", geometry: perimeter, style: "perimeter" }] : []),
  ]));
}

function showAlerts() {
  show("alerts", [...document.querySelectorAll("[data-alert-area]")].map(({ id, dataset }) => {
    return { name: dataset.alertName, legend: "Alert", address: `/alerts/#${id}`, geometry: JSON.parse(dataset.alertArea), style: "alert-area" };
  }));
}

function markStale(names, wait = GATHER_MS) {
  for (const name of names) stale.add(name);
  if (!wait) clearTimeout(timer);
  if (stale.size && (!timer || !wait)) timer = setTimeout(fetchStale, wait);
}

/** One request at a time, so that an old reply never replaces a newer one. */
async function fetchStale() {
  timer = null;
  if (isFetching || document.hidden) return;
  const names = [...stale].filter((name) => layers[name].choice.checked);
  stale.clear();
  if (!names.length) return;
  const { x, y } = map.getSize();
  const query = new URLSearchParams([
    ["box", map.getBounds().pad(0.1).toBBoxString()],
    ["pixels", Math.ceil(Math.max(x, y, 1) * 1.2)],
    ...names.map((name) => ["layer", name]),
  ]);
  let fetched;
  isFetching = true;
  try {
    fetched = await (await read(`/picture/layers/?${query}&${container.dataset.subject}`)).json();
  } catch ({ status }) {
    // Whoever has lost access sees nothing more. Otherwise what is drawn stays, marked as old.
    if (status === 404) fetched = Object.fromEntries(names.map((name) => [name, []]));
  }
  isFetching = false;
  key.querySelector("[data-behind]").hidden = Boolean(fetched);
  if (!fetched) return markStale(names, RETRY_MS);
  for (const name of names) show(name, fetched[name]);
  markStale([]);
}

function fitIfPlacesChanged() {
  const framed = isOneIncident ? [layers.incidents, layers.drawing] : [layers.incidents];
  const ids = framed.flatMap(({ features }) => features).map(({ address, point }) => `${address} ${point}`).sort().join();
  if (ids === shownIds || isMovedByHand) return;
  shownIds = ids;
  isFitting = true;
  fitTo(map, framed.reduce((bounds, { group }) => bounds.extend(group.getBounds()), L.latLngBounds([])));
  isFitting = false;
}

function remembered() {
  try {
    return JSON.parse(localStorage.getItem(storageKey)) ?? {};
  } catch {
    return {};
  }
}

function applyChoices() {
  for (const { choice, group } of Object.values(layers)) choice.checked ? group.addTo(map) : group.remove();
  tidy();
}

key.addEventListener("change", ({ target: { checked, dataset } }) => {
  applyChoices();
  if (dataset.layer in FOLLOWS) markStale([dataset.layer], 0);
  localStorage.setItem(storageKey, JSON.stringify({ ...remembered(), [dataset.layer]: checked }));
});
matchMedia("print").addEventListener("change", () => map.invalidateSize({ animate: false }));
// The legend's length changes the map's height on the wall.
new ResizeObserver(() => map.invalidateSize({ animate: false })).observe(container);
map.on("dragstart zoomstart", () => (isMovedByHand ||= !isFitting));
map.on("moveend", () => {
  const bounds = map.getBounds();
  container.dataset.view = JSON.stringify([bounds.getSouthWest(), bounds.getNorthEast()]);
  markStale(Object.keys(FOLLOWS), 0);
  tidy();
});
listen("drawn", (part) => {
  if (part.querySelector("[data-map-features]")) showIncidents();
  if (part.id === "part-alerts-received") showAlerts();
  // On the page for drawing, a place is most often picked on the map.
  if (part.id === "dialog" && container.closest(".drawing-board")) part.querySelector("[data-control=place] [data-pick]")?.click();
});
listen("events", (events) => {
  const kinds = new Set(events.map(({ subject }) => subject.split(":")[0]));
  markStale(Object.keys(FOLLOWS).filter((name) => [...FOLLOWS[name], ...EVERY_LAYER_FOLLOWS].some((kind) => kinds.has(kind))));
});
listen("access-changed", () => markStale(Object.keys(FOLLOWS)));
listen("connected", ({ wasDisconnected }) => wasDisconnected && markStale(Object.keys(FOLLOWS), 0));
document.addEventListener("visibilitychange", () => markStale([], 0));
// A form's map starts where this one is looking, with the drawing as its backdrop.
listen("map-added", (added) => {
  if (!isOneIncident) return;
  added.fitBounds(map.getBounds(), { animate: false });
  const backdrop = L.layerGroup().addTo(added);
  for (const feature of [...layers.incidents.features, ...layers.drawing.features]) addFeature(backdrop, feature);
});

for (const [name, isChosen] of Object.entries(remembered())) if (layers[name]) layers[name].choice.checked = isChosen;
fitIfPlacesChanged();
applyChoices();
showIncidents();
showAlerts();
