// Prints each source of the build-script example, and the declarations that jsdoc-dts makes of it.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { transpile } = require("jsdoc-dts");

const folder = path.join(__dirname, "build-script/src");
for (const fileName of fs.readdirSync(folder)) {
  const source = fs.readFileSync(path.join(folder, fileName), "utf8");
  const { code, diagnostics } = transpile(source, { fileName });
  console.log(`// ===== ${fileName}\n${source}\n// ===== ${fileName.replace(/js$/, "d.ts")}\n${code}`);
  for (const { line, column, message } of diagnostics) console.error(`${fileName}:${line}:${column}: ${message}`);
}
