// Uploads an OpenStreetMap file in parts, waiting out a bad connection, and shows what is loaded.
import { newKey, upload, write } from "./api.js";
import { baseMap, fitTo } from "./base-map.js";
import { listen, on, toast } from "./dom.js";

const PART_BYTES = 2 ** 20;
const RETRY_MS = 3000;

const form = document.getElementById("load-streets");
const sending = document.getElementById("upload");
const problem = document.getElementById("upload-problem");
const map = baseMap(document.getElementById("map"));
const redrawLoads = () => htmx.trigger(document.getElementById("part-streets-loads"), "refresh");
const askBeforeLeaving = (event) => event.preventDefault();

async function sendFile(file) {
  let load;
  do {
    const offset = load?.received ?? 0;
    const part = new File([file.slice(offset, offset + PART_BYTES)], file.name);
    const { saved, refused, unsent } = await (load
      ? upload(`${form.dataset.address}${load.id}/parts/`, { file: part, offset })
      : upload(form.dataset.address, { file: part, size: file.size }));
    if (refused) return `Nothing was loaded. ${refused.detail} ${refused.next_step ?? ""}`;
    if (saved && !load) redrawLoads();
    load = saved ?? load;
    showProgress(file, load?.received ?? 0, unsent);
    if (unsent) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  } while (!load || load.status === "uploading");
}

function showProgress(file, received, delay) {
  const doing = delay ? `${delay} The upload will carry on by itself.` : `Uploading ${file.name}.`;
  sending.querySelector("span").textContent = `${doing} Keep this page open.`;
  Object.assign(sending.querySelector("progress"), { max: file.size || 1, value: received });
}

on("change", "#streets-file", async (input) => {
  const [file] = input.files;
  if (!file) return;
  input.disabled = problem.hidden = true;
  sending.hidden = false;
  showProgress(file, 0);
  addEventListener("beforeunload", askBeforeLeaving);
  const refusal = await sendFile(file);
  removeEventListener("beforeunload", askBeforeLeaving);
  Object.assign(problem, { textContent: refusal ?? "", hidden: !refusal });
  Object.assign(input, { disabled: false, value: "" });
  sending.hidden = true;
  redrawLoads();
});

on("click", "[data-load]", async ({ dataset }) => {
  const body = "whole" in dataset ? { whole: true } : {};
  const { refused, unsent } = await write({ address: dataset.load, method: "POST", body, key: newKey() });
  if (refused || unsent) toast(refused?.detail ?? unsent, "bad");
  redrawLoads();
});

function showAreas() {
  const boxes = [...document.querySelectorAll("[data-box]")].map(({ dataset }) => JSON.parse(dataset.box));
  const bounds = L.latLngBounds(boxes.flatMap(([west, south, east, north]) => [[south, west], [north, east]]));
  if (bounds.isValid()) map.fitBounds(bounds, { animate: false });
  else fitTo(map, bounds);
}

listen("drawn", (part) => part.id === "part-streets-areas" && showAreas());
showAreas();
