// Changing the theory and the weights. A grammar has them in its text.

import { call } from "../api.js";
import { compile } from "../compiler.js";
import { setText } from "../editor.js";
import { attempt } from "../notices.js";
import { announce, currentDocument, session } from "../session.js";

/**
 * @param {{theory?: string, weights?: [string, number][]}} change The other weights stay.
 * @param {boolean} isContinued Whether one Undo takes it back with the change before.
 * @returns {Promise<boolean>} Whether it was made.
 */
export async function reweigh(change, isContinued = false) {
  let isMade = false;
  await attempt(async () => {
    const [compiling, document] = [compile(), currentDocument()];
    await compiling;
    const { theory, weights, text } = await call("reweigh", { document, ...change });
    // Whatever the user has typed or opened meanwhile must not be overwritten.
    if (compiling !== compile()) return;
    isMade = true;
    if (!session.tableaux) return setText(text, isContinued);
    Object.assign(session.tableaux, { theory, weights: weights ?? session.tableaux.weights });
    announce("source");
  });
  return isMade;
}
