// Bundles CodeMirror, with its licences, into page/vendor. With --check, only compares.

import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const { outputFiles, metafile } = buildSync({
  stdin: { contents: readFileSync("page/vendor/codemirror.d.ts", "utf8"), resolveDir: "." },
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
  write: false,
});
const packages = new Set(
  Object.keys(metafile.inputs).flatMap(
    (path) => /^node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  ),
);
const licence = (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`;
const files = {
  "page/vendor/codemirror.js": outputFiles[0].text,
  "page/vendor/codemirror.LICENSE": [...packages].sort().map(licence).join("\n\n"),
};
for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text) throw new Error(`${path} needs npm run vendor`);
}
