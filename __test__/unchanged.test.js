// `-b` ends early only while nothing that it looked at has changed.
"use strict";
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { setTimeout } = require("node:timers/promises");
const { ROOT, readFiles, tempFolder, writeFiles } = require("./support/files.js");

const FILES = {
  "package.json": { name: "all" },
  "tsconfig.json": { files: [], references: [{ path: "a" }, { path: "b" }] },
  "base.json": { compilerOptions: { composite: true, emitDeclarationOnly: true, types: [] } },
  "a/tsconfig.json": { extends: "../base.json", compilerOptions: { rootDir: "src", outDir: "out" } },
  "a/src/a.ts": `import { size } from "dep"; export const a = [size];`,
  "b/tsconfig.json": { extends: "../base.json", compilerOptions: { rootDir: "src", outDir: "out" }, references: [{ path: "../a" }] },
  "b/src/b.ts": `import { a } from "../../a/src/a.js"; import { x } from "absent"; export const b = a[0], c = x.y(1), d = null;`,
  "node_modules/dep/package.json": { name: "dep", types: "index.d.ts" },
  "node_modules/dep/index.d.ts": "export const size: number;",
  "node_modules/dep/other.d.ts": "export const size: bigint;",
};
const CACHE = "node_modules/.cache/jsdoc-dts";

function run(cwd, ...flags) {
  const { stdout, status } = spawnSync(process.execPath, [path.join(ROOT, "bin/jsdoc-dts.js"), "-b", "--json", ...flags], { cwd });
  return { ...JSON.parse(stdout), milliseconds: 0, status };
}

/** Builds until there is a record, and marks it so that a result from it shows. */
async function settled() {
  const cwd = path.join(tempFolder(), "project");
  writeFiles(cwd, FILES);
  run(cwd);
  for (let tries = 0; tries < 50; tries++) {
    await setTimeout(50);
    const idle = run(cwd);
    const [name] = fs.readdirSync(path.join(cwd, CACHE));
    if (!name) continue;
    const file = path.join(cwd, CACHE, name);
    const record = JSON.parse(fs.readFileSync(file, "utf8"));
    fs.writeFileSync(file, JSON.stringify({ ...record, report: { ...record.report, shadowed: ["recorded"] } }));
    return { cwd, file, idle };
  }
  assert.fail("no build left a record");
}

const outputs = (cwd) => ["a", "b"].map((name) => readFiles(path.join(cwd, name, "out")));

test("with nothing changed, the last report stands, unless the flags differ or the record is broken", async () => {
  const { cwd, file, idle } = await settled();
  assert.ok(idle.diagnostics.length > 0);
  assert.deepEqual(run(cwd), { ...idle, shadowed: ["recorded"] });
  assert.equal(run(cwd, "--deny-warnings").status, 1);
  assert.deepEqual(run(cwd, "--stripInternal"), idle);
  fs.writeFileSync(file, "{");
  assert.deepEqual(run(cwd), idle);
});

const put = (files) => (cwd) => writeFiles(cwd, files);
const CHANGES = {
  "a source that keeps its size and its time": (cwd) => {
    const file = path.join(cwd, "a/src/a.ts");
    const { atime, mtime } = fs.statSync(file);
    fs.writeFileSync(file, FILES["a/src/a.ts"].replace("[size]", '["si"]'));
    fs.utimesSync(file, atime, mtime);
  },
  "a new source": put({ "b/src/new.ts": "export const fresh = 1;" }),
  "a dependency's types": put({ "node_modules/dep/index.d.ts": "export const size: string;" }),
  "a dependency's manifest": put({ "node_modules/dep/package.json": { name: "dep", types: "other.d.ts" } }),
  "a package that was missing": put({ "node_modules/absent/index.d.ts": "export const x: { y(n: 1): 2 };" }),
  "a nearer package": put({ "a/node_modules/dep/index.d.ts": "export const size: boolean;" }),
  "an extended config": put({ "base.json": { compilerOptions: { ...FILES["base.json"].compilerOptions, strict: false } } }),
  "an edited output": put({ "a/out/a.d.ts": "export {};" }),
  "a removed output": (cwd) => fs.rmSync(path.join(cwd, "b/out"), { recursive: true }),
};
for (const [name, change] of Object.entries(CHANGES)) {
  test(`it builds again after ${name}`, async () => {
    const { cwd } = await settled();
    change(cwd);
    assert.notDeepEqual(run(cwd).written, []);
    const built = outputs(cwd);
    run(cwd, "--force");
    assert.deepEqual(built, outputs(cwd));
  });
}
