//! What the frameworks read in the same way: a file's name, a statement's names, and docs in the markup.

use crate::base::names::{is_identifier_part, to_binding_name};
use crate::syntax::ast::{Ident, Stmt, StmtKind};

/// `src/date-picker.vue` and `date-picker/index.svelte` give `DatePicker`.
pub fn component_name(file_name: &str) -> String {
    let mut steps = file_name.rsplit(['/', '\\']);
    let stem = steps.next().and_then(|name| name.rsplit_once('.')).map_or("", |(stem, _)| stem);
    let stem = if stem == "index" { steps.next().unwrap_or(stem) } else { stem };
    let name: String = stem.split(|c| !is_identifier_part(c)).map(capitalized).collect();
    if name.is_empty() { "Component".to_owned() } else { to_binding_name(&name) }
}

pub fn capitalized(name: &str) -> String {
    let mut chars = name.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// What a statement declares or imports.
pub fn declared_by<'a>(statement: &Stmt<'a>) -> Vec<Ident<'a>> {
    let mut names = Vec::new();
    match statement.kind {
        StmtKind::Import(import) => names.extend(import.names.unwrap_or_default().iter().map(|it| it.local)),
        StmtKind::Variables(_, list) => list.iter().for_each(|it| it.pattern.each_name(&mut |name| names.push(name))),
        StmtKind::Function(function) => names.extend(function.name),
        StmtKind::Class(class) => names.extend(class.name),
        StmtKind::Interface(it) | StmtKind::TypeAlias(it) => names.push(it.name),
        StmtKind::Enum(it) => names.push(it.name),
        StmtKind::Namespace(it) => names.push(it.name),
        StmtKind::Alias(name, _) => names.push(*name),
        _ => {}
    }
    names
}

/// The text of a markup's comment as a doc comment. Its lines keep their indentation relative to each other.
pub fn doc_comment(text: &str) -> Option<String> {
    let text = text.replace("*/", "*\\/");
    let mut lines = text.lines().map(str::trim_end);
    let first = lines.next()?;
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = lines.clone().filter(|it| !it.is_empty()).map(indent).min().unwrap_or_default();
    let text = lines.fold(first.to_owned(), |text, line| text + "\n" + line.get(margin..).unwrap_or_default());
    Some(match text.trim() {
        "" => return None,
        line if !line.contains('\n') => format!("/** {line} */"),
        text => text.lines().fold("/**".to_owned(), |doc, line| doc + format!("\n * {line}").trim_end()) + "\n */",
    })
}
