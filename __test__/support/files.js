// Temporary folders for tests. They are removed when the process ends.
"use strict";
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const ROOT = path.join(__dirname, "../..");
let base;

/** A new folder that holds `files`: relative paths to text, bytes or a value to write as JSON. */
function tempFolder(files = {}) {
  if (!base) {
    base = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "jsdoc-dts-")));
    process.on("exit", () => fs.rmSync(base, { recursive: true, force: true, maxRetries: 3 }));
  }
  return writeFiles(fs.mkdtempSync(path.join(base, "t")), files);
}

function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    fs.writeFileSync(file, isRaw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

/** The files below a folder, sorted, relative to it and with forward slashes. */
function listFiles(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.lstatSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll(path.sep, "/"))
    .sort();
}

/** The reverse of `writeFiles`. */
function readFiles(folder) {
  return Object.fromEntries(listFiles(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
}

module.exports = { ROOT, tempFolder, writeFiles, listFiles, readFiles };
