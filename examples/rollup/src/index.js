/** @import { SlugOptions } from "./types.js" */

/**
 * Turns a title into a part of a URL.
 * @param {string} title
 * @param {SlugOptions} [options]
 * @returns {string}
 */
export function slug(title, { separator = "-" } = {}) {
  return (
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join(separator) ?? ""
  );
}
