// Starts the real program and a real browser, for the tests and the tools. If FSOT_SITE names a
// folder from tools/build-site, the page comes from there, under a sub-path, and has no server.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { chromium } from "playwright-core";
import sirv from "sirv";

export const ROOT = resolve(import.meta.dirname, "../../../..");
export const FSOT = process.env.FSOT ?? join(ROOT, "target/debug/fsot");

export const isStatic = Boolean(process.env.FSOT_SITE);
/** A test that has nothing to say of the static site. */
export const serverTest = isStatic ? test.skip : test;
export const PATIENCE_MS = 60_000;
const SUB_PATH = "/courses/ling-200/";

export const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");

/** A new folder with these files, which goes when `t` ends. */
export function folder(t, files) {
  const path = mkdtempSync(join(tmpdir(), "fsot-"));
  t.after(() => rmSync(path, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
  return (name) => join(path, name);
}

/** Runs `fsot serve` until `t` ends. */
export async function serve(t, args = [], port = 0) {
  const command = ["serve", "--no-open", "--port", String(port), ...args];
  const child = spawn(FSOT, command, { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  const stop = () => (child.kill("SIGINT"), exited);
  t.after(stop);
  const failed = exited.then(([status]) => [`exit status ${status}`]);
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), failed]);
  const url = new URL(line.replace("The workbench is at ", ""));
  return { url, token: url.searchParams.get("token"), stop };
}

/** Hosts the static site until `t` ends. `requests` has the path and status of each. */
export async function host(t, site = process.env.FSOT_SITE) {
  const [files, requests] = [sirv(site, { dev: true }), []];
  const server = createServer((request, response) => {
    const path = request.url;
    response.on("finish", () => requests.push({ path, status: response.statusCode }));
    if (!path.startsWith(SUB_PATH)) return response.writeHead(404).end();
    request.url = path.slice(SUB_PATH.length - 1);
    files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => void server.close().closeAllConnections();
  t.after(stop);
  return { url: new URL(SUB_PATH, `http://127.0.0.1:${server.address().port}`), requests, stop };
}

export function launch(...flags) {
  // The shell has no windows of its own to draw, and so takes a third less time.
  const onPath = ["chromium-headless-shell", "chromium"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((path) => join(path, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("install chromium, or set CHROMIUM to a browser's path");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];
  return chromium.launch({ executablePath, args: [...args, ...flags] });
}

/** Runs in the page, so that no test depends on how fast the engine is. */
function allowMoreTime() {
  const pressed = new WeakSet();
  new MutationObserver(() => {
    for (const button of document.querySelectorAll("#status button, #view > .bar > button")) {
      if (button.textContent !== "Allow 10 minutes" || pressed.has(button)) continue;
      pressed.add(button);
      button.click();
    }
  }).observe(document, { childList: true, subtree: true });
}

/** The page, and what a user does on it. */
export class Workbench {
  /** Script errors, and requests to anywhere but the server. */
  faults = [];

  static async open(browser, url, { isNewcomer, keepsBudgets, ...options } = {}) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const viewport = { width: 1366, height: 768 };
    // Most tests need not wait while the whole site is stored.
    const settings = { viewport, permissions, serviceWorkers: "block", ...options };
    const context = await browser.newContext(settings);
    context.setDefaultTimeout(PATIENCE_MS);
    if (!keepsBudgets) await context.addInitScript(allowMoreTime);
    return new Workbench(await context.newPage()).visit(url, { isNewcomer });
  }

  constructor(page) {
    this.page = page;
    page.on("pageerror", (error) => this.faults.push(error.stack));
    page.on("request", (request) => {
      if (!/^(blob:)?http:\/\/127\.0\.0\.1:|^data:/.test(request.url()))
        this.faults.push(request.url());
    });
  }

  /** All but a newcomer close the first screen. */
  async visit(url, { isNewcomer } = {}) {
    await this.page.goto(String(url));
    await this.settled();
    await this.page.locator("body.ready").waitFor();
    if (!isNewcomer && (await this.page.locator("#start[open]").count())) {
      await this.page.keyboard.press("Escape");
    }
    return this;
  }

  settled() {
    return this.page.locator('#view[aria-busy="false"]').waitFor({ state: "attached" });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true }).first();
  }

  field(name) {
    return this.page.getByLabel(name, { exact: true });
  }

  chip(name) {
    return this.page.locator(".chip").getByText(name, { exact: true });
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector) {
    return (await this.texts(selector)).join("\n");
  }

  /** The winners in the tableau at this place. */
  winners(index = 0) {
    return this.page.locator(".tableau").nth(index).locator(".winner .form").allTextContents();
  }

  /** A tableau as lines of cells, with ░ for shading. */
  tableau(index = 0) {
    const rows = this.page.locator(".tableau").nth(index).locator("tr");
    return rows.evaluateAll((all) =>
      all.map((row) =>
        [...row.cells]
          .map((cell) => cell.textContent + (cell.matches(".shaded") ? "░" : ""))
          .join("|"),
      ),
    );
  }

  grammar() {
    return this.page.evaluate(async () => {
      const { editorView } = await import(new URL("js/editor.js", document.baseURI));
      return editorView.state.doc.toString();
    });
  }

  async setGrammar(text) {
    await this.page.getByRole("textbox", { name: "Grammar" }).focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async choose(name) {
    await this.button("Examples").click();
    await this.page.locator(".card", { hasText: name }).first().click();
    await this.settled();
  }

  async tab(name) {
    await this.page.getByRole("tab", { name }).click();
    await this.settled();
  }

  async paste(field, text) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.field(field).press("Control+v");
  }

  async drop(files) {
    const contents = Object.entries(files).map(([name, data]) => [
      name,
      Buffer.from(data).toString("base64"),
    ]);
    const dataTransfer = await this.page.evaluateHandle((all) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of all) {
        transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      }
      return transfer;
    }, contents);
    await this.page.dispatchEvent("#results", "drop", { dataTransfer });
  }

  /** Clicks through a menu, if there is one, and gives the name and bytes of the download. */
  async download(item, menu) {
    if (menu) await this.page.getByText(menu).click();
    const [file] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(item).click(),
    ]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }

  /** The labels in the picture on show. */
  async labels() {
    const source = await this.page.locator(".picture img").first().getAttribute("src");
    return this.page.evaluate(
      (svg) => {
        const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
        return [...picture.querySelectorAll("text")].map((text) => text.textContent);
      },
      decodeURIComponent(source.slice(source.indexOf(",") + 1)),
    );
  }
}
