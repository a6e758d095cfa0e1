// The options `report` and `check`, in the API, the command and the plugins.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { build, watch } = require("jsdoc-dts");
const { unifiedDiff } = require("../lib/diff.js");
const { BUNDLERS, createProject } = require("./support/bundlers.js");
const { readFiles, tempFolder, writeFiles } = require("./support/files.js");
const { command, config, eventually, modules, places, read } = require("./support/project.js");

const project = (files) => tempFolder({ "tsconfig.json": config(), ...files });
const ENTRIES = { index: "src/index.ts", tools: "src/tools.js" };

async function reportOf(files, options = { entries: ENTRIES }) {
  const { report, diagnostics } = await build({ cwd: project(files), report: "api.md", write: false, ...options });
  assert.deepEqual(diagnostics, []);
  return report.code;
}

const LIBRARY = {
  "src/index.ts": `/** @license MIT */

    import type { Stream } from "streams";
    export { Tank } from "./tank.js";
    interface Options { /** Prose. */ size?: 'small' | 'large' | null; (a: 2): 2; (a: 1): 1; label: \`\${number | string} | }l\` }
    /** Prose. @deprecated Use the other. */
    export function open(options: Options): Stream;
    /** @alpha */
    export function open(): Stream;
    export function open(): any {}
    export const level = (full: boolean) => (full ? 1 : "empty");
    export const unused = 1;`,
  "src/tank.js": `/** A tank. @beta */
    export class Tank {
      /** @private */ secret = 1;
      /** @param {number} [litres] Prose. */ fill(litres) {}
      /** @deprecated */ drain() {}
    }
    export const notPublic = 1;`,
  "src/tools.js": 'export { Tank as default } from "./tank.js";',
};

const REPORT = `<!-- API report, written by jsdoc-dts. Do not edit. -->

# API report

## index

\`\`\`ts
import { Stream } from "streams";

/** @public */
export const level: (full: boolean) => "empty" | 1;

/** @public @deprecated */
export function open(options: Options): Stream;

/** @alpha */
export function open(): Stream;

interface Options {
  (a: 2): 2;
  (a: 1): 1;
  label: \`\${number | string} | }l\`;
  size?: "large" | "small" | null;
}

/** @beta */
export class Tank {
  /** @deprecated */
  drain(): void;
  fill(litres?: number): void;
}

/** @public */
export const unused = 1;
\`\`\`

## tools

\`\`\`ts
import { Tank } from "./index";

export { Tank as default };
\`\`\`
`;

test("the report is sorted, has signatures and tags and no prose, whatever the layout and the comment options", async () => {
  for (const options of [{}, { bundle: true, format: "cjs" }, { jsdoc: { comments: "none", transform: () => null }, declarationMap: true, newLine: "crlf" }]) {
    assert.equal(await reportOf(LIBRARY, { entries: ENTRIES, ...options }), REPORT);
  }
});

test("the report stays as it is when the source is reordered, reworded, reformatted, moved or ported", async () => {
  const rewritten = {
    "src/index.ts": `export * from "./parts/open.js";
      const unused = 1, level = (full: boolean) => { if (!full) return "empty"; return 1; };
      export { unused, level };
      export { Tank } from "./parts/vessel.js";`,
    "src/parts/open.d.ts": `import { Stream as Flow } from 'streams'\r
      import { Options } from './options'\r
      /**\r\n * @public\r\n * @deprecated\r\n */\r
      export function open ( options : Options ) : Flow\r
      /** Other prose. @alpha */\r
      export function open (): Flow\r\n`,
    "src/parts/options.ts": `export interface Options {
      label: \`\${string|number} | }l\`, // why
      (a: 2): 2,
      size?:
        | null
        | "large" | "small"
      (a: 1): 1
    }`,
    "src/parts/vessel.ts": "/** @beta */ export class Tank { /** @deprecated Now with prose. */ drain() {} #other = 1; fill(litres?: number) {} }",
    "src/tools.js": 'import { Tank } from "./parts/vessel.js";\nexport default Tank;',
  };
  assert.equal(await reportOf(rewritten, { entries: { tools: ENTRIES.tools, index: ENTRIES.index } }), REPORT);
});

test("the report changes with the API, and follows `release`", async () => {
  for (const [from, to] of [["{number} [litres]", "{number} litres"], ["@beta", "@alpha"], ["@deprecated", ""], ["@private", ""]]) {
    assert.notEqual(await reportOf({ ...LIBRARY, "src/tank.js": LIBRARY["src/tank.js"].replace(from, to) }), REPORT, from);
  }
  assert.doesNotMatch(await reportOf(LIBRARY, { entries: ENTRIES, release: "public" }), /Tank|@alpha/);
});

test("without entries each file is a section, and no text of the user's ends a block", async () => {
  const report = await reportOf({ "src/a_[b].js": 'export const fence = "```";', "src/deep/c.cjs": "function run() {}\nmodule.exports = run;" }, {});
  assert.match(report, /^## a_?\\?_?\\\[b\\\]\n\n````ts\n.*\nexport const fence = "```";\n````$/m);
  assert.match(report, /^## deep\/c\n\n```ts\nfunction run\(\): void;\n\nexport = run;\n```$/m);
});

test("the report is written when it changes, and never over another file", async () => {
  const cwd = project({ ...modules("src/a.js"), "README.md": "# Mine\n" });
  const file = path.join(cwd, "etc/api.md");
  assert.ok((await build({ cwd, report: "etc/api.md" })).written.includes(file));
  assert.deepEqual((await build({ cwd, report: "etc/api.md" })).written, []);
  const before = readFiles(cwd);
  for (const report of ["README.md", "src/a.js", "types/a.d.ts"]) {
    assert.deepEqual(places(cwd, await build({ cwd, report, force: true })), [`${report}:1:1 would-overwrite`]);
  }
  assert.deepEqual(places(cwd, await build({ cwd, report: "src" })), ["src:1:1 cannot-write"]);
  await build({ cwd, report: "other.md", write: false });
  assert.deepEqual(readFiles(cwd), before);

  writeFiles(cwd, { "src/a.js": "export const broken = ;" });
  await build({ cwd, report: "etc/api.md" });
  assert.equal(read(cwd, "etc/api.md"), before["etc/api.md"]);
});

test("watch mode keeps the report current", async (t) => {
  const cwd = project(modules("src/a.js"));
  const watcher = watch({ cwd, report: "api.md" }, () => {});
  t.after(() => watcher.close());
  await eventually(() => assert.match(read(cwd, "api.md"), /const value = 1/));
  writeFiles(cwd, { "src/a.js": "export const value = 2;" });
  await eventually(() => assert.match(read(cwd, "api.md"), /const value = 2/));
});

test("--check writes nothing, and fails with a diff for what is missing, differs or would go", () => {
  const cwd = project(modules("src/a.js", "src/b.js", "src/c.js"));
  const check = (...more) => command(cwd, ["--check", "--report", "api.md", ...more]);
  assert.equal(check().status, 1);
  assert.equal(fs.existsSync(path.join(cwd, "types")), false);
  command(cwd, ["--report", "api.md"]);
  assert.match(check().stdout, /^jsdoc-dts: 3 files checked, 0 warnings/);

  fs.rmSync(path.join(cwd, "types/b.d.ts"));
  writeFiles(cwd, { "src/a.js": "export const value = 2;", "types/a.d.ts.map": "\u001b[2J", "types/c.d.ts": "export declare const value = 1;\r\n" });
  const before = readFiles(cwd);
  const { status, stdout } = check("--force");
  assert.equal(status, 1);
  assert.deepEqual(stdout.match(/^\S+(?=\(1,1\): error outdated-output)/gm), ["types/a.d.ts", "types/a.d.ts.map", "types/b.d.ts", "types/c.d.ts", "api.md"]);
  assert.ok(stdout.includes('--- a/types/a.d.ts\n+++ b/types/a.d.ts\n@@ -1,1 +1,1 @@\n-export declare const value = 1;\n+export declare const value = 2;\n'), stdout);
  assert.ok(stdout.includes("+++ /dev/null\n@@ -1,1 +0,0 @@\n-\\u001b[2J\n"));
  assert.ok(stdout.includes("--- /dev/null\n+++ b/types/b.d.ts\n@@ -0,0 +1,1 @@\n+export"));
  assert.match(stdout, /c\.d\.ts.*line ends alone/);
  assert.deepEqual(readFiles(cwd), before);

  assert.deepEqual(command(cwd, ["--check-report", "--report", "api.md"]).stdout.match(/^\S+(?=\(1,1\))/gm), ["api.md"]);
  assert.equal(command(cwd, ["--check"]).status, 0);
});

test("`check` covers bundles, maps, and declarations beside their sources", async () => {
  for (const options of [{ bundle: true, entries: ["src/a.js"], outDir: "out", declarationMap: true }, { include: ["src"] }]) {
    const cwd = tempFolder(modules("src/a.js"));
    const { files } = await build({ cwd, ...options });
    assert.deepEqual((await build({ cwd, ...options, check: true })).diagnostics, []);
    const changed = files[0].path + (files[0].map ? ".map" : "");
    fs.appendFileSync(changed, "\n// edited");
    const { diagnostics, written } = await build({ cwd, ...options, check: true, write: true });
    assert.deepEqual([diagnostics.map((it) => it.fileName), written], [[changed], []]);
    assert.match(diagnostics[0].diff, /^-\/\/ edited\n\\ No newline at end of file$/m);
  }
});

test("with -b, one report and one check cover every project", () => {
  const cwd = tempFolder({
    "tsconfig.json": { files: [], references: [{ path: "b" }, { path: "a" }] },
    "a/tsconfig.json": config({ composite: true }),
    "b/tsconfig.json": config({ composite: true }, { references: [{ path: "../a" }] }),
    "a/src/index.js": "export const first = 1;",
    "b/src/index.js": 'import { first } from "../../a/src/index.js";\nexport const second = [first];',
  });
  assert.equal(command(cwd, ["-b", "--report", "api.md"]).status, 0);
  assert.match(read(cwd, "api.md"), /## a\/index[^]*first = 1[^]*## b\/index[^]*second: number\[\]/);
  assert.equal(command(cwd, ["-b", "--report", "api.md", "--check"]).status, 0);
  writeFiles(cwd, { "a/src/index.js": "export const first = 2;" });
  const { stdout } = command(cwd, ["-b", "--report", "api.md", "--check"]);
  assert.deepEqual(stdout.match(/^\S+(?=\(1,1\))/gm), ["a/types/index.d.ts", "api.md"]);
});

test("wrong calls are refused", async () => {
  const cwd = project(modules("src/a.js"));
  for (const args of ["--check --watch", "--check --clean", "--check --fix", "--check-report", "--report", "-b a b --report api.md"]) {
    assert.equal(command(cwd, args.split(" ")).status, 2, args);
  }
  for (const options of [{ check: "yes" }, { check: "report" }, { check: true, clean: true }, { report: "" }, { report: true }]) {
    await assert.rejects(build({ cwd, ...options }), { name: "TypeError", message: /^option "(check|report)"/ });
  }
  assert.throws(() => watch({ cwd, check: true }, () => {}), TypeError);
});

test("a diff turns one text into the other, with the fewest changes", () => {
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const lines = () => Array.from({ length: random(40) }, () => `${random(4)}\n`);
  for (let round = 0; round < 300; round++) {
    const a = lines();
    const b = round % 2 ? lines() : a.filter(() => random(12)).toSpliced(random(40), 0, "new\n");
    const diff = unifiedDiff("f", a.join(""), b.join(""));
    const patched = [...a];
    for (const [, start, length, body] of diff.matchAll(/^@@ -\S+ \+(\d+),(\d+) @@\n([^@]*)/gm)) {
      const side = (mark) => body.split(/(?<=\n)/).filter((line) => line[0] !== mark).map((line) => line.slice(1));
      assert.deepEqual(patched.splice(start - Math.min(length, 1), side("+").length, ...side("-")), side("+"));
    }
    assert.deepEqual(patched, b);
    const common = a.reduce((above, line) => b.reduce((row, other, j) => [...row, line === other ? above[j] + 1 : Math.max(row[j], above[j + 1])], [0]), Array(b.length + 1).fill(0));
    assert.equal(diff.match(/^[-+][^-+]/gm)?.length ?? 0, a.length + b.length - 2 * common.at(-1));
  }
});

for (const [name, tree] of [["Rollup 4", true], ["Vite 8", false], ["tsup 8", false]]) {
  test(`${name}: release, report and check`, async () => {
    const files = {
      "package.json": { type: "module" },
      "src/index.js": 'export { kept } from "./inner.js";\n/** @beta */\nexport const soon = 1;',
      "src/inner.js": "export const kept = 1, notPublic = 2;",
    };
    const options = '{ release: "public", report: "api.md", check: JSON.parse(fs.readFileSync("check.json", "utf8")) }';
    const bundler = BUNDLERS.find((it) => it.name === name);
    const library = createProject(bundler, { files, build: JSON.stringify({ entries: ["src/index.js"], tree }), options });
    const run = (check) => (writeFiles(library.cwd, { "check.json": JSON.stringify(check) }), library.build());

    assert.equal((await run(false)).status, 0);
    const [report, declarations] = ["api.md", "dist/index.d.ts"].map(library.read);
    assert.match(report, /## index\n\n```ts\n.*\nexport const kept = 1;\n```\n$/);
    assert.doesNotMatch(declarations, /soon/);
    assert.equal((await run(true)).status, 0);

    writeFiles(library.cwd, { "src/index.js": "export const other = 1;" });
    const { status, log } = await run(true);
    assert.notEqual(status, 0);
    assert.match(log, /\+export const other = 1;[^]*\+export declare const other = 1;/);
    assert.deepEqual(["api.md", "dist/index.d.ts"].map(library.read), [report, declarations]);
  });
}
