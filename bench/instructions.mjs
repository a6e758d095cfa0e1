// Instructions per byte of source, counted by valgrind. A busy machine does not change them, so they show a slowdown
// that timings would hide. A run with one pass is taken from a run with three, which leaves out Node's start.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileEmitters } from "./support/emitters.mjs";
import { library, load } from "./support/workspace.mjs";

async function passes(tool, source, count) {
  const run = await fileEmitters[tool]();
  const { files } = load(path.join(source, "tsconfig.json"));
  const texts = files.map((file) => fs.readFileSync(path.join(source, file), "utf8"));
  for (let pass = 0; pass < count; pass++) texts.forEach((text, i) => run(files[i], text));
}

function instructions(tool, source, count) {
  const valgrind = ["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"];
  const node = [process.execPath, "--predictable", process.argv[1], tool, source, count];
  const { error, status, stderr } = spawnSync("valgrind", [...valgrind, ...node], { encoding: "utf8" });
  if (status !== 0) throw new Error(`valgrind failed: ${error?.message ?? stderr}`);
  return Number(stderr.match(/I\s+refs:\s+([\d,]+)/)[1].replaceAll(",", ""));
}

function compare() {
  const rows = {};
  for (const name of ["ol", "svelte", "rxjs", "effect"]) {
    const { source, texts } = library(name);
    const bytes = Buffer.byteLength(texts.join(""));
    const [ours, oxc] = ["transpile", "oxc"].map(
      (tool) => (instructions(tool, source, 3) - instructions(tool, source, 1)) / 2 / bytes,
    );
    rows[name] = {
      "transpile, per byte": +ours.toFixed(1),
      "oxc, per byte": +oxc.toFixed(1),
      "x oxc": +(oxc / ours).toFixed(2),
    };
  }
  console.table(rows);
}

if (process.argv.length > 2) await passes(process.argv[2], process.argv[3], Number(process.argv[4]));
else compare();
