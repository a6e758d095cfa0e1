// Runs every folder of cases/. All are compiled together, because starting a compiler costs more than a case.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { compile, createProgram } = require("./support/typescript.js");

const CASES = path.join(__dirname, "cases");
const declarationName = (file) => file.replace(/\.([cm]?)[jt]sx?$/, ".d.$1ts");
const stage = tempFolder({ "package.json": { type: "module" } });

function prepare(name) {
  const { "consumer.ts": consumer, "expect.json": json = "{}", ...sources } = readFiles(path.join(CASES, name));
  const expect = JSON.parse(json);
  const files = { "consumer.ts": consumer };
  for (const [fileName, text] of Object.entries(sources)) {
    files[declarationName(fileName)] = transpile(text, { ...expect.options, fileName }).code;
  }
  writeFiles(path.join(stage, name), files);
  const entry = Object.keys(files).find((file) => file.startsWith("input."));
  return { name, expect, entry: path.join(stage, name, entry) };
}

const cases = fs
  .readdirSync(CASES)
  .filter((name) => name !== "README.md")
  .map(prepare);
const errors = compile(stage);
const { ts, program } = createProgram(
  stage,
  cases.map(({ entry }) => entry),
);
const checker = program.getTypeChecker();

/** The symbol of a dotted name, from the exports of a file down through types and values. */
function find(file, dottedName) {
  return dottedName.split(".").reduce((owner, name) => {
    const member =
      (owner.flags & ts.SymbolFlags.Type && checker.getDeclaredTypeOfSymbol(owner).getProperty(name)) ||
      owner.exports?.get(name) ||
      checker.getTypeOfSymbol(owner).getProperty(name);
    assert.ok(member, `${dottedName} is not declared`);
    return member.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(member) : member;
  }, checker.resolveExternalModuleSymbol(file.symbol));
}

function hover(symbol) {
  return [symbol, ...checker.getTypeOfSymbol(symbol).getCallSignatures()]
    .flatMap((owner) => [owner.getDocumentationComment(checker), ...owner.getJsDocTags(checker).map((tag) => tag.text)])
    .map(ts.displayPartsToString)
    .join(" ");
}

test("every error belongs to a case", () => {
  assert.deepEqual(
    errors.filter((error) => !cases.some(({ name }) => error.includes(`: ${name}/`))),
    [],
  );
});

for (const { name, expect, entry } of cases) {
  test(name, () => {
    const file = program.getSourceFile(entry);
    assert.deepEqual(
      errors.filter((error) => error.includes(`: ${name}/`)),
      [],
    );
    for (const [dottedName, text] of Object.entries(expect.docs ?? {})) {
      assert.ok(hover(find(file, dottedName)).includes(text), `no "${text}" on ${dottedName} in\n${file.text}`);
    }
    for (const dottedName of expect.deprecated ?? []) {
      const tags = find(file, dottedName).getJsDocTags(checker);
      assert.ok(
        tags.some((tag) => tag.name === "deprecated"),
        `${dottedName} is not deprecated in\n${file.text}`,
      );
    }
    const counts = [...Object.entries(expect.counts ?? {}), ...(expect.absent ?? []).map((text) => [text, 0])];
    for (const [text, count] of counts) {
      assert.equal(file.text.split(text).length - 1, count, `"${text}" must appear ${count} times in\n${file.text}`);
    }
  });
}
