// Profile-guided optimization: the compiler lays out and inlines code by the counts of a training run.
// The counts are committed, so that an ordinary build needs neither a second compile nor LLVM's tools.
"use strict";
const { execFileSync, spawnSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { gunzipSync, gzipSync } = require("node:zlib");

const root = path.join(__dirname, "..");
const folder = path.join(root, "profiles");

/** @param {string[]} args */
const rustc = (...args) => execFileSync("rustc", args, { cwd: root, encoding: "utf8" }).trim();

/**
 * Counts are kept by mangled name, and those change with the compiler, the dependencies and an explicit target.
 * @param {string} build The platform, or `local`.
 */
function profileName(build) {
  const lock = fs.readFileSync(path.join(root, "Cargo.lock"), "utf8").replaceAll("\r\n", "\n");
  return `${build}-${createHash("sha256").update(rustc("-vV")).update(lock).digest("hex").slice(0, 12)}.profdata.gz`;
}

/**
 * @param {string} build
 * @returns {string[]} The compiler's arguments for the profile of this build, if there is one.
 */
function useProfile(build) {
  // With no Rust at all, cargo is the one to say so.
  if (spawnSync("rustc", ["-V"]).error) return [];
  const name = profileName(build);
  if (!fs.existsSync(path.join(folder, name))) {
    console.error("No profile fits this compiler and Cargo.lock, so the addon will be slower: see docs/performance.md");
    return [];
  }
  const counts = gunzipSync(fs.readFileSync(path.join(folder, name)));
  // Under a name of its own, a new profile makes cargo compile again, and an old one does not.
  const unpacked = path.join(root, "target", `${createHash("sha256").update(counts).digest("hex").slice(0, 12)}.profdata`);
  fs.mkdirSync(path.dirname(unpacked), { recursive: true });
  if (!fs.existsSync(unpacked)) fs.writeFileSync(unpacked, counts);
  // At its default of 3,000 this makes the addon larger, and no faster.
  return [`-Cprofile-use=${unpacked}`, "-Cllvm-args=-hot-callsite-threshold=400"];
}

/** rustup's component `llvm-tools` has the one that fits the compiler. */
function llvmProfdata() {
  const own = path.join(rustc("--print", "target-libdir"), "../bin/llvm-profdata");
  return process.env.LLVM_PROFDATA ?? (fs.existsSync(own) || fs.existsSync(`${own}.exe`) ? own : "llvm-profdata");
}

/**
 * Replaces the profile of a build.
 * @param {string} build
 * @param {(rustcArgs: string[]) => void} buildAddon Puts an addon where the loader looks first.
 */
function train(build, buildAddon) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "jsdoc-dts-profile-"));
  const [raw, merged] = [path.join(scratch, "raw"), path.join(scratch, "merged.profdata")];
  try {
    buildAddon([`-Cprofile-generate=${raw}`, "-Cllvm-args=-vp-counters-per-site=8"]);
    execFileSync(process.execPath, [path.join(root, "bench/support/training.mjs")], { stdio: "inherit" });
    execFileSync(llvmProfdata(), ["merge", "-o", merged, raw], { stdio: "inherit" });
    fs.mkdirSync(folder, { recursive: true });
    const isOld = (/** @type {string} */ name) => name.startsWith(`${build}-`);
    for (const name of fs.readdirSync(folder).filter(isOld)) fs.rmSync(path.join(folder, name));
    fs.writeFileSync(path.join(folder, profileName(build)), gzipSync(fs.readFileSync(merged), { level: 9 }));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

module.exports = { train, useProfile };
