// Entries wait here, with their true time and their key, until the server has taken or refused them.
import { write } from "./api.js";
import { announce, hear } from "./dom.js";
import { Shelf } from "./frame.js";
import { isLive } from "./link.js";

const RETRY_MS = 5000;

export const outbox = new Shelf("outbox");
// Who is waiting to hear how an entry fared, by its key.
const senders = new Map();
let isFlushing = false;

export function startOutbox() {
  hear("connected", flush);
  setInterval(() => isLive() && flush(), RETRY_MS);
}

export function entries() {
  return outbox.all().sort((a, b) => a.at - b.at);
}

/**
 * Keep an entry and try to send it. Gives a promise of the first outcome, or null if the browser
 * cannot keep it.
 */
export function post(entry) {
  if (!outbox.put(entry.key, entry)) return null;
  const outcome = new Promise((resolve) => senders.set(entry.key, resolve));
  announce("unsent-changed");
  flush();
  return outcome;
}

export function discard(key) {
  outbox.remove(key);
  announce("unsent-changed");
}

/** Send in order. Two tabs may send the same entry; its key makes that one record. */
async function flush() {
  if (isFlushing) return;
  isFlushing = true;
  try {
    let entry;
    while ((entry = entries().find(({ problem }) => !problem))) {
      const outcome = await write(entry);
      if (outcome.unsent) {
        for (const key of senders.keys()) tell(key, outcome);
        return;
      }
      if (outcome.saved) outbox.remove(entry.key);
      // With no room to note the refusal, the entry stays as it is and is tried again later.
      else if (outbox.get(entry.key) && !outbox.put(entry.key, { ...entry, problem: outcome.refused })) return;
      tell(entry.key, outcome);
      announce("unsent-changed");
    }
  } finally {
    isFlushing = false;
  }
}

function tell(key, outcome) {
  senders.get(key)?.(outcome);
  senders.delete(key);
}
