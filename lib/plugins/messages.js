// Diagnostics in the forms that bundlers show.
"use strict";
const { plain, shown } = require("../cli/report.js");
const { readText } = require("../text.js");

/** @import { Diagnostic } from "../types.js" */

/** How much of a long line, such as a minified one, is shown before the place, and in all. */
const [LEAD, WIDTH] = [80, 160];

/** @param {Diagnostic} diagnostic */
function textOf({ message, help, code, diff }) {
  const below = diff?.trimEnd().split(/\r?\n/) ?? [];
  return [`${message}${help ? `: ${help}` : ""} [${code}]`, ...below].map(plain).join("\n");
}

/**
 * The line of a diagnostic, in three parts.
 * @param {Diagnostic} diagnostic
 */
function excerpt({ fileName, start, end, column }) {
  const text = end > 0 ? readText(fileName) : undefined;
  if (text === undefined) return undefined;
  const lead = Math.min(column - 1, LEAD);
  const [line] = text.slice(start - lead, start - lead + WIDTH).split(/[\r\n\u2028\u2029]/, 1);
  const parts = [line.slice(0, lead), line.slice(lead, lead + end - start), line.slice(lead + end - start)];
  return parts.map((part) => plain(part).replaceAll("\t", "  "));
}

/** @param {Diagnostic} diagnostic */
function toRollupLog(diagnostic) {
  const { fileName, line, column, code } = diagnostic;
  const parts = excerpt(diagnostic);
  const indent = " ".repeat(`${line}: `.length + (parts?.[0].length ?? 0));
  return {
    message: textOf(diagnostic),
    pluginCode: code,
    id: fileName,
    ...(parts && {
      loc: { file: fileName, line, column: column - 1 },
      frame: `${line}: ${parts.join("")}\n${indent}${"^".repeat(Math.max(1, parts[1].length))}`,
    }),
  };
}

/**
 * For where a bundler prints a message and no more.
 * @param {Diagnostic} diagnostic
 */
function inFull(diagnostic) {
  const { message, frame } = toRollupLog(diagnostic);
  const file = shown(diagnostic.fileName);
  return frame ? `${file}:${diagnostic.line}:${diagnostic.column}: ${message}\n${frame}` : `${file}: ${message}`;
}

/**
 * esbuild counts in bytes.
 * @param {Diagnostic} diagnostic
 */
function toEsbuildMessage(diagnostic) {
  const parts = excerpt(diagnostic) ?? ["", "", ""];
  const [column, length] = parts.map((part) => Buffer.byteLength(part));
  const location = {
    file: shown(diagnostic.fileName),
    line: diagnostic.line,
    column,
    length,
    lineText: parts.join(""),
  };
  return { text: textOf(diagnostic), location };
}

module.exports = { inFull, toRollupLog, toEsbuildMessage };
