// Loads the addon, and nothing else: the command starts from here.
"use strict";
const { PLATFORMS, currentPlatform, packageFor } = require("./platform.js");

/** @returns {Record<string, (...args: any[]) => any>} The functions that `src/node/` exports. */
function load() {
  const platform = currentPlatform();
  const local = `${__dirname}/../jsdoc-dts.${platform}.node`;
  const name = packageFor(platform);
  try {
    if (require("node:fs").existsSync(local)) return require(local);
    const [wanted, found] = [require("../package.json").version, require(`${name}/package.json`).version];
    if (found !== wanted) throw new Error(`${name} has version ${found}, and jsdoc-dts has ${wanted}`);
    return require(name);
  } catch (cause) {
    throw new Error(explain(platform, name, /** @type {NodeJS.ErrnoException} */ (cause)), { cause });
  }
}

/**
 * @param {string} platform
 * @param {string} name The platform's package.
 * @param {NodeJS.ErrnoException} cause
 */
function explain(platform, name, cause) {
  if (cause.code !== "MODULE_NOT_FOUND") {
    return `jsdoc-dts could not load its binary for ${platform}: ${cause.message}\nReinstall jsdoc-dts and ${name}.`;
  }
  const fromSource = "In a checkout of jsdoc-dts, run `npm run build`, which needs Rust.";
  if (!PLATFORMS.includes(platform)) {
    return `jsdoc-dts has no prebuilt binary for ${platform}, only for ${PLATFORMS.join(", ")}.\n${fromSource}`;
  }
  return [
    `jsdoc-dts needs the package ${name} on ${platform}, and it is not installed.`,
    "It is an optional dependency: --omit=optional leaves it out, and so can a lock file or a node_modules folder",
    "from another platform. Install again with optional dependencies on, or run:",
    `  npm install --save-optional ${name}@${require("../package.json").version}`,
    fromSource,
  ].join("\n");
}

module.exports = load();
