// The sound of an alarm, and its mark on the tab's title.

const TONE_INTERVAL_MS = 700;

let audio, toneTimer, title;

// Browsers block sound until the user interacts with the page, so any interaction enables it.
for (const touch of ["pointerdown", "keydown"]) document.addEventListener(touch, enableAudio, true);

/** Open an alarm's dialog at this heading, and sound it until `silence` is called. */
export function raise(dialog, heading) {
  silence();
  if (!dialog.open) dialog.showModal();
  // Focus the heading, because someone who is typing could press a focused button by accident.
  heading.focus();
  title ??= document.title;
  document.title = `${heading.textContent} · ${title}`;
  if (navigator.userActivation?.hasBeenActive) enableAudio();
  let isHigh = false;
  toneTimer = setInterval(() => sound(dialog, (isHigh = !isHigh)), TONE_INTERVAL_MS);
}

export function silence() {
  clearInterval(toneTimer);
  if (title) document.title = title;
}

function enableAudio() {
  audio ??= new AudioContext();
  audio.resume();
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
