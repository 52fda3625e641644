// A place field. It takes plain words, and finds a point from them, from a map or from the device's position.
import { read } from "./api.js";
import { button, listen, on } from "./dom.js";
import { FieldError } from "./field-error.js";
import { isLive } from "./link.js";
import { close, listOf, moveInList, open, option } from "./listbox.js";

const PAUSE_MS = 200;
// An entry is never held up for longer than this to find its point.
const SUBMIT_WAIT_MS = 1500;
const MIN_SEARCH_LENGTH = 3;
const MIN_DOUBTFUL_LONGITUDE = 64;
const INPUT = ".place-picker [role=combobox]";
const DECIMAL_PAIR = /^\(?\s*(-?\d{1,2}\.\d+)\s*[, ]\s*(-?\d{1,3}\.\d+)\s*\)?$/;
const WRITTEN_POINT = /(?:^|\s*\()(-?\d+\.\d+), (-?\d+\.\d+)\)?$/;

// The words that each input's pin was found from. A pin from the map or the device has none.
const pinnedFrom = new WeakMap();
// The inputs whose words have changed since they were last looked up.
const unresolved = new WeakSet();
let timer;

const pickerOf = (inner) => inner.closest(".place-picker");
const inputOf = (inner) => pickerOf(inner).querySelector("[role=combobox]");
const pinOf = (input) => pickerOf(input).querySelector("[type=hidden]");
const say = (input, ...content) => pickerOf(input).querySelector("[data-reading]").replaceChildren(...content);
const pointText = ({ latitude, longitude }) => `${latitude.toFixed(5)}, ${longitude.toFixed(5)}`;
const announce = (input) => input.dispatchEvent(Object.assign(new Event("input", { bubbles: true }), { isChoice: true }));

export function startPlaces() {
  // Use the capture phase, so that a pin for other words is gone before the draft is saved.
  document.addEventListener("input", ({ target, isChoice }) => {
    if (!target.matches(INPUT)) return;
    if (!isChoice) {
      const isStale = !target.value.trim() || !target.value.includes(pinnedFrom.get(target) ?? "");
      if (pinOf(target) && (isStale || isPointOnly(target))) pinOf(target).value = "";
      unresolved.add(target);
      clearTimeout(timer);
      timer = setTimeout(suggest, PAUSE_MS, target);
    }
    showPin(target);
  }, true);
  on("keydown", INPUT, (input, event) => {
    if (listOf(input).hidden) return event.key === "ArrowDown" && suggest(input);
    // Plain words are a complete answer, so Enter still submits them.
    if (event.key === "Enter" && !input.hasAttribute("aria-activedescendant")) return close(input);
    moveInList(input, event, false);
  });
  on("focusout", INPUT, close);
  on("click", ".place-picker [data-here]", (control) => useOwnPosition(inputOf(control)));
  on("click", ".place-picker [data-pick]", toggleMap);
  on("reset", "form", (form) => setTimeout(() => form.querySelectorAll(INPUT).forEach(startOver)));
  listen("drawn", (part) => {
    part.querySelectorAll(INPUT).forEach(showPin);
    for (const field of part.querySelectorAll("[data-control=stretch]")) {
      import("./stretch.js").then(({ startStretch }) => startStretch(field)).catch(() => {});
    }
  });
}

/** The point of the pin, or the one that is written after the words, as [latitude, longitude]. */
export function pointOf(input) {
  const found = (pinOf(input)?.value ?? input.value).match(WRITTEN_POINT);
  return found && [Number(found[1]), Number(found[2])];
}

/** The request's fields for a place. `data-point` names the two that take its latitude and longitude. */
export async function readPlace(field, [input, pin], name, initial) {
  const words = input.value.trim();
  if (!pin) return words && { [name]: words };
  const isUnknown = unresolved.has(input) || (isPointOnly(input) && !pin.value);
  if (words && isUnknown) await Promise.race([resolve(input), new Promise((done) => setTimeout(done, SUBMIT_WAIT_MS))]);
  const [point, [north, east]] = [pointOf(input), field.dataset.point.split(" ")];
  const pinned = (point || initial[pin.name]) && { [north]: point?.[0] ?? null, [east]: point?.[1] ?? null };
  if (!isPointOnly(input)) return (words || pinned) && { [name]: words, ...pinned };
  if (words && !point) throw new FieldError("Choose a suggestion, pick the place on the map, or type its latitude and longitude.");
  return (point || !("required" in field.dataset)) && pinned;
}

/** Whether the record keeps only the point, and not the words. */
function isPointOnly(input) {
  return input.closest(".field")?.dataset.point?.startsWith(`${input.name} `);
}

/** Returns null if the server cannot be asked. Decimal degrees are understood without it. */
export async function find(words) {
  const [latitude, longitude] = (words.match(DECIMAL_PAIR) ?? []).slice(1).map(Number);
  const isPoint = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  const asTyped = isPoint ? [{ name: words, latitude, longitude, kind: "coordinates", is_certain: true, note: "" }] : null;
  // An eastern longitude may be a western one without its minus sign, which the server can judge.
  if (isPoint && longitude < MIN_DOUBTFUL_LONGITUDE) return asTyped;
  if (words.length < MIN_SEARCH_LENGTH) return [];
  if (!isLive()) return asTyped;
  try {
    return (await (await read(`/api/v1/places/?${new URLSearchParams({ search: words.slice(0, 500), limit: 8 })}`)).json()).results;
  } catch {
    return asTyped;
  }
}

/** Look up the words, and pin them if they can mean only one place. Returns nothing if they have changed meanwhile. */
async function resolve(input) {
  const typed = input.value;
  const found = await find(typed.trim());
  if (input.value !== typed || !found) return;
  const wasUnresolved = unresolved.delete(input);
  // A pin that someone placed by hand is more precise than the address that they type beside it.
  const isByHand = pinOf(input)?.value && pinnedFrom.get(input) === "" && !["coordinates", "grid"].includes(found[0]?.kind);
  if (pinOf(input) && found[0]?.is_certain && !isByHand && (wasUnresolved || !pinOf(input).value)) {
    setPin(input, found[0], typed.trim());
  }
  return found;
}

async function suggest(input) {
  const found = await resolve(input);
  if (!found || document.activeElement !== input) return;
  const isUnplaced = !found.length && pinOf(input)?.value === "" && input.value.trim().length >= MIN_SEARCH_LENGTH;
  if (isUnplaced) say(input, "No place matches. To put it on the map, pick it there.");
  const choices = found.filter(({ kind, is_certain }) => kind !== "coordinates" || !is_certain);
  open(input, choices.map((place) => option(input, place.name, place.note, () => {
    // Words that could mean several places keep the point that was chosen.
    input.value = pinOf(input) || place.is_certain || place.kind === "coordinates" ? place.name : `${place.name} (${pointText(place)})`;
    unresolved.delete(input);
    setPin(input, place, place.name);
  })));
}

function setPin(input, place, words) {
  if (pinOf(input)) pinOf(input).value = pointText(place);
  pinnedFrom.set(input, words);
  announce(input);
  if (place.note) pickerOf(input).querySelector("[data-reading]").prepend(`${place.note} `);
}

/** Pin a point from the map or the device. The words that were typed stay. */
export function pinByHand(input, place) {
  const words = input.value.replace(WRITTEN_POINT, "").trim();
  if (!words || isPointOnly(input)) input.value = pointText(place);
  else if (!pinOf(input)) input.value = `${words} (${pointText(place)})`;
  unresolved.delete(input);
  setPin(input, place, "");
}

function showPin(input) {
  const pin = pinOf(input);
  pickerOf(input).dispatchEvent(new Event("pinned"));
  if (!pin?.value) return say(input);
  say(input, `Pinned at ${pin.value}. `, button("Remove pin", () => {
    if (isPointOnly(input) || WRITTEN_POINT.test(input.value)) input.value = input.value.replace(WRITTEN_POINT, "");
    pin.value = "";
    unresolved.delete(input);
    announce(input);
  }, { className: "small" }));
}

function startOver(input) {
  pinnedFrom.delete(input);
  unresolved.delete(input);
  showPin(input);
}

function useOwnPosition(input) {
  if (!isSecureContext) return say(input, "A browser gives its position only over HTTPS. Type the place, or pick it on the map.");
  say(input, "Finding your position…");
  navigator.geolocation.getCurrentPosition(
    ({ coords: { latitude, longitude, accuracy } }) => {
      pinByHand(input, { latitude, longitude, note: `Your position, to within ${Math.round(accuracy * 3.28).toLocaleString("en-US")} feet.` });
    },
    ({ code, PERMISSION_DENIED }) => {
      const why = code === PERMISSION_DENIED ? "The browser is not allowed to give your position." : "Your position could not be found.";
      say(input, `${why} Type the place, or pick it on the map.`);
    },
    { enableHighAccuracy: true, timeout: 15_000, maximumAge: 30_000 },
  );
}

async function toggleMap(control) {
  const input = inputOf(control);
  const shown = pickerOf(input).querySelector(".map");
  control.ariaPressed = String(!shown || shown.hidden);
  if (shown) return (shown.hidden = !shown.hidden);
  if (control.ariaBusy) return;
  control.ariaBusy = "true";
  try {
    await (await import("./place-map.js")).showPlaceMap(input);
  } catch {
    control.ariaPressed = "false";
    say(input, "The map cannot be loaded right now. Type the place, or use your position.");
  }
  control.ariaBusy = null;
}
