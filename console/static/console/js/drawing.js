// Draws and reshapes an area on the street map, with Leaflet.draw. It is loaded when a form needs it.
import { fitTo } from "./base-map.js";
import { addMap, load } from "./place-map.js";

// An outline with more points than this would bury the map in handles.
const MAX_HANDLES = 400;
const STYLE = { className: "drawn", interactive: false };
const HINTS = {
  drawing: "Click each corner on the map. Click the first one again to finish.",
  editing: "Drag a corner to move it, or a midpoint to add one. Click a corner to remove it.",
  detailed: "This outline has too many points to drag. Start over, or import a new one.",
};

/** Make the areas on a map editable. `onChange` gets a GeoJSON geometry, or null, after each change. */
export function areaEditor(map, onChange) {
  const pieces = L.featureGroup().addTo(map);
  const icon = new L.DivIcon({ iconSize: [18, 18], className: "handle" });
  const pen = new L.Draw.Polygon(map, { icon, touchIcon: icon, shapeOptions: STYLE });
  let corners = [];

  function report() {
    const polygons = pieces.getLayers().map((piece) => piece.toGeoJSON(6).geometry.coordinates);
    // An outline that has not been closed counts too, so that nothing drawn is lost.
    if (pen.enabled() && corners.length > 2) polygons.push(L.polygon(corners).toGeoJSON(6).geometry.coordinates);
    if (polygons.length > 1) onChange({ type: "MultiPolygon", coordinates: polygons });
    else onChange(polygons.length ? { type: "Polygon", coordinates: polygons[0] } : null);
  }

  function add(latLngs, isEditable = true) {
    const piece = L.polygon(latLngs, { ...STYLE, poly: { icon } }).addTo(pieces).on("edit", report);
    if (isEditable) piece.editing.enable();
  }

  // The handles work only with a pointer. The text box is the way in by keyboard.
  map.on("layeradd", ({ layer }) => layer instanceof L.Marker && ["role", "tabindex"].forEach((name) => layer.getElement().removeAttribute(name)));
  map.on(L.Draw.Event.DRAWVERTEX, ({ layers }) => {
    corners = layers.getLayers().map((marker) => marker.getLatLng().wrap());
    report();
  });
  map.on(L.Draw.Event.CREATED, ({ layer }) => {
    corners = [];
    add(layer.getLatLngs()[0].map((corner) => corner.wrap()));
    report();
  });

  return {
    /** Replace what is drawn. Returns false if it has too many points to edit. */
    show(geometry) {
      pen.disable();
      pieces.clearLayers();
      corners = [];
      const polygons = { Polygon: [geometry?.coordinates], MultiPolygon: geometry?.coordinates }[geometry?.type] ?? [];
      const isEditable = polygons.flat(2).length <= MAX_HANDLES;
      for (const rings of polygons) add(L.GeoJSON.coordsToLatLngs(rings, 1), isEditable);
      if (polygons.length) map.fitBounds(pieces.getBounds(), { padding: [30, 30], animate: false });
      else pen.enable();
      return isEditable;
    },
    addPiece() {
      if (pen.enabled() && corners.length > 2) pen.completeShape();
      pen.enable();
    },
    undo: () => pen.enabled() && pen.deleteLastVertex(),
  };
}

/** Start a form's `outline` control, whose text box holds the GeoJSON. */
export async function startOutline(field) {
  const [holder, input, hint] = ["[data-draw]", "textarea", "[data-hint]"].map((each) => field.querySelector(each));
  const map = await addMap(holder, "Map for drawing the outline");
  if (!L.Draw) await load("script", { src: holder.dataset.draw });
  map.doubleClickZoom.disable();
  // Start where the page's own map is looking.
  const view = document.querySelector("main [data-view]")?.dataset.view;
  if (view) map.fitBounds(JSON.parse(view), { animate: false });
  else fitTo(map, L.latLngBounds([]));
  field.dispatchEvent(new CustomEvent("drawing-started", { bubbles: true, detail: map }));

  function write(geometry) {
    input.value = geometry ? JSON.stringify(geometry) : "";
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function showTyped() {
    try {
      const typed = JSON.parse(input.value || "null");
      const geometry = typed?.features?.[0]?.geometry ?? typed?.geometry ?? typed;
      const isEditable = editor.show(geometry);
      if (geometry) hint.textContent = isEditable ? HINTS.editing : HINTS.detailed;
    } catch {
      // The value may be partly typed. Any error is shown when the form is submitted.
    }
  }

  const editor = areaEditor(map, write);
  map.on(L.Draw.Event.DRAWSTART, () => (hint.textContent = HINTS.drawing));
  map.on(L.Draw.Event.DRAWSTOP, () => (hint.textContent = HINTS.editing));
  field.querySelector("[data-undo]").onclick = editor.undo;
  field.querySelector("[data-add]").onclick = editor.addPiece;
  field.querySelector("[data-clear]").onclick = () => {
    write(null);
    showTyped();
  };
  input.addEventListener("change", showTyped);
  input.form.querySelector("[data-start-again]").addEventListener("click", () => setTimeout(showTyped));
  showTyped();
}
