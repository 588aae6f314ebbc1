// How a document's results are shown. Settings are stored and shared with it.

import { announce, currentWork } from "./session.js";

/** @import { Change } from "./session.js" */
/** @import { Shape } from "./shapes.js" */

/**
 * Its `name` is part of the format of shared work. A value that is not valid, as a link's may
 * be, reads as `initial`.
 * @template T
 * @param {string} name @param {T} initial @param {Shape} isValid
 */
export function setting(name, initial, isValid = (value) => typeof value === typeof initial) {
  return {
    /** @returns {T} */
    get() {
      const value = currentWork().settings?.[name];
      return value !== undefined && isValid(value) ? value : initial;
    },
    /** @param {T} value @param {Change} change */
    set(value, change = "view") {
      const work = currentWork();
      work.settings = { ...work.settings, [name]: value };
      announce(change);
    },
  };
}
