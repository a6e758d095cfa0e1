"use strict";
const { esbuildHooks } = require("./esbuild-hooks.js");

/** @typedef {import("./options.js").PluginOptions} PluginOptions */

/**
 * The esbuild plugin that writes declarations beside a library's JavaScript.
 * @param {PluginOptions} [options]
 * @returns {import("./options.js").Plugin & { setup(build: any): void }}
 */
function dts(options) {
  return esbuildHooks(options);
}

module.exports = dts;
module.exports.dts = dts;
module.exports.default = dts;
