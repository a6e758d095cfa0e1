// What one file can report: the code, the exact place, and help in the file's own language.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { assertCompiles } = require("./support/typescript.js");

const IMPORT = 'import { value, make, isList, Base } from "./dep.js";\n';
const DEP = "export declare const value: any; export declare function make(a: any): any;\n" +
  "export declare function isList(a: any): a is number[]; export declare class Base {}";
const VARIABLE = { js: "add `/** @type {Type} */`", ts: "annotate it: `a: Type`" };
const RESULT = { js: "add `@returns {Type}`", ts: "annotate its result: `f(…): Type`" };
const DOUBLING = Array.from({ length: 40 }, (_, n) => `const v${n + 1} = { l: v${n}, r: v${n} };`).join(" ");

/** The code, a source with the place between « and », and part of the help for each extension. */
const WARNINGS = [
  ["unseen-type", `${IMPORT}export let «a» = value;`, VARIABLE],
  ["unseen-type", `${IMPORT}/* 😀 é */\r\nexport class K {\r\n  "😀" = 1; «a» = value.b;\r\n}`, VARIABLE],
  ["unseen-type", `${IMPORT}export function f(«a» = value) {}`, { js: "add `@param {Type} a`", ts: "`a: Type`" }],
  ["unseen-type", `${IMPORT}export enum E { «A» = value }`, { ts: "write the value as a literal" }],
  ["unresolved-call", `${IMPORT}export function «f»() { return make(1); }`, RESULT],
  ["unresolved-call", `${IMPORT}export default «make(1)»;`, { js: "@type {Type}", ts: "as Type" }],
  ["unresolved-call", `${IMPORT}export class K extends «make(1)» {}`, { js: "@type {Type}", ts: "const Base: Type" }],
  ["unresolved-narrowing", `${IMPORT}export function «f»(a = 1 ? [1] : new Date()) { if (isList(a)) return a; throw 1; }`, RESULT],
  ["unseen-base", `${IMPORT}export class K extends Base { m() { this.«a» = null; } }`, { js: VARIABLE.js }],
  ["circular-type", "export function «f»() { return [f()]; }", RESULT],
  ["type-too-large", `export function «f»() { const v0 = 1; ${DOUBLING} return v40; }`, RESULT],
  ["unnameable-type", "export function «f»() { const o = {} as { readonly k: unique symbol }; return { [o.k]: 1 }; }", { ts: RESULT.ts }],
  ["needs-checker", "export function «f»() { return ((a) => a)(...[1]); }", RESULT],
  ["malformed-type", "/** 😀\n * @param {«Array<»} a */\nexport function f(a) {}", { js: "`@param {Array<string>}`" }],
  ["malformed-tag", '/** «@import { A from "x"» */\nexport const a = 1;', { js: "@import { Name } from" }],
];

const ERRORS = [
  ["syntax-error", "export const a = «;»", { js: "correct the syntax", ts: "correct the syntax" }],
  ["syntax-error", "export function f(a«:» number) {}", { js: "rename the file to .ts" }],
  ["syntax-error", "// @flow\nexport function f(a«:» number) {}", { js: "strip the Flow types" }],
];

const unmarked = (marked) => marked.replace(/[«»]/g, "");

for (const [severity, table] of Object.entries({ warning: WARNINGS, error: ERRORS })) {
  for (const [code, marked, helps] of table) {
    for (const [extension, help] of Object.entries(helps)) {
      test(`${code} in ${extension}: ${JSON.stringify(marked.replace(IMPORT, "").slice(0, 60))}`, () => {
        const fileName = `src/input.${extension}`;
        const { diagnostics } = transpile(unmarked(marked), { fileName });
        const [start, end] = [marked.indexOf("«"), marked.indexOf("»") - 1];
        const lines = marked.slice(0, start).split("\n");
        const expected = { code, severity, fileName, start, end, line: lines.length, column: lines.at(-1).length + 1 };
        assert.deepEqual(
          diagnostics.map(({ message: _message, help: _help, ...rest }) => rest),
          [expected],
        );
        assert.ok(diagnostics[0].help.includes(help), diagnostics[0].help);
      });
    }
  }
}

test("the output compiles in spite of a warning", () => {
  const files = WARNINGS.flatMap(([, marked, helps], index) =>
    Object.keys(helps).map((it) => [`${it}${index}.d.ts`, transpile(unmarked(marked), { fileName: `input.${it}` }).code]),
  );
  assertCompiles({ ...Object.fromEntries(files), "dep.d.ts": DEP });
});

test("the annotation that the help shows ends the warning", () => {
  for (const [extension, source] of [
    ["js", "/** @type {number} */\nexport let a = value;"],
    ["js", "/** @param {number} a */\nexport function f(a = value) {}"],
    ["js", "/** @returns {number} */\nexport function f() { return make(1); }"],
    ["js", "/** @type {number} */\nexport default make(1);"],
    ["js", "/** @type {new () => Date} */\nconst Made = make(1);\nexport class K extends Made {}"],
    ["ts", "export let a: number = value;"],
    ["ts", "export function f(): number { return make(1); }"],
    ["ts", "export default make(1) as number;"],
    ["ts", "const Made: new () => Date = make(1);\nexport class K extends Made {}"],
  ]) {
    assert.deepEqual(transpile(IMPORT + source, { fileName: `input.${extension}` }).diagnostics, [], source);
  }
});

test("what the exports do not reach, and an `any` that TypeScript gives too, get no warning", () => {
  const source = `${IMPORT}const unused = make(1);\nexport function f(a) { return a.b(); }\nexport class K { #p = make(1); }`;
  assert.deepEqual(transpile(source, { fileName: "input.js" }).diagnostics, []);
});

test("a type with no closing brace is a warning", () => {
  const { diagnostics } = transpile("/** @param {string a */\nexport function f(a) {}", { fileName: "input.js" });
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ["malformed-type"],
  );
});

test("deep nesting is an error and not a crash", () => {
  const { diagnostics } = transpile(`export const a = ${"[".repeat(1e5)}${"]".repeat(1e5)};`, { fileName: "input.ts" });
  assert.deepEqual(
    diagnostics.map(({ code, severity, line }) => [code, severity, line]),
    [["too-deep", "error", 1]],
  );
});
