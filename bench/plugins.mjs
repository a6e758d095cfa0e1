// The time that declarations add to a build of rxjs: our plugins against vite-plugin-dts and `tsup --dts`.
// Each build is a whole process. Builds take turns, and the best of each counts.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { HOME, ROOT, installPeers, library, write } from "./support/workspace.mjs";

installPeers({ typescript: "6.0.3", vite: "8.4.5", "vite-plugin-dts": "5.1.2", tsup: "8.5.1" });
const { base, source } = library("rxjs");
const cwd = path.join(base, "plugins");
fs.rmSync(cwd, { recursive: true, force: true });
fs.cpSync(path.join(source, "src"), path.join(cwd, "src"), {
  recursive: true,
  filter: (file) => !file.endsWith(".json"),
});
write(path.join(cwd, "package.json"), '{ "name": "rxjs", "type": "module" }');
// `tsup --dts` sets `baseUrl`, which TypeScript 6 has deprecated.
const compilerOptions = {
  strict: true,
  module: "preserve",
  target: "es2022",
  rootDir: "src",
  types: [],
  noCheck: true,
  ignoreDeprecations: "6.0",
};
write(path.join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));

const ours = (name) => pathToFileURL(path.join(ROOT, "lib/plugins", `${name}.js`)).href;
const plugin = (from) => (from ? `(await import(${JSON.stringify(from)})).default()` : "");
// rxjs re-exports types without saying so.
const vite = (from) =>
  `{ build: { lib: { entry: "src/index.ts", fileName: "index", formats: ["es", "cjs"] }, rolldownOptions: { shimMissingExports: true } }, plugins: [${plugin(from)}] }`;
const tsup = (from, dts = false) =>
  `{ entry: ["src/index.ts"], format: ["esm", "cjs"], dts: ${dts}, plugins: [${plugin(from)}] }`;
const BUNDLERS = {
  "Vite, against vite-plugin-dts": {
    command: ["vite/bin/vite.js", "build"],
    configs: [vite(), vite(ours("vite")), vite("vite-plugin-dts")],
  },
  "tsup, against --dts": {
    command: ["tsup/dist/cli-default.js"],
    configs: [tsup(), tsup(ours("tsup")), tsup(undefined, true)],
  },
};

function time([bin, ...args], config, hasDeclarations) {
  write(path.join(cwd, "config.mjs"), `export default ${config};`);
  fs.rmSync(path.join(cwd, "dist"), { recursive: true, force: true });
  const start = performance.now();
  const run = spawnSync(process.execPath, [path.join(HOME, "node_modules", bin), ...args, "--config", "config.mjs"], {
    cwd,
  });
  const elapsed = performance.now() - start;
  if (run.status !== 0 || fs.existsSync(path.join(cwd, "dist/index.d.ts")) !== hasDeclarations)
    throw new Error(`${config}\n${run.stdout}${run.stderr}`);
  return elapsed;
}

const rows = {};
for (const [name, { command, configs }] of Object.entries(BUNDLERS)) {
  const best = configs.map(() => Infinity);
  // The small difference needs many rounds, and the peer's large one few.
  for (let round = 0; round < 12; round++) {
    for (const i of round < 3 ? [0, 1, 2] : [0, 1]) best[i] = Math.min(best[i], time(command, configs[i], i > 0));
  }
  const [alone, weAdd, peerAdds] = [best[0], best[1] - best[0], best[2] - best[0]].map(Math.round);
  rows[name] = {
    "alone ms": alone,
    "we add ms": weAdd,
    "peer adds ms": peerAdds,
    "share %": +((100 * weAdd) / peerAdds).toFixed(1),
  };
}
console.table(rows);
