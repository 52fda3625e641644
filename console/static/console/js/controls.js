// Converts what a person has typed into the fields of a request.
import { CELL_READERS, gatherCells } from "./cells.js";
import { FieldError, ifValid } from "./field-error.js";
import { checkSameUnit, numberText, readNumber } from "./numbers.js";
import { readPlace } from "./places.js";
import { readInstant, timeReading } from "./time-fields.js";

// Marks an agency that was chosen from the cached directory, which has codes but no ids.
export const BY_CODE = "code:";

export const inputsOf = (container) => [...container.querySelectorAll("[name]")];
const isOtherChoice = (input) => input.type === "radio" && !input.checked;
const rawValue = (input) => (input.type === "checkbox" ? input.checked : input.value);

/** Each reader handles one kind of control. It returns the request's fields, or nothing if the control is empty. */
const READERS = {
  text: (field, [input], name) => input.value.trim() && { [name]: input.value.trim() },
  password: (field, [input], name) => input.value && { [name]: input.value },
  checkbox: (field, [input], name) => ({ [name]: input.checked }),
  place: readPlace,
  ...CELL_READERS,

  number(field, [input], name) {
    const number = readNumber(input.value, input.dataset);
    return number !== null && { [name]: number };
  },

  lookup(field, [input, chosen], name) {
    const text = input.value.trim();
    if (chosen.value.startsWith(BY_CODE)) return { [field.dataset.orNew]: chosen.value.slice(BY_CODE.length) };
    if (chosen.value) return { [name]: chosen.value };
    if (text && !field.dataset.orNew) throw new FieldError("Choose one from the list.");
    return text && { [field.dataset.orNew]: text };
  },

  time(field, inputs, name) {
    const instant = readInstant(field);
    return instant && { [name]: new Date(instant).toISOString() };
  },

  async geojson(field, [input], name) {
    if (!input.files.length) return null;
    let content;
    try {
      content = JSON.parse(await input.files[0].text());
    } catch {
      throw new FieldError("This file is not GeoJSON.");
    }
    if (content?.features?.length > 1) throw new FieldError("This file has several shapes. Save just one of them.");
    return { [name]: content?.features?.[0] ?? content };
  },

  async file(field, [input], name) {
    if (!input.files.length) return null;
    const reader = new FileReader();
    await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(input.files[0]));
    if (reader.error) throw new FieldError("This file cannot be read.");
    return { [name]: reader.result.slice(reader.result.indexOf(",") + 1) };
  },

  corners(field, [input], name) {
    const ring = readCorners(input.value).map(([north, east]) => [east, north]);
    if (ring.length && ring.length < 3) throw new FieldError("An area needs at least three boundary points.");
    return ring.length && { [name]: { type: "Polygon", coordinates: [[...ring, ring[0]]] } };
  },

  choices(field, inputs, name) {
    const chosen = inputs.filter((input) => input.checked).map((input) => input.value);
    return (chosen.length || "mayBeEmpty" in field.dataset) && { [name]: chosen };
  },

  zones: (...args) => READERS.choices(...args),
  radios: (field, inputs, name) => ({ [name]: inputs.find((input) => input.checked)?.value }),

  outline(field, [input], name) {
    try {
      const content = JSON.parse(input.value.trim() || "null");
      return content && { [name]: content.features?.length === 1 ? content.features[0] : content };
    } catch {
      throw new FieldError("This is not GeoJSON. Correct it, or start over and draw the outline.");
    }
  },

  lines(field, [input], name) {
    const lines = input.value.split("\n").map((line) => line.trim()).filter(Boolean);
    return lines.length && { [name]: lines };
  },

  texts: (field, inputs, name) => ({
    [name]: Object.fromEntries(inputs.map((input) => [input.dataset.key, input.value.trim()])),
  }),

  blanks(field, inputs, name) {
    const [values, translated] = [{}, {}];
    for (const { dataset, value } of inputs.filter((input) => input.value.trim())) {
      (dataset.language ? (translated[dataset.language] ??= {}) : values)[dataset.key] = value.trim();
    }
    return { [name]: values, translated_values: translated };
  },

  counts(field, inputs, name) {
    const counts = inputs.map((input) => numberAmongSeveral(input, input.dataset.key));
    checkSameUnit(inputs.map((input) => input.value));
    return { [name]: Object.assign({}, ...counts) };
  },

  ranking: (field, inputs, name) => ({ [name]: [...field.querySelectorAll("li")].map((row) => row.dataset.value) }),

  plan(field, inputs, name) {
    const lines = [...field.querySelectorAll("[data-request]")].flatMap((line) => {
      const [unit, minutes] = inputsOf(line);
      if (!unit.value) return [];
      const travel = numberAmongSeveral(minutes, "travel_minutes");
      const estimate = Number(unit.selectedOptions[0].dataset.minutes);
      return { request: line.dataset.request, resource: unit.value, travel_minutes: estimate, ...travel };
    });
    if (!lines.length) throw new FieldError("This plan does not send any units.");
    return { [name]: lines };
  },

  objectives(field, inputs, name) {
    const objectives = inputs.flatMap((input) => {
      const lines = input.value.split("\n").map((line) => line.trim()).filter(Boolean);
      return lines.map((text) => ({ text, priority: input.dataset.priority || null }));
    });
    return objectives.length && { [name]: objectives };
  },
};

READERS.line = READERS.outline;
READERS.stretch = READERS.lines;

/** Read one of a field's several numbers. They share a place for errors, so an error names its own. */
function numberAmongSeveral(input, name) {
  try {
    return READERS.number(null, [input], name);
  } catch (error) {
    error.message = `${input.dataset.label}: ${error.message}`;
    throw error;
  }
}

/** A number is read back only if it is not plainly the one that was typed. */
function numberReading(field) {
  const [{ value, dataset }] = inputsOf(field);
  const number = ifValid(() => readNumber(value, dataset));
  if (number === null || number === Number(value.replace(/[^\d.-]/g, ""))) return "";
  const unit = ["dollars", "acres", "minutes", "hours", "days"].includes(dataset.unit) ? ` ${dataset.unit}` : "";
  return `Read as ${numberText(number)}${unit}.`;
}

/** Show below each time and number how it will be read. One time can depend on another. */
export function showReadings(form) {
  for (const [control, readingOf] of [["time", timeReading], ["number", numberReading]]) {
    for (const field of form.querySelectorAll(`[data-control=${control}]`)) {
      const [place, text] = [field.querySelector("[data-reading]"), readingOf(field)];
      if (place.textContent !== text) place.textContent = text;
    }
  }
}

export function showCount(field) {
  const output = field.querySelector("[data-counted-to]");
  if (!output) return;
  const [length, limit] = [[...inputsOf(field)[0].value.trim()].length, Number(output.dataset.countedTo)];
  output.textContent = `${length} of ${limit} characters${length > limit ? `: ${length - limit} too many` : ""}`;
  output.classList.toggle("warning", length > limit);
}

/** Lines of `latitude, longitude`, as [latitude, longitude] pairs. */
export function readCorners(text) {
  return text.split("\n").filter((line) => line.trim()).map((line) => {
    const pair = line.trim().split(/[\s,;]+/).map(Number);
    if (pair.length !== 2 || !(Math.abs(pair[0]) <= 90 && Math.abs(pair[1]) <= 180)) {
      throw new FieldError("Enter each point as latitude, longitude, such as 40.25, -120.05.");
    }
    return pair;
  });
}

/** The values of the inputs, by name. Passwords and files are never included. */
export function snapshot(container) {
  const kept = inputsOf(container).filter(({ type }) => type !== "password" && type !== "file");
  return Object.fromEntries(kept.filter((input) => !isOtherChoice(input)).map((input) => [input.name, rawValue(input)]));
}

export function fill(form, values) {
  for (const input of inputsOf(form)) {
    if (input.name in values && input.type === "radio") input.checked = input.value === values[input.name];
    else if (input.name in values) input[input.type === "checkbox" ? "checked" : "value"] = values[input.name];
  }
  showReadings(form);
  form.querySelectorAll(".field").forEach(showCount);
}

/** The request's body, or the validation errors. An edit sends only the fields that differ from `initial`. */
export async function readForm(form, initial) {
  const body = JSON.parse(form.dataset.fixed);
  const seen = JSON.parse(form.dataset.ifUnchanged ?? "{}");
  const fieldErrors = [];
  for (const field of form.querySelectorAll(".field")) {
    const { control, name } = field.dataset;
    const typed = Object.entries(snapshot(field));
    const isChanged = !typed.length || typed.some(([key, value]) => value !== initial[key]);
    // A browser gives a half-typed date as a blank one.
    if (inputsOf(field).some(({ validity }) => validity.badInput)) {
      fieldErrors.push({ field: name, detail: "The date is incomplete or does not exist. Correct it, or clear it." });
      continue;
    }
    if ("edits" in form.dataset && !isChanged) {
      for (const each of [name, ...(field.dataset.point?.split(" ") ?? [])]) delete seen[each];
      continue;
    }
    try {
      const given = await (READERS[control] ?? READERS.text)(field, inputsOf(field), name, initial);
      if (given) Object.assign(body, given);
      else if ("required" in field.dataset) throw new FieldError("This field is required.");
      else if (isChanged && typed.some(([key]) => initial[key])) body[name] = emptyValue(field);
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      fieldErrors.push({ field: name, detail: error.message });
    }
  }
  gatherCells(body, seen);
  if (Object.keys(seen).length) body.if_unchanged = seen;
  return { body, fieldErrors };
}

function emptyValue({ dataset }) {
  if ("nullable" in dataset) return null;
  return ["lines", "choices"].includes(dataset.control) ? [] : "";
}

/** What has been entered, as labels and values, for the list of unsent entries. */
export function describe(form, initial) {
  return [...form.querySelectorAll(".field")].flatMap((field) => {
    const entered = inputsOf(field).filter((input) => {
      return input.type !== "hidden" && !isOtherChoice(input) && input.name in initial && rawValue(input) !== initial[input.name];
    });
    const words = entered.map((input) => {
      if (input.type === "checkbox") return input.checked ? "yes" : "no";
      return input.selectedOptions?.[0]?.text ?? input.value;
    });
    return words.join("").trim() ? [[field.dataset.label, words.join(" ")]] : [];
  });
}
