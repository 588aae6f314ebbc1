// Records what a released workbench stores in the browser, and what its routes take and answer.
// Usage: FSOT=RELEASED-BINARY node tests/release/record.js

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { eventually, start } from "../browser.js";
import { FSOT, folder } from "../harness.js";
import { GRAMMAR, OPENED, ask } from "./shared.js";

const document = { text: GRAMMAR, path: "mine.ot" };
const analysis = { document, entries: [{ input: "CVC", form: "CV.CV" }], algorithm: "bcd" };
const wanted = { input: "CVC", attested: ["CV.CV"], candidates: ["CV"], max_losers: 5 };
const tableaux = { document, tableaux: [wanted], next: 2, is_comparative: true };
const REQUESTS = {
  start: {},
  read: { path: OPENED, base: GRAMMAR },
  save: { path: OPENED, text: GRAMMAR, base: GRAMMAR },
  upload: { name: "data.csv", base64: btoa("input,form\nCVC,CV\n") },
  paste: { text: "CVC\tCV" },
  compile: { document },
  rerank: { document, change: { move: { from: 0, to: 1 } } },
  marks: { document, input: "CVC", form: "CV", violations: [0, 0, 1, 0, 0], constraint: "Max" },
  draw: { document, input: "V", stage: "pruned" },
  tableaux,
  export: { ...tableaux, format: "csv" },
  check: analysis,
  rank: analysis,
  typology: analysis,
  "typology-table": analysis,
};

/** Edits the first input, adds a candidate to its tableau, and perhaps edits the grammar. */
async function edit(bench, { input, form, candidate, note }) {
  if (note) await bench.setGrammar(`${await bench.grammar()}// ${note}\n`);
  await bench.field("Input 1").fill(input);
  await bench.field("Attested form 1").fill(form);
  await bench.field(`Add a candidate for ${input}`).fill(candidate);
  await bench.page.keyboard.press("Enter");
  await eventually(() => bench.texts("tr.typed .form"), [candidate]);
}

test("record", async (t) => {
  const path = folder(t, { "mine.ot": GRAMMAR })("mine.ot");
  const bench = await start(t, [path]);
  const routes = {};
  for (const [route, body] of Object.entries(REQUESTS)) {
    routes[route] = { body, fields: await ask(bench.server, route, body, path) };
  }

  await edit(bench, { input: "VC", form: "CV.CV", candidate: "VC", note: "Not saved: ʃ <b>" });
  await bench.choose("arabic.ot");
  await edit(bench, { input: "kataba", form: "ka.ta.ba", candidate: "kat.a.ba", note: "Mine" });
  await bench.choose("tagalog.ot");
  await edit(bench, { input: "<um>sulat", form: "su.mu.lat", candidate: "um.su.lat" });
  await bench.button("New").click();
  await bench.page.locator("#start-grammar").click();
  await eventually(() => bench.text("#name"), "my-grammar.ot");
  await bench.setGrammar(GRAMMAR);
  await edit(bench, { input: "CVV", form: "CV.CV", candidate: "CV.V", note: "My own: ŋ" });
  await bench.button("Dark").click();
  await bench.button("Larger text").click();

  const stored = await bench.page.evaluate(() => ({ ...localStorage, token: '"expired"' }));
  const storage = Object.fromEntries(Object.entries(stored).sort());
  const version = String(execFileSync(FSOT, ["--version"]))
    .trim()
    .split(" ")[1];
  const record = JSON.stringify({ storage, routes }).replaceAll(path, OPENED);
  const file = join(import.meta.dirname, `${version}.json`);
  writeFileSync(file, record);
  execFileSync("npx", ["prettier", "--write", file]);
});
