// Reranking by hand: the row of constraints, and the headings of tableaux.

import { call } from "./api.js";
import { compile } from "./compiler.js";
import { byId, classes, h, refill } from "./dom.js";
import { draggable } from "./dragging.js";
import { setText } from "./editor.js";
import { attempt } from "./notices.js";
import { announce, currentDocument, session } from "./session.js";
import { typeset } from "./text.js";

/** @import { Compiled } from "./types.js" */
/** @typedef {{move: {from: number, to: number}} | {split: number} | {join: number} | {set: string}} Change */

let queue = Promise.resolve();

/**
 * Changes the ranking, and with it the grammar's text. Quick key presses take turns, so each
 * change is worked out from the names as they stand by then.
 * @param {(names: string[]) => Change | false} changeOf
 */
export function rerank(changeOf) {
  const apply = async () => {
    const [compiling, document] = [compile(), currentDocument()];
    const names = (await compiling.catch(() => null))?.constraints.map(({ name }) => name);
    const change = names && changeOf(names);
    if (!change) return;
    const { ranking, text } = await call("rerank", { document, change });
    // Whatever the user has typed or opened meanwhile must not be overwritten.
    if (compiling !== compile()) return;
    if (!session.tableaux) return setText(text);
    session.tableaux.ranking = ranking;
    announce("source");
  };
  queue = queue.then(() => attempt(apply));
  return queue;
}

/** @param {string} name @param {(names: string[], from: number) => number} placeOf */
function move(name, placeOf) {
  rerank((names) => {
    const from = names.indexOf(name);
    const to = placeOf(names, from);
    return from >= 0 && to !== from && to in names && { move: { from, to } };
  });
}

/** Lets an element that stands for a constraint be dragged onto another's place.
 * @param {HTMLElement} element @param {string} name */
export const makeDraggable = (element, name) =>
  draggable(element, name, (onto) => move(name, (names) => names.indexOf(onto)));

/** @param {KeyboardEvent} event @param {string} name */
function moveByKey(event, name) {
  /** @type {Record<string, (names: string[], from: number) => number>} */
  const places = {
    ArrowLeft: (_, from) => from - 1,
    ArrowRight: (_, from) => from + 1,
    Home: () => 0,
    End: (names) => names.length - 1,
  };
  if (!(event.key in places) || event.altKey) return;
  event.preventDefault();
  move(name, places[event.key]);
}

/** @param {Compiled} compiled */
export function drawRanker({ constraints, ranking }) {
  const order = constraints.map(({ name }) => name);
  const items = constraints.map(({ name, is_faithfulness, is_below_previous, stratum }, place) => {
    const isFirst = place === 0 || stratum !== constraints[place - 1].stratum;
    const chip = h(
      "span",
      {
        class: classes({ chip: true, faithfulness: is_faithfulness }),
        role: "button",
        tabindex: 0,
        title: is_faithfulness ? "Faithfulness" : "Markedness",
        "data-key": `constraint ${name}`,
        "aria-label": `${name}, ${place + 1} of ${order.length}`,
        "aria-describedby": "how-to-rank",
        onkeydown: (/** @type {KeyboardEvent} */ event) => moveByKey(event, name),
      },
      stratum ? name.slice(`${stratum}:`.length) : name,
    );
    const above = order[place - 1];
    const title = is_below_previous
      ? `Leave ${above} and ${name} unranked`
      : `Rank ${above} above ${name}`;
    const onclick = () => rerank(() => (is_below_previous ? { join: place } : { split: place }));
    const joint = h(
      "button",
      { class: "joint", title, "aria-label": title, "data-key": `joint ${place}`, onclick },
      is_below_previous ? "≫" : ",",
    );
    return h("span", {}, !isFirst && joint, makeDraggable(chip, name));
  });
  const strata = [...new Set(constraints.flatMap(({ stratum }) => stratum ?? []))];
  const rowOf = (/** @type {string} */ name) => {
    const own = items.filter((_, place) => constraints[place].stratum === name);
    return h("div", { class: "stratum", role: "group", "aria-label": name }, h("b", {}, name), own);
  };
  refill(byId("ranker"), [
    ...(strata.length ? strata.map(rowOf) : items),
    order.length === 0 && h("p", { class: "muted" }, "No constraint is ranked yet."),
    // One row cannot show separate chains.
    ranking.includes("; ") &&
      strata.length === 0 &&
      h("p", { class: "muted" }, `In full: ${typeset(ranking)}`),
  ]);
}
