// One tableau.

import { classes, h, rove } from "../dom.js";
import { asterisks, explainMarks } from "../marks.js";
import { makeDraggable } from "../ranker.js";
import { session } from "../session.js";
import { slashed, visible } from "../text.js";
import { drawScores, rounded } from "./scores.js";

/** @import { Cell, Column, Row, Tableau, Verdict } from "../types.js" */
/**
 * @typedef {object} Parts
 * @property {boolean} hasScores
 * @property {(column: Column, cell: HTMLElement) => HTMLElement} heading
 * @property {(row: Row) => HTMLElement} sign What stands before the form.
 * @property {(row: Row) => Record<string, boolean>} kinds The row's classes.
 * @property {(row: Row, cell: Cell, column: Column) => HTMLElement} cell
 */

/** A longer number of tied candidates is only in the tooltip. */
const MAX_DIGITS = 7;

/** What a brief tableau says after a row's forms. @param {Row} row */
function drawNotes({ count = "1", structure, operation }) {
  const short = count === "infinite" ? "∞" : count.length > MAX_DIGITS ? "many" : count;
  const title = `${count === "infinite" ? "Infinitely many" : count} candidates have these marks`;
  return [
    ...[operation, structure].map((note) => note && h("span", { class: "note" }, ` (${note})`)),
    count !== "1" && h("span", { class: "note", title }, ` ×${short}`),
  ];
}

/** Without the stratum, which the tableau's title has. @param {Column} column @param {Tableau} tableau */
function drawName({ name, parts = [name] }, { stratum }) {
  let skipped = stratum && name.startsWith(`${stratum}:`) ? stratum.length + 1 : 0;
  const draw = (/** @type {string} */ part, /** @type {number} */ at) => {
    const rest = part.slice(Math.max(skipped, 0));
    skipped -= part.length;
    return at % 2 ? h("span", { class: "caps" }, rest) : rest;
  };
  return h("span", {}, parts.map(draw));
}

/** How an evaluated tableau draws its parts. Other kinds replace some of these.
 * @param {Tableau} tableau @param {Verdict[]} typed @param {boolean} isSummed Whether marks are
 * multiplied by weights, and so written as numbers. @returns {Parts} */
export function plainParts(tableau, typed, isSummed) {
  // Where forms vary, an attested one that is not the most probable is no failure.
  const isAttested = (/** @type {Row} */ row) => row.attested && row.probability === undefined;
  return {
    hasScores: true,
    heading: ({ name, weight }, cell) => (weight === undefined ? makeDraggable(cell, name) : cell),
    sign(row) {
      const [sign, meaning] = row.winner
        ? ["☞", "winner"]
        : isAttested(row)
          ? ["☹", "attested, but loses"]
          : [];
      const role = meaning && "img";
      return h("span", { class: "sign", title: meaning, role, "aria-label": meaning }, sign);
    },
    kinds(row) {
      const forms = [row.form, ...(row.tied ?? [])];
      const isTyped = forms.some((form) => typed.some(({ printed }) => printed === form));
      return { winner: row.winner, attested: isAttested(row), typed: isTyped };
    },
    cell(row, { marks, fatal, shaded, letter, text }, { name }) {
      const cell = h(
        "td",
        { class: classes({ marked: marks, fatal, shaded }) },
        text ?? (isSummed && marks ? String(marks) : asterisks(marks, fatal)),
        letter && h("b", { class: `letter-${letter}` }, `${marks ? " " : ""}${letter}`),
      );
      if (marks && !session.tableaux) explainMarks(cell, tableau, row, name, marks);
      return cell;
    },
  };
}

/** @param {Column[]} all @param {Tableau} tableau @param {Parts} parts @param {string} key */
export function drawTable(all, tableau, parts, key) {
  const shown = tableau.shown ?? all.map(({ dashed }, column) => ({ column, dashed }));
  const scores = drawScores(tableau, parts.hasScores);
  /** @param {(column: Column, at: number) => HTMLElement} draw */
  const across = (draw) =>
    shown.map(({ column, dashed }) => {
      const cell = draw(all[column], column);
      cell.classList.toggle("dashed", dashed);
      return cell;
    });
  const heading = (/** @type {Column} */ column) => {
    const weight = column.weight !== undefined && h("small", {}, rounded(column.weight));
    const cell = h("th", { scope: "col", class: "constraint" }, drawName(column, tableau), weight);
    return parts.heading(column, cell);
  };
  /** The cells that have marks to explain. @type {HTMLElement[][]} */
  const marked = [];
  const drawRow = (/** @type {Row} */ row) => {
    const cells = across((column, at) => parts.cell(row, row.cells[at], column));
    marked.push(cells.filter((cell) => cell.onfocus));
    return h(
      "tr",
      { class: classes(parts.kinds(row)) },
      h(
        "th",
        { scope: "row" },
        row.letter && h("span", { class: "row-letter" }, `${row.letter}.`),
        parts.sign(row),
        h("span", { class: "form" }, [row.form, ...(row.tied ?? [])].map(visible).join(" ~ ")),
        drawNotes(row),
      ),
      cells,
      scores.cells(row),
    );
  };
  const corner = h(
    "th",
    { scope: "col", class: "form" },
    tableau.title && h("span", { class: "note" }, `${tableau.title}: `),
    slashed(visible(tableau.form ?? tableau.input)),
  );
  const table = h(
    "table",
    {
      class: classes({ tableau: true, lettered: tableau.rows[0]?.letter }),
      "aria-label": `Tableau for ${slashed(tableau.input)}`,
    },
    h("thead", {}, h("tr", {}, corner, across(heading), scores.headings)),
    h("tbody", {}, tableau.rows.map(drawRow), scores.others(shown.length)),
  );
  rove(
    table,
    marked.filter((cells) => cells.length),
  );
  return h("div", { class: "scroller", "data-key": `tableau ${key}` }, table);
}
