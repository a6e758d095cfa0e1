// Runs benchmarks one after another. Keep the machine otherwise idle.
// Usage: npm run bench [-- NAME ...]      A name is a file in this folder, or one of the runs below.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ECOSYSTEM, ROOT } from "./support/workspace.mjs";

const folder = path.join(ROOT, "bench");
const scripts = fs
  .readdirSync(folder)
  .filter((file) => /\.[cm]?js$/.test(file) && !/^(run|fidelity|chart|fix)\./.test(file));
const runs = {
  speed: ["speed.mjs"],
  // Not webpack: on it tsc 7 grows until memory runs out.
  command: ["speed.mjs", "--tools", "cli,tsrs,tsc7", "ol", "svelte", "eslint", "rxjs", "effect"],
  "ecosystem-speed": ["speed.mjs", "--tools", "transpile,oxc", "--list", ECOSYSTEM],
  "ecosystem-command": ["speed.mjs", "--tools", "cli,tsrs,tsc7", "--list", ECOSYSTEM],
  ...Object.fromEntries(scripts.map((file) => [path.parse(file).name, [file]])),
};
const onRequest = { chart: ["chart.mjs"], fix: ["fix.mjs"] };

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(runs)) {
  const [script, ...args] = runs[name] ?? onRequest[name] ?? [];
  if (!script)
    throw new Error(`no benchmark is named ${name}; there are ${Object.keys({ ...runs, ...onRequest }).join(", ")}`);
  console.log(`\n${name}`);
  if (spawnSync(process.execPath, [path.join(folder, script), ...args], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}
