//! The packages in `types`, and a look at a file's text for the globals that it may declare. It errs towards too many.

use super::extension::{self, Kind};
use super::files::{File, Files};
use crate::base::names::is_identifier_part;
use crate::base::stack::on_large_stack;
use crate::syntax::ast::{Stmt, StmtKind};
use memchr::memmem;
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// The main file of each package in `types`.
pub fn type_packages(files: &Files) -> Vec<String> {
    files.resolver.type_packages(&files.settings.types)
}

pub fn may_declare_globals(file: &File, files: &Files) -> bool {
    let contents = file.contents();
    *contents.may_declare_globals.get_or_init(|| {
        let text = contents.text();
        let is_module_by_name = extension::split(&file.path).is_some_and(|(_, _, family)| family[0] != ".ts");
        let is_module =
            files.is_forced_module(file) || file.is_source() && is_module_by_name || has_module_syntax(text);
        match file.kind {
            Some(Kind::JavaScript) => !is_module && !["require(", "exports"].iter().any(|word| contains(text, word)),
            Some(Kind::TypeScript | Kind::Declaration) => !is_module || has_ambient_block(text),
            Some(Kind::Json) | None => false,
        }
    })
}

fn contains(text: &str, word: &str) -> bool {
    memmem::find(text.as_bytes(), word.as_bytes()).is_some()
}

/// In a script `export` is indented, inside a namespace.
fn has_module_syntax(text: &str) -> bool {
    static PORT: LazyLock<memmem::Finder> = LazyLock::new(|| memmem::Finder::new("port"));
    PORT.find_iter(text.as_bytes()).any(|at| {
        let (before, after) = (&text.as_bytes()[..at], &text.as_bytes()[at + 4..]);
        matches!(
            before,
            [b'i', b'm'] | [b'e', b'x'] | [.., b'\n' | b'\r', b'i', b'm'] | [.., b'\n' | b'\r', b'e', b'x']
        ) && matches!(after, [b' ' | b'\t' | b'{' | b'*' | b'"' | b'\'', ..])
    })
}

fn has_ambient_block(text: &str) -> bool {
    static DECLARE: LazyLock<memmem::Finder> = LazyLock::new(|| memmem::Finder::new("declare"));
    DECLARE.find_iter(text.as_bytes()).any(|at| {
        let rest = text[at + "declare".len()..].trim_start();
        rest.starts_with("global") || rest.starts_with("module")
    })
}

/// Whether the text declares one of `names`, or an ambient module that one of `specifiers` matches.
pub fn declares_any(text: &str, names: &FxHashSet<&str>, specifiers: &FxHashSet<&str>) -> bool {
    const KEYWORDS: [&str; 10] =
        ["interface", "type", "var", "let", "const", "function", "class", "namespace", "enum", "module"];
    let words = || text.split(|c| !is_identifier_part(c)).filter(|word| !word.is_empty());
    let declares_name =
        words().zip(words().skip(1)).any(|(keyword, name)| KEYWORDS.contains(&keyword) && names.contains(name));

    declares_name
        || block_names(text).any(|pattern| match pattern.split_once('*') {
            Some((before, after)) => specifiers.iter().any(|it| it.starts_with(before) && it.ends_with(after)),
            None => specifiers.contains(pattern),
        })
}

/// The specifiers of a module's `declare module` blocks.
pub fn augmented_modules(text: &str) -> impl Iterator<Item = &str> {
    block_names(if has_module_syntax(text) { text } else { "" })
}

/// A file with code may be a test or an optional part, whose augmentations are not meant for every consumer.
pub fn has_only_types(file: &File, files: &Files) -> bool {
 use StmtKind::{Empty, Export, Import, Interface, Namespace, TypeAlias};
 let is_type = |it: &Stmt| matches!(it.kind, Import(_) | Export(_) | Namespace(_) | Interface(_) | TypeAlias(_) | Empty);
 file.kind == Some(Kind::Declaration) || on_large_stack(|| files.bound(file).is_some_and(|it| it.file().parsed.statements.iter().all(is_type)))
}

fn block_names(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split("declare module").skip(1);
    names.filter_map(|rest| Some(rest.trim_start().strip_prefix(['"', '\''])?.split_once(['"', '\''])?.0))
}
