// Keeps the results in step with the document. Newer work always cancels older.

import { Failure, Status, latestOnly, onNewToken } from "./api.js";
import { compile, invalidate } from "./compiler.js";
import { takeNamesFrom } from "./completion.js";
import { button, byId, h, refill, rove } from "./dom.js";
import { showDiagnostics } from "./editor.js";
import { checkEntries, clearVerdicts, offerFrequencies } from "./entries.js";
import { hideMarks } from "./marks.js";
import { drawPresentedInputs } from "./presenting.js";
import { drawRanker } from "./ranker.js";
import { currentDocument, inputs, on, session } from "./session.js";
import { setting } from "./settings.js";
import { isBlank } from "./sheet/cells.js";
import { showCellFaults } from "./sheet/grid.js";
import { placeholder, problems } from "./text.js";
import { drawTheory, theoryViews } from "./theories/index.js";
import { derivationView } from "./views/derivation.js";
import { rankView } from "./views/rank.js";
import { tableauxView } from "./views/tableaux.js";
import { typologyView } from "./views/typology.js";

/** @import { Compiled, View } from "./types.js" */

/** Neither an error in a half-typed line nor a short wait should flash at the user. */
const PATIENCE_MS = 300;
const RETRY_MS = 2000;
const LONG_SECONDS = 600;
const VIEWS = [tableauxView, rankView, typologyView, derivationView, ...theoryViews];

const nextSignal = latestOnly();
const chosenView = setting("view", tableauxView.id);
let active = tableauxView;
/** The views that have tabs. @type {View[]} */
let offered = [];
/** @type {unknown} */
let lastCompiled;
let timer = 0;

/** Greys the results, which belong to an earlier state, and says why.
 * @param {string} kind @param {Node[]} message @param {HTMLElement[]} actions */
function showStale(kind, message, ...actions) {
  byId("results").dataset.state = kind;
  byId("view").inert = byId("ranker").inert = byId("weights").inert = kind === "broken";
  refill(byId("status"), [h("div", {}, message), ...actions]);
  // A stored setting may be what makes the work fail, so it must stay within reach.
  if (kind !== "broken" && !byId("view").firstChild) refill(byId("view"), [active.controls?.()]);
  clearVerdicts();
}

function stop() {
  nextSignal();
  invalidate();
  clearTimeout(timer);
  showStale("failed", [h("p", {}, "Stopped.")], button("Start again", refresh));
}

/** @param {Failure} failure @param {boolean} isCompiled */
function showFailure(failure, isCompiled) {
  if (failure.isDisconnected) {
    const safe = h(
      "p",
      {},
      "Your edits are kept in this browser, and you can download the grammar.",
    );
    showStale("broken", [...problems(failure.diagnostics), safe]);
    timer = setTimeout(recompile, RETRY_MS);
  } else if (failure.status === Status.overBudget) {
    const allow = button("Allow 10 minutes", () => recompile(LONG_SECONDS));
    showStale("failed", problems(failure.diagnostics), allow);
  } else if (isCompiled) {
    refill(byId("view"), []);
    showStale("failed", problems(failure.diagnostics));
  } else {
    const faults = showCellFaults(failure.diagnostics);
    showDiagnostics(faults);
    const source = session.tableaux ? "table" : "grammar";
    const pause = h("p", {}, `The results will follow once the ${source} is mended.`);
    showStale("broken", [...problems(faults.slice(0, 1)), pause]);
  }
}

/** @param {Node[]} content */
function showFresh(content) {
  clearTimeout(timer);
  delete byId("results").dataset.state;
  byId("view").inert = false;
  refill(byId("status"), []);
  refill(byId("view"), content);
}

function showBlankSheet() {
  const advice = "Give each candidate its marks, and its tableau is drawn here.";
  showFresh([placeholder("Type an input, its candidates and some constraints", advice)]);
  showDiagnostics(showCellFaults([]));
  refill(byId("ranker"), []);
  byId("view").ariaBusy = "false";
}

/** Draws all that depends on the compiled document but the view. @param {Compiled} compiled */
function showCompiled(compiled) {
  drawRanker(compiled);
  drawTheory(compiled);
  showDiagnostics(showCellFaults(compiled.warnings));
  offerFrequencies(!["ot", "hg"].includes(compiled.theory ?? "ot"));
  if (!session.tableaux) takeNamesFrom(currentDocument());
}

/** @param {number} [seconds] A budget in place of the usual ones. */
async function refresh(seconds) {
  const [signal, panel] = [nextSignal(), byId("view")];
  clearTimeout(timer);
  hideMarks();
  if (session.tableaux && isBlank(session.tableaux.sheet)) return showBlankSheet();
  panel.ariaBusy = "true";
  const showBusy = () => showStale("busy", [h("p", {}, "Working…")], button("Stop", stop));
  timer = setTimeout(showBusy, PATIENCE_MS);
  let isCompiled = false;
  try {
    const compiled = await compile(seconds);
    signal.throwIfAborted();
    isCompiled = true;
    byId("ranker").inert = byId("weights").inert = false;
    if (compiled !== lastCompiled) showCompiled(compiled);
    lastCompiled = compiled;
    drawPresentedInputs([...compiled.inputs, ...inputs()]);
    const view = drawTabs(compiled);
    const content = await view.render(compiled, { signal, seconds: seconds ?? view.seconds });
    signal.throwIfAborted();
    showFresh(content);
    view.fit?.(panel);
    await checkEntries({ signal, seconds: LONG_SECONDS }).catch((error) => {
      signal.throwIfAborted();
      clearVerdicts();
      byId("score").textContent = `Not checked: ${error.message}`;
    });
    panel.ariaBusy = "false";
  } catch (error) {
    if (signal.aborted) return;
    clearTimeout(timer);
    const failure =
      error instanceof Failure ? error : new Failure(500, [{ message: String(error) }]);
    const show = () => {
      showFailure(failure, isCompiled);
      panel.ariaBusy = "false";
    };
    timer = setTimeout(show, !isCompiled && failure.status === Status.invalid ? PATIENCE_MS : 0);
  }
}

/** @param {number} [seconds] */
export function recompile(seconds) {
  invalidate();
  refresh(seconds);
}

/** Of views with one id, the last that is offered has the tab.
 * @param {Compiled} compiled @returns {View} The one on show. */
function drawTabs(compiled) {
  const able = VIEWS.filter((view) => view.isOffered?.(compiled) ?? true);
  const views = [...new Map(able.map((view) => [view.id, view])).values()];
  const chosen = views.find(({ id }) => id === chosenView.get()) ?? views[0];
  if (chosen !== active) clearView();
  else if (views.length === offered.length && views.every((view, at) => view === offered[at])) {
    return active;
  }
  [active, offered] = [chosen, views];
  const tabs = offered.map((view) =>
    button(view.title, () => showView(view), {
      role: "tab",
      "aria-selected": String(view === active),
      "aria-controls": "view",
    }),
  );
  rove(byId("tabs"), [tabs]);
  tabs.forEach((tab, index) => (tab.tabIndex = offered[index] === active ? 0 : -1));
  refill(byId("tabs"), tabs);
  byId("view").ariaLabel = active.title;
  return active;
}

function clearView() {
  byId("view").className = "";
  refill(byId("view"), []);
}

/** @param {View} view */
export function showView(view) {
  chosenView.set(view.id);
}

export function setUpResults() {
  on(["open"], () => {
    refill(byId("ranker"), []);
    clearView();
  });
  on(["open", "replaced", "source"], recompile);
  on(["entries", "typed", "view"], refresh);
  onNewToken(recompile);
  new ResizeObserver(() => active.fit?.(byId("view"))).observe(byId("results"));
}
