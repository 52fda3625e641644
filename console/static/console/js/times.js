// Time in an incident's zone, whatever zone the browser is in.
import { listen } from "./dom.js";
import { FieldError } from "./field-error.js";
import { frame, now } from "./frame.js";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
// A time this close to now is not taken for the same time on another day.
export const NEARBY = 3 * 60 * MINUTE;
const CLOCK = /^(\d{1,2})(?:[:.h ]?([0-5]\d))? ?(?:([ap])\.? ?(?:m\.?)?|(h|hrs?\.?|hours))?$/;

function partsOf(instant, timeZone, month = "2-digit") {
  const format = new Intl.DateTimeFormat("en-US", {
    timeZone, month, year: "numeric", day: "2-digit", hour: "2-digit", minute: "2-digit",
    hourCycle: "h23", timeZoneName: "short",
  });
  return Object.fromEntries(format.formatToParts(instant).map(({ type, value }) => [type, value]));
}

/** Format a time for people, such as `Dec 19, 14:05 PST`, with the year if it is not this one. */
export function localText(instant, zone) {
  const { year, day, month, hour, minute, timeZoneName } = partsOf(instant, zone, "short");
  const otherYear = year === partsOf(now(), zone).year ? "" : ` ${year},`;
  return `${month} ${Number(day)},${otherYear} ${hour}:${minute} ${timeZoneName}`;
}

/** What a clock in the zone shows at an instant, as if that were a time in UTC. */
function wallClock(instant, zone) {
  const { year, month, day, hour, minute } = partsOf(instant, zone);
  return Date.UTC(year, month - 1, day, hour, minute);
}

/** `0600`, `6:00`, `6:30 pm`, `7p` or `noon` as milliseconds since midnight. `2400` and `midnight` end the day. */
export function readTimeOfDay(typed) {
  const text = typed.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
  const [, word] = text.match(/^(?:12(?::?00)? ?)?(noon|midnight)$/) ?? [];
  if (word) return word === "noon" ? DAY / 2 : DAY;
  const [, digits, minutes, half, suffix] = text.match(CLOCK) ?? [];
  let hour = Number(digits);
  if (!minutes && !half && !suffix && hour >= 1 && hour <= 12) {
    throw new FieldError(`Enter ${hour} am or ${hour} pm, or a 24-hour time such as 1830.`);
  }
  if (half && hour >= 1 && hour <= 12) hour = (hour % 12) + (half === "p" ? 12 : 0);
  const since = (hour * 60 + Number(minutes ?? 0)) * MINUTE;
  // Without minutes, "15" or "2 hrs" could be a length of time.
  const isClear = half ? half === (hour < 12 ? "a" : "p") && hour < 24 : minutes;
  if (!isClear || since > DAY) throw new FieldError("Enter a time, such as 0600, 18:30 or 6:30 pm.");
  return since;
}

/**
 * The instants at which the zone's clocks show a time: none if a clock change skips it, two if
 * one repeats it. With no date it is the first such time `after` an instant or the last one
 * `before` it. With neither, it is the next such time, or the most recent one if `isPast`.
 */
export function instantsAt(date, timeOfDay, zone, { isPast, after, before }) {
  const from = wallClock(after ?? before ?? now(), zone);
  let wall = date ? Date.parse(`${date}T00:00Z`) + timeOfDay : from - (from % DAY) + timeOfDay;
  if (!date) {
    if (after) wall += wall <= from ? DAY : 0;
    else if (before) wall -= DAY * Math.floor((wall - from) / DAY + 1);
    // A time slightly in the future means a fast watch or a typo, not yesterday.
    else if (isPast) wall -= wall > from + NEARBY ? DAY : 0;
    else wall += wall < from ? DAY : 0;
  }
  if (Number.isNaN(wall)) return [];
  const offsets = new Set([wall - DAY, wall + DAY].map((near) => wallClock(near, zone) - near));
  return [...offsets].map((offset) => wall - offset).filter((instant) => wallClock(instant, zone) === wall);
}

export function durationText(milliseconds) {
  const minutes = Math.floor(milliseconds / MINUTE);
  if (minutes < 1) return "under 1 min";
  if (minutes < 60) return `${minutes} min`;
  if (minutes < 48 * 60) return `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")} min`;
  return `${Math.floor(minutes / (24 * 60))} days`;
}

/**
 * A typed time, read back on both clocks, which exposes a missing pm. One that is days away says
 * how many, which exposes a wrong month or year.
 */
export function readingText(instant, zone) {
  const ahead = instant - now();
  const { hour, minute } = partsOf(instant, zone);
  const text = `${localText(instant, zone)} (${hour % 12 || 12}:${minute} ${hour < 12 ? "am" : "pm"})`;
  if (Math.abs(ahead) < 2 * DAY) return text;
  return `${text}, ${ahead > 0 ? `in ${durationText(ahead)}` : `${durationText(-ahead)} ago`}`;
}

function tick() {
  const show = (node, text) => node.textContent !== text && (node.textContent = text);
  for (const time of document.querySelectorAll("[data-from-now]")) {
    const ahead = Date.parse(time.dateTime) - now();
    if (time.dataset.fromNow === "length") show(time, durationText(-ahead));
    // A time a few seconds ahead is caused by network delay, so it is not shown as the future.
    else if (ahead > 5000) show(time, `in ${durationText(ahead)}`);
    else show(time, ahead > -MINUTE ? "just now" : `${durationText(-ahead)} ago`);
  }
  for (const clock of document.querySelectorAll("[data-clock]")) show(clock, localText(now(), frame.zone));
}

export function startClocks() {
  tick();
  listen("drawn", tick);
  setInterval(tick, 1000);
}
