// Keeps what someone has typed at the gate until it has been received. The page works without it.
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
