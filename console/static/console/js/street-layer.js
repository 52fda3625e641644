// The streets that an administrator has loaded, as tiles in the page's light or dark theme.
import { listen } from "./dom.js";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const currentTheme = () => document.documentElement.dataset.theme || (systemIsDark.matches ? "dark" : "light");

/** Return a function that shows the streets that the server describes, or none if given null. */
export function streetLayer(map) {
  const layer = L.tileLayer("", { tileSize: 512, zoomOffset: -1, minZoom: 1, maxZoom: 19, updateWhenZooming: false });
  const credit = L.control.attribution({ prefix: false }).addAttribution("© OpenStreetMap contributors");
  let address, hasGaps;

  function draw() {
    if (!map.getContainer().isConnected) return;
    map.getContainer().classList.toggle("with-streets", Boolean(address));
    hasGaps = false;
    // The layer is added afresh, because Leaflet's own redraw asks for tiles of fractional zoom levels.
    layer.remove();
    credit.remove();
    if (!address) return;
    layer.setUrl(address.replace("{theme}", currentTheme())).addTo(map);
    credit.addTo(map);
  }

  systemIsDark.addEventListener("change", draw);
  new MutationObserver(draw).observe(document.documentElement, { attributeFilter: ["data-theme"] });
  layer.on("tileerror", () => (hasGaps = true));
  listen("connected", () => hasGaps && draw());
  return (streets) => {
    if (streets?.tiles === address) return;
    address = streets?.tiles;
    draw();
  };
}
