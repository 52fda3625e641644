// Keeps a recent copy of the pages that must open with no connection.
import { read } from "./api.js";
import { listen } from "./dom.js";
import { LocalStore, frame } from "./frame.js";
import { PREFIX, clearCachedPages } from "./kept-pages.js";

const CACHE = PREFIX + frame.account;
const MIN_INTERVAL_MS = 20_000;
const RECHECK_MS = 300_000;

const checks = new LocalStore("checked");
let timer;

export function cachePagesForOffline() {
  if (!navigator.serviceWorker) return warnBeforeLeaving();
  navigator.serviceWorker.register("/service-worker.js").catch(warnBeforeLeaving);
  clearCachedPages(CACHE);
  listen("connected", keep);
  listen("events", () => (timer ??= setTimeout(keep, MIN_INTERVAL_MS)));
  listen("access-lost", deleteForbiddenPages);
  listen("access-changed", deleteForbiddenPages);
  listen("connected", () => Date.now() - checks.get("kept-pages") > RECHECK_MS && deleteForbiddenPages());
}

/** Delete the copies of pages that the account may no longer see. */
async function deleteForbiddenPages() {
  checks.put("kept-pages", Date.now());
  const cache = await caches.open(CACHE);
  for (const { url } of await cache.keys()) {
    await read(`${url}?part=frame/_exercise`).catch(({ status }) => status === 404 && cache.delete(url));
  }
}

async function keep() {
  clearTimeout(timer);
  timer = null;
  for (const [address, title] of Object.entries(frame.keptOffline)) {
    try {
      const page = await read(address);
      const copy = new Response(await page.blob(), { headers: page.headers });
      copy.headers.set("MACS-Title", encodeURIComponent(title));
      await (await caches.open(CACHE)).put(address, copy);
    } catch ({ status }) {
      if (status === 404) await deleteForbiddenPages();
    }
  }
}

/** With no service worker a reload would leave nothing to type into until the connection is restored. */
function warnBeforeLeaving() {
  addEventListener("beforeunload", (event) => {
    if (document.body.dataset.link === "down") event.preventDefault();
  });
}
