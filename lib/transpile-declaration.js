// TypeScript's `transpileDeclaration`, for code that calls it today: its options in, its result shape out.
"use strict";
const { transpile } = require("./transpile.js");

/** @import { Diagnostic, EmitOptions, JsDocOptions } from "./types.js" */

/**
 * @typedef {object} TranspileDeclarationOptions
 * @property {string} [fileName] Default: `module.ts`, or `module.tsx` with the compiler option `jsx`.
 * @property {Record<string, any>} [compilerOptions] As in tsconfig.json, or as TypeScript parses them. Those that do
 *   not bear on declarations are ignored.
 * @property {boolean} [reportDiagnostics] Accepted. Diagnostics are always returned.
 * @property {JsDocOptions} [jsdoc] Not in TypeScript: what becomes of doc comments.
 */

/**
 * A diagnostic that TypeScript's `formatDiagnostics` accepts.
 * @typedef {object} TsDiagnostic
 * @property {TsSourceFile} file
 * @property {number} start
 * @property {number} length
 * @property {string} messageText
 * @property {0 | 1} category A warning or an error, as in `ts.DiagnosticCategory`.
 * @property {number} code TypeScript's number for the nearest kind of problem.
 * @property {"jsdoc-dts"} source
 */

/**
 * @typedef {object} TsSourceFile
 * @property {string} fileName
 * @property {string} text
 * @property {(position: number) => { line: number, character: number }} getLineAndCharacterOfPosition Both from 0.
 */

/**
 * @typedef {object} TranspileDeclarationResult
 * @property {string} outputText
 * @property {TsDiagnostic[]} [diagnostics]
 * @property {string} [sourceMapText]
 */

/** The last four are TypeScript's too, and bear only on JavaScript output. */
const OPTIONS = [
  "fileName",
  "compilerOptions",
  "reportDiagnostics",
  "jsdoc",
  "transformers",
  "moduleName",
  "renamedDependencies",
  "jsDocParsingMode",
];
/** By name, and by the values of `ts.NewLineKind`. */
const NEW_LINES = new Map(Object.entries({ crlf: "crlf", lf: "lf", 0: "crlf", 1: "lf" }));
/** By the values of `ts.JsxEmit`. */
const JSX_MODES = [undefined, "preserve", "react", "react-native", "react-jsx", "react-jsxdev"];
/** By the values of `ts.ModuleDetectionKind`. */
const MODULE_DETECTIONS = [undefined, "legacy", "auto", "force"];
/** The compiler options that `transpile` takes as they are. */
const SHARED = `strict stripInternal declarationMap strictNullChecks noImplicitAny noImplicitThis strictFunctionTypes
  strictBindCallApply strictBuiltinIteratorReturn useUnknownInCatchVariables useDefineForClassFields
  exactOptionalPropertyTypes noUncheckedIndexedAccess esModuleInterop allowSyntheticDefaultImports noLib
  jsxImportSource jsxFactory reactNamespace`.split(/\s+/);
const UNEXPECTED_TOKEN = 1012;
const CANNOT_BE_INFERRED = 9013;

/**
 * {@link transpile} with the signature and the result of TypeScript's function of this name.
 * @param {string} input
 * @param {TranspileDeclarationOptions} [options]
 * @returns {TranspileDeclarationResult}
 */
function transpileDeclaration(input, options = {}) {
  check(input, options);
  const compilerOptions = options.compilerOptions ?? {};
  const fileName = options.fileName || (compilerOptions.jsx ? "module.tsx" : "module.ts");
  const { code, map, diagnostics } = transpile(input, { fileName, ...emitOptions(compilerOptions, options.jsdoc) });
  const file = sourceFile(fileName, input);
  return {
    outputText: map
      ? code.trimEnd().replace(/(?<=\/\/# sourceMappingURL=)(?=\S*$)/, () => asFolder(compilerOptions.mapRoot))
      : code,
    diagnostics: diagnostics.map((diagnostic) => toTypeScript(diagnostic, file)),
    sourceMapText: map && JSON.stringify({ ...JSON.parse(map), sourceRoot: asFolder(compilerOptions.sourceRoot) }),
  };
}

/**
 * @param {unknown} input
 * @param {Record<string, any>} options
 */
function check(input, options) {
  /** @param {unknown} value */
  const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
  if (typeof input !== "string") throw new TypeError("input must be a string");
  if (!isObject(options)) throw new TypeError("options must be an object");
  if (!isObject(options.compilerOptions ?? {})) throw new TypeError('option "compilerOptions" must be an object');
  if (!isObject(options.jsdoc ?? {})) throw new TypeError('option "jsdoc" must be an object');
  if (typeof (options.reportDiagnostics ?? false) !== "boolean") {
    throw new TypeError('option "reportDiagnostics" must be true or false');
  }
  if (options.transformers?.afterDeclarations?.length) {
    throw new TypeError(
      'option "transformers.afterDeclarations" needs TypeScript\'s syntax tree; use "jsdoc.transform"',
    );
  }
  const unknown = Object.keys(options).find((name) => options[name] !== undefined && !OPTIONS.includes(name));
  if (unknown)
    throw new TypeError(`unknown option ${JSON.stringify(unknown)}; the options here are ${OPTIONS.join(", ")}`);
}

/**
 * @param {Record<string, any>} compilerOptions
 * @param {JsDocOptions | undefined} jsdoc
 * @returns {EmitOptions}
 */
function emitOptions(compilerOptions, jsdoc) {
  /** @param {string} name */
  const flag = (name) => compilerOptions[name] ?? undefined;
  return {
    ...Object.fromEntries(SHARED.map((name) => [name, flag(name)])),
    target: typeof flag("target") === "number" ? targetName(flag("target")) : flag("target"),
    lib: Array.isArray(flag("lib")) ? flag("lib").map(libName) : flag("lib"),
    jsx: typeof flag("jsx") === "number" ? JSX_MODES[flag("jsx")] : flag("jsx"),
    moduleDetection: moduleDetection(compilerOptions),
    newLine: NEW_LINES.get(String(flag("newLine")).toLowerCase()) ?? flag("newLine"),
    jsdoc: flag("removeComments") ? { comments: "none", ...jsdoc } : (jsdoc ?? undefined),
  };
}

/**
 * Node's values of `module`, which are 100 to 199 in `ts.ModuleKind`, make every file a module.
 * @param {Record<string, any>} compilerOptions
 */
function moduleDetection({ moduleDetection: chosen, module }) {
  if (typeof chosen === "number") return MODULE_DETECTIONS[chosen];
  return chosen ?? (/^(node|1\d\d$)/i.test(module) ? "force" : undefined);
}

/** @param {number} target A `ts.ScriptTarget`, in which ES2015 is 2 and ESNext is 99. */
function targetName(target) {
  return target < 2 ? "es5" : target < 80 ? `es${2013 + target}` : "esnext";
}

/**
 * TypeScript parses a library's name into its file's.
 * @param {unknown} lib
 */
function libName(lib) {
  return typeof lib === "string" ? lib.replace(/^lib\.(.*)\.d\.ts$/, "$1") : lib;
}

/** @param {string | undefined} root */
function asFolder(root) {
  return root ? root.replaceAll("\\", "/").replace(/\/?$/, "/").replace(/\s/g, encodeURIComponent) : "";
}

/**
 * @param {string} fileName
 * @param {string} text
 * @returns {TsSourceFile}
 */
function sourceFile(fileName, text) {
  /** @type {number[] | undefined} */
  let starts;
  return {
    fileName,
    text,
    getLineAndCharacterOfPosition(position) {
      starts ??= [0, ...Array.from(text.matchAll(/\r\n|[\n\r\u2028\u2029]/g), (end) => end.index + end[0].length)];
      const line = starts.findLastIndex((start) => start <= position);
      return { line, character: position - starts[line] };
    },
  };
}

/**
 * @param {Diagnostic} diagnostic
 * @param {TsSourceFile} file
 * @returns {TsDiagnostic}
 */
function toTypeScript({ severity, message, help, start, end }, file) {
  return {
    file,
    start,
    length: end - start,
    messageText: help ? `${message}: ${help}` : message,
    category: severity === "error" ? 1 : 0,
    code: severity === "error" ? UNEXPECTED_TOKEN : CANNOT_BE_INFERRED,
    source: "jsdoc-dts",
  };
}

module.exports = { transpileDeclaration };
