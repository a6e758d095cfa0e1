// The rules of the type engine, each against TypeScript 6: in small cases, and mixed at random.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { assertCase, compare, parseTable, testForms } = require("./support/forms.js");
const { seeded } = require("./support/generate.js");
const { randomProgram } = require("./support/programs.js");

const TABLES = ["types", "relations", "calls", "expressions", "flow", "jsx", "javascript"].map((name) => `rules-${name}`);
const SETTINGS = { linked: true, valid: true };

testForms("the rules", TABLES, SETTINGS);

const SEEDS = Number(process.env.JSDOC_DTS_SEEDS ?? 150);
/** How many programs TypeScript holds at once. */
const BATCH = 500;

test("random programs", async (t) => {
  let compared = 0;
  for (let first = 1; first <= SEEDS; first += BATCH) {
    const seeds = Array.from({ length: Math.min(BATCH, SEEDS - first + 1) }, (_, at) => first + at);
    const table = seeds.map((seed) => `=== seed ${seed}.ts\n${randomProgram(seeded(seed))}`).join("");
    const { results } = await compare(parseTable(table), { ...SETTINGS, versions: [6] });
    for (const result of results.filter((it) => it.mistakes.length === 0)) {
      compared++;
      try {
        assertCase(result);
      } catch (error) {
        await t.test(result.name, () => assert.fail(`${result.raw}\n${error.message}`));
      }
    }
  }
  t.diagnostic(`${compared} of ${SEEDS} programs are well typed`);
  assert.ok(compared >= SEEDS * 0.75, "the generator writes too many programs that TypeScript rejects");
});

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

test("an interface gives the same members after it has been searched often", async () => {
  const each = (line) => Array.from({ length: 150 }, (_, at) => line(at)).join("\n");
  const table = `=== many members.ts
declare const p7: unique symbol;
interface Base { inherited: string }
interface Wide extends Base { ${each((at) => `p${at}: ${at};`)} [p7]: 0n; call(a: 1): "first" }
interface Wide { call(a: 1 | 2): "second"; get both(): number; set both(value: number | string) }
declare const wide: Wide;
${each((at) => `export const a${at} = wide.p${149 - at};`)}
export const last = [wide.inherited, wide.call(1), wide.call(2), wide.both, wide[p7]] as const;
`;
  const { results } = await compare(parseTable(table), SETTINGS);
  assert.deepEqual(results.map((it) => it.mistakes), [[]]);
  assertCase(results[0]);
});
