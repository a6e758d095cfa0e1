// The option `report`: puts the API report on disk, or compares it with the one there.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { aboutFile, causeOf, checkFile, readIfThere } = require("../check.js");
const { isReport, markdown } = require("./markdown.js");

/** @import { Diagnostic } from "../types.js" */

/**
 * @param {{ handle: any, folder?: string, entries?: number[] }[]} projects Each is built. `folder` leads its sections' names.
 * @param {{ report: string, check?: boolean | "report", force?: boolean }} options
 * @param {string} cwd
 * @returns {Promise<{ report: { path: string, code: string }, written: string[], diagnostics: Diagnostic[] }>}
 */
async function makeReport(projects, { report, check, force }, cwd) {
  /** @type {import("./markdown.js").Section[]} */
  const sections = [];
  let writes = false;
  for (const { handle, folder, entries = [] } of projects) {
    const answer = JSON.parse(await handle.report(entries));
    for (const section of answer.sections) sections.push(folder ? { ...section, name: `${folder}/${section.name}` } : section);
    writes ||= answer.writes;
  }
  const [file, code] = [path.resolve(cwd, report), markdown(sections)];
  /** @type {(written: string[], diagnostics: Diagnostic[]) => Awaited<ReturnType<typeof makeReport>>} */
  const result = (written, diagnostics) => ({ report: { path: file, code }, written, diagnostics });
  try {
    const old = readIfThere(file);
    if (old?.trim() && !isReport(old)) {
      const message = "this file is not an API report of jsdoc-dts, so it was not replaced";
      return result([], [aboutFile(file, { code: "would-overwrite", message, help: "choose another path, or delete the file" })]);
    }
    if (check) return result([], checkFile(file, code, cwd));
    if (!writes || (old === code && !force)) return result([], []);
    writeWhole(old === undefined ? file : fs.realpathSync(file), code);
    return result([file], []);
  } catch (error) {
    return result([], [aboutFile(file, { code: "cannot-write", message: `cannot be written: ${causeOf(error)}` })]);
  }
}

/**
 * @param {string} file
 * @param {string} text
 */
function writeWhole(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const temporary = path.join(path.dirname(file), `.jsdoc-dts-${require("node:crypto").randomUUID()}.tmp`);
  try {
    fs.writeFileSync(temporary, text, { flag: "wx" });
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

module.exports = { makeReport };
