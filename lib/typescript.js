// Finds the project's own TypeScript and runs it within bounds of time and memory.
"use strict";
const { spawn, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { ancestors } = require("./paths.js");

/** @typedef {{ folder: string, tsc: string, version: string }} TypeScript */
/** @typedef {{ seconds: number, megabytes: number, signal?: { aborted: boolean }, onTick(seconds: number, output: string): void }} Bounds */

const TICK = 250;
const KEPT_OUTPUT = 4 << 20;

/**
 * @param {string} name A package's name, or its folder.
 * @param {string} folder The project's, where names are looked up.
 * @param {string} cwd Where paths start from.
 * @returns {TypeScript | undefined}
 */
function findTypeScript(name, folder, cwd) {
  const isPath = name.startsWith(".") || path.isAbsolute(name);
  // Not require.resolve, which would also look in NODE_PATH and the home folder.
  const installed = isPath ? [] : ancestors(folder).map((above) => path.join(above, "node_modules", name));
  for (const candidate of [...installed, ...(name === "typescript" ? [] : [path.resolve(cwd, name)])]) {
    try {
      const { version, bin } = JSON.parse(fs.readFileSync(path.join(candidate, "package.json"), "utf8"));
      const [, tsc] = Object.entries(bin).find(([command]) => /^ts(c\d*|go)$/.test(command)) ?? [];
      if (tsc) return { folder: candidate, tsc: path.join(candidate, tsc), version: String(version) };
    } catch {
      // It is not there, or is some other package.
    }
  }
  return undefined;
}

/**
 * @param {TypeScript} typescript
 * @param {string} config
 * @param {Bounds} bounds
 */
function runTsc({ tsc }, config, bounds) {
  return runBounded([tsc, "-p", config, "--pretty", "false"], path.dirname(config), bounds);
}

/**
 * @param {string[]} args Node's.
 * @param {string} cwd
 * @param {Bounds} bounds
 * @returns {Promise<{ output: string, stopped?: "time" | "memory" | "abort" }>} An exit code would say little: tsc also
 *   writes declarations when it reports errors.
 */
function runBounded(args, cwd, { seconds, megabytes, signal, onTick }) {
  const child = spawn(process.execPath, [`--max-old-space-size=${Math.ceil(megabytes)}`, ...args], {
    cwd,
    env: { ...process.env, GOMEMLIMIT: `${Math.ceil(megabytes * 0.9)}MiB` },
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => (output = (output + text).slice(-KEPT_OUTPUT)));
  }
  /** @type {"time" | "memory" | "abort" | undefined} */
  let stopped;
  const start = Date.now();
  const timer = setInterval(() => {
    const elapsed = (Date.now() - start) / 1000;
    const tree = processTree(child.pid);
    const used = tree.reduce((sum, { kilobytes }) => sum + kilobytes, 0) / 1024;
    stopped ??= signal?.aborted ? "abort" : elapsed > seconds ? "time" : used > megabytes ? "memory" : undefined;
    if (stopped) kill(child, tree);
    else onTick(elapsed, output);
  }, TICK);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", () => {
      clearInterval(timer);
      resolve({ output, stopped: stopped ?? (/heap out of memory|Fatal .*(OOM|out of memory)/i.test(output) ? "memory" : undefined) });
    });
  });
}

/**
 * A process and those that it started: the tsc of version 7 is a launcher. Empty on Windows.
 * @param {number | undefined} root
 */
function processTree(root) {
  const all = listProcesses();
  const tree = all.filter(({ pid }) => pid === root);
  for (const member of tree) tree.push(...all.filter(({ parent }) => parent === member.pid));
  return tree;
}

/** @returns {{ pid: number, parent: number, kilobytes: number }[]} */
function listProcesses() {
  if (process.platform === "win32") return [];
  if (process.platform !== "linux") {
    const { stdout } = spawnSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" });
    const rows = (stdout ?? "").trim().split("\n").map((row) => row.trim().split(/\s+/).map(Number));
    return rows.map(([pid, parent, kilobytes]) => ({ pid, parent, kilobytes }));
  }
  // Slim containers have no ps.
  return fs.readdirSync("/proc").filter(Number).flatMap((pid) => {
    try {
      const status = fs.readFileSync(`/proc/${pid}/status`, "latin1");
      const [parent, kilobytes] = [/^PPid:\s*(\d+)/m, /^VmRSS:\s*(\d+)/m].map((field) => Number(field.exec(status)?.[1] ?? 0));
      return [{ pid: Number(pid), parent, kilobytes }];
    } catch {
      return [];
    }
  });
}

/**
 * @param {import("node:child_process").ChildProcess} child
 * @param {{ pid: number }[]} tree
 */
function kill(child, tree) {
  if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  for (const { pid } of tree.slice(1)) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
  child.kill("SIGKILL");
}

module.exports = { findTypeScript, runBounded, runTsc };
