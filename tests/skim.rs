//! The skim must never change a result. These are the places where finding a bracket's end is hard.

mod support;

use jsdoc_dts::syntax::{Language, skim_gives_up_at};
use support::{Verdict, judge};

/// Expressions that are valid in every language.
const EXPRESSIONS: &[&str] = &[
    r#"/[/}'"`]\/{/g.test("")"#,
    "x / y / (z) / x[0] / 2",
    "x++ / 2 + y-- / (3 /* } */)",
    "x + ++/[(]/.lastIndex",
    "1. / 2 + .5 / (1 / 2)",
    "x.return / y.in / (z.typeof / 2)",
    "x.\nreturn / (y / 2)",
    "typeof /[(]/",
    "!/[(]/.test(x)",
    "/a/g / (x / 2)",
    "/a/ / (x / 2)",
    "[.../[(]/.exec(x)]",
    "é / (x / 2)",
    r#"'\'}' + "\"{" + '\\'"#,
    "'a\\\n}'",
    r"`a${`b${{ c: `}` }.c}\`\${`}$`",
    "`${/[}]/.source /* ` */}//`",
    "x?.[0]?.(y) ?? (x?.5:1)",
    "x < y || y > (z) || x << 2 >>> 1",
    "x ? (y) : (z) => ({})",
    "x ? (y) => 1 : async (z) => {}",
    "function () {} / (x / 2)",
    "{ if() {}, get class() { return 1; }, async *function() {}, catch(e) { return e; } }",
    "{ while() { return 1; }, /** Text */ k(x = () => {}) { return ''; } }",
    "class extends f(Object) { k = 1; static { x = 1; } m() { return 1; } }",
    "new (class extends (Object) { m() { return 1; } })().m()",
    "async function* () { yield /[(]/; await /[(]/; for await (x of y) /[(]/.test(x); }",
    "(() => { if (x) /[(]/.test(x); else /[{]/.test(x); return 1; })()",
    "(() => { f()\n{ return 1 } })()",
    "() => { f() /* */ \n{ return 1 } }",
    "() => { do { x++ } while (x)\n{ return 1 } }",
    "() => { {} /[(]/.test(x); label: for (;;) { break label } return '' }",
    "() => { switch (x) { case /[(]/: return 1; default: { return 2 } } }",
    "function () { return // }\n1 }",
    "() => { class A extends f(x) { m() { return 1 } } return new A().m() }",
    "async",
    "async => async",
    "[x, y] = [y, x]",
    "({ k: [x = 1, , ...y], j = 2, ...z } = f())",
    "({ [x]: y = 1, k: { j = 2 } = {} } = [, ...[z]] = f())",
    "() => { a: for (x of y) { continue a } }",
    "x ** y ** -2 * 3 + 4 << 1 < 2 == z & 1 ^ 2 | 3 && x || y",
    "x >>>= y ??= z **= 2",
    "new x.y.z",
    "new new x()()?.y.z?.[0]",
    "f`a${x}b`.k`c`",
    "import('x').then(f, ...y)",
    "class { #k; m() { return #k in this && this?.#k, new.target, super.m() } }",
    "{ get: 1, set() {}, async, get k() {}, async *[x]() {}, 1n: 2, 'a b'() {} }",
    "function* () { const k = yield; yield* [yield k, yield]\n yield\n k }",
    "() => { for (x in y) ; for ([x.k] of y) ; for (x.k of y) ; for (var k = 0, j; ; k++) break; for (x = 1, y; x; ) continue }",
    "() => { try { x\n++\ny } catch ({ k }) { debugger } finally { throw x, y } }",
    "() => { using k = f(); var static, let_ = await_; return \\u0061 }",
];

const JSX: &[&str] = &[
    "<a b='}' c={{ d: () => { return 1; } }}>it's ) // text {x} /* text</a>",
    "x ? <>`{/* } */}</> : <b.c {...x} d=\"\\\" />",
    "x < y ? <a>{x < y}{[].map((it) => <b key={it}>{`${it}`}</b>)}</a> : 1",
    "<a b=<c/> d='\n' /* > */ // >\n></a>",
    "<a>(it's: x)</a>",
    "x ? (y) : <a>// {x = 1}\n</a>",
    "<a data-1:b='\\' extends c={/* } */ x} {...y}>{...z}{}< b ></ b ><></></a>",
    "<a extends />",
    "<a b=<c d={x}>{y}</c>>{async () => { await <e /> }}</a>",
    "<a /> / (x / 2)",
];

const TSX: &[&str] = &[
    "<A<string> b={x} />",
    "<A<B<'>'>, () => { c: 1 }>>{x}</A>",
    "() => { const k: <T>(a: T) => T = x; return <a>{k}</a>; }",
    "<T = 1,>(k: T) => <a>{k}</a>",
    "<const T,>(k: T) => k",
    "<T\nextends 1>(k: T) => k",
];

const TYPESCRIPT: &[&str] = &[
    "function (): { a: 1 } { return { a: 1 }; }",
    "function <T extends { a: () => {} }>(x: T): x is T & { b: 1 } { return true; }",
    "(): (() => { a: 1 }) => () => ({ a: 1 })",
    "{ m(): () => { a: 1 } { return x; }, k: x as () => { b: 2 } }",
    "{ m(k: () => { /** Text */ a: 1 }) {} }",
    "() => { const k: () => { a: 1 } = x; return k; }",
    "() => { type K = new () => { a: 1 }; interface J { m(): { a: 1 } } return x as K; }",
    "[x as <T>(a: T) => { [K in keyof T]: 1 }]",
    "[x as () => { a: `}${string}` }]",
    "f<() => { a: 1 }, 2>(x)",
    "new Map<string, Set<number>>()",
    "f<string>",
    "x! / (y!! / 2)",
    "x as Array<1> / (y / 2)",
    "x as number < y",
    "<T,>(k: T) => k",
    "<const T extends {}>(k: T): T => k",
    "x ? (y): 1 => 1 : 2",
    "{ a: 1 } satisfies object as { a: 2 }",
    "class<T> extends f<1>(Object)<T> implements I { constructor(private k: T) { super(); } }",
];

/// `$` is the expression.
const PLACES: &[&str] = &[
    "export const a = $;",
    "export const a = $\nexport const b = 1",
    "export default ($);",
    "export function a() { return $; }",
    "export function a(k = $) { const v = [$]; return v; }",
    "export class A { k = $\n constructor() { this.j = $; } }",
    "export const a = { k: $, j: `${$}` };",
    "if (x) f($); else { f($) }",
    "x.k = $",
];

const MODULES: &[(&str, &str)] = &[
    ("a.js", "export let a = 1\n++x\nexport let b = x\n(y)\nexport let c = x\n/y/g\nlet d\n[x]"),
    ("a.js", "export const a = () => {}\n(x)"),
    ("a.js", "export class A { get\nk() {} static\nj\nasync\ni() {} 'h'\n*g() {} static async *[x]() {} set = 1 }"),
    ("a.js", "export class A extends f(B) { m() { return 1 } }\nexport default class extends (x, y) {}"),
    (
        "a.js",
        "/** Text */ @f(() => {}) export class A { /** Text */ @x.y k = 1; @(f) accessor j }\nexport @f class B {}",
    ),
    (
        "a.js",
        "#!/usr/bin/env node }\nvar let_, of = 4, a = [of / 2 / 1], b = [of/2, (1/2)]; with (x) {} exports.a = a; return",
    ),
    ("a.js", "export const a = await x, \\u0062 = 1;\nfor await (x of y) {}\nlabel: { break label }"),
    ("a.js", "if (x) var a = 1; else function b() {}\ndo exports.a = a; while (x) exports.b = 1"),
    ("a.js", "f()\n{ exports.a = 1 }\nif (x) { f()\n{ exports.b = 1 } }\ntry { exports.c = 1 } catch { }"),
    ("a.js", "export const a = 1 // }\u{2028}export const b = '\u{2028}'\u{a0}/*\u{2029}*/ export const c = 1"),
    ("a.js", "export function a() { // }\r return '' }\rexport const b = `\r`"),
    ("a.js", "var a = f(require('a')), b = { /* */ }, c = [ ];\nb.k = 1; c.push(1); var d = c;"),
    ("a.js", "const a = (function () {}), b = { }, c = x ? class {} : 1;\nb.k = a.k = 1; exports.b = b; exports.a = a"),
    ("a.ts", "declare function eval(...arguments: 1[]): void;"),
    ("a.ts", "export const a = <{ a: 1 }>{ a: 1 }, b = <T>(k: T) => k, c = [<any>/[(]/];"),
    ("a.ts", "let type, declare, abstract\ntype\nA\ndeclare\nmodule\nabstract\nclass B {}\nexport { B }"),
    ("a.ts", "export function a(): { k: 1 }\nexport function a(x?: 1): { k: 1 }\n{ return x }"),
    ("a.ts", "export abstract class A { abstract m(): { k: 1 }\n k?(): void\n j!: 1\n [k: string]: 1 }"),
    ("a.ts", "export namespace A.B { export const k = () => { return 1 }; f(() => {}) }\nexport enum C { k = 1 << 2 }"),
    ("a.ts", "export class A { constructor(@f() private k: 1, @x readonly j = 2) {} @f<1>() m(): void {} }"),
    ("a.ts", "export type A<X> = (<T>() => T extends X ? 1 : 2) extends <T>() => T extends X ? 1 : 2 ? 1 : 2"),
];

/// What follows shows whether the skim found its way back.
const LAST: &str = "\n/** Last */\nexport const last = 1;";

fn faults(file_name: &str, sources: impl IntoIterator<Item = String>) -> Vec<String> {
    let fault = |source: String| match judge(&source, file_name, &Default::default()) {
        Verdict::Sound => None,
        verdict => Some(format!("{file_name}: {source:?}: {verdict}")),
    };
    sources.into_iter().filter_map(fault).collect()
}

fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn everywhere(expression: &&str) -> impl Iterator<Item = String> {
    PLACES.iter().map(move |place| {
        place.replace("${$}", "\0").replace('$', expression).replace('\0', &format!("${{{expression}}}")) + LAST
    })
}

#[test]
fn hard_expressions_read_the_same_in_every_place() {
    let groups = [
        ("a.js", EXPRESSIONS),
        ("a.ts", EXPRESSIONS),
        ("a.jsx", JSX),
        ("a.tsx", JSX),
        ("a.tsx", TSX),
        ("a.ts", TYPESCRIPT),
        ("a.tsx", TYPESCRIPT),
    ];
    assert_none(groups.iter().flat_map(|(name, group)| faults(name, group.iter().flat_map(everywhere))).collect());
}

#[test]
fn hard_statements_read_the_same() {
    assert_none(MODULES.iter().flat_map(|(name, source)| faults(name, [source.to_string()])).collect());
}

/// TypeScript's checker refuses this, but no parser does.
#[test]
fn an_optional_parameter_with_a_default_reads_the_same() {
    assert_none(faults("a.ts", ["export class A { constructor(public b?: string = '') {} }".to_owned()]));
}

#[test]
fn every_pair_of_hard_expressions_reads_the_same() {
    for (name, more) in [("a.js", JSX), ("a.ts", TYPESCRIPT)] {
        let all = || EXPRESSIONS.iter().chain(more);
        let pair = |a, b| format!("export function a() {{ x = {a}\nreturn [{b}, {a}] }}{LAST}");
        assert_none(faults(name, all().flat_map(|a| all().map(move |b| pair(a, b)))));
    }
}

/// Otherwise the tests above would compare swc with itself.
#[test]
fn the_skim_reads_ordinary_code_to_its_end() {
    let gives_up =
        |name, expression| skim_gives_up_at(&format!("function a() {{ f({expression}) }}"), Language::of(name));
    for (name, group) in
        [("a.js", &EXPRESSIONS[..3]), ("a.jsx", &JSX[..JSX.len() - 1]), ("a.tsx", TSX), ("a.ts", &TYPESCRIPT[..12])]
    {
        for expression in group {
            assert_eq!(gives_up(name, expression), None, "{expression}");
        }
    }
}

#[test]
fn the_code_parser_reads_jsx_itself() {
    for (name, group) in [("a.jsx", JSX), ("a.tsx", JSX), ("a.tsx", TSX)] {
        for expression in group {
            assert_eq!(skim_gives_up_at(&format!("f({expression})"), Language::of(name)), None, "{expression}");
        }
    }
}

/// There the outline passes the braces of interfaces and aliases without reading them.
#[test]
fn a_large_declaration_file_reads_the_same() {
    let types = "export interface A<T extends { a: 1 }> extends B<{ b: `}${T}` }> { /** } */ c(): () => { d: '}' } }
        export type C = { a: 1 }
        export type D<T = {}> = { a: T } & { b: 1 }[];
        export type E = { a: 1 }
            | { b: 1 }
        type F = { [K in 'a']: 1 } extends {} ? 1 : 2";
    assert_none(faults("a.d.ts", [format!("/*{}*/\n{types}", " ".repeat(1 << 16))]));
}
