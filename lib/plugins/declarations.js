// The part of the plugins that knows no bundler: declares a project once, and lays it out for each output.
"use strict";
const fs = require("node:fs");
const native = require("../native.js");
const { Disagreements } = require("./resolution.js");

/** @import { Diagnostic } from "../types.js" */
/** @import { PluginOptions } from "./options.js" */
/** @import { Bundler } from "./resolution.js" */

/**
 * A JavaScript file that the bundler wrote for a source.
 * @typedef {object} Script
 * @property {string} source
 * @property {string} path
 * @property {string[]} exports
 * @property {boolean} assignsDefault It has `module.exports = value` for the source's `export default value`.
 * @property {boolean} isFromCommonjs The bundler read the source as CommonJS.
 * @property {boolean} [isInner] It is a preserved module, and no entry of the bundler's.
 */

/** @typedef {{ outDir: string, isCommonjs: boolean, scripts: Script[] }} Output */
/** @typedef {{ handle: any, inputs: string[], stamps: string | undefined }} Declared */

/** One declared project. */
class Pass {
  /** Formats share most of their diagnostics, and each is shown once. */
  #shown = new Set();
  /** @type {Promise<unknown>} The addon takes one call at a time. */
  #queue = Promise.resolve();
#options;
  #cwd;
  #declared;

  /**
   * @param {PluginOptions} options
   * @param {Bundler} bundler
   * @param {string[]} sources
   * @param {boolean} isBundled
   */
  constructor(options, bundler, sources, isBundled) {
    this.sources = sources;
    this.isBundled = isBundled;
    this.#options = options;
    this.#cwd = bundler.cwd;
    this.#declared = declare(options, bundler, sources, isBundled);
    // Nobody asks for the result if the bundler fails first.
    this.#declared.catch(() => {});
  }

  async inputs() {
    return (await this.#declared).inputs;
  }

  async isCurrent() {
    const declared = await this.#declared.catch(() => undefined);
    return declared?.stamps !== undefined && declared.stamps === stampsOf(declared.inputs, Infinity);
  }

  close() {
    this.#queue.then(async () => (await this.#declared).handle.close()).catch(() => {});
  }

  /**
   * @param {Output} output
   * @returns {Promise<{ files: { path: string, text: string }[], errors: Diagnostic[], warnings: Diagnostic[] }>}
   */
  async emit(output) {
    const declared = await this.#declared;
    const scripts = output.scripts.map(({ source, path, exports, assignsDefault, isFromCommonjs }) => ({
      entry: this.sources.indexOf(source),
      path,
      assignsDefault,
      wrapsCommonjs: isFromCommonjs && !assignsDefault && exports.includes("default"),
      hasNames: exports.some((name) => name !== "default"),
    }));
    const [head, ...texts] = await this.#inTurn(() => declared.handle.emitBeside(JSON.stringify({ ...output, scripts })));
    /** @type {{ files: { path: string }[], diagnostics: Diagnostic[] }} */
    const { files: paths, diagnostics } = JSON.parse(head);
    const files = paths.map(({ path }, i) => ({ path, code: texts[2 * i], map: texts[2 * i + 1] || undefined }));
    const { check, report } = this.#options;
    if (report && diagnostics.every(({ severity }) => severity !== "error")) {
      const entries = scripts.filter((_, i) => !output.scripts[i].isInner).map(({ entry }) => entry);
      const make = () => require("../report/file.js").makeReport([{ handle: declared.handle, entries }], { report, check }, this.#cwd);
      diagnostics.push(...(await this.#inTurn(make)).diagnostics);
    }
    if (check === true) diagnostics.push(...require("../check.js").checkOutputs(files.splice(0), this.#cwd));

    const fails = (/** @type {Diagnostic} */ { severity }) => severity === "error" || !!this.#options.denyWarnings;
    const errors = diagnostics.filter(fails);
    // The cure may be a new file, which no stamp shows.
    if (errors.length > 0) declared.stamps = undefined;
    const isNew = (/** @type {Diagnostic} */ { fileName, start, code }) =>
      this.#shown.size < this.#shown.add(`${fileName}:${start}:${code}`).size;
    return {
      errors,
      warnings: diagnostics.filter((diagnostic) => !fails(diagnostic) && isNew(diagnostic)),
      files: files.flatMap(({ path, code, map }) => [{ path, text: code }, ...(map ? [{ path: `${path}.map`, text: map }] : [])]),
    };
  }

  /**
   * @template Result
   * @param {() => Promise<Result>} call
   */
  #inTurn(call) {
    const result = this.#queue.then(call);
    this.#queue = result.catch(() => {});
    return result;
  }
}

/** A plugin's passes. Rolldown and tsup run a whole build for each format, and those builds share one. */
class Passes {
  /** @type {Map<string, Pass>} */
  #passes = new Map();
  #options;

  /** @param {PluginOptions} options */
  constructor(options) {
    this.#options = options;
  }

  /**
   * Resolves as soon as a new pass has started, or an old one has proved current.
   * @param {Bundler} bundler
   * @param {string[]} sources
   * @param {boolean} isBundled
   * @returns {Promise<Pass>}
   */
  async get(bundler, sources, isBundled) {
    const distinct = [...new Set(sources)].sort();
    const key = JSON.stringify([bundler.cwd, bundler.project, distinct, isBundled]);
    const old = this.#passes.get(key);
    if (old && !(await old.isCurrent()) && this.#passes.get(key) === old) this.#passes.delete(key);
    const pass = this.#passes.get(key) ?? new Pass(this.#options, bundler, distinct, isBundled);
    this.#passes.set(key, pass);
    return pass;
  }

  /** For when no build is running. */
  clear() {
    for (const pass of this.#passes.values()) pass.close();
    this.#passes.clear();
  }
}

/**
 * Starts again for as long as the bundler's answers about the imports change anything. Mostly they do not.
 * @param {PluginOptions} pluginOptions
 * @param {Bundler} bundler
 * @param {string[]} entries
 * @param {boolean} bundle
 * @returns {Promise<Declared>}
 */
async function declare({ denyWarnings: _, ...options }, bundler, entries, bundle) {
  const { cwd, outDir } = bundler;
  const project = options.project ?? bundler.project;
  const alias = { ...options.alias, ...bundler.alias, ...options.alias };
  const disagreements = new Disagreements(options, bundler, bundle);
  for (const started = Date.now() + 1; ;) {
    const { external, inline, redirects } = disagreements;
    const settings = { ...options, alias, external, inline, cwd, project, outDir, entries, bundle };
    const handle = native.openProject(settings, cwd, false);
    const { inputs, imports } = JSON.parse(await handle.declare(JSON.stringify(redirects)));
    if (!(await disagreements.learn(imports))) return { handle, inputs, stamps: stampsOf(inputs, started) };
    handle.close();
  }
}

/**
 * @param {string[]} files
 * @param {number} before
 * @returns {string | undefined} Nothing if one has changed since that time, and so perhaps after it was read.
 */
function stampsOf(files, before) {
  const times = files.map((file) => fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0);
  return times.every((time) => time < before) ? times.join() : undefined;
}

module.exports = { Pass, Passes };
