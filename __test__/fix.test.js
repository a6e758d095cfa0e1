// --fix, with the real tsc. Each run of it takes seconds, so a project holds many cases.
"use strict";
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { before, describe, test } = require("node:test");
const { build, fix } = require("..");
const { assertCompiles } = require("./support/typescript.js");
const { ROOT, readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { command, config, link, places, read } = require("./support/project.js");

const installed = (name) => path.join(ROOT, "node_modules", name);
const typescript = installed("typescript");

/** What `hard` is depends on a package that is missing. tsc takes that for `any`, where we do not guess. */
const HARD = `// @ts-ignore
import type { Absent } from "absent";
export interface Box { size: number }
interface Kinds {
  n: number; box: Box; text: "a*/b"; pair: { a: number; b: Box }; base: new () => Box; call: (n: number) => Box;
  wide: { firstOfTheMembers: number; secondOfTheMembers: string; thirdOfTheMembers: { inner: "deep" } };
}
export declare const hard: string extends keyof Absent ? <K extends keyof Kinds>(kind: K) => Kinds[K] : never;
`;
const IMPORT = 'import { hard } from "./hard.js";\n';
const SOURCE = `${IMPORT}export const a = hard("n");\n`;
const FIXED = `${IMPORT}/** @type {number} */\nexport const a = hard("n");\n`;

function project(files, options) {
  const compilerOptions = { lib: ["es2022"], types: [], module: "preserve", ...options };
  return tempFolder({ "tsconfig.json": config(compilerOptions), "src/hard.ts": HARD, ...files });
}

/** In a case, what stands between « and » is what the fix must add. */
const unfixed = (text) => text.replace(/«[^»]*»/g, "");
const fixed = (text) => text.replace(/[«»]/g, "");

const CASES = {
  "variables.js": `${IMPORT}«/** @type {number} */
»export const plain = hard("n");
/**«
 *» Has a doc.«
 * @type {import("./hard.js").Box}
» */
export const documented = hard("box");
export const first = 1, «/** @type {number} */ »second = hard("n");
«/** @type {{ a: number; b: import("./hard.js").Box }} */
»export const { a, b } = hard("pair");
«/** @type {"a*\\/b"} */
»// eslint-disable-next-line prefer-const
export let text = hard("text");
/** @typedef {string} Other */
«/** @type {(n: number) => import("./hard.js").Box} */
»export const call = hard("call");
«/** @type {number} */
»export default hard("n");
`,
  "functions.js": `${IMPORT}/** @import { Box } from "./hard.js" */
/**
 * Text.
 * @param {string} name«
 * @param {number} size»
 * @returns« {Box}» The box.
 */
export function make(name, size = hard("n")) { return hard("box"); }
«/** @returns {Promise<number>} */
»export const later = async () => hard("n");
export class Thing extends «/** @type {new () => Box} */ (»hard("base")«)» {
  «/** @type {number} */
  »static count = hard("n");
  constructor() {
    super();
    «/** @type {Box} */
    »this.box = hard("box");
  }
  «/** @returns {number} */
  »get area() { return hard("n"); }
}
`,
  "header.js": `/** Copyright the authors. */
«/** @type {number} */
»export const size = hard("n");
${IMPORT}`,
  "intro.js": `/** What this file is for. */

«/** @returns {number} */
»export function size() { return hard("n"); }
${IMPORT}`,
  "common.cjs": `const { hard } = require("./hard.js");
«/** @type {number} */
»exports.size = hard("n");
«/** @returns {number} */
»exports.measure = function () { return hard("n"); };
`,
  "style.js": `import { hard } from './hard.js';
export class Style {
\t/**
\t * @return {void}
\t */
\tother() {}
\t/**
\t * Text.«
\t * @return {{
\t * \tfirstOfTheMembers: number;
\t * \tsecondOfTheMembers: string;
\t * \tthirdOfTheMembers: {
\t * \t\tinner: 'deep';
\t * \t};
\t * }}»
\t */
\twide() { return hard('wide'); }
}
`.replaceAll("\n", "\r\n"),
  "typed.ts": `${IMPORT}export const plain«: import("./hard.js").Box» = hard("box");
export const { a, b: renamed }«: { a: number; b: import("./hard.js").Box }» = hard("pair");
export function make(size«: number» = hard("n"))«: number» /* kept */ { return hard("n"); }
export const arrow = (name: string)«: number» => hard("n");
const KEY = "key";
export class Thing extends «(»hard("base")« as new () => import("./hard.js").Box)» {
  static count«: number» = hard("n");
  constructor(public depth«: number» = hard("n")) { super(); }
  [KEY]()«: number» { return hard("n"); }
  get area()«: number» { return hard("n"); }
}
export namespace Space { export const inner«: number» = hard("n"); }
export default hard("n")« as number»;
`,
  // In the rest, tsc's declarations are shaped otherwise than ours.
  "object.js": `${IMPORT}«/** @type {{ measure(a?: number): number; size: number }} */
»export const object = { size: hard("n"), measure(a = 1) { return hard("n"); } };
«/** @type {number} */
»const hidden = hard("n");
export { hidden as shown };
export function tool() {}
«/** @type {number} */
»tool.size = hard("n");
export default class {
  «/** @returns {number} */
  »static measure() { return hard("n"); }
}
`,
  "constructor.cjs": `const { hard } = require("./hard.js");
function Old() {
  «/** @type {number} */
  »this.size = hard("n");
}
«/** @returns {number} */
»Old.prototype.measure = function () { return hard("n"); };
module.exports = Old;
«/** @type {number} */
»module.exports.count = hard("n");
`,
  "literal.cjs": `const { hard } = require("./hard.js");
module.exports = {
  «/** @type {number} */
  »size: hard("n"),
  «/** @returns {number} */
  »measure() { return hard("n"); },
};
`,
  "whole.cjs": `const { hard } = require("./hard.js");
«/** @type {{ size: number }} */
»module.exports = hard("box");
`,
  "expando.ts": `${IMPORT}export function tool() {}
tool.size = «(»hard("n") || hard("n")«) as number»;
export const list«: number[]» = [hard("n")];
export default function ()«: number» { return hard("n"); }
`,
};

const mapCases = (transform) => Object.fromEntries(Object.entries(CASES).map(([name, text]) => [`src/${name}`, transform(text)]));

describe("writes the smallest edit in the file's style", () => {
  let cwd, result;
  before(async () => {
    cwd = project(mapCases(unfixed));
    result = await fix({ cwd, typescript });
  });
  for (const [name, text] of Object.entries(CASES)) test(name, () => assert.equal(read(cwd, `src/${name}`), fixed(text)));

  test("and leaves no warning, no type error and nothing for a second run", async () => {
    assert.deepEqual(result.diagnostics, []);
    assert.deepEqual((await build({ cwd, write: false })).diagnostics, []);
    assert.deepEqual(await fix({ cwd, typescript }), { edits: [], diagnostics: [], fixed: 0 });
    const roots = Object.keys(mapCases(fixed));
    assertCompiles(cwd, { roots, versions: [6], compilerOptions: { checkJs: true, module: "preserve" } });
  });
});

test("works with TypeScript 5.9 and 7, found in the project's node_modules", async () => {
  for (const name of ["ts5", "ts7"]) {
    const cwd = project({ "src/a.js": SOURCE });
    link(cwd, "node_modules/typescript", path.relative(cwd, installed(name)));
    assert.deepEqual(places(cwd, await fix({ cwd })), []);
    assert.equal(read(cwd, "src/a.js"), FIXED);
  }
});

test("refuses TypeScript 7 on the forms that it dropped", async () => {
  const forms = [
    "/** @enum {string} */\nexport const E = {};",
    "/** @type {function(string): void} */\nexport let f;",
    "/** @constructor */\nexport function A() {}",
    "export function A() {}\nA.prototype.m = function () {};",
  ];
  for (const form of forms) {
    const cwd = project({ "src/a.js": SOURCE, "src/old.js": form });
    const { edits, diagnostics } = await fix({ cwd, typescript: installed("ts7") });
    assert.deepEqual([edits, diagnostics[0].code, path.basename(diagnostics[0].fileName)], [[], "unsuitable-typescript", "old.js"]);
    assert.match(diagnostics[0].help, /typescript@6.*--typescript/);
  }
});

test("says how to get TypeScript, but only if there is something to fix", () => {
  const { status, stdout } = command(project({ "src/a.js": SOURCE }), ["--fix", "--typescript", "not-installed"]);
  assert.match(stdout, /error typescript-not-found.*npm install/);
  assert.deepEqual([status, command(project({}), ["--fix", "--typescript", "not-installed"]).status], [1, 0]);
});

test("--dry-run prints a diff that git applies, and changes nothing", () => {
  const cwd = project({ ...mapCases(unfixed), "src/no-line-end.js": SOURCE.trimEnd() });
  const before = readFiles(cwd);
  const { stdout, stderr } = command(cwd, ["--fix", "--dry-run", "--typescript", typescript]);
  assert.match(stderr, /asking TypeScript 6[^]*would fix \d+ warnings in 13 files, 0 left/);
  assert.deepEqual(readFiles(cwd), before);
  assert.equal(spawnSync("git", ["-c", "core.autocrlf=false", "apply"], { cwd, input: stdout }).status, 0);
  assert.deepEqual(readFiles(cwd), { ...before, ...mapCases(fixed), "src/no-line-end.js": FIXED.trimEnd() });
});

test("keeps encodings and modes, and leaves a file that changed meanwhile or would lose bytes", async () => {
  const wide = (text) => Buffer.from(`\uFEFF// é😀\n${text}`, "utf16le");
  const latin = Buffer.from(`// caf\xe9\n${SOURCE}`, "latin1");
  const cwd = project({ "src/wide.js": wide(SOURCE), "src/mark.js": `\uFEFF${SOURCE}`, "src/latin.js": latin, "src/busy.js": SOURCE });
  fs.chmodSync(path.join(cwd, "src/mark.js"), 0o750);
  const { mode } = fs.statSync(path.join(cwd, "src/mark.js"));
  let isEdited = false;
  const onProgress = () => (isEdited ||= Boolean(writeFiles(cwd, { "src/busy.js": `${SOURCE}// Typed meanwhile.\n` })));
  const result = await fix({ cwd, typescript, onProgress });
  const errors = places(cwd, result).filter((place) => place.endsWith("cannot-write"));
  assert.deepEqual(errors, ["src/busy.js:1:1 cannot-write", "src/latin.js:1:1 cannot-write"]);
  assert.deepEqual(fs.readFileSync(path.join(cwd, "src/wide.js")), wide(FIXED));
  assert.deepEqual(fs.readFileSync(path.join(cwd, "src/latin.js")), latin);
  assert.deepEqual([read(cwd, "src/mark.js"), read(cwd, "src/busy.js")], [`\uFEFF${FIXED}`, `${SOURCE}// Typed meanwhile.\n`]);
  assert.equal(fs.statSync(path.join(cwd, "src/mark.js")).mode, mode);
  const { start, line, text } = result.edits.find((edit) => edit.fileName.endsWith("wide.js"));
  assert.deepEqual([start, line, text], [`// é😀\n${IMPORT}`.length, 3, "/** @type {number} */\n"]);
});

test("lists what it cannot fix, with the reason", async () => {
  const members = Array.from({ length: 900 }, (_, i) => `member${i}: number`).join("; ");
  const cwd = project({
    "src/hard.ts": HARD.replace("n: number;", `n: number; long: { ${members} };`),
    "src/broken.js": `${SOURCE}export const = ;`,
    "src/long.ts": `${IMPORT}export const a = hard("long");`,
    "src/missing.js": 'import { make } from "not-installed";\nexport const a = [make()].flat(make());',
  });
  const before = readFiles(cwd);
  const { diagnostics } = await fix({ cwd, typescript });
  const helps = diagnostics.filter((it) => it.severity === "warning").map((it) => it.help);
  assert.match(helps.join("\n"), /^not fixed: the file has an error\n.*\d+ characters long\n.*cannot find `not-installed`$/);
  assert.deepEqual(readFiles(cwd), before);
});

test("names only packages that the project depends on", async () => {
  const cwd = project({
    "package.json": { name: "lib", dependencies: { kit: "1" } },
    "node_modules/kit/package.json": { name: "kit" },
    "node_modules/kit/index.d.ts": `import type { Absent } from "absent"; import type { Cell, Inner } from "kit-core";
      export { Cell as Slot } from "kit-core";
      export declare const make: string extends keyof Absent ? { cell(): Cell; inner(): Inner } : never;`,
    "node_modules/kit-core/package.json": { name: "kit-core" },
    "node_modules/kit-core/index.d.ts": "export interface Cell { a: 1 } export interface Inner { b: 2 }",
    "src/kit.ts": 'export { make } from "kit";',
    "src/a.ts": 'import { make } from "./kit.js";\nexport const a = make.cell(), b = make.inner();',
  });
  const { diagnostics } = await fix({ cwd, typescript });
  assert.match(read(cwd, "src/a.ts"), /const a: import\("kit"\)\.Slot = make.cell\(\), b = make/);
  assert.deepEqual(diagnostics.map((it) => it.help), ["not fixed: the type cannot be named here"]);
});

test("leaves a file whose annotations would add a type error, and minds none that was there", async () => {
  // To the checker the object may gain properties, until it has a type.
  const open = `${IMPORT}export const open = { size: hard("n") };\nexport function grow() { open.more = 1; }\n`;
  const files = { "src/a.js": SOURCE, "src/open.js": open, "src/wrong.ts": "export const text: string = 1;" };
  const cwd = project(files, { checkJs: true, strict: false });
  const { diagnostics } = await fix({ cwd, typescript });
  assert.deepEqual([read(cwd, "src/a.js"), read(cwd, "src/open.js")], [FIXED, open]);
  assert.match(diagnostics.map((it) => it.help).join(), /^not fixed: .*would give a type error: open\.js:\d+ TS2339[^,]*$/);
});

test("needs no config, and resolves #imports on a clean checkout", async () => {
  const imports = { "#hard": "./types/hard.js" };
  const cwd = tempFolder({ "package.json": { imports }, "src/hard.ts": HARD, "src/a.js": SOURCE.replace("./hard.js", "#hard") });
  await fix({ cwd, typescript, include: ["src"], outDir: "types", ignoreConfig: true });
  assert.equal(read(cwd, "src/a.js"), FIXED.replace("./hard.js", "#hard"));
  assert.deepEqual(Object.keys(readFiles(cwd)), ["package.json", "src/a.js", "src/hard.ts"]);
});

describe("a tsc that misbehaves changes nothing", () => {
  const withTsc = (script) =>
    project({
      "src/a.js": SOURCE,
      "node_modules/typescript/package.json": { version: "6.0.0", bin: { tsc: "tsc.js" } },
      "node_modules/typescript/tsc.js": script,
    });
  const WAIT = "setInterval(() => {}, 1000);";
  const STOPS = {
    "too slow": [WAIT, { timeout: 0.1 }, /stopped after 0\.1 seconds.*--fix-timeout/],
    "too large": [`globalThis.kept = Buffer.alloc(200e6, 1); ${WAIT}`, { memory: 100 }, /stopped at 100 MB.*--fix-memory/],
    failing: ['console.log("error TS5023: Unknown option.");', {}, /wrote no declarations: error TS5023/],
  };
  for (const [name, [script, options, message]] of Object.entries(STOPS)) {
    test(name, { skip: name === "too large" && process.platform === "win32" && "only its heap is bounded there" }, async () => {
      const { edits, diagnostics } = await fix({ cwd: withTsc(script), ...options });
      assert.match(`${diagnostics[0].message} ${diagnostics[0].help}`, message);
      assert.deepEqual(edits, []);
    });
  }

  test("aborted", async () => {
    const controller = new AbortController();
    const options = { cwd: withTsc(WAIT), signal: controller.signal, onProgress: () => controller.abort() };
    await assert.rejects(fix(options), { name: "AbortError" });
  });
});

test("a wrong option rejects with a TypeError", async () => {
  for (const options of [{ dryRun: 1 }, { timeout: 0 }, { dryrun: true }]) await assert.rejects(fix(options), TypeError);
});
