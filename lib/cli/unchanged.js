// Lets `-b` end at once when nothing that an idle build looked at has changed. `src/project/trace.rs` is the other half.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const native = require("../native.js");

/** @import { Report, Solution } from "../solution.js" */
/** @import { BuildOptions } from "../build.js" */

/**
 * A build that wrote nothing, so that another would do the same.
 * @typedef {{ call: string, paths: string, fingerprint: string, report: Report }} Record
 */

/**
 * @param {Solution} solution
 * @param {BuildOptions} options
 * @returns {Promise<Report | undefined>}
 */
async function buildUnlessUnchanged(solution, options) {
  // A hook can read anything, and the others ask for work whatever has changed.
  const mustRun = options.jsdoc?.transform || options.force || options.clean || options.check || options.report;
  const call = JSON.stringify([process.cwd(), __dirname, options], (_, it) => (it instanceof RegExp ? [String(it)] : it));
  const file = mustRun ? undefined : recordFile(solution.cwd, call);
  if (!file) return solution.build();
  const known = read(file);
  if (known?.call === call && native.fingerprint(known.paths) === known.fingerprint) return known.report;

  const start = Date.now();
  native.startTrace();
  const report = await solution.build();
  const addons = Object.keys(require.cache).filter((name) => name.endsWith(".node"));
  const paths = [native.endTrace(), __filename, ...addons].join("\0");
  const isIdle = report?.written.length === 0 && report.removed.length === 0;
  // An error may be the disk's, and gone next time.
  if (!isIdle || report.diagnostics.some(({ severity }) => severity === "error")) return report;
  const fingerprint = native.fingerprint(paths, start);
  const files = report.files.map((it) => ({ path: it.path, code: "" }));
  if (fingerprint) write(file, { call, paths, fingerprint, report: { ...report, files, inputs: [] } });
  return report;
}

/**
 * @param {string} folder
 * @param {string} call
 * @returns {string | undefined} Nothing if no `node_modules` above can hold it.
 */
function recordFile(folder, call) {
  const modules = path.join(folder, "node_modules");
  if (!fs.existsSync(modules)) return folder === path.dirname(folder) ? undefined : recordFile(path.dirname(folder), call);
  const cache = path.join(modules, ".cache", "jsdoc-dts");
  try {
    fs.mkdirSync(cache, { recursive: true });
  } catch {
    return undefined;
  }
  // Two calls with one name only take turns. Loading node:crypto would cost more than the check does.
  let hash = 0;
  for (let i = 0; i < call.length; i++) hash = (Math.imul(hash, 31) + call.charCodeAt(i)) >>> 0;
  return path.join(cache, `${hash.toString(36)}.json`);
}

/**
 * @param {string} file
 * @returns {Record | undefined}
 */
function read(file) {
  try {
    const record = JSON.parse(fs.readFileSync(file, "utf8"));
    return typeof record.paths === "string" && Array.isArray(record.report.files) ? record : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} file
 * @param {Record} record
 */
function write(file, record) {
  try {
    fs.writeFileSync(file, JSON.stringify(record));
  } catch {
    // Without it the next build only takes longer.
  }
}

module.exports = { buildUnlessUnchanged };
