// The current document, compiled: once for each change, however many parts of the page ask.

import { call, latestOnly } from "./api.js";
import { currentDocument } from "./session.js";

/** @import { Compiled } from "./types.js" */

const nextSignal = latestOnly();
/** @type {Promise<Compiled> | undefined} */
let current;

/** Cancels any compiling in progress. The next to ask starts afresh. */
export function invalidate() {
  nextSignal();
  current = undefined;
}

/** @param {number} [seconds] @returns {Promise<Compiled>} */
export function compile(seconds) {
  current ??= call("compile", { document: currentDocument() }, { signal: nextSignal(), seconds });
  return current;
}
