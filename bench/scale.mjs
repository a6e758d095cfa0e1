// Time and memory of the command on generated projects of 5,000 and 50,000 files. Both should grow in step.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { HOME, ROOT, write } from "./support/workspace.mjs";

const fileName = (i) => `${Math.floor(i / 100)}/${i}.js`;
const text = (i, count) => `import { Item${(i + 1) % count} as Next, make as makeNext } from "../${fileName((i + 1) % count)}";
/** An item. */
export class Item${i} {
  /** @type {Next | undefined} */
  next;
  size = ${i};
}
/** @param {string} name What it is called. */
export function make(name) {
  return { name, item: new Item${i}() };
}
export const sample = makeNext("sample").item;
`;

const rows = {};
for (const count of [5_000, 50_000]) {
  const folder = path.join(HOME, "work/scale");
  fs.rmSync(folder, { recursive: true, force: true });
  for (let i = 0; i < count; i++) write(path.join(folder, "src", fileName(i)), text(i, count));
  write(path.join(folder, "peak.cjs"), 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));');
  const args = ["-r", "./peak.cjs", path.join(ROOT, "bin/jsdoc-dts.js"), "src", "--outDir", "types", "--ignoreConfig"];
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: Infinity });
  const ms = performance.now() - start;
  if (!stdout.includes(`${count} files, 0 warnings`)) throw new Error(stdout.slice(-500) + stderr);
  rows[count] = { ms: Math.round(ms), "µs per file": Math.round((ms * 1000) / count), "peak MB": Math.round(stderr / 1024) };
  fs.rmSync(folder, { recursive: true });
}
console.table(rows);
