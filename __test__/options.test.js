"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { transpile, transpileAsync } = require("jsdoc-dts");

const wrongCalls = [
  [[42], /^source must be a string or a Uint8Array, not a number/],
  [[new Uint16Array(2)], /^source must be a string or a Uint8Array/],
  [[], /^source must be .* not undefined/],
  [["", "a.js"], /^options must be an object, not "a.js"/],
  [["", []], /^options must be an object, not an array/],
  [["", { filename: "a.js" }], /^unknown option "filename".*fileName/],
  [["", { fileName: 1 }], /^option "fileName" must be a string, not a number/],
  [["", { fileName: "a.js", stripInternal: "yes" }], /^option "stripInternal" must be true or false/],
  [["", { declarationMap: null }], /^option "declarationMap" must be true or false, not null/],
  [["", { newLine: "CRLF" }], /^option "newLine" must be "lf" or "crlf", not "CRLF"/],
  [["", { jsdoc: true }], /^option "jsdoc" must be an object/],
  [["", { jsdoc: { comment: "keep" } }], /^unknown option "jsdoc.comment"/],
  [["", { jsdoc: { removeTags: ["a", 1] } }], /^option "jsdoc.removeTags\[1\]" must be a string/],
  [["", { jsdoc: { transform: {} } }], /^option "jsdoc.transform" must be a function/],
  [["", { "\0\u001b[2J": 1 }], /^unknown option "\\0\\u\{1b\}\[2J"/],
];

for (const [args, message] of wrongCalls) {
  test(`a wrong call is a TypeError: ${message.source}`, async () => {
    assert.throws(() => transpile(...args), { name: "TypeError", message });
    await assert.rejects(transpileAsync(...args), { name: "TypeError", message });
  });
}

test("an option that is undefined is not set", () => {
  assert.deepEqual(transpile("", { fileName: undefined, newLine: undefined, jsdoc: undefined }), transpile(""));
});

test("import and require give the same functions", async () => {
  const imported = await import("jsdoc-dts");
  for (const [name, value] of Object.entries(require("jsdoc-dts"))) assert.equal(imported[name], value, name);
});
