// Reads a number as people type it: 1,200 acres, $5k, 10%, 1 h 30 min.
import { FieldError } from "./field-error.js";

// A comma is accepted only as a thousands separator, because 1,5 could mean one and a half.
const DIGITS = String.raw`[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?|\d+(?:\.\d*)?|\.\d+`;
const QUANTITY = new RegExp(String.raw`^([-+]?)(\$?) ?([-+]?)(${DIGITS}) ?(.*)$`);
const DURATION_PART = new RegExp(String.raw`(${DIGITS}) ?([a-z]+)\.?(?:,? (?:and )?)?`, "gy");
const SCALE = /^(?:(k|thousand)|(m|mil|million)|(b|bn|billion))\b ?/;
const PEOPLE = ["people", "person", "personnel", "resident", "patient"];
const SHARE_UNITS = [/%|pct|percent/i, /ac/i, /\$|dollar/i];
const LARGEST = 1e14;

// Each unit of time, with its length in minutes.
const PERIODS = {
  minutes: [/^(m|mins?|minutes?)$/, 1],
  hours: [/^(h|hrs?|hours?)$/, 60],
  days: [/^(d|days?)$/, 24 * 60],
  weeks: [/^(w|wks?|weeks?)$/, 7 * 24 * 60],
};

// `mark` may follow the number. Only a unit that `scales` takes k and M, which elsewhere could be kilometers and meters.
const UNITS = {
  count: { mark: /^(st|nd|rd|th)$/, scales: true, such: "a number, such as 12 or 1,200" },
  dollars: { mark: /^(\$|usd|dollars?)$/, scales: true, isMoney: true, such: "dollars, such as 1,200 or $5k" },
  hourly_rate: { mark: /^(\$|usd|dollars?)? ?((\/ ?|per |an )(h|hr|hour))?$/, scales: true, isMoney: true, such: "dollars per hour, such as $85.50" },
  percent: { mark: /^(%|pct|percent)$/, such: "a percentage, such as 10 or 10%" },
  acres: { mark: /^(ac|acres?)$/, scales: true, such: "acres, such as 12.5 or 1,200" },
  share: { mark: /^(%|pct|percent|ac|acres?|dollars?)$/, scales: true, isMoney: true, such: "a share, such as 60% or 1,200 acres" },
  psi: { mark: /^psi$/, such: "the pressure in psi, such as 2,200" },
  feet: { mark: /^('|ft|foot|feet)$/, such: "feet, such as 3,000" },
  miles: { mark: /^(mi|miles?)$/, such: "miles, such as 2.5" },
  nautical_miles: { mark: /^(nmi?|nautical miles?)$/, such: "nautical miles, such as 2.5" },
  latitude: { mark: /^°? ?[ns]?$/, negative: /s$/, such: "decimal degrees, such as 34.07 or 34.07 N" },
  longitude: { mark: /^°? ?[ew]?$/, negative: /w$/, such: "decimal degrees, such as -118.54 or 118.54 W" },
  minutes: { such: "a length of time, such as 45 min or 1 h 30 min" },
  hours: { such: "a length of time, such as 12 hours or 2 days" },
  days: { such: "a length of time, such as 3 days or 2 weeks" },
};

export const numberText = (number) => number.toLocaleString("en-US", { maximumFractionDigits: 10 });

const valueOf = (digits, exponent = 0) => Number(`${digits.replaceAll(",", "")}e${exponent}`);
const wordsOf = (text) => (text.toLowerCase().match(/[^\s,:()]+/g) ?? []).map((word) => word.replace(/ies$/, "y").replace(/s$/, ""));

/**
 * The number in `typed`, in the field's unit, or null if it is blank. Words from the field's
 * `label` may go with it, as in "12 structures". Anything else is refused rather than dropped.
 */
export function readNumber(typed, { unit = "count", label = "", whole = false, min = -LARGEST, max = LARGEST } = {}) {
  const text = typed.normalize("NFKC").toLowerCase().replace(/[−–]/g, "-").replace(/\s+/g, " ").trim();
  if (!text) return null;
  const number = (unit in PERIODS ? readDuration(text, unit) : null) ?? readQuantity(text, unit, label);
  if (number === null) throw new FieldError(`Enter ${UNITS[unit].such}.`);
  // 1.200 is twelve hundred in much of the world.
  if ((whole || unit === "dollars") && /(^|[^\d,])[1-9]\d{0,2}\.\d{3}(?! ?[\dkmbt])/.test(text)) {
    throw new FieldError("Use a comma for thousands, as in 1,200.");
  }
  if (whole && !Number.isInteger(number)) {
    throw new FieldError(`Enter a whole number${unit in PERIODS || unit === "dollars" ? ` of ${unit}` : ""}.`);
  }
  const inUnit = unit in PERIODS ? ` ${unit}` : "";
  if (number < min) throw new FieldError(`Enter ${numberText(Number(min))}${inUnit} or more.`);
  if (number > max) throw new FieldError(`Enter ${numberText(Number(max))}${inUnit} or less.`);
  return number;
}

function readDuration(text, unit) {
  const parts = [...text.matchAll(DURATION_PART)];
  if (parts.map(([part]) => part).join("") !== text) return null;
  const lengths = parts.map(([, , word]) => Object.values(PERIODS).find(([pattern]) => pattern.test(word))?.[1]);
  // The parts go from the longest unit to the shortest, so "5 min 10 min" is not added up.
  if (!lengths.every((length, at) => length < (lengths[at - 1] ?? Infinity))) return null;
  const minutes = parts.reduce((sum, [, digits], at) => sum + valueOf(digits) * lengths[at], 0);
  return Number((minutes / PERIODS[unit][1]).toPrecision(14));
}

function readQuantity(text, unit, label) {
  const { mark, scales, isMoney, negative } = UNITS[unit];
  const [, before, dollar, after, digits, rest] = text.replace(/^(type|level|alarm) /, nameIn(label)).match(QUANTITY) ?? [];
  if (!digits || (before && after) || (dollar && !isMoney)) return null;
  const scale = scales ? rest.match(SCALE) : null;
  const words = rest.slice(scale?.[0].length).replace(/(?<=[a-z])\.$/, "");
  if (words && !mark?.test(words) && !repeatsLabel(words, unit, label)) return null;
  const sign = before || after;
  // -118 E could be either side of the meridian.
  if (sign && negative && /[a-z]/.test(words) && (sign === "-") !== negative.test(words)) return null;
  const size = valueOf(digits, scale ? 3 * scale.findLastIndex(Boolean) : 0);
  return sign === "-" || negative?.test(words) ? 0 - size : size;
}

/** Drops a word that only names the field, as in "Type 3". */
const nameIn = (label) => (whole, word) => (wordsOf(label).includes(word) ? "" : whole);

function repeatsLabel(words, unit, label) {
  const known = wordsOf(label).filter((word) => word && !/\d/.test(word));
  if (known.includes("people")) known.push(...PEOPLE);
  const [first, ...others] = wordsOf(words);
  // After a measurement the unit comes first, so that "5 hours" is not taken for dollars per hour.
  const isFirstKnown = unit === "count" ? known.includes(first) : UNITS[unit].mark?.test(first);
  return isFirstKnown && others.every((word) => known.includes(word));
}

/** Shares are compared with each other, so they must all be in one unit. */
export function checkSameUnit(shares) {
  if (SHARE_UNITS.filter((unit) => shares.some((typed) => unit.test(typed))).length > 1) {
    throw new FieldError("Use the same unit for every share.");
  }
}
