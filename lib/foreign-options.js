// The options of the tools that people come from, each with what to do here. It is loaded only for a wrong option.
"use strict";

/** @typedef {string | { plugin: string, build: string }} Advice */

const use = (/** @type {string} */ name) => `use "${name}"`;
const drop = (/** @type {string} */ reason) => `remove it, since ${reason}`;
const BESIDE_SCRIPTS = drop("declarations go beside the bundler's JavaScript");
const FROM_ENTRIES = drop("the bundler's entries and what their types reach are declared");
const ON_FILES = { plugin: 'use "jsdoc.transform" for comments, or a later plugin', build: 'use "write": false, and the "files" of the result' };
const FOR_EXTRACTOR = 'use "report" and "release"; no API Extractor is run';
const EXCLUDE = { plugin: FROM_ENTRIES, build: 'use "include", or "exclude" in tsconfig.json' };

/** @type {Record<string, Record<string, Advice>>} By tool and option. */
const FOREIGN = {
  "vite-plugin-dts": {
    rollupTypes: use("bundle"),
    bundleTypes: use("bundle"),
    bundledPackages: use("inline"),
    tsconfigPath: use("project"),
    aliases: use("alias"),
    aliasesExclude: use("external"),
    pathsToAliases: { plugin: drop('"paths" are always followed'), build: use("rewriteAliases") },
    root: { plugin: use("project"), build: use("cwd") },
    entryRoot: { plugin: BESIDE_SCRIPTS, build: use("rootDir") },
    outDir: BESIDE_SCRIPTS,
    outDirs: { plugin: BESIDE_SCRIPTS, build: use("outDir") },
    include: FROM_ENTRIES,
    exclude: EXCLUDE,
    insertTypesEntry: { plugin: drop("each entry gets a declaration file of its own name"), build: use("entries") },
    copyDtsFiles: drop("the hand-written declarations that the output needs are always copied"),
    strictOutput: drop("nothing is ever written outside the output folder"),
    staticImport: drop('"bundle" decides how imports are written'),
    clearPureImport: drop("an import for its effect stays only if it can bring types"),
    cleanVueFileName: 'use "bundle", which names the output after the entry',
    processor: drop("components are always read"),
    resolvers: drop("JSON and components are always read"),
    declarationOnly: { plugin: "run the command jsdoc-dts, which writes only declarations", build: drop("only declarations are written") },
    logLevel: drop('only warnings and errors are reported; "denyWarnings" or "--deny-warnings" makes them fail'),
    afterDiagnostic: { plugin: use("denyWarnings"), build: 'use the "diagnostics" of the result' },
    rollupConfig: FOR_EXTRACTOR,
    rollupOptions: FOR_EXTRACTOR,
    beforeWriteFile: ON_FILES,
    afterBootstrap: ON_FILES,
    afterRollup: ON_FILES,
    afterBuild: ON_FILES,
  },
  "dts-buddy": {
    output: { plugin: BESIDE_SCRIPTS, build: 'use "outDir", the folder that gets index.d.ts' },
    modules: 'call build() with "modules", or run jsdoc-dts --modules',
    debug: 'build without "modules" to see the declarations of each file',
  },
  "rollup-plugin-dts": {
    tsconfig: use("project"),
    includeExternal: use("inline"),
    respectExternal: { plugin: drop("the bundler's externals always count"), build: 'use "inline" and "external"' },
    sourcemap: use("declarationMap"),
  },
};

/**
 * @param {unknown} error What the addon threw for a set of options.
 * @param {"plugin" | "build"} host
 * @returns {unknown} The same, unless it is about another tool's option.
 */
function withAdvice(error, host) {
  const [, name] = (error instanceof TypeError && /^unknown option "(\w+)"/.exec(error.message)) || [];
  const [tool, options] = Object.entries(FOREIGN).find(([, known]) => name && Object.hasOwn(known, name)) ?? [];
  if (!name || !options) return error;
  const advice = options[name];
  return new TypeError(`unknown option "${name}", which is one of ${tool}: ${typeof advice === "string" ? advice : advice[host]}`);
}

module.exports = { withAdvice };
