// After any change, watch mode must end with what a fresh build gives.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { build, watch } = require("..");
const { readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { seeded } = require("./support/generate.js");
const { MODULE, config, eventually, link, modules, needsLinks, places, read, relativePaths } = require("./support/project.js");

const returning = (type) => `/** @returns {{ size: ${type} }} */\nexport function make() { return load(); }\n`;
const USER = 'import { make } from "./make.js";\nexport const made = make().size;\n';

/** Watches a new project. `change` edits it, then waits until disk and result equal those of a build from nothing. */
async function watching(t, files, options = {}) {
  const cwd = tempFolder(files);
  const sources = new Map(Object.entries(files));
  const results = [];
  const watcher = watch({ cwd, ...options }, (result) => results.push(result));
  t.after(() => watcher.close());
  const summary = (folder, result) => ({
    disk: readFiles(folder),
    files: result.files.map((file) => [relativePaths(folder, [file])[0], file.code, file.map]),
    diagnostics: places(folder, result),
  });

  /** `edits` maps a name to its new content or to null. `act` makes them in another way. */
  async function change(edits, act) {
    for (const [name, content] of Object.entries(edits)) {
      if (content === null) sources.delete(name);
      else sources.set(name, content);
      if (act) continue;
      if (content === null) fs.rmSync(path.join(cwd, name));
      else writeFiles(cwd, { [name]: content });
    }
    act?.();
    const fresh = tempFolder(Object.fromEntries(sources));
    const expected = summary(fresh, await build({ ...options, cwd: fresh }));
    await eventually(() => assert.deepEqual(summary(cwd, results.at(-1)), expected));
  }
  await change({});
  return { cwd, results, change, watcher, at: (name) => path.join(cwd, name) };
}

for (const [where, outDir] of [["in a folder", "types"], ["beside the sources", undefined]]) {
  test(`follows edits, new, renamed and deleted files, ${where}`, async (t) => {
    const files = { "tsconfig.json": config({ outDir, declarationMap: true }), "src/user.js": USER, "src/make.js": returning("number") };
    const { cwd, change, at } = await watching(t, files);
    await change({ "src/make.js": returning("string") });
    assert.match(read(cwd, `${outDir ?? "src"}/user.d.ts`), /made: string/);
    await change({ "src/make.js": "export function make( {" });
    await change({ "src/make.js": null });
    await change({ "src/make.js": returning("bigint") });
    await change({ "src/make.ts": "export declare function make(): { size: symbol };" });
    await change({ "src/make.ts": null });
    await change(modules("src/new/deep/a.js"));
    await change({ "src/new/deep/a.js": null, "src/moved/deep/a.js": MODULE }, () => fs.renameSync(at("src/new"), at("src/moved")));
    await change({ "src/moved/deep/a.js": "export let later = 1;" });
    await change({ "src/moved/deep/a.js": null }, () => fs.rmSync(at("src/moved"), { recursive: true }));
    await change({ "src/make.js": returning("null") }, () => {
      fs.writeFileSync(at("src/make.js~"), returning("null"));
      fs.renameSync(at("src/make.js~"), at("src/make.js"));
    });
    await change({ "src/make.d.ts": "export function make(): { size: Date };" });
    await change({ "src/make.d.ts": null });
  });
}

test("follows types through other files, whichever file was the first to ask for them", async (t) => {
  const user = 'import { box } from "./index.js"; export const size = box.size;';
  const { change } = await watching(t, {
    "tsconfig.json": config(),
    "src/a.ts": user,
    "src/b.ts": user,
    "src/index.ts": 'export * from "./box.js";',
    "src/box.ts": 'import { size } from "./size.js"; export const box = { size };',
    "src/size.ts": "export let size = 1;",
  });
  await change({ "src/size.ts": 'export let size = "";' });
  await change({ "src/b.ts": `${user} export const more = [box.size];` });
  await change({ "src/size.ts": "export let size = true;" });
  await change({ "src/index.ts": 'export * from "./other.js";', "src/other.ts": "export const box = { size: 1n };" });
});

test("follows globals and augmentations as they come, change and go", async (t) => {
  const adding = (type) => `export {}; declare module "./box.js" { interface Box { size: ${type} } }`;
  const { cwd, change } = await watching(t, {
    "tsconfig.json": config(),
    "src/user.ts": 'import { box } from "./box.js"; export const size = box.size; export const first = [1].first;',
    "src/box.ts": "export interface Box { name: string } export declare const box: Box;",
    "src/other.ts": MODULE,
    "src/seed.ts": "export let seed = 1;",
    "node_modules/first/index.d.ts": "export {}; declare global { interface Array<T> { first: T[] } }",
  });
  await change({ "src/other.ts": adding("number") });
  assert.match(read(cwd, "types/user.d.ts"), /size: number/);
  await change({ "src/other.ts": adding("string") });
  await change({ "src/other.ts": adding('typeof import("./seed.js").seed') });
  await change({ "src/seed.ts": "export let seed = 1n;" });
  assert.match(read(cwd, "types/user.d.ts"), /size: bigint/);
  await change({ "src/other.ts": 'import "first";' });
  assert.match(read(cwd, "types/user.d.ts"), /first: number\[\]/);
  await change({ "src/other.ts": "interface Array<T> { first: T }" });
  await change({ "src/other.ts": null });
});

test("follows the config and its base, and outlives a broken one", async (t) => {
  const files = { "tsconfig.json": { extends: "./config/base.json", include: ["src"] }, ...modules("src/a.js", "src/b.js") };
  const base = (options) => ({ "config/base.json": { compilerOptions: { allowJs: true, rootDir: "../src", outDir: "../types", ...options } } });
  const { cwd, change, results } = await watching(t, { ...files, ...base({ declarationMap: true }) });
  await change(base({ newLine: "crlf" }));
  await change(base({ outDir: "../other" }));
  writeFiles(cwd, { "tsconfig.json": "{ nonsense" });
  await eventually(() => assert.equal(results.at(-1).diagnostics[0].code, "invalid-config"));
  assert.match(read(cwd, "other/b.d.ts"), /value/);
  await change({ "tsconfig.json": { ...files["tsconfig.json"], exclude: ["src/b.js"] } });
});

test("a global that comes, changes or moves redoes just the files that asked for it", async (t) => {
  const redone = new Set();
  const files = {
    "tsconfig.json": config(),
    "src/one.d.ts": "declare var other: { size: 1 };",
    "src/two.d.ts": 'declare module "late" { export function make(): { size: string } }',
    "src/other.ts": "export const size = other.size;",
    "src/user.ts": 'import { make } from "late";\nexport const sizes = { a: late.size, b: make().size };',
  };
  const { change, at, cwd } = await watching(t, files, { jsdoc: { transform: (_, on) => void redone.add(on.fileName) } });
  redone.clear();
  await change({ "src/two.d.ts": 'declare module "late" { export function make(): { size: Date }; global { var late: { size: null } } }' });
  assert.match(read(cwd, "types/user.d.ts"), /a: null;\s*b: Date/);
  await change({ "src/two.d.ts": "", "src/three.d.ts": "declare var late: { size: boolean };" });
  assert.match(read(cwd, "types/user.d.ts"), /a: boolean/);
  assert.deepEqual([redone.has(at("src/user.ts")), redone.has(at("src/other.ts"))], [true, false]);
});

/** The texts that each file can have, `null` for none. */
const VARIANTS = {
  "src/a.d.ts": ["interface Box { a: 1 } declare var box: Box;", "declare var box: Box & Other;", 'declare var box: import("./made.js").Made;', null],
  "src/b.d.ts": ["interface Box { b: Other }", "interface Other { c: 2 }", "interface Array<T> { first: T }", "declare namespace ns { const x: 3 }", null],
  "src/c.ts": ["interface Other { d: typeof ns.x }", "export {}; declare global { var late: 4 }", "var late = box;", 'import "extra";', null],
  "src/d.d.ts": ['declare module "ambient" { export const it: Box }', 'declare module "amb*" { export const it: 5 }', '/// <reference lib="es2023" />', null],
  "src/made.ts": ["export interface Made { e: 6 }", "export interface Made extends Other {}", 'export * from "dep"; export interface Made {}'],
  "src/plugin.ts": ['export {}; declare module "./made.js" { interface Made { f: Box } }', 'export {}; declare module "dep" { interface Dep { g: 7 } }', "export {};", null],
  "node_modules/dep/index.d.ts": ["export interface Dep { h: 8 } export const dep: Dep;", "export interface Dep extends Box {} export const dep: Dep;"],
  "node_modules/extra/index.d.ts": ["export {}; declare global { interface Box { i: 9 } }", "export const x: 10; export as namespace ns;"],
};
const USES = [
  "{ ...box }",
  "{ ...box.b }",
  "late",
  "globalThis.late",
  "{ x: ns.x }",
  "[1].first",
  "[1].toSorted()",
  '{ ...({} as import("./made.js").Made) }',
  '{ ...({} as typeof import("dep")).dep }',
  '{ ...({} as typeof import("ambient")).it }',
];

test("after any series of edits to globals and augmentations, the output is a fresh build's", async (t) => {
  const { pick } = seeded(1);
  const { change } = await watching(t, {
    "tsconfig.json": config({ lib: ["es2020"] }),
    ...Object.fromEntries(Object.entries(VARIANTS).map(([name, [first]]) => [name, first])),
    ...Object.fromEntries(USES.map((use, index) => [`src/use${index}.ts`, `export let used = ${use};`])),
  });
  const gone = new Set();
  for (let round = 0; round < Number(process.env.JSDOC_DTS_SEEDS ?? 30); round++) {
    const name = pick(Object.keys(VARIANTS));
    const text = pick(VARIANTS[name].filter((it) => it !== null || !gone.has(name)));
    gone[text === null ? "add" : "delete"](name);
    await change({ [name]: text });
  }
});

test("follows globals and package.json", async (t) => {
  const manifest = (target) => ({ "package.json": { name: "lib", imports: { "#make": target } } });
  const { change } = await watching(t, {
    "tsconfig.json": config(),
    "src/a.js": `${USER.replace("./make.js", "#make")}export const fromGlobal = ambient().size;`,
    "src/one.js": returning("1"),
    "src/two.js": returning("2"),
    ...manifest("./src/one.js"),
  });
  await change({ "src/env.d.ts": "declare function ambient(): { size: number };" });
  await change({ "src/env.d.ts": "declare function ambient(): { size: string };" });
  await change(manifest("./src/two.js"));
});

test("with entries, follows what their types reach", async (t) => {
  const files = { "src/index.ts": 'export * from "./later/b.js";', ...modules("src/c.ts") };
  const { change } = await watching(t, files, { entries: ["src/index.ts"], outDir: "types", rootDir: "src", ignoreConfig: true });
  await change(modules("src/later/b.ts"));
  await change({ "src/index.ts": 'export * from "./c.js";' });
});

test("redoes only what a change affects, and calls the hook for that alone", async (t) => {
  const cwd = tempFolder({ "tsconfig.json": config(), "src/user.js": USER, "src/make.js": returning("1"), ...modules("src/other.js") });
  const seen = new Set();
  const results = [];
  const transform = (doc, on) => ({ ...doc, description: `Seen ${seen.add(on.fileName) && on.name}.` });
  const watcher = watch({ cwd, jsdoc: { transform } }, (result) => results.push(result));
  t.after(() => watcher.close());
  await eventually(() => assert.equal(results.length, 1));
  seen.clear();
  writeFiles(cwd, { "src/make.js": returning("2") });
  await eventually(() => assert.match(results.at(-1).files[2].code, /Seen made[^]*made: 2/));
  assert.deepEqual(relativePaths(cwd, [...seen]), ["src/make.js", "src/user.js"]);
  assert.match(results.at(-1).files[1].code, /Seen value/);
});

test("a change in a referenced project reaches the one that uses its output", needsLinks, async (t) => {
  const cwd = tempFolder({
    "core/package.json": { name: "core", types: "types/make.d.ts" },
    "core/tsconfig.json": config(),
    "core/src/make.js": returning("1"),
    "app/tsconfig.json": config({}, { references: [{ path: "../core" }] }),
    "app/src/user.js": USER.replace("./make.js", "core"),
  });
  link(cwd, "node_modules/core", "core");
  const watcher = watch({ cwd, project: "app", projectReferences: true }, () => {});
  t.after(() => watcher.close());
  await eventually(() => assert.match(read(cwd, "app/types/user.d.ts"), /made: 1/));
  writeFiles(cwd, { "core/src/make.js": returning("2") });
  await eventually(() => assert.match(read(cwd, "app/types/user.d.ts"), /made: 2/));
});

const sized = (type) => `export function make(): { size: ${type} };`;

/** Watches `app`, whose one source gets its type from `specifier`. The result waits until that type is declared. */
async function watchingUser(t, root, specifier, options) {
  writeFiles(root, { "app/tsconfig.json": config(options), "app/src/user.js": USER.replace("./make.js", specifier) });
  const watcher = watch({ cwd: path.join(root, "app") }, () => {});
  t.after(() => watcher.close());
  const declares = async (type) => {
    await eventually(() => assert.match(read(root, "app/types/user.d.ts"), new RegExp(`made: ${type}`)));
    // Opening a watcher makes it look at its folder once more, which must not be what finds the next change.
    await sleep(200);
  };
  await declares("(1|any|Ret)");
  return declares;
}

for (const place of ["app/node_modules", "node_modules"]) {
  test(`follows an install, an upgrade and an edit of a scoped package in ${place}`, async (t) => {
    const root = tempFolder();
    const folder = path.join(root, place, "@scope/dep");
    const version = (type, types) => ({ "package.json": { exports: { types } }, [types]: sized(type) });
    const declares = await watchingUser(t, root, "@scope/dep");
    writeFiles(folder, version("2", "./lib/a.d.ts"));
    await declares("2");
    fs.renameSync(folder, `${folder}-old`);
    fs.renameSync(writeFiles(`${folder}-new`, version("3", "./lib/a.d.ts")), folder);
    await declares("3");
    writeFiles(folder, version("4", "./lib/a.d.ts"));
    await declares("4");
    writeFiles(folder, version("5", "./other/b.d.ts"));
    await declares("5");
  });
}

test("follows a link to a package when it leads elsewhere", needsLinks, async (t) => {
  const root = tempFolder({ "store/1/index.d.ts": sized("1"), "store/2/index.d.ts": sized("2") });
  link(root, "node_modules/@scope/dep", "store/1");
  const declares = await watchingUser(t, root, "@scope/dep");
  fs.unlinkSync(path.join(root, "node_modules/@scope/dep"));
  link(root, "node_modules/@scope/dep", "store/2");
  await declares("2");
});

test("follows a sibling whose output is removed and built again", needsLinks, async (t) => {
  const root = tempFolder({ "core/package.json": { name: "core", types: "dist/lib/a.d.ts" }, "core/dist/lib/a.d.ts": sized("1") });
  link(root, "node_modules/core", "core");
  const declares = await watchingUser(t, root, "core");
  for (const [type, waits] of [["2", true], ["3", false], ["4", true]]) {
    fs.rmSync(path.join(root, "core/dist"), { recursive: true });
    if (waits) await declares("\\D");
    writeFiles(root, { "core/dist/lib/a.d.ts": sized(type) });
    await declares(type);
  }
});

test("follows a source that is a link, through every step", { skip: process.platform === "win32" }, async (t) => {
  const root = tempFolder({ "far/one.js": returning("1"), "far/two.js": returning("4"), "near/.keep": "", "app/src/.keep": "" });
  const at = (name) => path.join(root, name);
  fs.symlinkSync("../far/one.js", at("near/make.js"));
  fs.symlinkSync("../../near/make.js", at("app/src/make.js"));
  const declares = await watchingUser(t, root, "./make.js");
  writeFiles(root, { "far/one.js": returning("2") });
  await declares("2");
  fs.rmSync(at("far/one.js"));
  await declares("\\D");
  writeFiles(root, { "far/one.js": returning("3") });
  await declares("3");
  fs.rmSync(at("near/make.js"));
  fs.symlinkSync("../far/two.js", at("near/make.js"));
  await declares("4");
});

test("the next build puts back the outputs that were removed", async (t) => {
  const { change, at } = await watching(t, { "tsconfig.json": config({ declarationMap: true }), ...modules("src/a.js", "src/deep/b.js") });
  fs.rmSync(at("types"), { recursive: true });
  await change({ "src/a.js": "export let one = 1;" });
  fs.rmSync(at("types/deep/b.d.ts.map"));
  await change({ "src/a.js": "export let two = 2;" });
});

test("a hook that throws fails that build, and not the watch", async (t) => {
  const cwd = tempFolder({ "tsconfig.json": config(), "src/a.js": "export const bad = 1;" });
  const results = [];
  const transform = (_, on) => assert.notEqual(on.name, "bad", "refused");
  const watcher = watch({ cwd, jsdoc: { transform } }, (result) => results.push(result));
  t.after(() => watcher.close());
  await eventually(() => assert.equal(results[0].diagnostics[0].message, "refused"));
  writeFiles(cwd, modules("src/a.js"));
  await eventually(() => assert.match(read(cwd, "types/a.d.ts"), /value/));
});

test("closing at once calls nothing back, and a wrong call throws", async () => {
  const cwd = tempFolder({ "tsconfig.json": config(), ...modules("src/a.js") });
  await watch({ cwd }, () => assert.fail("called after close")).close();
  assert.throws(() => watch({ cwd, outdir: "x" }, () => {}), TypeError);
  assert.throws(() => watch({ cwd }), TypeError);
});
