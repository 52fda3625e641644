// An emergency takes over the screen, with sound, until this person has acknowledged it.
import { listen, on } from "./dom.js";
import { entries } from "./outbox.js";
import { raise, silence } from "./siren.js";

// Emergencies acknowledged in this tab, which the server may not have confirmed yet.
const acknowledged = new Set();

export function startAlarm() {
  update();
  listen("drawn", (part) => part.id === "part-frame-alarm" && update());
  on("submit", "#alarm form", (form) => {
    acknowledged.add(form.dataset.source);
    // Wait until the form's own submit handler has read the form.
    setTimeout(update);
  });
  // Escape, or a phone's Back, closes any dialog, but does not acknowledge the emergency.
  on("keydown", "#alarm", (dialog, event) => event.key === "Escape" && event.preventDefault());
  document.addEventListener("close", ({ target }) => target.id === "alarm" && update(), true);
}

function update() {
  const dialog = document.getElementById("alarm");
  const pending = new Set(entries().map(({ source }) => source));
  const unacknowledged = [...(dialog?.querySelectorAll("article") ?? [])].filter((article) => {
    const { source } = article.querySelector("form").dataset;
    article.hidden = acknowledged.has(source) || pending.has(source);
    return !article.hidden;
  });
  if (unacknowledged.length) return raise(dialog, unacknowledged[0].querySelector("h2"));
  silence();
  dialog?.close();
}
