// `--verify` and `verify()`, with each version of TypeScript.
"use strict";
const assert = require("node:assert/strict");
const path = require("node:path");
const { describe, test } = require("node:test");
const { build, verify } = require("jsdoc-dts");
const { compareProject } = require("../lib/verify/project.js");
const { openClassic } = require("../lib/verify/views/classic.js");
const { openNative } = require("../lib/verify/views/native.js");
const { ROOT, readFiles, tempFolder } = require("./support/files.js");
const { command, places } = require("./support/project.js");

const installed = (name) => path.join(ROOT, "node_modules", name);
const VERSIONS = { 5.9: "ts5", 6: "typescript", ...(!process.env.JSDOC_DTS_EMULATED && { 7: "ts7" }) };
const OPTIONS = { strict: true, allowJs: true, module: "preserve", target: "es2022", lib: ["es2022"], types: [] };
const config = (more) => ({ compilerOptions: { ...OPTIONS, rootDir: "src", outDir: "types", ...more }, include: ["src"] });

function verifyFiles(files, options) {
  const cwd = tempFolder({ "tsconfig.json": config(), ...files });
  return verify({ cwd, typescript: installed("typescript"), ...options }).then((result) => ({ ...result, cwd }));
}

const errors = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error").map((it) => it.message);

/** Compares each source with declarations that are written here, and returns the messages for each. */
async function comparePairs(pairs, name, compilerOptions) {
  const moduleOf = (text) => `${text.replace(/(^|; (?=(?:const|function|class|abstract class|enum|namespace|type|interface) ))(?!local )/g, "$1export declare ").replaceAll("local ", "declare ")}\nexport {};`;
  const files = Object.fromEntries(pairs.map(([source], at) => [`${at}.ts`, moduleOf(source)]));
  const folder = tempFolder({ ...files, "tsconfig.json": { compilerOptions: { ...OPTIONS, ...compilerOptions } } }).replaceAll(path.sep, "/");
  const own = Object.keys(files).map((file) => `${folder}/${file}`);
  const added = Object.fromEntries(pairs.map(([, declared], at) => [`${folder}/out/${at}.d.ts`, moduleOf(declared)]));
  const programs = [{ roots: own, added: {}, hidden: [] }, { roots: Object.keys(added), added, hidden: [] }];
  const views = await (name === "ts7" ? openNative : openClassic)(installed(name), `${folder}/tsconfig.json`, programs);
  const plan = { own, pairs: own.map((source, at) => ({ source, output: programs[1].roots[at] })), standIns: [], hiddenTags: [] };
  const { diagnostics } = compareProject(views, plan, () => {});
  return own.map((file) => diagnostics.filter(({ fileName }) => fileName === path.normalize(file)).map((it) => it.message));
}

const DIFFERENT = [
  ["const a: string", "const a: any"],
  ["const a: any", "const a: unknown"],
  ["const a: 1", "const a: number"],
  ["const a: 1n", "const a: -1n"],
  ["const a: true", "const a: false"],
  ["const a: string | null", "const a: string"],
  ["const a: string", "const a: Missing"],
  ["const a: Promise<string>", "const a: Promise<any>"],
  ["const a: Map<string, 1>", "const a: WeakMap<object, 1>"],
  ["const a: string[]", "const a: readonly string[]"],
  ["const a: [1]", "const a: readonly [1]"],
  ["const a: [1, 2?]", "const a: [1, 2]"],
  ["const a: { b: 1 }", "const a: { readonly b: 1 }"],
  ["const a: { b?: 1 }", "const a: { b: 1 | undefined }"],
  ["const a: { b: 1 }", "const a: { b: 1, c?: 2 }"],
  ["const a: { b: { c: { d: { e: { f: { g: { h: 1 } } } } } } }", "const a: { b: { c: { d: { e: { f: { g: { h: 2 } } } } } } }"],
  ["const a: Partial<{ b: Partial<{ b: Partial<{ b: Partial<{ b: Partial<{ b: 1 }> }> }> }> }>", "const a: Partial<{ b: Partial<{ b: Partial<{ b: Partial<{ b: Partial<{ b: 2 }> }> }> }> }>"],
  ["const a: { k: 1, v: 1 } | { k: 2, v: 2 }", "const a: { k: 1, v: 2 } | { k: 2, v: 1 }"],
  ["const a: { [key: string]: 1 }", "const a: { [key: number]: 1 }"],
  ["const a: { [key: string]: 1 }", "const a: { readonly [key: string]: 1 }"],
  ["const a: string & { brand: 1 }", "const a: string"],
  ["const a: `a${string}`", "const a: `b${string}`"],
  ["const a: Uppercase<string>", "const a: Lowercase<string>"],
  ["const a: unique symbol", "const a: symbol"],
  ["const a: abstract new () => object", "const a: new () => object"],
  ["function f(a?: 1): void", "function f(a: 1 | undefined): void"],
  ["function f(a: 1): void", "function f(a: 1, b?: 2): void"],
  ["function f(...a: 1[]): void", "function f(a: 1[]): void"],
  ["function f(...a: [1, 2?]): void", "function f(a: 1, b: 2): void"],
  ["function f(this: Date): void", "function f(): void"],
  ["function f(): void", "function f(): undefined"],
  ["function f(a: unknown): a is 1", "function f(a: unknown): boolean"],
  ["function f(a: unknown, b: unknown): a is 1", "function f(a: unknown, b: unknown): b is 1"],
  ["function f(a: unknown): asserts a", "function f(a: unknown): void"],
  ["function f(a: 1): 1; function f(a: 2): 2", "function f(a: 1): 1"],
  ["function f(a: 1): 1; function f(a: 2): 2", "function f(a: 2): 2; function f(a: 1): 1"],
  ["function f<T>(a: T): T", "function f(a: any): any"],
  ["function f<T extends 1>(): T", "function f<T>(): T"],
  ["function f<T, U extends T>(): U", "function f<T, U>(): U"],
  ["function f<T = 1>(): T", "function f<T = 2>(): T"],
  ["function f<const T>(a: T): T", "function f<T>(a: T): T"],
  ["function f<A, B>(a: A, b: B): A", "function f<A, B>(a: A, b: B): B"],
  ["function f<T>(): <U>() => T", "function f<T>(): <T>() => T"],
  ["function f<T>(a: NoInfer<T>): void", "function f<T>(a: T): void"],
  ["function f<T>(): T extends 1 ? 2 : 3", "function f<T>(): T extends 1 ? 4 : 3"],
  ["function f<T>(): T extends 1 ? 2 : 3", "function f<T>(): T extends 1 ? 2 : 4"],
  ["type A<T> = T extends [infer X, infer Y] ? X : 0", "type A<T> = T extends [infer X, infer Y] ? Y : 0"],
  ["type A<T> = { [K in keyof T]?: 1 }", "type A<T> = { [K in keyof T]: 1 }"],
  ["type A<T> = { -readonly [K in keyof T]: 1 }", "type A<T> = { [K in keyof T]: 1 }"],
  ["type A<T> = { [K in keyof T]: K }", "type A<T> = { [K in keyof T]: T[K] }"],
  ["type A<T> = { [K in keyof T as `a${K & string}`]: 1 }", "type A<T> = { [K in keyof T as `b${K & string}`]: 1 }"],
  ["type A<T> = Omit<T, 'a'>", "type A<T> = Omit<T, 'b'>"],
  ["type A = { next: A, v: 1 }", "type A = { next: { next: A, v: 2 }, v: 1 }"],
  ["local interface L<T> { map<U>(): L<U[]>, v: T }; const a: L<1>", "local interface L<T> { map<U>(): L<U>, v: T }; const a: L<1>"],
  ["class A { protected a: 1 }", "class A { a: 1 }"],
  ["class A { private a: 1 }", "class A { a: 1 }"],
  ["class A { static a: 1 }", "class A { a: 1 }"],
  ["class A { private constructor() }", "class A {}"],
  ["class A { a(): this }", "class A { a(): A }"],
  ["class A { get a(): 1 }", "class A { a: 1 }"],
  ["class A { get a(): 1; set a(v: 1 | 2) }", "class A { a: 1 }"],
  ["class A extends Error {}", "class A {}"],
  ["abstract class A { abstract a: 1 }", "abstract class A { a: 1 }"],
  ["enum E { A = 1 }", "enum E { A = 2 }"],
  ["namespace N { type T = 1 }", "namespace N { type T = 2 }"],
  ["const a: 1; const b: 2", "const a: 1"],
  ["const a: 1", "const a: 1; type B = 2"],
  ["class A {}", "interface A {}"],
];

const SAME = [
  ["const a: Array<'x' | 'y'>", "const a: ('y' | 'x')[]"],
  ["const a: { b?: 1 }", "const a: { b?: 1 | undefined }"],
  ["const a: { b: 1 } & { c: 2 }", "const a: { c: 2, b: 1 }"],
  ["const a: Pick<{ b: 1, c: 2 }, 'b'>", "const a: { b: 1 }"],
  ["const a: Omit<{ b: 1 }, 'c'>", "const a: Omit<{ b: 1 }, 'd'>"],
  ["const a: Record<string, 1>", "const a: { [name: string]: 1 }"],
  ["const a: { k: 1 } & ({ k: 1, v: 1 } | { k: 2 })", "const a: { k: 1, v: 1 }"],
  ["const f: (a: 1) => void", "function f(b: 1): void"],
  ["function f(...a: [1, 2?, ...3[]]): void", "function f(a: 1, b?: 2, ...c: 3[]): void"],
  ["function f<A>(): <B>(b: B) => A", "function f<B>(): <A>(b: A) => B"],
  ["function f<A extends unknown>(a: A): void", "function f<A>(a: A): void"],
  ["type A<A> = A extends (infer B)[] ? B : keyof A", "type A<T> = T extends (infer E)[] ? E : keyof T"],
  ["type A<A> = { [B in keyof A]?: A[B] }", "type A<T> = Partial<T>"],
  ["local type Each<T> = T extends 1 ? [T] : 0; function f<A>(): Each<keyof A>", "function f<A>(): keyof A extends infer T ? T extends keyof A ? T extends 1 ? [T] : 0 : never : never"],
  ["function f<A>(): Partial<A & {}>", "function f<A>(): A & {} extends infer T ? { [K in keyof T]?: T[K] } : never"],
  ["interface A { next: A }", "type A = { next: { next: A } }"],
  ["local type L<T> = { map<U>(): L<[T, U]> }; const a: L<1>", "local interface Other<T> { map<U>(): Other<[T, U]> }; const a: Other<1>"],
  ["local class L { private p: 1; a: 1 }; const a: L", "local class L_1 { private p; a: 1 }; const a: L_1"],
  ["class A { get a(): 1; set a(v: 1) }", "class A { a: 1 }"],
];

for (const [version, name] of Object.entries(VERSIONS)) {
  describe(`with TypeScript ${version}`, () => {
    test("close types differ, and spelling does not", async () => {
      const pairs = [...DIFFERENT, ...DIFFERENT.map(([a, b]) => [b, a]).filter(([a]) => !a.includes("Missing"))];
      const same = [...SAME, ...DIFFERENT.map(([a]) => [a, a])];
      const found = await comparePairs([...pairs, ...same], name);
      assert.deepEqual(pairs.filter((_, at) => found[at].length === 0), []);
      assert.deepEqual(found.slice(pairs.length).flat(), []);
    });

    test("a difference has its export, its place and both types, and no file changes", async () => {
      const files = {
        "src/shape.ts": `export interface Shape { sides: number }\nexport const sides = (shape: Shape) => shape.sides;`,
        "src/index.js": `export { sides } from "./shape.js";\nexport { Pump } from "./pump.js";`,
        "src/pump.js": `// Größe 🚰\r\nexport class Pump {\r\n  /** @param {number} speed */\r\n  start(speed) {}\r\n}\r\nexport const stop = 1;`,
        "src/pump.d.ts": `export class Pump { start(speed: string): void }\nexport const extra: 1;`,
        "tsconfig.json": config(),
      };
      const cwd = tempFolder(files);
      const before = readFiles(cwd);
      const progress = [];
      const result = await verify({ cwd, typescript: installed(name), onProgress: (message) => progress.push(message) });
      assert.deepEqual(places(cwd, result), [
        "src/pump.js:1:1 extra-export",
        "src/pump.js:4:9 different-type",
        "src/pump.js:6:14 undeclared-export",
      ]);
      const { message, start, end } = result.diagnostics[1];
      assert.equal(message, "`Pump` differs in member `start`, parameter `speed`: the source has `number`, and pump.d.ts has `string`");
      assert.equal(files["src/pump.js"].slice(start, end), "speed");
      assert.ok(result.compared >= 4);
      assert.match(progress[0], new RegExp(`TypeScript ${version}`));
      assert.deepEqual(readFiles(cwd), before);
    });
  });
}

test("what a file adds to the globals is compared", async () => {
  const adding = (type) => `local global { interface Array<T> { tag: ${type} } var count: ${type}; namespace Intl { interface Extra { a: ${type} } } }`;
  const [found] = await comparePairs([[adding("1"), adding("2")]], "typescript");
  assert.deepEqual(found.map((message) => message.split(/ differs/)[0]), ["`Array`", "`count`", "`Intl.Extra`"]);
});

test("under exactOptionalPropertyTypes, `undefined` in an optional property counts", async () => {
  const pairs = [["const a: { b?: 1 }", "const a: { b?: 1 | undefined }"], ["const a: { b?: 1 }", "const a: { b?: 1 }"]];
  const found = await comparePairs(pairs, "typescript", { exactOptionalPropertyTypes: true });
  assert.deepEqual(found.map((it) => it.length), [1, 0]);
});

test("the manual's deliberate differences pass", async () => {
  const result = await verifyFiles({
    "src/types.js": `/** @typedef {{ size: number }} Box */\nexport {};`,
    "src/tags.js": `/** @export { Box as Crate } from "./types.js" */
      /** @specialize {string, Date} */
      export const seen = new Map();
      export const first = seen.get("a");
      export class A { constructor() {
        /** @member {string | null} */
        this.a = null; } }
      /** @typedef {import("./types.js")} Types */
      /** @param {Types.Box} box */
      export function draw(box) {}`,
    "src/functions.js": `/** @type {{ (a: string): string, (a: number): number }} */
      export function both(a) { return a; }
      /**
       * @param {Array<Object>} rows
       * @param {string} rows[].name
       */
      export function table(rows) {}
      /** @param {...number} sizes */
      export function sum() { return arguments.length; }
      /**
       * @param {string} [a]
       * @param {number} b
       */
      export function late(a, b) {}
      export function defaulted(a = 1, /** @type {string} */ b) {}`,
    "src/tree.js": `/** @typedef {Object<string, Tree>} Tree */\n/** @type {Tree} */\nexport const tree = {};`,
    "src/inline.js": `export class Inline { /** @type {string | number} */ a = 1; /** @param {string} b */ m(b) {} }`,
    "src/common.cjs": `Object.defineProperty(exports, "__esModule", { value: true });
      const name = "a";
      /** @type {string | null} */
      exports.a = name;`,
    "src/named.cjs": `/** @typedef {1} Size */\nmodule.exports = class Named {};`,
    "src/passed.cjs": `module.exports = require("./named.cjs");`,
    "src/generic.js": `/** @template T */
      export class Table {
        /** @type {Object<string, T>} */
        rows = {};
      }
      /** @extends {Table<Date>} */
      export class Dates extends Table {}`,
    "src/closed.ts": `export class Closed { private constructor(a: 1); private constructor(a: 2); private constructor(a: 1 | 2) {} }`,
    "src/hidden.ts": `/** @internal */\nexport const secret = 1;\nexport class Open {\n  /** @internal */\n  a = 1;\n}\nexport type Keys = keyof Open;`,
  }, { stripInternal: true });
  assert.deepEqual(errors(result), []);
  assert.ok(result.compared > 15);
});

test("a type that the build had to guess is a difference", async () => {
  const result = await verifyFiles({ "src/a.ts": `export const spread = ((...all) => all.length > 0 && all[0])(...[1, 2]);` });
  assert.deepEqual(places(result.cwd, result), ["src/a.ts:1:14 needs-checker", "src/a.ts:1:14 different-type"]);
});

test("hand-written declarations may say what their source leaves open", async () => {
  const files = {
    "src/a.js": `/** @typedef {1} Own */
      export function first(list, fallback) { return list[0] ?? fallback; }
      export function parse(text) { return JSON.parse(text); }
      export class Queue { constructor(size) { this.size = size; this._head = 0; } isFull() { return this.size > 9; } }`,
    "src/a.d.ts": `export interface Options { size: number }
      export function first<T>(list: T[], fallback?: T): T;
      export function parse(text: string): unknown;
      export function parse(text: Uint8Array): unknown;
      export class Queue<T> { constructor(size: number); readonly size: number; isFull(): boolean }`,
  };
  assert.deepEqual(errors(await verifyFiles(files)), []);
  const stale = { ...files, "src/a.d.ts": files["src/a.d.ts"].replace("isFull(): boolean", "isFull(): string") };
  assert.deepEqual(errors(await verifyFiles(stale, { entries: ["src/a.js"], bundle: true })), [
    "`Queue` differs in member `isFull`, result: the source has `boolean`, and a.d.ts has `string`",
  ]);
});

describe("every layout of the output is compared", { concurrency: 2 }, () => {
  const LIBRARY = {
    "src/index.js": `export * as parts from "./parts.js";\nexport { default as pump } from "./pump.cjs";\n/** @type {Level} */\nexport const level = "low";`,
    "src/parts.ts": `interface Options { a: 1 }\nexport class Tank { #sealed = 1; fill(options: Options) { return this; } }\ndeclare global { var tanks: Tank[] }`,
    "src/pump.cjs": `/** @typedef {{ b: 2 }} Options */\n/** @param {Options} options */\nmodule.exports = function pump(options) {};`,
    "src/only.js": `export default class Only { size = 1; }`,
    "src/globals.d.ts": `type Level = "low" | "high";`,
  };
  const entries = ["src/index.js", "src/pump.cjs", "src/only.js"];
  const layouts = {
    "a tree": {},
    "an ES bundle": { entries, bundle: true, format: "esm" },
    "a CommonJS bundle": { entries, bundle: true, format: "cjs" },
    modules: { modules: { tanks: "src/index.js", "tanks/only": "src/only.js" } },
  };
  for (const [name, options] of Object.entries(layouts)) {
    test(name, async () => {
      const result = await verifyFiles(LIBRARY, options);
      assert.deepEqual(result.diagnostics, []);
      assert.ok(result.compared >= 5, `${result.compared}`);
    });
  }

  test("beside the sources, where an old output is not taken for the source", async () => {
    const cwd = tempFolder({ ...LIBRARY, "tsconfig.json": config({ outDir: undefined }) });
    await build({ cwd });
    require("node:fs").writeFileSync(path.join(cwd, "src/pump.cjs"), "module.exports = function pump() { return 1; };");
    assert.deepEqual((await verify({ cwd, typescript: installed("typescript") })).diagnostics, []);
  });
});

test("the project's surroundings give no false alarm", async () => {
  const files = {
    "tsconfig.json": { ...config({ types: ["kit"], typeRoots: ["./kits"] }), references: [{ path: "./core" }] },
    "core/tsconfig.json": { compilerOptions: { ...OPTIONS, composite: true, outDir: "types" }, include: ["*.ts"] },
    "core/cell.ts": "export class Cell { #id = 1; size = 1 }",
    "kits/kit/index.d.ts": "interface Kit { kit: 1 }",
    "node_modules/env/index.d.ts": "interface Env { mode: string }",
    "src/env.d.ts": `/// <reference path="../node_modules/env/index.d.ts" />`,
    "node_modules/traces/index.d.ts": "export {}; declare global { interface Error { trace: string } }",
    "src/fault.ts": `export class Fault extends Error { async load() { await import("traces"); } }`,
    "node_modules/parts/index.d.ts": "export interface Part { id: 1 }",
    "src/debug.ts": "declare global { interface Hooks { debug: 1 } }\nexport {};",
    "src/index.ts": `import { Cell } from "../core/cell.js";
      declare global { interface Hooks { start: 1 } }
      export declare const kit: Kit, env: Env, part: import("parts").Part;
      export const cell = new Cell();`,
  };
  assert.deepEqual(errors(await verifyFiles(files, { projectReferences: true })), []);
  assert.deepEqual(errors(await verifyFiles(files, { modules: { lib: "src/index.ts" }, globals: "explicit", outDir: tempFolder() })), []);
});

test("a component is named as not compared, and what imports it is compared", async () => {
  const files = {
    "src/Gauge.svelte": `<script module lang="ts">export const limit: number = 3;</script>`,
    "src/index.ts": `import { limit } from "./Gauge.svelte";\nexport { default as Gauge } from "./Gauge.svelte";\nexport const twice = [limit, limit];`,
    "src/stale.js": `export { limit } from "./Gauge.svelte";`,
    "src/stale.d.ts": `export const limit: string;`,
  };
  const result = await verifyFiles(files, { entries: ["src/index.ts", "src/stale.js"], bundle: true });
  assert.deepEqual(result.skipped, [path.join(result.cwd, "src/Gauge.svelte")]);
  assert.deepEqual(errors(result), ["`limit` differs: the source has `number`, and stale.d.ts has `string`"]);
});

test("it says why it cannot compare", async () => {
  const files = { "src/a.js": `/** @enum {number} */\nexport const Size = { small: 1 };` };
  const codes = async (options, more) => (await verifyFiles({ ...files, ...more }, options)).diagnostics.map((it) => it.code);
  const fake = (version) => ({ "node_modules/typescript/package.json": { version, bin: { tsc: "tsc" } } });
  assert.deepEqual(await codes({ typescript: undefined }), ["typescript-not-found"]);
  assert.deepEqual(await codes({ typescript: undefined }, fake("7.0.2")), ["unsuitable-typescript"]);
  assert.deepEqual(await codes({ typescript: installed("ts7") }), ["unsuitable-typescript"]);
  assert.deepEqual(await codes({ typescript: undefined }, fake("6.0.0")), ["tsc-failed"]);
  assert.match(errors(await verifyFiles(files, { memory: 20 }))[0], /stopped at 20 MB/);
  const stuck = { ...fake("6.0.0"), "node_modules/typescript/index.js": "for (;;);" };
  assert.match(errors(await verifyFiles({ ...files, ...stuck }, { typescript: undefined, timeout: 0.1 }))[0], /stopped after 0.1 seconds/);
  const controller = new AbortController();
  const aborted = { typescript: undefined, signal: controller.signal, onProgress: () => controller.abort() };
  await assert.rejects(verifyFiles({ ...files, ...stuck }, aborted), { name: "AbortError" });
  await assert.rejects(verify({ timeout: 0 }), /option "timeout" must be a number above 0/);
  await assert.rejects(verify({ dryRun: true }), /unknown option "dryRun"/);
});

test("the command exits with 1 for a difference", () => {
  const cwd = tempFolder({ "tsconfig.json": config(), "src/a.js": "export const a = 1;", "src/b.js": "export const b = 1;", "src/b.d.ts": "export const b: 2;" });
  const args = ["--verify", "--typescript", installed("typescript")];
  const { status, stdout, stderr } = command(cwd, args);
  assert.match(stdout, /^src\/b\.js\(1,14\): error different-type: .*`1`.*`2`.*\njsdoc-dts: compared \d names, 1 difference\n$/);
  assert.match(stderr, /comparing with TypeScript 6/);
  assert.equal(status, 1);
  const clean = command(cwd, [...args, "src/a.js", "--json"]);
  assert.deepEqual([clean.status, JSON.parse(clean.stdout)], [0, { diagnostics: [], compared: 1, skipped: [] }]);
  assert.equal(command(cwd, ["--verify", "--watch"]).status, 2);
});
