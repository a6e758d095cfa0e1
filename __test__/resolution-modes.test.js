// A file's format and the kind of a request choose between a package's `import` and `require` conditions.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { build } = require("..");
const { tempFolder, writeFiles } = require("./support/files.js");
const { config, places, read } = require("./support/project.js");
const { assertCompiles } = require("./support/typescript.js");

const side = (name) => `export declare function side(): { name: "${name}" };
  export interface Side { name: "${name}" }
  export declare function whole(): { side: Side };
  declare global { var ${name}Global: { name: "${name}" } }`;
const DUAL = {
  "node_modules/dual/package.json": { name: "dual", exports: { import: "./a.mjs", require: "./b.cjs" } },
  "node_modules/dual/a.d.mts": side("import"),
  "node_modules/dual/b.d.cts": side("require"),
};
const mode = (name) => `{ "resolution-mode": "${name}" }`;

const REQUESTS = [
  ["a.mts", "import", 'import { side } from "dual"; export const a = side().name;'],
  ["a.cts", "require", 'import { side } from "dual"; export const a = side().name;'],
  ["a.mts", "require", 'import dual = require("dual"); export const a = dual.side().name;'],
  ["a.cts", "import", 'export const a = async () => (await import("dual")).side().name;'],
  ["a.cjs", "import", 'exports.a = async () => (await import("dual")).side().name;'],
  ["a.cts", "require", 'declare const it: import("dual").Side; export const a = it.name;'],
  ["a.cts", "import", `declare const it: import("dual", { with: ${mode("import")} }).Side; export const a = it.name;`],
  ["a.mts", "require", `import type { Side } from "dual" with ${mode("require")}; declare const it: Side; export const a = it.name;`],
  ["a.mjs", "require", `/** @import { Side } from "dual" with ${mode("require")} */\n/** @param {Side} it */\nexport const a = (it) => it.name;`],
  ["a.mts", "require", '/// <reference types="dual" resolution-mode="require" />\nexport const a = requireGlobal.name;'],
  ["a.cts", "import", '/// <reference types="dual" resolution-mode="import" />\nexport const a = importGlobal.name;'],
];

for (const [name, expected, source] of REQUESTS) {
  test(`${name} resolves by ${expected}: ${source}`, async () => {
    const cwd = tempFolder({ ...DUAL, "tsconfig.json": config({ module: "nodenext" }), [`src/${name}`]: source });
    const result = await build({ cwd, write: false });
    assert.deepEqual(places(cwd, result), []);
    assert.match(result.files[0].code, new RegExp(`\\ba\\b.*(: |=> |<)"${expected}"`));
  });
}

test("a type from an import() call in CommonJS says how it resolves", async () => {
  const cwd = tempFolder({
    ...DUAL,
    "tsconfig.json": config({ module: "node16" }),
    "src/esm.mts": "export const value = 1;",
    "src/a.cts": `export const load = () => import("dual");
      export const own = () => import("./esm.mjs");
      export const part = async () => (await import("dual")).whole().side;`,
  });
  assert.deepEqual(places(cwd, await build({ cwd })), []);
  writeFiles(cwd, {
    "use.mts": `import { load, own, part } from "./types/a.cjs";
      const names: "import"[] = [(await load()).side().name, (await part()).name];
      const value: 1 = (await own()).value;`,
  });
  assertCompiles(cwd, { roots: ["use.mts"], compilerOptions: { module: "node16" } });
});

const TYPEDEF = "/** @typedef {number} Size */\n";
const DETECTION = [
  [true, { module: "nodenext" }, {}],
  [true, { moduleDetection: "force" }, {}],
  [true, { module: "nodenext", moduleDetection: "auto" }, { type: "module" }],
  [false, { module: "nodenext", moduleDetection: "auto" }, {}],
  [false, { module: "nodenext", moduleDetection: "legacy" }, { type: "module" }],
  [false, { module: "esnext" }, { type: "module" }],
  [true, { module: "esnext" }, {}, "console.log(import.meta.url);"],
  [false, { module: "esnext" }, {}, "console.log('import.meta'); // import.meta"],
];

for (const [isModule, options, manifest, code = ""] of DETECTION) {
  test(`typedefs are ${isModule ? "exported" : "global"} with ${JSON.stringify([options, manifest, code])}`, async () => {
    const cwd = tempFolder({ "package.json": manifest, "tsconfig.json": config(options), "src/a.js": TYPEDEF + code });
    await build({ cwd });
    assert.match(read(cwd, "types/a.d.ts"), isModule ? /^export type Size/ : /^(declare )?type Size/);
  });
}
