// An emergency takes over the screen, with sound, until this person has acknowledged it.
import { listen, on } from "./dom.js";
import { entries } from "./outbox.js";

const TONE_INTERVAL_MS = 700;

// Emergencies acknowledged in this tab, which the server may not have confirmed yet.
const acknowledged = new Set();
let audio, toneTimer, title;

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
  // Browsers block sound until the user interacts with the page, so any interaction enables it.
  for (const touch of ["pointerdown", "keydown"]) document.addEventListener(touch, enableAudio, true);
  on("click", ".emergency-menu button", (sender) => sender.closest("[popover]").hidePopover());
}

function enableAudio() {
  audio ??= new AudioContext();
  audio.resume();
}

function update() {
  const dialog = document.getElementById("alarm");
  const pending = new Set(entries().map(({ source }) => source));
  const unacknowledged = [...(dialog?.querySelectorAll("article") ?? [])].filter((article) => {
    const { source } = article.querySelector("form").dataset;
    article.hidden = acknowledged.has(source) || pending.has(source);
    return !article.hidden;
  });
  clearInterval(toneTimer);
  if (title) document.title = title;
  if (!unacknowledged.length) return dialog?.close();

  if (!dialog.open) dialog.showModal();
  // Focus the heading, because someone who is typing could press a focused button by accident.
  const heading = unacknowledged[0].querySelector("h2");
  heading.focus();
  title ??= document.title;
  document.title = `${heading.textContent} · ${title}`;
  if (navigator.userActivation?.hasBeenActive) enableAudio();
  let isHigh = false;
  toneTimer = setInterval(() => sound(dialog, (isHigh = !isHigh)), TONE_INTERVAL_MS);
}

function sound(dialog, isHigh) {
  const isAudible = audio?.state === "running";
  dialog.querySelector("[data-silent]").hidden = isAudible;
  if (!isAudible) return;
  const tone = new OscillatorNode(audio, { type: "square", frequency: isHigh ? 960 : 720 });
  tone.connect(new GainNode(audio, { gain: 0.25 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + (TONE_INTERVAL_MS * 0.8) / 1000);
  navigator.vibrate?.(TONE_INTERVAL_MS / 2);
}
