// The list of suggestions under a text input. It follows the ARIA combobox pattern.
import { element } from "./dom.js";

export const listOf = (input) => document.getElementById(input.getAttribute("aria-controls"));

export function option(input, name, detail, choose) {
  const onclick = () => {
    choose();
    close(input);
  };
  return element("li", { role: "option", onclick }, name, " ", element("span", { className: "meta" }, detail));
}

export function open(input, options) {
  options.forEach((each, index) => (each.id = `${input.id}-option-${index}`));
  listOf(input).replaceChildren(...options);
  listOf(input).hidden = !options.length;
  input.ariaExpanded = String(options.length > 0);
  input.removeAttribute("aria-activedescendant");
}

export function close(input) {
  listOf(input).hidden = true;
  input.ariaExpanded = "false";
  input.removeAttribute("aria-activedescendant");
}

/** Handle a key in an open list. With `takesFirst`, Enter picks the first suggestion if none is highlighted. */
export function moveInList(input, event, takesFirst) {
  const options = [...listOf(input).children];
  const active = options.findIndex(({ id }) => id === input.getAttribute("aria-activedescendant"));
  if (event.key === "Escape") close(input);
  else if (event.key === "Enter") {
    if (active >= 0 || takesFirst) options[Math.max(active, 0)].click();
    else close(input);
  } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    const next = options.at(event.key === "ArrowDown" ? (active + 1) % options.length : Math.max(active, 0) - 1);
    for (const each of options) each.ariaSelected = String(each === next);
    input.setAttribute("aria-activedescendant", next.id);
    next.scrollIntoView({ block: "nearest" });
  } else return;
  event.preventDefault();
}
