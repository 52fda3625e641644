// What is typed into a form is kept in the browser until it has been sent.
import { newKey } from "./api.js";
import { baseOf, canConflict, clearConflicts, showConflicts } from "./conflicts.js";
import { describe, fill, snapshot } from "./controls.js";
import { emit } from "./dom.js";
import { LocalStore, now } from "./frame.js";

const BEHIND = "Not saved yet. Someone else has saved changes since you started. Check the form, and then save it.";

export const drafts = new LocalStore("draft");
const sent = new LocalStore("sent");
const initials = new WeakMap();
// Forms that show a draft into which nothing has been typed in this tab.
const restoredOnly = new WeakSet();

/** The form's values when the server rendered it. */
export const initialOf = (form) => initials.get(form);

export function changesIn(form) {
  const initial = initialOf(form);
  return Object.fromEntries(Object.entries(snapshot(form)).filter(([name, value]) => value !== initial[name]));
}

export const isUntouched = (form) => !Object.keys(changesIn(form)).length;

export const draftOf = (form) => drafts.get(form.dataset.draft);

/** What has been typed, and the saved values that it would replace. */
export function typedIn(form) {
  return { values: changesIn(form), base: canConflict(form) ? baseOf(form, initialOf(form)) : undefined };
}

/** Put typed values back in a form. Returns whether someone else has since changed any of the same fields. */
export function restoreTyped(form, { values, base, revision }) {
  fill(form, values);
  expandEdited(form);
  // A draft that was saved with no base can only be compared by its revision.
  const isComparable = canConflict(form) && (base || revision !== form.dataset.revision);
  return Boolean(isComparable) && showConflicts(form, { values, base: base ?? {} }, initialOf(form));
}

/** Restore the draft that the form names, or else the newest draft of the same form. Returns as `restoreTyped` does. */
export function restoreDraft(form) {
  initials.set(form, snapshot(form));
  const { source, repairs, revision } = form.dataset;
  const own = drafts.all().filter((each) => each.source === source && !each.repairs);
  form.dataset.draft ??= repairs ?? own.sort((a, b) => a.at - b.at).at(-1)?.id ?? newKey();
  const draft = draftOf(form);
  // This also shows how each time and number is read.
  fill(form, {});
  if (!draft || !form.matches(".form")) return false;
  restoredOnly.add(form);
  const isContested = restoreTyped(form, draft);
  const isBehind = isContested || draft.revision !== revision;
  form.querySelector("[data-latest]")?.toggleAttribute("hidden", !isBehind);
  showNotice(form, isBehind ? BEHIND : "This is a draft that you typed but did not submit.");
  return isContested;
}

export function showNotice(form, text = BEHIND) {
  const notice = form.querySelector("[data-restored]");
  notice.hidden = false;
  notice.firstElementChild.textContent = text;
}

/** Another tab may hold the same draft. Make sure that it is not sent twice or overwritten. */
export function followOtherTabs(form) {
  const same = (values) => JSON.stringify(values) === JSON.stringify(changesIn(form));
  const [stored, last] = [draftOf(form), sent.get("last")];
  if (isUntouched(form) || same(stored?.values)) return;
  if (last?.id === form.dataset.draft && same(last.values)) return resetForm(form);
  if (restoredOnly.has(form)) return stored ? fill(form, { ...initialOf(form), ...stored.values }) : resetForm(form);
  form.dataset.draft = newKey();
  saveDraft(form);
}

/** Clear the form once its contents are saved on the server or in the outbox. */
export function clearAfterSending(form) {
  sent.put("last", { id: form.dataset.draft, values: changesIn(form) });
  resetForm(form);
  // Keep the marker long enough for other tabs to see it.
  setTimeout(() => sent.remove("last"), 5000);
}

/** Expand any collapsed section that contains typed text. */
function expandEdited(form) {
  for (const name of Object.keys(changesIn(form))) {
    form.elements[name].closest("details")?.setAttribute("open", "");
  }
  form.closest("details")?.setAttribute("open", "");
}

/** `key` is the idempotency key of a request whose outcome is unknown. The next attempt must reuse it. */
export function saveDraft(form, key = draftOf(form)?.key) {
  const { draft: id, source, title, where, revision, zone, repairs } = form.dataset;
  restoredOnly.delete(form);
  if (isUntouched(form) && !key) return drafts.remove(id);
  drafts.put(id, {
    id, source, title, where, revision, zone, repairs, key,
    page: location.pathname,
    at: now(),
    ...typedIn(form),
    lines: describe(form, initialOf(form)),
  });
}

export function resetForm(form) {
  drafts.remove(form.dataset.draft);
  form.dataset.draft = newKey();
  form.reset();
  clearConflicts(form);
  fill(form, initialOf(form));
  for (const reading of form.querySelectorAll("[data-control=lookup] [data-reading]")) reading.replaceChildren();
  form.querySelector("[data-restored]")?.toggleAttribute("hidden", true);
  emit("unsent-changed");
}
