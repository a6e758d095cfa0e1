"use strict";
const { transpile, transpileAsync } = require("./transpile.js");

/** @typedef {import("./types.js").EmitOptions} EmitOptions */
/** @typedef {import("./types.js").JsDocOptions} JsDocOptions */
/** @typedef {import("./types.js").Doc} Doc */
/** @typedef {import("./types.js").DocTag} DocTag */
/** @typedef {import("./types.js").DocTarget} DocTarget */
/** @typedef {import("./types.js").Diagnostic} Diagnostic */
/** @typedef {import("./transpile.js").TranspileOptions} TranspileOptions */
/** @typedef {import("./transpile.js").TranspileResult} TranspileResult */

// Node finds the names for `import` in this literal, so it holds plain names only.
module.exports = {
  transpile,
  transpileAsync,
};
