//! A template as a function. The way to each `<slot>` and `ref` becomes code: `v-if` an `if`, and `v-for` and `v-slot`
//! variables. The function's result is in `__markup`, with the types of the `slots` and the `refs`.

mod refs;
mod scope;
mod slots;
mod values;

pub use scope::GLOBALS;
pub use slots::first_slot;

use super::component::intersection;
use super::events::Events;
use super::markup::{Attribute, Element};
use super::names::{camelized, quoted};
use super::props::Props;
use super::setup::Setup;
use crate::base::Span;
use crate::base::diagnostics::component::malformed;
use crate::components::Translation;
use crate::components::common::capitalized;
use std::collections::BTreeSet;

/// For a warning about a slot's type.
pub const HELP: &str = "give the slots' types in `defineSlots<{ … }>()`, or annotate the variables that they use";

struct Template<'s, 'a> {
    setup: &'s Setup<'a>,
    source: &'a str,
    code: Translation,
    values: scope::Values<'a>,
    /// Every name that the expressions may read.
    names: BTreeSet<String>,
    outlets: Vec<slots::Outlet<'a>>,
    targets: Vec<refs::Target<'a>>,
    /// How many `v-for` are open.
    loops: usize,
    /// How many variables have been made up.
    count: usize,
}

/// Appends the function to the setup function.
pub fn translate<'a>(setup: &mut Setup<'a>, root: &'a Element<'a>, props: &Props, events: Option<&Events>) {
    let (source, code) = (setup.source, Translation::new(setup.module.language));
    let (names, outlets, targets) = Default::default();
    let values = scope::values(setup);
    let mut template = Template { setup, source, code, values, names, outlets, targets, loops: 0, count: 0 };
    template.children(root, root);
    template.code.push("return null! as { slots: ");
    template.slots_type();
    template.code.push("; refs: ");
    template.refs_type();
    template.code.push(" };\n");
    let Template { mut code, values, names, .. } = template;

    setup.module.problems.append(&mut code.problems);
    setup.module.push(&HELPERS.replace("vue", setup.vue));
    let own = setup.macros.props.map(|call| setup.type_of("__props", "", call.span).code.text);
    let own = intersection([own, props.models.clone(), events.map(|it| it.listeners.clone())]);
    let scope = scope::open(setup, &values, &names, &own, events);
    setup.body.push_for(&format!("function __template() {{\n{scope}"), root.span);
    setup.body.append(code);
    setup.body.push("}}\nconst __markup = __template();\n");
}

impl<'a> Template<'_, 'a> {
    fn matters(&self, element: &Element) -> bool {
        let macros = self.setup.macros;
        element.has_slot && macros.slots.is_none() || element.has_ref && !macros.template_refs.is_empty()
    }

    /// `owner` is the component whose slots a `<template #name>` among them fills.
    fn children(&mut self, parent: &'a Element<'a>, owner: &'a Element<'a>) {
        let goes_on =
            |_: &Element, next: &Element| ["v-else-if", "v-else"].iter().any(|it| next.attribute(it).is_some());
        for chain in parent.children.chunk_by(goes_on) {
            let Some(last) = chain.iter().rposition(|element| self.matters(element)) else { continue };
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
                if self.matters(element) {
                    self.element(element, owner);
                }
                self.code.push("}\n");
            }
        }
    }

    fn element(&mut self, element: &'a Element<'a>, owner: &'a Element<'a>) {
        let (mut depth, outer_loops) = (0, self.loops);
        if let Some(value) = element.value("v-for") {
            depth += self.each(value);
            self.loops += 1;
        }
        if let Some(name) = element.value("ref").map(|name| name.of(self.source))
            && self.setup.macros.template_refs.iter().any(|it| it.name == name)
        {
            self.target(element, name);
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
        self.loops = outer_loops;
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
        let number = self.render(component);
        self.code.push(&format!("const __slot{number} = __constant("));
        self.argument(if name.is_empty() { "default" } else { name });
        self.code.push(");\n");
        let slots = format!("__SlotsOf<typeof __component{number}, typeof __node{number}>");
        self.bind(["const ", ""], pattern, &format!("null! as __SlotProps<{slots}, typeof __slot{number}>"))
    }

    /// Declares `__component{number}`, and `__node{number}` for what it returns if it is a function, which may be generic.
    fn render(&mut self, element: &'a Element<'a>) -> usize {
        let number = self.number();
        self.code.push_for(&format!("const __component{number} = "), element.span);
        self.component(element);
        self.code.push(&format!(";\nconst __node{number} = __asFunction(__component{number})("));
        self.object(element, false);
        self.code.push(");\n");
        number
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
        match spellings.iter().find(|name| self.values.contains_key(name.as_str())) {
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
type __InstanceOf<C, Node> = C extends new (...args: any) => infer Instance ? Instance
  : Node extends { __ctx?: { expose: (exposed: infer Exposed) => any } } ? Exposed : any;
type __SlotProps<Slots, Name> = __FirstParameter<NonNullable<__Member<Slots, Name>>>;
type __FirstParameter<Slot> = Slot extends (props: infer Props, ...rest: any) => any ? Props : Slot;
";
