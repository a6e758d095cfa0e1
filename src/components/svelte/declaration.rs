//! Writes the component's own declaration, in the shapes that svelte-check and Svelte's types expect.
//!
//! Each side (props, events, slots, exports) gets an alias. One that needs the instance script is declared inside
//! that script's function, and lowering writes out what cannot be named from outside.

use super::Component;
use super::code::{Code, Source};
use super::instance::Instance;
use super::props::Props;
use super::types::Owner;
use super::{events, reactive, slots};
use crate::base::Span;
use crate::base::names::is_identifier_name;
use crate::components::Translation;
use crate::components::common::component_name;
use crate::syntax::types::Keyword;

/// The globals that generated code names.
const NEEDED: [&str; 8] =
    ["ArrayLike", "Awaited", "CustomEvent", "Function", "HTMLElement", "InstanceType", "Iterable", "ReturnType"];

struct Writer<'c, 'a> {
    component: &'c Component<'a>,
    name: String,
    /// What maps and diagnostics lead to, unless they have a nearer place.
    place: Span,
    /// The function of the instance script.
    function: String,
    outer: Code,
    inner: Code,
    /// The members of the function's result, in a generic component.
    returned: Code,
}

impl<'a> Component<'a> {
    pub(super) fn declare(&self, instance: &Instance, file_name: &str, source: &Source, out: &mut Translation) {
        let name = self.free_name(&component_name(file_name), "Component");
        let function = self.free_name(&format!("{name}Script"), "_");
        let place = self.markup.instance.as_ref().map(|it| it.span).unwrap_or_default();
        let (outer, inner, returned) = Default::default();
        let mut writer = Writer { component: self, name, place, function, outer, inner, returned };
        let (ty, is_class) = writer.component_type();
        writer.finish(instance, &ty, is_class, source, out);
    }

    fn free_name(&self, wanted: &str, suffix: &str) -> String {
        let is_taken = |name: &str| {
            NEEDED.contains(&name)
                || self.module.mentions(name)
                || self.instance.mentions(name)
                || self.uses(name)
                || self.markup.component_names.contains(&name)
        };
        let mut name = wanted.to_owned();
        while is_taken(&name) {
            name.push_str(if name == wanted { suffix } else { "_" });
        }
        name
    }
}

impl Writer<'_, '_> {
    /// How to refer to one side of the component.
    fn side(&mut self, side: &str, ty: Code) -> Code {
        let (component, types) = (self.component, &self.component.types);
        let is_generic_inside = types.is_generic() && ty.needs_instance;
        if ty.is_name(component.source) && !is_generic_inside {
            return ty;
        }
        let name = component.free_name(&format!("{}{side}", self.name), "_");
        let mut alias = Code::default();
        alias.text_for(&format!("\ntype {name}"), self.place).code(&types.params(Owner::MovedType)).text(" = ");
        if is_generic_inside {
            self.returned.text(&format!("\n{side}: ")).code(&ty).text(";");
            let result = format!("ReturnType<typeof {}{}>", self.function, types.arguments());

            let result = if component.instance.awaits() { format!("Awaited<{result}>") } else { result };
            self.outer.code(&alias).text(&format!("{result}[\"{side}\"];"));
        } else {
            if ty.needs_instance { &mut self.inner } else { &mut self.outer }.code(&alias).code(&ty).text(";");
        }
        let mut reference = Code::of(&(name + &types.arguments()));
        reference.needs_instance = ty.needs_instance && !is_generic_inside;
        reference
    }

    /// JSDoc's types have a syntax of their own, so this one stays in a comment.
    fn doc_type(&mut self, ty: Span) -> Code {
        let text = ty.of(self.component.source).trim();
        let mut name = text.to_owned();
        if !is_identifier_name(text) || text == "Object" || Keyword::named(text).is_some() {
            name = self.component.free_name(&format!("{}Props", self.name), "_");
            self.inner.text_for("\n/** @typedef {", ty).copy(ty).text(&format!("}} {name} */;"));
        }
        let mut reference = Code::of(&name);
        reference.needs_instance = true;
        reference
    }

    /// Says too whether it can be called with `new`.
    fn component_type(&mut self) -> (Code, bool) {
        let component = self.component;
        let (events, slots, is_generic) = (component.events(), component.slots(), component.types.is_generic());
        self.inner.code(&events.statements).code(&slots.statements);
        let props = match component.props() {
            Props::None => None,
            Props::Type(ty) => Some(ty),
            Props::InDoc(ty) => Some(self.doc_type(ty)),
        };
        let props = props.map(|it| self.side("Props", it));
        let exposed = Some(component.exposed()).filter(|it| !it.is_empty());
        let exports = exposed.map(|it| self.side("Exports", it.in_braces()));
        let bindings = match &component.props_rune {
            Some(rune) => rune.bindings(&component.instance),
            None => Code::of(if component.has_runes { "\"\"" } else { "string" }),
        };
        let (no_props, nothing) = (Code::of("{ [name: string]: never }"), Code::of("{}"));
        if component.has_runes && !is_generic && events.known.is_none() && component.markup.slots.is_empty() {
            let mut ty = Code::of("import(\"svelte\").Component<");
            ty.code(props.as_ref().unwrap_or(&no_props)).text(", ").code(exports.as_ref().unwrap_or(&nothing));
            ty.text(", ").code(&bindings).text(">");
            return (ty, false);
        }

        let mut all_events = events.known.clone().unwrap_or_default();
        if !(events.is_strict || (is_generic && component.has_runes)) {
            all_events
                .text(if all_events.is_empty() { "" } else { " & " })
                .text("{ [name: string]: CustomEvent<any> }");
        }
        let events = (!all_events.is_empty()).then(|| self.side("Events", all_events));
        let takes_children = slots.has_default || (is_generic && !component.markup.slots.is_empty());
        let slots = slots.known.map(|it| self.side("Slots", it));

        let mut passed = props.clone().unwrap_or_default();
        if takes_children {
            passed.text(if passed.is_empty() { "" } else { " & " }).text("{ children?: any }");
        }
        let mut hidden = Code::default();
        for (name, side) in [("$$events", &events), ("$$slots", &slots)] {
            side.iter().for_each(|side| _ = hidden.text(&format!(" {name}?: ")).code(side).text(";"));
        }
        let (params, all) =
            (component.types.params(Owner::Signature), if passed.is_empty() { &no_props } else { &passed });
        let mut ty = Code::of("{\n  new ");
        ty.code(&params).text("(options: import(\"svelte\").ComponentConstructorOptions<").code(all);
        ty.text(">): import(\"svelte\").SvelteComponent<").code(all);
        [&events, &slots].into_iter().for_each(|side| _ = ty.text(", ").code(side.as_ref().unwrap_or(&nothing)));
        ty.text("> & { $$bindings?: ").code(&bindings).text(" }");
        exports.iter().for_each(|exports| _ = ty.text(" & ").code(exports));
        ty.text(";\n  ").code(&params).text("(internal: unknown, props: ");
        match (props.is_some(), hidden.is_empty()) {
            (true, true) => ty.code(&passed),
            (true, false) => ty.code(&passed).text(" & {").code(&hidden).text(" }"),
            (false, _) => {
                ty.text("{").code(&hidden).text(if is_generic && takes_children { " children?: any }" } else { " }" })
            }
        };
        ty.text("): ");
        exports.iter().for_each(|exports| _ = ty.code(exports).text(" & "));
        ty.text("{ $set?: any; $on?: any };\n  z_$$bindings?: ").code(&bindings).text(";\n}");
        (ty, true)
    }

    fn finish(self, instance: &Instance, ty: &Code, is_class: bool, source: &Source, out: &mut Translation) {
        let Writer { component, name, place, function, mut outer, inner, mut returned } = self;
        let (types, awaits) = (&component.types, component.instance.awaits());
        if ty.needs_instance {
            returned.text(" component: ").code(ty);
        }
        if !returned.is_empty() {
            out.push_for(&[reactive::HELPERS, events::HELPERS, slots::HELPERS].concat(), place);
            out.push(&format!("\n{}function {function}", if awaits { "async " } else { "" }));
            types.params(Owner::Signature).write(out, source, false);
            let mut body = Code::of("() {");
            body.code(&instance.body).code(&inner).text_for("\nreturn null as any as ", place);
            body.code(&returned.in_braces()).text(";\n}");
            body.write(out, source, true);
        }
        component.markup.doc.into_iter().for_each(|comment| outer.markup_doc(source.text, comment, "@component"));
        match ty.needs_instance {
            true => outer.text_for(
                &format!("\nconst {name} = ({}{function}()).component", if awaits { "await " } else { "" }),
                place,
            ),
            false => outer.text_for(&format!("\ndeclare const {name}: "), place).code(ty),
        };
        let instance_of = if is_class { "InstanceType" } else { "ReturnType" };
        outer.text_for(&format!(";\ntype {name}"), place).code(&types.params(Owner::Component));
        outer.text(&format!(" = {instance_of}<typeof {name}{}>;\nexport default {name};\n", types.arguments()));
        outer.write(out, source, false);
    }
}
