// The tab with a tableau for each input.

import { call } from "../api.js";
import { button, byId, h, menu } from "../dom.js";
import { setText } from "../editor.js";
import { focusedInput } from "../entries.js";
import { toast } from "../notices.js";
import { presented } from "../presenting.js";
import { announce, currentDocument, inputs, on, session } from "../session.js";
import { counted, placeholder, problems, slashed } from "../text.js";
import { describeHidden, drawChoices } from "./choosing.js";
import { drawExercise, drawTask, restartExercises } from "./exercise.js";
import { copyActions, drawDownloads } from "./exports.js";
import * as options from "./options.js";
import { drawTable, plainParts } from "./tableau.js";
import { candidateField, drawVerdicts } from "./verdicts.js";

/** @import { Compiled, Diagnostic, Layout, Verdict, View, Work } from "../types.js" */
/**
 * @typedef {{layout: Layout, hidden: number, empty_columns: number, is_cut: boolean, verdicts: Verdict[]}} Shown
 */

const PAGE = 10;
const SUMMING_THEORIES = ["hg", "maxent", "noisy-hg"];
const [SAMPLED_THEORIES, SAMPLING_SECONDS] = [["noisy-hg", "stochastic-ot"], 30];
const MORE_LOSERS = 100;
const MAX_NAMED_SEGMENTS = 12;

let shown = PAGE;
/** The input whose rows and columns are being chosen. @type {string | null} */
let choosing = null;
/** The input that was typed last. It has a tableau however far down the list it is. */
let [typed, isRevealed] = ["", true];
on(["open"], () => ([shown, choosing, typed] = [PAGE, null, ""]));
on(["entries"], () => ([typed, isRevealed] = [focusedInput(), false]));

/** Scrolls to a card, and leaves the rest of the page where it is. @param {HTMLElement} card */
function reveal(card) {
  if (!card.isConnected) return;
  isRevealed = true;
  const [room, own] = [byId("view"), card].map((box) => box.getBoundingClientRect());
  byId("view").scrollBy(0, Math.min(own.top - room.top, Math.max(own.bottom - room.bottom, 0)));
}

/** @param {string | null} input */
function chooseFor(input) {
  choosing = input;
  announce("view");
}

/** The links that show more of a tableau, or less. @param {string} input @param {Shown} reply */
function drawExtenders(input, { layout, hidden, empty_columns }) {
  const omitted = Math.max(...layout.tableaux.map((tableau) => tableau.omitted ?? hidden));
  const { losers, has_all_columns, hidden_columns } = options.choiceFor(input);
  /** @param {string} label @param {string} key @param {Partial<options.Choice>} change */
  const link = (label, key, change) =>
    button(label, () => options.choose(input, change), {
      class: "link",
      "data-key": `${key} ${input}`,
    });
  const more = `Show ${omitted > MORE_LOSERS ? `${MORE_LOSERS} of ` : ""}${counted(omitted, "more row")}`;
  const columns = `${has_all_columns ? "Hide" : "Show"} ${counted(empty_columns, "empty column")}`;
  return [
    omitted > 0 && link(more, "more", { losers: options.maxLosers(input) + MORE_LOSERS }),
    omitted === 0 && Boolean(losers) && link("Show fewer rows", "more", { losers: undefined }),
    empty_columns > 0 &&
      !hidden_columns?.length &&
      choosing !== input &&
      link(columns, "columns", { has_all_columns: !has_all_columns }),
  ];
}

/** @param {{input: string, attested: string[]}} asked @param {Shown} reply
 * @param {Compiled} compiled */
function drawCard({ input, attested: forms }, reply, { theory = "" }) {
  const { layout, is_cut, verdicts } = reply;
  const [attested, candidates] = [verdicts.slice(0, forms.length), verdicts.slice(forms.length)];
  const [isChoosing, isExercise] = [choosing === input, options.isExercise()];
  const tables = layout.tableaux.map((tableau, at) => {
    const plain = plainParts(tableau, candidates, SUMMING_THEORIES.includes(theory));
    if (isChoosing) return drawChoices(layout, at, plain, input);
    return (isExercise ? drawExercise : drawTable)(
      layout.columns,
      tableau,
      plain,
      `${at} ${input}`,
    );
  });
  const [first] = layout.tableaux;
  const looks = new Set(
    first.rows.map(({ form, structure, operation }) => `${form} ${structure} ${operation}`),
  );
  const { amount, warning } = describeHidden(layout, input);
  const notes = [
    !session.tableaux &&
      looks.size < first.rows.length &&
      "Rows that look alike differ in structure. Point at a mark to see it.",
    is_cut && "More candidates tie than are listed, perhaps infinitely many.",
    isChoosing ? "Tick the rows and columns to show and to copy." : warning,
  ];
  const key = `paper ${input}`;
  const forPaper = menu(
    "For a paper",
    [["Choose rows and columns", () => chooseFor(input)], ...copyActions(input)],
    key,
  );
  forPaper.classList.add("quiet");
  if (isExercise && !isChoosing) {
    return h("article", { class: "unsolved" }, tables, forPaper);
  }
  return h(
    "article",
    {},
    tables,
    notes.map((note) => note && h("p", { class: "muted" }, note)),
    drawVerdicts(input, attested, candidates),
    h(
      "div",
      { class: "bar" },
      !session.tableaux && candidateField(input),
      drawExtenders(input, reply),
      !isChoosing &&
        amount &&
        button(amount, () => chooseFor(input), { class: "link", "data-key": `hidden ${input}` }),
      h("span", { class: "spacer" }),
      isChoosing
        ? button("Done", () => chooseFor(null), { class: "primary", "data-key": key })
        : forPaper,
    ),
  );
}

/** A button that declares the segments that the inputs have and the grammar lacks, if there are any.
 * @param {Work} work */
async function declarer(work) {
  const before = session.grammar.text;
  /** @type {{segments: string[], text: string | null}} */
  const { segments, text } = await call(
    "declare",
    { document: currentDocument(), inputs: inputs() },
    work,
  );
  if (text === null) return null;
  const named =
    segments.length > MAX_NAMED_SEGMENTS ? counted(segments.length, "segment") : segments.join(" ");
  const declare = () => {
    if (session.grammar.text !== before) return;
    setText(text);
    toast(`Added to the segments: ${named}`);
  };
  return button(`Declare ${named}`, declare, { class: "primary", "data-key": "declare" });
}

/** A card for each input. @param {string[]} wanted @param {Compiled} compiled @param {Work} work */
async function drawCards(wanted, compiled, work) {
  const asked = options.request(wanted);
  for (const tableau of asked.tableaux.filter(({ input }) => input === choosing)) {
    Object.assign(tableau, { has_all_columns: false, hidden_columns: [], hidden_rows: [] });
  }
  /** @type {(Shown | {diagnostics: Diagnostic[]})[]} */
  const replies = await call("tableaux", asked, work);
  const unread = [replies[wanted.indexOf(typed)], ...replies].find(
    (reply) =>
      reply && "diagnostics" in reply && /is not a segment/.test(reply.diagnostics[0].message),
  );
  const remedy = unread && (await declarer(work));
  return replies.map((reply, at) =>
    "diagnostics" in reply
      ? h(
          "article",
          { class: "failed" },
          h("h3", { class: "form" }, slashed(wanted[at])),
          problems(reply.diagnostics),
          reply === unread && remedy && h("div", { class: "bar" }, remedy),
        )
      : drawCard(asked.tableaux[at], reply, compiled),
  );
}

// The attested forms and their verdicts would give an exercise's answers away.
on(["open", "replaced", "view"], () => {
  document.body.classList.toggle("hiding-winners", options.hiddenWinners.get());
  document.body.classList.toggle("exercising", options.isExercise());
  if (!options.isExercise()) restartExercises();
});

/** @type {View} */
export const tableauxView = {
  id: "tableaux",
  title: "Tableaux",
  seconds: 5,
  controls: () => h("div", { class: "bar" }, options.drawLosersChooser(), options.drawOptions()),
  async render(compiled, work) {
    const all = presented([...compiled.inputs, ...inputs()]);
    if (all.length === 0) {
      const segments = compiled.segments.slice(0, 60).join(" ");
      return [
        placeholder(
          "Type an input under Inputs to see its tableau",
          `This grammar has the segments ${segments}`,
        ),
      ];
    }
    const wanted = all.filter((input, at) => at < shown || input === typed);
    const least = SAMPLED_THEORIES.includes(compiled.theory ?? "") ? SAMPLING_SECONDS : 0;
    const seconds = Math.max(work.seconds ?? 0, least);
    const cards = await drawCards(wanted, compiled, { ...work, seconds });
    const latest = cards[wanted.indexOf(typed)];
    if (latest && !isRevealed) requestAnimationFrame(() => reveal(latest));
    const showMore = () => {
      shown += 2 * PAGE;
      announce("view");
    };
    const more = `Show more tableaux (${wanted.length} of ${all.length} shown)`;
    const toolbar = h(
      "div",
      { class: "bar toolbar" },
      options.isExercise() ? drawTask() : options.drawLosersChooser(),
      h("span", { class: "spacer" }),
      options.drawOptions(),
      drawDownloads(all, wanted),
    );
    const rest = all.length > wanted.length ? [button(more, showMore, { "data-key": "more" })] : [];
    return [toolbar, ...cards, ...rest];
  },
  fit(panel) {
    // Headings that do not fit side by side are turned on end. Trying them flat again costs a
    // second layout, so that waits until the room or the names change.
    const names = new Set([...panel.querySelectorAll(".constraint")].map((th) => th.textContent));
    const conditions = [
      panel.clientWidth,
      document.documentElement.style.fontSize,
      ...names,
    ].sort();
    if (panel.dataset.fitted !== String(conditions)) panel.classList.remove("steep");
    panel.dataset.fitted = String(conditions);
    const overflows = (/** @type {Element} */ box) => box.scrollWidth > box.clientWidth;
    if ([...panel.querySelectorAll(".scroller")].some(overflows)) panel.classList.add("steep");
  },
};
