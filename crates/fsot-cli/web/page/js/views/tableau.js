// One tableau, with the verdicts on its named candidates.

import { button, classes, formField, h, rove } from "../dom.js";
import { asterisks, explainMarks } from "../marks.js";
import { makeDraggable } from "../ranker.js";
import { announce, session } from "../session.js";
import { slashed, typeset, visible } from "../text.js";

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
function drawNotes({ count = "1", structure }) {
  const short = count === "infinite" ? "∞" : count.length > MAX_DIGITS ? "many" : count;
  const title = `${count === "infinite" ? "Infinitely many" : count} candidates have these marks`;
  return [
    structure && h("span", { class: "note" }, ` (${structure})`),
    count !== "1" && h("span", { class: "note", title }, ` ×${short}`),
  ];
}

/** @param {Column} column */
function drawName({ name, parts = [name] }) {
  return h(
    "span",
    {},
    parts.map((part, at) => (at % 2 ? h("span", { class: "caps" }, part) : part)),
  );
}

/** The columns after the marks, in a theory with weights. */
const SCORES = /** @type {const} */ ([
  ["harmony", "H", "Harmony"],
  ["probability", "p", "Probability"],
]);

/** @param {Row} row @param {"harmony" | "probability"} score */
function drawScore(row, score) {
  const value = row[score] ?? "";
  const isTiny = Number(value) > 0 && Number(value) < 0.0005;
  const text = score === "harmony" ? String(value) : isTiny ? "<0.001" : Number(value).toFixed(3);
  const style = score === "probability" && `--share: ${Number(value) * 100}%`;
  return h("td", { class: "score", title: String(value), style }, text.replace("-", "−"));
}

/** How an evaluated tableau draws its parts. Other kinds replace some of these.
 * @param {string} input @param {Verdict[]} typed @param {boolean} canExplain @returns {Parts} */
export function plainParts(input, typed, canExplain) {
  return {
    hasScores: true,
    heading: ({ name, weight }, cell) => (weight === undefined ? makeDraggable(cell, name) : cell),
    sign(row) {
      const [sign, meaning] = row.winner
        ? ["☞", "winner"]
        : row.attested
          ? ["☹", "attested, but loses"]
          : [];
      const role = meaning && "img";
      return h("span", { class: "sign", title: meaning, role, "aria-label": meaning }, sign);
    },
    kinds(row) {
      const forms = [row.form, ...(row.tied ?? [])];
      const isTyped = forms.some((form) => typed.some(({ printed }) => printed === form));
      return { winner: row.winner, attested: row.attested, typed: isTyped };
    },
    cell(row, { marks, fatal, shaded, letter, text }, { name }) {
      const cell = h(
        "td",
        { class: classes({ marked: marks, fatal, shaded }) },
        text ?? asterisks(marks, fatal),
        letter && h("b", { class: `letter-${letter}` }, `${marks ? " " : ""}${letter}`),
      );
      if (marks && canExplain) explainMarks(cell, input, row, name, marks);
      return cell;
    },
  };
}

/** @param {Column[]} all @param {Tableau} tableau @param {Parts} parts @param {string} key */
export function drawTable(all, tableau, parts, key) {
  const shown = tableau.shown ?? all.map(({ dashed }, column) => ({ column, dashed }));
  const scores = SCORES.filter(([score]) => parts.hasScores && score in (tableau.rows[0] ?? {}));
  /** @param {(column: Column, at: number) => HTMLElement} draw */
  const across = (draw) =>
    shown.map(({ column, dashed }) => {
      const cell = draw(all[column], column);
      cell.classList.toggle("dashed", dashed);
      return cell;
    });
  const heading = (/** @type {Column} */ column) => {
    const weight = column.weight !== undefined && h("small", {}, String(column.weight));
    const cell = h("th", { scope: "col", class: "constraint" }, drawName(column), weight);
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
      scores.map(([score]) => drawScore(row, score)),
    );
  };
  const corner = h("th", { scope: "col", class: "form" }, slashed(tableau.input));
  const totals = scores.map(([, text, title]) =>
    h("th", { scope: "col", class: "score", title }, text),
  );
  const table = h(
    "table",
    {
      class: classes({ tableau: true, lettered: tableau.rows[0]?.letter }),
      "aria-label": `Tableau for ${slashed(tableau.input)}`,
    },
    h("thead", {}, h("tr", {}, corner, across(heading), totals)),
    h("tbody", {}, tableau.rows.map(drawRow)),
  );
  rove(
    table,
    marked.filter((cells) => cells.length),
  );
  return h("div", { class: "scroller", "data-key": `tableau ${key}` }, table);
}

/** @param {Verdict} verdict @param {string} kind @param {HTMLElement} [action] */
function drawVerdict({ form, passes, reason }, kind, action) {
  const outcome = reason.startsWith("loses")
    ? reason
    : passes
      ? reason.replace(/^(?!wins)/, reason ? "wins; " : "wins")
      : `has no row: ${reason}`;
  return h(
    "li",
    { class: kind },
    kind !== "typed" && "Attested ",
    h("span", { class: "form" }, form),
    ` ${typeset(outcome)}.`,
    action,
  );
}

/** Why each attested form that does not win alone fails to, and what becomes of each typed one.
 * @param {string} input @param {Verdict[]} attested @param {Verdict[]} typed */
export function drawVerdicts(input, attested, typed) {
  const own = session.grammar.typed.filter((entry) => entry.input === input);
  const remover = (/** @type {number} */ index) => {
    const remove = () => {
      session.grammar.typed = session.grammar.typed.filter((entry) => entry !== own[index]);
      announce("typed");
    };
    return button("×", remove, {
      class: "quiet",
      "data-key": undefined,
      "aria-label": `Remove ${typed[index].form}`,
    });
  };
  return h(
    "ul",
    { class: "verdicts", "aria-live": "polite" },
    attested
      .filter(({ passes, rivals = [] }) => !passes || rivals.length > 0)
      .map((verdict) => drawVerdict(verdict, verdict.passes ? "shared" : "wrong")),
    typed.map((verdict, index) => drawVerdict(verdict, "typed", remover(index))),
  );
}

/** @param {string} input */
export function candidateField(input) {
  const field = formField(`Add a candidate for ${input}`, {
    "data-key": `candidate ${input}`,
    placeholder: "Try a candidate of your own",
    onkeydown(/** @type {KeyboardEvent} */ event) {
      const form = field.value.trim();
      if (event.key !== "Enter" || event.isComposing || !form) return;
      const others = session.grammar.typed.filter(
        (old) => old.input !== input || old.form !== form,
      );
      session.grammar.typed = [...others, { input, form }];
      field.value = "";
      announce("typed");
    },
  });
  return field;
}
