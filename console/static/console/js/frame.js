// What the server said of this page, and what the browser keeps for its account.

export const frame = JSON.parse(document.body.dataset.frame);

/** Items of one kind in local storage. Each has its own key, so tabs never overwrite each other. */
export class Shelf {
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

  /** False if the browser has no room, or keeps nothing. */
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

const device = new Shelf("device");
let clockError = device.get("clock-error") ?? 0;

/** The server's time in milliseconds, however wrongly this device's clock is set. */
export function now() {
  return Date.now() - clockError;
}

export function setClock(serverTime) {
  clockError = Date.now() - Date.parse(serverTime);
  device.put("clock-error", clockError);
}
