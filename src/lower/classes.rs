//! Classes, and constructor functions as classes.

use super::types::Level;
use super::values::value_members;
use super::*;
use crate::bind::{ClassShape, This};
use crate::infer::{Stuck, required_type_arguments};
use crate::syntax::ast::{ExprKind, Modifiers};
use crate::types::{Keyword, Named, Root, Type, keyword};

/// `class A extends mixin(B)` extends a constant of that expression's type.
pub(super) struct Base<'a> {
    name: &'a str,
    class: &'a ClassShape<'a>,
    site: Ident<'a>,
    position: u32,
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn class(
        &mut self,
        head: Head<'a>,
        subject: Subject<'a>,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let Some(class) = symbol.class() else { return };
        let site = self.site(declaration, head.name);
        let has_tag = |kind| class.doc.is_some_and(|doc| doc.tag(kind).is_some());
        // An old constructor may be called without `new` too.
        if class.node.is_none() && (has_tag(TagKind::Returns) || !has_tag(TagKind::Class)) {
            let function = class.constructors[0].context().map(|context| {
                class.scope.parent.unwrap_or(class.scope).function(context.function, This::Instance(symbol), None)
            });
            self.function(
                Head { kind: DeclarationKind::Function, keyword: "function ", ..head },
                Subject { kind: "function", ..subject },
                site,
                function.as_slice(),
            );
        }
        let has_abstract_member =
            || class.instance.iter().any(|member| self.checker.member_modifiers(member).contains(Modifiers::ABSTRACT));
        let is_abstract = class.node.is_some_and(|node| node.is_abstract)
            || (self.options.jsdoc.abstract_tag && (has_tag(TagKind::Abstract) || has_abstract_member()));
        let in_namespace: Vec<_> = value_members(symbol)
            .filter(|member| crate::base::names::is_identifier_name(member.name) && self.aliased(member).is_some())
            .collect();
        self.declaration(
            Head { keyword: if is_abstract { "abstract class " } else { "class " }, ..head },
            subject,
            |this| {
                let outer = this.place.type_params.len();
                this.place.site = site.span;
                this.type_params(class.scope.closed_type_params());
                this.heritage(class, site, head);
                this.push(" ");
                this.block(|this| this.class_members(symbol, class, &in_namespace, subject.origin));
                this.place.type_params.truncate(outer);
            },
        );
        self.assigned_namespace(
            Head { kind: DeclarationKind::Namespace, keyword: "namespace ", ..head },
            Subject::default(),
            &in_namespace,
        );
    }

    fn heritage(&mut self, class: &'a ClassShape<'a>, site: Ident<'a>, head: Head<'a>) {
        if let Some(base) = class.node.and_then(|node| node.extends).map(|base| self.file.parsed.expr(base)) {
            self.push(" extends ");
            if matches!(base.kind, ExprKind::Null) {
                self.push("null")
            } else {
                self.checked(GapKind::Base, Ident { span: base.span, ..site }, |this| {
                    this.base_class(class, base, site, head)
                })
            }
        }
        let tags =
            class.doc.into_iter().flat_map(|doc| doc.tags_of(None)).filter(|tag| tag.kind == TagKind::Implements);
        let written = class
            .node
            .map_or(&[][..], |node| node.implements)
            .iter()
            .copied()
            .chain(tags.filter_map(|tag| Some(self.file.tag_type(tag)?.ty)));
        let mut separator = " implements ";
        for ty in written.collect::<Vec<_>>() {
            let checkpoint = self.checkpoint();
            self.push(separator);
            let start = self.model.text.len();
            self.ty(class.scope.close(ty), Level::Any);
            // Only a dotted name can stand here, and the clause adds nothing to the class's type.
            let name = self.model.text[start..].split('<').next().unwrap_or_default();
            let is_name = name.split('.').all(crate::base::names::is_binding_name) && Keyword::named(name).is_none();
            if is_name { separator = ", " } else { self.roll_back(checkpoint) }
        }
    }

    fn base_class(
        &mut self,
        class: &'a ClassShape<'a>,
        base: &'a crate::syntax::ast::Expr<'a>,
        site: Ident<'a>,
        head: Head<'a>,
    ) {
        let checker = self.checker;
        let is_cast = self.file.typing_doc(base.span.start).is_some();
        let named = if is_cast { base } else { base.without_parens() }.dotted_name().map(|parts| {
            let root = class.scope.symbol(parts[0], Meaning::Value).map_or(Root::Global(parts[0]), Root::Symbol);
            Named { path: checker.list(&parts[1..]), is_typeof: true, ..Named::new(root, &[]) }
        });
        let by_name = named.and_then(|named| self.value_path(checker.named(named)));
        match by_name.or_else(|| checker.quietly(|| self.value_path(checker.base_value(class)?))) {
            Some(path) => self.path(&path, Meaning::Value),
            None => {
                let name = self.fresh_name(self.file.arena.alloc_str(&format!("{}_base", head.name)), true);
                self.bases.push(Base {
                    name,
                    class,
                    site: Ident { span: base.span, ..site },
                    position: head.position.saturating_sub(1),
                });
                self.name(name, MarkKind::Reference(Meaning::Value));
            }
        }
        let mut arguments = checker.base_arguments(class).to_vec();
        if self.file.is_js() {
            let required = match (
                named.map(|named| named.root),
                checker.quietly(|| checker.base_value(class).map(|base| *checker.structure(base))),
            ) {
                (Some(Root::Global(name)), _) => required_type_arguments(name),
                (_, Some(Type::Entity(base))) => base
                    .class()
                    .map_or(0, |base| base.scope.type_params.iter().filter(|param| param.default.is_none()).count()),
                _ => 0,
            };
            arguments.resize(arguments.len().max(required), keyword(Keyword::Any));
        }
        self.type_arguments(&arguments);
    }

    pub(super) fn base_constant(&mut self, base: Base<'a>) {
        let head = Head {
            kind: DeclarationKind::Variable,
            keyword: "const ",
            name: base.name,
            exported: Exported::No,
            position: base.position,
        };
        self.declaration(head, Subject::default(), |this| {
            this.annotation(GapKind::Base, base.site, |checker| {
                match checker.apart(|| checker.base_value(base.class).map(|ty| checker.force(ty))) {
                    (Some(ty), None) => ty,
                    (Some(ty), Some(doubt)) if checker.quietly(|| checker.is_constructor(ty)) => {
                        checker.doubt(doubt);
                        ty
                    }
                    // A guess that is no constructor would not compile.
                    (_, doubt) => checker.unresolved(doubt.unwrap_or(Stuck::Complex)),
                }
            });
            this.push(";");
        });
    }
}
