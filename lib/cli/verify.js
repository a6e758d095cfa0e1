// --verify: progress while TypeScript works, then the differences and a summary.
"use strict";
const { verify } = require("../verify/index.js");
const { withProgress } = require("./progress.js");
const { count, formatDiagnostics, plain, print, shown } = require("./report.js");

const DIFFERENCES = ["different-type", "undeclared-export", "extra-export"];

/**
 * @param {import("../build.js").BuildOptions} options
 * @param {Record<string, any>} command
 * @param {AbortSignal} signal
 * @returns {Promise<import("../verify/index.js").VerifyResult | undefined>} Nothing if it was interrupted.
 */
async function verifyAndReport(options, command, signal) {
  const result = await withProgress((asking) => verify({ ...options, ...asking }), command, signal);
  if (result) print(command.json ? `${plain(JSON.stringify(result))}\n` : formatResult(result, command));
  return result;
}

/**
 * @param {import("../verify/index.js").VerifyResult} result
 * @param {Record<string, any>} command
 */
function formatResult({ diagnostics, compared, skipped }, command) {
  const differences = diagnostics.filter(({ code }) => DIFFERENCES.includes(code)).length;
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  const errors = diagnostics.length - differences - warnings;
  const parts = [
    `compared ${count(compared, "name")}`,
    (compared > 0 || errors === 0) && count(differences, "difference"),
    errors > 0 && count(errors, "error"),
    warnings > 0 && count(warnings, "warning"),
  ];
  const more = skipped.length > 1 ? ` and ${skipped.length - 1} more, which --json lists` : "";
  const note = skipped.length > 0 ? `note: not compared, since TypeScript cannot read components: ${shown(skipped[0])}${more}.\n` : "";
  return `${formatDiagnostics(diagnostics, command)}${note}jsdoc-dts: ${parts.filter(Boolean).join(", ")}\n`;
}

module.exports = { verifyAndReport };
