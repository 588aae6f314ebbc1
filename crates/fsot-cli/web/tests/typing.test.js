// Help while typing a grammar and its inputs, and the verdicts on what is typed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { begin } from "./actions.js";
import { eventually, start } from "./browser.js";

/** The editor takes no choice from a list that has only just opened. */
const GLANCE_MS = 100;

test("constraints and features are completed, with their definitions", async (t) => {
  const bench = await start(t);
  const { keyboard } = bench.page;
  const offers = async (first) => {
    await eventually(async () => (await bench.texts(".cm-completionLabel"))[0], first);
    await bench.page.waitForTimeout(GLANCE_MS);
  };
  await begin(bench, "grammar");
  await eventually(() => bench.winners(1), ["ta.bə"]);
  await bench.page.locator(".cm-line", { hasText: /^ranking/ }).click();
  await keyboard.press("End");
  await keyboard.type(" >> Max-Roo");
  await offers("Max-Root");
  await keyboard.press("ArrowDown");
  await eventually(() => bench.text(".definition"), /deleted from a root.*seg:0 root.*morphemes/);
  await keyboard.press("Enter");
  assert.match(await bench.grammar(), /use faithfulness\nuse morphemes\n[^]*>> Max-Root\n/);

  await keyboard.type(" >> Agre");
  await offers("Agree(F)");
  await keyboard.press("Tab");
  await keyboard.type("voi");
  await offers("voice");
  assert.match(await bench.text(".cm-completionDetail"), /^\[\+voice\] b d g m/);
  await keyboard.press("Tab");
  await eventually(async () => (await bench.texts(".chip")).at(-1), "Agree(voice)");

  await keyboard.press("Control+End");
  await keyboard.type("markedness *N = [+nas");
  await offers("nasal");
  await keyboard.press("Enter");
  assert.match(await bench.grammar(), /\[\+nas\n$/, "Enter still ends a line");
  await bench.page.locator(".tok-labelName", { hasText: /^NoCoda/ }).hover();
  await eventually(() => bench.text(".definition"), /each syllable with a coda/);
});

test("one click declares the segments that the inputs lack", async (t) => {
  const bench = await start(t);
  await begin(bench, "grammar");
  await bench.field("Input 1").fill("ʃaŋ");
  await bench.field("Input 2").fill("t͡ʃaː");
  await bench.button("Declare ʃ ŋ t͡ʃ aː").click();
  await eventually(() => bench.winners(1), ["t͡ʃaː"]);
  assert.match(await bench.grammar(), /u ə ʃ ŋ t͡ʃ aː\n/);

  // An input far down the list gets its tableau too, in sight.
  await bench.paste("Input 4", [..."ptkbdgmns"].map((onset) => `${onset}a\n`).join(""));
  await eventually(() => bench.text("#view > button"), /10 of 12 shown/);
  await bench.field("Input 13").fill("xa");
  await bench.button("Declare x").waitFor();
  await eventually(async () => (await bench.button("Declare x").boundingBox()).y < 768, true);
});

test("a form may have hyphens, and one that does not win alone is told apart", async (t) => {
  const bench = await start(t);
  await bench.choose("korean.ot");
  await bench.button("Clear").click();
  await bench.paste("Input 1", "saram-{i,ka}\tsaram-i\nso-{i,ka}\tso.-i\n");
  await eventually(() => bench.texts(".verdict"), ["✓ yes", "✗ no", ""]);
  assert.match(await bench.text(".verdicts"), /so\.-i loses to so\.ka/);

  await bench.choose("arabic.ot");
  await bench.button("Leave Ons and Fill unranked").click();
  await eventually(
    async () => (await bench.texts(".verdict")).slice(0, 2),
    ["~ not alone", "✓ yes"],
  );
  assert.match(await bench.text("#score"), /derived, \d not alone/);
  assert.match(
    await bench.text(".verdicts .shared"),
    /^Attested □al\.qa\.la\.mu wins if Ons ≫ Fill; also predicted: al\.qa\.la\.mu\./,
  );
});

test("the statements of weights and derivations are highlighted", async (t) => {
  const bench = await start(t);
  await bench.setGrammar("theory maxent\nweights Id(a,b) 1.5, Max 2\nranking rightward(Max)");
  await eventually(() => bench.texts(".tok-atom"), ["maxent", "1.5", "2"]);
  assert.deepEqual(await bench.texts(".tok-keyword"), [
    "theory",
    "weights",
    "ranking",
    "rightward",
  ]);
  assert.deepEqual((await bench.texts(".tok-labelName")).slice(0, 2), ["Id(a,b)", "Max"]);
});
