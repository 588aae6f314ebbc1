// Help while typing: the names that fit at the cursor, and the definition of each.

import * as cm from "../vendor/codemirror.js";
import { call } from "./api.js";
import { h } from "./dom.js";

/** @import { Completion, CompletionContext } from "@codemirror/autocomplete" */
/** @import { EditorState } from "@codemirror/state" */
/** @import { Start } from "./types.js" */
/** @typedef {{name: string, kind: string, text: string, comment: string, needs: string | null}} Definition */

const THEORIES = {
  ot: "Strict ranking",
  hg: "Harmonic Grammar: the least weighted sum wins",
  maxent: "Maximum entropy: weights give probabilities",
  "noisy-hg": "Harmonic Grammar with noise on the weights",
  "stochastic-ot": "Ranking values with noise",
};
const DIRECTIONS = {
  "rightward($C)": "A constraint whose marks count for more the further left they are",
  "leftward($C)": "A constraint whose marks count for more the further right they are",
};
const NOT_CONSTRAINTS = ["class", "let", "tier", "value", "feature", "node", "autosegments"];
/** The statements that name constraints, and those that name nothing to complete. */
const RANKINGS = ["ranking", "stratum", "weights", "conjunction"];
const LISTS = ["segments", "tier", "features", "noise", "hide"];
/** Stands in for a grammar that has never compiled. */
const BARE = { text: "features textbook\nsegments a\n", path: "grammar" };

/** @type {object} */
let compiled = BARE;
/** @type {Promise<Definition[]> | undefined} */
let known;

/** A half-typed grammar has no names, so they are those of the last that compiled.
 * @param {object} document */
export function takeNamesFrom(document = BARE) {
  [compiled, known] = [document, undefined];
}

function definitions() {
  known ??= call("definitions", { document: compiled }).catch(() => {
    known = undefined;
    return [];
  });
  return /** @type {Promise<Definition[]>} */ (known);
}

/** @param {Definition} definition */
function explain({ text, comment, needs }) {
  return h(
    "div",
    { class: "definition" },
    comment && h("p", {}, comment),
    text && h("pre", {}, text),
    needs && h("p", { class: "muted" }, "From ", h("code", {}, `use ${needs}`)),
  );
}

/** The change that adds a `use` line: below the others, or else above the first statement.
 * @param {EditorState} state @param {string} library */
function useOf(state, library) {
  const text = state.doc.toString();
  const uses = [...text.matchAll(/^use[ \t]+(\S+).*\n/gm)];
  if (uses.some(([, name]) => name === library)) return [];
  const last = uses.at(-1);
  const from = last ? last.index + last[0].length : Math.max(text.search(/^\w/m), 0);
  return [{ from, insert: `use ${library}\n` }];
}

/** @param {Definition} definition @returns {Completion} */
function option(definition) {
  const { name, comment, text, needs } = definition;
  // Parameters are blanks to fill in, between which Tab moves.
  const template = name
    .replace(/[{}]/g, "\\$&")
    .replaceAll(", ", ",")
    .replace(/\$(\w+)/g, "${$1}");
  return {
    label: name.replaceAll("$", ""),
    detail: comment || text.split("\n")[0].replace(/^[^=]*= /, ""),
    boost: (needs ? -10 : 0) - name.length / 10,
    info: () => explain(definition),
    apply(view, completion, from, to) {
      const changes = view.state.changes(needs ? useOf(view.state, needs) : []);
      view.dispatch({ changes, userEvent: "input.complete" });
      cm.snippet(template)(view, completion, changes.mapPos(from, 1), changes.mapPos(to, 1));
    },
  };
}

/** @param {Record<string, string>} comments By name. */
const described = (comments) =>
  Object.entries(comments).map(([name, comment]) => ({
    name,
    comment,
    kind: "",
    text: "",
    needs: null,
  }));

/** The keyword of the statement at a place, and its text up to there.
 * @param {EditorState} state @param {number} at */
function statementAt({ doc }, at) {
  let line = doc.lineAt(at);
  while (line.number > 1 && !/^[^\s/]/.test(line.text)) line = doc.line(line.number - 1);
  const text = doc.sliceString(line.from, at).replace(/\/\/.*\n/g, "\n");
  return { keyword: /^\w*/.exec(text)?.[0] ?? "", text };
}

/**
 * What can stand at a place, and the part of it that is typed.
 * @param {EditorState} state @param {number} at @param {Start} start
 * @returns {Promise<{typed: string, fitting: Definition[]} | null>}
 */
async function namesAt(state, at, { keywords, libraries }) {
  const line = state.sliceDoc(state.doc.lineAt(at).from, at);
  if (/\/\/|^[^"“]*("[^"]*"[^"“]*)*["“][^"”]*$/.test(line)) return null;
  const { keyword, text } = statementAt(state, at);
  const word = /[\p{L}\p{M}\d][\p{L}\p{M}\d_.-]*$/u.exec(line)?.[0] ?? "";
  const listed = (/** @type {Record<string, string>} */ all) => ({
    typed: word,
    fitting: described(all),
  });
  if (word === line) return listed(Object.fromEntries(keywords.map((name) => [name, ""])));
  if (keyword === "theory") return listed(THEORIES);
  if (keyword === "use") {
    const topic = (/** @type {string} */ source) => /^\/\/ (.*)/.exec(source)?.[1] ?? "";
    return listed(Object.fromEntries(Object.entries(libraries).map(([k, v]) => [k, topic(v)])));
  }
  const isDefined =
    text.includes("=") || ["ranking", "weights", "require", "forbid", "keep"].includes(keyword);
  if (LISTS.includes(keyword) || !(isDefined || /["”]/.test(text))) return null;
  const all = await definitions();
  const ofKinds = (/** @type {string[]} */ kinds) => all.filter(({ kind }) => kinds.includes(kind));
  const constraints = all.filter(({ kind }) => !NOT_CONSTRAINTS.includes(kind));
  const inArguments = /(?<!ward)\([^)]*$/.test(line);
  if (RANKINGS.includes(keyword) && !inArguments && !/\sin\s/.test(text)) {
    const typed = /[^\s,;>≫&=(]*$/.exec(line)?.[0] ?? "";
    const directions = ["ranking", "stratum"].includes(keyword) ? described(DIRECTIONS) : [];
    return { typed, fitting: [...constraints, ...directions] };
  }
  if (keyword === "keep") return { typed: word, fitting: ofKinds(["tier"]) };
  const typed = word.replace(/^[0αβγδ]/, "");
  const before = line.slice(0, line.length - typed.length);
  const features = ["feature", "node"];
  if (keyword === "node" || /(^|[\s[(,|!])[-+0αβγδ]+$/.test(before)) {
    return { typed, fitting: ofKinds([...features, ...(/[αβγδ]$/.test(before) ? ["tier"] : [])]) };
  }
  const isArgument = /\w\([^)]*$/.test(line);
  return {
    typed: word,
    fitting: ofKinds(["class", "let", "value", ...(isArgument ? features : [])]),
  };
}

/** @param {Start} start */
export function helpWhileTyping(start) {
  const complete = async (/** @type {CompletionContext} */ context) => {
    if (!context.view?.hasFocus) return null;
    const { typed = "", fitting = [] } = (await namesAt(context.state, context.pos, start)) ?? {};
    // One letter is as likely to be a segment.
    const isInvited = context.matchBefore(/(\[[^\]]*[+α-δ-]|[^\s(]{2}\()\w?/);
    const isWanted = context.explicit || typed.length >= 2 || isInvited;
    // After a null, the editor would not ask again about what was typed during the wait.
    return { from: context.pos - typed.length, options: isWanted ? fitting.map(option) : [] };
  };
  const tooltip = cm.hoverTooltip(async ({ state }, at) => {
    const rest = /^[\p{L}\p{M}\d*_.-]*/u.exec(state.sliceDoc(at, state.doc.lineAt(at).to));
    const end = at + (rest?.[0].length ?? 0);
    const { typed = "", fitting = [] } = (await namesAt(state, end, start)) ?? {};
    const hasArguments = state.sliceDoc(end, end + 1) === "(";
    const found = fitting.filter(
      ({ name, text }) => text && (hasArguments ? name.startsWith(`${typed}($`) : name === typed),
    );
    const create = () => ({ dom: h("div", {}, found.map(explain)) });
    return found.length ? { pos: end - typed.length, end, create } : null;
  });
  // Enter takes only what the arrow keys have chosen, so that it still ends a line.
  const takeFirst = (/** @type {cm.EditorView} */ view) =>
    cm.acceptCompletion(view) ||
    (cm.moveCompletionSelection(true)(view) && cm.acceptCompletion(view));
  return [
    cm.autocompletion({ override: [complete], icons: false, selectOnOpen: false }),
    cm.keymap.of([{ key: "Tab", run: takeFirst }]),
    tooltip,
  ];
}
