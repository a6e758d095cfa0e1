"use strict";
const path = require("node:path");

/**
 * The folder itself, then each one above it.
 * @param {string} folder
 * @returns {string[]}
 */
function ancestors(folder) {
  return path.dirname(folder) === folder ? [folder] : [folder, ...ancestors(path.dirname(folder))];
}

/** @param {string} file */
function isInstalled(file) {
  return /[\\/]node_modules[\\/]/.test(file);
}

module.exports = { ancestors, isInstalled };
