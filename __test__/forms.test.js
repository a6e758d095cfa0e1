// Every form of source, against the types that TypeScript 6 sees in it.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { compare, parseTable, testForms } = require("./support/forms.js");

testForms("one file at a time", ["typescript", "jsdoc-tags", "jsdoc-types", "commonjs", "inference", "everyday"]);
testForms("linked by build()", ["link"], { linked: true });

async function comparePairs(pairs) {
  const table = pairs.map(([a, b]) => `=== pair.ts\nexport declare ${a}\n--- means\nexport declare ${b}\n`).join("");
  const { results } = await compare(parseTable(table), { versions: [] });
  assert.equal(results.length, pairs.length);
  return results;
}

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
    ["function f<A, B>(a: A, b: B): A", "function f<A, B>(a: A, b: B): B"],
    ["function f<T>(): <U>() => T", "function f<T>(): <T>() => T"],
    ["function f(...a: [1, 2?]): void", "function f(a: 1, b: 2): void"],
    ["function f<T>(): T extends 1 ? 2 : 3", "function f<T>(): T extends 1 ? 3 : 2"],
    ["function f<T>(): { [K in keyof T]?: 1 }", "function f<T>(): { [K in keyof T]: 1 }"],
    ["function f<T>(): { [K in keyof T]: K }", "function f<T>(): { [K in keyof T]: T }"],
    ["function f<T>(a: NoInfer<T>): void", "function f<T>(a: T): void"],
    ["enum E { A = 1 }", "enum E { A = 2 }"],
    ["namespace N { type T = 1 }", "namespace N { type T = 2 }"],
  ];
  for (const { got, wanted, raw } of await comparePairs(pairs)) assert.notDeepEqual(got, wanted, raw);
});

test("the comparison sees through spelling", async () => {
  const pairs = [
    ["function f(...a: [1, 2?, ...3[]]): void", "function f(a: 1, b?: 2, ...c: 3[]): void"],
    ["function f<A>(): <B>(b: B) => A", "function f<B>(): <A>(b: A) => B"],
    ["function f<A>(): A extends (infer B)[] ? B : keyof A", "function f<T>(): T extends (infer E)[] ? E : keyof T"],
    ["function f<A>(): { [B in keyof A]: A[B] }", "function f<T>(): { [K in keyof T]: T[K] }"],
  ];
  for (const { got, wanted } of await comparePairs(pairs)) assert.deepEqual(got, wanted);
});
