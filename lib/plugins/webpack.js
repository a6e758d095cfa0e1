"use strict";
const { webpackHooks } = require("./webpack-hooks.js");

/** @typedef {import("./options.js").PluginOptions} PluginOptions */

/**
 * The plugin for webpack 5 and Rspack that writes declarations beside a library's JavaScript.
 * @param {PluginOptions} [options]
 * @returns {import("./options.js").Plugin & { apply(compiler: any): void }}
 */
function dts(options) {
  return webpackHooks(options);
}

module.exports = dts;
module.exports.dts = dts;
module.exports.default = dts;
