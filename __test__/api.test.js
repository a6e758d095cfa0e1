// What crosses between JavaScript and the addon: text, bytes, results and promises.
"use strict";
const assert = require("node:assert/strict");
const { once } = require("node:events");
const fs = require("node:fs");
const { test } = require("node:test");
const { Worker } = require("node:worker_threads");
const { build, transpile, transpileAsync } = require("jsdoc-dts");
const { tempFolder } = require("./support/files.js");

const SOURCE = `/** @import { Size } from "./größe.js" */
/**
 * Grüße 😀
 * @param {Size} size
 * @returns {import("node:url").URL}
 */
export function größe(size) {}
`;
const OPTIONS = { fileName: "a.js" };

test("a result has the code, the imports and no map unless asked", () => {
  const result = transpile(SOURCE, OPTIONS);
  assert.deepEqual(Object.keys(result), ["code", "diagnostics", "imports"]);
  assert.match(result.code, /Grüße 😀[^]*function größe\(size: Size\)/);
  assert.deepEqual(result.imports, ["./größe.js", "node:url"]);
  assert.deepEqual(JSON.parse(transpile(SOURCE, { ...OPTIONS, declarationMap: true }).map).sources, ["a.js"]);
});

test("with no file name, annotations and JSDoc types are both read", () => {
  const { code } = transpile(
    "export function a(x: string): void {}\n/** @param {number} y */\nexport function b(y) {}",
  );
  assert.match(code, /a\(x: string\)[^]*b\(y: number\)/);
});

test("bytes in every supported encoding give the result of the text", async () => {
  const marked = `\uFEFF${SOURCE}`;
  const padded = Buffer.from(`xx${SOURCE}yy`);
  const shared = new Uint8Array(new SharedArrayBuffer(Buffer.byteLength(SOURCE)));
  shared.set(Buffer.from(SOURCE));
  const inputs = {
    "string with a mark": marked,
    "UTF-8": new TextEncoder().encode(SOURCE),
    "part of a buffer": padded.subarray(2, -2),
    "shared memory": shared,
    "UTF-8 with a mark": Buffer.from(marked),
    "UTF-16LE": Buffer.from(marked, "utf16le"),
    "UTF-16BE": Buffer.from(marked, "utf16le").swap16(),
  };
  for (const [name, input] of Object.entries(inputs)) {
    assert.deepEqual(transpile(input, OPTIONS), transpile(SOURCE, OPTIONS), name);
    assert.deepEqual(await transpileAsync(input, OPTIONS), transpile(SOURCE, OPTIONS), name);
  }
  assert.deepEqual(transpile(new Uint8Array(), OPTIONS), transpile("", OPTIONS));
});

test("a string that Node keeps in Latin-1 gives the result of its UTF-8", () => {
  const bytes = Buffer.from('/** Déjà vu, à 5 °C. */\nexport const café = "ÿ", b = unseen(1);\n', "latin1");
  const result = transpile(bytes.toString("latin1"), OPTIONS);
  assert.match(result.code, /Déjà vu, à 5 °C[^]*café/);
  assert.deepEqual(result, transpile(Buffer.from(bytes.toString("latin1")), OPTIONS));
});

test("an optional import keeps its @ts-ignore", () => {
  const source = '// @ts-ignore\nimport type { A } from "optional";\nexport type B = A;';
  assert.match(transpile(source, { fileName: "a.ts" }).code, /^\/\/ @ts-ignore\nimport /);
});

test("a field gets a warning only if an unseen base would decide its type", () => {
  const codes = (member) =>
    transpile(`import E from "node:events";\nexport class A extends E { ${member} }`, OPTIONS).diagnostics.map((d) => d.code);
  assert.deepEqual(codes("constructor() { super(); this.count = 0; }"), []);
  assert.deepEqual(codes("reset() { this.count = 0; }"), ["unseen-base"]);
});

test("a guess over an unseen base is only as narrow as is sure to fit it", () => {
  const { code } = transpile(
    `import { B, f } from "b";
    export class A extends B {
      constructor(n) { super(); this.own = { a: 1, b: f(1) }; if (n) this.maybe = 1; }
      async load() { return [f(1)]; }
    }`,
    OPTIONS,
  );
  assert.match(code, /own: \{\s+a: number;/);
  assert.match(code, /maybe: any;/);
  assert.match(code, /load\(\): Promise<any>;/);
});

test("bytes that are not UTF-8 get a diagnostic with their place, and the rest is declared", () => {
  const { code, diagnostics } = transpile(Buffer.from("\n// café\nexport const a = 1;", "latin1"), OPTIONS);
  assert.match(code, /const a/);
  assert.deepEqual(
    diagnostics.map((d) => [d.code, d.fileName, d.line, d.column, d.start, d.end]),
    [["invalid-encoding", "a.js", 2, 7, 7, 8]],
  );
});

test("offsets are in UTF-16 units, whatever comes before", () => {
  const place = (comment) => {
    const text = `/* ${comment} */ export const a = ;`;
    const [{ start, column }] = transpile(text, OPTIONS).diagnostics;
    assert.equal(column, start + 1);
    return text.slice(start);
  };
  for (const comment of ["é", "😀", "\uD83D", "\uDE00\uD83D", "\0", `${"x".repeat(252)}😀`]) {
    assert.equal(place(comment), place("plain"), JSON.stringify(comment));
  }
});

test("every part of a result keeps its length, however long and wide", async () => {
  const specifiers = ["./😀.js", "./" + "é".repeat(70), "./" + "a".repeat(5000)];
  const head = specifiers.map((it, i) => `export * as m${i} from "${it}";\n`).join("") + `/** ${"—😀 ".repeat(100_000)}*/\n`;
  const source = `${head}export const ключ = nowhere(1);\n`;
  const { code, imports, diagnostics, map } = transpile(source, { fileName: "ü😀.ts", declarationMap: true });
  assert.deepEqual(imports, specifiers);
  assert.deepEqual(JSON.parse(map).sources, ["ü😀.ts"]);
  assert.ok(code.startsWith(head) && code.endsWith(".d.ts.map\n"));
  const [{ fileName, start, end, line, message }] = diagnostics;
  assert.deepEqual([fileName, source.slice(start, end), line], ["ü😀.ts", "ключ", 5]);
  assert.match(message, /^The type of `ключ` .*inexact$/);

  const cwd = tempFolder({ "src/a.ts": head + "export const a = 1;\n" });
  const { files } = await build({ cwd, include: ["src"], outDir: "types" });
  assert.equal(files[0].code, fs.readFileSync(files[0].path, "utf8"));
  assert.ok(files[0].code.startsWith(head));
});

test("a source of 64 MiB is declared, and one above the limit is a diagnostic", () => {
  const large = transpile(`/*${" ".repeat(64 << 20)}*/ export const a = 1;`, {
    ...OPTIONS,
    jsdoc: { comments: "none" },
  });
  assert.deepEqual([large.code.includes("const a"), large.diagnostics], [true, []]);
  for (const source of [" ".repeat((128 << 20) + 1), new Uint8Array((128 << 20) + 1)]) {
    assert.deepEqual(
      transpile(source, OPTIONS).diagnostics.map((d) => [d.code, d.severity]),
      [["source-too-large", "error"]],
    );
  }
});

test("concurrent calls each get their own result", async () => {
  const sources = Array.from({ length: 200 }, (_, i) => `export const a${i} = ${i};`);
  const results = await Promise.all(sources.map((source) => transpileAsync(source, OPTIONS)));
  results.forEach(({ code }, i) => assert.match(code, new RegExp(`a${i}\\b`)));
});

test("transpileAsync reads its bytes at the call", async () => {
  const bytes = Buffer.from(SOURCE);
  const result = transpileAsync(bytes, OPTIONS);
  bytes.fill(0);
  assert.deepEqual(await result, transpile(SOURCE, OPTIONS));
});

function startWorker(body) {
  const head = `const { parentPort, workerData: [source, options] } = require("node:worker_threads");
    const { transpile, transpileAsync } = require(${JSON.stringify(require.resolve("jsdoc-dts"))});`;
  return new Worker(head + body, { eval: true, workerData: [SOURCE, OPTIONS] });
}

test("several workers use the addon at once", async () => {
  const body = `transpileAsync(source, options).then((result) => parentPort.postMessage([result, transpile(source, options)]));`;
  const messages = await Promise.all([1, 2, 3, 4].map(() => once(startWorker(body), "message")));
  for (const result of messages.flat(2)) assert.deepEqual(result, transpile(SOURCE, OPTIONS));
});

test("a worker can be stopped while its calls are on the pool", async () => {
  const worker = startWorker(`
    for (let i = 0; i < 200; i++) transpileAsync(source.repeat(100), { ...options, jsdoc: { transform() {} } });
    parentPort.postMessage("started");`);
  await once(worker, "message");
  await worker.terminate();
  assert.deepEqual(await transpileAsync(SOURCE, OPTIONS), transpile(SOURCE, OPTIONS));
});
