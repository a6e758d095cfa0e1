//! What binding answers must not depend on what was asked before, nor on which thread asks.

use jsdoc_dts::base::stack::on_large_stack;
use jsdoc_dts::base::{FileId, Meaning};
use jsdoc_dts::bind::{Binding, File, Scope, SharedFile, Symbol, This};
use jsdoc_dts::syntax::ast::{Expr, ExprKind, Function, StmtKind};
use jsdoc_dts::syntax::types::TypeNode;
use jsdoc_dts::syntax::{Language, Reading};

fn bind(name: &str, text: &str) -> SharedFile {
    on_large_stack(|| SharedFile::new(FileId(0), text.to_owned(), Language::of(name), Reading::Skim, false))
}

fn value<'a>(file: &'a File<'a>, name: &str) -> &'a Symbol<'a> {
    file.scope().symbol(name, Meaning::Value).unwrap()
}

/// What the last statement assigns, reached without binding anything.
fn last_value<'a>(file: &File<'a>) -> &'a Expr<'a> {
    let StmtKind::Expr(expr) = file.parsed.statements.last().unwrap().kind else { panic!("no expression") };
    expr.assigned_value()
}

fn last_function<'a>(file: &File<'a>) -> &'a Function<'a> {
    let ExprKind::Function(function) = last_value(file).kind else { panic!("no function") };
    function
}

fn this_of(scope: &Scope) -> String {
    match scope.context().unwrap().this {
        Some(This::Instance(class)) => format!("instance {}", class.name),
        Some(This::Static(class)) => format!("static {}", class.name),
        Some(This::Holder(holder)) => format!("holder {}", holder.name),
        Some(This::Other) => "other".to_owned(),
        None => "outer".to_owned(),
    }
}

#[test]
fn a_functions_place_decides_its_this() {
    for (text, this) in [
        ("function A() {}\nA.prototype.m = function () {}", "instance A"),
        ("class A {}\nA.m = function () {}", "static A"),
        ("const a = {};\na.m = function () {}", "holder a"),
        ("const a = {};\na.m = () => {}", "outer"),
        ("exports.A = function () { this.a = 1 }", "instance A"),
        ("module.exports = function () {}", "other"),
        ("unknown.m = function () {}", "other"),
    ] {
        let shared = bind("a.js", text);
        let file = shared.file();
        assert_eq!(this_of(file.scope().function(last_function(file))), this, "{text}");
    }
}

#[test]
fn a_prototype_method_has_one_scope_and_sees_the_type_parameters() {
    let shared = bind("a.js", "/** @template T */\nfunction A() {}\nA.prototype.m = function () { this.a = 1 }");
    let file = shared.file();
    let method = file.scope().function(last_function(file));
    let class = value(file, "A").class().unwrap();
    assert!(class.scope.function(last_function(file)).is(method));
    assert!(class.instance.get("a").is_some());
    assert!(std::ptr::eq(class.scope.type_params, class.constructors[0].type_params));
    let Some(Binding::TypeParam(found, _)) = method.lookup("T", Meaning::Type) else { panic!("no type parameter") };
    assert!(found.is(&class.scope.type_params[0]));
}

#[test]
fn a_function_on_its_own_prototype_is_no_class() {
    let shared = bind("a.js", "var A = A.prototype.m = function () {}");
    assert!(value(shared.file(), "A").class().is_none());
}

#[test]
fn a_class_expression_knows_its_holder_before_that_is_asked_for() {
    let shared = bind("a.js", "exports.A = class {}");
    let file = shared.file();
    let ExprKind::Class(class) = last_value(file).kind else { panic!("no class") };
    let symbol = file.scope().class_expression(class);
    assert_eq!(symbol.name, "A");
    assert!(symbol.held_by().unwrap().is(file.exports().get("A").unwrap()));
}

#[test]
fn static_members_and_exports_need_no_other_question_first() {
    let shared = bind("a.ts", "export class A { static a = 1 }");
    let file = shared.file();
    assert!(value(file, "A").member("a").is_some());
    assert!(file.exports().get("A").is_some());
    assert!(file.module().members().is_empty());
}

#[test]
fn a_member_is_declared_inside_another_expression() {
    let shared = bind("a.ts", "export function f() {}\nconst a = [(f.a = new Map())];\nfor (f.b of a);");
    assert_eq!(value(shared.file(), "f").member_list().map(|it| it.name).collect::<Vec<_>>(), ["a"]);
}

#[test]
fn a_head_joins_syntax_and_tags() {
    let text = "/**\n * @param {Object} point\n * @param {string} [b]\n */\nfunction f({ a }, b) { return arguments }";
    let shared = bind("a.js", text);
    let head = value(shared.file(), "f").function_scopes()[0].head();
    let params: Vec<_> = head.params.iter().map(|it| (it.name, it.optional, it.rest)).collect();
    assert_eq!(params, [("point", false, false), ("b", true, false), ("args", false, true)]);
}

#[test]
fn a_large_declaration_file_reads_a_type_when_it_is_asked_for() {
    let padding = format!("/*{}*/", " ".repeat(1 << 16));
    let shared = bind("a.d.ts", &format!("{padding}interface A<T> extends B<T> {{ a: C }}\ntype D = {{ ? }};"));
    let file = shared.file();
    let [StmtKind::Interface(sound), StmtKind::TypeAlias(broken)] = [0, 1].map(|at| file.parsed.statements[at].kind)
    else {
        panic!("other statements")
    };
    assert!(matches!(file.definition(sound, true).unwrap().body, TypeNode::Object([_])));
    assert!(file.written(sound).unwrap().notes.iter().any(|note| note.span.of(file.text) == "C"));
    assert!(shared.problems().is_empty() && !file.parsed.is_misread());
    assert!(file.written(broken).is_none() && file.parsed.is_misread());
}

#[test]
fn threads_see_the_same_symbols_and_scopes() {
    const COUNT: usize = 200;
    let class = |n| format!("function A{n}() {{ this.a = 1 }}\nA{n}.prototype.m = function () {{ this.b = 1 }}\n");
    let shared = bind("a.js", &(0..COUNT).map(class).collect::<String>());
    let read = |first: usize| {
        let mut found = vec![(Vec::new(), 0); COUNT];
        for n in (first..first + COUNT).map(|n| n % COUNT) {
            let class = value(shared.file(), &format!("A{n}")).class().unwrap();
            let names: Vec<&str> = class.instance.iter().map(|member| member.name).collect();
            found[n] = (names, std::ptr::from_ref(class.constructors[0].head()).addr());
        }
        found
    };
    let results = std::thread::scope(|threads| {
        [0, 1, 50, 199].map(|first| threads.spawn(move || read(first))).map(|thread| thread.join().unwrap())
    });
    assert!(results.iter().all(|result| *result == results[0]));
    assert!(results[0].iter().all(|(names, _)| *names == ["m", "a", "b"]));
}
