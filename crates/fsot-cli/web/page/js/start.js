// The first screen, with its three ways to begin. New brings it back.

import { byId, dialogById } from "./dom.js";
import { openOwn } from "./drafts.js";
import { showGallery } from "./gallery.js";
import { attempt } from "./notices.js";
import { starterTableaux } from "./sheet/grid.js";
import { chooseFiles } from "./uploads.js";

/** @import { Start } from "./types.js" */

const STARTER_INPUTS = ["pat", "tab", "blak"];

export function showStart() {
  dialogById("start").showModal();
}

/** @param {Start} start */
export function setUpStart(start) {
  // It is fetched now, since the server may be gone by the time that it is wanted.
  const starter = fetch("starter.ot").then((response) => response.text());
  const openStarter = async () => {
    const [name, text] = ["my-grammar.ot", await starter];
    const entries = STARTER_INPUTS.map((input) => ({ input, form: "" }));
    openOwn({ kind: "own", name, path: name, text, base: text, entries, typed: [] });
  };
  const ways = {
    "start-example": () => showGallery(start),
    "start-grammar": () => attempt(openStarter),
    "start-tableaux": () => openOwn(starterTableaux()),
    "start-file": chooseFiles,
  };
  for (const [id, begin] of Object.entries(ways)) {
    byId(id).onclick = () => {
      dialogById("start").close();
      begin();
    };
  }
  byId("new").onclick = showStart;
}
