// The types that the functions of the package share.
"use strict";

/**
 * The options that bear on one file's declarations.
 * @typedef {object} EmitOptions
 * @property {boolean} [stripInternal] Leave out declarations that have an `@internal` tag.
 * @property {"public" | "beta" | "alpha"} [release] Leave out what is tagged below this level, `@internal` included.
 * @property {boolean} [declarationMap] Make a source map, so that go-to-definition leads to the source.
 * @property {boolean} [strict] The default of the seven options after it. Default: `true`.
 * @property {boolean} [strictNullChecks] As in tsconfig.json.
 * @property {boolean} [noImplicitAny] When off, JSDoc's `Object` is `any`, as in tsc.
 * @property {boolean} [noImplicitThis] As in tsconfig.json.
 * @property {boolean} [strictFunctionTypes] As in tsconfig.json.
 * @property {boolean} [strictBindCallApply] As in tsconfig.json.
 * @property {boolean} [strictBuiltinIteratorReturn] As in tsconfig.json.
 * @property {boolean} [useUnknownInCatchVariables] As in tsconfig.json.
 * @property {boolean} [exactOptionalPropertyTypes] As in tsconfig.json.
 * @property {boolean} [noUncheckedIndexedAccess] As in tsconfig.json.
 * @property {boolean} [useDefineForClassFields] Default: `true`, unless `target` is before ES2022.
 * @property {boolean} [esModuleInterop] Default: `true`.
 * @property {boolean} [allowSyntheticDefaultImports] Default: `true`.
 * @property {string} [target] As in tsconfig.json. It picks the default of `lib`.
 * @property {readonly string[]} [lib] The parts of the standard library. Default without a config: all of ES, and the DOM.
 * @property {boolean} [noLib] Use no standard library.
 * @property {"preserve" | "react" | "react-native" | "react-jsx" | "react-jsxdev"} [jsx] As in tsconfig.json.
 * @property {string} [jsxImportSource] As in tsconfig.json.
 * @property {string} [jsxFactory] As in tsconfig.json.
 * @property {string} [reactNamespace] As in tsconfig.json.
 * @property {"auto" | "legacy" | "force"} [moduleDetection] With `"force"`, a file with no import or export is a module too.
 * @property {"lf" | "crlf"} [newLine] Default: `"lf"`.
 * @property {"preserved" | "all"} [references] Which triple-slash references stay. Default: those with `preserve="true"`.
 * @property {JsDocOptions} [jsdoc] What becomes of doc comments.
 */

/**
 * The options for types that are committed and reviewed.
 * @typedef {object} ReviewOptions
 * @property {string} [report] Where to write a Markdown file of the public API.
 * @property {boolean | "report"} [check] Write nothing: each output or report on disk that is missing or differs is an
 *   error. With `"report"`, that goes for the report alone.
 */

/**
 * @typedef {object} JsDocOptions
 * @property {"clean" | "keep" | "none"} [comments] `"clean"`, the default, drops what the declaration now says itself.
 * @property {"inherit" | "own"} [overloads] Whether an overload with no description takes another's. Default: `"inherit"`.
 * @property {boolean} [tripleSlash] Read `///` lines as docs.
 * @property {boolean} [abstract] Let an `@abstract` tag make the declaration abstract.
 * @property {boolean} [defaults] Add a `@default` tag from a literal initializer.
 * @property {readonly string[]} [removeTags] The names of tags to leave out.
 * @property {DocTransform} [transform] Called for every declaration, documented or not, in source order.
 */

/**
 * @callback DocTransform
 * @param {Doc} doc
 * @param {DocTarget} on
 * @returns {Doc | null | undefined | void} A new doc, `null` to remove it, or `undefined` to leave it.
 */

/**
 * A doc comment as data.
 * @typedef {object} Doc
 * @property {string} description
 * @property {DocTag[]} tags
 */

/**
 * @typedef {object} DocTag
 * @property {string} tag Without the at sign.
 * @property {string} [name] The parameter or type parameter that the tag is about.
 * @property {string} text
 */

/**
 * The declaration that a doc describes.
 * @typedef {object} DocTarget
 * @property {string} kind Such as `"function"`, `"class"` or `"property"`.
 * @property {string} name
 * @property {string} [parent] The name of the declaration that it is a member of.
 * @property {string} [type] Its type, as printed.
 * @property {string} [initializer] Its initializer, as written.
 * @property {string} fileName
 */

/**
 * A fault in the source, or a type that could not be worked out.
 * @typedef {object} Diagnostic
 * @property {string} code A stable name for the kind of problem.
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string} [help] What to do about it.
 * @property {string} [diff] Under `check`: a unified diff from the file on disk to what a build would write.
 * @property {string} fileName
 * @property {number} start In UTF-16 units of the decoded text: `text.slice(start, end)` is the place.
 * @property {number} end
 * @property {number} line From 1.
 * @property {number} column From 1, in UTF-16 units.
 */

/**
 * The options of the functions that ask TypeScript.
 * @typedef {object} AskOptions
 * @property {string} [typescript] The name or the folder of the TypeScript package to ask. Default: the project's.
 * @property {number} [timeout] The seconds that TypeScript may take. Default: 600.
 * @property {number} [memory] The megabytes that it may use. Default: 4096.
 * @property {(message: string) => void} [onProgress] Called about four times a second while it runs.
 * @property {{ aborted: boolean, throwIfAborted(): void }} [signal] An `AbortSignal`, which stops it and rejects the
 *   promise. No file is changed.
 */

module.exports = {};
