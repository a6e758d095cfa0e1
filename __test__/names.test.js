// Builds each project as a tree and as a bundle, and compiles a consumer against the output alone.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { before, describe, test } = require("node:test");
const { build, transpile } = require("../lib/index.js");
const { ROOT, readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { link, needsLinks } = require("./support/project.js");
const { compile } = require("./support/typescript.js");

const HEAD = `import * as lib from "./dist/index.js";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(...proof: Same<A, B> extends true ? [] : [never]): void;\n`;

function installed(name, files, manifest, folder = `node_modules/${name}`) {
  const all = { "package.json": { name, type: "module", types: "index.d.ts", ...manifest }, ...files };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`${folder}/${file}`, text]));
}

const CORE = {
  "index.d.ts": `export declare class Cell<T, U = T> { private id; value: T; other: U }
    export declare function cell<T>(value: T): Cell<T>;
    export interface Chain { next: Chain; size: 1 }
    export declare function chain(): Chain;`,
};
const KIT = {
  "index.d.ts": `export { cell, chain, Cell as Slot } from "kit-core"; export { flow, Flow } from "./internal/flow.js";`,
  "internal/flow.d.ts": "export declare class Flow { private id } export declare function flow(): Flow;",
};
const KIT_EXPORTS = { exports: { ".": "./index.js", "./internal/*": "./internal/*.js" } };
const OF_KIT = {
  dependencies: { kit: "1" },
  use: `import type { Flow, Slot } from "kit";
    same<typeof lib.a, Slot<number>>(); same<typeof lib.b, Flow>(); same<typeof lib.c.next.next.size, 1>();`,
  has: /import\("kit"\)\.Slot<number>;/,
  lacks: /kit-core|internal/,
};
const USES_KIT = {
  "src/kit.ts": `export { cell, chain, flow } from "kit";`,
  "src/index.ts": `import { cell, chain, flow } from "./kit.js"; export const a = cell(1), b = flow(), c = chain();`,
};
const PNPM = "node_modules/.pnpm";

const CASES = {
  "a type goes by the entry of a dependency": {
    ...OF_KIT,
    files: { ...installed("kit", KIT, KIT_EXPORTS), ...installed("kit-core", CORE), ...USES_KIT },
  },
  "the same under pnpm": {
    ...OF_KIT,
    files: {
      ...installed("kit", KIT, KIT_EXPORTS, `${PNPM}/kit@1/node_modules/kit`),
      ...installed("kit-core", CORE, {}, `${PNPM}/kit-core@1/node_modules/kit-core`),
      ...USES_KIT,
    },
    links: {
      "node_modules/kit": `${PNPM}/kit@1/node_modules/kit`,
      [`${PNPM}/kit@1/node_modules/kit-core`]: `${PNPM}/kit-core@1/node_modules/kit-core`,
    },
  },
  "the same with workspace siblings": {
    ...OF_KIT,
    files: { ...installed("kit", KIT, KIT_EXPORTS, "siblings/kit"), ...installed("kit-core", CORE, {}, "siblings/core"), ...USES_KIT },
    links: { "node_modules/kit": "siblings/kit", "node_modules/kit-core": "siblings/core" },
  },
  "nothing leans on the declarations of the project's build": {
    files: {
      "src/env.d.ts": `declare module "*.svg" { const url: string; export default url }
        interface ImportMeta { env: BuildEnv } interface BuildEnv { DEV: boolean }`,
      "src/index.ts": `import logo from "./logo.svg"; export { logo }; export { default as icon } from "./icon.svg";
        export const env = import.meta.env, images = { logo };`,
    },
    use: `same<[typeof lib.logo, typeof lib.icon, typeof lib.images.logo], [string, string, string]>();
      same<typeof lib.env, { DEV: boolean }>();`,
    lacks: /svg|BuildEnv/,
  },
  "what brings a global or a UMD name stays": {
    dependencies: { far: "1" },
    files: {
      ...installed("umd", { "index.d.ts": "export as namespace Umd; export interface A { a: 1 } export const u: 1;" }),
      ...installed("near", { "index.d.ts": "declare global { interface Near { b: 2 } } export const n: 1;" }),
      ...installed("script", { "index.d.ts": "interface Scripted { c: 3 } declare function scripted(): Scripted;" }),
      ...installed("far", { "index.d.ts": "declare global { interface Far { d: 4 } function far(): Far } export {};" }),
      "src/a.ts": `import { u } from "umd"; import { n } from "near"; u + n; export let a: Umd.A, b: Near;`,
      "src/c.ts": `/// <reference types="script" />\nexport const c = scripted();`,
      "src/setup.ts": `import "far";`,
      "src/index.ts": `export * from "./a.js"; export * from "./c.js"; export const d = far();`,
    },
    use: "same<[typeof lib.a.a, typeof lib.b.b, typeof lib.c.c, typeof lib.d.d], [1, 2, 3, 4]>();",
  },
  "a UMD name in JSDoc goes by its package, whichever file requires that": {
    dependencies: { wide: "1" },
    files: {
      ...installed("wide", { "index.d.ts": "declare class Wide { private id; low: 1 } declare namespace Wide { type Bits = 64 } export = Wide; export as namespace Wide;" }, { type: "commonjs" }),
      "src/setup.js": `export function load() { require("wide"); }`,
      "src/index.js": `/** @param {Wide} a @returns {Wide.Bits} */\nexport function bits(a) { return 64; }`,
    },
    use: `same<Parameters<typeof lib.bits>[0]["low"], 1>(); same<ReturnType<typeof lib.bits>, 64>();`,
  },
  "a type behind a package's entry for the other format goes by that entry": {
    dependencies: { dual: "1" },
    files: {
      ...installed(
        "dual",
        {
          "index.d.mts": "export default class Wide { private id; format: 'esm' }",
          "index.d.cts": `import { Wide } from "./class.cjs"; export = Wide; export as namespace Wide;`,
          "class.d.cts": "export class Wide { private id; format: 'cjs'; static ZERO: Wide; Kind: typeof Wide }",
        },
        { exports: { ".": { import: "./index.d.mts", require: "./index.d.cts" } } },
      ),
      "src/index.js": `export const zero = () => require("dual").ZERO;\n/** @param {Wide} a */\nexport function take(a) {}
        export const Sub = class extends require("dual").ZERO.Kind {};`,
    },
    use: `same<ReturnType<typeof lib.zero>["format"], "cjs">(); same<Parameters<typeof lib.take>[0], ReturnType<typeof lib.zero>>();
      same<InstanceType<typeof lib.Sub>["format"], "cjs">();`,
  },
  "no parameter or keyword captures a name": {
    files: {
      "src/other.ts": `export interface T { t: 1 } export declare const t: T; export const size = { px: 1 };
        export type infer<A> = [A]; export type keyof = 2;`,
      "src/index.ts": `import * as other from "./other.js"; import { t, type T } from "./other.js";
        export const pair = <T,>(own: T) => [own, t] as const;
        export type Measure = (size: string) => typeof other.size;
        export type Unpack = ({ size }: { size: 1 }) => typeof other.size;
        export type Words = [other.infer<1>, other.keyof];`,
    },
    use: `same<ReturnType<typeof lib.pair<0>>[1]["t"], 1>(); same<lib.Words, [[1], 2]>();
      same<ReturnType<lib.Measure | lib.Unpack>, { px: number }>();`,
  },
  "another file's unexported types keep their meaning": {
    files: {
      "src/other.ts": `type Boxed<T> = { [K in keyof T]: [T[K]] }; type Texts<T> = T extends string ? [T] : never;
        type Tree = string | Tree[]; class Key { private id = 1 } const tag = Symbol();
        export declare function boxed<T>(value: T): Boxed<T>; export declare function texts<T>(value: T): Texts<T>;
        export declare function tree(): Tree;
        export const key = () => new Key(), tagged = () => ({ [tag]: 1 });
        export function open(key: Key, tagged: { [tag]: number }) {}`,
      "src/index.ts": `import * as other from "./other.js"; export { open } from "./other.js";
        export const boxed = <U,>(value: U) => other.boxed(value), texts = <U,>(value: U) => other.texts(value);
        export const tree = other.tree(), key = other.key(), tagged = other.tagged();`,
    },
    use: `same<ReturnType<typeof lib.boxed<[1, 2]>>, [[1], [2]]>(); same<ReturnType<typeof lib.texts<"a" | 1>>, ["a"]>();
      [[["deep"]]] satisfies typeof lib.tree; lib.open(lib.key, lib.tagged);`,
  },
  "a function's own recursive alias keeps the function's type parameters": {
    files: {
      "src/index.ts": `export function nest<A>(value: A) { type Nest<T> = T | { inner: Nest<T> }; return [value] as Nest<A[]> }`,
    },
    use: `({ inner: { inner: [1] } }) satisfies ReturnType<typeof lib.nest<1>>;
      // @ts-expect-error
      ({ inner: [2] }) satisfies ReturnType<typeof lib.nest<1>>;`,
  },
  "a class goes by the static property that it is assigned to": {
    files: {
      "src/list.cjs": `class Item { #id = 1; size = 1 }
        class List { first() { return [new Item()]; } }
        List.Item = Item; module.exports = List;`,
      "src/index.js": `import List from "./list.cjs"; export const items = new List().first(); export { List };`,
    },
    use: "same<typeof lib.items, InstanceType<typeof lib.List.Item>[]>();",
  },
  "another file's internal types keep their meaning": {
    compilerOptions: { stripInternal: true },
    files: {
      "src/other.ts": `/** @internal */\nexport type Side = "left" | "right";
        /** @internal */\nexport interface Sized<T = number> { size: T }`,
      "src/index.ts": `import type { Sized } from "./other.js";
        export interface Panel extends Sized { side: import("./other.js").Side }`,
    },
    use: `same<[lib.Panel["side"], lib.Panel["size"]], ["left" | "right", number]>();`,
  },
  "mixins keep bases, this, accessors, and abstract and protected members": {
    files: {
      "src/index.ts": `export class Base<T> { value!: T; private id = 1 }
        export function Shape<B extends abstract new (...args: any[]) => object>(base: B) {
          abstract class Shape extends base {
            abstract area(): number; protected scale = 1; self() { return this }
            get side(): number { return 1 } set side(value: number | string) {}
          }
          return Shape;
        }
        export const holding = <T,>(value: T) => class extends Base<T> { held = value };`,
    },
    use: `class Square extends lib.Shape(lib.Base)<string> { area() { return this.scale } }
      const square = new Square(); square.self().area(); square.side = "1"; same<typeof square.value, string>();
      // @ts-expect-error
      square.scale;
      // @ts-expect-error
      class Unfinished extends lib.Shape(Date) {}
      new (lib.holding(1))() satisfies lib.Base<number>;`,
  },
  "CommonJS and JSON are their own default": {
    files: {
      "src/data.json": { port: 1 },
      "src/named.cts": "export const port = 1; export interface Kind { a: 1 } export default 2 as const;",
      "src/start.cjs": "module.exports = function () { return 1; }; module.exports.version = 1;",
      "src/index.ts": `import named from "./named.cjs"; import * as start from "./start.cjs";
        import * as data from "./data.json" with { type: "json" };
        export { named, start, data }; export type Kind = named.Kind; export type Start = typeof start.default;`,
    },
    use: `same<[typeof lib.named.port, typeof lib.named.default, lib.Kind["a"]], [1, 2, 1]>();
      same<[ReturnType<typeof lib.start.default | lib.Start>, typeof lib.data.default.port], [number, number]>();`,
  },
  "a .cts file sees a package as require does": {
    files: {
      ...installed(
        "dual",
        {
          "index.d.mts": `export class Store { by: "import" } export default Store;`,
          "index.d.cts": `export class Store { by: "require" } export default Store;`,
        },
        { exports: { import: "./index.mjs", require: "./index.cjs" } },
      ),
      "src/old.cts": `import Main, { Store } from "dual"; export { Store }; export let a: Main, b: import("dual").Store;`,
      "src/index.ts": `import type { Store } from "dual"; export * from "./old.cjs"; export let c: Store;`,
    },
    use: `same<(typeof lib.a | typeof lib.b | InstanceType<typeof lib.Store>)["by"], "require">();
      same<typeof lib.c.by, "import">();`,
  },
  "require gives the export that is named module.exports": {
    only: "bundle",
    files: {
      "src/limit.js": `const limit = { max: 1 }; export { limit as "module.exports" };`,
      "src/old.cjs": `exports.limit = require("./limit.js");`,
      "src/index.js": `export { limit } from "./old.cjs";`,
    },
    use: "same<typeof lib.limit, { max: number }>();",
  },
  "augmentations reach defaults and packages, also from a file that only the config lists": {
    only: "bundle",
    files: {
      ...installed("host", { "index.d.ts": "export interface Context { a: 1 } export interface Reply { a: 1 }" }),
      "src/app.ts": "export default class App { a = 1 }",
      "src/barrel.ts": `export * from "host";`,
      "src/reply.test.ts": `export const run = () => {};\ndeclare module "host" { interface Reply { forTests: 3 } }`,
      "src/listed.d.ts": `export {};\ndeclare module "host" { interface Reply { b: 2 } }`,
      "src/index.ts": `export { default as App } from "./app.js"; export type { Context, Reply, Added } from "./barrel.js";
        declare module "./app.js" { export default interface App { b: 2 } }
        declare module "./barrel.js" { interface Context { b: 2 } interface Added { a: 1; b: 2 } }`,
    },
    use: `same<keyof (lib.App | lib.Context | lib.Reply | lib.Added), "a" | "b">();`,
    lacks: /forTests/,
  },
  "`import * as` of a function or a class that is all of a CommonJS file": {
    files: {
      "src/run.cjs": "/** @param {number} a */\nmodule.exports = function (a) { return a; };",
      "src/tool.cjs": "module.exports = class Tool { size = 1; };",
      "src/index.js": `import * as run from "./run.cjs"; import * as tool from "./tool.cjs"; export { run, tool };`,
    },
    use: `same<typeof lib.run.default, (a: number) => number>(); const size: number = new lib.tool.default().size;`,
  },
  "JSDoc's `import()` of a file that is no module is `any`, as it is to tsc": {
    manifest: { type: "commonjs" },
    compilerOptions: { module: "preserve" },
    files: {
      "src/script.js": "/** @typedef {{ a: 1 }} Options */",
      "src/index.js": `/** @param {import("./script.js").Options} options */\nexport function run(options) {}`,
    },
    use: `same<Parameters<typeof lib.run>[0], any>();`,
  },
  "a type and a member of the default export's namespace share a name": {
    only: "bundle",
    manifest: { type: "commonjs" },
    options: { format: "cjs" },
    files: {
      "src/index.ts": `export interface Settings { a: 1 } export interface Other { b: 2 }
        class Tool {} namespace Tool { export type Settings = import("./index.js").Settings } export default Tool;`,
    },
    use: `same<[lib.Settings["a"], lib.Other["b"]], [1, 2]>();`,
  },
};

async function declare(cwd, { files, links, dependencies, manifest, compilerOptions, options, use }, isBundle) {
  writeFiles(cwd, {
    "package.json": { name: "lib", type: "module", dependencies, ...manifest },
    "tsconfig.json": {
      compilerOptions: { allowJs: true, module: "nodenext", resolveJsonModule: true, rootDir: "src", ...compilerOptions },
      include: ["src"],
    },
    ...files,
  });
  for (const [name, target] of Object.entries(links ?? {})) link(cwd, name, target);
  const bundled = isBundle && { entries: ["src/index"], bundle: true };
  const { diagnostics } = await build({ cwd, outDir: "dist", ...bundled, ...options });
  fs.rmSync(path.join(cwd, "src"), { recursive: true });
  writeFiles(cwd, { "use.ts": HEAD + use });
  return { diagnostics, text: readFiles(path.join(cwd, "dist"))["index.d.ts"] };
}

for (const kind of ["tree", "bundle"]) {
  describe(`in a ${kind}`, () => {
    const fits = ({ only = kind, links }) => only === kind && !(links && needsLinks.skip);
    const cases = Object.entries(CASES).filter(([, it]) => fits(it));
    const results = [];
    let errors;
    before(async () => {
      const folder = tempFolder();
      for (const [index, [, it]] of cases.entries()) {
        results.push(await declare(path.join(folder, `case${index}`), it, kind === "bundle"));
      }
      const roots = cases.map((_, index) => `case${index}/use.ts`);
      errors = compile(folder, { roots, compilerOptions: { resolveJsonModule: true } });
    });
    test("every error belongs to a case", () => assert.deepEqual(errors.filter((it) => !/: case\d+\//.test(it)), []));
    for (const [index, [name, { has, lacks }]] of cases.entries()) {
      test(name, () => {
        const { diagnostics, text } = results[index];
        assert.deepEqual([...diagnostics, ...errors.filter((it) => it.includes(`: case${index}/`))], [], text);
        if (has) assert.match(text, has);
        if (lacks) assert.doesNotMatch(text, lacks);
      });
    }
  });
}

test("a mixed list of names stays one statement", () => {
  const source = `import A, { type B, C } from "a";\nexport { type D, e } from "d";\nexport declare let all: [A, B, C];\n`;
  assert.equal(transpile(source, { fileName: "a.ts" }).code, source);
});

test("blocks are indented evenly, but a template's lines are its text", async () => {
  const cwd = tempFolder({
    "src/a.ts": "export interface A {\n  a: 1;\n}\nexport type Lines = `a\nb`;\n",
    "src/index.ts": `export * from "./a.js";\ndeclare module "./a.js" {\n    interface A {\n      b: 2;\n    }\n}\n`,
  });
  await build({ cwd, ignoreConfig: true, modules: { lib: "src/index.ts" }, outDir: "dist" });
  assert.equal(
    readFiles(path.join(cwd, "dist"))["index.d.ts"],
    `declare module "lib" {
  export interface A {
    a: 1;
  }
  export interface A {
    b: 2;
  }
  export type Lines = \`a\nb\`;
  export {};
}\n`,
  );
});

test("the oldest TypeScript that the manual names is the oldest that consumers are compiled with", () => {
  const manual = fs.readFileSync(path.join(ROOT, "docs/limits.md"), "utf8");
  assert.equal(/The output needs TypeScript (\d+\.\d+)/.exec(manual)?.[1], require("ts5").versionMajorMinor);
});
