// A view of a program of TypeScript 5 or 6. What their API lacks is read from the checker's own fields.
"use strict";
const path = require("node:path");
const { ancestors } = require("../../paths.js");
const { withPackages } = require("./view.js");

/** @import { ProgramPlan, View } from "./view.js" */

/**
 * @param {string} folder TypeScript's package.
 * @param {string} config
 * @param {ProgramPlan[]} plans
 * @returns {View[]}
 */
function openClassic(folder, config, plans) {
  /** @type {typeof import("typescript")} */
  const ts = require(folder);
  const { config: json } = ts.readConfigFile(config, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(json, ts.sys, path.dirname(config));
  /** The programs share the files on disk, and with them the time to parse the libraries. */
  const parsed = new Map();
  /** @type {string[]} */
  let loaded = [];
  return plans.map((given) => {
    const plan = withPackages(given, loaded);
    const [texts, gone] = [new Map(Object.entries(plan.added)), new Set(plan.hidden)];
    const folders = new Set([...texts.keys()].flatMap((file) => ancestors(path.dirname(file))));
    const host = ts.createCompilerHost(options);
    const { fileExists, readFile, directoryExists, getSourceFile } = host;
    host.fileExists = (file) => texts.has(file) || (!gone.has(file) && fileExists(file));
    host.readFile = (file) => texts.get(file) ?? (gone.has(file) ? undefined : readFile(file));
    host.directoryExists = (name) => folders.has(name.replace(/(?<=.)\/$/, "")) || !!directoryExists?.(name);
    host.getSourceFile = (file, ...rest) => {
      if (texts.has(file) || gone.has(file)) return getSourceFile(file, ...rest);
      if (!parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
      return parsed.get(file);
    };
    const program = ts.createProgram(plan.roots, options, host);
    loaded = program.getSourceFiles().map((file) => file.fileName);
    return classicView(ts, program);
  });
}

/**
 * @param {any} ts
 * @param {any} program
 * @returns {View}
 */
function classicView(ts, program) {
  const { TypeFlags: T, SymbolFlags: S, ModifierFlags: M } = ts;
  const checker = program.getTypeChecker();
  /** The parts of a mapped or a conditional type are filled in when it is printed. */
  const fill = (/** @type {any} */ type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);

  /** @param {any} call `Object.defineProperty(a, "b", descriptor)` */
  function definesReadonly(call) {
    if (!ts.isCallExpression(call) || !call.arguments[2]) return false;
    const descriptor = checker.getTypeAtLocation(call.arguments[2]);
    if (!descriptor.getProperty("value")) return !descriptor.getProperty("set");
    const writable = descriptor.getProperty("writable");
    return !writable || writable.valueDeclaration?.initializer?.kind === ts.SyntaxKind.FalseKeyword;
  }

  /** @type {Record<Exclude<keyof View, "ts" | "checker" | "options">, (it: any) => any>} */
  const questions = {
    file: (name) => program.getSourceFile(name),
    moduleOf: (file) => file.symbol && checker.getMergedSymbol(file.symbol),
    assigned: (module) => checker.resolveExternalModuleSymbol(module),
    keyOf: (file) => file.path,
    declarations: (symbol) => symbol.declarations ?? [],
    filesOf: (symbol) => (symbol.declarations ?? []).map((/** @type {any} */ node) => node.getSourceFile().path),
    placesOf: ({ declarations = [] }) => declarations.map((/** @type {any} */ it) => `${it.getSourceFile().path}:${it.pos}:${it.kind}`),
    membersOf: (symbol) => symbol.members,
    checkFlags: (symbol) => ts.getCheckFlags(symbol),
    isReadonly: (symbol) =>
      !!(ts.getCheckFlags(symbol) & ts.CheckFlags.Readonly) ||
      !!(symbol.flags & S.Property && ts.getDeclarationModifierFlagsFromSymbol(symbol) & M.Readonly) ||
      (symbol.flags & S.Accessor) === S.GetAccessor ||
      !!(symbol.flags & S.EnumMember) ||
      !!symbol.declarations?.some(definesReadonly),
    modifiers: (symbol) => ts.getDeclarationModifierFlagsFromSymbol(symbol),
    modifiersOfNode: (node) => ts.getCombinedModifierFlags(node),
    typeParametersOf: (symbol) => checker.getLocalTypeParametersOfClassOrInterfaceOrTypeAlias(symbol) ?? [],
    isError: (type) => !!(type.flags & T.Any) && ["error", "unresolved"].includes(type.intrinsicName),
    aliasOf: (type) => type.aliasSymbol && { symbol: type.aliasSymbol, args: type.aliasTypeArguments ?? [] },
    targetOf: (type) => type.target,
    arity: (target) => target.typeParameters?.length ?? 0,
    parts: (type) => type.types,
    operands(type) {
      if (type.flags & T.Substitution) return [type.baseType, type.constraint];
      return type.flags & T.IndexedAccess ? [type.objectType, type.indexType] : [type.type];
    },
    constraintOf(type) {
      checker.getBaseConstraintOfType(type);
      const { constraint } = type;
      // The checker marks "none" with an empty object type that has no symbol.
      const isMark = constraint?.objectFlags & ts.ObjectFlags.Anonymous && !constraint.symbol && !constraint.indexInfos?.length;
      return isMark ? undefined : constraint;
    },
    conditional(type) {
      if (!type.resolvedTrueType || !type.resolvedFalseType) fill(type);
      const parts = [type.checkType, type.extendsType, type.resolvedTrueType, type.resolvedFalseType];
      return { root: type.root, inferred: type.root.inferTypeParameters ?? [], parts: parts.filter(Boolean) };
    },
    mapped(type) {
      checker.getPropertiesOfType(type);
      const { typeParameter: parameter, constraintType: keys, declaration: node } = type;
      const filled = () => (type.templateType && !node.nameType === !type.nameType ? type : (fill(type), type));
      return { parameter, keys, node, name: () => filled().nameType, value: () => filled().templateType };
    },
    indexes: (type) => checker.getIndexInfosOfType(type),
    signature: (it) => ({
      self: it.thisParameter,
      hasRest: ts.signatureHasRestParameter(it),
      isAbstract: !!(it.flags & ts.SignatureFlags.Abstract),
      node: it.declaration,
    }),
  };
  return { ts, checker, options: program.getCompilerOptions(), ...questions };
}

module.exports = { classicView, openClassic };
