// Where doc comments land, by what TypeScript shows on hover. `manual.test.js` checks the text of each rule.
"use strict";
const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { tempFolder } = require("./support/files.js");
const { assertCompiles, createProgram } = require("./support/typescript.js");

const D = "\n/** Doc. */\n";
const doc = (...lines) => `/**\n${lines.map((line) => ` * ${line}\n`).join("")} */\n`;

/** A name, the extension, the source, the hover of each path, and options. A step of `(0)` picks a signature. */
const CASES = [
  ["an arrow", "js", `${D}export const a = () => 1;`, { a: "Doc." }],
  ["a local in an export list", "js", `${D}const b = 1;\nexport { b as a };`, { a: "Doc." }],
  ["a default class", "js", `${D}export default class {}`, { default: "Doc." }],
  ["a default arrow", "js", `${D}export default () => 1;`, { default: "Doc." }],
  ["a nested object member", "js", `export const a = { b: {${D}c: 1 } };`, { "a.b.c": "Doc." }],
  ["a member of a constant object", "ts", `export const a = {${D}b: 1 } as const;`, { "a.b": "Doc." }],
  ["a member of a frozen object", "js", `export const a = Object.freeze({${D}b: 1 });`, { "a.b": "Doc." }],
  ["a member that is spread", "js", `const o = {${D}b: 1 };\nexport const a = { ...o };`, { "a.b": "Doc." }],
  ["a member of a result", "js", `export const a = (() => ({${D}b() {} }))();`, { "a.b": "Doc." }],
  ["an assigned property", "js", `export function a() {}${D}a.b = 1;`, { "a.b": "Doc." }],
    ["a destructured export", "js", `${D}export const { a } = { a: 1 };`, { a: "Doc." }],
  ["an assigned static", "js", `export class A {}${D}A.b = 1;`, { "A.b": "Doc." }],
  ["a member assigned in a method", "js", `export class A { m() {${D}this.b = 1; } }`, { "A.b": "Doc." }],
  ["an accessor", "js", `export class A {${D}get b() { return 1; }\nset b(v) {} }`, { "A.b": "Doc." }],
  ["a protected member", "js", "export class A {\n/** Doc. @protected */\nb = 1; }", { "A.b": "Doc." }],
  ["a parameter property", "ts", `export class A { constructor(${D}public b: 1) {} }`, { "A.b": "Doc." }],
    ["a parameter property with a tag", "ts", `export class A {\n${doc("@param b Doc.")}constructor(public b: 1) {} }`, { "A.b": "Doc." }],
  ["a decorated member", "ts", `declare const d: any;\nexport class A {${D}@d() b = 1; }`, { "A.b": "Doc." }],
  ["a member of a prototype object", "js", `export function A() {}\nA.prototype = {${D}b() {} };`, { "A.b": "Doc." }],
  ["an enum member", "ts", `export enum E {${D}A }`, { "E.A": "Doc." }],
  ["a namespace member", "ts", `export namespace N {${D}export const a = 1; }`, { "N.a": "Doc." }],
  ["a named CommonJS export", "cjs", `${D}exports.a = 1;`, { a: "Doc." }],
  ["a CommonJS export of a local", "cjs", `${D}function b() {}\nexports.a = b;`, { a: "Doc." }],
  ["a defined export", "cjs", `${D}Object.defineProperty(exports, "a", { value: 1 });`, { a: "Doc." }],
  ["text after a typedef's name", "js", "/** @typedef {1} A - Doc. */\nexport {};", { A: "Doc." }],
  ["two typedefs in a comment", "js", `${doc("One.", "@typedef {1} A", "@typedef {2} B Two.")}export {};`, { A: "One.", B: "Two." }],
  ["a typedef above a function", "js", `${doc("One.", "@typedef {1} A")}export function b() {}`, { A: "One.", b: "" }],
  ["a nested property", "js", `${doc("@typedef {object} A", "@property {object} b One.", "@property {1} b.c Two,", "and more.")}export {};`, { "A.b": "One.", "A.b.c": "Two,\nand more." }],
  ["a deprecated typedef", "js", `${doc("@deprecated Old.", "@typedef {object} A", "@property {1} b")}export {};`, { A: "@deprecated Old.", "A.b": "" }],
  ["a line comment in between", "js", `${D}// eslint-disable-next-line\nexport const a = 1;`, { a: "Doc." }],
  ["an import tag in between", "js", `${D}export const a = 1;\n/** @import { T } from "x" */\nexport const b = 1;`, { a: "Doc.", b: "" }],
  ["a licence above the first declaration", "js", "/** @license MIT */\nexport const a = 1;\n/** The License key. */\nexport const b = 1;", { b: "The License key." }],
  ["CRLF", "js", `${doc("One.", "", "Two.", "@param {1} b Three.")}export function a(b) {}`.replaceAll("\n", "\r\n"), { a: "One.\n\nTwo. @param b Three." }],
  ["a link in a parameter's text", "ts", `${doc("@param b {@link a} again.")}export function a(b: 1) {}`, { a: "@param b {@link a} again." }],
  ["a default with brackets", "js", `${doc('@param {string[]} [b=["x"]] Doc.')}export function a(b) {}`, { a: '@param b Doc. (default: `["x"]`)' }],
  ["overloads in JavaScript", "js", `${doc("@overload", "@param {1} b", "@returns {1}")}${doc("Own.", "@overload", "@returns {2}")}${doc("Doc.", "@param {1} [b] The b.")}export function a(b) {}`, { "a.(0)": "Doc. @param b The b.", "a.(1)": "Own." }],
  ["overloads of a method", "ts", "export class A {\n/** Doc. @deprecated */\nb(): 1;\nb(c: 1): 1;\nb(): 1 { return 1; } }", { "A.b.(0)": "Doc. @deprecated", "A.b.(1)": "Doc." }],
  ["inheritdoc through two classes", "ts", "class A {\n/** Doc. */\nm() {} }\nclass B extends A {}\nexport class C extends B {\n/** @inheritDoc */\nm() {} }", { "C.m": "Doc." }],
  ["triple slashes on members", "ts", "export interface A {\n  /// One.\n  /// Two.\n  b: 1;\n  //// Not a doc.\n  c: 1 }", { "A.b": "One.\nTwo.", "A.c": "" }, { tripleSlash: true }],
  ["triple slashes without the option", "ts", "/// Doc.\nexport const a = 1;", { a: "" }],
  ["defaults that need escaping", "ts", 'export class A { b = "*/"; c = -1; }', { "A.b": '@default "*\\/"', "A.c": "@default -1" }, { defaults: true }],
  ["removed tags inside a written type", "ts", "export type A = { b: {\n/** Doc. @todo Later. */\nc: 1 } };", { "A.b.c": "Doc." }, { removeTags: ["todo"] }],
  ["no comments inside a written type", "ts", `export type A = { b: {${D}c: 1 } };`, { "A.b.c": "" }, { comments: "none" }],
  ["kept comments on a typedef's members", "js", `${doc("@typedef {object} A", "@property {1} b Doc.")}export {};`, { "A.b": "Doc." }, { comments: "keep" }],
];

const outputs = CASES.map(([, extension, source, , jsdoc]) => transpile(source, { fileName: `input.${extension}`, jsdoc }).code);
const folder = tempFolder(Object.fromEntries(outputs.map((code, index) => [`${index}.d.ts`, code])));
const files = outputs.map((_, index) => path.join(folder, `${index}.d.ts`));
const { ts, program } = createProgram(folder, files);
const checker = program.getTypeChecker();

function step(owner, name) {
  if (name.startsWith("(")) return checker.getTypeOfSymbol(owner).getCallSignatures()[name[1]];
  const member =
    (owner.flags & ts.SymbolFlags.Type && checker.getDeclaredTypeOfSymbol(owner).getProperty(name)) ||
    owner.exports?.get(name) ||
    checker.getTypeOfSymbol(owner).getProperty(name);
  assert.ok(member, `${name} is not declared`);
  return member.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(member) : member;
}

function hover(file, dottedName) {
  const target = dottedName.split(".").reduce(step, program.getSourceFile(file).symbol);
  const tags = target.getJsDocTags(checker).map((tag) => `@${tag.name} ${ts.displayPartsToString(tag.text)}`);
  return [ts.displayPartsToString(target.getDocumentationComment(checker)), ...tags].join(" ").trim();
}

for (const [index, [name, , , hovers]] of CASES.entries()) {
  test(name, () => {
    for (const [dottedName, text] of Object.entries(hovers)) {
      assert.equal(hover(files[index], dottedName), text, `${dottedName} in\n${outputs[index]}`);
    }
  });
}

test("every output compiles", () => assertCompiles(folder));
