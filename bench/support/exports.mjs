// Lists what a module exports as TypeScript sees it, in a form that can be compared across programs.
import { fingerprinter, memberName } from "./fingerprint.mjs";

/** How many namespaces and properties deep names are listed. Below that only the types are compared. */
const DEPTH = 3;

/** Returns a function from a module's symbol to a map from each dotted name to the fingerprint of its type. */
export function exportLister(ts, program, root) {
  const { SymbolFlags: S, TypeFlags: T } = ts;
  const checker = program.getTypeChecker();
  const print = fingerprinter(ts, checker, (file) => file.fileName.startsWith(`${root}/`));
  const resolve = (symbol) => (symbol.flags & S.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  return (module) => {
    const found = new Map();

    function members(name, type, depth) {
      for (const property of checker.getPropertiesOfType(type))
        value(`${name}.${memberName(property).replace(/^__#\d+@/, "")}`, checker.getTypeOfSymbol(property), depth - 1);
    }

    function value(name, type, depth) {
      const isNamespace = type.flags & T.Object && type.symbol?.flags & S.ValueModule;
      const isClass = type.symbol?.flags & S.Class && type.getConstructSignatures().length > 0;
      found.set(name, print.type(type).key);
      if (depth <= 0 || !(isNamespace || isClass)) return;
      members(name, type, depth);
      type.getConstructSignatures().forEach(({ parameters }, i) => {
        parameters.forEach((it, p) => value(`${name} new${i} arg${p}`, checker.getTypeOfSymbol(it), 0));
      });
      if (isClass) members(`${name}.prototype`, checker.getDeclaredTypeOfSymbol(type.symbol), 1);
    }

    function types(name, namespace, depth) {
      for (const exported of checker.getExportsOfModule(namespace)) {
        const [symbol, inner] = [resolve(exported), `${name}.${exported.name}`];
        if (symbol.flags & S.Type) found.set(`type ${inner}`, print.type(checker.getDeclaredTypeOfSymbol(symbol)).key);
        if (symbol.flags & S.Module && depth > 1) types(inner, symbol, depth - 1);
      }
    }

    value("", checker.getTypeOfSymbol(checker.resolveExternalModuleSymbol(module)), DEPTH);
    types("", module, DEPTH);
    return found;
  };
}
