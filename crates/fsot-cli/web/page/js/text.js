// Forms, counts and messages as people read them.

import { h } from "./dom.js";

/** @import { Diagnostic } from "./types.js" */

/** A form that can be seen even if all of it is deleted. @param {string} form */
export const visible = (form) => form || "∅";

/** An input between slashes, unless it has brackets of its own. @param {string} input */
export const slashed = (input) => (/^[/|[]/.test(input) ? input : `/${input}/`);

/** @param {string} ranking */
export const typeset = (ranking) => ranking.replaceAll(" >> ", " ≫ ");

/** @param {string} text */
export const capitalized = (text) =>
  text.replace(/^[a-z]+ /, (w) => w[0].toUpperCase() + w.slice(1));

/** @param {number} count @param {string} noun */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Text in which `backquotes` mark code. @param {string} text */
function withCode(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? h("code", {}, part) : part));
}

/** The command's options that the page has a menu for. @type {Record<string, string>} */
const MENUS = { "--theory": "Theory", "--sigma": "Prior", "--up-to": "Inputs" };

/** The library words its remedies for the command. @param {string} hint */
function explainOptions(hint) {
  const named = [...new Set(hint.match(/(?<=^| )--[a-z][a-z-]+/g))];
  const notes = named.map((option) =>
    option in MENUS
      ? ` Here, \`${option}\` is the menu “${MENUS[option]}”.`
      : " Options with `--` are for the `fsot` command.",
  );
  return [...new Set(notes)].join("");
}

/** The cause, then the remedy. @param {Diagnostic} diagnostic */
export function describe({ message, hint }) {
  const remedy = hint && capitalized(hint).replace(/[^.?]$/, "$&.") + explainOptions(hint);
  return h(
    "span",
    {},
    withCode(`${capitalized(message)}.`),
    " ",
    remedy && h("span", { class: "hint" }, withCode(remedy)),
  );
}

/** @param {Diagnostic[]} diagnostics */
export function problems(diagnostics) {
  return diagnostics.map((diagnostic) => h("p", { class: "problem" }, describe(diagnostic)));
}

/** What a view says while it has nothing to show. @param {string} title @param {string} advice */
export function placeholder(title, advice) {
  return h("div", { class: "placeholder" }, h("h3", {}, title), h("p", {}, advice));
}
