// Time in an incident's zone, whatever zone the browser is in.
import { listen } from "./dom.js";
import { frame, now } from "./frame.js";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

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

/** `600`, `0600` or `6:00` as milliseconds since midnight, or null. `2400` ends the day. */
export function readTimeOfDay(text) {
  const [, hours, minutes] = text.trim().match(/^(\d{1,2})[:.h ]?([0-5]\d)$/) ?? [];
  const since = (hours * 60 + Number(minutes)) * MINUTE;
  return since <= DAY ? since : null;
}

/**
 * The instants at which the zone's clocks show a time: none if a clock change skips it, two if
 * one repeats it. With no date it is the next such time, or the most recent one if `isPast`.
 */
export function instantsAt(date, timeOfDay, zone, { isPast }) {
  const present = wallClock(now(), zone);
  let wall = (date ? Date.parse(`${date}T00:00Z`) : present - (present % DAY)) + timeOfDay;
  // A time slightly in the future means a fast watch or a typo, not yesterday.
  if (!date && isPast && wall > present + 3 * 60 * MINUTE) wall -= DAY;
  if (!date && !isPast && wall < present) wall += DAY;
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

/** A typed time, read back. One that is days away says how many, which exposes a wrong month or year. */
export function readingText(instant, zone) {
  const ahead = instant - now();
  if (Math.abs(ahead) < 2 * DAY) return localText(instant, zone);
  return `${localText(instant, zone)}, ${ahead > 0 ? `in ${durationText(ahead)}` : `${durationText(-ahead)} ago`}`;
}

function tick() {
  const show = (node, text) => node.textContent !== text && (node.textContent = text);
  for (const time of document.querySelectorAll("[data-from-now]")) {
    const ahead = Date.parse(time.dateTime) - now();
    // A time a few seconds ahead is caused by network delay, so it is not shown as the future.
    if (ahead > 5000) show(time, `in ${durationText(ahead)}`);
    else show(time, ahead > -MINUTE ? "just now" : `${durationText(-ahead)} ago`);
  }
  for (const clock of document.querySelectorAll("[data-clock]")) show(clock, localText(now(), frame.zone));
}

export function startClocks() {
  tick();
  listen("drawn", tick);
  setInterval(tick, 1000);
}
