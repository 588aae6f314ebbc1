// What the user is working on. The other modules change it here and listen for the changes.

import { asDocument } from "./sheet/cells.js";

/** @import { Entry, GrammarDocument, TableauDocument } from "./types.js" */

/**
 * @typedef {"open" | "replaced" | "source" | "entries" | "typed" | "base" | "view" | "kept"} Change
 * What changed: which document it is; all its content, from another tab; the grammar's text or the
 * tableaux; the inputs; the typed candidates; the saved text or the name; how the results are
 * shown; or a setting whose effect is on show already.
 */

export const session = {
  /** @type {GrammarDocument} */
  grammar: { kind: "own", name: "", path: "", text: "", base: "", entries: [], typed: [] },
  /** Tableaux that list their candidates. They take the grammar's place while they are open.
   * @type {TableauDocument | null} */
  tableaux: null,
};

const changes = new EventTarget();

/** @param {Change[]} kinds @param {() => unknown} listener */
export function on(kinds, listener) {
  for (const kind of kinds) changes.addEventListener(kind, () => listener());
}

/** @param {Change} kind */
export function announce(kind) {
  changes.dispatchEvent(new Event(kind));
}

/** @param {GrammarDocument | TableauDocument} work */
export function open(work) {
  if (work.kind === "tableaux") session.tableaux = work;
  else Object.assign(session, { grammar: work, tableaux: null });
  announce("open");
}

/** The grammar or the tableaux on show. */
export const currentWork = () => session.tableaux ?? session.grammar;

/** What errors call the grammar. */
export function grammarPath() {
  const { kind, name, path } = session.grammar;
  return kind === "own" ? name : path;
}

/** The document as the server takes it. */
export function currentDocument() {
  if (session.tableaux) return asDocument(session.tableaux);
  return { text: session.grammar.text, path: grammarPath() };
}

/** The document's name without its extension, for the files made from it. */
export function stem() {
  return currentWork().name.replace(/(?<=.)\.[^.]*$/, "");
}

/** The grammar's inputs, trimmed, without the blank rows. @returns {Entry[]} */
export function entries() {
  const all = session.tableaux ? [] : session.grammar.entries;
  const trimmed = all.map(({ input, form, frequency }) => ({
    input: input.trim(),
    form: form.trim(),
    frequency: frequency?.trim() || undefined,
  }));
  return trimmed.filter(({ input }) => input);
}

/** Each input once. */
export function inputs() {
  return [...new Set(entries().map(({ input }) => input))];
}
