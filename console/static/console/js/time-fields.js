// Reads a form's time fields. The two ends of a span are read together, so 2300 to 0700 crosses midnight.
import { FieldError, ifValid } from "./field-error.js";
import { now } from "./frame.js";
import { durationText, instantsAt, NEARBY, readingText, readTimeOfDay } from "./times.js";

const CLOCK_TOLERANCE_MS = 4 * 60_000;

function inputsIn(field) {
  const [time, date, which] = field.querySelectorAll("[name]");
  return { time, date, which };
}

const startOf = (field) => field.closest("form").querySelector(`[data-control=time][data-name="${field.dataset.after}"]`);
const endOf = (field) => field.closest("form").querySelector(`[data-control=time][data-after="${field.dataset.name}"]`);
const instantIn = (field) => (field && ifValid(() => readInstant(field))) ?? undefined;

/** The instant in a time field, or null if it is blank. */
export function readInstant(field) {
  const { time, date, which } = inputsIn(field);
  if (!time.value.trim() && !date.value) return null;
  const timeOfDay = readTimeOfDay(time.value);
  if (date.value && !/^[12]\d{3}-/.test(date.value)) throw new FieldError("Enter the year with four digits.");
  const isPast = "past" in field.dataset;
  const bounds = date.value ? {} : boundsOf(field, timeOfDay);
  const instants = instantsAt(date.value, timeOfDay, time.form.dataset.zone, { isPast, ...bounds });
  which.hidden = instants.length < 2;
  if (!instants.length) throw new FieldError("That time does not exist on that day because daylight saving time starts. Enter a different time.");
  if (!which.hidden && !which.value) throw new FieldError("That time occurs twice because daylight saving time ends. Choose which one you mean.");
  const instant = instants[which.hidden ? 0 : which.value];
  // The server judges a typed date, since a planned event may start later. It is not there to ask offline.
  const isJudgedHere = !date.value || "queued" in time.form.dataset;
  if (isPast && isJudgedHere && instant > now() + CLOCK_TOLERANCE_MS) {
    throw new FieldError("That time is in the future. Enter the date if you mean an earlier day.");
  }
  const start = startOf(field);
  if (date.value && start && inputsIn(start).date.value === date.value && instant < instantIn(start)) {
    throw new FieldError("That is before the start. If it is after midnight, clear this date or enter the next day.");
  }
  return instant;
}

/** What places a time that has no date: the other end of its span, if it has one. */
function boundsOf(field, timeOfDay) {
  const [start, end] = [startOf(field), endOf(field)];
  if ("past" in field.dataset) {
    // A span that is over is counted back from its end, unless its start has a date.
    if (end) return { before: instantIn(end) };
    return start && inputsIn(start).date.value ? { after: instantIn(start) } : {};
  }
  if (end) return isUnderWay(timeOfDay, end) ? { before: now() } : {};
  const after = instantIn(start);
  if (!after) return {};
  // A new end for something that began earlier is still to come.
  const { time, date } = inputsIn(start);
  const isSaved = time.value === time.defaultValue && date.value === date.defaultValue;
  return isSaved && after < now() ? {} : { after };
}

/** Whether a span began a little while ago and has not ended, like 0700 to 1900 when it is typed at 0710. */
function isUnderWay(startOfDay, end) {
  const { time, date } = inputsIn(end);
  const endOfDay = ifValid(() => readTimeOfDay(time.value));
  if (date.value || endOfDay === null) return false;
  const { zone } = time.form.dataset;
  const [began] = instantsAt("", startOfDay, zone, { before: now() });
  return now() - began <= NEARBY && instantsAt("", endOfDay, zone, { after: began })[0] > now();
}

/** How a time field's value will be read, or else what it takes. */
export function timeReading(field) {
  const { zone } = field.closest("form").dataset;
  const instant = instantIn(field);
  if (!instant) return `Such as 1830 or 6:30 pm, in ${zone}. The date is optional.`;
  const length = instant - instantIn(startOf(field));
  return readingText(instant, zone) + (length > 0 ? `, ${durationText(length)} after the start` : "");
}
