// What the page has for theories other than parallel OT, and for questions about a whole language.

import { byId, h, refill, select } from "../dom.js";
import { languageView } from "./language.js";
import { learningView } from "./learning.js";
import { reweigh } from "./reweighing.js";
import { drawSliders } from "./sliders.js";
import { stepsView } from "./steps.js";

/** @import { Compiled } from "../types.js" */

/** @type {[string, string][]} */
const THEORIES = [
  ["ot", "Optimality Theory"],
  ["hg", "Harmonic Grammar"],
  ["maxent", "MaxEnt"],
  ["noisy-hg", "Noisy HG"],
  ["stochastic-ot", "Stochastic OT"],
];

export const theoryViews = [learningView, stepsView, languageView];

/** Draws the choice of a theory, and the weights if it has some. @param {Compiled} compiled */
export function drawTheory(compiled) {
  // Each stratum has a ranking or weights of its own, which its statement gives.
  const isStratal = Boolean(compiled.strata?.length);
  const shown = isStratal ? { ...compiled, theory: "ot", weights: null } : compiled;
  const { theory = "ot", constraints } = shown;
  const chooser = select("Theory", THEORIES, theory, async (chosen) => {
    if (!(await reweigh({ theory: chosen }))) chooser.value = theory;
  });
  refill(byId("theory"), [
    !isStratal && constraints.length > 0 && h("label", {}, "Theory ", chooser),
  ]);
  const heading = { ot: "Ranking", "stochastic-ot": "Ranking values" }[theory] ?? "Weights";
  byId("hierarchy").querySelector("h2")?.replaceChildren(heading);
  drawSliders(shown);
}
