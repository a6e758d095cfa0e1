//! Keeps an import or a reference that no declaration names, if it brings a global or an augmentation that the output needs.

use super::added_module;
use super::routes::{imported_modules, package_name};
use crate::base::model::{Mark, MarkKind, StatementKind};
use crate::base::{ColdSort, Meaning};
use crate::bind::{File, Origin, Symbol};
use crate::lower::Lowerer;
use crate::syntax::ast::StmtKind;
use crate::syntax::types::ModuleRef;

/// How many files behind an import are searched for a global.
const SEARCHED: usize = 200;

impl<'a> Lowerer<'_, 'a> {
    /// Runs last, when all that the output names is known.
    pub(in crate::lower) fn keep_needed_imports(&mut self) {
        if self.names.is_alone() || self.file.parsed.language.is_ambient {
            return;
        }
        let is_named = |module: &&ModuleRef| self.model.specifiers.iter().any(|it| it.value == module.value);
        let (named, dropped): (Vec<&ModuleRef>, Vec<&ModuleRef>) = imported_modules(self.file).partition(is_named);
        let mut kept: Vec<_> = dropped.iter().copied().filter(|module| self.augments_output(module)).collect();
        let globals = self.unstandard_globals(&dropped);
        let declares_one = |module: &ModuleRef<'a>| {
            self.imported_file(module).is_some_and(|file| globals.iter().any(|name| declares_global(file, name)))
        };
        kept.extend(dropped.iter().copied().filter(|module| !globals.is_empty() && declares_one(module)));
        let mut added = Vec::new();
        for &source in &self.routes.global_sources {
            let reaches = |module: &ModuleRef<'a>, limit| {
                let start = self.imported_file(module);
                start.is_some_and(|start| self.reached_from(start, limit, |_| true).iter().any(|it| it.is(source)))
            };
            let first_to_reach = |limit| dropped.iter().copied().find(|module| reaches(module, limit));
            if !named.iter().chain(&kept).any(|module| reaches(module, 1)) {
                match first_to_reach(1).or_else(|| first_to_reach(SEARCHED)) {
                    Some(module) => kept.push(module),
                    None if named.iter().any(|module| reaches(module, SEARCHED)) => {}
                    None => added.extend(self.entry_of(source)),
                }
            }
        }
        self.keep_needed_references(&globals);
        kept.cold_sort_by_key(|module| module.span);
        kept.dedup_by_key(|module| module.span);
        for module in kept.into_iter().chain(&added) {
            let from = self.statement_specifier(&ModuleRef { attributes: "", is_require: false, ..*module });
            self.documented_statement(StatementKind::SideEffectImport(from), Origin::default(), module.span.start);
        }
    }

    /// The globals in the output that the standard library lacks. None is looked for unless something may bring it.
    fn unstandard_globals(&self, dropped: &[&ModuleRef]) -> Vec<&'a str> {
        if dropped.is_empty() && self.dropped_references.is_empty() {
            return Vec::new();
        }
        let unstandard = |mark: &Mark| {
            let (MarkKind::Global(meaning), name) = (mark.kind, self.model.str(mark.span)) else { return None };
            (name != "globalThis" && self.names.standard_global(name, meaning).is_none())
                .then(|| &*self.arena.alloc_str(name))
        };
        let mut names: Vec<_> = self.model.marks.iter().filter_map(unstandard).collect();
        names.cold_sort();
        names.dedup();
        names
    }

    /// A `/// <reference types>` stays if its package declares one of `globals`.
    fn keep_needed_references(&mut self, globals: &[&'a str]) {
        for reference in std::mem::take(&mut self.dropped_references) {
            let is_of_package = |name: &&'a str| {
                let symbol = [Meaning::Type, Meaning::Namespace, Meaning::Value]
                    .into_iter()
                    .find_map(|it| self.names.global(name, it));
                symbol.is_some_and(|it| self.names.is_in_package(it.scope.file, package_name(&reference.value)))
            };
            if globals.iter().any(is_of_package) {
                self.model.references.push(reference);
            }
        }
    }

    /// The specifier of a file that is an entry of one of the project's dependencies.
    fn entry_of(&self, file: &'a File<'a>) -> Option<ModuleRef<'a>> {
        let entries = self.names.package_entries(self.file, file);
        self.names.specifier(self.file, file).filter(|it| it.attributes.is_empty() && entries.contains(&it.value))
    }

    fn imported_file(&self, module: &ModuleRef<'a>) -> Option<&'a File<'a>> {
        Some(self.names.module(self.file, module).symbol()?.scope.file)
    }

    /// Whether a module has a `declare module` block for this file, or for a module that the output names.
    fn augments_output(&self, module: &ModuleRef<'a>) -> bool {
        // A file with no inference has read no package, and is not made to.
        if !module.value.starts_with('.') && !self.has_asked.get() {
            return false;
        }
        let Some(file) = self.imported_file(module).filter(|file| file.is_es_module) else { return false };
        let is_in_output = |target: &'a Symbol<'a>| {
            target.scope.file.is(self.file)
                || self.model.distinct_specifiers().into_iter().any(|specifier| {
                    let named = self.module_symbol(self.file, &added_module(self.arena.alloc_str(specifier)));
                    named.is_some_and(|it| it.is(target))
                })
        };
        let blocks = file.ambient_modules().member_list();
        blocks.filter_map(|block| self.module_symbol(file, &added_module(block.name))).any(is_in_output)
    }
}

/// In a `declare global` block, or as its UMD name.
fn declares_global<'a>(file: &'a File<'a>, name: &str) -> bool {
    let is_umd_name = |kind| matches!(kind, StmtKind::ExportAsNamespace(own) if own.text == name);
    file.globals().member(name).is_some() || file.parsed.statements.iter().any(|it| is_umd_name(it.kind))
}
