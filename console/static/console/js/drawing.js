// Draws and reshapes an area or a line on the street map, with Leaflet.draw. It is loaded when a form needs it.
import { fitTo } from "./base-map.js";
import { addMap, load } from "./place-map.js";
import { find } from "./places.js";

// An outline with more points than this would bury the map in handles.
const MAX_HANDLES = 400;
const HINTS = {
  drawing: "Click each corner on the map. Click the first one again to finish.",
  line: "Click each point on the map. Click the last one again to finish.",
  editing: "Drag a corner to move it, or a midpoint to add one. Click a corner to remove it.",
  detailed: "This outline has too many points to drag. Start over, or import a new one.",
};

/** Make the areas on a map editable, or its lines. `onChange` gets a GeoJSON geometry, or null, after each change. */
function shapeEditor(map, onChange, isLine) {
  const [type, fewest, make] = isLine ? ["LineString", 2, L.polyline] : ["Polygon", 3, L.polygon];
  const style = { className: isLine ? "drawn line" : "drawn", interactive: false };
  const pieces = L.featureGroup().addTo(map);
  const icon = new L.DivIcon({ iconSize: [18, 18], className: "handle" });
  const pen = new (isLine ? L.Draw.Polyline : L.Draw.Polygon)(map, { icon, touchIcon: icon, shapeOptions: style });
  let corners = [];

  function report() {
    const polygons = pieces.getLayers().map((piece) => piece.toGeoJSON(6).geometry.coordinates);
    // An outline that has not been closed counts too, so that nothing drawn is lost.
    if (pen.enabled() && corners.length >= fewest) polygons.push(make(corners).toGeoJSON(6).geometry.coordinates);
    if (polygons.length > 1) onChange({ type: `Multi${type}`, coordinates: polygons });
    else onChange(polygons.length ? { type, coordinates: polygons[0] } : null);
  }

  function add(latLngs, isEditable = true) {
    const piece = make(latLngs, { ...style, poly: { icon } }).addTo(pieces).on("edit", report);
    if (isEditable) piece.editing.enable();
  }

  // The handles work only with a pointer. The place field is the way in by keyboard.
  map.on("layeradd", ({ layer }) => layer instanceof L.Marker && ["role", "tabindex"].forEach((name) => layer.getElement().removeAttribute(name)));
  map.on(L.Draw.Event.DRAWVERTEX, ({ layers }) => {
    corners = layers.getLayers().map((marker) => marker.getLatLng().wrap());
    report();
  });
  map.on(L.Draw.Event.CREATED, ({ layer }) => {
    corners = [];
    add(layer.getLatLngs().flat().map((corner) => corner.wrap()));
    report();
  });

  return {
    /** Replace what is drawn. Returns false if it has too many points to edit. */
    show(geometry) {
      pen.disable();
      pieces.clearLayers();
      corners = [];
      const polygons = { [type]: [geometry?.coordinates], [`Multi${type}`]: geometry?.coordinates }[geometry?.type] ?? [];
      const isEditable = polygons.flat(isLine ? 1 : 2).length <= MAX_HANDLES;
      for (const rings of polygons) add(L.GeoJSON.coordsToLatLngs(rings, isLine ? 0 : 1), isEditable);
      if (polygons.length) map.fitBounds(pieces.getBounds(), { padding: [30, 30], animate: false });
      else pen.enable();
      return isEditable;
    },
    addPiece() {
      if (pen.enabled() && corners.length >= fewest) pen.completeShape();
      pen.enable();
    },
    /** Add a point without a pointer. After a finished shape, it goes on the end of the last piece. */
    addPoint(point) {
      if (!map.getBounds().contains(point)) map.fitBounds(map.getBounds().extend(point), { animate: false });
      if (pen.enabled()) return pen.addVertex(point);
      const last = pieces.getLayers().at(-1);
      const isEditable = last.editing.enabled();
      last.addLatLng(point);
      pieces.removeLayer(last);
      add(last.getLatLngs(), isEditable);
      report();
    },
    undo: () => pen.enabled() && pen.deleteLastVertex(),
  };
}

/** Start a form's `outline` or `line` control, whose text box holds the GeoJSON. */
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

  async function addNextPoint() {
    const found = await find(next.value.trim());
    const isSure = found?.[0]?.is_certain;
    field.querySelector("[data-next-problem]").textContent = isSure ? "" : "Choose a suggestion, or type a latitude and longitude.";
    if (!isSure) return;
    editor.addPoint(L.latLng(found[0].latitude, found[0].longitude));
    hint.textContent = `Added ${next.value}.`;
    next.value = "";
    next.dispatchEvent(new Event("input", { bubbles: true }));
    next.focus();
  }

  function showTyped() {
    try {
      // After a conflict, the other person's shape stays in view for comparison.
      theirs.clearLayers();
      if (input.dataset.theirs) theirs.addData(JSON.parse(input.dataset.theirs));
      const typed = JSON.parse(input.value || "null");
      const geometry = typed?.features?.[0]?.geometry ?? typed?.geometry ?? typed;
      const isEditable = editor.show(geometry);
      if (geometry) hint.textContent = isEditable ? HINTS.editing : HINTS.detailed;
    } catch {
      // The value may be partly typed. Any error is shown when the form is submitted.
    }
  }

  const isLine = field.dataset.control === "line";
  const next = field.querySelector("[role=combobox]");
  const theirs = L.geoJSON(null, { style: { className: "theirs" }, interactive: false }).addTo(map);
  const editor = shapeEditor(map, write, isLine);
  map.on(L.Draw.Event.DRAWSTART, () => (hint.textContent = isLine ? HINTS.line : HINTS.drawing));
  map.on(L.Draw.Event.DRAWSTOP, () => (hint.textContent = HINTS.editing));
  field.querySelector("[data-undo]").onclick = editor.undo;
  field.querySelector("[data-add]").onclick = editor.addPiece;
  field.querySelector("[data-clear]").onclick = () => {
    write(null);
    showTyped();
  };
  field.querySelector("[data-next]").onclick = addNextPoint;
  next.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || next.hasAttribute("aria-activedescendant")) return;
    event.preventDefault();
    addNextPoint();
  });
  input.addEventListener("change", showTyped);
  input.addEventListener("input", ({ isChoice }) => isChoice && showTyped());
  input.form.querySelector("[data-start-again]").addEventListener("click", () => setTimeout(showTyped));
  showTyped();
}
