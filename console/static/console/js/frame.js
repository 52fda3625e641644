// The page settings sent by the server, and the browser's local storage for this account.

export const frame = JSON.parse(document.body.dataset.frame);

/** Items of one kind in local storage. Each has its own key, so tabs never overwrite each other. */
export class LocalStore {
  constructor(kind) {
    this.prefix = `macs:${frame.account}:${kind}:`;
  }

  get(name) {
    try {
      return JSON.parse(localStorage.getItem(this.prefix + name));
    } catch {
      return null;
    }
  }

  /** Returns false if local storage is full or disabled. */
  put(name, value) {
    try {
      localStorage.setItem(this.prefix + name, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }

  remove(name) {
    if (this.get(name) !== null) localStorage.removeItem(this.prefix + name);
  }

  all() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      return keys.map((key) => this.get(key.slice(this.prefix.length))).filter(Boolean);
    } catch {
      return [];
    }
  }
}

const device = new LocalStore("device");
let clockError = device.get("clock-error") ?? 0;

/** The server's time in milliseconds, even if this device's clock is wrong. */
export function now() {
  return Date.now() - clockError;
}

export function setClock(serverTime) {
  clockError = Date.now() - Date.parse(serverTime);
  device.put("clock-error", clockError);
}
