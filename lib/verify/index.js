// Declares a project in memory, and has another process compare the result with what TypeScript sees in the sources.
"use strict";
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const native = require("../native.js");
const { ancestors } = require("../paths.js");
const { Project, referencedProjects } = require("../solution.js");

/** @import { BuildOptions } from "../build.js" */
/** @import { AskOptions, Diagnostic } from "../types.js" */
/** @import { TypeScript } from "../typescript.js" */
/** @import { Question } from "./plan.js" */

/** @typedef {BuildOptions & AskOptions} VerifyOptions */

/**
 * @typedef {object} VerifyResult
 * @property {Diagnostic[]} diagnostics Those of a build, then an error for each difference.
 * @property {number} compared How many public names were compared.
 * @property {string[]} skipped The sources that TypeScript cannot read, which are components.
 */

const USE_VERSION_6 = "install version 6 beside it with `npm install --save-dev ts6@npm:typescript@6`, and add --typescript ts6";

/**
 * Compares every public type of the declarations with what the project's own TypeScript sees in the sources. It changes
 * no file.
 * @param {VerifyOptions} [options]
 * @returns {Promise<VerifyResult>} A wrong option rejects it with a `TypeError`.
 */
async function verify(options) {
  native.checkVerifyOptions(options, process.cwd());
  /** @type {VerifyResult[]} */
  const results = [];
  for (const project of [...referencedProjects(options), options ?? {}]) results.push(await verifyProject(project));
  return {
    diagnostics: results.flatMap((result) => result.diagnostics),
    compared: results.reduce((sum, result) => sum + result.compared, 0),
    skipped: results.flatMap((result) => result.skipped),
  };
}

/**
 * @param {VerifyOptions} options
 * @returns {Promise<VerifyResult>}
 */
async function verifyProject({ typescript: name = "typescript", timeout = 600, memory = 4096, onProgress, signal, ...options }) {
  // They load child_process, which nobody else who requires the package should pay for.
  const { findTypeScript, runBounded } = require("../typescript.js");
  const { isComponent, planFor } = require("./plan.js");
  signal?.throwIfAborted();
  const temporary = fs.mkdtempSync(path.join(os.tmpdir(), "jsdoc-dts-verify-"));
  try {
    const { result, question } = await declareInPackage(options, temporary);
    const skipped = result.inputs.filter(isComponent);
    /** @type {(more: Diagnostic[], compared?: number) => VerifyResult} */
    const outcome = (more, compared = 0) => ({ diagnostics: [...result.diagnostics, ...more], compared, skipped });
    if (!question || result.files.length + question.held.length === 0) return outcome([]);
    const typescript = findTypeScript(name, question.folder, path.resolve(options.cwd ?? "."));
    const refusal = refuse(typescript, name, question);
    if (refusal || !typescript) return outcome(refusal ? [refusal] : []);

    const isBundled = options.bundle || options.modules;
    const asTree = { ...options, bundle: false, modules: undefined, globals: undefined, inline: undefined, entries: question.entries };
    const tree = isBundled && skipped.length > 0 ? (await declare(asTree, temporary)).result : result;
    const plan = { ...planFor(options, result, question, tree), typescript: typescript.folder, isNative: parseInt(typescript.version) >= 7 };
    const stripInternal = options.stripInternal ?? options.compilerOptions?.stripInternal;
    const config = { ...question.config, compilerOptions: { ...question.config.compilerOptions, stripInternal } };
    fs.writeFileSync(path.join(temporary, "tsconfig.json"), JSON.stringify(config));
    fs.writeFileSync(path.join(temporary, "plan.json"), JSON.stringify(plan));
    /** @type {(seconds: number, output: string) => void} */
    const onTick = (seconds, output) => {
      const done = /(\d+ %)\n$/.exec(output.slice(-8))?.[1] ?? "reading the project";
      onProgress?.(`comparing with TypeScript ${typescript.version}: ${done}, ${Math.floor(seconds)} s`);
    };
    onTick(0, "");
    const bounds = { seconds: timeout, megabytes: memory, signal, onTick };
    const { output, stopped } = await runBounded([path.join(__dirname, "child.js"), temporary], temporary, bounds);
    signal?.throwIfAborted();
    const answer = path.join(temporary, "result.json");
    if (stopped || !fs.existsSync(answer)) return outcome([failure(stopped, output, bounds)]);
    const { diagnostics, compared } = JSON.parse(fs.readFileSync(answer, "utf8"));
    return outcome(diagnostics, compared);
  } finally {
    fs.rmSync(temporary, { recursive: true, force: true, maxRetries: 3 });
  }
}

/**
 * Outside its package the output would find none of the dependencies, which it will once it is published.
 * @param {BuildOptions} options
 * @param {string} temporary
 */
async function declareInPackage(options, temporary) {
  const declared = await declare(options, temporary);
  const { result, question } = declared;
  if (!question) return declared;
  const root = ancestors(question.folder).find((it) => fs.existsSync(path.join(it, "package.json"))) ?? question.folder;
  const isOutside = result.files.some(({ path: file, source }) => !ancestors(file).includes(root) && path.dirname(file) !== path.dirname(source ?? ""));
  const outDir = path.join(root, ".jsdoc-dts-verify");
  return isOutside ? declare({ ...options, outDir, declarationDir: outDir }, temporary) : declared;
}

/**
 * With every declaration in, as TypeScript sees the source, and with no comments.
 * @param {BuildOptions} options
 * @param {string} temporary
 */
async function declare(options, temporary) {
  const whole = { stripInternal: false, release: undefined, check: undefined, report: undefined, declarationMap: false, jsdoc: { comments: /** @type {const} */ ("none") } };
  const project = new Project({ ...options, ...whole, write: false, clean: false }, false);
  try {
    const result = await project.build();
    return { result, question: /** @type {Question | null} */ (JSON.parse(await project.handle.question(temporary))) };
  } finally {
    project.handle.close();
  }
}

/**
 * @param {TypeScript | undefined} typescript
 * @param {string} name
 * @param {Question} question
 * @returns {Diagnostic | undefined}
 */
function refuse(typescript, name, { dropped }) {
  if (!typescript) {
    const help = "run `npm install --save-dev typescript@6`; builds do not need it";
    return error({ code: "typescript-not-found", message: `--verify asks TypeScript for types, and \`${name}\` is not installed`, help });
  }
  const { version } = typescript;
  const [major, minor] = version.split(".").map(Number);
  // The API of 7.0 does not show the parts of a mapped type, or whether a member is readonly.
  if (major < 5 || (major === 5 && minor < 9) || (major === 7 && minor === 0)) {
    const message = `--verify needs TypeScript 5.9, 6, or 7.1 or later, and found ${version}`;
    return error({ code: "unsuitable-typescript", message, help: USE_VERSION_6 });
  }
  return (major >= 7 && dropped) || undefined;
}

/**
 * @param {string | undefined} stopped
 * @param {string} output
 * @param {{ seconds: number, megabytes: number }} bounds
 */
function failure(stopped, output, { seconds, megabytes }) {
  const [message, help] =
    stopped === "time"
      ? [`TypeScript was stopped after ${seconds} seconds`, "allow more with --verify-timeout, or `timeout`"]
      : stopped === "memory"
        ? [`TypeScript was stopped at ${megabytes} MB of memory`, "allow more with --verify-memory, or `memory`"]
        : [`The comparison failed: ${/^failed: (.*)/m.exec(output)?.[1] ?? (output.trim().split("\n").at(-1) || "it gave no reason")}`];
  return error({ code: "tsc-failed", message, ...(help && { help }) });
}

/**
 * @param {Pick<Diagnostic, "code" | "message" | "help">} fault
 * @returns {Diagnostic}
 */
function error(fault) {
  return { ...fault, severity: "error", fileName: "", start: 0, end: 0, line: 1, column: 1 };
}

module.exports = { verify };
