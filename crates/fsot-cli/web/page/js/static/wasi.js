// The little of an operating system that the engine uses: a clock, randomness, and somewhere to
// say why it stops. It has no files, no environment and no threads.

const [SUCCESS, NO_SUCH_DESCRIPTOR, NOT_SUPPORTED] = [0, 8, 52];

/**
 * An import for each that `module` asks for.
 * @param {WebAssembly.Module} module
 * @param {() => ArrayBuffer} memory
 * @param {(text: string) => void} report Gets what the engine writes to its standard error.
 */
export function systemFor(module, memory, report) {
  const view = () => new DataView(memory());
  const word = (/** @type {number} */ at) => view().getUint32(at, true);
  /** @type {Record<string, (...values: number[]) => number | void>} */
  const calls = {
    clock_time_get(clock, _, result) {
      const milliseconds = clock === 0 ? Date.now() : performance.now();
      view().setBigUint64(result, BigInt(Math.round(milliseconds * 1e6)), true);
    },
    random_get: (at, length) => void crypto.getRandomValues(new Uint8Array(memory(), at, length)),
    fd_write(_, pieces, count, result) {
      const [at, length] = count ? [word(pieces), word(pieces + 4)] : [0, 0];
      report(new TextDecoder().decode(new Uint8Array(memory(), at, length)));
      view().setUint32(result, length, true);
    },
    environ_sizes_get: (...results) => results.forEach((at) => view().setUint32(at, 0, true)),
    fd_prestat_get: () => NO_SUCH_DESCRIPTOR,
    // These are wanted only with an old C library. Then it is `pthread_create` that must refuse.
    pthread_attr_init() {},
    pthread_attr_setstacksize() {},
    pthread_attr_destroy() {},
    realpath() {},
  };
  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    const call = calls[name] ?? (() => NOT_SUPPORTED);
    (imports[from] ??= {})[name] = (/** @type {number[]} */ ...values) =>
      call(...values) ?? SUCCESS;
  }
  return imports;
}
