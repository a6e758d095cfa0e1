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

/**
 * @param {string} packed The code, the diagnostics' texts, then a line of JSON.
 * @returns {TranspileResult}
 */
function unpack(packed) {
  let end = packed.lastIndexOf("\n");
  const rest = JSON.parse(packed.slice(end + 1));
  const [imports, numbers, fileName] = [rest[0], rest[1], rest[3]];
  /** @type {Diagnostic[]} */
  const diagnostics = [];
  for (let i = 0; i < numbers.length; i += 8) {
    const codeAt = end - numbers[i];
    const messageAt = codeAt - numbers[i + 1];
    const helpAt = messageAt - numbers[i + 2];
    /** @type {Diagnostic} */
    const diagnostic = {
      code: packed.slice(codeAt, end),
      severity: numbers[i + 3] ? "error" : "warning",
      message: packed.slice(messageAt, codeAt),
      help: packed.slice(helpAt, messageAt),
      fileName,
      start: numbers[i + 4],
      end: numbers[i + 5],
      line: numbers[i + 6],
      column: numbers[i + 7],
    };
    if (helpAt === messageAt) delete diagnostic.help;
    diagnostics.push(diagnostic);
    end = helpAt;
  }
  const result = { code: packed.slice(0, end), diagnostics, imports };
  return rest[2] === null ? result : { ...result, map: rest[2] };
}

module.exports = { transpile, transpileAsync };
