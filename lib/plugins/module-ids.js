// Which source a bundler's name for a module stands for. The name may be a file's path, or anything else.
"use strict";
const fs = require("node:fs");

/** @param {string | null | undefined} id */
function hasTypes(id) {
  return !!id && /\.([cm]?[jt]sx?|vue|svelte)$/i.test(id) && !id.includes("\0") && fs.existsSync(id);
}

/**
 * A plugin may put a module of its own in a file's place, as in `\0/src/a.js?commonjs-es-import`.
 * @param {string} id
 */
function unwrapped(id) {
  return fs.existsSync(id) ? id : id.replace(/^\0|\?[^?]*$/g, "");
}

/**
 * @param {string | null | undefined} id An entry's.
 * @param {string[]} inputs The entries as the config names them.
 * @returns {string | undefined} The file whose declarations fit the entry.
 */
function sourceOfEntry(id, inputs) {
  if (!id) return undefined;
  // With a query that the author wrote, such as `?raw`, it is another module than the file.
  const isAuthors = inputs.some((input) => input.includes("?") && id.endsWith(input.slice(input.lastIndexOf("?"))));
  return [id, isAuthors ? id : unwrapped(id)].find(hasTypes);
}

module.exports = { hasTypes, unwrapped, sourceOfEntry };
