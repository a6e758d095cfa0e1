//! Classes, and constructor functions as classes.

use super::comments::Subject;
use super::functions::Owner;
use super::output::Level;
use super::values::value_members;
use super::written::{Within, required_arguments};
use super::{Heading, Lowerer};
use crate::base::Meaning;
use crate::base::model::{DeclarationKind, Exported, GapKind, MarkKind};
use crate::base::names::{is_binding_name, is_identifier_name};
use crate::bind::{ClassShape, Declaration, Symbol};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{Expr, ExprKind, Ident, Modifiers};
use crate::syntax::types::{Keyword, TypeNode, keyword};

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
        head: Heading<'a>,
        subject: Subject<'a>,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let Some(class) = symbol.class() else { return };
        let site = self.site(declaration, head.name);
        let has_tag = |kind| class.doc.is_some_and(|doc| doc.tag(kind).is_some());
        // An old constructor may be called without `new` too.
        let is_callable = class.node.is_none() && (has_tag(TagKind::Returns) || !has_tag(TagKind::Class));
        let merged = if self.file.is_js() { Default::default() } else { symbol.function_scopes() };
        if is_callable || !merged.is_empty() {
            self.function(
                Heading { kind: DeclarationKind::Function, keyword: "function ", ..head },
                Subject { kind: "function", ..subject },
                Owner::of(site, declaration),
                if is_callable { &class.constructors[..1] } else { &merged },
            );
        }
        let has_abstract_member =
            || class.instance.iter().any(|member| self.modifiers(member).contains(Modifiers::ABSTRACT));
        let is_abstract = class.node.is_some_and(|node| node.is_abstract)
            || (self.options.jsdoc.abstract_tag && (has_tag(TagKind::Abstract) || has_abstract_member()));
        let in_namespace: Vec<_> = value_members(symbol)
            .filter(|member| is_identifier_name(member.name) && self.aliased(member).is_some())
            .collect();
        self.declaration(
            Heading { keyword: if is_abstract { "abstract class " } else { "class " }, ..head },
            subject,
            |this| {
                this.here.blame.name = site;
                this.binding(|this| {
                    this.written_type_params(class.scope.type_params, Within::of(class.scope));
                    this.heritage(class, site, head);
                    this.push(" ");
                    this.block(|this| this.class_members(symbol, class, &in_namespace, subject.origin));
                });
            },
        );
        self.assigned_namespace(
            Heading { kind: DeclarationKind::Namespace, keyword: "namespace ", ..head },
            Subject::default(),
            &in_namespace,
        );
    }

    fn heritage(&mut self, class: &'a ClassShape<'a>, site: Ident<'a>, head: Heading<'a>) {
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
            self.written_type(ty, Within::of(class.scope), Level::Any);
            // Only a dotted name can stand here, and the clause adds nothing to the class's type.
            let name = self.model.text[start..].split('<').next().unwrap_or_default();
            let is_name = name.split('.').all(is_binding_name) && Keyword::named(name).is_none();
            if is_name { separator = ", " } else { self.roll_back(checkpoint) }
        }
    }

    fn base_class(&mut self, class: &'a ClassShape<'a>, base: &'a Expr<'a>, site: Ident<'a>, head: Heading<'a>) {
        let mut parentheses =
            std::iter::successors(
                Some(base),
                |it| if let ExprKind::Paren(inner) = it.kind { Some(inner) } else { None },
            );
        let is_cast = parentheses
            .any(|it| matches!(it.kind, ExprKind::Paren(_)) && self.file.typing_doc(it.span.start).is_some());
        let dotted = if is_cast { base } else { base.without_parens() }.dotted_name();
        let path = dotted.and_then(|names| self.value_name(&names, class.scope)).filter(|path| path.is_expression());
        let path = path.or_else(|| self.value_path(self.ask().base_constructor(class.symbol)?));
        match path.filter(|path| path.is_expression()) {
            Some(path) => self.path(&path, Meaning::Value),
            None => {
                let name = self.fresh_name(self.arena.alloc_str(&format!("{}_base", head.name)), true);
                let (site, position) = (Ident { span: base.span, ..site }, head.position.saturating_sub(1));
                self.bases.push(Base { name, class, site, position });
                self.name(name, MarkKind::Reference(Meaning::Value));
            }
        }
        let mut arguments = self.base_arguments(class).to_vec();
        if self.file.is_js()
            && let Some(base) = self.names.entity(class.scope, base.without_parens(), Meaning::Value).symbol()
        {
            let required = required_arguments(self.type_params_of(base).unwrap_or_default());
            arguments.resize(arguments.len().max(required), keyword(Keyword::Any));
        }
        self.type_arguments(&arguments, |this, it| this.written_type(it, Within::of(class.scope), Level::Any));
    }

    /// From `@extends`, or else from `extends`.
    fn base_arguments(&self, class: &'a ClassShape<'a>) -> &'a [&'a TypeNode<'a>] {
        match self.file.doc_type(class.doc, TagKind::Extends).map(|tag| Within::of(class.scope).tree(tag)) {
            Some(TypeNode::Name(name)) if !name.arguments.is_empty() => name.arguments,
            _ => class.node.map_or(&[], |node| node.extends_arguments),
        }
    }

    pub(super) fn base_constant(&mut self, base: Base<'a>) {
        let head = Heading {
            kind: DeclarationKind::Variable,
            keyword: "const ",
            name: base.name,
            exported: Exported::No,
            position: base.position,
        };
        self.declaration(head, Subject::default(), |this| {
            this.checked(GapKind::Base, base.site, |this| {
                this.push(": ");
                let ask = this.ask();
                let Some(ty) = ask.base_constructor(base.class.symbol) else { return this.push("any") };
                match ty.peeled() {
                    // A guess that is no constructor would not compile.
                    (nearest, Some(stuck)) if !ask.is_constructor(nearest) => this.give_up(None, stuck, Level::Any),
                    _ => this.ty(ty, Level::Any),
                }
            });
            this.push(";");
        });
    }
}
