import { build } from "jsdoc-dts";

const { files, diagnostics } = await build({ entries: ["src/index.js"], outDir: "dist", declarationMap: true });

for (const { fileName, line, column, message } of diagnostics)
  console.error(`${fileName}:${line}:${column}: ${message}`);
console.log(`${files.length} declaration files`);
process.exitCode = diagnostics.some(({ severity }) => severity === "error") ? 1 : 0;
