// Shows the slider's time immediately, while the page below is still being fetched.
import { on } from "./dom.js";
import { localText } from "./times.js";

on("input", "#moment", (slider) => {
  const text = localText(slider.value * 1000, slider.form.dataset.zone);
  slider.form.querySelector("output").value = text;
  slider.setAttribute("aria-valuetext", text);
});
