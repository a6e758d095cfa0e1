// Bundles small packages, and compiles consumers against the bundles alone.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { SourceMap } = require("node:module");
const path = require("node:path");
const { after, test } = require("node:test");
const { build } = require("../lib/index.js");
const { listFiles, readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { assertCompiles } = require("./support/typescript.js");

const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(...proof: Same<A, B> extends true ? [] : [never]): void;\n`;

const dependency = (name, text) => ({
  [`node_modules/${name}/package.json`]: { name, type: "module", types: "index.d.ts" },
  [`node_modules/${name}/index.d.ts`]: text,
});

/** Bundles `src/index` into `dist`, and then deletes the sources. */
async function bundle(files, { problems = [], ...options } = {}) {
  const compilerOptions = { allowJs: true, strict: true, module: "preserve", resolveJsonModule: true, types: [] };
  const cwd = tempFolder({
    "package.json": { name: "lib", type: "module" },
    "tsconfig.json": { compilerOptions, include: ["src"] },
    ...files,
  });
  const entries = options.modules ? {} : { entries: ["src/index"], bundle: true };
  const { diagnostics } = await build({ cwd, outDir: "dist", ...entries, ...options });
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    problems,
    diagnostics.map(({ message }) => message).join("\n"),
  );
  fs.rmSync(path.join(cwd, "src"), { recursive: true });
  const out = readFiles(path.join(cwd, "dist"));
  return { cwd, out, code: out["index.d.ts"], diagnostics };
}

/** Starting a compiler takes longer than these cases, so those that declare no globals are compiled together. */
const together = { folder: tempFolder(), roots: [] };
after(() => together.roots.length > 0 && assertCompiles(together.folder, { roots: together.roots }));

function consumer({ cwd, out }, text, name = "use.ts") {
  writeFiles(cwd, { [name]: `${SAME}${text}\nexport {};` });
  const roots = [name, ...listFiles(cwd).filter((file) => /^dist\/.*ts$/.test(file))];
  if (/\bglobal \{|declare module/.test(Object.values(out).join())) return assertCompiles(cwd, { roots });
  fs.cpSync(cwd, path.join(together.folder, path.basename(cwd)), { recursive: true });
  together.roots.push(...roots.map((root) => path.join(path.basename(cwd), root)));
}

test("keeps what the exports reach, with its docs, and merges the imports of a package", async () => {
  const built = await bundle({
    ...dependency("dep", "export interface A { a: 1 } export interface B { b: 2 } export interface C {}"),
    "src/index.ts": `export { make } from "./make.js"; export {\n/** @deprecated */ make as old } from "./make.js";`,
    "src/make.ts": `import type { A, C } from "dep"; import type { Hidden } from "./types.js";
      /** Makes one. */
      export function make(a: A): Hidden { throw 0 }
      export function unused(c: C): void {}`,
    "src/types.ts": `import type { A, B } from "dep"; export interface Hidden { a: A; b: B } export type Spare = 1;`,
  });
  assert.deepEqual(Object.keys(built.out), ["index.d.ts"]);
  assert.deepEqual(built.code.match(/^import .*/gm), ['import { A, B } from "dep";']);
  assert.doesNotMatch(built.code, /unused|Spare/);
  assert.match(built.code, /Makes one\. \*\/\nexport declare function make/);
  assert.match(built.code, /@deprecated \*\/\s*make as old/);
  consumer(
    built,
    `import * as lib from "./dist/index.js";
    same<keyof typeof lib, "make" | "old">(); same<ReturnType<typeof lib.old>["b"]["b"], 2>();
    // @ts-expect-error
    type Hidden = lib.Hidden;`,
  );
});

test("renames on a clash, and captures no global, type parameter or inner name", async () => {
  const built = await bundle({
    "src/index.ts": `export * from "./a.js"; export * from "./b.js"; export * from "./c.js";`,
    "src/a.ts": `interface Item { a: 1 } interface Date { own: 1 } export interface T { t: 1 }
      export class Map { own = 1 }
      export const Symbol = 1;
      export declare const a: [Item, Date];
      export const size = 3;`,
    "src/b.ts": `interface Item { b: 1 } export declare function b<Item_1>(x: Item_1): [Item, Item_1];
      export declare const globals: [Map<1, 2>, Date, typeof Symbol];`,
    "src/c.ts": `import { type T as Outer, size as outerSize } from "./a.js";
      export declare function c<T>(x: T, size: string): [Outer, typeof outerSize];
      export declare namespace N { interface T { inner: 1 } type Both = [T, import("./a.js").T]; }`,
  });
  assert.match(built.code, /export declare class Map\b/);
  assert.match(built.code, /export interface T\b/);
  consumer(
    built,
    `import * as lib from "./dist/index.js";
    same<typeof lib.a, [{ a: 1 }, { own: 1 }]>(); same<ReturnType<typeof lib.b<5>>, [{ b: 1 }, 5]>();
    same<typeof lib.globals, [Map<1, 2>, Date, SymbolConstructor]>(); same<typeof lib.Symbol, 1>();
    same<ReturnType<typeof lib.c<5>>, [{ t: 1 }, 3]>(); same<lib.N.Both, [{ inner: 1 }, { t: 1 }]>();`,
  );
});

test("an import hides a global only in the meanings that it has", async () => {
  const built = await bundle({
    "src/index.ts": `import * as Record from "./record.js"; import { Map } from "./record.js";
      export declare const a: [Record<"a", Record.Key>, typeof Record, Map<1, 2>];`,
    "src/record.ts": `export type Key = 1; export const Map = 1;`,
  });
  consumer(built, `import { a } from "./dist/index.js"; same<typeof a[0], { a: 1 }>(); same<typeof a[2], Map<1, 2>>();`);
});

test("follows every form of import and export, through cycles", async () => {
  const built = await bundle({
    "src/index.ts": `import * as ns from "./a.js"; import B from "./b.js";
      export * from "./a.js"; export * as b from "./b.js"; export * as types from "./types.js";
      export type * from "./c.js"; export { ns, B as "not a name" }; export type { B };
      export const own = 1;
      export import Kind = ns.Box;
      export declare const all: [ns.Box<1>, typeof ns.own, import("./b.js").default, typeof import("./types.js")];
      export { default } from "./a.js";`,
    "src/a.ts": `export * from "./index.js"; export const own = 2;
      export class Box<T> { t!: T } export interface Box<T> { merged: 1 } export namespace Box { export const n = 1 }
      export default function (x: number): string { return "" }`,
    "src/b.ts": `import type { Box } from "./index.js"; export default class B { box!: Box<2> }`,
    "src/c.ts": `export class C {}`,
    "src/types.ts": `export type One = 1;`,
  });
  consumer(
    built,
    `import f, { all, b, B, Box, C, Kind, ns, own, types, "not a name" as Real } from "./dist/index.js";
    same<typeof own, 1>(); same<typeof ns.own, 2>(); same<typeof f, (x: number) => string>(); same<types.One, 1>();
    same<Box<1>["merged"], 1>(); same<typeof Kind.n, 1>(); same<b.default, Real>(); same<B, (typeof all)[2]>();
    same<(typeof all)[1], 2>(); same<keyof (typeof all)[3], never>(); new Real(); let c: C;
    // @ts-expect-error
    new B();
    // @ts-expect-error
    new C();`,
  );
});

test("a name keeps the meanings that it has from two places", async () => {
  const built = await bundle({
    "src/index.js": `/** @typedef {{ size: number }} Shape */
      export { Shape } from "./values.js"; export * from "./both.js";`,
    "src/values.js": `export const Shape = "shape";`,
    "src/both.d.ts": `export declare const List: 1; export { List } from "./list.js";`,
    "src/list.ts": `export type List = 1[];`,
  });
  consumer(
    built,
    `import { List, Shape } from "./dist/index.js";
    same<Shape, { size: number }>(); same<typeof Shape, "shape">(); same<List, 1[]>(); same<typeof List, 1>();`,
  );
});

test("a private value is not exported with the type of its name", async () => {
  const built = await bundle({
    "src/index.ts": `const Id: unique symbol = Symbol(); export type Id = typeof Id; export const tag = { id: Id as Id };
      export interface Box { b: 1 } const Box = 1; export { Box as box };`,
  });
  consumer(
    built,
    `import * as lib from "./dist/index.js"; same<keyof typeof lib, "tag" | "box">(); const id: lib.Id = lib.tag.id;`,
  );
});

const COMMONJS = {
  "package.json": { name: "lib" },
  "src/index.js": `const Engine = require("./engine.js");
    /** @typedef {import("./engine.js").Options} Options */
    /** @param {Options} options @returns {Engine} */
    function start(options) { return new Engine(options); }
    module.exports = start;
    module.exports.Engine = Engine;
    module.exports.limits = require("./limits.js");
    module.exports.version = require("./data.json").version;`,
  "src/engine.js": `/** @typedef {{ speed: number }} Options */
    class Engine {\n/** @param {Options} options */\nconstructor(options) { this.options = options; } }
    module.exports = Engine;`,
  "src/limits.js": `exports.max = Number("9");`,
  "src/data.json": { version: "1" },
};

test("bundles CommonJS and JSON", async () => {
  const built = await bundle(COMMONJS);
  assert.doesNotMatch(built.code, /Options_1/);
  consumer(
    built,
    `import start = require("./dist/index.js");
    same<ReturnType<typeof start>, start.Engine>(); same<start.Options, { speed: number }>();
    same<typeof start.limits.max, number>(); same<typeof start.version, string>();`,
  );
});

test("an ES module imports from CommonJS in every way", async () => {
  const built = await bundle({
    "src/index.js": `export { default as Engine, create } from "./engine.cjs"; export { default as named } from "./named.cjs";
      export { a } from "./object.cjs"; export { default as data } from "./data.json";
      /** @type {import("./object.cjs").Id} */
      export const id = 1;`,
    "src/engine.cjs": `module.exports = class Engine { static create() { return 1; } };`,
    "src/named.cjs": `exports.b = () => true;`,
    "src/object.cjs": `/** @typedef {1 | 2} Id */\n/** @type {{ a: string }} */\nconst object = { a: "" };\nmodule.exports = object;`,
    "src/data.json": { list: [1] },
  });
  consumer(
    built,
    `import { a, create, data, Engine, id, named } from "./dist/index.js";
    same<typeof create, typeof Engine.create>(); same<typeof a, string>(); same<typeof id, 1 | 2>();
    same<ReturnType<typeof named.b>, boolean>(); same<typeof data.list, number[]>();`,
  );
});

test("entries share a chunk, so that a nominal type stays one type", async () => {
  const built = await bundle(
    {
      "src/index.ts": `export { Token, key } from "./token.js";`,
      "src/use/index.ts": `import { Token, key } from "../token.js"; export function use(t: Token, k: typeof key): void {}`,
      "src/alone.ts": `export const alone = 1;`,
      "src/token.ts": `export class Token { private secret = 1 } export const key: unique symbol = Symbol();`,
    },
    { entries: ["src/index.ts", "src/use/index.ts", "src/alone.ts"] },
  );
  assert.match(Object.keys(built.out).join(), /^alone\.d\.ts,index\.d\.ts,shared-\w{8}\.d\.ts,use\/index\.d\.ts$/);
  assert.doesNotMatch(built.out["alone.d.ts"], /import/);
  consumer(
    built,
    `import { key, Token } from "./dist/index.js"; import { use } from "./dist/use/index.js"; use(new Token(), key);`,
  );
});

test("the extension follows the format and the package", async () => {
  const name = async (type, format, source = "src/index.ts") => {
    const files = { "package.json": { name: "lib", type }, [source]: "export const a = 1;" };
    return Object.keys((await bundle(files, { format, entries: { main: source } })).out).join();
  };
  assert.equal(await name("module", "esm"), "main.d.ts");
  assert.equal(await name("module", "cjs"), "main.d.cts");
  assert.equal(await name("commonjs", "esm"), "main.d.mts");
  assert.equal(await name("commonjs", "cjs"), "main.d.ts");
  assert.equal(await name("commonjs", undefined, "src/a.mts"), "main.d.mts");
});

test("in CommonJS a lone default export is the module, and keeps the types beside it", async () => {
  const built = await bundle(
    {
      "src/fn.ts": `export interface Own { own: 1 } export default function fn(o: Own): void {}`,
      "src/value.ts": `export type { Box } from "./box.js"; export default { n: 1 };`,
      "src/shared.ts": `export { default, type Box } from "./box.js";`,
      "src/mixed.ts": `export { default } from "./box.js"; export const other = 1;`,
      "src/box.ts": `export interface Box<T> { t: T } export default class Crate { private p = 1 }`,
    },
    { format: "cjs", entries: ["src/fn.ts", "src/value.ts", "src/shared.ts", "src/mixed.ts"] },
  );
  consumer(
    built,
    `import fn = require("./dist/fn.cjs"); import value = require("./dist/value.cjs");
    import Crate = require("./dist/shared.cjs"); import mixed = require("./dist/mixed.cjs");
    import type { Box } from "./dist/value.cjs"; import type { Box as Same2 } from "./dist/shared.cjs";
    fn({ own: 1 } satisfies fn.Own); same<typeof value.n, number>(); same<Box<1>, Same2<1>>(); same<Box<1>["t"], 1>();
    const crate: Crate = new mixed.default(); new Crate();`,
    "use.cts",
  );
});

test("in an ES module `module.exports` is the default export", async () => {
  consumer(
    await bundle(COMMONJS, { format: "esm" }),
    `import start, { type Options } from "./dist/index.mjs"; start({ speed: 1 } satisfies Options).options.speed;`,
    "use.mts",
  );
});

test("`export *` of packages survives, also in a namespace", async () => {
  const packages = {
    ...dependency("one", "export declare const one: 1; export default class D {}"),
    ...dependency("two", "export interface Two { two: 2 }"),
  };
  const sources = {
    "src/index.ts": `export * from "./one.js"; export * as both from "./both.js"; export { default as D } from "one";
      export type { Two } from "./both.js"; export { one as uno } from "./one.js";`,
    "src/one.ts": `export * from "one";`,
    "src/both.ts": `export * from "one"; export * from "two"; export const own = 3;`,
  };
  const [installed, notInstalled] = [await bundle({ ...packages, ...sources }), await bundle(sources)];
  assert.deepEqual(Object.keys(installed.out), ["index.d.ts"]);
  writeFiles(notInstalled.cwd, packages);
  for (const built of [installed, notInstalled]) {
    consumer(
      built,
      `import { both, D, one, uno, type Two } from "./dist/index.js"; same<keyof typeof both, "one" | "own">();
      same<[typeof one, typeof uno, typeof both.one, Two["two"], both.Two["two"]], [1, 1, 1, 2, 2]>(); new D();`,
    );
  }
});

test("inlines `#imports`, the package's own name and the packages asked for", async () => {
  const built = await bundle(
    {
      ...dependency("inner", `import type { Kept } from "kept"; export interface Inner { kept: Kept }`),
      ...dependency("kept", "export interface Kept { k: 1 }"),
      "package.json": { name: "lib", type: "module", imports: { "#a": "./src/a.ts" }, exports: { "./b": "./src/b.ts" } },
      "src/index.ts": `export type { A } from "#a"; export type { B } from "lib/b"; export type { Inner } from "inner";`,
      "src/a.ts": "export type A = 1;",
      "src/b.ts": "export type B = 2;",
    },
    { inline: ["inner"] },
  );
  assert.deepEqual(built.code.match(/from .*/g), ['from "kept";']);
  consumer(built, `import type { A, B, Inner } from "./dist/index.js"; same<[A, B, Inner["kept"]["k"]], [1, 2, 1]>();`);
});

test("globals, augmentations, directives and `@ts-ignore` survive", async () => {
  const built = await bundle({
    ...dependency("dep", "export interface Config { a: 1 } export interface Plugin { theirs: 1 }"),
    ...dependency("polyfill", "declare global { interface Polyfilled { p: 1 } } export {};"),
    "src/index.ts": `import "polyfill"; import "./style.css"; import "./plugin.js";
      export * from "./registry.js"; export * from "./optional.js";
      export declare const uses: [Listed, Polyfilled, typeof import("virtual:thing").thing];`,
    "src/registry.ts": `export interface Registry { own: 1 } export type Key = keyof Registry;`,
    "src/plugin.ts": `import "dep"; export interface Plugin { ours: 1 } interface Extra { local: 1 }
      declare module "./registry.js" { interface Registry { plugin: Plugin; key: Key; added: Added } interface Added { a: 1 } }
      declare module "dep" { interface Config { plugin: import("./plugin.js").Plugin } }
      declare global { var extra: Extra }`,
    "src/optional.d.ts": `/// <reference lib="es2023.array" />
      /// <reference path="./more.d.ts" />
      // @ts-ignore
      import type { Gone } from "not-installed";
      export declare const gone: Gone;
      declare global { interface Extra { global: 1 } }`,
    "src/more.d.ts": `declare const more: Listed;`,
    "src/env.d.ts": `interface Listed { l: 1 }
      declare module "virtual:thing" { export const thing: import("./registry.js").Registry["own"]; }`,
    "src/unused.d.ts": `interface Unused {}`,
  });
  assert.doesNotMatch(Object.values(built.out).join(), /style\.css|Unused/);
  consumer(
    built,
    `import { uses, type Added, type Key, type Registry } from "./dist/index.js"; import type { Config } from "dep";
    same<typeof uses, [{ l: 1 }, { p: 1 }, 1]>(); same<Key, "own" | "plugin" | "key" | "added">();
    same<[Registry["key"], Registry["added"], Config["plugin"]], [Key, Added, { ours: 1 }]>();
    same<typeof extra, { local: 1 }>(); same<typeof more.l, 1>(); [1].findLast(Boolean);`,
  );
});

test("`modules` writes one file of blocks, with each type declared once", async () => {
  const built = await bundle(
    {
      ...dependency("dep", "export interface Config { a: 1 }"),
      "src/forms.js": `import { Secret } from "./secret.js";
        /** @param {import("kit").Page} page @param {Secret} secret */
        export function enhance(page, secret) {}`,
      "src/public.d.ts": `import "./ambient.js"; import "dep"; import { Secret } from "./secret.js";
        export class Page { private p; secret: Secret }
        declare module "dep" { interface Config { page: Page } }
        declare global { var page: Page }`,
      "src/ambient.d.ts": `declare module "*.page" { const page: import("kit").Page; export default page; }`,
      "src/secret.js": `export class Secret { #s = 1 }`,
    },
    { modules: { kit: "src/public.d.ts", "$app/forms": "src/forms.js" } },
  );
  assert.deepEqual(Object.keys(built.out), ["index.d.ts"]);
  consumer(
    built,
    `import { enhance } from "$app/forms"; import * as kit from "kit"; import home from "./home.page";
    import type { Config } from "dep";
    enhance(home, page.secret); same<keyof typeof kit, "Page">(); same<Config["page"], kit.Page>();`,
  );
});

test("maps lead to the sources", async () => {
  const { code, out } = await bundle(
    {
      "src/index.ts": `interface Item { a: 1 }\nexport declare const first: Item;\nexport * from "./lib/b.js";`,
      "src/lib/b.ts": `interface Item { b: 1 }\n\nexport class Second {\n  item!: Item;\n  run(): void {}\n}`,
    },
    { declarationMap: true },
  );
  const map = new SourceMap(JSON.parse(out["index.d.ts.map"]));
  const origin = (word) => {
    const lines = code.slice(0, code.indexOf(word)).split("\n");
    const { originalSource, originalLine, originalColumn } = map.findEntry(lines.length - 1, lines.at(-1).length);
    return `${originalSource}:${originalLine}:${originalColumn}`;
  };
  assert.deepEqual(["first", "Second", "run", "Item_1"].map(origin), [
    "../src/index.ts:1:21",
    "../src/lib/b.ts:2:13",
    "../src/lib/b.ts:4:2",
    "../src/index.ts:0:10",
  ]);
});

test("an unresolved relative import is an error at its place, and a missing package stays", async () => {
  const { code, diagnostics } = await bundle(
    { "src/index.ts": `export type { A } from "not-installed";\nexport type { B } from "./gone.js";` },
    { problems: ["unresolved-import"] },
  );
  const [{ severity, fileName, line, column }] = diagnostics;
  assert.deepEqual([severity, path.basename(fileName), line, column], ["error", "index.ts", 2, 24]);
  assert.match(code, /from "not-installed"/);
});

test("a bundle compiles without the files that were not found", async () => {
  const built = await bundle(
    {
      "src/index.ts": `import D, { type A } from "./gone.js"; import * as all from "./gone.js"; import "./gone.js";
        export * from "./gone.js"; export type { B } from "./gone.js";
        declare module "./gone.js" { interface A { more: 1 } }
        export declare function f<C>(a: A<1>, c: import("./gone.js").C.Inner<C>, own: C): [typeof D, all.E, typeof import("./gone.js")];`,
    },
    { problems: Array(8).fill("unresolved-import") },
  );
  assert.doesNotMatch(built.code, /gone/);
  consumer(built, `import { f, type B } from "./dist/index.js"; f<1>(0 as B, "any", 1)[0].anything;`);
});

test("a bundle that is written in parts is the one that a single writer makes for a map", async () => {
  const types = (prefix) => Array.from({ length: 900 }, (_, i) => `type T${i} = ${i}; export type ${prefix}${i} = [T${i}];`).join("\n");
  const files = { "src/index.ts": `export * from "./b.js";\n${types("A")}`, "src/b.ts": types("B") };
  const [{ code }, mapped] = [await bundle(files), await bundle(files, { declarationMap: true })];
  assert.equal(code.match(/^(export )?type /gm).length, 3600);
  assert.equal(`${code}//# sourceMappingURL=index.d.ts.map\n`, mapped.code);
});

test("a bundle goes to the output folder, also where that holds the sources", async () => {
  const cwd = tempFolder({ "tsconfig.json": {}, "src/index.ts": "export const a = 1;", "src/own.ts": "export {};", "own.d.ts": "// Mine." });
  const { written, diagnostics } = await build({ cwd, entries: ["src/index.ts", "src/own.ts"], bundle: true, outDir: "." });
  assert.deepEqual(written, [path.join(cwd, "index.d.ts")]);
  assert.deepEqual([diagnostics[0].code, readFiles(cwd)["own.d.ts"]], ["would-overwrite", "// Mine."]);
});

test("a missing export warns, unless it is the re-export of something internal", async () => {
  const files = {
    "src/index.ts": `export { open, secret } from "./a.js"; export declare const b: import("./a.js").Typo<1>;`,
    "src/a.ts": `export const open = 1;\n/** @internal */\nexport const secret = 2;`,
  };
  const built = await bundle(files, { stripInternal: true, problems: ["missing-export"] });
  assert.match(built.diagnostics[0].message, /`Typo`/);
  consumer(built, `import * as lib from "./dist/index.js"; same<keyof typeof lib, "open" | "b">();`);
});

test("the hook's docs, the entry's header and licences reach the bundle", async () => {
  const { code } = await bundle(
    {
      "src/index.js": `/** @module lib */\n\n/** The tools. */\nexport * as tools from "./a.js";`,
      "src/a.js": `/*! Licence of a */\n\n/** Old. */\nexport const a = 1;`,
    },
    { jsdoc: { transform: (doc, { name }) => (name === "a" ? { ...doc, description: "New." } : doc) } },
  );
  assert.match(code, /^\/\*\* @module lib[^]*Licence of a[^]*New\.[^]*The tools\. \*\/\nexport declare namespace tools/);
});

const WITH_PRIVATE_GLOBALS = {
  ...dependency("ast", "export interface Node { type: string }"),
  "src/public.d.ts": `import "./ambient.js"; export { parse, Trace } from "./parse.js"; export { start } from "./start.js";`,
  "src/ambient.d.ts": `declare function $state<T>(value: T): T;`,
  "src/parse.d.ts": `import type { Node } from "ast";
    export function parse(text: string, host: Math): Node;
    export interface Trace { span: KitSpan; level: typeof globalThis.kitLevel }
    declare module "ast" { interface Node { __scope: number } }
    declare global {
      interface Math { __debug: true }
      var __counter: number;
      var kitLevel: 1 | 2;
      /** A part of the text. */
      interface KitSpan {
        start: KitOffset;
      }
      type KitOffset = number;
    }`,
  "src/start.js": `/** @param {Settings} settings @param {import("virtual:routes").Route} route */
    export function start(settings, route) {}`,
  "src/build.d.ts": `interface Settings { port: number } declare const __DEV__: boolean;
    declare module "virtual:routes" { export interface Route { path: string } }
    declare module "__internal" { export const secret: 1; }`,
};

test('with `globals: "explicit"`, only what the entries ask for or name is global', async () => {
  const modules = { kit: "src/public.d.ts" };
  const { code } = await bundle(WITH_PRIVATE_GLOBALS, { modules });
  for (const name of ["__scope", "__debug", "__counter", "__DEV__", "__internal"]) assert.ok(code.includes(name), name);
  const built = await bundle(WITH_PRIVATE_GLOBALS, { modules, globals: "explicit" });
  assert.doesNotMatch(built.code, /__/);
  assert.match(built.code, /^ {4}\/\*\* A part of the text\. \*\/\n {4}interface KitSpan \{\n/m);
  consumer(
    built,
    `import { start, type Trace } from "kit"; import type { Node } from "ast";
    const node: Node = { type: $state("a") };
    same<Trace["span"]["start"], number>(); same<Trace["level"], 1 | 2>();
    same<Parameters<typeof start>[0]["port"], number>(); same<Parameters<typeof start>[1]["path"], string>();`,
  );
  await assert.rejects(bundle(WITH_PRIVATE_GLOBALS, { globals: "explicit" }), /"globals" needs "modules"/);
});

test("`@internal` keeps a block, a global or a member of one out of the file", async () => {
  const files = {
    ...dependency("ast", "export interface Node { type: string }"),
    "src/public.d.ts": `export const version: string;
      /** @internal */
      declare module "ast" { interface Node { __scope: number } }
      /** @internal */
      declare global { var __all: 1 }
      declare global {
        /** @internal */
        var __counter: number;
        interface Kit {
          /** @internal */
          __debug: true;
          open: true;
        }
      }`,
  };
  const built = await bundle(files, { modules: { kit: "src/public.d.ts" }, stripInternal: true });
  assert.doesNotMatch(built.code, /__/);
  consumer(built, `import "kit"; same<keyof Kit, "open">();`);
});

test("a `#name` that leads nowhere is reported, unless it is external", async () => {
  const files = { "src/index.ts": `import type { Node } from "#compiler"; export declare const root: Node;` };
  assert.match((await bundle(files, { problems: ["unresolved-import"] })).code, /from "#compiler"/);
  await bundle(files, { external: ["#compiler"] });
});
