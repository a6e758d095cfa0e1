// Builds each project of examples/ with its own script, and checks the package that it makes.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { describe, test } = require("node:test");
const { ROOT, tempFolder, writeFiles } = require("./support/files.js");
const { assertCleanPackage, binOf, linkPackages, run } = require("./support/run.js");
const { assertCompiles } = require("./support/typescript.js");

/** A use of each example that has one wrong line. */
const CONSUMERS = {
  "build-script": `const size: number = new library.Cache<string, number>().get("a", (key) => key.length);
    // @ts-expect-error
    library.retry(async () => size, { attempts: "3" });`,
  vite: `const color: library.Color = library.lighten({ red: 1, green: 2, blue: 3 });
    // @ts-expect-error
    library.clamp(color, 0, 1);`,
  rollup: `const text: string = library.slug("A b", { separator: "_" });
    // @ts-expect-error
    library.slug(text, { separator: "+" });`,
  tsup: `new library.Signal<number>().subscribe((value) => value.toFixed());
    // @ts-expect-error
    new library.Signal<number>().emit("1");`,
};

describe("examples", { concurrency: 2 }, () => {
  for (const [name, consumer] of Object.entries(CONSUMERS)) {
    test(name, async () => {
      const cwd = tempFolder();
      const filter = (file) => !["node_modules", "dist"].includes(path.basename(file));
      fs.cpSync(path.join(ROOT, "examples", name), cwd, { recursive: true, filter });
      const manifest = require(path.join(cwd, "package.json"));
      const tools = Object.keys(manifest.devDependencies).filter((tool) => tool !== "jsdoc-dts");
      linkPackages(cwd, Object.fromEntries(tools.map((tool) => [tool, tool])));

      const [command, ...args] = manifest.scripts.build.split(" ");
      await run(process.execPath, command === "node" ? args : [binOf(command, command), ...args], { cwd });
      const tarball = (await run("npm", ["pack", "--silent"], { cwd })).trim();
      const isDual = "require" in manifest.exports["."];
      await assertCleanPackage(path.join(cwd, tarball), { profile: isDual ? "strict" : "esm-only" });

      const roots = isDual ? ["use.mts", "use.cts"] : ["use.mts"];
      for (const root of roots)
        writeFiles(cwd, { [root]: `import * as library from "${manifest.name}";\n${consumer}` });
      assertCompiles(cwd, { roots });
    });
  }

  test("the demo prints declarations", async () => {
    assert.match(
      await run(process.execPath, [path.join(ROOT, "examples/demo.js")]),
      /export declare class Cache<Key, Value>/,
    );
  });
});
