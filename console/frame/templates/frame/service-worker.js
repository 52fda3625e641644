// Serves cached pages and assets when the server cannot be reached.
const ASSETS = "macs-assets-{{ assets.version }}";
const OFFLINE = "{% url 'offline' %}";
const ADDRESSES = {{ assets.addresses|json|safe }};
// If the server takes longer than this and there is a cached copy, show the copy.
const REPLY_WAIT_MS = 4000;

self.addEventListener("install", (event) => {
  const fresh = [OFFLINE, ...ADDRESSES].map((address) => new Request(address, { cache: "no-cache" }));
  event.waitUntil(caches.open(ASSETS).then((cache) => cache.addAll(fresh)).then(() => self.skipWaiting()));
});

self.addEventListener("activate", (event) => {
  event.waitUntil(deleteOldAssets().then(() => self.clients.claim()));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(page(request));
  else if (ADDRESSES.includes(new URL(request.url).pathname)) event.respondWith(asset(request));
});

async function deleteOldAssets() {
  for (const name of await caches.keys()) {
    if (name.startsWith("macs-assets-") && name !== ASSETS) await caches.delete(name);
  }
}

async function deleteCached(request) {
  for (const name of await caches.keys()) {
    await (await caches.open(name)).delete(request, { ignoreSearch: true, ignoreVary: true });
  }
}

async function asset(request) {
  return (await caches.match(request, { cacheName: ASSETS, ignoreVary: true })) ?? fetch(request);
}

async function page(request) {
  const cached = await caches.match(request, { ignoreSearch: true, ignoreVary: true });
  const fresh = fetch(request).then(async (reply) => {
    if (cached && reply.status === 404) await deleteCached(request);
    // A proxy answers 502 for a server that is down.
    return cached && reply.status >= 500 ? cached : reply;
  });
  const late = new Promise((resolve) => cached && setTimeout(resolve, REPLY_WAIT_MS, cached));
  try {
    return await Promise.race([fresh, late]);
  } catch {
    return cached ?? caches.match(OFFLINE, { ignoreVary: true });
  }
}
