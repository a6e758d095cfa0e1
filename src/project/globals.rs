//! The packages in `types`, and a look at a file's text that spares most modules the search for globals.

use super::extension::{self, Kind};
use super::files::{File, Files};
use crate::base::stack::on_large_stack;
use crate::syntax::ast::{Stmt, StmtKind};
use memchr::memmem;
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
            Some(Kind::Component) => has_ambient_block(text),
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

/// A file with code may be a test or an optional part, whose augmentations are not meant for every consumer.
pub fn has_only_types(file: &File, files: &Files) -> bool {
    use StmtKind::{Empty, Export, Import, Interface, Namespace, TypeAlias};
    let is_type =
        |it: &Stmt| matches!(it.kind, Import(_) | Export(_) | Namespace(_) | Interface(_) | TypeAlias(_) | Empty);
    file.kind == Some(Kind::Declaration)
        || on_large_stack(|| files.bound(file).is_some_and(|it| it.file().parsed.statements.iter().all(is_type)))
}
