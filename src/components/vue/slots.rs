//! The slots of a template. The way to each `<slot>` becomes code: `v-if` an `if`, and `v-for` and `v-slot` variables.

use super::component::intersection;
use super::events::Events;
use super::markup::{Attribute, Element};
use super::names::{self, camelized, capitalized, key, quoted};
use super::props::Props;
use super::script::{Script, declared_names, parse_in_place};
use super::setup::{Form, Setup, Side};
use crate::base::Span;
use crate::base::diagnostics::component::malformed;
use crate::base::names::is_binding_name;
use crate::components::Translation;
use crate::syntax::ast::{ExprKind, Stmt, StmtKind};
use bumpalo::Bump;
use std::collections::BTreeSet;

/// The globals that a template can see.
#[rustfmt::skip]
pub const GLOBALS: [&str; 27] = [
    "Array", "BigInt", "Boolean", "Date", "Error", "Infinity", "Intl", "JSON", "Map", "Math", "NaN", "Number", "Object",
    "RegExp", "Set", "String", "Symbol", "console", "decodeURI", "decodeURIComponent", "encodeURI",
    "encodeURIComponent", "isFinite", "isNaN", "parseFloat", "parseInt", "undefined",
];

struct Template<'s, 'a> {
    setup: &'s Setup<'a>,
    source: &'a str,
    code: Translation,
    /// Every name that the expressions may read.
    names: BTreeSet<String>,
    outlets: Vec<Outlet<'a>>,
    /// How many variables have been made up.
    count: usize,
}

/// A `<slot>`, whose props are in the variable `__props{number}`.
struct Outlet<'a> {
    element: &'a Element<'a>,
    /// `None` for a name that is in the variable `__name{number}`.
    name: Option<&'a str>,
    number: usize,
}

/// The place of the first `<slot>`.
pub fn first(element: &Element) -> Span {
    let inner = element.children.iter().find(|child| child.has_slot).filter(|_| element.name != "slot");
    inner.map_or(element.span, first)
}

pub fn of_template<'a>(setup: &mut Setup<'a>, root: &'a Element<'a>, props: &Props, events: Option<&Events>) -> Side {
    let (source, code) = (setup.source, Translation::new(setup.module.language));
    let mut template = Template { setup, source, code, names: BTreeSet::new(), outlets: Vec::new(), count: 0 };
    template.children(root, root);
    template.result();
    let Template { mut code, names, .. } = template;

    setup.module.problems.append(&mut code.problems);
    setup.module.push(&HELPERS.replace("vue", setup.vue));
    let own = setup.macros.props.map(|call| setup.type_of("__props", "", call.span).code.text);
    let own = intersection([own, props.models.clone(), events.map(|it| it.listeners.clone())]);
    let scope = scope(setup, &names, &own, events);
    setup.body.push_for(&format!("function __template() {{\n{scope}"), root.span);
    setup.body.append(code);
    setup.body.push("}}\nconst __slots = __template();\n");
    let mut side = setup.side(Form::Local);
    side.code.push("typeof __slots");
    side
}

/// Opens a block in which each name means what it does in a template: a ref its value, and an unknown name a prop.
fn scope(setup: &Setup, names: &BTreeSet<String>, props: &str, events: Option<&Events>) -> String {
    let vue = setup.vue;
    let (mut outer, mut inner) = (String::new(), String::new());
    let has_options = setup.plain.is_some_and(|it| it.default_export().is_some());
    let instance = if has_options {
        "InstanceType<typeof __options>".to_owned()
    } else {
        format!("{vue}.ComponentPublicInstance")
    };
    for name in names {
        let ty = match (declaration_of(setup, name).map(|it| it.kind), name.as_str()) {
            (Some(StmtKind::Function(_) | StmtKind::Class(_) | StmtKind::Enum(_)), _) => continue,
            (Some(_), _) if is_never_a_ref(setup, name) => continue,
            (Some(_), _) => format!("__Unwrapped<typeof {name}>"),
            (None, name) if GLOBALS.contains(&name) => continue,
            (None, "$props") => props.to_owned(),
            (None, "$emit") if let Some(events) = events => format!("{vue}.EmitFn<{}>", events.emits),
            (None, _) if name.starts_with('$') => format!("__Member<{instance}, \"{name}\">"),
            (None, _) => format!("__Prop<{props}, {instance}, \"{name}\">"),
        };
        outer += &format!("let __outer_{name}!: {ty};\n");
        inner += &format!("const {name} = __outer_{name};\n");
    }
    outer + "{\n" + &inner
}

/// The statement of either script that declares a value of this name.
fn declaration_of<'a>(setup: &Setup<'a>, name: &str) -> Option<&'a Stmt<'a>> {
    let declares = |statement: &&Stmt| match statement.kind {
        StmtKind::Interface(_) | StmtKind::TypeAlias(_) => false,
        StmtKind::Import(import) => import.names.into_iter().flatten().any(|it| it.local.text == name && !it.type_only),
        _ => declared_names(statement).contains(&name),
    };
    let scripts = [Some(setup.script), setup.plain].into_iter().flatten();
    scripts.flat_map(|script: &Script| script.parsed.statements).find(declares)
}

/// A type parameter could be a ref for all that a conditional type knows. A prop is never unwrapped.
fn is_never_a_ref(setup: &Setup, name: &str) -> bool {
    let mut is_prop = false;
    if let Some(pattern) = setup.macros.props.and_then(|call| call.pattern) {
        pattern.each_name(&mut |it| is_prop |= it.text == name);
    }
    is_prop
}

impl<'a> Template<'_, 'a> {
    /// `owner` is the component whose slots a `<template #name>` among them fills.
    fn children(&mut self, parent: &'a Element<'a>, owner: &'a Element<'a>) {
        let goes_on =
            |_: &Element, next: &Element| ["v-else-if", "v-else"].iter().any(|it| next.attribute(it).is_some());
        for chain in parent.children.chunk_by(goes_on) {
            let Some(last) = chain.iter().rposition(|element| element.has_slot) else { continue };
            let mut is_after_test = false;
            for element in &chain[..=last] {
                self.code.push(if is_after_test { " else " } else { "" });
                let test = element.value("v-if").or(element.value("v-else-if"));
                if let Some(test) = test {
                    self.code.push("if (");
                    self.expression(test);
                    self.code.push(") ");
                }
                is_after_test = test.is_some();
                self.code.push("{\n");
                if element.has_slot {
                    self.element(element, owner);
                }
                self.code.push("}\n");
            }
        }
    }

    fn element(&mut self, element: &'a Element<'a>, owner: &'a Element<'a>) {
        let mut depth = 0;
        if let Some(value) = element.value("v-for") {
            depth += self.each(value);
        }
        let filled = element.attributes.iter().find_map(|it| Some((it, it.directive().filter(|it| it.0 == "slot")?.1)));
        if let Some((attribute, name)) = filled {
            depth += self.slot_scope(if element.name == "template" { owner } else { element }, attribute, name);
        }
        if element.name == "slot" {
            self.outlet(element);
        }
        self.children(element, if element.name == "template" { owner } else { element });
        self.code.push(&"}".repeat(depth));
    }

    fn number(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    /// `(item, index) in list`. Returns how many blocks it has opened.
    fn each(&mut self, value: Span) -> usize {
        let text = value.of(self.source);
        let is_keyword = |at: &usize| {
            matches!(text.as_bytes()[*at..], [before, b'i', b'n', after, ..] | [before, b'o', b'f', after, ..]
                if before.is_ascii_whitespace() && after.is_ascii_whitespace())
        };
        let Some(at) = (0..text.len()).find(is_keyword) else {
            self.code.report(malformed(value, "`v-for` needs the form `item in list`"));
            return 0;
        };
        let names = text[..at].trim();
        let names = names.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(names);
        let number = self.number();
        self.code.push(&format!("const __entry{number} = __entryOf("));
        self.expression(Span::new(value.start + at as u32 + 4, value.end));
        self.code.push(");\n");
        self.bind(["const [", "]"], self.span_of(names), &format!("__entry{number}"))
    }

    /// `#name="pattern"`, for a slot of `component`.
    fn slot_scope(&mut self, component: &'a Element<'a>, attribute: &Attribute<'a>, name: &'a str) -> usize {
        let Some(pattern) = attribute.value.filter(|it| !it.of(self.source).trim().is_empty()) else { return 0 };
        let number = self.number();
        self.code.push_for(&format!("const __component{number} = "), component.span);
        self.component(component);
        self.code.push(&format!(";\nconst __node{number} = __asFunction(__component{number})("));
        self.object(component, false);
        self.code.push(&format!(");\nconst __slot{number} = __constant("));
        self.argument(if name.is_empty() { "default" } else { name });
        self.code.push(");\n");
        let slots = format!("__SlotsOf<typeof __component{number}, typeof __node{number}>");
        self.bind(["const ", ""], pattern, &format!("null! as __SlotProps<{slots}, typeof __slot{number}>"))
    }

    /// Opens a block that declares the variables of a pattern.
    fn bind(&mut self, [before, after]: [&str; 2], pattern: Span, value: &str) -> usize {
        if self.check([before, &format!("\n{after} = 0")], pattern).is_none() {
            return 0;
        }
        self.code.push(&format!("{{\n{before}"));
        self.copy(pattern);
        self.code.push(&format!("\n{after} = {value};\n"));
        1
    }

    /// The value that a tag stands for.
    fn component(&mut self, element: &'a Element<'a>) {
        let is_dynamic = |it: &&Attribute| it.directive() == Some(("bind", "is"));
        if let Some(is) =
            element.attributes.iter().find(is_dynamic).filter(|_| element.name.eq_ignore_ascii_case("component"))
        {
            return self.bound_value(is, "is");
        }
        let (root, path) = element.name.split_at(element.name.find('.').unwrap_or(element.name.len()));
        let spellings = [capitalized(&camelized(root)), camelized(root)];
        match spellings.iter().find(|name| declaration_of(self.setup, name).is_some()) {
            Some(name) if path.split('.').skip(1).all(crate::base::names::is_identifier_name) => {
                self.names.insert(name.clone());
                self.code.push(&[name, path].concat());
            }
            _ => {
                let (vue, name) = (self.setup.vue, quoted(&spellings[0]));
                self.code.push(&format!("null! as __Member<{vue}.GlobalComponents, {name}>"));
            }
        }
    }

    fn outlet(&mut self, element: &'a Element<'a>) {
        let number = self.number();
        self.code.push_for(&format!("var __props{number} = "), element.span);
        self.object(element, true);
        self.code.push(";\n");
        let mut name = Some(element.value("name").map_or("default", |name| name.of(self.source)));
        if let Some(dynamic) = element.attributes.iter().find(|it| it.directive() == Some(("bind", "name"))) {
            self.code.push(&format!("var __name{number} = __constant("));
            self.bound_value(dynamic, "name");
            self.code.push(");\n");
            name = None;
        }
        self.outlets.push(Outlet { element, name, number });
    }

    /// The attributes of an element, as an object.
    fn object(&mut self, element: &'a Element<'a>, is_outlet: bool) {
        self.code.push("{");
        for attribute in &element.attributes {
            let (directive, name) = attribute.directive().unwrap_or(("", attribute.name));
            let value = attribute.value.filter(|value| !value.of(self.source).trim().is_empty());
            match (directive, name) {
                ("" | "bind", "name") if is_outlet => {}
                ("bind", "") => {
                    if let Some(value) = value.filter(|value| value.of(self.source) != "$attrs") {
                        self.code.push("...");
                        self.expression(value);
                        self.code.push(", ");
                    }
                }
                ("" | "bind" | "model", _) => {
                    self.property(attribute, directive, if name.is_empty() { "modelValue" } else { name })
                }
                ("on", _) if is_outlet && !name.is_empty() && !name.starts_with('[') => {
                    self.code.push_for(&format!("...{{ {}: ", key(&camelized(&format!("on-{name}")))), attribute.span);
                    self.handler(value);
                    self.code.push(" }, ");
                }
                _ => {}
            }
        }
        self.code.push("}");
    }

    fn property(&mut self, attribute: &Attribute<'a>, directive: &str, name: &'a str) {
        // Only these two may be given twice.
        let (before, after) = if matches!(name, "class" | "style") { ("...{ ", " }, ") } else { ("", ", ") };
        self.code.push(before);
        if name.starts_with('[') {
            self.code.push("[");
            self.argument(name);
            self.code.push("]: ");
        } else {
            self.code.push_for(&format!("{}: ", key(&camelized(name))), attribute.span);
        }
        match (directive, attribute.value) {
            ("", _) if name == "style" => self.code.push("{}"),
            ("", Some(value)) => self.code.push(&quoted(value.of(self.source))),
            ("", None) => self.code.push("true"),
            _ => self.bound_value(attribute, name),
        }
        self.code.push(after);
    }

    /// `:open` is short for `:open="open"`.
    fn bound_value(&mut self, attribute: &Attribute<'a>, name: &str) {
        match (attribute.value, camelized(name)) {
            (Some(value), _) => self.expression(value),
            (None, name) if is_binding_name(&name) => {
                self.code.push(&name);
                self.names.insert(name);
            }
            (None, _) => self.code.push(ANY),
        }
    }

    /// A directive's argument as a value: `a` is a string, and `[a]` an expression.
    fn argument(&mut self, argument: &'a str) {
        match argument.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            Some(inner) => self.expression(self.span_of(inner)),
            None => self.code.push(&quoted(argument)),
        }
    }

    /// A name or a function is the handler itself, and other code its body.
    fn handler(&mut self, value: Option<Span>) {
        let arena = Bump::new();
        let is_function = |value: &Span| {
            let parsed = parse_in_place(&arena, self.source, ["(", "\n)"], *value, self.code.language);
            parsed.is_ok_and(|parsed| match parsed.statements {
                [Stmt { kind: StmtKind::Expr(expr), .. }] => {
                    matches!(
                        expr.without_parens().kind,
                        ExprKind::Ident(_) | ExprKind::Member(_) | ExprKind::Function(_)
                    )
                }
                _ => false,
            })
        };
        match value.filter(is_function) {
            Some(value) => self.expression(value),
            None => self.code.push("null! as (...args: any[]) => void"),
        }
    }

    fn expression(&mut self, span: Span) {
        if self.check(["(", "\n)"], span).is_none() {
            return self.code.push(ANY);
        }
        self.code.push("(");
        self.copy(span);
        self.code.push("\n)");
    }

    /// Reports code that would not parse between two texts, and so would take the whole translation with it.
    fn check(&mut self, [before, after]: [&str; 2], span: Span) -> Option<()> {
        let mut text = before.to_owned();
        each_piece(span.of(self.source), &mut |piece, _| text.push_str(piece));
        let (arena, inner) = (Bump::new(), Span::between(before.len(), text.len()));
        let problem = match parse_in_place(&arena, &text, [before, after], inner, self.code.language) {
            Ok(parsed) if parsed.statements.len() == 1 => return Some(()),
            Ok(_) => malformed(span, "This is more than one expression"),
            Err(problem) => crate::base::diagnostics::Problem { span, ..problem },
        };
        self.code.report(problem);
        None
    }

    fn copy(&mut self, span: Span) {
        self.names.extend(names::words(span.of(self.source)).map(str::to_owned));
        each_piece(span.of(self.source), &mut |piece, is_written| match is_written {
            true => self.code.copy(self.source, self.span_of(piece)),
            false => self.code.push(piece),
        });
    }

    fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr() as usize - self.source.as_ptr() as usize;
        Span::between(start, start + slice.len())
    }

    /// Returns the type of the slots. A name that comes twice must suit both, so it starts another object type.
    fn result(&mut self) {
        let mut groups: Vec<Vec<(&str, &Outlet)>> = Vec::new();
        self.code.push("return null! as unknown");
        for outlet @ Outlet { number, .. } in &self.outlets {
            let Some(name) = outlet.name else {
                let slot = format!("(props: typeof __props{number}) => any");
                self.code.push(&format!(" & {{ [K in NonNullable<typeof __name{number}>]?: {slot} }}"));
                continue;
            };
            match groups.iter_mut().find(|group| group.iter().all(|(other, _)| *other != name)) {
                Some(group) => group.push((name, outlet)),
                None => groups.push(vec![(name, outlet)]),
            }
        }
        for group in groups {
            self.code.push(" & {");
            for (name, Outlet { element, number, .. }) in group {
                let doc = element.comment.and_then(doc_comment).unwrap_or_default();
                let member = format!("\n{doc}{}?: (props: typeof __props{number}) => any;", key(name));
                self.code.push_for(&member, element.span);
            }
            self.code.push("\n}");
        }
        self.code.push(";\n");
    }
}

const ANY: &str = "(null as any)";

/// `<!-- @slot Text -->` documents the slot below it.
fn doc_comment(comment: &str) -> Option<String> {
    let text = comment.trim().strip_prefix("@slot").filter(|rest| rest.starts_with(char::is_whitespace))?;
    let lines: Vec<String> = text.trim().lines().map(|line| line.trim().replace("*/", "*\\/")).collect();
    Some(match lines.as_slice() {
        [line] => format!("/** {line} */\n"),
        _ => format!("/**\n * {}\n */\n", lines.join("\n * ")),
    })
}

/// Visits an attribute's value: the slices that are as written, and the character for each reference between them.
fn each_piece(mut value: &str, visit: &mut dyn FnMut(&str, bool)) {
    const REFERENCES: [(&str, &str); 7] = [
        ("&amp;", "&"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#34;", "\""),
        ("&apos;", "'"),
        ("&#39;", "'"),
    ];
    let first = |value: &str| {
        let at_ampersand = |(at, _)| Some((at, REFERENCES.into_iter().find(|it| value[at..].starts_with(it.0))?));
        value.match_indices('&').find_map(at_ampersand)
    };
    while let Some((at, (reference, character))) = first(value) {
        visit(&value[..at], true);
        visit(character, false);
        value = &value[at + reference.len()..];
    }
    visit(value, true);
}

const HELPERS: &str = "\
type __Unwrapped<T> = T extends vue.Ref<infer Value, any> ? Value : T;
type __Member<T, Name> = Name extends keyof T ? T[Name] : any;
type __Prop<Props, Instance, Name> = Name extends keyof Props ? Props[Name] : __Member<Instance, Name>;
declare function __constant<const T>(value: T): T;
declare function __entryOf<const T>(source: T): __Entry<NonNullable<T>>;
type __Entry<T> = T extends number ? [number, number]
  : T extends string ? [string, number]
  : T extends readonly (infer Item)[] ? [Item, number]
  : T extends Iterable<infer Item> ? [Item, number]
  : [T[keyof T], keyof T extends string ? keyof T : `${keyof T & (string | number)}`, number];
declare function __asFunction<C>(component: C): C extends new (...args: any) => any ? any : C extends (...args: any) => any ? C : any;
type __SlotsOf<C, Node> = C extends new (...args: any) => { $slots: infer Slots } ? Slots
  : unknown extends Node ? __ContextSlots<C>
  : Node extends { __ctx?: { slots: infer Slots } } ? (unknown extends Slots ? __ContextSlots<C> : Slots)
  : __ContextSlots<C>;
type __ContextSlots<C> = C extends (props: any, context: infer Context) => any ? __Member<NonNullable<Context>, \"slots\"> : any;
type __SlotProps<Slots, Name> = __FirstParameter<NonNullable<__Member<Slots, Name>>>;
type __FirstParameter<Slot> = Slot extends (props: infer Props, ...rest: any) => any ? Props : Slot;
";
