//! `exports.a =` as named exports, and `module.exports =` as `export =` with a namespace for the rest.

use super::comments::Subject;
use super::output::Level;
use super::values::{Form, value_members};
use super::{Heading, Lowerer};
use crate::base::Meaning;
use crate::base::model::{DeclarationKind, Exported, GapKind, Import, Imported, StatementKind};
use crate::base::names::is_identifier_name;
use crate::bind::{Declaration, DeclarationKind as Bound, EXPORT_ASSIGNMENT, Origin, Symbol};
use crate::syntax::ast::Modifiers;
use crate::types::{Flags, Kind};

impl<'a> Lowerer<'_, 'a> {
    fn named_exports(&self) -> Vec<&'a Symbol<'a>> {
        let is_assigned =
            |member: &&'a Symbol<'a>| member.parent.is_some_and(|parent| parent.is_module()) && !member.is_listed();
        let is_public = |member: &&'a Symbol<'a>| {
            member.name != EXPORT_ASSIGNMENT
                && !(member.name == "__esModule"
                    && member.declarations().all(|it| matches!(it.kind, Bound::Defined(_))))
                && !member.declarations().any(|it| self.is_stripped(it.origin()))
        };
        self.file
            .module()
            .member_list()
            .filter(is_assigned)
            .filter(is_public)
            .filter(|it| !self.is_unreleased(it, None))
            .collect()
    }

    pub(super) fn commonjs_exports(&mut self) {
        if self.has_export_assignment {
            return;
        }
        for export in self.named_exports() {
            let Some(declaration) = export.declaration(Meaning::Value) else { continue };
            if self.reexport(export, declaration) {
                continue;
            }
            let Some(local) = self.export_value(export) else { continue };
            let is_declared_here = self.given_name(export) == Some(local);
            if local == export.name && !is_declared_here {
                self.listed.insert(local);
            }
            if !(is_declared_here && local == export.name) {
                let has_own_doc = is_declared_here || export.assigned_class().is_some();
                self.export_local(
                    local,
                    export.name,
                    false,
                    if has_own_doc { Origin { at: 0, ..declaration.origin() } } else { declaration.origin() },
                    declaration.at + 2,
                );
            }
        }
    }

    /// `exports.a = require("x")` and `exports.a = require("x").b` pass on types too.
    fn reexport(&mut self, export: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> bool {
        let Some(local) = self.required_value(export, declaration) else { return false };
        self.export_local(local, export.name, false, declaration.origin(), declaration.at + 2);
        true
    }

    /// Imports what a member is set to, if that is a `require`, and answers its name.
    fn required_value(&mut self, export: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Option<&'a str> {
        let is_plain = export.declarations().nth(1).is_none() && declaration.annotation().is_none();
        let (root, path) = declaration.simple_value().filter(|_| is_plain)?.member_chain();
        let module = root.required_module().filter(|_| path.len() <= 1)?;
        let imported = path.first().map_or(Imported::Require, |name| Imported::Named(self.stored(name.text)));
        let name = self.fresh_name(export.name, true);
        let import =
            Import { local: self.stored(name), imported, from: self.statement_specifier(&module), type_only: false };
        self.documented_statement(StatementKind::Import(import), Origin::default(), declaration.at);
        Some(name)
    }

    /// Runs last, when it is known which typedefs are in the output.
    pub(super) fn assigned_exports(&mut self) {
        let Some(assigned) = self.file.module().member(EXPORT_ASSIGNMENT) else { return };
        let Some(declaration) = assigned.declaration(Meaning::Value) else { return };
        let (mut values, position) = (self.named_exports(), u32::MAX - 1);
        let target = self.aliased(assigned).unwrap_or(assigned);
        let is_imported = target.import().is_some()
            || declaration.simple_value().is_some_and(|value| value.required_module().is_some());
        let takes_values = !is_imported
            && !matches!(self.form(target), Form::Variable)
            && values.iter().all(|it| is_identifier_name(it.name));
        if !is_imported {
            values.retain(|value| target.member(value.name).is_none_or(|own| !own.has(Meaning::Value)));
        }
        let name = if values.is_empty() || takes_values {
            let Some(name) = self.required_value(assigned, declaration).or_else(|| self.export_value(assigned)) else {
                return;
            };
            name
        } else {
            self.combined(assigned, declaration, std::mem::take(&mut values))
        };
        self.export_assignment(name, u32::MAX);
        let is_written_type = |it: &Declaration<'a>| {
            it.modifiers.contains(Modifiers::EXPORT)
                && self.emitted.get(it.index)
                && !self.is_stripped(it.origin())
                && !(self.has_release() && self.imports_unreleased(it))
        };
        let is_listed = |symbol: &Symbol| {
            values.iter().any(|value| {
                value.name == symbol.name
                    && value.declarations().any(|it| it.simple_value().is_some_and(|it| it.is_ident(symbol.name)))
            })
        };
        let is_static = |symbol: &Symbol| {
            value_members(target).any(|own| {
                own.name == symbol.name
                    && own.declarations().any(|it| it.simple_value().is_some_and(|it| it.is_ident(symbol.name)))
            })
        };
        let types: Vec<_> = self
            .file
            .scope()
            .symbols()
            .iter()
            .filter(|symbol| symbol.declarations().any(is_written_type) && !is_listed(symbol) && !is_static(symbol))
            .collect();
        if (types.is_empty() && values.is_empty()) || (is_imported && self.generated.get(name) != Some(&false)) {
            return;
        }
        let mut locals = Vec::new();
        for value in values {
            let required =
                value.declaration(Meaning::Value).and_then(|declaration| self.required_value(value, declaration));
            locals.extend(required.or_else(|| self.export_value(value)).map(|local| (local, value.name)));
        }
        // Two entries of one name would clash, so there the type is declared again under it.
        let (clashing, types): (Vec<_>, Vec<_>) = types.into_iter().partition(|it| {
            locals.iter().any(|(_, name)| *name == it.name) || (it.has(Meaning::Value) && !takes_values)
        });
        locals.extend(types.into_iter().map(|symbol| (self.output_name(symbol), symbol.name)));
        let head =
            Heading { kind: DeclarationKind::Namespace, keyword: "namespace ", name, exported: Exported::No, position };
        self.declaration(head, Subject::default(), |this| {
            this.push(" ");
            this.block(|this| {
                for (local, name) in locals {
                    this.listed_in_namespace(local, name);
                }
                for declaration in clashing.iter().filter_map(|symbol| symbol.declaration(Meaning::Type)) {
                    if let Bound::Typedef(typedef) = declaration.kind {
                        this.typedef(
                            Heading {
                                kind: DeclarationKind::TypeAlias,
                                keyword: "type ",
                                name: declaration.key.name,
                                exported: Exported::Named,
                                position,
                            },
                            typedef,
                            declaration,
                        );
                    }
                }
            });
        });
    }

    /// `declare const _exports: Assigned & { others }`, for a value that no namespace can merge with.
    fn combined(
        &mut self,
        assigned: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
        others: Vec<&'a Symbol<'a>>,
    ) -> &'a str {
        let name = self.fresh_name(EXPORT_ASSIGNMENT, false);
        let head = Heading {
            kind: DeclarationKind::Variable,
            keyword: "const ",
            name,
            exported: Exported::No,
            position: declaration.at,
        };
        self.declaration(head, Subject::new("variable", name, declaration.origin()), |this| {
            this.push(": ");
            this.checked(GapKind::DefaultExport, this.site(declaration, name), |this| {
                let own = this.ask().own_value(assigned);
                let nearest = own.peeled().0;
                if matches!(nearest.kind, Kind::Intrinsic(_)) || nearest.is(Flags::BOOLEAN) {
                    return this.ty(own, Level::Any);
                }
                this.with_members(own, &others);
            });
            this.push(";");
        });
        name
    }
}
