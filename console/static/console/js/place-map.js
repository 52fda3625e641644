// The map under a place field. It is loaded when it is first opened, on any page.
import { read } from "./api.js";
import { baseMap, fitTo } from "./base-map.js";
import { element, emit } from "./dom.js";
import { pinByHand, pointOf } from "./places.js";

export const STREET_ZOOM = 16;

const loading = new Map();

/** Load a script or a style sheet once, however many maps ask for it. One that fails is tried again. */
export function load(tag, properties) {
  const address = properties.src ?? properties.href;
  if (!loading.has(address)) {
    const added = element(tag, properties);
    loading.set(address, new Promise((onload, onerror) => document.head.append(Object.assign(added, { onload, onerror }))));
    loading.get(address).catch(() => loading.delete(address) && added.remove());
  }
  return loading.get(address);
}

/** Add a map to the end of `holder`, whose `data-leaflet` and `data-styles` say what it needs. */
export async function addMap(holder, label, options = {}) {
  const { leaflet, styles } = holder.dataset;
  const missing = styles.split(" ").filter((href) => loading.has(href) || !document.querySelector(`link[href="${href}"]`));
  const [settings] = await Promise.all([
    read("/picture/settings/").then((reply) => reply.json()),
    window.L || load("script", { src: leaflet }),
    ...missing.map((href) => load("link", { rel: "stylesheet", href })),
  ]);
  const container = element("div", { className: "map", role: "group", ariaLabel: label });
  Object.assign(container.dataset, { tiles: settings.tiles, extent: JSON.stringify(settings.extent) });
  holder.append(container);
  const map = baseMap(container, options);
  fitTo(map, L.latLngBounds([]));
  emit("map-added", map);
  return map;
}

export async function showPlaceMap(input) {
  const picker = input.closest(".place-picker");
  const map = await addMap(picker, "Map for picking the place", { doubleClickZoom: false, scrollWheelZoom: true });
  const marker = L.circleMarker([0, 0], { className: "drawn", radius: 8, interactive: false });

  function draw(isFirst) {
    const point = pointOf(input);
    if (!point) return marker.remove();
    if (isFirst === true || !map.getBounds().contains(point)) map.setView(point, STREET_ZOOM, { animate: false });
    marker.setLatLng(point).addTo(map);
  }

  map.on("click", ({ latlng }) => pinByHand(input, { latitude: latlng.lat, longitude: latlng.wrap().lng }));
  picker.addEventListener("pinned", draw);
  draw(true);
}
