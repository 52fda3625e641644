// Keeps a recent copy of the pages that must open with no connection.
import { read } from "./api.js";
import { hear } from "./dom.js";
import { frame } from "./frame.js";
import { PREFIX, forgetPages } from "./kept-pages.js";

const CACHE = PREFIX + frame.account;
const SHORTEST_GAP_MS = 20_000;

let timer;

export function keepPagesOffline() {
  if (!navigator.serviceWorker) return warnBeforeLeaving();
  navigator.serviceWorker.register("/service-worker.js").catch(warnBeforeLeaving);
  forgetPages(CACHE);
  hear("connected", keep);
  hear("events", () => (timer ??= setTimeout(keep, SHORTEST_GAP_MS)));
  hear("access-lost", forgetPages);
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
      if (status === 404) await forgetPages();
    }
  }
}

/** With no service worker a reload would leave nothing to type into until the link is back. */
function warnBeforeLeaving() {
  addEventListener("beforeunload", (event) => {
    if (document.body.dataset.link === "down") event.preventDefault();
  });
}
