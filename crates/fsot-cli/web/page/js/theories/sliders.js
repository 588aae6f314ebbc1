// A slider for each weight. The elements outlive each compile, since one may be under a finger.

import { button, byId, classes, h, refill } from "../dom.js";
import { on } from "../session.js";
import { reweigh } from "./reweighing.js";

/** @import { Compiled } from "../types.js" */

const STEP = 0.1;
/** The room for names, in characters. A longer one takes two lines. */
const [MIN_NAME, MAX_NAME] = [8, 24];
/** The sliders' ends are multiples of this, and at least this far beyond the weights. */
const MARGIN = 5;
/** While a slider moves, the next change waits this long at most for the results of the last. */
const PATIENCE_MS = 700;

/** @type {Map<string, {slider: HTMLInputElement, field: HTMLInputElement}>} */
let controls = new Map();
/** The values that the document does not have yet. @type {Map<string, number>} */
const wanted = new Map();
/** @type {Compiled | undefined} */
let shown;
let [drawnFor, isSending, isHeld, hasChanged] = ["", false, false, false];

on(["open"], () => {
  wanted.clear();
  drawnFor = "";
  refill(byId("weights"), []);
});
for (const type of ["pointerup", "pointercancel"]) {
  addEventListener(type, () => {
    if (!isHeld) return;
    isHeld = false;
    if (!isSending) showValues();
  });
}

/** Resolves once the results are drawn anew. @returns {Promise<void>} */
function redrawn() {
  return new Promise((resolve) => {
    const end = () => (observer.disconnect(), resolve());
    const observer = new MutationObserver(end);
    observer.observe(byId("view"), { childList: true });
    setTimeout(end, PATIENCE_MS);
  });
}

async function send() {
  isSending = true;
  while (wanted.size > 0) {
    const [weights, isContinued] = [[...wanted], hasChanged];
    hasChanged = true;
    const isMade = await reweigh({ weights }, isContinued);
    if (isMade) await redrawn();
    for (const [name, weight] of weights) if (wanted.get(name) === weight) wanted.delete(name);
    if (!isMade) showValues();
  }
  isSending = false;
}

/** @param {string} name @param {number} weight */
function want(name, weight) {
  wanted.set(name, weight);
  showValues();
  if (!isSending) send();
}

function showValues() {
  if (!shown?.weights) return;
  const weights = new Map([...shown.weights, ...wanted]);
  const [least, most] = [Math.min(...weights.values()), Math.max(...weights.values())];
  const min = shown.theory === "stochastic-ot" || least < 0 ? Math.floor(least / MARGIN - 1) : 0;
  const ends = { min: min * MARGIN, max: Math.ceil(most / MARGIN + 1) * MARGIN };
  for (const [name, { slider, field }] of controls) {
    // The scale must not shift under the finger.
    if (!isHeld) Object.assign(slider, ends);
    const weight = weights.get(name) ?? 0;
    if (slider.valueAsNumber !== weight) slider.valueAsNumber = weight;
    if (field.valueAsNumber !== weight) field.valueAsNumber = weight;
  }
}

/** @param {string} name @param {boolean} isFaithfulness */
function drawSlider(name, isFaithfulness) {
  /** @type {HTMLInputElement} */
  const slider = h("input", {
    type: "range",
    step: "any",
    "aria-label": `Weight of ${name}`,
    onfocus: () => (hasChanged = false),
    onpointerdown: () => ([isHeld, hasChanged] = [true, false]),
    oninput: () => want(name, rounded(slider.valueAsNumber)),
    onkeydown(/** @type {KeyboardEvent} */ event) {
      const sign = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
      if (!sign || event.altKey) return;
      event.preventDefault();
      const moved = slider.valueAsNumber + sign * (event.shiftKey ? 1 : STEP);
      want(name, rounded(Math.max(moved, Number(slider.min))));
    },
  });
  const field = h("input", {
    type: "number",
    step: "any",
    "aria-label": `Weight of ${name}, as a number`,
    onchange() {
      hasChanged = false;
      if (Number.isNaN(field.valueAsNumber)) showValues();
      else want(name, field.valueAsNumber);
    },
  });
  controls.set(name, { slider, field });
  const kind = classes({ weight: true, faithfulness: isFaithfulness });
  return h("div", { class: kind }, h("span", { title: name }, name), slider, field);
}

/** @param {number} weight */
const rounded = (weight) => Number(weight.toFixed(1));

/** @param {Compiled} compiled */
export function drawSliders(compiled) {
  const { theory = "ot", weights, constraints } = (shown = compiled);
  const names = weights?.map(([name]) => name);
  const layout = JSON.stringify([theory === "ot", names]);
  if (layout === drawnFor) return showValues();
  [drawnFor, controls] = [layout, new Map()];
  const isFaithfulness = (/** @type {string} */ name) =>
    constraints.some((own) => own.name === name && own.is_faithfulness);
  const offer = h(
    "p",
    {},
    "There are no weights yet. ",
    button("Start from the ranking", () => reweigh({})),
  );
  const sliders = names?.map((name) => drawSlider(name, isFaithfulness(name)));
  const longest = Math.min(MAX_NAME, Math.max(MIN_NAME, ...(names ?? []).map((own) => own.length)));
  byId("weights").style.setProperty("--longest-name", String(longest));
  refill(byId("weights"), sliders ?? [theory !== "ot" && offer]);
  showValues();
}
