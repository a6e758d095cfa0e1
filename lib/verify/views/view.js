// What the comparison asks of a program. TypeScript 7 shares most of its checker's methods with 5 and 6, and a view
// evens out the rest. Both kinds are typed as version 6.
"use strict";
const { isInstalled } = require("../../paths.js");

/** @import ts from "typescript" */

/**
 * @typedef {object} View
 * @property {typeof ts & { CheckFlags: Record<string, number> }} ts Only its enums are used. Their numbers vary by version.
 * @property {ts.TypeChecker} checker
 * @property {Record<string, unknown>} options
 * @property {(path: string) => ts.SourceFile | undefined} file
 * @property {(file: ts.SourceFile) => ts.Symbol | undefined} moduleOf Nothing for a script.
 * @property {(module: ts.Symbol) => ts.Symbol} assigned What `export =` names, or else the module itself.
 * @property {(symbol: ts.Symbol) => ts.Declaration[]} declarations
 * @property {(file: ts.SourceFile) => string} keyOf Its path, in the case that the file system ignores.
 * @property {(symbol: ts.Symbol) => string[]} filesOf The keys of the files that declare it.
 * @property {(symbol: ts.Symbol) => string[]} placesOf Of its declarations. One declaration has one place in every program.
 * @property {(symbol: ts.Symbol) => ts.SymbolTable | undefined} membersOf Those that a class or an interface declares.
 * @property {(symbol: ts.Symbol) => number} checkFlags
 * @property {(symbol: ts.Symbol) => boolean} isReadonly
 * @property {(symbol: ts.Symbol) => number} modifiers Those of a member.
 * @property {(node: ts.Declaration) => number} modifiersOfNode
 * @property {(symbol: ts.Symbol) => readonly ts.Type[]} typeParametersOf Those of a class, an interface or an alias.
 * @property {(type: ts.Type) => boolean} isError Whether it is the `any` that stands for what TypeScript could not read.
 * @property {(type: ts.Type) => Named | undefined} aliasOf
 * @property {(type: ts.Type) => ts.Type & Pick<ts.TupleType, "elementFlags" | "readonly">} targetOf Of a reference.
 * @property {(target: ts.Type) => number} arity How many type parameters a class or an interface has, outer ones included.
 * @property {(type: ts.Type) => readonly ts.Type[]} parts Of a union, an intersection or a template.
 * @property {(type: ts.Type) => ts.Type[]} operands Of `keyof T`, `T[K]` or `Uppercase<T>`, or a substitution's base and constraint.
 * @property {(type: ts.Type) => ts.Type | undefined} constraintOf A type parameter's, as written.
 * @property {(type: ts.Type) => { root: object, inferred: readonly ts.Type[], parts: ts.Type[] }} conditional
 * @property {(type: ts.Type) => Mapped} mapped
 * @property {(type: ts.Type) => { keyType: ts.Type, type: ts.Type, isReadonly: boolean }[]} indexes
 * @property {(signature: ts.Signature) => SignatureFacts} signature
 */

/** @typedef {{ symbol: ts.Symbol, args: readonly ts.Type[] }} Named */
/** @typedef {{ parameter: ts.Type, keys: ts.Type, name(): ts.Type | undefined, value(): ts.Type, node?: ts.MappedTypeNode }} Mapped */
/** @typedef {{ self?: ts.Symbol, hasRest: boolean, isAbstract: boolean, node?: ts.Declaration }} SignatureFacts */

/**
 * A program to open.
 * @typedef {object} ProgramPlan
 * @property {string[]} roots
 * @property {Record<string, string>} added Files that are not on disk, or not with this text.
 * @property {string[]} hidden Files on disk that it must not see.
 * @property {string[]} [packagesBut] It loads the packages and libraries that the program before it did, but for these files.
 */

/**
 * A package that only the code imports can add to a global, such as `Error`. That is no difference of the project's.
 * @param {ProgramPlan} plan
 * @param {readonly string[]} loaded The files of the program before.
 * @returns {ProgramPlan}
 */
function withPackages(plan, loaded) {
  if (!plan.packagesBut) return plan;
  const left = new Set(plan.packagesBut);
  const libraryOf = (/** @type {string} */ file) => /\/libs?\/lib\.([\w.]+)\.d\.ts$/.exec(file)?.[1];
  const packages = loaded.filter((file) => /\.d\.[cm]?ts$/.test(file) && isInstalled(file) && !left.has(file) && !libraryOf(file));
  // As roots, the libraries would come in another order, and so would their overloads.
  const references = loaded.flatMap((file) => libraryOf(file) ?? []).map((name) => `/// <reference lib="${name}" />\n`);
  const libraries = `${plan.roots[0]}.libraries.d.ts`;
  const roots = [...new Set([...packages, ...plan.roots, libraries])];
  return { ...plan, roots, added: { ...plan.added, [libraries]: references.join("") } };
}

module.exports = { withPackages };
