// Makes the page into the static site, in a folder that has the engines and the manual already.
// Usage: node assemble.js FOLDER. It reports how much a first visit must fetch.

import { createHash } from "node:crypto";
import { cpSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { gzipSync } from "node:zlib";

/** As the server's, but for WebAssembly. It also holds the page to making no request elsewhere. */
const CONTENT_POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
  "img-src 'self' data:; base-uri 'none'; form-action 'none'";

const site = process.argv[2];
const read = (name) => readFileSync(join(site, name));

/** Writes a file of the site: `template` with `text` in place of `part`. */
function fill(name, template, part, text) {
  const filled = String(template).replace(part, () => text);
  if (filled === String(template)) throw new Error(`${name} has no ${part}`);
  writeFileSync(join(site, name), filled);
}

cpSync(join(import.meta.dirname, "../page"), site, { recursive: true });
const files = readdirSync(site, { recursive: true })
  .map((name) => name.replaceAll(sep, "/"))
  .filter((name) => statSync(join(site, name)).isFile() && !/(^|\/)\.|\.d\.ts$/.test(name))
  .sort();
const pageFiles = files.filter((name) => !name.startsWith("manual/"));

// Without the preloads, each level of imports would wait for the one before it.
const head = [
  `<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />`,
  '<meta name="fsot-static" />',
  '<link rel="preload" href="first-engine.wasm" as="fetch" crossorigin />',
  ...pageFiles
    .filter((name) => name.endsWith(".js"))
    .map((name) => `<link rel="modulepreload" href="${name}" />`),
  "<title>",
];
fill("index.html", read("index.html"), "<title>", head.join("\n    "));

const hash = files.reduce((sum, name) => sum.update(name).update(read(name)), createHash("sha256"));
const contents = JSON.stringify({ version: hash.digest("hex").slice(0, 16), files });
const serviceWorker = readFileSync(join(import.meta.dirname, "service-worker.js"));
fill("service-worker.js", serviceWorker, /(?<=const SITE = ).*(?=;)/, contents);
// Else GitHub Pages, when it serves a branch, leaves out the manual's folders that start with `_`.
writeFileSync(join(site, ".nojekyll"), "");

const gzipped = (names) => names.reduce((sum, name) => sum + gzipSync(read(name)).length, 0);
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
const [first, whole] = [gzipped(["first-engine.wasm"]), gzipped(["engine.wasm"])];
const all = gzipped(pageFiles) - whole;
console.log(
  `Gzipped, the first tableau needs ${megabytes(all)}, with ${megabytes(first)} of engine.`,
);
console.log(`The whole engine, which follows, is ${megabytes(whole)}.`);
