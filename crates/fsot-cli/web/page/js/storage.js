// What the browser remembers. Drafts have one copy for all tabs. Of the rest a tab has its own
// copy, and the one that outlives it is that of the tab that wrote last.

/** @typedef {"localStorage" | "sessionStorage"} Area */

/** Even to name a store fails where the browser forbids it.
 * @template T @param {() => T} action @param {T} otherwise */
function unlessForbidden(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

/** @param {string} key @param {Area} area */
export const read = (key, area = "localStorage") =>
  unlessForbidden(() => window[area].getItem(key), null);

/** @param {string} key @param {string} text @param {Area} area
 * @returns {boolean} Whether the browser had room. */
export const write = (key, text, area = "localStorage") =>
  unlessForbidden(() => (window[area].setItem(key, text), true), false);

/** @param {string} key @param {Area} area */
export const erase = (key, area = "localStorage") =>
  unlessForbidden(() => window[area].removeItem(key), undefined);

/** @param {string} prefix @param {Area} area */
export const storedKeys = (prefix, area = "localStorage") =>
  unlessForbidden(() => Object.keys(window[area]), []).filter((key) => key.startsWith(prefix));

/** @param {string | null} text @returns {any} */
export const parsed = (text) => unlessForbidden(() => JSON.parse(text ?? "null"), null);

/** @param {string} key */
export const recall = (key) => parsed(read(key, "sessionStorage") ?? read(key));

/** @param {string} key @param {unknown} value @returns {boolean} Whether the browser had room. */
export function remember(key, value) {
  const text = JSON.stringify(value);
  return write(key, text, "sessionStorage") && write(key, text);
}
