// Installs the development dependencies, unless they are newer than the lock file.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { devDependencies } = require("../package.json");
const { npm } = require("./npm.js");

const root = path.join(__dirname, "..");
/** @param {string} file */
const changed = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function install() {
  // Some bundlers under test want a newer Node, and npm would warn about each.
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  const { status } = npm(args, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** The crate is built from the pinned TypeScript too, and an install with --omit=dev leaves that out. */
function installForBuild() {
  const manifest = path.join(root, "node_modules/typescript/package.json");
  const version = fs.existsSync(manifest) && JSON.parse(fs.readFileSync(manifest, "utf8")).version;
  if (version !== devDependencies.typescript) install();
}

if (require.main === module && changed("node_modules/.package-lock.json") < changed("package-lock.json")) install();

module.exports = { installForBuild };
