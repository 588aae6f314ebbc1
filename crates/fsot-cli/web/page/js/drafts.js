// Every edit is kept in the browser, so that neither a reload nor a stopped server loses it.

import { dismiss, notify } from "./notices.js";
import { on, session } from "./session.js";
import { forget, recall, remember, rememberedKeys } from "./storage.js";

/** @import { Entry, GrammarDocument } from "./types.js" */

/** @param {Pick<GrammarDocument, "kind" | "path">} grammar */
export const keyOf = ({ kind, path }) => `draft:${kind}:${path}`;

/**
 * The grammar as the user left it. If its text was not edited, it gets the latest `text`.
 * @param {Pick<GrammarDocument, "kind" | "name" | "path" | "text">} original
 * @param {Entry[]} entries The inputs to start with.
 * @returns {GrammarDocument}
 */
export function withDraft(original, entries) {
  const fresh = { ...original, base: original.text };
  /** @type {GrammarDocument | null} */
  const draft = recall(keyOf(original));
  if (!draft) return { ...fresh, entries: structuredClone(entries), typed: [] };
  return draft.text === draft.base || draft.text === fresh.text ? { ...draft, ...fresh } : draft;
}

/** The grammars that the user made or dropped on the page. @returns {GrammarDocument[]} */
export function ownGrammars() {
  return rememberedKeys("draft:own:").flatMap((key) => recall(key) ?? []);
}

/** @param {GrammarDocument} grammar */
export function discard(grammar) {
  forget(keyOf(grammar));
}

export function keepDrafts() {
  let isKept = true;
  const keep = () => {
    isKept = remember(keyOf(session.grammar), session.grammar);
    const message = "the browser cannot keep your edits through a reload";
    if (isKept) dismiss("draft");
    else notify("draft", [{ message, hint: "save or download the grammar before you leave" }]);
  };
  on(["source", "entries", "typed", "base"], keep);
  on(["open"], () => session.grammar.kind === "own" && keep());
  addEventListener("beforeunload", (event) => {
    if (!isKept) event.preventDefault();
  });
}
