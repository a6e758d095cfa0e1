// Compares a whole project with its declarations, and words the differences as diagnostics.
"use strict";
const path = require("node:path");
const { Deliberate } = require("./deliberate.js");
const { Matcher } = require("./exports.js");
const { Reader } = require("./reader.js");
const { Comparison } = require("./types.js");

/** @import ts from "typescript" */
/** @import { Diagnostic } from "../types.js" */
/** @import { Difference } from "./difference.js" */
/** @import { Match } from "./exports.js" */
/** @import { Plan } from "./plan.js" */
/** @import { View } from "./views/view.js" */

/**
 * The names of one source, and what they are compared with.
 * @typedef {{ comparison: Comparison, file: ts.SourceFile, matches: Match[], against: string, help: string, counts?: (difference: Difference) => boolean }} Unit
 */

const GENERATED = {
  against: "the declarations have",
  help: "write the type at this declaration; if it is written and still differs, report a bug in jsdoc-dts",
};

/**
 * @param {View[]} views Of the sources and of the declarations.
 * @param {Plan} plan
 * @param {(done: number, all: number) => void} onProgress
 * @returns {{ diagnostics: Diagnostic[], compared: number }}
 */
function compareProject(views, plan, onProgress) {
  const [source, declared] = views.map((view) => new Reader(view));
  const own = new Set(plan.own.flatMap((name) => source.view.file(name) ?? []));
  const hiddenTags = [...plan.hiddenTags, ...(source.view.options.stripInternal ? ["internal"] : [])];
  const deliberate = new Deliberate(source, [...own], hiddenTags);
  /** @type {Comparison["isExcused"]} */
  const isExcused = (holder, difference) => deliberate.excuses(holder, difference);
  const comparison = new Comparison(source, declared, { isExcused });
  // All names are matched first, so that a type is known to have its own turn wherever it is met.
  const units = [
    ...moduleUnits(comparison, plan),
    ...ambientUnits(comparison, plan),
    ...standInUnits(new Comparison(source, source, { isExcused, isHandWritten: true }), plan),
  ];

  /** @type {Map<string, Diagnostic>} A difference is reported once, by the shortest way that leads to it. */
  const found = new Map();
  let compared = 0;
  units.forEach((unit, done) => {
    onProgress(done, units.length);
    compared += new Set(unit.matches.map(({ name }) => name)).size;
    for (const match of unit.matches) {
      for (const { holders, key, ...rest } of problems(unit, match, deliberate)) {
        const place = placeOf(source, holders, own) ?? { fileName: path.normalize(unit.file.fileName), start: 0, end: 0, line: 1, column: 1 };
        const id = `${place.fileName}:${place.start}:${rest.code}:${key}`;
        if (rest.message.length < (found.get(id)?.message.length ?? Infinity)) found.set(id, { severity: "error", ...rest, help: unit.help, ...place });
      }
    }
  });
  const byPlace = (/** @type {Diagnostic} */ a, /** @type {Diagnostic} */ b) => (a.fileName === b.fileName ? a.start - b.start : a.fileName < b.fileName ? -1 : 1);
  return { diagnostics: [...found.values()].sort(byPlace), compared };
}

/**
 * @param {Comparison} comparison
 * @param {Plan} plan
 * @returns {Unit[]}
 */
function moduleUnits(comparison, { pairs, changesFormat }) {
  const { source, declared } = comparison;
  const matcher = new Matcher(comparison);
  return pairs.flatMap((pair) => {
    const [file, output] = [fileOf(source, pair.source), fileOf(declared, pair.output)];
    const a = source.view.moduleOf(file);
    const b = pair.block ? blocksOf(declared, output).get(pair.block) : declared.view.moduleOf(output);
    return a ? { comparison, file, matches: matcher.modules(a, b, changesFormat), ...GENERATED } : [];
  });
}

/**
 * The globals and the `declare module` blocks of the sources.
 * @param {Comparison} comparison
 * @param {Plan} plan
 * @returns {Unit[]}
 */
function ambientUnits(comparison, { pairs, hasEntries }) {
  const { source, declared } = comparison;
  const matcher = new Matcher(comparison);
  const [globals, otherGlobals] = [source, declared].map(({ checker, view }) => {
    const scope = checker.resolveName("globalThis", undefined, view.ts.SymbolFlags.Namespace, false);
    return scope ? checker.getExportsOfModule(scope).filter(({ name }) => !name.startsWith('"')) : [];
  });
  /** @type {Map<string, ts.Symbol[]>} */
  const globalsByFile = new Map();
  for (const symbol of globals) {
    for (const file of new Set(source.view.filesOf(symbol))) globalsByFile.set(file, [...(globalsByFile.get(file) ?? []), symbol]);
  }
  return pairs.map((pair) => {
    const [file, output] = [fileOf(source, pair.source), fileOf(declared, pair.output)];
    const key = source.view.keyOf(file);
    const isHere = (/** @type {ts.Symbol} */ symbol) => source.view.filesOf(symbol).includes(key);
    const otherBlocks = blocksOf(declared, output);
    const inBlocks = [...blocksOf(source, file)].flatMap(([name, block]) => {
      const own = source.checker.getExportsOfModule(block).filter(isHere);
      const other = otherBlocks.get(name);
      // A block for a file of the project has another specifier in the output, or is merged. That file's exports show it.
      if (!other && (hasEntries || source.view.declarations(block).some((node) => node === node.getSourceFile()))) return [];
      return matcher.shared(`${JSON.stringify(name)}.`, own, other ? declared.checker.getExportsOfModule(other) : []);
    });
    const all = [...matcher.shared("", globalsByFile.get(key) ?? [], otherGlobals), ...inBlocks];
    // Other files and packages add to the same names, and the declarations need not load those.
    const counts = (/** @type {Difference} */ { kind, steps, holders: [member] }) =>
      steps[0]?.startsWith("member") ? (member ? isHere(member) : kind !== "extra") : true;
    return { comparison, file, matches: all.filter(({ a, b }) => a && isHere(a) && (b || !hasEntries)), ...GENERATED, counts };
  });
}

/**
 * Hand-written declarations may have more types than their source, and need not export its typedefs.
 * @param {Comparison} comparison Of the program of the sources with itself.
 * @param {Plan} plan
 * @returns {Unit[]}
 */
function standInUnits(comparison, { standIns }) {
  const { source } = comparison;
  const matcher = new Matcher(comparison);
  return standIns.flatMap((pair) => {
    const file = fileOf(source, pair.source);
    const [a, b] = [file, fileOf(source, pair.output)].map((it) => source.view.moduleOf(it));
    if (!a) return [];
    const matches = matcher.modules(a, b).filter((it) => it.meaning === "value" || (it.a && it.b));
    const name = path.basename(pair.output);
    return { comparison, file, matches, against: `${name} has`, help: `${name} stands in for this file: bring them in step, or delete it` };
  });
}

/**
 * @param {Reader} reader
 * @param {string} name
 */
function fileOf({ view }, name) {
  const file = view.file(name);
  if (!file) throw new Error(`TypeScript did not read ${name}`);
  return file;
}

/**
 * @param {Reader} reader
 * @param {ts.SourceFile} file
 * @returns {Map<string, ts.Symbol>} The modules of its `declare module` blocks, by specifier.
 */
function blocksOf({ checker, view }, file) {
  const { ModuleDeclaration, StringLiteral } = view.ts.SyntaxKind;
  const blocks = /** @type {ts.ModuleDeclaration[]} */ (Array.from(file.statements).filter(({ kind }) => kind === ModuleDeclaration));
  const found = new Map();
  for (const { name } of blocks) {
    const symbol = name.kind === StringLiteral && checker.getSymbolAtLocation(name);
    if (symbol) found.set(name.text, symbol);
  }
  return found;
}

/**
 * @param {Unit} unit
 * @param {Match} match
 * @param {Deliberate} deliberate
 * @returns {{ code: string, message: string, holders: ts.Symbol[], key: string }[]}
 */
function problems({ comparison, against, counts = () => true }, { name, meaning, a, b }, deliberate) {
  const { source, declared } = comparison;
  /** @type {(reader: Reader, symbol: ts.Symbol) => ts.Type} */
  const typeOf = (reader, symbol) =>
    meaning === "type" ? reader.checker.getDeclaredTypeOfSymbol(reader.resolve(symbol)) : reader.checker.getTypeOfSymbol(symbol);
  if (!a) {
    if (!b || (meaning === "type" && deliberate.exportsType(name))) return [];
    const message = `The source has no ${meaning} \`${name}\`, and ${against} \`${declared.text(typeOf(declared, b))}\``;
    return [{ code: "extra-export", message, holders: [], key: name }];
  }
  if (!b) {
    const isUnknown = source.checker.isUnknownSymbol(source.resolve(a));
    if (isUnknown || deliberate.excuses(a, { steps: [], holders: [], kind: "missing", texts: () => ["", ""] })) return [];
    const message = `The source has the ${meaning} \`${name}\` as \`${source.text(typeOf(source, a))}\`, and ${against} no such ${meaning}`;
    return [{ code: "undeclared-export", message, holders: [a], key: name }];
  }
  const differences =
    meaning === "type" ? comparison.declarations(source.resolve(a), declared.resolve(b)) : comparison.types(typeOf(source, a), typeOf(declared, b));
  return differences.filter((it) => counts(it) && !deliberate.excuses(a, it)).map(({ steps, holders, texts }) => {
    const [wanted, got] = texts();
    const where = steps.length > 0 ? ` in ${steps.join(", ")}` : "";
    const known = (name === "default" && source.stem(source.resolve(a))) || name;
    const message = `\`${known}\` differs${where}: the source has ${wanted}, and ${against} ${got}`;
    return { code: "different-type", message, holders: [a, source.resolve(a), ...holders], key: `${steps.at(-1)} ${wanted} ${got}` };
  });
}

/**
 * The name of the innermost of these that the project itself declares.
 * @param {Reader} source
 * @param {ts.Symbol[]} holders
 * @param {Set<ts.SourceFile>} own
 */
function placeOf(source, holders, own) {
  const isOwn = (/** @type {ts.Node} */ it) => it !== it.getSourceFile() && own.has(it.getSourceFile());
  const nodes = holders.map((symbol) => source.view.declarations(symbol).find(isOwn));
  const node = /** @type {any} */ (nodes.findLast(Boolean));
  if (!node) return undefined;
  /** @type {ts.Node} */
  const name = node.name ?? node.left?.name ?? node.left ?? node;
  const [file, start] = [name.getSourceFile(), name.getStart()];
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { fileName: path.normalize(file.fileName), start, end: name.end, line: line + 1, column: character + 1 };
}

module.exports = { compareProject };
