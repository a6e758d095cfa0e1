// Go-to-definition through declaration maps, as an editor does it with TypeScript's language service.
"use strict";
const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const ts = require("typescript");
const { build, transpile } = require("jsdoc-dts");
const { tempFolder, writeFiles } = require("./support/files.js");

/** Each use is an expression or a type in a consumer. Its last name must lead to the same name after a `§`. */
const LIBRARIES = {
  "typed.ts": {
    source: `/** 😀 größe */ export interface §Shape { /* é */ §area(): number; §nested: { "😀": 1; §deep: 1 } }
export type §Pair = { §left: 1 };
export enum §Side { §Port, §Starboard = 4 }
export namespace §Space { export const §inner = 1; }
export class §Tank {
  /**
   * @param {number} size 名前
   */
  constructor(public §size: number) {}
  static §make() {}
  get §level() { return 1; }
}
export const text = "😀😀", §größe = { §inferred: 1, §method() {} };
export function §run(): void {}
export const { §picked } = { picked: 1 };`,
    types: ["Shape", "Pair"],
    values: ["Side", "Side.Port", "Side.Starboard", "Space", "Space.inner", "Tank", "Tank.make", "Tank.prototype.size", "Tank.prototype.level", "größe", "größe.inferred", "größe.method", "run", "picked"],
    members: ["Shape.area", "Shape.nested", "Shape.nested.deep", "Pair.left"],
  },
  "tagged.js": {
    source: `/**
 * 😀 Options.
 * @typedef {object} §Options
 * @property {"é😀"} §mode
 * @property {object} §box
 * @property {number} [box.§width=1]
 */
/**
 * @typedef {{ "😀": ?string, §first: Array.<*>,
 *   §second: function(): void }} §Written
 */
/** @callback §Listener */
/** @typedef {Parameters<typeof open>[0]} Argument */
/**
 * @param {object} o
 * @param {1} o.§dotted
 */
export function §open(o) {}
open.§extra = 1;
export class §Pump { constructor() { /* 😀 */ this.§rate = 1; } §start() {} }
/** @enum {number} */
export const Kind = { §Small: 1 };
export const §arrow = () => {};`,
    types: ["Options", "Written", "Listener"],
    values: ["open", "open.extra", "Pump", "Pump.prototype.rate", "Pump.prototype.start", "Kind.Small", "arrow"],
    members: ["Options.mode", "Options.box", "Options.box.width", "Written.first", "Written.second", "Argument.dotted"],
  },
  "common.cjs": {
    source: `function Old() { this.§own = "😀"; }
Old.prototype.§shared = function () {};
exports.Old = Old;
/* é */ exports.§count = 1;
module.exports.§go = function () {};`,
    types: [],
    values: ["Old.prototype.own", "Old.prototype.shared", "count", "go"],
    members: [],
  },
};

function languageService(files) {
  const options = { strict: true, module: ts.ModuleKind.Preserve, noLib: false, lib: ["lib.es5.d.ts"], types: [] };
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => files,
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => (ts.sys.fileExists(name) ? ts.ScriptSnapshot.fromString(ts.sys.readFile(name)) : undefined),
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
}

function usesOf({ types, values, members }) {
  return [
    ...types.map((name) => `null as any as library.${name}`),
    ...values.map((name) => `library.${name}`),
    ...members.map((name) => `(null as any as library.${name.replace(".", ").")}`),
  ];
}

for (const [title, lineEnd, options] of [
  ["LF", "\n", {}],
  ["CRLF in and out", "\r\n", { newLine: "crlf" }],
  ["a hook that lengthens every comment", "\n", { jsdoc: { transform: () => ({ description: "😀\nlonger", tags: [] }) } }],
]) {
  test(`every name leads to its place in the source: ${title}`, async () => {
    const libraries = Object.entries(LIBRARIES).map(([name, library]) => {
      const marked = library.source.replaceAll("\n", lineEnd);
      const consumer = `import * as library from "./types/${name.replace(".ts", ".js")}";\n${usesOf(library).join(";\n")};\n`;
      return { name, marked, consumer, uses: usesOf(library), consumerName: `use-${path.parse(name).name}.ts` };
    });
    const cwd = tempFolder(Object.fromEntries(libraries.map(({ name, marked }) => [`src/${name}`, marked.replaceAll("§", "")])));
    const entries = libraries.map(({ name }) => `src/${name}`);
    const { diagnostics } = await build({ ...options, cwd, entries, rootDir: "src", outDir: "types", declarationMap: true });
    assert.deepEqual(diagnostics, []);
    writeFiles(cwd, Object.fromEntries(libraries.map((it) => [it.consumerName, it.consumer])));
    const service = languageService(libraries.map((it) => path.join(cwd, it.consumerName)));

    const [found, wanted] = [[], []];
    for (const { name, marked, consumer, consumerName, uses } of libraries) {
      for (const use of uses) {
        const word = use.split(".").at(-1);
        const at = consumer.indexOf(`\n${use};`) + use.length;
        const [definition] = service.getDefinitionAtPosition(path.join(cwd, consumerName), at) ?? [];
        assert.ok(definition, `${use} has no definition`);
        const place = service.getSourceMapper().tryGetSourcePosition({ fileName: definition.fileName, pos: definition.textSpan.start });
        found.push(`${word} ${place && path.basename(place.fileName)}:${place?.pos}`);
        wanted.push(`${word} ${name}:${marked.slice(0, marked.indexOf(`§${word}`)).replaceAll("§", "").length}`);
      }
    }
    assert.deepEqual(found, wanted);
  });
}

test("the map's URL leads to the map, whatever the file's name", () => {
  const { code } = transpile("export {};", { fileName: "a #1?%41.js", declarationMap: true });
  const { pathname } = new URL(/sourceMappingURL=(.*)/.exec(code)[1], "file:///");
  assert.equal(decodeURIComponent(pathname), "/a #1?%41.d.ts.map");
});
