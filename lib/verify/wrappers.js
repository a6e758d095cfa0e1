// Sees through what the checker, or a declaration file, puts around a generic type without changing its meaning.
"use strict";

/** @import ts from "typescript" */
/** @import { View } from "./views/view.js" */

class Wrappers {
  /** @type {Map<ts.Symbol | undefined, ts.Type>} What the `T` of each `X extends infer T` stands for. */
  #elements = new Map();
  /** @type {[tested: ts.Type, bound: ts.Type][]} The tests whose true branches are being read. */
  #facts = [];
  #view;

  /** @param {View} view */
  constructor(view) {
    this.#view = view;
  }

  /**
   * @param {ts.Type} type
   * @returns {ts.Type}
   */
  unwrap(type) {
    const T = this.#view.ts.TypeFlags;
    if (type.flags & T.Conditional) return this.#distributed(type) ?? type;
    if (type.flags & T.TypeParameter) return this.#elements.get(type.getSymbol()) ?? type;
    if (type.flags & T.Intersection) return this.#narrowed(type) ?? type;
    const base = this.#base(type);
    return base === type ? type : this.unwrap(base);
  }

  /**
   * Whether it waits for a type of `#distributed`'s spelling. The source has no such type, and there the checker goes on:
   * `keyof (A & B)` is `keyof A | keyof B`.
   * @param {ts.Type} type
   * @returns {boolean}
   */
  isHeldUp(type) {
    const view = this.#view;
    const T = view.ts.TypeFlags;
    if (!(type.flags & (T.Conditional | T.Index | T.IndexedAccess))) return false;
    const operand = this.#base(type.flags & T.Conditional ? view.conditional(type).parts[0] : view.operands(type)[0]);
    return (!(operand.flags & T.Intersection) && this.unwrap(operand) !== operand) || this.isHeldUp(operand);
  }

  /**
   * @template Result
   * @param {ts.Type} tested
   * @param {ts.Type} bound
   * @param {() => Result} read Reads the true branch of `tested extends bound`.
   */
  assuming(tested, bound, read) {
    this.#facts.push([tested, bound]);
    const result = read();
    this.#facts.pop();
    return result;
  }

  /**
   * In a true branch, `T` carries what the test has shown. `NoInfer<T>` is a type of the same kind, and stays.
   * @param {ts.Type} type
   */
  #base(type) {
    const T = this.#view.ts.TypeFlags;
    const [base, constraint] = type.flags & T.Substitution ? this.#view.operands(type) : [];
    return base && !(constraint.flags & T.Unknown) ? base : type;
  }

  /**
   * Once `X` has taken the place of that `T`, it is `X & Bound`.
   * @param {ts.Type} intersection
   */
  #narrowed(intersection) {
    const view = this.#view;
    const partsOf = (/** @type {ts.Type} */ it) => (it.flags & view.ts.TypeFlags.Intersection ? view.parts(it) : [it]);
    const parts = this.#facts.length > 0 ? view.parts(intersection) : [];
    const fact = this.#facts.findLast((pair) => {
      const implied = new Set(pair.flatMap(partsOf));
      return implied.size === parts.length && parts.every((it) => implied.has(it));
    });
    return fact?.[0];
  }

  /**
   * A conditional or a mapped type distributes only over a bare parameter. Once `X` has taken its place, they are spelled
   * `X extends infer T ? T extends X ? T extends U ? A : B : never : never` and `X extends infer T ? { [K in keyof T]: A } : never`.
   * @param {ts.Type} type
   * @returns {ts.Type | undefined} The innermost type, if this is one of those.
   */
  #distributed(type) {
    const { inferred, parts } = this.#view.conditional(type);
    const [whole, element, middle, otherwise] = parts;
    if (inferred.length !== 1 || element !== inferred[0] || !(otherwise?.flags & this.#view.ts.TypeFlags.Never)) return undefined;
    const inner = this.#mapsOver(middle, element) ? middle : this.#testOf(middle, element, whole);
    if (inner) this.#elements.set(element.getSymbol(), this.unwrap(whole));
    return inner;
  }

  /**
   * @param {ts.Type} type
   * @param {ts.Type} element
   */
  #mapsOver(type, element) {
    const view = this.#view;
    const { TypeFlags: T, ObjectFlags } = view.ts;
    if (!(type.flags & T.Object && /** @type {ts.ObjectType} */ (type).objectFlags & ObjectFlags.Mapped)) return false;
    const { keys } = view.mapped(type);
    return this.#is(keys.flags & T.Index ? view.operands(keys)[0] : keys, element);
  }

  /**
   * @param {ts.Type} type
   * @param {ts.Type} element
   * @param {ts.Type} whole
   */
  #testOf(type, element, whole) {
    const view = this.#view;
    const T = view.ts.TypeFlags;
    const tests = (/** @type {ts.Type} */ it) => it.flags & T.Conditional && this.#is(view.conditional(it).parts[0], element);
    if (!tests(type)) return undefined;
    const [, bound, inner, otherwise] = view.conditional(type).parts;
    return this.#base(bound) === this.#base(whole) && otherwise.flags & T.Never && tests(inner) ? inner : undefined;
  }

  /**
   * TypeScript 7 makes a copy of a type parameter for each test that distributes over it.
   * @param {ts.Type} type
   * @param {ts.Type} parameter
   */
  #is(type, parameter) {
    return this.#base(type).getSymbol() === parameter.getSymbol();
  }
}

module.exports = { Wrappers };
