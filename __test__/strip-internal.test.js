// stripInternal, in both languages. Every name that starts with "secret" must go, and every "open" one must stay.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { assertCompiles } = require("./support/typescript.js");

const I = "\n/** @internal */\n";
const BOTH = ["js", "ts"];
const CASES = [
  ["declarations", BOTH, `${I}export function secretA() {}${I}export const secretB = 1, secretC = 2;\nexport class openA {}`],
  ["plain comments", BOTH, "// @internal\nexport const secretA = 1;\n/* @internal */\nexport const secretB = 1;\nexport const openA = 1;"],
  ["class members", BOTH, `export class openA {${I}secretA = 1;${I}static secretB() {}${I}get secretC() { return 1; }\nopenB() {} }`],
  ["object members", BOTH, `export const openA = {${I}secretA: 1,\nopenB: 2 };`],
  ["export lists", BOTH, `const secretA = 1, openA = 2;\nexport {${I}secretA,\nopenA };${I}export * from "./secret.js";`],
  ["an export of an internal local", BOTH, `${I}const secretA = 1;\nconst openA = 2;\nexport { secretA, openA };`],
  ["imports that only internals use", ["ts"], `import { secretT } from "./secret.js";${I}export let secretA: secretT;\nexport let openA: 1;`],
  ["a module with nothing left", BOTH, `${I}export const secretA = 1;`],
  ["the word in other places", BOTH, "/** Not `@internal`. */\nexport const openA = 1;\n/** @internalNote */\nexport const openB = 1;\n/** Ask me@internal.example. */\nexport const openC = 1;"],
  ["interfaces, enums and namespaces", ["ts"], `export interface openA {${I}secretA: 1;\nopenB: {${I}secretB(): void } }\nexport enum openC {${I}secretC,\nopenD }\nexport namespace openE {${I}export type secretD = 1;\nexport type openF = 1; }`],
  ["one overload", ["ts"], `${I}export function openA(secretA: 1): void;\nexport function openA(openB: 2): void;\nexport function openA(a: number) {}`],
  ["typedefs and their properties", ["js"], "/** @internal @typedef {1} secretA */\n/**\n * @typedef {object} openA\n * @property {1} secretB\n *   @internal\n * @property {1} openB\n */\nexport {};"],
  ["assigned members", ["js"], `export function openA() {${I}this.secretA = 1;\nthis.openB = 1; }${I}openA.prototype.secretB = function () {};${I}openA.secretC = 1;`],
  ["CommonJS exports", ["js"], `${I}exports.secretA = 1;\nexports.openA = 1;`],
  ["an exported object", ["js"], `module.exports = {${I}secretA: 1,\nopenA: 1 };`],
].flatMap(([name, extensions, source]) => extensions.map((extension) => ({ name, source, fileName: `input.${extension}` })));

const names = (text, prefix) => [...new Set(text.match(new RegExp(`\\b${prefix}[A-Z]`, "g")))].sort();
const strip = ({ source, fileName }) => transpile(source, { fileName, stripInternal: true });

for (const { name, source, fileName } of CASES) {
  test(`${fileName}: ${name}`, () => {
    const { code, diagnostics } = strip({ source, fileName });
    assert.deepEqual(diagnostics, []);
    assert.doesNotMatch(code, /secret/);
    assert.match(code, /^export /m);
    assert.deepEqual(names(code, "open"), names(source, "open"));
    assert.deepEqual(names(transpile(source, { fileName }).code, "secret"), names(source, "secret"));
  });
}

test("an enum member keeps its value when one before it goes", () => {
  assert.match(strip({ source: `export enum E {${I}A,\nB }`, fileName: "input.ts" }).code, /B = 1/);
});

const NEEDED = [
  { fileName: "input.ts", source: `${I}export interface Token { a: 1 }\nexport function use(token: Token) {}` },
  { fileName: "input.js", source: "/** @internal @typedef {{ a: 1 }} Token */\n/** @param {Token} token */\nexport function use(token) {}" },
];

test("a public type that needs an internal one is a warning at the place that needs it", () => {
  for (const it of NEEDED) {
    const found = strip(it).diagnostics.map(({ code, severity, start, end }) => [code, severity, it.source.slice(start, end)]);
    assert.deepEqual(found, [["needs-internal", "warning", "token"]]);
  }
});

test("every output compiles, and a needed internal type is not exported", () => {
  const files = Object.fromEntries([...NEEDED, ...CASES].map((it, index) => [`case${index}.d.ts`, strip(it).code]));
  for (const index of NEEDED.keys()) {
    files[`consumer${index}.ts`] = `import { use } from "./case${index}.js";
      // @ts-expect-error
      import type { Token } from "./case${index}.js";
      use({ a: 1 });
      // @ts-expect-error
      use({ a: 2 });`;
  }
  assertCompiles(files);
});
