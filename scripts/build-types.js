// Makes the published declarations from the JSDoc in lib/, with the package's own command.
// Usage: node scripts/build-types.js [FOLDER]      The default is the package's root.
"use strict";
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { typesVersions } = require("../package.json");

const root = path.join(__dirname, "..");
const folder = path.resolve(process.argv[2] ?? root);

// A bundle for each, with no shared chunk, so that `index.d.ts` can be read on its own.
bundle("lib/index.js", path.join(folder, "types"));
fs.renameSync(path.join(folder, "types/index.d.ts"), path.join(folder, "index.d.ts"));
for (const name of Object.keys(typesVersions["*"])) bundle(`lib/plugins/${name}.js`, path.join(folder, "types"));

/**
 * @param {string} entry
 * @param {string} outDir
 */
function bundle(entry, outDir) {
  const args = ["bin/jsdoc-dts.js", "--bundle", "--entry", entry, "--outDir", outDir, "--deny-warnings"];
  execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
}
