// The command's peak memory against that of tsrs, as the median of three runs.
import { median, usageOf } from "./support/usage.mjs";
import { ECOSYSTEM, install, library } from "./support/workspace.mjs";

const rows = {};
for (const name of ["ol", "effect", ...install(ECOSYSTEM).map((entry) => entry.name)]) {
  const corpus = library(name);
  const [ours, theirs] = ["cli", "tsrs"].map((tool) => median([0, 1, 2].map(() => usageOf(tool, corpus).megabytes)));
  rows[name] = { "jsdoc-dts MB": Math.round(ours), "tsrs MB": Math.round(theirs), share: +(ours / theirs).toFixed(2) };
}
console.table(rows);
