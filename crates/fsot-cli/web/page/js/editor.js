// The grammar editor.

import * as cm from "../vendor/codemirror.js";
import { helpWhileTyping, takeNamesFrom } from "./completion.js";
import { byId, h, refill } from "./dom.js";
import { grammarLanguage, phoneticClusters } from "./highlight.js";
import { announce, grammarPath, on, session } from "./session.js";
import { describe } from "./text.js";

/** @import { Diagnostic, Start } from "./types.js" */

const view = new cm.EditorView({ parent: byId("editor") });
export { view as editorView };

/** @param {Start} start */
export function setUpEditor(start) {
  const extensions = [
    // The browser's own Undo comes here from any other field, once that has nothing left to undo.
    cm.EditorView.domEventHandlers({
      beforeinput: ({ inputType }) => inputType.startsWith("history") && !view.hasFocus,
    }),
    helpWhileTyping(start),
    cm.tooltips({ parent: byId("tooltips") }),
    cm.lineNumbers(),
    cm.history(),
    cm.highlightActiveLine(),
    cm.highlightSpecialChars(),
    cm.bracketMatching(),
    grammarLanguage(start.keywords),
    phoneticClusters,
    cm.syntaxHighlighting(cm.classHighlighter),
    cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap]),
    cm.EditorView.lineWrapping,
    cm.EditorView.contentAttributes.of({ "aria-label": "Grammar" }),
    // A dropped file is opened by the page, not pasted in.
    cm.EditorView.domEventHandlers({ drop: (event) => !!event.dataTransfer?.files.length }),
    cm.EditorView.updateListener.of((update) => {
      if (!update.docChanged) return;
      session.grammar.text = update.state.doc.toString();
      announce("source");
    }),
  ];
  /** @type {unknown} */
  let shown;
  on(["open"], () => {
    showDiagnostics([]);
    if (shown === session.grammar) return;
    shown = session.grammar;
    view.setState(cm.EditorState.create({ doc: session.grammar.text, extensions }));
    view.dispatch({ effects: cm.EditorView.scrollIntoView(0, { y: "start" }) });
    takeNamesFrom();
  });
  on(["replaced"], () => setText(session.grammar.text));
}

/** @param {boolean} isRedo */
export function undoInEditor(isRedo) {
  (isRedo ? cm.redo : cm.undo)(view);
}

/** Changes only what differs, as one step that Undo takes back.
 * @param {string} text @param {boolean} isContinued Whether it is part of the step before. */
export function setText(text, isContinued = false) {
  const old = view.state.doc.toString();
  if (old === text) return;
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  view.dispatch({
    changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
    ...(isContinued
      ? { userEvent: "input.type.compose" }
      : { annotations: cm.isolateHistory.of("full") }),
    effects: cm.EditorView.scrollIntoView(head, { yMargin: 40 }),
  });
}

/** Types at the cursor. @param {string} text */
export function typeInEditor(text) {
  view.dispatch(view.state.replaceSelection(text), {
    userEvent: "input.type",
    scrollIntoView: true,
  });
}

/** Where a diagnostic is in the editor, if it is about this file. @param {Diagnostic} diagnostic */
function rangeOf({ place }) {
  if (session.tableaux || place?.file !== grammarPath()) return null;
  const line = view.state.doc.line(Math.min(place.line, view.state.doc.lines));
  // The server counts composed characters, and the editor UTF-16 units as they were typed.
  const offset = (/** @type {number} */ column) => {
    let [at, count] = [line.from, 0];
    for (const letter of line.text.match(/\P{M}\p{M}*|\p{M}+/gu) ?? []) {
      if (count >= column) break;
      count += [...letter.normalize()].length;
      at += letter.length;
    }
    return at;
  };
  return { from: offset(place.columns[0]), to: offset(place.columns[1]) };
}

/** Underlines errors and warnings, and lists them below the editor. @param {Diagnostic[]} all */
export function showDiagnostics(all) {
  const severity = (/** @type {Diagnostic} */ { is_warning }) =>
    /** @type {"warning" | "error"} */ (is_warning ? "warning" : "error");
  const underlines = all.flatMap((diagnostic) => {
    const range = rangeOf(diagnostic);
    const renderMessage = () => describe(diagnostic);
    return range
      ? [{ ...range, severity: severity(diagnostic), message: diagnostic.message, renderMessage }]
      : [];
  });
  view.dispatch(cm.setDiagnostics(view.state, underlines));
  const item = (/** @type {Diagnostic} */ diagnostic) => {
    const [range, place] = [rangeOf(diagnostic), diagnostic.place];
    const onclick = () => {
      const now = rangeOf(diagnostic);
      if (now)
        view.dispatch({ selection: { anchor: now.from, head: now.to }, scrollIntoView: true });
      view.focus();
    };
    const where = range
      ? h("button", { class: "link", onclick }, `Line ${place?.line}`)
      : place && h("b", {}, `${place.file}, line ${place.line}`);
    return h("li", { class: severity(diagnostic) }, where, " ", describe(diagnostic));
  };
  refill(byId("problems"), all.map(item));
}
