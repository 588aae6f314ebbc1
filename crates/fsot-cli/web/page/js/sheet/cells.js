// The cells of tableaux that are typed by hand, and the table that the server reads them from.

/** @import { Diagnostic, Sheet, TableauDocument } from "../types.js" */

/** The first cells of a row, by the server's names for their roles. The marks follow. */
export const ROLES = ["input", "candidate", "hidden", "frequency"];
export const [INPUT, CANDIDATE, STRUCTURE, FREQUENCY] = ROLES.keys();
/** The rows of the table above the first candidate's: weights, and names. */
const HEAD_ROWS = 2;
const TABLE_NAME = "the table";
/** In a ranking, these stand for all the other constraints. */
const RESERVED = ["...", "…"];
/** From the loosest to the tightest. */
const JOINTS = ["; ", " >> ", ", ", " + "];

/** The name by which each column is ranked: its heading, unless that is blank or taken.
 * @param {string[]} headings */
export function constraintNames(headings) {
  const names = new Set(RESERVED);
  headings.forEach((heading, column) => {
    const wanted = heading.normalize().trim().replace(/\s+/g, " ") || `C${column + 1}`;
    let name = wanted;
    for (let number = 2; names.has(name); number++) name = `${wanted} (${number})`;
    names.add(name);
  });
  return [...names].slice(RESERVED.length);
}

/** Whether there is too little for a tableau. @param {Sheet} sheet */
export const isBlank = ({ names, rows }) =>
  names.length === 0 || !rows.some((row) => row[CANDIDATE].trim());

/** The places in a row of the cells that are in use. Few tableaux have hidden structures.
 * @param {Sheet} sheet */
export function usedColumns({ names, rows }) {
  const hasStructures = rows.some((row) => row[STRUCTURE]);
  const all = [...Array(ROLES.length + names.length).keys()];
  return all.filter((column) => column !== STRUCTURE || hasStructures);
}

/** The rankings that are fixed in advance, as text. @param {Sheet} sheet */
export function fixedRankings({ names, fixed }) {
  const known = constraintNames(names);
  return fixed.map(([high, low]) => `${known[high]} >> ${known[low]}`).join("; ");
}

/** A cell as text that is read back unchanged: the reader strips quotes, and a formula's guard. */
function quoted(cell = "") {
  const guarded = cell.replace(/^'+[=+@-]/, "'$&");
  return /["\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** The tableaux as the server takes them. A file is read as it came until it is edited.
 * @param {TableauDocument} tableaux */
export function asDocument({ sheet, source, ranking, theory, weights }) {
  const settings = { ranking, theory, weights, fixed: fixedRankings(sheet) || undefined };
  if (source) return { ...source, ...settings };
  const used = usedColumns(sheet);
  const line = (/** @type {string[]} */ row) => used.map((at) => quoted(row[at])).join("\t");
  const head = [
    [...ROLES.map(() => ""), ...(sheet.weights ?? [])],
    [...ROLES, ...constraintNames(sheet.names)],
  ];
  return {
    file: { name: TABLE_NAME, text: [...head, ...sheet.rows].map(line).join("\n") },
    columns: used.map((column) => ROLES[column] ?? "marks"),
    has_weights: Boolean(sheet.weights),
    ...settings,
  };
}

/** A remedy without the command's options, which a table on the page has no need of.
 * @param {string} hint */
function withoutOptions(hint) {
  if (hint.includes("--minus")) return "write violations as positive numbers";
  return hint.replace(/; (or give the column|[^;]*--\w).*|^[^;]*--\w.*/, "");
}

/** The cell that the server finds fault with, and the fault in the page's terms.
 * @param {Diagnostic} diagnostic @param {Sheet} sheet */
export function locate({ message, hint }, sheet) {
  const place = new RegExp(`^${TABLE_NAME}(?:, (?:row|line) (\\d+))?(?:, column (\\d+)[^:]*)?: `);
  const [found = "", line, column] = place.exec(message) ?? [];
  const row = Number(line) - HEAD_ROWS - 1;
  return {
    cell: row >= 0 && { row, column: usedColumns(sheet)[Number(column) - 1] ?? CANDIDATE },
    message: (row >= 0 ? `row ${row + 1}: ` : "") + message.slice(found.length),
    hint: withoutOptions(hint ?? ""),
  };
}

/** A ranking or a list of weights in parts, of which every second is a constraint's name.
 * @param {string} text @param {string[]} names */
function splitAtNames(text, names) {
  const literal = (/** @type {string} */ name) => name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  const any = names.toSorted((a, b) => b.length - a.length).map(literal);
  return text.split(new RegExp(`(?<=^|[;,+>] )(${any.join("|")})(?=$|[;, ])`));
}

/**
 * The ranking and the weights once the columns have changed. A new column goes to the bottom.
 * @param {TableauDocument} tableaux @param {string[]} headings The new ones.
 * @param {number} removed The place of a column that is gone, or -1.
 */
export function followColumns({ sheet, ranking, weights }, headings, removed) {
  const [before, after] = [sheet.names, headings].map(constraintNames);
  const stayed = before.filter((_, column) => column !== removed);
  const added = after.slice(stayed.length);
  const renamed = (/** @type {string} */ name) => after[stayed.indexOf(name)];
  const rewrite = (/** @type {string} */ text) => {
    const parts = splitAtNames(text, before);
    const items = parts.flatMap((name, at) => (at % 2 ? { name, tail: parts[at + 1] } : []));
    return items.map(({ name, tail }) => ({ name: renamed(name), tail }));
  };
  const reranked = (/** @type {string} */ text) => {
    /** @type {{name: string, tail: string}[]} */
    const items = [];
    for (const item of rewrite(text)) {
      const last = items.at(-1);
      if (item.name) items.push(item);
      // Its neighbours are left with the looser of its two joints.
      else if (last && JOINTS.indexOf(item.tail) < JOINTS.indexOf(last.tail)) last.tail = item.tail;
    }
    const kept = items.map(({ name, tail }) => name + tail).join("");
    return [kept, ...added].filter(Boolean).join(" >> ");
  };
  const reweighted = (/** @type {string} */ text) => {
    const kept = rewrite(text).filter(({ name }) => name);
    const items = kept.map(({ name, tail }) => name + tail.replace(/,\s*$/, ""));
    return [...items, ...added.map((name) => `${name} 1`)].join(", ");
  };
  return {
    ranking: (ranking && reranked(ranking)) || undefined,
    weights: (weights && reweighted(weights)) || undefined,
  };
}
