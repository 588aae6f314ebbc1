// Every edit is kept in the browser, so that no reload, stopped server or second tab loses it.

import { dismiss, notify, toast } from "./notices.js";
import { announce, currentWork, on, open, session } from "./session.js";
import { erase, parsed, read, storedKeys, write } from "./storage.js";

/** @import { Draft, Entry, GrammarDocument } from "./types.js" */

const MAX_NAME = 100;

/** The stored text that each draft in this tab was read from or written as.
 * @type {WeakMap<Draft, string | null>} */
const origins = new WeakMap();
/** The drafts for which the browser had no room, by key. @type {Map<string, Draft>} */
const unkept = new Map();
let isFollowing = false;

/** @param {Pick<Draft, "kind" | "path">} work */
export const keyOf = ({ kind, path }) => `draft:${kind}:${path}`;

/** Whether it has no file or example behind it. @param {Draft} work */
export const isOwn = ({ kind }) => kind === "own" || kind === "tableaux";

/** @param {string} key @returns {any} */
export function load(key) {
  const text = read(key);
  const work = unkept.get(key) ?? parsed(text);
  if (work && !unkept.has(key)) origins.set(work, text);
  return work;
}

/**
 * The grammar as the user left it. If its text was not edited, it gets the latest `text`.
 * @param {Pick<GrammarDocument, "kind" | "name" | "path" | "text">} original
 * @param {Entry[]} entries The inputs to start with.
 * @returns {GrammarDocument}
 */
export function withDraft(original, entries) {
  const fresh = { ...original, base: original.text };
  /** @type {GrammarDocument | null} */
  const draft = load(keyOf(original));
  if (!draft) return { ...fresh, entries: structuredClone(entries), typed: [] };
  return Object.assign(draft, (draft.text === draft.base || draft.text === fresh.text) && fresh);
}

/** What the user made, dropped on the page or was sent. @returns {Draft[]} */
export function ownDrafts() {
  const keys = new Set([...storedKeys("draft:"), ...unkept.keys()]);
  const own = [...keys].filter((key) => /^draft:(own|tableaux):/.test(key));
  return own.flatMap((key) => load(key) ?? []).sort((a, b) => a.name.localeCompare(b.name));
}

/** @param {Draft} work */
export function discard(work) {
  erase(keyOf(work));
  unkept.delete(keyOf(work));
}

/** What two drafts must share to be the same work. @param {Draft | null} work */
function substance(work) {
  if (work?.kind !== "tableaux") return JSON.stringify([work?.text, work?.entries, work?.typed]);
  const { sheet, source, ranking, theory, weights } = work;
  return JSON.stringify([sheet, source, ranking, theory, weights]);
}

/** A name that a file can have. @param {string} name */
export const tidyName = (name) =>
  [...name.replace(/[\p{Cc}/\\]/gu, "-").trim()].slice(0, MAX_NAME).join("") || "untitled";

/** A copy that belongs to no file, under a name that no other has. It is not kept yet.
 * @param {Draft} work @returns {Draft} */
export function ownCopy(work) {
  const own = ownDrafts();
  const unused = (/** @type {"name" | "path"} */ field) => {
    const wanted = tidyName(work.name);
    let name = wanted;
    for (let number = 2; own.some((other) => other[field] === name); number++) {
      name = wanted.replace(/(\.ot)?(\.[^.]*)?$/i, `-${number}$&`);
    }
    return name;
  };
  const copy = { ...structuredClone(work), name: unused("name"), path: unused("path") };
  return copy.kind === "tableaux" ? copy : { ...copy, kind: "own" };
}

/** Opens work that comes from outside. It never takes a draft's place, nor is kept twice.
 * @param {Draft} work */
export function openOwn(work) {
  const stemOf = (/** @type {Draft} */ { name }) => tidyName(name).replace(/(-\d+)?(?=\.|$)/, "");
  const isSame = (/** @type {Draft} */ other) =>
    stemOf(other) === stemOf(work) &&
    substance(other) === substance(work) &&
    (!work.settings || JSON.stringify(other.settings ?? {}) === JSON.stringify(work.settings));
  open(ownDrafts().find(isSame) ?? ownCopy(work));
}

/** Keeps another tab's version beside this one's, and says so. @param {Draft} other */
function keepBeside(other) {
  const copy = ownCopy(other);
  keep(copy);
  const message = `two tabs had different edits of ${other.name}`;
  notify("tabs", [{ message, hint: `the other version is now ${copy.name}, under Your work` }]);
}

/** @param {Draft} work */
function keep(work) {
  const key = keyOf(work);
  const [stored, origin] = [read(key), origins.get(work) ?? null];
  // A tab that was asleep may not have heard of another's edit.
  if (stored !== null && stored !== origin) {
    const other = parsed(stored);
    const known = [work, parsed(origin)].map(substance);
    origins.set(work, stored);
    if (other && !known.includes(substance(other))) keepBeside(other);
  }
  const text = JSON.stringify(work);
  if (write(key, text)) {
    origins.set(work, text);
    unkept.delete(key);
  } else {
    unkept.set(key, work);
  }
  const names = [...unkept.values()].map(({ name }) => name).join(", ");
  const message = `the browser cannot keep your edits of ${names} through a reload`;
  if (unkept.size === 0) dismiss("draft");
  else
    notify("draft", [{ message, hint: "download the whole work, under Share, before you leave" }]);
}

/** Takes up what another tab has done to the work on show. Each tab keeps to its own view. */
function follow() {
  const work = currentWork();
  const stored = read(keyOf(work));
  if (document.hidden || stored === origins.get(work) || unkept.has(keyOf(work))) return;
  /** @type {Draft | null} */
  const other = parsed(stored);
  if (!other) return;
  if (substance(other) !== substance(work)) toast("Updated from another tab");
  other.settings = { ...other.settings, view: work.settings?.view };
  for (const field of Object.keys(work)) Reflect.deleteProperty(work, field);
  origins.set(Object.assign(work, other), stored);
  isFollowing = true;
  announce("replaced");
  isFollowing = false;
}

/** Release 0.1.0 gave each tab its own copy of a draft, which may be all that is left of an edit. */
function rescueTabCopies() {
  for (const key of storedKeys("draft:", "sessionStorage")) {
    const own = parsed(read(key, "sessionStorage"));
    if (own && substance(own) !== substance(load(key))) keepBeside(own);
    if (unkept.size === 0) erase(key, "sessionStorage");
  }
}

export function keepDrafts() {
  rescueTabCopies();
  const keepCurrent = () => isFollowing || keep(currentWork());
  on(["source", "entries", "typed", "base", "view", "kept"], keepCurrent);
  on(["open"], () => {
    if (isOwn(currentWork()) && read(keyOf(currentWork())) === null) keepCurrent();
    // The page must have drawn the document before it can follow.
    queueMicrotask(follow);
  });
  addEventListener("storage", ({ key }) => key === keyOf(currentWork()) && follow());
  addEventListener("pageshow", () => session.grammar.path && follow());
  document.addEventListener("visibilitychange", follow);
  addEventListener("beforeunload", (event) => {
    if (unkept.size > 0) event.preventDefault();
  });
}
