// The tab with every language that the constraints predict.

import { call, callForFile } from "../api.js";
import { button, classes, h, refill, select } from "../dom.js";
import { download } from "../export.js";
import { attempt } from "../notices.js";
import { rerank } from "../ranker.js";
import { currentDocument, entries, on, stem } from "../session.js";
import { setting } from "../settings.js";
import { isText, listOf } from "../shapes.js";
import { counted, placeholder, problems, slashed, typeset, visible } from "../text.js";
import { reweigh } from "../theories/reweighing.js";
import { chosenRival, drawContrast, drawRivalChooser } from "./contrast.js";

/** @import { Diagnostic, View } from "../types.js" */
/**
 * @typedef {object} Language
 * @property {number[]} winners
 * @property {string[]} conditions
 * @property {boolean} has_alternatives Whether other derivations end in the same forms.
 * @property {string} ranking
 * @property {string} rankings
 * @property {[string, number][] | null} weights In Harmonic Grammar.
 * @property {boolean | null} in_ot There, whether some ranking gives it too.
 * @property {boolean} is_current
 *
 * @typedef {{input: string, contenders: {forms: string[], is_cut: boolean}[]}} Contenders
 * @typedef {{summary: string, count: number, inputs: Contenders[], languages: Language[], skipped: Diagnostic[]}} Typology
 */

const PAGE = 100;
/** With more inputs than this, only the first that vary get a column. */
const MAX_COLUMNS = 40;
/** Each input for which the user has asked for an outcome, with that outcome. */
const asked = setting("outcomes", /** @type {[string, string][]} */ ([]), listOf(listOf(isText)));
let pages = 1;
on(["open"], () => (pages = 1));

/** What gives a language. @param {Language & {number: number}} language */
function drawConditions({ number, conditions, has_alternatives, weights }) {
  const needs = has_alternatives ? "follows from" : "needs";
  const [lead, items] = weights
    ? ["follows from the weights", weights.map((own) => own.join(" "))]
    : [`${needs} ${conditions.length ? "" : "no ranking"}`, conditions.map(typeset)];
  return h(
    "p",
    { class: "conditions" },
    h("b", {}, `Language ${number} ${lead}`),
    items.map((text) => h("span", {}, text)),
  );
}

/** Draws the languages that pass the filters. @param {HTMLElement} box @param {Typology} typology */
function drawLanguages(box, typology) {
  const redraw = () => drawLanguages(box, typology);
  const filters = new Map(asked.get());
  const isWide = typology.inputs.length > MAX_COLUMNS;
  const numbered = typology.inputs.map((input, at) => ({ ...input, at }));
  const chosen = numbered.filter(({ contenders }) => !isWide || contenders.length > 1);
  const columns = chosen.slice(0, MAX_COLUMNS).map(({ input, contenders, at }) => {
    const outcomes = contenders.map(({ forms, is_cut }) =>
      [...forms.map(visible).sort(), ...(is_cut ? ["…"] : [])].join(" ~ "),
    );
    return {
      input,
      at,
      outcomes,
      wanted: outcomes.find((outcome) => outcome === filters.get(input)),
    };
  });
  const heading = (/** @type {(typeof columns)[0]} */ { input, outcomes, wanted }) => {
    const choose = (/** @type {string} */ outcome) => {
      asked.set([...filters.set(input, outcome)], "kept");
      redraw();
    };
    const options = ["", ...new Set(outcomes.toSorted())].map(
      (text) => /** @type {[string, string]} */ ([text, text || "any"]),
    );
    return h(
      "th",
      { scope: "col", class: classes({ filtered: wanted }) },
      h("div", { class: "form" }, slashed(input)),
      select(`Outcome of ${input}`, options, wanted ?? "", choose),
    );
  };
  const row = (
    /** @type {Language & {number: number}} */ {
      number,
      winners,
      conditions,
      ranking,
      rankings,
      weights,
      in_ot,
      is_current,
    },
  ) =>
    h(
      "tr",
      {
        class: classes({ current: is_current }),
        title: weights?.map((own) => own.join(" ")).join("\n") ?? typeset(conditions.join("\n")),
        onclick: () =>
          weights ? reweigh({ weights }) : rerank(() => ranking !== "" && { set: ranking }),
      },
      h(
        "th",
        { scope: "row" },
        h(
          "button",
          {
            class: "link",
            "data-key": `language ${number}`,
            "aria-label": `Load language ${number}`,
            "aria-current": is_current && "true",
          },
          `${is_current ? "☞ " : ""}${number}`,
        ),
      ),
      columns.map(({ outcomes, at }) => h("td", { class: "form" }, outcomes[winners[at]])),
      h(
        "td",
        { class: "count" },
        in_ot === false ? "none: only in HG" : BigInt(rankings).toLocaleString("en"),
      ),
    );
  const all = typology.languages.map((language, index) => ({ ...language, number: index + 1 }));
  const current = all.find(({ is_current }) => is_current);
  const passing = all.filter(({ winners }) =>
    columns.every(({ outcomes, wanted, at }) => !wanted || outcomes[winners[at]] === wanted),
  );
  const shown = passing.slice(0, pages * PAGE);
  const showMore = () => {
    pages += 1;
    redraw();
  };
  const head = h(
    "tr",
    {},
    h("th", {}, "No."),
    columns.map(heading),
    h("th", { class: "count" }, "Rankings"),
  );
  refill(box, [
    h(
      "div",
      { class: "scroller", "data-key": "languages" },
      h("table", { class: "languages" }, h("thead", {}, head), h("tbody", {}, shown.map(row))),
    ),
    current && drawConditions(current),
    h(
      "p",
      { class: "muted", role: "status" },
      `${shown.length} of ${counted(passing.length, columns.some(({ wanted }) => wanted) ? "matching language" : "language")} shown. `,
      passing.length > shown.length && button("Show more", showMore, { class: "link" }),
    ),
  ]);
}

/** A theory with probabilities has endlessly many languages. @param {string} theory */
function offerCategorical(theory) {
  const [id, name] =
    theory === "stochastic-ot" ? ["ot", "Optimality Theory"] : ["hg", "Harmonic Grammar"];
  const note = placeholder(
    "This theory gives forms probabilities, so its languages cannot be listed",
    `Those without variation are the languages of ${name}.`,
  );
  note.append(button(`Switch to ${name}`, () => reweigh({ theory: id })));
  return note;
}

/** @type {View} */
export const typologyView = {
  id: "typology",
  title: "Typology",
  seconds: 30,
  async render(compiled, work) {
    const { theory = "ot" } = compiled;
    if (!["ot", "hg"].includes(theory)) return [offerCategorical(theory)];
    const request = { document: currentDocument(), entries: entries() };
    const means = theory === "hg" ? "weights" : "ranking";
    if (compiled.inputs.length + request.entries.length === 0) {
      return [
        placeholder(
          "Type some inputs under Inputs",
          "fsot then lists every language that the constraints predict for them.",
        ),
      ];
    }
    const rival = chosenRival(compiled);
    if (rival) return drawContrast(compiled, rival, work);
    /** @type {Typology} */
    const typology = await call("typology", request, work);
    const box = h("article", { class: "typology" });
    drawLanguages(box, typology);
    const save = () =>
      attempt(async () =>
        download(`${stem()}-typology.tsv`, await callForFile("typology-table", request)),
      );
    const [title, ...notes] = typology.summary.trim().split("\n");
    if (typology.count > typology.languages.length) {
      notes.push(
        `Only the first ${counted(typology.languages.length, "language")} can be browsed here; the download has them all`,
      );
    }
    if (typology.inputs.length > MAX_COLUMNS) {
      notes.push(`At most ${MAX_COLUMNS} inputs that vary are shown; the download has them all`);
    }
    notes.push(`Click a language to load its ${means}`);
    const about = h(
      "div",
      { class: "grow" },
      h("h3", {}, title),
      h("p", { class: "muted" }, `${notes.join(". ")}.`),
    );
    return [
      h(
        "div",
        { class: "bar toolbar" },
        about,
        drawRivalChooser(compiled),
        button("Download table", save),
      ),
      ...problems(typology.skipped.slice(0, 5)),
      box,
    ];
  },
};
