"use strict";
const { spawnSync } = require("node:child_process");

/**
 * Runs the npm that runs this script, or else the one on the PATH. On Windows that is a batch file, so needs a shell.
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} options
 */
function npm(args, options) {
  const script = process.env.npm_execpath;
  if (script?.endsWith("npm-cli.js")) return spawnSync(process.execPath, [script, ...args], options);
  return spawnSync("npm", args, { shell: process.platform === "win32", ...options });
}

module.exports = { npm };
