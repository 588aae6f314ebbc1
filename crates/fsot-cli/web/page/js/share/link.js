// Work in the fragment of a link, which a browser sends to no server.

import { counted } from "../text.js";
import { damaged, packed, refusal, unpacked } from "./format.js";

/** @import { Draft } from "../types.js" */

export const PREFIX = "#work=";
/** Longer links do not survive mail and chat programs. */
const MAX_CHARACTERS = 32_000;
const MAX_BYTES = 1 << 20;

/** @param {BlobPart} content @param {GenericTransformStream} transform
 * @returns {ReadableStream<Uint8Array<ArrayBuffer>>} */
const through = (content, transform) => new Blob([content]).stream().pipeThrough(transform);

/** @param {string} what @param {string} hint */
function tooLarge(what, hint) {
  const limit = `${counted(MAX_CHARACTERS, "character")}, or ${MAX_BYTES >> 20} MB unpacked`;
  return refusal(`${what}: a link holds at most ${limit}`, hint);
}

/** @param {Draft} work */
export async function linkTo(work) {
  const json = new TextEncoder().encode(JSON.stringify(packed(work)));
  const refuse = () => tooLarge("this work is too large for a link", "send the file instead");
  if (json.length > MAX_BYTES) throw refuse();
  // This format has a checksum, so a link that was cut or changed is known for one.
  const bytes = await new Response(through(json, new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(bytes), (b) => String.fromCharCode(b)).join(""));
  const text = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (text.length > MAX_CHARACTERS) throw refuse();
  return `${location.origin}${location.pathname}${PREFIX}${text}`;
}

/** @param {string} fragment */
export async function workIn(fragment) {
  const text = fragment.slice(PREFIX.length);
  const oversized = tooLarge("this link is too large to open", "ask for the work as a file");
  if (text.length > MAX_CHARACTERS) throw oversized;
  const parts = [];
  try {
    const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const reader = through(bytes, new DecompressionStream("deflate")).getReader();
    for (let size = 0, part; (part = (await reader.read()).value); parts.push(part)) {
      size += part.length;
      if (size > MAX_BYTES) throw oversized;
    }
  } catch (error) {
    throw error === oversized ? error : damaged("this link");
  }
  return unpacked(await new Blob(parts).text(), "this link");
}
