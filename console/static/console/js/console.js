// Starts the console on a signed-in page.
import { startAlarm } from "./alarm.js";
import { startCallForHelp } from "./call-for-help.js";
import { startDialog } from "./dialog.js";
import { listen, on } from "./dom.js";
import { startForms } from "./forms.js";
import { startConnection } from "./link.js";
import { startLive } from "./live.js";
import { startLookups } from "./lookups.js";
import { cachePagesForOffline } from "./offline.js";
import { startOutbox } from "./outbox.js";
import { startPlaces } from "./places.js";
import { startRowEditor } from "./row-editor.js";
import { startClocks } from "./times.js";
import { startUnsent } from "./unsent.js";

startClocks();
startDialog();
startForms();
startLookups();
startPlaces();
startRowEditor();
startUnsent();
startOutbox();
startLive();
startAlarm();
startCallForHelp();
cachePagesForOffline();
startConnection();
listen("drawn", (part) => {
  for (const field of part.querySelectorAll("[data-control=outline], [data-control=line]")) import("./drawing.js").then(({ startOutline }) => startOutline(field));
});
on("click", "[data-print]", () => print());
on("keydown", "body", (body, event) => {
  if (event.key !== "/" || event.target.closest("input, textarea, select, dialog")) return;
  event.preventDefault();
  document.getElementById("finder").select();
});
