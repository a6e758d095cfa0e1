//! A module's table of exports, for the files that import it.

use super::*;
use crate::jsdoc::TagKind;
use crate::syntax::ast::*;
use crate::syntax::import_or_export_in_doc;

impl<'a> File<'a> {
    /// Every export by name, but those of `export *`.
    pub fn exports(&'a self) -> &'a Table<'a> {
        let (module, scope) = (self.module(), self.scope());
        let table = module.members();
        if self.has_bound_exports.replace(true) {
            return table;
        }
        for symbol in scope.symbols().iter() {
            for declaration in symbol.declarations() {
                if declaration.modifiers.contains(Modifiers::DEFAULT) {
                    table.set("default", symbol);
                } else if declaration.modifiers.contains(Modifiers::EXPORT)
                    || (self.exports_everything && !declaration.is_alias())
                {
                    // A typedef and a CommonJS export may share a name, and then both must be found.
                    match table.get(symbol.name).filter(|other| !other.is(symbol)) {
                        Some(assigned) => assigned.namesake.set(Some(symbol)),
                        None => table.set(symbol.name, symbol),
                    }
                }
            }
        }
        for statement in self.parsed.statements.iter().copied().chain(self.doc_exports()) {
            bind_statement(scope, module, &statement);
        }
        table
    }

    /// `@export { A } from "x"`, as statements.
    pub fn doc_exports(&'a self) -> impl Iterator<Item = Stmt<'a>> {
        self.module();
        let tags = self.split_docs().filter(|doc| self.is_js() && doc.has(TagKind::Export)).flat_map(|doc| doc.tags);
        tags.filter(|tag| tag.kind == TagKind::Export).filter_map(|tag| {
            Some(Stmt {
                span: tag.span,
                modifiers: Modifiers::empty(),
                kind: import_or_export_in_doc(self.arena, self.text, tag.text, false)?,
            })
        })
    }
}

impl<'a> Symbol<'a> {
    /// `export default a` and `module.exports = a`, which export all that `a` is, whatever `@type` they have.
    pub fn is_whole_export(&self) -> bool {
        self.name == EXPORT_ASSIGNMENT || (self.name == "default" && self.is_listed())
    }

    pub fn is_listed(&self) -> bool {
        self.is_listed.get()
    }

    /// The other symbol of this name in the same table, if there is one.
    pub fn namesake(&self) -> Option<&'a Symbol<'a>> {
        self.namesake.get()
    }
}

/// Adds what an export list, `export default` or `export =` exports to `owner`.
pub(super) fn bind_statement<'a>(scope: &'a Scope<'a>, owner: &'a Symbol<'a>, statement: &Stmt<'a>) {
    let (arena, at) = (scope.file.arena, statement.span.start);
    let export = |kind, name: Ident<'a>| {
        let symbol = Symbol::new(name.text, scope, Some(owner));
        symbol.add(Declaration::new(kind, scope, at, PropertyKey::text(name), Modifiers::empty()));
        symbol.is_listed.set(true);
        match owner.member(name.text) {
            Some(declared) => declared.namesake.set(Some(symbol)),
            None => owner.members().set(name.text, symbol),
        }
    };
    match statement.kind {
        StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => {
            let text = if matches!(statement.kind, StmtKind::ExportDefault(_)) { "default" } else { EXPORT_ASSIGNMENT };
            export(
                DeclarationKind::Assigned(Some(scope.file.parsed.expr(value)), Place::Outside),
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
