//! Interfaces, type aliases and typedefs.

use super::comments::Subject;
use super::gaps::Blame;
use super::output::Level;
use super::written::Within;
use super::{Heading, Lowerer};
use crate::base::model::{DeclarationKind, Exported, GapKind};
use crate::base::{Meaning, Stuck};
use crate::bind::{Declaration, DeclarationKind as Bound, Symbol, Typedef};
use crate::syntax::EVALUATED;
use crate::syntax::ast::{Ident, TypeDeclaration};
use crate::syntax::types::{Definition, NameNode, TypeNode};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn type_declaration(
        &mut self,
        head: Heading<'a>,
        it: &'a TypeDeclaration<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let is_interface = head.kind == DeclarationKind::Interface;
        self.declaration(
            head,
            Subject::new(if is_interface { "interface" } else { "type" }, it.name.text, declaration.origin()),
            |this| {
                this.here.blame = Blame { kind: GapKind::Variable, name: it.name };
                match this.to_evaluate(it, declaration) {
                    Some((symbol, definition)) => this.evaluated(symbol, definition, it.name),
                    None => this.copied_or_printed(it, declaration, is_interface),
                }
                this.push(if is_interface { "" } else { ";" });
            },
        );
    }

    /// See [`EVALUATED`].
    fn to_evaluate(
        &self,
        it: &'a TypeDeclaration<'a>,
        declaration: &'a Declaration<'a>,
    ) -> Option<(&'a Symbol<'a>, &'a Definition<'a>)> {
        let is_alias = self.file.parsed.language.is_translated && matches!(declaration.kind, Bound::TypeAlias(_));
        let definition = is_alias.then(|| self.file.definition(it, false))??;
        matches!(definition.body, TypeNode::Name(NameNode { path: [EVALUATED], .. })).then_some(())?;
        Some((declaration.scope.symbol(it.name.text, Meaning::Type)?, definition))
    }

    fn evaluated(&mut self, symbol: &'a Symbol<'a>, definition: &'a Definition<'a>, name: Ident<'a>) {
        self.binding(|this| {
            let within = Within::of(symbol.scope).with(definition.type_params, &[], this.arena);
            this.written_type_params(definition.type_params, within);
            this.push(" = ");
            this.checked(GapKind::Variable, name, |this| match this.ask().declared_type(symbol) {
                ty if ty.alias.is_some_and(|alias| alias.symbol.is(symbol)) => this.structure(ty, Level::Any),
                ty => this.ty(ty, Level::Any),
            });
        });
    }

    fn copied_or_printed(&mut self, it: &'a TypeDeclaration<'a>, declaration: &'a Declaration<'a>, is_interface: bool) {
        let checkpoint = self.checkpoint();
        self.push(if it.span.of(self.file.text).starts_with('<') { "" } else { " " });
        if self.file.written(it).is_some_and(|written| self.copied(written, Within::of(declaration.scope))) {
            return;
        }
        self.roll_back(checkpoint);
        match self.file.definition(it, is_interface) {
            Some(definition) => self.definition(definition, declaration, is_interface),
            None => {
                self.note_stuck(Stuck::Complex);
                self.push(if is_interface { " {}" } else { " = any" });
            }
        }
    }

    pub(super) fn typedef(&mut self, head: Heading<'a>, typedef: &'a Typedef<'a>, declaration: &'a Declaration<'a>) {
        self.report_malformed_in(typedef.doc, Some(typedef.index));
        self.declaration(head, Subject::new("type", declaration.key.name, declaration.origin()), |this| {
            this.here.blame = Blame { kind: GapKind::Variable, name: declaration.key.ident() };
            this.definition(typedef.definition(this.file), declaration, false);
            this.push(";");
        });
    }

    fn definition(&mut self, definition: &'a Definition<'a>, declaration: &'a Declaration<'a>, is_interface: bool) {
        let within = Within::of(declaration.scope).with(definition.type_params, &[], self.arena);
        // What stands before a dot in an ES module is a namespace, whose only type is its `typeof`.
        let is_namespace =
            self.used_as_namespace.contains(declaration.key.name) && self.names.is_alone() && self.file.is_es_module;
        self.binding(|this| {
            this.written_type_params(definition.type_params, within);
            this.push(if definition.extends.is_empty() { "" } else { " extends " });
            this.separated(definition.extends, ", ", |this, base| this.written_type(base, within, Level::Any));
            this.push(if is_interface { " " } else { " = " });
            this.push(if is_namespace { "typeof " } else { "" });
            let body = |this: &mut Self| this.written_type(definition.body, within, Level::Any);
            if is_interface { body(this) } else { this.checked(GapKind::Variable, declaration.key.ident(), body) }
        });
    }

    /// The `A` of `@typedef A.B`.
    pub(super) fn typedef_namespace(&mut self, head: Heading<'a>, symbol: &'a Symbol<'a>) {
        self.declaration(head, Subject { name: symbol.name, ..Subject::default() }, |this| {
            this.push(" ");
            this.block(|this| {
                for (member, declaration) in
                    symbol.member_list().flat_map(|member| member.declarations().map(move |it| (member, it)))
                {
                    let head = |kind, keyword| Heading {
                        kind,
                        keyword,
                        name: member.name,
                        exported: Exported::Named,
                        position: declaration.at,
                    };
                    match declaration.kind {
                        _ if this.is_stripped(declaration.origin()) => {}
                        Bound::Typedef(typedef) => {
                            this.typedef(head(DeclarationKind::TypeAlias, "type "), typedef, declaration)
                        }
                        Bound::TypedefNamespace if this.claim(member, declaration) => {
                            this.typedef_namespace(head(DeclarationKind::Namespace, "namespace "), member)
                        }
                        _ => {}
                    }
                }
            });
        });
    }
}
