//! What one file asks for, and what it gives to files that do not import it.

use super::globals::all_declared_in;
use super::merging::is_augmentation;
use super::standard::LibSet;
use super::{Request, glance, requests};
use crate::bind::File;
use crate::syntax::ast::StmtKind;
use crate::syntax::references::references;
use rustc_hash::FxHashSet;

#[derive(Debug, Default, PartialEq)]
pub struct Summary {
    /// In source order.
    pub requests: Vec<Request>,
    /// The globals that it may declare, a name of `export as namespace` included.
    pub globals: Vec<Box<str>>,
    /// The names and patterns of its `declare module` blocks.
    pub modules: Vec<Box<str>>,
    /// Some of those blocks add to a module.
    pub augments: bool,
    pub(super) libs: LibSet,
}

impl Summary {
    pub fn of<'a>(file: &'a File<'a>) -> Summary {
        let umd_names = file.parsed.statements.iter().filter_map(|statement| match statement.kind {
            StmtKind::ExportAsNamespace(name) => Some(name.text),
            _ => None,
        });
        Summary {
            requests: requests::of(file),
            globals: all_declared_in(file).map(|symbol| symbol.name).chain(umd_names).map(Box::from).collect(),
            modules: file.ambient_modules().member_list().map(|block| block.name.into()).collect(),
            augments: file.ambient_modules().member_list().any(is_augmentation),
            libs: referenced_libs(file.text),
        }
    }

    /// The summary of a declaration file, without parsing it. `None` where only the parser can tell.
    pub fn of_declarations(text: &str) -> Option<Summary> {
        let mut summary = glance::summarize(text)?;
        summary.requests.splice(..0, requests::reference_requests(text));
        Some(Summary { libs: referenced_libs(text), ..summary })
    }

    /// Whether it declares one of these globals, or a module that one of these specifiers matches.
    pub fn declares_any(&self, names: &FxHashSet<&str>, specifiers: &FxHashSet<&str>) -> bool {
        let is_matched = |pattern: &str| match pattern.split_once('*') {
            Some((before, after)) => specifiers.iter().any(|it| it.starts_with(before) && it.ends_with(after)),
            None => specifiers.contains(pattern),
        };
        self.globals.iter().any(|name| names.contains(&**name)) || self.modules.iter().any(|name| is_matched(name))
    }

    /// The specifiers of the modules that it may add to.
    pub fn augmented_modules(&self) -> impl Iterator<Item = &str> {
        self.modules.iter().filter(|_| self.augments).map(|name| &**name)
    }

    /// Whether the file bears on those that do not import it.
    pub fn contributes(&self) -> bool {
        !self.globals.is_empty() || !self.modules.is_empty() || self.libs != LibSet::default()
    }
}

pub(super) fn referenced_libs(text: &str) -> LibSet {
    let libs = references(text).into_iter().filter(|reference| reference.kind == "lib");
    libs.fold(LibSet::default(), |set, reference| set.with(LibSet::named(reference.value)))
}
