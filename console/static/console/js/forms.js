// Submits forms to the API exactly once, without losing input, and shows errors beside their fields.
import { newKey, write } from "./api.js";
import { focusConflict, isConflict, openConflicts } from "./conflicts.js";
import { describe, readForm, showCount, showReadings } from "./controls.js";
import { ask, closeDialog, openDialog, reveal } from "./dialog.js";
import { button, listen, on, toast } from "./dom.js";
import { clearAfterSending, draftOf, followOtherTabs, initialOf, isUntouched, resetForm, restoreDraft, restoreTyped, saveDraft, showNotice, typedIn } from "./drafts.js";
import { now } from "./frame.js";
import { discard, entries, outbox, post } from "./outbox.js";
import { clearProblems, explain, showProblem } from "./problems.js";
import { startUsualUnit } from "./usual-unit.js";

const FORMS = "form[data-address]";
// How long a form waits for the outcome of a queued entry before showing it as pending.
const REPLY_WAIT_MS = 3000;
const DOUBLE_CLICK_MS = 1000;

// These are keyed by source, because a part that is redrawn has new elements for the same forms.
const busy = new Set();
const sentAt = new Map();

export function startForms() {
  startUsualUnit();
  prepare(document);
  listen("drawn", prepare);
  addEventListener("storage", () => document.querySelectorAll(`${FORMS}.form`).forEach(followOtherTabs));
  on("input", `${FORMS} .field`, (field) => {
    clearProblems(field);
    showReadings(field.closest("form"));
    showCount(field);
    saveDraft(field.closest("form"));
  });
  on("click", "[data-start-again]", (control) => resetForm(control.form));
  on("click", "[data-move]", moveInRanking);
  on("keydown", `${FORMS} textarea`, (textarea, event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) textarea.form.requestSubmit();
  });
  on("submit", FORMS, async (form, event) => {
    event.preventDefault();
    const { source } = form.dataset;
    const isSecondClick = isUntouched(form) && performance.now() - sentAt.get(source) < DOUBLE_CLICK_MS;
    if (busy.has(source) || isSecondClick) return;
    busy.add(source);
    try {
      await submit(form);
    } finally {
      busy.delete(source);
    }
  });
}

function prepare(container) {
  for (const form of container.querySelectorAll(FORMS)) {
    if (initialOf(form)) continue;
    let isContested = restoreDraft(form);
    form.querySelectorAll(".field").forEach(showCount);
    const refused = form.dataset.repairs && outbox.get(form.dataset.repairs);
    if (refused) isContested = restoreTyped(form, draftOf(form) ?? refused);
    if (refused && !isConflict(refused.problem)) showRefusal(form, refused.problem);
    else if (refused || form.dataset.reopened) showNotice(form);
    if (form.dataset.reopened === "to-resend" && !isContested && !isUntouched(form)) form.requestSubmit();
    else if (form.closest("dialog")) openConflicts(form).slice(0, 1).forEach(focusConflict);
  }
}

/** Fetch the form again, so that what was typed can be compared with what someone else has saved. */
function reopen(form, { conflicts }) {
  const { source, conflictSource, draft, repairs } = form.dataset;
  // If their changes are to other fields, both stand. A new version or report is read over first.
  const contested = ["id", ...Object.keys(typedIn(form).values).map((name) => name.match(/^(cells\.)?[^.]*/)[0])];
  const reopened = conflicts?.every(({ field }) => !contested.includes(field)) ? "to-resend" : "to-review";
  const next = conflictSource?.replace(/\{(\w+)\}/, (_, name) => form.elements[name].value) ?? source;
  openDialog(next, { draft, reopened, ...(repairs && { repairs }) });
}

async function submit(form) {
  const { address, method, confirm, title } = form.dataset;
  const [conflict] = openConflicts(form);
  if (conflict) {
    showProblem(form, { field: conflict.closest(".field").dataset.name, detail: "Choose which version to keep, or type a new one." });
    return focusConflict(conflict);
  }
  if (confirm && !(await ask(title, confirm, form.querySelector("button").textContent))) return;
  const { body, fieldErrors } = await readForm(form, initialOf(form));
  if (fieldErrors.length) return showProblem(form, { errors: fieldErrors });
  clearProblems(form);
  const request = { address, method, body };
  if (!("queued" in form.dataset && (await queue(form, request)))) await send(form, request);
}

async function send(form, request) {
  const key = form.dataset.key ?? draftOf(form)?.key ?? newKey();
  form.dataset.key = key;
  if (!isUntouched(form)) saveDraft(form, key);
  const { saved, refused, unsent } = await whileDisabled(form, write({ ...request, key }));
  if (unsent) return reportFailure(form, { detail: `${unsent} It may not have been saved. Submit it again. It will be recorded only once.` });
  delete form.dataset.key;
  if (saved) return finish(form, saved);
  saveDraft(form, null);
  if (refused.code !== "idempotency_key_reused") return reportFailure(form, refused);
  reportFailure(form, { detail: "Your earlier attempt was saved before you made this change. Submit again only if you want both." });
}

/** Returns false if the browser cannot store the entry, which must then be sent directly. */
async function queue(form, request) {
  const { source, title, where, zone, repairs } = form.dataset;
  const lines = describe(form, initialOf(form));
  const last = entries().at(-1);
  if (!lines.length && last?.source === source && !last.problem) {
    toast(`Already waiting to be sent: ${title}`, "waiting");
    return true;
  }
  const at = (repairs && outbox.get(repairs)?.at) || now();
  const isStamped = !request.body.occurred_at;
  if (isStamped) request.body.occurred_at = new Date(at).toISOString();
  const entry = { ...request, key: newKey(), source, title, where, zone, at, isStamped, lines, ...typedIn(form) };
  entry.hasFields = form.matches(".form");
  const sending = post(entry);
  if (!sending) return false;
  if (repairs) discard(repairs);
  sentAt.set(source, performance.now());
  clearAfterSending(form);

  const timeout = new Promise((resolve) => setTimeout(resolve, REPLY_WAIT_MS, {}));
  const settled = Promise.race([sending, timeout]).then((outcome) => settle(form, entry, outcome));
  // A form on the page, unlike one in a dialog, is ready immediately for the next entry.
  if (form.closest("dialog")) await whileDisabled(form, settled);
  else form.querySelector("input:not([type=hidden]), textarea")?.focus();
  return true;
}

function settle(form, entry, { saved, refused }) {
  if (!refused) {
    closeDialog(form);
    if (saved) toast(`Saved: ${entry.title}`);
    else if (form.dataset.ifUnsent) toast(form.dataset.ifUnsent, "bad");
    else toast(`Saved on this device until it can be sent: ${entry.title}`, "waiting");
  } else if (form.matches(".form") && form.checkVisibility() && isUntouched(form)) {
    form.inert = false;
    restoreTyped(form, entry);
    // A corrected entry stays in the list, with its original time, until it is sent again.
    if (form.dataset.repairs) Object.assign(form.dataset, { repairs: entry.key, draft: entry.key });
    else {
      saveDraft(form);
      discard(entry.key);
    }
    showRefusal(form, refused);
  } else {
    toast(`Not accepted: ${entry.title}. ${explain(refused, entry.zone)}`, "bad");
  }
}

function finish(form, saved) {
  const { then, reveals, title, source } = form.dataset;
  const filled = (pattern) => pattern.replace(/\{(\w+)\}/g, (_, name) => saved[name]);
  sentAt.set(source, performance.now());
  clearAfterSending(form);
  if (reveals) return reveal(filled(reveals).replace(/^\//, `${location.origin}/`));
  if (then) return location.assign(filled(then));
  closeDialog(form);
  toast(`Done: ${title}`);
}

function reportFailure(form, problem) {
  if (!form.matches(".form") || !form.checkVisibility()) {
    return toast(`${form.dataset.title}: ${explain(problem, form.dataset.zone)}`, "bad");
  }
  showRefusal(form, problem);
}

/** Show a refusal, with a button to override or resolve it if there is one. */
function showRefusal(form, problem) {
  showProblem(form, problem);
  if (isConflict(problem)) return reopen(form, problem);
  const { source, draft, wayPast } = form.dataset;
  const { code, label, source: next } = JSON.parse(wayPast ?? "{}");
  const offer = (...args) => form.querySelector("[data-form-problem]").append(button(...args));
  if (problem.code === "version_changed") offer("Show the latest", () => openDialog(source, { draft }));
  if (problem.code !== code || !problem.about) return;
  const id = problem.about.split(":")[1];
  // Another form about the same record starts with what was typed in this one.
  offer(label, () => openDialog(next.replace("{id}", id), source.includes(id) ? { draft } : {}));
}

/** Disable the form while waiting, so that the reply cannot erase newly typed text. */
async function whileDisabled(form, waiting) {
  form.inert = form.matches(".form");
  form.ariaBusy = "true";
  try {
    return await waiting;
  } finally {
    form.inert = false;
    form.ariaBusy = null;
  }
}

function moveInRanking(control) {
  const row = control.closest("li");
  // Move the neighboring row instead of this one, so that the button keeps the focus.
  if (control.dataset.move === "up" && row.previousElementSibling) row.after(row.previousElementSibling);
  if (control.dataset.move === "down" && row.nextElementSibling) row.before(row.nextElementSibling);
}
