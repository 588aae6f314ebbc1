// Measures, for each example, the time from an edit to the frame that shows its tableaux.
// Set FSOT to a release build.

import { readdirSync } from "node:fs";
import { ROOT, Workbench, launch, serve } from "../tests/harness.js";

const EDITS = 21;

/** Runs in the page. `edit` names a key to press on the first constraint, or text to type. */
async function timeEdit({ key, text }) {
  const { editorView } = await import("/js/editor.js");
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

const cleanups = [];
const { url } = await serve({ after: (cleanup) => cleanups.push(cleanup) });
const browser = await launch();
const bench = await Workbench.open(browser, url);
console.log("| Example | Tableaux | Typing, ms | Reranking, ms |\n|---|--:|--:|--:|");
for (const name of readdirSync(`${ROOT}/examples`).filter((file) => file.endsWith(".ot"))) {
  await bench.choose(name);
  const cells = [name, await bench.page.locator(".tableau").count()];
  for (const edit of [{ text: " " }, { key: "ArrowRight" }]) {
    const times = [];
    while (times.length < EDITS) {
      times.push(await bench.page.evaluate(timeEdit, edit));
      await bench.settled();
      await bench.button("Undo").click();
      await bench.settled();
    }
    cells.push(Math.round(times.sort((a, b) => a - b)[EDITS >> 1]));
  }
  console.log(`| ${cells.join(" | ")} |`);
}
await browser.close();
await Promise.all(cleanups.map((cleanup) => cleanup()));
