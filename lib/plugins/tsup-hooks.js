// tsup's own plugins can neither resolve an import nor report a place, so this one adds an esbuild plugin that does.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { Passes } = require("./declarations.js");
const { describe, scriptsOf, toOutputFile, writeFile } = require("./esbuild-build.js");
const { inFull, toEsbuildMessage } = require("./messages.js");
const { hasTypes } = require("./module-ids.js");
const { checkOptions } = require("./options.js");

/** @import { Plugin as EsbuildPlugin, PluginBuild as EsbuildBuild } from "esbuild" */
/** @import { Options } from "tsup" */
/** @import { PluginOptions } from "./options.js" */

/** @typedef {NonNullable<Options["plugins"]>[number]} TsupPlugin */
/** @typedef {ThisParameterType<NonNullable<TsupPlugin["buildStart"]>>} TsupBuild */

/**
 * @param {PluginOptions | undefined} given
 * @returns {TsupPlugin}
 */
function tsupHooks(given) {
  const options = checkOptions(given);
  const passes = new Passes(options);
  /** @type {WeakMap<object, TsupBuild>} By esbuild's options. tsup runs a build for each format, all at once. */
  const builds = new WeakMap();
  /** @type {EsbuildPlugin} */
  const esbuildPlugin = {
    name: "jsdoc-dts",
    setup(esbuild) {
      const tsup = builds.get(esbuild.initialOptions);
      if (tsup && tsup.format !== "iife") declareBeside(esbuild, tsup, passes, options);
    },
  };
  return {
    name: "jsdoc-dts",
    buildStart() {
      if (this.options.dts || this.options.experimentalDts) {
        throw new Error("jsdoc-dts/tsup writes the declarations, so turn off tsup's own: remove `dts` and `--dts`");
      }
      const others = (this.options.esbuildPlugins ?? []).filter((plugin) => plugin !== esbuildPlugin);
      this.options.esbuildPlugins = [...others, esbuildPlugin];
    },
    esbuildOptions(esbuildOptions) {
      builds.set(esbuildOptions, this);
    },
  };
}

/**
 * @param {EsbuildBuild} esbuild
 * @param {TsupBuild} tsup
 * @param {Passes} passes
 * @param {PluginOptions} options
 */
function declareBeside(esbuild, tsup, passes, options) {
  const bundler = describe(esbuild, tsup.options.external ?? []);
  const absolute = (/** @type {string} */ file) => path.resolve(bundler.cwd, file);
  const passFor = (/** @type {string[]} */ sources) =>
    passes.get(bundler, sources, options.bundle ?? esbuild.initialOptions.bundle !== false);
  const entries = Object.values(tsup.options.entry)
    .map(absolute)
    .filter(hasTypes)
    .map((file) => fs.realpathSync(file));
  if (entries.length === 0) return;

  /** @type {ReturnType<typeof passFor>} */
  let started;
  esbuild.onStart(() => void (started = passFor(entries)));

  esbuild.onEnd(async ({ metafile, outputFiles }) => {
    const pass = await started;
    const inputs = await pass.inputs();
    if (!metafile || !outputFiles) return undefined;
    const isCommonjs = tsup.format === "cjs";
    const scripts = scriptsOf(metafile, bundler.cwd, entries, isCommonjs && !!(tsup.options.cjsInterop || tsup.options.treeshake));
    if (scripts.length === 0) return undefined;
    const { files, errors, warnings } = await pass.emit({
      outDir: absolute(bundler.outDir ?? ""),
      isCommonjs,
      scripts,
    });

    // tsup rebuilds for a change to these inputs only.
    for (const file of tsup.options.watch ? inputs : []) {
      metafile.inputs[path.relative(bundler.cwd, file).replaceAll(path.sep, "/")] ??= { bytes: 0, imports: [] };
    }
    for (const file of errors.length === 0 ? files : []) {
      // tsup writes every output file but the maps of files that it does not know.
      if (file.path.endsWith(".map")) writeFile(file);
      else outputFiles.push(toOutputFile(file));
    }
    // tsup prints the first five of these errors, and without frames.
    if (errors.length > 0 && tsup.format === tsup.options.format.find((format) => format !== "iife")) {
      tsup.logger.error("DTS", errors.map(inFull).join("\n\n"));
    }
    return { errors: errors.map(toEsbuildMessage), warnings: warnings.map(toEsbuildMessage) };
  });
}

module.exports = { tsupHooks };
