// Theories with weights: choosing one, moving weights, and learning them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { linkOf, secondTab } from "./actions.js";
import { eventually, start } from "./browser.js";

/** /ad/ has two candidates, so its probabilities are the logistic of the weights' difference. */
const GRAMMAR = `segments a t d
gen = (same | d:t)*
markedness *d = d
faithfulness Ident = d:t
ranking *d >> Ident
`;
const TABLEAUX = "\t\t\t*d\tIdent\nad\tat\t30\t\t1\n\tad\t10\t1\t\n";

const logistic = (difference) => (1 / (1 + Math.exp(-difference))).toFixed(3);
const weightsOf = async (bench) => /^weights .*/m.exec(await bench.grammar())?.[0];
const rowsOf = (bench, selector) =>
  bench.page
    .locator(`${selector} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const probability = async (bench, form) =>
  (await rowsOf(bench, ".tableau")).find(([first]) => first.endsWith(form))?.at(-1);

async function startWith(t, theory, rows = "ad\n\n", options = {}) {
  const bench = await start(t, [], options);
  await bench.button("Clear").click();
  await bench.button("Dismiss").click();
  await bench.setGrammar(GRAMMAR);
  await bench.paste("Input 1", rows);
  await eventually(() => bench.winners(), ["at"]);
  await bench.field("Theory").selectOption(theory);
  await eventually(() => weightsOf(bench), "weights *d 8, Ident 4");
  await bench.settled();
  return bench;
}

test("choosing a theory gives weights that follow the ranking, and they can be moved", async (t) => {
  const bench = await startWith(t, "maxent");
  await eventually(() => probability(bench, "at"), logistic(4));
  assert.ok(await bench.page.locator("#ranker").isHidden());

  const slider = bench.field("Weight of Ident");
  for (const key of ["Shift+ArrowRight", "Shift+ArrowRight", "ArrowLeft"]) await slider.press(key);
  await eventually(() => weightsOf(bench), "weights *d 8, Ident 5.9");
  await eventually(() => probability(bench, "at"), logistic(2.1));
  await bench.page.keyboard.press("Control+z");
  await eventually(() => slider.inputValue(), "4");

  const field = bench.field("Weight of *d, as a number");
  await field.fill("-1");
  await field.press("Enter");
  await eventually(() => bench.text("#notices"), /negative weight/);
  await eventually(() => field.inputValue(), "8");
  await field.fill("0.25");
  await field.press("Enter");
  await eventually(() => probability(bench, "ad"), logistic(3.75));

  await bench.field("Theory").selectOption("hg");
  await eventually(() => bench.tableau().then(([head]) => head), "/ad/|*d0.25|Ident4|H");
  assert.deepEqual(await bench.winners(), ["ad"]);
  await bench.field("Theory").selectOption("ot");
  await eventually(() => bench.winners(), ["at"]);
  assert.ok(await bench.chip("Ident").isVisible());
});

test("probabilities follow a finger on a slider, and one Undo takes the drag back", async (t) => {
  const tablet = { hasTouch: true, viewport: { width: 820, height: 1180 } };
  const bench = await startWith(t, "maxent", "ad\n\n", tablet);
  const slider = bench.field("Weight of Ident");
  await slider.scrollIntoViewIfNeeded();
  const [box, max] = [await slider.boundingBox(), await slider.getAttribute("max")];
  const screen = await bench.page.context().newCDPSession(bench.page);
  const touch = (type, weight) => {
    const point = { x: box.x + (box.width * weight) / max, y: box.y + box.height / 2 };
    return screen.send("Input.dispatchTouchEvent", { type, touchPoints: weight ? [point] : [] });
  };
  await touch("touchStart", 4);
  for (const weight of [7, 10, 13]) {
    await touch("touchMove", weight);
    const now = async () => Number(await bench.field("Weight of Ident, as a number").inputValue());
    await eventually(async () => Math.abs((await now()) - weight) < 1, true);
    const expected = logistic(8 - (await now()));
    await eventually(
      async () => Math.abs((await probability(bench, "at")) - expected) < 0.0015,
      true,
    );
    assert.equal(await slider.getAttribute("max"), max);
  }
  await touch("touchEnd");
  await eventually(async () => Number(await slider.getAttribute("max")) > max, true);
  await bench.button("Undo").click();
  assert.equal(await weightsOf(bench), "weights *d 8, Ident 4");
});

test("weights are learned from frequencies, judged, and put to use", async (t) => {
  const bench = await startWith(t, "maxent", "ad\tat\t30\nad\tad\t10\n");
  await bench.tab("Learn weights");
  await bench.field("Prior").selectOption("");
  await bench.field("Test each constraint").check();
  const fit = async () => (await rowsOf(bench, ".fit")).map((row) => row.slice(1, 5).join(" "));
  await eventually(fit, ["at 30 0.750 0.750", "ad 10 0.250 0.250"]);
  // 30 ln ¾ + 10 ln ¼; and without *d, 40 ln ½, so that χ² is 10.46.
  assert.match(await bench.text(".fit p"), /^40 tokens; .*log-likelihood −22\.49/);
  await eventually(async () => (await rowsOf(bench, ".learned"))[0].at(-1), "0.0012");
  assert.match((await bench.labels()).join(), /Observed/);
  const { bytes } = await bench.download("Predictions, as CSV", "Download the fit");
  assert.match(String(bytes), /^\ufeffinput,form,.*\r?\nad,at,30/);

  await bench.button("Use these weights").click();
  await bench.tab("Tableaux");
  await eventually(() => probability(bench, "at"), "0.750");

  await bench.tab("Learn weights");
  await bench.field("Frequency 2").fill("0");
  await eventually(() => bench.text("#view .caution"), /Here, --sigma is the menu “Prior”/);
  await bench.field("Frequency 2").fill("many");
  await eventually(() => bench.text("#view .problem"), /frequency many for \/ad\/ is not a number/);
  assert.ok(await bench.field("Prior").isVisible());
});

test("tableaux take a theory too, which a link carries", async (t) => {
  const bench = await start(t);
  await bench.drop({ "devoicing.txt": TABLEAUX });
  await eventually(() => bench.text("#name"), /^devoicing/);
  await bench.settled();
  await bench.field("Theory").selectOption("stochastic-ot");
  await bench.tab("Learn weights");
  await bench.button("Use these weights").click();
  await bench.tab("Tableaux");
  const isNear = async (page) => Math.abs((await probability(page, "at")) - 0.75) < 0.04;
  await eventually(() => isNear(bench), true);

  const second = await secondTab(bench, await linkOf(bench));
  assert.equal(await second.field("Theory").inputValue(), "stochastic-ot");
  await eventually(() => isNear(second), true);
});

/** Two marks of Ident outweigh one of *d only under weights. */
const GANG = "\t\t\t*d\tIdent\nad\tat\t1\t\t1\n\tad\t\t1\t\nadd\tatt\t\t\t2\n\tadd\t1\t1\t\n";

async function startWithGang(t) {
  const bench = await start(t);
  await bench.drop({ "gang.txt": GANG });
  await eventually(() => bench.text("#name"), /^gang/);
  await bench.settled();
  return bench;
}

test("the typology under weights has a language that OT lacks, and a click loads it", async (t) => {
  const bench = await startWithGang(t);
  await bench.field("Theory").selectOption("maxent");
  await bench.tab("Typology");
  await bench.button("Switch to Harmonic Grammar").click();
  await eventually(() => bench.text("#view h3"), /^3 languages under weights/);
  await bench.page.locator(".languages tr", { hasText: "only in HG" }).click();
  await eventually(() => bench.texts(".current td.form"), ["at", "add"]);
  assert.match(await bench.text(".conditions"), /follows from the weights\*d \d/);
  await bench.tab("Tableaux");
  assert.deepEqual([await bench.winners(0), await bench.winners(1)], [["at"], ["add"]]);
});

test("Harmonic Grammar learns the least weights, or shows the forms in conflict", async (t) => {
  const bench = await startWithGang(t);
  await bench.field("Theory").selectOption("hg");
  await eventually(() => bench.texts("[role=tab]"), ["Tableaux", "Learn weights", "Typology"]);
  await bench.tab("Learn weights");
  // *d ≥ Ident + 1, and 2 Ident ≥ *d + 1.
  assert.deepEqual(await rowsOf(bench, ".learned"), [
    ["*d", "3.000"],
    ["Ident", "2.000"],
  ]);

  await bench.choose("arabic.ot");
  await bench.button("Clear").click();
  await bench.paste("Input 1", "akal\ta.kal\nun\t□un\n");
  await bench.field("Theory").selectOption("hg");
  await eventually(() => bench.grammar(), /^weights/m);
  await bench.tab("Learn weights");
  const conflict = async () => (await bench.texts(".conflict li")).sort();
  await eventually(conflict, ["/akal/ → a.kal", "/un/ → □un"]);
});

test("a MaxEnt file for another tool says how much probability its rows hold", async (t) => {
  const bench = await startWith(t, "maxent");
  await bench.download("OTSoft file, with all rows", "Download tableaux");
  await eventually(() => bench.text("#notices"), /The rows hold 100% of the probability/);
});
