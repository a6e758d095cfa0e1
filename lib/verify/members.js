// Compares two object types by their properties, signatures and index signatures.
"use strict";
const { NONE, difference, inside } = require("./difference.js");

/** @import ts from "typescript" */
/** @import { Difference } from "./difference.js" */
/** @import { Parameter, Reader } from "./reader.js" */
/** @import { Comparison } from "./types.js" */

/**
 * @param {Comparison} comparison
 * @param {ts.Type} a
 * @param {ts.Type} b
 * @returns {Difference[]}
 */
function compareMembers(comparison, a, b) {
  const { source, declared } = comparison;
  const { SignatureKind, SymbolFlags } = comparison.ts;
  // A constructor function is declared as a class, which cannot be called.
  const isClass = (a.getSymbol()?.flags ?? 0) & SymbolFlags.Class;
  const [as, bs] = [source.properties(a), declared.properties(b)];
  const named = (/** @type {string} */ name) => {
    const [x, y] = [source.asDeclared(a, as.get(name)), declared.asDeclared(b, bs.get(name))];
    return x && y ? properties(comparison, name, x, y) : properties(comparison, name, as.get(name), bs.get(name));
  };
  const checks = [
    () => comparison.each(new Set([...as.keys(), ...bs.keys()]), named),
    () => (isClass ? NONE : overloads(comparison, a, b, SignatureKind.Call)),
    () => overloads(comparison, a, b, SignatureKind.Construct),
    () => indexes(comparison, a, b),
  ];
  return comparison.each(checks, (check) => check());
}

/**
 * @param {Comparison} comparison
 * @param {string} name
 * @param {ts.Symbol | undefined} a
 * @param {ts.Symbol | undefined} b
 */
function properties(comparison, name, a, b) {
  const found = a && b ? sameProperty(comparison, a, b) : loneProperty(comparison, a, b);
  return inside(`member \`${name}\``, a, a ? found.filter((it) => !comparison.isExcused(a, it)) : found);
}

/**
 * @param {Comparison} comparison
 * @param {ts.Symbol | undefined} a
 * @param {ts.Symbol | undefined} b
 */
function loneProperty({ source, declared, isHandWritten, ts }, a, b) {
  const [reader, symbol] = a ? [source, a] : [declared, /** @type {ts.Symbol} */ (b)];
  const type = reader.checker.getTypeOfSymbol(symbol);
  const isPrivate = reader.view.modifiers(symbol) & ts.ModifierFlags.Private || a?.name.startsWith("_");
  if (isHandWritten && isPrivate) return NONE;
  // A re-export that leads nowhere may be of a type.
  if (a && a.flags & ts.SymbolFlags.Alias && source.view.isError(type)) return NONE;
  const text = () => `\`${reader.text(type)}\``;
  return a ? difference("missing", () => [text(), "no such member"]) : difference("extra", () => ["no such member", text()]);
}

/**
 * @param {Comparison} comparison
 * @param {ts.Symbol} a
 * @param {ts.Symbol} b
 * @returns {Difference[]}
 */
function sameProperty(comparison, a, b) {
  const { source, declared, isHandWritten } = comparison;
  const { SymbolFlags: S, TypeFlags: T } = comparison.ts;
  const [x, y] = [traits(source, a), traits(declared, b)];
  // The type of a private member is not declared.
  if (x.private || y.private) return modifiers({ private: x.private }, { private: y.private });

  const [type, other] = [source.checker.getTypeOfSymbol(a), declared.checker.getTypeOfSymbol(b)];
  // A namespace has variables where the source assigns properties. And TypeScript has one `a?: undefined` for all the
  // literals that lack an `a`, which is readonly if the first of them was.
  const isVariable = (a.flags | b.flags) & (S.Variable | S.Function | S.Class | S.Enum | S.ValueModule | S.Alias);
  if (isVariable || (x.optional && type.flags & T.Undefined) || (isHandWritten && !x.readonly)) x.readonly = y.readonly;
  const found = modifiers(x, y).concat(comparison.types(type, other, x.optional || y.optional));
  if (found.length > 0) return found;

  if (x.optional && source.view.options.exactOptionalPropertyTypes && !((type.flags | other.flags) & T.Any)) {
    const [takes, otherTakes] = [takesUndefined(source, type), takesUndefined(declared, other)];
    if (takes !== otherTakes) return modifiers({ "| undefined": takes }, { "| undefined": otherTakes });
  }
  const [written, otherWritten] = [source.writeType(a), declared.writeType(b)];
  const isKnown = (written || !(a.flags & S.SetAccessor)) && (otherWritten || !(b.flags & S.SetAccessor));
  if (!isKnown || !(written || otherWritten)) return NONE;
  return inside("setter", undefined, comparison.types(written ?? type, otherWritten ?? other));
}

/**
 * Under `exactOptionalPropertyTypes`, what stands for a missing property is another `undefined`.
 * @param {Reader} reader
 * @param {ts.Type} type
 */
const takesUndefined = (reader, type) => reader.alternatives(type).includes(reader.checker.getUndefinedType());

/**
 * @param {Reader} reader
 * @param {ts.Symbol} symbol
 */
function traits({ view }, symbol) {
  const { ModifierFlags: M, SymbolFlags } = view.ts;
  const flags = view.modifiers(symbol);
  return {
    private: !!(flags & M.Private),
    protected: !!(flags & M.Protected),
    abstract: !!(flags & M.Abstract),
    readonly: view.isReadonly(symbol),
    optional: !!(symbol.flags & SymbolFlags.Optional),
  };
}

/**
 * @param {Record<string, boolean>} a
 * @param {Record<string, boolean>} b
 */
function modifiers(a, b) {
  const name = Object.keys(a).find((it) => a[it] !== b[it]);
  if (!name) return NONE;
  const word = (/** @type {boolean} */ isSet) => (name === "optional" ? `it as ${isSet ? "optional" : "required"}` : `${isSet ? "" : "no "}\`${name}\``);
  return difference("modifier", () => [word(a[name]), word(b[name])]);
}

/**
 * @param {Comparison} comparison
 * @param {ts.Type} a
 * @param {ts.Type} b
 * @param {ts.SignatureKind} kind
 */
function overloads(comparison, a, b, kind) {
  const { source, declared } = comparison;
  const [as, bs] = [callable(source, a, kind), callable(declared, b, kind)];
  const isCall = kind === comparison.ts.SignatureKind.Call;
  if (as.length !== bs.length) {
    const isUntyped = (/** @type {Parameter} */ it) => it.type.flags & comparison.ts.TypeFlags.Any;
    if (comparison.isHandWritten && as.length === 1 && bs.length > 1 && source.parameters(as[0]).some(isUntyped)) return NONE;
    const step = isCall ? "call signatures" : "construct signatures";
    return inside(step, undefined, difference("overloads", () => [String(as.length), String(bs.length)]));
  }
  return comparison.each(as, (signature, at) => {
    const found = signatures(comparison, signature, bs[at]);
    const step = [isCall ? [] : "constructor", as.length > 1 ? `overload ${at + 1}` : []].flat().join(" ");
    return step ? inside(step, undefined, found) : found;
  });
}

/**
 * The overloads of a private constructor are declared as one.
 * @param {Reader} reader
 * @param {ts.Type} type
 * @param {ts.SignatureKind} kind
 */
function callable(reader, type, kind) {
  const all = reader.checker.getSignaturesOfType(type, kind);
  return all.length > 1 && accessOf(reader, reader.view.signature(all[0]).node).private ? all.slice(0, 1) : all;
}

/**
 * @param {Comparison} comparison
 * @param {ts.Signature} a
 * @param {ts.Signature} b
 * @returns {Difference[]}
 */
function signatures(comparison, a, b) {
  const { source, declared } = comparison;
  const [x, y] = [source.view.signature(a), declared.view.signature(b)];
  const [access, otherAccess] = [accessOf(source, x.node), accessOf(declared, y.node)];
  const unlike = modifiers({ ...access, abstract: x.isAbstract }, { ...otherAccess, abstract: y.isAbstract });
  if (unlike.length > 0 || access.private) return unlike;
  const generics = comparison.typeParameters(a.getTypeParameters() ?? [], b.getTypeParameters() ?? []);
  if (generics.length > 0) return generics;

  const [as, bs] = [source.parameters(a), declared.parameters(b)];
  /** @type {(reader: Reader, symbol: ts.Symbol | undefined) => ts.Type | undefined} */
  const thisType = ({ checker }, symbol) => {
    const type = symbol && checker.getTypeOfSymbol(symbol);
    return type && type.flags & comparison.ts.TypeFlags.Any ? undefined : type;
  };
  const self = thisType(source, x.self);
  const checks = [
    () => (comparison.isHandWritten && !self ? NONE : inside("`this`", undefined, comparison.optionals(self, thisType(declared, y.self)))),
    () => comparison.each(as.length < bs.length ? bs : as, (_, at) => parameters(comparison, as, bs, at)),
    () => inside("result", undefined, compareResults(comparison, a, b)),
  ];
  return comparison.each(checks, (check) => check());
}

/**
 * @param {Reader} reader
 * @param {ts.Declaration | undefined} node
 */
function accessOf({ view }, node) {
  const { ModifierFlags: M, SyntaxKind } = view.ts;
  const flags = node?.kind === SyntaxKind.Constructor ? view.modifiersOfNode(node) : 0;
  return { private: !!(flags & M.Private), protected: !!(flags & M.Protected) };
}

/**
 * @param {Comparison} comparison
 * @param {Parameter[]} as
 * @param {Parameter[]} bs
 * @param {number} at
 */
function parameters(comparison, as, bs, at) {
  const { source, declared } = comparison;
  const [a, b] = [as.at(at), bs.at(at)];
  const isUntyped = (/** @type {Parameter | undefined} */ it) => !!it && !!(it.type.flags & comparison.ts.TypeFlags.Any);
  // JavaScript cannot mark a parameter with no type as optional, and `...args` may stand for any list.
  const takesAll = as.at(-1)?.kind === "rest" && isUntyped(as.at(-1)) && at >= as.length - 1;
  if (comparison.isHandWritten && (takesAll || (b && isUntyped(a)))) return NONE;
  if (takesAll && source.view.isError(as[as.length - 1].type)) return NONE;

  /** @type {(reader: Reader, it: Parameter | undefined) => string} */
  const text = (reader, it) => {
    if (!it) return "no such parameter";
    const [before, after] = { required: ["", ""], optional: ["", "?"], rest: ["...", ""], spread: ["...", ""] }[it.kind];
    return `\`${before}${it.name}${after}: ${it.kind === "rest" ? `Array<${reader.text(it.type)}>` : reader.text(it.type)}\``;
  };
  /** @type {Difference["texts"]} */
  const texts = () => [text(source, a), text(declared, b)];
  const step = `parameter \`${(a ?? b)?.name.replace(/^__\d+$/, String(at + 1))}\``;
  if (!a || !b || a.kind !== b.kind) return inside(step, a?.symbol, difference(a && b ? "modifier" : a ? "missing" : "extra", texts));
  // A required parameter with a default takes `undefined`, and its declaration has to say so.
  const mustSay = (a.takesUndefined && !allows(declared, b)) || (b.takesUndefined && !allows(source, a));
  const found = mustSay ? difference("type", texts) : comparison.types(a.type, b.type, a.takesUndefined || b.takesUndefined);
  return inside(step, a.symbol, found);
}

/**
 * Whether `undefined` may be passed.
 * @param {Reader} reader
 * @param {Parameter} parameter
 */
function allows({ checker }, { type, takesUndefined }) {
  return takesUndefined || checker.isTypeAssignableTo(checker.getUndefinedType(), type);
}

/**
 * @param {Comparison} comparison
 * @param {ts.Signature} a
 * @param {ts.Signature} b
 */
function compareResults(comparison, a, b) {
  const [x, y] = [resultOf(comparison.source, a), resultOf(comparison.declared, b)];
  if (x.claim === y.claim) return comparison.optionals(x.type, y.type);
  if (comparison.isHandWritten && !x.claim) return comparison.types(x.returned, y.returned);
  return difference("type", () => [x.text(), y.text()]);
}

/**
 * @param {Reader} reader
 * @param {ts.Signature} signature
 */
function resultOf(reader, signature) {
  const { checker, view } = reader;
  const returned = checker.getReturnTypeOfSignature(signature);
  const guard = checker.getTypePredicateOfSignature(signature);
  if (!guard) return { claim: "", returned, type: returned, text: () => `\`${reader.text(returned)}\`` };
  const { AssertsThis, AssertsIdentifier } = view.ts.TypePredicateKind;
  const asserts = guard.kind === AssertsThis || guard.kind === AssertsIdentifier ? "asserts " : "";
  const text = () => `\`${asserts}${guard.parameterName || "this"}${guard.type ? ` is ${reader.text(guard.type)}` : ""}\``;
  return { claim: `${guard.kind} ${guard.parameterName ? guard.parameterIndex : ""}`, returned, type: guard.type, text };
}

/**
 * @param {Comparison} comparison
 * @param {ts.Type} a
 * @param {ts.Type} b
 */
function indexes(comparison, a, b) {
  const { source, declared } = comparison;
  /** @type {(reader: Reader, type: ts.Type) => Map<string, { type: ts.Type, isReadonly: boolean }>} */
  const byKey = (reader, type) => new Map(reader.view.indexes(type).map((it) => [reader.text(it.keyType), it]));
  const [as, bs] = [byKey(source, a), byKey(declared, b)];
  return comparison.each(new Set([...as.keys(), ...bs.keys()]), (key) => {
    const [x, y] = [as.get(key), bs.get(key)];
    const unlike = x && y ? modifiers({ readonly: !!x.isReadonly }, { readonly: !!y.isReadonly }) : NONE;
    const found = unlike.length > 0 ? unlike : comparison.optionals(x?.type, y?.type);
    // JSDoc's `Object<string, T>` has no symbol, and TypeScript never fills in its `T`. In its own declarations it does.
    const isUnfilled = (/** @type {Difference} */ it) => !a.getSymbol() && it.kind === "type parameter in source";
    return inside(`index signature \`[${key}]\``, undefined, found.filter((it) => !isUnfilled(it)));
  });
}

module.exports = { compareMembers, compareResults };
