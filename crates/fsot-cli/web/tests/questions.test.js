// Derivations step by step, and questions about the whole language.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, start } from "./browser.js";

async function ask(bench, field, text) {
  await bench.field(field).fill(text);
  await bench.page.keyboard.press("Enter");
}

test("a serial derivation is followed a step at a time, by keyboard", async (t) => {
  const bench = await start(t);
  await bench.choose("clusters.ot");
  await bench.tab("Derivation");
  const path = () => bench.texts(".path .form");
  assert.deepEqual(await path(), ["paH.ka", "…", "…"]);
  await bench.button("Next step →").press("Enter");
  await eventually(path, ["paH.ka", "pa.ka", "…"]);
  assert.match(await bench.text(".lesson"), /^From \/paH\.ka\/, pa\.ka .*\(Delete\)/);
  await bench.page.keyboard.press("Enter");
  await eventually(() => bench.text(".lesson"), /converges/);
  await bench.page.keyboard.press("Enter");
  await eventually(() => bench.texts(".tableau tbody .form"), ["pat.ka", "paH.ka", "pa.ka"]);
  assert.match(await bench.text(".lesson"), /Parallel OT would give pa\.ka ~ pa\.ta/);

  await bench.field("Word").selectOption("pata");
  await eventually(path, ["pa.ta"]);
  await bench.tab("Tableaux");
  for (const form of ["pa.Ha", "paH.ka", "pat.Ha"])
    await ask(bench, "Add a candidate for patka", form);
  await eventually(async () => (await bench.texts(".verdicts .typed")).length, 3);
  assert.deepEqual(await bench.texts("#view .problem"), []);
});

test("a typology is compared with parallel OT's, and with that of other work", async (t) => {
  const bench = await start(t);
  await bench.choose("clusters.ot");
  await bench.button("Clear").click();
  await bench.field("Input 1").fill("patka");
  await bench.tab("Typology");
  await bench.field("Compare with").selectOption("parallel OT");
  await eventually(() => bench.text(".novelties"), /only in parallel OT.*→ pa\.ka ~ pa\.ta/);

  const bounded = "\t\t\t*d\tIdent\nad\tat\t\t\t\n\tad\t\t1\t\n";
  for (const [name, table] of [
    ["bounded", bounded],
    ["free", bounded.replace("\t\n", "\t1\n")],
  ]) {
    await bench.drop({ [`${name}.txt`]: table });
    await eventually(() => bench.text("#name"), new RegExp(`^${name}`));
  }
  await bench.tab("Typology");
  await bench.field("Compare with").selectOption({ index: 1 });
  await eventually(() => bench.texts(".novelties .form"), ["/ad/ → ad"]);
  assert.match(String((await bench.download("Download report")).bytes), /1 language in both/);
});

test("each stratum is reranked by itself, and explains its own marks", async (t) => {
  const bench = await start(t);
  await bench.choose("raising.ot");
  const strata = async () => (await bench.grammar()).replaceAll(/ +/g, " ").match(/^stratum.*/gm);
  const [stem, , phrase] = await strata();
  assert.equal((await bench.tableau(1))[0].split("|").at(-1), "Flap");
  await bench.button("Show 1 empty column").click();
  await eventually(async () => (await bench.tableau(1))[0], /Ident-V\|Ident-C\|Raise\|Flap$/);
  await bench.page.locator("[data-key='constraint Word:Flap']").press("Home");
  await eventually(strata, [stem, "stratum Word = Flap >> Ident-V >> Ident-C >> Raise", phrase]);

  await bench.tab("Derivation");
  await bench.button("Next step →").click();
  await eventually(() => bench.text(".lesson"), /^The stratum Word takes .* gives rʌɪɾɚ/);
  await bench.page.locator(".winner .marked").first().hover();
  await eventually(() => bench.texts("#marks .output .culprit"), ["ɾ"]);
});

test("the whole language gives a form's inputs, a proof, and its shortest forms", async (t) => {
  const bench = await start(t);
  await bench.button("Clear").click();
  await bench.setGrammar(`segments a t d
gen = (same | d:t)*
markedness *Final = d / _ #
faithfulness Ident = d:t
ranking *Final >> Ident`);
  await bench.tab("Whole language");
  await ask(bench, "Form", "at");
  await eventually(() => bench.texts(".forms button"), ["☞ /at/", "/ad/"]);
  await bench.button("/ad/").click();
  assert.equal(await bench.field("Input 1").inputValue(), "ad");
  await ask(bench, "Form", "ad");
  await eventually(() => bench.text("#view article"), /^No input of any length .*always loses/);

  await bench.button("Can an output have…?").click();
  await ask(bench, "Pattern", "d / _ #");
  await eventually(() => bench.text("#view article"), /^No, never.*proved/);
  await bench.chip("Ident").press("ArrowLeft");
  await eventually(() => bench.text("#view article"), /^Yes.*\/d\/ → d$/);
  await ask(bench, "Pattern", "d / _ sgg");
  await eventually(() => bench.text("#view .problem"), /Did you mean seg/);

  await bench.button("Undo").click();
  await bench.button("What does it allow?").click();
  await bench.field("Length of inputs").selectOption("2");
  const allowed = ["a", "aa", "at", "da", "dt", "t", "ta", "tt"];
  await eventually(async () => (await bench.texts(".forms .form")).sort(), allowed);
  assert.match(await bench.text("#view h3"), /of up to 2 segments/);
});
