// Compares a type of the sources with a type of the declarations, by meaning. The two belong to different programs, so
// no checker can do it. `members.js` is the other half.
//
// An exported class, interface or alias is compared once, where it is declared. Elsewhere only its type arguments are.
"use strict";
const { NONE, difference, inside, shownAs } = require("./difference.js");
const { compareMembers } = require("./members.js");

/** @import ts from "typescript" */
/** @import { Difference } from "./difference.js" */
/** @import { Reader } from "./reader.js" */

/**
 * A generic type can unfold for ever. Two are taken to agree once they have gone round `MOST_ROUNDS` times, or
 * `ROUNDS` times and for `PATIENCE` steps.
 */
const [ROUNDS, MOST_ROUNDS, PATIENCE] = [3, 16, 500];
const DEEPEST = 200;
/** Down to here every difference is listed, and below only the first. */
const THOROUGH_DEPTH = 3;

/** A map whose keys are pairs. */
class PairMap {
  /** @type {Map<object, Map<object, Difference[]>>} */
  #rows = new Map();
  /** @type {(a: object, b: object) => Difference[] | undefined} */
  get = (a, b) => this.#rows.get(a)?.get(b);
  /** @type {(a: object, b: object, value: Difference[]) => void} */
  set = (a, b, value) => void this.#rows.set(a, (this.#rows.get(a) ?? new Map()).set(b, value));
  /** @type {(a: object, b: object) => void} */
  delete = (a, b) => void this.#rows.get(a)?.delete(b);
}

class Comparison {
  #answers = new PairMap();
  /** @type {[object, object][]} The pairs that were found equal while others were only assumed to be. */
  #assumed = [];
  /** The declarations and the type parameters that stand for each other. */
  #partners = new PairMap();
  #partnered = new Set();
  /** @type {{ origins: object[], ids: number[], step: number }[]} */
  #stack = [];
  #steps = 0;
  #trials = 0;

  /**
   * @param {Reader} source
   * @param {Reader} declared
   * @param {object} [settings]
   * @param {boolean} [settings.isHandWritten] Then the declarations may say what the source leaves open.
   * @param {(holder: ts.Symbol, difference: Difference) => boolean} [settings.isExcused]
   */
  constructor(source, declared, { isHandWritten = false, isExcused = () => false } = {}) {
    this.source = source;
    this.declared = declared;
    this.isHandWritten = isHandWritten;
    this.isExcused = isExcused;
    this.ts = source.view.ts;
  }

  /**
   * For declarations, the caller promises to compare them with `declarations`.
   * @param {object} a
   * @param {object} b
   */
  pair(a, b) {
    this.#partners.set(a, b, NONE);
    this.#partnered.add(a).add(b);
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @param {boolean} [withoutUndefined] For what is optional, and so takes `undefined` anyway.
   * @returns {Difference[]}
   */
  types(a, b, withoutUndefined) {
    [a, b] = [this.source.wrappers.unwrap(a), this.declared.wrappers.unwrap(b)];
    const T = this.ts.TypeFlags;
    if (a === b || this.#isOpen(a)) return NONE;
    if ((a.flags | b.flags) & T.Any) {
      if (a.flags & b.flags & T.Any) return NONE;
      const kind = a.flags & T.Any ? "any in source" : a.flags & T.TypeParameter ? "type parameter in source" : "any in declarations";
      return difference(kind, this.#texts(a, b));
    }
    if (withoutUndefined) return shownAs(this.#unions(a, b, true), this.#texts(a, b));
    return this.#remembered(a, b, () => this.#nested(a, b));
  }

  /**
   * Two classes, interfaces, aliases or enums.
   * @param {ts.Symbol} a
   * @param {ts.Symbol} b
   * @returns {Difference[]}
   */
  declarations(a, b) {
    const { source, declared } = this;
    if (this.isIdentical(a, b)) return NONE;
    return this.#remembered(a, b, () => {
      const generics = this.typeParameters(source.view.typeParametersOf(a), declared.view.typeParametersOf(b));
      if (generics.length > 0) return generics;
      const [x, y] = [source.checker.getDeclaredTypeOfSymbol(a), declared.checker.getDeclaredTypeOfSymbol(b)];
      return (x.flags | y.flags) & this.ts.TypeFlags.Any ? this.types(x, y) : this.#nested(x, y, a);
    });
  }

  /**
   * Pairs them by position, and compares their constraints and defaults.
   * @param {readonly ts.Type[]} as
   * @param {readonly ts.Type[]} bs
   * @returns {Difference[]}
   */
  typeParameters(as, bs) {
    const { source, declared } = this;
    if (as.length !== bs.length) {
      if (this.isHandWritten && as.length === 0) return NONE;
      /** @type {(reader: Reader, list: readonly ts.Type[]) => string} */
      const list = (reader, all) => (all.length > 0 ? `\`<${all.map((it) => reader.text(it)).join(", ")}>\`` : "none");
      return inside("type parameters", undefined, difference("type", () => [list(source, as), list(declared, bs)]));
    }
    as.forEach((a, at) => this.pair(keyOf(a), keyOf(bs[at])));
    return this.each(as, (a, at) => {
      // TypeScript merges the `@template` tags of one name across overloads, and keeps the bounds of the first.
      if (source.isRepeatedTemplate(a)) return NONE;
      const [x, y] = [this.#bounds(source, a), this.#bounds(declared, bs[at])];
      const name = `\`${a.getSymbol()?.name}\``;
      const constness = difference("modifier", () => (x.isConst ? ["`const`", "no `const`"] : ["no `const`", "`const`"]));
      return [
        ...inside(`type parameter ${name}`, undefined, x.isConst === y.isConst ? NONE : constness),
        ...inside(`constraint of ${name}`, undefined, this.optionals(x.constraint, y.constraint)),
        ...inside(`default of ${name}`, undefined, this.optionals(x.fallback, y.fallback)),
      ];
    });
  }

  /**
   * @param {ts.Type | undefined} a
   * @param {ts.Type | undefined} b
   */
  optionals(a, b) {
    if (a && b) return this.types(a, b);
    if ((!a && !b) || (a && this.source.view.isError(a))) return NONE;
    return difference("type", () => [a ? `\`${this.source.text(a)}\`` : "none", b ? `\`${this.declared.text(b)}\`` : "none"]);
  }

  /**
   * @template Item
   * @param {Iterable<Item>} items
   * @param {(item: Item, at: number) => Difference[]} compare
   */
  each(items, compare) {
    let [found, at] = [NONE, 0];
    for (const item of items) {
      const more = compare(item, at++);
      if (more.length === 0) continue;
      if (this.#trials > 0 || this.#stack.length > THOROUGH_DEPTH) return more.slice(0, 1);
      found = found.concat(more);
    }
    return found;
  }

  /**
   * Whether both programs read all of it from the same places, such as a library.
   * @param {ts.Symbol} a
   * @param {ts.Symbol} b
   */
  isIdentical(a, b) {
    return this.#isShared(a, b) && this.source.view.placesOf(a).join() === this.declared.view.placesOf(b).join();
  }

  /**
   * Whether they read a part of it from one place. What the project adds to it has its own turn.
   * @param {ts.Symbol} a
   * @param {ts.Symbol} b
   */
  #isShared(a, b) {
    const others = this.declared.view.placesOf(b);
    return this.source.view.placesOf(a).some((it) => others.includes(it)) || (a.name === "globalThis" && b.name === a.name);
  }

  /**
   * Whether the source gives nothing to compare with.
   * @param {ts.Type} type
   */
  #isOpen(type) {
    return !!(type.flags & this.ts.TypeFlags.Any) && (this.isHandWritten || this.source.view.isError(type));
  }

  /**
   * @param {Reader} reader
   * @param {ts.Type} parameter
   */
  #bounds({ view, checker }, parameter) {
    const { TypeFlags: T, ModifierFlags } = this.ts;
    const [symbol, constraint] = [parameter.getSymbol(), view.constraintOf(parameter)];
    return {
      constraint: constraint && constraint.flags & T.Unknown ? undefined : constraint,
      fallback: checker.getDefaultFromTypeParameter(parameter),
      isConst: !!symbol && view.declarations(symbol).some((node) => view.modifiersOfNode(node) & ModifierFlags.Const),
    };
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @returns {Difference["texts"]}
   */
  #texts(a, b) {
    return () => [`\`${this.source.text(a)}\``, `\`${this.declared.text(b)}\``];
  }

  /**
   * A pair is taken to be equal while it is being compared. If it is not, what was concluded from that is forgotten.
   * @param {object} a
   * @param {object} b
   * @param {() => Difference[]} compare
   */
  #remembered(a, b, compare) {
    const known = this.#answers.get(a, b);
    if (known) return known;
    const mark = this.#assumed.length;
    this.#answers.set(a, b, NONE);
    this.#assumed.push([a, b]);
    const found = compare();
    if (found.length > 0) for (const pair of this.#assumed.splice(mark)) this.#answers.delete(...pair);
    this.#answers.set(a, b, found);
    if (mark === 0) this.#assumed.length = 0;
    return found;
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @param {ts.Symbol} [declaring] The declaration of `a`, if this is where it is compared.
   */
  #nested(a, b, declaring) {
    const origins = [this.#origin(this.source, a), this.#origin(this.declared, b)];
    const entry = { origins, ids: [idOf(a), idOf(b)], step: ++this.#steps };
    // A type that is written inside another is older than that. Only what is made by unfolding is newer.
    const isRound = (/** @type {typeof entry} */ outer) =>
      outer.origins.every((origin, side) => origin === entry.origins[side] && outer.ids[side] < entry.ids[side]);
    const rounds = this.#stack.filter(isRound);
    const allowed = entry.step - rounds[0]?.step > PATIENCE ? ROUNDS : MOST_ROUNDS;
    if (rounds.length >= allowed || this.#stack.length > DEEPEST) return NONE;
    this.#stack.push(entry);
    const found = this.#byName(a, b, declaring) ?? this.#byShape(a, b);
    this.#stack.pop();
    return shownAs(found, this.#texts(a, b));
  }

  /**
   * What the instances of one piece of source have in common.
   * @param {Reader} reader
   * @param {ts.Type} type
   */
  #origin({ view, checker }, type) {
    const T = this.ts.TypeFlags;
    if (type.flags & T.Conditional) return view.conditional(type).root;
    return (type.flags & T.Object && !checker.isArrayType(type) && type.getSymbol()) || type;
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @param {ts.Symbol | undefined} declaring
   * @returns {Difference[] | undefined} Nothing if their names do not settle it.
   */
  #byName(a, b, declaring) {
    const others = this.declared.names(b);
    for (const x of this.source.names(a)) {
      for (const y of x.symbol === declaring ? [] : others) {
        if (!this.#standsFor(x.symbol, y.symbol, x.args.length > 0)) continue;
        if (x.args.length !== y.args.length) {
          if (this.isHandWritten && x.args.length === 0) return NONE;
          continue;
        }
        const found = this.each(x.args, (arg, at) => this.types(arg, y.args[at]));
        // Other arguments may give an alias the same meaning.
        if (found.length === 0 || !(x.isAlias || y.isAlias)) return found;
      }
    }
    return undefined;
  }

  /**
   * @param {ts.Symbol} a
   * @param {ts.Symbol} b
   * @param {boolean} isGeneric Then comparing the declarations saves unfolding each instance.
   */
  #standsFor(a, b, isGeneric) {
    if (this.#partners.get(a, b) || this.#isShared(a, b)) return true;
    return isGeneric && this.#isNamedAlike(a, b) && this.#holds(() => this.declarations(a, b));
  }

  /**
   * @param {ts.Symbol | undefined} a
   * @param {ts.Symbol | undefined} b
   */
  #isNamedAlike(a, b) {
    return !!a && !!b && (!!this.#partners.get(a, b) || this.source.stem(a) === this.declared.stem(b));
  }

  /** @param {() => Difference[]} compare */
  #holds(compare) {
    this.#trials++;
    const found = compare();
    this.#trials--;
    return found.length === 0;
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @returns {Difference[]}
   */
  #byShape(a, b) {
    const { source, declared } = this;
    const T = this.ts.TypeFlags;
    const [either, both] = [a.flags | b.flags, a.flags & b.flags];
    const verdict = (/** @type {unknown} */ isSame) => (isSame ? NONE : difference("type", this.#texts(a, b)));
    /** @type {(as: readonly ts.Type[], bs: readonly ts.Type[]) => Difference[]} */
    const inOrder = (as, bs) => (as.length === bs.length ? this.each(as, (it, at) => this.types(it, bs[at])) : verdict(false));

    if (a.flags !== b.flags && declared.wrappers.isHeldUp(b)) return NONE;
    if (a.flags & T.TypeParameter) {
      const isSame = b.flags & T.TypeParameter && this.#isSameParameter(a, b);
      return isSame ? NONE : difference("type parameter in source", this.#texts(a, b));
    }
    if (either & (T.Union | T.Never)) return this.#unions(a, b, false);
    if (either & T.Intersection) return this.#intersections(a, b);
    if (both & T.Object) return this.#objects(a, b);
    if (a.flags !== b.flags) return verdict(false);
        if (both & (T.EnumLike | T.UniqueESSymbol) && !this.#isNamedAlike(a.getSymbol(), b.getSymbol())) return verdict(false);
    if (both & T.Literal) return verdict(valueOf(a) === valueOf(b));
    if (both & T.StringMapping && a.getSymbol()?.name !== b.getSymbol()?.name) return verdict(false);
    if (both & (T.Index | T.IndexedAccess | T.StringMapping | T.Substitution)) {
      return inOrder(source.view.operands(a), declared.view.operands(b));
    }
    if (both & T.TemplateLiteral) {
      const [x, y] = [a, b].map((it) => JSON.stringify(/** @type {ts.TemplateLiteralType} */ (it).texts));
      return x === y ? inOrder(source.view.parts(a), declared.view.parts(b)) : verdict(false);
    }
    return both & T.Conditional ? this.#conditionals(a, b) : NONE;
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @returns {Difference[]}
   */
  #conditionals(a, b) {
    const { source, declared } = this;
    const [x, y] = [source.view.conditional(a), declared.view.conditional(b)];
    const inferred = this.typeParameters(x.inferred, y.inferred);
    if (inferred.length > 0) return [{ ...inferred[0], steps: [] }];
    const [[tested, bound, yes, no], [otherTested, otherBound, otherYes, otherNo]] = [x.parts, y.parts];
    const branch = () => declared.wrappers.assuming(otherTested, otherBound, () => this.optionals(yes, otherYes));
    const checks = [
      () => this.types(tested, otherTested),
      () => this.types(bound, otherBound),
      () => source.wrappers.assuming(tested, bound, branch),
      () => this.optionals(no, otherNo),
    ];
    return this.each(checks, (check) => check());
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   */
  #isSameParameter(a, b) {
    const [isThis, isOtherThis] = [a, b].map((it) => !!(/** @type {{ isThisType?: boolean }} */ (it).isThisType));
    if (isThis || isOtherThis) return isThis === isOtherThis;
    const [x, y] = [keyOf(a), keyOf(b)];
    if (this.#partners.get(x, y)) return true;
    // Those of a function around a class are met before their list is.
    return !(this.#partnered.has(x) && this.#partnered.has(y)) && this.#isNamedAlike(a.getSymbol(), b.getSymbol());
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @param {boolean} withoutUndefined
   */
  #unions(a, b, withoutUndefined) {
    const { source, declared } = this;
    const [as, bs] = [source.alternatives(a, withoutUndefined), declared.alternatives(b, withoutUndefined)];
    if (as.length === 1 && bs.length === 1 && (as[0] !== a || bs[0] !== b || withoutUndefined)) return this.types(as[0], bs[0]);
    const [onlyA, onlyB] = this.#unmatched(as, bs);
    const [x, y] = [onlyA.filter((it) => !source.isImpossible(it)), onlyB.filter((it) => !declared.isImpossible(it))];
    return x.length + y.length === 0 || y.some((it) => declared.wrappers.isHeldUp(it)) ? NONE : this.#leftOver(x, y, this.#texts(a, b));
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   */
  #intersections(a, b) {
    const { source, declared } = this;
    const { Intersection } = this.ts.TypeFlags;
    const [x, y] = this.#unmatched(
      a.flags & Intersection ? source.view.parts(a) : [a],
      b.flags & Intersection ? declared.view.parts(b) : [b],
    );
    if (x.length + y.length === 0 || (source.isImpossible(a) && declared.isImpossible(b))) return NONE;
    if (source.isPlainObject(a) && declared.isPlainObject(b)) return compareMembers(this, a, b);
    return this.#leftOver(x, y, this.#texts(a, b));
  }

  /**
   * With as many parts left on each side, the difference is inside them.
   * @param {ts.Type[]} as
   * @param {ts.Type[]} bs
   * @param {Difference["texts"]} whole
   */
  #leftOver(as, bs, whole) {
    const nameOf = (/** @type {Reader} */ reader, /** @type {ts.Type} */ type) => reader.names(type)[0]?.symbol;
    const isNamesake = (/** @type {ts.Type} */ b) => this.#isNamedAlike(nameOf(this.source, as[0]), nameOf(this.declared, b));
    const other = as.length === bs.length ? (bs.find(isNamesake) ?? bs[0]) : undefined;
    const inner = other ? this.types(as[0], other) : NONE;
    return inner.length > 0 ? inner : difference("type", whole);
  }

  /**
   * Those on each side that have no equal on the other.
   * @param {readonly ts.Type[]} as
   * @param {readonly ts.Type[]} bs
   */
  #unmatched(as, bs) {
    // A union may have thousands of literals, which are matched without a search.
    const bucketOf = (/** @type {ts.Type} */ it) => (it.flags & this.ts.TypeFlags.Literal ? `${it.flags}:${valueOf(it)}` : "");
    /** @type {Map<string, { as: ts.Type[], bs: ts.Type[] }>} */
    const buckets = new Map([...as, ...bs].map((it) => [bucketOf(it), { as: [], bs: [] }]));
    for (const it of as) buckets.get(bucketOf(it))?.as.push(it);
    for (const it of bs) buckets.get(bucketOf(it))?.bs.push(it);

    /** @type {(a: ts.Type, b: ts.Type) => boolean} */
    const isSame = (a, b) => this.#holds(() => this.types(a, b));
    /** @type {[ts.Type[], ts.Type[]]} */
    const left = [[], []];
    for (const bucket of buckets.values()) {
      const free = new Set(bucket.bs);
      for (const a of bucket.as) {
        const match = [...free].find((b) => isSame(a, b)) ?? bucket.bs.find((b) => isSame(a, b));
        if (match) free.delete(match);
        else left[0].push(a);
      }
      for (const b of free) if (!bucket.as.some((a) => isSame(a, b))) left[1].push(b);
    }
    return left;
  }

  /**
   * @param {ts.Type} a
   * @param {ts.Type} b
   * @returns {Difference[]}
   */
  #objects(a, b) {
    const { source, declared } = this;
    const { ObjectFlags: O, ElementFlags } = this.ts;
    const differ = () => difference("type", this.#texts(a, b));
    const [symbol, other] = [a.getSymbol(), b.getSymbol()];
    const isAsWritten = (/** @type {number} */ flags) => (flags & (O.Anonymous | O.Instantiated)) === O.Anonymous;
    if (symbol && other && isAsWritten(source.objectFlags(a)) && isAsWritten(declared.objectFlags(b))) {
      if (this.#isShared(symbol, other)) return NONE;
    }
    if (source.isPlainObject(a) && declared.isPlainObject(b)) return this.#plainObjects(a, b);

    if (source.checker.isTupleType(a) && declared.checker.isTupleType(b)) {
      const [x, y] = [source.view.targetOf(a), declared.view.targetOf(b)];
      if (!x.readonly !== !y.readonly || x.elementFlags.join() !== y.elementFlags.join()) return differ();
      const [as, bs] = [source.typeArguments(a), declared.typeArguments(b)];
      return this.each(x.elementFlags, (flag, at) => this.types(as[at], bs[at], !!(flag & ElementFlags.Optional)));
    }
    const [x, y] = [source.genericMapping(a), declared.genericMapping(b)];
    if (!x || !y || x.readonly !== y.readonly || x.optional !== y.optional || !x.name !== !y.name) return differ();
    this.pair(keyOf(x.parameter), keyOf(y.parameter));
    const parts = /** @type {const} */ (["keys", "name", "value"]);
    return this.each(parts, (part) => (part === "value" ? this.types(x.value, y.value, x.optional === "+") : this.optionals(x[part], y[part])));
  }

  /**
   * Two types that have little in common are one difference, and not one for each member.
   * @param {ts.Type} a
   * @param {ts.Type} b
   */
  #plainObjects(a, b) {
    const found = compareMembers(this, a, b);
    const [x, y] = [this.source.names(a).at(-1), this.declared.names(b).at(-1)];
    const isOtherClass = found.length > 0 && x && y && !x.isAlias && !y.isAlias && !this.#isNamedAlike(x.symbol, y.symbol);
    return isOtherClass ? difference("type", this.#texts(a, b)) : found;
  }
}

/**
 * The checker copies a type parameter whenever it instantiates what is around it. The copies share a symbol.
 * @param {ts.Type} parameter
 */
const keyOf = (parameter) => parameter.getSymbol() ?? parameter;

/** @param {any} type */
const idOf = (type) => /** @type {number} */ (type.id);

/** @param {any} literal */
function valueOf({ value, intrinsicName }) {
  return typeof value === "object" ? `${value.negative ? "-" : ""}${value.base10Value}` : String(value ?? intrinsicName);
}

module.exports = { Comparison };
