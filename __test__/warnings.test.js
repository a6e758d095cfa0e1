// Warnings that can be acted on: what was written instead, only about what ships, and silenced by a comment.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { build, transpile } = require("jsdoc-dts");
const { tempFolder } = require("./support/files.js");
const { command, config, read } = require("./support/project.js");

const IMPORT = 'import { value, make, Base } from "dep";\n';
const warned = (source, { diagnostics }) => diagnostics.map(({ start, end }) => source.slice(start, end));

test("a warning says what was written instead", () => {
  for (const [source, ending, extension = "js"] of [
    ["export let a = value;", "so it is declared as `typeof value`, which may be inexact"],
    ["export function f() { return ((a) => a)(...[1]); }", "so it is declared as `any`"],
    ["export let a = {\n/** Doc. */\n'/* b': value.b };", 'so it is declared as `{ "/* b": typeof value.b; }`, which may be inexact'],
    [`export let a = { ${"é".repeat(200)}: value.b };`, `${"é".repeat(59)}…\`, which may be inexact`],
    ["export class K extends Base { m() { this.a = null; } }", "so it is left out"],
    ["export enum E { A = value }", "so it is declared with no value", "ts"],
  ]) {
    const [{ message }] = transpile(IMPORT + source, { fileName: `input.${extension}` }).diagnostics;
    assert.ok(message.endsWith(ending), message);
  }
});

test("with entries or a bundle, only what an entry reaches is warned about", async () => {
  const inner = `${IMPORT}export let shipped = value, unshipped = value, throughHand = value;
    let used = value, unused = value;
    /** @type {typeof used} */ export let user;
    /** @type {typeof unused} */ export let other;
    /** @param {Array<} a */ export function malformed(a) {}`;
  const cwd = tempFolder({
    "tsconfig.json": config(),
    "src/index.js": 'export { shipped, user } from "./inner.js";',
    "src/hand.d.ts": 'export { throughHand } from "./inner.js";',
    "src/inner.js": inner,
  });
  const names = async (options) => warned(inner, await build({ cwd, write: false, ...options }));
  assert.deepEqual(await names({}), ["shipped", "unshipped", "throughHand", "used", "unused", "Array<"]);
  const entries = ["src/index.js", "src/hand.d.ts"];
  for (const options of [{ entries }, { entries, bundle: true }, { modules: { a: entries[0], b: entries[1] } }]) {
    assert.deepEqual(await names(options), ["shipped", "throughHand", "used"]);
  }
});

const SILENCED = `${IMPORT}
// @dts-ignore unseen-type -- it is a number, as unresolved-call is not
export let quietA = value, loudA = make(1);
export let quietB = value; // @dts-ignore unseen-type
export let loudB = value;
/**
 * Prose above.
 * @dts-ignore unresolved-call, unseen-type
 * Prose below.
 * @deprecated
 */
export function quietC(
  quietD = value,
) { return make(1); }
/* @dts-ignore unseen-type */
/** Own doc. */
export class Whole {
  quietE = value;
}
export class Partly {
  /** @dts-ignore unseen-type */
  static quietF = value;
  // @dts-ignore unseen-type
  method(
    quietG = value,
  ) {}
  loudC = value;
  // @dts-ignore circular-type
  loudD = value;
  // @dts-ignore
  loudE = value;
}
`;

test("@dts-ignore silences the codes that it names, on its declaration alone, and is not published", () => {
  for (const fileName of ["a.js", "a.ts"]) {
    for (const [comments, source] of [["clean", SILENCED], ["keep", SILENCED.replaceAll("\n", "\r\n")]]) {
      const result = transpile(source, { fileName, jsdoc: { comments } });
      assert.deepEqual(warned(source, result), ["loudA", "loudB", "loudC", "loudD", "loudE"]);
      assert.doesNotMatch(result.code, /dts-ignore|unseen|unresolved/);
      assert.match(result.code, /Prose above\.[^]*Prose below\.[^]*@deprecated[^]*Own doc\./);
    }
  }
});

test("@dts-ignore covers tags, members of types and hand-written files, and never an error", () => {
  for (const [fileName, source, options] of [
    ["a.js", "/**\n * @dts-ignore malformed-type\n * @param {Array<} a\n */\nexport function f(a) {}"],
    ["a.js", "// @dts-ignore malformed-type\n/** @param {Array<} a */\nexport function f(a) {}"],
    ["a.js", "/**\n * @typedef {Array<} A\n * @dts-ignore malformed-type\n */\n\nexport {};"],
    ["a.ts", "/** @beta */ type A = 1;\n/** Doc. @dts-ignore needs-unreleased */\nexport interface B { a: A }", { release: "public" }],
    ["a.d.ts", "export interface B {\n  /** @dts-ignore unseen-type */\n  a: 1;\n}"],
    ["a.vue", `<script setup lang="ts">\n${IMPORT}const a = make(1);\n// @dts-ignore unresolved-call\ndefineExpose({ a });\n</script>`],
  ]) {
    const { code, diagnostics } = transpile(source, { fileName, ...options });
    assert.deepEqual(diagnostics, [], source);
    assert.doesNotMatch(code, /dts-ignore/);
  }
  assert.equal(transpile("// @dts-ignore syntax-error\nexport const a = ;", { fileName: "a.js" }).diagnostics.length, 1);
});

test("a silenced warning, a bundle's too, passes --deny-warnings and is left alone by --fix", () => {
  const index = `${IMPORT}// @dts-ignore unseen-type\nexport let a = value;\n// @dts-ignore missing-export\nexport {\n  gone,\n} from "./b.js";`;
  const cwd = tempFolder({ "tsconfig.json": config(), "src/index.js": index, "src/b.js": "export {};" });
  assert.equal(command(cwd, ["src/index.js", "--bundle", "--deny-warnings"]).status, 0);
  assert.equal(command(cwd, ["--fix", "--deny-warnings"]).status, 0);
  assert.equal(read(cwd, "src/index.js"), index);
});
