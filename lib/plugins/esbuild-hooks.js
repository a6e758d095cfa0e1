// The plugin for esbuild itself.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { Passes } = require("./declarations.js");
const { describe, scriptsOf, toOutputFile, writeFile } = require("./esbuild-build.js");
const { toEsbuildMessage } = require("./messages.js");
const { hasTypes } = require("./module-ids.js");
const { checkOptions } = require("./options.js");
const { escaped, wildcard } = require("./patterns.js");

/** @import { BuildOptions, PartialMessage, Plugin, PluginBuild } from "esbuild" */
/** @import { Pass } from "./declarations.js" */
/** @import { PluginOptions } from "./options.js" */

const NO_FORMAT = 'An IIFE gets no declarations. For a library, set `format` to "esm" or "cjs".';

/**
 * @param {PluginOptions | undefined} given
 * @returns {Plugin & { setup(build: PluginBuild): void }}
 */
function esbuildHooks(given) {
  const options = checkOptions(given);
  const passes = new Passes(options);
  return {
    name: "jsdoc-dts",
    setup(esbuild) {
      const { outdir, outfile, format } = esbuild.initialOptions;
      if (!outdir && !outfile) return;
      if (formatOf(esbuild.initialOptions) !== "iife") declareBeside(esbuild, passes, options);
      else if (!format) esbuild.onStart(() => ({ warnings: [{ text: NO_FORMAT }] }));
    },
  };
}

/**
 * @param {BuildOptions} config
 * @returns {BuildOptions["format"]} Nothing where each file keeps its own.
 */
function formatOf({ format, bundle, platform = "browser" }) {
  return format ?? (bundle ? /** @type {const} */ ({ browser: "iife", node: "cjs", neutral: "esm" })[platform] : undefined);
}

/**
 * @param {PluginBuild} esbuild
 * @param {Passes} passes
 * @param {PluginOptions} options
 */
function declareBeside(esbuild, passes, options) {
  const config = esbuild.initialOptions;
  const { entryPoints = [], external = [] } = config;
  const bundler = describe(esbuild, external.map((it) => (it.includes("*") ? wildcard(it) : it)));
  const written = Object.values(entryPoints).map((it) => (typeof it === "string" ? it : it.in));
  if (written.length === 0) return;
  config.metafile = true;

  /** @type {Pass | undefined} */
  let pass;
  /** @type {string[]} */
  let unwatched = [];
  esbuild.onStart(async () => {
    pass = undefined;
    const entries = (await Promise.all(written.map((it) => filesOf(esbuild, bundler.cwd, it)))).flat().filter(hasTypes);
    if (entries.length === 0) return;
    pass = await passes.get(bundler, entries, options.bundle ?? !!config.bundle);
    unwatched = [...(await pass.inputs())];
  });

  // esbuild takes files to watch only from a hook that loads. With no contents in the answer, it goes on as usual.
  const filter = new RegExp(written.map((it) => escaped(path.parse(it).name.split("*").at(-1) ?? "")).join("|"));
  esbuild.onLoad({ filter, namespace: "file" }, () => (unwatched.length > 0 ? { watchFiles: unwatched.splice(0) } : undefined));

  esbuild.onEnd(async ({ metafile, outputFiles, errors: others }) => {
    const scripts = pass && metafile && others.length === 0 ? scriptsOf(metafile, bundler.cwd, pass.sources) : [];
    if (!pass || scripts.length === 0) return undefined;
    const outDir = path.resolve(bundler.cwd, bundler.outDir ?? "");
    const { files, errors, warnings } = await pass.emit({ outDir, isCommonjs: formatOf(config) !== "esm", scripts });
    for (const file of errors.length === 0 ? files : []) {
      if (config.write === false) outputFiles?.push(toOutputFile(file));
      else writeFile(file);
    }
    const messages = { errors: errors.map(toEsbuildMessage), warnings: warnings.map(toEsbuildMessage) };
    await logIfEnded(esbuild, messages);
    return messages;
  });
}

/**
 * A context logs what `onEnd` returns. `build()` does not, since it has ended by then, and refuses to resolve.
 * @param {PluginBuild} esbuild
 * @param {{ errors: PartialMessage[], warnings: PartialMessage[] }} messages
 */
async function logIfEnded(esbuild, { errors, warnings }) {
  const { logLevel = "warning", color = process.stderr.isTTY } = esbuild.initialOptions;
  if (errors.length + warnings.length === 0 || logLevel === "silent") return;
  if (await esbuild.resolve(".", { kind: "entry-point" }).catch(() => undefined)) return;
  const format = (/** @type {"error" | "warning"} */ kind, /** @type {PartialMessage[]} */ list) =>
    esbuild.esbuild.formatMessages(list.map((it) => ({ ...it, pluginName: "jsdoc-dts" })), { kind, color });
  const texts = await Promise.all([format("warning", logLevel === "error" ? [] : warnings), format("error", errors)]);
  process.stderr.write(texts.flat().join(""));
}

/**
 * @param {PluginBuild} esbuild
 * @param {string} cwd
 * @param {string} entry A path, a package or a pattern.
 * @returns {Promise<string[]>}
 */
async function filesOf(esbuild, cwd, entry) {
  const absolute = path.resolve(cwd, entry);
  if (entry.includes("*")) {
    const folder = path.dirname(absolute.slice(0, absolute.indexOf("*") + 1));
    const below = escaped(path.relative(folder, absolute).replaceAll(path.sep, "/"));
    const pattern = new RegExp(`^${below.replace(/(\\\*){2,}\/|\\\*/g, (stars) => (stars.length > 2 ? "(?:.*/)?" : "[^/]*"))}$`);
    const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
    const found = names.filter((name) => pattern.test(name.replaceAll(path.sep, "/"))).map((name) => path.join(folder, name));
    return found.map((file) => (esbuild.initialOptions.preserveSymlinks ? file : fs.realpathSync(file)));
  }
  // An entry needs no `./`, nor its extension.
  for (const specifier of [absolute, entry]) {
    const found = await esbuild.resolve(specifier, { kind: "entry-point", resolveDir: cwd });
    if (found.errors.length === 0) return found.namespace === "file" && !found.suffix ? [found.path] : [];
  }
  return [];
}

module.exports = { esbuildHooks };
