// Files that are dropped on the page or chosen with Open. The server tells what each is.

import { Failure, call } from "./api.js";
import { byId } from "./dom.js";
import { openOwn, ownDrafts } from "./drafts.js";
import { addEntries } from "./entries.js";
import { attempt, dismiss, notify, toast } from "./notices.js";
import { showView } from "./results.js";
import { currentDocument, on, open, session } from "./session.js";
import { workInFile } from "./share/sharing.js";
import { readSheet, replaceAll } from "./sheet/edits.js";
import { counted } from "./text.js";
import { rankView } from "./views/rank.js";
import { typologyView } from "./views/typology.js";

/** @import { Upload } from "./types.js" */

/** In base 64, this much fits within the server's limit on a request. */
const MAX_MEGABYTES = 10;
/** Tableaux come with a file of data and one of a-priori rankings at most. */
const MAX_COMPANIONS = 2;

/** @param {File} file @returns {Promise<Upload>} */
function read(file) {
  return new Promise((resolve, reject) => {
    const refuse = (/** @type {string} */ cause, /** @type {string} */ hint) =>
      reject(new Failure(400, [{ message: `the file ${file.name} ${cause}`, hint }]));
    if (file.size > MAX_MEGABYTES << 20) {
      return refuse(
        `is larger than ${MAX_MEGABYTES} MB`,
        "use `fsot rank` or `fsot typology` on it",
      );
    }
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ name: file.name, base64: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => refuse("cannot be read", "drop a file, not a folder");
    reader.readAsDataURL(file);
  });
}

/** @param {string} name @param {string} text */
function openGrammar(name, text) {
  const same = ownDrafts().find(
    (own) => own.kind === "own" && own.name === name && own.text === text,
  );
  if (same) open(same);
  else openOwn({ kind: "own", name, path: name, text, base: text, entries: [], typed: [] });
}

/** @param {Upload} file @param {boolean} isAttested */
async function openTableaux(file, isAttested) {
  const { state, warnings } = await readSheet({ file });
  openOwn({ kind: "tableaux", name: file.name, path: file.name, source: { file }, ...state });
  showView(isAttested ? rankView : typologyView);
  notify("upload", warnings);
  byId("close").hidden = false;
}

/** Adds a file of attested forms or of a-priori rankings to the open tableaux. One that does not
 * fit is refused, and they stay as they were.
 * @param {{data?: Upload, apriori?: Upload}} files */
async function addToTableaux({ data, apriori }) {
  const { tableaux } = session;
  if (!tableaux) return;
  const { sheet, source } = tableaux;
  const { state, warnings } = await readSheet(
    { ...currentDocument(), ...(data && { data }) },
    apriori,
  );
  if (session.tableaux?.sheet !== sheet) return;
  if (data) replaceAll({ ...state, source: source && { ...source, data } });
  else replaceAll({ ranking: state.ranking, sheet: { ...sheet, fixed: state.sheet.fixed } });
  notify("upload", warnings);
  if (data) showView(rankView);
  const fixed = `${counted(state.sheet.fixed.length, "ranking")} fixed in advance`;
  toast(data ? `The attested forms are now those in ${data.name}` : fixed);
}

/** @param {Promise<unknown>} work */
const succeeds = (work) =>
  work.then(
    () => true,
    () => false,
  );

/** Only the tableaux that it is for tell an a-priori file from any other table.
 * @param {Upload} file @param {Upload[]} others Those that came with it. */
async function isApriori(file, others) {
  const documents = others.map((other) => ({ file: other }));
  for (const document of session.tableaux ? [...documents, currentDocument()] : documents) {
    if (await succeeds(readSheet(document, file))) return true;
  }
  return false;
}

/** @param {File[]} chosen */
async function openFiles(chosen) {
  const files = await Promise.all(chosen.map(read));
  /** @type {(() => unknown)[]} */
  const steps = [];
  for (const [at, file] of files.entries()) {
    const work = await workInFile(chosen[at]);
    const others = files.filter((other) => other !== file).slice(0, MAX_COMPANIONS);
    if (work) {
      steps.unshift(() => openOwn(work));
    } else if (await isApriori(file, others)) {
      steps.push(() => addToTableaux({ apriori: file }));
    } else {
      const upload = await call("upload", file, { seconds: 30 });
      // Attested forms belong to the grammar or the tableaux that they come with, so those go first.
      if (upload.kind === "grammar") steps.unshift(() => openGrammar(file.name, upload.text));
      else if (upload.kind === "tableaux")
        steps.unshift(() => openTableaux(file, upload.is_attested));
      else
        steps.push(() => (session.tableaux ? addToTableaux({ data: file }) : addEntries(upload)));
    }
  }
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  for (const step of steps) await step();
}

/** @param {(files: File[]) => Promise<unknown>} take */
function choose(take) {
  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  chooser.onchange = () => {
    const files = [...(chooser.files ?? [])];
    chooser.value = "";
    if (files.length) attempt(() => take(files));
  };
  chooser.click();
}

export const chooseFiles = () => choose(openFiles);

export const chooseApriori = () =>
  choose(async ([file]) => addToTableaux({ apriori: await read(file) }));

export function setUpUploads() {
  byId("open").onclick = chooseFiles;
  byId("close").onclick = () => open(session.grammar);
  on(["open"], () => {
    byId("close").hidden = true;
    dismiss("upload");
  });
  /** @param {"dragover" | "dragleave" | "drop"} type */
  const watch = (type) =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      const files = [...event.dataTransfer.files];
      if (type === "drop") attempt(() => openFiles(files));
    });
  watch("dragover");
  watch("dragleave");
  watch("drop");
}
