// Starts the page that a partner's link opens. It has no account and no stream, so it checks back by itself.
import { read } from "./api.js";
import { startDialog } from "./dialog.js";
import { emit, listen } from "./dom.js";
import { startForms } from "./forms.js";
import { frame, setClock } from "./frame.js";
import { entries, startOutbox } from "./outbox.js";
import { startPlaces } from "./places.js";
import { startRowEditor } from "./row-editor.js";
import { startClocks } from "./times.js";
import { startUnsent } from "./unsent.js";

const RETRY_MS = 5000;
const REFRESH_MS = 60_000;
const OFFLINE = "No connection. Your updates are kept on this device, and are sent when this page is open with a connection.";
const ENDED = "This link no longer works. Ask the person who sent it to extend it, or for a new one.";

const waiting = () => entries().filter(({ problem }) => !problem).length;
let waited = waiting();
let latest;

startClocks();
startDialog();
startForms();
startPlaces();
startRowEditor();
startUnsent();
startOutbox();
navigator.serviceWorker?.register("/service-worker.js").catch(() => {});
listen("unsent-changed", () => {
  if (waiting() < waited) refresh();
  waited = waiting();
});
listen("check-connection", () => say(OFFLINE));
addEventListener("online", refresh);
addEventListener("offline", () => say(OFFLINE));
setInterval(() => waiting() && emit("connected", {}), RETRY_MS);
setInterval(() => document.hidden || refresh(), REFRESH_MS);
refresh();

/** Fetch the page again, show its rows, and keep a copy that opens offline. */
async function refresh() {
  const mine = (latest = Symbol(frame.account));
  try {
    const reply = await read(location.pathname);
    const html = await reply.clone().text();
    if (mine !== latest) return;
    const page = new DOMParser().parseFromString(html, "text/html");
    const [rows, focused] = [document.getElementById("own-rows"), document.activeElement.id];
    setClock(JSON.parse(page.body.dataset.frame).now);
    rows.replaceChildren(...page.getElementById("own-rows").children);
    document.getElementById(focused)?.focus({ preventScroll: true });
    say("");
    emit("drawn", rows);
    emit("connected", {});
    self.caches?.open("macs-partner").then((cache) => cache.put(location.pathname, reply));
  } catch ({ status }) {
    say(status === 404 ? ENDED : OFFLINE);
  }
}

function say(text) {
  Object.assign(document.getElementById("partner-state"), { textContent: text, hidden: !text });
}
