"use strict";
const { rollupHooks } = require("./rollup-hooks.js");
const { describeAliases } = require("./aliases.js");

/** @typedef {import("./options.js").PluginOptions} PluginOptions */

/**
 * The Vite plugin that writes declarations beside a library's JavaScript.
 * @param {PluginOptions} [options]
 * @returns {import("./options.js").Plugin}
 */
function dts(options) {
  /** @type {import("./rollup-hooks.js").Config} */
  const outer = {};
  const plugin = {
    ...rollupHooks(options, outer),
    apply: "build",
    // The declarations to compare with lie in that folder.
    config: () => (options?.check === true ? { build: { emptyOutDir: false } } : undefined),
    /** @param {import("vite", { with: { "resolution-mode": "import" } }).ResolvedConfig} config */
    configResolved({ root, resolve, build }) {
      const outputs = /** @type {import("rollup").OutputOptions[]} */ ([build.rollupOptions.output ?? {}].flat());
      outer.cwd = root;
      outer.output = outputs.map((output) => ({ dir: build.outDir, ...output }));
      outer.vite = describeAliases(resolve.alias, root);
    },
  };
  return plugin;
}

module.exports = dts;
module.exports.dts = dts;
module.exports.default = dts;
