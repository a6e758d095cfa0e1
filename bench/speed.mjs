// Times emitters side by side, interleaved, and prints how many times faster the first is than each other one.
// Usage: speed.mjs [--tools transpile,oxc,ts7-transpile | --tools cli,tsrs,tsc7] [--list FILE] [--json] [LIBRARY or GROUP ...]
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { fileEmitters, runCommand } from "./support/emitters.mjs";
import { declarationName, geometricMean, install, layOut, record } from "./support/workspace.mjs";

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    tools: { type: "string", default: "transpile,oxc,swc,ts7-transpile,floor" },
    list: { type: "string", default: fileURLToPath(new URL("corpus.json", import.meta.url)) },
    rounds: { type: "string", default: "5" },
    json: { type: "boolean" },
  },
});
const tools = flags.tools.split(",");
const STOPPED = Symbol("did not finish");

/** One pass of a tool over a corpus: every text in this process, or one whole process into an empty folder. */
async function passOf(tool, corpus, texts) {
  if (fileEmitters[tool]) {
    const run = await fileEmitters[tool]();
    return () => texts.forEach((text, i) => run(corpus.inputs[i], text));
  }
  let round = 0;
  let finishes = true;
  fs.rmSync(path.join(corpus.base, "timed", tool), { recursive: true, force: true });
  return () => {
    const outDir = path.join(corpus.base, "timed", tool, String(round++));
    finishes &&= runCommand(tool, corpus, outDir, tool === "tsc6" ? 600 : 40);
    if (!finishes) return STOPPED;
    if (round > 1) return;
    const written = corpus.inputs.filter((f) => fs.existsSync(path.join(outDir, declarationName(f)))).length;
    if (written < (tool === "cli" ? 0.95 : 0.8) * corpus.inputs.length)
      throw new Error(`${tool} wrote ${written} of ${corpus.inputs.length} files for ${corpus.name}`);
  };
}

const rows = {};
const groups = new Map();
for (const entry of install(flags.list).filter((c) =>
  names.length ? names.includes(c.name) || names.includes(c.group) : c.package,
)) {
  const corpus = layOut(entry);
  const texts = corpus.inputs.map((f) => fs.readFileSync(path.join(corpus.source, f), "utf8"));
  const passes = await Promise.all(tools.map((tool) => passOf(tool, corpus, texts)));
  const best = tools.map(() => Infinity);
  for (let round = 0; round < Number(flags.rounds); round++) {
    passes.forEach((pass, i) => {
      const start = performance.now();
      if (pass() !== STOPPED) best[i] = Math.min(best[i], performance.now() - start);
    });
  }
  const megabytes = texts.reduce((n, text) => n + Buffer.byteLength(text), 0) / 1e6;
  groups.set(corpus.group, [...(groups.get(corpus.group) ?? []), corpus.name]);
  tools.forEach((tool, i) => record("MB/s", tool, corpus.name, (1000 * megabytes) / best[i]));
  const row = (rows[corpus.name] = { MB: +megabytes.toFixed(2) });
  tools.forEach((tool, i) => (row[`${tool} ms`] = +best[i].toFixed(1)));
  tools.slice(1).forEach((tool, i) => (row[`x ${tool}`] = +(best[i + 1] / best[0]).toFixed(2)));
}
for (const [group, members] of groups) {
  const mean = (column) => +geometricMean(members.map((name) => rows[name][column]).filter(Number.isFinite)).toFixed(2);
  rows[`${group}, geometric mean`] = Object.fromEntries(tools.slice(1).map((tool) => [`x ${tool}`, mean(`x ${tool}`)]));
}
if (flags.json) console.log(JSON.stringify(rows));
else console.table(rows);
process.exit(0);
