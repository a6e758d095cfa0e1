// The command's peak memory against that of tsrs, with and without the Node that launches it: the median of three runs.
import { median, usageOf } from "./support/usage.mjs";
import { ECOSYSTEM, install, library } from "./support/workspace.mjs";

const rows = {};
for (const name of ["ol", "effect", ...install(ECOSYSTEM).map((entry) => entry.name)]) {
  const corpus = library(name);
  const [ours, theirs] = ["cli", "tsrs"].map((tool) => [0, 1, 2].map(() => usageOf(tool, corpus, { sumsProcesses: true })));
  const peak = (runs, kind) => Math.round(median(runs.map((run) => run[kind])));
  rows[name] = {
    "jsdoc-dts MB": peak(ours, "allProcesses"),
    "tsrs MB": peak(theirs, "allProcesses"),
    "its largest process MB": peak(theirs, "largestProcess"),
  };
}
console.table(rows);
