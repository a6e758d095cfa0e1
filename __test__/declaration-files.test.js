// Triple-slash references, and hand-written declaration files as input.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { assertCompiles } = require("./support/typescript.js");

const REFERENCES = `/// <reference types="node" />
/// <reference lib="dom" preserve="true" />
/// <reference preserve='true' path='./env.d.ts' />
/// <reference types="esm-only" resolution-mode="import" preserve="true" />
export const a = 1;
/// <reference types="too-late" preserve="true" />
`;

/** The references as TypeScript reads them. */
function referencesOf(code) {
  const ts = require("typescript");
  const { referencedFiles, typeReferenceDirectives, libReferenceDirectives } = ts.preProcessFile(code);
  return [...referencedFiles, ...typeReferenceDirectives, ...libReferenceDirectives].map(
    (it) => it.fileName + (it.resolutionMode === ts.ModuleKind.ESNext ? " as import" : ""),
  );
}

for (const fileName of ["input.js", "input.ts"]) {
  test(`${fileName}: only preserved references stay, whatever happens to comments`, () => {
    for (const jsdoc of [{}, { comments: "none" }, { tripleSlash: true }]) {
      const { code } = transpile(REFERENCES, { fileName, jsdoc });
      assert.deepEqual(referencesOf(code), ["./env.d.ts", "esm-only as import", "dom"]);
      assert.doesNotMatch(code, /\/\*\*|too-late/);
    }
  });

  test(`${fileName}: references "all" keeps every reference`, () => {
    const { code } = transpile(REFERENCES, { fileName, references: "all" });
    assert.deepEqual(referencesOf(code), ["./env.d.ts", "node", "esm-only as import", "dom"]);
  });

  test(`${fileName}: no reference is invented`, () => {
    const { code } = transpile('export { Buffer } from "node:buffer";', { fileName, references: "all" });
    assert.equal(code, 'export { Buffer } from "node:buffer";\n');
  });
}

const HAND_WRITTEN = `/// <reference lib="es2022" />
// A note.
// @ts-ignore
import { Gone } from "not-installed";
interface Unused {}
export interface Options {
  /** The size. */
  // @ts-ignore
  size: Missing;
  /** @ts-ignore */
  block: Missing;
  // @ts-ignore
  shape:   AlsoMissing }
export type Either =
  // @ts-expect-error
  | MissingToo
  | Gone;
export as namespace Library;
`;

test("a declaration file passes through unchanged, and its imports are listed", () => {
  for (const fileName of ["input.d.ts", "input.d.mts", "input.d.cts"]) {
    const { code, diagnostics, imports } = transpile(HAND_WRITTEN, { fileName });
    assert.deepEqual({ code, diagnostics, imports }, { code: HAND_WRITTEN, diagnostics: [], imports: ["not-installed"] });
  }
});

test("a @ts-ignore stays with its line in every mode", () => {
  const modes = [{ comments: "keep" }, { comments: "none" }, { transform: () => null }, { transform: () => ({ description: "New.", tags: [] }) }];
  const outputs = modes.map((jsdoc) => transpile(HAND_WRITTEN, { fileName: "input.d.ts", jsdoc }).code);
  assert.doesNotMatch(outputs[1], /The size|A note/);
  assertCompiles(Object.fromEntries(outputs.map((code, index) => [`mode${index}.d.ts`, code])));
});
