// Shows an error beside the field that it concerns.
import { localText } from "./times.js";

const INSTANT = /\d{4}-\d\d-\d\dT[\d:]+[+-]\d\d:\d\d/g;
// For these codes the next step is always to correct the field, so it is not shown.
const SELF_EVIDENT = new Set(["invalid", "required", "weak_password", "out_of_order"]);

export function explain({ detail, code, errors, next_step: nextStep }, zone) {
  if (code === "not_found") return "That record no longer exists, or you no longer have permission to see it.";
  const what = zone ? detail.replace(INSTANT, (text) => localText(Date.parse(text), zone)) : detail;
  return errors || !nextStep || SELF_EVIDENT.has(code) ? what : `${what} ${nextStep}`;
}

export function clearProblems(container) {
  for (const place of container.querySelectorAll(".problem")) place.replaceChildren();
  for (const input of container.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
}

export function showProblem(form, problem) {
  clearProblems(form);
  const fields = [...form.querySelectorAll(".field")];
  for (const each of problem.errors ?? [problem]) {
    const name = each.field?.match(/^(cells\.)?[^.]*/)[0];
    const field = name && fields.find(({ dataset }) => [dataset.name, dataset.orNew, ...(dataset.point?.split(" ") ?? [])].includes(name));
    // A template's blanks make up one field, but each has its own place for an error.
    const blank = [...form.querySelectorAll(".blank input")].find((input) => input.name === each.field);
    const owner = blank?.closest(".blank") ?? field;
    const place = owner ? owner.querySelector(":scope > .problem") : form.querySelector("[data-form-problem]");
    place.append(`${explain(each, form.dataset.zone)} `);
    (blank ?? field?.querySelector("[name]"))?.setAttribute("aria-invalid", "true");
    field?.closest("details.extra")?.setAttribute("open", "");
  }
  (form.querySelector("[aria-invalid]") ?? form.querySelector(".buttons button")).focus();
  form.querySelector(".problem:not(:empty)")?.scrollIntoView({ block: "nearest" });
}
