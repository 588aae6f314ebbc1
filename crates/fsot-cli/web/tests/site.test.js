// What is true of the static site alone.

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { begin } from "./actions.js";
import { eventually, start } from "./browser.js";
import { Workbench, example, folder, host, isStatic, launch } from "./harness.js";
import { SLOW_GRAMMAR, SLOW_INPUT } from "./slow.js";

const siteOnly = { skip: !isStatic };
const SWAPPED = example("arabic.ot").replace("Ons >> Fill", "Fill >> Ons");
const isKept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("after one visit, the workbench and the manual work offline", siteOnly, async (t) => {
  const bench = await start(t, [], { serviceWorkers: "allow" });
  const { page, server } = bench;
  await isKept(page);
  assert.deepEqual(
    server.requests.filter(({ status }) => status >= 400),
    [],
  );
  server.stop();
  await bench.visit(`${server.url}?from=a-course-page`);
  await bench.setGrammar(SWAPPED);
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);

  await page.goto(`${server.url}manual/`);
  await page.getByRole("search").getByRole("textbox").fill("reduplication");
  await page.keyboard.press("Enter");
  await page.locator("#search-results a[href^='docs/reduplication.html']").first().click();
  await eventually(() => bench.text("article h1"), /^Reduplication/);
  await page.getByRole("link", { name: "Open the workbench" }).click();
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);
});

test("a new version of the site takes over whole, and the old one goes", siteOnly, async (t) => {
  const at = folder(t, {});
  cpSync(process.env.FSOT_SITE, at(""), { recursive: true });
  const { url } = await host(t, at(""));
  const bench = await start(t, [], { serviceWorkers: "allow" });
  const { page } = await bench.visit(url);
  await isKept(page);
  const edit = (name, ...change) =>
    writeFileSync(at(name), readFileSync(at(name), "utf8").replace(...change));
  edit("index.html", "<body>", "<body><p id='news'>Newer</p>");
  edit("service-worker.js", /"version":"\w+"/, '"version":"newer"');
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update());
  await bench.visit(url);
  assert.equal(await bench.text("#news"), "");
  await eventually(async () => {
    await page.goto("about:blank");
    return (await bench.visit(url)).text("#news");
  }, "Newer");
  assert.deepEqual(await page.evaluate(() => caches.keys()), [`fsot ${url} newer`]);
});

test("an edit ends the worker that is busy with the one before", siteOnly, async (t) => {
  const bench = await start(t, [], { keepsBudgets: true });
  await bench.button("Clear").click();
  await bench.setGrammar(SLOW_GRAMMAR);
  await bench.field("Input 1").fill(SLOW_INPUT);
  await eventually(() => bench.winners(), ["∅"]);
  await bench.field("Losers").selectOption("contenders");
  await bench.button("Allow 10 minutes").click();
  await eventually(() => bench.text("#status"), /Working/);
  await bench.setGrammar(SLOW_GRAMMAR.replace("same | seg:0", "same"));
  await eventually(() => bench.winners(), [SLOW_INPUT]);
  // A worker that is still busy would never answer.
  const ask = (worker) => worker.evaluate(() => {}).catch(() => {});
  let isQuiet = false;
  Promise.all(bench.page.workers().map(ask)).then(() => (isQuiet = true));
  await eventually(() => isQuiet, true);
});

test("exhausted memory is a message, and loses no edit", siteOnly, async (t) => {
  const browser = await launch("--js-flags=--wasm-max-mem-pages=640");
  t.after(() => browser.close());
  const bench = await Workbench.open(browser, (await host(t)).url);
  const greedy = `${example("arabic.ot")}\nforbid a any{15} u\n`;
  await bench.setGrammar(greedy);
  await eventually(() => bench.text("#status"), /needs more memory than the browser gives/);
  await bench.page.reload();
  await bench.settled();
  assert.equal(await bench.grammar(), greedy);
  await bench.setGrammar(SWAPPED);
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);
  assert.deepEqual(bench.faults, []);
});

/** Runs in a worker, before its own code. It leaves the engine little stack for a marked call. */
function starveStack() {
  let isMarked;
  addEventListener("message", ({ data }) => (isMarked = data.includes?.("// Deep")));
  const { instantiate } = WebAssembly;
  const atTheBrink = (work) => {
    let outcome;
    const descend = () => {
      try {
        descend();
      } catch {
        try {
          outcome = { value: work() };
        } catch (error) {
          outcome = { error };
        }
      }
    };
    descend();
    if (outcome.error) throw outcome.error;
    return outcome.value;
  };
  WebAssembly.instantiate = async (...parts) => {
    const { exports } = await instantiate(...parts);
    const fsot_call = () => (isMarked ? atTheBrink(exports.fsot_call) : exports.fsot_call());
    return { exports: { ...exports, fsot_call } };
  };
}

test("a stack overflow is a message, and loses no edit", siteOnly, async (t) => {
  const bench = await start(t);
  const nested = `${SWAPPED}\nforbid ${"(".repeat(95)}q q${")".repeat(95)}\n`;
  await bench.setGrammar(nested);
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);

  await bench.page.context().route("**/static/worker.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${starveStack})();\n${await response.text()}` });
  });
  await bench.visit(bench.server.url);
  await bench.setGrammar(`${nested}// Deep`);
  await eventually(() => bench.text("#status"), /nested too deeply for the browser/);
  assert.equal(await bench.grammar(), `${nested}// Deep`);
  await bench.setGrammar(example("arabic.ot"));
  await eventually(() => bench.winners(), ["□al.qa.la.mu"]);
});

test("tableaux do not wait for the whole engine, and the rest does", siteOnly, async (t) => {
  const bench = await start(t);
  const { page } = bench;
  let deliver;
  const gate = new Promise((resolve) => (deliver = resolve));
  await page.route("**/engine.wasm", (route) => gate.then(() => route.continue()));
  await bench.visit(bench.server.url);
  await bench.chip("Ons").press("ArrowRight");
  await eventually(() => bench.winners(), ["al.qa.la.mu"]);
  await begin(bench, "tableaux");
  assert.deepEqual(await bench.winners(), ["pa"]);
  await page.getByRole("tab", { name: "Typology" }).click();
  await eventually(() => bench.text("#status"), /Working/);
  deliver();
  await eventually(() => bench.text("#view h3"), /^3 languages/);

  // A reload asks the first engine again, which leaves an opened file to the whole one.
  await bench.drop({ "codas.txt": "\t\t\tNoCoda\ntat\tta\t1\t\n\ttat\t\t1\n" });
  await eventually(() => bench.text("#name"), /^codas/);
  await bench.tab("Tableaux");
  await bench.visit(bench.server.url);
  assert.deepEqual(await bench.winners(), ["ta"]);
});

test("an engine that does not arrive is a message", siteOnly, async (t) => {
  const bench = await start(t);
  await bench.page.route("**/*engine.wasm", (route) => route.fulfill({ status: 404 }));
  await bench.page.reload();
  await eventually(() => bench.text("#notices"), /engine could not be loaded/);
});
