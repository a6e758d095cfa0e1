// Every form of source, against the types that TypeScript 6 sees in it.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { compare, parseTable, testForms } = require("./support/forms.js");

testForms("one file at a time", ["typescript", "jsdoc-tags", "jsdoc-types", "commonjs", "inference", "everyday"]);
testForms("linked by build()", ["link"], { linked: true });

test("the comparison tells close types apart", async () => {
  const pairs = [
    ["const a: 1", "const a: number"],
    ["const a: any", "const a: unknown"],
    ["const a: { b: 1 }", "const a: { readonly b: 1 }"],
    ["const a: { b?: 1 }", "const a: { b: 1 | undefined }"],
    ["const a: [1]", "const a: readonly [1]"],
    ["function f(a?: 1): void", "function f(a: 1 | undefined): void"],
    ["function f(a: unknown): a is 1", "function f(a: unknown): boolean"],
    ["function f<T extends 1>(): T", "function f<T>(): T"],
    ["class A { protected a: 1 }", "class A { a: 1 }"],
    ["enum E { A = 1 }", "enum E { A = 2 }"],
    ["namespace N { type T = 1 }", "namespace N { type T = 2 }"],
  ];
  const table = pairs.map(([a, b]) => `=== pair.ts\nexport declare ${a}\n--- means\nexport declare ${b}\n`).join("");
  const { results } = await compare(parseTable(table), { versions: [] });
  assert.equal(results.length, pairs.length);
  for (const { got, wanted, raw } of results) assert.notDeepEqual(got, wanted, raw);
});
