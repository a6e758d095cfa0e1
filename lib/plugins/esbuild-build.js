// What the plugins for esbuild and for tsup both ask of an esbuild build.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { isListed } = require("./patterns.js");

/** @import { Metafile, OutputFile, PluginBuild } from "esbuild" */

/**
 * @param {PluginBuild} esbuild
 * @param {(string | RegExp)[]} external
 * @returns {import("./resolution.js").Bundler}
 */
function describe(esbuild, external) {
  const { absWorkingDir, tsconfig, outdir, outfile, alias } = esbuild.initialOptions;
  return {
    cwd: absWorkingDir ?? process.cwd(),
    project: tsconfig,
    outDir: outdir ?? (outfile && path.dirname(outfile)),
    alias,
    isExternal: (specifier) => isListed(external, specifier),
    async resolve(specifier, importer) {
      const found = await esbuild.resolve(specifier, { importer, resolveDir: path.dirname(importer), kind: "import-statement" });
      return found.errors.length > 0 ? null : { id: found.path, external: found.external };
    },
  };
}

/**
 * @param {Metafile} metafile
 * @param {string} cwd
 * @param {string[]} entries
 * @param {boolean} [assignsLoneDefault]
 * @returns {import("./declarations.js").Script[]}
 */
function scriptsOf(metafile, cwd, entries, assignsLoneDefault = false) {
  return Object.entries(metafile.outputs).flatMap(([file, { entryPoint, exports }]) => {
    const source = entryPoint && path.resolve(cwd, entryPoint);
    // An `import()` is an entry point to esbuild too.
    if (!source || !entries.includes(source) || !/\.[cm]?js$/.test(file)) return [];
    const assignsDefault = assignsLoneDefault && exports.join() === "default";
    const isFromCommonjs = metafile.inputs[entryPoint]?.format === "cjs";
    return [{ source, path: path.resolve(cwd, file), exports, assignsDefault, isFromCommonjs }];
  });
}

/**
 * @param {{ path: string, text: string }} file
 * @returns {OutputFile}
 */
function toOutputFile(file) {
  return { ...file, contents: Buffer.from(file.text), hash: "" };
}

/**
 * As esbuild does, it leaves alone a file that has not changed.
 * @param {{ path: string, text: string }} file
 */
function writeFile({ path: file, text }) {
  if (fs.existsSync(file) && fs.readFileSync(file, "utf8") === text) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

module.exports = { describe, scriptsOf, toOutputFile, writeFile };
