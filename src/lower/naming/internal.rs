//! A written name for another file's `@internal` or unreleased type, which that file's output no longer has.

use super::Path;
use super::own::is_enum_member;
use crate::base::Meaning;
use crate::bind::{Scope, Symbol};
use crate::lower::Lowerer;
use crate::program::Named;
use crate::syntax::types::NameNode;

impl<'a> Lowerer<'_, 'a> {
    /// The stripped type that a name means, if it comes through an import.
    pub(in crate::lower) fn internal_type(&self, name: &NameNode<'a>, scope: &'a Scope<'a>) -> Option<&'a Symbol<'a>> {
        let import = || Some(scope.symbol(name.path.first()?, Meaning::Type)?.import()?.from);
        let module = name.module.or_else(import).filter(|_| self.may_import_internals())?;
        // No package is read for this.
        if !module.value.starts_with(['.', '#', '~']) && !module.value.starts_with("@/") {
            return None;
        }
        let Named::Type(symbol) = self.names.type_name(scope, name, scope.file.is_js()) else { return None };
        let home = symbol.scope.file;
        (!home.is(self.file) && !self.names.is_installed(home) && self.is_internal(symbol)).then_some(symbol)
    }

    #[inline]
    pub(in crate::lower) fn may_import_internals(&self) -> bool {
        self.options.strip_internal && !self.names.is_alone()
    }

    pub(in crate::lower) fn internal_path(&mut self, name: &NameNode<'a>, scope: &'a Scope<'a>) -> Option<Path<'a>> {
        let symbol = self.internal_type(name, scope)?;
        Some(self.own_internal(symbol))
    }

    /// A copy of the type that a name means, where `release` leaves that name out.
    pub(in crate::lower) fn unreleased_path(&mut self, name: &NameNode<'a>, scope: &'a Scope<'a>) -> Option<Path<'a>> {
        let Named::Type(symbol) = self.names.type_name(scope, name, scope.file.is_js()) else { return None };
        (!is_enum_member(symbol)).then(|| self.own_internal(symbol))
    }
}
