// Colours for the grammar language. The server's parser alone decides what a text means.

import { Decoration, MatchDecorator, StreamLanguage, ViewPlugin } from "../vendor/codemirror.js";

/** Words that have a meaning within a statement. */
const CONNECTIVES = "unless over before after each as for on in less within".split(" ");
const BUILT_IN = ["seg", "any", "same", "change", "bears", "swap", "BR", "BT", "OO", "0"];
/** Statements in which a constraint's name is any text without spaces. */
const RANKINGS = ["ranking", "stratum", "weights"];
/** Statements whose value is a word or a number of the language's own. */
const OPTIONS = ["theory", "noise"];

/** @param {string[]} keywords The words that start a statement. */
export function grammarLanguage(keywords) {
  return StreamLanguage.define({
    startState: () => ({ statement: "" }),
    languageData: { commentTokens: { line: "//" } },
    token(stream, state) {
      if (stream.eatSpace()) return null;
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.sol()) {
        stream.match(/^\w+|^./);
        state.statement = stream.current();
        return keywords.includes(state.statement) ? "keyword" : null;
      }
      if (stream.match(/^("[^"]*"?|“[^”]*”?)/)) return "string";
      if (stream.match(/^(>>|≫)/)) return "operator";
      const isDefined = stream.string.slice(0, stream.pos).trim() === state.statement;
      if (isDefined && stream.match(/^[^\s=]+(?=\s*=)/)) return "labelName";
      if (state.statement === "segments" && stream.match(/^\S+/)) return null;
      if (OPTIONS.includes(state.statement) && stream.match(/^\S+/)) return "atom";
      if (RANKINGS.includes(state.statement)) {
        if (stream.match(/^(=|,)(?=\s|$)/)) return "operator";
        if (stream.match(/^(right|left)ward(?=\()/)) return "keyword";
        if (state.statement === "weights" && stream.match(/^-?[\d.]+(?=[\s,]|$)/)) return "atom";
        if (stream.match(/^\S+/)) return "labelName";
      }
      if (stream.match(/^(<\d+>|\{[\d,]+\})/)) return "atom";
      if (stream.match(/^[()[\]{}|&~*+?:/,#!<>=_-]/)) return "operator";
      stream.match(/^[^\s()[\]{}|&~*+?:/,#!<>="“]+|^./);
      if (CONNECTIVES.includes(stream.current())) return "keyword";
      return BUILT_IN.includes(stream.current()) ? "atom" : null;
    },
  });
}

const withDiacritics = new MatchDecorator({
  regexp: /\P{M}\p{M}+/gu,
  decoration: Decoration.mark({ class: "diacritics" }),
});

/** Fixed-width fonts misplace diacritics, so a letter that has some is set in the phonetic font. */
export const phoneticClusters = ViewPlugin.define(
  (view) => ({
    decorations: withDiacritics.createDeco(view),
    update(update) {
      this.decorations = withDiacritics.updateDeco(update, this.decorations);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
