// A worker that runs the engine. It is sent the compiled module, and then one call at a time.
// `crates/fsot-workbench/src/worker.rs` is the other side.

import { systemFor } from "./wasi.js";

/**
 * @typedef {object} Engine
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} fsot_buffer
 * @property {() => number} fsot_call
 *
 * @typedef {{status: number, kind: string, body: Uint8Array<ArrayBuffer>, bytesHeld: number}} Answer
 * @typedef {{crash: "stack" | "memory" | "bug", detail: string}} Crash The engine is then unusable.
 */

/** @type {Promise<Engine>} */
let started;
let lastWords = "";

/** @param {WebAssembly.Module} module */
async function start(module) {
  /** @returns {ArrayBuffer} */
  const memory = () => engine.memory.buffer;
  const system = systemFor(module, memory, (text) => (lastWords += text));
  const { exports } = await WebAssembly.instantiate(module, system);
  const engine = /** @type {Engine} */ (/** @type {unknown} */ (exports));
  return engine;
}

/** @param {Engine} engine @param {string} call Its name, a line end and its request.
 * @returns {Answer} */
function answer({ memory, fsot_buffer, fsot_call }, call) {
  const buffer = (/** @type {number} */ length) => {
    // Growing the memory replaces its `buffer`, so this comes first.
    const at = fsot_buffer(length);
    return new Uint8Array(memory.buffer, at, length);
  };
  const request = new TextEncoder().encode(call);
  buffer(request.length).set(request);
  const reply = buffer(fsot_call());
  const end = reply.indexOf("\n".charCodeAt(0));
  const line = new TextDecoder().decode(reply.subarray(0, end));
  const [status, kind] = [Number(line.slice(0, 3)), line.slice(4)];
  return { status, kind, body: reply.slice(end + 1), bytesHeld: memory.buffer.byteLength };
}

/** Browsers word these differently. @param {unknown} error @returns {Crash} */
function diagnose(error) {
  const detail = lastWords.trim().split("\nnote:")[0] || String(error);
  if (/memory allocation of|capacity overflow|out of memory/i.test(detail)) {
    return { crash: "memory", detail };
  }
  // The engine's own stack lies first in its memory, so to overflow it is to go out of bounds.
  const isOverflow = !lastWords && /call stack|too much recursion|out of bounds/i.test(detail);
  return { crash: isOverflow ? "stack" : "bug", detail };
}

onmessage = async ({ data }) => {
  if (typeof data !== "string") return void (started = start(data));
  try {
    const reply = answer(await started, data);
    postMessage(reply, { transfer: [reply.body.buffer] });
  } catch (error) {
    postMessage(diagnose(error));
  }
};
