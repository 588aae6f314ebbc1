// Calls to the server.

import { recall, remember } from "./storage.js";

/** @import { Diagnostic, Work } from "./types.js" */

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
if (location.search && remember("token", token)) history.replaceState(null, "", "/");

/** Takes up the token of a later run as soon as another tab has it. @param {() => void} listener */
export function onNewToken(listener) {
  addEventListener("storage", (event) => {
    if (event.key !== "token" || !event.newValue) return;
    token = JSON.parse(event.newValue);
    remember("token", token);
    listener();
  });
}

/** @param {string} name @param {object} body @param {Work} work */
async function post(name, body, { signal, seconds }) {
  const response = await fetch(`/api/${name}${seconds ? `?seconds=${seconds}` : ""}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal,
  }).catch(() => {
    signal?.throwIfAborted();
    const hint = "start `fsot serve` again";
    throw new Failure(Status.unreachable, [{ message: "the workbench has stopped", hint }]);
  });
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
