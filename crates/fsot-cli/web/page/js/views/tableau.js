// One tableau, with the verdicts on its named candidates.

import { button, classes, formField, h, rove } from "../dom.js";
import { asterisks, explainMarks } from "../marks.js";
import { makeDraggable } from "../ranker.js";
import { announce, session } from "../session.js";
import { slashed, visible } from "../text.js";

/** @import { Cell, Layout, Row, Verdict } from "../types.js" */

/** @param {Layout} layout @param {string} input As the user wrote it. @param {Verdict[]} typed */
export function drawTable({ columns, tableaux: [tableau] }, input, typed) {
  const order = columns.map(({ name }) => name);
  const heading = (/** @type {Layout["columns"][0]} */ { name, dashed }) =>
    makeDraggable(
      h("th", { scope: "col", class: classes({ constraint: true, dashed }) }, h("span", {}, name)),
      name,
      order,
    );
  /** The cells that have marks to explain. @type {HTMLElement[][]} */
  const marked = [];
  const drawRow = (/** @type {Row} */ row) => {
    const cells = row.cells.map(({ marks, fatal, shaded, letter }, column) => {
      const cell = h(
        "td",
        { class: classes({ marked: marks, fatal, shaded, dashed: columns[column].dashed }) },
        asterisks(marks, fatal),
        letter && h("b", { class: `letter-${letter}` }, `${marks ? " " : ""}${letter}`),
      );
      if (marks && !session.tableaux) explainMarks(cell, input, row, order[column], marks);
      return cell;
    });
    marked.push(cells.filter((cell) => cell.onfocus));
    const [sign, meaning] = row.winner
      ? ["☞", "winner"]
      : row.attested
        ? ["☹", "attested, but loses"]
        : [];
    const isTyped = typed.some(({ printed }) => printed === row.form);
    return h(
      "tr",
      { class: classes({ winner: row.winner, attested: row.attested, typed: isTyped }) },
      h(
        "th",
        { scope: "row" },
        h(
          "span",
          { class: "sign", title: meaning, role: meaning && "img", "aria-label": meaning },
          sign,
        ),
        h("span", { class: "form" }, visible(row.form)),
      ),
      cells,
    );
  };
  const corner = h("th", { scope: "col", class: "form" }, slashed(tableau.input));
  const table = h(
    "table",
    { class: "tableau", "aria-label": `Tableau for ${slashed(tableau.input)}` },
    h("thead", {}, h("tr", {}, corner, columns.map(heading))),
    h("tbody", {}, tableau.rows.map(drawRow)),
  );
  rove(
    table,
    marked.filter((cells) => cells.length),
  );
  return h("div", { class: "scroller", "data-key": `tableau ${input}` }, table);
}

/** @param {Verdict} verdict @param {string} kind @param {HTMLElement} [action] */
function drawVerdict({ form, passes, reason }, kind, action) {
  const outcome = reason.startsWith("loses")
    ? reason
    : passes
      ? `wins${reason && "; "}${reason}`
      : `has no row: ${reason}`;
  return h(
    "li",
    { class: kind },
    kind === "wrong" && "Attested ",
    h("span", { class: "form" }, form),
    ` ${outcome}.`,
    action,
  );
}

/** Why each attested form that loses does so, and what becomes of each typed one.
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
    attested.filter(({ passes }) => !passes).map((verdict) => drawVerdict(verdict, "wrong")),
    typed.map((verdict, index) => drawVerdict(verdict, "typed", remover(index))),
  );
}

/** @param {string} input */
export function candidateField(input) {
  const field = formField(`Add a candidate for ${input}`, {
    "data-key": `candidate ${input}`,
    placeholder: "Type a candidate and press Enter",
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
