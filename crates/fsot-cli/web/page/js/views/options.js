// How tableaux are shown, and the request that follows from it. One request serves the page and
// what is copied from it.

import { checkbox, h, menu, select } from "../dom.js";
import { currentDocument, entries, session } from "../session.js";
import { setting } from "../settings.js";
import { isCount, isText, listOf, oneOf, optional, recordOf } from "../shapes.js";

/** @import { Entry } from "../types.js" */
/**
 * @typedef {{form: string, structure: string | null}} RowName
 * @typedef {object} Choice What the user has chosen to see of one input's tableau.
 * @property {string} input
 * @property {number} [losers] How many, if not as usual.
 * @property {boolean} [has_all_columns] Whether the empty ones are shown too.
 * @property {string[]} [hidden_columns]
 * @property {RowName[]} [hidden_rows]
 */

const [GENERATED_LOSERS, LISTED_LOSERS, BRIEF_ROWS] = [5, 20, 12];
/** The choice of losers that lists a grammar's contenders. The others are "", or a number. */
const CONTENDERS = "contenders";
/** @type {[string, string][]} */
const RIVALS = [
  ["", "those that argue for the ranking"],
  [CONTENDERS, "contenders: can win if reranked"],
  ["3", "the 3 next best"],
  ["10", "the 10 next best"],
  ["0", "only those that I name"],
];

const isChoice = recordOf({
  input: isText,
  losers: optional(isCount),
  has_all_columns: optional(oneOf([true, false])),
  hidden_columns: optional(listOf(isText)),
  hidden_rows: optional(listOf(recordOf({ form: isText, structure: optional(isText) }))),
});
const choices = setting("tableaux", /** @type {Choice[]} */ ([]), listOf(isChoice));
const rivals = setting("losers", "", oneOf(RIVALS.map(([value]) => value)));
const comparative = setting("comparative", false);
const lettered = setting("letters", false);
const smallCapitals = setting("small_capitals", false);
const counts = setting("counts", true);
export const hiddenWinners = setting("hidden_winners", false);
export const hiddenMarks = setting("hidden_marks", false);

export const isExercise = () => hiddenWinners.get() || hiddenMarks.get();
const isBrief = () => !rivals.get() && !session.tableaux;
const isNextBest = () => Boolean(rivals.get()) && rivals.get() !== CONTENDERS;

/** @param {string} input @returns {Choice} */
export const choiceFor = (input) => choices.get().find((one) => one.input === input) ?? { input };

/** @param {string} input @param {Partial<Choice>} change */
export function choose(input, change) {
  const others = choices.get().filter((one) => one.input !== input);
  choices.set([...others, { ...choiceFor(input), ...change }]);
}

/** @param {string} input */
export const maxLosers = (input) =>
  choiceFor(input).losers ??
  (session.tableaux ? LISTED_LOSERS : isBrief() ? BRIEF_ROWS : GENERATED_LOSERS);

/** @param {string[]} wanted @param {boolean} hasAllRows For a file that another tool is to read. */
export function request(wanted, hasAllRows = false) {
  const formsOf = (/** @type {Entry[]} */ all) => {
    const forms = new Map(wanted.map((input) => [input, /** @type {string[]} */ ([])]));
    for (const { input, form } of all) if (form) forms.get(input)?.push(form);
    return forms;
  };
  const [attested, typed] = [entries(), session.tableaux ? [] : session.grammar.typed].map(formsOf);
  const tableaux = wanted.map((input) => ({
    input,
    attested: attested.get(input) ?? [],
    candidates: typed.get(input) ?? [],
    max_losers: hasAllRows || isBrief() || isNextBest() ? null : maxLosers(input),
    rows: isBrief() && !hasAllRows ? maxLosers(input) : null,
    has_all_columns: choiceFor(input).has_all_columns ?? false,
    hidden_columns: choiceFor(input).hidden_columns ?? [],
    hidden_rows: choiceFor(input).hidden_rows ?? [],
  }));
  return {
    document: currentDocument(),
    tableaux,
    next: isNextBest() && !hasAllRows ? Number(rivals.get()) : null,
    is_comparative: comparative.get() && !isExercise(),
    is_lettered: lettered.get(),
    has_small_capitals: smallCapitals.get(),
    hides_counts: !counts.get(),
    hides_winners: hiddenWinners.get(),
    hides_marks: hiddenMarks.get(),
  };
}

export function drawLosersChooser() {
  const offered = session.tableaux ? RIVALS.toSpliced(0, 2, ["", "those in the table"]) : RIVALS;
  const change = (/** @type {string} */ value) => {
    choices.set(
      choices.get().map((one) => ({ ...one, losers: undefined })),
      "kept",
    );
    rivals.set(value);
  };
  return h("label", {}, "Losers ", select("Losers", offered, rivals.get(), change));
}

export function drawOptions() {
  const box = (/** @type {string} */ label, /** @type {typeof counts} */ option) =>
    checkbox(label, option.get(), option.set);
  return menu("Options", [
    h("h2", {}, "For a paper"),
    box("Comparative (W and L)", comparative),
    box("Letter the candidates", lettered),
    box("Small capitals", smallCapitals),
    ...(session.tableaux ? [] : [box("Count tied candidates (×4)", counts)]),
    h("h2", {}, "For a class"),
    box("Hide the winners", hiddenWinners),
    box("Hide the marks", hiddenMarks),
  ]);
}
