//! A `<script setup>` becomes a function that nothing calls, and a type alias for each side of the component.
//!
//! A side is written as its author did where that is valid in the module. Otherwise the function returns it, and the
//! alias asks for that result to be worked out. So the script's own variables never show in the declarations.

use super::generic::Generic;
use super::hoisting::Hoisting;
use super::macros::{self, Macro, Macros, TemplateRef};
use super::markup::Element;
use super::names;
use super::props::Model;
use super::script::Script;
use super::template;
use crate::base::{ColdSort, Span};
use crate::components::Translation;
use crate::syntax::EVALUATED;
use crate::syntax::types::Written;

pub struct Setup<'a> {
    pub source: &'a str,
    pub script: &'a Script<'a>,
    pub plain: Option<&'a Script<'a>>,
    pub macros: &'a Macros<'a>,
    pub generic: Generic<'a>,
    /// The component's, which the aliases start with.
    pub name: String,
    /// The name of the import of Vue.
    pub vue: &'a str,
    pub module: Translation,
    /// The statements of the function.
    pub body: Translation,
    /// The members of its result.
    result: Translation,
    hoisting: Hoisting<'a>,
    /// The texts of both scripts.
    texts: &'a [&'a str],
}

/// One side of a component, as the text of a type.
pub struct Side {
    pub code: Translation,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Form {
    /// The declarations have its text.
    Written,
    /// They have what it comes to.
    Evaluated,
    /// The same, for one that uses the names inside the setup function.
    Local,
}

/// What `mod.rs` has read of the file.
pub struct Parts<'a> {
    pub source: &'a str,
    pub script: &'a Script<'a>,
    pub plain: Option<&'a Script<'a>>,
    pub template: Option<&'a Element<'a>>,
    pub macros: &'a Macros<'a>,
    pub texts: &'a [&'a str],
    pub vue: &'a str,
}

/// Appends to `module`, which has the plain script. The component gets the comment `doc`, and maps to `place`.
pub fn translate<'a>(
    parts: Parts<'a>,
    generic: Generic<'a>,
    name: String,
    (doc, place): (Option<Span>, Span),
    module: Translation,
) -> Translation {
    let Parts { source, script, plain, template, macros, texts, vue } = parts;
    let hoisting = Hoisting::new(script, plain, generic.text, &generic.names);
    let (body, result) = (Translation::new(module.language), Translation::new(module.language));
    let mut setup = Setup { source, script, plain, macros, generic, name, vue, module, body, result, hoisting, texts };
    let with_refs = template.filter(|it| it.has_ref && !macros.template_refs.is_empty());
    let assertion = |it: &TemplateRef| {
        let value = format!("__Member<typeof __markup.refs, {}>", names::quoted(it.name));
        (it.end, format!(" as Readonly<{vue}.ShallowRef<{value} | null>>"))
    };
    let mut assertions: Vec<_> = macros.template_refs.iter().filter(|_| with_refs.is_some()).map(assertion).collect();
    let of_model = |it: &Macro<'a>| Some((it.span.end, format!(" as {}", Model::new(it).written_result(source, vue)?)));
    assertions.extend(macros.models.iter().filter_map(of_model));
    assertions.cold_sort();
    setup.hoisting.split(source, &assertions, &mut setup.module, &mut setup.body);
    if plain.is_none() {
        setup.module.push(&super::plain::import_of_vue(vue));
    }
    setup.module.problems.extend_from_slice(&macros.problems);

    let (props, events, exposed) = (setup.props(), setup.events(), setup.exposed());
    let with_slots = template.filter(|it| it.has_slot && macros.slots.is_none());
    if let Some(template) = with_slots.or(with_refs) {
        template::translate(&mut setup, template, &props, events.as_ref());
    }
    let slots = match (macros.slots, with_slots) {
        (Some(call), _) => call.type_argument(0).map(|ty| (setup.side_of(ty), call.place())),
        (None, template) => template.map(|template| {
            let mut side = setup.side(Form::Local);
            side.code.push("typeof __markup.slots");
            (side, template::first_slot(template))
        }),
    };
    let slots = slots.map(|(side, place)| setup.declare("Slots", side, place, template::HELP));
    setup.write_function();
    setup.write_component(&super::component::Sides { props, events, slots, exposed }, doc, place);
    setup.module
}

impl<'a> Setup<'a> {
    pub fn side(&self, form: Form) -> Side {
        Side { code: Translation::new(self.module.language), form }
    }

    pub fn side_of(&self, ty: &'a Written<'a>) -> Side {
        let mut side = self.side(Form::Written);
        self.copy_type(ty, &mut side);
        side
    }

    pub fn copy_type(&self, ty: &'a Written<'a>, side: &mut Side) {
        side.code.copy(self.source, ty.span);
        if self.is_local(ty) {
            side.form = Form::Local;
        }
    }

    pub fn is_local(&self, ty: &'a Written<'a>) -> bool {
        self.script.names_in(ty).any(|name| self.hoisting.locals.contains(name))
    }

    /// Starts a member of an object type, on a line of its own.
    pub fn member(&self, doc: Option<Span>, name: &str, place: Span, side: &mut Side) {
        if let Some(doc) = doc {
            let comment = doc.of(self.source).lines().map(str::trim).collect::<Vec<_>>().join("\n   ");
            side.code.push_for(&format!("\n  {comment}"), place);
        }
        side.code.push_for(&format!("\n  {}", names::key(name)), place);
    }

    /// Adds a constant to the function, and returns a side that is its type. `wrapper` is a function to pass it through.
    pub fn type_of(&mut self, name: &str, wrapper: &str, value: Span) -> Side {
        self.body.push_for(&format!("const {name} = {wrapper}("), value);
        self.body.copy(self.source, value);
        self.body.push(");\n");
        let mut side = self.side(Form::Local);
        side.code.push_for(&format!("typeof {name}"), value);
        side
    }

    pub fn unused_name(&self, suffix: &str) -> String {
        names::unused([&self.name, suffix].concat(), self.texts)
    }

    /// Declares a side, and returns how to refer to it. `help` is for a warning about its type, which points at `place`.
    pub fn declare(&mut self, suffix: &str, side: Side, place: Span, help: &'static str) -> String {
        let text = &side.code.text;
        if side.form == Form::Written && !text.contains(|c: char| "{(|&?/\n".contains(c)) && text.len() < 60 {
            return side.code.text;
        }
        let (name, Generic { of_alias, arguments, .. }) = (self.unused_name(suffix), &self.generic);
        self.module.push_advised(&format!("type {name}{of_alias} = "), place, help);
        match side.form {
            Form::Written => self.module.append(side.code),
            Form::Evaluated => {
                self.module.push(&format!("{EVALUATED}<"));
                self.module.append(side.code);
                self.module.push(">");
            }
            Form::Local => {
                self.module.push(&format!("{EVALUATED}<__Setup{arguments}[\"sides\"][\"{suffix}\"]>"));
                self.result.push_for(&format!("{suffix}: "), place);
                self.result.append(side.code);
                self.result.push(";\n");
            }
        }
        self.module.push(";\n");
        name + arguments
    }

    fn exposed(&mut self) -> Option<String> {
        let expose = self.macros.expose?;
        let side = match expose.type_argument(0) {
            Some(ty) => self.side_of(ty),
            None => self.type_of("__exposed", "", expose.argument()?.span),
        };
        Some(self.declare("Exposed", side, expose.place(), "annotate what is exposed"))
    }

    fn write_function(&mut self) {
        self.module.push_for(&format!("type {EVALUATED}<T> = T;\n"), Span::default());
        let is_bound = |name: &&&str| {
            self.script.names().chain(self.plain.into_iter().flat_map(Script::names)).any(|it| it == **name)
        };
        let missing: Vec<&str> = macros::NAMES.iter().filter(|name| !is_bound(name)).copied().collect();
        self.module.push(&format!("import {{ {} }} from \"vue\";\n", missing.join(", ")));
        if self.result.text.is_empty() {
            return;
        }
        let empty = || Translation::new(self.module.language);
        let (body, result) = (std::mem::replace(&mut self.body, empty()), std::mem::replace(&mut self.result, empty()));
        // A field has the function's result without `ReturnType`, whose test would work out every side at once.
        self.module.push("declare function __resultOf<Sides>(setup: () => Promise<Sides>): Sides;\n");
        self.module.push(&format!("class __Setup{} {{ sides = __resultOf(async () => {{\n", self.generic.of_alias));
        self.module.append(body);
        self.module.push("return null! as {\n");
        self.module.append(result);
        self.module.push("};\n}) }\n");
    }
}
