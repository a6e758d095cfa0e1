// The projects of one call: one, or with `projectReferences` all that it references. `src/node/project.rs` is the other half.
"use strict";
const native = require("./native.js");

/** @import { BuildOptions, BuildResult } from "./build.js" */

/**
 * A result with what only the command reports.
 * @typedef {BuildResult & { tscWouldWriteJavaScript: boolean }} Report
 */

/** The options that name one project's files and folders. A referenced project has its own. */
const OWN_OPTIONS = ["entries", "include", "modules", "globals", "bundle", "inline", "rootDir", "outDir", "declarationDir"];

class Project {
  /** @type {Report | undefined} */
  last;
  /** @type {"new" | "built" | "failed"} */
  state = "new";

  /**
   * @param {BuildOptions | undefined} options
   * @param {boolean} omitsText
   */
  constructor(options, omitsText) {
    this.omitsText = omitsText;
    try {
      this.handle = native.openProject(options, process.cwd(), omitsText);
    } catch (error) {
      throw require("./foreign-options.js").withAdvice(error, "build");
    }
  }

  /** @returns {Promise<Report>} */
  async build() {
    this.state = "failed";
    const packed = await this.handle.build();
    this.state = "built";
    /** @type {Report} */
    const result = JSON.parse(packed[0]);
    if (!this.omitsText) result.files = this.#withTexts(result.files, packed);
    this.last = result;
    return result;
  }

  /**
   * @param {Report["files"]} files
   * @param {(string | undefined)[]} packed It has only the texts that are new since the last build.
   */
  #withTexts(files, packed) {
    const known = new Map(this.last?.files.map((file) => [file.path, file]));
    return files.map(({ path, source }, i) => {
      const old = known.get(path);
      const [code, map] = packed[2 * i + 1] === undefined ? [old?.code, old?.map] : packed.slice(2 * i + 1, 2 * i + 3);
      return { path, code: /** @type {string} */ (code), ...(map && { map }), ...(source && { source }) };
    });
  }
}

class Solution {
  /** @type {Map<string, Project>} The referenced projects by config, in build order. */
  #references = new Map();
  /** @type {BuildResult["diagnostics"]} Why the references have no order. */
  #faults = [];
  /** @type {string[]} */
  #hints = [];
  #isCancelled = false;
  /** The main project's, once its references are known. */
  #config = "";
  #main;
  #options;
  #omitsText;
  #buildsOnce;

  /**
   * @param {BuildOptions | undefined} options
   * @param {{ omitsText?: boolean, buildsOnce?: boolean }} [mode] With `omitsText`, files have no `code`.
   * @throws {TypeError} For a wrong option.
   */
  constructor(options, { omitsText = false, buildsOnce = false } = {}) {
    this.#buildsOnce = buildsOnce;
    this.#omitsText = omitsText && options?.check !== true;
    this.#main = new Project(options, this.#omitsText);
    this.#options = { ...options };
  }

  /**
   * @param {string[]} [hints] The files and folders that may have changed since the last build.
   * @returns {Promise<Report | undefined>} Nothing if they make no difference, or after `cancel`.
   */
  async build(hints = []) {
    let hasChanged = this.#findReferences();
    /** @type {Report[]} */
    const reports = [];
    // A build that fails leaves its hints for the projects that it did not get to.
    const changed = (this.#hints = [...new Set([...this.#hints, ...hints])]);
    for (const project of this.#faults.length > 0 ? [] : this.#projects()) {
      if (this.#isCancelled) return undefined;
      if (project.state !== "new" && !(await project.handle.refresh(changed))) {
        if (project.state === "failed" || !project.last) return undefined;
        reports.push({ ...project.last, written: [], removed: [] });
        continue;
      }
      const report = await project.build();
      reports.push(report);
      hasChanged = true;
      if (project === this.#main) continue;
      // A later project reads these.
      for (const path of report.written.concat(report.removed)) changed.push(path);
      if (this.#buildsOnce && !this.#options.report) project.handle.close();
    }
    this.#hints = [];
    if (!hasChanged || this.#isCancelled) return undefined;
    /** @type {<Key extends Exclude<keyof BuildResult, "report">>(key: Key) => BuildResult[Key]} */
    const all = (key) => /** @type {any} */ ([]).concat(...reports.map((report) => report[key]));
    const result = {
      files: all("files"),
      inputs: reports.length > 1 ? [...new Set(all("inputs"))] : all("inputs"),
      diagnostics: this.#faults.concat(all("diagnostics")),
      written: all("written"),
      removed: all("removed"),
      shadowed: all("shadowed"),
      unresolved: all("unresolved"),
      tscWouldWriteJavaScript: reports.some((report) => report.tscWouldWriteJavaScript),
    };
    return this.#options.check || this.#options.report ? this.#review(result) : result;
  }

  /**
   * Adds what `check` and `report` ask for.
   * @param {Report} built
   * @returns {Promise<Report>}
   */
  async #review(built) {
    const { check, report, force, clean, entries, modules } = this.#options;
    const outdated = check === true ? require("./check.js").checkOutputs(built.files, this.cwd) : [];
    const checked = { ...built, diagnostics: built.diagnostics.concat(outdated) };
    // After an error the API may be incomplete.
    if (!report || clean || built.diagnostics.some(({ severity }) => severity === "error")) return checked;
    const path = require("node:path");
    const folderOf = (/** @type {string} */ config) => path.relative(path.dirname(this.#config), path.dirname(config));
    // With entries, the API is what they reach.
    const others = entries || modules ? [] : [...this.#references];
    const projects = others.map(([config, { handle }]) => ({ handle, folder: folderOf(config).replaceAll(path.sep, "/") }));
    projects.sort((a, b) => Number(a.folder > b.folder) - Number(a.folder < b.folder));
    const made = await require("./report/file.js").makeReport([this.#main, ...projects], { report, check, force }, this.cwd);
    return { ...checked, ...made, written: built.written.concat(made.written), diagnostics: checked.diagnostics.concat(made.diagnostics) };
  }

  get cwd() {
    return require("node:path").resolve(this.#options.cwd ?? ".");
  }

  /** @returns {string[]} */
  foldersToWatch() {
    const faulty = this.#faults.map((fault) => require("node:path").dirname(fault.fileName));
    return this.#projects().flatMap((project) => JSON.parse(project.handle.foldersToWatch())).concat(faulty);
  }

  /** Ends a running build between two files. */
  cancel() {
    this.#isCancelled = true;
    for (const project of this.#projects()) project.handle.cancel();
  }

  close() {
    for (const project of this.#projects()) project.handle.close();
  }

  #projects() {
    return [...this.#references.values(), this.#main];
  }

  /** @returns {boolean} Whether they differ from last time. */
  #findReferences() {
    if (!this.#options.projectReferences) return false;
    /** @type {{ configs: string[], diagnostics: BuildResult["diagnostics"] }} */
    const { configs, diagnostics } = JSON.parse(this.#main.handle.buildOrder());
    const before = JSON.stringify([[...this.#references.keys()], this.#faults]);
    this.#faults = diagnostics;
    this.#config = configs.at(-1) ?? "";
    if (diagnostics.length === 0) {
      const old = this.#references;
      const open = (/** @type {string} */ config) =>
        old.get(config) ?? new Project(optionsOfReference(this.#options, config), this.#omitsText);
      this.#references = new Map(configs.slice(0, -1).map((config) => [config, open(config)]));
      for (const [config, project] of old) if (!this.#references.has(config)) project.handle.close();
    }
    return before !== JSON.stringify([[...this.#references.keys()], this.#faults]);
  }
}

/**
 * @param {BuildOptions} options
 * @param {string} config
 * @returns {BuildOptions}
 */
function optionsOfReference(options, config) {
  const shared = Object.entries(options).filter(([name]) => !OWN_OPTIONS.includes(name));
  return { ...Object.fromEntries(shared), project: config };
}

/**
 * @param {BuildOptions | undefined} options
 * @returns {BuildOptions[]} With `projectReferences`, the options for each referenced project, in build order.
 */
function referencedProjects(options) {
  if (options?.projectReferences !== true) return [];
  const { cwd, project, ignoreConfig } = options;
  /** @type {{ configs: string[] }} */
  const { configs } = JSON.parse(native.openProject({ cwd, project, ignoreConfig }, process.cwd(), true).buildOrder());
  return configs.slice(0, -1).map((config) => optionsOfReference(options, config));
}

exports.Project = Project;
exports.Solution = Solution;
exports.referencedProjects = referencedProjects;
