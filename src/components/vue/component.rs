//! The type of a `<script setup>` component, made of its sides. Vue's own types do the rest, in the consumer's compiler.

use super::events::Events;
use super::generic::Generic;
use super::names;
use super::props::Props;
use super::setup::Setup;
use super::template::GLOBALS;
use crate::base::Span;

/// Each is how the module refers to a type.
pub struct Sides {
    pub props: Props,
    pub events: Option<Events>,
    pub slots: Option<String>,
    pub exposed: Option<String>,
}

impl Setup<'_> {
    pub fn write_component(&mut self, sides: &Sides, doc: Option<Span>, place: Span) {
        let is_taken = self.unused_name("") != self.name || GLOBALS.contains(&self.name.as_str());
        let name = if is_taken { self.unused_name("Component") } else { self.name.clone() };
        let ty = if self.generic.arguments.is_empty() { self.constructor(sides) } else { self.function(sides, place) };
        self.module.push_for("\n", place);
        doc.into_iter().for_each(|doc| self.module.copy(self.source, doc));
        self.module.push_for(&format!("\ndeclare const {name}: {ty};\nexport default {name};\n"), place);
    }

    fn constructor(&self, Sides { props, events, slots, exposed }: &Sides) -> String {
        let vue = self.vue;
        let from_options = props.options.as_ref().map(|options| format!("{vue}.ExtractPropTypes<{options}>"));
        let all = intersection([props.typed.clone(), from_options, props.models.clone()]);
        let readonly = |ty: &String| format!("Readonly<{ty}>");
        let resolved = intersection([Some(readonly(&all)), events.as_ref().map(|it| readonly(&it.listeners))]);
        // A default may be for a prop that only one member of a union has.
        let defaulted = match (props.defaulted.join(" | "), props.defaulted.len()) {
            (_, 0) => None,
            (names, _) => Some(format!("Required<Pick<{all}, Extract<keyof {}, {names}>>>", grouped(&all))),
        };
        let of_options = props.options.as_ref().map(|options| format!("{vue}.ExtractDefaultPropTypes<{options}>"));
        let defaults = intersection([of_options, defaulted]);
        let (exposed, emits) = (exposed.as_deref().unwrap_or("{}"), events.as_ref().map_or("{}", |it| &it.emits));
        // Options mark a prop with a default as present, so it is for the last argument to make it optional.
        let makes_defaults_optional = props.options.is_some();
        let component = if all == "{}" && events.is_none() {
            format!("{vue}.DefineComponent<{{}}, {exposed}, {{}}, {{}}, {{}}>")
        } else {
            format!(
                "{vue}.DefineComponent<
  {all}, {exposed}, {{}}, {{}}, {{}}, {vue}.ComponentOptionsMixin, {vue}.ComponentOptionsMixin,
  {emits}, string, {vue}.PublicProps,
  {resolved},
  {defaults},
  {{}}, {{}}, {{}}, string, {vue}.ComponentProvideOptions, {makes_defaults_optional}
>"
            )
        };
        intersection([Some(component), slots.as_ref().map(|slots| format!("(new () => {{ $slots: {slots} }})"))])
    }

    /// Only a function can infer type arguments from props. Vue's language tools find the rest in `__ctx`, and let a
    /// template pass other attributes through the global `__VLS_PROPS_FALLBACK`.
    fn function(&mut self, Sides { props, events, slots, exposed }: &Sides, place: Span) -> String {
        let (vue, context) = (self.vue, self.unused_name("Signature"));
        let Generic { of_function, of_alias, arguments, .. } = &self.generic;
        let from_options = props.options.as_ref().map(|options| format!("{vue}.ExtractPublicPropTypes<{options}>"));
        let listeners = events.as_ref().map(|it| it.listeners.clone());
        let public = Some(format!("{vue}.PublicProps"));
        let props = intersection([props.typed.clone(), from_options, props.models.clone(), listeners, public]);
        let exposed = exposed.as_ref().map_or("{}".to_owned(), |it| format!("{vue}.ShallowUnwrapRef<{it}>"));
        let emit = events.as_ref().map_or("{}".to_owned(), |it| format!("{vue}.EmitFn<{}>", it.emits));
        let (slots, other) = (slots.as_deref().unwrap_or("{}"), names::unused("Other".to_owned(), &[of_alias]));
        let declaration = format!(
            "type {context}{of_alias} = {{
  props: {props}
    & (typeof globalThis extends {{ __VLS_PROPS_FALLBACK: infer {other} }} ? {other} : {{}});
  slots: {slots};
  emit: {emit};
  expose: (exposed: {exposed}) => void;
  attrs: any;
}};
"
        );
        let context = context + arguments;
        let function = format!(
            "{of_function}(
  props: {context}[\"props\"],
  context?: Pick<{context}, \"attrs\" | \"emit\" | \"slots\">,
  expose?: {context}[\"expose\"],
) => {vue}.VNode & {{ __ctx?: {context} }}"
        );
        self.module.push_for(&declaration, place);
        function
    }
}

pub fn intersection<const N: usize>(parts: [Option<String>; N]) -> String {
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { "{}".to_owned() } else { parts.join(" & ") }
}

fn grouped(ty: &str) -> String {
    if ty.contains(' ') { format!("({ty})") } else { ty.to_owned() }
}
