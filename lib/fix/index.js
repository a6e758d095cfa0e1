// Runs tsc between the addon's steps of a fix. `src/node/fix.rs` is the other side.
"use strict";
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const native = require("../native.js");
const { referencedProjects } = require("../solution.js");

/** @import { BuildOptions } from "../build.js" */
/** @import { Question } from "./check.js" */
/** @import { AskOptions, Diagnostic } from "../types.js" */

/**
 * @typedef {object} FixOnlyOptions
 * @property {boolean} [dryRun] Return the edits, and change no file.
 */

/** @typedef {BuildOptions & AskOptions & FixOnlyOptions} FixOptions */

/**
 * Text to put into a source. The edits of a file are in order, and their places refer to it as it was.
 * @typedef {object} Edit
 * @property {string} fileName
 * @property {number} start In UTF-16 units of the decoded text.
 * @property {number} end The same as `start`: a fix only adds.
 * @property {string} text
 * @property {number} line From 1.
 * @property {number} column From 1.
 */

/**
 * @typedef {object} FixResult
 * @property {Edit[]} edits
 * @property {Diagnostic[]} diagnostics What is left. The help of a warning that could not be fixed gives the reason.
 * @property {number} fixed How many warnings are gone.
 */

/**
 * Writes the annotations that the warnings ask for into the sources, with types from the project's own TypeScript.
 * @param {FixOptions} [options]
 * @returns {Promise<FixResult>}
 */
async function fix(options) {
  /** @type {FixResult[]} */
  const results = [];
  for (const project of [...referencedProjects(options), options]) results.push(await fixProject(project));
  return {
    edits: results.flatMap((result) => result.edits),
    diagnostics: results.flatMap((result) => result.diagnostics),
    fixed: results.reduce((sum, result) => sum + result.fixed, 0),
  };
}

/**
 * @param {FixOptions | undefined} options
 * @returns {Promise<FixResult>}
 */
async function fixProject(options) {
  // It loads child_process, which nobody else who requires the package should pay for.
  const { findTypeScript, runTsc } = require("../typescript.js");
  const { TypeCheck } = require("./check.js");
  const fixer = native.openFixer(options, process.cwd());
  const { onProgress, signal, typescript: name = "typescript", timeout = 600, memory = 4096 } = options ?? {};
  const temporary = fs.mkdtempSync(path.join(os.tmpdir(), "jsdoc-dts-fix-"));
  try {
    /** @type {Question | null} */
    const question = JSON.parse(await fixer.ask(temporary));
    const typescript = question && findTypeScript(name, question.folder, path.resolve(options?.cwd ?? "."));
    /** @type {{ name: string, timeout: number, memory: number, version?: string, output?: string, stopped?: string }} */
    let run = { name, timeout, memory, version: typescript?.version };
    if (question && typescript && (await fixer.accepts(typescript.version))) {
      const config = path.join(temporary, "tsconfig.json");
      fs.writeFileSync(config, JSON.stringify(question.config));
      const onTick = (/** @type {number} */ seconds) => onProgress?.(`asking TypeScript ${typescript.version} for types: ${Math.floor(seconds)} s`);
      onTick(0);
      const bounds = { seconds: timeout, megabytes: memory, signal, onTick };
      run = { ...run, ...(await runTsc(typescript, config, bounds)) };
      const check = new TypeCheck(question, temporary, (file) => runTsc(typescript, file, bounds));
      for (let breaking = {}; ; ) {
        const texts = new Map(JSON.parse(await fixer.propose(JSON.stringify({ ...run, breaking }))));
        if (texts.size === 0) break;
        breaking = await check.breaking(texts);
        run.stopped = check.stopped;
        if (Object.keys(breaking).length === 0) break;
      }
    }
    signal?.throwIfAborted();
    return JSON.parse(await fixer.apply(JSON.stringify(run)));
  } finally {
    await fixer.close();
    fs.rmSync(temporary, { recursive: true, force: true, maxRetries: 3 });
  }
}

module.exports = { fix };
