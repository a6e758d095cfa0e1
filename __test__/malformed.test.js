// Broken code gets a message with its place, and text never turns into code.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { parse, syntaxErrors } = require("./support/syntax.js");

/** `‸` is where the diagnostic starts. */
const BROKEN = [
  ["a.js", "export const a = ‸;"],
  ["a.js", "export const a = 1 ‸2;"],
  ["a.js", "export const a = { k: 1 ‸j: 2 };"],
  ["a.js", "export const a = [1, 2‸);"],
  ["a.js", "export const a = ‸'text;"],
  ["a.js", "export const a = ‸/text;"],
  ["a.js", "export const a = 1 + ‸* 2;"],
  ["a.js", "export const a = <b></‸c>;"],
  ["a.js", "export const 1‸a = 1;"],
  ["a.js", "export function a(b ‸c) {}"],
  ["a.js", "export function a(b, ‸, c) {}"],
  ["a.js", "export function a() { return 1 + ‸; }"],
  ["a.js", "export function a(b‸: string) {}"],
  ["a.js", "export class A { k ‸j }"],
  ["a.js", "export class A { m() {} ‸) }"],
  ["a.js", "import { a ‸b } from 'a';"],
  ["a.js", "import a ‸'a';"],
  ["a.js", "if (‸) {}"],
  ["a.js", "f(1 ‸2);"],
  ["a.js", "‸}"],
  ["a.js", "‸<<<<<<< HEAD"],
  ["a.ts", "export let a: ‸= 1;"],
  ["a.ts", "export let a: Array<string‸;"],
  ["a.ts", "export type A = { k: 1 ‸j: 2 };"],
  ["a.ts", "export type A = 1 | ‸;"],
  ["a.ts", "export interface A { k: ‸}"],
  ["a.ts", "export enum A { k ‸j }"],
  ["a.ts", "export function a<T ‸U>(): void {}"],
  ["a.ts", "export type A = 1; ‸'text"],
  ["a.ts", "export interface A {} ‸'text"],
  ["a.js", "export default 1; ‸export default function () {}"],
  ["a.js", "let a; export default class {} export { a as ‸default };"],
  ["a.js", "export { ‸missing };"],
  ["a.js", "export { ‸before };"],
  ["a.js", "export * as ‸before from 'a';"],
  ["a.js", "export var a; export var ‸a;"],
  ["a.js", "let a; const { k: ‸a } = b;"],
  ["a.js", "function a() {} function ‸a() {}"],
  ["a.js", "import a from 'a'; class ‸a {}"],
  ["a.js", "let a; if (b) { var ‸a; }"],
  ["a.js", "export const ‸a;"],
  ["a.js", "export function a(b, [‸b]) {}"],
  ["a.js", "export function a(...‸b, c) {}"],
  ["a.js", "export class A { constructor() {} ‸constructor() {} }"],
  ["a.js", "export class A { get ‸k(a) {} }"],
  ["a.js", "export class A { set ‸k() {} }"],
  ["a.js", "if (a) ‸return;"],
  ["a.js", "if (a) { ‸export const b = 1; }"],
  ["a.ts", "export default 1; ‸export default 2;"],
  ["a.ts", "export { ‸Missing };"],
  ["a.ts", "export class A {} export const ‸A = 1;"],
  ["a.ts", "import a from 'a'; import ‸a from 'b';"],
  ["a.js", "/** @type {‸Array<string} */ export let a;", "malformed-type"],
  ["a.js", "/** @type {‸number|import} */ export let a;", "malformed-type"],
  ["a.js", "/** @param ‸{string a */ export function a(a) {}", "malformed-type"],
];

for (const [fileName, marked, expected = "syntax-error"] of BROKEN) {
  test(`${fileName}: ${marked}`, () => {
    const source = `export const before = 1;\n${marked.replace("‸", "")}\nexport const after = 2;\n`;
    const { code, diagnostics } = transpile(source, { fileName });
    const places = diagnostics.filter((it) => it.code === expected).map((it) => [it.line, it.column]);
    assert.deepEqual(places[0], [2, marked.indexOf("‸") + 1]);
    assert.match(code, /before = 1[^]*after = 2/);
    assert.deepEqual(syntaxErrors(code), []);
  });
}

test("a string that is still open at the end of the file is an error", () => {
  for (const source of ["'", '"', "h\n'", "'é", "export const a = { 'é"]) {
    for (const fileName of ["a.js", "a.ts"]) {
      assert.equal(transpile(source, { fileName }).diagnostics[0].code, "syntax-error", source);
    }
  }
});

test("what never closes is an error after every kind of declaration", () => {
  for (const before of ["type A = 1;", "export interface A {}", "declare const a: 1;", "namespace A {}", "abstract class A {}"]) {
    for (const open of ["/** text", "`text", "@"]) {
      const { diagnostics } = transpile(`${before}\n${open}\nexport const b = 1;`, { fileName: "a.ts" });
      assert.equal(diagnostics[0]?.code, "syntax-error", before + open);
    }
  }
});

const REPEATED_RIGHTLY = [
  ["a.js", "var a; var a; function b(c, c) {} function b() {} if (a) return;"],
  ["a.js", "export { a, a as b, c }; let a; { let a; var c; }"],
  ["a.ts", "export default function a(): void; export default function a(b?: 1): void {} export default interface A {}"],
  ["a.ts", "export const A = 1; export type A = 1; export class B {} export interface B {} export namespace B {}"],
  ["a.ts", "export const A = 1; export { A } from './types.js'; import type { B } from 'b'; const B = 1;"],
  ["a.ts", "declare const a: 1; interface B {} export { a, B }; export class C { constructor(); constructor(a?: 1) {} }"],
];

for (const [fileName, source] of REPEATED_RIGHTLY) {
  test(`${fileName} is well formed: ${source}`, () => assert.deepEqual(transpile(source, { fileName }).diagnostics, []));
}

test("every kind of space in a doc comment is a space", () => {
  const source = `/**
 * Pads.
 * @template T, U
 * @param {T} text The text. @param {U
 *   | null} [fill] What to pad with.
 * @returns {T}
 */`;
  const declare = (comment) => transpile(`${comment}\nexport function pad(text, fill) {}`, { fileName: "a.js" }).code;
  assert.match(declare(source), /pad<T, U>\(text: T, fill\?: U \| null\): T/);
  for (const space of "\v\f\u00a0\u1680\u2003\u200b\u202f\u205f\u3000\ufeff") {
    const squeezed = (code) => code.replaceAll(space, " ").replace(/ +/g, " ");
    assert.equal(squeezed(declare(source.replaceAll(" ", space))), squeezed(declare(source)), escape(space));
  }
});

const ESCAPES = ["*/", "**//", '"', "'", "`", "\n", "\r", "\u2028", "\\", "${1}", "\uD83D", "\0", "\x1B[2J", "*\n/"];
const TEXTS = ESCAPES.map((escape) => `${escape}; export declare let added: 1; /* ${escape}`);

const IN_STRINGS = {
  "a constant": (text) => `export const a = ${text};`,
  "a template": (text) => `const b = ${text}; export const a = /** @type {const} */ (\`\${b}\${Math.random()}\`);`,
  "a key": (text) => `export const a = { ${text}: 1, [${text} + ""]: 2 };`,
  "a member": (text) => `export class a { ${text} = 1; constructor() { this[${text}] = 1; } }`,
  "a property of a function": (text) => `export function a() {} a[${text}] = 1;`,
  "a default": (text) => `export function a(b = ${text}, { ${text}: c } = {}) {} export class b { k = ${text}; }`,
  "an export's name": (text) => `const a = 1; export { a as ${text} };`,
  "a CommonJS export": (text) => `exports[${text}] = function () {};`,
  "a specifier": (text) => `import b from ${text}; export const a = new b(); export * from ${text};`,
  "a required specifier": (text) => `exports.a = require(${text}); exports.b = new (require(${text}).B)();`,
};

function assertStaysText({ code, diagnostics }) {
  assert.deepEqual(syntaxErrors(code), [], code);
  const visit = (node) => {
    assert.notEqual(node.escapedText, "added", code);
    node.forEachChild(visit);
  };
  visit(parse(code));
  for (const { severity, message, help } of diagnostics) {
    assert.equal(severity, "warning", message);
    assert.doesNotMatch(message + help, /\p{Cc}/u);
  }
}

for (const [place, make] of Object.entries(IN_STRINGS)) {
  test(`text in ${place} stays text`, () => {
    for (const text of TEXTS.filter((text) => text.isWellFormed() || place !== "an export's name")) {
      assertStaysText(transpile(make(JSON.stringify(text)), { fileName: "a.js", jsdoc: { defaults: true } }));
    }
  });
}

test("text in the name of a member that is warned of stays text", () => {
  for (const text of TEXTS) {
    const result = transpile(`import f from "f"; export class A { ${JSON.stringify(text)} = f() + f(); }`, { fileName: "a.js" });
    assert.equal(result.diagnostics.length, 1);
    assertStaysText(result);
  }
});

test("text in comments stays text, wherever its lines are joined", () => {
  const tail = "; export declare let added: 1; /*";
  const comments = [
    `/// */${tail}`,
    `/// a\n/// /${tail}`,
    `/// @param {1} [b=*/${tail}] Text`,
    `/**\n * @param {1} b Text\n /// /${tail}\n */`,
    `/**\n * @param {1} b\n * /${tail}\n */`,
    `/**\n * @param {1} [b=*\n * /${tail}]\n */`,
    `/**\n\t* Text\n\t///*\n\t////${tail}\n\t*/`,
    `/// @param {{ /* */ k: "*/" }} b`,
    `/** @param {{ k: 1, // ${tail} } } b */`,
    `/** @param {1 // ${tail}\n} b */`,
    `// Copyright */ ${tail}\u2028`,
  ];
  for (const comment of comments) {
    for (const treatment of ["clean", "keep"]) {
      const jsdoc = { tripleSlash: true, comments: treatment };
      assertStaysText(transpile(`${comment}\nexport function a(b) {}`, { fileName: "a.js", jsdoc }));
    }
  }
});

test("text in a file's name breaks neither the declarations nor the map", () => {
  for (const text of TEXTS.filter((text) => text.isWellFormed())) {
    const result = transpile("export let a = 1;", { fileName: `${text.replace(/[/\\]/g, "")}.js`, declarationMap: true });
    assertStaysText(result);
    assert.equal(JSON.parse(result.map).sources.length, 1);
  }
});
