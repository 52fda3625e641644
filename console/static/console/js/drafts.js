// What is typed into a form is kept in the browser until it has been sent.
import { newKey } from "./api.js";
import { describe, fill, snapshot } from "./controls.js";
import { announce } from "./dom.js";
import { Shelf, now } from "./frame.js";

export const drafts = new Shelf("draft");
const sent = new Shelf("sent");
const initials = new WeakMap();
// Forms that show a draft into which nothing has been typed in this tab.
const borrowed = new WeakSet();

/** What the form held when the server drew it. */
export const initialOf = (form) => initials.get(form);

export function changesIn(form) {
  const initial = initialOf(form);
  return Object.fromEntries(Object.entries(snapshot(form)).filter(([name, value]) => value !== initial[name]));
}

export const isUntouched = (form) => !Object.keys(changesIn(form)).length;

export const draftOf = (form) => drafts.get(form.dataset.draft);

/** Take up the draft that the form names, or else the newest that was typed into such a form. */
export function adopt(form) {
  initials.set(form, snapshot(form));
  const { source, repairs, revision } = form.dataset;
  const own = drafts.all().filter((each) => each.source === source && !each.repairs);
  form.dataset.draft ??= repairs ?? own.sort((a, b) => a.at - b.at).at(-1)?.id ?? newKey();
  const draft = draftOf(form);
  fill(form, draft?.values ?? {});
  if (!draft || !form.matches(".form")) return;
  borrowed.add(form);
  unfold(form);
  const notice = form.querySelector("[data-restored]");
  notice.hidden = false;
  form.querySelector("[data-latest]")?.toggleAttribute("hidden", draft.revision === revision);
  notice.firstElementChild.textContent = draft.revision === revision
    ? "This is what you had typed and not sent."
    : "Someone has changed this since you began. Your text is in the form, and saving it replaces theirs.";
}

/** Another tab may hold the same draft. It is then neither sent twice nor written over. */
export function followOtherTabs(form) {
  const same = (values) => JSON.stringify(values) === JSON.stringify(changesIn(form));
  const [stored, last] = [draftOf(form), sent.get("last")];
  if (isUntouched(form) || same(stored?.values)) return;
  if (last?.id === form.dataset.draft && same(last.values)) return startAgain(form);
  if (borrowed.has(form)) return stored ? fill(form, { ...initialOf(form), ...stored.values }) : startAgain(form);
  form.dataset.draft = newKey();
  keepDraft(form);
}

/** The form's contents are safe with the server or in the outbox. */
export function handOver(form) {
  sent.put("last", { id: form.dataset.draft, values: changesIn(form) });
  startAgain(form);
  // Long enough for other tabs to hear of it.
  setTimeout(() => sent.remove("last"), 5000);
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
  const { draft: id, source, title, where, revision, zone, repairs } = form.dataset;
  borrowed.delete(form);
  if (isUntouched(form) && !key) return drafts.remove(id);
  drafts.put(id, {
    id, source, title, where, revision, zone, repairs, key,
    page: location.pathname,
    at: now(),
    values: changesIn(form),
    lines: describe(form, initialOf(form)),
  });
}

export function startAgain(form) {
  drafts.remove(form.dataset.draft);
  form.dataset.draft = newKey();
  form.reset();
  fill(form, initialOf(form));
  for (const reading of form.querySelectorAll("[data-control=lookup] [data-reading]")) reading.replaceChildren();
  form.querySelector("[data-restored]")?.toggleAttribute("hidden", true);
  announce("unsent-changed");
}
