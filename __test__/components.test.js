// How components join a build, whichever their framework.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { SourceMap } = require("node:module");
const path = require("node:path");
const { test } = require("node:test");
const { build, fix, watch } = require("jsdoc-dts");
const { ROOT, listFiles, writeFiles } = require("./support/files.js");
const { command, config, eventually, places, read } = require("./support/project.js");
const { binOf, run } = require("./support/run.js");
const { assertCompiles } = require("./support/typescript.js");
const { CONSUMER, setup, vueProject } = require("./support/vue.js");

const button = (type) => `<template><p>é😀<slot /></p></template>\n${setup(`defineProps<{\n  label: ${type}\n}>()`)}`;
const LIBRARY = {
  "src/index.ts": `import Button from "./Button.vue";\nexport { Button };\nexport const parts = { Button };\n`,
  "src/Button.vue": button("string"),
  "src/shims.d.ts": `declare module "*.vue" { const component: { shim: true }; export default component }`,
};

function assertHasLabel(cwd, entry) {
  writeFiles(cwd, {
    "use.ts": `import { Button, parts } from "./${entry}";
      export const label: string = new Button().$props.label + new parts.Button().$props.label;
      // @ts-expect-error
      export const wrong: number = new parts.Button().$props.label;`,
  });
  assertCompiles(cwd, { roots: ["use.ts"], compilerOptions: { ...CONSUMER, skipLibCheck: true }, versions: [6] });
}

test("an imported component joins, wins over the shim, and the shim is not published", () => {
  const cwd = vueProject({ ...LIBRARY, "tsconfig.json": config(CONSUMER, { include: ["src/*.ts"] }) });
  assert.equal(command(cwd).status, 0);
  assert.deepEqual(listFiles(path.join(cwd, "types")), ["Button.vue.d.ts", "index.d.ts"]);
  assert.match(read(cwd, "types/index.d.ts"), /Button: typeof Button/);
  assertHasLabel(cwd, "types/index.js");
});

test("a bundle takes a component in, and a component can be its entry", async () => {
  const cwd = vueProject(LIBRARY);
  assert.deepEqual(places(cwd, await build({ cwd, entries: ["src/index.ts", "src/Button.vue"], bundle: true })), []);
  assert.deepEqual(listFiles(path.join(cwd, "types")).filter((it) => /^(index|Button)\.d\.ts$/.test(it)).length, 2);
  assertHasLabel(cwd, "types/index.js");
});

test("a component and a script that would share a declaration file get one each", async () => {
  const cwd = vueProject({
    "src/index.ts": `export { default as Button } from "./Button.vue"; export { size } from "./Button.vue.js";`,
    "src/Button.vue": button("string"),
    "src/Button.vue.ts": "export const size = 1;",
  });
  assert.deepEqual(places(cwd, await build({ cwd })), []);
  assert.deepEqual(listFiles(path.join(cwd, "types")), ["Button.d.vue.ts", "Button.vue.d.ts", "index.d.ts"]);
  writeFiles(cwd, {
    "use.ts": `import { Button, size } from "./types/index.js";
      export const both: [string, 1] = [new Button().$props.label, size];`,
  });
  assertCompiles(cwd, { roots: ["use.ts"], compilerOptions: { ...CONSUMER, skipLibCheck: true }, versions: [6] });
});

test("a hand-written declaration speaks for a component, and an alias to one is rewritten", async () => {
  const cwd = vueProject(
    {
      "src/index.ts": `import A from "./A.vue"; import B from "lib/B.vue"; import C from "lib/C.vue"; import D from "lib/D.vue";
        export const a = A + B + C, d = new D().$props.label;
        export { default as E } from "@/E.vue";`,
      "src/A.vue": button("string"),
      "src/A.vue.d.ts": "declare const a: number; export default a;",
      "src/E.vue": button("string"),
      "node_modules/lib/package.json": { name: "lib" },
      "node_modules/lib/B.vue": button("string"),
      "node_modules/lib/B.d.vue.ts": "declare const b: number; export default b;",
      "node_modules/lib/C.vue.d.ts": "declare const c: number; export default c;",
      "node_modules/lib/D.vue": button("boolean"),
    },
    { paths: { "@/*": ["./src/*"] } },
  );
  assert.deepEqual(places(cwd, await build({ cwd })), []);
  assert.match(read(cwd, "types/index.d.ts"), /a: number;[^]*d: boolean;[^]*"\.\/E\.vue"/);
  assert.equal(read(cwd, "types/A.vue.d.ts"), read(cwd, "src/A.vue.d.ts"));
});

test("a declaration map leads into the component", async () => {
  const cwd = vueProject(LIBRARY, { declarationMap: true });
  await build({ cwd });
  const lines = read(cwd, "types/Button.vue.d.ts").split("\n");
  const map = new SourceMap(JSON.parse(read(cwd, "types/Button.vue.d.ts.map")));
  const line = lines.findIndex((it) => it.includes("label"));
  const { originalSource, originalLine, originalColumn } = map.findEntry(line, lines[line].indexOf("label"));
  assert.deepEqual([originalSource, originalLine, originalColumn], ["../src/Button.vue", 3, 2]);
});

test("a missing import is reported at its place in the component", async () => {
  const source = `<template />\n${setup(`import type { A } from "./gone.js";\ndefineProps<A>()`)}`;
  const cwd = vueProject({ "src/A.vue": source });
  assert.deepEqual(places(cwd, await build({ cwd, entries: ["src/A.vue"], bundle: true })), ["src/A.vue:3:24 unresolved-import"]);
});

test("watch mode follows components as they change, come and go, beside their sources too", async (t) => {
  const index = `import Button from "./Button.vue";\nexport const label = new Button().$props.label;\n`;
  const cwd = vueProject({ "src/index.ts": index, "src/Button.vue": button("string") }, { outDir: undefined });
  const watcher = watch({ cwd }, () => {});
  t.after(() => watcher.close());
  await eventually(() => assert.match(read(cwd, "src/index.d.ts"), /label: string/));
  writeFiles(cwd, { "src/Button.vue": button("number"), "src/New.vue": button("1") });
  await eventually(() => assert.match(read(cwd, "src/index.d.ts") + read(cwd, "src/New.vue.d.ts"), /label: number[^]*label: 1/));
  fs.rmSync(path.join(cwd, "src/New.vue"));
  await eventually(() => assert.ok(!fs.existsSync(path.join(cwd, "src/New.vue.d.ts"))));
});

test("fix leaves a component and its importers as they are, and still fixes other scripts", async () => {
  const loop = "export function loop(n: number) { return n ? [loop(n - 1)].length : 0 }";
  const source = `<script lang="ts">\n${loop}\n</script>`;
  const cwd = vueProject({
    "src/A.vue": source,
    "src/b.ts": "export const b = ((a) => a)(...[1] as [1]);",
    "src/c.ts": `import A from "./A.vue";\nexport const c = ((a) => a)(...[A] as const);`,
    "src/shims.d.ts": LIBRARY["src/shims.d.ts"],
  });
  fs.symlinkSync(path.join(ROOT, "node_modules/typescript"), path.join(cwd, "node_modules/typescript"), "junction");
  const { edits, diagnostics } = await fix({ cwd });
  assert.equal(read(cwd, "src/A.vue"), source);
  assert.deepEqual([...new Set(edits.map((it) => path.basename(it.fileName)))], ["b.ts"]);
  assert.deepEqual(places(cwd, { diagnostics }), ["src/A.vue:2:17 circular-type", "src/c.ts:2:14 needs-checker"]);
  assert.match(diagnostics[1].help, /A\.vue/);
});

for (const [vite, key] of [["vite", "rolldownOptions"], ["vite6", "rollupOptions"]]) {
  test(`${vite} with preserved modules gets a declaration beside each script`, async () => {
    const cwd = vueProject({
      ...LIBRARY,
      "src/Button.vue": `${button("string")}<style>p { color: red }</style>`,
      "vite.config.mjs": `import vue from "@vitejs/plugin-vue";
        import dts from "jsdoc-dts/vite";
        export default { plugins: [vue(), dts()], build: {
          lib: { entry: "src/index.ts", formats: ["es"] },
          ${key}: { external: ["vue"], output: { preserveModules: true, preserveModulesRoot: "src", entryFileNames: "[name].js" } },
        } };`,
    });
    fs.symlinkSync(path.join(ROOT, "node_modules/@vitejs"), path.join(cwd, "node_modules/@vitejs"), "junction");
    await run(process.execPath, [binOf(vite, "vite"), "build"], { cwd });
    const declarations = listFiles(path.join(cwd, "dist")).filter((it) => it.endsWith(".d.ts"));
    assert.equal(declarations.length, 2, String(declarations));
    for (const name of declarations) assert.ok(fs.existsSync(path.join(cwd, "dist", name.replace(/d\.ts$/, "js"))), name);
    assertHasLabel(cwd, "dist/index.js");
  });
}
