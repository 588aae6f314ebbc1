// What the page has for theories other than parallel OT, and for questions about a whole language.

import { byId, h, refill, select } from "../dom.js";
import { learningView } from "./learning.js";
import { reweigh } from "./reweighing.js";
import { drawSliders } from "./sliders.js";

/** @import { Compiled } from "../types.js" */

/** @type {[string, string][]} */
const THEORIES = [
  ["ot", "Optimality Theory"],
  ["hg", "Harmonic Grammar"],
  ["maxent", "MaxEnt"],
  ["noisy-hg", "Noisy HG"],
  ["stochastic-ot", "Stochastic OT"],
];

export const theoryViews = [learningView];

/** Draws the choice of a theory, and the weights if it has some. @param {Compiled} compiled */
export function drawTheory(compiled) {
  const { theory = "ot", constraints } = compiled;
  const chooser = select("Theory", THEORIES, theory, async (chosen) => {
    if (!(await reweigh({ theory: chosen }))) chooser.value = theory;
  });
  refill(byId("theory"), [constraints.length > 0 && h("label", {}, "Theory ", chooser)]);
  const heading = { ot: "Ranking", "stochastic-ot": "Ranking values" }[theory] ?? "Weights";
  byId("hierarchy").querySelector("h2")?.replaceChildren(heading);
  drawSliders(compiled);
}
