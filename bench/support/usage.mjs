// What the kernel counted for one run of a command. Linux only.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { COMMANDS } from "./emitters.mjs";

// Node cannot ask about its children. The peak is the largest single process, so a peer's Node launcher is not added.
const MEASURE = `import os, signal, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
signal.signal(signal.SIGALRM, lambda *_: (child.kill(), sys.exit("the command did not end in 60 seconds")))
signal.alarm(60)
used = os.wait4(child.pid, 0)[2]
print(used.ru_maxrss / 1024, 1000 * (used.ru_utime + used.ru_stime))`;

/** Declares a library into an empty folder. */
export function usageOf(tool, { base, source }, variables = {}) {
  const outDir = path.join(base, "measured");
  fs.rmSync(outDir, { recursive: true, force: true });
  const args = ["-c", MEASURE, process.execPath, ...COMMANDS[tool], "-p", "tsconfig.json", "--outDir", outDir];
  const printed = execFileSync("python3", args, { cwd: source, env: { ...process.env, ...variables }, encoding: "utf8" });
  if (!fs.existsSync(outDir)) throw new Error(`${tool} wrote nothing`);
  const [megabytes, cpuMilliseconds] = printed.split(" ").map(Number);
  return { megabytes, cpuMilliseconds };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
