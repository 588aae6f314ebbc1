// Choosing a tableau's rows and columns, with a box to tick on each.

import { h } from "../dom.js";
import { counted, visible } from "../text.js";
import { choiceFor, choose } from "./options.js";
import { drawTable } from "./tableau.js";

/** @import { Layout, Row } from "../types.js" */
/** @import { Parts } from "./tableau.js" */

/** @param {string} label @param {string} key @param {boolean} checked @param {(() => void) | false} toggle */
function tick(label, key, checked, toggle) {
  return h("input", {
    type: "checkbox",
    "aria-label": label,
    "data-key": `${label} ${key}`,
    checked,
    disabled: !toggle,
    onchange: toggle,
  });
}

/** @param {Layout} layout With nothing hidden, and no empty column. @param {number} at Which tableau.
 * @param {Parts} plain @param {string} input */
export function drawChoices({ columns, tableaux }, at, plain, input) {
  const all = columns.map(({ name }) => name);
  const usual = all.filter((_, place) =>
    tableaux.some(({ shown }) => shown?.some(({ column }) => column === place) ?? true),
  );
  const isShown = (/** @type {string} */ name) => {
    const { has_all_columns, hidden_columns } = choiceFor(input);
    return (has_all_columns || usual.includes(name)) && !hidden_columns?.includes(name);
  };
  const toggleColumn = (/** @type {string} */ toggled) => {
    const kept = all.filter((name) => isShown(name) !== (name === toggled));
    const has_all_columns = kept.some((name) => !usual.includes(name));
    const hidden_columns = (has_all_columns ? all : usual).filter((name) => !kept.includes(name));
    choose(input, { has_all_columns, hidden_columns });
  };
  const hiddenRows = () => choiceFor(input).hidden_rows ?? [];
  const placeOf = (/** @type {Row} */ { form, structure = null }) =>
    hiddenRows().findIndex((row) => row.form === form && (row.structure ?? null) === structure);
  const isHidden = (/** @type {Row} */ row) => !row.winner && placeOf(row) >= 0;
  const toggleRow = (/** @type {Row} */ row) => {
    const name = { form: row.form, structure: row.structure ?? null };
    const hidden_rows = isHidden(row)
      ? hiddenRows().toSpliced(placeOf(row), 1)
      : [...hiddenRows(), name];
    choose(input, { hidden_rows });
  };
  /** @type {Parts} */
  const parts = {
    ...plain,
    heading({ name }, cell) {
      cell.classList.toggle("left-out", !isShown(name));
      cell.append(tick(`Show ${name}`, `${at} ${input}`, isShown(name), () => toggleColumn(name)));
      return cell;
    },
    sign(row) {
      const label = `Show ${visible(row.form)}${row.structure ? ` (${row.structure})` : ""}`;
      const box = tick(
        label,
        `${at} ${input}`,
        !isHidden(row),
        !row.winner && (() => toggleRow(row)),
      );
      return h("span", {}, box, plain.sign(row));
    },
    kinds: (row) => ({ ...plain.kinds(row), "left-out": isHidden(row) }),
    cell(row, cell, column) {
      const drawn = plain.cell(row, cell, column);
      drawn.classList.toggle("left-out", !isShown(column.name));
      return drawn;
    },
  };
  const rows = tableaux[at].rows.map((row) => ({ ...row, letter: undefined }));
  // Each stratum has columns of its own, so only a tableau that stands alone offers all.
  const shown = tableaux.length > 1 ? tableaux[at].shown : undefined;
  return drawTable(columns, { ...tableaux[at], rows, shown }, parts, `${at} ${input}`);
}

/** Says what is hidden, and warns if a row's loss can no longer be seen.
 * @param {Layout} layout @param {string} input */
export function describeHidden({ columns, tableaux }, input) {
  const { hidden_columns = [], hidden_rows = [] } = choiceFor(input);
  const gone = columns.filter(({ name }) => hidden_columns?.includes(name));
  const amounts = [
    hidden_rows?.length && counted(hidden_rows.length, "row"),
    gone.length && counted(gone.length, "column"),
  ].filter(Boolean);
  const unexplained = tableaux.flatMap(({ rows, shown }) => {
    const isUnexplained = (/** @type {Row} */ { cells }) =>
      cells.some(({ fatal }) => fatal) && shown?.every(({ column }) => !cells[column].fatal);
    return rows.filter(isUnexplained).map(({ form }) => visible(form));
  });
  return {
    amount: amounts.length > 0 && `${amounts.join(" and ")} hidden`,
    warning:
      unexplained.length > 0 && `A hidden column has the fatal mark of ${unexplained.join(", ")}.`,
  };
}
