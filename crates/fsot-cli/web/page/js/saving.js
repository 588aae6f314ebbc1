// The document's name and state, and saving it to the file that was opened.

import { Failure, Status, call } from "./api.js";
import { button, byId } from "./dom.js";
import { setText } from "./editor.js";
import { download } from "./export.js";
import { attempt, dismiss, notify, toast } from "./notices.js";
import { recompile } from "./results.js";
import { announce, currentWork, on, session } from "./session.js";
import { downloadWork, usesFiles } from "./share/sharing.js";

/** Saves and reads take turns, so that none mistakes another's write for a stranger's. */
let turn = Promise.resolve();

const isFile = () => session.grammar.kind === "file" && !session.tableaux;

function downloadGrammar() {
  download(session.grammar.name, session.grammar.text);
}

/** Takes the file's text. Undo brings back the user's. @param {string} text */
function adopt(text) {
  session.grammar.base = text;
  setText(text);
  announce("base");
  dismiss("conflict");
}

/** @param {string} message */
function showConflict(message) {
  const { grammar } = session;
  const load = async () => {
    const { text } = await call("read", { path: grammar.path });
    if (grammar !== session.grammar) return;
    adopt(text);
    toast("Loaded. Undo brings your version back.");
  };
  notify(
    "conflict",
    [{ message, hint: "your edits are still here, and the file is untouched" }],
    button("Download my version", downloadGrammar),
    button("Load the file's version", () => attempt(load)),
  );
}

async function save() {
  if (!isFile()) return;
  const { grammar } = session;
  const { name, path, text, base } = grammar;
  try {
    await call("save", { path, text, base });
  } catch (error) {
    if (!(error instanceof Failure) || error.status !== Status.conflict) throw error;
    return showConflict(`not saved: ${name} has changed on disk`);
  }
  grammar.base = text;
  announce("base");
  dismiss("conflict");
}

/** Follows what another program has done to the file, unless the user has edits of their own. */
async function followDisk() {
  if (!isFile()) return;
  const { grammar } = session;
  const { path, base } = grammar;
  // Saving will report a file that cannot be read.
  const { text, is_changed } = await call("read", { path, base }).catch(() => ({}));
  if (grammar !== session.grammar || !is_changed) return;
  if (grammar.text === grammar.base || grammar.text === text) adopt(text);
  else showConflict(`the file ${grammar.name} has changed on disk since you began to edit it`);
}

function drawState() {
  const { grammar, tableaux } = session;
  const { name, kind } = currentWork();
  const isEdited = !tableaux && grammar.text !== grammar.base;
  const states = {
    file: isEdited ? "not saved" : "saved",
    example: isEdited ? "edited example, kept in this browser" : "example",
    own: "kept in this browser",
    tableaux: "kept in this browser",
  };
  document.title = `${isEdited && isFile() ? "• " : ""}${name} · fsot`;
  document.body.classList.toggle("has-tableaux", !!tableaux);
  byId("name").textContent = name;
  byId("state").textContent = states[kind];
  byId("source-title").textContent = tableaux ? "Candidates" : "Grammar";
  byId("save").hidden = !isFile();
  byId("revert").hidden = !isEdited || grammar.kind === "own";
  byId("download").hidden = !!tableaux;
  byId("download-otsoft").hidden = !tableaux;
}

export function setUpSaving() {
  const saveInTurn = () => (turn = turn.then(() => attempt(save)));
  const followInTurn = () => (turn = turn.then(followDisk));
  on(["open", "replaced", "source", "base"], drawState);
  on(["open"], () => {
    dismiss("conflict");
    followInTurn();
  });
  addEventListener("focus", () => {
    followInTurn();
    if (usesFiles()) recompile();
  });
  byId("save").onclick = saveInTurn;
  byId("download").onclick = downloadGrammar;
  byId("revert").onclick = () => {
    setText(session.grammar.base);
    toast("Reverted. Undo brings your edits back.");
  };
  addEventListener("keydown", (event) => {
    if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (isFile()) saveInTurn();
    else if (session.tableaux) downloadWork();
    else downloadGrammar();
  });
}
