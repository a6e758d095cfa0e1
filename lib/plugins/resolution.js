// Asks the bundler about the imports of the declarations. It has never seen those that only types use.
"use strict";
const fs = require("node:fs");
const { isBuiltin } = require("node:module");
const path = require("node:path");
const { unwrapped } = require("./module-ids.js");
const { escaped, isListed } = require("./patterns.js");

/** @import { PluginOptions } from "./options.js" */

/**
 * @typedef {object} Bundler
 * @property {string} cwd
 * @property {string} [project] Its tsconfig.json.
 * @property {string} [outDir]
 * @property {Record<string, string>} [alias] Those that the project can follow alone, which saves starting again.
 * @property {(specifier: string) => string[]} [aliased] What its other aliases may make of a specifier.
 * @property {(specifier: string, importer: string, target: string | null) => boolean} isExternal By its config alone.
 * @property {(specifier: string, importer: string) => Promise<{ id: string, external?: unknown } | null>} resolve
 */

/** @typedef {{ specifier: string, importer: string, target: string | null, joins: boolean, isPrinted: boolean }} Import */

/** Where the bundler and the project disagree about the imports, as options for the project's next start. */
class Disagreements {
  /** @type {Record<string, Record<string, string[]>>} By importer and specifier, the specifiers to try first. */
  redirects = {};
  #asked = new Set();
  #ownAliases;
  #bundler;
  #isBundled;
  #shipped;

  /**
   * @param {PluginOptions} options
   * @param {Bundler} bundler
   * @param {boolean} isBundled
   */
  constructor(options, bundler, isBundled) {
    this.external = [...(options.external ?? [])];
    this.inline = [...((isBundled && options.inline) || [])];
    this.#ownAliases = Object.keys(options.alias ?? {});
    this.#bundler = bundler;
    this.#isBundled = isBundled;
    this.#shipped = dependenciesOf(bundler.cwd);
  }

  /**
   * @param {Import[]} imports
   * @returns {Promise<boolean>} Whether any was news.
   */
  async learn(imports) {
    let hasNews = false;
    for (const it of imports) {
      if (it.specifier.startsWith("node:")) continue;
      if ((await this.#learnTarget(it)) || (await this.#learnBoundary(it))) hasNews = true;
    }
    return hasNews;
  }

  /**
   * Which file an import means.
   * @param {Import} it
   */
  async #learnTarget({ specifier, importer, target }) {
    if (!this.#isFirst("target", importer, specifier)) return false;
    if (target && isListed(this.#ownAliases, specifier)) return false;
    const instead = this.#bundler.aliased?.(specifier) ?? [];
    if (target && instead.length === 0) return false;
    if (this.#bundler.isExternal(specifier, importer, null)) return false;
    if (!target) instead.push(...(await this.#find(specifier, importer)));
    if (instead.length === 0) return false;
    this.redirects[importer] = { ...this.redirects[importer], [specifier]: instead };
    return true;
  }

  /**
   * @param {string} specifier
   * @param {string} importer
   * @returns {Promise<string[]>} The bundler's answer, if it can lead to the project's own types.
   */
  async #find(specifier, importer) {
    const resolved = isBuiltin(specifier) ? null : await this.#bundler.resolve(specifier, importer).catch(() => null);
    if (!resolved || resolved.external || specifier.includes("?")) return [];
    const file = unwrapped(resolved.id);
    if (!path.isAbsolute(file) || (file.includes("node_modules") && !isRelative(specifier))) return [];
    // An alias plugin answers with a path that is no file when only a declaration file is there.
    return /\.([cm]?[jt]sx?|json|vue|svelte)$/i.test(file) || !isFile(file) ? [file] : [];
  }

  /**
   * Whether that file's types go in the output.
   * @param {Import} it
   */
  async #learnBoundary({ specifier, importer, target, joins, isPrinted }) {
    if (isRelative(specifier)) {
      const isAtStake = isPrinted && (joins || !target) && this.#isFirst("boundary", importer, specifier);
      return isAtStake && this.#bundler.isExternal(specifier, importer, target) && this.#keepOut(specifier);
    }
    if (!target || !this.#isFirst("boundary", specifier)) return false;
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    if (this.inline.includes(name) || (!joins && (!this.#isBundled || this.#shipped.has(name)))) return false;
    const resolved = await this.#bundler.resolve(specifier, importer).catch(() => null);
    if (!resolved || resolved.external) return !!resolved && joins && this.#keepOut(specifier);
    const file = unwrapped(resolved.id);
    const isTakenIn = path.isAbsolute(file) && /\.([cm]?[jt]sx?|json|vue|svelte)$/i.test(file);
    if (!isTakenIn || joins || isListed(this.external, specifier)) return false;
    // The bundler would take this package in, so a consumer does not have it.
    this.inline.push(name);
    return true;
  }

  /** @param {string} specifier */
  #keepOut(specifier) {
    this.external.push(new RegExp(`^${escaped(specifier)}$`));
    return true;
  }

  /** @param {string[]} question */
  #isFirst(...question) {
    return this.#asked.size < this.#asked.add(question.join("\0")).size;
  }
}

/** @param {string} specifier */
const isRelative = (specifier) => /^\.\.?(\/|$)/.test(specifier);

/** @param {string} file */
const isFile = (file) => fs.existsSync(file) && fs.statSync(file).isFile();

/**
 * The packages whose types a consumer gets by installing the nearest package.
 * @param {string} folder
 * @returns {Set<string>}
 */
function dependenciesOf(folder) {
  try {
    const manifest = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const names = Object.keys({
      ...manifest.dependencies,
      ...manifest.peerDependencies,
      ...manifest.optionalDependencies,
    });
    return new Set(names.map((name) => name.replace(/^@types\/(.+)__/, "@$1/").replace(/^@types\//, "")));
  } catch {
    return folder === path.dirname(folder) ? new Set() : dependenciesOf(path.dirname(folder));
  }
}

module.exports = { Disagreements };
