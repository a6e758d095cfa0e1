//! Keeps an import that no declaration names, if it brings a global or an augmentation that the output needs.

use super::added_module;
use super::routes::imported_modules;
use crate::base::model::StatementKind;
use crate::bind::{File, Origin, Symbol};
use crate::lower::Lowerer;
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
        for &source in &self.routes.global_sources {
            let reaches = |module: &ModuleRef<'a>, limit| {
                let start = self.imported_file(module);
                start.is_some_and(|start| self.reached_from(start, limit, |_| true).iter().any(|it| it.is(source)))
            };
            let first_to_reach = |limit| dropped.iter().copied().find(|module| reaches(module, limit));
            if !named.iter().chain(&kept).any(|module| reaches(module, 1)) {
                kept.extend(first_to_reach(1).or_else(|| first_to_reach(SEARCHED)));
            }
        }
        kept.sort_by_key(|module| module.span);
        kept.dedup_by_key(|module| module.span);
        for module in kept {
            let from = self.statement_specifier(&ModuleRef { attributes: "", is_require: false, ..*module });
            self.documented_statement(StatementKind::SideEffectImport(from), Origin::default(), module.span.start);
        }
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
