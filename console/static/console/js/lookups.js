// Finding one record among thousands by typing: a combobox, as the ARIA practices describe it.
import { read } from "./api.js";
import { element, hear, on } from "./dom.js";
import { Shelf } from "./frame.js";
import { isLive } from "./link.js";

const PAUSE_MS = 120;
const DIRECTORY_LIFE_MS = 3_600_000;
const SUGGESTIONS = 8;
const INPUT = "[role=combobox]";

const directory = new Shelf("directory");
let timer;

const listOf = (input) => document.getElementById(input.getAttribute("aria-controls"));
const readingOf = (input) => input.closest(".field").querySelector("[data-reading]");

export function startLookups() {
  // Captured, so that the earlier choice is gone before the draft is kept.
  document.addEventListener("input", ({ target, isChoice }) => {
    if (!target.matches(INPUT) || isChoice) return;
    choose(target, null);
    clearTimeout(timer);
    timer = setTimeout(suggest, PAUSE_MS, target);
  }, true);
  on("click", INPUT, suggest);
  on("keydown", INPUT, onKey);
  on("focusout", INPUT, close);
  on("reset", "form", () => clearTimeout(timer));
  // The input would lose the focus, and close the list, before the click arrived.
  on("mousedown", "[role=listbox]", (list, event) => event.preventDefault());
  hear("connected", keepDirectory);
}

async function suggest(input) {
  const typed = input.value;
  const found = await find(input.parentElement.dataset.lookup, typed.trim());
  if (input.value !== typed) return;
  const exact = found.filter(({ name }) => name.toLowerCase() === typed.trim().toLowerCase());
  const isChosen = Boolean(input.nextElementSibling.value);
  if (exact.length === 1 && !isChosen) choose(input, exact[0]);
  const isNew = input.closest(".field").dataset.orNew && typed.trim() && !exact.length && !isChosen;
  if (isNew) readingOf(input).textContent = "Not chosen from the list, so it will be added as new.";
  if (document.activeElement !== input) return;

  const options = found.map((each) => option(input, each.name, each.detail, each));
  if (isNew) options.push(option(input, `Add “${typed.trim()}”`, "as new", null));
  if (!options.length) readingOf(input).textContent = "Nothing matches.";
  options.forEach((each, index) => (each.id = `${input.id}-option-${index}`));
  listOf(input).replaceChildren(...options);
  listOf(input).hidden = !options.length;
  listOf(input).dataset.words = typed;
  input.ariaExpanded = String(options.length > 0);
  input.removeAttribute("aria-activedescendant");
}

function option(input, name, detail, record) {
  const onclick = () => {
    if (record) {
      input.value = record.name;
      choose(input, record);
    }
    close(input);
  };
  return element("li", { role: "option", onclick }, name, " ", element("span", { className: "meta" }, detail));
}

function choose(input, record) {
  const { dataset } = input.closest(".field");
  input.nextElementSibling.value = record?.id ?? "";
  // The kept directory has no ids, but the server knows an agency by its code.
  if (record?.code) dataset.code = record.code;
  else delete dataset.code;
  readingOf(input).textContent = record?.detail ?? "";
  if (record) input.dispatchEvent(Object.assign(new Event("input", { bubbles: true }), { isChoice: true }));
}

function close(input) {
  listOf(input).hidden = true;
  input.ariaExpanded = "false";
  input.removeAttribute("aria-activedescendant");
}

function onKey(input, event) {
  const list = listOf(input);
  const options = [...list.children];
  const active = options.findIndex(({ id }) => id === input.getAttribute("aria-activedescendant"));
  if (list.hidden) {
    if (event.key === "ArrowDown") suggest(input);
    return;
  }
  if (event.key === "Escape") close(input);
  else if (event.key === "Enter") {
    // On a slow link the list may still be that of an earlier keystroke.
    if (active >= 0 || list.dataset.words === input.value) options[Math.max(active, 0)].click();
  } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    const next = options.at(event.key === "ArrowDown" ? (active + 1) % options.length : Math.max(active, 0) - 1);
    for (const each of options) each.ariaSelected = String(each === next);
    input.setAttribute("aria-activedescendant", next.id);
    next.scrollIntoView({ block: "nearest" });
  } else return;
  event.preventDefault();
}

async function find(address, words) {
  if (isLive()) {
    try {
      const { suggestions } = await (await read(`${address}?${new URLSearchParams({ q: words })}`)).json();
      return suggestions.map(([id, name, detail]) => ({ id, name, detail }));
    } catch {
      // The link has just gone, so what the browser has kept must do.
    }
  }
  return address.endsWith("/agencies/") ? findInDirectory(words.toLowerCase()) : [];
}

function findInDirectory(words) {
  const wanted = words.split(/\s+/);
  const matches = (directory.get("agencies")?.agencies ?? []).filter((agency) => {
    const text = agency.join(" ").toLowerCase();
    return wanted.every((word) => text.includes(word));
  });
  const closeness = ([name, code]) => {
    if ([name.toLowerCase(), code.toLowerCase()].includes(words)) return 0;
    return name.toLowerCase().startsWith(words) ? 1 : 2;
  };
  return matches.sort((a, b) => closeness(a) - closeness(b)).slice(0, SUGGESTIONS)
    .map(([name, code, state]) => ({ name, code, detail: [code, state].filter(Boolean).join(" · ") }));
}

async function keepDirectory() {
  const isNeeded = document.querySelector("[data-queued] [data-lookup$='/agencies/']");
  if (!isNeeded || Date.now() - directory.get("agencies")?.at < DIRECTORY_LIFE_MS) return;
  try {
    directory.put("agencies", { ...(await (await read("/lookups/agencies/all/")).json()), at: Date.now() });
  } catch {
    // It is tried again at the next connection.
  }
}
