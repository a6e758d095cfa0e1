// The command's peak memory against tsc 7's. Linux only: it reads what the kernel counted for finished children.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { HOME, ROOT, library } from "./support/workspace.mjs";

const COMMANDS = { "jsdoc-dts": path.join(ROOT, "bin/jsdoc-dts.js"), tsc7: path.join(HOME, "node_modules/ts7/bin/tsc") };
// Node cannot ask about its children. The figure is the largest single process, so tsc's Node launcher is not added.
const PEAK = `import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, timeout=60)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;

function peakMegabytes(bin, { base, source }) {
  const outDir = path.join(base, "measured");
  fs.rmSync(outDir, { recursive: true, force: true });
  const args = ["-c", PEAK, process.execPath, bin, "-p", "tsconfig.json", "--outDir", outDir];
  const kilobytes = Number(execFileSync("python3", args, { cwd: source }));
  if (!fs.existsSync(outDir)) throw new Error(`${bin} wrote nothing`);
  return Math.round(kilobytes / 1024);
}

const rows = {};
for (const name of ["ol", "effect"]) {
  const corpus = library(name);
  const median = (bin) => [0, 1, 2].map(() => peakMegabytes(bin, corpus)).sort((a, b) => a - b)[1];
  const [ours, theirs] = Object.values(COMMANDS).map(median);
  rows[name] = { "jsdoc-dts MB": ours, "tsc7 MB": theirs, share: +(ours / theirs).toFixed(2) };
}
console.table(rows);
