// Keeps the Emergency button within reach. A modal dialog disables the rest of the page, so each one gets its own.
import { button, on } from "./dom.js";

const openers = () => [...document.querySelectorAll("main button.emergency[popovertarget]")];

export function startCallForHelp() {
  new MutationObserver(offerInDialogs).observe(document.body, { subtree: true, childList: true, attributeFilter: ["open"] });
  offerInDialogs();
  on("click", ".emergency-menu button", (control) => {
    const menu = control.closest(".emergency-menu");
    if (menu.open) menu.close();
    else menu.hidePopover();
    // The sender must see whether the alert went out. What they were typing is kept as a draft.
    if (control.form) document.getElementById("dialog").close();
  });
}

function offerInDialogs() {
  for (const dialog of document.querySelectorAll("dialog[open]:not(.emergency-menu)")) {
    const offered = dialog.querySelector(":scope > .pinned");
    // An alarm cannot be closed to choose among several incidents.
    const isUseful = dialog.id === "alarm" ? openers().length === 1 : openers().length > 0;
    if (!isUseful) offered?.remove();
    else if (!offered) dialog.append(button("Emergency", openMenu, { className: "emergency pinned" }));
  }
}

function openMenu() {
  const [first, ...others] = openers();
  document.getElementById("question").close();
  if (!others.length) return first.popoverTargetElement.showModal();
  // The page lists several incidents, and only the user knows which one is meant.
  document.getElementById("dialog").close();
  setTimeout(() => first.focus());
}
