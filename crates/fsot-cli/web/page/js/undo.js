// Undo and Redo, for whichever of the grammar and the tableaux is on show.

import { byId } from "./dom.js";
import { undoInEditor } from "./editor.js";
import { session } from "./session.js";
import { travel } from "./sheet/edits.js";

/** @param {boolean} isRedo */
const step = (isRedo) => (session.tableaux ? travel(isRedo ? 1 : -1) : undoInEditor(isRedo));

export function setUpUndo() {
  byId("undo").onclick = () => step(false);
  byId("redo").onclick = () => step(true);
  // A reranking is undone from wherever it was made, but a text field has a history of its own.
  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (event.defaultPrevented || (key !== "z" && key !== "y")) return;
    const { target } = event;
    if (target instanceof Element && target.matches("[type=text]:not(#sheet *), dialog *")) return;
    event.preventDefault();
    step(key === "y" || event.shiftKey);
  });
}
