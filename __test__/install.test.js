// Installs the package as users do, outside the checkout: from a registry, from a tarball and from git.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { after, before, describe, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { PLATFORMS, currentPlatform } = require("../lib/platform.js");
const { ROOT, listFiles, tempFolder } = require("./support/files.js");
const { startRegistry } = require("./support/registry.js");
const { assertCleanPackage, attempt, binOf, run } = require("./support/run.js");

const node = process.execPath;
const PLATFORM = currentPlatform();
const ADDON = `jsdoc-dts.${PLATFORM}.node`;
const VERSION = "9.8.7";

/** A git repository with the checkout's files as they are now, committed or not. */
async function copyCheckout() {
  const cwd = tempFolder();
  const names = await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
  for (const name of names.split("\0").filter((name) => name && fs.existsSync(path.join(ROOT, name)))) {
    fs.cpSync(path.join(ROOT, name), path.join(cwd, name));
  }
  await run("git", ["init", "--quiet"], { cwd });
  await run("git", ["add", "--all"], { cwd });
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((s) => ["-c", s]);
  await run("git", [...settings, "commit", "--quiet", "--no-verify", "--message", "Copy"], { cwd });
  return cwd;
}

function withoutRust(env) {
  const folders = env.PATH.split(path.delimiter).filter((folder) => !fs.existsSync(path.join(folder, "cargo")));
  return { ...env, PATH: folders.join(path.delimiter) };
}

function newProject() {
  const declare = `console.log(transpile("/** @param {string} a */ export function f(a) {}", { fileName: "a.js" }).code);`;
  return tempFolder({
    "package.json": { private: true },
    "require.cjs": `const { transpile } = require("jsdoc-dts"); ${declare}`,
    "import.mjs": `import { transpile } from "jsdoc-dts"; ${declare}`,
    "src/index.js": "/** @param {string} a */ export function f(a) {}",
    "rollup.config.mjs": `import dts from "jsdoc-dts/rollup";
      export default { input: "src/index.js", output: { dir: "bundled" }, plugins: [dts()] };`,
  });
}

async function assertWorks(cwd, env) {
  const read = (file) => fs.readFileSync(path.join(cwd, file), "utf8");
  await run(path.join(cwd, "node_modules/.bin/jsdoc-dts"), ["src", "--outDir", "types"], { cwd, env });
  await run(node, [binOf("rollup"), "--config"], { cwd, env });
  const printed = await Promise.all(["require.cjs", "import.mjs"].map((script) => run(node, [script], { cwd, env })));
  for (const code of [...printed, read("types/index.d.ts"), read("bundled/index.d.ts")]) {
    assert.match(code, /declare function f\(a: string\): void;/);
  }
}

function assertSmall(cwd) {
  const bytes = listFiles(path.join(cwd, "node_modules")).map(
    (name) => fs.statSync(path.join(cwd, "node_modules", name)).size,
  );
  const total = bytes.reduce((sum, size) => sum + size);
  assert.ok(total < 11e6, `${total} bytes are installed. Is the addon a release build?`);
}

describe("installs", { concurrency: true }, () => {
  describe("from a registry", { concurrency: false }, () => {
    let registry, checkout, env;
    const release = (...args) => attempt(node, ["scripts/release.js", ...args], { cwd: checkout, env });

    before(async () => {
      [registry, checkout] = await Promise.all([startRegistry(), copyCheckout()]);
      env = withoutRust(registry.env);
      fs.copyFileSync(path.join(ROOT, ADDON), path.join(checkout, ADDON));
      fs.copyFileSync(path.join(ROOT, ADDON), path.join(checkout, "npm", PLATFORM, ADDON));
    });
    after(() => registry.close());

    test("one command sets the version everywhere", async () => {
      await run("npm", ["version", VERSION, "--no-git-tag-version"], { cwd: checkout, env });
      const files = [
        "package.json",
        "package-lock.json",
        "Cargo.toml",
        "Cargo.lock",
        ...PLATFORMS.map((name) => `npm/${name}/package.json`),
      ];
      for (const file of files)
        assert.ok(fs.readFileSync(path.join(checkout, file), "utf8").includes(`"${VERSION}"`), file);
    });

    test("a release that lacks a binary publishes nothing", async () => {
      const { status, stderr } = await release();
      assert.deepEqual([status, /has no binary for .*Nothing was published/.test(stderr)], [1, true], stderr);
    });

    test("the release script publishes, and can run again", async () => {
      const first = await release("--only", PLATFORM);
      assert.equal(first.status, 0, first.stderr);
      assert.equal(first.stderr.match(/and public access/g)?.length, 2, first.stderr);
      const again = await release("--only", PLATFORM);
      assert.deepEqual([again.status, again.stdout.match(/published already/g).length], [0, 2]);
    });

    test("npm installs a main package with no binary and no scripts, and this platform's", async () => {
      const cwd = newProject();
      await run("npm", ["install", "--save-dev", "--ignore-scripts", "jsdoc-dts"], { cwd, env });
      const installed = require(path.join(cwd, "node_modules/jsdoc-dts/package.json"));
      assert.equal(installed.scripts, undefined);
      assert.deepEqual(
        installed.optionalDependencies,
        Object.fromEntries(PLATFORMS.map((name) => [`@jsdoc-dts/binding-${name}`, VERSION])),
      );
      assert.deepEqual(
        listFiles(cwd).filter((name) => name.endsWith(".node")),
        [`node_modules/@jsdoc-dts/binding-${PLATFORM}/${ADDON}`],
      );
      await assertWorks(cwd, env);
      assertSmall(cwd);
    });

    test("pnpm installs it", async () => {
      const cwd = newProject();
      await run(node, [binOf("pnpm", "pnpm"), "add", "--save-dev", "--ignore-scripts", "jsdoc-dts"], { cwd, env });
      await assertWorks(cwd, env);
    });

    test("publint and @arethetypeswrong/cli find nothing in it", async () => {
      const cwd = tempFolder();
      await run("npm", ["pack", "jsdoc-dts"], { cwd, env });
      await assertCleanPackage(path.join(cwd, `jsdoc-dts-${VERSION}.tgz`));
    });
  });

  test("from a tarball, which holds this machine's binary", async () => {
    const cwd = newProject();
    const env = withoutRust(process.env);
    const tarball = await run("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", cwd], {
      cwd: ROOT,
    });
    await run("npm", ["install", "--offline", "--ignore-scripts", `./${tarball.trim()}`], { cwd, env });
    await assertWorks(cwd, env);
    assertSmall(cwd);
  });

  test("from a git URL, which builds itself", async () => {
    const cwd = newProject();
    // With the dependencies that `cargo test` compiled, only the crate itself is built.
    const target = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
    const env = {
      ...process.env,
      JSDOC_DTS_PROFILE: "dev",
      CARGO_TARGET_DIR: target,
      npm_config_prefer_offline: "true",
    };
    await run("npm", ["install", `git+${pathToFileURL(await copyCheckout())}`], { cwd, env });
    await assertWorks(cwd, withoutRust(process.env));
  });
});
