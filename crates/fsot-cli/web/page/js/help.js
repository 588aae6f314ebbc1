// The dialogs, and the text of the standard library in Help.

import { isStatic } from "./api.js";
import { byId, dialogById, h } from "./dom.js";

/** @param {Record<string, string>} libraries */
export function setUpHelp(libraries) {
  for (const [name, text] of Object.entries(libraries)) {
    const lines = text
      .split(/^/m)
      .map((line) => (line.startsWith("//") ? h("span", { class: "tok-comment" }, line) : line));
    byId("libraries").append(
      h("details", {}, h("summary", {}, h("code", {}, `use ${name}`)), h("pre", {}, lines)),
    );
  }
  byId("manual").hidden = !isStatic;
  byId("show-help").onclick = () => dialogById("help").showModal();
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  }
}
