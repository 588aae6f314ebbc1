// Tableaux that are typed by hand, or opened from a file and edited.

import assert from "node:assert/strict";
import { test } from "node:test";
import { followColumns } from "../page/js/sheet/cells.js";
import { begin } from "./actions.js";
import { eventually, start } from "./browser.js";
import { example } from "./harness.js";

const CODAS =
  "\t\t\tNo Coda\tMax-IO\tDep-IO\n\t\t\tNC\tMx\tDp\n" +
  "pat\tpa\t1\t\t1\t\n\tpat\t\t1\t\t\n\tpata\t\t\t\t1\n";
const APRIORI = "\tNC\tMx\tDp\nNC\t\t\t\nMx\t\t\t\nDp\t1\t\t\n";

const ranking = (bench) => bench.text("#ranker");
const cells = (bench) =>
  bench.page
    .locator("#sheet tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll("input")].map(({ value }) => value).join("|")),
    );

async function tableMenu(bench, item) {
  await bench.page.locator("#sheet-menu summary").click();
  await bench.button(item).click();
}

test("a newcomer types a tableau, which is kept and downloads", async (t) => {
  const bench = await start(t, [], { isNewcomer: true });
  const { keyboard } = bench.page;
  assert.deepEqual(await bench.texts("#start[open] strong"), [
    "An example",
    "A grammar of your own",
    "A tableau by hand",
  ]);
  for (const key of ["Tab", "Tab", "Enter"]) await keyboard.press(key);
  await eventually(() => bench.winners(), ["pa"]);

  await tableMenu(bench, "Clear the table");
  await eventually(() => bench.text("#view"), /^Type an input, its candidates/);
  for (const cell of ["bed", "bet", "1", "", "*", "", "bed", "", "*"]) {
    await keyboard.type(cell);
    await keyboard.press("Tab");
  }
  await bench.field("Constraint 1").fill("*Voiced Coda");
  await bench.field("Constraint 2").fill("=Ident");
  const shown = ["/bed/|*Voiced Coda|=Ident", "☞bet||*░", "bed|*!|░"];
  await eventually(() => bench.tableau(), shown);

  await bench.field("Marks for constraint 2, row 2").fill("lots");
  await eventually(() => bench.text("#problems"), /^ ?Row 2: .*lots/);
  assert.equal(await bench.page.locator("#sheet [aria-invalid]").inputValue(), "lots");
  await keyboard.press("Control+z");
  await eventually(() => bench.text("#problems"), "");

  // A ranking outlives a new name and a new column.
  await bench.chip("=Ident").press("Home");
  await eventually(() => bench.winners(), ["bed"]);
  await bench.field("Constraint 1").fill("*D]");
  await bench.field("Constraint 3").pressSequentially("Max");
  await eventually(() => ranking(bench), "=Ident≫*D]≫Max");
  await tableMenu(bench, "Remove this constraint");
  await bench.page.reload();
  await eventually(() => ranking(bench), "=Ident≫*D]");
  assert.deepEqual(await cells(bench), ["*D]|=Ident|", "bed|bet|1||*", "|bed||*|", "||||"]);
  assert.equal(await bench.page.locator("#start[open]").count(), 0);

  await bench.button("Share").click();
  const { name, bytes } = await bench.download("Download for OTSoft");
  assert.equal(name, "my-tableaux.txt");
  assert.match(String(bytes), /^\t\t\t'=Ident\t\*D\]\r\n.*\r\nbed\tbet\t1\t1\t0\r\n\tbed\t0\t0\t1/);
});

test("a whole table is pasted in place of the sheet, and a block where the cursor is", async (t) => {
  const bench = await start(t);
  await begin(bench, "tableaux");
  await bench.paste("Input, row 1", CODAS);
  await eventually(() => ranking(bench), "No Coda≫Max-IO≫Dep-IO");
  await bench.paste("Input, row 4", "a\tʔa\t\t\t\t*\n\ta\t1\t\t\t\t*\n");
  await eventually(
    () => bench.tableau(1),
    ["/a/|No Coda|Max-IO|Dep-IO|C4", "ʔa|||*!|░", "☞a||||*░"],
  );
  await bench.field("Candidate, row 4").focus();
  await tableMenu(bench, "Remove this row");
  await eventually(async () => (await cells(bench)).slice(4), ["a|a|1||||*", "||||||"]);
  for (let step = 0; step < 3; step++) await bench.button("Undo").click();
  await eventually(() => ranking(bench), "NoCoda≫Dep≫Max");
  await bench.paste("Input, row 1", "tak\tta\t1\t\t1\t\n\ttak\t\t1\t\t\n");
  await eventually(
    async () => (await cells(bench)).slice(0, 3),
    ["NoCoda|Max|Dep|", "tak|ta|1||1|", "|tak||1||"],
  );
});

test("with tableaux open, Ctrl+Z undoes their changes and never the grammar's", async (t) => {
  const bench = await start(t);
  const edited = `${example("arabic.ot")}// Mine`;
  await bench.page.getByRole("textbox", { name: "Grammar" }).press("Control+End");
  await bench.page.keyboard.type("// Mine");
  await bench.drop({ "codas.txt": CODAS });
  await bench.chip("Max-IO").press("End");
  await eventually(() => ranking(bench), "No Coda≫Dep-IO≫Max-IO");
  for (let press = 0; press < 3; press++) await bench.page.keyboard.press("Control+z");
  await eventually(() => ranking(bench), "No Coda≫Max-IO≫Dep-IO");
  // A field with nothing to undo passes the key on to the browser's own history.
  await bench.button("Rename").click();
  await bench.page.keyboard.press("Control+z");
  await bench.page.keyboard.press("Escape");
  await bench.button("Back to the grammar").click();
  assert.equal(await bench.grammar(), edited);
});

test("an a-priori file fixes rankings, which last through edits of the opened file", async (t) => {
  const bench = await start(t);
  await bench.drop({ "apriori.txt": APRIORI, "codas.txt": CODAS });
  await eventually(() => bench.text("#fixed"), /Dep-IO ≫ No Coda/);
  await eventually(() => bench.text(".found"), "Dep-IO ≫ No Coda ≫ Max-IO");
  await bench.chip("Dep-IO").press("End");
  await eventually(() => bench.text("#notices"), /Dep-IO.*No Coda/);

  await bench.field("Constraint 3").fill("Dep");
  await bench.page.reload();
  await eventually(() => bench.text(".found"), "Dep ≫ No Coda ≫ Max-IO");
  await bench.button("Remove fixed rankings").click();
  await eventually(() => bench.text(".found"), /^(No Coda, Dep|Dep, No Coda) ≫ Max-IO/);

  const [chooser] = await Promise.all([
    bench.page.waitForEvent("filechooser"),
    tableMenu(bench, "Open a-priori rankings…"),
  ]);
  const buffer = Buffer.from("\tDepp\nMax-IO\t1\n");
  await chooser.setFiles({ name: "typo.txt", mimeType: "text/plain", buffer });
  await eventually(() => bench.text("#notices"), /no constraint Depp\. Did you mean Dep\?/);
});

test("rankings and weights follow their columns, whatever the names hold", () => {
  const names = ["Id(a, b)", "Id", "*C$", "D"];
  const after = (text, headings, removed = -1) =>
    followColumns({ sheet: { names }, ranking: text }, headings, removed).ranking;
  const without = (at) => [names.toSpliced(at, 1), at];
  assert.equal(after("Id >> Id(a, b), *C$ + D", ["", "D", "$&", "D"]), "D >> C1, $& + D (2)");
  assert.equal(after("Id >> D", [..."ABC", "..."]), "B >> ... (2)");
  assert.equal(after("D, Id >> *C$, Id(a, b)", ...without(1)), "D >> *C$, Id(a, b)");
  assert.equal(after("D >> Id, *C$ >> Id(a, b)", ...without(1)), "D >> *C$ >> Id(a, b)");
  assert.equal(after("Id >> D; *C$ >> Id(a, b)", ...without(0)), "Id >> D; *C$");
  const tableaux = { sheet: { names }, weights: "Id(a, b) 1.5, Id 2, *C$ 0, D 3" };
  assert.equal(followColumns(tableaux, ...without(3)).weights, "Id(a, b) 1.5, Id 2, *C$ 0");
  assert.equal(followColumns(tableaux, [..."ABCDE"], -1).weights, "A 1.5, B 2, C 0, D 3, E 1");
});
