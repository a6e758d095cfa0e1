// A view of a program of TypeScript 7, whose checker is another process. Each question is a round trip, so the
// answers that are asked for again and again are kept.
"use strict";
const { createRequire } = require("node:module");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { withPackages } = require("./view.js");

/** @import { ProgramPlan, View } from "./view.js" */

/**
 * @param {string} folder TypeScript's package.
 * @param {string} config
 * @param {ProgramPlan[]} plans
 * @returns {Promise<View[]>}
 */
async function openNative(folder, config, plans) {
  const fromPackage = createRequire(path.join(folder, "package.json"));
  const { name } = fromPackage("./package.json");
  const load = (/** @type {string} */ entry) => import(pathToFileURL(fromPackage.resolve(`${name}/${entry}`)).href);
  const [sync, ast, { createFileSystemLayer }] = await Promise.all(["sync", "ast", "fs"].map(load));
  const api = new sync.API({ cwd: path.dirname(config) });
    const { config: json } = api.readConfigFile(config);
  /** @type {string[]} */
  let loaded = [];
  return plans.map((given, index) => {
    const plan = withPackages(given, loaded);
    const own = `${config}.${index}.json`;
    const files = [...Object.entries(plan.added), [own, JSON.stringify({ ...json, files: plan.roots })]];
    const fileSystem = createFileSystemLayer(files, { removedPaths: plan.hidden });
    const project = api.createSnapshot({ openProjects: [own], fileSystem }).getConfiguredProject(own);
    loaded = project.program.getSourceFileNames();
    return nativeView({ ...ast, ...sync }, project);
  });
}

/**
 * @param {any} ts
 * @param {any} project
 * @returns {View}
 */
function nativeView(ts, project) {
  const { TypeFlags: T, SymbolFlags: S, ModifierFlags: M, CheckFlags: C } = ts;
  const { checker, program } = project;
  const resolve = (/** @type {any} */ handle) => handle?.resolve(project);
  const modifiersOfNode = (/** @type {any} */ node) => node?.modifierFlags ?? 0;

  /** @type {Record<Exclude<keyof View, "ts" | "checker" | "options">, (it: any) => any>} */
  const questions = {
    file: (name) => program.getSourceFile(name),
    moduleOf: (file) => checker.getSymbolOfSourceFile(file.fileName),
    assigned(module) {
      const symbol = module.getExports().get("export=") ?? module;
      return symbol.flags & S.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    },
    keyOf: (file) => file.path,
    declarations: (symbol) => symbol.declarations.map(resolve).filter(Boolean),
    filesOf: (symbol) => symbol.declarations.map((/** @type {any} */ handle) => handle.path),
    placesOf: (symbol) => symbol.declarations.map((/** @type {any} */ handle) => `${handle.path}:${handle.index}`),
    membersOf: (symbol) => symbol.getMembers(),
    checkFlags: (symbol) => symbol.checkFlags,
    isReadonly: (symbol) => checker.isReadonlySymbol(symbol),
    modifiers(symbol) {
      if (symbol.valueDeclaration) return modifiersOfNode(resolve(symbol.valueDeclaration));
      return symbol.checkFlags & C.ContainsPrivate ? M.Private : 0;
    },
    modifiersOfNode,
    typeParametersOf(symbol) {
      if (symbol.flags & (S.Class | S.Interface)) return checker.getDeclaredTypeOfSymbol(symbol).getLocalTypeParameters();
      const nodes = symbol.declarations.map(resolve).find((/** @type {any} */ it) => it?.typeParameters)?.typeParameters;
      return Array.from(nodes ?? [], (node) => checker.getDeclaredTypeOfSymbol(checker.getSymbolOfDeclaration(node)));
    },
    isError: (type) => type.isErrorType() || type.intrinsicName === "unresolved",
    aliasOf: (type) => type.getAliasSymbol() && { symbol: type.getAliasSymbol(), args: type.getAliasTypeArguments() },
    targetOf: (type) => type.getTarget(),
    arity: (target) => target.getOuterTypeParameters().length + target.getLocalTypeParameters().length,
    parts: (type) => type.getTypes(),
    operands(type) {
      if (type.flags & T.Substitution) return [type.getBaseType(), type.getConstraint()];
      return type.flags & T.IndexedAccess ? [type.getObjectType(), type.getIndexType()] : [type.getTarget()];
    },
    constraintOf: (type) => checker.getConstraintOfTypeParameter(type),
    conditional(type) {
      const { node, inferTypeParameters } = type.getRoot();
      const parts = [type.getCheckType(), type.getExtendsType(), type.getTrueType(), type.getFalseType()];
      return { root: resolve(node), inferred: inferTypeParameters, parts };
    },
    mapped: (type) => ({
      parameter: type.getTypeParameter(),
      keys: type.getConstraintType(),
      name: () => type.getNameType(),
      value: () => type.getTemplateType(),
      node: resolve(type.getSymbol()?.declarations[0]),
    }),
    indexes: (type) => checker.getIndexInfosOfType(type).map((/** @type {any} */ it) => ({ ...it, type: it.valueType })),
    signature: (it) => ({
      self: it.getThisParameter(),
      hasRest: it.hasRestParameter,
      isAbstract: it.isAbstract,
      node: resolve(it.declaration),
    }),
  };
  const kept = Object.entries(questions).map(([name, ask]) => [name, remembering(ask)]);
  return { ts, checker, options: program.getCompilerOptions(), ...Object.fromEntries(kept) };
}

/** @param {(it: any) => any} ask */
function remembering(ask) {
  const answers = new Map();
  return (/** @type {any} */ it) => (answers.has(it) ? answers : answers.set(it, ask(it))).get(it);
}

module.exports = { openNative };
