// transpileDeclaration beside TypeScript's own.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const ts = require("typescript");
const { transpileDeclaration } = require("jsdoc-dts");
const { compile } = require("./support/typescript.js");
const { ROOT } = require("./support/files.js");

const SOURCE = `/** Adds. */
export function add(a: number = 1, b: number): number { return a + b; }
/** @internal */
export const secret: string = "";
`;

const compilerOptionSets = [
  undefined,
  { strict: false },
  { strict: false, strictNullChecks: true },
  { stripInternal: true },
  { removeComments: true },
  { newLine: ts.NewLineKind.CarriageReturnLineFeed },
  { newLine: ts.NewLineKind.LineFeed, target: ts.ScriptTarget.ES2020, outDir: "dist" },
  { newLine: "CRLF", stripInternal: null },
  { declarationMap: true },
  { declarationMap: true, jsx: "preserve", sourceRoot: "/sources", mapRoot: "/maps" },
];

for (const compilerOptions of compilerOptionSets) {
  test(`the result is TypeScript's, with ${JSON.stringify(compilerOptions)}`, () => {
    const comparable = ({ sourceMapText, ...rest }) => ({
      ...rest,
      map: sourceMapText && { ...JSON.parse(sourceMapText), mappings: "" },
    });
    assert.deepEqual(
      comparable(transpileDeclaration(SOURCE, { compilerOptions })),
      comparable(ts.transpileDeclaration(SOURCE, { compilerOptions })),
    );
  });
}

test("moduleDetection and module decide whether a file without imports is a script", () => {
  const { Force, Legacy } = ts.ModuleDetectionKind;
  const sets = [{}, { moduleDetection: Force }, { moduleDetection: "force" }, { module: ts.ModuleKind.NodeNext }];
  for (const compilerOptions of [...sets, { module: "node16" }, { module: "node16", moduleDetection: Legacy }]) {
    const [ours, theirs] = [transpileDeclaration, ts.transpileDeclaration].map((run) => run("let a: 1;", { compilerOptions }));
    assert.equal(ours.outputText, theirs.outputText, JSON.stringify(compilerOptions));
  }
});

test("TypeScript's formatter takes the diagnostics", () => {
  const options = { fileName: "src/a.ts", reportDiagnostics: true };
  const text = "// 😀\r\nexport const a: = 1;";
  const [ours] = transpileDeclaration(text, options).diagnostics;
  const [theirs] = ts.transpileDeclaration(text, options).diagnostics;
  const host = { getCurrentDirectory: () => "", getCanonicalFileName: String, getNewLine: () => "\n" };
  assert.match(ts.formatDiagnostics([ours], host), /^src\/a\.ts\(2,17\): error TS\d+: ./);
  assert.match(ts.formatDiagnosticsWithColorAndContext([ours], host), /export const a: = 1;/);
  assert.deepEqual(
    ours.file.getLineAndCharacterOfPosition(ours.start),
    theirs.file.getLineAndCharacterOfPosition(theirs.start),
  );
});

test("a type that cannot be worked out is a warning", () => {
  const { diagnostics } = transpileDeclaration("export const a = unknowable(1).b;", {});
  assert.deepEqual(
    diagnostics.map((d) => d.category),
    [ts.DiagnosticCategory.Warning],
  );
});

test("TypeScript's own options type fits", () => {
  const files = {
    "a.cts": `import { transpileDeclaration } from "jsdoc-dts";
      import type { TranspileOptions } from "typescript";
      export const text = (options: TranspileOptions): string => transpileDeclaration("", options).outputText;`,
  };
  const paths = {
    "jsdoc-dts": [`${ROOT}/index.d.ts`],
    typescript: [`${ROOT}/node_modules/typescript/lib/typescript.d.ts`],
  };
  assert.deepEqual(compile(files, { versions: [7], compilerOptions: { paths } }), []);
});

test("a wrong call is a TypeError that names the option", () => {
  const wrong = {
    compilerOption: { compilerOption: {} },
    compilerOptions: { compilerOptions: "strict" },
    stripInternal: { compilerOptions: { stripInternal: "yes" } },
    newLine: { compilerOptions: { newLine: 5 } },
    fileName: { fileName: 1 },
    afterDeclarations: { transformers: { afterDeclarations: [() => {}] } },
  };
  for (const [name, options] of Object.entries(wrong)) {
    assert.throws(() => transpileDeclaration("", options), { name: "TypeError", message: new RegExp(name) });
  }
});
