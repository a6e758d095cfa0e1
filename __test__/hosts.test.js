// What is particular to esbuild, webpack, Rspack and unbuild. `plugins.test.js` has what all plugins share.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { describe, test } = require("node:test");
const { build } = require("jsdoc-dts");
const { ROOT, listFiles, tempFolder, writeFiles } = require("./support/files.js");
const { command, read } = require("./support/project.js");
const { attempt, binOf, linkPackages } = require("./support/run.js");
const { assertCompiles } = require("./support/typescript.js");

const FILES = {
  "package.json": { name: "pumps", type: "module" },
  "src/index.js": `/** @param {import("./speed.js").Speed} speed */
    export function pump(speed) { return import("./lazy.js").then(() => speed); }
    /** @beta */
    export const turbo = 1;`,
  "src/only.js": "export default function only() { return 1; }",
  "src/lazy.js": "export const lazy = 1;",
  "src/speed.d.ts": "export type Speed = 1 | 2;",
};
const declarations = (cwd) => listFiles(cwd).filter((name) => /^dist\/.*\.d\.[cm]?ts$/.test(name));

/** `run` builds `src/index.js` into `dist/index.js` with the plugin's options, and resolves to the errors. */
async function assertReviews(run) {
  const cwd = tempFolder(FILES);
  const options = { release: "public", report: "api.md" };
  assert.deepEqual(await run(cwd, options), []);
  for (const file of ["dist/index.d.ts", "api.md"]) {
    assert.match(read(cwd, file), /function pump/);
    assert.doesNotMatch(read(cwd, file), /turbo/);
  }
  assert.deepEqual(await run(cwd, { ...options, check: true }), []);
  writeFiles(cwd, { "src/speed.d.ts": "export type Speed = 3;" });
  assert.match((await run(cwd, { ...options, check: true })).join(), /\+type Speed = 3/);
  assert.doesNotMatch(read(cwd, "dist/index.d.ts"), /3/);
}

describe("esbuild", () => {
  const run = (cwd, config, options) => {
    const plugins = [require("jsdoc-dts/esbuild")(options)];
    const defaults = { absWorkingDir: cwd, bundle: true, format: "esm", outdir: "dist", logLevel: "silent", plugins };
    return require("esbuild").build({ ...defaults, entryPoints: ["src/index.js"], ...config });
  };

  test("every way to name the entries and the output", async () => {
    const cases = [
      [{ entryPoints: ["./src/index"], splitting: true }, ["dist/index.d.ts"]],
      [{ entryPoints: ["src/**/*ly.js"] }, ["dist/only.d.ts"]],
      [{ entryPoints: [{ in: "./src/only.js", out: "deep/one" }] }, ["dist/deep/one.d.ts"]],
      [{ outdir: undefined, outfile: "dist/lib.cjs", format: undefined, platform: "node" }, ["dist/lib.d.cts"]],
      [{ format: "iife" }, []],
    ];
    for (const [config, expected] of cases) {
      const cwd = tempFolder(FILES);
      assert.deepEqual((await run(cwd, config)).warnings, []);
      assert.deepEqual(declarations(cwd), expected);
    }
  });

  test("with write: false they are among the output files", async () => {
    const cwd = tempFolder(FILES);
    const { outputFiles } = await run(cwd, { write: false });
    assert.match(outputFiles.find((file) => file.path === path.join(cwd, "dist/index.d.ts")).text, /type Speed = 1 \| 2/);
    assert.deepEqual(declarations(cwd), []);
  });

  test("an IIFE that nobody asked for gets a warning", async () => {
    assert.match((await run(tempFolder(FILES), { format: undefined })).warnings[0].text, /set `format`/);
  });

  test("release, report and check", () =>
    assertReviews((cwd, options) => run(cwd, {}, options).then(() => [], ({ errors }) => errors.map((it) => it.text))));
});

for (const name of ["webpack", "@rspack/core"]) {
  describe(name, () => {
    async function run(cwd, { output, ...config }, options) {
      const loaded = await import(name);
      const compiler = (loaded.rspack ?? loaded.default)({
        context: cwd,
        mode: "production",
        target: "node",
        optimization: { minimize: false },
        entry: { index: "./src/index.js" },
        output: { path: path.join(cwd, "dist"), library: { type: "commonjs2" }, ...output },
        plugins: [require("jsdoc-dts/webpack")(options)],
        ...config,
      });
      const stats = await new Promise((resolve, reject) => compiler.run((error, it) => (error ? reject(error) : resolve(it))));
      await new Promise((resolve) => compiler.close(resolve));
      const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
      return { errors: errors.map((it) => it.message), warnings: warnings.map((it) => it.message) };
    }

    test("a hashed name, and a default export that is the library", async () => {
      const cwd = tempFolder(FILES);
      const entry = { only: { import: ["./src/lazy.js", "./src/only.js"], library: { type: "umd", name: "only", export: "default" } } };
      await run(cwd, { entry, output: { filename: "[name].[contenthash].cjs", globalObject: "this" } });
      const script = fs.readdirSync(path.join(cwd, "dist")).find((file) => file.endsWith(".cjs"));
      assert.equal(require(path.join(cwd, "dist", script))(), 1);
      writeFiles(cwd, { "use.cts": `import only = require("./dist/${script}"); const one: number = only();` });
      assertCompiles(cwd, { roots: ["use.cts"], versions: [6] });
    });

    test("externals and aliases of every form", async () => {
      const installed = (id) => [[`node_modules/${id}/index.js`, ""], [`node_modules/${id}/index.d.ts`, `export type T = "${id}";`]];
      const packages = ["by-callback", "by-promise", "by-key", "taken-in"];
      const cwd = tempFolder({
        ...FILES,
        ...Object.fromEntries(packages.flatMap(installed)),
        "src/index.js": `/** @type {[${packages.map((id) => `import("${id}").T`)}, import("exact").Speed]} */ export const all = JSON.parse("");`,
      });
      const externals = [
        ({ request }, callback) => callback(null, request === "by-callback" ? request : undefined),
        async ({ request }) => (request === "by-promise" ? request : undefined),
        { "by-key": "by-key", "taken-in": false },
      ];
      const result = await run(cwd, { externals, resolve: { alias: { exact$: path.join(cwd, "src/speed") } } });
      assert.deepEqual(result, { errors: [], warnings: [] });
      const text = read(cwd, "dist/index.d.ts");
      assert.deepEqual(text.match(/(?<=from "|import\(")[\w-]+/g).sort(), ["by-callback", "by-key", "by-promise"]);
      assert.match(text, /= "taken-in"[^]*1 \| 2|1 \| 2[^]*= "taken-in"/);
    });

    test("what is no module gets no declarations, and a warning where that may surprise", async () => {
      const cases = [[undefined, /Set `output.library`/], [{ type: "commonjs2", name: "pumps" }, /`library.name`/], [{ type: "var", name: "pumps" }, /^$/]];
      for (const [library, warning] of cases) {
        const cwd = tempFolder(FILES);
        assert.match((await run(cwd, { output: { library } })).warnings.join(), warning);
        assert.deepEqual(declarations(cwd), []);
      }
    });

    test("release, report and check", () => assertReviews(async (cwd, options) => (await run(cwd, {}, options)).errors));
  });
}

test("the manual's recipe for unbuild", async () => {
  const [, recipe] = /```js\n(\/\/ build\.config\.mjs\n[^]*?)```/.exec(read(ROOT, "docs/plugins.md").replaceAll("\r\n", "\n"));
  const exports = { import: { types: "./dist/index.d.mts", default: "./dist/index.mjs" }, require: { types: "./dist/index.d.cts", default: "./dist/index.cjs" } };
  const use = `pump(1);\n// @ts-expect-error\npump(3);`;
  const cwd = writeFiles(path.join(linkPackages(tempFolder()), "project"), {
    ...FILES,
    "package.json": { name: "pumps", type: "module", exports },
    "build.config.mjs": recipe,
    "use.mts": `import { pump } from "pumps"; ${use}`,
    "use.cts": `import { pump } from "pumps"; ${use}`,
  });
  const { status, stdout, stderr } = await attempt(process.execPath, [binOf("unbuild")], { cwd });
  assert.equal(status, 0, stdout + stderr);
  assert.deepEqual(declarations(cwd), ["dist/index.d.cts", "dist/index.d.mts"]);
  assertCompiles(cwd, { roots: ["use.mts", "use.cts"], versions: [6] });
});

test("another tool's option is refused with the name of ours", async () => {
  const dts = require("jsdoc-dts/vite");
  assert.throws(() => dts({ rollupTypes: true }), { name: "TypeError", message: /"rollupTypes".* vite-plugin-dts: use "bundle"$/ });
  assert.throws(() => dts({ tsconfigPath: "a.json" }), /use "project"/);
  assert.throws(() => dts({ entryRoot: "src" }), /remove it/);
  assert.throws(() => dts({ constructor: 1 }), /the options here are/);
  await assert.rejects(build({ entryRoot: "src" }), { name: "TypeError", message: /use "rootDir"/ });
  await assert.rejects(build({ output: "types/index.d.ts", modules: { a: "a.js" } }), /"output".* dts-buddy: use "outDir"/);
  assert.match(command(tempFolder(), ["types/index.d.ts", "-m", "a:src/a.js"]).stderr, /use --modules name=path/);
});
