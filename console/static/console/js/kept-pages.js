// The copies of pages that the service worker shows when the connection is down.

export const PREFIX = "macs-pages-";

/** Delete every account's copies, except those in the cache named. */
export async function clearCachedPages(except) {
  // Browsers offer no caches on plain HTTP, except on localhost.
  if (!self.caches) return;
  for (const name of await caches.keys()) {
    if (name.startsWith(PREFIX) && name !== except) await caches.delete(name);
  }
}
