"use strict";
const { Solution } = require("./solution.js");
const { watchSolution } = require("./watch.js");

/** @import { Diagnostic, EmitOptions, ReviewOptions } from "./types.js" */

/**
 * @typedef {object} ProjectOptions
 * @property {string} [cwd] Where the other paths start from. Default: the working folder.
 * @property {string} [project] A tsconfig.json or jsconfig.json, or its folder. Default: the nearest from `cwd` up.
 * @property {boolean} [ignoreConfig] Look for no config.
 * @property {Record<string, unknown>} [compilerOptions] As in tsconfig.json. They win over the config's.
 * @property {readonly string[]} [include] Files, folders and patterns, instead of the config's file list.
 * @property {readonly string[] | Record<string, string>} [entries] Declare only these and what their types reach.
 * @property {string} [rootDir] The folder whose layout the output has.
 * @property {string} [outDir] Without one, here or in the config, declarations go beside their sources.
 * @property {string} [declarationDir] Like `outDir`, and wins over it.
 * @property {boolean} [projectReferences] First build the projects that the config references.
 * @property {boolean} [rewriteAliases] Make the aliases that consumers cannot resolve relative. Default: `true`.
 * @property {boolean} [rewriteExtensions] Turn `./x.ts` into `./x.js`.
 * @property {Record<string, string>} [alias] A specifier or its first segments, and the path or package that it means.
 * @property {boolean} [bundle] Write one file per entry.
 * @property {"esm" | "cjs"} [format] The module format of a bundle.
 * @property {readonly (string | RegExp)[]} [external] Specifiers that stay imports.
 * @property {readonly string[]} [inline] Packages whose types a bundle takes in.
 * @property {Record<string, string>} [modules] Module names and their entries: one file of `declare module` blocks.
 * @property {"all" | "explicit"} [globals] With `modules`, `"explicit"` publishes only the globals and augmentations
 *   that the entries ask for.
 * @property {boolean} [write] Default: `true`, unless the config sets `noEmit`.
 * @property {boolean} [force] Also write the outputs that have not changed.
 * @property {boolean} [clean] Remove the outputs instead of writing them.
 */

/** @typedef {EmitOptions & ProjectOptions & ReviewOptions} BuildOptions */

/**
 * Every path is absolute.
 * @typedef {object} BuildResult
 * @property {OutputFile[]} files Every output, whether or not it had to be written.
 * @property {string[]} inputs The files that the output depends on, but for installed packages.
 * @property {Diagnostic[]} diagnostics
 * @property {string[]} written The outputs that changed on disk.
 * @property {string[]} removed The outputs that were cleaned or in watch mode lost their source, and outdated maps.
 * @property {string[]} shadowed The sources that gave way to a `.ts` or a hand-written `.d.ts` of the same name.
 * @property {Diagnostic[]} unresolved The relative imports in the output that lead to no file.
 * @property {{ path: string, code: string }} [report] With the option `report`, unless a project has an error.
 */

/**
 * @typedef {object} OutputFile
 * @property {string} path
 * @property {string} code
 * @property {string} [map] With `declarationMap`. It goes to `path` plus `.map`.
 * @property {string} [source] The file that it declares or copies.
 */

/**
 * Writes the declarations of a project, on all cores.
 * @param {BuildOptions} [options]
 * @returns {Promise<BuildResult>} A wrong option rejects it with a `TypeError`. A fault in the project is a diagnostic.
 */
async function build(options) {
  const solution = new Solution(options, { buildsOnce: true });
  try {
    return publicResult(/** @type {import("./solution.js").Report} */ (await solution.build()));
  } finally {
    solution.close();
  }
}

/**
 * Builds, then builds again what each change affects, until it is closed.
 * @param {BuildOptions} options
 * @param {(result: BuildResult) => void} onBuild Called after each build. What it throws is an uncaught exception.
 * @returns {{ close(): Promise<void> }}
 * @throws {TypeError} For a wrong argument or option.
 */
function watch(options, onBuild) {
  if (typeof onBuild !== "function") throw new TypeError("onBuild must be a function");
  if (options?.check) throw new TypeError('option "check" cannot go with watch()');
  return watchSolution(new Solution(options), (report) => onBuild(publicResult(report)));
}

/**
 * @param {import("./solution.js").Report} report
 * @returns {BuildResult}
 */
function publicResult({ files, inputs, diagnostics, written, removed, shadowed, unresolved, report }) {
  return { files, inputs, diagnostics, written, removed, shadowed, unresolved, ...(report && { report }) };
}

module.exports = { build, watch };
