// Draws an area. Each tap adds a line to the list of boundary points, which can also be typed.
import { baseMap, fitTo } from "./base-map.js";
import { readCorners } from "./controls.js";
import { listen } from "./dom.js";

listen("drawn", (part) => part.querySelectorAll("[data-control=corners]").forEach(start));

function start(field) {
  const container = field.querySelector(".map");
  const input = field.querySelector("textarea");
  const map = baseMap(container, { doubleClickZoom: false });
  const known = L.featureGroup().addTo(map);
  const drawn = L.featureGroup().addTo(map);
  for (const [className, shape] of Object.entries(JSON.parse(container.dataset.shapes))) {
    const pointToLayer = (_, at) => L.circleMarker(at, { radius: 5, interactive: false });
    if (shape) L.geoJSON(shape, { style: { className }, pointToLayer, interactive: false }).addTo(known);
  }

  function draw() {
    let corners;
    try {
      corners = readCorners(input.value);
    } catch {
      // The value may be partly typed. Any error is shown when the form is submitted.
      return;
    }
    const style = { className: "drawn", interactive: false };
    drawn.clearLayers();
    if (corners.length) L.polygon(corners, style).addTo(drawn);
    for (const corner of corners) L.circleMarker(corner, { ...style, radius: 4 }).addTo(drawn);
  }

  function write(lines) {
    input.value = lines.join("\n");
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  const lines = () => input.value.split("\n").filter((line) => line.trim());
  map.on("click", ({ latlng }) => write([...lines(), `${latlng.lat.toFixed(4)}, ${latlng.wrap().lng.toFixed(4)}`]));
  field.querySelector("[data-undo]").onclick = () => write(lines().slice(0, -1));
  input.addEventListener("input", draw);
  fitTo(map, known.getBounds());
  draw();
}
