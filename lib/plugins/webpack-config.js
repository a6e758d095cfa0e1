// How webpack and Rspack would treat an import that they have never seen.
"use strict";
const path = require("node:path");
const { describeAliases } = require("./aliases.js");
const { wildcard } = require("./patterns.js");

/** @import { Compiler, ResolveOptions } from "webpack" */

/**
 * @param {Compiler} compiler
 * @returns {import("./resolution.js").Bundler}
 */
function describe(compiler) {
  const { context: cwd, outputPath, options } = compiler;
  /** @type {any[]} */
  const externals = [options.externals ?? []].flat();
  // Rspack has `tsConfig`, and webpack `tsconfig`.
  const { tsConfig, tsconfig = tsConfig } = /** @type {Record<string, any>} */ (options.resolve);
  const project = tsconfig?.configFile ?? tsconfig;

  /** @type {(folder: string, specifier: string) => Promise<string | false | undefined>} */
  const find = (folder, specifier) =>
    new Promise((resolve, reject) => {
      const resolver = compiler.resolverFactory.get("normal", { dependencyType: "esm" });
      resolver.resolve({}, folder, specifier, {}, (error, file) => (error ? reject(error) : resolve(file)));
    });

  return {
    cwd,
    project: typeof project === "string" ? project : undefined,
    outDir: outputPath,
    ...describeAliases(aliasesOf(options.resolve.alias), cwd),
    isExternal: (specifier) => externals.some((it) => names(it, specifier)),
    async resolve(specifier, importer) {
      const context = path.dirname(importer);
      const data = { context, request: specifier, dependencyType: "esm", contextInfo: { issuer: importer }, getResolve: () => withCallback(find) };
      for (const external of externals) {
        if (typeof external === "function" ? await ask(external, data) : names(external, specifier)) return { id: specifier, external: true };
      }
      const id = await find(context, specifier);
      return id ? { id } : null;
    },
  };
}

/**
 * @param {unknown} external
 * @param {string} specifier
 */
function names(external, specifier) {
  if (external instanceof RegExp) return specifier.search(external) >= 0;
  if (typeof external !== "object" || !external) return external === specifier;
  return Object.hasOwn(external, specifier) && Reflect.get(external, specifier) !== false;
}

/**
 * Such a function answers by its callback, or else by its result.
 * @param {Function} external
 * @param {{ context: string, request: string }} data
 * @returns {Promise<unknown>}
 */
function ask(external, data) {
  return new Promise((resolve, reject) => {
    const callback = (/** @type {unknown} */ error, /** @type {unknown} */ value) => (error ? reject(error) : resolve(value));
    const result = external.length === 3 ? external(data.context, data.request, callback) : external(data, callback);
    if (result?.then || external.length < 2) resolve(result);
  });
}

/** @param {(folder: string, specifier: string) => Promise<unknown>} find */
function withCallback(find) {
  /** @type {(folder: string, specifier: string, callback?: (error: unknown, file?: unknown) => void) => unknown} */
  const either = (folder, specifier, callback) =>
    callback ? find(folder, specifier).then((file) => callback(null, file), callback) : find(folder, specifier);
  return either;
}

/**
 * `name$` matches no subpath, and `false` stands for an empty module.
 * @param {ResolveOptions["alias"]} alias
 */
function aliasesOf(alias) {
  const list = Array.isArray(alias) ? alias.map((it) => [it.name + (it.onlyModule ? "$" : ""), it.alias]) : Object.entries(alias || {});
  return /** @type {[string, unknown][]} */ (list).flatMap(([name, targets]) => {
    const [target] = [targets].flat();
    if (typeof target !== "string") return [];
    if (!/\$$|\*/.test(name)) return { find: name, replacement: target };
    return { find: wildcard(name.replace(/\$$/, "")), replacement: target.replaceAll("$", "$$$$").replace("*", "$$1") };
  });
}

module.exports = { describe };
