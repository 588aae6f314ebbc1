// Takes the picture for the README and the manual.

import { ROOT, Workbench, launch, serve } from "../tests/harness.js";

const cleanups = [];
const { url } = await serve({ after: (cleanup) => cleanups.push(cleanup) });
const browser = await launch();
const bench = await Workbench.open(browser, url, { deviceScaleFactor: 1.5 });
await bench.choose("cv.ot");
await bench.field("Add a candidate for CVC").fill("CV.VC");
await bench.page.keyboard.press("Enter");
await bench.page.locator("tr.typed").waitFor();
await bench.field("Add a candidate for CVC").blur();
await bench.settled();
await bench.page.screenshot({ path: `${ROOT}/docs/images/workbench.png` });
await browser.close();
await Promise.all(cleanups.map((cleanup) => cleanup()));
