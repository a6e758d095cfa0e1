// What to compare with what. TypeScript gets two programs, since the globals of the two sides would merge in one.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { isInstalled } = require("../paths.js");
const { readText } = require("../text.js");

/** @import { BuildOptions, BuildResult } from "../build.js" */
/** @import { Diagnostic } from "../types.js" */
/** @import { ProgramPlan } from "./views/view.js" */

/**
 * `src/project/verify.rs` has the meanings.
 * @typedef {object} Question
 * @property {string} folder
 * @property {{ compilerOptions: Record<string, unknown>, files: string[] }} config
 * @property {string[]} entries
 * @property {string[]} handWritten
 * @property {string[]} held
 * @property {Diagnostic | null} dropped
 */

/**
 * Its paths have forward slashes, as TypeScript's do.
 * @typedef {object} Plan
 * @property {ProgramPlan[]} programs The sources, and the declarations.
 * @property {{ source: string, output: string, block?: string }[]} pairs
 * @property {{ source: string, output: string }[]} standIns JavaScript, and the hand-written file that wins over it.
 * @property {string[]} own The files where a difference may be placed.
 * @property {string[]} hiddenTags
 * @property {boolean} hasEntries
 * @property {boolean} changesFormat
 */

const LEVELS = ["internal", "alpha", "beta", "public"];

const isReadable = (/** @type {string} */ file) => /\.[cm]?[jt]sx?$/i.test(file);
const isComponent = (/** @type {string} */ file) => /\.(vue|svelte)$/i.test(file);
const slashed = (/** @type {string} */ file) => file.replaceAll(path.sep, "/");

/**
 * @param {BuildOptions} options
 * @param {BuildResult} result
 * @param {Question} question
 * @param {BuildResult} tree The same with one output for each source.
 * @returns {Plan}
 */
function planFor(options, result, { config, entries, handWritten, held }, tree) {
  const outputs = result.files.map(({ path: file, source, code }) => ({ output: slashed(file), source: source && slashed(source), code }));
  const declarations = outputs.filter(({ output }) => /\.[cm]?ts$/.test(output));
  const blocks = Object.keys(options.modules ?? {});
  const pairs = declarations.flatMap(({ output, source }) => {
    if (blocks.length > 0) return blocks.map((block, at) => ({ source: entries[at], output, block }));
    return source ? [{ source, output }] : [];
  });

  const shadowed = new Set(result.shadowed.map(slashed));
  const isSource = (/** @type {string} */ file) => (entries.length > 0 ? !!config.compilerOptions.allowJs && fs.existsSync(file) : shadowed.has(file));
  const standIns = handWritten.flatMap((output) => {
    const [, stem, letter] = /^(.*)\.d\.([cm]?)ts$/.exec(output) ?? [];
    const source = stem && !isInstalled(output) && [`${stem}.${letter}js`, ...(letter ? [] : [`${stem}.jsx`])].find(isSource);
    return source ? { source, output } : [];
  });

  const roots = [...config.files, ...standIns.map(({ source }) => source)].filter(isReadable);
  // What a consumer is expected to have too, such as `types` or vite-env.d.ts. It must not bring the sources in.
  const isEnvironment = (/** @type {string} */ file) =>
    /\.d\.[cm]?ts$/.test(file) && !handWritten.includes(file) && (isInstalled(file) || !/(from|import)\s*\(?["']\.\.?\//.test(readText(file) ?? ""));
  const besideOutput = pairs.filter(({ source, output }) => source !== output && path.dirname(source) === path.dirname(output));
  // TypeScript cannot read a component. Given its declarations, it can read the sources that import it.
  const components = tree.files.flatMap(({ path: file, source, code }) =>
    source && isComponent(source) ? [[slashed(path.join(path.dirname(source), path.basename(file))), code]] : [],
  );
  const added = Object.fromEntries(components);
  return {
    programs: [
      { roots, added, hidden: outputs.map(({ output }) => output).filter((file) => !config.files.includes(file) && !(file in added)) },
      {
        roots: [...declarations.map(({ output }) => output), ...held.filter(isReadable), ...config.files.filter(isEnvironment)],
        added: Object.fromEntries(outputs.map(({ output, code }) => [output, code])),
        // `a.ts` would win over `a.d.ts`.
        hidden: besideOutput.map(({ source }) => source),
        packagesBut: handWritten,
      },
    ],
    pairs: pairs.filter(({ source }) => isReadable(source)),
    standIns,
    own: [...new Set([...roots, ...result.inputs.map(slashed)])].filter((file) => isReadable(file) && !isInstalled(file)),
    hiddenTags: options.release ? LEVELS.slice(0, LEVELS.indexOf(options.release)) : [],
    hasEntries: entries.length > 0,
    changesFormat: !!options.format,
  };
}

module.exports = { isComponent, planFor };
