// Entries wait here, with their original time and idempotency key, until the server accepts or rejects them.
import { write } from "./api.js";
import { emit, listen } from "./dom.js";
import { LocalStore } from "./frame.js";
import { isLive, isSignedOut } from "./link.js";

const RETRY_MS = 5000;

export const outbox = new LocalStore("outbox");
// The callbacks that are waiting for each entry's outcome, by the entry's key.
const senders = new Map();
// The keys of the entries that a sign-in policy has stopped. A mayday must not wait behind them.
const held = new Set();
let isFlushing = false;

export function startOutbox() {
  listen("connected", flush);
  setInterval(() => (isLive() || isSignedOut()) && flush(), RETRY_MS);
}

export function entries() {
  return outbox.all().sort((a, b) => a.at - b.at);
}

/**
 * Store an entry and try to send it. Returns a promise of the first outcome, or null if the browser
 * cannot store it.
 */
export function post(entry) {
  if (!outbox.put(entry.key, entry)) return null;
  const outcome = new Promise((resolve) => senders.set(entry.key, resolve));
  emit("unsent-changed");
  flush();
  return outcome;
}

export function discard(key) {
  outbox.remove(key);
  emit("unsent-changed");
}

/** Send in order. Two tabs may send the same entry; its idempotency key prevents a duplicate. */
async function flush() {
  if (isFlushing) return;
  isFlushing = true;
  try {
    if (isLive()) held.clear();
    let entry;
    while ((entry = entries().find(({ key, problem }) => !problem && !held.has(key)))) {
      const outcome = await write(entry);
      if (outcome.isHeld) {
        held.add(entry.key);
        notifySender(entry.key, outcome);
        continue;
      }
      if (outcome.unsent) {
        for (const key of senders.keys()) notifySender(key, outcome);
        return;
      }
      if (isClockFast(entry, outcome.refused) && outbox.get(entry.key)) {
        // Without this device's time, the entry takes the time at which it arrives.
        const body = { ...entry.body, occurred_at: undefined };
        if (outbox.put(entry.key, { ...entry, body, isStamped: false })) continue;
      }
      if (outcome.saved) outbox.remove(entry.key);
      // If there is no room to store the refusal, the entry stays as it is and is tried again later.
      else if (outbox.get(entry.key) && !outbox.put(entry.key, { ...entry, problem: outcome.refused })) return;
      notifySender(entry.key, outcome);
      emit("unsent-changed");
    }
  } finally {
    isFlushing = false;
  }
}

/** Whether an entry was refused for a time that nobody typed, and so nobody can correct. */
function isClockFast({ isStamped }, refused) {
  return isStamped && (refused?.errors ?? []).some(({ code, field }) => code === "in_the_future" && field === "occurred_at");
}

function notifySender(key, outcome) {
  senders.get(key)?.(outcome);
  senders.delete(key);
}
