// No edit is lost, neither the user's nor another program's.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";
import { eventually, start } from "./browser.js";
import { Workbench, example, folder, serve } from "./harness.js";

const ORIGINAL = example("arabic.ot");
const SWAPPED = ORIGINAL.replace("Ons >> Fill", "Fill >> Ons");

async function startOnFile(t) {
  const path = folder(t, { "mine.ot": ORIGINAL })("mine.ot");
  const bench = await start(t, [path]);
  await bench.chip("Ons").press("ArrowRight");
  await eventually(() => bench.text("#state"), "not saved");
  return { bench, path, onDisk: () => readFileSync(path, "utf8") };
}

test("saving replaces the opened file whole", async (t) => {
  const { bench, path, onDisk } = await startOnFile(t);
  const before = statSync(path).ino;
  assert.equal(onDisk(), ORIGINAL);
  await bench.page.keyboard.press("Control+s");
  await eventually(() => bench.text("#state"), "saved");
  assert.equal(onDisk(), SWAPPED);
  assert.notEqual(statSync(path).ino, before, "a new file takes the old one's place");
  assert.deepEqual(readdirSync(dirname(path)), ["mine.ot"]);

  writeFileSync(path, ORIGINAL);
  await bench.page.evaluate(() => dispatchEvent(new Event("focus")));
  await eventually(() => bench.winners(), ["□al.qa.la.mu"]);
  await bench.choose("cv.ot");
  assert.ok(await bench.page.locator("#save").isHidden());
});

test("saving never goes over a change made on disk", async (t) => {
  const { bench, path, onDisk } = await startOnFile(t);
  const theirs = `${ORIGINAL}// A colleague's note\n`;
  writeFileSync(path, theirs);
  await bench.button("Save").click();
  await eventually(() => bench.text("#notices"), /Not saved: mine\.ot has changed on disk/);
  await bench.page.reload();
  await eventually(() => bench.text("#notices"), /has changed on disk/);
  await bench.button("Save").click();
  await eventually(() => bench.text("#notices"), /Not saved/);
  assert.equal(onDisk(), theirs);
  assert.equal(String((await bench.download("Download my version")).bytes), SWAPPED);
  await bench.button("Load the file's version").click();
  await eventually(() => bench.grammar(), theirs);
  await bench.button("Undo").click();
  assert.equal(await bench.grammar(), SWAPPED);
});

test("a reload, or a visit to another example, loses no edits", async (t) => {
  const bench = await start(t);
  await bench.choose("cv.ot");
  await bench.field("Input 1").fill("VC");
  await bench.field("Add a candidate for VC").fill("VC");
  await bench.page.keyboard.press("Enter");
  const edited = `${example("cv.ot")}// Mine`;
  await bench.setGrammar(edited);
  await bench.page.reload();
  await eventually(() => bench.texts("tr.typed .form"), ["VC"]);
  assert.equal(await bench.grammar(), edited);
  await bench.choose("arabic.ot");
  await bench.choose("cv.ot");
  assert.equal(await bench.grammar(), edited);
});

test("a stopped server loses no edits", async (t) => {
  const { bench, path, onDisk } = await startOnFile(t);
  await bench.server.stop();
  const edited = `${SWAPPED}// Typed while it was down\n`;
  await bench.setGrammar(edited);
  await eventually(() => bench.text("#status"), /workbench has stopped.*kept in this browser/);
  await bench.button("Share").click();
  assert.equal(String((await bench.download("Download grammar")).bytes), edited);

  const { url } = await serve(t, [path], bench.server.url.port);
  const second = await new Workbench(await bench.page.context().newPage()).visit(url);
  assert.equal(await second.grammar(), edited);
  await eventually(() => bench.text("#status"), "");
  await second.button("Save").click();
  await eventually(onDisk, edited);
});
