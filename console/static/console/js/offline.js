// Keeps a recent copy of the pages that must open with no connection.
import { read } from "./api.js";
import { hear } from "./dom.js";
import { Shelf, frame } from "./frame.js";
import { PREFIX, forgetPages } from "./kept-pages.js";

const CACHE = PREFIX + frame.account;
const SHORTEST_GAP_MS = 20_000;
const RECHECK_MS = 300_000;

const checks = new Shelf("checked");
let timer;

export function keepPagesOffline() {
  if (!navigator.serviceWorker) return warnBeforeLeaving();
  navigator.serviceWorker.register("/service-worker.js").catch(warnBeforeLeaving);
  forgetPages(CACHE);
  hear("connected", keep);
  hear("events", () => (timer ??= setTimeout(keep, SHORTEST_GAP_MS)));
  hear("access-lost", forgetWithdrawn);
  hear("access-changed", forgetWithdrawn);
  hear("connected", () => Date.now() - checks.get("kept-pages") > RECHECK_MS && forgetWithdrawn());
}

/** Delete the copies of pages that the account may no longer see. */
async function forgetWithdrawn() {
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
      if (status === 404) await forgetWithdrawn();
    }
  }
}

/** With no service worker a reload would leave nothing to type into until the link is back. */
function warnBeforeLeaving() {
  addEventListener("beforeunload", (event) => {
    if (document.body.dataset.link === "down") event.preventDefault();
  });
}
