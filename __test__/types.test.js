// The package's own declarations: made by its command, current, and right for every way of loading it.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { ROOT, readFiles, tempFolder } = require("./support/files.js");
const { linkPackages, run } = require("./support/run.js");
const { assertCompiles } = require("./support/typescript.js");

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");

test("index.d.ts and types/ are current (npm run build:types renews them)", async () => {
  const folder = tempFolder();
  await run(process.execPath, [path.join(ROOT, "scripts/build-types.js"), folder]);
  assert.equal(read("index.d.ts"), fs.readFileSync(path.join(folder, "index.d.ts"), "utf8"));
  assert.deepEqual(readFiles(path.join(ROOT, "types")), readFiles(path.join(folder, "types")));
});

test("consumers of every subpath compile, as ESM and as CommonJS", () => {
  const plugins = ["vite", "rollup", "rolldown", "tsup", "tsdown", "esbuild", "webpack"].map(
    (name) => `import ${name}, { dts as ${name}ByName, type PluginOptions as ${name}Options } from "jsdoc-dts/${name}";
      ${name}(); ${name}ByName({ bundle: false, jsdoc: { comments: "keep" } } satisfies ${name}Options);
      // @ts-expect-error
      ${name}({ outDir: "dist" });`,
  );
  const consumer = `${plugins.join("\n")}
    import { build, transpile, transpileAsync, type BuildResult, type Diagnostic, type Doc } from "jsdoc-dts";
    const diagnostics: Diagnostic[] = transpile(new Uint8Array(), { fileName: "a.js" }).diagnostics;
    const built: Promise<BuildResult> = build({ entries: { index: "a.js" }, external: [/a/] });
    transpileAsync("", { jsdoc: { transform: (doc, on): Doc | null => (on.parent ? doc : null) } });
    // @ts-expect-error
    transpile("", { newLine: "cr" });`;
  assertCompiles(linkPackages(tempFolder({ "a.mts": consumer, "a.cts": consumer })), { roots: ["a.mts", "a.cts"] });
});

test("each bundler's types accept its plugin", () => {
  const tools = ["vite", "rollup", "rolldown", "tsup", "tsdown"];
  const files = tools.map((tool) => [
    `${tool}.mts`,
    `import { defineConfig } from "${tool}"; import dts from "jsdoc-dts/${tool}"; defineConfig({ plugins: [dts()] });`,
  ]);
  const configs = [["esbuild", "esbuild", "BuildOptions"], ["webpack", "webpack", "Configuration"], ["rspack", "webpack", "Configuration"]];
  for (const [tool, plugin, type] of configs) {
    files.push([`${tool}.mts`, `import type { ${type} } from "${tool}"; import dts from "jsdoc-dts/${plugin}"; const config: ${type} = { plugins: [dts()] };`]);
  }
  const packages = Object.fromEntries([...tools, "esbuild", "webpack"].map((tool) => [tool, tool]));
  const folder = linkPackages(tempFolder(Object.fromEntries(files)), { ...packages, rspack: "@rspack/core" });
  assertCompiles(folder, {
    roots: files.map(([name]) => name),
    versions: [7],
    compilerOptions: { skipLibCheck: true },
  });
});

test("the README's example shows what transpile writes", () => {
  const [, source, declarations] = read("README.md").match(/```js\n([^]*?)```[^]*?```ts\n([^]*?)```/);
  assert.equal(declarations, transpile(source, { fileName: "retry.js" }).code);
});
