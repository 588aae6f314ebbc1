// Changes to the open tableaux, and taking them back. A sheet is replaced, never changed.

import { call } from "../api.js";
import { announce, on, session } from "../session.js";
import { CANDIDATE, ROLES, followColumns } from "./cells.js";

/** @import { Diagnostic, Sheet, TableauDocument, Upload } from "../types.js" */
/**
 * @typedef {Pick<TableauDocument, "sheet" | "source" | "ranking" | "theory" | "weights">} State
 * @typedef {{input: string, form: string, structure: string | null, frequency: number, marks: string[]}} ReadRow
 * @typedef {Omit<Sheet, "rows"> & {rows: ReadRow[], ranking: string | null, warnings: Diagnostic[]}} Read
 */

/** The row of the headings. */
export const HEAD = -1;
/** Changes of one cell, or of the weights, that come this close are taken back together. */
const PAUSE_MS = 700;

/** @type {State[]} */
let states = [];
/** The place among them of the present one. */
let now = 0;
let last = { topic: "", time: 0 };
let topic = "";

/** @param {State} tableaux @returns {State} */
const stateOf = ({ sheet, source, ranking, theory, weights }) => ({
  sheet,
  source,
  ranking,
  theory,
  weights,
});

function record() {
  if (!session.tableaux) return;
  const [state, old, time] = [stateOf(session.tableaux), states[now], performance.now()];
  const fields = /** @type {(keyof State)[]} */ (Object.keys(state));
  const changed = fields.filter((field) => state[field] !== old[field]);
  if (changed.length === 0) return;
  topic ||= String(changed) === "weights" ? "weights" : "";
  if (!topic || topic !== last.topic || time - last.time > PAUSE_MS) now += 1;
  states = [...states.slice(0, now), state];
  [last, topic] = [{ topic, time }, ""];
}

on(["open"], () => {
  states = session.tableaux ? [stateOf(session.tableaux)] : [];
  [now, last] = [0, { topic: "", time: 0 }];
});
on(["source", "replaced"], record);

/** @param {number} step Back or forth through the changes. */
export function travel(step) {
  if (!session.tableaux || !states[now + step]) return;
  now += step;
  last = { topic: "", time: 0 };
  Object.assign(session.tableaux, states[now]);
  announce("source");
}

/** @param {(sheet: Sheet) => Partial<Sheet>} change @param {number} removed A column that goes. */
function edit(change, removed = -1) {
  const { tableaux } = session;
  if (!tableaux) return;
  const sheet = { ...tableaux.sheet, ...change(tableaux.sheet) };
  if (sheet.names !== tableaux.sheet.names) {
    Object.assign(tableaux, followColumns(tableaux, sheet.names, removed));
  }
  Object.assign(tableaux, { sheet, source: undefined });
  announce("source");
}

/** @param {string[]} cells @param {number} length */
const padded = (cells, length, filling = "") =>
  cells.length < length ? [...cells, ...Array(length - cells.length).fill(filling)] : cells;

/** Writes cells. The sheet grows to hold them.
 * @param {{row: number, column: number, text: string}[]} cells */
export function writeCells(cells) {
  topic = cells.length === 1 ? `${cells[0].row} ${cells[0].column}` : "";
  edit((sheet) => {
    const width = cells.reduce((most, { column }) => Math.max(most, column + 1), ROLES.length);
    let names = padded(sheet.names, width - ROLES.length);
    const full = ROLES.length + names.length;
    const rows = sheet.rows.map((row) => padded(row, full));
    for (const { row, column, text } of cells) {
      while (rows.length <= row) rows.push(padded([], full));
      if (row !== HEAD) rows[row] = rows[row].with(column, text);
      else if (column >= ROLES.length) names = names.with(column - ROLES.length, text);
    }
    return { names, rows, weights: sheet.weights && padded(sheet.weights, names.length, "0") };
  });
}

/** @param {number} at */
export function insertRow(at) {
  edit(({ names, rows }) => ({
    rows: rows.toSpliced(at, 0, padded([], ROLES.length + names.length)),
  }));
}

/** The first row of a tableau leaves its input to the next. @param {number} at */
export function removeRow(at) {
  edit(({ rows }) => {
    const [gone, next] = [rows[at], rows[at + 1]];
    if (!gone || !next?.[CANDIDATE] || next[0]) return { rows: rows.toSpliced(at, 1) };
    return { rows: rows.toSpliced(at, 2, next.with(0, gone[0])) };
  });
}

/** @param {number} at Among the constraints. */
export function removeConstraint(at) {
  edit(({ names, rows, weights, fixed }) => {
    const above = fixed.filter(([, low]) => low === at).map(([high]) => high);
    const through = fixed.flatMap(([high, low]) => (high === at ? above.map((a) => [a, low]) : []));
    const others = [...fixed.filter((pair) => !pair.includes(at)), ...through];
    return {
      names: names.toSpliced(at, 1),
      rows: rows.map((row) => row.toSpliced(ROLES.length + at, 1)),
      weights: weights?.toSpliced(at, 1),
      fixed: others.map((pair) => pair.map((column) => column - Number(column > at))),
    };
  }, at);
}

export function removeFixed() {
  edit(() => ({ fixed: [] }));
}

/** Puts other tableaux, or a change to all of these, in place. @param {Partial<State>} state */
export function replaceAll(state) {
  if (!session.tableaux) return;
  Object.assign(session.tableaux, state);
  announce("source");
}

/** The cells of a document, as the server reads them.
 * @param {object} document @param {Upload} [apriori] A file of rankings to fix as well. */
export async function readSheet(document, apriori) {
  /** @type {Read} */
  const read = await call("sheet", { document, apriori }, { seconds: 30 });
  const rows = read.rows.map(({ input, form, structure, frequency, marks }) => [
    input,
    form,
    structure ?? "",
    frequency ? String(frequency) : "",
    ...marks.map((mark) => (mark === "0" ? "" : mark)),
  ]);
  const { names, weights, fixed, ranking, warnings } = read;
  /** @type {Sheet} */
  const sheet = { names, rows, fixed, weights: weights ?? undefined };
  return { state: { sheet, ranking: ranking ?? undefined }, warnings };
}
