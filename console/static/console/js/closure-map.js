// The map of the roads that are closed now. It follows the page's list as that is redrawn.
import { textSpan } from "./base-map.js";
import { listen } from "./dom.js";
import { addMap, STREET_ZOOM } from "./place-map.js";

const holder = document.getElementById("closure-map");

function follow(map) {
  const roads = L.featureGroup().addTo(map);
  let shown;

  function draw() {
    const { closures } = holder.querySelector("[data-closures]").dataset;
    if (closures === shown) return;
    shown = closures;
    const wasEmpty = !roads.getLayers().length;
    roads.clearLayers();
    for (const { name, is_exercise: isExercise, geometry } of JSON.parse(closures)) {
      const label = textSpan(isExercise ? `${name} (exercise)` : name);
      L.geoJSON(geometry, { style: { className: "closed-road" } }).bindTooltip(label, { sticky: true }).addTo(roads);
    }
    if (wasEmpty && roads.getLayers().length) map.fitBounds(roads.getBounds(), { maxZoom: STREET_ZOOM - 1, padding: [30, 30], animate: false });
  }

  listen("drawn", draw);
  draw();
}

// A page that was kept for use offline has its list, and no map.
addMap(holder, "Map of closed roads").then(follow, () => (holder.hidden = true));
