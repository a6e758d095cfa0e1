// What the kernel counted for one run of a command. Linux only.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { COMMANDS } from "./emitters.mjs";

// Node cannot ask about its children. The kernel's peak is that of the largest single process.
const MEASURE = `import os, signal, subprocess, sys, time
child = subprocess.Popen(sys.argv[2:], stdout=subprocess.DEVNULL)
signal.signal(signal.SIGALRM, lambda *_: (child.kill(), sys.exit("the command did not end in 60 seconds")))
signal.alarm(60)

def resident(pid):
    try:
        own = int(open(f"/proc/{pid}/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1024
        return own + sum(map(resident, open(f"/proc/{pid}/task/{pid}/children").read().split()))
    except OSError:
        return 0

together = 0
while not (ended := os.wait4(child.pid, os.WNOHANG if sys.argv[1] == "true" else 0))[0]:
    together = max(together, resident(child.pid))
    time.sleep(0.001)
used = ended[2]
print(used.ru_maxrss / 1024, max(together, used.ru_maxrss) / 1024, 1000 * (used.ru_utime + used.ru_stime))`;

/** Declares a library into an empty folder. With `sumsProcesses`, their memory is added up every millisecond. */
export function usageOf(tool, { base, source }, { variables = {}, sumsProcesses = false } = {}) {
  const outDir = path.join(base, "measured");
  fs.rmSync(outDir, { recursive: true, force: true });
  const command = [process.execPath, ...COMMANDS[tool], "-p", "tsconfig.json", "--outDir", outDir];
  const args = ["-c", MEASURE, String(sumsProcesses), ...command];
  const printed = execFileSync("python3", args, { cwd: source, env: { ...process.env, ...variables }, encoding: "utf8" });
  if (!fs.existsSync(outDir)) throw new Error(`${tool} wrote nothing`);
  const [largestProcess, allProcesses, cpuMilliseconds] = printed.split(" ").map(Number);
  return { largestProcess, allProcesses, cpuMilliseconds };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
