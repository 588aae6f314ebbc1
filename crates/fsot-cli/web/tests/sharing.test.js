// The whole work as a link and as a file, its name, and two tabs on it.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { begin, linkOf, rename, secondTab, setOptions } from "./actions.js";
import { eventually, start } from "./browser.js";
import { example } from "./harness.js";

const ORIGINAL = example("arabic.ot");
const IMAGE = "<img src=x onerror=alert(1)>";

/** Work as version 1 of the format has it. Links like these are in course notes: never edit them. */
const GRAMMAR_V1 = {
  format: "fsot-work",
  version: 1,
  name: "codas.ot",
  grammar: {
    text: "segments t a\nuse syllables\nuse faithfulness\ngen = (same | seg:0)*\nranking NoCoda >> Max >> Onset\n",
    inputs: [{ input: "tat", form: "ta", frequency: "3" }],
    candidates: [{ input: "tat", form: "a" }],
  },
  settings: {
    view: "tableaux",
    letters: true,
    counts: false,
    tableaux: [{ input: "tat", hidden_columns: ["Onset"], hidden_rows: [{ form: "tat" }] }],
  },
};
const TABLEAUX_V1 = {
  format: "fsot-work",
  version: 1,
  name: "by hand",
  tableaux: {
    sheet: {
      names: ["A", IMAGE],
      rows: [
        ["x", IMAGE, "", "1", "*", ""],
        ["", "z", "", "", "", "2"],
      ],
      fixed: [[1, 0]],
    },
    ranking: `${IMAGE} >> A`,
  },
  settings: { comparative: true },
};

const fragment = (work) => `#work=${deflateSync(JSON.stringify(work)).toString("base64url")}`;
const follow = (bench, hash) => bench.page.evaluate((to) => (location.hash = to), hash);

async function ownWork(bench) {
  await bench.button("Your work").click();
  await bench.page.locator("#gallery[open]").waitFor();
  const names = await bench.texts("#cards section:first-child strong");
  await bench.page.keyboard.press("Escape");
  return names;
}

test("a link gives a student the teacher's work and view, and never replaces a draft", async (t) => {
  const teacher = await start(t);
  await teacher.choose("cv.ot");
  await rename(teacher, "Week 3");
  await eventually(() => teacher.text("#name"), "Week 3.ot");
  await teacher.chip("Max").press("End");
  await eventually(() => teacher.winners(), ["CV"]);
  await setOptions(teacher, "Letter the candidates");
  const [shown, text] = [await teacher.tableau(), await teacher.grammar()];
  await teacher.tab("Typology");
  const { hash } = new URL(await linkOf(teacher));

  const student = await start(t);
  await student.page.evaluate(() => (localStorage.clear(), sessionStorage.clear()));
  await student.page.goto("about:blank");
  await student.visit(student.server.url + hash, { isNewcomer: true });
  assert.equal(await student.page.locator("dialog[open]").count(), 0);
  assert.match(await student.text("#view h3"), /^12 languages/);
  await student.tab("Tableaux");
  assert.deepEqual([await student.tableau(), await student.grammar()], [shown, text]);

  await student.setGrammar(`${text}// My answer`);
  await student.page.reload();
  await student.settled();
  assert.equal(await student.grammar(), `${text}// My answer`);
  for (let click = 0; click < 2; click++) {
    await follow(student, hash);
    await eventually(() => student.page.evaluate(() => location.hash), "");
    await eventually(() => student.text("#name"), "Week 3-2.ot");
  }
  assert.deepEqual(await ownWork(student), ["Week 3-2.ot", "Week 3.ot"]);
  await rename(student, "Week 3.ot");
  assert.match(await student.field("New name").evaluate((f) => f.validationMessage), /already/);
  await student.field("New name").fill("Clean");
  await student.page.keyboard.press("Enter");
  assert.deepEqual(await ownWork(student), ["Clean.ot", "Week 3.ot"]);
  await student.choose("Week 3.ot");
  assert.equal(await student.grammar(), `${text}// My answer`);
});

test("work in version 1 opens, stays text, and is written back the same", async (t) => {
  const bench = await start(t);
  const written = async () => {
    await bench.button("Share").click();
    const { name, bytes } = await bench.download("Download the whole work");
    await bench.page.keyboard.press("Escape");
    return [name, JSON.parse(bytes)];
  };
  await follow(bench, fragment(GRAMMAR_V1));
  await eventually(() => bench.tableau(), ["/tat/|NoCoda|Max", "a.☞ta||*", "b.a||**!"]);
  assert.equal(await bench.field("Frequency 1").inputValue(), "3");
  assert.deepEqual(await written(), ["codas.fsot", GRAMMAR_V1]);

  // As Notepad saves it, under a name that a mail program has changed.
  await bench.drop({ "work.txt": Buffer.from(`\ufeff${JSON.stringify(TABLEAUX_V1)}`, "utf16le") });
  await eventually(() => bench.tableau(), [`/x/|${IMAGE}|A`, `☞${IMAGE}||*`, "z|** W|L"]);
  assert.deepEqual(await written(), ["by hand.fsot", TABLEAUX_V1]);

  const settings = { view: 7, tableaux: [null], letters: "yes", losers: "-1" };
  await follow(bench, fragment({ ...GRAMMAR_V1, name: `/tmp/${IMAGE}`, kind: "file", settings }));
  await eventually(() => bench.text("#name"), `-tmp-${IMAGE}`);
  await eventually(() => bench.winners(), ["ta"]);
  await ownWork(bench);
  assert.equal(await bench.page.locator("img[onerror]").count(), 0);
});

test("a link that is cut, oversized or too new is refused, and nothing changes", async (t) => {
  const bench = await start(t);
  const withText = (text) => ({ ...GRAMMAR_V1, grammar: { ...GRAMMAR_V1.grammar, text } });
  const noise = `// ${randomBytes(30_000).toString("base64")}`;
  for (const [hash, message] of [
    [fragment(GRAMMAR_V1).slice(0, -9), /link is damaged or cut short/],
    [fragment(withText(noise)), /too large to open.*32,000 characters/],
    [fragment({ ...GRAMMAR_V1, version: 2 }), /from a later fsot, in version 2/],
    [fragment(withText(" ".repeat(2 << 20))), /too large to open/],
    [fragment(withText(["a"])), /damaged.*its grammar is missing, or not as/],
  ]) {
    await follow(bench, hash);
    await eventually(() => bench.text("#notices"), message);
  }
  assert.equal(await bench.grammar(), ORIGINAL);
  await bench.setGrammar(ORIGINAL + noise);
  await bench.button("Share").click();
  await eventually(() => bench.text("#share-notes"), /too large for a link.*Send the file/);
  assert.ok(await bench.field("Link").isHidden());
});

test("two tabs on one grammar follow each other, and lose no edit", async (t) => {
  const first = await start(t);
  const second = await secondTab(first);
  await first.setGrammar(`${ORIGINAL}// First`);
  await eventually(() => second.grammar(), `${ORIGINAL}// First`);
  await second.field("Input 1").fill("kitab");
  await eventually(() => first.winners(), ["ki.tab"]);
  await second.tab("Typology");

  // The first tab now sleeps through the second's edit, and then makes one of its own.
  await first.page.evaluate(() => Object.defineProperty(document, "hidden", { value: true }));
  await second.setGrammar(`${ORIGINAL}// Second`);
  const stored = () => localStorage.getItem("draft:example:arabic.ot");
  await eventually(() => first.page.evaluate(stored), /Second/);
  await first.setGrammar(`${ORIGINAL}// Third`);
  await eventually(() => first.text("#notices"), /different edits of arabic\.ot.*Your work/);
  await eventually(() => second.grammar(), `${ORIGINAL}// Third`);
  assert.equal(await second.text("[role=tab][aria-selected=true]"), "Typology");
  await second.choose("arabic.ot");
  assert.equal(await second.grammar(), `${ORIGINAL}// Second`);

  await begin(first, "tableaux");
  await second.choose("my-tableaux");
  await first.field("Candidate, row 2").fill("ba");
  await eventually(() => second.winners(), ["ba"]);
  assert.equal(await second.field("Candidate, row 2").inputValue(), "ba");
});

test("a tab's own copy of a draft, as release 0.1.0 kept one, is not lost", async (t) => {
  const bench = await start(t);
  await bench.page.evaluate((base) => {
    const draft = (note) => {
      const [name, text] = ["arabic.ot", base + note];
      const entries = [{ input: "bi", form: "" }];
      return JSON.stringify({ kind: "example", name, path: name, text, base, entries, typed: [] });
    };
    sessionStorage.setItem("draft:example:arabic.ot", draft("// This tab"));
    localStorage.setItem("draft:example:arabic.ot", draft("// Another tab"));
  }, ORIGINAL);
  await bench.page.reload();
  await eventually(() => bench.text("#notices"), /different edits of arabic\.ot/);
  await bench.page.reload();
  await bench.settled();
  assert.equal(await bench.grammar(), `${ORIGINAL}// Another tab`);
  assert.deepEqual(await ownWork(bench), ["arabic.ot"]);
  await bench.choose("arabic.ot");
  assert.equal(await bench.grammar(), `${ORIGINAL}// This tab`);
});

test("work that the browser has no room for is not lost in silence", async (t) => {
  const bench = await start(t);
  await bench.page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size > 0; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await bench.setGrammar(`${ORIGINAL}// Mine`);
  await eventually(() => bench.text("#notices"), /cannot keep your edits of arabic\.ot/);
  await bench.choose("cv.ot");
  await bench.choose("arabic.ot");
  assert.equal(await bench.grammar(), `${ORIGINAL}// Mine`);
  await bench.page.evaluate(() => localStorage.removeItem(0));
  await bench.field("Input 1").fill("bi");
  await eventually(() => bench.text("#notices"), "");
});
