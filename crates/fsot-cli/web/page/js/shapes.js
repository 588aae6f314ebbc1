// Tests of the shape of JSON that comes from outside: a link, a file or the browser's storage.

/** @typedef {(value: any) => boolean} Shape */

/** @type {Shape} */
export const isText = (value) => typeof value === "string";

/** @type {Shape} */
export const isCount = (value) => Number.isSafeInteger(value) && value >= 0;

/** @param {Shape} shape @returns {Shape} */
export const optional = (shape) => (value) => value === undefined || value === null || shape(value);

/** @param {readonly unknown[]} values @returns {Shape} */
export const oneOf = (values) => (value) => values.includes(value);

/** @param {Shape} shape @returns {Shape} */
export const listOf = (shape) => (value) => Array.isArray(value) && value.every(shape);

/** @param {Record<string, Shape>} fields @returns {Shape} */
export const recordOf = (fields) => (value) =>
  typeof value === "object" &&
  value !== null &&
  !Array.isArray(value) &&
  Object.entries(fields).every(([name, shape]) => shape(value[name]));
