// Finds one record among thousands as the user types.
import { read } from "./api.js";
import { BY_CODE } from "./controls.js";
import { listen, on } from "./dom.js";
import { foldText } from "./folding.js";
import { LocalStore } from "./frame.js";
import { isLive } from "./link.js";
import { close, listOf, moveInList, open, option } from "./listbox.js";
import { entries } from "./outbox.js";

const PAUSE_MS = 120;
const DIRECTORY_MAX_AGE_MS = 3_600_000;
const SUGGESTIONS = 8;
const INPUT = "[data-lookup] > [role=combobox]";

const directory = new LocalStore("directory");
const onlyMatches = new WeakMap();
let timer;

const isOfAgencies = (input) => input.parentElement.dataset.lookup.endsWith("/agencies/");
const hintOf = (input) => input.closest(".field").querySelector("[data-reading]");

export function startLookups() {
  // Use the capture phase, so that the earlier choice is cleared before the draft is saved.
  document.addEventListener("input", ({ target, isChoice }) => {
    if (!target.matches(INPUT) || isChoice) return;
    choose(target, null);
    clearTimeout(timer);
    timer = setTimeout(suggest, PAUSE_MS, target);
  }, true);
  on("click", INPUT, suggest);
  on("keydown", INPUT, onKey);
  on("focusout", INPUT, leave);
  on("reset", "form", () => clearTimeout(timer));
  // The input would lose the focus, and close the list, before the click arrived.
  on("mousedown", "[role=listbox]", (list, event) => event.preventDefault());
  listen("connected", cacheDirectory);
  listen("drawn", (container) => {
    for (const input of container.querySelectorAll(INPUT)) if (input.value && !input.nextElementSibling.value) suggest(input);
  });
}

async function suggest(input) {
  const typed = input.value;
  const found = await find(input, typed.trim());
  if (input.value !== typed) return;
  const isTyped = (text) => foldText(text) === foldText(typed);
  const exact = found.filter(({ name, detail }) => isTyped(name) || (isOfAgencies(input) && isTyped(detail.split(" · ")[0])));
  const isChosen = Boolean(input.nextElementSibling.value);
  if (exact.length === 1 && !isChosen) choose(input, exact[0]);
  else if (isChosen) hintOf(input).textContent ||= exact[0]?.detail ?? "";
  const isNew = input.closest(".field").dataset.orNew && typed.trim() && !exact.length && !isChosen;
  const similar = found.length ? ` Did you mean ${found[0].name}?` : "";
  if (isNew) hintOf(input).textContent = `Not chosen from the list, so it will be added as new.${similar}`;
  if (document.activeElement !== input) return;

  const options = found.map((each) => option(input, each.name, each.detail, () => {
    input.value = each.name;
    choose(input, each);
  }));
  if (isNew) options.push(option(input, `Add “${typed.trim()}”`, "as new", () => {}));
  if (!options.length) hintOf(input).textContent = "Nothing matches.";
  if (found.length >= SUGGESTIONS) hintOf(input).textContent ||= "If it is not listed, type more of its name.";
  open(input, options);
  listOf(input).dataset.words = typed;
  onlyMatches.set(input, found.length === 1 && typed.trim() ? { typed, record: found[0] } : null);
}

/** Someone who sees one match and moves on has chosen it, unless the field also takes a new name. */
function leave(input) {
  const only = onlyMatches.get(input);
  if (only?.typed === input.value && !input.nextElementSibling.value && !input.closest(".field").dataset.orNew) {
    input.value = only.record.name;
    choose(input, only.record);
  }
  close(input);
}

function choose(input, record) {
  input.nextElementSibling.value = record?.id ?? "";
  const isByCode = record && foldText(record.name) !== foldText(input.value);
  hintOf(input).textContent = (isByCode ? record.name : record?.detail) ?? "";
  if (record) input.dispatchEvent(Object.assign(new Event("input", { bubbles: true }), { isChoice: true }));
}

function onKey(input, event) {
  const list = listOf(input);
  // Do not pick the first suggestion if a new name is allowed, or if the list is for an earlier keystroke.
  const takesFirst = !input.closest(".field").dataset.orNew && list.dataset.words === input.value;
  if (!list.hidden) moveInList(input, event, takesFirst);
  else if (event.key === "ArrowDown") suggest(input);
}

async function find(input, words) {
  const address = input.parentElement.dataset.lookup;
  if (isLive()) {
    try {
      const { suggestions } = await (await read(`${address}?${new URLSearchParams({ q: words })}`)).json();
      return suggestions.map(([id, name, detail]) => ({ id, name, detail }));
    } catch {
      // The connection was just lost, so fall back to the cached directory.
    }
  }
  // Only a field that takes an agency's name can take its code.
  return isOfAgencies(input) && input.closest(".field").dataset.orNew ? findInDirectory(foldText(words)) : [];
}

function findInDirectory(words) {
  const wanted = words.split(/\s+/);
  const known = directory.get("agencies")?.agencies ?? [];
  const matches = [...known, ...waitingToBeAdded(known)].filter((agency) => {
    const text = foldText(agency.join(" "));
    return wanted.every((word) => text.includes(word));
  });
  const closeness = ([name, code]) => {
    if ([foldText(name), foldText(code)].includes(words)) return 0;
    return foldText(name).startsWith(words) ? 1 : 2;
  };
  return matches.sort((a, b) => closeness(a) - closeness(b)).slice(0, SUGGESTIONS)
    .map(([name, code, state]) => ({ id: code && BY_CODE + code, name, detail: [code, state].filter(Boolean).join(" · ") }));
}

/** The new agencies in entries that are not sent yet. A later entry reaches the same agency by its name. */
function waitingToBeAdded(known) {
  const names = new Map(entries().map(({ body }) => body.agency_name).filter(Boolean).map((name) => [foldText(name), name]));
  for (const [name, code] of names.size ? known : []) [name, code].forEach((each) => names.delete(foldText(each)));
  return [...names.values()].map((name) => [name, "", "Added on this device"]);
}

async function cacheDirectory() {
  const isNeeded = document.querySelector("[data-queued] [data-lookup$='/agencies/']");
  if (!isNeeded || Date.now() - directory.get("agencies")?.at < DIRECTORY_MAX_AGE_MS) return;
  try {
    directory.put("agencies", { ...(await (await read("/lookups/agencies/all/")).json()), at: Date.now() });
  } catch {
    // It is tried again at the next connection.
  }
}
