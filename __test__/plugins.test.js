// Every plugin in its real bundler, on a library of JavaScript and TypeScript.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { describe, test } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { BUNDLERS, createProject, skipReason } = require("./support/bundlers.js");
const { listFiles, writeFiles } = require("./support/files.js");
const { run } = require("./support/run.js");
const { assertCompiles } = require("./support/typescript.js");

const dependency = (name, types) => ({
  [`node_modules/${name}/package.json`]: { name, version: "1.0.0", main: "index.js" },
  [`node_modules/${name}/index.js`]: "",
  [`node_modules/${name}/index.d.ts`]: types,
});

const LIBRARY = {
  "package.json": { name: "tanks", type: "module", types: "dist/index.d.ts", dependencies: { shipped: "1" } },
  "tsconfig.json": {
    compilerOptions: {
      allowJs: true,
      strict: true,
      module: "preserve",
      noEmit: true,
      stripInternal: true,
      paths: { "@shapes/*": ["./src/shapes/*"] },
    },
    include: ["src"],
  },
  ...dependency("shipped", "export interface Shipped { shipped: 1 }"),
  ...dependency("kept-out", "export interface KeptOut { keptOut: 1 }"),
  ...dependency("only-here", "export interface OnlyHere { onlyHere: 1 }"),
  "src/index.ts": `import "./style.css";
    import version from "virtual:version";
    import type { Shipped } from "shipped";
    import type { KeptOut } from "kept-out";
    import type { OnlyHere } from "only-here";
    export { Tank } from "./parts/tank.js";
    export type { Level } from "./level.js";
    export type { Gauge } from "~/gauge.js";
    export function describe(part: Shipped | KeptOut | OnlyHere): string { return version + String(part); }
    /** @internal */
    export const secret: number = 1;`,
  "src/fill.js": `/** @import { Tank } from "./parts/tank.js" */
    /**
     * Fills a tank.
     * @param {Tank} tank
     * @param {import("./level.js").Level} level
     */
    export default function fill(tank, level) {}`,
  "src/parts/tank.js": `export class Tank {
      #sealed = true;
      /** @type {import("@shapes/shape.js").Shape} */
      shape = "round";
    }`,
  "src/level.ts": `export type Level = "half" | "full";`,
  "src/shapes/shape.d.ts": `export type Shape = "round" | "square";`,
  "src/aliased/gauge.ts": `import type { Needle } from "~/needle.js"; export interface Gauge { needle: Needle }`,
  "src/aliased/needle.ts": `export type Needle = number;`,
  "src/style.css": "a { color: red }",
};
const ENTRIES = `{ index: "src/index.ts", filler: "src/fill.js" }`;
const BUILD = `{ entries: ${ENTRIES}, external: [/^kept-/], alias: { "~": "./src/aliased" } }`;
const SMALL = {
  "package.json": { name: "small", type: "module" },
  "src/index.ts": `export type { Level } from "./level.js";\nexport const one: number = 1;`,
  "src/level.ts": `export type Level = "first";`,
};
const SMALL_BUILD = `{ entries: { index: "src/index.ts" } }`;

const COMMONJS = {
  "package.json": { name: "pumps", type: "module" },
  "src/pump.cjs": `/** @typedef {1 | 2} Speed */
    /** @param {Speed} speed */
    module.exports = function pump(speed) {};`,
  "src/parts.cjs": `/** @typedef {"in" | "out"} Side */
    /** @param {Side} side */
    exports.open = function (side) {};`,
  "src/index.cjs": `module.exports = require("./parts.cjs");`,
};

const COMPONENTS = {
  "package.json": { name: "panel", type: "module", peerDependencies: { vue: "3", svelte: "5" } },
  "src/index.ts": `export { default as Lamp } from "./Lamp.vue";`,
  "src/Lamp.vue": `<script setup lang="ts">defineProps<{ lit: boolean }>()</script>`,
  "src/Dial.svelte": `<script>/** @type {{ angle: number }} */\nlet { angle } = $props();</script>`,
};
const USE_COMPONENTS = `import type { ComponentProps } from "svelte";
  import Dial from "./dist/dial.js";
  import { Lamp } from "./dist/index.js";
  export const right: [ComponentProps<typeof Dial>, boolean] = [{ angle: 1 }, new Lamp().$props.lit];
  // @ts-expect-error
  export const angle: ComponentProps<typeof Dial> = { angle: "up" };
  // @ts-expect-error
  export const lit: string = new Lamp().$props.lit;`;

const USE = `
  const tank = new library.Tank();
  const level: library.Level = "half";
  fill(tank, level);
  // @ts-expect-error
  fill(tank, "empty");
  // @ts-expect-error
  tank.shape = "flat";
  // @ts-expect-error
  library.describe({ onlyHere: 2 });
  // @ts-expect-error
  const gauge: library.Gauge = { needle: "up" };
  // @ts-expect-error
  library.secret;`;

async function build(bundler, description) {
  const project = createProject(bundler, description);
  const { status, log } = await project.build();
  assert.equal(status, 0, log);
  return { ...project, log };
}

const declarations = (project) =>
  listFiles(path.join(project.cwd, "dist")).filter((name) => /\.d\.[cm]?ts$/.test(name));

/** Compiles an ESM and a CommonJS consumer, the second by what the CommonJS bundle really exports. */
async function assertConsumersCompile({ cwd }, fillName) {
  const kind = await run(process.execPath, ["-p", `typeof require("./dist/${fillName}.cjs")`], { cwd });
  fs.rmSync(path.join(cwd, "src"), { recursive: true });
  writeFiles(cwd, {
    "use.mts": `import * as library from "./dist/index.js"; import fill from "./dist/${fillName}.js"; ${USE}`,
    "use.cts": `import library = require("./dist/index.cjs"); import exported = require("./dist/${fillName}.cjs");
      const fill = ${kind.trim() === "function" ? "exported" : "exported.default"}; ${USE}`,
  });
  assertCompiles(cwd, { roots: ["use.mts", "use.cts"] });
}

/** Does `change` again and again until it shows, because no bundler says when its watcher is ready. */
async function until(watcher, isDone, change = () => {}) {
  for (let turn = 0; !isDone(); turn++) {
    assert.ok(turn < 1200, `gave up on ${isDone}\n${watcher.log}`);
    if (turn % 30 === 3) change();
    await sleep(50);
  }
}

for (const bundler of BUNDLERS) {
  describe(bundler.name, { skip: skipReason(bundler), concurrency: 2 }, () => {
    test("components get their props, as imports and as an entry", async () => {
      const entries = `{ index: "src/index.ts", dial: "src/Dial.svelte" }`;
      const packages = { vue: "vue", svelte: "svelte" };
      const project = await build(bundler, { files: COMPONENTS, packages, build: `{ entries: ${entries} }` });
      fs.rmSync(path.join(project.cwd, "src"), { recursive: true });
      writeFiles(project.cwd, { "use.mts": USE_COMPONENTS });
      assertCompiles(project.cwd, { roots: ["use.mts"], compilerOptions: { skipLibCheck: true }, versions: [6] });
    });

    test("each entry gets a bundle for each format, from one pass over the sources", async () => {
      const options = `{ declarationMap: true, jsdoc: { transform(doc, on) { if (on.name === "fill") console.log("saw fill") } } }`;
      const project = await build(bundler, { files: LIBRARY, build: BUILD, options });
      const entries = declarations(project).filter((name) => /^(index|filler)\./.test(name));
      assert.deepEqual(entries, ["filler.d.cts", "filler.d.ts", "index.d.cts", "index.d.ts"]);
      assert.equal(project.log.match(/saw fill/g).length, 1);
      assert.doesNotMatch(project.log, /plugin:? jsdoc-dts/);
      assert.match(project.read("dist/filler.d.ts"), /Fills a tank/);
      assert.match(
        project.read("dist/index.d.ts"),
        /from "shipped"[^]*from "kept-out"|from "kept-out"[^]*from "shipped"/,
      );
      assert.ok(JSON.parse(project.read("dist/filler.d.cts.map")).sources.includes("../src/fill.js"));
      fs.rmSync(path.join(project.cwd, "node_modules/only-here"), { recursive: true });
      await assertConsumersCompile(project, "filler");
    });

    test("preserved modules get a tree", { skip: bundler.tool === "webpack" && "it preserves none" }, async () => {
      // esbuild has no aliases when it does not bundle.
      const options = ["tsup", "esbuild"].includes(bundler.tool) ? `{ alias: { "~": "./src/aliased" } }` : undefined;
      const entries = JSON.stringify(["src/index.ts", "src/fill.js", ...(options ? ["src/parts/tank.js"] : [])]);
      const project = await build(bundler, {
        files: LIBRARY,
        build: `{ ...${BUILD}, entries: ${entries}, tree: true }`,
        options,
      });
      const modules = ["aliased/gauge", "aliased/needle", "fill", "index", "level", "parts/tank", "shapes/shape"];
      assert.deepEqual(
        declarations(project),
        modules.flatMap((name) => [`${name}.d.cts`, `${name}.d.ts`]),
      );
      await assertConsumersCompile(project, "fill");
    });

    for (const bundle of [true, false]) {
      test(`a CommonJS entry is declared as what its script exports, with bundle: ${bundle}`, async () => {
        const description = `{ entries: ["src/pump.cjs", "src/parts.cjs", "src/index.cjs"], commonjs: true }`;
        const options = `{ bundle: ${bundle}, declarationMap: true }`;
        const { cwd, log } = await build(bundler, { files: COMMONJS, build: description, options });
        // Rspack makes an ES module with no exports of `module.exports = function`.
        const hasPump = bundler.name !== "Rspack";
        assert.equal(log.includes('"pump" gets no declarations'), !hasPump, log);
        const script = `console.log("open" in (await import("./dist/parts.js")))`;
        const hasNames =
          (await run(process.execPath, ["--input-type=module", "-e", script], { cwd })).trim() === "true";
        const uses = `
          pump(1), parts.open("in"), index.open("out");
          // @ts-expect-error
          pump(3);
          // @ts-expect-error
          parts.open("up");`;
        writeFiles(cwd, {
          "use.mts": `import pump from "./dist/pump.${hasPump ? "js" : "cjs"}"; import index from "./dist/index.js";
            import parts, { type Side } from "./dist/parts.js"; ${uses}
            ${hasNames ? "" : "// @ts-expect-error"}
            (await import("./dist/parts.js")).open("in");`,
          "use.cts": `import pump = require("./dist/pump.cjs"); import index = require("./dist/index.cjs");
            import parts = require("./dist/parts.cjs"); ${uses}`,
        });
        assertCompiles(cwd, { roots: ["use.mts", "use.cts"] });
      });
    }

    test("a warning is shown once with its place, and fails the build only when asked", async () => {
      const files = { ...SMALL, "src/index.ts": `import type { Maker } from "absent"; declare const make: Maker;\nexport const unknowable = make(1).part;` };
      const { log } = await build(bundler, { files, build: SMALL_BUILD });
      assert.match(log, /src\/index\.ts\W+2:\d+/);
      assert.equal(log.match(/export const unknowable/g).length, 1, log);
      const denied = await createProject(bundler, {
        files,
        build: SMALL_BUILD,
        options: "{ denyWarnings: true }",
      }).build();
      assert.equal(denied.status, 1, denied.log);
    });

    test("errors in files that the bundler never sees fail the build, and all are shown", async () => {
      const files = {
        ...SMALL,
        "src/index.ts": `${SMALL["src/index.ts"]}\nexport type { Other } from "./other.js";`,
        "src/level.ts": "\n\nexport type Level = ;",
        "src/other.ts": "export type Other = );",
      };
      const { status, log } = await createProject(bundler, { files, build: SMALL_BUILD }).build();
      assert.equal(status, 1, log);
      for (const shown of [/src\/level\.ts\W+3:\d+/, /type Level = ;/, /type Other = \);/]) assert.match(log, shown);
    });

    test("watch mode follows a file that only types reach, and survives an error in it", async (t) => {
      const project = createProject(bundler, { files: SMALL, build: SMALL_BUILD });
      const watcher = project.watch();
      t.after(watcher.close);
      const shows = (text) => () => ["d.ts", "d.cts"].every((end) => project.read(`dist/index.${end}`).includes(text));
      const setLevel = (type) => () => writeFiles(project.cwd, { "src/level.ts": `export type Level = ${type};` });
      await until(watcher, shows("first"));
      await until(watcher, shows("second"), setLevel('"second"'));
      await until(watcher, () => watcher.log.includes("Level = );"), setLevel(")"));
      await until(watcher, shows("third"), setLevel('"third"'));
    });
  });
}

describe("Vite's resolution is followed", { concurrency: 2 }, () => {
  const names = [
    "rooted",
    "file",
    "pattern",
    "shadowed",
    "near",
    "absolute",
    "esm",
    "typed",
    "folder",
    "custom",
    "twin",
  ];
  const exporting = (name) => `/** @type {"${name}"} */ export const ${name} = "${name}";`;
  const declaring = (name) => `export declare const ${name}: "${name}";`;
  const files = {
    "package.json": { name: "finder", type: "module", dependencies: { shadowed: "1" } },
    ...dependency("shadowed", declaring("installed")),
    "src/index.ts": `export type { rooted } from "@/types/rooted";
      export type { file } from "one-file";
      export type { pattern } from "types:pattern";
      export type { shadowed } from "shadowed";
      export type { near } from "near/near";
      export { absolute } from "/src/absolute";
      export { esm, twin } from "./esm";
      export { typed } from "./typed";
      export { folder } from "./folder";
      export { custom } from "./custom";
      import data from "./data";
      export const size = data.size;`,
    ...Object.fromEntries(names.slice(0, 5).map((name) => [`src/types/${name}.d.ts`, declaring(name)])),
    "src/absolute.js": exporting("absolute"),
    "src/esm.mjs": `${exporting("esm")} export { twin } from "./inner/twin";`,
    // The same specifier as in the entry, for another file.
    "src/inner/twin.mjs": `export { twin } from "./typed";`,
    "src/inner/typed.mjs": exporting("twin"),
    "src/typed.mts": `export const typed: "typed" = "typed";`,
    "src/folder/index.mjs": exporting("folder"),
    "src/custom.web.js": exporting("custom"),
    "src/data.json": { size: 1 },
    "use.mts": `import type * as library from "./dist/index.js";
      ${names.map((name) => `const ${name}: [typeof library.${name}, "${name}"] = ["${name}", "${name}"];`).join("\n")}
      ${[...names, "size"].map((name) => `// @ts-expect-error\nconst not_${name}: typeof library.${name} = "";`).join("\n")}`,
  };
  const resolve = `{
    extensions: [".web.js", ".mjs", ".js", ".mts", ".ts", ".json"],
    alias: [
      { find: "@", replacement: "/src" },
      { find: "one-file", replacement: "/src/types/file" },
      { find: /^types:(.+)/, replacement: path.resolve("src/types") + "/$1" },
      { find: /^shadowed$/, replacement: "/src/types/shadowed" },
      { find: "near", replacement: "./types" },
    ],
  }`;

  for (const bundler of BUNDLERS.filter(({ tool }) => tool === "vite")) {
    for (const bundle of [true, false]) {
      test(`${bundler.name}, with bundle: ${bundle}`, async () => {
        const { cwd } = await build(bundler, {
          files,
          build: `{ entries: { index: "src/index.ts" }, resolve: ${resolve} }`,
          options: `{ bundle: ${bundle}, denyWarnings: true }`,
        });
        fs.rmSync(path.join(cwd, "src"), { recursive: true });
        assertCompiles(cwd, { roots: ["use.mts"] });
      });
    }
  }
});

test("Rollup 3 watches what only the types of a preserved module reach", async (t) => {
  const files = {
    ...SMALL,
    "src/index.ts": `import { set } from "./inner.js"; export const one: number = set();`,
    "src/inner.ts": `export function set(level?: import("./level.js").Level): number { return Date.now(); }`,
  };
  const rollup = BUNDLERS.find(({ name }) => name === "Rollup 3");
  const project = createProject(rollup, { files, build: `{ entries: ["src/index.ts"], tree: true }` });
  const watcher = project.watch();
  t.after(watcher.close);
  const shows = (text) => () => project.read("dist/level.d.ts").includes(text);
  await until(watcher, shows("first"));
  await until(watcher, shows("second"), () =>
    writeFiles(project.cwd, { "src/level.ts": `export type Level = "second";` }),
  );
});

describe("output layouts", () => {
  const rollup = BUNDLERS.find(({ name }) => name === "Rollup 4");

  test("output.file, hashed names and .mjs", async () => {
    const output = `[
      { file: "dist/lib.min.mjs" },
      { file: "dist/lib.umd.cjs", format: "umd", name: "lib" },
      { file: "dist/lib.iife.js", format: "iife", name: "lib" },
      { dir: "dist", entryFileNames: "deep/[name]-[hash].js" },
    ]`;
    const project = await build(rollup, { files: SMALL, build: `{ entries: "src/index.ts", output: ${output} }` });
    const [hashed] = fs.readdirSync(path.join(project.cwd, "dist/deep")).filter((name) => name.endsWith(".js"));
    assert.deepEqual(declarations(project), [
      `deep/${hashed.replace(/js$/, "d.ts")}`,
      "lib.min.d.mts",
      "lib.umd.d.cts",
    ]);
  });

  test("bundle: false gives a tree beside bundled JavaScript", async () => {
    const project = await build(rollup, { files: LIBRARY, build: BUILD, options: "{ bundle: false }" });
    assert.ok(declarations(project).includes("parts/tank.d.cts"));
    await assertConsumersCompile(project, "filler");
  });

  for (const bundle of [true, false]) {
    test(`a lone default keeps its types and its importers under export =, with bundle: ${bundle}`, async () => {
      const files = {
        "package.json": { name: "valves", type: "module" },
        "src/index.ts": `export { default } from "./valve.js"; export type { Size } from "./valve.js";`,
        "src/valve.ts": `export type Size = 1 | 2; export default class Valve<T> { size: Size = 1; tag?: T }`,
        "src/open.js": `/** @param {import("./valve.js").default<string>} valve */ export function open(valve) {}`,
        "use.cts": `import Again = require("./dist/index.cjs"); import Valve = require("./dist/valve.cjs");
          import { open } from "./dist/open.cjs";
          import type { Size } from "./dist/index.cjs";
          // @ts-expect-error
          const size: Size = 3;
          open(new Again<string>());
          // @ts-expect-error
          open(new Valve<number>());`,
      };
      const description = `{ entries: ["src/index.ts", "src/valve.ts", "src/open.js"] }`;
      const project = await build(rollup, { files, build: description, options: `{ bundle: ${bundle} }` });
      assertCompiles(project.cwd, { roots: ["use.cts"] });
    });
  }

  test("a hand-written declaration file is never overwritten", async () => {
    const files = {
      "src/index.js": `/** @type {import("./lib.js").T} */ export const a = 1;`,
      "src/lib.d.ts": "export type T = 1;",
    };
    const project = createProject(rollup, {
      files,
      build: `{ entries: "src/index.js", output: { file: "src/lib.js" } }`,
    });
    assert.equal((await project.build()).status, 1);
    assert.equal(project.read("src/lib.d.ts"), files["src/lib.d.ts"]);
  });

  test("a tree's `export =` keeps the types that it passes on", async () => {
    const files = {
      ...SMALL,
      "src/index.ts": `export type { Level } from "./level.js"; export type * from "./more.js"; export default { size: 1 };`,
      "src/more.ts": "export interface More { more: 2 }",
    };
    const { cwd } = await build(BUNDLERS[3], { files, build: SMALL_BUILD, options: "{ bundle: false }" });
    writeFiles(cwd, {
      "use.cts": `import small = require("./dist/index.cjs"); import type { Level, More } from "./dist/index.cjs";
        const all: [number, Level, More] = [small.size, "first", { more: 2 }];`,
    });
    assertCompiles(cwd, { roots: ["use.cts"] });
  });

  test("a peer's own dependency is neither imported nor inlined", async () => {
    const files = {
      ...dependency("peer", 'export { cell, Cell } from "peer-core";'),
      ...dependency("peer-core", "export declare class Cell { private id } export declare function cell(): Cell;"),
      "node_modules/peer/index.js": "exports.cell = () => ({});",
      "package.json": { name: "small", type: "module", peerDependencies: { peer: "1" } },
      "src/index.ts": 'import { cell } from "peer"; export const make = () => cell();',
    };
    const project = await build(BUNDLERS[3], { files, build: SMALL_BUILD });
    assert.equal(project.read("dist/index.d.ts"), 'export declare const make: () => import("peer").Cell;\nexport {};\n');
  });

  test("named exports of a lone default stay named", async () => {
    const output = `{ file: "dist/fill.cjs", format: "cjs", exports: "named" }`;
    const project = await build(rollup, { files: LIBRARY, build: `{ entries: "src/fill.js", output: ${output} }` });
    assert.doesNotMatch(project.read("dist/fill.d.cts"), /export =/);
  });

  test("a preserved CommonJS entry is declared beside its script, and not beside the loader of it", async () => {
    const description = `{ entries: ["src/pump.cjs"], commonjs: true, tree: true }`;
    const project = await build(rollup, { files: COMMONJS, build: description });
    assert.deepEqual(declarations(project), ["pump.d.cts", "pump.d.ts"]);
  });

  test("a lone CommonJS value that is exported by name is declared as the default", async () => {
    const output = `{ file: "dist/pump.cjs", format: "cjs", exports: "named" }`;
    const description = `{ entries: "src/pump.cjs", commonjs: true, output: ${output} }`;
    const project = await build(rollup, { files: COMMONJS, build: description });
    assert.match(project.read("dist/pump.d.cts"), /as default|export default/);
  });

  test("a relative external stays an import", async () => {
    const description = `{ entries: "src/index.ts", external: (id) => id.endsWith("level.js") }`;
    const project = await build(rollup, { files: SMALL, build: description });
    assert.match(project.read("dist/index.d.ts"), /from "\.\/level\.js"/);
  });

  test("entries that have no types do no harm", async () => {
    const description = `{ entries: { index: "src/index.ts", style: "src/style.css", version: "virtual:version" } }`;
    const project = await build(rollup, { files: { ...SMALL, "src/style.css": "" }, build: description });
    assert.deepEqual(declarations(project), ["index.d.cts", "index.d.ts"]);
  });
});

test("an entry with a query of the author's is not declared as its file", async () => {
  const vite = BUNDLERS.find(({ name }) => name === "Vite 7");
  const description = `{ entries: { index: "src/index.ts", text: "src/level.ts?raw" } }`;
  assert.deepEqual(declarations(await build(vite, { files: SMALL, build: description })), [
    "index.d.cts",
    "index.d.ts",
  ]);
});

test("the Vite plugin stays out of the dev server", async () => {
  const { resolveConfig } = await import("vite");
  const names = async (command) =>
    (await resolveConfig({ configFile: false, plugins: [require("jsdoc-dts/vite")()] }, command)).plugins.map(
      ({ name }) => name,
    );
  assert.deepEqual(
    [(await names("serve")).includes("jsdoc-dts"), (await names("build")).includes("jsdoc-dts")],
    [false, true],
  );
});

for (const tool of new Set(BUNDLERS.map((bundler) => bundler.tool))) {
  test(`jsdoc-dts/${tool} loads in every way, and checks its options at once`, async () => {
    const [required, imported] = [require(`jsdoc-dts/${tool}`), await import(`jsdoc-dts/${tool}`)];
    for (const factory of [required.dts, required.default, imported.dts, imported.default])
      assert.equal(factory, required);
    assert.throws(() => required({ outdir: "x" }), { name: "TypeError", message: /"outdir"/ });
    assert.throws(() => required({ denyWarnings: 1 }), { name: "TypeError", message: /"denyWarnings"/ });
  });
}
