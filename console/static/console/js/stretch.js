// Picks a stretch of road. Each tap adds a line to its ends, and the server says which road they mark.
import { IDENTITY } from "./api.js";
import { addMap, STREET_ZOOM } from "./place-map.js";

const PAUSE_MS = 250;

export async function startStretch(field) {
  const [holder, input, reading] = ["[data-map]", "textarea", "[data-reading]"].map((each) => field.querySelector(each));
  const street = input.form.elements.street;
  const lines = () => input.value.split("\n").map((line) => line.trim()).filter(Boolean);
  const query = () => String(new URLSearchParams([["street", street.value], ...lines().map((line) => ["points", line])]));
  const write = (next) => {
    input.value = next.join("\n");
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  field.querySelector("[data-undo]").onclick = () => write(lines().slice(0, -1));

  // With no connection there is no map, and the street or its ends can still be typed.
  const map = await addMap(holder, "Map for picking the closed road", { doubleClickZoom: false, scrollWheelZoom: true });
  const [ends, road] = [L.featureGroup().addTo(map), L.featureGroup().addTo(map)];
  const near = holder.dataset.near.trim().split(" ").map(Number);
  if (near.length === 2) map.setView(near, STREET_ZOOM - 1, { animate: false });
  let timer;

  async function preview() {
    const asked = query();
    let found = {};
    if (street.value.trim() || lines().length) {
      found = await fetch(`/api/v1/road-closures/preview/?${asked}`, { headers: IDENTITY }).then((reply) => reply.json()).catch(() => ({}));
    }
    if (asked !== query() || !holder.isConnected) return;
    road.clearLayers();
    reading.textContent = found.geometry ? `This closes ${found.name}.` : [found.detail, found.next_step].filter(Boolean).join(" ");
    if (!found.geometry) return;
    L.geoJSON(found.geometry, { style: { className: "closed-road" }, interactive: false }).addTo(road);
    // Do not move the map under someone who is tapping on it.
    if (!ends.getLayers().length) map.fitBounds(road.getBounds(), { maxZoom: STREET_ZOOM, padding: [20, 20], animate: false });
  }

  function draw() {
    ends.clearLayers();
    for (const point of lines().map((line) => line.split(",").map(Number))) {
      if (point.length === 2 && point.every(Number.isFinite)) L.circleMarker(point, { className: "drawn", radius: 6, interactive: false }).addTo(ends);
    }
    clearTimeout(timer);
    timer = setTimeout(preview, PAUSE_MS);
  }

  map.on("click", ({ latlng }) => write([...lines(), `${latlng.lat.toFixed(5)}, ${latlng.wrap().lng.toFixed(5)}`]));
  for (const each of [input, street]) each.addEventListener("input", draw);
  draw();
}
