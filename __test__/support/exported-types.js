// Spells out what a module exports, so that a source and its declarations can be compared across programs.
"use strict";

/** How many object types deep a type is spelled. It also ends recursive types. */
const DEPTH = 5;

/** Returns `file => lines`. Aliases are expanded and unions sorted, so equal types give equal lines. */
function exportedTypes(ts, program) {
  const { TypeFlags: T, ObjectFlags: O, SymbolFlags: S, ModifierFlags: M, ElementFlags: E } = ts;
  const checker = program.getTypeChecker();
  const resolve = (symbol) => (symbol.flags & S.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const isBuiltIn = (symbol) => symbol?.declarations?.some((it) => program.isSourceFileDefaultLibrary(it.getSourceFile()));
  const sorted = (texts) => [...new Set(texts)].sort();
  const angled = (texts) => (texts.length ? `<${texts.join(", ")}>` : "");

  /** A class has no fixed name in declarations, so it is known by its members. */
  function identity(symbol) {
    if (isBuiltIn(symbol)) return symbol.name;
    const names = properties(checker.getDeclaredTypeOfSymbol(symbol)).map(key);
    return `class(${sorted(names)})`;
  }

  const key = (symbol) => String(symbol.escapedName).replace(/^(__@.*)@\d+$/, "$1");
  const properties = (type) =>
    checker.getPropertiesOfType(type).filter((it) => it.name !== "prototype" && !/^(__)?#/.test(it.escapedName));

  function typeParameter(type, depth) {
    const isConst = type.symbol.declarations?.some((it) => ts.getCombinedModifierFlags(it) & M.Const);
    const [bound, fallback] = [type.getConstraint(), type.getDefault()].map((it) => (it ? spell(it, depth) : "-"));
    return `${isConst ? "const " : ""}${spell(type, depth)} extends ${bound} = ${fallback}`;
  }

  /** The type parameters in scope. They are known by their place here, because a compiler may rename them. */
  const scope = [];
  function within(parameters, describe) {
    const outer = scope.length;
    scope.push(...(parameters ?? []));
    const result = describe();
    scope.length = outer;
    return result;
  }

  /** `...args: [a, b?]` gives the same as `a, b?`. */
  function restParameters(type, depth) {
    const flags = checker.isTupleType(type) ? type.target.elementFlags : undefined;
    if (!flags || flags.slice(0, -1).some((it) => it & E.Variable)) return [`...${spell(type, depth)}`];
    return flags.map((flag, at) => {
      const element = checker.getTypeArguments(type)[at];
      if (flag & E.Variable) return `...${spell(flag & E.Rest ? checker.createArrayType(element) : element, depth)}`;
      return flag & E.Optional ? `?${spell(element, depth, T.Undefined)}` : spell(element, depth);
    });
  }

  const signature = (it, depth) => within(it.typeParameters, () => signatureInScope(it, depth));

  function signatureInScope(it, depth) {
    const flags = it.declaration ? ts.getCombinedModifierFlags(it.declaration) : 0;
    if (flags & M.Private) return "private";
    const parameters = it.parameters.flatMap((symbol, index) => {
      const type = checker.getTypeOfSymbol(symbol);
      if (index === it.parameters.length - 1 && ts.signatureHasRestParameter(it)) return restParameters(type, depth);
      const isOptional = symbol.valueDeclaration ? checker.isOptionalParameter(symbol.valueDeclaration) : index >= it.minArgumentCount;
      const given = checker.getParameterType(it, index);
      return isOptional ? `?${spell(given, depth, T.Undefined)}` : spell(given, depth);
    });
    if (it.thisParameter) parameters.unshift(`this: ${spell(checker.getTypeOfSymbol(it.thisParameter), depth)}`);
    const guard = checker.getTypePredicateOfSignature(it);
    const result = guard
      ? `${ts.TypePredicateKind[guard.kind]} ${guard.parameterIndex} is ${guard.type && spell(guard.type, depth)}`
      : spell(it.getReturnType(), depth);
    const generics = angled((it.typeParameters ?? []).map((type) => typeParameter(type, depth)));
    return `${flags & M.Protected ? "protected " : ""}${generics}(${parameters.join(", ")}) => ${result}`;
  }

  function property(symbol, depth) {
    const flags = ts.getDeclarationModifierFlagsFromSymbol(symbol);
    if (flags & M.Private) return `private ${key(symbol)}`;
    const isReadonly =
      flags & M.Readonly ||
      ts.getCheckFlags(symbol) & ts.CheckFlags.Readonly ||
      (symbol.flags & S.Accessor) === S.GetAccessor;
    // TypeScript has one `a?: undefined` for a whole program, which is readonly if the first literal with an `a` was.
    const isFiller = symbol.flags & S.Optional && checker.getTypeOfSymbol(symbol).flags & T.Undefined;
    const modifiers = [flags & M.Protected && "protected ", flags & M.Abstract && "abstract ", isReadonly && !isFiller && "readonly "];
    const mark = symbol.flags & S.Optional ? "?" : "";
    const implied = mark && !program.getCompilerOptions().exactOptionalPropertyTypes ? T.Undefined : 0;
    return `${modifiers.filter(Boolean).join("")}${key(symbol)}${mark}: ${spell(checker.getTypeOfSymbol(symbol), depth, implied)}`;
  }

  function members(type, depth) {
    // A constructor function is callable in its source, and is declared as a class.
    const calls = type.symbol?.flags & S.Class ? [] : type.getCallSignatures();
    const own = properties(type).filter((it) => !(type.symbol?.flags & S.Class && isBuiltIn(it)));
    return [
      ...calls.map((it, index) => `call${index} ${signature(it, depth)}`),
      ...type.getConstructSignatures().map((it, index) => `new${index} ${signature(it, depth)}`),
      ...sorted(own.map((it) => property(it, depth))),
      ...sorted(
        checker
          .getIndexInfosOfType(type)
          .map((it) => `${it.isReadonly ? "readonly " : ""}[${spell(it.keyType, 0)}]: ${spell(it.type, depth)}`),
      ),
    ];
  }

  function object(type, depth) {
    const { symbol, target = type } = type;
    const given = (count) =>
      (count ? checker.getTypeArguments(type).slice(0, count) : []).map((it) => (depth ? spell(it, depth - 1) : "…"));
    if (checker.isTupleType(type)) {
      const elements = given(target.elementFlags.length).map((it, at) => `${E[target.elementFlags[at]]} ${it}`);
      return `${target.readonly ? "readonly " : ""}[${elements.join(", ")}]`;
    }
    if (target.objectFlags & O.ClassOrInterface && (symbol.flags & S.Class || isBuiltIn(symbol))) {
      return identity(symbol) + angled(given(target.typeParameters?.length));
    }
    if (symbol === checker.resolveName("globalThis", undefined, S.Value, false)) return "typeof globalThis";
    if (depth === 0) return "…";
    if (type.objectFlags & O.Mapped && members(type, 0).length === 0) return mapped(type, depth - 1);
    return `{ ${members(type, depth - 1).join("; ")} }`;
  }

  const written = (type) =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias | ts.TypeFormatFlags.NoTruncation);

  /** TypeScript has no call for the parts of a mapped or a conditional type, but fills them in when it prints one. */
  function mapped(type, depth) {
    const text = written(type);
    if (!type.templateType) return text === "{}" ? "{  }" : text;
    const [readonly, optional] = [type.declaration.readonlyToken, type.declaration.questionToken].map((it) =>
      it ? (it.kind === ts.SyntaxKind.MinusToken ? "-" : "+") : "",
    );
    const keys = type.constraintType ? spell(type.constraintType, depth) : "";
    return within([type.typeParameter], () => {
      const name = type.nameType ? ` as ${spell(type.nameType, depth)}` : "";
      return `{ ${readonly}[in ${keys}${name}]${optional}: ${spell(type.templateType, depth, optional === "+" ? T.Undefined : 0)} }`;
    });
  }

  function conditional(type, depth) {
    if (depth === 0) return "…";
    const text = written(type);
    const branches = [type.resolvedTrueType, type.resolvedFalseType];
    if (branches.includes(undefined)) return text;
    return within(type.root.inferTypeParameters, () => {
      const [check, bound, yes, no] = [type.checkType, type.extendsType, ...branches].map((it) => spell(it, depth - 1));
      return `(${check} extends ${bound} ? ${yes} : ${no})`;
    });
  }

  /** A type that waits for its type parameters. */
  function generic(type, depth) {
    const { flags } = type;
    if (flags & T.TypeParameter) {
      const place = scope.findLastIndex((it) => it === type);
      const like = place < 0 ? scope.findLastIndex((it) => it.symbol === type.symbol) : place;
      return like < 0 || type.isThisType ? written(type) : `T${like}`;
    }
    if (flags & T.Index) return `keyof ${spell(type.type, depth)}`;
    if (flags & T.IndexedAccess) return `${spell(type.objectType, depth)}[${spell(type.indexType, depth)}]`;
    if (flags & T.StringMapping) return `${type.symbol.name}<${spell(type.type, depth)}>`;
    if (flags & T.TemplateLiteral) return `\`${type.texts.map((it, at) => it + (type.types[at] ? `{${spell(type.types[at], depth)}}` : "")).join("")}\``;
    if (flags & T.Conditional) return conditional(type, depth);
    const base = spell(type.baseType, depth);
    return type.constraint.flags & T.Unknown ? `NoInfer<${base}>` : base;
  }

  function spell(type, depth, without = 0) {
    const { flags } = type;
    if (flags & T.Intersection && checker.isTypeAssignableTo(type, checker.getNeverType())) return "never";
    if (flags & (T.Union | T.Intersection)) {
      const all = type.types.filter((it) => !(it.flags & without)).map((it) => spell(it, depth));
      const parts = sorted(all.filter((it) => it !== "never"));
      if (parts.length === 0) return "never";
      return parts.length === 1 ? parts[0] : `(${parts.join(flags & T.Union ? " | " : " & ")})`;
    }
    if (flags & T.Any) return "any";
    if (flags & T.UniqueESSymbol) return "unique symbol";
    if (flags & T.EnumLike) return `${type.symbol.name}=${type.value}`;
    if (type.aliasSymbol?.name === "Awaited") return `Awaited<${spell(type.aliasTypeArguments[0], depth)}>`;
    if (flags & T.Instantiable) return generic(type, depth);
    return flags & T.Object ? object(type, depth) : written(type);
  }

  function declaredType(name, symbol) {
    const parameters = checker.getLocalTypeParametersOfClassOrInterfaceOrTypeAlias(symbol) ?? [];
    return within(parameters, () => declaredTypeInScope(name, symbol, parameters));
  }

  function declaredTypeInScope(name, symbol, parameters) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const generics = angled(parameters.map((it) => typeParameter(it, DEPTH)));
    if (!(symbol.flags & S.Class) || isBuiltIn(symbol)) return [`type ${name}${generics} = ${spell(type, DEPTH)}`];
    const head = generics + type.getBaseTypes().map((it) => `extends ${spell(it, DEPTH)}`);
    return [head, ...members(type, DEPTH)].filter(Boolean).map((it) => `${name}# ${it}`);
  }

  /** The types among the exports of a module or a namespace. */
  function types(name, owner, depth) {
    const children = owner.flags & S.Module ? checker.getExportsOfModule(owner) : [...(owner.exports?.values() ?? [])];
    return children.flatMap((child) => {
      const [path, symbol] = [`${name}.${child.name}`, resolve(child)];
      const own = symbol.flags & (S.TypeAlias | S.Interface | S.Enum) ? declaredType(path, symbol) : [];
      return depth ? [...own, ...types(path, symbol, depth - 1)] : own;
    });
  }

  function value(name, type) {
    if (!(type.symbol?.flags & S.Class && type.getConstructSignatures().length)) return [`${name}: ${spell(type, DEPTH)}`];
    return [...members(type, DEPTH).map((it) => `${name}. ${it}`), ...declaredType(name, type.symbol)];
  }

  function globals(file) {
    return [...file.locals.values()]
      .map((it) => checker.getMergedSymbol(it))
      .flatMap((it) => [
        ...(it.flags & S.Type ? declaredType(it.name, it) : []),
        ...(it.flags & S.Value ? value(it.name, checker.getTypeOfSymbol(it)) : []),
      ]);
  }

  /** `module.exports = { a }` and `export { a }` give the same lines. */
  function exported(module) {
    const whole = checker.resolveExternalModuleSymbol(module);
    const type = checker.getTypeOfSymbol(whole);
    const isBag = type.flags & T.Object && !type.getCallSignatures().length && !type.getConstructSignatures().length;
    return [
      ...(isBag ? properties(type).flatMap((it) => value(`.${key(it)}`, checker.getTypeOfSymbol(it))) : value("", type)),
      ...types("", module, DEPTH),
      ...types("", whole, DEPTH),
    ];
  }

  return (file) => sorted(file.symbol ? exported(checker.getMergedSymbol(file.symbol)) : globals(file));
}

module.exports = { exportedTypes };
