// The static site's stand-in for the server: each call goes to the engine in a worker.
//
// Nothing can interrupt a worker but ending it. So work that is cancelled or over its budget costs
// its worker, and a spare one stands ready for the next call.

/** @import { Work } from "../types.js" */
/** @import { Answer, Crash } from "./worker.js" */

const DEFAULT_SECONDS = 5;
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

/** The last has worked most lately, and so has the document compiled. @type {Worker[]} */
const idle = [];
/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

async function compile() {
  const response = await fetch("engine.wasm");
  // Only a host that knows the media type lets it be compiled as it arrives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** @param {WebAssembly.Module} module */
function spawn(module) {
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

/** @param {Worker} worker @param {string} call @param {Work} work @returns {Promise<Response>} */
function run(worker, call, { signal, seconds = DEFAULT_SECONDS }) {
  return new Promise((resolve, reject) => {
    const finish = (/** @type {boolean} */ isSound, /** @type {Response} */ response) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
      worker.onmessage = worker.onerror = null;
      if (!isSound) worker.terminate();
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
  });
}

/** Keeps the whole site in the browser. One that cannot, as over plain HTTP, still runs it. */
function keepForOffline() {
  navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}

/** @param {string} name @param {string} request @param {Work} work */
export async function send(name, request, work) {
  // The first visit's downloads for later must not hold up the engine's.
  compiled ??= compile().finally(keepForOffline);
  const module = await compiled.catch(() => (compiled = undefined));
  work.signal?.throwIfAborted();
  if (!module) return failure(500, NOT_LOADED);
  const response = run(idle.pop() ?? spawn(module), `${name}\n${request}`, work);
  if (idle.length === 0) idle.push(spawn(module));
  return response;
}
