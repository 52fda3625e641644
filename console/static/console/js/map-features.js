// Draws one thing on a map, with its legend entry and what a click on it says.
import { textSpan } from "./base-map.js";
import { button, element } from "./dom.js";

/** `markup` is a symbol from the server, which has escaped any text in it. */
function picture(markup) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" class="symbol" viewBox="-13 -13 26 26" aria-hidden="true">${markup}</svg>`;
  return document.importNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement, true);
}

export function legendEntry({ legend, legend_symbol: generic, symbol, style, geometry }) {
  const sample = `<path class="${style}" d="${geometry?.type.includes("Polygon") ? "M-11-9h22v18h-22z" : "M-12 0h24"}"/>`;
  return element("li", {}, picture(generic || symbol || sample), legend);
}

function describe(map, { name, legend, detail, address, count }, at) {
  const content = element("div", {},
    element("strong", {}, name),
    legend !== name && element("p", {}, legend),
    detail && element("p", { className: "meta typed" }, detail),
    element("p", { className: "actions" },
      address !== location.pathname && element("a", { href: address }, "Open"),
      count && button("Zoom in", () => map.closePopup().setView(at, map.getZoom() + 2), { className: "small" }),
    ),
  );
  // The popup belongs to the map, so it stays open when its layer is redrawn.
  map.openPopup(content, at);
  return content;
}

/** Add a feature to a layer group. With no `map`, it is only a backdrop and takes no clicks. */
export function addFeature(group, feature, map) {
  const { name, point, geometry, style, symbol, pin, label, count } = feature;
  const interactive = Boolean(map);
  if (geometry) {
    const pane = map && { Polygon: feature.pane, MultiPolygon: feature.pane }[geometry.type];
    L.geoJSON(geometry, { style: { className: style }, interactive, pane: pane ?? "overlayPane" })
      .on("click", ({ latlng }) => describe(map, feature, latlng))
      .addTo(group);
  }
  if (!point || !(symbol || pin || label)) return;
  const isNameOnly = !symbol && !pin;
  const size = isNameOnly ? 0 : count ? 36 : 28;
  const icon = L.divIcon({ className: pin ? "pin" : "map-symbol", html: symbol ? picture(symbol) : textSpan(pin), iconSize: [size, size] });
  const isTarget = interactive && !isNameOnly;
  const title = pin ? name : [...new Set([name, feature.legend])].join(", ");
  // A board's rows are too many to tab through, and the board itself lists them.
  const keyboard = isTarget && !feature.isRow;
  const marker = L.marker(point, { icon, title, interactive: isTarget, keyboard, riseOnHover: true, zIndexOffset: pin ? 2000 : feature.isRow ? 0 : 1000 });
  marker.on("add", () => keyboard && marker.getElement().setAttribute("aria-label", title));
  marker.on("click", () => describe(map, feature, point));
  marker.on("keypress", ({ originalEvent }) => {
    originalEvent.preventDefault();
    describe(map, feature, point).querySelector("a")?.focus();
  });
  if (label && map) marker.bindTooltip(textSpan(label), { permanent: true, direction: "bottom", className: pin ? "" : "minor" });
  marker.addTo(group);
}

const SIDES = { bottom: [0, 9], top: [0, -9], right: [9, 0], left: [-9, 0] };
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Move each name to a side where it covers no pin and no earlier name, or hide it until there is room. */
export function arrangeNames(map, markers) {
  const frame = map.getContainer().getBoundingClientRect();
  const boxOf = (layer) => layer.getElement().getBoundingClientRect();
  const isInside = (box) => box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
  const shown = markers.filter((marker) => marker.getElement() && map.getBounds().contains(marker.getLatLng()));
  const symbols = new Map(shown.map((marker) => [marker, boxOf(marker)]));
  const taken = [];
  for (const marker of shown.filter((each) => each.getTooltip()?.getElement())) {
    const name = marker.getTooltip();
    // An incident's name may cover a lesser symbol, but never another incident.
    const obstacles = shown.filter((other) => other !== marker && other.options.zIndexOffset >= marker.options.zIndexOffset);
    const hasRoom = Object.entries(SIDES).some(([direction, offset]) => {
      Object.assign(name.options, { direction, offset });
      name.setLatLng(marker.getLatLng());
      const box = boxOf(name);
      return isInside(box) && ![...taken, ...obstacles.map((other) => symbols.get(other))].some((other) => overlap(box, other));
    });
    name.getElement().classList.toggle("crowded", !hasRoom);
    if (hasRoom) taken.push(boxOf(name));
  }
}
