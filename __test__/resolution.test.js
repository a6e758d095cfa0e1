// Each specifier must lead to the file that TypeScript 6 finds, under every kind of resolution.
"use strict";
const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const ts = require("typescript");
const { build } = require("..");
const { tempFolder, writeFiles } = require("./support/files.js");
const { config, places, relativePaths } = require("./support/project.js");

/** Files that tell their own path: as modules, or with `global`, as scripts. */
function telling(names, global) {
  const text = (name) => `${global ? "" : "export "}declare function ${global ?? "where"}(): { path: "${name}" };`;
  return Object.fromEntries(names.map((name) => [name, /\.[cm]?js$/.test(name) ? "" : text(name)]));
}

function installed(name, manifest, files, modules = "app/node_modules") {
  const folder = `${modules}/${name}`;
  return { ...(manifest && { [`${folder}/package.json`]: manifest }), ...telling(files.split(" ").map((it) => `${folder}/${it}`)) };
}

const FILES = {
  ...installed("bare", undefined, "index.d.ts deep.d.ts folder/index.d.ts"),
  ...installed("fields", { typings: "a.d.ts", types: "b.d.ts", main: "c.js" }, "a.d.ts b.d.ts c.d.ts"),
  ...installed("main", { main: "lib", types: "" }, "lib/index.d.ts index.d.ts"),
  ...installed("lost-types", { types: "gone.d.ts", main: "a.js" }, "a.d.ts index.d.ts"),
  ...installed("source", { types: "a.ts" }, "a.ts a.d.ts"),
  ...installed("odd", { name: 1, types: 2, exports: null, typesVersions: [] }, "index.d.ts"),
  ...installed("broken", "{ nonsense", "index.d.ts"),
  ...installed("both", { types: "old.d.ts", exports: { ".": "./new.js", "./sub": "./a.js" } }, "old.d.ts new.d.ts a.d.ts sub.d.ts hidden.d.ts"),
  ...installed(
    "conditions",
    {
      exports: {
        ".": { custom: "./custom.js", node: { import: "./node.mjs" }, require: "./a.cjs", default: "./a.js" },
        "./missing": { types: "./gone.d.ts", default: "./a.js" },
        "./late": { default: "./untyped.js", types: "./a.d.ts" },
        "./list": ["nonsense", "./gone.js", "./a.js"],
        "./blocked": { require: null, default: "./a.js" },
        "./versioned": { "types@<5": "./custom.d.ts", "types@>=5.2": "./a.d.ts" },
        "./outside": "./../bare/index.js",
      },
    },
    "custom.d.ts node.d.mts a.d.cts a.d.ts untyped.js",
  ),
  ...installed(
    "stars",
    { exports: { "./*": "./all/*.js", "./*.js": "./js/*.js", "./deep/*": "./deep/*/*.js", "./private/*": null, "./old/": "./all/" } },
    "all/a.d.ts all/private/a.d.ts js/a.d.ts deep/a/a.d.ts",
  ),
  ...installed(
    "versions",
    { types: "index.d.ts", typesVersions: { "<5.0": { "*": ["v4/*"] }, ">=7": { "*": ["v7/*"] }, ">=5.1 <7": { "*": ["gone/*", "v6/*"], exact: ["v6/other.d.ts"] } } },
    "index.d.ts sub.d.ts only.d.ts v4/index.d.ts v7/index.d.ts v6/index.d.ts v6/sub.d.ts v6/other.d.ts",
  ),
  ...installed("nested", {}, "lib/sub.d.ts"),
  "app/node_modules/nested/sub/package.json": { types: "../lib/sub.d.ts" },
  ...installed("untyped", { exports: "./index.js" }, "index.js"),
  ...installed("@types/untyped", {}, "index.d.ts sub.d.ts", "node_modules"),
  ...installed("@types/scope__name", { exports: { require: "./a.d.cts", import: "./a.d.mts" } }, "index.d.ts a.d.cts a.d.mts"),
  ...installed("@scope/own", {}, "index.d.ts sub.d.ts"),
  ...installed("higher", undefined, "index.js"),
  ...installed("higher", undefined, "index.d.ts", "node_modules"),
  ...telling(["app/node_modules/single.d.ts", "app/typings/rooted/index.d.ts", "app/typings/flat.d.ts"]),
  ...telling(["app/src/own.ts", "app/src/own.native.ts", "app/src/both/index.ts", "app/base/bare.ts", "app/base/skipped/a.ts"]),
  "app/src/both.js": '/** @returns {{ path: "app/src/both.js" }} */\nexport function where() {}',
  "app/package.json": { name: "app", exports: { "./own": "./out/own.js" }, imports: { "#own": "./src/own.js", "#dep/*": "bare/*.js" } },
};

const SPECIFIERS = `bare bare/deep bare/deep.js bare/folder fields main lost-types source odd broken both both/ both/sub both/hidden
  conditions conditions/missing conditions/late conditions/list conditions/blocked conditions/versioned conditions/outside
  stars/a stars/a.js stars/deep/a stars/private/a stars/old/a.js versions versions/sub versions/exact versions/only
  nested/sub untyped untyped/sub @scope/name @scope/own @scope/own/sub higher single rooted flat absent skipped/a
  ./own.js ./both ../node_modules/main ../node_modules/versions #own #dep/deep app/own`.split(/\s+/);

const OPTIONS = [
  { module: "esnext" },
  { module: "commonjs" },
  { module: "preserve", customConditions: ["custom"] },
  { module: "esnext", resolvePackageJsonExports: false },
  { module: "node16" },
  { module: "nodenext", typeRoots: ["typings"] },
  { module: "commonjs", moduleResolution: "node10" },
  { module: "esnext", baseUrl: "base", paths: { "skipped/*": ["./gone/*"], main: ["../node_modules/fields"] } },
  { module: "esnext", moduleSuffixes: [".native", ""] },
];

/** What each `export const aN = ….path` came to. */
function pathsIn(code) {
  return Array.from(code.matchAll(/const a\d+: (.*);/g), (it) => (it[1].startsWith('"') ? JSON.parse(it[1]) : undefined));
}

const root = tempFolder(FILES);
const cwd = path.join(root, "app");

for (const compilerOptions of OPTIONS) {
  test(`modules resolve as in TypeScript with ${JSON.stringify(compilerOptions)}`, async () => {
    const source = SPECIFIERS.map((it, n) => `import { where as w${n} } from "${it}"; export const a${n} = w${n}().path;`).join("\n");
    const names = ["src/user.ts", "src/user.mts", "src/user.cts"];
    const json = config({ ...compilerOptions, outDir: "out" }, { include: undefined, files: names });
    writeFiles(cwd, { "tsconfig.json": json, ...Object.fromEntries(names.map((name) => [name, source])) });
    const { options } = ts.parseJsonConfigFileContent(json, ts.sys, cwd, { noLib: true }, path.join(cwd, "tsconfig.json"));
    const program = ts.createProgram(names.map((name) => path.join(cwd, name)), options);
    const { files } = await build({ cwd, write: false });

    for (const name of names.map((it) => path.join(cwd, it))) {
      const file = program.getSourceFile(name);
      const ours = pathsIn(files.find((it) => it.source === name).code);
      const isNodeEsm = compilerOptions.module.startsWith("node") && name.endsWith(".mts");
      const differences = file.imports.flatMap((specifier, n) => {
        const found = program.getResolvedModuleFromModuleSpecifier(specifier, file)?.resolvedModule?.resolvedFileName;
        const expected = found && !/node_modules.*\.js$/.test(found) ? relativePaths(root, [found])[0] : undefined;
        // Where TypeScript only reports an error, these resolve all the same.
        const mayResolve = isNodeEsm || (compilerOptions.moduleResolution === "node10" && /^(#|app)/.test(specifier.text));
        return ours[n] === expected || (!expected && mayResolve) ? [] : [`${specifier.text}: ${ours[n]}, not ${expected}`];
      });
      assert.deepEqual(differences, [], name);
    }
  });
}

async function declared(files, source, compilerOptions) {
  const folder = path.join(tempFolder({ ...files, "app/tsconfig.json": config(compilerOptions), "app/src/a.ts": source }), "app");
  return pathsIn((await build({ cwd: folder, write: false })).files[0].code);
}

test("typesVersions follows the project's own TypeScript", async () => {
  const source = 'import { where } from "versions"; export const a0 = where().path;';
  for (const [version, folder] of [["4.9.5", "v4/"], ["5.0.4", ""], ["5.9.3", "v6/"], ["7.0.0-dev.1", "v7/"]]) {
    const files = { ...FILES, "node_modules/typescript/package.json": { version } };
    assert.deepEqual(await declared(files, source), [`app/node_modules/versions/${folder}index.d.ts`]);
  }
});

test("paths apply within installed packages too, and classic resolution looks upward", async () => {
  const files = { ...FILES, "app/node_modules/outer/index.d.ts": 'export * from "bare";', ...telling(["app/above.ts"]) };
  const source = (name) => `import { where } from "${name}"; export const a0 = where().path;`;
  assert.deepEqual(await declared(files, source("outer"), { paths: { bare: ["./base/bare.ts"] } }), ["app/base/bare.ts"]);
  assert.deepEqual(await declared(files, source("above"), { module: "amd" }), ["app/above.ts"]);
});

const GLOBALS = {
  ...telling(["app/node_modules/@types/near/index.d.ts", "node_modules/@types/near/index.d.ts", "app/typings/near.d.ts"], "g0"),
  ...telling(["node_modules/@types/scope__far/index.d.ts"], "g1"),
  ...telling(["app/node_modules/tool/client.d.ts", "app/node_modules/tool/esm.d.ts", "app/node_modules/tool/cjs.d.ts"], "g2"),
  "app/node_modules/tool/package.json": { exports: { "./client": { import: "./esm.d.ts", require: "./cjs.d.ts" } } },
  ...telling(["app/node_modules/@types/stub/index.d.ts"], "g3"),
  "app/node_modules/@types/stub/package.json": { typings: null },
  ...telling(["app/typings/folder/index.d.ts"], "g4"),
};

for (const compilerOptions of [
  {},
  { types: ["*"] },
  { types: ["near", "@scope/far", "tool/client", "./typings/folder"] },
  { types: ["tool/client"], module: "nodenext" },
  { types: ["tool/client"], module: "commonjs", moduleResolution: "node10" },
  { types: ["*", "near", "tool/client"], typeRoots: ["typings"] },
]) {
  test(`type packages are those of TypeScript with ${JSON.stringify(compilerOptions)}`, async () => {
    const source = [0, 1, 2, 3, 4].map((n) => `export const a${n} = g${n}().path;`).join("\n");
    const folder = path.join(tempFolder({ ...GLOBALS, "app/src/a.ts": source }), "app");
    const { options, fileNames } = ts.parseJsonConfigFileContent(config(compilerOptions), ts.sys, folder, { noLib: true }, path.join(folder, "tsconfig.json"));
    const expected = Array.from({ length: 5 });
    for (const { text } of ts.createProgram(fileNames, options).getSourceFiles()) {
      const [, n, name] = /function g(\d).*"(.*)"/.exec(text) ?? [];
      if (name) expected[n] ??= name;
    }
    assert.deepEqual(await declared(GLOBALS, source, compilerOptions), expected);
  });
}

test("a config extends a package by its exports, its tsconfig field or a path", async () => {
  const base = { compilerOptions: { newLine: "crlf" } };
  const files = {
    "src/a.ts": "export {};",
    "node_modules/exported/package.json": { exports: { "./strict": { require: "./a.json" } } },
    "node_modules/field/package.json": { tsconfig: "a.json", main: "index.js" },
    ...Object.fromEntries(["exported/a", "field/a", "@plain/base/tsconfig", "@plain/base/a"].map((it) => [`node_modules/${it}.json`, base])),
  };
  for (const name of ["exported/strict", "field", "@plain/base", "@plain/base/a", "@plain/base/a.json"]) {
    const folder = tempFolder({ ...files, "tsconfig.json": config({}, { extends: name }) });
    const result = await build({ cwd: folder, write: false });
    assert.deepEqual([places(folder, result), result.files[0].code], [[], "export {};\r\n"], name);
  }
});
