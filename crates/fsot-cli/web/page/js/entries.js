// The list of inputs, each with an optional attested form and the verdict on it.

import { call } from "./api.js";
import { button, byId, formField, h, refill } from "./dom.js";
import { attempt, dismiss, notify, toast } from "./notices.js";
import { announce, currentDocument, entries, on, session } from "./session.js";
import { capitalized, counted } from "./text.js";

/** @import { Diagnostic, Entry, Verdict, Work } from "./types.js" */

/** The rows drawn at a time. All count in the results, drawn or not. */
const PAGE = 200;
let shown = PAGE;
/** @type {Map<Entry, HTMLElement>} */
const verdictCells = new Map();
const body = h("tbody");
/** Each column's heading, and what it says while it is blank. */
const COLUMNS = {
  input: ["Input", "Type or paste"],
  form: ["Attested form", "optional"],
  frequency: ["Frequency", "1"],
};
let isWeighted = false;

/** Frequencies have a column only where they count, or where there are some. */
function columns() {
  const hasFrequencies = isWeighted || session.grammar.entries.some((entry) => entry.frequency);
  return /** @type {(keyof Entry)[]} */ (Object.keys(COLUMNS).slice(0, hasFrequencies ? 3 : 2));
}
let drawn = columns();

/** @param {boolean} doCount Whether the theory makes use of them. */
export function offerFrequencies(doCount) {
  isWeighted = doCount;
  if (columns().length !== drawn.length) draw();
}

/** The input in the row that has the cursor, or "". */
export function focusedInput() {
  return body.querySelector("tr:focus-within")?.querySelector("input")?.value.trim() ?? "";
}

/** @param {number} row @param {keyof Entry} column */
function focusField(row, column) {
  body.rows[row]?.querySelectorAll("input")[drawn.indexOf(column)].focus();
}

/** @param {Entry} entry @param {number} row */
function drawRow(entry, row) {
  const all = session.grammar.entries;
  const field = (/** @type {keyof Entry} */ column) => {
    const [label, prompt] = COLUMNS[column];
    const element = formField(`${label} ${row + 1}`, {
      "data-key": `${column} ${row}`,
      value: entry[column],
      placeholder: prompt,
      oninput() {
        entry[column] = element.value;
        // Typing in the blank row at the end makes it a real one.
        if (!all.includes(entry)) {
          all.push(entry);
          shown = Math.max(shown, all.length);
          body.append(drawRow({ input: "", form: "" }, body.rows.length));
        }
        announce("entries");
      },
      onkeydown(/** @type {KeyboardEvent} */ event) {
        const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (!step || event.isComposing) return;
        event.preventDefault();
        focusField(row + step, event.key === "Enter" ? "input" : column);
      },
      onpaste: (/** @type {ClipboardEvent} */ event) => paste(event, row, column),
    });
    return h("td", { class: `${column}-column` }, element);
  };
  const verdict = h("td", { class: "verdict" });
  verdictCells.set(entry, verdict);
  const remove = () => {
    setEntries(all.filter((other) => other !== entry));
    focusField(row, "input");
  };
  return h(
    "tr",
    {},
    drawn.map(field),
    verdict,
    h(
      "td",
      {},
      button("×", remove, {
        class: "quiet",
        "aria-label": `Remove input ${row + 1}`,
        "data-key": undefined,
      }),
    ),
  );
}

function draw() {
  const all = session.grammar.entries;
  const focused = body.querySelector(":focus")?.getAttribute("data-key");
  drawn = columns();
  verdictCells.clear();
  body.replaceChildren(...all.slice(0, shown).map(drawRow));
  body.append(drawRow({ input: "", form: "" }, body.rows.length));
  const showMore = () => {
    shown += 5 * PAGE;
    draw();
    announce("view");
  };
  const heads = drawn.map((column) => h("th", { class: `${column}-column` }, COLUMNS[column][0]));
  heads.push(h("th", { class: "verdict-column" }, "Derived?"));
  refill(byId("entries"), [
    h("table", {}, h("thead", {}, h("tr", {}, heads, h("td"))), body),
    all.length > shown &&
      button(`Show more of the ${counted(all.length, "input")}`, showMore, { class: "link" }),
  ]);
  [...body.querySelectorAll("input")].find(({ dataset }) => dataset.key === focused)?.focus();
}

/** @param {Entry[]} all */
export function setEntries(all) {
  session.grammar.entries = all;
  draw();
  announce("entries");
}

/** Adds the inputs that the server has read from a file or from pasted cells.
 * @param {{inputs: Entry[], warnings: Diagnostic[]}} read @param {number} row Where they go. */
export function addEntries({ inputs, warnings }, row = Infinity) {
  const all = session.grammar.entries;
  const together = [...all.slice(0, row), ...inputs, ...all.slice(row)];
  setEntries(together.filter(({ input, form }) => input || form));
  notify("upload", warnings);
  toast(`Added ${counted(inputs.length, "input")}`);
}

/** Several cells become rows; one is pasted as usual.
 * @param {ClipboardEvent} event @param {number} row @param {keyof Entry} column */
function paste(event, row, column) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!/[\t\r\n]/.test(text.trim())) return;
  event.preventDefault();
  if (column !== "input" && !text.includes("\t")) {
    // A column of forms or frequencies goes beside the inputs, so its blank cells count.
    const all = [...session.grammar.entries];
    text
      .trimEnd()
      .split(/\r\n?|\n/)
      .forEach((cell, offset) => {
        const at = Math.min(row + offset, all.length);
        all[at] = { ...(all[at] ?? { input: "", form: "" }), [column]: cell };
      });
    setEntries(all);
  } else {
    attempt(async () => addEntries(await call("paste", { text }), row));
  }
}

/** Takes away the verdicts, which no longer hold. */
export function clearVerdicts() {
  for (const cell of verdictCells.values()) cell.replaceChildren();
  byId("score").textContent = "";
}

/** Marks each attested form as right or wrong. @param {Work} work */
export async function checkEntries(work) {
  const attested = session.grammar.entries.filter(({ input, form }) => input.trim() && form.trim());
  if (session.tableaux || attested.length === 0) return clearVerdicts();
  /** @type {{passed: number, results: Verdict[]}} */
  const { passed, results } = await call(
    "check",
    { document: currentDocument(), entries: entries() },
    work,
  );
  clearVerdicts();
  const isShared = (/** @type {Verdict} */ { passes, rivals = [] }) => passes && rivals.length > 0;
  results.forEach((verdict, index) => {
    const [kind, text] = isShared(verdict)
      ? ["shared", "~ not alone"]
      : verdict.passes
        ? ["right", "✓ yes"]
        : ["wrong", "✗ no"];
    const attributes = { class: kind, title: capitalized(verdict.reason) };
    verdictCells.get(attested[index])?.append(h("span", attributes, text));
  });
  const shared = results.filter(isShared).length;
  byId("score").textContent =
    `${passed} of ${counted(results.length, "attested form")} derived` +
    (shared ? `, ${shared} not alone` : "");
}

export function setUpEntries() {
  on(["replaced"], draw);
  on(["open"], () => {
    shown = PAGE;
    dismiss("cleared");
    draw();
  });
  byId("clear-inputs").onclick = () => {
    const old = session.grammar.entries;
    if (old.length === 0) return;
    const restore = () => {
      dismiss("cleared");
      setEntries([...old, ...session.grammar.entries]);
    };
    setEntries([]);
    focusField(0, "input");
    notify(
      "cleared",
      [{ message: `removed ${counted(old.length, "input")}` }],
      button("Put them back", restore),
    );
  };
}
