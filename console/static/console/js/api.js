// Requests to the server, always made as the account that opened the page.
import { emit } from "./dom.js";
import { frame } from "./frame.js";

const WRITE_TIMEOUT_MS = 20_000;
const UPLOAD_TIMEOUT_MS = 180_000;
const READ_TIMEOUT_MS = 8000;

export const IDENTITY = frame.isPartner ? {} : { "MACS-Account": frame.account };

export function newKey() {
  // `crypto.randomUUID` is unavailable on plain HTTP, which a command post may use.
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function read(address) {
  const reply = await fetch(address, { headers: IDENTITY, signal: AbortSignal.timeout(READ_TIMEOUT_MS) });
  if (reply.status === 401) emit("check-connection");
  if (!reply.ok) throw Object.assign(new Error(`The server answered ${reply.status}.`), { status: reply.status });
  return reply;
}

/**
 * Send a write. The outcome has one of: `saved`, the record; `refused`, the problem; or `unsent`,
 * the reason for a temporary failure, which should be retried with the same key. `isHeld` means
 * that a sign-in policy stopped this write, and may let a call for help through.
 */
export function write({ address, method, body, key }) {
  const headers = { "Content-Type": "application/json", "Idempotency-Key": key };
  return send(address, { method, body: JSON.stringify(body), headers }, WRITE_TIMEOUT_MS);
}

/** Send fields that include a file. The outcome is the same as a write's. */
export function upload(address, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  return send(address, { method: "POST", body }, UPLOAD_TIMEOUT_MS);
}

async function send(address, request, timeout) {
  let reply, content;
  try {
    reply = await fetch(address, {
      ...request,
      headers: { ...IDENTITY, ...request.headers, "X-CSRFToken": csrfToken() },
      signal: AbortSignal.timeout(timeout),
    });
    // A reply that is not JSON came from an intermediary, such as a hotel's sign-in page.
    content = reply.status === 413 ? { detail: "That is too large to send." } : await reply.json();
  } catch {
    emit("check-connection");
    return { unsent: "The server cannot be reached." };
  }
  if (reply.ok) return { saved: content };
  if (reply.status === 401) {
    emit("check-connection");
    if (content.code === "second_factor_required") return { unsent: content.detail, isHeld: true };
    return { unsent: "You are signed out." };
  }
  if (reply.status === 429 || reply.status > 500 || content.code === "csrf_failed") {
    return { unsent: "The server cannot accept this right now." };
  }
  return { refused: content };
}

function csrfToken() {
  // Signing in again changes the token, so it is read for each request.
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
}
