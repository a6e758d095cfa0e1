// Publishes the platform packages in npm/, then the main package, which names them and holds no binary.
// What the registry has already is skipped, so a release that broke off can run again.
// Usage: node scripts/release.js [--only PLATFORM] [-- ARGUMENTS FOR npm publish]
"use strict";
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { PLATFORMS, packageFor } = require("../lib/platform.js");
const { npm } = require("./npm.js");

const root = path.join(__dirname, "..");
const { values: flags, positionals: publishArgs } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string", multiple: true } },
});
const main = readManifest(root);
const platforms = flags.only ?? PLATFORMS;

const missing = platforms.filter((name) => !fs.existsSync(path.join(root, "npm", name, `jsdoc-dts.${name}.node`)));
const stale = platforms.filter((name) => readManifest(path.join(root, "npm", name)).version !== main.version);
if (missing.length > 0) fail(`npm/ has no binary for ${missing.join(", ")}. Nothing was published.`);
if (stale.length > 0) fail(`${stale.join(", ")} must have version ${main.version}. Set it with npm version.`);

for (const platform of platforms) {
  const folder = path.join(root, "npm", platform);
  publish(folder, readManifest(folder));
}
const { scripts: _scripts, devDependencies: _devDependencies, napi: _napi, ...published } = main;
publish(root, {
  ...published,
  files: main.files.filter((/** @type {string} */ name) => !name.endsWith(".node")),
  optionalDependencies: Object.fromEntries(PLATFORMS.map((name) => [packageFor(name), main.version])),
});

/**
 * Publishes a copy of a folder with another manifest, so that the checkout stays as it is.
 * @param {string} folder
 * @param {{ name: string, version: string, files: string[] }} manifest
 */
function publish(folder, manifest) {
  const id = `${manifest.name}@${manifest.version}`;
  const registryArgs = publishArgs.flatMap((arg, i) =>
    arg === "--registry" ? [arg, publishArgs[i + 1]] : arg.startsWith("--registry=") ? [arg] : [],
  );
  if (String(npm(["view", id, "version", ...registryArgs], {}).stdout).trim() === manifest.version) {
    console.log(`${id} is published already`);
    return;
  }
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), "jsdoc-dts-release-"));
  process.on("exit", () => fs.rmSync(stage, { recursive: true, force: true }));
  for (const name of [...manifest.files, "README.md"]) {
    fs.cpSync(path.join(folder, name), path.join(stage, name), { recursive: true });
  }
  for (const name of ["LICENSE", "NOTICE"]) fs.copyFileSync(path.join(root, name), path.join(stage, name));
  manifest = { ...manifest, files: [...new Set([...manifest.files, "NOTICE"])] };
  fs.writeFileSync(path.join(stage, "package.json"), `${JSON.stringify({ ...manifest, ...repository() }, null, 2)}\n`);
  const tag = manifest.version.includes("-") ? "next" : "latest";
  // A scoped package is private unless this says otherwise.
  const args = ["publish", "--access", "public", "--tag", tag, ...publishArgs];
  const { status } = npm(args, { cwd: stage, stdio: "inherit" });
  if (status !== 0) fail(`could not publish ${id}`);
}

/** Trusted publishing, which adds provenance, works only if the manifest names the repository that built it. */
function repository() {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: name } = process.env;
  return server && name ? { repository: { type: "git", url: `git+${server}/${name}.git` } } : {};
}

/** @param {string} folder */
function readManifest(folder) {
  return JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
}

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}
