// What the loader says when it has no usable binary, and that the lists of platforms agree.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { PLATFORMS, currentPlatform, packageFor } = require("../lib/platform.js");
const manifest = require("../package.json");
const { ROOT, tempFolder } = require("./support/files.js");
const { attempt } = require("./support/run.js");

const NAME = `@jsdoc-dts/binding-${currentPlatform()}`;

/** Loads a copy of the package that has no binary of its own, and returns the error's message. */
async function loadError(files = {}, prelude = "") {
  const cwd = tempFolder({ "node_modules/jsdoc-dts/package.json": manifest, ...files });
  fs.cpSync(path.join(ROOT, "lib"), path.join(cwd, "node_modules/jsdoc-dts/lib"), { recursive: true });
  const script = `${prelude}; try { require("jsdoc-dts") } catch (error) { console.log(error.message) }`;
  return (await attempt(process.execPath, ["-e", script], { cwd })).stdout;
}

const platformPackage = (version) => ({
  [`node_modules/${NAME}/package.json`]: { version, main: "addon.node" },
  [`node_modules/${NAME}/addon.node`]: "not a library",
});

test("a missing binary names the platform, the package and the cure", async () => {
  const message = await loadError();
  assert.ok(message.includes(`needs the package ${NAME} on ${currentPlatform()}`), message);
  assert.ok(message.includes(`npm install --save-optional ${NAME}@${manifest.version}`), message);
});

test("a platform with no binary lists those that have one", async () => {
  const message = await loadError({}, `Object.defineProperty(process, "platform", { value: "sunos" })`);
  assert.match(message, /no prebuilt binary for sunos-\w+, only for darwin-arm64, .*\n.*npm run build/);
});

test("a binary of another version is refused", async () => {
  assert.match(await loadError(platformPackage("0.0.0")), new RegExp(`${NAME} has version 0.0.0.*\nReinstall`));
});

test("a damaged binary is named", async () => {
  assert.match(await loadError(platformPackage(manifest.version)), /could not load its binary for [^]*addon\.node/);
});

test("every platform has a package that npm installs there and nowhere else, and a job that builds it", () => {
  const workflow = fs.readFileSync(path.join(ROOT, ".github/workflows/release.yml"), "utf8");
  assert.deepEqual(fs.readdirSync(path.join(ROOT, "npm")).sort(), PLATFORMS);
  assert.equal(manifest.napi.targets.length, PLATFORMS.length);
  for (const platform of PLATFORMS) {
    const { name, version, main, os, cpu, libc } = require(`../npm/${platform}/package.json`);
    const [system, processor, abi] = platform.split("-");
    assert.deepEqual([name, version], [`${manifest.napi.packageName}-${platform}`, manifest.version]);
    assert.deepEqual([name, main], [packageFor(platform), `jsdoc-dts.${platform}.node`]);
    assert.deepEqual([os, cpu, libc], [[system], [processor], { gnu: ["glibc"], musl: ["musl"] }[abi]]);
    assert.ok(workflow.includes(`platform: ${platform},`), platform);
  }
});
