// Present mode, for a projector: the results alone and large, with the inputs in a row above them.

import { scaleText } from "./appearance.js";
import { button, byId, formField, h, refill, rove } from "./dom.js";
import { setEntries } from "./entries.js";
import { announce, inputs, on, session } from "./session.js";
import { slashed } from "./text.js";

const SCALE = 1.3;
const MAX_BUTTONS = 200;

let isPresenting = false;
/** The input whose tableau is alone on show, or "" for all. */
let chosen = "";

/** The inputs to show tableaux for. @param {string[]} all */
export const presented = (all) => (isPresenting && all.includes(chosen) ? [chosen] : all);

function inputField() {
  const field = formField("Another input", {
    "data-key": "another input",
    placeholder: "Another input",
    onkeydown(/** @type {KeyboardEvent} */ event) {
      const input = field.value.trim();
      if (event.key !== "Enter" || event.isComposing || !input) return;
      [chosen, field.value] = [input, ""];
      if (inputs().includes(input)) announce("view");
      else setEntries([...session.grammar.entries, { input, form: "" }]);
    },
  });
  return field;
}

/** @param {string[]} all */
export function drawPresentedInputs(all) {
  if (!isPresenting) return refill(byId("presented"), []);
  const choice = (/** @type {string} */ input) =>
    button(
      input ? slashed(input) : "All",
      () => {
        chosen = input;
        announce("view");
      },
      {
        class: input && "form",
        "aria-pressed": String(input ? input === chosen : !all.includes(chosen)),
      },
    );
  const buttons = ["", ...all.slice(0, MAX_BUTTONS)].map(choice);
  rove(byId("presented"), [buttons]);
  for (const one of buttons) one.tabIndex = one.ariaPressed === "true" ? 0 : -1;
  refill(byId("presented"), [h("h2", {}, "Inputs"), ...buttons, !session.tableaux && inputField()]);
}

function toggle() {
  isPresenting = !isPresenting;
  document.body.classList.toggle("presenting", isPresenting);
  byId("present").textContent = isPresenting ? "Leave (Esc)" : "Present";
  scaleText(isPresenting ? SCALE : 1);
  announce("view");
}

export function setUpPresenting() {
  byId("present").onclick = toggle;
  on(["open"], () => (chosen = ""));
  // Esc first closes whatever is open, so this must look before that is closed.
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    const open = "dialog[open], .menu[open], #marks:not([hidden]), .ghost";
    if (event.key === "Escape" && isPresenting && !document.querySelector(open)) toggle();
  };
  addEventListener("keydown", onKey, { capture: true });
}
