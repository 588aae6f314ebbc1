// Keeps the results in step with the document. Newer work always cancels older.

import { Failure, Status, latestOnly, onNewToken } from "./api.js";
import { compile, invalidate } from "./compiler.js";
import { button, byId, h, refill, rove } from "./dom.js";
import { showDiagnostics } from "./editor.js";
import { checkEntries, clearVerdicts } from "./entries.js";
import { hideMarks } from "./marks.js";
import { drawRanker } from "./ranker.js";
import { on, session } from "./session.js";
import { problems } from "./text.js";
import { derivationView } from "./views/derivation.js";
import { rankView } from "./views/rank.js";
import { tableauxView } from "./views/tableaux.js";
import { typologyView } from "./views/typology.js";

/** @import { View } from "./types.js" */

/** Neither an error in a half-typed line nor a short wait should flash at the user. */
const PATIENCE_MS = 300;
const RETRY_MS = 2000;
const LONG_SECONDS = 600;
const VIEWS = [tableauxView, rankView, typologyView, derivationView];

const nextSignal = latestOnly();
let active = tableauxView;
/** @type {unknown} */
let lastCompiled;
let timer = 0;

/** Greys the results, which belong to an earlier state, and says why.
 * @param {string} kind @param {Node[]} message @param {HTMLElement[]} actions */
function showStale(kind, message, ...actions) {
  byId("results").dataset.state = kind;
  byId("view").inert = byId("ranker").inert = kind === "broken";
  refill(byId("status"), [h("div", {}, message), ...actions]);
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
  } else if (isCompiled || session.tableaux) {
    refill(byId("view"), []);
    showStale("failed", problems(failure.diagnostics));
  } else {
    showDiagnostics(failure.diagnostics);
    const pause = h("p", {}, "The results will follow once the grammar is mended.");
    showStale("broken", [...problems(failure.diagnostics.slice(0, 1)), pause]);
  }
}

/** @param {number} [seconds] A budget in place of the usual ones. */
async function refresh(seconds) {
  const [signal, view, panel] = [nextSignal(), active, byId("view")];
  clearTimeout(timer);
  hideMarks();
  panel.ariaBusy = "true";
  const showBusy = () => showStale("busy", [h("p", {}, "Working…")], button("Stop", stop));
  timer = setTimeout(showBusy, PATIENCE_MS);
  let isCompiled = false;
  try {
    const compiled = await compile(seconds);
    signal.throwIfAborted();
    isCompiled = true;
    byId("ranker").inert = false;
    if (compiled !== lastCompiled) {
      lastCompiled = compiled;
      drawRanker(compiled);
      showDiagnostics(compiled.warnings);
    }
    const content = await view.render(compiled, { signal, seconds: seconds ?? view.seconds });
    signal.throwIfAborted();
    clearTimeout(timer);
    delete byId("results").dataset.state;
    panel.inert = false;
    refill(byId("status"), []);
    refill(panel, content);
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

function drawTabs() {
  const offered = VIEWS.filter((view) => !session.tableaux || view !== derivationView);
  if (!offered.includes(active)) active = tableauxView;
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
  byId("view").className = "";
  refill(byId("view"), []);
}

/** @param {View} view */
export function showView(view) {
  active = view;
  drawTabs();
  refresh();
}

export function setUpResults() {
  on(["open"], () => {
    refill(byId("ranker"), []);
    drawTabs();
  });
  on(["open", "source"], recompile);
  on(["entries", "typed", "view"], refresh);
  onNewToken(recompile);
  new ResizeObserver(() => active.fit?.(byId("view"))).observe(byId("results"));
}
