// The plugin for every bundler with Rollup's hooks: Rollup, Rolldown, Vite and tsdown.
"use strict";
const path = require("node:path");
const { isInstalled } = require("../paths.js");
const { Passes } = require("./declarations.js");
const { inFull, toRollupLog } = require("./messages.js");
const { hasTypes, sourceOfEntry } = require("./module-ids.js");
const { checkOptions } = require("./options.js");
const { atLastModule, isRollup3 } = require("./rollup3-watch.js");

/** @import { InputOptions, ModuleInfo, NormalizedOutputOptions, OutputChunk, OutputOptions } from "rollup" */
/** @import { Plugin, PluginContext } from "rollup" */
/** @import { Pass } from "./declarations.js" */
/** @import { PluginOptions } from "./options.js" */
/** @import { Bundler } from "./resolution.js" */

/**
 * What a config says. Rolldown adds `cwd`, `tsconfig` and `resolve` to Rollup's, and Vite its aliases.
 * @typedef {InputOptions & { output?: OutputOptions | OutputOptions[], cwd?: string, tsconfig?: string | boolean,
 *   resolve?: { alias?: Record<string, unknown> }, vite?: Pick<Bundler, "alias" | "aliased"> }} Config
 */

/**
 * @param {PluginOptions | undefined} given
 * @param {Partial<Config>} [outer] What a tool around the bundler knows. It may be filled in later.
 * @returns {Plugin}
 */
function rollupHooks(given, outer = {}) {
  const options = checkOptions(given);
  const passes = new Passes(options);
  /** @type {Config} */
  let config = {};
  /** @type {Pass | undefined} */
  let latest;
  /** @type {string[]} */
  let inputs = [];
  const expectsModules = () => [config.output ?? []].flat().some((output) => output.preserveModules);

  /**
   * @param {PluginContext} context
   * @param {string[]} sources
   * @param {boolean} isBundled
   */
  async function passFor(context, sources, isBundled) {
    const known = new Set(latest?.isBundled === isBundled ? latest.sources : []);
    if (latest && sources.every((source) => known.has(source))) return latest;
    return (latest = await passes.get(describe(context, config), sources, isBundled));
  }

  /**
   * @param {PluginContext} context
   * @param {string | null} id
   * @param {boolean} isEntry
   * @param {boolean} isTree Whether every module of the project gets a script and a declaration file.
   * @returns {string[]} The source to declare for a module, if any.
   */
  function sourceOf(context, id, isEntry, isTree) {
    if (isEntry) return [sourceOfEntry(id, inputs) ?? []].flat();
    if (!isTree || !id || isInstalled(id) || !hasTypes(id)) return [];
    const info = context.getModuleInfo(id);
    // The script of such a module exports the function that loads it, and nothing that it declares.
    return info?.isExternal || info?.meta.commonjs?.isCommonJS === "withRequireFunction" ? [] : [id];
  }

  /**
   * The bundler does not know the files that only types reach.
   * @param {PluginContext} context
   */
  async function watchInputs(context) {
    const isBundled = options.bundle ?? !expectsModules();
    const sources = [...context.getModuleIds()].flatMap((id) =>
      sourceOf(context, id, !!context.getModuleInfo(id)?.isEntry, expectsModules() && !isBundled),
    );
    if (sources.length === 0) return;
    const pass = await passFor(context, sources, isBundled);
    for (const file of await pass.inputs()) context.addWatchFile(file);
  }

  return {
    name: "jsdoc-dts",

    options: {
      order: "post",
      handler(inputOptions) {
        config = { ...inputOptions, ...outer };
        if (!isRollup3(this.meta) || !this.meta.watchMode) return null;
        return { ...inputOptions, plugins: [inputOptions.plugins, atLastModule(watchInputs)] };
      },
    },

    // The work starts here, and runs on the pool while the bundler reads its modules.
    buildStart: {
      order: "post",
      sequential: true,
      async handler({ input }) {
        latest = undefined;
        inputs = Object.values(input);
        // Which modules are preserved is known only at the end.
        if (expectsModules() && !options.bundle) return;
        const resolve = (/** @type {string} */ id) => this.resolve(id, undefined, { isEntry: true });
        const entries = await Promise.all(inputs.map(resolve));
        const sources = entries.flatMap((entry) => sourceOfEntry(entry?.id, inputs) ?? []);
        if (sources.length > 0) await passFor(this, sources, options.bundle ?? true);
      },
    },

    async buildEnd(error) {
      if (!error && !isRollup3(this.meta)) await watchInputs(this);
    },

    async generateBundle(output, bundle) {
      if (output.format === "iife") return;
      const isBundled = options.bundle ?? !output.preserveModules;
      const outDir = path.resolve(config.cwd ?? "", output.dir ?? path.dirname(output.file ?? "dist/index.js"));
      const scripts = Object.values(bundle)
        .filter((file) => file.type === "chunk")
        .flatMap((chunk) =>
          sourceOf(this, chunk.facadeModuleId, chunk.isEntry, output.preserveModules && !isBundled).map((source) =>
            scriptOf(this, source, chunk, output, outDir),
          ),
        );
      if (scripts.length === 0) return;

      const pass = await passFor(
        this,
        scripts.map(({ source }) => source),
        isBundled,
      );
      const { files, errors, warnings } = await pass.emit({ outDir, isCommonjs: isCommonjs(output), scripts });
      for (const warning of warnings) {
        // Of a warning, Rolldown and most versions of Vite print no frame.
        const log = toRollupLog(warning);
        const showsFrame = !config.vite && !("rolldownVersion" in this.meta);
        this.warn(showsFrame ? log : { ...log, message: inFull(warning), frame: undefined });
      }
      if (errors.length > 0) this.error(asOneError(errors));
      for (const file of files) {
        this.emitFile({
          type: "asset",
          fileName: path.relative(outDir, file.path).replaceAll(path.sep, "/"),
          source: file.text,
        });
      }
    },

    watchChange: () => passes.clear(),
    closeWatcher: () => passes.clear(),
  };
}

/** @param {NormalizedOutputOptions} output */
const isCommonjs = ({ format }) => format === "cjs" || format === "umd";

/**
 * @param {PluginContext} context
 * @param {string} source
 * @param {OutputChunk} chunk
 * @param {NormalizedOutputOptions} output
 * @param {string} outDir
 */
function scriptOf(context, source, { fileName, exports, isEntry }, output, outDir) {
  const assignsDefault = isCommonjs(output) && output.exports !== "named" && exports.join() === "default";
  /** @type {(ModuleInfo & { inputFormat?: string }) | null} Rolldown has `inputFormat`, and Rollup's plugin `meta`. */
  const info = context.getModuleInfo(source);
  const isFromCommonjs = info?.inputFormat === "cjs" || !!info?.meta.commonjs?.isCommonJS;
  return { source, path: path.join(outDir, fileName), exports, assignsDefault, isFromCommonjs, isInner: !isEntry };
}

/**
 * A bundler takes one error, and shows its frame last.
 * @param {import("../types.js").Diagnostic[]} errors
 */
function asOneError([first, ...others]) {
  const log = toRollupLog(first);
  return { ...log, frame: [log.frame ?? [], others.map(inFull)].flat().join("\n\n") };
}

/**
 * @param {PluginContext} context
 * @param {Config} config
 * @returns {Bundler}
 */
function describe(context, { cwd = process.cwd(), tsconfig, external = [], resolve, vite, output = [] }) {
  const [first] = [output].flat();
  const aliases = Object.entries(resolve?.alias ?? {}).filter(([, target]) => typeof target === "string");
  /** @type {(id: string, importer: string, isResolved: boolean) => boolean} */
  const matches =
    typeof external === "function"
      ? (...args) => !!external(...args)
      : (id) => [external].flat().some((it) => (typeof it === "string" ? it === id : id.search(it) >= 0));
  return {
    cwd,
    project: typeof tsconfig === "string" ? tsconfig : undefined,
    outDir: first?.dir ?? (first?.file && path.dirname(first.file)),
    alias: /** @type {Record<string, string>} */ (Object.fromEntries(aliases)),
    ...vite,
    isExternal: (specifier, importer, target) =>
      matches(specifier, importer, false) || (!!target && matches(target, importer, true)),
    resolve: async (specifier, importer) =>
      matches(specifier, importer, false) ? { id: specifier, external: true } : context.resolve(specifier, importer),
  };
}

module.exports = { rollupHooks };
