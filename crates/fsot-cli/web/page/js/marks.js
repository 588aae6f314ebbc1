// The chart that appears over a mark: the candidate's positions, with those at fault lit up.

import { call, latestOnly } from "./api.js";
import { byId, classes, h, refill } from "./dom.js";
import { currentDocument } from "./session.js";
import { counted, problems, visible } from "./text.js";

/** @import { Row, Tableau } from "./types.js" */
/** @typedef {{positions: Record<string, string | null>[], marks: Record<string, number[]>, culprits: boolean[]}} Chart */

const MAX_ASTERISKS = 8;
const GAP = 6;
const nextSignal = latestOnly();

/** Such as `*!*` or `12!`. @param {number} marks @param {number | null} fatal Which mark is, from 1. */
export function asterisks(marks, fatal = null) {
  if (marks > MAX_ASTERISKS) return `${marks}${fatal ? "!" : ""}`;
  return fatal ? `${"*".repeat(fatal)}!${"*".repeat(marks - fatal)}` : "*".repeat(marks);
}

/** @param {Chart} chart @param {string} constraint */
function drawChart({ positions, marks, culprits }, constraint) {
  const row = (
    /** @type {string} */ kind,
    /** @type {string} */ title,
    /** @type {string[]} */ texts,
  ) => {
    /** @type {HTMLTableCellElement[]} */
    const cells = [];
    texts.forEach((text, at) => {
      // A tier's value is written once over all the neighbours that share it.
      const isShared =
        kind === "tier" && text === texts[at - 1] && culprits[at] === culprits[at - 1];
      if (isShared) cells[cells.length - 1].colSpan += 1;
      else cells.push(h("td", { class: classes({ culprit: culprits[at] }) }, text));
    });
    return h("tr", { class: kind }, h("th", {}, title), cells);
  };
  const values = (/** @type {string} */ key, none = "") =>
    positions.map((position) => position[key] ?? none);
  const tiers = Object.keys(positions[0] ?? {})
    .slice(2)
    .filter((tier) => values(tier).some(Boolean));
  return h(
    "table",
    {},
    row("form", "input", values("in", "∅")),
    row("form output", "output", values("out", "∅")),
    tiers.map((tier) => row("tier", tier, values(tier))),
    row(
      "tally",
      "marks",
      marks[constraint].map((count) => asterisks(count)),
    ),
  );
}

export function hideMarks() {
  nextSignal();
  byId("marks").hidden = true;
}

/** Below the cell if there is room, and always within the window. @param {HTMLElement} cell */
function place(cell) {
  const tip = byId("marks");
  tip.hidden = false;
  tip.style.left = "0";
  const [anchor, { width, height }] = [cell.getBoundingClientRect(), tip.getBoundingClientRect()];
  const left = Math.min(anchor.left + anchor.width / 2 - width / 2, innerWidth - width - GAP);
  const fitsBelow = anchor.bottom + height + 2 * GAP < innerHeight;
  tip.style.left = `${Math.max(GAP, left)}px`;
  tip.style.top = `${fitsBelow ? anchor.bottom + GAP : anchor.top - height - GAP}px`;
}

/** Makes a cell explain itself when it is pointed at or has the focus.
 * @param {HTMLElement} cell @param {Tableau} tableau @param {Row} row @param {string} constraint
 * @param {number} count */
export function explainMarks(cell, { input, stratum }, { form, cells }, constraint, count) {
  const document = currentDocument();
  const show = async () => {
    const signal = nextSignal();
    const request = {
      document,
      input,
      stratum,
      form,
      constraint,
      violations: cells.map(({ marks }) => marks),
    };
    const content = await call("marks", request, { signal }).then(
      (chart) => [drawChart(chart, constraint)],
      (error) => problems(error.diagnostics ?? []),
    );
    if (signal.aborted) return;
    const title = h(
      "p",
      {},
      h("b", {}, constraint),
      ` gives `,
      h("span", { class: "form" }, visible(form)),
      ` ${counted(count, "mark")}`,
    );
    refill(byId("marks"), [title, ...content]);
    place(cell);
    byId("marks").querySelector(".culprit")?.scrollIntoView({ block: "nearest", inline: "center" });
  };
  cell.setAttribute("aria-describedby", "marks");
  cell.onmouseenter = cell.onfocus = show;
  cell.onmouseleave = cell.onblur = hideMarks;
}

addEventListener("keydown", (event) => event.key === "Escape" && hideMarks());
