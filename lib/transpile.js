"use strict";
const native = require("./native.js");

/** @import { Diagnostic, EmitOptions } from "./types.js" */

/**
 * @typedef {object} FileOptions
 * @property {string} [fileName] Its extension picks the language. With none, TypeScript annotations and JSDoc types
 *   are both read.
 */

/** @typedef {EmitOptions & FileOptions} TranspileOptions */

/**
 * @typedef {object} TranspileResult
 * @property {string} code The declaration file.
 * @property {string} [map] Its source map as JSON, with `declarationMap`.
 * @property {Diagnostic[]} diagnostics In source order.
 * @property {string[]} imports The module specifiers that `code` names, each once.
 */

/**
 * Writes the declarations of one file, without looking at any other.
 * @param {string | Uint8Array} source Bytes are UTF-8, or UTF-16 behind a byte order mark.
 * @param {TranspileOptions} [options]
 * @returns {TranspileResult}
 * @throws {TypeError} For a wrong argument or option. A fault in the source is a diagnostic.
 */
function transpile(source, options) {
  const others = isPlain(options) ? undefined : options;
  return unpack(native.transpile(source, fileNameOf(options), others, isLatin1(source)));
}

/**
 * {@link transpile} on a thread pool, so that many calls use every core.
 * @param {string | Uint8Array} source
 * @param {TranspileOptions} [options]
 * @returns {Promise<TranspileResult>}
 */
async function transpileAsync(source, options) {
  const others = isPlain(options) ? undefined : options;
  return unpack(await native.transpileAsync(source, fileNameOf(options), others, isLatin1(source)));
}

const WIDE = /[\u0100-\uffff]/;

/**
 * V8 answers this without reading a string that it keeps as one byte a character.
 * @param {unknown} source
 */
function isLatin1(source) {
  return typeof source === "string" && !WIDE.test(source);
}

/** @param {TranspileOptions | undefined} options */
function fileNameOf(options) {
  return typeof options?.fileName === "string" ? options.fileName : "";
}

/**
 * Whether the options are a file name and no more. Then the addon need not read them, which is slow from there.
 * @param {TranspileOptions | undefined} options
 */
function isPlain(options) {
  for (const key in options) if (key !== "fileName") return false;
  return typeof options?.fileName === "string";
}

/** Takes values from the end of a string. `Packed` in `src/node/transpile.rs` puts them there. */
class Unpacker {
  /** @param {string} packed */
  constructor(packed) {
    this.packed = packed;
    this.end = packed.length;
  }

  number() {
    let number = 0;
    for (let weight = 1; ; weight *= 64) {
      const digit = this.packed.charCodeAt(--this.end);
      number += (digit & 63) * weight;
      if (digit < 64) return number;
    }
  }

  text(length = this.number()) {
    this.end -= length;
    return this.packed.slice(this.end, this.end + length);
  }

  /** @param {string} fileName */
  diagnostic(fileName) {
    /** @type {Diagnostic} */
    const diagnostic = {
      code: this.text(),
      severity: this.number() ? "error" : "warning",
      message: this.text(),
      help: this.text(),
      fileName,
      start: this.number(),
      end: this.number(),
      line: this.number(),
      column: this.number(),
    };
    if (diagnostic.help === "") delete diagnostic.help;
    return diagnostic;
  }
}

/**
 * @param {string} packed
 * @returns {TranspileResult}
 */
function unpack(packed) {
  const values = new Unpacker(packed);
  const map = values.text();
  const imports = [];
  for (let left = values.number(); left > 0; left--) imports.push(values.text());
  const diagnostics = [];
  for (let left = values.number(), fileName = values.text(); left > 0; left--) diagnostics.push(values.diagnostic(fileName));
  const code = values.text(values.end);
  return map === "" ? { code, diagnostics, imports } : { code, diagnostics, imports, map };
}

module.exports = { transpile, transpileAsync };
