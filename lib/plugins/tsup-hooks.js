// tsup's own plugins can neither resolve an import nor report a place, so this one adds an esbuild plugin that does.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { Passes } = require("./declarations.js");
const { inFull, toEsbuildMessage } = require("./messages.js");
const { hasTypes } = require("./module-ids.js");
const { checkOptions } = require("./options.js");
const { isListed } = require("./resolution.js");

/** @import { Options } from "tsup" */
/** @import { PluginOptions } from "./options.js" */

/** @typedef {NonNullable<Options["plugins"]>[number]} TsupPlugin */
/** @typedef {NonNullable<Options["esbuildPlugins"]>[number]} EsbuildPlugin */
/** @typedef {Parameters<EsbuildPlugin["setup"]>[0]} EsbuildBuild */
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
  const bundler = describe(esbuild, tsup);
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
    const scripts = Object.entries(metafile.outputs).flatMap(([file, { entryPoint, exports }]) => {
      // An `import()` is an entry point to esbuild too.
      if (!entryPoint || !entries.includes(absolute(entryPoint)) || !hasScriptExtension(file)) return [];
      const assignsDefault =
        isCommonjs && !!(tsup.options.cjsInterop || tsup.options.treeshake) && exports.join() === "default";
      const isFromCommonjs = metafile.inputs[entryPoint]?.format === "cjs";
      return [{ source: absolute(entryPoint), path: absolute(file), exports, assignsDefault, isFromCommonjs }];
    });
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
    for (const { path: file, text } of errors.length === 0 ? files : []) {
      if (file.endsWith(".map")) writeMap(file, text);
      else outputFiles.push({ path: file, text, contents: Buffer.from(text), hash: "" });
    }
    // tsup prints the first five of these errors, and without frames.
    if (errors.length > 0 && tsup.format === tsup.options.format.find((format) => format !== "iife")) {
      tsup.logger.error("DTS", errors.map(inFull).join("\n\n"));
    }
    return { errors: errors.map(toEsbuildMessage), warnings: warnings.map(toEsbuildMessage) };
  });
}

/** @param {string} file */
const hasScriptExtension = (file) => /\.[cm]?js$/.test(file);

/**
 * tsup writes every output file but the maps of files that it does not know.
 * @param {string} file
 * @param {string} text
 */
function writeMap(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/**
 * @param {EsbuildBuild} esbuild
 * @param {TsupBuild} tsup
 * @returns {import("./resolution.js").Bundler}
 */
function describe(esbuild, tsup) {
  const { absWorkingDir, tsconfig, outdir, alias } = esbuild.initialOptions;
  return {
    cwd: absWorkingDir ?? process.cwd(),
    project: tsconfig,
    outDir: outdir,
    alias,
    isExternal: (specifier) => isListed(tsup.options.external ?? [], specifier),
    async resolve(specifier, importer) {
      const found = await esbuild.resolve(specifier, {
        importer,
        resolveDir: path.dirname(importer),
        kind: "import-statement",
      });
      return found.errors.length > 0 ? null : { id: found.path, external: found.external };
    },
  };
}

module.exports = { tsupHooks };
