// Matches what a source makes public with what its declarations do, name by name.
"use strict";

/** @import ts from "typescript" */
/** @import { Reader } from "./reader.js" */
/** @import { Comparison } from "./types.js" */

/**
 * A public name, with its symbol on each side that has it. The symbols may be aliases.
 * @typedef {{ name: string, meaning: "value" | "type", a?: ts.Symbol, b?: ts.Symbol }} Match
 */

class Matcher {
  /** @type {Map<ts.Symbol, Set<ts.Symbol>>} Namespaces can hold each other. */
  #entered = new Map();
  #comparison;

  /** @param {Comparison} comparison It is told which declarations belong together. */
  constructor(comparison) {
    this.#comparison = comparison;
  }

  /**
   * @param {ts.Symbol} a
   * @param {ts.Symbol | undefined} b Nothing if the declarations are a script.
   * @param {boolean} [changesFormat] Then `export default` and `export =` may have become each other.
   * @returns {Match[]}
   */
  modules(a, b, changesFormat) {
    const { source, declared } = this.#comparison;
    if (!b) return [...byName("", "value", valuesOf(source, source.view.assigned(a)), new Map()), ...this.#types("", [a], [])];
    const [whole, otherWhole] = [source.view.assigned(a), declared.view.assigned(b)];
    const [as, bs] = [valuesOf(source, whole), valuesOf(declared, otherWhole)];
    const [isAssigned, isOtherAssigned] = [whole !== a, otherWhole !== b];
    /** @type {(name: string, a?: ts.Symbol, b?: ts.Symbol) => Match[]} */
    const one = (name, x, y) => [{ name, meaning: "value", a: x, b: y }];

    let values;
    if (changesFormat && isAssigned && !isOtherAssigned && bs.has("default") && !as.has("default")) {
      values = one("module.exports", whole, bs.get("default"));
    } else if (changesFormat && !isAssigned && isOtherAssigned && as.size === 1 && as.has("default")) {
      values = one("default", as.get("default"), otherWhole);
    } else if ((isAssigned && isOtherAssigned) || !isBag(source, whole) || !isBag(declared, otherWhole)) {
      values = one(source.stem(whole).match(/^[\w$]+$/)?.[0] ?? "module.exports", whole, otherWhole);
      if (whole.flags & otherWhole.flags & source.view.ts.SymbolFlags.Class) values.push(...this.#type(values[0].name, whole, otherWhole, false));
    } else {
      values = byName("", "value", as, bs);
    }
    // `module.exports = require("a")` passes on a value, and its declaration the module's types as well.
    const origin = source.checker.getTypeOfSymbol(whole).getSymbol() ?? whole;
    const isPassedOn = !source.view.filesOf(origin).includes(source.view.filesOf(a)[0]);
    const types = this.#types("", [a, whole], [b, otherWhole]).filter((it) => it.a || !isPassedOn);
    return [...values, ...(changesFormat ? types.filter(({ name }) => !/^default(\.|$)/.test(name)) : types)];
  }

  /**
   * Globals, or the names of a `declare module` block. Others declare such names too, so there are no extra ones.
   * @param {string} prefix
   * @param {ts.Symbol[]} own The source's.
   * @param {ts.Symbol[]} all The declarations'.
   * @returns {Match[]}
   */
  shared(prefix, own, all) {
    const { source, declared } = this.#comparison;
    const S = this.#comparison.ts.SymbolFlags;
    const others = new Map(all.map((it) => [it.name, it]));
    return own.flatMap((a) => {
      const [name, b] = [prefix + a.name, others.get(a.name)];
      const hasValue = (/** @type {Reader} */ reader, /** @type {ts.Symbol} */ it) => reader.resolve(it).flags & S.Value;
      /** @type {Match[]} */
      const value = hasValue(source, a) ? [{ name, meaning: "value", a, b: b && hasValue(declared, b) ? b : undefined }] : [];
      return [...value, ...this.#type(name, a, b)];
    });
  }

  /**
   * @param {string} prefix
   * @param {ts.Symbol[]} owners
   * @param {ts.Symbol[]} otherOwners
   * @returns {Match[]}
   */
  #types(prefix, owners, otherOwners) {
    const { source, declared } = this.#comparison;
    const all = byName(prefix, "type", namesIn(source, owners), namesIn(declared, otherOwners));
    return all.flatMap(({ name, a, b }) => this.#type(name, a, b));
  }

  /**
   * The type of this name, and those inside it.
   * @param {string} name
   * @param {ts.Symbol | undefined} a
   * @param {ts.Symbol | undefined} b
   * @param {boolean} [isDeep]
   * @returns {Match[]}
   */
  #type(name, a, b, isDeep = true) {
    const comparison = this.#comparison;
    const { source, declared } = comparison;
    const S = comparison.ts.SymbolFlags;
    const [x, y] = [a && source.resolve(a), b && declared.resolve(b)];
    // What an import that leads nowhere names is not known.
    if (x && source.checker.isUnknownSymbol(x)) return [];
    const isType = (/** @type {ts.Symbol | undefined} */ it) => !!it && !!(it.flags & (S.Class | S.Interface | S.TypeAlias | S.Enum));
    /** @type {Match[]} */
    const own = [];
    if (x && y && isType(x) && isType(y)) comparison.pair(x, y);
    // A class that JavaScript exports only as a value is a type too in its declarations.
    if (isType(x) || (y && isType(y) && !(y.flags & S.Value))) {
      own.push({ name, meaning: "type", a: isType(x) ? a : undefined, b: isType(y) ? b : undefined });
    }
    const [outer, otherOuter] = [x, y].map((it) => (it && it.flags & S.Module ? [it] : []));
    const isNew = () => {
      const [key, other] = /** @type {ts.Symbol[]} */ ([x ?? y, y ?? x]);
      const entered = this.#entered.get(key) ?? new Set();
      this.#entered.set(key, entered);
      return entered.size < entered.add(other).size;
    };
    if (!isDeep || outer.length + otherOuter.length === 0 || (x && y && comparison.isIdentical(x, y)) || !isNew()) return own;
    const inner = this.#types(`${name}.`, x ? [x] : [], y ? [y] : []);
    // As above, for `exports.a = require("a")`.
    return [...own, ...(x && outer.length === 0 ? inner.filter((it) => it.a) : inner)];
  }
}

/**
 * @param {string} prefix
 * @param {Match["meaning"]} meaning
 * @param {Map<string, ts.Symbol>} as
 * @param {Map<string, ts.Symbol>} bs
 * @returns {Match[]}
 */
function byName(prefix, meaning, as, bs) {
  return [...new Set([...as.keys(), ...bs.keys()])].map((name) => ({ name: prefix + name, meaning, a: as.get(name), b: bs.get(name) }));
}

/**
 * @param {Reader} reader
 * @param {ts.Symbol} module
 */
function valuesOf(reader, module) {
  return reader.properties(reader.checker.getTypeOfSymbol(module));
}

/**
 * @param {Reader} reader
 * @param {ts.Symbol[]} owners
 */
function namesIn({ checker }, owners) {
  const all = [...new Set(owners)].flatMap((owner) => checker.getExportsOfModule(owner));
  return new Map(all.filter(({ name }) => name !== "export=").map((it) => [it.name, it]));
}

/**
 * `module.exports = { a }` means the same as `export { a }`.
 * @param {Reader} reader
 * @param {ts.Symbol} whole
 */
function isBag(reader, whole) {
  const type = reader.checker.getTypeOfSymbol(whole);
  return reader.isPlainObject(type) && type.getCallSignatures().length + type.getConstructSignatures().length === 0;
}

module.exports = { Matcher };
