// Files that are dropped on the page or chosen with Open. The server tells what each is.

import { Failure, call } from "./api.js";
import { byId } from "./dom.js";
import { addEntries } from "./entries.js";
import { openOwn } from "./gallery.js";
import { attempt, notify, toast } from "./notices.js";
import { showView } from "./results.js";
import { announce, open, session } from "./session.js";
import { rankView } from "./views/rank.js";
import { typologyView } from "./views/typology.js";

/** @import { Upload } from "./types.js" */

/** In base 64, this much fits within the server's limit on a request. */
const MAX_MEGABYTES = 10;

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

/** @param {File[]} files */
async function openFiles(files) {
  const uploads = [];
  for (const chosen of files) {
    const file = await read(chosen);
    uploads.push({ file, ...(await call("upload", file, { seconds: 30 })) });
  }
  // Attested forms belong to the grammar or the tableaux that they come with.
  uploads.sort((a, b) => Number(a.kind === "inputs") - Number(b.kind === "inputs"));
  for (const upload of uploads) {
    if (upload.kind === "grammar") {
      openOwn(upload.file.name, upload.text, []);
    } else if (upload.kind === "tableaux") {
      open(session.grammar, { file: upload.file });
      showView(upload.is_attested ? rankView : typologyView);
      notify("upload", upload.warnings);
    } else if (session.tableaux) {
      const { tableaux } = session;
      // Data that do not fit are refused here, and the tableaux stay as they were.
      await call("compile", { document: { ...tableaux, data: upload.file } }, { seconds: 30 });
      tableaux.data = upload.file;
      announce("source");
      showView(rankView);
      toast(`The attested forms are now those in ${upload.file.name}`);
    } else {
      addEntries(upload);
    }
  }
}

export function setUpUploads() {
  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  const take = (/** @type {FileList | null | undefined} */ list) => {
    const files = [...(list ?? [])];
    attempt(() => openFiles(files));
  };
  byId("open").onclick = () => chooser.click();
  chooser.onchange = () => {
    take(chooser.files);
    chooser.value = "";
  };
  /** @param {"dragover" | "dragleave" | "drop"} type */
  const watch = (type) =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    });
  watch("dragover");
  watch("dragleave");
  watch("drop");
}
