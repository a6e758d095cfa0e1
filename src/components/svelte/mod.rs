//! Translates a Svelte component into a module.
//!
//! `<script module>` is the module's own code. The other script becomes the body of a function, if the component's
//! type needs anything of it that is not a type. The default export is declared as svelte2tsx would declare it.

mod code;
mod declaration;
mod events;
mod exports;
mod instance;
mod markup;
mod props;
mod reactive;
mod runes;
mod script;
mod slots;
mod tokens;
mod types;

pub use runes::translate_module;

use super::{ScriptLanguage, Translation};
use crate::base::diagnostics::Problem;
use crate::base::diagnostics::component::unhandled;
use crate::base::{Bump, ColdSort, Span};
use crate::syntax::ast::{Modifiers, StmtKind};
use code::{Code, Source};
use exports::Export;
use markup::{Markup, Value, attribute, text_of};
use props::PropsRune;
use script::Script;
use tokens::Token;
use types::Types;

/// All that is read before anything is written.
struct Component<'a> {
    arena: &'a Bump,
    source: &'a str,
    markup: Markup<'a>,
    module: Script<'a>,
    instance: Script<'a>,
    /// Of the instance script and the markup.
    tokens: Vec<Token<'a>>,
    types: Types<'a>,
    exports: Vec<Export<'a>>,
    props_rune: Option<PropsRune<'a>>,
    has_runes: bool,
}

pub fn translate(source: &str, file_name: &str) -> Translation {
    let arena = Bump::new();
    let mut markup = markup::read(source);
    let mut problems = std::mem::take(&mut markup.problems);
    let language = language(&mut markup, source, &mut problems);
    let component = Component::read(&arena, source, markup, language, &mut problems);
    let instance = component.split_instance(&mut problems);

    let mut margins = [component.module.margins(), component.instance.margins()].concat();
    margins.cold_sort();
    let (source, mut out) = (Source { text: source, margins }, Translation::new(language));
    component.module_script(&mut problems).code(&instance.outer).write(&mut out, &source, false);
    runes::declare(&mut out, &[&component.module.tokens[..], &component.tokens].concat());
    component.declare(&instance, file_name, &source, &mut out);
    out.problems = problems;
    out
}

/// Takes out the scripts that cannot be read.
fn language(markup: &mut Markup, source: &str, problems: &mut Vec<Problem>) -> ScriptLanguage {
    let mut language = ScriptLanguage::JavaScript;
    for script in [&mut markup.module, &mut markup.instance] {
        let Some(tag) = script else { continue };
        let written = text_of(&tag.attributes, "lang", source).or_else(|| text_of(&tag.attributes, "type", source));
        let (form, help) = match written.map(|it| it.rsplit('/').next().unwrap_or(it)) {
            _ if attribute(&tag.attributes, "src").is_some() => {
                ("A script with `src`".to_owned(), "move its code here")
            }
            None | Some("js" | "javascript" | "module" | "babel") => continue,
            Some("ts" | "typescript") => {
                language = ScriptLanguage::TypeScript;
                continue;
            }
            Some(other) => (format!("A script in `{other}`"), "write it in JavaScript or TypeScript"),
        };
        problems.push(unhandled(tag.span, &form, "its props and exports are not declared", help));
        *script = None;
    }
    language
}

impl<'a> Component<'a> {
    fn read(
        arena: &'a Bump,
        source: &'a str,
        markup: Markup<'a>,
        language: ScriptLanguage,
        problems: &mut Vec<Problem>,
    ) -> Component<'a> {
        let module = Script::parse(arena, source, markup.module.as_ref(), language, problems);
        let instance = Script::parse(arena, source, markup.instance.as_ref(), language, problems);
        let tokens = [&instance.tokens[..], &markup.tokens].concat();
        let mut implicit = reactive::targets(&instance);
        let stores = reactive::stores(&tokens, &[&implicit[..], &module.names(), &instance.names()].concat());
        implicit.extend(stores.iter().chain(&markup.snippets).map(|(name, _)| *name));
        let mut types = Types::new(arena, source, &instance, &module, &implicit);
        problems.extend(types.settle(arena, &instance, markup.instance.as_ref()));
        problems.extend(types.unreachable().map(|span| {
            let (form, loss) = ("A value of the instance script in a type parameter", "its name leads nowhere");
            unhandled(span, form, loss, "move it to `<script module>`")
        }));
        let (exports, props_rune) = (exports::exports(&instance), PropsRune::find(&instance));
        let has_runes = props_rune.is_some()
            || instance.awaits()
            || tokens::uses(&tokens).any(|(it, after)| runes::is_rune(it, after));
        let mut component =
            Component { arena, source, markup, module, instance, tokens, types, exports, props_rune, has_runes };
        component.has_runes = component.option("runes").unwrap_or(has_runes);
        component
    }

    /// Whether the instance script or the markup uses a name.
    fn uses(&self, name: &str) -> bool {
        tokens::uses(&self.tokens).any(|(it, _)| it.text == name)
    }

    /// A switch of `<svelte:options>`.
    fn option(&self, name: &str) -> Option<bool> {
        let value = attribute(&self.markup.options, name)?.value;
        Some(!matches!(value, Value::Code(code) | Value::Text(code) if code.of(self.source) == "false"))
    }

    fn module_script(&self, problems: &mut Vec<Problem>) -> Code {
        let (mut code, mut rest) = (Code::default(), self.module.content);
        for statement in self.module.statements() {
            if statement.modifiers.contains(Modifiers::DEFAULT) || matches!(statement.kind, StmtKind::ExportDefault(_))
            {
                problems.push(instance::default_export(statement));
                code.copy(Span::new(rest.start, statement.span.start));
                rest.start = statement.span.end;
            }
        }
        // A comment at its end is about nothing that follows.
        code.copy(rest).text("\n;");
        code
    }
}
