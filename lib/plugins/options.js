"use strict";
const native = require("../native.js");

/** @import { EmitOptions, ReviewOptions } from "../types.js" */

/**
 * @typedef {object} OwnOptions
 * @property {boolean} [bundle] One file per entry, or with `false` one per module. Default: as the bundler does.
 * @property {boolean} [denyWarnings] Let a warning fail the build.
 * @property {string} [project] A tsconfig.json or jsconfig.json, or its folder. Default: the bundler's, or the nearest.
 * @property {Record<string, unknown>} [compilerOptions] As in tsconfig.json. They win over the config's.
 * @property {Record<string, string>} [alias] Aliases that the bundler does not know.
 * @property {readonly (string | RegExp)[]} [external] Specifiers that stay imports, beside the bundler's externals.
 * @property {readonly string[]} [inline] Packages whose types a bundle takes in, beside those that the bundler does.
 */

/** @typedef {EmitOptions & OwnOptions & ReviewOptions} PluginOptions */

/**
 * What each bundler's `plugins` accepts. Its hooks are left out, so that these types need no bundler's.
 * @typedef {object} Plugin
 * @property {string} name
 */

const OWN = ["bundle", "denyWarnings", "project", "compilerOptions", "alias", "external", "inline", "report", "check"];

/**
 * Fails when the config is read, not in the middle of a build.
 * @param {PluginOptions} [options]
 * @returns {PluginOptions}
 */
function checkOptions(options = {}) {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("options must be an object");
  }
  const { denyWarnings, bundle, ...forBuild } = options;
  for (const [name, value] of Object.entries({ denyWarnings, bundle })) {
    if (value !== undefined && typeof value !== "boolean")
      throw new TypeError(`option "${name}" must be true or false`);
  }
  if (bundle === false && options.inline?.length) throw new TypeError('option "inline" needs "bundle"');
  try {
    native.transpile("", "", Object.fromEntries(Object.entries(options).filter(([name]) => !OWN.includes(name))));
  } catch (error) {
    const { message } = /** @type {Error} */ (require("../foreign-options.js").withAdvice(error, "plugin"));
    throw new TypeError(message.replace(" fileName,", ` ${OWN.join(", ")},`));
  }
  native.openProject({ ...forBuild, entries: ["index.js"], bundle: true }, process.cwd(), true);
  return options;
}

module.exports = { checkOptions };
