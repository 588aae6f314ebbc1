// The tab that steps through Ellison's (1994) derivation for one word.

import { call } from "../api.js";
import { button, h, select } from "../dom.js";
import { drawPicture, fitPictures } from "../picture.js";
import { currentDocument, inputs, session, stem } from "../session.js";
import { setting } from "../settings.js";
import { isText, oneOf, recordOf } from "../shapes.js";
import { placeholder, problems, slashed } from "../text.js";

/** @import { View } from "../types.js" */

const STEPS = [
  {
    stage: "candidates",
    title: "Candidates",
    text: "GEN's candidates for this input, as one automaton. Each path from the arrow to a double circle is a candidate, and a loop makes them infinitely many.",
  },
  {
    stage: "product",
    title: "Product",
    text: "The product of the candidates with each constraint in turn. An arc now carries the marks that it costs, and a candidate's marks are the sum along its path.",
  },
  {
    stage: "surface",
    title: "Node labels",
    text: "Each state is labelled with the best marks of any path that reaches it. An arc that arrives with worse marks is dashed: no winner can use it.",
  },
  {
    stage: "pruned",
    title: "Pruned result",
    text: "The dashed arcs are pruned, and the dead ends trimmed. The paths that remain are exactly the winners.",
  },
];

const isPlace = recordOf({ step: oneOf([...STEPS.keys()]), input: isText });
const place = setting("derivation", { step: 0, input: "" }, isPlace);

/** @param {number} step @param {string} input */
const go = (step, input = place.get().input) => place.set({ step, input });

/** @type {View} */
export const derivationView = {
  id: "derivation",
  title: "Derivation",
  isOffered: () => !session.tableaux,
  seconds: 10,
  fit: fitPictures,
  async render({ constraints }, work) {
    const all = inputs();
    if (all.length === 0) {
      return [
        placeholder(
          "Type an input under Inputs",
          "Its derivation is then drawn here, step by step.",
        ),
      ];
    }
    const { step, input: chosen } = place.get();
    const input = all.includes(chosen) ? chosen : all[0];
    const { stage, title, text } = STEPS[step];
    // The controls must stay when one word cannot be drawn, so that another can be chosen.
    const picture = await call("draw", { document: currentDocument(), input, stage }, work).then(
      async (reply) => [
        await drawPicture(reply, `${stem()}-${stage}`, `${title} for ${slashed(input)}`),
      ],
      (error) =>
        error.diagnostics && !error.isDisconnected
          ? problems(error.diagnostics)
          : Promise.reject(error),
    );
    const steps = STEPS.map((each, index) =>
      button(`${index + 1}. ${each.title}`, () => go(index), {
        "aria-pressed": String(index === step),
      }),
    );
    const key = `⟨${constraints.map(({ name }) => name).join(", ")}⟩`;
    const partial = constraints.slice(1).some(({ is_below_previous }) => !is_below_previous);
    return [
      h(
        "div",
        { class: "bar toolbar" },
        select(
          "Word",
          all.map((word) => [word, slashed(word)]),
          input,
          (word) => go(step, word),
        ),
        h("div", { class: "steps", role: "group", "aria-label": "Steps" }, steps),
        h("span", { class: "spacer" }),
        button(
          step < STEPS.length - 1 ? "Next step →" : "Start again",
          () => go((step + 1) % STEPS.length),
          { class: "primary", "data-key": "next" },
        ),
      ),
      h(
        "p",
        { class: "lesson" },
        text,
        step > 0 && ` Marks are in the order ${key}.`,
        step > 1 && partial && " Unranked constraints are taken from left to right.",
      ),
      ...picture,
    ];
  },
};
