"use strict";
const { tsupHooks } = require("./tsup-hooks.js");

/** @typedef {import("./options.js").PluginOptions} PluginOptions */

/**
 * The tsup plugin that writes declarations beside a library's JavaScript.
 * @param {PluginOptions} [options]
 * @returns {import("./options.js").Plugin}
 */
function dts(options) {
  return tsupHooks(options);
}

module.exports = dts;
module.exports.dts = dts;
module.exports.default = dts;
