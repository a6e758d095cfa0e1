// The command's CPU time on sixteen threads against that on one, which shows the work that threads repeat.
import { median, usageOf } from "./support/usage.mjs";
import { ECOSYSTEM, geometricMean, install, library } from "./support/workspace.mjs";

const rows = {};
for (const name of ["ol", "svelte", "effect", ...install(ECOSYSTEM).map((entry) => entry.name)]) {
  const corpus = library(name);
  const time = (threads) => usageOf("cli", corpus, { variables: { JSDOC_DTS_THREADS: threads } }).cpuMilliseconds;
  const rounds = Array.from({ length: 5 }, () => ["1", "16"].map(time));
  const [one, sixteen] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
  rows[name] = { "1 thread ms": Math.round(one), "16 threads ms": Math.round(sixteen), ratio: +(sixteen / one).toFixed(2) };
}
rows["geometric mean"] = { ratio: +geometricMean(Object.values(rows).map((row) => row.ratio)).toFixed(2) };
console.table(rows);
