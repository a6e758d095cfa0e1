// Code that is very deep, very long or circular is declared or refused, and never crashes or hangs.
"use strict";
const assert = require("node:assert/strict");
const { once } = require("node:events");
const { test } = require("node:test");
const { Worker } = require("node:worker_threads");
const { transpile, transpileAsync } = require("jsdoc-dts");
const { DEEP, ENDLESS, LONG } = require("./support/extremes.js");
const { syntaxErrors } = require("./support/syntax.js");

const declare = ({ source, fileName }) => transpile(source, { fileName });
const errors = ({ diagnostics }) => diagnostics.filter((it) => it.severity === "error").map((it) => it.code);
const codes = ({ diagnostics }) => diagnostics.map((it) => it.code);

async function inWorker({ source, fileName }) {
  const body = `const { parentPort, workerData } = require("node:worker_threads");
    parentPort.postMessage(require(${JSON.stringify(require.resolve("jsdoc-dts"))}).transpile(...workerData));`;
  const options = { eval: true, workerData: [source, { fileName }], resourceLimits: { stackSizeMb: 1 } };
  return (await once(new Worker(body, options), "message"))[0];
}

for (const [kind, make] of Object.entries(DEEP)) {
  test(`${kind}: 1,000 levels are declared`, () => {
    const result = declare(make(1000));
    assert.deepEqual(errors(result), []);
    assert.ok(!codes(result).includes("malformed-type"));
    assert.match(result.code, /^export (declare )?\w+ a\b/m);
  });

  // swc tries each `<` both ways, which takes seconds unless the depth stops it first.
  const depth = kind === "angle assertions" ? 100_000 : 30_000;
  test(`${kind}: ${depth} levels are a diagnostic on the main thread, in a worker and in the pool`, async () => {
    const input = make(depth);
    const others = Promise.all([inWorker(input), transpileAsync(input.source, { fileName: input.fileName })]);
    const result = declare(input);
    assert.ok(codes(result).includes(kind.startsWith("JSDoc") ? "malformed-type" : "too-deep"), String(codes(result)));
    assert.deepEqual(await others, [result, result]);
  });
}

const SIZES = { sum: 50_000, concatenation: 50_000, exports: 200_000, "CommonJS exports": 200_000 };

for (const [kind, make] of Object.entries(LONG)) {
  const size = SIZES[kind] ?? 5000;
  test(`${kind}: ${size} in a row`, () => {
    const [input, expected] = make(size);
    const result = declare(input);
    assert.ok(result.code.includes(expected), result.code.slice(-200));
    const allowed = { warnings: ["unseen-type"], "syntax errors": ["syntax-error"] }[kind] ?? [];
    assert.deepEqual([...new Set(codes(result))], allowed);
  });
}

for (const [kind, make] of Object.entries(ENDLESS)) {
  test(`${kind}: ends with a small, valid declaration`, () => {
    const result = declare(make());
    assert.deepEqual([...errors(result), ...syntaxErrors(result.code)], []);
    assert.match(result.code, /^export declare \w+ a\b/m);
    assert.ok(result.code.length < 100_000);
    if (/\ba: any;/.test(result.code)) assert.notDeepEqual(codes(result), [], "`any` with no warning");
  });
}

test("a type that is too large does not spoil the next", () => {
  const { source, fileName } = ENDLESS["doubling unions"]();
  const result = declare({ source: `${source}\nexport const b = [1];`, fileName });
  assert.deepEqual(codes(result), ["type-too-large"]);
  assert.match(result.code, /b: number\[\]/);
});
