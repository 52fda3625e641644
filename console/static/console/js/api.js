// Requests to the server, always in the name of the account that opened the page.
import { announce } from "./dom.js";
import { frame } from "./frame.js";

const WRITE_TIMEOUT_MS = 20_000;
const READ_TIMEOUT_MS = 8000;

export const IDENTITY = { "MACS-Account": frame.account };

export function newKey() {
  // `crypto.randomUUID` is missing on plain HTTP, as in a command post.
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function read(address) {
  const reply = await fetch(address, { headers: IDENTITY, signal: AbortSignal.timeout(READ_TIMEOUT_MS) });
  if (reply.status === 401) announce("doubt");
  if (!reply.ok) throw Object.assign(new Error(`The server answered ${reply.status}.`), { status: reply.status });
  return reply;
}

/**
 * Send a write. The outcome has one of: `saved`, the record; `refused`, the problem; or `unsent`,
 * why it is worth sending again with the same key.
 */
export async function write({ address, method, body, key }) {
  let reply, content;
  try {
    reply = await fetch(address, {
      method,
      body: JSON.stringify(body),
      headers: { ...IDENTITY, "Content-Type": "application/json", "Idempotency-Key": key, "X-CSRFToken": csrfToken() },
      signal: AbortSignal.timeout(WRITE_TIMEOUT_MS),
    });
    // What is not JSON came from something on the way, such as a hotel's sign-in page.
    content = reply.status === 413 ? { detail: "That is too large to send." } : await reply.json();
  } catch {
    announce("doubt");
    return { unsent: "The server cannot be reached." };
  }
  if (reply.ok) return { saved: content };
  if (reply.status === 401) {
    announce("doubt");
    return { unsent: "You are signed out." };
  }
  if (reply.status === 429 || reply.status > 500 || content.code === "csrf_failed") {
    return { unsent: "The server cannot take it just now." };
  }
  return { refused: content };
}

function csrfToken() {
  // Signing in again changes it, so it is read at each sending.
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
}
