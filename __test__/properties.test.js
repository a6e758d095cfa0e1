// What holds for any source, checked on the cases and on seeded random ones.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { transpile, transpileAsync } = require("jsdoc-dts");
const { LAYOUTS, randomModule, seeded } = require("./support/generate.js");
const { outline, syntaxErrors } = require("./support/syntax.js");

const SEEDS = Array.from({ length: Number(process.env.JSDOC_DTS_SEEDS ?? 150) }, (_, seed) => seed + 1);
const CASES = path.join(__dirname, "cases");

const sources = [
  ...SEEDS.map((seed) => ({ fileName: `seed${seed}.js`, text: randomModule(seeded(seed), LAYOUTS.usual) })),
  ...fs
    .readdirSync(CASES, { recursive: true })
    .filter((name) => path.basename(name).startsWith("input."))
    .map((fileName) => ({ fileName, text: fs.readFileSync(path.join(CASES, fileName), "utf8") })),
];
const declare = ({ fileName, text }) => transpile(text, { fileName });
const meaning = ({ code, diagnostics }) => [outline(code), ...diagnostics.map((it) => it.code)].join("\n");

test("the output parses, under every treatment of comments", () => {
  for (const { fileName, text } of sources) {
    for (const jsdoc of [{}, { comments: "keep" }, { defaults: true, tripleSlash: true }]) {
      const { code, diagnostics } = transpile(text, { fileName, jsdoc });
      assert.deepEqual([...diagnostics.filter((it) => it.severity === "error"), ...syntaxErrors(code)], [], code);
    }
  }
});

const SAVED = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "mixed line ends": (text) => text.replaceAll("\n", (_, at) => ["\n", "\r\n"][at % 2]),
  "a byte order mark": (text) => `\uFEFF${text}`,
  "a shebang": (text) => `#!/usr/bin/env node\n${text}`,
  "no last newline": (text) => text.trimEnd(),
};
for (const [name, save] of Object.entries(SAVED)) {
  test(`${name}: the same output`, () => {
    for (const source of sources) {
      assert.equal(declare({ ...source, text: save(source.text) }).code, declare(source).code, source.fileName);
    }
  });
}

test("tabs, trailing spaces and an upper-case extension: the same types", () => {
  for (const { fileName, text } of sources) {
    const other = { fileName: fileName.toUpperCase(), text: text.replace(/^ +/gm, "\t").replace(/(?<!`a)\n/g, "  \n") };
    assert.equal(meaning(declare(other)), meaning(declare({ fileName, text })), fileName);
  }
});

for (const name of Object.keys(LAYOUTS).filter((name) => name !== "usual")) {
  test(`comments with ${name}: the same types`, () => {
    for (const seed of SEEDS) {
      const [usual, other] = [LAYOUTS.usual, LAYOUTS[name]].map((layout) => randomModule(seeded(seed), layout));
      const [expected, actual] = [usual, other].map((text) => meaning(declare({ fileName: "a.js", text })));
      assert.equal(actual, expected, `seed ${seed}:\n${other}\n${actual}\n${expected}`);
    }
  });
}

test("declaring the output again changes nothing", () => {
  for (const source of sources) {
    const { code } = declare(source);
    assert.equal(transpile(code, { fileName: "a.d.ts" }).code, code, source.fileName);
    assert.equal(meaning(transpile(code, { fileName: "a.ts" })), meaning({ code, diagnostics: [] }), source.fileName);
  }
});

test("order and threads do not matter", async () => {
  const forwards = sources.map(declare);
  assert.deepEqual(sources.toReversed().map(declare).reverse(), forwards);
  assert.deepEqual(await Promise.all(sources.map(({ text, fileName }) => transpileAsync(text, { fileName }))), forwards);
});

test("a file cut anywhere gives output that parses", () => {
  const random = seeded(1);
  for (const { fileName, text } of sources) {
    for (let cuts = 0; cuts < 5; cuts++) {
      const start = random.below(text.length);
      const damaged = text.slice(0, start) + text.slice(start + 1 + random.below(cuts * 20));
      const { code } = transpile(damaged, { fileName });
      assert.deepEqual(syntaxErrors(code), [], `${damaged}\n${code}\n${syntaxErrors(code)}`);
    }
  }
});
