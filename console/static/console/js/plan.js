// Recalculates the recommendation, with the times that were corrected and the units left out.
import { on } from "./dom.js";

on("click", "[data-work-out-again]", () => {
  const query = new URLSearchParams(location.search);
  for (const line of document.querySelectorAll("[data-request]")) {
    const [unit, minutes] = [line.querySelector("select").value, line.querySelector("input").value.trim()];
    const { recommended, incident } = line.dataset;
    if (recommended && !unit) query.append("without", recommended);
    if (unit && /^\d{1,4}$/.test(minutes)) query.append("travel", `${unit}:${incident}:${minutes}`);
  }
  if (`?${query}` === (location.search || "?")) location.reload();
  else location.search = query;
});
