// Builds the addon: for this machine, where lib/native.js looks first, or for a platform, into its package in npm/.
// Usage: node scripts/build.js [--profile local|quick|dev|release] [--train] [--platform linux-x64-gnu] [--if-missing]
"use strict";
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { PLATFORMS, currentPlatform } = require("../lib/platform.js");
const { installForBuild } = require("./install.js");
const { train } = require("./pgo.js");

/** The oldest glibc that Node 20 itself runs on. */
const GLIBC = "2.28";

const root = path.join(__dirname, "..");
const { values: flags } = parseArgs({
  options: {
    profile: { type: "string", default: process.env.JSDOC_DTS_PROFILE ?? "local" },
    platform: { type: "string" },
    "if-missing": { type: "boolean" },
    train: { type: "boolean" },
  },
});

const local = path.join(root, `jsdoc-dts.${currentPlatform()}.node`);
const addon = flags.platform ? path.join(root, "npm", flags.platform, `jsdoc-dts.${flags.platform}.node`) : local;
if (!(flags["if-missing"] && fs.existsSync(addon))) {
  installForBuild();
  build(addon, flags.train ? train(flags.platform ?? currentPlatform(), buildToCount) : []);
}

/** @param {string[]} rustcArgs */
function buildToCount(rustcArgs) {
  build(local, rustcArgs);
  // This addon is slow and writes files, so it must not stay, even if the rest fails.
  const { ino } = fs.statSync(local);
  process.on("exit", () => {
    if (fs.statSync(local, { throwIfNoEntry: false })?.ino === ino) fs.rmSync(local);
  });
}

/**
 * @param {string} file
 * @param {string[]} rustcArgs
 */
function build(file, rustcArgs) {
  const library = runCargo(flags.platform ? commandFor(flags.platform) : ["cargo", "rustc"], rustcArgs);
  // Writing over a loaded library would crash the processes that use it. A rename leaves them the old one.
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.copyFileSync(library, `${file}.${process.pid}`);
  fs.renameSync(`${file}.${process.pid}`, file);
}

/**
 * Zig links for another system, and against an older glibc than this machine's.
 * @param {string} platform
 */
function commandFor(platform) {
  const { parseTriple } = require("@napi-rs/cli");
  const target = require("../package.json").napi.targets.find((name) => parseTriple(name).platformArchABI === platform);
  if (!target) throw new Error(`--platform must be one of ${PLATFORMS.join(", ")}`);
  const usesZig = platform.startsWith("linux") || !platform.startsWith(process.platform);
  const triple = target.endsWith("gnu") ? `${target}.${GLIBC}` : target;
  return [usesZig ? "cargo-zigbuild" : "cargo", "rustc", "--target", triple];
}

/**
 * @param {string[]} command
 * @param {string[]} rustcArgs
 * @returns {string} The shared library.
 */
function runCargo([program, ...command], rustcArgs) {
  // Cargo leaves out link-time optimization if it builds the rlib, which only the Rust tests need, as well.
  const addonOnly = ["--lib", "--crate-type", "cdylib"];
  const args = [...command, ...addonOnly, "--profile", flags.profile, "--message-format=json-render-diagnostics"];
  args.push("--", ...rustcArgs);
  const cargo = spawnSync(program, args, { cwd: root, maxBuffer: Infinity, stdio: ["ignore", "pipe", "inherit"] });
  if (cargo.error) console.error(`Building jsdoc-dts needs Rust (https://rustup.rs): ${cargo.error.message}`);
  if (cargo.status !== 0) process.exit(1);

  /** @type {{ target?: { name: string }, filenames?: string[] }[]} */
  const messages = String(cargo.stdout)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const library = messages
    .flatMap((message) => (message.target?.name === "jsdoc_dts" && message.filenames) || [])
    .find((file) => /\.(so|dylib|dll)$/.test(file));
  if (!library) throw new Error("cargo built no shared library");
  return library;
}
