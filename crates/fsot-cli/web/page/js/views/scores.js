// The numbers of a tableau under weights. They are written as the printed tableaux write them.

import { h } from "../dom.js";

/** @import { Row, Tableau } from "../types.js" */

/** The columns after the marks: a row's field, its heading and what that means. */
const SCORES = /** @type {const} */ ([
  ["harmony", "H", "Harmony"],
  ["probability", "P", "Probability of the form, over all the candidates that have it"],
  ["observed", "observed", "The form's share of its input's frequencies"],
]);

/** A weight or a harmony. @param {number} value */
export function rounded(value) {
  const text = Number(value.toFixed(3)) === value ? String(value) : value.toFixed(3);
  return text.replace("-", "−");
}

/** With three digits that tell. @param {number} value */
function probabilityText(value) {
  if (value === 0) return "0";
  return value < 1e-4
    ? value.toExponential(1)
    : value < 0.1
      ? value.toPrecision(3)
      : value.toFixed(3);
}

/** @param {(typeof SCORES)[number][0]} score @param {number} [value] @param {number} [error] */
function drawScore(score, value, error) {
  if (value === undefined) return h("td", { class: "score" });
  const title =
    error === undefined ? String(value) : `${value} ± ${error.toFixed(4)}, from samples`;
  return score === "harmony"
    ? h("td", { class: "score", title }, rounded(value))
    : h("td", { class: "score", title, style: `--share: ${value * 100}%` }, probabilityText(value));
}

/** The headings of a tableau's scores, a row's cells, and a last row for the forms that have none.
 * @param {Tableau} tableau @param {boolean} areShown */
export function drawScores({ rows, rest }, areShown) {
  const scores = SCORES.filter(([score]) => areShown && rows.some((row) => score in row));
  const cell = (/** @type {Row} */ row, /** @type {(typeof SCORES)[number][0]} */ score) => {
    if (score !== "probability") return drawScore(score, row[score]);
    // Samples count forms, so rows with one form have one figure between them.
    const isRepeat = "standard_error" in row && rows.find(({ form }) => form === row.form) !== row;
    return drawScore(score, isRepeat ? undefined : row.probability, row.standard_error);
  };
  return {
    headings: scores.map(([, text, title]) =>
      h("th", { scope: "col", class: "score", title }, text),
    ),
    cells: (/** @type {Row} */ row) => scores.map(([score]) => cell(row, score)),
    others: (/** @type {number} */ columns) =>
      areShown &&
      Boolean(rest) &&
      h(
        "tr",
        { class: "others" },
        h("th", { scope: "row", colspan: columns + 1 }, "all others"),
        scores.map(([score]) => drawScore(score, score === "probability" ? rest : undefined)),
      ),
  };
}
