// An emergency takes over the screen, with sound, until this person has acknowledged it.
import { hear, on } from "./dom.js";
import { entries } from "./outbox.js";

const BEAT_MS = 700;

// Acknowledged here, though the server may not have said so yet.
const heard = new Set();
let audio, beat, title;

export function startAlarm() {
  update();
  hear("drawn", (part) => part.id === "part-frame-alarm" && update());
  on("submit", "#alarm form", (form) => {
    heard.add(form.dataset.source);
    // After the form's own handler has read it.
    setTimeout(update);
  });
  // Escape, or a phone's Back, closes any dialog, but is not an acknowledgement.
  on("keydown", "#alarm", (dialog, event) => event.key === "Escape" && event.preventDefault());
  document.addEventListener("close", ({ target }) => target.id === "alarm" && update(), true);
  // A browser makes no sound until the page has been touched, so any touch is used.
  for (const touch of ["pointerdown", "keydown"]) document.addEventListener(touch, wake, true);
  on("click", ".emergency-menu button", (sender) => sender.closest("[popover]").hidePopover());
}

function wake() {
  audio ??= new AudioContext();
  audio.resume();
}

function update() {
  const dialog = document.getElementById("alarm");
  const pending = new Set(entries().map(({ source }) => source));
  const standing = [...(dialog?.querySelectorAll("article") ?? [])].filter((article) => {
    const { source } = article.querySelector("form").dataset;
    article.hidden = heard.has(source) || pending.has(source);
    return !article.hidden;
  });
  clearInterval(beat);
  if (title) document.title = title;
  if (!standing.length) return dialog?.close();

  if (!dialog.open) dialog.showModal();
  // Not the button: someone in the middle of typing would press it unseen.
  const heading = standing[0].querySelector("h2");
  heading.focus();
  title ??= document.title;
  document.title = `${heading.textContent} · ${title}`;
  if (navigator.userActivation?.hasBeenActive) wake();
  let isHigh = false;
  beat = setInterval(() => sound(dialog, (isHigh = !isHigh)), BEAT_MS);
}

function sound(dialog, isHigh) {
  const isAudible = audio?.state === "running";
  dialog.querySelector("[data-silent]").hidden = isAudible;
  if (!isAudible) return;
  const tone = new OscillatorNode(audio, { type: "square", frequency: isHigh ? 960 : 720 });
  tone.connect(new GainNode(audio, { gain: 0.25 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + (BEAT_MS * 0.8) / 1000);
  navigator.vibrate?.(BEAT_MS / 2);
}
