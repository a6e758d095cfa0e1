// Builds the addon for this machine and puts it where lib/native.js looks first.
// Usage: node scripts/build.js [--profile release|quick]
"use strict";
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { currentPlatform } = require("../lib/platform.js");

const root = path.join(__dirname, "..");
const { profile = "release" } = parseArgs({ options: { profile: { type: "string" } } }).values;

const cargo = spawnSync("cargo", ["build", "--lib", "--profile", profile, "--message-format=json-render-diagnostics"], {
  cwd: root,
  encoding: "utf8",
  maxBuffer: Infinity,
  stdio: ["ignore", "pipe", "inherit"],
});
if (cargo.error) console.error(`Building jsdoc-dts from source needs Rust (https://rustup.rs): ${cargo.error.message}`);
if (cargo.status !== 0) process.exit(1);

/** @type {{ target?: { name: string }, filenames?: string[] }[]} */
const messages = cargo.stdout.trim().split("\n").map((line) => JSON.parse(line));
const library = messages
  .flatMap((message) => (message.target?.name === "jsdoc_dts" && message.filenames) || [])
  .find((file) => /\.(so|dylib|dll)$/.test(file));
if (!library) throw new Error("cargo built no shared library");

// Writing over a loaded library would crash the processes that use it. A rename leaves them the old one.
const addon = path.join(root, `jsdoc-dts.${currentPlatform()}.node`);
fs.copyFileSync(library, `${addon}.${process.pid}`);
fs.renameSync(`${addon}.${process.pid}`, addon);
