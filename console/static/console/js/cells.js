// The controls for a status board's cells and columns, and how a row's fields become its cells.
import { on } from "./dom.js";
import { FieldError } from "./field-error.js";

// A photo is made small enough for a weak signal, and for several to wait in the offline queue.
const LONGEST_SIDE = 1280;
const QUALITY = 0.7;

const shrinking = new WeakMap();

export const CELL_READERS = {
  contact(field, inputs, name) {
    const parts = inputs.map((input) => [input.name.split(".").at(-1), input.value.trim()]);
    return parts.some(([, text]) => text) && { [name]: Object.fromEntries(parts) };
  },

  async photo(field, [chosen, content], name) {
    await shrinking.get(content);
    if (chosen.value && !content.value) throw new FieldError("This file cannot be read as a photo. Choose another, or remove it.");
    return content.value && { [name]: content.value };
  },

  statuses(field, inputs, name) {
    if (!field.checkVisibility()) return null;
    const choices = [...field.querySelectorAll(".status-choice")].flatMap((line) => {
      const [label, color, settled] = line.querySelectorAll("[name]");
      const value = label.dataset.value || undefined;
      return label.value.trim() ? { value, label: label.value.trim(), color: color.value, is_settled: settled.checked } : [];
    });
    if (!choices.length) throw new FieldError("Enter at least one choice.");
    return { [name]: choices };
  },
};

/** Gather the fields named `cells.KEY` into `cells`, and the values that they replace into `cells_read`. */
export function gatherCells(body, seen) {
  for (const name of Object.keys(body).filter((each) => each.startsWith("cells."))) {
    const [, key, part] = name.split(".");
    const cells = (body.cells ??= {});
    if (part) cells[key] = { ...(typeof cells[key] === "string" ? { text: cells[key] } : cells[key]), [part]: body[name] };
    else cells[key] = body[name];
    if (name in seen) (body.cells_read ??= {})[key] = seen[name];
    delete body[name];
    delete seen[name];
  }
}

export function startPhotos() {
  on("change", ".photo-picker [type=file]", ({ files: [file], parentElement }) => file && choose(parentElement, file));
  on("click", "[data-remove-photo]", ({ parentElement }) => choose(parentElement, null));
}

function choose(picker, file) {
  const [chosen, content] = picker.querySelectorAll("[name]");
  const keep = (value) => {
    content.value = value;
    content.dispatchEvent(new Event("input", { bubbles: true }));
  };
  chosen.value = file?.name ?? "";
  picker.querySelector("[type=file]").value = "";
  keep("");
  const shrunk = file && shrink(file).then((value) => shrinking.get(content) === shrunk && keep(value), () => {});
  shrinking.set(content, shrunk);
}

/** Redraw a photo upright and smaller, as Base64. Its metadata never leaves the device. */
async function shrink(file) {
  const photo = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(photo.width, photo.height));
  const [width, height] = [photo.width, photo.height].map((side) => Math.max(1, Math.round(side * scale)));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = Object.assign(canvas.getContext("2d"), { fillStyle: "white" });
  context.fillRect(0, 0, width, height);
  context.drawImage(photo, 0, 0, width, height);
  return canvas.toDataURL("image/jpeg", QUALITY).split(",")[1];
}
