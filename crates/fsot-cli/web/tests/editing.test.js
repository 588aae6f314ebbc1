// The editor, the inputs and the ranking.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { eventually, start } from "./browser.js";
import { ROOT, example } from "./harness.js";
import { SLOW_GRAMMAR, SLOW_INPUT } from "./slow.js";

const rankingOf = async (bench) => /^ranking .*/m.exec(await bench.grammar())?.[0];

test("it opens on a working example, and others open with their attested forms", async (t) => {
  const bench = await start(t);
  assert.deepEqual(await bench.tableau(), [
    "/alqalamu/|Ons|Fill",
    "☞□al.qa.la.mu||*░",
    "al.qa.la.mu|*!|░",
  ]);
  const names = readdirSync(`${ROOT}/examples`).filter((name) => name.endsWith(".ot"));
  await bench.button("Examples").click();
  await eventually(() => bench.texts(".card strong"), names.sort());
  await bench.button("Close").click();
  for (const name of ["cv.ot", "japanese.ot", "clusters.ot"]) {
    await bench.choose(name);
    assert.equal(await bench.grammar(), example(name));
    assert.match(await bench.text("#score"), /^(\d+) of \1 attested/, name);
    assert.ok((await bench.winners()).length > 0, name);
    assert.deepEqual(await bench.texts("#view .problem"), [], name);
  }
});

test("the editor highlights, shows errors in place, and undoes", async (t) => {
  const bench = await start(t);
  assert.deepEqual((await bench.texts(".tok-keyword")).slice(0, 2), ["segments", "class"]);
  assert.match(await bench.text(".cm-lineNumbers"), /15\s*16\s*17/);
  await bench.setGrammar(
    example("arabic.ot").replace("ranking Ons >> Fill", "ranking Fill >> Ons"),
  );
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);

  // Before the mistake stand a decomposed letter and one outside the 16-bit range.
  await bench.setGrammar("segments e\u0301 𐞥\ngen = same*\nmarkedness M = e\u0301 𐞥 sgg");
  await eventually(() => bench.texts(".cm-lintRange-error"), ["sgg"]);
  assert.match(await bench.text("#problems"), /^Line 3 .*sgg.*Did you mean seg\?/);
  assert.match(await bench.text("#status"), /once the grammar is mended/);
  await bench.button("Line 3").click();
  assert.equal(await bench.page.evaluate(() => String(getSelection())), "sgg");

  await bench.button("Undo").click();
  await eventually(() => bench.texts("#problems li, #status p"), []);
  await bench.button("Revert").click();
  await eventually(() => bench.winners(), ["□al.qa.la.mu"]);
});

test("a new grammar takes IPA symbols from the palette", async (t) => {
  const bench = await start(t);
  await bench.button("New").click();
  await bench.page.locator("#start-grammar").click();
  await eventually(() => bench.winners(1), ["ta.bə"]);
  await bench.page.locator(".cm-line", { hasText: "segments p" }).click();
  await bench.page.keyboard.press("End");
  await bench.page.keyboard.type(" ");
  await bench.button("IPA symbols").click();
  await bench.button("ʃ").click();
  await bench.page.keyboard.type(" a");
  await bench.button("◌̃").click();
  assert.match(await bench.grammar(), /u ə ʃ a\u0303\n/);
  assert.deepEqual(await bench.texts(".diacritics"), ["a\u0303"]);
  await bench.field("Input 1").fill("a");
  await bench.button("◌̃").click();
  await bench.button("ʃ").click();
  await eventually(() => bench.winners(), ["ãʃ"]);
  const font = await bench.page.evaluate(() => [...document.fonts].map(({ status }) => status));
  assert.deepEqual(font, ["loaded"]);
});

test("inputs are typed or pasted, and attested forms are marked right or wrong", async (t) => {
  const bench = await start(t);
  await bench.button("Clear").click();
  await eventually(() => bench.text("#view"), /Type an input/);
  await bench.paste("Input 1", "input\tform\r\nkatab\tka.tab\r\nakal\ta.kal\r\nsin\t\r\n");
  await eventually(() => bench.texts(".verdict"), ["✓ yes", "✗ no", "", ""]);
  assert.equal(await bench.text("#score"), "1 of 2 attested forms derived");
  assert.deepEqual((await bench.tableau(1)).slice(1), ["☞□a.kal||*░", "☹a.kal|*!|░"]);
  assert.match(await bench.text(".verdicts .wrong"), /a\.kal loses to □a\.kal; Ons decides/);

  await bench.field("Input 4").pressSequentially("xa");
  await eventually(() => bench.text("article.failed"), /^\/xa\/.*x/);
  assert.deepEqual(await bench.winners(2), ["sin"]);
  await bench.button("Remove input 4").click();
  await bench.paste("Attested form 2", "□a.kal\nsin\n");
  await eventually(() => bench.texts(".verdict"), ["✓ yes", "✓ yes", "✓ yes", ""]);
  await bench.drop({ "more.csv": "input;form\nbi;bi\n" });
  await eventually(() => bench.winners(3), ["bi"]);
});

test("dragging a constraint reranks it, and the text follows", async (t) => {
  const bench = await start(t);
  await bench.chip("Fill").dragTo(bench.chip("Ons"));
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);
  assert.equal(await bench.grammar(), example("arabic.ot").replace("Ons >> Fill", "Fill >> Ons"));
  await eventually(() => bench.text(".verdict"), /^✗ no/);
  const headings = bench.page.locator(".constraint");
  await headings.nth(0).dragTo(headings.nth(1));
  await eventually(() => bench.winners(), ["□al.qa.la.mu"]);
  await bench.page.keyboard.press("Control+z");
  await eventually(() => rankingOf(bench), "ranking Fill >> Ons");
});

test("the keyboard reranks, and unranks", async (t) => {
  const bench = await start(t);
  await bench.choose("cv.ot");
  await bench.chip("Onset").focus();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) {
    await bench.page.keyboard.press(key);
  }
  await eventually(() => rankingOf(bench), "ranking NoCoda >> Max >> Onset >> Dep-V >> Dep-C");
  await bench.page.keyboard.press("End");
  await eventually(() => bench.winners(1), ["V"]);
  assert.deepEqual(await bench.texts(":focus"), ["Onset"]);
  await bench.page.keyboard.press("Shift+Tab");
  await bench.page.keyboard.press("Enter");
  await eventually(() => rankingOf(bench), "ranking NoCoda >> Max >> Dep-V >> Dep-C, Onset");
  await eventually(() => bench.winners(1), ["V", "CV"]);
  assert.equal(await bench.text(".tableau[aria-label$='/V/'] th.dashed"), "Onset");
  await bench.page.keyboard.press("Enter");
  await eventually(() => bench.winners(1), ["V"]);

  await bench.choose("berber.ot");
  await bench.chip("*Margin/high").press("ArrowLeft");
  await eventually(() => bench.text("#notices"), /levels of a scale keep their order/);
  assert.equal(await bench.grammar(), example("berber.ot"));
});

test("slow work has a budget, can be stopped, and gives way to an edit", async (t) => {
  const bench = await start(t, [], { keepsBudgets: true });
  await bench.button("Clear").click();
  await bench.setGrammar(SLOW_GRAMMAR);
  await bench.field("Input 1").fill(SLOW_INPUT);
  await eventually(() => bench.winners(), ["∅"]);
  await bench.field("Losers").selectOption("contenders");
  await eventually(() => bench.text("#status"), /stopped after 5 s/);
  await bench.button("Allow 10 minutes").click();
  await bench.button("Stop").click();
  await bench.button("Start again").click();
  await bench.page.reload();
  await eventually(() => bench.text("#status"), /Working/);
  assert.equal(await bench.field("Losers").inputValue(), "contenders", "the choice can be undone");
  await bench.setGrammar(SLOW_GRAMMAR.replace("same | seg:0", "same"));
  await eventually(() => bench.winners(), [SLOW_INPUT]);
});

test("it follows the system's theme, and has a layout for a projector", async (t) => {
  const bench = await start(t, [], { colorScheme: "dark" });
  const style = (selector, name) =>
    bench.page
      .locator(selector)
      .first()
      .evaluate((element, key) => getComputedStyle(element)[key], name);
  assert.equal(await style("body", "backgroundColor"), "rgb(20, 23, 27)");
  await bench.button("Light").click();
  assert.equal(await style("body", "backgroundColor"), "rgb(244, 243, 239)");
  const size = parseFloat(await style(".winner .form", "fontSize"));
  await bench.button("Present").click();
  await bench.button("Larger text").click();
  assert.ok(parseFloat(await style(".winner .form", "fontSize")) > 1.4 * size);
  assert.ok(await bench.page.locator("#editor").isHidden());
});
