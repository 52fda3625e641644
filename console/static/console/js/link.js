// The socket to the server: says when it is lost and how old the page is, and mends it.
import { announce, hear } from "./dom.js";
import { frame, now, setClock } from "./frame.js";
import { lengthText, localText } from "./times.js";

const MOST_WATCHED = 100;
const GRACE_MS = 4000;
const LONGEST_WAIT_MS = 4000;
const STATES = {
  live: ["Live"],
  down: ["No connection", "No connection. Trying again."],
  "signed-out": ["Signed out", "You are signed out. What you typed is kept."],
  replaced: ["Signed out", "Someone else has signed in with this browser. Reload the page."],
};

let state = "connecting";
let socket, watchdog, retry;
let failures = 0;
// When the page was last known to be current.
let heardAt = Date.parse(frame.now);

export function isLive() {
  return state === "live";
}

export function startLink() {
  connect();
  addEventListener("offline", () => lose("down"));
  addEventListener("online", () => isLive() || connect());
  document.addEventListener("visibilitychange", () => document.hidden || isLive() || socket || connect());
  hear("doubt", () => isLive() && check());
  setInterval(showAge, 1000);
}

/** Ask who is signed in, and give up the socket unless it is still this page's account. */
async function check() {
  try {
    const reply = await fetch("/pulse/", { signal: AbortSignal.timeout(2 * GRACE_MS) });
    const { account, now: serverTime } = await reply.json();
    setClock(serverTime);
    if (account === frame.account) return true;
    lose(account ? "replaced" : "signed-out");
  } catch {
    lose("down");
  }
  return false;
}

async function connect() {
  clearTimeout(retry);
  if (!(await check()) || socket) return;
  const query = new URLSearchParams(frame.scopes.slice(0, MOST_WATCHED).map((scope) => ["watch", scope]));
  // After a break the page is drawn afresh, which is cheaper than replaying all that it missed.
  if (state === "connecting") query.set("after", frame.cursor);
  socket = new WebSocket(`${location.origin.replace("http", "ws")}/api/v1/stream/?${query}`);
  socket.onmessage = ({ data }) => receive(JSON.parse(data));
  socket.onclose = () => lose("down");
  watch();
}

function receive({ events, access_changed: accessChanged, deadlines_stalled: hasStalled }) {
  watch();
  heardAt = now();
  if (!isLive()) {
    const wasBroken = state !== "connecting";
    failures = 0;
    show("live");
    announce("connected", { wasBroken });
  }
  if (accessChanged) announce("access-changed");
  if (events) announce("events", events);
  else document.getElementById("deadline-warning").hidden = !hasStalled;
}

function watch() {
  // A link can die without closing the socket. Then only the missing heartbeat tells.
  clearTimeout(watchdog);
  watchdog = setTimeout(() => lose("down"), frame.heartbeatSeconds * 1000 + GRACE_MS);
}

function lose(reason) {
  clearTimeout(watchdog);
  clearTimeout(retry);
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close();
    socket = null;
  }
  show(reason);
  // Spread out, so that a room of screens does not come back in one instant.
  const wait = Math.min(250 * 2 ** failures++, LONGEST_WAIT_MS) * (0.5 + Math.random() / 2);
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
  const age = Math.max(now() - heardAt, 0);
  const length = age < 60_000 ? `${Math.round(age / 1000)} s` : lengthText(age);
  const text = `This page is from ${localText(heardAt, frame.zone)}, ${length} ago.`;
  document.querySelector("#link-warning span").textContent = isLive() ? "" : text;
}
