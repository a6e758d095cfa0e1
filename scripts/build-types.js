// Makes the published declarations from the JSDoc in lib/, with the package's own command.
// Usage: node scripts/build-types.js [FOLDER]      The default is the package's root.
"use strict";
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { typesVersions } = require("../package.json");

const root = path.join(__dirname, "..");
const folder = path.resolve(process.argv[2] ?? root);
const types = path.join(folder, "types");

fs.rmSync(types, { recursive: true, force: true });
// The plugins share a chunk. `index.d.ts` is bundled apart from them, so that it can be read on its own.
bundle(["lib/index.js"]);
fs.renameSync(path.join(types, "index.d.ts"), path.join(folder, "index.d.ts"));
bundle(Object.keys(typesVersions["*"]).map((name) => `lib/plugins/${name}.js`));

/** @param {string[]} entries */
function bundle(entries) {
  const args = ["bin/jsdoc-dts.js", ...entries, "--bundle", "--outDir", types, "--deny-warnings"];
  execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
}
