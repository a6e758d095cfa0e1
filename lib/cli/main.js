// The command. Its start is a good part of a build's time, so whatever a plain build does not need is loaded on demand.
"use strict";
const { UsageError, parseFlags } = require("./flags.js");

/** @import { Solution } from "../solution.js" */
/** @typedef {ReturnType<typeof parseFlags>} Call */

/** @type {typeof import("./report.js").print} */
const print = (text, descriptor) => require("./report.js").print(text, descriptor);

/** @param {string[]} args */
async function main(args) {
  let exitCode;
  try {
    exitCode = await run(parseFlags(args));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const isUsage = error instanceof UsageError;
    const lines = isUsage ? [message, "jsdoc-dts --help lists the flags."] : message.split("\n");
    print(`jsdoc-dts: ${lines.map(require("./report.js").plain).join("\n")}\n`, 2);
    exitCode = isUsage ? 2 : 1;
  }
  // All output is written, and the models need not be freed one by one.
  if (exitCode !== undefined) process.exit(exitCode);
}

/** Whether nothing but this command has run in the process: no hook, preloaded module, profiler or debugger. */
function hasNothingToFinish() {
  const { NODE_OPTIONS, NODE_V8_COVERAGE } = process.env;
  return process.execArgv.length === 0 && !NODE_OPTIONS && !NODE_V8_COVERAGE && process.listenerCount("exit") === 0;
}

/**
 * @param {Call} call
 * @returns {Promise<number | undefined>} The exit code, or nothing while watching.
 */
async function run(call) {
  const { command } = call;
  if (command.help || command.version) {
    print(command.help ? require("./help.js").helpText() : `${require("../../package.json").version}\n`);
    return 0;
  }
  checkCombination(call);
  if (command.transform) (call.options.jsdoc ??= {}).transform = await loadTransform(command.transform);
  const optionSets = buildOptions(call);
  if (command.fix || command.verify) return askTypeScript(optionSets, command);
  const solutions = optionSets.map((options) => open(options, !command.watch));
  if (command.watch) return watch(solutions, call);

  let exitCode = 0;
  /** @type {ReturnType<typeof onInterrupt> | undefined} */
  let interrupted;
  for (const [index, solution] of solutions.entries()) {
    const options = optionSets[index];
    const start = solutions.length > 1 ? process.uptime() : 0;
    const building = options.projectReferences ? require("./unchanged.js").buildUnlessUnchanged(solution, options) : solution.build();
    // These are set up while the addon works.
    interrupted ??= onInterrupt(() => solutions.forEach((it) => it.cancel()));
    const { formatReport } = require("./report.js");
    const report = await building;
    if (!report) {
      print("jsdoc-dts: interrupted. Each output is either whole or as it was.\n", 2);
      return interrupted.exitCode;
    }
    print(formatReport(report, (process.uptime() - start) * 1000, call));
    exitCode ||= exitCodeFor(report.diagnostics, command);
  }
  if (!command.transform && hasNothingToFinish()) require("../native.js").exitAtOnce(exitCode);
  return exitCode;
}

/**
 * @param {import("../types.js").Diagnostic[]} diagnostics
 * @param {Call["command"]} command
 */
function exitCodeFor(diagnostics, command) {
  return Number(diagnostics.some(({ severity }) => severity === "error" || command.denyWarnings));
}

/**
 * @param {import("../build.js").BuildOptions[]} optionSets
 * @param {Call["command"]} command
 */
async function askTypeScript(optionSets, command) {
  const ask = command.fix ? require("./fix.js").fixAndReport : require("./verify.js").verifyAndReport;
  const controller = new AbortController();
  const interrupted = onInterrupt(() => controller.abort());
  let exitCode = 0;
  for (const options of optionSets) {
    const result = await ask(options, command, controller.signal);
    if (!result) {
      print(`jsdoc-dts: interrupted${command.fix ? " before this project's files were changed" : ""}.\n`, 2);
      return interrupted.exitCode;
    }
    exitCode ||= exitCodeFor(result.diagnostics, command);
  }
  return exitCode;
}

/**
 * @param {Solution[]} solutions
 * @param {Call} call
 */
function watch(solutions, call) {
  const { watchSolution } = require("../watch.js");
  const { formatReport } = require("./report.js");
  const watchers = solutions.map((solution) =>
    watchSolution(solution, (report, milliseconds) => print(formatReport(report, milliseconds, call))),
  );
  onInterrupt(() => Promise.all(watchers.map((watcher) => watcher.close())).then(() => process.exit(0)));
  return undefined;
}

/**
 * The first Ctrl-C lets the files that are being written finish. A second one ends the process at once.
 * @param {() => unknown} stop
 */
function onInterrupt(stop) {
  const state = { exitCode: 130 };
  process.once("SIGINT", stop);
  process.once("SIGTERM", () => {
    state.exitCode = 143;
    stop();
  });
  return state;
}

/**
 * @param {import("../build.js").BuildOptions} options
 * @param {boolean} buildsOnce
 */
function open(options, buildsOnce) {
  const { Solution } = require("../solution.js");
  try {
    return new Solution(options, { omitsText: true, buildsOnce });
  } catch (error) {
    throw error instanceof TypeError ? new UsageError(error.message) : error;
  }
}

/** @param {Call} call */
function checkCombination({ options, command, paths }) {
  const isForAsking = command.typescript || command.timeout !== undefined || command.memory !== undefined;
  const hasEntries = command.entries || command.modules;
  const wrong = [
    options.clean && (command.watch || command.fix) && "--clean cannot go with --watch or --fix",
    command.fix && command.watch && "--fix cannot go with --watch",
    (options.check || command.checkReport) && (command.watch || command.fix || options.clean) && "--check cannot go with --watch, --fix or --clean",
    options.report && command.fix && "--report cannot go with --fix",
    command.checkReport && !options.report && "--check-report needs --report",
    options.report && options.projectReferences && paths.length > 1 && "--report takes one project after -b, and covers those that it references",
    command.verify && (command.fix || command.watch || options.clean || options.check || options.report) && "--verify cannot go with --fix, --watch, --clean, --check or --report",
    command.dryRun && !command.fix && "--dry-run needs --fix",
    isForAsking && !command.fix && !command.verify && "--typescript and the bounds of time and memory need --fix or --verify",
    options.compilerOptions?.module?.includes(":") && "--module name:path is dts-buddy's: use --modules name=path",
    options.bundle && !hasEntries && paths.length === 0 && "--bundle needs an entry: jsdoc-dts src/index.js --bundle",
    options.projectReferences && options.project && paths.length > 0 && "name the projects after -b or with -p, not both",
  ].find(Boolean);
  if (wrong) throw new UsageError(wrong);
}

/**
 * @param {Call} call
 * @returns {import("../build.js").BuildOptions[]} One for each project after `-b`, and otherwise one.
 */
function buildOptions({ options, command, paths }) {
  const arePathsEntries = options.bundle && !options.projectReferences;
  /** @type {string[]} */
  const entries = [...(command.entries ?? []), ...(arePathsEntries ? paths : [])];
  const hasNames = entries.some((entry) => entry.includes("="));
  const named = entries.map((entry) => (entry.includes("=") ? entry : `${require("node:path").parse(entry).name}=${entry}`));
  const all = {
    ...options,
    check: options.check || (command.checkReport && "report"),
    entries: hasNames ? pairs("--entry", named) : entries.length > 0 ? entries : undefined,
    alias: command.alias && pairs("--alias", command.alias),
    modules: command.modules && pairs("--modules", command.modules),
    external: command.external?.map(pattern),
  };
  if (paths.length === 0 || arePathsEntries) return [all];
  return options.projectReferences ? paths.map((project) => ({ ...all, project })) : [{ ...all, include: paths }];
}

/**
 * @param {string} flag
 * @param {string[]} texts
 */
function pairs(flag, texts) {
  const record = new Map();
  for (const text of texts) {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (!name) throw new UsageError(`${flag} takes name=path, not "${text}"`);
    if (record.has(name)) throw new UsageError(`${flag} has the name "${name}" twice`);
    record.set(name, value);
  }
  return Object.fromEntries(record);
}

/** @param {string} text */
function pattern(text) {
  const [, source, flags] = /^\/(.+)\/([a-z]*)$/s.exec(text) ?? [];
  try {
    return source ? new RegExp(source, flags) : text;
  } catch (error) {
    throw new UsageError(`--external: ${/** @type {Error} */ (error).message}`);
  }
}

/** @param {string} file */
async function loadTransform(file) {
  const loaded = await import(require("node:url").pathToFileURL(file).href).catch((error) => {
    throw new UsageError(`--transform cannot load ${file}: ${error.message}`);
  });
  if (typeof loaded.default === "function") return loaded.default;
  throw new UsageError(`--transform needs a module whose default export is a function, and ${file} has none`);
}

module.exports = { main };
