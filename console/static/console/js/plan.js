// Recalculates the recommendation, with the times that were corrected and the units left out.
import { on } from "./dom.js";
import { readNumber } from "./numbers.js";

on("input", "[data-request] input", (input) => input.setCustomValidity(""));

on("click", "[data-work-out-again]", () => {
  const query = new URLSearchParams(location.search);
  for (const line of document.querySelectorAll("[data-request]")) {
    const [unit, input] = [line.querySelector("select").value, line.querySelector("input")];
    const { recommended, incident } = line.dataset;
    if (recommended && !unit) query.append("without", recommended);
    try {
      const minutes = unit ? readNumber(input.value, input.dataset) : null;
      if (minutes !== null) query.append("travel", `${unit}:${incident}:${minutes}`);
    } catch (error) {
      // Someone who cannot approve the plan sees it without a form, so the browser shows the error.
      input.setCustomValidity(error.message);
      return input.reportValidity();
    }
  }
  if (`?${query}` === (location.search || "?")) location.reload();
  else location.search = query;
});
