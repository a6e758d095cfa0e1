// The text of the API report.
"use strict";
const { plain } = require("../cli/report.js");
const { sortedStatements } = require("./sort.js");

/**
 * The declarations of one entry, or of what entries use and none exports.
 * @typedef {{ name: string, isEntry: boolean, code: string }} Section
 */

const MARK = "<!-- API report, written by jsdoc-dts. Do not edit. -->";

/** @param {string} text */
function isReport(text) {
  return text.trimStart().startsWith(MARK);
}

/** @param {Section[]} sections */
function markdown(sections) {
  return `${MARK}\n\n# API report\n${sections.map(section).join("")}`;
}

/** @param {Section} section */
function section({ name, isEntry, code }) {
  const statements = sortedStatements(code).map((statement) => (isEntry ? withReleaseTag(statement) : statement));
  const isBrief = (/** @type {string | undefined} */ statement) => statement?.startsWith("import {");
  const gap = (/** @type {number} */ i) => (i === 0 ? "" : isBrief(statements[i - 1]) && isBrief(statements[i]) ? "\n" : "\n\n");
  const body = statements.map((statement, i) => gap(i) + statement).join("") || "export {};";
  const fence = "`".repeat((body.match(/`+/g) ?? []).reduce((width, run) => Math.max(width, run.length + 1), 3));
  const title = plain(name).replace(/[\\`*[\]<>#&]|\b_|_\b/g, "\\$&");
  const note = isEntry ? "" : "\nThe entries use these, and do not export them.\n";
  return `\n## ${title}\n${note}\n${fence}ts\n${body}\n${fence}\n`;
}

/**
 * An exported declaration with no release tag is public.
 * @param {string} statement
 */
function withReleaseTag(statement) {
  const [, tags = "", code] = /^(?:\/\*\* (@[^*]*)\*\/\n)?(.*)$/s.exec(statement) ?? [];
  const isUntagged = /^export [a-z]+ [^*]/.test(code) && !code.startsWith("export as ") && !/@(alpha|beta|internal)/.test(tags);
  return isUntagged ? `/** @public ${tags}*/\n${code}` : statement;
}

module.exports = { isReport, markdown };
