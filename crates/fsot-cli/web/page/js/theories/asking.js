// Views whose controls must stay when a call fails, so that something else can be asked.

import { Failure, Status } from "../api.js";
import { button, h } from "../dom.js";
import { recompile } from "../results.js";
import { problems } from "../text.js";

const LONG_SECONDS = 600;

/**
 * What `drawing` comes to, or else why the call behind it failed.
 * @param {Promise<Node[]>} drawing @param {(Node | false)[]} remedies
 */
export function orProblem(drawing, ...remedies) {
  return drawing.catch((error) => {
    if (!(error instanceof Failure) || error.isDisconnected) throw error;
    const allow = button("Allow 10 minutes", () => recompile(LONG_SECONDS));
    const actions = h(
      "div",
      { class: "bar" },
      remedies,
      error.status === Status.overBudget && allow,
    );
    return [...problems(error.diagnostics), actions];
  });
}
