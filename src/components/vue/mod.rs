//! Vue 3's single-file components.
//!
//! A plain `<script>` is a module already, whose options only lack their `defineComponent`. A `<script setup>` takes
//! all the other files here, starting with `setup.rs`.

mod component;
mod events;
mod hoisting;
mod macros;
mod markup;
mod names;
mod props;
mod script;
mod setup;
mod template;

use super::{ScriptLanguage, Translation};
use crate::base::Span;
use crate::base::diagnostics::Problem;
use crate::base::diagnostics::component::{malformed, unhandled};
use crate::syntax::ast::{Expr, ExprKind, Modifiers, Stmt, StmtKind};
use bumpalo::Bump;
use macros::Macros;
use markup::Element;
use script::Script;
use setup::{Generic, Parts};

#[derive(Default)]
struct Blocks<'a> {
    plain: Option<&'a Element<'a>>,
    setup: Option<&'a Element<'a>>,
    template: Option<&'a Element<'a>>,
}

pub fn translate(source: &str, file_name: &str) -> Translation {
    let (elements, fault) = markup::read(source);
    let mut problems = Vec::from_iter(fault);
    let blocks = Blocks::of(&elements, &mut problems);
    let mut translation = blocks.translate(source, file_name).unwrap_or_else(|problem| {
        let mut translation = Translation::new(ScriptLanguage::TypeScript);
        translation.push("declare const component: any;\nexport default component;\n");
        translation.report(problem);
        translation
    });
    translation.problems.append(&mut problems);
    translation
}

impl<'a> Blocks<'a> {
    fn of(elements: &'a [Element<'a>], problems: &mut Vec<Problem>) -> Self {
        let mut blocks = Blocks::default();
        for element in elements {
            let (slot, tag) = match element.name {
                "script" if element.attribute("setup").is_some() => (&mut blocks.setup, "script setup"),
                "script" => (&mut blocks.plain, "script"),
                "template" => (&mut blocks.template, "template"),
                _ => continue,
            };
            if slot.is_some() {
                problems.push(malformed(element.span, &format!("A component can have only one `<{tag}>`")));
            }
            slot.get_or_insert(element);
        }
        blocks
    }

    /// An error is what leaves nothing to declare.
    fn translate(&self, source: &str, file_name: &str) -> Result<Translation, Problem> {
        let scripts = || [self.plain, self.setup].into_iter().flatten();
        if let Some(src) = scripts().find_map(|script| script.value("src")) {
            let refusal = || malformed(src, "A component with `<script setup>` cannot take a script from `src`");
            return if self.setup.is_some() { Err(refusal()) } else { Ok(from_other_file(source, src)) };
        }
        let languages: Result<Vec<_>, _> = scripts().map(|script| language_of(script, source)).collect();
        let language = languages?.into_iter().max().unwrap_or(ScriptLanguage::TypeScript);
        let texts: Vec<&str> = scripts().map(|script| script.content.of(source)).collect();
        let vue = names::unused("vue".to_owned(), &texts);

        let (arena, mut module) = (Bump::new(), Translation::new(language));
        let read = |content| Script::read(&arena, source, content, language);
        let plain = self.plain.map(|script| read(script.content)).transpose()?;
        let exported = plain.as_ref().and_then(Script::default_export);
        if let Some(plain) = &plain {
            let lead = if self.setup.is_some() { "const __options = " } else { "export default " };
            copy_plain(plain, lead, &vue, source, &mut module);
            let other_default = plain.parsed.statements.iter().find(|it| exported.is_none() && exports_default(it));
            if let Some(statement) = other_default.filter(|_| self.setup.is_some()) {
                let (form, help) = ("This default export beside a `<script setup>`", "write `export default { … }`");
                return Err(unhandled(statement.span, form, "the component is declared as `any`", help));
            }
        }

        if self.setup.is_none() && plain.as_ref().is_some_and(|it| it.parsed.statements.iter().any(exports_default)) {
            return Ok(module);
        }

        let script = read(self.setup.map(|script| script.content).unwrap_or_default())?;
        let generic =
            self.setup.and_then(|script| script.value("generic")).filter(|it| !it.of(source).trim().is_empty());
        let generic = generic.map(|span| Generic::read(&arena, source, span)).transpose()?.unwrap_or_default();
        let macros = Macros::of(&script);
        module.problems.extend(exported.and_then(|(_, options)| unmerged_option(options)));
        module.problems.extend(self.template.filter(|_| macros.slots.is_none()).and_then(|it| unread(it, source)));
        let plain_doc = || plain.as_ref()?.doc_before(exported?.0.span.start);
        let doc = macros.options.and_then(|options| options.doc).or_else(plain_doc);
        let place = self.setup.or(self.template).map(|block| block.span).unwrap_or_default();
        let (plain, template) = (plain.as_ref(), self.template);
        let parts = Parts { source, script: &script, plain, template, macros: &macros, texts: &texts, vue: &vue };
        Ok(setup::translate(parts, generic, super::common::component_name(file_name), (doc, place), module))
    }
}

fn language_of(script: &Element, source: &str) -> Result<ScriptLanguage, Problem> {
    let Some(lang) = script.value("lang") else { return Ok(ScriptLanguage::JavaScript) };
    Ok(match lang.of(source) {
        "js" | "javascript" | "mjs" => ScriptLanguage::JavaScript,
        "jsx" => ScriptLanguage::Jsx,
        "ts" | "typescript" | "mts" => ScriptLanguage::TypeScript,
        "tsx" => ScriptLanguage::Tsx,
        other => {
            let (form, help) = (format!("A script in `{other}`"), "write it in JavaScript or TypeScript");
            return Err(unhandled(lang, &form, "the component is declared as `any`", help));
        }
    })
}

/// `<script src="./a.ts">`
fn from_other_file(source: &str, src: Span) -> Translation {
    let path = src.of(source);
    // A consumer's compiler would refuse `.ts`.
    let importable = [(".ts", ".js"), (".tsx", ".js"), (".mts", ".mjs"), (".cts", ".cjs")]
        .into_iter()
        .find_map(|(written, imported)| Some(path.strip_suffix(written)?.to_owned() + imported));
    let from = names::quoted(importable.as_deref().unwrap_or(path));
    let mut module = Translation::new(ScriptLanguage::TypeScript);
    module.push_for(&format!("export * from {from};\nexport {{ default }} from {from};\n"), src);
    module
}

/// Copies the plain script, with `lead` in the place of its `export default`.
fn copy_plain(script: &Script, lead: &str, vue: &str, source: &str, module: &mut Translation) {
    let mut rest = script.content;
    // After the script's own imports, so that its licence stays first.
    let imports = script.parsed.statements.iter().take_while(|it| matches!(it.kind, StmtKind::Import(_))).last();
    if let Some(last) = imports {
        module.copy(source, Span::new(rest.start, last.span.end));
        module.push(&import_of_vue(vue));
        rest.start = last.span.end;
    }
    if let Some((statement, value)) = script.default_export() {
        let is_bare = matches!(value.without_parens().kind, ExprKind::Object(_));
        let value_start = if let StmtKind::ExportDefault(it) = statement.kind { it.span } else { value.span };
        let keywords = Span::new(statement.span.start, statement.span.start + "export".len() as u32);
        let head = Span::new(keywords.end, value_start.start).of(source).trim_start();
        module.copy(source, Span::new(rest.start, statement.span.start));
        module.push_advised(lead, keywords, "annotate the props, data, computed values and methods that it depends on");
        // A JSDoc cast stands between the keywords and the value.
        let comments = head.strip_prefix("default").unwrap_or_default();
        module.push(&if is_bare { format!("{vue}.defineComponent({comments}") } else { comments.to_owned() });
        module.copy(source, value_start);
        module.push(if is_bare { ")" } else { "" });
        rest.start = value_start.end;
    }
    module.copy(source, rest);
    module.push(&if imports.is_some() { "\n;\n".to_owned() } else { import_of_vue(vue) });
}

fn import_of_vue(name: &str) -> String {
    format!("\n;import * as {name} from \"vue\";\n")
}

fn exports_default(statement: &Stmt) -> bool {
    match statement.kind {
        StmtKind::ExportDefault(_) => true,
        StmtKind::Export(export) => export.names.iter().any(|it| it.exported.is_some_and(|it| it.text == "default")),
        _ => statement.modifiers.contains(Modifiers::DEFAULT),
    }
}

/// Vue merges the options of a `<script>` into a `<script setup>` beside it. Most have no bearing on the type.
fn unmerged_option<'a>(exported: &'a Expr<'a>) -> Option<Problem> {
    let options =
        if let ExprKind::Call(call) = script::bare(exported).kind { call.arguments.first()? } else { exported };
    let keys = macros::properties(options).iter().map(|property| property.key);
    let key = keys.into_iter().find(|key| matches!(key.name, "props" | "emits" | "mixins" | "extends"))?;
    let form = format!("The option `{}` beside a `<script setup>`", key.name);
    Some(unhandled(key.span, &form, "what it adds is not declared", "use `defineProps` and `defineEmits`"))
}

/// The warning for a template whose slots cannot be seen.
fn unread(template: &Element, source: &str) -> Option<Problem> {
    let (place, form) = match (template.value("src"), template.value("lang").filter(|it| it.of(source) != "html")) {
        (Some(src), _) => (src, "A template in another file".to_owned()),
        (_, lang) => (lang?, format!("A {} template", super::common::capitalized(lang?.of(source)))),
    };
    Some(unhandled(place, &form, "its slots are not declared", "declare them with `defineSlots`"))
}
