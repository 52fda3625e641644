// Alarms for someone who must still set up a second factor. They have no socket, so this asks for alarms instead.
import { element } from "./dom.js";
import { raise, silence } from "./siren.js";

const ADDRESS = "/sign-in/alarms/";
const POLL_MS = 2000;
const TIMEOUT_MS = 8000;

const holder = element("div");
let timer, shown;

export function pollForAlarms(isNeeded) {
  if (isNeeded === Boolean(timer)) return;
  clearInterval(timer);
  timer = isNeeded && setInterval(ask, POLL_MS);
  if (!isNeeded) return show([]);
  document.body.append(holder);
  ask();
}

async function ask(options) {
  try {
    const reply = await fetch(ADDRESS, { ...options, signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!reply.ok || !timer) return;
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    show([...page.querySelectorAll("#polled-alarm")]);
  } catch {
    // The alarm stays as it is, and the next poll tries again.
  }
}

function show([dialog]) {
  // Redraw only for a change of words, so that a button is not replaced under a finger.
  const words = dialog && [...dialog.querySelectorAll("article")].map((each) => each.id + each.textContent).join();
  if (words === shown) return;
  shown = words;
  holder.replaceChildren(dialog ?? "");
  if (!dialog) return silence();
  const open = () => dialog.isConnected && raise(dialog, dialog.querySelector("h2"));
  // Escape, or a phone's Back, does not acknowledge the emergency.
  dialog.addEventListener("close", open);
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    event.stopPropagation();
    ask({ method: "POST", body: new FormData(event.target) });
  });
  open();
}
