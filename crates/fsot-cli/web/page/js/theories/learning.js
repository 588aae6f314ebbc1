// The tab that learns weights from the attested forms and their frequencies, and shows the fit.

import { call } from "../api.js";
import { button, checkbox, h, menu, select } from "../dom.js";
import { download } from "../export.js";
import { toast } from "../notices.js";
import { drawPicture, fitPictures } from "../picture.js";
import { currentDocument, entries, session, stem } from "../session.js";
import { setting } from "../settings.js";
import { oneOf } from "../shapes.js";
import { counted, describe, placeholder, slashed, visible } from "../text.js";
import { orProblem } from "./asking.js";
import { reweigh } from "./reweighing.js";

/** @import { Child } from "../dom.js" */
/** @import { Diagnostic, Entry, Picture, View } from "../types.js" */
/**
 * @typedef {{input: string, form: string, frequency: number, observed: number, probability: number}} Prediction
 * @typedef {object} Fit
 * @property {Record<string, number>} weights
 * @property {string[]} names Their order, which an object does not keep.
 * @property {Record<string, number | null>} [standard_errors]
 * @property {string[]} [unbounded]
 * @property {string[]} [undetermined]
 * @property {{constraints: string[], p: number}[]} [ratio_tests]
 * @property {{data: Entry[]} | null} [conflict]
 * @property {Prediction[]} predictions
 * @property {number} tokens
 * @property {number} mean_error
 * @property {number} [log_likelihood]
 * @property {number} [aic]
 * @property {number} [bic]
 * @property {Diagnostic[]} warnings
 * @property {Picture | null} picture
 * @property {string} report
 * @property {string} table
 */

const MAX_ROWS = 200;
/** Enough that a weight's rounding does not show in a probability of three places. */
const PLACES = 4;
/** @type {[string, string][]} */
const PRIORS = [
  ["", "none"],
  ["100", "σ = 100, very weak"],
  ["10", "σ = 10, weak"],
  ["3", "σ = 3"],
  ["1", "σ = 1, strong"],
];
const sigma = setting("sigma", "10", oneOf(PRIORS.map(([value]) => value)));
const isTested = setting("tests-constraints", false);

/** @param {number} number @param {number} places */
const fixed = (number, places) =>
  (Number(number.toFixed(places)) + 0).toFixed(places).replace("-", "−");

/** @param {Child[]} headings @param {HTMLElement[]} rows */
function figures(headings, rows) {
  const head = headings.map((heading) => heading !== false && h("th", { scope: "col" }, heading));
  const parts = [h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows)];
  return h("div", { class: "scroller" }, h("table", { class: "figures" }, parts));
}

/** @param {Fit} fit @param {string} name */
function certainty({ standard_errors, unbounded, undetermined }, name) {
  if (unbounded?.includes(name)) return "would grow without end";
  if (undetermined?.includes(name)) return "not determined by the data";
  const error = standard_errors?.[name];
  return typeof error === "number" ? `± ${fixed(error, 3)}` : "";
}

/** @param {Fit} fit @param {string} theory @param {Map<string, number>} current */
function drawWeights(fit, theory, current) {
  const { names, ratio_tests: tests = [] } = fit;
  const weights = names.map(
    (name) => /** @type {[string, number]} */ ([name, Number(fit.weights[name].toFixed(PLACES))]),
  );
  const isInUse = weights.every(([name, weight]) => current.get(name) === weight);
  const use = async () => (await reweigh({ weights })) && toast("The weights are loaded");
  const row = (/** @type {[string, number]} */ [name, weight]) => {
    const p = tests.find(({ constraints }) => constraints[0] === name)?.p;
    return h(
      "tr",
      {},
      h("th", { scope: "row", class: "form" }, name),
      h("td", {}, fixed(weight, 3)),
      fit.standard_errors && h("td", {}, certainty(fit, name)),
      p !== undefined && h("td", {}, p < 0.0001 ? "< 0.0001" : fixed(p, 4)),
    );
  };
  const headings = [
    "Constraint",
    theory === "stochastic-ot" ? "Ranking value" : "Weight",
    Boolean(fit.standard_errors) && "Standard error",
    tests.length > 0 && "p, if left out",
  ];
  return h(
    "article",
    { class: "learned" },
    h(
      "div",
      { class: "bar" },
      h("h3", {}, "Learned weights"),
      h("span", { class: "spacer" }),
      button("Use these weights", use, { class: isInUse ? "" : "primary" }),
    ),
    figures(headings, weights.toSorted((a, b) => b[1] - a[1]).map(row)),
  );
}

/** @param {string} kind @param {number} [share] */
const bar = (kind, share) =>
  h("div", { class: `share ${kind}`, style: share !== undefined && `width: ${100 * share}%` });

/** @param {Fit} fit */
function drawPredictions({ predictions, tokens, mean_error, log_likelihood, aic, bic }) {
  const row = (/** @type {Prediction} */ own, /** @type {number} */ at) =>
    h(
      "tr",
      {},
      h(
        "th",
        { scope: "row", class: "form" },
        own.input !== predictions[at - 1]?.input && slashed(own.input),
      ),
      h("td", { class: "form" }, visible(own.form)),
      h("td", {}, own.frequency.toLocaleString("en")),
      [own.observed, own.probability].map((share) => h("td", {}, fixed(share, 3))),
      h(
        "td",
        { "aria-hidden": "true" },
        h("div", { class: "shares" }, bar("observed", own.observed), bar("", own.probability)),
      ),
    );
  const scores = Object.entries({ "log-likelihood": log_likelihood, AIC: aic, BIC: bic }).flatMap(
    ([name, score]) => (typeof score === "number" ? `; ${name} ${fixed(score, 2)}` : []),
  );
  const keyed = (/** @type {string} */ kind, /** @type {string} */ text) =>
    h("span", {}, bar(kind), text);
  const headings = ["Input", h("span", { class: "words" }, "Form"), "Frequency"];
  const more = predictions.length - MAX_ROWS;
  return h(
    "article",
    { class: "fit" },
    h("h3", {}, "The fit"),
    h("p", {}, `${counted(tokens, "token")}; mean error ${fixed(100 * mean_error, 2)}%`, scores),
    figures(
      [...headings, keyed("observed", "Observed"), keyed("", "Predicted"), ""],
      predictions.slice(0, MAX_ROWS).map(row),
    ),
    more > 0 && h("p", { class: "muted" }, `The download has ${counted(more, "more row")}.`),
  );
}

/** @param {Entry[]} data */
function drawConflict(data) {
  const cause =
    data.length === 1
      ? "Under any weights, some rival does at least as well as this form:"
      : `These ${data.length} forms cannot win together, though any fewer can:`;
  const item = (/** @type {Entry} */ { input, form }) =>
    h("li", { class: "form" }, `${slashed(input)} → ${visible(form)}`);
  return h(
    "article",
    { class: "conflict" },
    h("h3", { class: "wrong" }, "No weights derive the attested forms"),
    h("p", {}, cause),
    h("ul", {}, data.map(item)),
    h("p", { class: "muted" }, "The report has their rivals and marks."),
  );
}

/** The choices that MaxEnt has. */
function drawOptions() {
  return [
    h("label", {}, "Prior ", select("Prior", PRIORS, sigma.get(), sigma.set)),
    checkbox("Test each constraint", isTested.get(), isTested.set),
  ];
}

/** @type {View} */
export const learningView = {
  id: "rank",
  title: "Learn weights",
  seconds: 30,
  fit: fitPictures,
  isOffered: ({ theory = "ot", strata = [] }) => theory !== "ot" && strata.length === 0,
  async render({ theory = "", weights }, work) {
    if (!session.tableaux && !entries().some(({ form }) => form)) {
      const advice =
        "Where forms vary, give the input a row for each, with its frequency. fsot then finds " +
        "the weights that fit best, against all the other candidates.";
      return [placeholder("Give an input its attested form", advice)];
    }
    const isMaxEnt = theory === "maxent";
    const toolbar = h("div", { class: "bar toolbar" }, isMaxEnt && drawOptions());
    const options = { sigma: Number(sigma.get()) || null, tests_each: isTested.get() };
    const request = { document: currentDocument(), entries: entries(), ...(isMaxEnt && options) };
    const draw = async (/** @type {Fit} */ fit) => {
      const downloads = menu("Download the fit", [
        ["Report", () => download(`${stem()}-fit.txt`, fit.report)],
        ["Predictions, as CSV", () => download(`${stem()}-predictions.csv`, fit.table)],
      ]);
      toolbar.append(h("span", { class: "spacer" }), downloads);
      if (fit.conflict) return [drawConflict(fit.conflict.data)];
      const plot = fit.picture ? [fit.picture] : [];
      const title = "Observed against predicted";
      return [
        ...fit.warnings.map((warning) => h("p", { class: "caution" }, describe(warning))),
        drawWeights(fit, theory, new Map(weights)),
        drawPredictions(fit),
        ...(await Promise.all(plot.map((own) => drawPicture(own, `${stem()}-fit`, title)))),
      ];
    };
    return [toolbar, ...(await orProblem(call("learn", request, work).then(draw)))];
  },
};
