// The dialog that forms open in. It is outside every part, so no update can touch it.
import { read } from "./api.js";
import { button, element, emit, on, toast } from "./dom.js";

const dialog = document.getElementById("dialog");
let openerId, opening;

export function startDialog() {
  on("click", "[data-opens]", (control) => {
    if (!dialog.contains(control)) openerId = (control.closest(".more")?.querySelector("summary") ?? control).id;
    openDialog(control.dataset.opens);
  });
  document.addEventListener("click", ({ target }) => closeMenus(target.closest(".more > summary")?.parentElement));
  on("keydown", ".more", (menu, { key }) => key === "Escape" && closeMenus());
  on("click", "dialog [data-close]", () => dialog.close());
  dialog.addEventListener("close", () => {
    if (dialog.open) return;
    dialog.replaceChildren();
    // The button may have been redrawn meanwhile, so it is found again by its id.
    document.getElementById(openerId)?.focus({ preventScroll: true });
    emit("unsent-changed");
  });
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".more[open]")) {
    if (menu === except) continue;
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
    menu.open = false;
  }
}

/** Open a form. `filling` may name the `draft` to continue, or the refused entry that it `repairs`. */
export async function openDialog(source, filling = {}) {
  if (opening === source) return;
  opening = source;
  document.body.classList.add("fetching");
  try {
    const html = await (await read(source)).text();
    if (opening !== source) return;
    htmx.swap(dialog, html, { swapStyle: "innerHTML", settleDelay: 0 });
  } catch ({ status }) {
    const why = { 401: "You are signed out.", 404: "You no longer have permission to see that." }[status];
    return toast(why ?? "This needs a connection. Try again when you are back online.", "bad");
  } finally {
    if (opening === source) opening = null;
    document.body.classList.remove("fetching");
  }
  const form = dialog.querySelector("form");
  if (form) Object.assign(form.dataset, filling);
  present();
}

/** Open content that the page already has. The focus returns to `opener` afterward. */
export function showDialog(content, opener) {
  openerId = opener.id;
  dialog.replaceChildren(content);
  present();
}

function present() {
  if (!dialog.open) dialog.showModal();
  // If there is a preview to read, do not focus a field, because a phone's keyboard would hide the preview.
  const first = dialog.querySelector(".preview:not([hidden])") ? null : dialog.querySelector(".field :is([name], button)");
  (first ?? Object.assign(dialog.querySelector("h2"), { tabIndex: -1 })).focus();
  emit("drawn", dialog);
}

export function closeDialog(form) {
  if (dialog.contains(form)) dialog.close();
}

export function ask(title, text, yes) {
  const question = document.getElementById("question");
  question.querySelector("h2").textContent = title;
  question.querySelector("p").textContent = text;
  question.querySelector("[value=yes]").textContent = yes;
  question.returnValue = "";
  question.showModal();
  return new Promise((resolve) => (question.onclose = () => resolve(question.returnValue === "yes")));
}

/** Show a secret that the server will not return again. */
export function reveal(secret) {
  const shown = element("textarea", { id: "secret", readOnly: true, rows: 3, value: secret });
  const copy = button("Copy", () => {
    shown.select();
    // The clipboard API is missing on plain HTTP.
    if (document.execCommand("copy")) copy.textContent = "Copied";
  }, { className: "primary" });
  dialog.replaceChildren(
    element("h2", { id: "dialog-title" }, "Copy this now"),
    element("label", { htmlFor: "secret" }, "It is shown only once. Anyone who has it can use it."),
    shown,
    element("div", { className: "buttons" }, copy, button("Close", () => dialog.close())),
  );
  if (!dialog.open) dialog.showModal();
  copy.focus();
}
