// The workbench against each release's record, which release/record.js writes.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { eventually, start } from "./browser.js";
import { folder, serve, serverTest as test } from "./harness.js";
import { GRAMMAR, OPENED, ask } from "./release/shared.js";

const RECORDS = join(import.meta.dirname, "release");
const releases = readdirSync(RECORDS).filter((name) => name.endsWith(".json"));
assert.notEqual(releases.length, 0);

const openedFile = (t) => folder(t, { "mine.ot": GRAMMAR })("mine.ot");

/** Opens the page in a browser that holds just this storage. */
async function startWith(t, storage, path) {
  const bench = await start(t, [path]);
  await bench.page.goto(String(new URL("/icon.svg", bench.server.url)));
  await bench.page.evaluate(
    (items) => {
      sessionStorage.clear();
      localStorage.clear();
      for (const [key, value] of Object.entries(items)) localStorage.setItem(key, value);
    },
    JSON.parse(JSON.stringify(storage).replaceAll(OPENED, path)),
  );
  return bench.visit(bench.server.url);
}

async function assertShows(bench, { name, text, base, entries, typed }) {
  await eventually(() => bench.text("#name"), name);
  // An example that was not edited follows today's text.
  if (text !== base) assert.equal(await bench.grammar(), text);
  for (const [row, { input, form }] of entries.entries()) {
    assert.equal(await bench.field(`Input ${row + 1}`).inputValue(), input);
    assert.equal(await bench.field(`Attested form ${row + 1}`).inputValue(), form);
  }
  const added = typed.map(({ form }) => form);
  await eventually(() => bench.texts("tr.typed .form"), added);
  assert.deepEqual(await bench.winners(), [entries[0].form]);
}

for (const release of releases) {
  const { storage, routes } = JSON.parse(readFileSync(join(RECORDS, release), "utf8"));
  const stored = (key) => JSON.parse(storage[key]);

  test(`the drafts and settings in ${release} open whole`, async (t) => {
    const drafts = Object.keys(storage).filter((key) => key.startsWith("draft:"));
    const kinds = new Set(drafts.map((key) => stored(key).kind));
    assert.deepEqual(kinds, new Set(["example", "file", "own"]));

    const bench = await startWith(t, storage, openedFile(t));
    await assertShows(bench, stored(`draft:file:${OPENED}`));
    const look = await bench.page.locator("html").evaluate((root) => ({
      theme: root.dataset.theme,
      size: root.style.fontSize,
    }));
    assert.deepEqual(look, { theme: "dark", size: "112%" });
    for (const draft of drafts.map(stored)) {
      await bench.choose(draft.name);
      await assertShows(bench, draft);
    }
  });

  test(`a reload returns to the grammar that was last open in ${release}`, async (t) => {
    const path = openedFile(t);
    const bench = await startWith(t, storage, path);
    const last = [`last:${path}`, storage[`last:${OPENED}`]];
    await bench.page.evaluate(([key, value]) => {
      sessionStorage.clear();
      localStorage.setItem(key, value);
    }, last);
    await bench.page.reload();
    await assertShows(bench, stored(stored(`last:${OPENED}`)));
  });

  test(`the routes in ${release} take its requests and keep their fields`, async (t) => {
    const path = openedFile(t);
    const server = await serve(t, [path]);
    for (const [route, { body, fields }] of Object.entries(routes)) {
      const now = await ask(server, route, body, path);
      const lost = fields.filter((field) => !now.includes(field));
      assert.deepEqual(lost, [], `/api/${route}`);
    }
  });
}
