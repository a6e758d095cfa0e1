// Turns file events into builds. It only collects paths: the addon works out what they mean.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

/** @import { Report, Solution } from "./solution.js" */

/** Milliseconds to wait for further events: an editor's save is several, and a checkout thousands. */
const QUIET_TIME = 20;
const LONGEST_WAIT = 500;
const POLLING_INTERVAL = 500;

/**
 * @param {Solution} solution
 * @param {(report: Report, milliseconds: number) => void} onBuild
 * @returns {{ close(): Promise<void> }}
 */
function watchSolution(solution, onBuild) {
  /** @type {Set<string>} */
  const hints = new Set();
  const folders = new FolderWatchers(hint);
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

/** One watcher per folder. A recursive one would walk node_modules on Linux. */
class FolderWatchers {
  /** @type {Map<string, { close(): void }>} */
  #open = new Map();
  #hint;

  /** @param {(path: string) => void} hint */
  constructor(hint) {
    this.#hint = hint;
  }

  /** @param {string[]} wanted */
  update(wanted) {
    const existing = new Set(wanted.map((folder) => this.#nearest(folder)));
    for (const folder of this.#open.keys()) if (!existing.has(folder)) this.#close(folder);
    for (const folder of existing) {
      if (this.#open.has(folder)) continue;
      this.#open.set(folder, this.#watch(folder));
      // It may have changed between the build's look at it and now.
      this.#hint(folder);
    }
  }

  /**
   * A folder that does not exist yet shows up as an event in the nearest one that does.
   * @param {string} folder
   * @returns {string}
   */
  #nearest(folder) {
    const parent = path.dirname(folder);
    return this.#open.has(folder) || parent === folder || fs.existsSync(folder) ? folder : this.#nearest(parent);
  }

  /** @param {string} folder */
  #watch(folder) {
    try {
      const watcher = fs.watch(folder, (event, name) => {
        const changed = name ? path.join(folder, name) : folder;
        this.#hint(changed);
        // A watched folder that is moved or deleted reports its own name.
        if (event === "rename" && name === path.basename(folder)) this.#distrust(folder);
        else if (event === "rename" && this.#open.has(changed)) this.#distrust(changed);
      });
      return watcher.on("error", () => this.#distrust(folder));
    } catch {
      // The system is out of watches, or this file system has none.
      const interval = setInterval(() => this.#hint(folder), POLLING_INTERVAL);
      return { close: () => clearInterval(interval) };
    }
  }

  /**
   * A watcher follows its folder through a rename, so those below the old name are opened again.
   * @param {string} folder
   */
  #distrust(folder) {
    for (const open of this.#open.keys()) if (open === folder || open.startsWith(folder + path.sep)) this.#close(open);
    this.#hint(folder);
  }

  /** @param {string} folder */
  #close(folder) {
    this.#open.get(folder)?.close();
    this.#open.delete(folder);
  }
}

module.exports = { watchSolution };
