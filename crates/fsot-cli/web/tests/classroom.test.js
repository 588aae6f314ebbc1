// Tableaux for a class and for a paper, and the page under a finger.

import assert from "node:assert/strict";
import { test } from "node:test";
import { clipboard, forPaper, setOptions } from "./actions.js";
import { eventually, start } from "./browser.js";

/** The first tableau as Word gets it, in the lines of `bench.tableau`. */
async function copiedTableau(bench) {
  await forPaper(bench, "Copy for Word");
  await eventually(() => bench.text("#toast"), /^Copied/);
  const read = (html) => {
    const rows = new DOMParser().parseFromString(html, "text/html").querySelectorAll("tr");
    const text = (cell) => cell.textContent + (cell.style.background ? "░" : "");
    return [...rows].map(
      ({ cells: [sign, ...rest] }) => text(sign).replace(" ", "") + rest.map(text).join("|"),
    );
  };
  return bench.page.evaluate(read, await clipboard(bench, "text/html"));
}

test("a student fills in the marks, picks the winner and checks", async (t) => {
  const bench = await start(t);
  const result = () => bench.page.locator(".exercise [role=status]").first().textContent();
  await setOptions(bench, "Hide the winners");
  assert.deepEqual(await bench.tableau(), [
    "/alqalamu/|Ons|Fill",
    "☞al.qa.la.mu|*|",
    "☞□al.qa.la.mu||*",
  ]);
  assert.equal(await bench.page.locator(".winner, .attested, .verdicts").count(), 0);
  assert.ok(await bench.field("Attested form 1").isHidden());
  await forPaper(bench, "Copy for Word");
  await eventually(() => clipboard(bench), /al\.qa.*\*.*\n.*□al\.qa/);
  assert.doesNotMatch(await clipboard(bench), /[☞!░]/);

  await setOptions(bench, "Hide the marks");
  await bench.button("al.qa.la.mu wins").click();
  await bench.field("Marks of al.qa.la.mu for Ons").fill("*!");
  await bench.button("Check").click();
  assert.equal(
    await result(),
    "1 cell to look at again. The winner is not the one that you chose.",
  );
  const wrong = bench.page.locator(".blank [aria-invalid]");
  assert.equal(await wrong.getAttribute("aria-label"), "Marks of □al.qa.la.mu for Fill");
  await wrong.fill("1");
  for (const form of ["al.qa.la.mu", "□al.qa.la.mu"]) await bench.button(`${form} wins`).click();
  await bench.button("Check").click();
  assert.equal(await result(), "✓ All correct");

  await bench.chip("Fill").press("Home");
  await eventually(async () => (await bench.tableau())[0], "/alqalamu/|Fill|Ons");
  await bench.button("Check").click();
  assert.equal(await result(), "The winner is not the one that you chose.");
  await bench.button("Show the answer").click();
  assert.deepEqual(await bench.winners(), ["al.qa.la.mu"]);
});

test("Present has the inputs and the whole width, until Esc", async (t) => {
  const bench = await start(t);
  const editorWidth = async () => (await bench.page.locator("#workspace").boundingBox()).width;
  await bench.field("Width of the editor").hover();
  await bench.page.mouse.down();
  await bench.page.mouse.move(683, 300);
  await bench.page.mouse.up();
  assert.equal(await editorWidth(), 683);
  await bench.button("Present").click();
  await bench.button("/uktub/").click();
  await eventually(() => bench.texts(".winner .form"), ["□uk.tub"]);
  assert.ok((await bench.page.locator(".tableau").boundingBox()).width > 1200);
  await bench.field("Another input").fill("kitab");
  await bench.page.keyboard.press("Enter");
  await eventually(() => bench.texts(".winner .form"), ["ki.tab"]);
  await bench.page.keyboard.press("Escape");
  assert.equal(await editorWidth(), 683);
  await eventually(() => bench.winners(), ["□al.qa.la.mu"]);
});

test("what is copied is what is shown: rows, columns, letters and small capitals", async (t) => {
  const bench = await start(t);
  await bench.choose("cv.ot");
  await setOptions(bench, "Letter the candidates", "Small capitals");
  await forPaper(bench, "Choose rows and columns");
  for (const name of ["V", "Onset", "Max", "Dep-C"]) {
    await bench.field(`Show ${name}`).click();
    await bench.settled();
  }
  assert.ok(await bench.field("Show CV.CV").isDisabled());
  await bench.button("Done").click();
  const shown = ["/CVC/|NoCoda|Dep-V|Dep-C", "a.☞CV.CV||*░|░", "b.CV||░|░", "c.CVC|*!|░|░"];
  await eventually(() => bench.tableau(), shown);
  assert.match(await bench.text("article"), /hidden column has the fatal mark of CV\./);
  assert.deepEqual((await bench.texts(".caps")).slice(0, 3), ["NoCoda", "Dep", "Dep"]);
  assert.equal((await bench.tableau(1))[0], "/V/|Onset|Max|Dep-C");

  assert.deepEqual(await copiedTableau(bench), shown);
  assert.match(await clipboard(bench, "text/html"), /small-caps;?">NoCoda</);
  await forPaper(bench, "Copy for LaTeX");
  await eventually(() => clipboard(bench), /\\textsc\{NoCoda\} & \\textsc\{Dep\}-V[^]*c\. & CVC/);
  await bench.page.reload();
  await eventually(() => bench.tableau(), shown);
});

test("under weights too, the numbers that are copied are those on show", async (t) => {
  const bench = await start(t);
  await bench.button("Clear").click();
  await bench.setGrammar(
    "segments t a\nuse faithfulness\ngen = (same | seg:0)*\nmarkedness *T = t\n" +
      "theory maxent\nweights *T 6.12345, Max 4",
  );
  await bench.field("Input 1").fill("tata");
  await bench.field("Losers").selectOption("3");
  await eventually(() => bench.texts(".tableau tbody .form"), ["aa", "ata", "taa", "a"]);
  const [head, ...rows] = await bench.tableau();
  assert.equal(head, "/tata/|*T6.123|Max4|H|P");
  assert.match(rows[0], /^☞aa\|\|2\|−8\|0\.769$/);
  const plain = (row) => row.replaceAll("−", "-").replace(/(?<=^all others)\|+/, "|");
  assert.deepEqual((await copiedTableau(bench)).slice(2).map(plain), rows.map(plain));
});

test("on a tablet a finger moves a constraint, with the tableau in sight", async (t) => {
  const bench = await start(t, [], { hasTouch: true, viewport: { width: 820, height: 1180 } });
  const device = await bench.page.context().newCDPSession(bench.page);
  const swipe = async (...ends) => {
    const centre = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
    const [[x, y], [end]] = await Promise.all(ends.map((one) => one.boundingBox().then(centre)));
    const touch = (type, ...touchPoints) =>
      device.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x, y });
    for (const part of [0.4, 0.7, 1]) await touch("touchMove", { x: x + (end - x) * part, y });
    await touch("touchEnd");
  };
  await swipe(bench.chip("Fill"), bench.chip("Ons"));
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);
  const headings = bench.page.locator(".constraint");
  await swipe(headings.nth(0), headings.nth(1));
  await eventually(() => bench.winners(), ["□al.qa.la.mu"]);
  const { y, height } = await bench.page.locator(".tableau").first().boundingBox();
  assert.ok(y + height < 1180);
  assert.equal(await bench.page.evaluate(() => document.documentElement.scrollWidth), 820);
});
