// The WebSocket to the server. Shows when the connection is lost and how old the page is, and reconnects.
import { emit, listen } from "./dom.js";
import { frame, now, setClock } from "./frame.js";
import { pollForAlarms } from "./polled-alarm.js";
import { durationText, localText } from "./times.js";

const MAX_WATCHED = 100;
const GRACE_MS = 4000;
const MAX_WAIT_MS = 4000;
const STATES = {
  live: ["Live"],
  down: ["No connection", "No connection. Trying again."],
  "signed-out": ["Signed out", "You are signed out. What you typed is saved in this browser."],
  replaced: ["Signed out", "Someone else has signed in with this browser. Reload the page."],
};

let state = "connecting";
let socket, watchdog, retry;
let failures = 0;
// When the page was last known to be current.
let lastMessageAt = Date.parse(frame.now);

export function isLive() {
  return state === "live";
}

export function isSignedOut() {
  return state === "signed-out";
}

export function startConnection() {
  connect();
  addEventListener("offline", () => disconnect("down"));
  addEventListener("online", () => isLive() || connect());
  document.addEventListener("visibilitychange", () => document.hidden || isLive() || socket || connect());
  listen("check-connection", () => isLive() && check());
  setInterval(showAge, 1000);
}

/** Ask who is signed in, and close the socket unless it is still this page's account. */
async function check() {
  try {
    const reply = await fetch("/pulse/", { signal: AbortSignal.timeout(2 * GRACE_MS) });
    const { account, now: serverTime, needs_second_factor: needsSecondFactor } = await reply.json();
    setClock(serverTime);
    pollForAlarms(needsSecondFactor === frame.account);
    if (account === frame.account) return true;
    disconnect(account ? "replaced" : "signed-out");
  } catch {
    disconnect("down");
  }
  return false;
}

async function connect() {
  clearTimeout(retry);
  if (!(await check()) || socket) return;
  const query = new URLSearchParams(frame.scopes.slice(0, MAX_WATCHED).map((scope) => ["watch", scope]));
  // After a disconnection the page is redrawn, which is cheaper than replaying every missed event.
  if (state === "connecting") query.set("after", frame.cursor);
  socket = new WebSocket(`${location.origin.replace("http", "ws")}/api/v1/stream/?${query}`);
  socket.onmessage = ({ data }) => receive(JSON.parse(data));
  socket.onclose = () => disconnect("down");
  watch();
}

function receive({ events, access_changed: accessChanged, deadlines_stalled: hasStalled }) {
  watch();
  lastMessageAt = now();
  if (!isLive()) {
    const wasDisconnected = state !== "connecting";
    failures = 0;
    show("live");
    emit("connected", { wasDisconnected });
  }
  if (accessChanged) emit("access-changed");
  if (events) emit("events", events);
  else document.getElementById("deadline-warning").hidden = !hasStalled;
}

function watch() {
  // A connection can fail without closing the socket. The only sign is then a missing heartbeat.
  clearTimeout(watchdog);
  watchdog = setTimeout(() => disconnect("down"), frame.heartbeatSeconds * 1000 + GRACE_MS);
}

function disconnect(reason) {
  clearTimeout(watchdog);
  clearTimeout(retry);
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close();
    socket = null;
  }
  show(reason);
  // Add jitter, so that a room full of screens does not reconnect at the same instant.
  const wait = Math.min(250 * 2 ** failures++, MAX_WAIT_MS) * (0.5 + Math.random() / 2);
  retry = setTimeout(connect, wait);
}

function show(next) {
  if (next === state) return;
  state = document.body.dataset.link = next;
  const [label, warning] = STATES[state];
  const banner = document.getElementById("link-warning");
  document.getElementById("link-state").textContent = label;
  banner.hidden = !warning;
  banner.querySelector("strong").textContent = warning ?? "";
  banner.querySelector("a").hidden = state !== "signed-out";
  if (state === "replaced") for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  showAge();
}

function showAge() {
  const age = Math.max(now() - lastMessageAt, 0);
  const length = age < 60_000 ? `${Math.round(age / 1000)} s` : durationText(age);
  const text = `This page is from ${localText(lastMessageAt, frame.zone)}, ${length} ago.`;
  document.querySelector("#link-warning span").textContent = isLive() ? "" : text;
}
