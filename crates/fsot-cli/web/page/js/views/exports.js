// Tableaux as they are shown, for the clipboard and as files.

import { call, callForFile } from "../api.js";
import { compile } from "../compiler.js";
import { byId, dialogById, menu } from "../dom.js";
import { copy, download } from "../export.js";
import { attempt, notify } from "../notices.js";
import { session, stem } from "../session.js";
import { request } from "./options.js";

/** The text of a menu item, the format, the end of the file's name, and whether all rows go in. */
const DOWNLOADS = /** @type {const} */ ([
  ["Excel workbook", "xlsx", ".xlsx", false],
  ["Web page, which Word opens", "html", ".html", false],
  ["LaTeX document", "latex", ".tex", false],
  ["Table for pdfLaTeX, with tipa", "pdflatex", "-pdflatex.tex", false],
  ["Typst", "typst", ".typ", false],
  ["Markdown", "markdown", ".md", false],
  ["CSV", "csv", ".csv", false],
  ["OTSoft file, with all rows", "otsoft", ".txt", true],
  ["OTSoft workbook, with all rows", "otsoft-xlsx", "-otsoft.xlsx", true],
  ["Praat file, with all rows", "praat", ".OTGrammar", true],
]);

/** @param {string[]} wanted @param {string} format @param {boolean} hasAllRows */
const exported = (wanted, format, hasAllRows = false) =>
  callForFile("export", { ...request(wanted, hasAllRows), format });

/** @param {string[]} wanted @param {string} format */
const textOf = async (wanted, format) => (await exported(wanted, format)).text();

/** A LaTeX document's preamble, and its body. @param {string[]} wanted */
async function latexParts(wanted) {
  return (await textOf(wanted, "latex")).split(/\\(?:begin|end)\{document\}\n+/);
}

/** @param {string} input @returns {[string, () => unknown][]} */
export function copyActions(input) {
  const forWord = () =>
    copy(
      { "text/html": textOf([input], "html"), "text/plain": textOf([input], "text") },
      "Copied. Paste it into your document.",
    );
  const note = "% Needs the preamble that the workbench's Download menu offers.\n";
  const forLatex = () =>
    copy(
      { "text/plain": latexParts([input]).then(([, body]) => note + body) },
      "Copied. Its preamble is in the Download menu.",
    );
  const forTypst = () =>
    copy(
      { "text/plain": textOf([input], "typst").then((text) => text.replace(/^#set .*\n+/, "")) },
      "Copied. Paste it into your document.",
    );
  return [
    ["Copy for Word", () => attempt(forWord)],
    ["Copy for LaTeX", () => attempt(forLatex)],
    ["Copy for Typst", () => attempt(forTypst)],
  ];
}

/** Another tool shares all of MaxEnt's probability among the rows that it gets.
 * @param {string[]} wanted @param {string} format */
async function noteCoverage(wanted, format) {
  if (session.tableaux || (await compile()).theory !== "maxent") return;
  const note = await call("coverage", { ...request(wanted, true), format }, { seconds: 120 });
  if (note) notify("action", [{ message: note.replace(/\.$/, "") }]);
}

/** @param {string[]} all @param {string[]} shown */
export function drawDownloads(all, shown) {
  const save = async (/** @type {(typeof DOWNLOADS)[number]} */ [, format, ending, hasAllRows]) => {
    download(`${stem()}-tableaux${ending}`, await exported(all, format, hasAllRows));
    if (hasAllRows) await noteCoverage(all, format);
  };
  const savePreamble = async () => download("preamble.tex", (await latexParts(shown))[0]);
  /** @type {[string, () => unknown][]} */
  const items = DOWNLOADS.map((item) => [item[0], () => attempt(() => save(item))]);
  items.splice(3, 0, ["LaTeX preamble alone", () => attempt(savePreamble)]);
  return menu("Download tableaux", items);
}

export function setUpDownloads() {
  byId("download-otsoft").onclick = () => {
    dialogById("share").close();
    attempt(async () =>
      download(`${stem()}.txt`, await exported((await compile()).inputs, "otsoft", true)),
    );
  };
}
