// Asks the bundler about the imports of the declarations. It has never seen those that only types use.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

/**
 * @typedef {object} Bundler
 * @property {string} cwd
 * @property {string} [project] Its tsconfig.json.
 * @property {string} [outDir]
 * @property {Record<string, string>} [alias] Those that its config shows. Others are found through `resolve`.
 * @property {(specifier: string, importer: string, target: string | null) => boolean} isExternal By its config alone.
 * @property {(specifier: string, importer: string) => Promise<{ id: string, external?: unknown } | null>} resolve
 */

/** @typedef {{ specifier: string, importer: string, target: string | null, joins: boolean, isPrinted: boolean }} Import */
/** @typedef {{ alias: Record<string, string>, external: (string | RegExp)[], inline: string[] }} Known */

/**
 * Adds to `known` wherever the bundler and the project disagree about an import.
 * @param {Known} known
 * @param {Import[]} imports
 * @param {Set<string>} asked
 * @param {Bundler} bundler
 * @param {boolean} isBundled
 * @returns {Promise<boolean>} Whether anything was added.
 */
async function learn(known, imports, asked, bundler, isBundled) {
  const size = () => Object.keys(known.alias).length + known.external.length + known.inline.length;
  const before = size();
  const shipped = dependenciesOf(bundler.cwd);
  const keepOut = (/** @type {string} */ specifier) =>
    known.external.push(new RegExp(`^${specifier.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}$`));

  for (const { specifier, importer, target, joins, isPrinted } of imports) {
    const isRelative = /^\.\.?(\/|$)/.test(specifier);
    const key = isRelative ? `${importer}\0${specifier}` : specifier;
    if (asked.has(key) || specifier.startsWith("node:")) continue;
    asked.add(key);
    if (isRelative) {
      if (isPrinted && (joins || !target) && bundler.isExternal(specifier, importer, target)) keepOut(specifier);
      continue;
    }
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    if (known.inline.includes(name) || (target && !joins && (!isBundled || shipped.has(name)))) continue;
    const resolved = await bundler.resolve(specifier, importer).catch(() => null);
    if (resolved?.external) {
      if (joins) keepOut(specifier);
    } else if (resolved && path.isAbsolute(resolved.id) && /\.([cm]?[jt]sx?|json)$/i.test(resolved.id)) {
      if (!target && !resolved.id.includes("node_modules")) known.alias = { [specifier]: resolved.id, ...known.alias };
      // The bundler would take this package in, so a consumer does not have it.
      else if (target && !joins && !isListed(known.external, specifier)) known.inline.push(name);
    }
  }
  return size() > before;
}

/**
 * @param {(string | RegExp)[]} patterns
 * @param {string} specifier
 */
function isListed(patterns, specifier) {
  return patterns.some((it) =>
    typeof it === "string" ? `${specifier}/`.startsWith(`${it}/`) : specifier.search(it) >= 0,
  );
}

/**
 * The packages whose types a consumer gets by installing the nearest package.
 * @param {string} folder
 * @returns {Set<string>}
 */
function dependenciesOf(folder) {
  try {
    const manifest = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const names = Object.keys({
      ...manifest.dependencies,
      ...manifest.peerDependencies,
      ...manifest.optionalDependencies,
    });
    return new Set(names.map((name) => name.replace(/^@types\/(.+)__/, "@$1/").replace(/^@types\//, "")));
  } catch {
    return folder === path.dirname(folder) ? new Set() : dependenciesOf(path.dirname(folder));
  }
}

module.exports = { learn, isListed };
