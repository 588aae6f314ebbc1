// The grammars that can be opened: the file, the examples, and the user's own.

import { call } from "./api.js";
import { button, byId, h, refill } from "./dom.js";
import { discard, keyOf, ownGrammars, withDraft } from "./drafts.js";
import { attempt } from "./notices.js";
import { on, open, session } from "./session.js";
import { recall, remember } from "./storage.js";

/** @import { Entry, GrammarDocument, Start } from "./types.js" */

const FIRST_EXAMPLE = "arabic.ot";
const STARTER_INPUTS = ["pat", "tab", "blak"].map((input) => ({ input, form: "" }));

/** The first sentence of the comment at the top. @param {string} text */
function summary(text) {
  const comment = /^(\/\/.*\n)*/.exec(text)?.[0] ?? "";
  return comment
    .replace(/^\/\/ ?/gm, "")
    .replaceAll("\n", " ")
    .split(/(?<=\.) (?=\P{Ll})/u)[0];
}

/** Opens a grammar that belongs to no file, under a name that none of the others has.
 * @param {string} wanted @param {string} text @param {Entry[]} entries */
export function openOwn(wanted, text, entries) {
  const own = ownGrammars();
  const same = own.find((other) => other.name === wanted && other.text === text);
  let name = wanted;
  for (let number = 2; own.some((other) => other.name === name); number++) {
    name = wanted.replace(/(\.ot)?(\.txt)?$/i, `-${number}.ot`);
  }
  open(same ?? withDraft({ kind: "own", name, path: name, text }, entries));
}

/** @param {Start} start @returns {Promise<GrammarDocument[]>} */
async function openedFile({ opened, examples }) {
  if (!opened) return [];
  const original = { kind: /** @type {const} */ ("file"), ...opened };
  const { text } = await call("read", opened).catch((error) => {
    // The file may be gone, and the draft all that is left of it.
    const draft = recall(keyOf(original));
    return draft ? { text: draft.base } : Promise.reject(error);
  });
  return [
    withDraft({ ...original, text }, examples.find((same) => same.text === text)?.inputs ?? []),
  ];
}

/** @param {Start} start */
function examplesOf({ examples }) {
  return examples.map(({ name, text, inputs }) =>
    withDraft({ kind: "example", name, path: name, text }, inputs),
  );
}

/** @param {Start} start @param {HTMLDialogElement} dialog */
async function drawGallery(start, dialog) {
  const card = (/** @type {GrammarDocument} */ grammar) => {
    const isCurrent = keyOf(grammar) === keyOf(session.grammar);
    const onclick = () => {
      dialog.close();
      open(isCurrent ? session.grammar : grammar);
    };
    const remove = () => {
      if (!confirm(`Delete ${grammar.name} from this browser?`)) return;
      discard(grammar);
      attempt(() => drawGallery(start, dialog));
    };
    return h(
      "li",
      {},
      h(
        "button",
        { class: "card", "aria-current": isCurrent && "true", onclick },
        h("strong", {}, grammar.name),
        grammar.kind === "example" && grammar.text !== grammar.base && h("em", {}, " edited"),
        h("span", {}, summary(grammar.text)),
      ),
      grammar.kind === "own" &&
        !isCurrent &&
        button("×", remove, { class: "quiet", "aria-label": `Delete ${grammar.name}` }),
    );
  };
  const group = (/** @type {string} */ title, /** @type {GrammarDocument[]} */ grammars) =>
    grammars.length > 0 && h("section", {}, h("h3", {}, title), h("ul", {}, grammars.map(card)));
  refill(byId("cards"), [
    group("Yours", [...(await openedFile(start)), ...ownGrammars()]),
    group("Examples", examplesOf(start)),
  ]);
}

/** Opens the first grammar: the one that was open before a reload, the file, or an example.
 * @param {Start} start */
export async function setUpGallery(start) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("gallery"));
  byId("show-gallery").onclick = () =>
    attempt(() => drawGallery(start, dialog).then(() => dialog.showModal()));
  const starter = await (await fetch("starter.ot")).text();
  byId("new").onclick = () => openOwn("my-grammar.ot", starter, STARTER_INPUTS);

  const lastKey = `last:${start.opened?.path ?? ""}`;
  const [file, examples] = [await openedFile(start), examplesOf(start)];
  const all = [...file, ...examples, ...ownGrammars()];
  const isReload = performance
    .getEntriesByType("navigation")
    .some((entry) => "type" in entry && entry.type !== "navigate");
  const last = isReload || !start.opened ? all.find((one) => keyOf(one) === recall(lastKey)) : null;
  on(["open"], () => remember(lastKey, keyOf(session.grammar)));
  open(last ?? file[0] ?? examples.find(({ name }) => name === FIRST_EXAMPLE) ?? all[0]);
}
