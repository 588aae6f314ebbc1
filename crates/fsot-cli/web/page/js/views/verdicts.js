// The named candidates of a tableau: what becomes of each, and the field that adds one.

import { button, formField, h } from "../dom.js";
import { announce, session } from "../session.js";
import { typeset } from "../text.js";

/** @import { Verdict } from "../types.js" */

/** @param {Verdict} verdict @param {string} kind @param {HTMLElement} [action] */
function drawVerdict({ form, passes, reason }, kind, action) {
  const outcome = reason.startsWith("loses")
    ? reason
    : passes
      ? reason.replace(/^(?!wins)/, reason ? "wins; " : "wins")
      : `has no row: ${reason}`;
  return h(
    "li",
    { class: kind },
    kind !== "typed" && "Attested ",
    h("span", { class: "form" }, form),
    ` ${typeset(outcome)}.`,
    action,
  );
}

/** Why each attested form that does not win alone fails to, and what becomes of each typed one.
 * @param {string} input @param {Verdict[]} attested @param {Verdict[]} typed */
export function drawVerdicts(input, attested, typed) {
  const own = session.grammar.typed.filter((entry) => entry.input === input);
  const remover = (/** @type {number} */ index) => {
    const remove = () => {
      session.grammar.typed = session.grammar.typed.filter((entry) => entry !== own[index]);
      announce("typed");
    };
    return button("×", remove, {
      class: "quiet",
      "data-key": undefined,
      "aria-label": `Remove ${typed[index].form}`,
    });
  };
  return h(
    "ul",
    { class: "verdicts", "aria-live": "polite" },
    attested
      .filter(({ passes, rivals = [] }) => !passes || rivals.length > 0)
      .map((verdict) => drawVerdict(verdict, verdict.passes ? "shared" : "wrong")),
    typed.map((verdict, index) => drawVerdict(verdict, "typed", remover(index))),
  );
}

/** @param {string} input */
export function candidateField(input) {
  const field = formField(`Add a candidate for ${input}`, {
    "data-key": `candidate ${input}`,
    placeholder: "Try a candidate of your own",
    onkeydown(/** @type {KeyboardEvent} */ event) {
      const form = field.value.trim();
      if (event.key !== "Enter" || event.isComposing || !form) return;
      const others = session.grammar.typed.filter(
        (old) => old.input !== input || old.form !== form,
      );
      session.grammar.typed = [...others, { input, form }];
      field.value = "";
      announce("typed");
    },
  });
  return field;
}
