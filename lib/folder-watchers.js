// Reports what changes directly in a set of folders.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { ancestors } = require("./paths.js");

const POLLING_INTERVAL = 500;

/**
 * One watcher per folder, since a recursive one would walk node_modules on Linux. But on Windows nobody could then rename
 * or delete the folders above it, so there a recursive one serves all that is below the working folder, and another
 * all that is in a node_modules elsewhere.
 */
class FolderWatchers {
  /** @type {Map<string, { close(): void }>} */
  #open = new Map();
  #hint;
  /** The folder that is watched with all that is below it. */
  #tree;
  /** @type {Set<string>} The wanted folders in it and those on the way to them, in lower case. */
  #inTree = new Set();
  /** @type {Set<string>} */
  #wanted = new Set();
  /** @type {Set<string>} The wanted folders and those on the way to them. */
  #awaited = new Set();

  /**
   * @param {string} cwd
   * @param {(path: string) => void} hint
   */
  constructor(cwd, hint) {
    this.#tree = process.platform === "win32" ? cwd : undefined;
    this.#hint = hint;
  }

  /** @param {string[]} wanted */
  update(wanted) {
    this.#wanted = new Set(wanted);
    this.#awaited = new Set(wanted.flatMap(ancestors));
    const existing = new Set(wanted.map((folder) => this.#nearest(folder)));
    for (const folder of existing) existing.add(this.#treeOf(folder) ?? folder);
    for (const folder of this.#open.keys()) if (!existing.has(folder)) this.#close(folder);
    this.#inTree = new Set(this.#tree ? [...existing].flatMap((folder) => ancestors(folder.toLowerCase())) : []);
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

  /**
   * The folder whose recursive watcher serves this one.
   * @param {string} folder
   */
  #treeOf(folder) {
    if (!this.#tree) return undefined;
    if (folder.toLowerCase() === this.#tree.toLowerCase()) return folder;
    if (isBelow(this.#tree, folder)) return this.#tree;
    return ancestors(folder).findLast((above) => path.basename(above) === "node_modules");
  }

  /** @param {string} folder */
  #watch(folder) {
    const tree = this.#treeOf(folder);
    if (tree && tree !== folder) return { close() {} };
    const recursive = tree !== undefined;
    try {
      const watcher = fs.watch(folder, { recursive }, (event, name) => {
        const changed = name ? path.join(folder, name) : folder;
        if (recursive && name && !this.#inTree.has(path.dirname(changed).toLowerCase())) return;
        // A folder that only stands in for a missing one may be a busy one, such as the home folder.
        if (recursive || this.#wanted.has(folder) || this.#awaited.has(changed)) this.#hint(changed);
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

/**
 * For Windows, where letter case does not count.
 * @param {string} folder
 * @param {string} other
 */
function isBelow(folder, other) {
  return other.toLowerCase().startsWith(path.join(folder, path.sep).toLowerCase()) && other.length > folder.length;
}

module.exports = { FolderWatchers };
