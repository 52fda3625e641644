// The page shown in place of one that cannot be fetched.
import { element } from "./dom.js";
import { PREFIX } from "./kept-pages.js";

setInterval(() => fetch("/pulse/").then(({ ok }) => ok && location.pathname !== "/offline/" && location.reload(), () => {}), 3000);

const kept = document.getElementById("kept");
for (const name of (await self.caches?.keys()) ?? []) {
  if (!name.startsWith(PREFIX)) continue;
  const cache = await caches.open(name);
  for (const { url } of await cache.keys()) {
    const title = decodeURIComponent((await cache.match(url)).headers.get("MACS-Title"));
    kept.querySelector("ul").append(element("li", {}, element("a", { href: url }, title)));
    kept.hidden = false;
  }
}
