// The option `release`, in trees and bundles. A consumer is compiled against each output.
"use strict";
const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { build, transpile } = require("jsdoc-dts");
const { readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { command, config, read } = require("./support/project.js");
const { assertCompiles } = require("./support/typescript.js");

const project = (files) =>
  tempFolder({
    "package.json": { type: "module" },
    "tsconfig.json": config({ module: "nodenext", paths: { "lib/*": ["./src/*"] } }),
    ...files,
  });
const LAYOUTS = { tree: {}, bundle: { bundle: true, entries: ["src/index.ts", "src/second.js"] } };
const namesIn = (text) => [...new Set(text.match(/\b(?:open|beta|alpha|inner)[A-Z]\b/g))].sort();

const TAGGED = {
  "src/a.ts": `/** Soon. @beta */ export function betaA() {}
    /** @alpha */ export const alphaA = 1, alphaB = 2;
    // @internal
    export type innerA = 1;
    /** Not \`@beta\`. @public */
    export class openA { /** @beta */ betaB = 1; /** @alpha */ static alphaC() {} openB() {} }
    export interface openC { /** @alpha */ alphaD: 1; openD: { /** @beta */ betaC(): void } }
    export enum openE { /** @beta */ betaD, openF }
    const betaE = 1;
    export { /** @beta */ betaE };
    /** @beta */ export function betaI(): void;
    /** @beta */ export function betaI(a: 1): void;
    export function betaI() {}`,
  "src/starred.ts": "export const alphaE = 1;",
  "src/barrel.ts": '/** @alpha */\nexport * from "./starred.js";\nexport * from "./a.js";\nexport * from "./barrel.js";',
  "src/hand.d.ts": 'export { betaA as betaF } from "./a.js";\n/** @alpha */\nexport type alphaF = 1;\nexport type openG = 1;',
  "src/old.cjs": "/** @beta */\nfunction betaG() {}\nfunction openH() {}\nmodule.exports = { betaG, openH };",
  "src/index.ts": `/** About the file. @internal */
    import { openA as Imported } from "./a.js";
    import { alphaA } from "./a.js";
    export const openK: Imported = new Imported();
    export { betaA, betaE, openA, type innerA, type openC, openE, alphaB, alphaE, betaI } from "./barrel.js";
    export { betaF, type alphaF, type openG } from "./hand.js";
    export { betaG, openH } from "./old.cjs";
    export { alphaA };
    export default alphaA;`,
  "src/second.js": `export { betaA, openA } from "lib/a.js";
    /** @typedef {import("./hand.js").alphaF} alphaF */
    /**
     * @typedef {object} openI
     * @property {1} betaH
     *   @beta
     * @property {1} openJ
     */
    /** @alpha @typedef {1} alphaG */
    /**
     * @overload
     * @param {1} a
     * @returns {void}
     * @alpha
     */
    /** @param {number} a */
    function alphaH(a) {}
    export { alphaH };`,
};

for (const [layout, options] of Object.entries(LAYOUTS)) {
  test(`${layout}: each level has what is tagged at or above it, and no dangling re-export`, async () => {
    const cwd = project(TAGGED);
    for (const [release, kept] of Object.entries({ public: /open/, beta: /open|beta/, alpha: /open|beta|alpha/ })) {
      const result = await build({ cwd, ...options, release, outDir: release });
      assert.deepEqual(result.diagnostics, []);
      const text = result.files.filter((file) => !file.path.includes("starred")).map((file) => file.code).join("");
      assert.deepEqual(namesIn(text), namesIn(Object.values(TAGGED).join()).filter((name) => kept.test(name)));
    }
    assertCompiles(cwd, { roots: ["public", "beta", "alpha"].flatMap((it) => [`${it}/index.d.ts`, `${it}/second.d.ts`]), versions: [6] });
  });

  test(`${layout}: what is kept and needs something left out warns, compiles, and exports none of it`, async () => {
    const index = `import { Base, type Token, limits, Mode, Tone, Space, type Options, make, type Runs } from "./a.js";
      import * as all from "lib/a.js";
      /** @beta */ interface Own { own: 1 }
      export class Sub extends «Base»<number> implements Runs { /** @beta */ «run»() {} /** @beta */ walk() {} }
      export function f(«a»: Token, «b»: typeof limits, «c»: Mode.Slow, «d»: Tone.Low, «e»: Space.Point) {}
      export function g(«a»: Options["depth"], «b»: all.Token, «c»: import("./a.js").Token, «d»: Own) {}
      export const «made» = make();`;
    const cwd = project({
      "src/a.ts": `/** @beta */ export class Base<T = string> { value!: T }
        /** @beta */ export interface Token { id: 1; next?: Token }
        /** @alpha */ export const limits = { max: 1 };
        export enum Mode { Fast, /** @beta */ Slow }
        /** @beta */ export enum Tone { Low, High }
        /** @beta */ export namespace Space { export type Point = { x: 1 } }
        export interface Options { /** @beta */ depth: number }
        export interface Runs { run(): void }
        /** @beta */ export function make() { return new Base(); }`,
      "src/index.ts": index.replace(/[«»]/g, ""),
      "src/second.js": "export {};",
    });
    const { diagnostics } = await build({ cwd, ...options, release: "public" });
    assert.deepEqual(
      diagnostics.map(({ code, start, end }) => `${code} ${read(cwd, "src/index.ts").slice(start, end)}`),
      [...index.matchAll(/«(\w+)»/g)].map(([, name]) => `needs-unreleased ${name}`),
    );
    assert.match(diagnostics[2].message, /^`Token` is left out of the public release/);
    writeFiles(cwd, {
      "use.ts": `import { Sub, f, g, made } from "./types/index.js";
        // @ts-expect-error
        import type { Token } from "./types/index.js";
        const sub = new Sub(), value: number = sub.value, text: string = made.value;
        sub.run();
        // @ts-expect-error
        sub.walk();
        f({ id: 1, next: { id: 1 } }, { max: 2 }, 0, 0, { x: 1 });
        g(1, { id: 1 }, { id: 1 }, { own: 1 });
        // @ts-expect-error
        g("1", { id: 1 }, { id: 1 }, { own: 1 });`,
    });
    assertCompiles(cwd, { roots: ["use.ts"], versions: [6] });
  });
}

test("the tags of an installed package do not count", async () => {
  const cwd = project({
    "node_modules/dep/package.json": { name: "dep", types: "index.d.ts" },
    "node_modules/dep/index.d.ts": "/** @beta */ export class Soon { /** @alpha */ later: 1 }",
    "src/index.ts": 'import { Soon } from "dep";\nexport { Soon };\nexport const soon = new Soon(), copy = { ...soon };',
  });
  const { files, diagnostics } = await build({ cwd, release: "public", write: false });
  assert.deepEqual(diagnostics, []);
  assert.match(files[0].code, /export \{ Soon \};[^]*soon: Soon;[^]*later: 1;/);
});

test("one file alone, one overload, and a wrong level", () => {
  const source = "/** @beta */\nexport function f(a: 1): void;\nexport function f(a: 2): void;\nexport function f(a: number) {}";
  assert.equal(transpile(source, { fileName: "a.ts", release: "public" }).code, "export declare function f(a: 2): void;\n");
  assert.throws(() => transpile(source, { release: "internal" }), /"release" must be "public" or "beta" or "alpha"/);
});

test("--release goes for every project of -b", () => {
  const cwd = tempFolder({
    "tsconfig.json": { files: [], references: [{ path: "a" }] },
    "a/tsconfig.json": config({ composite: true }),
    "a/src/a.js": "/** @beta */\nexport const betaA = 1;\nexport const openA = 1;",
  });
  assert.equal(command(cwd, ["-b", "--release", "public"]).status, 0);
  assert.deepEqual(readFiles(path.join(cwd, "a/types")), { "a.d.ts": "export declare const openA = 1;\n" });
});
