// What a user does in several steps, for the tests that share it.

import { Workbench } from "./harness.js";

export const clipboard = (bench, type = "text/plain") =>
  bench.page.evaluate(
    async (wanted) => (await (await navigator.clipboard.read())[0].getType(wanted)).text(),
    type,
  );

/** Chooses an item in the menu below the first tableau. */
export async function forPaper(bench, item) {
  await bench.page.locator("article summary").first().click();
  await bench.button(item).click();
}

/** Ticks or unticks boxes in the menu of options. */
export async function setOptions(bench, ...labels) {
  await bench.page.locator("summary", { hasText: "Options" }).click();
  for (const label of labels) {
    await bench.field(label).click();
    await bench.settled();
  }
  await bench.page.keyboard.press("Escape");
}

/** Takes one of the first screen's starts: "example", "grammar" or "tableaux". */
export async function begin(bench, way) {
  await bench.button("New").click();
  await bench.page.locator(`#start-${way}`).click();
  await bench.settled();
}

/** Another tab of the same browser. Its faults count as the first's. */
export async function secondTab(bench, url = bench.server.url) {
  const second = new Workbench(await bench.page.context().newPage());
  second.faults = bench.faults;
  return second.visit(url);
}

export async function linkOf(bench) {
  await bench.button("Share").click();
  await bench.button("Copy link").click();
  await bench.button("Copied").waitFor();
  await bench.page.keyboard.press("Escape");
  return bench.page.evaluate(() => navigator.clipboard.readText());
}

export async function rename(bench, name) {
  await bench.button("Rename").click();
  await bench.field("New name").fill(name);
  await bench.page.keyboard.press("Enter");
}
