// Configs: which files are built and where their outputs go, against the real tsc, and what a broken config gives.
"use strict";
const assert = require("node:assert/strict");
const path = require("node:path");
const { describe, test } = require("node:test");
const { build } = require("..");
const { listFiles, tempFolder } = require("./support/files.js");
const { config, filesAddedBy, link, modules, needsLinks, places, read, relativePaths, tscOutputs } = require("./support/project.js");

const TREE = modules(
  ..."a.js b.ts c.mjs d.cjs e.mts f.cts g.jsx h.tsx a.test.js lib.min.js .hidden.js".split(" ").map((name) => `src/${name}`),
  ..."deep/er/i.js .cache/j.js node_modules/k/index.js __tests__/l.ts v1.2/m.js".split(" ").map((name) => `src/${name}`),
  "src/with space é.js",
  "src/[id].ts",
  "scripts/n.js",
  "top.ts",
);
const js = (compilerOptions, rest) => ({ compilerOptions: { allowJs: true, outDir: "out", rootDir: ".", ...compilerOptions }, ...rest });

const LAYOUTS = {
  "no include": { "tsconfig.json": js() },
  "no allowJs": { "tsconfig.json": js({ allowJs: undefined }) },
  "checkJs implies allowJs": { "tsconfig.json": js({ allowJs: undefined, checkJs: true }) },
  "no output folder": { "tsconfig.json": js({ outDir: undefined }, { include: ["src"] }) },
  "no rootDir": { "tsconfig.json": js({ rootDir: undefined }, { include: ["src"] }) },
  "declarationDir and maps": { "tsconfig.json": js({ declarationDir: "d", declarationMap: true, rootDir: "src" }, { include: ["src"] }) },
  wildcards: { "tsconfig.json": js({}, { include: ["src/?.*", "*/deep/**/*.js", "src/.cache/*", "src/*.min.js"] }) },
  exclusions: { "tsconfig.json": js({}, { exclude: ["**/*.test.js", "**/__tests__", "scripts", "src/deep/*", "./top.ts"] }) },
  "files beat exclude": { "tsconfig.json": js({}, { files: ["src/a.js"], include: ["scripts"], exclude: ["src"] }) },
  "files without an extension": { "tsconfig.json": js({}, { files: ["top", "src/a"] }) },
  backslashes: { "tsconfig.json": js({ outDir: ".\\out\\x" }, { include: ["src\\deep\\**\\*"] }) },
  "a .ts beside a .js": { "tsconfig.json": js({}, { include: ["src"] }), ...modules("src/b.js", "src/e.mjs") },
  "comments and trailing commas": {
    "tsconfig.json": '\uFEFF// a\r\n{ /* b */ "compilerOptions": { "outDir": "o//ut", "rootDir": "src", }, "include": ["src/**/*",], }',
  },
  "extends, with paths from the base": {
    "tsconfig.json": { extends: "./config/base" },
    "config/base.json": js({ outDir: "../built", rootDir: "../src" }, { include: ["../src/deep"] }),
  },
  "extends a list, and null unsets": {
    "tsconfig.json": { extends: ["./one.json", "./two.json"], compilerOptions: { declarationDir: null } },
    "one.json": js({ outDir: "one", declarationDir: "never" }, { include: ["scripts"] }),
    "two.json": { compilerOptions: { outDir: "two" } },
  },
  "extends a package, with ${configDir}": {
    "tsconfig.json": { extends: "@acme/config" },
    "node_modules/@acme/config/package.json": { name: "@acme/config" },
    "node_modules/@acme/config/tsconfig.json": js({ outDir: "${configDir}/out", rootDir: "${configDir}/src" }, { include: ["${configDir}/src"] }),
  },
  "extends through exports": {
    "tsconfig.json": { extends: "config/library", include: ["scripts"] },
    "node_modules/config/package.json": { name: "config", exports: { "./library": "./x/y.json" } },
    "node_modules/config/x/y.json": { compilerOptions: { allowJs: true } },
  },
  "imported files join": {
    "tsconfig.json": js({ paths: { "~/*": ["./src/deep/*"] } }, { files: ["main.js"] }),
    "main.js": `/// <reference path="top.ts" />
      /** @import { value } from "./src/c.mjs" */
      import "./src/a"; import "~/er/i.js"; import "k";
      export * from "./src/b.js";
      /** @returns {void} */
      export function lazy() { import("./src/a.test"); require("./src/d.cjs"); }
      /** @type {typeof import("./scripts/n.js")} */
      export let n;`,
    "node_modules/k/index.ts": "export {};",
  },
  "imported JavaScript stays out without allowJs": {
    "tsconfig.json": js({ allowJs: false }, { files: ["main.ts"] }),
    "main.ts": 'import "./src/a.js"; import "./src/b.js";',
  },
  "rootDirs and moduleSuffixes": {
    "tsconfig.json": js({ rootDirs: ["src", "scripts"], moduleSuffixes: [".ios", ""] }, { files: ["src/main.ts"] }),
    "src/main.ts": 'import "./n.js"; import "./b";',
    ...modules("src/b.ios.ts"),
  },
};

describe("writes the files that TypeScript 6 writes", () => {
  for (const [name, files] of Object.entries(LAYOUTS)) {
    test(name, async () => {
      const cwd = tempFolder({ ...TREE, ...files });
      const expected = tscOutputs(cwd);
      assert.notDeepEqual(expected, []);
      assert.deepEqual(await filesAddedBy(cwd, () => build({ cwd })), expected);
      assert.deepEqual((await build({ cwd })).written, []);
    });
  }

  test("jsconfig.json, found from a folder below", async () => {
    const cwd = tempFolder({ ...TREE, "jsconfig.json": { compilerOptions: { outDir: "out", rootDir: "." } } });
    const expected = tscOutputs(cwd, "jsconfig.json");
    assert.deepEqual(await filesAddedBy(cwd, () => build({ cwd: path.join(cwd, "src/deep") })), expected);
  });

  test("linked folders, and links in a circle", needsLinks, async () => {
    const cwd = tempFolder({ "tsconfig.json": config(), ...modules("src/a.js", "shared/b.js") });
    link(cwd, "src/linked", "shared");
    link(cwd, "shared/back", "src");
    const expected = tscOutputs(cwd);
    assert.deepEqual(relativePaths(cwd, (await build({ cwd })).files), expected);
  });
});

test("with no config, the folder that is named is the root", async () => {
  const cwd = tempFolder(modules("src/lib/a.js", "src/lib/b.ts"));
  const result = await build({ cwd, include: ["src"], outDir: "types", ignoreConfig: true });
  assert.deepEqual(relativePaths(cwd, result.files), ["types/lib/a.d.ts", "types/lib/b.d.ts"]);
});

test("the config's emit options apply, and the caller's win", async () => {
  const cwd = tempFolder({
    "tsconfig.json": config({ stripInternal: true, removeComments: true, newLine: "CRLF" }),
    "src/a.js": "/** Shown. */\nexport const shown = 1;\n/** @internal */\nexport const hidden = 2;\n",
  });
  assert.match((await build({ cwd })).files[0].code, /^export declare const shown\W+1;\r\n$/);
  const [{ code }] = (await build({ cwd, stripInternal: false, newLine: "lf", jsdoc: { comments: "clean" } })).files;
  assert.match(code, /^\/\*\* Shown\. \*\/\n[^\r]*hidden/);
});

test("noEmit is reported where it is set, and `write` overrides it", async () => {
  const cwd = tempFolder({ "tsconfig.json": '{ "compilerOptions": {\n  "noEmit": true } }', ...modules("a.ts") });
  assert.deepEqual(places(cwd, await build({ cwd })), ["tsconfig.json:2:13 no-emit"]);
  assert.deepEqual(listFiles(cwd), ["a.ts", "tsconfig.json"]);
  assert.deepEqual(relativePaths(cwd, (await build({ cwd, write: true })).written), ["a.d.ts"]);
});

test("a default root that TypeScript 5.9 would not have chosen is reported", async () => {
  const cwd = tempFolder({ "tsconfig.json": config({ rootDir: undefined }), ...modules("src/a.js") });
  const [{ code, help }] = (await build({ cwd })).diagnostics;
  assert.equal(code, "default-root-dir");
  assert.match(help, /"rootDir" to "\.\/src"/);
  assert.deepEqual((await build({ cwd, rootDir: "." })).diagnostics, []);
});

describe("a broken config names the cause and the place", () => {
  const OUT = '"compilerOptions": { "outDir": "out"';
  const CASES = {
    "a missing comma still builds": [`{ ${OUT} }\n  "files": ["a.ts"] }`, /:[12]:\d+ invalid-config/, ["out/a.d.ts"]],
    "a wrong type still builds": [`{ ${OUT},\n"strict": "yes" } }`, /:2:11 invalid-config/, ["out/a.d.ts"]],
    "a missing base still builds": [`{ "extends": "./gone", ${OUT} } }`, /:1:14 config-not-found/, ["out/a.d.ts"]],
    "a missing base that may have had the outDir": ['{ "extends": "gone", "files": ["a.ts"] }', /config-not-found/, []],
    "an outDir of the wrong type": ['{ "compilerOptions": { "outDir": 1 } }', /:1:34 invalid-config/, []],
    "a file that is cut off": [`{ ${OUT}`, /invalid-config/, []],
    "an array": ["[]", /invalid-config/, []],
    "deep nesting": ["[".repeat(100_000), /invalid-config/, []],
    "a circle": [`{ "extends": "./tsconfig.json", ${OUT} } }`, /:1:14 invalid-config/, ["out/a.d.ts"]],
    "a listed file that is not there": [`{ ${OUT} }, "files": ["a.ts", "b.ts"] }`, /^b\.ts:1:1 cannot-read/, ["out/a.d.ts"]],
    "nothing to build": ['{ "include": ["source"] }', /no-inputs/, []],
  };
  for (const [name, [text, place, written]] of Object.entries(CASES)) {
    test(name, async () => {
      const cwd = tempFolder({ "tsconfig.json": text, ...modules("a.ts") });
      const result = await build({ cwd });
      assert.match(places(cwd, result).join("|"), place);
      assert.deepEqual(result.diagnostics.map((it) => it.severity), ["error"]);
      assert.deepEqual(relativePaths(cwd, result.written), written);
    });
  }
});

test("a config in UTF-16 reads like one in UTF-8", async () => {
  const bytes = Buffer.from(`\uFEFF${JSON.stringify(config({ outDir: "typés" }))}`, "utf16le");
  const cwd = tempFolder({ "tsconfig.json": bytes, ...modules("src/a.js") });
  assert.deepEqual(relativePaths(cwd, (await build({ cwd })).written), ["typés/a.d.ts"]);
});

describe("project references", () => {
  const solution = () =>
    tempFolder({
      "tsconfig.json": { files: [], references: [{ path: "app" }] },
      "app/tsconfig.json": config({ composite: true }, { references: [{ path: "../core" }] }),
      "app/src/app.ts": 'export { Core } from "../../core/src/core.js";',
      "core/tsconfig.json": config({ composite: true }),
      "core/src/core.ts": "export class Core {}",
    });

  test("are built first, each by its own config, and cleaned", async () => {
    const cwd = solution();
    const { files, diagnostics } = await build({ cwd, projectReferences: true });
    assert.deepEqual(diagnostics, []);
    assert.deepEqual(files.map((file) => relativePaths(cwd, [file])[0]), ["core/types/core.d.ts", "app/types/app.d.ts"]);
    assert.match(read(cwd, "core/types/core.d.ts"), /class Core/);
    await build({ cwd, projectReferences: true, clean: true });
    assert.deepEqual(listFiles(cwd).filter((name) => name.includes("types/")), []);
  });

  test("are not emitted by the project that imports them", async () => {
    const cwd = solution();
    const result = await build({ cwd, project: "app" });
    assert.deepEqual([relativePaths(cwd, result.files), result.diagnostics], [["app/types/app.d.ts"], []]);
  });

  test("need -b, and say so", async () => {
    assert.match((await build({ cwd: solution() })).diagnostics[0].help, /-b/);
  });

  test("in a circle are an error", async () => {
    const cwd = tempFolder({ "a/tsconfig.json": { references: [{ path: "../b" }] }, "b/tsconfig.json": { references: [{ path: "../a" }] } });
    assert.deepEqual(places(cwd, await build({ cwd, project: "a", projectReferences: true })), ["b/tsconfig.json:2:17 invalid-config"]);
  });
});

test("a wrong option rejects with a TypeError that names it", async () => {
  const wrong = [{ outdir: "x" }, { entries: 1 }, { entries: [] }, { external: [{}] }, { bundle: true }, { format: "umd" }, { alias: { a: 1 } }];
  for (const options of wrong) {
    await assert.rejects(build(options), { name: "TypeError", message: new RegExp(`"${Object.keys(options)[0]}`) });
  }
});
