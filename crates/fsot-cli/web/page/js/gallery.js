// What can be opened: the file, the examples, and the user's own work.

import { call } from "./api.js";
import { button, byId, dialogById, h, refill } from "./dom.js";
import { discard, isOwn, keyOf, load, openOwn, ownDrafts, withDraft } from "./drafts.js";
import { attempt } from "./notices.js";
import { currentWork, on, open, session } from "./session.js";
import { CANDIDATE } from "./sheet/cells.js";
import { recall, remember } from "./storage.js";
import { counted } from "./text.js";

/** @import { Draft, GrammarDocument, Start } from "./types.js" */

const FIRST_EXAMPLE = "arabic.ot";

/** For a grammar, the first sentence of the comment at the top. @param {Draft} work */
function summary(work) {
  if (work.kind === "tableaux") {
    const candidates = work.sheet.rows.filter((row) => row[CANDIDATE]).length;
    return `Tableaux with ${counted(candidates, "candidate")}: ${work.sheet.names.slice(0, 6).join(", ")}`;
  }
  const comment = /^(\/\/.*\n)*/.exec(work.text)?.[0] ?? "";
  return comment
    .replace(/^\/\/ ?/gm, "")
    .replaceAll("\n", " ")
    .split(/(?<=\.) (?=\P{Ll})/u)[0];
}

/** @param {Start} start @returns {Promise<GrammarDocument[]>} */
async function openedFile({ opened, examples }) {
  if (!opened) return [];
  const original = { kind: /** @type {const} */ ("file"), ...opened };
  const { text } = await call("read", opened).catch((error) => {
    // The file may be gone, and the draft all that is left of it.
    const draft = load(keyOf(original));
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

/** @param {Start} start */
async function drawGallery(start) {
  const card = (/** @type {Draft} */ work) => {
    const isCurrent = keyOf(work) === keyOf(currentWork());
    const onclick = () => {
      dialogById("gallery").close();
      // The grammar in the editor keeps its history.
      if (!isCurrent) open(keyOf(work) === keyOf(session.grammar) ? session.grammar : work);
    };
    const remove = () => {
      if (!confirm(`Delete ${work.name} from this browser?`)) return;
      discard(work);
      attempt(() => drawGallery(start));
    };
    return h(
      "li",
      {},
      h(
        "button",
        { class: "card", "aria-current": isCurrent && "true", onclick },
        h("strong", {}, work.name),
        work.kind === "example" && work.text !== work.base && h("em", {}, " edited"),
        h("span", {}, summary(work)),
      ),
      isOwn(work) &&
        !isCurrent &&
        button("×", remove, { class: "quiet", "aria-label": `Delete ${work.name}` }),
    );
  };
  const group = (/** @type {string} */ title, /** @type {Draft[]} */ works) =>
    works.length > 0 && h("section", {}, h("h3", {}, title), h("ul", {}, works.map(card)));
  refill(byId("cards"), [
    group("Your work", [...(await openedFile(start)), ...ownDrafts()]),
    group("Examples", examplesOf(start)),
  ]);
}

/** @param {Start} start */
export function showGallery(start) {
  return attempt(() => drawGallery(start).then(() => dialogById("gallery").showModal()));
}

/**
 * Opens the work in a link, what was open before a reload, the file, or else an example.
 * @param {Start} start @param {Draft | undefined} linked
 * @returns {Promise<boolean>} Whether the user has yet to choose any.
 */
export async function setUpGallery(start, linked) {
  byId("show-gallery").onclick = byId("show-own").onclick = () => showGallery(start);
  const lastKey = `last:${start.opened?.path ?? ""}`;
  const [file, examples] = [await openedFile(start), examplesOf(start)];
  const all = [...file, ...examples, ...ownDrafts()];
  const isReload = performance
    .getEntriesByType("navigation")
    .some((entry) => "type" in entry && entry.type !== "navigate");
  const last = isReload || !start.opened ? all.find((one) => keyOf(one) === recall(lastKey)) : null;
  on(["open"], () => {
    remember(lastKey, keyOf(currentWork()));
    byId("show-own").hidden &&= !isOwn(currentWork());
  });
  byId("show-own").hidden = all.length === examples.length;
  session.grammar = file[0] ?? examples.find(({ name }) => name === FIRST_EXAMPLE) ?? examples[0];
  if (linked) openOwn(linked);
  else open(last ?? session.grammar);
  return !last && !start.opened;
}
