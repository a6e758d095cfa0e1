// The rules of the type engine, each against TypeScript 6: in small cases, and mixed at random.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { assertCase, compare, parseTable, testForms } = require("./support/forms.js");

const TABLES = ["types", "relations", "calls", "expressions", "flow", "jsx", "javascript"].map((name) => `rules-${name}`);
const SETTINGS = { linked: true, valid: true };

testForms("the rules", TABLES, SETTINGS);

const jsxNamespace = (mark) => `namespace JSX { export interface Element { from: "${mark}" } export interface IntrinsicElements { p: {} } }`;
/** Each runtime marks its elements, so the exported type says which one was taken. */
const RUNTIMES = `=== runtimes.tsx
import * as React from "./React.js";
import * as h from "./h.js";
export const from = (<p />).from;
--- React.ts
export const createElement = () => {};
export ${jsxNamespace("React")}
--- h.ts
export const createElement = () => {};
export ${jsxNamespace("h")}
--- modules.d.ts
${["react/jsx-runtime", "react/jsx-dev-runtime", "own/jsx-runtime"].map((it) => `declare module "${it}" { export ${jsxNamespace(it)} }`).join("\n")}
`;

for (const [options, mark] of [
  [{ jsx: "preserve" }, "React"],
  [{ jsx: "react", jsxFactory: "h.createElement" }, "h"],
  [{ jsx: "react", reactNamespace: "h" }, "h"],
  [{ jsx: "react-jsx" }, "react/jsx-runtime"],
  [{ jsx: "react-jsxdev" }, "react/jsx-dev-runtime"],
  [{ jsx: "preserve", jsxImportSource: "own" }, "own/jsx-runtime"],
]) {
  test(`the JSX runtime of ${JSON.stringify(options)}`, async () => {
    const { results } = await compare(parseTable(RUNTIMES), { ...SETTINGS, options, versions: [] });
    assertCase(results[0]);
    assert.deepEqual(results[0].got, [`.from: "${mark}"`]);
  });
}
