// The plugin for webpack 5 and Rspack.
"use strict";
const path = require("node:path");
const { Passes } = require("./declarations.js");
const { inFull } = require("./messages.js");
const { hasTypes } = require("./module-ids.js");
const { checkOptions } = require("./options.js");
const { describe } = require("./webpack-config.js");

/** @import { Compilation, Compiler, LibraryOptions, NormalModule } from "webpack" */
/** @import { Pass } from "./declarations.js" */
/** @import { PluginOptions } from "./options.js" */

/** @typedef {{ name: string, source: string, isCommonjs: boolean, assignsDefault: boolean, isFromCommonjs: boolean }} Entry */

const NAME = "jsdoc-dts";
/** The types of library that are modules, and whether `require` loads them. The others set a global. */
const IS_COMMONJS = new Map([
  ...["module", "modern-module", "amd", "system"].map((type) => /** @type {const} */ ([type, false])),
  ...["commonjs", "commonjs2", "commonjs-module", "commonjs-static", "umd", "umd2"].map((type) => /** @type {const} */ ([type, true])),
]);

/** @param {PluginOptions | undefined} given */
function webpackHooks(given) {
  const options = checkOptions(given);
  const passes = new Passes(options);
  return {
    name: NAME,
    /** @param {Compiler} compiler */
    apply(compiler) {
      compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
        /** @type {Entry[]} */
        let entries = [];
        /** @type {Pass | undefined} */
        let pass;
        // The work runs on the pool while the bundler makes its chunks and minifies them.
        compilation.hooks.finishModules.tapPromise(NAME, async () => {
          entries = entriesOf(compilation);
          const sources = entries.map(({ source }) => source);
          if (sources.length > 0) pass = await passes.get(describe(compiler), sources, options.bundle ?? true);
        });
        // By this stage the names have their hashes.
        const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_ANALYSE;
        compilation.hooks.processAssets.tapPromise({ name: NAME, stage }, async () => pass && emit(compilation, pass, entries));
      });
    },
  };
}

/**
 * @param {Compilation} compilation
 * @returns {Entry[]}
 */
function entriesOf(compilation) {
  const all = [...compilation.entries].map(([name, { dependencies, options }]) => {
    // Of several modules in one entry, the last is exported.
    const last = dependencies.at(-1);
    const module = /** @type {NormalModule | null | undefined} */ (last && compilation.moduleGraph.getModule(last));
    return { name, module, library: /** @type {LibraryOptions | undefined} */ (options.library ?? compilation.options.output.library) };
  });
  if (all.every(({ library }) => !library)) warn(compilation, "Only a library gets declarations. Set `output.library`.");
  return all.flatMap(({ name, module, library }) => {
    const isCommonjs = library && IS_COMMONJS.get(library.type);
    if (!library || isCommonjs === undefined || !module || !hasTypes(module.resource)) return [];
    const exported = [library.export ?? []].flat().join(".");
    const assignsDefault = isCommonjs && exported === "default";
    const isNested = !!library.name && library.type.startsWith("commonjs");
    if (isNested || (exported && !assignsDefault)) {
      warn(compilation, `The entry "${name}" gets no declarations, since \`library.${isNested ? "name" : "export"}\` changes what it exports.`);
      return [];
    }
    const isFromCommonjs = module.dependencies.some(({ type }) => /^cjs (self )?export/.test(type));
    return { name, source: module.resource, isCommonjs, assignsDefault, isFromCommonjs };
  });
}

/**
 * @param {Compilation} compilation
 * @param {Pass} pass
 * @param {Entry[]} entries
 */
async function emit(compilation, pass, entries) {
  const { WebpackError, sources } = compilation.compiler.webpack;
  // The bundler does not know the files that only types reach.
  compilation.fileDependencies.addAll(await pass.inputs());
  const outDir = compilation.getPath(compilation.compiler.outputPath, {});
  for (const isCommonjs of [false, true]) {
    const scripts = entries.filter((it) => it.isCommonjs === isCommonjs).flatMap((it) => scriptOf(compilation, it, outDir));
    if (scripts.length === 0) continue;
    const { files, errors, warnings } = await pass.emit({ outDir, isCommonjs, scripts });
    for (const warning of warnings) warn(compilation, inFull(warning));
    for (const error of errors) compilation.errors.push(withoutStack(new WebpackError(`${NAME}: ${inFull(error)}`)));
    for (const file of errors.length === 0 ? files : []) {
      compilation.emitAsset(path.relative(outDir, file.path).replaceAll(path.sep, "/"), new sources.RawSource(file.text));
    }
  }
}

/**
 * @param {Compilation} compilation
 * @param {Entry} entry
 * @param {string} outDir
 * @returns {import("./declarations.js").Script[]}
 */
function scriptOf(compilation, entry, outDir) {
  const names = [...(compilation.entrypoints.get(entry.name)?.getEntrypointChunk().files ?? [])];
  const name = names.find((it) => /\.[cm]?js($|\?)/.test(it) && !it.includes(".hot-update."));
  if (!name) return [];
  const script = { ...entry, path: path.join(outDir, name.replace(/\?.*/s, "")), exports: [] };
  if (entry.isCommonjs || !entry.isFromCommonjs) return [script];
  // What becomes of `module.exports` in an ES module varies by bundler and version, and only the script says.
  const text = String(compilation.getAsset(name)?.source.source());
  const statements = [...text.matchAll(/(?<=^|[;}/\s])export\s*(?:\{([^}]*)|(default)\b|(?:const|let|var)\s+([\w$]+))/g)];
  const exports = statements.flatMap(([, list, ...one]) => (list ?? one.join("")).match(/[\w$]+(?=\s*(,|$))/g) ?? []);
  if (exports.length > 0) return [{ ...script, exports }];
  warn(compilation, `The entry "${entry.name}" gets no declarations, since the ES module that was made of it exports nothing.`);
  return [];
}

/**
 * @param {Compilation} compilation
 * @param {string} text
 */
function warn(compilation, text) {
  compilation.warnings.push(withoutStack(new compilation.compiler.webpack.WebpackError(`${NAME}: ${text}`)));
}

/** @param {Error} error */
const withoutStack = (error) => Object.assign(error, { hideStack: true, stack: "" });

module.exports = { webpackHooks };
