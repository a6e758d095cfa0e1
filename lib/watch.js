// Turns file events into builds. It only collects paths: the addon works out what they mean.
"use strict";
const { FolderWatchers } = require("./folder-watchers.js");

/** @import { Report, Solution } from "./solution.js" */

/** Milliseconds to wait for further events: an editor's save is several, and a checkout thousands. */
const QUIET_TIME = 20;
const LONGEST_WAIT = 500;

/**
 * @param {Solution} solution
 * @param {(report: Report, milliseconds: number) => void} onBuild
 * @returns {{ close(): Promise<void> }}
 */
function watchSolution(solution, onBuild) {
  /** @type {Set<string>} */
  const hints = new Set();
  const folders = new FolderWatchers(solution.cwd, hint);
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  let firstHintAt = 0;
  let isClosed = false;
  /** @type {Promise<void> | undefined} */
  let running = run();

  /** @param {string} changed */
  function hint(changed) {
    if (hints.size === 0) firstHintAt = Date.now();
    hints.add(changed);
    schedule();
  }

  function schedule() {
    if (running || isClosed || hints.size === 0) return;
    clearTimeout(timer);
    timer = setTimeout(() => (running = run()), Math.min(QUIET_TIME, Math.max(0, firstHintAt + LONGEST_WAIT - Date.now())));
  }

  async function run() {
    const changed = [...hints];
    hints.clear();
    const start = performance.now();
    const report = await solution.build(changed).catch(failure);
    const milliseconds = performance.now() - start;
    if (isClosed) return;
    // Outside the promise, so that a throw is the caller's uncaught exception and not the end of the watch.
    if (report) process.nextTick(() => isClosed || onBuild(report, milliseconds));
    await new Promise(setImmediate);
    if (!isClosed) folders.update(solution.foldersToWatch());
    running = undefined;
    schedule();
  }

  /** @type {Promise<void> | undefined} */
  let closing;
  async function close() {
    isClosed = true;
    clearTimeout(timer);
    folders.update([]);
    solution.cancel();
    await running;
    solution.close();
  }
  return { close: () => (closing ??= close()) };
}

/**
 * The `transform` hook threw, or we did. No promise is there to reject, and the next change may cure it.
 * @param {unknown} error
 * @returns {Report}
 */
function failure(error) {
  const message = error instanceof Error ? error.message : String(error);
  const place = { fileName: "", start: 0, end: 0, line: 1, column: 1 };
  const diagnostics = [{ code: "build-failed", severity: /** @type {const} */ ("error"), message, ...place }];
  return { files: [], inputs: [], diagnostics, written: [], removed: [], shadowed: [], unresolved: [], tscWouldWriteJavaScript: false };
}

module.exports = { watchSolution };
