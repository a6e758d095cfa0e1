// What --fix achieves on copies of real libraries, with TypeScript 6. It takes several minutes for each.
// Usage: node bench/fix.mjs [LIBRARY ...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { HOME, ROOT, library, load } from "./support/workspace.mjs";

const { build, fix } = load(ROOT);
const names = process.argv.length > 2 ? process.argv.slice(2) : ["ol", "svelte", "eslint", "lib0", "rxjs", "effect"];

/** The JavaScript that a source compiles to, as a list of its nodes without the parentheses. */
function program(fileName, text) {
  const ts = load("ts6");
  const compilerOptions = { target: "esnext", module: "preserve", jsx: "preserve", removeComments: true };
  const { outputText } = ts.transpileModule(text, { fileName, compilerOptions });
  const nodes = [];
  const visit = (node) => {
    if (!ts.isParenthesizedExpression(node)) nodes.push(node.kind, ts.isSourceFile(node) ? "" : node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("a.jsx", outputText, "esnext"));
  return nodes.join();
}

/** How often `tsc --noEmit` reports each error in each file. Lines move, and messages quote types. */
function typeErrors(cwd) {
  const tsc = path.join(HOME, "node_modules/ts6/bin/tsc");
  const flags = "--noEmit --noCheck false --checkJs --skipLibCheck --emitDeclarationOnly false --pretty false".split(" ");
  const { stdout } = spawnSync(process.execPath, ["--max-old-space-size=8192", tsc, ...flags], { cwd, encoding: "utf8", maxBuffer: Infinity });
  const lines = new Map();
  for (const [line, file, code] of stdout.matchAll(/^(\S.*?)\(\d+,\d+\): error (TS\d+).*/gm)) {
    lines.set(`${file} ${code}`, [...(lines.get(`${file} ${code}`) ?? []), line]);
  }
  return lines;
}

/** The share of slots that `tool` gets right. The answers are kept by name and version, so they are the original's. */
function same(tool, name, list = path.join(ROOT, "bench/corpus.json")) {
  const args = [path.join(ROOT, "bench/fidelity.mjs"), name, "--tool", tool, "--list", list, "--json"];
  return JSON.parse(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout).summary.same;
}

function sameOfFixed({ name, version, language, dirs, base, source }) {
  const [folder, list] = [path.join(base, "fixed"), path.join(base, "fixed.json")];
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(source, folder, { recursive: true });
  fs.writeFileSync(list, JSON.stringify([{ name, version, language, dirs, folder }]));
  return same("build", name, list);
}

const rows = {};
for (const name of names) {
  const sameOfTsc = same("tsc6", name);
  const corpus = library(name);
  const { source, inputs, texts } = corpus;
  const options = { project: source, outDir: path.join(source, "../unwritten"), write: false };
  const typescript = path.join(HOME, "node_modules/ts6");
  const warnings = async () => (await build(options)).diagnostics.length;
  const [before, errorsBefore] = [await warnings(), typeErrors(source)];
  const { diagnostics } = await fix({ ...options, typescript });
  for (const { fileName, line, help } of diagnostics) console.error(`left ${path.relative(source, fileName)}:${line} ${help}`);
  const differs = (file, i) => {
    const text = fs.readFileSync(path.join(source, file), "utf8");
    return text !== texts[i] && program(file, text) !== program(file, texts[i]);
  };
  const newErrors = [...typeErrors(source)].flatMap(([key, lines]) => lines.slice(errorsBefore.get(key)?.length ?? 0));
  for (const line of newErrors) console.error(`new ${line.slice(0, 240)}`);
  const after = await warnings();
  rows[name] = {
    warnings: before,
    left: after,
    "% gone": before === 0 ? 100 : +(100 - (100 * after) / before).toFixed(1),
    "edits of a second run": (await fix({ ...options, typescript, dryRun: true })).edits.length,
    "files with other JavaScript": inputs.filter(differs).length,
    "new tsc errors": newErrors.length,
    same: sameOfFixed(corpus),
    "same of tsc 6": sameOfTsc,
  };
}
console.table(rows);
