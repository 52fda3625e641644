// The copies of pages that the service worker shows when the link is down.

export const PREFIX = "macs-pages-";

/** Delete every account's copies, except those in the cache named. */
export async function forgetPages(except) {
  // Browsers offer no caches on plain HTTP, other than from this machine.
  if (!self.caches) return;
  for (const name of await caches.keys()) {
    if (name.startsWith(PREFIX) && name !== except) await caches.delete(name);
  }
}
