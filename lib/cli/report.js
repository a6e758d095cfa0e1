// What the command prints. Text from the user's files passes through `plain`, so none of it can steer the terminal.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

/** @import { Report } from "../solution.js" */
/** @import { Diagnostic } from "../types.js" */

/** @param {number} descriptor */
function isTerminal(descriptor) {
  // The first use of process.stdout loads Node's streams, which takes as long as a small build.
  try {
    const stats = fs.fstatSync(descriptor);
    // Device 259 on Linux is /dev/null.
    const isNull = process.platform === "linux" && stats.rdev === 259;
    return stats.isCharacterDevice() && !isNull && stream(descriptor).isTTY === true;
  } catch {
    return false;
  }
}

/** @param {number} descriptor */
function stream(descriptor) {
  return descriptor === 1 ? process.stdout : process.stderr;
}

/**
 * Writes it all before it returns. When the reader has gone, the text is dropped and the build goes on.
 * @param {string} text
 * @param {1 | 2} [descriptor]
 */
function print(text, descriptor = 1) {
  // A Windows console needs the stream to turn UTF-8 into its own encoding.
  if (process.platform === "win32" && isTerminal(descriptor)) return void stream(descriptor).write(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      else if (descriptor === 2 || code === "EPIPE" || code === "EOF" || code === "ECONNRESET") return;
      else throw new Error(`cannot write to standard output: ${message}`, { cause: error });
    }
  }
}

// oxlint-disable-next-line no-control-regex -- finding these is the point
const CONTROLS = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/**
 * Spells out control characters and those that reorder text. The spelling is JSON's too.
 * @param {string} text
 */
function plain(text) {
  return text.replace(CONTROLS, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** @param {string} file */
function shown(file) {
  const inside = process.cwd() + path.sep;
  const relative = file.startsWith(inside) ? file.slice(inside.length) : path.relative(process.cwd(), file);
  return plain(relative.replaceAll(path.sep, "/") || ".");
}

/**
 * tsc's form, which editors and CI services pick out of a log.
 * @param {Diagnostic} diagnostic
 */
function oneLine({ fileName, line, column, severity, code, message, help }) {
  const place = fileName ? `${shown(fileName)}(${line},${column}): ` : "";
  return `${place}${severity} ${code}: ${plain(help ? `${message} (${help})` : message)}\n`;
}

/**
 * @param {number} n
 * @param {string} noun
 */
function count(n, noun) {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {Record<string, any>} command
 */
function formatDiagnostics(diagnostics, command) {
  if (diagnostics.length === 0) return "";
  const list = (command.pretty ?? isTerminal(1)) ? require("./frames.js").pretty(diagnostics) : diagnostics.map(oneLine).join("");
  return list + diagnostics.map(({ diff }) => (diff ? require("./frames.js").paintDiff(diff) : "")).join("");
}

/**
 * @param {Report} report
 * @param {number} milliseconds
 * @param {{ options: Record<string, any>, command: Record<string, any> }} call
 */
function formatReport(report, milliseconds, { options, command }) {
  const { files, diagnostics, written, removed, shadowed, unresolved } = report;
  if (command.json) {
    const result = { files: files.map((file) => file.path), written, removed, shadowed, unresolved, diagnostics };
    return `${plain(JSON.stringify({ ...result, milliseconds: Math.round(milliseconds) }))}\n`;
  }
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === "error").length;
  const isReportWritten = written.includes(report.report?.path ?? "");
  const writtenCount = written.length - Number(isReportWritten);
  const done = options.check ? " checked" : writtenCount < files.length ? ` (${writtenCount} written)` : "";
  const parts = [
    !options.clean && count(files.length, "file") + done,
    isReportWritten && "report written",
    (options.clean || removed.length > 0) && `${removed.length} removed`,
    shadowed.length > 0 && `${shadowed.length} skipped for a .ts or .d.ts of the same name`,
    errors > 0 && count(errors, "error"),
    count(diagnostics.length - errors, "warning"),
    milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`,
  ];
  const note = "note: tsc would also write JavaScript with this config, and jsdoc-dts does not. Set emitDeclarationOnly to hide this.\n";
  return [
    formatDiagnostics(diagnostics, command),
    command.listEmittedFiles ? written.map((file) => `TSFILE: ${plain(file)}\n`).join("") : "",
    unresolved.length > 0 ? unresolvedNote(unresolved) : "",
    report.tscWouldWriteJavaScript ? note : "",
    `jsdoc-dts: ${parts.filter(Boolean).join(", ")}${command.watch ? ". Watching for changes." : ""}\n`,
  ].join("");
}

/** @param {Diagnostic[]} unresolved */
function unresolvedNote([{ fileName, line, column, message }, ...others]) {
  const more = others.length > 0 ? `, nor the files of ${count(others.length, "more import")}, which --json lists` : "";
  return `note: ${shown(fileName)}(${line},${column}): ${plain(message)}${more}. Consumers of the declarations will not either.\n`;
}

module.exports = { count, formatDiagnostics, formatReport, isTerminal, oneLine, plain, print, shown };
