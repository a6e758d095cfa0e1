// Profile-guided optimization: the compiler lays out and inlines code by the counts of a training run.
"use strict";
const { execFileSync, spawnSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const root = path.join(__dirname, "..");
const TRAINING = "bench/support/training.mjs";
/** What the counts depend on, beside the compiler and the platform. */
const SOURCES = [".cargo", "Cargo.lock", "Cargo.toml", "build.rs", "package-lock.json", "src"];
const WORKLOAD = [TRAINING, "bench/more-libraries.json"];
/** LLVM's defaults copy more code, which takes the addon past 10 MB and makes it no faster. */
const FOR_SIZE = [
  "hot-callsite-threshold=400",
  "inline-threshold=50",
  "inlinehint-threshold=120",
  "enable-chr=false",
  "unroll-runtime=false",
  "enable-nontrivial-unswitch=false",
  "profile-summary-cutoff-hot=970000",
  "profile-summary-cutoff-cold=999900",
];
/**
 * A call runs through more code than the processor's cache holds. These move the rare parts of each function out of the
 * way of the rest, which LLVM can do only for ELF. It has been measured on x64 alone.
 */
const FOR_LAYOUT = ["enable-split-machine-functions", "mfs-psi-cutoff=999000", "enable-ext-tsp-block-placement"];

/**
 * Trains, unless the last training was on exactly these sources.
 * @param {string} platform
 * @param {(rustcArgs: string[]) => void} buildAddon Puts an addon where the loader looks first.
 * @returns {string[]} The compiler's arguments for a build from the counts.
 */
function train(platform, buildAddon) {
  const compiler = rustc("-vV");
  // Under a name of their own, new counts make cargo compile again, and old ones do not.
  const counts = path.join(root, "target", "training", `${platform}-${fingerprint(compiler)}.profdata`);
  if (!fs.existsSync(counts)) count(counts, llvmProfdata(compiler), buildAddon);
  const flags = platform.startsWith("linux-x64") ? [...FOR_SIZE, ...FOR_LAYOUT] : FOR_SIZE;
  return [`-Cprofile-use=${counts}`, ...flags.map((flag) => `-Cllvm-args=-${flag}`)];
}

/**
 * @param {string} counts
 * @param {string} profdata
 * @param {(rustcArgs: string[]) => void} buildAddon
 */
function count(counts, profdata, buildAddon) {
  const raw = fs.mkdtempSync(path.join(os.tmpdir(), "jsdoc-dts-training-"));
  process.on("exit", () => fs.rmSync(raw, { recursive: true, force: true }));
  buildAddon([`-Cprofile-generate=${raw}`, "-Cllvm-args=-vp-counters-per-site=8"]);
  execFileSync(process.execPath, [path.join(root, TRAINING)], { stdio: "inherit" });
  fs.rmSync(path.dirname(counts), { recursive: true, force: true });
  fs.mkdirSync(path.dirname(counts), { recursive: true });
  execFileSync(profdata, ["merge", "-o", `${counts}.part`, raw], { stdio: "inherit" });
  fs.renameSync(`${counts}.part`, counts);
}

/** @param {string} compiler */
function fingerprint(compiler) {
  const hash = createHash("sha256").update(compiler);
  /** @param {string} name */
  function add(name) {
    const file = path.join(root, name);
    if (!fs.statSync(file).isDirectory()) hash.update(`\0${name}\0`).update(fs.readFileSync(file));
    else for (const inner of fs.readdirSync(file).sort()) add(`${name}/${inner}`);
  }
  [...SOURCES, ...WORKLOAD].forEach(add);
  return hash.digest("hex").slice(0, 12);
}

/**
 * Only the tool of the compiler's own LLVM version is sure to read what the addon counts.
 * @param {string} compiler What `rustc -vV` prints.
 */
function llvmProfdata(compiler) {
  const wanted = llvmVersionIn(compiler);
  const { LLVM_PROFDATA: chosen } = process.env;
  const rustups = path.join(rustc("--print", "target-libdir"), "../bin/llvm-profdata");
  const versionOf = (/** @type {string} */ tool) => llvmVersionIn(String(spawnSync(tool, ["--version"]).stdout));
  const candidates = chosen ? [chosen] : [rustups, `llvm-profdata-${wanted}`, "llvm-profdata"];
  return (
    candidates.find((tool) => versionOf(tool) === wanted) ??
    fail(
      `A release build needs llvm-profdata of LLVM ${wanted}. Tried: ${candidates.join(", ")}\n` +
        "Run `rustup component add llvm-tools`, or set LLVM_PROFDATA to the program. `npm run build` needs neither.",
    )
  );
}

/** @param {string} text */
const llvmVersionIn = (text) => text.match(/LLVM version:? (\d+)/)?.[1];

/** @param {string[]} args */
function rustc(...args) {
  const { error, status, stdout, stderr } = spawnSync("rustc", args, { cwd: root, encoding: "utf8" });
  if (status !== 0) fail(`Building jsdoc-dts needs Rust (https://rustup.rs): ${error?.message ?? stderr}`);
  return stdout.trim();
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

module.exports = { train };
