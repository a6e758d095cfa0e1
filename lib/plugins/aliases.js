// The aliases of Vite and webpack, applied here because their own resolvers find no declaration file.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { isListed } = require("./patterns.js");

/** @typedef {{ find: string | RegExp, replacement: string }} Alias */

/**
 * @param {Alias[]} aliases The first that matches counts.
 * @param {string} root
 * @returns {Pick<import("./resolution.js").Bundler, "alias" | "aliased">}
 */
function describeAliases(aliases, root) {
  const firstFor = (/** @type {string} */ specifier) => aliases.find(({ find }) => isListed([find], specifier));
  /** @type {Map<Alias, string>} */
  const plain = new Map();
  for (const alias of aliases) {
    if (typeof alias.find !== "string" || firstFor(alias.find) !== alias) continue;
    const target = plainTarget(alias.replacement, root);
    if (target) plain.set(alias, target);
  }
  return {
    alias: Object.fromEntries([...plain].map(([{ find }, target]) => [find, target])),
    aliased(specifier) {
      const alias = firstFor(specifier);
      return !alias || plain.has(alias) ? [] : meanings(specifier.replace(alias.find, alias.replacement), root);
    },
  };
}

/**
 * To Vite, `/src` is in the root before it is anywhere else, and `./src` starts from the importer.
 * @param {string} specifier
 * @param {string} root
 */
function meanings(specifier, root) {
  if (specifier.startsWith("/")) return [path.join(root, specifier), specifier];
  return specifier.startsWith(".") ? [specifier, path.join(root, specifier)] : [specifier];
}

/**
 * @param {string} replacement
 * @param {string} root
 * @returns {string | undefined} What it means, if that is the same for every import.
 */
function plainTarget(replacement, root) {
  if (replacement.startsWith(".")) return undefined;
  return replacement.startsWith("/") ? meanings(replacement, root).find((it) => fs.existsSync(it)) : replacement;
}

module.exports = { describeAliases };
