// Opens a status board's forms from copies that came with the page, so that they need no connection.
import { startPhotos } from "./cells.js";
import { fill } from "./controls.js";
import { showDialog } from "./dialog.js";
import { on } from "./dom.js";
import { entries } from "./outbox.js";

const copyOf = (name) => document.getElementById(`${name}-row-form`).content.cloneNode(true);

export function startRowEditor() {
  startPhotos();
  on("click", "[data-adds-row]", (control) => showDialog(copyOf(control.dataset.addsRow || "add"), control));
  on("click", "[data-edits-row]", (control) => {
    const { cells, values, ...settings } = JSON.parse(control.dataset.editsRow);
    const content = copyOf("update");
    const form = content.querySelector("form");
    // An update that is still waiting to be sent is what this one will replace.
    for (const entry of entries().filter(({ address, problem }) => address === settings.address && !problem)) {
      Object.assign(cells, entry.body.cells);
      Object.assign(values, entry.values, entry.body.cells?.status && { "cells.status": entry.body.cells.status });
    }
    const seen = Object.keys(JSON.parse(form.dataset.ifUnchanged)).map((name) => [name, cells[name.split(".")[1]] ?? null]);
    Object.assign(form.dataset, settings, { ifUnchanged: JSON.stringify(Object.fromEntries(seen)) });
    content.querySelector("h2").textContent = settings.title;
    fill(form, values);
    showDialog(content, control);
    // A count is what usually changes, and a row's name almost never does.
    const first = form.querySelector("[data-control=number] input") ?? form.querySelector("select");
    first.focus();
    first.select?.();
  });
}
