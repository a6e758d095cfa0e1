// Runs each real bundler with its plugin, from one description of a build.
"use strict";
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { stripVTControlCharacters } = require("node:util");
const { ROOT, tempFolder, writeFiles } = require("./files.js");
const { attempt, binOf, linkPackages } = require("./run.js");

/** Rollup reads nothing but JavaScript, and resolves no packages. These stand in for the plugins that its users add. */
const ROLLUP_PLUGINS = `[{
  name: "support",
  resolveId(id, importer) {
    for (const [from, to] of Object.entries(build.alias ?? {})) if (id.startsWith(from + "/")) id = path.resolve(to + id.slice(from.length));
    if (!importer || importer.startsWith("\\0")) return null;
    const file = /^[./]/.test(id) ? path.resolve(path.dirname(importer), id) : path.resolve("node_modules", id, "index.js");
    return [file, file.replace(/js$/, "ts")].find((name) => fs.existsSync(name));
  },
  transform(code, id) {
    if (id.endsWith(".css")) return "";
    if (id.endsWith(".ts")) return load("sucrase").transform(code, { transforms: ["typescript"], disableESTransforms: true }).code;
  },
}]`;

const VIRTUAL = `{
  name: "virtual",
  resolveId: (id) => (id === "virtual:version" ? "\\0version" : null),
  load: (id) => (id === "\\0version" ? "export default '1'" : null),
  // This and the loaders below stand in for the frameworks' compilers.
  transform: (code, id) => (/\\.(vue|svelte)$/.test(id) ? "export default {}" : null),
}`;

const OUTPUTS = `build.output ?? [["es", "js"], ["cjs", "cjs"]].map(([format, extension]) => ({
  dir: "dist", format, entryFileNames: "[name]." + extension, chunkFileNames: "[name]-[hash]." + extension, preserveModules: build.tree,
}))`;

const vite = (bundlerOptions) => `{
  resolve: build.resolve ?? { alias }, plugins: [${VIRTUAL}, dts(options)],
  build: {
    minify: false, lib: { entry: build.entries, cssFileName: "style" }, commonjsOptions: build.commonjs && { include: [/./] },
    ${bundlerOptions}: { external: build.external, output: ${OUTPUTS} },
  },
}`;
const rollup = `{
  input: build.entries, external: build.external, output: ${OUTPUTS},
  plugins: [build.commonjs && load("@rollup/plugin-commonjs")({ extensions: [".cjs"] }), ${VIRTUAL}, ...${ROLLUP_PLUGINS}, dts(options)],
}`;
const tsup = `{
  entry: build.entries, external: build.external, format: ["esm", "cjs"], bundle: !build.tree, loader: { ".vue": "text" }, ...build.tsup,
  esbuildOptions(options) { if (!build.tree) options.alias = build.alias },
  esbuildPlugins: [{ name: "virtual", setup(esbuild) {
    esbuild.onResolve({ filter: /^virtual:version$/ }, () => ({ path: "version", namespace: "virtual" }));
    esbuild.onLoad({ filter: /.*/, namespace: "virtual" }, () => ({ contents: "export default '1'" }));
  } }],
  plugins: [dts(options)],
}`;

/** esbuild and webpack are run by a script, with a config for each format and one plugin for both. */
const FORMATS = `[["esm", "js"], ["cjs", "cjs"]]`;
const esbuild = `((plugin) => ${FORMATS}.map(([format, extension]) => ({
  entryPoints: build.entries, outdir: "dist", format, outExtension: { ".js": "." + extension }, bundle: !build.tree, logLevel: "warning",
  ...(!build.tree && { external: build.external && ["kept-*"], alias: build.alias }), loader: { ".css": "empty", ".vue": "text", ".svelte": "text" },
  plugins: [plugin, { name: "virtual", setup(esbuild) {
    esbuild.onResolve({ filter: /^virtual:version$/ }, () => ({ path: "version", namespace: "virtual" }));
    esbuild.onLoad({ filter: /.*/, namespace: "virtual" }, () => ({ contents: "export default '1'" }));
  } }],
  ...build.more,
})))(dts(options))`;
const RUN_ESBUILD = `for (const config of configs) {
  if (isWatching) await (await bundler.context(config)).watch();
  else await bundler.build(config).catch(() => process.exit(1));
}`;
const webpack = `((plugin) => ${FORMATS}.map(([format, extension]) => ({
  mode: "production", optimization: { minimize: false }, experiments: { outputModule: format === "esm" }, plugins: [plugin],
  entry: Object.fromEntries(Object.entries(build.entries).map(([name, file]) => [name >= 0 ? path.parse(file).name : name, "./" + file])),
  output: { filename: "[name]." + extension, module: format === "esm", library: { type: format === "esm" ? "module" : "commonjs2" }, ...build.output },
  externals: [{ "virtual:version": "var '1'" }, ...(build.external ?? [])],
  resolve: { alias, extensionAlias: { ".js": [".js", ".ts"] }, ...build.resolve },
  module: { rules: [{ test: /\\.ts$/, loader: ${JSON.stringify(path.join(__dirname, "strip-types-loader.js"))} }, { test: /\\.css$/, type: "asset/source" },
    { test: /\\.(vue|svelte)$/, loader: ${JSON.stringify(path.join(__dirname, "component-loader.js"))} }] },
})))(dts(options))`;
const RUN_WEBPACK = `const compiler = bundler(configs);
const report = (error, stats) => {
  console.log(error ?? stats.toString("errors-warnings"));
  process.exitCode = Number(!!error || stats.hasErrors());
};
if (isWatching) compiler.watch({}, report);
else compiler.run(report);`;

/** `package` is the name in node_modules, and `tool` the real one. */
const BUNDLERS = [
  { name: "Vite 5", tool: "vite", package: "vite5", args: ["build"], config: vite("rollupOptions") },
  { name: "Vite 6", tool: "vite", package: "vite6", args: ["build"], config: vite("rollupOptions") },
  { name: "Vite 7", tool: "vite", package: "vite7", args: ["build"], config: vite("rollupOptions") },
  { name: "Vite 8", tool: "vite", args: ["build"], config: vite("rolldownOptions") },
  { name: "Rollup 3", tool: "rollup", package: "rollup3", args: ["--config"], config: rollup },
  { name: "Rollup 4", tool: "rollup", args: ["--config"], config: rollup },
  { name: "Rollup 5", tool: "rollup", package: "rollup5", args: ["--config"], config: rollup, node: 22 },
  {
    name: "Rolldown",
    tool: "rolldown",
    args: ["--config"],
    config: `{
      input: build.entries, external: build.external, resolve: { alias }, moduleTypes: { ".css": "empty" },
      output: ${OUTPUTS}, plugins: [${VIRTUAL}, dts(options)],
    }`,
  },
  { name: "tsup 8", tool: "tsup", config: tsup },
  { name: "tsup 9", tool: "tsup", package: "tsup9", config: tsup, node: 22 },
  {
    name: "tsdown",
    tool: "tsdown",
    node: 22,
    config: `{
      entry: build.entries, deps: { neverBundle: build.external }, alias, format: ["esm", "cjs"], fixedExtension: false,
      unbundle: build.tree, css: false, loader: { ".css": "empty" }, plugins: [${VIRTUAL}, dts(options)],
    }`,
  },
  { name: "esbuild", tool: "esbuild", config: esbuild, script: RUN_ESBUILD },
  { name: "webpack", tool: "webpack", config: webpack, script: RUN_WEBPACK },
  { name: "Rspack", tool: "webpack", package: "@rspack/core", config: webpack, script: RUN_WEBPACK },
];

/** The reason to skip a bundler's tests here, or false. */
function skipReason({ name, node = 20 }) {
  const isTooOld = Number.parseInt(process.versions.node) < node;
  return isTooOld && !process.env.JSDOC_DTS_EVERY_BUNDLER && `${name} needs Node ${node} or later`;
}

/**
 * A project for a bundler. `build` has `entries`, and may have `external`, `alias`, `tree`, `output`, `commonjs`,
 * Vite's `resolve` and `tsup`. It and the plugin's `options` are source text. Only tsup, which insists, gets a
 * TypeScript, and that is version 7.
 */
function createProject(bundler, { files, packages, build, options = "undefined" }) {
  const { tool, args = [] } = bundler;
  // The links lie above the project, because tsup's watcher would follow them through the whole checkout.
  const above = linkPackages(tempFolder(), { ...packages, ...(tool === "tsup" && { typescript: "ts7" }) });
  const cwd = writeFiles(path.join(above, "project"), {
    ...files,
    [`${tool}.config.mjs`]: `import fs from "node:fs";
      import { createRequire } from "node:module";
      import path from "node:path";
      import dts from "jsdoc-dts/${tool}";
      const load = createRequire(${JSON.stringify(path.join(ROOT, "node_modules/tsup/package.json"))});
      const [build, options] = [${build}, ${options}];
      const alias = Object.fromEntries(Object.entries(build.alias ?? {}).map(([from, to]) => [from, path.resolve(to)]));
      export default ${bundler.config};`,
    ...(bundler.script && {
      "run.mjs": `import configs from "./${tool}.config.mjs";
        const loaded = await import(${JSON.stringify(pathToFileURL(require.resolve(bundler.package ?? tool)))});
        const [bundler, isWatching] = [loaded.rspack ?? loaded.default, process.argv.includes("--watch")];
        ${bundler.script}`,
    }),
  });
  const command = bundler.script ? ["run.mjs"] : [binOf(bundler.package ?? tool, tool), ...args];
  const env = { ...process.env, NO_COLOR: "1" };
  return {
    cwd,
    read: (file) => (fs.existsSync(path.join(cwd, file)) ? fs.readFileSync(path.join(cwd, file), "utf8") : ""),
    async build() {
      const { status, stdout, stderr } = await attempt(process.execPath, command, { cwd, env });
      return { status, log: stripVTControlCharacters(stdout + stderr) };
    },
    watch() {
      const child = spawn(process.execPath, [...command, "--watch"], { cwd, env });
      const closed = once(child, "exit");
      const watcher = { log: "", close: () => (child.kill("SIGKILL"), closed) };
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (watcher.log += text));
      return watcher;
    },
  };
}

module.exports = { BUNDLERS, skipReason, createProject };
