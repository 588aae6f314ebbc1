// The static site's stand-in for the server: each call goes to the engine in a worker.
//
// Nothing can interrupt a worker but ending it. So work that is cancelled or over its budget costs
// its worker, and a spare one stands ready for the next call.
//
// The first engine can do little but tableaux, and so arrives soon. The whole one then replaces it.

/** @import { Work } from "../types.js" */
/** @import { Answer, Crash } from "./worker.js" */

const DEFAULT_SECONDS = 5;
const FIRST = "first-engine.wasm";
const NO_SUCH_CALL = 404;
/** Cancelled work that ends this soon keeps its worker. */
const GRACE_MS = 150;
const MAX_IDLE = 3;
/** A worker never gives memory back, so one that has come to hold this much is ended. */
const MAX_IDLE_BYTES = 256 << 20;
const ELSEWHERE = "or use the `fsot` command, which has more room";
const CRASHES = {
  stack: {
    message: "this is nested too deeply for the browser",
    hint: `use fewer brackets or shorter inputs, ${ELSEWHERE}`,
  },
  memory: {
    message: "this needs more memory than the browser gives",
    hint: `use fewer or shorter inputs, simplify the grammar, ${ELSEWHERE}`,
  },
};
const NOT_LOADED = {
  message: "the engine could not be loaded",
  hint: "check the connection and reload the page, in a browser that allows WebAssembly",
};

/** @typedef {{module: WebAssembly.Module, idle: Worker[]}} Engine The last of its idle workers has
 * worked most lately, and so has the document compiled. */

/** @type {Map<string, Promise<Engine | undefined>>} */
const loading = new Map();
/** @type {Engine | undefined} */
let whole;

/** @param {string} file */
async function compile(file) {
  const response = await fetch(file);
  // Only a host that knows the media type lets it be compiled as it arrives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** Nothing, if it cannot be had. The next call then tries again. @param {string} file */
function load(file) {
  const engine =
    loading.get(file) ??
    compile(file).then(
      (module) => ({ module, idle: [] }),
      () => void loading.delete(file),
    );
  loading.set(file, engine);
  return engine;
}

async function loadWhole() {
  const engine = await load("engine.wasm");
  if (!engine || whole) return engine;
  whole = engine;
  engine.idle.push(spawn(engine));
  (await load(FIRST))?.idle.splice(0).forEach((worker) => worker.terminate());
  // Keeps the site for offline use. A browser that cannot, as over plain HTTP, still runs it.
  navigator.serviceWorker?.register("service-worker.js").catch(() => {});
  return engine;
}

/** @param {Engine} engine */
function spawn({ module, idle }) {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onerror = () => idle.includes(worker) && idle.splice(idle.indexOf(worker), 1);
  worker.postMessage(module);
  return worker;
}

/** A failure as the server sends it. @param {number} status @param {object} diagnostic */
const failure = (status, diagnostic) => Response.json({ diagnostics: [diagnostic] }, { status });

/** @param {Answer | Crash} reply */
function toResponse(reply) {
  if ("status" in reply) {
    const { body, status, kind } = reply;
    return new Response(body, { status, headers: { "Content-Type": kind } });
  }
  if (reply.crash !== "bug") return failure(422, CRASHES[reply.crash]);
  const hint = "please report it, with the grammar";
  return failure(500, { message: `fsot has a bug: ${reply.detail}`, hint });
}

/** @param {Engine | undefined} engine @param {string} call @param {Work} work
 * @returns {Promise<Response>} */
async function run(engine, call, { signal, seconds = DEFAULT_SECONDS }) {
  signal?.throwIfAborted();
  if (!engine) return failure(500, NOT_LOADED);
  const { idle } = engine;
  const worker = idle.pop() ?? spawn(engine);
  return new Promise((resolve, reject) => {
    const finish = (/** @type {boolean} */ isSound, /** @type {Response} */ response) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
      worker.onmessage = worker.onerror = null;
      if (!isSound || (whole && whole !== engine)) worker.terminate();
      else if (signal?.aborted) idle.unshift(worker);
      else idle.push(worker);
      if (idle.length > MAX_IDLE) idle.shift()?.terminate();
      resolve(response);
    };
    const stop = () => {
      const hint = "use fewer or shorter inputs, simplify the grammar, or allow more time";
      finish(false, failure(503, { message: `this was stopped after ${seconds} s`, hint }));
    };
    const cancel = () => {
      reject(signal?.reason);
      clearTimeout(timer);
      timer = setTimeout(stop, GRACE_MS);
    };
    let timer = setTimeout(stop, seconds * 1000);
    signal?.addEventListener("abort", cancel);
    worker.onmessage = ({ data }) => finish(data.bytesHeld < MAX_IDLE_BYTES, toResponse(data));
    worker.onerror = () => finish(false, failure(500, NOT_LOADED));
    worker.postMessage(call);
    if (idle.length === 0) idle.push(spawn(engine));
  });
}

/** @param {string} name @param {string} request @param {Work} work */
export async function send(name, request, work) {
  const call = `${name}\n${request}`;
  if (whole) return run(whole, call, work);
  const first = await load(FIRST);
  if (first) loadWhole();
  const response = await run(whole ?? first, call, work);
  return response.status === NO_SUCH_CALL ? run(await loadWhole(), call, work) : response;
}
