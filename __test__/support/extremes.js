// Sources that are very deep, very long or circular, each as a function of its size.
"use strict";

const nest = (n, open, core, close = "") => open.repeat(n) + core + close.repeat(n);
const times = (n, item, separator = "\n") => Array.from({ length: n }, (_, i) => item(i)).join(separator);
const js = (source) => ({ source, fileName: "a.js" });
const ts = (source) => ({ source, fileName: "a.ts" });
const value = (expression) => js(`export const a = ${expression};`);
const body = (statements) => js(`/** @param {number} x */\nexport function a(x) { ${statements} }`);
const type = (text) => ts(`export type a<T> = ${text};`);
const docType = (text) => js(`/** @type {${text}} */\nexport let a;`);

/** Each declares `a`. */
const DEEP = {
  parentheses: (n) => value(nest(n, "(", "1", ")")),
  arrays: (n) => value(nest(n, "[", "1", "]")),
  objects: (n) => value(nest(n, "{ k: ", "1", " }")),
  templates: (n) => value(nest(n, "`${", "1", "}`")),
  calls: (n) => value(nest(n, "String(", "1", ")")),
  not: (n) => value(nest(n, "!", "1")),
  typeof: (n) => value(nest(n, "typeof ", "1")),
  await: (n) => value(nest(n, "await ", "1")),
  new: (n) => value(nest(n, "new ", "Object")),
  powers: (n) => value(nest(n, "2 ** ", "1")),
  arrows: (n) => value(nest(n, "() => ", "1")),
  functions: (n) => value(nest(n, "function () { return ", "1", " }")),
  classes: (n) => value(nest(n, "class { k = ", "1", " }")),
  "base classes": (n) => value(nest(n, "class extends ", "Object", " {}")),
  "parameter defaults": (n) => value(nest(n, "(k = ", "1", ") => 1")),
  "else branches": (n) => value(nest(n, "x ? 1 : ", "2")),
  "then branches": (n) => value(nest(n, "x ? ", "1", " : 2")),
  assignments: (n) => js(`let x;\nexport const a = ${nest(n, "x = ", "1")};`),
  members: (n) => value(nest(n, "", "x", ".k")),
  "optional members": (n) => value(nest(n, "", "x", "?.k")),
  "chained calls": (n) => value(nest(n, "", '""', ".trim()")),
  jsx: (n) => value(nest(n, "<b>", "", "</b>")),
  patterns: (n) => js(`export const ${nest(n, "[", "a", "]")} = x;`),
  "assigned patterns": (n) => js(`export let a = 1;\n${nest(n, "[", "a", "]")} = x;`),
  blocks: (n) => body(nest(n, "{", "return 1;", "}")),
  ifs: (n) => body(nest(n, "if (x) ", "return x;")),
  loops: (n) => body(`let y = 1; ${nest(n, "while (x) ", "y = y + 1;")} return y;`),
  tries: (n) => body(nest(n, "try {", "return x;", "} finally {}")),
  labels: (n) => body(`${times(n, (i) => `l${i}:`)} return x;`),
  assertions: (n) => ts(`export const a = ${nest(n, "", "1", " as number")};`),
  "angle assertions": (n) => ts(`export const a = ${nest(n, "<number>", "1")};`),
  "non-null assertions": (n) => ts(`export const a = (${nest(n, "", "1", "!")} / 2);`),
  "typed parentheses": (n) => ts(`export const a = ${nest(n, "(", "1", ")")};`),
  "typed calls": (n) => ts(`declare function f<T>(x: T): T;\nexport const a = ${nest(n, "f<1>(", "1", ")")};`),
  "typed arrows": (n) => ts(`export const a = ${nest(n, "<T>(x: T) => ", "1")};`),
  comparisons: (n) => ts(`export const a = ${nest(n, "x < ", "1")};`),
  namespaces: (n) => ts(nest(n, "export namespace a {", "export const k = 1;", "}")),
  "dotted namespaces": (n) => ts(`export namespace ${nest(n, "a.", "a")} { export const k = 1; }`),
  generics: (n) => type(nest(n, "Array<", "T", ">")),
  tuples: (n) => type(nest(n, "[", "T", "]")),
  "array types": (n) => type(nest(n, "", "T", "[]")),
  "object types": (n) => type(nest(n, "{ k: ", "T", " }")),
  "parenthesized types": (n) => type(nest(n, "({ k: ", "T", " })")),
  "function types": (n) => type(nest(n, "() => ", "T")),
  "conditional types": (n) => type(nest(n, "T extends 1 ? 1 : ", "T")),
  "inferred types": (n) => type(nest(n, "[infer U extends ", "T", " ? 1 : 2]")),
  keyof: (n) => type(nest(n, "keyof ", "T")),
  "JSDoc generics": (n) => docType(nest(n, "Array.<", "string", ">")),
  "JSDoc nullables": (n) => docType(nest(n, "?", "string")),
  "JSDoc functions": (n) => docType(nest(n, "function(", "string", ")")),
  "JSDoc records": (n) => docType(nest(n, "{k: ", "*", "}")),
};

/** Each is a source and a piece of its declarations. */
const LONG = {
  sum: (n) => [value(times(n, String, " + ")), "a: number"],
  concatenation: (n) => [value(times(n, (i) => `"${i}"`, " + ")), "a: string"],
  alternatives: (n) => [body(`return ${times(n, (i) => `x === ${i}`, " || ")};`), `| ${n - 1};`],
  "else if": (n) => [body(`${times(n, (i) => `if (x === ${i}) return ${i};`, " else ")} throw x;`), `| ${n - 1};`],
  "top-level else if": (n) => [js(`${times(n, (i) => `if (x) f(${i});`, " else ")} export let a = 1;`), "a: number"],
  "early returns": (n) => [body(`${times(n, (i) => `if (x > ${i}) return 1;`)} return x;`), "): number"],
  cases: (n) => [body(`switch (x) { ${times(n, (i) => `case ${i}: return "${i}";`)} } throw x;`), `"${n - 1}"`],
  locals: (n) => [body(`${times(n, (i) => `const v${i} = x;`)} return v${n - 1};`), "): number"],
  exports: (n) => [js(times(n, (i) => `export const a${i} = ${i};`)), `a${n - 1}`],
  functions: (n) => [js(times(n, (i) => `/** @param {1} x */ export function a${i}(x) { return x; }`)), `a${n - 1}(`],
  "export list": (n) => [js(`var ${times(n, (i) => `a${i} = 1`, ",")}; export { ${times(n, (i) => `a${i}`, ",")} };`), `a${n - 1}`],
  imports: (n) => [js(times(n, (i) => `import a${i} from "m${i}"; export { a${i} };`)), `"m${n - 1}"`],
  "re-exports": (n) => [js(times(n, (i) => `export * from "m${i}";`)), `"m${n - 1}"`],
  "CommonJS exports": (n) => [js(times(n, (i) => `exports.a${i} = ${i};`)), `a${n - 1}`],
  "CommonJS object": (n) => [js(`module.exports = { ${times(n, (i) => `a${i}: ${i},`)} };`), `a${n - 1}`],
  "prototype methods": (n) => [js(`export function A() {}\n${times(n, (i) => `A.prototype.k${i} = function () {};`)}`), `k${n - 1}(`],
  "function properties": (n) => [js(`export function a() {}\n${times(n, (i) => `a.k${i} = ${i};`)}`), `k${n - 1}`],
  "statements with blocks": (n) => [js(`${times(n, () => "f(function () { g(); }, () => {});")} export let a = 1;`), "a: number"],
  "empty blocks": (n) => [js(`f(${times(n, () => "() => { g(); }, class { },")}); export let a = 1;`), "a: number"],
  elements: (n) => [value(`[${times(n, String, ",")}]`), "a: number[]"],
  records: (n) => [value(`[${times(n, (i) => `{ k: ${i}, v: "" }`, ",")}]`), "k: number"],
  properties: (n) => [value(`{ ${times(n, (i) => `k${i}: ${i},`)} }`), `k${n - 1}: number`],
  methods: (n) => [js(`export class A { j = 1; ${times(n, (i) => `k${i}() { return this.j; }`)} }`), `k${n - 1}(`],
  fields: (n) => [js(`export class A { constructor() { ${times(n, (i) => `this.k${i} = ${i};`)} } }`), `k${n - 1}: number`],
  parameters: (n) => [js(`/**\n${times(n, (i) => ` * @param {1} p${i}`)}\n */\nexport function a(${times(n, (i) => `p${i}`, ",")}) {}`), `p${n - 1}: 1`],
  typedefs: (n) => [js(`${times(n, (i) => `/** @typedef {${i}} T${i} */`)}\nexport {};`), `T${n - 1} =`],
  "typedefs in one comment": (n) => [js(`/**\n${times(n, (i) => ` * @typedef {${i}} T${i}`)}\n */\nexport {};`), `T${n - 1} =`],
  "property tags": (n) => [js(`/**\n * @typedef T\n${times(n, (i) => ` * @property {1} k${i} Text`)}\n */\nexport {};`), `k${n - 1}: 1`],
  comments: (n) => [js(`${times(n, (i) => `/** ${i} */`)}\nexport let a = 1;`), "a: number"],
  union: (n) => [docType(`?${times(n, (i) => `"${i}"`, "|")}`), `"${n - 1}"`],
  "enum members": (n) => [ts(`export enum A { k0, ${times(n, (i) => `k${i + 1} = k${i} + 1,`)} }`), `k${n} = ${n}`],
  overloads: (n) => [ts(`${times(n, (i) => `export function a(x: ${i}): void;`)} export function a(x) {}`), `x: ${n - 1}`],
  interfaces: (n) => [ts(times(n, (i) => `export interface A { k${i}: 1 }`)), `k${n - 1}`],
  "type aliases": (n) => [ts(`${times(n, (i) => `type T${i} = T${i + 1};`)} export let a: T0;`), `T${n - 1} =`],
  subclasses: (n) => [js(`class A0 {}\n${times(n, (i) => `export class A${i + 1} extends A${i} { k() {} }`)}`), `class A${n}`],
  warnings: (n) => [js(`import f from "f"; ${times(n, (i) => `export const a${i} = f().k + f();`, " ")}`), `a${n - 1}`],
  "syntax errors": (n) => [js(`${times(n, () => "const = (;")}\nexport let a = 1;`), ""],
};

const steps = (n, first, next) => `${first}\n${times(n, (i) => next(i + 1, i))}`;

/** Each declares `a`, whose type has no end or no reasonable size. */
const ENDLESS = {
  values: () => js("export const a = b, b = a;"),
  "an object in itself": () => js("export const a = { k: a, get self() { return a; } };"),
  results: () => js("export function a() { return [b()]; }\nfunction b() { return { k: a() }; }"),
  "a function that returns itself": () => js("export const a = () => a;"),
  typedefs: () => js("/** @typedef {B} A */\n/** @typedef {A} B */\n/** @type {A} */\nlet x;\nexport const a = x.k;"),
  bases: () => js("class A extends B {}\nclass B extends A { constructor() { this.k = 1; } }\nexport const a = new A().j;"),
  interfaces: () => ts("interface A extends B {}\ninterface B extends A {}\nlet x: A;\nexport const a = x.k;"),
  aliases: () => ts("import x = y;\nimport y = x;\nexport const a = x;"),
  "enum members": () => ts("export enum a { k = a.j, j = a.k }"),
  "growing generics": () => ts("type A<T> = A<[T, T]>;\nlet x: A<1>;\nexport const a = x.k;"),
  constraints: () => ts("export function a<T extends U, U extends T>(x: T) { return x.k; }"),
  "an alias chain": (n = 50_000) => js(`${steps(n, "const v0 = {};", (i, j) => `const v${i} = v${j};`)}\nexport const a = v${n};`),
  "a call chain": (n = 50_000) => js(`${steps(n, "const v0 = () => 1;", (i, j) => `function v${i}() { return v${j}(); }`)}\nexport const a = v${n}();`),
  "a type chain": (n = 50_000) => ts(`${steps(n, "type T0 = { k: 1 };", (i, j) => `type T${i} = T${j};`)}\nlet x: T${n};\nexport const a = x.k;`),
  "doubling objects": () => js(`${steps(64, "const v0 = 1;", (i, j) => `const v${i} = { l: v${j}, r: v${j} };`)}\nexport const a = v64;`),
  "doubling unions": () => js(`${steps(64, "const v0 = 1;", (i, j) => `const v${i} = [{ l: v${j} }, { r: v${j} }];`)}\nexport const a = v64;`),
  "doubling tuples": () => ts(`${steps(64, "const v0 = [1] as const;", (i, j) => `const v${i} = [...v${j}, ...v${j}] as const;`)}\nexport const a = v64;`),
  "doubling strings": () => ts(`${steps(64, 'const v0 = "x";', (i, j) => `const v${i} = \`\${v${j}}\${v${j}}\`;`)}\nexport const a = v64;`),
  "doubling enum strings": () => ts(`export enum a { ${steps(64, 'v0 = "x",', (i, j) => `v${i} = v${j} + v${j},`)} }`),
  "doubling calls": () => ts(`declare function f<T>(x: T): [T, T];\nexport const a = ${nest(64, "f(", "1", ")")};`),
  "doubling spreads": () => js(`export const a = { ${times(64, (i) => `...(x ? { l${i}: 1 } : { r${i}: 1, k: 1 }),`)} };`),
  "doubling intersections": () => ts(`let x: ${times(64, (i) => `({ l${i}: 1 } | { r${i}: 1 })`, " & ")};\nexport const a = { ...x };`),
};

module.exports = { DEEP, LONG, ENDLESS };
