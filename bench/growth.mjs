// The CPU time for ten times as much of each kind of long code. A ratio near 10 is linear, and near 100 quadratic.
// Usage: node bench/growth.mjs [part of a name]
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { transpile } = require("jsdoc-dts");
const { LONG } = require("../__test__/support/extremes.js");

function milliseconds([{ source, fileName }]) {
  const before = process.cpuUsage();
  transpile(source, { fileName });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

for (const [kind, make] of Object.entries(LONG).filter(([kind]) => kind.includes(process.argv[2] ?? ""))) {
  const [small, large] = [3000, 30_000].map((size) => milliseconds(make(size)));
  console.log(`${kind.padEnd(26)}${small.toFixed(1).padStart(8)} ms${large.toFixed(1).padStart(10)} ms  ×${(large / small).toFixed(0)}`);
}
