// The addon outlives the thread that loaded it, and shares its process with other addons. Each test has a process of its
// own, whose main thread has not loaded it.
"use strict";
const { test } = require("node:test");
const { currentPlatform } = require("../lib/platform.js");
const { tempFolder } = require("./support/files.js");
const { config, modules } = require("./support/project.js");
const { run } = require("./support/run.js");

const cwd = tempFolder({ "tsconfig.json": config(), ...modules("src/a.js", "src/b.js") });

/** Runs as source text, in a worker or on the main thread. */
async function useAddon(entry, folder) {
  const assert = require("node:assert/strict");
  const { build, transpile, transpileAsync } = require(entry);
  const source = Array.from({ length: 500 }, (_, index) => `export const a${index} = [${index}];`).join("\n");
  assert.match(transpile(source).code, /a499: number\[\]/);
  assert.match((await transpileAsync(source)).code, /a499: number\[\]/);
  assert.equal((await build({ cwd: folder, write: false })).files.length, 2);
}

/** `steps` can call `here()`, `inWorker()` and `require`. */
function inNewProcess(steps) {
  const use = `(${useAddon})(${JSON.stringify(require.resolve("jsdoc-dts"))}, ${JSON.stringify(cwd)})`;
  const script = `const { Worker } = require("node:worker_threads");
    const here = () => ${use};
    const inWorker = () => require("node:events").once(new Worker(${JSON.stringify(use)}, { eval: true }), "exit");
    (async () => { ${steps} })();`;
  return run(process.execPath, ["-e", script], { cwd: __dirname });
}

test("workers use the addon one after another, and then the main thread does", async () => {
  await inNewProcess("for (let i = 0; i < 5; i++) await inWorker(); await here(); await inWorker();");
});

test("waves of workers use the addon", async () => {
  await inNewProcess("for (let i = 0; i < 3; i++) await Promise.all([inWorker(), inWorker(), inWorker()]);");
});

// Both have a mimalloc of their own.
const OTHERS = ["@rolldown", "@oxlint"].map((scope) => `${scope}/binding-${currentPlatform()}`);
const isInstalled = (name) => require.resolve.paths(name).some((folder) => require("node:fs").existsSync(`${folder}/${name}`));
const needsOthers = { skip: !OTHERS.every(isInstalled) && "their addons for this platform are not installed" };
const USE_OTHERS = `${JSON.stringify(OTHERS)}.forEach(require);
  await (await (await import("rolldown")).rolldown({ input: ${JSON.stringify(`${cwd}/src/a.js`)} })).generate();`;

test("the addon is loaded after Rolldown's and oxc's", needsOthers, async () => {
  await inNewProcess(`${USE_OTHERS} await inWorker(); await inWorker(); await here(); ${USE_OTHERS}`);
});

test("the addon is loaded before Rolldown's and oxc's", needsOthers, async () => {
  await inNewProcess(`await inWorker(); ${USE_OTHERS} await inWorker(); await here(); ${USE_OTHERS}`);
});
