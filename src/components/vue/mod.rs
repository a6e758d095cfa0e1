//! Vue 3's single-file components.
//!
//! `plain.rs` is for a plain `<script>`. A `<script setup>` takes all the other files here, starting with `setup.rs`.

mod component;
mod events;
mod generic;
mod hoisting;
mod macros;
mod markup;
mod names;
mod plain;
mod props;
mod script;
mod setup;
mod template;

use super::{ScriptLanguage, Translation};
use crate::base::Bump;
use crate::base::diagnostics::Problem;
use crate::base::diagnostics::component::{malformed, unhandled};
use generic::Generic;
use macros::Macros;
use markup::Element;
use plain::{commonjs_export, copy_plain, exports_default, from_other_file, unmerged_option};
use script::Script;
use setup::Parts;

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

        plain.as_ref().and_then(commonjs_export).map_or(Ok(()), Err)?;

        let script = read(self.setup.map(|script| script.content).unwrap_or_default())?;
        let generic =
            self.setup.and_then(|script| script.value("generic")).filter(|it| !it.of(source).trim().is_empty());
        let generic = generic.map(|span| Generic::read(&arena, source, span)).transpose()?.unwrap_or_default();
        let macros = Macros::of(&script);
        module.problems.extend(plain.as_ref().zip(exported).and_then(|(plain, (_, it))| unmerged_option(plain, it)));
        module.problems.extend(macros.options.and_then(|call| unmerged_option(&script, call.argument()?)));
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

/// The warning for a template whose slots cannot be seen.
fn unread(template: &Element, source: &str) -> Option<Problem> {
    let (place, form) = match (template.value("src"), template.value("lang").filter(|it| it.of(source) != "html")) {
        (Some(src), _) => (src, "A template in another file".to_owned()),
        (_, lang) => (lang?, format!("A {} template", super::common::capitalized(lang?.of(source)))),
    };
    Some(unhandled(place, &form, "its slots are not declared", "declare them with `defineSlots`"))
}
