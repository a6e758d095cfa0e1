"use strict";
const { build, watch } = require("./build.js");
const { fix } = require("./fix/index.js");
const { transpile, transpileAsync } = require("./transpile.js");
const { transpileDeclaration } = require("./transpile-declaration.js");
const { verify } = require("./verify/index.js");

/** @typedef {import("./types.js").EmitOptions} EmitOptions */
/** @typedef {import("./types.js").JsDocOptions} JsDocOptions */
/** @typedef {import("./types.js").Doc} Doc */
/** @typedef {import("./types.js").DocTag} DocTag */
/** @typedef {import("./types.js").DocTarget} DocTarget */
/** @typedef {import("./types.js").Diagnostic} Diagnostic */
/** @typedef {import("./transpile.js").TranspileOptions} TranspileOptions */
/** @typedef {import("./transpile.js").TranspileResult} TranspileResult */
/** @typedef {import("./transpile-declaration.js").TranspileDeclarationOptions} TranspileDeclarationOptions */
/** @typedef {import("./transpile-declaration.js").TranspileDeclarationResult} TranspileDeclarationResult */
/** @typedef {import("./transpile-declaration.js").TsDiagnostic} TsDiagnostic */
/** @typedef {import("./build.js").BuildOptions} BuildOptions */
/** @typedef {import("./build.js").BuildResult} BuildResult */
/** @typedef {import("./build.js").OutputFile} OutputFile */
/** @typedef {import("./fix/index.js").FixOptions} FixOptions */
/** @typedef {import("./fix/index.js").FixResult} FixResult */
/** @typedef {import("./fix/index.js").Edit} Edit */
/** @typedef {import("./verify/index.js").VerifyOptions} VerifyOptions */
/** @typedef {import("./verify/index.js").VerifyResult} VerifyResult */

// Node finds the names for `import` in this literal, so it holds plain names only.
module.exports = {
  transpile,
  transpileAsync,
  transpileDeclaration,
  build,
  watch,
  fix,
  verify,
};
