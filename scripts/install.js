// Installs the development dependencies, unless they are newer than the lock file.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { npm } = require("./npm.js");

const root = path.join(__dirname, "..");
/** @param {string} file */
const changed = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  // Some bundlers under test want a newer Node, and npm would warn about each.
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  process.exitCode = npm(args, { cwd: root, stdio: "inherit" }).status ?? 1;
}
