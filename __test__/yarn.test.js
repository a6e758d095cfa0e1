// Projects that Yarn installed with Plug'n'Play.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { build, watch } = require("..");
const { tempFolder, writeFiles } = require("./support/files.js");
const { config, eventually, places, read } = require("./support/project.js");
const { archive, manifest, manifestData } = require("./support/yarn.js");

const sized = (type) => `export declare function make(): { size: ${type} };`;
const cached = (file, name) => `./.yarn/cache/${file}.zip/node_modules/${name}/`;
const PACKAGES = {
  app: ["./", "outer", "plain", "@types/plain", "@types/env", "base", "sibling"],
  outer: ["./.yarn/__virtual__/outer-virtual-1/0/cache/outer.zip/node_modules/outer/", "inner"],
  inner: [cached("inner", "inner")],
  plain: [cached("plain", "plain")],
  "@types/plain": [cached("types-plain", "@types/plain")],
  "@types/env": [cached("types-env", "@types/env")],
  base: [cached("base", "base")],
  sibling: ["./.yarn/__virtual__/sibling-virtual-1/1/sibling/"],
};
const FILES = {
  "package.json": { name: "app" },
  "tsconfig.json": config({ types: ["*"] }, { extends: "base" }),
  "src/a.ts": `import { make, box } from "outer"; import * as plain from "plain/deep"; import * as sibling from "sibling";
    export const a = make().size, b = plain.make().size, c = env().size, d = sibling.make().size, e = box();`,
  ".yarn/cache/outer.zip": archive("outer", {
    "package.json": { name: "outer", exports: "./lib/index.js" },
    "lib/index.d.ts": 'export * from "inner"; export declare class Box { private a; } export declare function box(): Box;',
  }),
  ".yarn/cache/inner.zip": archive("inner", { "index.d.ts": sized("1") }),
  ".yarn/cache/plain.zip": archive("plain", { "deep.js": "" }),
  ".yarn/cache/types-plain.zip": archive("@types/plain", { "deep.d.ts": sized("2") }),
  ".yarn/cache/types-env.zip": archive("@types/env", { "index.d.ts": '/// <reference path="b.d.ts" />', "b.d.ts": "declare function env(): { size: 3 };" }),
  ".yarn/cache/base.zip": archive("base", { "tsconfig.json": { extends: "./more" }, "more.json": { compilerOptions: { newLine: "crlf" } } }),
  "sibling/package.json": { name: "sibling" },
  "sibling/index.d.ts": sized("4"),
};

for (const [where, files] of [
  ["in it", { ".pnp.cjs": manifest(PACKAGES) }],
  ["beside it", { ".pnp.cjs": "", ".pnp.data.json": manifestData(PACKAGES) }],
]) {
  test(`packages, types and configs are found by a manifest with its data ${where}`, async () => {
    const cwd = tempFolder({ ...FILES, ...files });
    assert.deepEqual(places(cwd, await build({ cwd })), []);
    assert.match(read(cwd, "types/a.d.ts"), /a: 1[^]*b: 2[^]*c: 3[^]*d: 4[^]*e: import\("outer"\)\.Box;\r\n/);
  });
}

test("a stray manifest and a folder that is named like an archive do no harm", async () => {
  const cwd = tempFolder({
    ".pnp.cjs": manifest({ other: ["./"] }),
    "a.zip/tsconfig.json": config(),
    "a.zip/src/a.ts": 'import { make } from "dep"; export const a = make().size;',
    "a.zip/node_modules/dep/index.d.ts": sized("1"),
  });
  assert.match((await build({ cwd, project: "a.zip" })).files[0].code, /a: 1/);
});

test("watch mode follows an upgrade, and a sibling behind a virtual path", async (t) => {
  const cwd = tempFolder({ ...FILES, ".pnp.cjs": manifest(PACKAGES) });
  const watcher = watch({ cwd }, () => {});
  t.after(() => watcher.close());
  await eventually(() => assert.match(read(cwd, "types/a.d.ts"), /a: 1/));
  writeFiles(cwd, {
    ".yarn/cache/inner-2.zip": archive("inner", { "index.d.ts": sized("5") }),
    ".pnp.cjs": manifest({ ...PACKAGES, inner: [cached("inner-2", "inner")] }),
  });
  await eventually(() => assert.match(read(cwd, "types/a.d.ts"), /a: 5/));
  writeFiles(cwd, { "sibling/index.d.ts": sized("6") });
  await eventually(() => assert.match(read(cwd, "types/a.d.ts"), /d: 6/));
});
