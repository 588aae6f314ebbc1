// What the browser tests of one file share.

import assert from "node:assert/strict";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { PATIENCE_MS, Workbench, host, isStatic, launch, serve } from "./harness.js";

const browser = await launch();
after(() => browser.close());

/** A server or the static site, and a page on it. Only the server takes `args`. The test fails if
 * the page has a script error or uses the network. */
export async function start(t, args, options) {
  const server = await (isStatic && !args?.length ? host(t) : serve(t, args));
  const bench = await Workbench.open(browser, server.url, options);
  t.after(async () => {
    await bench.page.context().close();
    assert.deepEqual(bench.faults, []);
  });
  return Object.assign(bench, { server });
}

/** Asserts that `read` comes to give `expected`, or a text that matches it. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    try {
      return check(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
