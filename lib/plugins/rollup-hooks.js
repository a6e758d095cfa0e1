// The plugin for every bundler with Rollup's hooks: Rollup, Rolldown, Vite and tsdown.
"use strict";
const path = require("node:path");
const { Passes, hasTypes } = require("./declarations.js");
const { inFull, toRollupLog } = require("./messages.js");
const { checkOptions } = require("./options.js");

/** @import { InputOptions, NormalizedOutputOptions, OutputChunk, OutputOptions, Plugin, PluginContext } from "rollup" */
/** @import { Pass } from "./declarations.js" */
/** @import { PluginOptions } from "./options.js" */
/** @import { Bundler } from "./resolution.js" */

/**
 * What a config says. Rolldown adds the last three to Rollup's.
 * @typedef {InputOptions & { output?: OutputOptions | OutputOptions[], cwd?: string, tsconfig?: string | boolean,
 *   resolve?: { alias?: Record<string, unknown> } }} Config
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

  return {
    name: "jsdoc-dts",

    options: {
      order: "post",
      handler(inputOptions) {
        config = { ...inputOptions, ...outer };
      },
    },

    // The work starts here, and runs on the pool while the bundler reads its modules.
    buildStart: {
      order: "post",
      sequential: true,
      async handler({ input }) {
        latest = undefined;
        // Which modules are preserved is known only at the end.
        if (expectsModules() && !options.bundle) return;
        const resolve = (/** @type {string} */ id) => this.resolve(id, undefined, { isEntry: true });
        const sources = sourcesAmong((await Promise.all(Object.values(input).map(resolve))).map((entry) => entry?.id));
        if (sources.length > 0) await passFor(this, sources, options.bundle ?? true);
      },
    },

    async buildEnd(error) {
      if (error) return;
      const isBundled = options.bundle ?? !expectsModules();
      const isWanted = (/** @type {string} */ id) =>
        this.getModuleInfo(id)?.isEntry ||
        (expectsModules() && !isBundled && isOwn(id) && !this.getModuleInfo(id)?.isExternal);
      const sources = sourcesAmong([...this.getModuleIds()].filter(isWanted));
      if (sources.length === 0) return;
      const pass = await passFor(this, sources, isBundled);
      for (const file of await pass.inputs()) this.addWatchFile(file);
    },

    async generateBundle(output, bundle) {
      if (output.format === "iife") return;
      const isBundled = options.bundle ?? !output.preserveModules;
      const outDir = path.resolve(config.cwd ?? "", output.dir ?? path.dirname(output.file ?? "dist/index.js"));
      const isWanted = (/** @type {OutputChunk} */ { isEntry, facadeModuleId: id }) =>
        hasTypes(id) && (isEntry || (output.preserveModules && !isBundled && isOwn(id ?? "")));
      const chunks = Object.values(bundle)
        .filter((file) => file.type === "chunk")
        .filter(isWanted);
      if (chunks.length === 0) return;
      const scripts = chunks.map((chunk) => scriptOf(chunk, output, outDir));

      const pass = await passFor(
        this,
        scripts.map(({ source }) => source),
        isBundled,
      );
      const { files, errors, warnings } = await pass.emit({ outDir, isCommonjs: isCommonjs(output), scripts });
      for (const warning of warnings) {
        // Of a warning, Rolldown and Vite print no frame.
        const log = toRollupLog(warning);
        this.warn("rolldownVersion" in this.meta ? { ...log, message: inFull(warning) } : log);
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

/** @param {string} id */
const isOwn = (id) => !/[\\/]node_modules[\\/]/.test(id);

/** @param {(string | undefined)[]} ids */
const sourcesAmong = (ids) => /** @type {string[]} */ (ids.filter(hasTypes));

/** @param {NormalizedOutputOptions} output */
const isCommonjs = ({ format }) => format === "cjs" || format === "umd";

/**
 * @param {OutputChunk} chunk
 * @param {NormalizedOutputOptions} output
 * @param {string} outDir
 */
function scriptOf({ facadeModuleId, fileName, exports }, output, outDir) {
  const assignsDefault = isCommonjs(output) && output.exports !== "named" && exports.join() === "default";
  return { source: /** @type {string} */ (facadeModuleId), path: path.join(outDir, fileName), assignsDefault };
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
function describe(context, { cwd = process.cwd(), tsconfig, external = [], resolve, output = [] }) {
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
    isExternal: (specifier, importer, target) =>
      matches(specifier, importer, false) || (!!target && matches(target, importer, true)),
    resolve: async (specifier, importer) =>
      matches(specifier, importer, false) ? { id: specifier, external: true } : context.resolve(specifier, importer),
  };
}

module.exports = { rollupHooks };
