// Answers from what the browser has kept when the server cannot be reached.
const ASSETS = "macs-assets-{{ assets.version }}";
const OFFLINE = "{% url 'offline' %}";
const ADDRESSES = {{ assets.addresses|json|safe }};
// A link this slow is as good as down, if there is a copy to show.
const PATIENCE_MS = 4000;

self.addEventListener("install", (event) => {
  const fresh = [OFFLINE, ...ADDRESSES].map((address) => new Request(address, { cache: "no-cache" }));
  event.waitUntil(caches.open(ASSETS).then((cache) => cache.addAll(fresh)).then(() => self.skipWaiting()));
});

self.addEventListener("activate", (event) => {
  event.waitUntil(forgetOldAssets().then(() => self.clients.claim()));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(page(request));
  else if (ADDRESSES.includes(new URL(request.url).pathname)) event.respondWith(asset(request));
});

async function forgetOldAssets() {
  for (const name of await caches.keys()) {
    if (name.startsWith("macs-assets-") && name !== ASSETS) await caches.delete(name);
  }
}

async function forget(request) {
  for (const name of await caches.keys()) {
    await (await caches.open(name)).delete(request, { ignoreSearch: true, ignoreVary: true });
  }
}

async function asset(request) {
  return (await caches.match(request, { cacheName: ASSETS, ignoreVary: true })) ?? fetch(request);
}

async function page(request) {
  const kept = await caches.match(request, { ignoreSearch: true, ignoreVary: true });
  const fresh = fetch(request).then(async (reply) => {
    if (kept && reply.status === 404) await forget(request);
    // A proxy answers 502 for a server that is down.
    return kept && reply.status >= 500 ? kept : reply;
  });
  const late = new Promise((resolve) => kept && setTimeout(resolve, PATIENCE_MS, kept));
  try {
    return await Promise.race([fresh, late]);
  } catch {
    return kept ?? caches.match(OFFLINE, { ignoreVary: true });
  }
}
