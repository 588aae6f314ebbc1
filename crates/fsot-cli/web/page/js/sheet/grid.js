// The grid in which tableaux are typed by hand: a row for each candidate, as in OTSoft.

import { Failure } from "../api.js";
import { button, byId, formField, h, menu, refill } from "../dom.js";
import { attempt, notify, toast } from "../notices.js";
import { on, session } from "../session.js";
import { counted, typeset } from "../text.js";
import { CANDIDATE, INPUT, ROLES, fixedRankings, locate, usedColumns } from "./cells.js";
import * as edits from "./edits.js";

/** @import { Diagnostic, Sheet, TableauDocument } from "../types.js" */

const { HEAD } = edits;
const TITLES = ["Input", "Candidate", "Structure", "Winner"];
const PROMPTS = ["", "add one", "", ""];
/** The cells drawn at a time. All count in the results, drawn or not. */
const PAGE = 2000;
const MAX_PASTED = 200_000;

const [head, body] = [h("tr"), h("tbody")];
const table = h("table", {}, h("thead", {}, head), body);
const foot = h("div", { class: "foot" });
/** The place in a row of each column that is drawn. @type {number[]} */
let columns = [];
let pages = 1;
/** The cell that had the cursor last. */
let current = { row: 0, column: INPUT };

/** What a newcomer starts from. @returns {TableauDocument} */
export function starterTableaux() {
  const rows = ["pat|pat|||*||", "|pa||1||*|", "|pa.tə|||||*"].map((row) => row.split("|"));
  const sheet = { names: ["NoCoda", "Max", "Dep"], rows, fixed: [] };
  const [name, ranking] = ["my-tableaux", "NoCoda >> Dep >> Max"];
  return { kind: "tableaux", name, path: name, sheet, ranking };
}

/** @param {number} row @param {number} column */
const fieldAt = (row, column) =>
  table.rows[row + 1]?.cells[columns.indexOf(column) + 1]?.querySelector("input") ?? null;

/** @param {number} row @param {number} column */
function moveTo(row, column) {
  const field = fieldAt(row, column);
  field?.focus();
  field?.select();
  return field;
}

function insertBelow() {
  const row = Math.min(current.row + 1, session.tableaux?.sheet.rows.length ?? 0);
  edits.insertRow(row);
  moveTo(row, CANDIDATE);
}

/** @param {KeyboardEvent} event @param {HTMLInputElement} field */
function onKey(event, field) {
  if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.shiftKey) return event.key === "Enter" && insertBelow();
  const { row, column } = current;
  const beside = (/** @type {number} */ step) => columns[columns.indexOf(column) + step];
  const to = {
    Enter: [row + 1, column],
    ArrowDown: [row + 1, column],
    ArrowUp: [row - 1, column],
    ArrowLeft: field.selectionStart === 0 && [row, beside(-1)],
    ArrowRight: field.selectionEnd === field.value.length && [row, beside(1)],
  }[event.key];
  if (to && moveTo(to[0], to[1])) event.preventDefault();
}

/** A whole table, with its names, takes the place of the sheet. @param {string} text */
async function pasteWhole(text) {
  const { tableaux } = session;
  const reading = edits.readSheet({ file: { name: "the pasted text", text } });
  // What starts with a blank cell can only be a whole table, so its faults are told.
  const read = await (text.startsWith("\t") ? reading : reading.catch(() => null));
  if (!read || tableaux !== session.tableaux) return false;
  edits.replaceAll({ ...read.state, source: undefined, theory: undefined, weights: undefined });
  notify("upload", read.warnings);
  toast("Pasted in place of the old tableaux. Undo brings them back.");
  return true;
}

/** Several cells go in as they would in a spreadsheet. @param {ClipboardEvent} event */
function onPaste(event) {
  const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/[\r\n]+$/, "");
  if (!/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const [{ row, column }, { tableaux }] = [current, session];
  const lines = text.split(/\r\n?|\n/).map((line) => line.split("\t"));
  const mayBeWhole = lines.length > 1 && row === 0 && column === INPUT;
  attempt(async () => {
    if ((mayBeWhole && (await pasteWhole(text))) || tableaux !== session.tableaux) return;
    const width = lines.reduce((most, cells) => Math.max(most, cells.length), 0);
    if (width * lines.length > MAX_PASTED) {
      const message = `at most ${counted(MAX_PASTED, "cell")} can be pasted at once`;
      throw new Failure(400, [{ message, hint: "save them as a file, and open that" }]);
    }
    const beyond = Array.from({ length: width }, (_, at) => columns[columns.length - 1] + at + 1);
    const places = [...columns, ...beyond].slice(columns.indexOf(column));
    edits.writeCells(
      lines.flatMap((cells, down) =>
        cells.map((cell, at) => ({ row: row + down, column: places[at], text: cell.trim() })),
      ),
    );
  });
}

/** @param {number} row @param {number} column */
function drawCell(row, column) {
  const [title, number] = [TITLES[column], column - ROLES.length + 1];
  if (row === HEAD && title) return h("th", { scope: "col", class: ROLES[column] }, title);
  const label =
    row === HEAD
      ? `Constraint ${number}`
      : `${title ?? `Marks for constraint ${number}`}, row ${row + 1}`;
  const field = formField(label, {
    "data-key": `cell ${row} ${column}`,
    size: 1,
    oninput: () => edits.writeCells([{ row, column, text: field.value }]),
    onfocus: () => markCurrent({ row, column }),
    onkeydown: (/** @type {KeyboardEvent} */ event) => onKey(event, field),
    onpaste: onPaste,
  });
  // The hidden copy of its text gives a cell its width.
  return h(row === HEAD ? "th" : "td", { class: ROLES[column] ?? "marks" }, h("span"), field);
}

/** @param {{row: number, column: number}} cell */
function markCurrent(cell) {
  current = cell;
  table.querySelector(".current")?.classList.remove("current");
  fieldAt(cell.row, cell.column)?.parentElement?.classList.add("current");
}

/** Changes only what differs, so that typing is never disturbed.
 * @param {HTMLTableRowElement} line @param {number} row @param {string[]} texts
 * @param {string[]} prompts */
function updateRow(line, row, texts, prompts) {
  const own = row === HEAD ? columns : columns.slice(0, -1);
  if (line.cells.length === 0) line.append(h("th", { class: "number" }, row >= 0 && `${row + 1}`));
  while (line.cells.length > own.length + 1) line.deleteCell(-1);
  own.forEach((column, at) => {
    const cell = line.cells[at + 1] ?? line.appendChild(drawCell(row, column));
    const [field, text, prompt] = [cell.querySelector("input"), texts[column], prompts[column]];
    if (!field) return;
    if (field.value !== (text ?? "")) field.value = text ?? "";
    if (field.placeholder !== (prompt ?? "")) field.placeholder = prompt ?? "";
    const sizer = cell.children[0];
    if (sizer.textContent !== (text || prompt || "")) sizer.textContent = text || prompt || "";
  });
  line.classList.toggle("first", row > 0 && Boolean(texts[INPUT]));
}

/** @param {Sheet} sheet @param {number} shown */
function drawFoot(sheet, shown) {
  const showMore = () => {
    pages += 2;
    draw();
  };
  const more = `Show more of the ${counted(sheet.rows.length, "row")}`;
  const advice =
    "Write marks as * or as numbers. Under Winner, put 1 or a frequency beside an attested form. " +
    "To bring a table from a spreadsheet, paste it into the first cell.";
  refill(foot, [
    sheet.rows.length > shown && button(more, showMore, { class: "link" }),
    sheet.fixed.length > 0 &&
      h(
        "p",
        { id: "fixed" },
        h("b", {}, "Fixed in advance: "),
        typeset(fixedRankings(sheet)),
        " ",
        button("Remove", edits.removeFixed, {
          class: "link",
          "aria-label": "Remove fixed rankings",
        }),
      ),
    h("p", { class: "muted" }, advice),
  ]);
}

function draw() {
  if (!session.tableaux) return;
  const { sheet } = session.tableaux;
  // A blank column and a blank row at the end become real ones when they are typed in.
  const wanted = [...usedColumns(sheet), ROLES.length + sheet.names.length];
  if (wanted[2] !== columns[2]) [head, body].forEach((part) => part.replaceChildren());
  columns = wanted;
  const shown = Math.ceil((pages * PAGE) / columns.length);
  const rows = [...sheet.rows, []].slice(0, shown + 1);
  const prompts = [...ROLES.map(() => ""), ...sheet.names.map((_, at) => `C${at + 1}`), "add one"];
  updateRow(head, HEAD, [...ROLES, ...sheet.names], prompts);
  while (body.rows.length > rows.length) body.deleteRow(-1);
  rows.forEach((texts, row) =>
    updateRow(body.rows[row] ?? body.insertRow(), row, texts, texts.length ? [] : PROMPTS),
  );
  drawFoot(sheet, shown + 1);
}

/** Marks the cells at fault, and gives the messages in the grid's terms. @param {Diagnostic[]} all */
export function showCellFaults(all) {
  for (const field of table.querySelectorAll("[aria-invalid]")) field.ariaInvalid = null;
  return all.map((diagnostic) => {
    if (!session.tableaux || session.tableaux.source) return diagnostic;
    const { cell, ...fault } = locate(diagnostic, session.tableaux.sheet);
    if (cell) fieldAt(cell.row, cell.column)?.setAttribute("aria-invalid", "true");
    return fault;
  });
}

/** @param {() => void} chooseApriori Asks for a file of a-priori rankings. */
export function setUpGrid(chooseApriori) {
  const removeConstraint = () => {
    const at = current.column - ROLES.length;
    if (session.tableaux?.sheet.names[at] === undefined) toast("First click in its column");
    else edits.removeConstraint(at);
  };
  const clear = () => {
    const gone = { source: undefined, ranking: undefined, theory: undefined, weights: undefined };
    edits.replaceAll({ sheet: { names: ["", ""], rows: [], fixed: [] }, ...gone });
    moveTo(0, INPUT);
  };
  const actions = menu("Table", [
    ["Insert a row below (Shift+Enter)", insertBelow],
    ["Remove this row", () => current.row !== HEAD && edits.removeRow(current.row)],
    ["Remove this constraint", removeConstraint],
    ["Open a-priori rankings…", chooseApriori],
    ["Clear the table", clear],
  ]);
  byId("sheet-menu").append(actions);
  byId("sheet").append(table, foot);
  on(["open"], () => {
    [pages, columns] = [1, []];
    draw();
    markCurrent({ row: 0, column: INPUT });
  });
  on(["source", "replaced"], draw);
}
