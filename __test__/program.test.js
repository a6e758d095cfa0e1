// Declarations that merge across files, the standard library, and the options that select from it.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { build, transpile, transpileDeclaration } = require("..");
const { readFiles, tempFolder } = require("./support/files.js");
const { command, config, places, read } = require("./support/project.js");

/** Asserts that `src/index.ts` declares `found` with this type, and that nothing warns. */
async function assertFound(files, type, compilerOptions) {
  const cwd = tempFolder({ "tsconfig.json": config(compilerOptions), ...files });
  assert.deepEqual(places(cwd, await build({ cwd })), []);
  assert.equal(/ found: (.*);/.exec(read(cwd, "types/index.d.ts"))?.[1], type);
}

const BOX = "export interface Box { name: string } export declare const box: Box;";
const SIZE_OF_BOX = 'import { box } from "box"; export let found = box.size;';
const addingSize = (module) => `export {}; declare module "${module}" { interface Box { size: bigint } }`;

/** In each, `found` is a `bigint`. */
const MERGES = {
  "interfaces of two scripts": {
    "src/a.d.ts": "interface Box { name: string } declare var box: Box;",
    "src/b.d.ts": "interface Box { size: bigint }",
    "src/index.ts": "export let found = box.size;",
  },
  "namespaces, whose parts see each other's exports": {
    "src/a.d.ts": "type Size = string; declare namespace ns { const size: Size }",
    "src/b.d.ts": "declare namespace ns { type Size = bigint }",
    "src/index.ts": "export let found = ns.size;",
  },
  "a function and a namespace": {
    "src/a.d.ts": "declare function measure(): void;",
    "src/b.d.ts": "declare namespace measure { const size: bigint }",
    "src/index.ts": "export let found = measure.size;",
  },
  "the standard library and a dependency of a dependency": {
    "node_modules/outer/index.d.ts": 'export type Inner = import("inner").Inner;',
    "node_modules/inner/index.d.ts": "export type Inner = 1; declare global { interface Array<T> { size: bigint } }",
    "src/other.ts": 'import "outer";',
    "src/index.ts": "export let found = [1].size;",
  },
  "a package and the plugin that another file imports": {
    "node_modules/box/index.d.ts": BOX,
    "node_modules/plugin/index.d.ts": addingSize("box"),
    "src/other.ts": 'import "plugin";',
    "src/index.ts": SIZE_OF_BOX,
  },
  "an augmentation through a barrel": {
    "node_modules/box/index.d.ts": 'export * from "./box.js";',
    "node_modules/box/box.d.ts": BOX,
    "src/more.d.ts": addingSize("box"),
    "src/index.ts": SIZE_OF_BOX,
  },
  "an augmentation of what is assigned to the exports": {
    "node_modules/box/index.d.ts": `declare namespace all { ${BOX.replace("declare ", "")} } export = all;`,
    "src/more.d.ts": addingSize("box"),
    "src/index.ts": SIZE_OF_BOX,
  },
  "an augmentation of an ambient module, which hides a package": {
    "node_modules/box/index.d.ts": "export declare const box: { size: string };",
    "src/box.d.ts": `declare module "box" { ${BOX.replace("declare ", "")} }`,
    "src/more.d.ts": addingSize("box"),
    "src/index.ts": SIZE_OF_BOX,
  },
  "a new export, seen through a barrel": {
    "src/box.ts": BOX,
    "src/all.ts": 'export * from "./box.js";',
    "src/more.ts": 'export {}; declare module "./box.js" { const size: bigint }',
    "src/index.ts": 'import { size } from "./all.js"; export let found = size;',
  },
  "the wildcard with the longest start": {
    "src/a.d.ts": 'declare module "*.svg" { const size: string } declare module "./big/*" { const size: bigint }',
    "src/index.ts": 'import { size } from "./big/a.svg"; export let found = size;',
  },
  "a module's global name": {
    "src/box.d.ts": "export declare const size: bigint; export as namespace box;",
    "src/index.ts": "declare const size: typeof box.size; export let found = -size;",
  },
  "a library that a dependency references": {
    "tsconfig.json": config({ lib: ["es5"] }),
    "node_modules/box/index.d.ts": '/// <reference lib="es2020" />\nexport {};',
    "src/index.ts": 'import "box"; export let found = BigInt(1);',
  },
};

for (const [name, files] of Object.entries(MERGES)) test(`merges ${name}`, () => assertFound(files, "bigint"));

test("lib, target and noLib select from the standard library", () => {
  const has = (name, options, head = "") => {
    const source = `${head}export let found = (null as unknown as ("${name}" extends keyof string[] ? "" : 0)).valueOf();`;
    return transpile(source, { fileName: "a.ts", ...options }).code.includes("found: string");
  };
  assert.ok(has("toSorted", {}) && has("toSorted", { lib: ["ES2023"] }) && has("toSorted", { target: "es2040" }));
  assert.ok(!has("toSorted", { lib: ["es2022", "dom"] }) && !has("toSorted", { target: "es2022" }));
  assert.ok(has("toSorted", { target: "es5", lib: ["es2023"] }));
  assert.ok(has("toSorted", { lib: ["es5"] }, '/// <reference lib="es2023.array" />\n'));
  assert.ok(!has("toSorted", { noLib: true }, '/// <reference lib="es2023" />\n'));
  assert.throws(() => transpile("", { lib: ["es2020", "dim"] }), /"lib\[1\]" must be a library/);
});

test("a config, a flag and transpileDeclaration choose between a window and a worker", async () => {
  const source = "export let found = location;";
  const files = { "src/index.ts": source };
  await assertFound(files, "Location");
  await assertFound(files, "WorkerLocation", { lib: ["es2022", "webworker"] });
  const cwd = tempFolder({ "tsconfig.json": config(), ...files });
  assert.equal(command(cwd, ["--lib", "es2022,webworker", "--target", "es2022"]).status, 0);
  assert.match(read(cwd, "types/index.d.ts"), /WorkerLocation/);
  const compilerOptions = { lib: ["lib.es2022.d.ts", "lib.webworker.d.ts"], target: 9, jsx: 4 };
  assert.match(transpileDeclaration(source, { compilerOptions }).outputText, /WorkerLocation/);
});

test("the output is the same on 1 and 16 threads", () => {
  const indexes = Array.from({ length: 60 }, (_, index) => index);
  const module = (index) => `
    import { make${index >> 1} as other, type Registry } from "./index.js";
    declare global { interface Picker { pick(): ${index} } }
    declare module "./registry.js" { interface Registry { key${index}: ${index} } }
    export const make${index} = () => ({ index: ${index} });
    export const picked${index} = [other(), picker.pick(), { ...({} as Registry) }];`;
  const files = {
    "tsconfig.json": config(),
    "src/registry.ts": "export interface Registry {} declare global { var picker: Picker }",
    "src/index.ts": ["registry", ...indexes.map((index) => `m${index}`)].map((name) => `export * from "./${name}.js";`).join("\n"),
    ...Object.fromEntries(indexes.map((index) => [`src/m${index}.ts`, module(index)])),
  };
  const [first, ...others] = ["1", "16", "16", "3"].map((threads) => {
    const cwd = tempFolder(files);
    assert.equal(command(cwd, ["--deny-warnings"], { env: { JSDOC_DTS_THREADS: threads } }).status, 0);
    return readFiles(cwd);
  });
  for (const other of others) assert.deepEqual(other, first);
});

test("a type parameter whose constraint is missing meets every constraint, and one with `any` does not", async () => {
  const files = (bound) => ({
    "src/keys.ts": "export {};",
    "src/index.ts": `import type { Key } from "./keys.js";
      declare function pick<T extends object>(value: T): T;
      export const found = <K extends ${bound}>(key: K) => pick(key);`,
  });
  await assertFound(files("Key"), "<K extends Key>(key: K) => K");
  await assertFound(files("any"), "<K extends any>(key: K) => object");
});

test("a string on a prototype is declared, though the base has a method of that name", () => {
  const { code } = transpile(`class A { kind() {} }\nexport class B extends A {}\nB.prototype.kind = "b";`, { fileName: "a.js" });
  assert.match(code, /class B extends A \{\s+kind: string;/);
});
