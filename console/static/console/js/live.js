// Redraws each part of the page when records that it follows change, without interrupting the user.
import { IDENTITY, read } from "./api.js";
import { element, emit, listen, on } from "./dom.js";
import { frame, now } from "./frame.js";
import { isLive } from "./link.js";

// A burst of events ends after QUIET_MS without one, or after MAX_WAIT_MS at most.
const QUIET_MS = 150;
const MAX_WAIT_MS = 700;
const RETRY_MS = 3000;

const stale = new Set();
// The last event that each part must show. Any rendering that includes it will do, even one cached for another user.
const mustShow = new WeakMap();
let timer, staleSince, isPointerDown, view, hasLostAccess;

// The alarm follows every incident and refreshes immediately, even during a burst or a click, or in a hidden tab.
const isAlarm = (part) => part.id === "part-frame-alarm";
const followsEveryScope = (part) => isAlarm(part) || part.id === "part-frame-approvals";
const kindOf = (event) => event.subject.split(":")[0];
const allParts = () => [...document.querySelectorAll(".part")];

export function startLive() {
  listen("events", (events) => {
    const isHere = ({ scope }) => !frame.scopes.length || frame.scopes.includes(scope.split(":")[1]);
    const parts = allParts().filter((part) => {
      const kinds = part.dataset.follows.split(" ");
      if (staysEmpty(part, events)) return false;
      const last = events.findLast((event) => kinds.includes(kindOf(event)) && (followsEveryScope(part) || isHere(event)));
      if (last) mustShow.set(part, last.seq);
      return last;
    });
    markStale(parts, { byEvents: true });
  });
  listen("access-changed", () => markStale(allParts()));
  listen("connected", ({ wasDisconnected }) => markStale(wasDisconnected ? allParts() : []));
  setInterval(() => markStale(allParts().filter(hasExpired)), RETRY_MS);
  document.addEventListener("visibilitychange", () => markStale([]));
  document.addEventListener("pointerdown", () => (isPointerDown = true));
  for (const end of ["pointerup", "pointercancel", "contextmenu", "keydown"]) {
    document.addEventListener(end, () => (isPointerDown = false));
  }

  on("htmx:configRequest", ".part", (part, { detail }) => {
    Object.assign(detail.headers, IDENTITY, { "MACS-Digest": part.dataset.digest });
    // The alarm does not queue with the rest.
    if (mustShow.has(part) && !isAlarm(part)) detail.headers["MACS-Must-Show"] = mustShow.get(part);
  });
  on("htmx:beforeSwap", ".part", beforeSwap);
  on("htmx:afterSwap", ".part", afterSwap);
  on("htmx:afterRequest", ".part", afterRequest);
  startFilter();
}

/** The part is known to be empty, and none of these events could fill it. */
function staysEmpty(part, events) {
  if (!part.dataset.filledBy || part.firstElementChild) return false;
  if (stale.has(part) || part.matches(".htmx-request, .behind")) return false;
  const kinds = part.dataset.filledBy.split(" ");
  return !events.some((event) => kinds.includes(kindOf(event)));
}

/** Some content goes out of date without an event, such as a link that expires. */
function hasExpired(part) {
  return [...part.querySelectorAll("[data-true-until]")].some(({ dataset }) => Date.parse(dataset.trueUntil) < now());
}

function markStale(parts, { byEvents } = {}) {
  for (const part of parts) {
    if (!byEvents) mustShow.delete(part);
    if (isAlarm(part) && isLive()) htmx.trigger(part, "refresh");
    else stale.add(part);
  }
  staleSince ??= performance.now();
  clearTimeout(timer);
  timer = setTimeout(refresh, Math.min(QUIET_MS, staleSince + MAX_WAIT_MS - performance.now()));
}

function refresh() {
  staleSince = null;
  if (document.hidden || !isLive()) return;
  for (const part of stale) {
    if (isInUse(part)) continue;
    stale.delete(part);
    htmx.trigger(part, "refresh");
  }
  if (stale.size) markStale([]);
}

/** Someone is in the middle of a click, or is typing there. */
function isInUse(part) {
  const focused = document.activeElement;
  if (isAlarm(part)) return false;
  return isPointerDown || (part.contains(focused) && Boolean(focused.closest("form.form")));
}

function beforeSwap(part, { detail }) {
  if (!detail.shouldSwap) return;
  if (isInUse(part)) {
    detail.shouldSwap = false;
    markStale([part]);
    return;
  }
  view = { anchors: anchorsFor(part), unfolded: [...part.querySelectorAll("details[id]")] };
}

function afterSwap(part, { detail }) {
  part.dataset.digest = detail.xhr.getResponseHeader("MACS-Digest");
  for (const { id, open } of view.unfolded) document.getElementById(id)?.toggleAttribute("open", open);
  emit("drawn", part);
  // Keep the visible content in place, even if rows were added or removed above it.
  const anchor = view.anchors.find(({ id }) => document.getElementById(id));
  if (anchor) scrollBy(0, document.getElementById(anchor.id).getBoundingClientRect().top - anchor.top);
}

/** The elements on screen, in the part's own column, with where each one is now. */
function anchorsFor(part) {
  if (scrollY === 0) return [];
  const { left, right } = part.getBoundingClientRect();
  const placed = [...document.querySelectorAll("main [id]")].map((node) => [node, node.getBoundingClientRect()]);
  const inColumn = (box) => left === right || (box.left < right && box.right > left);
  const shown = placed.filter(([, box]) => box.height && box.top >= 0 && box.top < innerHeight && inColumn(box));
  const focusedFirst = shown.sort(([a], [b]) => (b === document.activeElement) - (a === document.activeElement));
  return focusedFirst.map(([{ id }, { top }]) => ({ id, top }));
}

function afterRequest(part, { detail: { xhr, successful } }) {
  part.classList.toggle("behind", !successful);
  if (successful) return;
  if (xhr.status === 404) return loseAccess();
  emit("check-connection");
  setTimeout(markStale, RETRY_MS, [part]);
}

function loseAccess() {
  if (hasLostAccess) return;
  hasLostAccess = true;
  emit("access-lost");
  const reloadIfAllowed = () => read(location.href).then(() => location.reload(), () => {});
  listen("access-changed", reloadIfAllowed);
  listen("events", (events) => events.some(({ subject }) => /^(incident|named_account|participation):/.test(subject)) && reloadIfAllowed());
  const main = document.querySelector("main");
  const notice = element("h1", { className: "empty" }, "You can no longer see this page.");
  main.replaceChildren(notice, document.getElementById("unsent"));
}

function startFilter() {
  const filter = document.getElementById("filter");
  const narrow = (start) => {
    filter.elements.start.value = start;
    markStale(document.querySelectorAll(".part[hx-include]"));
  };
  on("input", "#filter", () => narrow(""));
  on("submit", "#filter", (form, event) => event.preventDefault());
  on("click", "[data-clear-filter]", () => {
    const { q, only } = filter.elements;
    q.value = "";
    if (only) only.checked = false;
    narrow("");
    q.focus();
  });
  on("click", "[data-start]", (control) => {
    narrow(control.dataset.start);
    filter.scrollIntoView({ block: "center" });
  });
}
