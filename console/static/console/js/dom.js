// Small DOM helpers. Text is only ever added as text, never as markup.

/** Handle an event on any element that matches, including those added later. */
export function on(type, selector, handler) {
  document.addEventListener(type, (event) => {
    const matched = event.target.closest?.(selector);
    if (matched) handler(matched, event);
  });
}

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export function button(label, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, label);
}

/** Send a message to the console's other modules. A page's own script can listen too. */
export function emit(name, detail) {
  document.dispatchEvent(new CustomEvent(`macs:${name}`, { detail }));
}

export function listen(name, handler) {
  document.addEventListener(`macs:${name}`, (event) => handler(event.detail));
}

/** A `good` or `waiting` note fades. A `bad` one stays until it is dismissed. */
export function toast(text, tone = "good") {
  const note = element("p", { className: `toast ${tone}` }, element("span", {}, text));
  if (tone === "bad") note.append(button("Dismiss", () => note.remove()));
  else setTimeout(() => note.remove(), 4000);
  const toasts = document.getElementById("toasts");
  toasts.querySelector(".good, .waiting")?.remove();
  toasts.append(note);
}
