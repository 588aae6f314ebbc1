// A tableau as an exercise: the student fills in the marks, picks the winner, and checks.

import { button, classes, formField, h, refill } from "../dom.js";
import { on } from "../session.js";
import { counted, visible } from "../text.js";
import { hiddenMarks, hiddenWinners } from "./options.js";
import { drawTable } from "./tableau.js";

/** @import { Cell, Column, Row, Tableau } from "../types.js" */
/** @import { Parts } from "./tableau.js" */
/** @typedef {{marks: Map<string, string>, winners: Set<string>, stage: "open" | "checked" | "solved"}} Answers */

/** By tableau. They are not stored, so that a teacher's are never shared. @type {Map<string, Answers>} */
const answered = new Map();
on(["open"], () => answered.clear());
on(["source", "replaced"], () => answered.forEach((answers) => (answers.stage = "open")));

export const restartExercises = () => answered.clear();

/** Tells a row from the others, and stays the same under any ranking.
 * @param {Row} row @param {Column[]} columns */
function nameOf({ form, cells }, columns) {
  return JSON.stringify([form, columns.map(({ name }, at) => `${name} ${cells[at].marks}`).sort()]);
}

/** Whether what is typed, as `**!` or `2`, says the cell's marks. @param {string} typed @param {Cell} cell */
function isRight(typed, { marks }) {
  const bare = typed.replace(/[\s!]/g, "").replace("−", "-").replace(",", ".");
  return (/^\**$/.test(bare) ? bare.length : Number(bare)) === Number(marks);
}

/** What is wrong with the student's choice of winners, if anything.
 * @param {Row[]} rows @param {(row: Row) => boolean} isPicked */
function judgeWinners(rows, isPicked) {
  const picked = rows.filter(isPicked);
  if (picked.length === 0) return "Now choose the winner.";
  if (!picked.some(({ winner }) => winner)) return "The winner is not the one that you chose.";
  if (!picked.every(({ winner }) => winner)) return "Not all of those win.";
  return rows.some((row) => row.winner && !isPicked(row)) && "Another candidate wins too.";
}

/** @param {number} wrongCells @param {string | false} ofWinners */
function feedback(wrongCells, ofWinners) {
  const ofCells = wrongCells > 0 && `${counted(wrongCells, "cell")} to look at again.`;
  const faults = [ofCells, ofWinners].filter(Boolean).join(" ");
  return h("span", { class: faults ? "wrong" : "right" }, faults || "✓ All correct");
}

/** @param {Column[]} columns @param {Tableau} tableau @param {Parts} plain @param {string} key */
export function drawExercise(columns, tableau, plain, key) {
  /** @type {Answers} */
  const answers = answered.get(key) ?? { marks: new Map(), winners: new Set(), stage: "open" };
  answered.set(key, answers);
  const [box, result] = [h("div", { class: "exercise" }), h("span", { role: "status" })];
  const isPicked = (/** @type {Row} */ row) => answers.winners.has(nameOf(row, columns));
  let wrongCells = 0;
  const go = (/** @type {Answers["stage"]} */ stage) => {
    answers.stage = stage;
    draw();
  };

  /** @type {Parts["sign"]} */
  const picker = (row) => {
    const name = nameOf(row, columns);
    const pick = () => {
      if (!answers.winners.delete(name)) answers.winners.add(name);
      go("open");
    };
    const isWrong = answers.stage === "checked" && isPicked(row) && !row.winner;
    return button("☞", pick, {
      class: classes({ sign: true, mistaken: isWrong }),
      "aria-label": `${visible(row.form)} wins`,
      "aria-pressed": String(isPicked(row)),
      "data-key": `winner ${key} ${tableau.rows.indexOf(row)}`,
    });
  };
  /** @type {Parts["cell"]} */
  const blank = (row, cell, column) => {
    const name = `${nameOf(row, columns)} ${column.name}`;
    const value = answers.marks.get(name) ?? "";
    const isWrong = answers.stage === "checked" && !isRight(value, cell);
    wrongCells += Number(isWrong);
    const field = formField(`Marks of ${visible(row.form)} for ${column.name}`, {
      value,
      size: 1,
      "aria-invalid": isWrong && "true",
      "data-key": `marks ${key} ${name}`,
      oninput() {
        answers.marks.set(name, field.value);
        [answers.stage, field.ariaInvalid] = ["open", null];
        result.replaceChildren();
      },
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && go("checked"),
    });
    return h("td", { class: "blank" }, field);
  };
  /** @type {Parts} */
  const unsolved = {
    ...plain,
    hasScores: !hiddenWinners.get(),
    cell: hiddenMarks.get()
      ? blank
      : (row, { marks, text }, column) => {
          const bare = {
            marks,
            text: text?.replace("!", ""),
            fatal: null,
            shaded: false,
            letter: null,
          };
          return plain.cell(row, bare, column);
        },
    ...(hiddenWinners.get() && { sign: picker, kinds: (row) => ({ picked: isPicked(row) }) }),
  };

  function draw() {
    const isSolved = answers.stage === "solved";
    wrongCells = 0;
    const table = drawTable(columns, tableau, isSolved ? plain : unsolved, key);
    const ofWinners = hiddenWinners.get() && judgeWinners(tableau.rows, isPicked);
    refill(result, [answers.stage === "checked" && feedback(wrongCells, ofWinners)]);
    const actions = h(
      "div",
      { class: "bar" },
      !isSolved && button("Check", () => go("checked"), { "data-key": `check ${key}` }),
      button(
        isSolved ? "Hide the answer" : "Show the answer",
        () => go(isSolved ? "open" : "solved"),
        {
          class: "quiet",
          "data-key": `answer ${key}`,
        },
      ),
      result,
    );
    refill(box, [table, actions]);
  }
  draw();
  return box;
}

/** What the student is to do. */
export function drawTask() {
  const tasks = [
    hiddenMarks.get() && "type each candidate's marks, as * or a number",
    hiddenWinners.get() && "click ☞ beside the winner",
  ];
  const task = `${tasks.filter(Boolean).join(", and ")}.`;
  return h("p", { class: "task" }, h("b", {}, "Exercise: "), task);
}
