// Calls to the engine: through the server, or on the static site in a worker.

import { send as sendToWorker } from "./static/engines.js";
import { recall, remember } from "./storage.js";

/** @import { Diagnostic, Work } from "./types.js" */

export const isStatic = Boolean(document.querySelector("meta[name=fsot-static]"));

export const Status = {
  unreachable: 0,
  unauthorized: 401,
  conflict: 409,
  invalid: 422,
  overBudget: 503,
};

export class Failure extends Error {
  /** @param {number} status @param {Diagnostic[]} diagnostics */
  constructor(status, diagnostics) {
    super(diagnostics[0].message);
    this.status = status;
    this.diagnostics = diagnostics;
  }

  /** Whether the server that this page came from is gone. */
  get isDisconnected() {
    return this.status === Status.unreachable || this.status === Status.unauthorized;
  }
}

/** @type {string} */
let token = new URLSearchParams(location.search).get("token") ?? recall("token") ?? "";
if (!isStatic && location.search && remember("token", token)) {
  history.replaceState(null, "", `/${location.hash}`);
}

/** Takes up the token of a later run as soon as another tab has it. @param {() => void} listener */
export function onNewToken(listener) {
  addEventListener("storage", (event) => {
    if (event.key !== "token" || !event.newValue) return;
    token = JSON.parse(event.newValue);
    remember("token", token);
    listener();
  });
}

/** @param {string} name @param {string} body @param {Work} work */
function sendToServer(name, body, { signal, seconds }) {
  return fetch(`/api/${name}${seconds ? `?seconds=${seconds}` : ""}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body,
    signal,
  }).catch(() => {
    signal?.throwIfAborted();
    const hint = "start `fsot serve` again";
    throw new Failure(Status.unreachable, [{ message: "the workbench has stopped", hint }]);
  });
}

/** @param {string} name @param {object} body @param {Work} work */
async function post(name, body, work) {
  const response = await (isStatic ? sendToWorker : sendToServer)(name, JSON.stringify(body), work);
  if (!response.ok) throw new Failure(response.status, (await response.json()).diagnostics);
  return response;
}

/** @param {string} name @param {object} body @param {Work} work @returns {Promise<any>} */
export async function call(name, body = {}, work = {}) {
  const reply = await (await post(name, body, work)).json();
  work.signal?.throwIfAborted();
  return reply;
}

/** A call that answers with a file. The user waits for it on purpose, so it gets more time.
 * @param {string} name @param {object} body */
export async function callForFile(name, body) {
  return (await post(name, body, { seconds: 120 })).blob();
}

/** Gives a signal for each new piece of work, and cancels the one before it. */
export function latestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
