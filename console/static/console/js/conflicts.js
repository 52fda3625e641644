// When two people change the same field, shows both versions for the second to choose or combine.
import { fill, inputsOf, snapshot } from "./controls.js";
import { button, element } from "./dom.js";

// The inputs of these controls make one value together. Any other input is a value of its own.
const JOINT_CONTROLS = new Set(["time", "lookup", "place"]);

/** Whether a write was refused because it would have overwritten someone else's change. */
export const isConflict = ({ code, field }) => code === "edit_conflict" || (code === "version_changed" && field === "based_on");

/** Whether the form replaces something that is saved. */
export const canConflict = ({ dataset }) => "ifUnchanged" in dataset || "revision" in dataset;

export const openConflicts = (form) => [...form.querySelectorAll(".conflict[data-base]")];

/** The values that the edited fields started from. An open conflict keeps its own, so that it is found again. */
export function baseOf(form, initial) {
  const edited = [...form.querySelectorAll(".field")].filter((field) => differs(inputsOf(field), snapshot(field), initial));
  const base = Object.fromEntries(edited.flatMap(inputsOf).map(({ name }) => [name, initial[name]]));
  return Object.assign(base, ...openConflicts(form).map(({ dataset }) => JSON.parse(dataset.base)));
}

export function clearConflicts(form) {
  for (const panel of form.querySelectorAll(".conflict")) panel.remove();
}

/**
 * Compare what was typed, and the `base` that it started from, with what is `saved` now. Returns
 * whether someone else has changed any field that was typed in.
 */
export function showConflicts(form, { values, base }, saved) {
  clearConflicts(form);
  const mine = { ...saved, ...base, ...values };
  const edited = [...form.querySelectorAll(".field")].filter((field) => inputsOf(field).some(({ name }) => name in values));
  const contested = edited.filter((field) => differs(inputsOf(field), saved, base));
  for (const field of contested) {
    const groups = JOINT_CONTROLS.has(field.dataset.control) ? [inputsOf(field)] : inputsOf(field).map((input) => [input]);
    for (const inputs of groups.filter((group) => group.some(({ name }) => name in values))) {
      if (differs(inputs, saved, base) && differs(inputs, saved, mine)) showConflict(field, inputs, { base, mine, saved });
    }
  }
  return contested.length > 0;
}

export function focusConflict(panel) {
  panel.closest("details")?.setAttribute("open", "");
  panel.focus({ preventScroll: true });
  panel.scrollIntoView({ block: "center" });
}

function differs(inputs, one, other) {
  return inputs.some(({ name }) => one[name] !== other[name]);
}

function showConflict(field, inputs, { base, mine, saved }) {
  const [first] = inputs;
  const own = (values) => Object.fromEntries(inputs.map(({ name }) => [name, values[name]]));
  const isDrawn = first.matches(".drawing textarea");
  const version = (title, values, look) => [element("dt", {}, title), element("dd", { className: "typed" }, (isDrawn && values[first.name] && look) || textOf(inputs, values))];
  const choice = (label, values) => button(label, () => {
    fill(first.form, values);
    first.dispatchEvent(Object.assign(new Event("input", { bubbles: true }), { isChoice: true }));
  });
  const { name } = first;
  const isText = ["text", "textarea", "lines", "texts", "objectives"].includes(field.dataset.control) && saved[name] && mine[name];
  const panel = element("div", { className: "conflict notice", role: "group", ariaLabel: "Two versions", tabIndex: -1 },
    element("strong", {}, "Someone else changed this while you were editing, so yours was not saved."),
    element("dl", {}, ...version("Theirs, which is saved", saved, "The dotted shape on the map"), ...version("Yours", mine, "The solid shape on the map")),
    element("div", { className: "choose" },
      isText && choice("Keep both", { [name]: combined(first, base[name], saved[name], mine[name]) }),
      choice("Keep mine", own(mine)),
      choice("Keep theirs", own(saved)),
    ),
  );
  panel.dataset.base = JSON.stringify(own(base));
  // Choosing a version, or typing a new one, settles it. Both stay in view until the form is saved.
  for (const input of inputs) input.addEventListener("input", () => delete panel.dataset.base);
  fill(first.form, own(mine));
  first.closest(".field > *").after(panel);
  if (!isDrawn) return;
  first.dataset.theirs = saved[name];
  first.dispatchEvent(new Event("change"));
}

function textOf(inputs, values) {
  const words = inputs.filter(({ type, hidden }) => type !== "hidden" && !hidden).map((input) => {
    const value = values[input.name];
    if (input.type === "checkbox") return value ? "Yes" : "No";
    return [...(input.options ?? [])].find((option) => option.value === value)?.text ?? value;
  });
  return words.join(" ").trim() || "(blank)";
}

/** Their text, followed by what mine has that theirs does not. */
function combined(input, base, theirs, mine) {
  if (base && theirs.startsWith(base) && mine.startsWith(base) && /^\s/.test(mine.slice(base.length))) {
    return theirs + mine.slice(base.length);
  }
  const lines = theirs.split("\n");
  const added = mine.split("\n").filter((line) => !line.trim() || !lines.includes(line));
  return [theirs, ...added].join(input.matches("textarea") ? "\n" : "; ");
}
