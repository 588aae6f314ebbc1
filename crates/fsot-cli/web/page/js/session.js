// What the user is working on. The other modules change it here and listen for the changes.

/** @import { Entry, GrammarDocument, TableauDocument } from "./types.js" */

/**
 * @typedef {"open" | "source" | "entries" | "typed" | "base" | "view"} Change
 * What changed: which document it is; the grammar's text or the tableaux's ranking; the inputs;
 * the typed candidates; the saved text; or only how the results are shown.
 */

export const session = {
  /** @type {GrammarDocument} */
  grammar: { kind: "own", name: "", path: "", text: "", base: "", entries: [], typed: [] },
  /** A tableau file, which takes the grammar's place while it is open.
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

/** @param {GrammarDocument} grammar @param {TableauDocument | null} tableaux */
export function open(grammar, tableaux = null) {
  Object.assign(session, { grammar, tableaux });
  announce("open");
}

/** The document as the server takes it. */
export function currentDocument() {
  return session.tableaux ?? { text: session.grammar.text, path: session.grammar.path };
}

/** The document's name without its extension, for the files made from it. */
export function stem() {
  return (session.tableaux?.file.name ?? session.grammar.name).replace(/\.[^.]*$/, "");
}

/** The grammar's inputs, trimmed, without the blank rows. @returns {Entry[]} */
export function entries() {
  const all = session.tableaux ? [] : session.grammar.entries;
  const trimmed = all.map(({ input, form }) => ({ input: input.trim(), form: form.trim() }));
  return trimmed.filter(({ input }) => input);
}

/** Each input once. */
export function inputs() {
  return [...new Set(entries().map(({ input }) => input))];
}
