// Has tsc check a fix before any source changes, on a copy of the project in the temporary folder.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { ancestors, isInstalled } = require("../paths.js");

/** @typedef {{ folder: string, sources: string[], config: { compilerOptions: any, files: string[] } }} Question */
/** @typedef {{ file: string, code: string, text: string }} CheckError */

/** Each costs a run of tsc. After the last, all that is left of the fix is given up. */
const ATTEMPTS = 4;
const CHECKING = { noEmit: true, noCheck: false, skipLibCheck: true, declaration: false, emitDeclarationOnly: false };

class TypeCheck {
  /** @type {string | undefined} Why tsc was stopped, if it was. */
  stopped;
  /** @type {CheckError[] | undefined} */
  #before;
  #attempts = 0;
  #question;
  #temporary;
  #runTsc;

  /**
   * @param {Question} question
   * @param {string} temporary
   * @param {(config: string) => Promise<{ output: string, stopped?: string }>} runTsc
   */
  constructor(question, temporary, runTsc) {
    this.#question = question;
    this.#temporary = temporary;
    this.#runTsc = runTsc;
  }

  /**
   * @param {Map<string, string>} texts The new text of each file that would change.
   * @returns {Promise<Record<string, string>>} Those that bring an error, each with that error.
   */
  async breaking(texts) {
    const after = await this.#errors(texts);
    if (after.length === 0) return {};
    this.#before ??= await this.#errors(new Map());
    const added = this.stopped ? [] : addedErrors(this.#before, after);
    const edited = [...texts.keys()];
    const isLast = ++this.#attempts === ATTEMPTS;
    return Object.fromEntries(added.flatMap((it) => (isLast ? edited : suspects(it, edited)).map((file) => [file, it.text])));
  }

  /** @param {Map<string, string>} texts */
  async #errors(texts) {
    const { sources, config } = this.#question;
    const folder = fs.mkdtempSync(path.join(this.#temporary, "check-"));
    /** @param {string} file */
    const copyOf = (file) => (isInstalled(file) ? file : path.join(folder, file.replace(":", "")));
    const own = sources.filter((file) => !isInstalled(file) && fs.existsSync(file));
    copyProject(own, texts, copyOf);

    const { paths, rootDirs, baseUrl } = config.compilerOptions;
    const compilerOptions = {
      ...config.compilerOptions,
      ...CHECKING,
      declarationDir: null,
      rootDir: path.parse(folder).root,
      paths: Object.fromEntries(Object.entries(paths).map(([name, targets]) => [name, targets.map(copyOf)])),
      rootDirs: rootDirs?.map(copyOf),
      baseUrl: baseUrl && copyOf(baseUrl),
    };
    const files = [...own.filter((file) => !file.endsWith(".json")).map(copyOf), ...config.files.filter(isInstalled)];
    const configFile = path.join(folder, "tsconfig.check.json");
    fs.writeFileSync(configFile, JSON.stringify({ ...config, compilerOptions, files }));
    const { output, stopped } = await this.#runTsc(configFile);
    this.stopped ??= stopped;

    const originals = new Map(own.map((file) => [copyOf(file), file]));
    return [...output.matchAll(/^(.+)\((\d+),\d+\): error (TS\d+): (.*)$/gm)].flatMap(([, copy, line, code, message]) => {
      const file = originals.get(path.resolve(folder, copy));
      return file && !stopped ? [{ file, code, text: `${path.basename(file)}:${line} ${code} ${message}` }] : [];
    });
  }
}

/**
 * @param {string[]} files
 * @param {Map<string, string>} texts
 * @param {(file: string) => string} copyOf
 */
function copyProject(files, texts, copyOf) {
  for (const folder of new Set(files.flatMap((file) => ancestors(path.dirname(file))))) {
    fs.mkdirSync(copyOf(folder), { recursive: true });
    const [manifest, packages] = ["package.json", "node_modules"].map((name) => path.join(folder, name));
    if (fs.existsSync(manifest)) fs.writeFileSync(path.join(copyOf(folder), "package.json"), fs.readFileSync(manifest));
    if (fs.existsSync(packages)) fs.symlinkSync(packages, path.join(copyOf(folder), "node_modules"), "junction");
  }
  for (const file of files) fs.writeFileSync(copyOf(file), texts.get(file) ?? fs.readFileSync(file));
}

/**
 * An annotation moves lines and changes how types are worded, so errors are counted by file and code.
 * @param {CheckError[]} before
 * @param {CheckError[]} after
 */
function addedErrors(before, after) {
  const left = new Map();
  for (const { file, code } of before) left.set(file + code, (left.get(file + code) ?? 0) + 1);
  return after.filter(({ file, code }) => left.set(file + code, (left.get(file + code) ?? 0) - 1).get(file + code) < 0);
}

/**
 * The edited file that has the error, or else those that its file may import, or else all.
 * @param {CheckError} error
 * @param {string[]} edited
 */
function suspects({ file }, edited) {
  if (edited.includes(file)) return [file];
  const text = fs.readFileSync(file, "utf8");
  const imported = edited.filter((it) => text.includes(`/${path.parse(it).name}`));
  return imported.length > 0 ? imported : edited;
}

module.exports = { TypeCheck };
