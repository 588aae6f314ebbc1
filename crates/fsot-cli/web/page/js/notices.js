// Messages above the page, which stay, and toasts, which go by themselves.

import { Failure } from "./api.js";
import { button, byId, h } from "./dom.js";
import { describe } from "./text.js";

/** @import { Diagnostic } from "./types.js" */

const TOAST_MS = 3000;
const MAX_SHOWN = 4;
let toastTimer = 0;

/** @param {string} text */
export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), TOAST_MS);
}

/**
 * Shows a notice in place of any other on the same topic.
 * @param {string} topic
 * @param {Diagnostic[]} diagnostics
 * @param {HTMLElement[]} actions
 */
export function notify(topic, diagnostics, ...actions) {
  dismiss(topic);
  if (diagnostics.length === 0) return;
  const more = diagnostics.length - MAX_SHOWN;
  const lines = diagnostics.slice(0, MAX_SHOWN).map((line) => h("p", {}, describe(line)));
  byId("notices").append(
    h(
      "div",
      { class: "notice", id: `notice-${topic}` },
      h("div", {}, lines, more > 0 && h("p", {}, `And ${more} more.`)),
      actions,
      button("Dismiss", () => dismiss(topic), { class: "quiet" }),
    ),
  );
}

/** @param {string} topic */
export function dismiss(topic) {
  document.getElementById(`notice-${topic}`)?.remove();
}

/** Does what the user asked for, and says why if that fails. @param {() => Promise<unknown>} action */
export async function attempt(action) {
  dismiss("action");
  try {
    await action();
  } catch (error) {
    notify("action", error instanceof Failure ? error.diagnostics : [{ message: String(error) }]);
  }
}
