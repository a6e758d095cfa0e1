// Runs other programs for tests.
"use strict";
const assert = require("node:assert/strict");
const { execFile } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { ROOT } = require("./files.js");

/** Resolves with the status and the output, whatever the status. */
function attempt(command, args, options) {
  return new Promise((resolve) => {
    execFile(command, args, { maxBuffer: Infinity, ...options }, (error, stdout, stderr) => {
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr });
    });
  });
}

/** Resolves with the standard output, and fails the test if the program fails. */
async function run(command, args, options) {
  const { status, stdout, stderr } = await attempt(command, args, options);
  assert.equal(status, 0, `${[command, ...args].join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** The script behind a development dependency's command. */
function binOf(name, command) {
  const folder = path.join(ROOT, "node_modules", name);
  const { bin } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  return path.join(folder, typeof bin === "string" ? bin : (bin[command] ?? Object.values(bin)[0]));
}

/** Puts jsdoc-dts, and development dependencies under the names given, in a folder's node_modules. */
function linkPackages(folder, packages = {}) {
  fs.mkdirSync(path.join(folder, "node_modules"), { recursive: true });
  fs.symlinkSync(ROOT, path.join(folder, "node_modules/jsdoc-dts"), "junction");
  for (const [name, installedAs] of Object.entries(packages)) {
    fs.symlinkSync(path.join(ROOT, "node_modules", installedAs), path.join(folder, "node_modules", name), "junction");
  }
  return folder;
}

/** Fails the test on anything that publint or @arethetypeswrong/cli finds in a tarball. */
async function assertCleanPackage(tarball, { profile = "strict" } = {}) {
  const { publint } = await import("publint");
  const { messages } = await publint({ pack: { tarball: new Uint8Array(fs.readFileSync(tarball)).buffer } });
  assert.deepEqual(messages, []);
  await run(process.execPath, [binOf("@arethetypeswrong/cli"), tarball, "--no-definitely-typed", "--profile", profile]);
}

module.exports = { attempt, run, binOf, linkPackages, assertCleanPackage };
