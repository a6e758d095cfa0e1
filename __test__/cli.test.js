"use strict";
const assert = require("node:assert/strict");
const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const path = require("node:path");
const { test } = require("node:test");
const { FLAGS, parseFlags } = require("../lib/cli/flags.js");
const { ROOT, listFiles, tempFolder, writeFiles } = require("./support/files.js");
const { BIN, command, config, eventually, modules, read } = require("./support/project.js");

const WARNS = 'export let unknown = nowhere; import { nowhere } from "nowhere";\n';

test("takes tsc's spellings, in any letter case", () => {
  const cwd = tempFolder({ "app/tsconfig.json": {}, ...modules("app/src/a.js") });
  const args = "-P app --OUTDIR out --rootdir=app/src --declaration --emitDeclarationOnly true --allowJs --noCheck --skipLibCheck";
  const { status, stdout } = command(cwd, `${args} --declarationMap TRUE --noEmit false --stripInternal false`.split(" "));
  assert.match(stdout, /^jsdoc-dts: 1 file, 0 warnings, [\d.]+ m?s\n$/);
  assert.equal(status, 0);
  assert.deepEqual(listFiles(path.join(cwd, "out")), ["a.d.ts", "a.d.ts.map"]);
});

test("accepts every compiler option of TypeScript 6, but for those that it names", () => {
  const refused = require("typescript").optionDeclarations.filter(({ name, isTSConfigOnly }) => {
    try {
      return !isTSConfigOnly && !parseFlags([`--${name}`, "null"]);
    } catch (error) {
      return /unknown flag|not supported/.test(error.message);
    }
  });
  const otherJobs = "all init showConfig listFilesOnly generateCpuProfile generateTrace outFile noResolve";
  const removed = `out charset importsNotUsedAsValues keyofStringsOnly noImplicitUseStrict noStrictGenericChecks
    preserveValueImports suppressExcessPropertyErrors suppressImplicitAnyIndexErrors`;
  assert.deepEqual(refused.map(({ name }) => name).sort(), `${otherJobs} ${removed}`.split(/\s+/).sort());
});

test("takes tsc's null, response files, and -d for a dry run after -b", () => {
  const cwd = tempFolder({
    "tsconfig.json": config({ declarationDir: "never" }),
    "args.txt": '--declarationDir null\r\n--outDir "my out" --noUnusedLocals',
    "circle.txt": "@circle.txt",
    ...modules("src/a.js"),
  });
  assert.match(command(cwd, ["-b", "-d", "-v"]).stdout, /1 file \(0 written\)/);
  assert.match(command(cwd, ["@circle.txt"]).stdout, /^@circle\.txt\(1,1\): error cannot-read/);
  assert.equal(command(cwd, ["@args.txt"]).status, 0);
  assert.deepEqual(listFiles(cwd).filter((name) => name.endsWith(".d.ts")), ["my out/a.d.ts"]);
});

test("builds folders with no config, and with --noEmit writes nothing", () => {
  const cwd = tempFolder(modules("src/a.js", "src/b/c.mjs"));
  assert.match(command(cwd, ["src", "--outDir", "types", "--noEmit"]).stdout, /2 files \(0 written\)/);
  assert.equal(command(cwd, ["src", "--outDir", "types"]).status, 0);
  assert.deepEqual(listFiles(path.join(cwd, "types")), ["a.d.ts", "b/c.d.mts"]);
});

test("-b builds and cleans each project that is named", () => {
  const cwd = tempFolder({ "a/tsconfig.json": config(), "b/tsconfig.json": config(), ...modules("a/src/a.js", "b/src/b.js") });
  const outputs = () => listFiles(cwd).filter((name) => name.endsWith(".d.ts"));
  assert.equal(command(cwd, ["-b", "a", "b", "--force"]).status, 0);
  assert.deepEqual(outputs(), ["a/types/a.d.ts", "b/types/b.d.ts"]);
  assert.match(command(cwd, ["-b", "a", "--clean"]).stdout, /1 removed/);
  assert.deepEqual(outputs(), ["b/types/b.d.ts"]);
});

test("passes the comment options on", () => {
  const cwd = tempFolder({
    "a.js": "/**\n * Text.\n * @since 1\n * @author me\n */\nexport const a = 1;",
    "hook.mjs": "export default (doc) => ({ ...doc, description: doc.description.toUpperCase() });",
  });
  command(cwd, ["a.js", "--remove-tags", "since,author", "--transform", "hook.mjs"]);
  assert.match(read(cwd, "a.d.ts"), /\/\*\* TEXT\. \*\//);
});

test("a warning has tsc's one-line form, and fails only with --deny-warnings", () => {
  const cwd = tempFolder({ "tsconfig.json": config(), "src/a.ts": WARNS });
  const { status, stdout } = command(cwd);
  assert.match(stdout, /^src\/a\.ts\(1,12\): warning unseen-type: .*\njsdoc-dts: 1 file, 1 warning, /);
  assert.deepEqual([status, command(cwd, ["--deny-warnings"]).status], [0, 1]);
  const { diagnostics, files } = JSON.parse(command(cwd, ["--json"]).stdout);
  assert.deepEqual([diagnostics[0].code, files], ["unseen-type", [path.join(cwd, "types/a.d.ts")]]);
});

test("says when tsc would also have written JavaScript", () => {
  const cwd = tempFolder({ "tsconfig.json": config({ emitDeclarationOnly: false }), ...modules("src/a.ts") });
  assert.match(command(cwd, ["--deny-warnings"]).stdout, /^note: tsc would also write JavaScript/);
  assert.doesNotMatch(command(cwd, ["--emitDeclarationOnly"]).stdout, /note/);
});

test("notes the imports in the output that lead to no file", () => {
  const source = 'export * from "./gone.js";\nexport * from "./lost.js";\nimport "./a.css";\nimport { run } from "./code.js";\nrun();';
  const { status, stdout } = command(tempFolder({ "tsconfig.json": config(), "src/a.js": source }), ["--deny-warnings"]);
  assert.match(stdout, /^note: src\/a\.js\(1,15\): cannot find `\.\/gone\.js`, nor the files of 1 more import,/);
  assert.equal(status, 0);
});

test("--pretty shows frames for the first diagnostics and counts for the last", () => {
  const many = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`src/${i}.ts`, `\t${WARNS}`]));
  const cwd = tempFolder({ "tsconfig.json": config(), ...many });
  const { stdout } = command(cwd, ["--pretty"]);
  assert.ok(stdout.includes(`  1 |     ${WARNS}    | ${" ".repeat(15)}${"~".repeat(7)}\n`), stdout.slice(0, 400));
  assert.match(stdout, /260 more in 260 files: 260 unseen-type/);
  assert.ok(stdout.split("\n").length < 100);
  assert.ok(!stdout.includes("\x1b"));
  assert.ok(command(cwd, ["--pretty"], { env: { FORCE_COLOR: "1" } }).stdout.includes("\x1b[1;33mwarning"));
});

test("no escape sequence in a file or its name reaches the terminal", () => {
  const name = process.platform === "win32" ? "src/\u009b.ts" : "src/\x1b[2J\n.ts";
  const cwd = tempFolder({ "tsconfig.json": config(), [name]: 'export class A { "\x1b]0;x\x07\u009b\u202e" = nowhere; } import { nowhere } from "nowhere";' });
  for (const args of [[], ["--pretty"], ["--json"], ["--force", "--listEmittedFiles"], ["--\x1b[2J"]]) {
    const { stdout, stderr } = command(cwd, args);
    assert.match(stdout + stderr, /\\u00[19]b/);
    for (const control of "\x1b\x07\u009b\u202e") assert.ok(!(stdout + stderr).includes(control), args.join());
  }
});

test("an error exits with 1, and a wrong call with 2", () => {
  const cwd = tempFolder();
  assert.equal(command(cwd, ["-p", "gone"]).status, 1);
  assert.match(command(cwd, ["gone", "--ignoreConfig"]).stdout, /^gone\(1,1\): error cannot-read/);
  const wrong = {
    "--outdri x": /unknown flag --outdri\. Did you mean --outDir\?/,
    "--deny": /Did you mean --deny-warnings\?/,
    "--outDir": /--outDir takes a path/,
    "--outDir --watch": /--outDir takes a path/,
    "--newLine cr": /--newLine takes lf or crlf, not "cr"/,
    "--bundle": /needs an entry/,
    "--dry-run": /needs --fix/,
    "--inline x": /"inline" needs "bundle"/,
    "--alias x": /name=path/,
  };
  for (const [args, message] of Object.entries(wrong)) {
    const { status, stderr } = command(cwd, args.split(" "));
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
});

test("a module that Node preloads still sees the process end", () => {
  const cwd = tempFolder({
    "src/a.js": "export const a = 1;",
    "preload.cjs": `process.on("exit", (code) => require("node:fs").writeFileSync("ended.txt", String(code)));`,
  });
  const args = ["--require", "./preload.cjs", BIN, "src", "--outDir", "types"];
  assert.equal(spawnSync(process.execPath, args, { cwd }).status, 0);
  assert.equal(read(cwd, "ended.txt"), "0");
});

test("--help and the manual name every flag, and --version is the package's", () => {
  const { stdout } = command(ROOT, ["--help"]);
  assert.match(stdout, /does not check types/);
  for (const [name] of Object.values(FLAGS).flat()) {
    for (const text of [stdout, read(ROOT, "docs/cli.md")]) assert.match(text, new RegExp(`--${name}\\b`));
  }
  assert.equal(command(ROOT, ["-v"]).stdout, `${require("../package.json").version}\n`);
});

test("--watch builds on a change and ends on Ctrl-C", async (t) => {
  const cwd = tempFolder({ "tsconfig.json": config(), ...modules("src/a.js") });
  const child = spawn(process.execPath, [BIN, "-w"], { cwd });
  t.after(() => child.kill());
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  await eventually(() => assert.match(output, /1 file, .*Watching/));
  writeFiles(cwd, modules("src/b.js"));
  await eventually(() => assert.match(output, /2 files \(1 written\)/));
  child.kill("SIGINT");
  const [status] = await once(child, "exit");
  if (process.platform !== "win32") assert.equal(status, 0);
});
