// Runs the command, the real tsc and watch mode on temporary projects.
"use strict";
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { ROOT, listFiles } = require("./files.js");

const BIN = path.join(ROOT, "bin/jsdoc-dts.js");
const MODULE = "export const value = 1;\n";
/** A config that builds `src` into `types`. */
const CONFIG = {
  compilerOptions: { allowJs: true, declaration: true, emitDeclarationOnly: true, rootDir: "src", outDir: "types" },
  include: ["src"],
};

function config(compilerOptions, rest) {
  return { ...CONFIG, compilerOptions: { ...CONFIG.compilerOptions, ...compilerOptions }, ...rest };
}

/** Files of these names that each export something. */
function modules(...names) {
  return Object.fromEntries(names.map((name) => [name, MODULE]));
}

function command(cwd, args = [], options = {}) {
  const env = { ...process.env, FORCE_COLOR: "", ...options.env };
  return spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8", ...options, env });
}

/** The paths that TypeScript 6 writes for a config. */
function tscOutputs(folder, configName = "tsconfig.json") {
  const ts = require("typescript");
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (error) => assert.fail(error.messageText) };
  const forced = { declaration: true, emitDeclarationOnly: true, noEmit: false, noCheck: true, noLib: true };
  const { fileNames, options, projectReferences } = ts.getParsedCommandLineOfConfigFile(path.join(folder, configName), forced, host);
  const written = [];
  ts.createProgram({ rootNames: fileNames, options, projectReferences }).emit(undefined, (name) => written.push(name));
  return relativePaths(folder, written);
}

function relativePaths(folder, files) {
  return files.map((file) => path.relative(folder, file.path ?? file).replaceAll(path.sep, "/")).sort();
}

/** The files that `action` adds to a folder. */
async function filesAddedBy(folder, action) {
  const before = new Set(listFiles(folder));
  await action();
  return listFiles(folder).filter((name) => !before.has(name));
}

/** Diagnostics as `file:line:column code`. */
function places(folder, { diagnostics }) {
  return diagnostics.map((it) => `${relativePaths(folder, [it.fileName])[0]}:${it.line}:${it.column} ${it.code}`);
}

function read(folder, name) {
  return fs.readFileSync(path.join(folder, name), "utf8");
}

/** Options for a test that calls `link`. */
const needsLinks = { skip: Boolean(process.env.WINEPREFIX) && "Wine has no links" };

/** A link to a folder. A junction needs no privilege on Windows. */
function link(folder, name, target) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.symlinkSync(path.join(folder, target), path.join(folder, name), "junction");
}

/** Repeats an assertion until it holds, and after a minute lets it fail. */
async function eventually(check) {
  for (const deadline = Date.now() + 60_000; ; await sleep(10)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

module.exports = { BIN, MODULE, command, config, eventually, filesAddedBy, link, modules, needsLinks, places, read, relativePaths, tscOutputs };
