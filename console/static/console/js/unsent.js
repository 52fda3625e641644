// Lists everything that this account has entered in this browser that the server does not have yet.
import { isConflict } from "./conflicts.js";
import { ask, openDialog } from "./dialog.js";
import { button, element, listen, on, toast } from "./dom.js";
import { drafts } from "./drafts.js";
import { now } from "./frame.js";
import { clearCachedPages } from "./kept-pages.js";
import { isLive } from "./link.js";
import { discard, entries } from "./outbox.js";
import { explain } from "./problems.js";
import { localText } from "./times.js";

// An entry that goes straight through is not listed, so that the page does not jump.
const SLOW_MS = 1000;

let shown;

export function startUnsent() {
  draw();
  listen("unsent-changed", () => {
    draw();
    setTimeout(draw, SLOW_MS + 50);
  });
  addEventListener("storage", draw);
  on("submit", "[data-sign-out]", signOut);
}

function draw() {
  const waiting = entries().filter(({ at, problem }) => problem || !isLive() || now() - at > SLOW_MS);
  const unfinished = drafts.all().filter(shouldListDraft);
  const contents = JSON.stringify([waiting, unfinished]);
  if (contents === shown) return;
  shown = contents;
  const panel = document.getElementById("unsent");
  const [refused, pending] = [true, false].map((is) => waiting.filter(({ problem }) => Boolean(problem) === is));
  const rows = [...[...refused, ...pending.reverse()].map(entryRow), ...unfinished.map(draftRow)];
  const top = document.activeElement.getBoundingClientRect().top;
  panel.querySelector("ul").replaceChildren(...rows);
  panel.querySelector(".count").textContent = rows.length;
  panel.hidden = !rows.length;
  markPendingButtons();
  // The field being typed in stays where it is as the list above it grows.
  if (scrollY > 0) scrollBy(0, document.activeElement.getBoundingClientRect().top - top);
}

function markPendingButtons() {
  const pending = new Set(entries().filter(({ problem }) => !problem).map(({ source }) => source));
  for (const form of document.querySelectorAll(".at-once")) form.classList.toggle("pending", pending.has(form.dataset.source));
}

/** A draft is listed on the home page and on the page where it was typed, unless its form is on the screen. */
function shouldListDraft({ id, page, repairs, lines }) {
  const isOpen = [...document.querySelectorAll("form.form")].some((form) => form.dataset.draft === id);
  return lines.length && !repairs && !isOpen && [page, "/"].includes(location.pathname);
}

function entryRow(entry) {
  const { key, source, problem, hasFields, zone } = entry;
  const repair = button(problem && isConflict(problem) ? "Compare" : "Correct", () => openDialog(source, { repairs: key }), { className: "primary" });
  const drop = discardButton(entry, () => {
    drafts.remove(key);
    discard(key);
  });
  if (!problem) return row(entry, "waiting", "Pending", "It will be sent when the connection is restored.", [drop]);
  return row(entry, "bad", "Not accepted", explain(problem, zone), [hasFields && repair, drop]);
}

function draftRow(draft) {
  const drop = discardButton(draft, () => {
    drafts.remove(draft.id);
    draw();
  });
  return row(draft, "quiet", "Draft", "", [button("Continue", () => openDialog(draft.source, { draft: draft.id })), drop]);
}

function discardButton({ title }, remove) {
  return button("Discard", async () => (await ask(title, "What you entered will be permanently deleted.", "Discard")) && remove());
}

function row({ title, where, at, zone, lines }, tone, state, note, buttons) {
  const details = [where, zone && localText(at, zone)].filter(Boolean).join(" · ");
  return element("li", {},
    element("div", {},
      element("p", {}, element("span", { className: `badge ${tone}` }, state), " ", element("strong", {}, title)),
      element("p", { className: "typed" }, lines.map(([label, words]) => `${label}: ${words}`).join(" · ")),
      element("p", { className: tone === "bad" ? "problem" : "meta" }, note),
      element("p", { className: "meta" }, details),
    ),
    element("div", { className: "actions" }, ...buttons),
  );
}

async function signOut(form, event) {
  event.preventDefault();
  if (document.body.dataset.link === "down") {
    return toast("You are still signed in, because signing out needs a connection. Lock this device until you are back online.", "bad");
  }
  const warning = "Some entries have not been sent. They stay in this browser until you sign in here again.";
  if (entries().length && !(await ask("Sign out", warning, "Sign out"))) return;
  await clearCachedPages();
  form.submit();
}
