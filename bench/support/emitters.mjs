// Every way of producing declarations that is compared. `file` emitters see one text at a time.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { HOME, ROOT, declarationName, load, write } from "./workspace.mjs";

const product = () => load(ROOT);
const peerOptions = (fileName) => ({
  fileName,
  reportDiagnostics: true,
  compilerOptions: { allowJs: true, strict: true },
});
const fromTypeScript = (r) => ({ code: r.outputText, flagged: (r.diagnostics ?? []).some((d) => d.code !== 5053) });

export const fileEmitters = {
  transpile() {
    const { transpile } = product();
    return (fileName, text) => {
      const { code, diagnostics } = transpile(text, { fileName });
      return { code, flagged: diagnostics.length > 0 };
    };
  },
  oxc() {
    const { isolatedDeclarationSync } = load("oxc-transform");
    return (fileName, text) => {
      const { code, errors } = isolatedDeclarationSync(fileName, text);
      return { code, flagged: errors.length > 0 };
    };
  },
  // swc has no way to make declarations alone, so its time includes the JavaScript.
  swc() {
    const { transformSync } = load("@swc/core");
    return (filename, text) => {
      const parser = { syntax: "typescript", tsx: filename.endsWith("x"), decorators: true };
      const jsc = { parser, target: "esnext", experimental: { emitIsolatedDts: true } };
      try {
        const { output } = transformSync(text, { filename, swcrc: false, jsc });
        return { code: JSON.parse(output).__swc_isolated_declarations__, flagged: false };
      } catch {
        return { code: "", flagged: true };
      }
    };
  },
  // What no tool can avoid: copying the text in, scanning it once, and copying out as much text as jsdoc-dts writes.
  floor() {
    const buffer = Buffer.allocUnsafeSlow(1 << 24);
    const lengths = new Map();
    return (fileName, text) => {
      if (!lengths.has(fileName)) lengths.set(fileName, product().transpile(text, { fileName }).code.length);
      const flagged = buffer.subarray(0, buffer.latin1Write(text)).includes(1);
      return { code: buffer.latin1Slice(0, lengths.get(fileName)), flagged };
    };
  },
  "ts6-transpile": () => (fileName, text) =>
    fromTypeScript(load("ts6").transpileDeclaration(text, peerOptions(fileName))),
  async "ts7-transpile"() {
    const { API } = await import(path.join(HOME, "node_modules/ts7/dist/api/sync/api.js"));
    const api = new API({ cwd: HOME });
    process.on("exit", () => api.close());
    return (fileName, text) => fromTypeScript(api.transpileDeclaration(text, peerOptions(fileName)));
  },
};

/** Node's arguments for each command, in its fastest mode. */
export const COMMANDS = {
  cli: [path.join(ROOT, "bin/jsdoc-dts.js")],
  tsc6: ["--max-old-space-size=8192", path.join(HOME, "node_modules/ts6/bin/tsc")],
  tsc7: [path.join(HOME, "node_modules/ts7/bin/tsc")],
  tsrs: [path.join(HOME, "node_modules/tsrs/bin/tsrs"), "--fast"],
};

// It adds about 35 ms to every start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Runs a tsc-like command on a corpus. False if it was stopped: on webpack, tsc 7.1.2 grows until memory runs out. */
export function runCommand(name, corpus, outDir, seconds) {
  const command = [process.execPath, ...COMMANDS[name], "-p", "tsconfig.json", "--outDir", outDir];
  return !spawnSync("timeout", ["--signal=KILL", String(seconds), ...command], { cwd: corpus.source, stdio: "ignore" })
    .signal;
}

const tsc = (name, seconds) => (corpus, outDir) => {
  if (!runCommand(name, corpus, outDir, seconds))
    console.error(`${name} did not finish ${corpus.name} in ${seconds} s`);
  return new Set();
};

export const projectEmitters = {
  async build(corpus, outDir) {
    const { diagnostics } = await product().build({ project: path.join(corpus.source, "tsconfig.json"), outDir });
    return new Set(
      diagnostics.filter((d) => d.fileName).map((d) => path.relative(corpus.source, path.resolve(d.fileName))),
    );
  },
  tsc6: tsc("tsc6", 600),
  tsc7: tsc("tsc7", 40),
  tsrs: tsc("tsrs", 40),
};

/** Writes the corpus's declarations into `outDir`; returns the inputs that got a diagnostic. */
export async function emit(name, corpus, outDir) {
  if (projectEmitters[name]) return projectEmitters[name](corpus, outDir);
  const run = await fileEmitters[name]();
  const flagged = new Set();
  for (const file of corpus.inputs) {
    try {
      const result = run(file, fs.readFileSync(path.join(corpus.source, file), "utf8"));
      write(path.join(outDir, declarationName(file)), result.code);
      if (result.flagged) flagged.add(file);
    } catch (error) {
      console.error(`${name} threw on ${corpus.name}/${file}: ${error.message.split("\n")[0]}`);
    }
  }
  return flagged;
}
