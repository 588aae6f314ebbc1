// Giving the whole work to someone else, and opening what someone else has sent.

import { Failure } from "../api.js";
import { byId, dialogById, h, refill } from "../dom.js";
import { openOwn } from "../drafts.js";
import { download } from "../export.js";
import { attempt } from "../notices.js";
import { currentWork, session, stem } from "../session.js";
import { problems } from "../text.js";
import { FORMAT, packed, unpacked } from "./format.js";
import { PREFIX, linkTo, workIn } from "./link.js";

/** @import { Draft } from "../types.js" */

const EXTENSION = ".fsot";
const LOCAL_HOSTS = ["127.0.0.1", "localhost", "[::1]"];

export function downloadWork() {
  download(`${stem()}${EXTENSION}`, `${JSON.stringify(packed(currentWork()), null, 1)}\n`);
}

/** Whether the grammar reads a file on this computer. */
export const usesFiles = () =>
  !session.tableaux &&
  session.grammar.kind === "file" &&
  /^(use|features)\s+["“]/m.test(session.grammar.text);

/** The work in a file, or nothing if the file is of another kind. @param {File} file */
export async function workInFile(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  // An editor may have saved it as UTF-16, whose first characters give that away.
  const isWide = (/** @type {number} */ high) => bytes[2 + high] === 0 && bytes[4 + high] === 0;
  const text = new TextDecoder(isWide(1) ? "utf-16le" : isWide(0) ? "utf-16be" : "utf-8").decode(
    bytes,
  );
  const isWork = /^\s*\{/.test(text) && text.includes(`"${FORMAT}"`);
  if (!isWork && !file.name.toLowerCase().endsWith(EXTENSION)) return null;
  if (text.includes("\ufffd")) {
    const message = `the file ${file.name} is not in Unicode`;
    throw new Failure(400, [{ message, hint: "save it as UTF-8, or ask for it again" }]);
  }
  return unpacked(text, `the file ${file.name}`);
}

/** The work in the page's address, if there is any. It leaves the address, so that a reload returns
 * to the user's edits. @returns {Promise<Draft | undefined>} */
export async function takeLinkedWork() {
  const fragment = location.hash;
  if (!fragment.startsWith(PREFIX)) return;
  history.replaceState(null, "", location.pathname + location.search);
  let work;
  await attempt(async () => (work = await workIn(fragment)));
  return work;
}

async function followLink() {
  const work = await takeLinkedWork();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  if (work) openOwn(work);
}

async function showDialog() {
  const [field, copier] = [/** @type {HTMLInputElement} */ (byId("link")), byId("copy-link")];
  const note = (/** @type {string} */ text) => h("p", { class: "caution" }, text);
  const notes = [];
  try {
    field.value = await linkTo(currentWork());
    if (LOCAL_HOSTS.includes(location.hostname)) {
      notes.push(note("This link opens only on this computer. Send other people the file."));
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    field.value = "";
    notes.push(...problems(error.diagnostics));
  }
  if (usesFiles()) notes.push(note("The files that this grammar uses are not included."));
  field.hidden = copier.hidden = !field.value;
  copier.textContent = "Copy link";
  copier.onclick = async () => {
    field.select();
    // A page that is not served securely has no clipboard.
    const copying = navigator.clipboard?.writeText(field.value) ?? Promise.reject();
    copier.textContent = await copying.then(
      () => "Copied",
      () => "Press Ctrl+C",
    );
  };
  refill(byId("share-notes"), notes);
  dialogById("share").showModal();
}

export function setUpSharing() {
  byId("show-share").onclick = () => attempt(showDialog);
  byId("download-work").onclick = downloadWork;
  addEventListener("hashchange", followLink);
}
