// Tableaux, rankings, typologies and derivations, and getting them out of the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { clipboard, forPaper, setOptions } from "./actions.js";
import { eventually, start } from "./browser.js";

test("a typed candidate joins the tableau, with the reason that it loses", async (t) => {
  const bench = await start(t);
  for (const form of ["□al.qal.am.u", "qqq"]) {
    await bench.field("Add a candidate for alqalamu").fill(form);
    await bench.page.keyboard.press("Enter");
  }
  await eventually(async () => (await bench.texts(".verdicts li")).length, 2);
  assert.equal((await bench.tableau()).at(-1), "□al.qal.am.u ×7|*!*|*░");
  const [loser, impossible] = await bench.texts(".verdicts li");
  assert.match(loser, /loses to □al\.qa\.la\.mu; Ons decides: 2 marks .*harmonically bounded/);
  assert.match(impossible, /^qqq has no row: GEN makes no candidate/);
  await setOptions(bench, "Comparative (W and L)");
  await eventually(async () => (await bench.tableau())[2], "al.qa.la.mu|* W|L");
  await bench.field("Losers").selectOption("0");
  await bench.button("Remove □al.qal.am.u").click();
  await eventually(async () => (await bench.tableau()).length, 2);
});

test("a large grammar's tableau is brief, and shows the rest when asked", async (t) => {
  const bench = await start(t);
  await bench.choose("adaptation.ot");
  await bench.button("Clear").click();
  await bench.field("Input 1").fill("s t r a j k");
  await eventually(() => bench.winners(), ["sət.raj.kə"]);
  const size = async () => [
    (await bench.texts(".tableau tbody .form")).length,
    (await bench.texts(".tableau .constraint")).length,
  ];
  assert.deepEqual(await size(), [10, 18]);
  await bench.button("Show 6 empty columns").click();
  await eventually(size, [10, 24]);
  await bench.button("Show 7 more rows").click();
  await eventually(size, [17, 24]);
  await bench.page.locator("td.fatal").first().hover();
  await eventually(
    async () => (await bench.texts("#marks:not([hidden]) .output .culprit")).length,
    1,
  );
});

test("pointing at a mark, or moving to it, shows the segments that caused it", async (t) => {
  const bench = await start(t);
  const culprits = () => bench.texts("#marks:not([hidden]) .output .culprit");
  await bench.page.locator("td.marked").first().hover();
  await eventually(culprits, ["□"]);
  await bench.button("New").click();
  await bench.page.locator("#start-grammar").click();
  await bench.field("Add a candidate for blak").fill("blak");
  await bench.page.keyboard.press("Enter");
  await bench.page.locator("tr.typed td.fatal").hover();
  await eventually(culprits, ["b", "l"]);
  await bench.page.mouse.move(0, 0);
  await eventually(culprits, []);
  await bench.page.locator("tr.typed td.fatal").focus();
  await bench.page.keyboard.press("ArrowRight");
  await eventually(culprits, ["k"]);
  assert.equal(await bench.text("#marks p"), "NoCoda gives blak 1 mark");
});

test("it finds a ranking and draws it, or shows the conflict", async (t) => {
  const bench = await start(t);
  await bench.button("Clear").click();
  await bench.paste("Input 1", "akal\ta.kal\n");
  await eventually(() => bench.text(".verdict"), /✗/);
  await bench.tab("Find a ranking");
  assert.equal(await bench.text(".found"), "Fill ≫ Ons");
  assert.equal(await bench.text(".arguments tr"), "Fill ≫ Ons/akal/ → a.kal, not □a.kal");
  assert.deepEqual((await bench.labels()).sort(), ["Fill", "Ons"]);
  assert.match(String((await bench.download("Download report")).bytes), /Fill >> Ons/);
  await bench.button("Use this ranking").click();
  await eventually(() => bench.text(".verdict"), /✓/);
  assert.match(await bench.grammar(), /^ranking Fill >> Ons$/m);

  await bench.paste("Input 2", "katab\tka.tab\nun\t□un\n");
  await eventually(
    async () => (await bench.texts(".conflict li")).sort(),
    ["/akal/ → a.kal", "/un/ → □un"],
  );
  assert.deepEqual((await bench.tableau()).slice(1).sort(), [
    "/akal/ → a.kal, not □a.kal|W|L",
    "/un/ → □un, not un|L|W",
  ]);
});

test("the typology can be browsed, and a click loads a language's ranking", async (t) => {
  const bench = await start(t);
  await bench.choose("cv.ot");
  await bench.tab("Typology");
  assert.match(await bench.text("#view h3"), /^12 languages from 120 rankings/);
  assert.deepEqual((await bench.texts(".current td.form")).slice(0, 2), ["CV.CV", "CV"]);
  const { bytes } = await bench.download("Download table");
  assert.equal(String(bytes).trim().split("\n").length, 13);
  await bench.field("Outcome of CVC").selectOption("CVC");
  await bench.field("Outcome of V").selectOption("V");
  const rows = bench.page.locator(".languages tbody tr");
  assert.ok((await rows.count()) < 12);
  await rows.first().click();
  await eventually(async () => (await bench.texts(".current td.form")).slice(0, 2), ["CVC", "V"]);
  await bench.tab("Tableaux");
  assert.deepEqual([await bench.winners(0), await bench.winners(1)], [["CVC"], ["V"]]);
});

test("the derivation goes step by step, and its pictures download", async (t) => {
  const bench = await start(t);
  await bench.tab("Derivation");
  await bench.field("Word").selectOption("uktub");
  const steps = [];
  for (const title of ["Candidates", "Product", "Node labels", "Pruned result"]) {
    if (steps.length) await bench.button("Next step →").click();
    await eventually(() => bench.text("figure h3"), `${title} for /uktub/`);
    steps.push(await bench.labels());
  }
  assert.ok((await bench.page.locator(".strip").count()) > 1, "a long automaton is broken up");
  const having = (pattern) => steps.map((labels) => labels.some((label) => pattern.test(label)));
  assert.deepEqual(having(/⟨0,1⟩/), [false, true, true, true], "a mark for Fill");
  assert.deepEqual(having(/⟨1,0⟩/), [false, true, true, false], "a mark for Ons");
  assert.deepEqual(having(/^0,1$/), [false, false, true, true], "a node label");
  const files = [];
  for (const item of ["PNG image", "SVG drawing", "DOT for Graphviz"]) {
    const { name, bytes } = await bench.download(item, "Download picture");
    files.push([name, bytes.toString("latin1", 0, 4)]);
  }
  assert.deepEqual(files, [
    ["arabic-pruned.png", "\x89PNG"],
    ["arabic-pruned.svg", "<svg"],
    ["arabic-pruned.dot", "digr"],
  ]);
});

test("a tableau is copied for Word and LaTeX, and all download", async (t) => {
  const bench = await start(t);
  await forPaper(bench, "Copy for Word");
  await eventually(() => clipboard(bench, "text/html"), /<table style=.*☞.*□al\.qa\.la\.mu.*\*!/s);
  await forPaper(bench, "Copy for LaTeX");
  await eventually(
    () => clipboard(bench, "text/plain"),
    /^%.*\n\\fitwidth\{\\begin\{tabular\}[^]*& al\.qa\.la\.mu & \*![^]*\\end\{tabular\}\}\s*$/,
  );
  for (const [item, content] of [
    ["LaTeX preamble alone", /\\newcommand\{\\fitwidth\}.*\n$/],
    ["LaTeX document", /uk\.tub[^]*\\end\{document\}/],
    ["Web page, which Word opens", /<!DOCTYPE html>[^]*uk\.tub/],
    ["Typst", /#table[^]*uk\.tub/],
    ["Markdown", /\| .*tub/],
    ["CSV", /uktub,uk\.tub,,\*!,/],
  ]) {
    assert.match(String((await bench.download(item, "Download tableaux")).bytes), content);
  }
});

test("OTSoft, Praat and Excel files are ranked and give their typology", async (t) => {
  const bench = await start(t);
  await bench.choose("cv.ot");
  const files = [];
  for (const item of [
    "OTSoft file, with all rows",
    "OTSoft workbook, with all rows",
    "Praat file, with all rows",
  ]) {
    files.push(await bench.download(item, "Download tableaux"));
  }
  for (const { name, bytes } of files) {
    await bench.drop({ [name]: bytes });
    await eventually(() => bench.text("#name"), name);
    if (name.endsWith("OTGrammar")) {
      // An OTGrammar has no attested forms of its own.
      await eventually(() => bench.text("#view h3"), /^12 languages/);
      await bench.drop({ "data.tsv": "CVC\tCV.CV\nV\tCV\n" });
    }
    await eventually(() => bench.text(".found"), "Onset, NoCoda, Max ≫ Dep-V, Dep-C");
    await bench.tab("Typology");
    assert.match(await bench.text("#view h3"), /^12 languages/);
  }
  await bench.tab("Tableaux");
  await bench.chip("Max").press("End");
  await eventually(() => bench.winners(), ["CV"]);
  await bench.button("Back to the grammar").click();
  await eventually(() => bench.winners(), ["CV.CV"]);

  await bench.drop({ "tie.txt": "\t\t\tA\n\t\t\tA\nx\ty\t1\t1\n\tz\t\t1\n" });
  await eventually(() => bench.text(".conflict p"), /^An attested form has just the same marks/);
  await bench.drop({ "bad.txt": "\t\t\tA\tB\n\t\t\tA\tB\nx\ty\t1\t1\t\n\tz\t\tmany\t1\n" });
  await eventually(
    () => bench.text("#notices"),
    /as tableaux: bad\.txt, row 4, column 4.*as inputs/,
  );
  await bench.drop({ "big.txt": "a".repeat((10 << 20) + 1) });
  await eventually(() => bench.text("#notices"), /larger than 10 MB/);
});

test("names, forms and errors stay text", async (t) => {
  const bench = await start(t);
  const [name, image] = ["<script>", "<img/src/onerror=alert(1)>"];
  const assertOnlyText = async () => {
    assert.equal(await bench.page.locator("body script, img[onerror]").count(), 0);
  };
  const text = `// ${image}\nsegments a "${image}"\ngen = (same | seg:0)*\nmarkedness ${name} = "${image}"\nfaithfulness Max = seg:0\n`;
  await bench.drop({ [`${name}.ot`]: text, "data.tsv": `a ${image}\ta\n` });
  await eventually(() => bench.tableau(), [`/a ${image}/|${name}|Max`, "☞a||*░", `a${image}|*!|░`]);
  await bench.page.locator("td.fatal").hover();
  await eventually(() => bench.texts("#marks .output .culprit"), [image]);
  await forPaper(bench, "Copy for Word");
  await eventually(() => clipboard(bench, "text/html"), /&lt;script&gt;/);
  await assertOnlyText();
  await bench.tab("Find a ranking");
  assert.deepEqual((await bench.labels()).sort(), [name, "Max"]);
  await assertOnlyText();
  await bench.tab("Typology");
  assert.match(await bench.text(".conditions"), /<script> ≫ Max/);
  await assertOnlyText();
  await bench.tab("Derivation");
  assert.match((await bench.labels()).join(), /<img/);
  await bench.chip(name).press("ArrowRight");
  await eventually(() => bench.grammar(), `${text}\nranking Max >> <script>\n`);
  await bench.setGrammar(`${text}ranking ${image}`);
  await eventually(() => bench.text("#problems"), /no constraint <img\/src/);
  await bench.button("Examples").click();
  await eventually(() => bench.text(".card"), /^<script>\.ot<img/);
  await assertOnlyText();
});
