// Reads one program's types in a form that does not depend on how they were spelled.
"use strict";
const { Wrappers } = require("./wrappers.js");

/** @import ts from "typescript" */
/** @import { Named, View } from "./views/view.js" */

/**
 * @typedef {object} Parameter
 * @property {string} name
 * @property {ts.Type} type For a rest parameter of an array, the element's.
 * @property {"required" | "optional" | "rest" | "spread"} kind A spread is a rest parameter of another type.
 * @property {boolean} takesUndefined It may be left out or has a default, whatever its type says.
 * @property {ts.Symbol} symbol
 */

const LONGEST_TEXT = 240;

class Reader {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.checker = view.checker;
    this.wrappers = new Wrappers(view);
  }

  /** @param {ts.Symbol} symbol */
  resolve(symbol) {
    return symbol.flags & this.view.ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** @param {ts.Type} type */
  objectFlags(type) {
    return type.flags & this.view.ts.TypeFlags.Object ? /** @type {ts.ObjectType} */ (type).objectFlags : 0;
  }

  /**
   * What a union may be. Any other type is a union of one.
   * @param {ts.Type} type
   * @param {boolean} [withoutUndefined]
   */
  alternatives(type, withoutUndefined) {
    const T = this.view.ts.TypeFlags;
    const all = type.flags & T.Union ? this.view.parts(type) : [type];
    return all.filter((it) => !(it.flags & (T.Never | (withoutUndefined ? T.Undefined : 0))));
  }

  /**
   * Such as `{ kind: "a" } & { kind: "b" }`.
   * @param {ts.Type} type
   */
  isImpossible(type) {
    const { checker, view } = this;
    return !!(type.flags & view.ts.TypeFlags.Intersection) && checker.isTypeAssignableTo(type, checker.getNeverType());
  }

  /**
   * The declarations that a type is an instance of: its alias, and its class or interface.
   * @param {ts.Type} type
   * @returns {(Named & { isAlias: boolean })[]}
   */
  names(type) {
    const { view } = this;
    const { Reference, ClassOrInterface } = view.ts.ObjectFlags;
    const alias = view.aliasOf(type);
    const names = alias ? [{ ...alias, isAlias: true }] : [];
    const target = this.objectFlags(type) & Reference ? view.targetOf(type) : type;
    const symbol = this.objectFlags(target) & ClassOrInterface && target.getSymbol();
    if (!symbol) return names;
    const arity = view.arity(target);
    return [...names, { symbol, args: arity ? this.typeArguments(type).slice(0, arity) : [], isAlias: false }];
  }

  /** @param {ts.Type} type */
  typeArguments(type) {
    return this.checker.getTypeArguments(/** @type {ts.TypeReference} */ (type));
  }

  /**
   * A declaration's name, as far as an emitter must keep it. It may number a local, and name what has no name.
   * @param {ts.Symbol} symbol
   */
  stem(symbol) {
    const names = this.view.declarations(symbol).map((node) => /** @type {any} */ (node).name?.text);
    const name = (names.find(Boolean) ?? symbol.name).replace(/_\d+$/, "");
    return /^(\W?_*(default|exports|class)|export=)$/.test(name) ? "" : name;
  }

  /**
   * By name. A key that is a symbol loses the number that it has in this program only.
   * @param {ts.Type} type
   */
  properties(type) {
    /** @type {Map<string, ts.Symbol>} */
    const found = new Map();
    const isConstructor = () => type.getConstructSignatures().length > 0;
    for (const symbol of this.checker.getPropertiesOfType(type)) {
      const escaped = String(symbol.escapedName);
      if ((escaped === "prototype" && isConstructor()) || escaped.startsWith("__#")) continue;
      const [, key] = /^__@(.*?)(?:_\d+)?@\d+$/.exec(escaped) ?? [];
      let name = key === undefined ? symbol.name : `[${key}]`;
      while (found.has(name)) name += "'";
      found.set(name, symbol);
    }
    return found;
  }

  /**
   * A member as its own class or interface declares it. The type's property has the class in the place of `this`.
   * @param {ts.Type} type
   * @param {ts.Symbol | undefined} property
   */
  asDeclared(type, property) {
    const { view } = this;
    const owner = this.objectFlags(type) & view.ts.ObjectFlags.ClassOrInterface ? type.getSymbol() : undefined;
    const member = owner && property && view.membersOf(owner)?.get(property.escapedName);
    return member && view.placesOf(member)[0] === view.placesOf(property)[0] ? member : undefined;
  }

  /** @param {ts.Type} parameter */
  isRepeatedTemplate(parameter) {
    const symbol = parameter.getSymbol();
    const nodes = symbol ? this.view.declarations(symbol) : [];
    return nodes.length > 1 && nodes[1].parent.kind === this.view.ts.SyntaxKind.JSDocTemplateTag;
  }

  /**
   * What an accessor takes, if it is declared by the type itself and not inherited with type arguments.
   * @param {ts.Symbol} symbol
   */
  writeType(symbol) {
    const { view, checker } = this;
    const { SymbolFlags: S, SyntaxKind, CheckFlags } = view.ts;
    if (!(symbol.flags & S.SetAccessor) || view.checkFlags(symbol) & CheckFlags.Instantiated) return undefined;
    const setter = view.declarations(symbol).find((node) => node.kind === SyntaxKind.SetAccessor);
    const signature = setter && checker.getSignatureFromDeclaration(/** @type {ts.SetAccessorDeclaration} */ (setter));
    const [value] = signature?.getParameters() ?? [];
    return value && checker.getTypeOfSymbol(value);
  }

  /**
   * `(...args: [a, b?])` gives the same as `(a, b?)`.
   * @param {ts.Signature} signature
   * @returns {Parameter[]}
   */
  parameters(signature) {
    const { hasRest } = this.view.signature(signature);
    const all = signature
      .getParameters()
      .flatMap((symbol, at, { length }) => (hasRest && at === length - 1 ? this.#rest(symbol) : this.#parameter(symbol)));
    // No call can leave out what comes before a required parameter.
    const lastRequired = all.findLastIndex(({ kind }) => kind === "required");
    return all.map((it, at) => (at < lastRequired && it.kind === "optional" ? { ...it, kind: "required" } : it));
  }

  /**
   * @param {ts.Symbol} symbol
   * @returns {Parameter}
   */
  #parameter(symbol) {
    const { view, checker } = this;
    const { SymbolFlags, CheckFlags, SyntaxKind } = view.ts;
    const node = /** @type {ts.ParameterDeclaration | undefined} */ (view.declarations(symbol)[0]);
    const isOptional =
      !!(symbol.flags & SymbolFlags.Optional || view.checkFlags(symbol) & CheckFlags.OptionalParameter) ||
      (!!node && ((node.kind === SyntaxKind.Parameter && !!node.initializer) || checker.isOptionalParameter(node)));
    const kind = isOptional ? "optional" : "required";
    return { name: symbol.name, type: checker.getTypeOfSymbol(symbol), kind, takesUndefined: isOptional, symbol };
  }

  /**
   * @param {ts.Symbol} symbol
   * @returns {Parameter[]}
   */
  #rest(symbol) {
    const { view, checker } = this;
    const { ElementFlags: E, TypeFlags: T } = view.ts;
    const whole = checker.getTypeOfSymbol(symbol);
    /** @type {(type: ts.Type, kind: Parameter["kind"]) => Parameter} */
    const of = (type, kind) => ({ name: symbol.name, type, kind, takesUndefined: kind === "optional", symbol });
    if (whole.flags & T.Any) return [of(whole, "rest")];
    if (checker.isArrayType(whole)) return [of(this.typeArguments(whole)[0], "rest")];
    if (!checker.isTupleType(whole)) return [of(whole, "spread")];
    const elements = this.typeArguments(whole);
    return view.targetOf(whole).elementFlags.map((flag, at) => {
      const kind = flag & E.Rest ? "rest" : flag & E.Variadic ? "spread" : flag & E.Optional ? "optional" : "required";
      return of(elements[at], kind);
    });
  }

  /**
   * The parts of a mapped type whose keys wait for a type parameter. Any other is known by its members.
   * @param {ts.Type} type
   */
  genericMapping(type) {
    const { view } = this;
    if (!(this.objectFlags(type) & view.ts.ObjectFlags.Mapped)) return undefined;
    const mapped = view.mapped(type);
    if (!this.isGeneric(mapped.keys)) return undefined;
    const sign = (/** @type {ts.Node | undefined} */ token) => token && (token.kind === view.ts.SyntaxKind.MinusToken ? "-" : "+");
    const [readonly, optional] = [mapped.node?.readonlyToken, mapped.node?.questionToken].map(sign);
    return { ...mapped, name: mapped.name(), value: mapped.value(), readonly, optional };
  }

  /**
   * @param {ts.Type} type
   * @returns {boolean}
   */
  isGeneric(type) {
    const { view } = this;
    const T = view.ts.TypeFlags;
    if (type.flags & (T.UnionOrIntersection | T.TemplateLiteral)) return view.parts(type).some((it) => this.isGeneric(it));
    return type.flags & T.StringMapping ? this.isGeneric(view.operands(type)[0]) : !!(type.flags & T.Instantiable);
  }

  /**
   * Whether its members say all about it.
   * @param {ts.Type} type
   * @returns {boolean}
   */
  isPlainObject(type) {
    const T = this.view.ts.TypeFlags;
    if (type.flags & T.Intersection) return this.view.parts(type).every((it) => this.isPlainObject(it));
    const isList = () => this.checker.isTupleType(type) || this.checker.isArrayType(type);
    return !!(type.flags & T.Object) && !isList() && !this.genericMapping(type);
  }

  /** @param {ts.Type} type */
  text(type) {
    const { InTypeAlias, AllowUniqueESSymbolType } = this.view.ts.TypeFormatFlags;
    const text = this.checker.typeToString(type, undefined, InTypeAlias | AllowUniqueESSymbolType);
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  }
}

module.exports = { Reader };
