// What is typed into a form is kept in the browser until it has been sent.
import { describe, fill, snapshot } from "./controls.js";
import { announce } from "./dom.js";
import { Shelf, now } from "./frame.js";

export const drafts = new Shelf("draft");
const initials = new WeakMap();

/** What the form held when the server drew it. */
export const initialOf = (form) => initials.get(form);

export function changesIn(form) {
  const initial = initialOf(form);
  return Object.fromEntries(Object.entries(snapshot(form)).filter(([name, value]) => value !== initial[name]));
}

export const isUntouched = (form) => !Object.keys(changesIn(form)).length;

/** A repair has a draft of its own, apart from whatever is being typed into the same form. */
const nameOf = (form) => form.dataset.repairs ?? form.dataset.source;

export function draftOf(form) {
  return drafts.get(nameOf(form));
}

export function adopt(form) {
  if (initials.has(form)) return;
  initials.set(form, snapshot(form));
  const draft = draftOf(form);
  fill(form, draft?.values ?? {});
  if (!draft) return;
  unfold(form);
  const notice = form.querySelector("[data-restored]");
  notice.hidden = false;
  form.querySelector("[data-latest]")?.toggleAttribute("open", draft.revision !== form.dataset.revision);
  notice.firstElementChild.textContent = draft.revision === form.dataset.revision
    ? "This is what you had typed and not sent."
    : "Someone has changed this since you began. Your text is in the form, and saving it replaces theirs.";
}

/** Open whatever is folded over something typed. */
export function unfold(form) {
  for (const name of Object.keys(changesIn(form))) {
    form.elements[name].closest("details")?.setAttribute("open", "");
  }
  form.closest("details")?.setAttribute("open", "");
}

/** `key` is that of a sending whose fate is unknown: the next try must use it again. */
export function keepDraft(form, key = draftOf(form)?.key) {
  if (isUntouched(form) && !key) return drafts.remove(nameOf(form));
  const { source, title, where, revision, zone, repairs } = form.dataset;
  drafts.put(nameOf(form), {
    source, title, where, revision, zone, repairs, key,
    page: location.pathname,
    at: now(),
    values: changesIn(form),
    lines: describe(form, initialOf(form)),
  });
}

export function startAgain(form) {
  drafts.remove(nameOf(form));
  form.reset();
  fill(form, initialOf(form));
  for (const reading of form.querySelectorAll("[data-control=lookup] [data-reading]")) reading.replaceChildren();
  for (const field of form.querySelectorAll("[data-code]")) delete field.dataset.code;
  form.querySelector("[data-restored]")?.toggleAttribute("hidden", true);
  announce("unsent-changed");
}
