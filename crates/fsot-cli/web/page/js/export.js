// Getting results out of the page: downloads and the clipboard.

import { h } from "./dom.js";
import { toast } from "./notices.js";

/** @param {string} name @param {BlobPart} content */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * The contents are promises because a browser lets a page copy only at the moment of a click.
 * @param {Record<string, Promise<string>>} contents By media type.
 * @param {string} confirmation
 */
export async function copy(contents, confirmation) {
  const blobs = Object.entries(contents).map(([type, text]) => [
    type,
    text.then((done) => new Blob([done], { type })),
  ]);
  const writing = navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  await Promise.all([...Object.values(contents), writing]);
  toast(confirmation);
}
