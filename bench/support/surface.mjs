// A library's public surface as a list of slots: one per export, member, parameter and return type.
// A slot is a path of steps, so the same slot can be looked up in any other program.
import { Matcher } from "../../lib/verify/exports.js";
import { compareResults } from "../../lib/verify/members.js";
import { Reader } from "../../lib/verify/reader.js";
import { Comparison } from "../../lib/verify/types.js";
import { classicView } from "../../lib/verify/views/classic.js";

export function openSurface(ts, program) {
  const { TypeFlags: T, SymbolFlags: S, ModifierFlags: M } = ts;
  const checker = program.getTypeChecker();
  const reader = new Reader(classicView(ts, program));
  const resolve = (symbol) => (symbol.flags & S.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const ofSymbol = (symbol) => symbol && { symbol: resolve(symbol), type: checker.getTypeOfSymbol(symbol) };
  const declaresPrivate = (d) => ts.getCombinedModifierFlags(d) & M.Private || ts.getJSDocPrivateTag(d);
  const isPrivate = (symbol) => symbol.declarations?.some(declaresPrivate);

  const moduleOf = (file) => file.symbol && checker.getMergedSymbol(file.symbol);
  const typeExports = (module) => {
    const assigned = checker.resolveExternalModuleSymbol(module);
    const named = [...checker.getExportsOfModule(module), ...(assigned.exports?.values() ?? [])];
    return new Map(
      named.filter((s) => resolve(s).flags & S.Type && !(s.flags & S.TypeParameter)).map((s) => [s.name, resolve(s)]),
    );
  };
  const propertyTables = new WeakMap();
  const properties = (type) => {
    if (!propertyTables.has(type)) propertyTables.set(type, reader.properties(type));
    return propertyTables.get(type);
  };

  function step(at, [kind, key]) {
    if (kind !== "value" && kind !== "type" && at.type?.flags & T.Any) return { type: at.type };
    switch (kind) {
      case "value": {
        const symbol = checker.resolveExternalModuleSymbol(at.module);
        return { type: checker.getTypeOfSymbol(symbol) };
      }
      case "type": {
        const symbol = (at.types ??= typeExports(at.module)).get(key);
        return symbol && { symbol, type: checker.getDeclaredTypeOfSymbol(symbol) };
      }
      case "prop":
        return ofSymbol(properties(at.type).get(key));
      case "instance": {
        const symbol = at.type.symbol;
        const type =
          symbol?.flags & S.Class
            ? checker.getDeclaredTypeOfSymbol(symbol)
            : at.type.getConstructSignatures()[0]?.getReturnType();
        return type && { type };
      }
      case "base": {
        const type = at.type.getBaseTypes?.()?.[0];
        return type && { type };
      }
      case "call":
      case "new": {
        const sig = (kind === "call" ? at.type.getCallSignatures() : at.type.getConstructSignatures())[key];
        return sig && { sig };
      }
      case "param": {
        const symbol = at.sig.parameters[key];
        return symbol && { type: checker.getTypeOfSymbol(symbol), optional: key >= at.sig.minArgumentCount };
      }
      case "bound": {
        const parameter = at.sig.typeParameters?.[key];
        return parameter && { type: parameter.getConstraint() ?? checker.getUnknownType() };
      }
      case "return":
        return { type: checker.getReturnTypeOfSignature(at.sig), returns: at.sig };
    }
  }

  const visited = new Map();
  function locate(file, path) {
    if (!path.length) return moduleOf(file) && { module: moduleOf(file) };
    const id = `${file.fileName}\0${path}`;
    if (!visited.has(id)) {
      const parent = locate(file, path.slice(0, -1));
      visited.set(id, parent && step(parent, path.at(-1)));
    }
    return visited.get(id);
  }

  /** The type at a slot, or undefined where the program lacks the slot. */
  function typeAt(file, path) {
    const at = locate(file, path);
    if (!at) return undefined;
    const isOptional = !!(at.optional || (path.at(-1)[0] === "prop" && at.symbol?.flags & S.Optional));
    const text = () => (isOptional ? "?" : "") + checker.typeToString(at.type).slice(0, 160);
    return { type: at.type, symbol: at.symbol, returns: at.returns, isOptional, isAny: !!(at.type.flags & T.Any), text };
  }

  /** What an editor shows on hovering over a slot, reduced to letters and digits. */
  function docsAt(file, path) {
    const symbol = locate(file, path)?.symbol;
    if (!symbol) return undefined;
    const type = symbol.flags & S.Value ? checker.getTypeOfSymbol(symbol) : undefined;
    const holders = [symbol, ...(type?.getCallSignatures() ?? [])];
    const text = holders.map((h) => ts.displayPartsToString(h.getDocumentationComment(checker))).filter(Boolean);
    return {
      text: text.map((t) => t.replace(/\{@link[^}]*\}/g, "").replace(/[^\p{L}\p{N}]/gu, "")),
      deprecated: symbol.getJsDocTags(checker).some((tag) => tag.name === "deprecated"),
    };
  }

  /** Every slot that `file` declares: `types` are the leaves, `docs` the named things. */
  function slotsOf(file) {
    const slots = { types: [], docs: [] };
    const here = (symbol) => symbol?.declarations?.some((d) => d.getSourceFile() === file);

    function signatures(path, kind, list) {
      list.forEach((sig, i) => {
        const at = [...path, [kind, i]];
        sig.parameters.forEach((_, p) => slots.types.push([...at, ["param", p]]));
        if (kind === "new") return;
        sig.typeParameters?.forEach((t, p) => t.getConstraint() && slots.types.push([...at, ["bound", p]]));
        slots.types.push([...at, ["return"]]);
      });
    }

    function ownProperties(path, type, depth, all = false) {
      for (const [name, symbol] of properties(type)) {
        if (name === "prototype" || isPrivate(symbol) || !(all || here(symbol))) continue;
        named([...path, ["prop", name]], depth);
      }
    }

    function named(path, depth) {
      const at = locate(file, path);
      if (here(at.symbol)) slots.docs.push(path);
      expand(path, at.type, depth);
    }

    function expand(path, type, depth) {
      const shaped = type.flags & T.Object && here(type.symbol) && depth > 0;
      const isInstance = shaped && type.symbol.flags & S.Class && !type.getConstructSignatures().length;
      if (!shaped || isInstance || type.objectFlags & ts.ObjectFlags.Mapped) return void slots.types.push(path);
      const before = slots.types.length;
      if (type.symbol.flags & S.Class) {
        const instancePath = [...path, ["instance"]];
        const instance = locate(file, instancePath).type;
        signatures(
          path,
          "new",
          type
            .getConstructSignatures()
            .filter((s) => s.declaration?.getSourceFile() === file && !declaresPrivate(s.declaration)),
        );
        if (instance.getBaseTypes()?.length) slots.types.push([...instancePath, ["base"]]);
        ownProperties(instancePath, instance, depth - 1);
      } else {
        signatures(path, "call", type.getCallSignatures());
      }
      ownProperties(path, type, depth - 1);
      if (slots.types.length === before) slots.types.push(path);
    }

    const module = moduleOf(file);
    if (!module) return slots;
    const value = locate(file, [["value"]]).type;
    const callable = value.getCallSignatures().length || value.getConstructSignatures().length;
    const isBag =
      value.flags & T.Object &&
      !callable &&
      (value.symbol?.flags & S.ValueModule || value.objectFlags & ts.ObjectFlags.Anonymous);
    if (isBag) ownProperties([["value"]], value, 2, true);
    else expand([["value"]], value, 2);
    for (const [name, symbol] of typeExports(module)) {
      if (symbol.flags & (S.Class | S.Enum)) slots.types.push([["type", name]]);
      else named([["type", name]], here(symbol) ? 1 : 0);
    }
    return slots;
  }

  return { reader, slotsOf, typeAt, docsAt };
}

/**
 * Returns a function from two results of `typeAt` to their differences, by the comparison of `--verify`.
 * `files` are pairs of source files, one of each surface.
 */
export function slotComparer(wanted, got, files) {
  const comparison = new Comparison(wanted.reader, got.reader);
  const matcher = new Matcher(comparison);
  for (const [file, other] of files) {
    const [a, b] = [file && wanted.reader.view.moduleOf(file), other && got.reader.view.moduleOf(other)];
    if (a && b) matcher.modules(a, b);
  }
  return (a, b, slot) => {
    if (a.isOptional !== b.isOptional) return [{ kind: "modifier" }];
    if (a.returns && b.returns) return compareResults(comparison, a.returns, b.returns);
    // An exported type is taken on trust wherever it is used, so its own slot has to look inside.
    const isDeclaration = slot.length === 1 && slot[0][0] === "type" && !(a.symbol.flags & wanted.reader.view.ts.SymbolFlags.Class);
    return isDeclaration ? comparison.declarations(a.symbol, b.symbol) : comparison.types(a.type, b.type, a.isOptional);
  };
}

const LABELS = {
  value: () => "",
  type: (k) => `type ${k}`,
  prop: (k) => `.${k}`,
  instance: () => ".prototype",
  base: () => " extends",
  call: (k) => `(${k || ""})`,
  new: (k) => ` new(${k || ""})`,
  param: (k) => ` arg${k}`,
  bound: (k) => ` <${k}>`,
  return: () => " returns",
};

/** A slot's path as a person would read it. */
export const label = (path) => path.map(([kind, key]) => LABELS[kind](key)).join("") || "module.exports";
