// The languages that only one of two analyses predicts, in the typology's tab.

import { call } from "../api.js";
import { button, h, select } from "../dom.js";
import { keyOf, ownDrafts } from "../drafts.js";
import { download } from "../export.js";
import { currentDocument, currentWork, entries, stem } from "../session.js";
import { setting } from "../settings.js";
import { asDocument } from "../sheet/cells.js";
import { counted, problems, slashed, typeset, visible } from "../text.js";
import { orProblem } from "../theories/asking.js";

/** @import { Compiled, Diagnostic, Work } from "../types.js" */
/**
 * @typedef {{id: string, name: string, other?: object}} Rival
 * @typedef {{winners: Record<string, string[]>, witnesses: string[], ranking: string | null,
 *   weights: Record<string, number> | null}} Novelty
 * @typedef {{inputs: string[], shared: number, first: Novelty[], second: Novelty[],
 *   skipped: Diagnostic[], report: string}} Contrast
 */

const MAX_SHOWN = 100;
const compared = setting("compared_with", "");

/** The grammar without its steps, and the user's other work of the same sort.
 * @param {Compiled} compiled @returns {Rival[]} */
function rivals({ is_serial }) {
  const work = currentWork();
  const others = ownDrafts().filter(
    (own) => keyOf(own) !== keyOf(work) && (own.kind === "tableaux") === (work.kind === "tableaux"),
  );
  return [
    ...(is_serial ? [{ id: "parallel", name: "parallel OT" }] : []),
    ...others.map((own) => ({
      id: keyOf(own),
      name: own.name,
      other: own.kind === "tableaux" ? asDocument(own) : { text: own.text, path: own.name },
    })),
  ];
}

/** @param {Compiled} compiled */
export const chosenRival = (compiled) => rivals(compiled).find(({ id }) => id === compared.get());

/** @param {Compiled} compiled */
export function drawRivalChooser(compiled) {
  const options = rivals(compiled).map(
    ({ id, name }) => /** @type {[string, string]} */ ([id, name]),
  );
  const chosen = chosenRival(compiled)?.id ?? "";
  const chooser = select("Compare with", [["", "nothing"], ...options], chosen, compared.set);
  return options.length > 0 && h("label", {}, "Compare with ", chooser);
}

/** @param {string} name @param {Novelty[]} all */
function drawNovelties(name, all) {
  const item = (/** @type {Novelty} */ { winners, witnesses, ranking, weights }) => {
    const cause =
      ranking ??
      Object.entries(weights ?? {})
        .map((own) => own.join(" "))
        .join(", ");
    const mappings = witnesses.map(
      (input) => `${slashed(input)} → ${winners[input].map(visible).join(" ~ ")}`,
    );
    return h(
      "li",
      {},
      h("span", { class: "form" }, mappings.join(" with ")),
      cause && h("div", { class: "muted" }, `under ${typeset(cause)}`),
    );
  };
  const more = all.length - MAX_SHOWN;
  return h(
    "article",
    { class: "novelties" },
    h("h3", {}, `${counted(all.length, "language")} only in ${name}`),
    all.length > 0 && h("ol", {}, all.slice(0, MAX_SHOWN).map(item)),
    more > 0 && h("p", { class: "muted" }, `The report has ${more} more.`),
  );
}

/** @param {Compiled} compiled @param {Rival} rival @param {Work} work */
export async function drawContrast(compiled, { name, other }, work) {
  const about = h("div", { class: "grow" });
  const toolbar = h("div", { class: "bar toolbar" }, about, drawRivalChooser(compiled));
  const names = [other ? currentWork().name : "Harmonic Serialism", name];
  const draw = (/** @type {Contrast} */ { inputs, shared, first, second, skipped, report }) => {
    about.append(
      h(
        "h3",
        {},
        `${counted(shared, "language")} in both, over ${counted(inputs.length, "input")}`,
      ),
      h(
        "p",
        { class: "muted" },
        "Each of the rest is shown by mappings that the other cannot give.",
      ),
    );
    toolbar.append(button("Download report", () => download(`${stem()}-comparison.txt`, report)));
    const lists = [first, second].map((all, at) => drawNovelties(names[at], all));
    return [...problems(skipped.slice(0, 5)), ...lists];
  };
  const request = { document: currentDocument(), entries: entries(), other, names };
  return [toolbar, ...(await orProblem(call("contrast", request, work).then(draw)))];
}
