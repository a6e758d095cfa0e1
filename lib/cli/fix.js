// --fix: progress while tsc runs, then a diff or a summary.
"use strict";
const { fix } = require("../fix/index.js");
const { readText } = require("../text.js");
const { unifiedDiff } = require("../diff.js");
const { paintDiff } = require("./frames.js");
const { withProgress } = require("./progress.js");
const { count, formatDiagnostics, plain, print, shown } = require("./report.js");

/** @import { Edit } from "../fix/index.js" */

/**
 * @param {import("../build.js").BuildOptions} options
 * @param {Record<string, any>} command
 * @param {AbortSignal} signal
 * @returns {Promise<import("../fix/index.js").FixResult | undefined>} Nothing if it was interrupted.
 */
async function fixAndReport(options, command, signal) {
  const { dryRun } = command;
  const result = await withProgress((asking) => fix({ ...options, ...asking, dryRun }), command, signal);
  if (!result) return undefined;
  if (command.json) {
    print(`${plain(JSON.stringify(result))}\n`);
    return result;
  }
  /** @type {Map<string, Edit[]>} */
  const byFile = new Map();
  for (const edit of result.edits) {
    if (!byFile.has(edit.fileName)) byFile.set(edit.fileName, []);
    byFile.get(edit.fileName)?.push(edit);
  }
  if (dryRun) for (const [file, edits] of byFile) print(formatDiff(file, edits));
  const left = result.diagnostics.filter(({ severity }) => severity === "warning").length;
  const done = `${dryRun ? "would fix" : "fixed"} ${count(result.fixed, "warning")} in ${count(byFile.size, "file")}`;
  // With --dry-run, standard output is the diff and nothing else.
  print(`${formatDiagnostics(result.diagnostics, command)}jsdoc-dts: ${done}, ${left} left\n`, dryRun ? 2 : 1);
  return result;
}

/**
 * @param {string} file
 * @param {Edit[]} edits
 */
function formatDiff(file, edits) {
  const text = readText(file) ?? "";
  const fixed = edits.map((edit, i) => edit.text + text.slice(edit.start, edits[i + 1]?.start)).join("");
  return paintDiff(unifiedDiff(shown(file), text, text.slice(0, edits[0].start) + fixed));
}

module.exports = { fixAndReport };
