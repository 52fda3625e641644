// Saves the self check-in form until the server has received it. The page also works without this script.
const NAME = "macs-arrival";
const form = document.querySelector("form");

if (form) {
  const inputs = [...form.querySelectorAll(".field [name]:not([type=checkbox])")];
  const kept = JSON.parse(localStorage.getItem(NAME)) ?? {};
  for (const input of inputs) input.value ||= kept[input.name] ?? "";
  form.addEventListener("input", () => {
    localStorage.setItem(NAME, JSON.stringify(Object.fromEntries(inputs.map(({ name, value }) => [name, value]))));
  });
} else {
  localStorage.removeItem(NAME);
}
