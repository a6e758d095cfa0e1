// The names and patterns by which bundlers pick specifiers.
"use strict";

/**
 * @param {(string | RegExp)[]} patterns A name also stands for its subpaths.
 * @param {string} specifier
 */
function isListed(patterns, specifier) {
  return patterns.some((it) => (typeof it === "string" ? `${specifier}/`.startsWith(`${it}/`) : specifier.search(it) >= 0));
}

/**
 * The source of a RegExp that matches this text.
 * @param {string} text
 */
function escaped(text) {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

/**
 * Matches a whole specifier. A `*` stands for any text, which it captures.
 * @param {string} pattern
 */
function wildcard(pattern) {
  return new RegExp(`^${pattern.split("*").map(escaped).join("(.*)")}$`);
}

module.exports = { escaped, isListed, wildcard };
