// Rollup 3 takes no file to watch once its modules are loaded, so `buildEnd` is too late.
"use strict";

/** @import { Plugin, PluginContext, PluginContextMeta } from "rollup" */

/** @param {Pick<PluginContextMeta, "rollupVersion">} meta */
const isRollup3 = (meta) => meta.rollupVersion.startsWith("3.");

/**
 * A plugin for one build. It is apart from the main one, because a call for each module would slow Rolldown down.
 * @param {(context: PluginContext) => Promise<void>} action Runs whenever every module known so far is parsed.
 * @returns {Plugin}
 */
function atLastModule(action) {
  const parsed = new Set();
  return {
    name: "jsdoc-dts:watch",
    async moduleParsed({ id }) {
      parsed.add(id);
      for (const other of this.getModuleIds()) {
        if (!parsed.has(other) && !this.getModuleInfo(other)?.isExternal) return;
      }
      await action(this);
    },
  };
}

module.exports = { isRollup3, atLastModule };
