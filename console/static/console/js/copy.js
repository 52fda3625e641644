// Copies the text in a button's `data-copy`.
import { element, on, toast } from "./dom.js";

on("click", "[data-copy]", (control) => {
  // The clipboard API is missing on plain HTTP.
  const holder = element("textarea", { value: control.dataset.copy, readOnly: true });
  control.after(holder);
  holder.select();
  const isCopied = document.execCommand("copy");
  holder.remove();
  control.focus();
  if (isCopied) toast("Copied");
  else toast("This browser did not copy it. Select the link on the card, and copy that.", "bad");
});
