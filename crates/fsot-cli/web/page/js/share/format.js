// The whole of someone's work as JSON. docs/workbench-sharing.md describes the format.

import { Failure } from "../api.js";
import { isCount, isText, listOf, optional, recordOf } from "../shapes.js";
import { ROLES } from "../sheet/cells.js";

/** @import { Draft, Entry, Sheet, TableauDocument } from "../types.js" */

export const FORMAT = "fsot-work";
const VERSION = 1;

const isEntry = recordOf({ input: isText, form: isText, frequency: optional(isText) });
const isUpload = recordOf({ name: isText, base64: isText });
const isGrammar = recordOf({ text: isText, inputs: listOf(isEntry), candidates: listOf(isEntry) });
const hasCells = recordOf({
  names: listOf(isText),
  rows: listOf(listOf(isText)),
  fixed: listOf(listOf(isCount)),
  weights: optional(listOf(isText)),
});
const isSheet = (/** @type {Sheet} */ sheet) =>
  hasCells(sheet) &&
  sheet.rows.every((row) => row.length === ROLES.length + sheet.names.length) &&
  sheet.fixed.every((pair) => pair.length === 2 && pair.every((at) => at < sheet.names.length));
const isTableaux = recordOf({
  sheet: isSheet,
  source: optional(recordOf({ file: isUpload, data: optional(isUpload) })),
  ranking: optional(isText),
  theory: optional(isText),
  weights: optional(isText),
});
const isWork = recordOf({ name: isText, settings: optional(recordOf({})) });

/** @param {string} message @param {string} hint */
export const refusal = (message, hint) => new Failure(400, [{ message, hint }]);

/** @param {string} origin What holds the work, such as "this link". @param {string} [cause] */
export const damaged = (origin, cause) =>
  refusal(
    `${origin} is damaged or cut short${cause ? `: ${cause}` : ""}`,
    "ask for the work again, as a file",
  );

/** Only the fields that are ours. @param {Entry[]} all */
const plainEntries = (all) =>
  all.map(({ input, form, frequency }) => ({ input, form, frequency: frequency ?? undefined }));

/** Only the fields that are ours. @param {Omit<TableauDocument, "kind" | "name" | "path">} tableaux */
function plainTableaux({ sheet: { names, rows, fixed, weights: row }, source, ...rest }) {
  return {
    sheet: { names, rows, fixed, weights: row ?? undefined },
    source: source ? { file: source.file, data: source.data ?? undefined } : undefined,
    ranking: rest.ranking ?? undefined,
    theory: rest.theory ?? undefined,
    weights: rest.weights ?? undefined,
  };
}

/** It holds nothing of where a file is. @param {Draft} work */
export function packed(work) {
  const content =
    work.kind === "tableaux"
      ? { tableaux: plainTableaux(work) }
      : { grammar: { text: work.text, inputs: work.entries, candidates: work.typed } };
  const { name, settings = {} } = work;
  return { format: FORMAT, version: VERSION, name, ...content, settings };
}

/** @param {string} json @param {string} origin @returns {Draft} */
export function unpacked(json, origin) {
  let work;
  try {
    work = JSON.parse(json);
  } catch (error) {
    throw damaged(origin, error instanceof Error ? error.message : undefined);
  }
  const faulty = (/** @type {string} */ field) =>
    damaged(origin, `its ${field} is missing, or not as the format has it`);
  if (work?.format !== FORMAT || !isCount(work.version)) throw faulty("`format` or `version`");
  if (work.version > VERSION) {
    const message = `${origin} is from a later fsot, in version ${work.version} of the format`;
    throw refusal(message, "open it in a later workbench");
  }
  if (!isWork(work)) throw faulty("`name` or `settings`");
  const common = { name: work.name, path: work.name, settings: work.settings ?? {} };
  if (isTableaux(work.tableaux)) {
    return { kind: "tableaux", ...common, ...plainTableaux(work.tableaux) };
  }
  if (!isGrammar(work.grammar)) throw faulty(work.tableaux ? "`tableaux`" : "`grammar`");
  const text = work.grammar.text.replace(/\r\n?/g, "\n");
  const [entries, typed] = [work.grammar.inputs, work.grammar.candidates].map(plainEntries);
  return { kind: "own", ...common, text, base: text, entries, typed };
}
