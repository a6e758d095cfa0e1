"use strict";

/** The platforms that have a prebuilt binary, by napi-rs's names. Each has a folder in `npm/`. */
const PLATFORMS = [
  "darwin-arm64",
  "darwin-x64",
  "linux-arm64-gnu",
  "linux-arm64-musl",
  "linux-x64-gnu",
  "linux-x64-musl",
  "win32-arm64-msvc",
  "win32-x64-msvc",
];

/** @returns {string} A name like those in {@link PLATFORMS}, whether or not it is one of them. */
function currentPlatform() {
  const { platform, arch } = process;
  if (platform === "linux") return `linux-${arch}-${usesMusl() ? "musl" : "gnu"}`;
  return platform === "win32" ? `win32-${arch}-msvc` : `${platform}-${arch}`;
}

/**
 * The package with a platform's binary. It has a scope, since npm takes new names of this shape without one for spam.
 * @param {string} platform
 */
const packageFor = (platform) => `@jsdoc-dts/binding-${platform}`;

/** Asks which C library this very process has loaded. A report says so too, but takes tens of milliseconds. */
function usesMusl() {
  try {
    return require("node:fs").readFileSync("/proc/self/maps", "utf8").includes("/ld-musl-");
  } catch {
    const report = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport());
    return !report.header.glibcVersionRuntime;
  }
}

module.exports = { PLATFORMS, currentPlatform, packageFor };
