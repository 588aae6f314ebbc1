// The server's guards, tried without a browser. Every request goes to the test's own server.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { FSOT, folder, serve, serverTest as test } from "./harness.js";
import { SLOW_GRAMMAR, SLOW_INPUT } from "./slow.js";

const GRAMMAR = "segments a\ngen = same*\n";

async function send(
  { url, token },
  path,
  { body = {}, headers = {}, method = "POST", signal } = {},
) {
  const all = { authorization: `Bearer ${token}`, ...headers };
  const sent = request({ host: url.hostname, port: url.port, path, method, headers: all, signal });
  // A refusal can come, and the connection close, before all of a long body is written.
  sent.on("error", () => {});
  sent.end(method === "GET" ? undefined : typeof body === "string" ? body : JSON.stringify(body));
  const [response] = await once(sent, "response");
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

const status = async (...args) => (await send(...args)).status;

test("it listens on loopback only", { skip: !existsSync("/proc/net/tcp") }, async (t) => {
  const port = Number((await serve(t)).url.port)
    .toString(16)
    .toUpperCase()
    .padStart(4, "0");
  const tables = ["/proc/net/tcp", "/proc/net/tcp6"].filter(existsSync);
  const sockets = tables.map((table) => readFileSync(table, "utf8")).join("");
  const listening = [...sockets.matchAll(new RegExp(`(\\w+):${port} 0+:0000 0A`, "g"))];
  assert.deepEqual(
    listening.map(([, address]) => address),
    ["0100007F"],
  );
});

test("the Host and the Origin must be its own", async (t) => {
  const server = await serve(t);
  const { host, port } = server.url;
  for (const [headers, expected] of [
    [{ origin: `http://${host}` }, 200],
    [{ host: `localhost:${port}`, origin: `http://localhost:${port}` }, 200],
    [{ host: `rebound.invalid:${port}` }, 403],
    [{ host: `localhost.invalid:${port}` }, 403],
    [{ host: "127.0.0.1" }, 403],
    [{ origin: "http://other.invalid" }, 403],
    [{ origin: `http://${host}0` }, 403],
    [{ origin: "null" }, 403],
  ]) {
    const statuses = [
      await status(server, "/api/start", { headers }),
      await status(server, "/", { headers, method: "GET" }),
    ];
    assert.deepEqual(statuses, [expected, expected], JSON.stringify(headers));
  }
});

test("every call needs the token of this run, which the page does not hold", async (t) => {
  const [server, other] = [await serve(t), await serve(t)];
  assert.match(server.token, /^[0-9a-f]{32}$/);
  const source = readFileSync(
    `${import.meta.dirname}/../../../fsot-workbench/src/calls/mod.rs`,
    "utf8",
  );
  const calls = [...source.matchAll(/"(.*?)" => call/g)].map(([, name]) => `/api/${name}`);
  assert.ok(calls.includes("/api/save"));
  for (const path of calls) {
    for (const token of ["", other.token, server.token.slice(0, -1), `${server.token}0`]) {
      assert.equal(await status({ ...server, token }, path), 401, path);
    }
    assert.ok([200, 400].includes(await status(server, path)), path);
  }
  const page = await send({ ...server, token: "" }, "/", { method: "GET" });
  assert.ok(page.status === 200 && !page.text.includes(server.token));
  assert.match(
    page.headers["content-security-policy"],
    /^default-src 'self';.*frame-ancestors 'none'/,
  );
});

test("it reads only the opened grammar and what that uses from its folder", async (t) => {
  const at = folder(t, { "outside.ot": GRAMMAR });
  mkdirSync(at("in"));
  const path = at("in/mine.ot");
  for (const name of ["in/mine.ot", "in/part.ot"]) writeFileSync(at(name), GRAMMAR);
  symlinkSync(at("outside.ot"), at("in/link.ot"));
  const server = await serve(t, [path]);
  const use = (name, as = path) =>
    send(server, "/api/compile", { body: { document: { text: `use "${name}"`, path: as } } });
  assert.equal((await use("part.ot")).status, 200);
  for (const name of ["../outside.ot", at("outside.ot"), "link.ot"]) {
    assert.match((await use(name)).text, /is not in the grammar's folder/);
  }
  assert.match((await use("outside.ot", at("other.ot"))).text, /is not available here/);
  assert.equal(await status(server, "/api/read", { body: { path } }), 200);
  assert.equal(await status(server, "/api/read", { body: { path: at("in/part.ot") } }), 403);
  for (const name of ["/mine.ot", "/../outside.ot", `/${path}`]) {
    assert.equal(await status(server, name, { method: "GET" }), 404);
  }
});

test("it writes only the opened grammar, in a form that reads back", async (t) => {
  const latin = Buffer.from("segments é\r\n", "latin1");
  const at = folder(t, { "mine.ot": latin, "other.ot": GRAMMAR });
  const [server, fileless] = [
    await serve(t, [at("mine.ot"), "--encoding", "latin1"]),
    await serve(t),
  ];
  const save = (to, name, base) =>
    status(to, "/api/save", { body: { path: at(name), text: "segments ʃ\n", base } });
  assert.equal(await save(server, "other.ot", GRAMMAR), 403);
  assert.equal(await save(fileless, "other.ot", GRAMMAR), 403);
  assert.equal(readFileSync(at("other.ot"), "utf8"), GRAMMAR);
  assert.equal(await save(server, "mine.ot", "segments e\n"), 409);
  chmodSync(at("mine.ot"), 0o444);
  assert.equal(await save(server, "mine.ot", "segments é\n"), 403);
  assert.deepEqual(readFileSync(at("mine.ot")), latin);
  chmodSync(at("mine.ot"), 0o644);
  assert.equal(await save(server, "mine.ot", "segments é\n"), 200);
  assert.equal(readFileSync(at("mine.ot"), "utf8"), "\ufeffsegments ʃ\r\n");
  assert.equal(await save(server, "mine.ot", "segments ʃ\n"), 200);
});

test("bodies have a size limit, and must make sense", async (t) => {
  const server = await serve(t);
  const limit = 16 << 20;
  assert.equal(await status(server, "/api/start", { body: "{}".padEnd(limit) }), 200);
  const declared = { headers: { "content-length": limit + 1, connection: "close" } };
  const streamed = { headers: { "transfer-encoding": "chunked" }, body: "{}".padEnd(limit + 1) };
  for (const options of [declared, streamed]) {
    assert.match((await send(server, "/api/start", options)).text, /at most 16 MB/);
  }
  for (const body of ["", "{", "[".repeat(100_000), '{"document": 1}']) {
    assert.equal(await status(server, "/api/compile", { body }), 400);
  }
  assert.equal(await status(server, "/api/start?seconds=soon"), 400);
});

test("work is bounded in time and in number, and ends when it is abandoned", async (t) => {
  const server = await serve(t);
  const body = {
    document: { text: SLOW_GRAMMAR, path: "slow.ot" },
    entries: [{ input: SLOW_INPUT, form: "" }],
  };
  const late = await send(server, "/api/typology?seconds=1", { body });
  assert.match(`${late.status} ${late.text}`, /^503 .*stopped after 1 s/);

  const controller = new AbortController();
  const slow = () => send(server, "/api/typology?seconds=600", { body, signal: controller.signal });
  const statusBecomes = async (expected) => {
    for (let tries = 0; (await status(server, "/api/start")) !== expected; tries++) {
      assert.ok(tries < 20, `the status never became ${expected}`);
      await sleep(100);
    }
  };
  const running = Promise.allSettled(Array.from({ length: 8 }, slow));
  await statusBecomes(429);
  controller.abort();
  await running;
  await statusBecomes(200);
});

test("a file or a port that cannot be had is an error at the start", async (t) => {
  const at = folder(t, {});
  const taken = (await serve(t)).url.port;
  for (const [args, cause] of [
    [[at("missing.ot")], /cannot read .*missing\.ot/],
    [[at("")], /not an ordinary file/],
    [["--port", taken], /cannot listen on port/],
  ]) {
    const result = spawnSync(FSOT, ["serve", "--no-open", ...args], {
      encoding: "utf8",
      timeout: 10_000,
    });
    assert.match(result.stderr, cause);
    assert.equal(result.status, 2);
  }
});
