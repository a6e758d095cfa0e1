"use strict";
const { rollupHooks } = require("./rollup-hooks.js");

/** @typedef {import("./options.js").PluginOptions} PluginOptions */

/**
 * The Rolldown plugin that writes declarations beside a library's JavaScript.
 * @param {PluginOptions} [options]
 * @returns {import("./options.js").Plugin}
 */
function dts(options) {
  return rollupHooks(options);
}

module.exports = dts;
module.exports.dts = dts;
module.exports.default = dts;
