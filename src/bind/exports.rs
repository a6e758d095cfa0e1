//! A module's table of exports, for the files that import it.

use super::{AssignedIn, Declaration, DeclarationKind, EXPORT_ASSIGNMENT, File, ImportBinding, Scope, Symbol, Table};
use crate::syntax::ast::{Ident, Imported, Modifiers, PropertyKey, Stmt, StmtKind};

impl<'a> File<'a> {
    /// Every export by name, but those of `export *`.
    pub fn exports(&'a self) -> &'a Table<'a> {
        self.exports.get_or_fill(self.arena(), |arena| arena.alloc(Table::default()), |table| self.bind_exports(table))
    }

    fn bind_exports(&'a self, table: &'a Table<'a>) {
        let (module, scope) = (self.module(), self.scope());
        module.bound_members().entries().for_each(|(name, symbol)| table.set(name, symbol));
        for symbol in scope.symbols().iter() {
            for declaration in symbol.declarations() {
                if declaration.modifiers.contains(Modifiers::DEFAULT) {
                    table.set("default", symbol);
                } else if declaration.modifiers.contains(Modifiers::EXPORT)
                    || (self.exports_everything && !declaration.is_alias())
                {
                    // A typedef and a CommonJS export may share a name, and then both must be found.
                    match table.get(symbol.name).filter(|other| !other.is(symbol)) {
                        Some(assigned) => assigned.exported_namesake.set(symbol),
                        None => table.set(symbol.name, symbol),
                    }
                }
            }
        }
        for statement in self.parsed.statements.iter().chain(self.doc_exports()) {
            bind_statement(scope, module, table, statement);
        }
    }

    /// `@export { A } from "x"`, as statements.
    pub fn doc_exports(&'a self) -> &'a [Stmt<'a>] {
        self.scope().symbols();
        self.doc_exports.get().copied().unwrap_or_default()
    }
}

impl<'a> Symbol<'a> {
    /// `export default a` and `module.exports = a`, which export all that `a` is, whatever `@type` they have.
    pub fn is_whole_export(&self) -> bool {
        self.name == EXPORT_ASSIGNMENT || (self.name == "default" && self.is_listed())
    }

    /// The other symbol of this name in the same table, if there is one.
    pub fn namesake(&'a self) -> Option<&'a Symbol<'a>> {
        let file = self.scope.file;
        let is_top_export = match self.parent {
            Some(parent) => parent.is_module(),
            None => {
                self.scope.parent.is_none() && self.declarations().any(|it| it.modifiers.contains(Modifiers::EXPORT))
            }
        };
        if is_top_export {
            file.exports();
        }
        self.exported_namesake.get().or(self.imported_namesake.get())
    }
}

/// Adds what an export list, `export default` or `export =` exports to the `table` of `owner`.
pub(super) fn bind_statement<'a>(scope: &'a Scope<'a>, owner: &'a Symbol<'a>, table: &Table<'a>, statement: &Stmt<'a>) {
    let (arena, at) = (scope.file.bump(), statement.span.start);
    let export = |kind, name: Ident<'a>| {
        let symbol = Symbol::new(name.text, scope, Some(owner));
        symbol.add(Declaration::new(kind, scope, at, PropertyKey::text(name), Modifiers::empty()));
        symbol.mark_listed();
        match table.get(name.text) {
            Some(declared) => declared.exported_namesake.set(symbol),
            None => table.set(name.text, symbol),
        }
    };
    match statement.kind {
        StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => {
            let text = if matches!(statement.kind, StmtKind::ExportDefault(_)) { "default" } else { EXPORT_ASSIGNMENT };
            export(
                DeclarationKind::Assigned(Some(scope.file.parsed.expr(value)), AssignedIn::Outside),
                Ident { text, span: value.span },
            );
        }
        StmtKind::Export(list) => {
            for name in list.names {
                let Some(exported) = name.exported else { continue };
                let imported = name.local.map_or(Imported::Namespace, |local| Imported::Named(local.text));
                match (list.from, name.local) {
                    (Some(from), _) => export(
                        DeclarationKind::Import(arena.alloc(ImportBinding {
                            from,
                            imported,
                            type_only: name.type_only,
                        })),
                        exported,
                    ),
                    (None, local) => export(
                        DeclarationKind::Alias(arena.alloc_slice_copy(local.map(|it| it.text).as_slice())),
                        exported,
                    ),
                }
            }
        }
        _ => {}
    }
}
