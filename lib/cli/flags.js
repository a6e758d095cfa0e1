// Every flag of the command, and the parser that turns them into options.
"use strict";

/**
 * A flag's name, the kind of its value, where that goes, and its line in the help. One without a line is tsc's.
 * The place is a path in `{ options, command }`, or nothing for a flag that is accepted and has no effect.
 * @typedef {[name: string, kind: Kind, place?: string, help?: string]} Flag
 * @typedef {"switch" | "negated" | "path" | "name" | "list" | "pairs" | "number" | string[]} Kind
 */

/** @type {Record<string, Flag[]>} By heading. */
const FLAGS = {
  Project: [
    ["project", "path", "options.project", "The tsconfig.json or jsconfig.json, or its folder"],
    ["build", "switch", "options.projectReferences", "First build the projects that it references"],
    ["watch", "switch", "command.watch", "Build again on every change"],
    ["ignoreConfig", "switch", "options.ignoreConfig", "Look for no config"],
    ["entry", "pairs", "command.entries", "Declare only this file and what its types reach"],
    ["cwd", "path", "options.cwd", "Where the other paths start from"],
  ],
  Output: [
    ["outDir", "path", "options.outDir", "Where declarations go. Default: beside their sources"],
    ["declarationDir", "path", "options.declarationDir", "Like --outDir, and wins over it"],
    ["rootDir", "path", "options.rootDir", "The folder whose layout the output has"],
    ["declarationMap", "switch", "options.declarationMap", "Also write source maps"],
    ["stripInternal", "switch", "options.stripInternal", "Leave out what is marked @internal"],
    ["release", ["public", "beta", "alpha"], "options.release", "Leave out what is tagged below this level"],
    ["newLine", ["lf", "crlf"], "options.newLine", "Line ends"],
    ["references", ["preserved", "all"], "options.references", "Which /// references stay"],
    ["rewriteAliases", "switch", "options.rewriteAliases", "With false, aliases stay as written"],
    ["rewriteExtensions", "switch", "options.rewriteExtensions", "Turn ./x.ts into ./x.js"],
    ["alias", "pairs", "command.alias", "Resolve a specifier as a path or package"],
    ["noEmit", "negated", "options.write", "Report, and write nothing"],
    ["force", "switch", "options.force", "Also write the outputs that have not changed"],
    ["clean", "switch", "options.clean", "Remove the outputs"],
  ],
  Review: [
    ["check", "switch", "options.check", "Write nothing; fail with a diff if an output or the report is outdated"],
    ["report", "path", "options.report", "Write a Markdown file of the public API"],
    ["check-report", "switch", "command.checkReport", "As --check, for the report alone"],
  ],
  Bundles: [
    ["bundle", "switch", "options.bundle", "Write one file per entry"],
    ["format", ["esm", "cjs"], "options.format", "The module format of a bundle"],
    ["external", "list", "command.external", "Specifiers, or /patterns/, that stay imports"],
    ["inline", "list", "options.inline", "Packages whose types go into the bundle"],
    ["modules", "pairs", "command.modules", "Write one file of `declare module` blocks"],
    ["globals", ["all", "explicit"], "options.globals", "Which globals and augmentations that file has"],
  ],
  Comments: [
    ["comments", ["clean", "keep", "none"], "options.jsdoc.comments", "What becomes of doc comments"],
    ["overloads", ["inherit", "own"], "options.jsdoc.overloads", "Whether overloads share a description"],
    ["tripleSlash", "switch", "options.jsdoc.tripleSlash", "Read /// lines as docs"],
    ["abstract", "switch", "options.jsdoc.abstract", "Let @abstract make a declaration abstract"],
    ["defaults", "switch", "options.jsdoc.defaults", "Add @default from initializers"],
    ["removeTags", "list", "options.jsdoc.removeTags", "Tags to leave out"],
    ["transform", "path", "command.transform", "A module whose default export rewrites each doc"],
  ],
  Fixing: [
    ["fix", "switch", "command.fix", "Write the annotations that the warnings ask for into the sources"],
    ["dry-run", "switch", "command.dryRun", "With --fix, print a diff and change nothing"],
    ["typescript", "path", "command.typescript", "The TypeScript package that --fix or --verify asks"],
    ["fix-timeout", "number", "command.timeout", "Seconds that tsc may take. Default: 600"],
    ["fix-memory", "number", "command.memory", "Megabytes that tsc may use. Default: 4096"],
  ],
  Verifying: [
    ["verify", "switch", "command.verify", "Compare every public type with what TypeScript sees in the source"],
    ["verify-timeout", "number", "command.timeout", "Seconds that TypeScript may take. Default: 600"],
    ["verify-memory", "number", "command.memory", "Megabytes that TypeScript may use. Default: 4096"],
  ],
  Reporting: [
    ["deny-warnings", "switch", "command.denyWarnings", "Exit with 1 if there is a warning"],
    ["json", "switch", "command.json", "Print the result as JSON, a line per build"],
    ["pretty", "switch", "command.pretty", "Code frames. Default: on a terminal"],
    ["listEmittedFiles", "switch", "command.listEmittedFiles", "Name each file that is written"],
    ["help", "switch", "command.help", "Print this text"],
    ["version", "switch", "command.version", "Print the version"],
  ],
  "As in tsc": [
    ["dry", "negated", "options.write"],
    ["module", "name", "options.compilerOptions.module"],
    ["moduleResolution", ["bundler", "node16", "nodenext", "node10", "node"], "options.compilerOptions.moduleResolution"],
    ["moduleDetection", ["auto", "legacy", "force"], "options.compilerOptions.moduleDetection"],
    ...compilerOptions("switch", "allowJs checkJs emitDeclarationOnly noEmitOnError removeComments preserveSymlinks composite"),
    ...compilerOptions("switch", "strict strictNullChecks noImplicitAny exactOptionalPropertyTypes noUncheckedIndexedAccess"),
    ...compilerOptions("switch", "noImplicitThis strictFunctionTypes strictBindCallApply strictBuiltinIteratorReturn noLib"),
    ...compilerOptions("switch", "useUnknownInCatchVariables useDefineForClassFields esModuleInterop allowSyntheticDefaultImports"),
    ...compilerOptions("name", "target jsx jsxImportSource jsxFactory reactNamespace"),
    ...compilerOptions("list", "lib types typeRoots customConditions moduleSuffixes"),
    ...compilerOptions("path", "baseUrl"),
    ...compilerOptions("number", "maxNodeModuleJsDepth"),
  ],
};

/** @type {Record<string, string>} */
const SHORT = { p: "project", b: "build", w: "watch", h: "help", v: "version", d: "declaration", f: "force", i: "incremental", m: "module", t: "target" };
/** @type {Record<string, string>} As in tsc, two letters mean something else after `-b`. */
const SHORT_IN_BUILD = { ...SHORT, d: "dry", v: "verbose" };

/** The settings of a config that have an option of ours. */
const SETTINGS = ["outDir", "declarationDir", "rootDir", "declarationMap", "stripInternal", "newLine", "noEmit"];

/** @type {(kind: Kind, names: string) => Flag[]} */
function compilerOptions(kind, names) {
  return names.split(" ").map((name) => [name, kind, `options.compilerOptions.${name}`]);
}

/** A wrong call: exit code 2. */
class UsageError extends Error {}

/**
 * `--outDir`, `--outdir` and `--out-dir` are one flag.
 * @param {string} name
 */
function spelling(name) {
  return name.replaceAll("-", "").toLowerCase();
}

/**
 * @param {string[]} args
 * @returns {{ options: Record<string, any>, command: Record<string, any>, paths: string[] }}
 */
function parseFlags(args) {
  const all = /** @type {Flag[]} */ ([]).concat(...Object.values(FLAGS));
  /** @type {ReturnType<typeof parseFlags>} */
  const parsed = { options: {}, command: {}, paths: [] };
  const seen = new Set();
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return { ...parsed, paths: parsed.paths.concat(args.slice(i + 1)) };
    if (!args[i].startsWith("-")) {
      const more = args[i].startsWith("@") && !seen.has(args[i]) && readResponseFile(args[i].slice(1));
      seen.add(args[i]);
      if (more) args = args.toSpliced(i + 1, 0, ...more);
      else parsed.paths.push(args[i]);
      continue;
    }
    const equals = args[i].indexOf("=");
    const written = equals < 0 ? args[i] : args[i].slice(0, equals);
    const key = spelling(written);
    const short = parsed.options.projectReferences ? SHORT_IN_BUILD : SHORT;
    const wanted = Object.hasOwn(short, key) ? short[key] : key;
    const isWanted = (/** @type {Flag} */ flag) => spelling(flag[0]) === wanted;
    const flag = all.find(isWanted) ?? require("./ignored.js").IGNORED.find(isWanted);
    if (!flag) throw new UsageError(require("./help.js").unknownFlag(written));
    const [name, kind, place] = flag;
    const next = args[i + 1];
    // `--declarationDir null` unsets what the config says.
    if (equals < 0 && next === "null" && (!place || place.includes("compilerOptions") || SETTINGS.includes(name))) {
      store(parsed, ["options", "compilerOptions", name], null);
      i++;
      continue;
    }
    const takesNext = kind === "switch" || kind === "negated" ? isBoolean(next) : next !== undefined && !next.startsWith("-");
    const value = readValue(written, kind, equals >= 0 ? args[i].slice(equals + 1) : takesNext ? args[++i] : undefined);
    if (place) store(parsed, place.split("."), value);
  }
  return parsed;
}

/**
 * tsc's `@file`, which holds more arguments.
 * @param {string} file
 * @returns {string[] | undefined} Nothing if there is no such file: a folder's name may start with `@` too.
 */
function readResponseFile(file) {
  const text = require("../text.js").readText(file);
  return text === undefined ? undefined : [...text.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

/** @param {string | undefined} text */
function isBoolean(text) {
  return text?.toLowerCase() === "true" || text?.toLowerCase() === "false";
}

/**
 * @param {string} flag
 * @param {Kind} kind
 * @param {string | undefined} text
 */
function readValue(flag, kind, text) {
  const wrong = (/** @type {string} */ expected) => new UsageError(`${flag} takes ${expected}${text ? `, not "${text}"` : ""}`);
  if (kind === "switch" || kind === "negated") {
    if (text !== undefined && !isBoolean(text)) throw wrong("true or false");
    return (text?.toLowerCase() !== "false") === (kind === "switch");
  }
  if (Array.isArray(kind)) {
    if (!text || !kind.includes(text.toLowerCase())) throw wrong(kind.join(" or "));
    return text.toLowerCase();
  }
  if (kind === "number") {
    if (!text || !(Number(text) >= 0 && Number(text) < Infinity)) throw wrong("a number");
    return Number(text);
  }
  if (kind === "list" && text !== undefined) return text.startsWith("/") ? [text] : text.split(",").filter(Boolean);
  if (!text) throw wrong(kind === "path" ? "a path" : "a value");
  return kind === "pairs" ? [text] : text;
}

/**
 * A list adds to the one that is there, and anything else replaces it.
 * @param {Record<string, any>} object
 * @param {string[]} place
 * @param {unknown} value
 */
function store(object, [key, ...rest], value) {
  if (rest.length > 0) store((object[key] ??= {}), rest, value);
  else object[key] = Array.isArray(value) ? (object[key] ?? []).concat(value) : value;
}

module.exports = { FLAGS, SHORT, UsageError, parseFlags, spelling };
