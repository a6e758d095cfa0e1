// Holds a table of small sources against TypeScript 6. `forms/README.md` has the format.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { build, transpile } = require("jsdoc-dts");
const { exportedTypes } = require("./exported-types.js");
const { tempFolder } = require("./files.js");
const { compile, createProgram } = require("./typescript.js");

const COMPILER_OPTIONS = { strict: true, module: "preserve", target: "es2022", lib: ["es2023"], types: [], jsx: "preserve" };
const declarationName = (file) => file.replace(/(\.d)?\.([cm]?)[jt]sx?$/, ".d.$2ts").replace(/\.json$/, ".d.json.ts");

function parseTable(text) {
  return text
    .split(/^=== /m)
    .slice(1)
    .map((raw) => {
      const [, name, extension, warning, body] = /^(.*)\.(\w+)(?: warns (\S+))?\n([^]*)/.exec(raw);
      const [sources, expected] = body.split(/^--- means\n/m);
      const [main, ...others] = sources.split(/^--- (.*)\n/m);
      const entry = `input.${extension}`;
      const files = { [entry]: main };
      for (let at = 0; at < others.length; at += 2) files[others[at]] = others[at + 1];
      return { name: `${name} (${extension})`, entry, files, expected, warning, raw };
    });
}

const readTable = (name) => parseTable(fs.readFileSync(path.join(__dirname, "../forms", `${name}.txt`), "utf8"));
const inFolders = (cases, filesOf) =>
  Object.fromEntries(cases.flatMap((it, index) => Object.entries(filesOf(it)).map(([name, text]) => [`${index}/${name}`, text])));

async function declare(folder, sources, options, linked) {
  const [files, diagnostics] = [{}, []];
  if (linked) {
    const result = await build({ ...options, cwd: folder, write: false });
    const relative = (from, file) => path.relative(path.join(folder, from), file).replaceAll(path.sep, "/");
    for (const file of result.files) files[relative("out", file.path)] = file.code;
    return { files, diagnostics: result.diagnostics.map((it) => ({ ...it, fileName: relative(".", it.fileName) })) };
  }
  for (const [fileName, text] of Object.entries(sources)) {
    const result = transpile(text, { ...options, fileName });
    files[declarationName(fileName)] = result.code;
    diagnostics.push(...result.diagnostics);
  }
  return { files, diagnostics };
}

/**
 * Every case is in one program, because starting a compiler costs more than a case.
 * With `valid`, the `mistakes` of a result are the errors that TypeScript finds in its source.
 */
async function compare(cases, { options = {}, linked = false, versions, valid = false } = {}) {
  const compilerOptions = { ...COMPILER_OPTIONS, ...options, allowArbitraryExtensions: true, noEmit: true };
  const sources = inFolders(cases, (it) => it.files);
  const config = { compilerOptions: { ...COMPILER_OPTIONS, ...(linked && options), allowJs: true, rootDir: ".", outDir: "out" }, exclude: ["out", "*/means.*"] };
  const meanings = inFolders(cases, (it) => (it.expected ? { "means.d.ts": it.expected } : {}));
  const source = tempFolder({ ...sources, ...meanings, "tsconfig.json": config });
  const { files, diagnostics } = await declare(source, sources, options, linked);
  const output = tempFolder(files);
  const errors = compile(output, { compilerOptions, versions });

  const open = (folder, names, more) => {
    const roots = names.map((name) => path.join(folder, name));
    const { ts, program } = createProgram(folder, roots, { ...compilerOptions, ...more });
    const describe = exportedTypes(ts, program);
    const file = (name) => program.getSourceFile(path.join(folder, name));
    const mistakes = (name) =>
      [...program.getSyntacticDiagnostics(file(name)), ...program.getSemanticDiagnostics(file(name))].map(
        (it) => `${name}:${it.file.getLineAndCharacterOfPosition(it.start).line + 1}: ${ts.flattenDiagnosticMessageText(it.messageText, " ")}`,
      );
    return { types: (name) => describe(file(name)), mistakes };
  };
  const wanted = open(source, Object.keys({ ...sources, ...meanings }), { allowJs: true, checkJs: true });
  const got = open(output, Object.keys(files));
  const results = cases.map((it, index) => ({
    ...it,
    code: files[`${index}/${declarationName(it.entry)}`],
    wanted: wanted.types(`${index}/${it.expected ? "means.d.ts" : it.entry}`),
    got: got.types(`${index}/${declarationName(it.entry)}`),
    mistakes: valid ? Object.keys(it.files).flatMap((name) => wanted.mistakes(`${index}/${name}`)) : [],
    errors: errors.filter((error) => error.includes(`: ${index}/`)),
    diagnostics: diagnostics.filter(({ fileName }) => fileName.startsWith(`${index}/`)),
  }));
  return { results, strayErrors: errors.filter((error) => !/^TypeScript \d: \d+\//.test(error)) };
}

function assertCase({ wanted, got, mistakes, errors, diagnostics, warning }) {
  assert.deepEqual(mistakes, [], "the source is not valid");
  assert.deepEqual(errors, []);
  assert.deepEqual([...new Set(diagnostics.map((it) => it.code))], warning ? warning.split(",") : []);
  assert.notDeepEqual(wanted, [], "the case exports nothing");
  assert.deepEqual(got, wanted);
}

/** One test for each case of the tables. */
function testForms(title, tables, settings) {
  test(title, async (t) => {
    const { results, strayErrors } = await compare(tables.flatMap(readTable), settings);
    assert.deepEqual(strayErrors, []);
    for (const result of results) await t.test(result.name, () => assertCase(result));
  });
}

module.exports = { assertCase, compare, parseTable, readTable, testForms };
