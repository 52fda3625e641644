// Moving a unit on the command board: drag it, or tap it and then tap where it goes.
import { element, emit, listen, on } from "./dom.js";

let chosenId;

const tileOf = (id) => document.querySelector(`[data-unit="${id}"]`);

function choose(id) {
  chosenId = tileOf(id) ? id : null;
  for (const control of document.querySelectorAll("[data-choose]")) {
    control.ariaPressed = String(control.parentElement.dataset.unit === chosenId);
  }
  const from = tileOf(chosenId)?.closest(".column");
  for (const control of document.querySelectorAll("[data-move-here]")) {
    control.disabled = !chosenId || control.closest(".column") === from;
  }
}

/** A move is submitted like any other form, so it is queued, retried, and rejected in the same way. */
function move(id, column) {
  const tile = tileOf(id);
  choose(null);
  if (!tile || column.contains(tile)) return;
  const { name, status, busy } = tile.dataset;
  const { verb, element: destination, title } = column.dataset;
  // If the unit looked available, do not take it off an assignment that someone has just given it.
  const fixed = { reassign: status !== "available", ...(verb === "assign" && { element: destination || null }) };
  const address = `/api/v1/check-ins/${id}/${verb}/`;
  const form = element("form", { className: "at-once" }, element("button", {}, "Move the unit"));
  Object.assign(form.dataset, {
    address, method: "POST", source: `${address}${destination}`, title: `${name} to ${title}`, queued: "",
    fixed: JSON.stringify(fixed), ...column.parentElement.dataset, ...(busy && { confirm: busy }),
  });
  const holder = document.getElementById("moves");
  holder.append(form);
  emit("drawn", holder);
  form.requestSubmit();
}

on("click", "[data-choose]", ({ parentElement: { dataset } }) => choose(dataset.unit === chosenId ? null : dataset.unit));
on("click", "[data-move-here]", (control) => move(chosenId, control.closest(".column")));
on("keydown", ".board", (board, { key }) => key === "Escape" && choose(null));
on("dragstart", "[data-unit]", (tile, { dataTransfer }) => dataTransfer.setData("application/x-unit", tile.dataset.unit));
on("dragover", ".column[data-verb]", (column, event) => event.preventDefault());
on("drop", ".column[data-verb]", (column, event) => {
  event.preventDefault();
  move(event.dataTransfer.getData("application/x-unit"), column);
});
listen("drawn", () => choose(chosenId));
