// Imports across a project: what is resolved, copied and rewritten.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { build } = require("..");
const { assertCompiles } = require("./support/typescript.js");
const { listFiles, readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { command, config, link, modules, needsLinks, places, read, relativePaths } = require("./support/project.js");

const PACKAGE = { name: "lib", type: "module" };
/** Has a result that only a look into another file can tell. */
const usesMake = (from) => `import { make } from "${from}";\nexport const made = make().size;\n`;
const MAKE = "/** @returns {{ size: number }} */\nexport function make() { return { size: 1 }; }\n";
const MAKE_TYPES = "export function make(): { size: number };\n";

/** Builds without a diagnostic and returns the outputs. */
async function outputs(cwd, options, folder = "types") {
  assert.deepEqual(places(cwd, await build({ cwd, ...options })), []);
  return readFiles(path.join(cwd, folder));
}

test("hand-written declarations and JSON that the output needs are copied, and no others", async () => {
  const shape = "// Mine.\r\nimport type { Unit } from './deep/unit.js'\r\nexport interface Shape { unit: Unit }";
  const cwd = tempFolder({
    "package.json": PACKAGE,
    "tsconfig.json": config(),
    "src/a.js": `import data from "./data.json" with { type: "json" };
      import unused from "./unused.json" with { type: "json" };
      export { data };
      /** @type {import("./shape.js").Shape & Ambient} */
      export let shape;
      console.log(unused);`,
    "src/shape.d.ts": shape,
    "src/deep/unit.d.ts": "export type Unit = 'px';",
    "src/ambient.d.ts": "interface Ambient { id: string }",
    "src/unused.d.ts": "interface Unused {}",
    "src/data.json": '{ "n": 1 }',
    "src/unused.json": "{}",
  });
  const files = await outputs(cwd);
  assert.deepEqual(Object.keys(files), ["a.d.ts", "ambient.d.ts", "data.json", "deep/unit.d.ts", "shape.d.ts"]);
  assert.equal(files["shape.d.ts"], shape);
  fs.rmSync(path.join(cwd, "src"), { recursive: true });
  writeFiles(cwd, { "use.ts": 'import { shape } from "./types/a.js"; const unit: "px" = shape.unit;' });
  assertCompiles(cwd, { versions: [6], compilerOptions: { resolveJsonModule: true } });
});

test("only aliases that a consumer could not resolve become relative", async () => {
  const paths = { "@/*": ["./src/*"], lib: ["./src/b.ts"], "#b": ["./src/b.ts"] };
  const cwd = tempFolder({
    "package.json": { ...PACKAGE, imports: { "#b": "./types/b.js" } },
    "tsconfig.json": config({ paths }),
    "src/deep/a.ts": `export * as one from '@/b'; export * as two from "lib"; export * as three from "#b";
      export * as four from '../b.ts'; export * as five from "@/c.mjs"; export type Six = import("@/hand").Hand;`,
    "src/hand.d.ts": 'export * from "@/b"; export interface Hand {}',
    ...modules("src/b.ts", "src/c.mts"),
  });
  const specifiers = (code) => code.match(/["'].*?["']/g).join(" ");
  const files = await outputs(cwd);
  assert.equal(specifiers(files["deep/a.d.ts"]), `'../b.js' "lib" "#b" '../b.ts' "../c.mjs" "../hand.js"`);
  assert.equal(specifiers(files["hand.d.ts"]), '"./b.js"');
  const others = await outputs(cwd, { rewriteAliases: false, rewriteExtensions: true });
  assert.equal(specifiers(others["deep/a.d.ts"]), `'@/b' "lib" "#b" '../b.js' "@/c.mjs" "@/hand"`);
});

test("#imports and the package's own name lead to sources, built or not", async () => {
  const cwd = tempFolder({
    "package.json": {
      ...PACKAGE,
      imports: { "#lib/*": { types: "./types/lib/*.d.ts", default: "./dist/lib/*.js" } },
      exports: { "./make": { types: "./types/lib/make.d.ts" } },
    },
    "tsconfig.json": config({ module: "nodenext" }, { include: undefined, files: ["src/a.js", "src/b.js"] }),
    "src/a.js": usesMake("#lib/make"),
    "src/b.js": usesMake("lib/make"),
    "src/lib/make.js": MAKE,
  });
  const clean = await outputs(cwd);
  assert.deepEqual(Object.keys(clean), ["a.d.ts", "b.d.ts", "lib/make.d.ts"]);
  assert.match(clean["a.d.ts"] + clean["b.d.ts"], /made: number[^]*made: number/);
  writeFiles(cwd, { "types/lib/make.d.ts": "export function make(): { size: string };" });
  assert.deepEqual(await outputs(cwd), clean);
});

test("the package's own name leads to the source beside the declarations that it names", async () => {
  const cwd = tempFolder({
    "package.json": { ...PACKAGE, exports: { types: "./src/make.d.ts" } },
    "tsconfig.json": config({ outDir: undefined, allowJs: false }),
    "src/a.ts": usesMake("lib"),
    "src/make.ts": "export const make = () => ({ size: 1 });",
  });
  const clean = await outputs(cwd, {}, "src");
  assert.match(clean["a.d.ts"], /made: number/);
  assert.deepEqual(await outputs(cwd, {}, "src"), clean);
});

test("a workspace sibling is read, but never emitted or named by a path", needsLinks, async () => {
  const root = tempFolder({
    "core/package.json": { name: "@acme/core", type: "module", exports: "./src/index.js" },
    "core/src/index.js": `${MAKE}export class Box {}\n/** @returns {Box} */\nexport function box() { return new Box(); }`,
    "app/package.json": PACKAGE,
    "app/src/a.js": `${usesMake("@acme/core")}import { box } from "@acme/core";\nexport const boxed = box();`,
  });
  link(root, "node_modules/@acme/core", "core");
  const cwd = path.join(root, "app");
  for (const paths of [undefined, { "@acme/core": ["../core/src/index.js"] }]) {
    writeFiles(cwd, { "tsconfig.json": config({ paths }) });
    const files = await outputs(cwd);
    assert.deepEqual(Object.keys(files), ["a.d.ts"]);
    assert.match(files["a.d.ts"], /made: number/);
    assert.match(files["a.d.ts"], /"@acme\/core"/);
    assert.doesNotMatch(files["a.d.ts"], /\.\./);
  }
  assert.deepEqual(listFiles(path.join(root, "core")), ["package.json", "src/index.js"]);
});

test("a pnpm layout resolves a dependency's own dependencies", needsLinks, async () => {
  const store = (name) => `node_modules/.pnpm/${name}@1.0.0/node_modules`;
  const cwd = tempFolder({
    "tsconfig.json": config(),
    "src/a.js": usesMake("outer"),
    [`${store("outer")}/outer/package.json`]: { name: "outer", types: "main.d.ts" },
    [`${store("outer")}/outer/main.d.ts`]: 'export * from "inner";',
    [`${store("inner")}/inner/index.d.ts`]: MAKE_TYPES,
  });
  link(cwd, "node_modules/outer", `${store("outer")}/outer`);
  link(cwd, `${store("outer")}/inner`, `${store("inner")}/inner`);
  assert.match((await outputs(cwd))["a.d.ts"], /made: number/);
});

test("conditions follow customConditions and the importing file's format", async () => {
  const sized = (type) => MAKE_TYPES.replace("number", type);
  const cwd = tempFolder({
    "tsconfig.json": config({ module: "nodenext" }),
    "src/a.mts": usesMake("dual"),
    "src/b.ts": usesMake("dual"),
    "node_modules/dual/package.json": { exports: { edge: "./e.js", import: "./i.mjs", require: "./r.cjs" } },
    "node_modules/dual/e.d.ts": sized("bigint"),
    "node_modules/dual/i.d.mts": sized("string"),
    "node_modules/dual/r.d.cts": sized("boolean"),
  });
  assert.match(Object.values(await outputs(cwd)).join(""), /made: string[^]*made: boolean/);
  assert.match((await outputs(cwd, { compilerOptions: { customConditions: ["edge"] } }))["b.d.ts"], /made: bigint/);
});

test("globals come from scripts, `types`, references and imported files", async () => {
  const cwd = tempFolder({
    "tsconfig.json": config({ types: ["env"] }, { include: undefined, files: ["src/a.js", "src/script.ts"] }),
    "src/a.js": 'import "./late.js";\nexport const one = fromScript().n, two = fromTypes().n, three = fromImport().n;',
    "src/script.ts": "declare function fromScript(): { n: number };",
    "src/late.ts": "export {};\ndeclare global { function fromImport(): { n: boolean } }",
    "node_modules/@types/env/index.d.ts": '/// <reference path="more.d.ts" />',
    "node_modules/@types/env/more.d.ts": "declare function fromTypes(): { n: string };",
  });
  assert.match((await outputs(cwd))["a.d.ts"], /one: number[^]*two: string[^]*three: boolean/);
});

test("entries bring only what their types reach, and no assets", async () => {
  const cwd = tempFolder({
    "src/index.js": `import "./style.css"; import { value } from "./code.js";
      /** @type {import("~/shape").Shape} */
      export const shape = { value };`,
    "src/types/shape.ts": "export interface Shape { value: number }",
    "src/style.css": "",
    ...modules("src/code.js", "src/other.js"),
  });
  const options = { entries: ["src/index.js"], outDir: "types", alias: { "~": "./src/types" }, ignoreConfig: true };
  const files = await outputs(cwd, options);
  assert.deepEqual(Object.keys(files), ["index.d.ts", "types/shape.d.ts"]);
  assertCompiles(files, { versions: [6] });
  const { inputs } = await build({ cwd, ...options });
  assert.ok(relativePaths(cwd, inputs).includes("src/types/shape.ts"));
  assert.deepEqual(places(cwd, await build({ cwd, ...options, entries: ["gone.js"] })), ["gone.js:1:1 cannot-read"]);
});

test("an import that leads nowhere stays as written, and one that the output loses is reported", async () => {
  const code = 'export * from "not-installed";\nexport * from "./gone.js";\nexport * from "../outside.js";\n';
  const cwd = tempFolder({ "tsconfig.json": config(), "src/a.ts": code, "outside.d.ts": "export {};" });
  assert.deepEqual(await outputs(cwd), { "a.d.ts": code });
  assert.deepEqual(places(cwd, await build({ cwd, outDir: "deep/types" })), ["src/a.ts:3:15 outside-root"]);
  assert.deepEqual(places(cwd, { diagnostics: (await build({ cwd })).unresolved }), ["src/a.ts:2:15 unresolved-import"]);
});

test("maps lead from the output folder to the sources", async () => {
  const cwd = tempFolder({ "tsconfig.json": config({ declarationMap: true }), ...modules("src/deep/a.js") });
  await build({ cwd });
  assert.deepEqual(JSON.parse(read(cwd, "types/deep/a.d.ts.map")).sources, ["../../src/deep/a.js"]);
});

test("the transform hook gets every file's docs in the order of their paths", async () => {
  const names = Array.from({ length: 30 }, (_, i) => `src/${String(i).padStart(2, "0")}.js`);
  const cwd = tempFolder({ "tsconfig.json": config(), ...modules(...names) });
  const seen = [];
  const transform = (doc, on) => ({ ...doc, description: `Number ${seen.push(on.fileName)}.` });
  assert.match((await outputs(cwd, { jsdoc: { transform } }))["29.d.ts"], /Number 30\./);
  assert.deepEqual(seen, names.map((name) => path.join(cwd, name)));
  const error = new Error("mine");
  const fail = () => {
    throw error;
  };
  await assert.rejects(build({ cwd, jsdoc: { transform: fail } }), (thrown) => thrown === error);
});

test("a circle of imports gives the same bytes on any number of threads, in any folder", () => {
  const files = { "tsconfig.json": config({ declarationMap: true }) };
  for (let i = 0; i < 60; i++) {
    files[`src/${i}.js`] = `${usesMake(`./${(i + 7) % 60}.js`)}${MAKE.replace("function make", "function own")}export { own as make };`;
  }
  const [one, ...others] = ["1", "2", "7"].map((threads) => {
    const cwd = tempFolder(files);
    assert.equal(command(cwd, ["--deny-warnings"], { env: { JSDOC_DTS_THREADS: threads } }).status, 0);
    return readFiles(path.join(cwd, "types"));
  });
  for (const other of others) assert.deepEqual(other, one);
});

test("upper-case extensions are read", async () => {
  const cwd = tempFolder({ "tsconfig.json": config(), "src/A.JS": usesMake("./B.MJS"), "src/B.MJS": MAKE });
  const files = await outputs(cwd);
  assert.deepEqual(Object.keys(files), ["A.d.ts", "B.d.mts"]);
  assert.match(files["A.d.ts"], /made: number/);
});
