// Two cores against one, for build() and for concurrent transpileAsync calls. Linux only: it pins with taskset.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT, library, load } from "./support/workspace.mjs";

const JOBS = {
  transpileAsync(source) {
    const { files } = load(path.join(source, "tsconfig.json"));
    const texts = files.map((file) => fs.readFileSync(path.join(source, file), "utf8"));
    return () => Promise.all(texts.map((text, i) => load(ROOT).transpileAsync(text, { fileName: files[i] })));
  },
  build: (source) => () =>
    load(ROOT).build({ project: source, outDir: path.join(source, "../unwritten"), write: false }),
};

async function bestTime(job, source) {
  const run = JOBS[job](source);
  let best = Infinity;
  for (let round = 0; round < 7; round++) {
    const start = performance.now();
    await run();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** The processors that this process may use, from a list like `0-3,8`. */
function allowedCores() {
  const [, list] = fs.readFileSync("/proc/self/status", "utf8").match(/Cpus_allowed_list:\s*(\S+)/);
  return list.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
}

function compare() {
  const cores = allowedCores();
  if (cores.length < 2) throw new Error("this benchmark needs two cores");
  const rows = {};
  for (const name of ["ol", "svelte", "eslint", "effect"]) {
    const { source } = library(name);
    for (const job of Object.keys(JOBS)) {
      const time = (count) =>
        Number(
          execFileSync("taskset", ["-c", cores.slice(0, count).join(), process.execPath, process.argv[1], job, source]),
        );
      const rounds = [0, 1, 2].map(() => [time(1), time(2)]);
      const [one, two] = [0, 1].map((i) => Math.min(...rounds.map((round) => round[i])));
      rows[`${job}, ${name}`] = {
        "1 core ms": +one.toFixed(1),
        "2 cores ms": +two.toFixed(1),
        x: +(one / two).toFixed(2),
      };
    }
  }
  console.table(rows);
}

if (process.argv.length > 2) process.stdout.write(String(await bestTime(process.argv[2], process.argv[3])));
else compare();
