// Measures, for each example, the time from an edit to the frame that shows its tableaux.
// Set FSOT to a release build. If FSOT_SITE is set too, each edit is also made on the static site.
// Arguments are grammar files to measure instead, with inputs after a colon: my.ot:pat,tab

import { readFileSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { ROOT, Workbench, host, isStatic, launch, serve } from "../tests/harness.js";

const EDITS = 21;

/** Runs in the page. `edit` names a key to press on the first constraint, or text to type. */
async function timeEdit({ key, text }) {
  const { editorView } = await import(new URL("js/editor.js", document.baseURI));
  const view = document.getElementById("view");
  const redrawn = new Promise((resolve) => {
    const observer = new MutationObserver(() => (observer.disconnect(), resolve()));
    observer.observe(view, { childList: true });
  });
  const began = performance.now();
  if (text) editorView.dispatch({ changes: { from: editorView.state.doc.length, insert: text } });
  else document.querySelector(".chip").dispatchEvent(new KeyboardEvent("keydown", { key }));
  await redrawn;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - began;
}

/** Opens an example, or a file with its inputs. */
async function load(bench, subject) {
  const [path, inputs] = subject.split(":");
  if (!inputs) return bench.choose(path);
  await bench.choose("arabic.ot");
  await bench.setGrammar(readFileSync(path, "utf8"));
  await bench.button("Clear").click();
  await bench.paste("Input 1", `${inputs.replaceAll(",", "\n")}\n`);
  await bench.page.locator(".tableau").first().waitFor();
  await bench.settled();
}

/** The median time on each page. They take turns, so that any other load falls on all alike. */
async function medians(benches, edit) {
  const times = benches.map(() => []);
  while (times[0].length < EDITS) {
    for (const [at, bench] of benches.entries()) {
      times[at].push(await bench.page.evaluate(timeEdit, edit));
      await bench.settled();
      await bench.button("Undo").click();
      await bench.settled();
    }
  }
  return times.map((own) => own.sort((a, b) => a - b)[EDITS >> 1]);
}

const cleanups = [];
const scope = { after: (cleanup) => cleanups.push(cleanup) };
const browser = await launch();
const benches = [];
for (const begin of isStatic ? [serve, host] : [serve]) {
  benches.push(await Workbench.open(browser, (await begin(scope)).url));
}
const examples = readdirSync(`${ROOT}/examples`).filter((file) => file.endsWith(".ot"));
const more = isStatic ? ["On the site", "Ratio"] : [];
const headings = ["Grammar", "Tableaux", "Typing, ms", ...more, "Reranking, ms", ...more];
console.log(`| ${headings.join(" | ")} |\n|---|${"--:|".repeat(headings.length - 1)}`);
for (const subject of process.argv.length > 2 ? process.argv.slice(2) : examples) {
  for (const bench of benches) await load(bench, subject);
  const cells = [
    basename(subject.split(":")[0]),
    await benches[0].page.locator(".tableau").count(),
  ];
  const canRerank = (await benches[0].page.locator(".chip").count()) > 1;
  for (const edit of [{ text: " " }, ...(canRerank ? [{ key: "ArrowRight" }] : [])]) {
    const times = await medians(benches, edit);
    cells.push(...times.map(Math.round), ...(isStatic ? [(times[1] / times[0]).toFixed(1)] : []));
  }
  console.log(`| ${cells.join(" | ")} |`);
}
await browser.close();
await Promise.all(cleanups.map((cleanup) => cleanup()));
