// Random TypeScript programs whose exports have no annotation. Most are well typed; TypeScript says which.
"use strict";

/** What a program may use. It gets only the lines that it names. */
const LIBRARY = {
  id: "declare function id<T>(x: T): T;",
  box: "declare function box<T>(x: T): { v: T };",
  keep: "declare function keep<const T>(x: T): T;",
  all: "declare function all<T extends unknown[]>(...x: T): T;",
  either: "declare function either<A, B>(a: A, b: B): A | B;",
  many: "declare function many<T>(x: T | readonly T[]): T[];",
  some: "declare function some<T>(x: T | null | undefined): T;",
  apply: "declare function apply<A, B>(a: A, f: (a: A) => B): B;",
  steps: "declare function steps<A, B>(o: { first: (n: number) => A; then: (a: A) => B }): [A, B];",
  compose: "declare function compose<A extends unknown[], B, C>(f: (...a: A) => B, g: (b: B) => C): (...a: A) => C;",
  unbox: "declare function unbox<T>(o: { [K in keyof T]: { v: T[K] } }): T;",
  sort: 'declare function sort(x: string): "text";\ndeclare function sort<T>(x: readonly T[]): { of: T };\ndeclare function sort<T>(x: T): [T];',
  make: "declare function make<T>(): T;",
  coin: "declare function coin(): boolean;",
  isText: "declare function isText(x: unknown): x is string;",
  isTagged: 'declare function isTagged(x: unknown): x is { k: "a" };',
  check: "declare function check(x: unknown): asserts x;",
  boxes: "declare function boxes<T>(x: T): Boxes<T>;",
  item: "declare function item<T>(x: T): Item<T>;",
  Boxes: "type Boxes<T> = { [K in keyof T]: { v: T[K] } };",
  Getters: "type Getters<T> = { [K in keyof T as `get${Capitalize<K & string>}`]-?: T[K] };",
  Item: "type Item<T> = T extends readonly (infer E)[] ? E : T;",
  Result: "type Result<T> = T extends (...a: infer A) => infer R ? [R, ...A] : T extends { a: infer V } ? V : null;",
  Reverse: "type Reverse<T> = T extends readonly [infer H, ...infer R] ? [...Reverse<R>, H] : [];",
  Level: "export enum Level { Low, High }",
  Cell: "export class Cell<T> { constructor(public v: T) {} }",
};

const PLAIN_TYPES = [
  "string", "number", "boolean", "null", "undefined", '"a"', '"b"', '""', "0", "1", "true", "bigint", "object", "{}", "Date",
  "Level", "Level.Low", "`a${string}`", "string[]", '{ k: "a"; a: number }', '{ k: "b"; b?: string }', "[]",
];
const PLAIN_VALUES = ["1", "0", '"a"', '""', "true", "null", "undefined", "2n", "Level.High", "new Date()", "coin()", "`t${1}`"];

function randomProgram({ below, pick, some }) {
  let names = 0;
  const fresh = () => `x${names++}`;
  const choose = (...forms) => pick(forms)();

  function type(depth, parameters = []) {
    if (depth <= 0) return pick(parameters.length && below(2) ? parameters : PLAIN_TYPES);
    const t = () => type(depth - 1 - below(2), parameters);
    return choose(
      () => `(${t()} | ${t()})`,
      () => `(${t()} | ${t()} | ${type(0)})`,
      () => `(${t()} & ${t()})`,
      () => `${t()}[]`,
      () => `(readonly ${t()}[])`,
      () => pick([`[${t()}, ${t()}]`, `[${t()}, ${t()}?]`, `[${t()}, ...${t()}[]]`, `(readonly [...${t()}[], ${t()}])`]),
      () => `{ ${pick(["a", "a?", "readonly a"])}: ${t()}; ${pick(["b", "k", "c?"])}: ${t()} }`,
      () => `((${pick(["p", "p?"])}: ${t()}) => ${t()})`,
      () => `Record<${pick(["string", "number", '"a" | "b"'])}, ${t()}>`,
      () => `${pick(["Promise", "Set", "Cell", "Awaited", "NonNullable", "Partial", "Required", "Readonly"])}<${t()}>`,
      () => `${pick(["Boxes", "Getters", "Item", "Result", "Reverse"])}<${t()}>`,
      () => `${pick(["Exclude", "Extract"])}<${t()} | ${t()}, ${t()}>`,
      () => `(${t()} extends ${t()} ? ${t()} : ${t()})`,
      () => `{ a: ${t()}; b?: ${t()} }[${pick(['"a"', '"b"', '"a" | "b"'])}]`,
    );
  }

  /** `scope` has the `values` and the `types` that may be named. */
  function value(depth, scope) {
    const known = () => (scope.values.length && below(4) ? pick(scope.values) : `make<${type(1, scope.types)}>()`);
    if (depth <= 0) return below(3) ? known() : pick(PLAIN_VALUES);
    const v = () => value(depth - 1 - below(2), scope);
    const object = () => `{ ${pick(["a", "b"])}: ${v()}, ${pick(["k", "c"])}: ${v()} }`;
    const using = (name, write) => write(name, value(depth - 1, { ...scope, values: [...scope.values, name, name] }));
    const callback = () => using(fresh(), (name, body) => `(${name}) => ${body}`);
    return choose(
      () => `[${v()}, ${v()}]`,
      () => `[${object()}, ${object()}]`,
      () => `[...${choose(() => `[${v()}]`, () => `many(${v()})`, () => `all(${v()}, ${v()})`)}, ${v()}]`,
      () => `(${object()})`,
      () => `({ a: ${v()}, ...(coin() ${pick([`? ${object()} : {}`, `&& ${object()}`])}) })`,
      () => `({ ...${object()}, a: ${v()} })`,
      () => `(${pick([object, () => `[${v()}, ${v()}]`])()} as const)`,
      () => `(coin() ? ${v()} : ${v()})`,
      () => `(${known()} ${pick(["&&", "||", "??"])} ${v()})`,
      () => `(() => ${v()})`,
      () => `(async () => ${pick(["", "await "])}${v()})`,
      () => `(function* () { yield ${v()}; return ${v()}; })`,
      () => `${pick(["id", "box", "keep", "many", "some", "sort", "boxes", "item", "new Cell", "Promise.resolve"])}(${v()})`,
      () => `${pick(["id", "box", "keep", "many", "some", "sort"])}(${v()})`,
      () => `${pick(["all", "either"])}(${v()}, ${v()})`,
      () => `${pick(["Object.values", "Object.freeze", "Object.entries"])}(${object()})`,
      () => `${pick(["Promise.all", "Array.from", "new Set"])}([${v()}, ${v()}])`,
      () => `all(${v()}, ${v()})[${below(2)}]`,
      () => `(coin() ? box(${v()}) : null)?.v`,
      () => `${known()}!`,
      () => `make<${type(2, scope.types)}>()`,
      () => `({ ...make<${type(1, scope.types)} & object>(), z: ${v()} })`,
      () => `apply(${v()}, ${below(3) ? callback() : pick(["id", "box", "many"])})`,
      () => `[${v()}].${pick(["map", "flatMap"])}(${callback()})`,
      () => `steps({ first: ${callback()}, then: ${callback()} })`,
      () => `compose(${pick(["id", "box", "either"])}, ${pick(["box", "many", "some"])})`,
      () => `unbox({ a: box(${v()}), b: { v: ${v()} } })`,
      () => using(fresh(), (name, body) => `apply(${object()}, ({ ...${name} }) => ${body})`),
      () => using(fresh(), (name, body) => `apply(all(${v()}, ${v()}), ([, ${name} = ${pick(PLAIN_VALUES)}]) => ${body})`),
    );
  }

  function condition(name, depth = 1) {
    const tests = [
      () => `typeof ${name} ${pick(["===", "!=="])} "${pick(["string", "number", "boolean", "object", "function", "undefined"])}"`,
      () => `${name} ${pick(["===", "!==", "==", "!="])} ${pick(["null", "undefined"])}`,
      () => `${pick(["", "!"])}${name}`,
      () => `${pick(["isText", "isTagged", "Array.isArray"])}(${name})`,
      () => `${name} instanceof ${pick(["Date", "Cell"])}`,
      () => `(typeof ${name} === "object" && ${name} && "${pick(["a", "k"])}" in ${name})`,
    ];
    const joined = () => `${pick(["", "!"])}(${condition(name, 0)} ${pick(["&&", "||"])} ${condition(name, 0)})`;
    return depth && !below(3) ? joined() : choose(...tests);
  }

  /** Statements that narrow `p` and `q`, assign to `last` and push to `list`. */
  function statement(depth, scope) {
    const subject = () => pick(["p", "q"]);
    const simple = () => pick([...PLAIN_VALUES, "p", "q", "[p]", "{ q }"]);
    const plain = [() => `last = ${simple()};`, () => `list.push(${simple()});`];
    if (depth === 0) return choose(...plain);
    const s = () => statement(depth - 1, scope);
    const alias = fresh();
    return choose(
      ...plain,
      () => `if (${condition(subject())}) return ${value(1, scope)};`,
      () => `if (${condition(subject())}) { ${s()} } else { ${s()} }`,
      () => `const ${alias} = ${condition(subject())}; if (${alias}) { ${s()} }`,
      () => `check(${condition(subject())});`,
      () => `while (coin()) { ${s()} if (${condition(subject())}) ${pick(["break", "continue"])}; ${s()} }`,
      () => `try { ${s()} ${s()} } ${pick(["catch", "finally"])} { ${s()} }`,
      () => `switch (typeof ${subject()}) { case "string": ${s()} ${pick(["", "break;"])} case "object": ${s()} break; default: ${s()} }`,
    );
  }

  function narrowing(name, values) {
    const types = below(3) ? [] : ["T"];
    const generics = types.length ? `<T${below(2) ? "" : ` extends ${type(1)}`}>` : "";
    const union = () => (below(8) ? some(3, () => type(below(2), types)).concat(type(0)).join(" | ") : "unknown");
    const scope = { values: [...values, "p", "q", "p", "q"], types };
    const body = some(3, () => `  ${statement(2, scope)}\n`).join("");
    const head = `export function ${name}${generics}(p: ${union()}, q: ${union()})`;
    return `${head} {\n  let last;\n  const list = [];\n  list.push(0);\n${body}  return { p, q, last, list };\n}`;
  }

  const values = [];
  const statements = some(3, (index) => {
    const name = `e${index}`;
    const scope = { values: [...values], types: [] };
    const constant = (initializer) => {
      values.push(name);
      return `export const ${name} = ${initializer};`;
    };
    return choose(
      () => constant(value(3, scope)),
      () => constant(value(2, scope)),
      () => constant(`make<${type(3)}>()`),
      () => `export const ${name} = <T,>(p: T, q: ${type(1, ["T"])}) => ${value(2, { values: ["p", "q"], types: ["T"] })};`,
      () => `export const ${name} = (p: ${type(1)} | ${type(0)}) => ${condition("p")};`,
      () => constant(`make<[${Array.from({ length: 6 }, () => `${type(1)} extends ${type(1)} ? 1 : 0`).join(", ")}]>()`),
      () => narrowing(name, scope.values),
      () => narrowing(name, scope.values),
    );
  });

  let text = `${statements.join("\n")}\n`;
  for (const [name, declaration] of Object.entries(LIBRARY)) if (new RegExp(`\\b${name}\\b`).test(text)) text = `${declaration}\n${text}`;
  return text;
}

module.exports = { randomProgram };
