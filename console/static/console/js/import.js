// Shows what the import form is waiting for, since a large file takes a while.
import { IDENTITY } from "./api.js";
import { on } from "./dom.js";

const FAILED = "The server did not answer. Try again. Importing the same file twice does not create duplicates.";

function showStatus(text) {
  Object.assign(document.getElementById("import-state"), { textContent: text, hidden: !text });
}

on("htmx:configRequest", "#import", (form, { detail }) => {
  Object.assign(detail.headers, IDENTITY);
  const isStoring = detail.triggeringEvent?.submitter?.name === "store";
  // Block further requests until the outcome has been shown.
  form.querySelector("#preview").inert = isStoring;
  showStatus(isStoring ? "Importing. The import continues even if you leave this page." : "Reading the file.");
});

on("htmx:afterRequest", "#import", (form, { detail: { successful, xhr } }) => {
  form.querySelector("#preview").inert = false;
  if (successful) showStatus("");
  else showStatus(xhr.status === 413 ? "That file is too large to send." : FAILED);
});
