// `-b` on fifty packages of twenty files with nothing changed, against tsc 7, which has its .tsbuildinfo files for that.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { COMMANDS } from "./support/emitters.mjs";
import { median } from "./support/usage.mjs";
import { HOME, installPeers, write } from "./support/workspace.mjs";

const range = (length) => Array.from({ length }, (_, index) => index);
const PACKAGES = range(50);
const FILES = range(20);
const compilerOptions = { composite: true, emitDeclarationOnly: true, module: "nodenext", rootDir: "src", outDir: "out", types: [] };

// Each package infers types from the one with half its number.
const text = (owner, file) => `${owner ? `import { make${file} as inner } from "../../p${owner >> 1}/src/index.js";` : "const inner = String;"}
/** An item. */
export interface Item${file} { name: string; size: number }
export function make${file}(name: string) {
  return { item: { name, size: ${file} } as Item${file}, inner: inner(name) };
}
`;

function layOut(tool) {
  const folder = path.join(HOME, "work/references", tool);
  const put = (name, content) => write(path.join(folder, name), content);
  fs.rmSync(folder, { recursive: true, force: true });
  put("tsconfig.json", JSON.stringify({ files: [], references: PACKAGES.map((owner) => ({ path: `p${owner}` })) }));
  for (const owner of PACKAGES) {
    put(`p${owner}/package.json`, JSON.stringify({ name: `p${owner}`, type: "module" }));
    put(`p${owner}/tsconfig.json`, JSON.stringify({ compilerOptions, references: owner ? [{ path: `../p${owner >> 1}` }] : [] }));
    put(`p${owner}/src/index.ts`, FILES.map((file) => `export * from "./m${file}.js";\n`).join(""));
    for (const file of FILES) put(`p${owner}/src/m${file}.ts`, text(owner, file));
  }
  return folder;
}

function milliseconds(tool, cwd) {
  const start = performance.now();
  execFileSync(process.execPath, [...COMMANDS[tool], "-b"], { cwd });
  return performance.now() - start;
}

installPeers();
const tools = ["cli", "tsc7"].map((tool) => [tool, layOut(tool)]);
const [first, ...unchanged] = range(8).map(() => tools.map(([tool, folder]) => milliseconds(tool, folder)));
const row = ([ours, theirs]) => ({ "jsdoc-dts ms": Math.round(ours), "tsc7 ms": Math.round(theirs), share: +(ours / theirs).toFixed(2) });
console.table({ "first build": row(first), "nothing changed": row([0, 1].map((i) => median(unchanged.map((round) => round[i])))) });
