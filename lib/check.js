// The option `check`: compares what a build would write with what is on disk.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { unifiedDiff } = require("./diff.js");

/** @import { Diagnostic } from "./types.js" */

/**
 * @param {{ path: string, code: string, map?: string }[]} files
 * @param {string} cwd Where the names in the diffs start from.
 * @returns {Diagnostic[]}
 */
function checkOutputs(files, cwd) {
  return files.flatMap(({ path: file, code, map }) => {
    // A build removes the map that an earlier one left.
    const isMapOurs = map !== undefined || /\.d\.([cm]?ts|[^./\\]+\.ts)$/.test(file);
    return [...checkFile(file, code, cwd), ...(isMapOurs ? checkFile(`${file}.map`, map, cwd) : [])];
  });
}

/**
 * @param {string} file
 * @param {string | undefined} wanted Nothing for a file that should not be there.
 * @param {string} cwd
 * @returns {Diagnostic[]} One or none.
 */
function checkFile(file, wanted, cwd) {
  let found;
  try {
    found = readIfThere(file);
  } catch (error) {
    return [aboutFile(file, { code: "cannot-read", message: `cannot be read: ${causeOf(error)}` })];
  }
  if (found === wanted) return [];
  const help = "build without `check`, and commit the result";
  if (found?.replaceAll("\r\n", "\n") === wanted?.replaceAll("\r\n", "\n")) {
    const message = "this file differs from what a build would write, in its line ends alone";
    return [aboutFile(file, { code: "outdated-output", message, help: `${help}; if Git converts them, turn that off in .gitattributes` })];
  }
  const fault = found === undefined ? "is missing" : wanted === undefined ? "would be removed by a build" : "differs from what a build would write";
  const diff = unifiedDiff(path.relative(cwd, file).replaceAll(path.sep, "/"), found, wanted);
  return [aboutFile(file, { code: "outdated-output", message: `this file ${fault}`, help, diff })];
}

/** @param {string} file */
function readIfThere(file) {
  try {
    return fs.readFileSync(file, "utf8");
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(/** @type {NodeJS.ErrnoException} */ (error).code ?? "")) return undefined;
    throw error;
  }
}

/**
 * The system's words, without Node's code and path.
 * @param {unknown} error
 */
function causeOf(error) {
  return /** @type {Error} */ (error).message.replace(/^\w+: ([^,]+),.*/s, "$1");
}

/**
 * @param {string} fileName
 * @param {Pick<Diagnostic, "code" | "message" | "help" | "diff">} fault
 * @returns {Diagnostic}
 */
function aboutFile(fileName, fault) {
  return { severity: "error", ...fault, fileName, start: 0, end: 0, line: 1, column: 1 };
}

module.exports = { aboutFile, causeOf, checkFile, checkOutputs, readIfThere };
