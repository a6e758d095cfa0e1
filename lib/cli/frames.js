// Diagnostics for a terminal: the first few in full, more as one line each, and the rest as counts.
"use strict";
const { readText } = require("../text.js");
const { count, isTerminal, oneLine, plain, shown } = require("./report.js");

/** @import { Diagnostic } from "../types.js" */

const FRAMED = 8;
const LISTED = 40;
/** The part of a long line, such as a minified one, that is shown. */
const WIDTH = 100;
const COLOURS = { error: "1;31", warning: "1;33", place: "36", faint: "2", added: "32", removed: "31" };

/**
 * @param {keyof typeof COLOURS} style
 * @param {string} text
 */
function paint(style, text) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const hasColour = FORCE_COLOR ? FORCE_COLOR !== "0" : !NO_COLOR && TERM !== "dumb" && isTerminal(1);
  return hasColour ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text;
}

/** @param {Diagnostic[]} diagnostics */
function pretty(diagnostics) {
  const sorted = diagnostics.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  const text = sorted.slice(0, FRAMED).map(framed).join("") + sorted.slice(FRAMED, LISTED).map(brief).join("");
  const rest = sorted.slice(LISTED);
  if (rest.length === 0) return text;
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { code } of rest) counts.set(code, (counts.get(code) ?? 0) + 1);
  const kinds = [...counts].toSorted((a, b) => b[1] - a[1]).map(([code, n]) => `${n} ${code}`);
  const files = count(new Set(rest.map((diagnostic) => diagnostic.fileName)).size, "file");
  return `${text}\n${rest.length} more in ${files}: ${kinds.join(", ")}. --pretty false lists them all.\n`;
}

/** @param {Diagnostic} diagnostic */
function brief(diagnostic) {
  if (!diagnostic.fileName) return oneLine(diagnostic);
  const { fileName, line, column, end, severity, code, message } = diagnostic;
  const place = shown(fileName) + (end > 0 ? `:${line}:${column}` : "");
  return `${paint("place", place)} - ${paint(severity, severity)} ${paint("faint", code)}: ${plain(message)}\n`;
}

/** @param {Diagnostic} diagnostic */
function framed(diagnostic) {
  const help = diagnostic.help && diagnostic.fileName ? `  ${paint("faint", "help:")} ${plain(diagnostic.help)}\n` : "";
  return `${brief(diagnostic)}${diagnostic.end > 0 ? frame(diagnostic) : ""}${help}\n`;
}

/** @param {Diagnostic} diagnostic */
function frame({ fileName, start, end, line, column, severity }) {
  const text = readText(fileName);
  if (text === undefined || start > text.length) return "";
  const cut = column > WIDTH * 0.7 ? column - 1 - WIDTH * 0.3 : 0;
  const from = start - (column - 1) + cut;
  const [source] = text.slice(from, from + WIDTH).split(/[\r\n\u2028\u2029]/, 1);
  const visible = (/** @type {string} */ part) => plain(part).replaceAll("\t", "    ");
  const lead = cut > 0 ? "…" : "";
  const indent = " ".repeat(width(lead + visible(source.slice(0, start - from))));
  const underline = "~".repeat(Math.max(1, width(visible(source.slice(start - from, end - from)))));
  const gutter = (/** @type {string} */ label) => paint("faint", `  ${label.padStart(String(line).length)} | `);
  return `${gutter(String(line))}${lead}${visible(source)}\n${gutter("")}${indent}${paint(severity, underline)}\n`;
}

/**
 * In terminal cells: East Asian letters and emoji take two, and accents none.
 * @param {string} text
 */
function width(text) {
  const wide = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{Mark}/gu, "")].length + (text.match(wide)?.length ?? 0);
}

/** @param {string} diff */
function paintDiff(diff) {
  return diff.replace(/([^\n]*?)(\r?\n)/g, (_, line, end) => {
    const style = line[0] === "+" ? "added" : line[0] === "-" ? "removed" : undefined;
    return (style ? paint(style, plain(line)) : plain(line)) + end;
  });
}

module.exports = { paintDiff, pretty };
