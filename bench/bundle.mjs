// Bundles real libraries: whether each bundle compiles alone and exports what the unbundled output does, what bundling
// adds to a build's time, and rxjs against rollup-plugin-dts.
// Usage: bundle.mjs [--only types|time|peer] [--show N] [LIBRARY ...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { build } from "../lib/index.js";
import { compareProject } from "../lib/verify/project.js";
import { classicView } from "../lib/verify/views/classic.js";
import { COMPILER_OPTIONS, HOME, ROOT, install, installPeers, layOut, listFiles, load, write } from "./support/workspace.mjs";

const LIBRARIES = {
  rxjs: { entries: { index: "src/index.ts" } },
  "query-core": { entries: { index: "src/index.ts" } },
  effect: { entries: { index: "src/index.ts" } },
  ol: { entries: { index: "index.js" } },
  webpack: {
    entries: { index: "lib/index.js" },
    // Its sources use these, and its npm package leaves out the files that declare them.
    unpublished: `type EXPECTED_ANY = any; type EXPECTED_OBJECT = object; type ThrownValue = any;
      type RecursiveArrayOrRecord<T> = any; interface KnownSerializedObjectTypes {} interface KnownLoaderData {}
      declare module "typescript-iterable" { interface SetIterator<T> extends IterableIterator<T> {} }
      declare module "@webassemblyjs/ast" { type ModuleImportDescription = any; }`,
  },
  "svelte-5.1": {
    // These are `paths` in a config that svelte does not publish.
    alias: {
      "#client": "./src/internal/client/types.d.ts",
      "#compiler": "./src/compiler/types/index.d.ts",
      "#server": "./src/internal/server/types.d.ts",
      "#shared": "./src/internal/shared/types.d.ts",
    },
    modules: {
      svelte: "src/index.d.ts",
      "svelte/action": "src/action/public.d.ts",
      "svelte/animate": "src/animate/public.d.ts",
      "svelte/compiler": "src/compiler/public.d.ts",
      "svelte/easing": "src/easing/index.js",
      "svelte/elements": "elements.d.ts",
      "svelte/events": "src/events/public.d.ts",
      "svelte/legacy": "src/legacy/legacy-client.js",
      "svelte/motion": "src/motion/public.d.ts",
      "svelte/reactivity": "src/reactivity/index-client.js",
      "svelte/server": "src/server/index.js",
      "svelte/store": "src/store/public.d.ts",
      "svelte/transition": "src/transition/public.d.ts",
    },
  },
  commander: { entries: { command: "lib/command.js", help: "lib/help.js", option: "lib/option.js" } },
  lib0: { entries: { index: "index.js" } },
  "noble-hashes": { entries: { sha2: "src/sha2.ts", sha3: "src/sha3.ts", hmac: "src/hmac.ts", utils: "src/utils.ts" } },
  eslint: { entries: { api: "lib/api.js", universal: "lib/universal.js", unsupported: "lib/unsupported-api.js" } },
};

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, show: { type: "string", default: "0" } },
});
const wants = (part) => !flags.only || flags.only === part;
const show = (lines) => lines.slice(0, Number(flags.show)).forEach((line) => console.log(`  ${line.slice(0, 240)}`));
// Later releases of svelte leave out the hand-written declarations that are its entries.
installPeers({ "svelte-5.1": "npm:svelte@5.1.0" });
const corpora = install()
  .map((corpus) => (corpus.name === "svelte" ? { ...corpus, name: "svelte-5.1", package: "svelte-5.1" } : corpus))
  .filter(({ name }) => name in LIBRARIES && (!names.length || names.includes(name)));
const ts = load("ts6");

/** The options of a build of the library's entries, with or without bundling. */
function optionsFor(corpus, isBundled) {
  const { entries, modules, alias } = LIBRARIES[corpus.name];
  const common = { cwd: corpus.source, outDir: path.join(corpus.base, isBundled ? "bundled" : "unbundled"), alias };
  if (isBundled) return { ...common, ...(modules ? { modules } : { entries, bundle: true }) };
  // The modules' names have to lead to the same sources as in the bundle, and a longer name comes first.
  const names = Object.entries(modules ?? {}).map(([name, file]) => [name, `./${file}`]);
  const sources = Object.values(entries ?? modules);
  return { ...common, entries: sources, alias: { ...alias, ...Object.fromEntries(names.toReversed()) } };
}

/** Builds into an empty folder, and opens the result with TypeScript 6. */
async function open(corpus, isBundled) {
  const options = optionsFor(corpus, isBundled);
  const { entries, modules, unpublished } = LIBRARIES[corpus.name];
  const root = options.outDir;
  fs.rmSync(root, { recursive: true, force: true });
  const { diagnostics } = await build(options);
  // The unbundled files need the manifest for their `#imports`.
  if (!isBundled && !fs.existsSync(path.join(root, "package.json")))
    fs.copyFileSync(path.join(corpus.source, "package.json"), path.join(root, "package.json"));
  if (unpublished) write(path.join(root, "unpublished.d.ts"), unpublished);
  const files = listFiles(root).filter((file) => /\.d\.[cm]?ts$/.test(file));
  const compilerOptions = { ...COMPILER_OPTIONS, noEmit: true, skipDefaultLibCheck: true };
  const toOutput = ([name, file]) => [name, [`./${file.replace(/\.js$/, ".d.ts")}`]];
  if (!isBundled && modules) compilerOptions.paths = Object.fromEntries(Object.entries(modules).map(toOutput));
  write(path.join(root, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  const config = ts.getParsedCommandLineOfConfigFile(path.join(root, "tsconfig.json"), {}, ts.sys);
  const program = ts.createProgram(config.fileNames, config.options);
  const errors = config.fileNames
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((error) => ts.formatDiagnostic(error, ts.createCompilerHost({})).split("\n")[0]);

  const fileOf = ([name, source]) => path.join(root, !isBundled ? source.replace(/(\.d)?\.[jt]s$/, ".d.ts") : modules ? "index.d.ts" : `${name}.d.ts`);
  return { root, files, errors, diagnostics, view: classicView(ts, program), entryFiles: Object.entries(entries ?? modules).map(fileOf) };
}

function nativeErrors(root) {
  const tsc = path.join(HOME, "node_modules/ts7/bin/tsc");
  const { stdout } = spawnSync(process.execPath, [tsc, "--pretty", "false"], { cwd: root, encoding: "utf8" });
  return stdout.split("\n").filter((line) => line.includes("error TS"));
}

async function compareTypes(corpus) {
  const [unbundled, bundled] = [await open(corpus, false), await open(corpus, true)];
  const blocks = Object.keys(optionsFor(corpus, true).modules ?? {});
  const pairs = unbundled.entryFiles.map((source, i) => ({ source, output: bundled.entryFiles[i], block: blocks[i] }));
  const own = unbundled.files.map((file) => path.join(unbundled.root, file));
  const plan = { pairs, own, standIns: [], hiddenTags: [], hasEntries: true };
  const { diagnostics: different, compared } = compareProject([unbundled.view, bundled.view], plan, () => {});
  // Sources name packages and files that were not published, and then the unbundled output has the same error.
  // TS2552 is TS2304 with a suggestion.
  const code = (error) => error.match(/TS\d+/)[0].replace("TS2552", "TS2304");
  const excused = new Set(unbundled.errors.map(code));
  // On webpack's sources tsc 7 grows until memory runs out, so it is kept from the bundle too.
  const errors = [bundled.errors, ...(corpus.name === "webpack" ? [] : [nativeErrors(bundled.root)])];
  show(different.map(({ message }) => `${corpus.name}: ${message}`));
  errors.forEach(show);
  show(bundled.diagnostics.filter((it) => /missing-export|unmerged/.test(it.code)).map((it) => `${it.fileName}: ${it.message}`));
  return {
    files: `${unbundled.files.length} → ${bundled.files.length}`,
    names: compared,
    different: different.length,
    "errors unbundled": unbundled.errors.length,
    "errors 6, 7": errors.map((list) => list.length).join(", "),
    "of a new kind": errors.flat().filter((error) => !excused.has(code(error))).length,
  };
}

/** The best time of each job, in milliseconds. The jobs take turns. */
async function bestTimes(rounds, jobs) {
  const best = jobs.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [i, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      best[i] = Math.min(best[i], performance.now() - start);
    }
  }
  return best;
}

/** Nothing is written, or the bundle would gain from having fewer files. */
async function compareTime(corpus) {
  const job = (isBundled) => () => build({ ...optionsFor(corpus, isBundled), write: false });
  const [unbundled, bundled] = await bestTimes(15, [job(false), job(true)]);
  return { "unbundled ms": +unbundled.toFixed(1), "bundled ms": +bundled.toFixed(1), ratio: +(bundled / unbundled).toFixed(2) };
}

/** Whole processes, from sources to one file. */
async function comparePeer({ source, base }) {
  installPeers({ typescript: "6.0.3", rollup: "4.71.1", "rollup-plugin-dts": "6.5.1" });
  const out = path.join(base, "peer");
  write(
    path.join(base, "rollup.config.mjs"),
    `import { dts } from "rollup-plugin-dts";
    export default { input: "src/index.ts", output: { file: "../peer/index.d.ts" }, plugins: [dts()] };`,
  );
  const job = (...args) => () => {
    fs.rmSync(out, { recursive: true, force: true });
    const run = spawnSync(process.execPath, args, { cwd: source, encoding: "utf8" });
    if (run.status !== 0 || !fs.existsSync(path.join(out, "index.d.ts"))) throw new Error(run.stdout + run.stderr);
  };
  const [ours, peer] = await bestTimes(5, [
    job(path.join(ROOT, "bin/jsdoc-dts.js"), "src/index.ts", "--bundle", "--outDir", out),
    job(path.join(HOME, "node_modules/rollup/dist/bin/rollup"), "-c", "../rollup.config.mjs"),
  ]);
  return { "jsdoc-dts ms": Math.round(ours), "rollup-plugin-dts ms": Math.round(peer), ratio: +(peer / ours).toFixed(1) };
}

const laidOut = corpora.map(layOut);
// The timings come first, before TypeScript has filled the heap.
for (const [part, compare] of Object.entries({ time: compareTime, peer: comparePeer, types: compareTypes })) {
  const rows = {};
  for (const corpus of laidOut.filter(({ name }) => wants(part) && (part !== "peer" || name === "rxjs")))
    rows[corpus.name] = await compare(corpus);
  if (Object.keys(rows).length > 0) console.table(rows);
}
