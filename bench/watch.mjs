// Watch mode on ol: the rebuild after a change to one file, against the full build. The wait for events is not counted.
import fs from "node:fs";
import path from "node:path";
import { ROOT, library, load } from "./support/workspace.mjs";

const { Solution } = load(path.join(ROOT, "lib/solution.js"));
const { watchSolution } = load(path.join(ROOT, "lib/watch.js"));
const { base, source, inputs, texts } = library("ol");
const outDir = path.join(base, "watched");

let onBuild;
const nextBuild = () => new Promise((resolve) => (onBuild = resolve));
const start = () => watchSolution(new Solution({ project: source, outDir }), (report, ms) => onBuild({ report, ms }));

let full = Infinity;
let watcher;
for (let round = 0; round < 5; round++) {
  await watcher?.close();
  fs.rmSync(outDir, { recursive: true, force: true });
  watcher = start();
  full = Math.min(full, (await nextBuild()).ms);
}

// Every fifth file, so that both leaves and files that many others look into are among them.
const times = [];
for (let i = 0; i < inputs.length; i += 5) {
  const rounds = [];
  for (const addition of ["export const first = 1;\n", "export const second = 2;\n", ""]) {
    fs.writeFileSync(path.join(source, inputs[i]), texts[i] + addition);
    const { report, ms } = await nextBuild();
    if (report.written.length === 0) throw new Error(`the change to ${inputs[i]} wrote nothing`);
    rounds.push(ms);
  }
  times.push(Math.min(...rounds));
}
await watcher.close();

times.sort((a, b) => a - b);
const row = (ms) => ({ ms: +ms.toFixed(1), share: +(ms / full).toFixed(2) });
const at = (share) => row(times[Math.floor(share * (times.length - 1))]);
console.table({ "full build": row(full), "median file": at(0.5), "90th percentile": at(0.9), "slowest file": at(1) });
