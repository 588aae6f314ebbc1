// The tab that finds a ranking for the attested forms, or shows why there is none.

import { call } from "../api.js";
import { button, h, select } from "../dom.js";
import { download } from "../export.js";
import { toast } from "../notices.js";
import { drawPicture, fitPictures } from "../picture.js";
import { rerank } from "../ranker.js";
import { currentDocument, entries, session, stem } from "../session.js";
import { setting } from "../settings.js";
import { oneOf } from "../shapes.js";
import { counted, placeholder, slashed, typeset, visible } from "../text.js";

/** @import { Entry, Picture, View } from "../types.js" */
/**
 * @typedef {{higher: string[], lower: string[]}} Condition
 * @typedef {{input: string, winner: {form: string}, loser: {form: string}, condition: Condition}} Pair
 * @typedef {object} Inference
 * @property {string[]} constraints
 * @property {string | null} ranking
 * @property {{condition: Condition, pairs: Pair[]}[]} arguments
 * @property {{data: Entry[], pairs: Pair[]} | null} conflict
 * @property {boolean} has_hidden_structure
 * @property {Pair[]} ties
 * @property {Entry[]} variants
 * @property {Picture | null} picture
 * @property {string} report
 */

const NO_RANKING = "No ranking derives the attested forms";
const MAX_EXAMPLES = 5;
/** @type {[string, string][]} */
const ALGORITHMS = [
  ["rcd", "Recursive Constraint Demotion"],
  ["bcd", "Biased Constraint Demotion"],
  ["lfcd", "Low-Faithfulness Constraint Demotion"],
];
const algorithm = setting("algorithm", "rcd", oneOf(ALGORITHMS.map(([name]) => name)));

/** @param {string} input @param {string} form */
const mapping = (input, form) =>
  h("span", { class: "form" }, `${slashed(input)} → ${visible(form)}`);

/** @param {Pair} pair @param {string} relation */
const comparison = ({ input, winner, loser }, relation) =>
  h(
    "div",
    {},
    mapping(input, winner.form),
    relation,
    h("span", { class: "form" }, visible(loser.form)),
  );

/** @param {NonNullable<Inference["conflict"]>} conflict @param {string[]} constraints */
function drawConflict({ data, pairs }, constraints) {
  const cause =
    pairs.length === 0
      ? "No candidate has this form:"
      : data.length === 1
        ? "This form is harmonically bounded: under every ranking, some rival beats it."
        : `These ${data.length} forms cannot win together, though any fewer can:`;
  const letter = (/** @type {Pair} */ { condition }, /** @type {string} */ name) =>
    condition.higher.includes(name) ? "W" : condition.lower.includes(name) ? "L" : "";
  const columns = constraints.filter((name) => pairs.some((pair) => letter(pair, name)));
  const row = (/** @type {Pair} */ pair) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, comparison(pair, ", not ")),
      columns.map((name) =>
        h("td", {}, h("b", { class: `letter-${letter(pair, name)}` }, letter(pair, name))),
      ),
    );
  const head = h(
    "tr",
    {},
    h("th", {}, "Attested form and rival"),
    columns.map((name) => h("th", { class: "constraint" }, name)),
  );
  return h(
    "article",
    { class: "conflict" },
    h("h3", { class: "wrong" }, NO_RANKING),
    h("p", {}, cause),
    h(
      "ul",
      {},
      data.map(({ input, form }) => h("li", {}, mapping(input, form))),
    ),
    pairs.length > 0 && [
      h(
        "p",
        {},
        "In each row, a constraint that prefers the attested form (W) must dominate all that prefer the rival (L). No ranking does that in every row.",
      ),
      h(
        "div",
        { class: "scroller" },
        h("table", { class: "tableau" }, h("thead", {}, head), h("tbody", {}, pairs.map(row))),
      ),
    ],
  );
}

/** A tableau says that its other rows lose, and no ranking makes one with the same marks do so. */
function drawTieConflict() {
  const cause = "An attested form has just the same marks as a loser. The ties are listed below.";
  return h(
    "article",
    { class: "conflict" },
    h("h3", { class: "wrong" }, NO_RANKING),
    h("p", {}, cause),
  );
}

/** @param {string} ranking @param {boolean} isConsistent @param {boolean} isInUse */
function drawRanking(ranking, isConsistent, isInUse) {
  const use = () => rerank(() => ({ set: ranking })).then(() => toast("The ranking is loaded"));
  const title = isConsistent
    ? "This ranking derives the attested forms"
    : "Apart from ties, this ranking derives them";
  return h(
    "article",
    {},
    h(
      "div",
      { class: "bar" },
      h("h3", { class: "right" }, title),
      h("span", { class: "spacer" }),
      button("Use this ranking", use, { class: isInUse ? "" : "primary" }),
    ),
    h("p", { class: "found" }, typeset(ranking)),
  );
}

/** @param {Inference["arguments"]} all */
function drawArguments(all) {
  const row = (/** @type {Inference["arguments"][0]} */ { condition: { higher, lower }, pairs }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, `${higher.join(" or ")} ≫ ${lower.join(", ")}`),
      h(
        "td",
        {},
        pairs.length ? pairs.map((pair) => comparison(pair, ", not ")) : "fixed in advance",
      ),
    );
  return h(
    "article",
    {},
    h("h3", {}, "Ranking arguments"),
    all.length
      ? h("table", { class: "arguments" }, all.map(row))
      : h("p", {}, "There is none: any order will do."),
  );
}

/** @param {string} title @param {Node[]} items */
function drawCaveat(title, items) {
  const more = items.length - MAX_EXAMPLES;
  const list = h(
    "ul",
    {},
    items.slice(0, MAX_EXAMPLES).map((item) => h("li", {}, item)),
    more > 0 && h("li", {}, `and ${counted(more, "other")}`),
  );
  return items.length ? [h("article", {}, h("h3", {}, title), list)] : [];
}

/** @type {View} */
export const rankView = {
  id: "rank",
  title: "Find a ranking",
  seconds: 30,
  fit: fitPictures,
  async render(compiled, work) {
    if (!session.tableaux && !entries().some(({ form }) => form)) {
      return [
        placeholder(
          "Give an input its attested form",
          "fsot then finds a ranking under which the attested forms beat all their rivals.",
        ),
      ];
    }
    /** @type {Inference} */
    const found = await call(
      "rank",
      { document: currentDocument(), entries: entries(), algorithm: algorithm.get() },
      work,
    );
    const toolbar = h(
      "div",
      { class: "bar toolbar" },
      h("label", {}, "Method ", select("Method", ALGORITHMS, algorithm.get(), algorithm.set)),
      h("span", { class: "spacer" }),
      button("Download report", () => download(`${stem()}-ranking.txt`, found.report)),
    );
    const hidden =
      "Several candidates share an attested form. Other rankings may derive it with another structure.";
    return [
      toolbar,
      ...(found.conflict
        ? [found.ranking ? drawTieConflict() : drawConflict(found.conflict, found.constraints)]
        : []),
      ...(found.ranking
        ? [drawRanking(found.ranking, !found.conflict, found.ranking === compiled.ranking)]
        : []),
      ...(found.picture
        ? [
            await drawPicture(found.picture, `${stem()}-hasse`, "Hasse diagram"),
            drawArguments(found.arguments),
          ]
        : []),
      ...drawCaveat(
        "No constraint tells these apart",
        found.ties.map((tie) => comparison(tie, " ties with ")),
      ),
      ...drawCaveat(
        "These less frequent forms count as losers",
        found.variants.map(({ input, form }) => mapping(input, form)),
      ),
      ...(found.has_hidden_structure ? [h("p", { class: "muted" }, hidden)] : []),
    ];
  },
};
