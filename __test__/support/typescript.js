// Compiles consumers against declarations, under every TypeScript that the output must suit.
"use strict";
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { ROOT, listFiles, tempFolder, writeFiles } = require("./files.js");

const PACKAGES = { 5: "ts5", 6: "typescript", 7: "ts7" };
/** Version 7 is a native program, which an emulated Node cannot start. */
const VERSIONS = process.env.JSDOC_DTS_EMULATED ? [5, 6] : [5, 6, 7];
const DEFAULTS = { strict: true, module: "nodenext", target: "es2022", lib: ["es2022"], types: [], noEmit: true };

/**
 * Compiles files and returns the errors, as lines like `TypeScript 6: a.ts(1,7): error TS2322: ...`.
 * `input` is a folder, or files for `tempFolder` (where package.json defaults to type: module).
 * `roots` defaults to every TypeScript file outside node_modules.
 */
function compile(input, { roots, compilerOptions, versions = VERSIONS } = {}) {
  const folder = typeof input === "string" ? input : tempFolder({ "package.json": { type: "module" }, ...input });
  roots ??= listFiles(folder).filter((name) => /\.[cm]?tsx?$/.test(name) && !name.includes("node_modules/"));
  const files = roots.map((name) => path.resolve(folder, name));
  const options = { ...DEFAULTS, typeRoots: [path.join(ROOT, "node_modules/@types")], ...compilerOptions };
  return versions.flatMap((version) =>
    (version === 7 ? nativeErrors : errors)(folder, files, options, version).map((e) => `TypeScript ${version}: ${e}`),
  );
}

function assertCompiles(input, options) {
  assert.deepEqual(compile(input, options), []);
}

/** Parsing and checking TypeScript's own library takes most of a small compile, so it is parsed once and not checked. */
const libraries = new Map();

function createProgram(folder, files, compilerOptions = DEFAULTS, version = 6) {
  const ts = require(PACKAGES[version]);
  const { options, errors: optionErrors } = ts.convertCompilerOptionsFromJson(compilerOptions, folder);
  assert.deepEqual(
    optionErrors.map((error) => error.messageText),
    [],
  );
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => folder;
  host.getSourceFile = (name, ...rest) => {
    if (!name.startsWith(host.getDefaultLibLocation())) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  return { ts, host, program: ts.createProgram(files, options, host) };
}

function errors(folder, files, options, version) {
  const { ts, host, program } = createProgram(folder, files, options, version);
  const ours = program
    .getSourceFiles()
    .filter((file) => !libraries.has(file.fileName) && !file.fileName.includes("/@types/node/"));
  return [
    ...program.getOptionsDiagnostics(),
    ...ours.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
  ].map((diagnostic) => ts.formatDiagnostic(diagnostic, host).trim());
}

function nativeErrors(folder, files, compilerOptions) {
  const config = { compilerOptions: { skipDefaultLibCheck: true, ...compilerOptions }, files };
  const name = "tsconfig.consumer.json";
  writeFiles(folder, { [name]: config });
  const tsc = path.join(ROOT, "node_modules/ts7/bin/tsc");
  const run = spawnSync(process.execPath, [tsc, "-p", name, "--pretty", "false"], { cwd: folder, encoding: "utf8" });
  require("node:fs").rmSync(path.join(folder, name));
  return run.status === 0 ? [] : `${run.stdout}${run.stderr}`.trim().split(/\r?\n(?=\S)/);
}

module.exports = { compile, assertCompiles, createProgram };
