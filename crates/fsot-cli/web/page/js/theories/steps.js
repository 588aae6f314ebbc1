// The tab that follows one input through the steps of Harmonic Serialism, or through strata.

import { call } from "../api.js";
import { button, h, select } from "../dom.js";
import { currentDocument, inputs } from "../session.js";
import { setting } from "../settings.js";
import { isCount, isText, recordOf } from "../shapes.js";
import { placeholder, slashed, visible } from "../text.js";
import { drawTable, plainParts } from "../views/tableau.js";
import { tableauxView } from "../views/tableaux.js";
import { orProblem } from "./asking.js";

/** @import { Layout, Tableau, View } from "../types.js" */
/**
 * @typedef {object} Derivation
 * @property {Layout} steps A tableau for each evaluation.
 * @property {Layout} summary The harmonic improvement tableaux.
 * @property {boolean} is_cut
 * @property {string[] | null} parallel The winners without steps, if there are steps.
 */

const place = setting("step", { input: "", at: 0 }, recordOf({ input: isText, at: isCount }));

/** @param {string} text */
const form = (text) => h("span", { class: "form" }, text);

/** @param {Tableau} tableau */
const winners = ({ rows }) => rows.filter((row) => row.winner);

/** @param {Tableau} tableau */
const outcome = (tableau) =>
  winners(tableau)
    .flatMap((row) => [row.form, ...(row.tied ?? [])])
    .map(visible)
    .join(" ~ ");

/** @param {Layout} layout @param {Tableau} tableau @param {number} at @param {boolean} isSummary */
function drawOne({ columns }, tableau, at, isSummary = false) {
  const parts = plainParts(tableau, [], tableau.rows[0]?.harmony !== undefined);
  // A summary's rows have different inputs, so only their own steps can explain their marks.
  /** @type {typeof parts.cell} */
  const mute = (...all) => Object.assign(parts.cell(...all), { onmouseenter: null, onfocus: null });
  return drawTable(columns, tableau, isSummary ? { ...parts, cell: mute } : parts, `step ${at}`);
}

/** What happens in one evaluation. @param {Tableau & {step?: number | null}} tableau */
function explain(tableau) {
  const [from, to] = [form(slashed(visible(tableau.form ?? ""))), form(outcome(tableau))];
  if (!tableau.step) return [`The stratum ${tableau.stratum} takes `, from, " and gives ", to, "."];
  if (tableau.title?.endsWith("convergence")) {
    return ["No single change improves ", to, ", so the derivation converges."];
  }
  const operations = [...new Set(winners(tableau).map((row) => row.operation ?? "no change"))];
  const how = ` is the best that is one change away (${operations.join("; ")}).`;
  return ["From ", from, ", ", to, how];
}

/** @param {Derivation} derivation */
function drawSummary({ summary, parallel }) {
  const lesson = "Each row is more harmonic than the one above it.";
  const unstepped = parallel && form(parallel.map(visible).join(" ~ "));
  return [
    h("p", { class: "lesson" }, lesson, unstepped && [" Parallel OT would give ", unstepped, "."]),
    h(
      "article",
      {},
      summary.tableaux.map((tableau, at) => drawOne(summary, tableau, at, true)),
    ),
  ];
}

/** @param {string} input @param {Derivation} derivation @param {HTMLElement} toolbar */
function drawDerivation(input, derivation, toolbar) {
  const { steps, is_cut } = derivation;
  const last = steps.tableaux.length;
  const at = place.get().input === input ? Math.min(place.get().at, last) : 0;
  const go = (/** @type {number} */ to) => place.set({ input, at: to });
  /** A step's outcome is not given away until it is reached.
   * @param {number} to @param {string} title @param {string} [result] */
  const stop = (to, title, result) =>
    h(
      "button",
      { "data-key": `step ${to}`, "aria-pressed": String(to === at), onclick: () => go(to) },
      h("small", {}, title),
      result && form(to <= at ? result : "…"),
    );
  const stops = steps.tableaux.map((own, to) => stop(to, own.title ?? "", outcome(own)));
  toolbar.append(
    h("span", { class: "spacer" }),
    button(at < last ? "Next step →" : "Start again", () => go((at + 1) % (last + 1)), {
      class: "primary",
      "data-key": "next",
    }),
  );
  const tableau = steps.tableaux[at];
  const cut = h("p", { class: "muted" }, "More forms tie than are followed here.");
  return [
    h("div", { class: "path", role: "group", "aria-label": "Steps" }, stops, stop(last, "Summary")),
    ...(tableau
      ? [
          h("p", { class: "lesson" }, explain(tableau)),
          h("article", {}, drawOne(steps, tableau, at)),
        ]
      : drawSummary(derivation)),
    ...(is_cut ? [cut] : []),
  ];
}

/** @type {View} */
export const stepsView = {
  id: "derivation",
  title: "Derivation",
  seconds: 10,
  fit: (panel) => tableauxView.fit?.(panel),
  isOffered: ({ is_serial, strata = [] }) => is_serial || strata.length > 0,
  async render(_, work) {
    const all = inputs();
    if (all.length === 0) {
      return [
        placeholder("Type an input under Inputs", "You can then follow its derivation here."),
      ];
    }
    const input = all.includes(place.get().input) ? place.get().input : all[0];
    const words = all.map((word) => /** @type {[string, string]} */ ([word, slashed(word)]));
    const chooser = select("Word", words, input, (word) => place.set({ input: word, at: 0 }));
    const toolbar = h("div", { class: "bar toolbar" }, chooser);
    const found = call("steps", { document: currentDocument(), input }, work);
    return [
      toolbar,
      ...(await orProblem(found.then((own) => drawDerivation(input, own, toolbar)))),
    ];
  },
};
