// The text of --help, and the hint for a mistyped flag.
"use strict";
const { FLAGS, SHORT, spelling } = require("./flags.js");
const { IGNORED } = require("./ignored.js");

/** @type {Record<string, string>} */
const PLACEHOLDERS = { path: " <path>", name: " <name>", list: " <a,b>", pairs: " <name=path>", number: " <number>" };

const INTRODUCTION = `Writes .d.ts files for JSDoc-typed JavaScript and for TypeScript.
It does not check types: tsc --noEmit does that.

Usage
  jsdoc-dts                            The project of the nearest tsconfig.json or jsconfig.json
  jsdoc-dts src --outDir dist          These folders and files
  jsdoc-dts src/index.js --bundle      One file per entry
  jsdoc-dts -b [project...]            A project and those that it references
`;

function helpText() {
  const sections = Object.entries(FLAGS).map(([heading, flags]) => {
    const names = flags.map(([name]) => `--${name}`).join(" ");
    const lines = flags[0][3] ? flags.map(helpLine) : (names.match(/\S.{0,95}(?= |$)/g) ?? []);
    return `${heading}\n${lines.map((line) => `  ${line}\n`).join("")}`;
  });
  const end = `tsc's other compiler options, such as --declaration and --skipLibCheck, are accepted and have no effect.
A switch may be followed by true or false. Exit codes: 0, 1 for errors, 2 for a wrong call.
`;
  return [INTRODUCTION, ...sections, end].join("\n");
}

/** @param {import("./flags.js").Flag} flag */
function helpLine([name, kind, , help]) {
  const short = Object.keys(SHORT).find((letter) => SHORT[letter] === name);
  const value = Array.isArray(kind) ? ` ${kind.join("|")}` : name === "entry" ? " <[name=]path>" : (PLACEHOLDERS[kind] ?? "");
  return `${short ? `-${short}, ` : ""}--${name}${value}`.padEnd(37) + help;
}

/** @param {string} written */
function unknownFlag(written) {
  const key = spelling(written);
  if (key === "outfile" || key === "out") return `${written} is not supported. For one file, use --bundle or --modules.`;
  if (["init", "showconfig", "listfilesonly", "noresolve"].includes(key)) return `${written} is not supported. Use tsc for that.`;
  const distanceTo = (/** @type {string} */ name) =>
    Math.min(distance(key.slice(0, 40), spelling(name)), key.length > 3 && spelling(name).startsWith(key) ? 2 : Infinity);
  const names = [...Object.values(FLAGS).flat(), ...IGNORED].map(([name]) => name);
  const nearest = names.reduce((best, name) => (distanceTo(name) < distanceTo(best) ? name : best));
  const isNear = distanceTo(nearest) <= Math.max(2, key.length / 4) && key.length > 2;
  return `unknown flag ${written}.${isNear ? ` Did you mean --${nearest}?` : ""}`;
}

/**
 * How many letters must be added, removed or changed.
 * @param {string} a
 * @param {string} b
 */
function distance(a, b) {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j])));
    above = row;
  }
  return above[b.length];
}

module.exports = { helpText, unknownFlag };
