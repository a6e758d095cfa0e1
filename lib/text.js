"use strict";
const fs = require("node:fs");

/**
 * A source's text as the addon decodes it, which is what a diagnostic's offsets refer to.
 * @param {string} file
 * @returns {string | undefined} Nothing if it cannot be read.
 */
function readText(file) {
  try {
    const bytes = fs.readFileSync(file);
    const mark = bytes.length >= 2 ? bytes.readUInt16BE() : 0;
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
  } catch {
    return undefined;
  }
}

module.exports = { readText };
