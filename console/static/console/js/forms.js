// Sending forms to the API: once, with nothing lost, and with refusals beside their fields.
import { newKey, write } from "./api.js";
import { describe, fill, readForm, showCount, showReading } from "./controls.js";
import { ask, closeDialog, openDialog, reveal } from "./dialog.js";
import { button, hear, on, toast } from "./dom.js";
import { adopt, changesIn, draftOf, followOtherTabs, handOver, initialOf, isUntouched, keepDraft, startAgain, unfold } from "./drafts.js";
import { now } from "./frame.js";
import { discard, entries, outbox, post } from "./outbox.js";
import { clearProblems, explain, showProblem } from "./problems.js";

const FORMS = "form[data-address]";
// How long a form waits to hear of a queued entry before it leaves it pending.
const PATIENCE_MS = 3000;
const DOUBLE_CLICK_MS = 1000;

// By source, since a part that is redrawn has new elements for the same forms.
const busy = new Set();
const sentAt = new Map();

export function startForms() {
  prepare(document);
  hear("drawn", prepare);
  addEventListener("storage", () => document.querySelectorAll(`${FORMS}.form`).forEach(followOtherTabs));
  on("input", `${FORMS} .field`, (field) => {
    clearProblems(field);
    if (field.dataset.control === "time") showReading(field);
    showCount(field);
    keepDraft(field.closest("form"));
  });
  on("click", "[data-start-again]", (control) => startAgain(control.form));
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
    adopt(form);
    form.querySelectorAll(".field").forEach(showCount);
    const refused = form.dataset.repairs && outbox.get(form.dataset.repairs);
    if (refused) giveBack(form, { ...refused, values: draftOf(form)?.values ?? refused.values });
  }
}

async function submit(form) {
  const { address, method, confirm, title } = form.dataset;
  if (confirm && !(await ask(title, confirm, form.querySelector("button").textContent))) return;
  const { body, mistakes } = await readForm(form, initialOf(form));
  if (mistakes.length) return showProblem(form, { errors: mistakes });
  clearProblems(form);
  const request = { address, method, body };
  if (!("queued" in form.dataset && (await queue(form, request)))) await send(form, request);
}

async function send(form, request) {
  const key = form.dataset.key ?? draftOf(form)?.key ?? newKey();
  form.dataset.key = key;
  if (!isUntouched(form)) keepDraft(form, key);
  const { saved, refused, unsent } = await whileFrozen(form, write({ ...request, key }));
  if (unsent) return complain(form, { detail: `${unsent} It may not have been saved. Send it again: it will count once.` });
  delete form.dataset.key;
  if (saved) return finish(form, saved);
  keepDraft(form, null);
  if (refused.code !== "idempotency_key_reused") return complain(form, refused);
  complain(form, { detail: "Your earlier try was saved, before you changed this. Send it again only if you want both." });
}

/** False if the browser cannot keep the entry, which must then be sent directly. */
async function queue(form, request) {
  const { source, title, where, zone, repairs } = form.dataset;
  const lines = describe(form, initialOf(form));
  const last = entries().at(-1);
  if (!lines.length && last?.source === source && !last.problem) {
    toast(`Already waiting to be sent: ${title}`, "waiting");
    return true;
  }
  const at = (repairs && outbox.get(repairs)?.at) || now();
  request.body.occurred_at ??= new Date(at).toISOString();
  const entry = { ...request, key: newKey(), source, title, where, zone, at, lines, values: changesIn(form) };
  entry.hasFields = form.matches(".form");
  const sending = post(entry);
  if (!sending) return false;
  if (repairs) discard(repairs);
  sentAt.set(source, performance.now());
  handOver(form);

  const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, {}));
  const heard = Promise.race([sending, patience]).then((outcome) => settle(form, entry, outcome));
  // On the page the form is free at once for the next entry.
  if (form.closest("dialog")) await whileFrozen(form, heard);
  else form.querySelector("input:not([type=hidden]), textarea")?.focus();
  return true;
}

function settle(form, entry, { saved, refused }) {
  if (!refused) {
    closeDialog(form);
    if (saved) toast(`Saved: ${entry.title}`);
    else if (form.dataset.ifUnsent) toast(form.dataset.ifUnsent, "bad");
    else toast(`Kept on this device until it can be sent: ${entry.title}`, "waiting");
  } else if (form.matches(".form") && form.checkVisibility() && isUntouched(form)) {
    form.inert = false;
    giveBack(form, { ...entry, problem: refused });
    // A repair stays in the list, with its true time, until it is sent again.
    if (form.dataset.repairs) return void Object.assign(form.dataset, { repairs: entry.key, draft: entry.key });
    keepDraft(form);
    discard(entry.key);
  } else {
    toast(`Not accepted: ${entry.title}. ${explain(refused, entry.zone)}`, "bad");
  }
}

function giveBack(form, { values, problem }) {
  fill(form, values);
  unfold(form);
  showRefusal(form, problem);
}

function finish(form, saved) {
  const { then, reveals, title, source } = form.dataset;
  const filled = (pattern) => pattern.replace(/\{(\w+)\}/g, (_, name) => saved[name]);
  sentAt.set(source, performance.now());
  handOver(form);
  if (reveals) return reveal(filled(reveals).replace(/^\//, `${location.origin}/`));
  if (then) return location.assign(filled(then));
  closeDialog(form);
  toast(`Done: ${title}`);
}

function complain(form, problem) {
  if (!form.matches(".form") || !form.checkVisibility()) {
    return toast(`${form.dataset.title}: ${explain(problem, form.dataset.zone)}`, "bad");
  }
  showRefusal(form, problem);
}

/** With a button for the way past it, where there is one. */
function showRefusal(form, problem) {
  showProblem(form, problem);
  const { source, draft, wayPast } = form.dataset;
  const { code, label, source: next } = JSON.parse(wayPast ?? "{}");
  const offer = (...args) => form.querySelector("[data-form-problem]").append(button(...args));
  if (problem.code === "version_changed") offer("Show the latest", () => openDialog(source, { draft }));
  if (problem.code === code && problem.about) offer(label, () => openDialog(next.replace("{id}", problem.about.split(":")[1])));
}

/** Nothing can be typed that the reply would then wipe out. */
async function whileFrozen(form, waiting) {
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
  // Its neighbour is what moves, so that the button keeps the focus.
  if (control.dataset.move === "up" && row.previousElementSibling) row.after(row.previousElementSibling);
  if (control.dataset.move === "down" && row.nextElementSibling) row.before(row.nextElementSibling);
}
