// Copies the version in package.json to the crate and the platform packages. `npm version 1.2.3` runs it.
"use strict";
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { PLATFORMS } = require("../lib/platform.js");
const { version } = require("../package.json");

const root = path.join(__dirname, "..");
/** Each file, and the text before its version. */
const places = new Map([
  ["Cargo.toml", /(name = "jsdoc-dts"\s+version = ")[^"]+/],
  ["Cargo.lock", /(name = "jsdoc-dts"\s+version = ")[^"]+/],
]);
for (const platform of PLATFORMS) places.set(`npm/${platform}/package.json`, /("version": ")[^"]+/);

for (const [name, pattern] of places) {
  const text = fs.readFileSync(path.join(root, name), "utf8");
  if (!pattern.test(text)) throw new Error(`found no version in ${name}`);
  fs.writeFileSync(
    path.join(root, name),
    text.replace(pattern, (_, before) => before + version),
  );
}
// npm commits what is staged.
if (fs.existsSync(path.join(root, ".git")))
  spawnSync("git", ["add", ...places.keys()], { cwd: root, stdio: "inherit" });
