// Random JSDoc-typed modules. A seed fixes what a module means, and a layout how its comments are typed.
"use strict";

/** Lehmer's generator, as in C++'s minstd_rand. */
function seeded(seed) {
  let state = (seed * 2_654_435_761) % 0x7fffffff;
  const below = (limit) => (state = (state * 48_271) % 0x7fffffff) % Math.max(limit, 1);
  const some = (most, make) => Array.from({ length: 1 + below(most) }, (_, i) => make(i));
  return { below, some, pick: (items) => items[below(items.length)] };
}

const words = (...parts) => parts.filter(Boolean).join(" ");
const braces = (type) => type && `{${type}}`;
const usualTag = ({ tag, type, name, text }) => words(tag && `@${tag}`, braces(type), name, text);
const lines = (margin, write) => (tags) => `/**\n${tags.map((tag) => `${margin}${write(tag)}\n`).join("")} */`;
const starred = (write) => lines(" * ", write);
const SYNONYMS = { returns: "return", param: "arg", property: "prop" };

const LAYOUTS = {
  usual: starred(usualTag),
  "no leading stars": lines("  ", usualTag),
  "no space after the star": lines(" *", usualTag),
  "blank lines": lines(" *\n * ", usualTag),
  "all tags on one line": (tags) => `/** ${tags.map(usualTag).join(" ")} */`,
  "two closing stars": (tags) => `/** ${tags.map(usualTag).join("\n * ")} **/`,
  "a hyphen before the text": starred((it) => usualTag({ ...it, text: it.text && `- ${it.text}` })),
  "the name before the type": starred((it) =>
    /^(param|property)$/.test(it.tag) ? words(`@${it.tag}`, it.name, braces(it.type), it.text) : usualTag(it),
  ),
  "other spellings of tags": starred((it) => usualTag({ ...it, tag: SYNONYMS[it.tag] ?? it.tag })),
  "no space before the brace": starred((it) => usualTag(it).replace(/^(@\w+) \{(?!@)/, "$1{")),
  "padded braces": starred((it) => usualTag({ ...it, type: it.type && ` ${it.type} ` })),
  "wrapped lines": starred(({ tag, type, name, text }) =>
    [tag && `@${tag}`, braces(type?.replaceAll(", ", ",\n *   ")), name, text].filter(Boolean).join("\n *   "),
  ),
};

const PLAIN_TYPES = ["string", "number", "*", "?boolean", "!Date", '"a}"', "'@type'", "-1", "null", "Größe", "Array"];
const TEXTS = ["", "", "Text.", "Mail a@b.c.", "See {@link Größe}.", "`@type {1}` is code.", "Grüße 😀", "it's 2 * 3"];
const PLAIN_VALUES = ["1", '"a\\n"', "true", "null", "10n", "/[/]/", "`a\nb`", "new Date()", "-1.5e3", "'\\''", "[]"];
const KEYS = ["k", "größe", '"a b"', "0", "class", "new", "get", "'\\u2028'"];

function randomType(random, depth = 2) {
  const inner = () => randomType(random, depth - 1);
  if (depth === 0) return random.pick(PLAIN_TYPES);
  return random.pick([
    inner,
    () => `(${inner()})[]`,
    () => `Array.<${inner()}>`,
    () => `Object<string, ${inner()}>`,
    () => `(${inner()}) | (${inner()})`,
    () => `[${inner()}, ${inner()}]`,
    () => `{ ${random.pick(KEYS)}: ${inner()}, j?: ${inner()} }`,
    () => `(a: ${inner()}, b?: 1) => ${inner()}`,
    () => `function(${inner()}, ...number): ${inner()}`,
    () => `import("./m.js").M<${inner()}>`,
  ])();
}

function randomValue(random, depth = 2) {
  const inner = () => randomValue(random, depth - 1);
  if (depth === 0) return random.pick(PLAIN_VALUES);
  return random.pick([
    inner,
    () => `[${inner()}, ${inner()}]`,
    () => `({ ${random.pick(KEYS)}: ${inner()}, m() { return ${inner()}; } })`,
    () => `((a = ${inner()}) => ${inner()})`,
    () => `(Math.random() ? ${inner()} : ${inner()})`,
    () => `/** @type {const} */ ([${inner()}])`,
  ])();
}

function randomModule(random, layout) {
  const tag = (tag, name, type = randomType(random)) => ({ tag, type, name, text: random.pick(TEXTS) });
  const doc = (...tags) => layout([{ text: random.pick(TEXTS) }, ...tags].filter((it) => it.tag || it.text));
  const names = (prefix) => random.some(3, (i) => prefix + i);
  const signature = (head) => {
    const params = names("p");
    const options = [tag("param", "[o]", "Object"), ...names("o.k").map((name) => tag("param", name))];
    const tags = [...params.map((name) => tag("param", name)), ...options, tag("returns")];
    return `${doc(tag("template", "T"), ...tags)}\n${head}(${params}, o) { throw o; }`;
  };
  const statements = [
    (i) => signature(`export function f${i}`),
    (i) => `${doc(tag("type"))}\nexport let v${i};`,
    (i) => `export const c${i} = ${randomValue(random)};`,
    (i) => doc(tag("typedef", `T${i}`, "Object"), ...names("k").map((name) => tag("property", `[${name}=1]`))),
    (i) => doc(tag("callback", `F${i}`, ""), tag("param", "p"), tag("returns")),
    (i) => `export class C${i} {\n${doc(tag("type"))}\nk;\nj = ${randomValue(random)};\n${signature("m")}\n}`,
  ];
  return `export class Größe {}\n${random.some(6, (i) => random.pick(statements)(i)).join("\n\n")}\n`;
}

module.exports = { LAYOUTS, randomModule, seeded };
