"use strict";
const { rollupHooks } = require("./rollup-hooks.js");

/** @typedef {import("./options.js").PluginOptions} PluginOptions */

/**
 * The tsdown plugin that writes declarations beside a library's JavaScript.
 * @param {PluginOptions} [options]
 * @returns {import("./options.js").Plugin}
 */
function dts(options) {
  /** @type {import("./rollup-hooks.js").Config} */
  const outer = {};
  const plugin = {
    ...rollupHooks(options, outer),
    // tsdown turns its own declarations on for any package that names some. Cleaning would remove those to check.
    tsdownConfig: () => ({ dts: false, ...(options?.check === true && { clean: false }) }),
    /** @param {{ outDir: string, unbundle: boolean }} config */
    tsdownConfigResolved({ outDir, unbundle }) {
      outer.output = { dir: outDir, preserveModules: unbundle };
    },
  };
  return plugin;
}

module.exports = dts;
module.exports.dts = dts;
module.exports.default = dts;
