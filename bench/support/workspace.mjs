// Installs the pinned peers and libraries into a scratch folder and lays out one tree per emitter.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const HOME = fs.realpathSync(ensureDir(process.env.BENCH_HOME ?? path.join(os.tmpdir(), "jsdoc-dts-bench")));
export const load = createRequire(path.join(HOME, "index.js"));

const PEERS = {
  ts6: "npm:typescript@6.0.3",
  ts7: "npm:typescript@7.1.2",
  tsrs: "7.1.0-rc.5",
  "oxc-transform": "0.158.0",
  "@swc/core": "1.16.31",
  "@types/node": "20.19.43",
};
const SOURCE = /\.[cm]?[jt]sx?$/;
const DECLARATION = /\.d\.[cm]?ts$/;
const SKIPPED =
  /(^|\/)(node_modules|dist|bin|tests?|test-suites|test-helpers|__tests__|translations)\/|\.(test|spec|min)\./;

export const COMPILER_OPTIONS = {
  allowJs: true,
  strict: true,
  target: "esnext",
  module: "preserve",
  moduleResolution: "bundler",
  jsx: "preserve",
  lib: ["esnext", "dom", "webworker.importscripts"],
  types: ["node"],
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
};

function ensureDir(dir) {
  fs.mkdirSync(dir, { recursive: true });
  return dir;
}

export const declarationName = (file) => file.replace(/\.([cm]?)[jt]sx?$/, ".d.$1ts");
export const listFiles = (dir) =>
  fs
    .readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((e) => e.isFile())
    .map((e) => path.relative(dir, path.join(e.parentPath, e.name)))
    .sort();

export function write(file, text) {
  ensureDir(path.dirname(file));
  fs.writeFileSync(file, text);
}

/** Installs packages into a folder, unless they are there already. */
function installInto(folder, packages) {
  const manifest = path.join(folder, "package.json");
  const had = fs.existsSync(manifest) ? JSON.parse(fs.readFileSync(manifest, "utf8")).dependencies : {};
  const dependencies = { ...had, ...packages };
  const present = (name) => had[name] === dependencies[name] && fs.existsSync(path.join(folder, "node_modules", name));
  if (Object.keys(dependencies).every(present)) return;
  write(manifest, JSON.stringify({ private: true, dependencies }, null, 2));
  execFileSync(
    "npm",
    ["install", "--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund", "--loglevel=error"],
    { cwd: folder, stdio: ["ignore", 2, 2] },
  );
}

/** Installs the peers, and any other packages named. */
export const installPeers = (others = {}) => installInto(HOME, { ...PEERS, ...others });

export const ECOSYSTEM = path.join(ROOT, "bench/ecosystem.json");

/** Reads a list of libraries and installs them. One that names its dependencies in `with` waits for `layOut`. */
export function install(listFile = path.join(ROOT, "bench/corpus.json")) {
  const corpora = JSON.parse(fs.readFileSync(listFile, "utf8"));
  installPeers(Object.fromEntries(corpora.filter((c) => c.package && !c.with).map((c) => [c.package, c.version])));
  return corpora.map((c) => (c.package ? c : { ...c, folder: path.resolve(path.dirname(listFile), c.folder) }));
}

/** Lays out a corpus: `source` holds the inputs without the declarations that their authors generated. */
export function layOut(corpus) {
  const base = path.join(HOME, "work", corpus.name);
  if (corpus.with) installInto(base, { ...corpus.with, [corpus.package]: corpus.version });
  const origin = corpus.folder ?? path.join(corpus.with ? base : HOME, "node_modules", corpus.package);
  const all = listFiles(origin).filter((f) => !f.includes("node_modules/"));
  const isSkipped = (f) => corpus.skip && new RegExp(corpus.skip).test(f);
  const inScope = (f) => (!corpus.dirs || corpus.dirs.some((dir) => f.startsWith(`${dir}/`))) && !isSkipped(f);
  const wanted = corpus.language === "ts" ? /\.[cm]?tsx?$/ : /\.[cm]?jsx?$/;
  const inputs = all.filter((f) => inScope(f) && wanted.test(f) && !DECLARATION.test(f) && !SKIPPED.test(f));
  const replaced = new Set(inputs.flatMap((f) => [f, declarationName(f)]));
  const support = all.filter(
    (f) => !replaced.has(f) && (SOURCE.test(f) || f.endsWith(".json")) && !/(^|\/)[jt]sconfig/.test(f),
  );

  /** A fresh tree with everything but the inputs and their declarations. */
  function tree(name, extra = []) {
    const dir = path.join(base, name);
    fs.rmSync(dir, { recursive: true, force: true });
    for (const f of [...support, ...extra]) write(path.join(dir, f), fs.readFileSync(path.join(origin, f)));
    return ensureDir(dir);
  }

  const source = tree("source", inputs);
  const compilerOptions = { ...COMPILER_OPTIONS, ...corpus.compilerOptions };
  const options = { ...compilerOptions, declaration: true, emitDeclarationOnly: true, noCheck: true, rootDir: "." };
  write(path.join(source, "tsconfig.json"), JSON.stringify({ compilerOptions: options, files: inputs }));
  return { ...corpus, base, source, inputs, tree, compilerOptions };
}

/** One library of corpus.json or ecosystem.json, laid out, with the texts of its inputs. */
export function library(name) {
  const corpus = layOut([...install(), ...install(ECOSYSTEM)].find((entry) => entry.name === name));
  return { ...corpus, texts: corpus.inputs.map((file) => fs.readFileSync(path.join(corpus.source, file), "utf8")) };
}

/** Keeps a figure for the chart: the newest of each kind, tool and library. */
export function record(kind, tool, name, value) {
  const all = recorded();
  ((all[kind] ??= {})[tool] ??= {})[name] = value;
  write(path.join(HOME, "results.json"), JSON.stringify(all, null, 2));
}

export function recorded() {
  const file = path.join(HOME, "results.json");
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : {};
}

export const geometricMean = (values) => Math.exp(values.reduce((sum, x) => sum + Math.log(x), 0) / values.length);
