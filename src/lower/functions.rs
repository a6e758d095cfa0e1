//! The signatures of the file's own functions, and their overloads. The engine is asked only for what is not written.

use super::comments::Subject;
use super::output::Level;
use super::value_types::plain_literal;
use super::written::Within;
use super::{Heading, Lowerer};
use crate::base::Meaning;
use crate::base::model::{GapKind, MarkKind};
use crate::base::names::{is_binding_name, to_binding_name};
use crate::bind::{Declaration, DeclarationKind, DocSignature, HeadParam, Origin, Scope};
use crate::jsdoc::TagKind;
use crate::program::Named;
use crate::syntax::ast::{ClassMemberKind, Function, FunctionBody, Ident, Modifiers, Pattern};
use crate::syntax::types::{Keyword, TypeNode};
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// `(a: A) => R`
    Arrow,
    /// `(a: A): R`
    Method,
    /// `(a: A)`
    Constructor,
}

/// The declaration that a signature is of.
#[derive(Clone, Copy)]
pub(super) struct Owner<'a> {
    /// What a warning about the result points at.
    pub name: Ident<'a>,
    /// Unlike a declaration or a method, a function expression that never ends returns `never`.
    pub is_expression: bool,
}

/// A signature that callers see.
#[derive(Clone, Copy)]
pub(super) enum Overload<'a> {
    Declared(&'a Scope<'a>),
    /// An `@overload`, with the scope of its function.
    Tag(&'a DocSignature<'a>, &'a Scope<'a>),
}

impl Style {
    pub fn after_params(self) -> &'static str {
        match self {
            Style::Arrow => ") => ",
            Style::Method => "): ",
            Style::Constructor => ")",
        }
    }
}

impl<'a> Owner<'a> {
    pub fn of(name: Ident<'a>, declaration: &Declaration<'a>) -> Self {
        let is_expression = match declaration.kind {
            DeclarationKind::Function(_) => false,
            DeclarationKind::Member(member) => matches!(member.kind, ClassMemberKind::Property(..)),
            _ => true,
        };
        Owner { name, is_expression }
    }
}

impl<'a> Overload<'a> {
    pub fn origin(self) -> Origin<'a> {
        match self {
            Overload::Declared(scope) => scope.head().origin,
            Overload::Tag(it, scope) => Origin { tag: Some(&it.doc.tags[it.index as usize]), ..scope.head().origin },
        }
    }

    fn param_names(self) -> SmallVec<[&'a str; 8]> {
        match self {
            Overload::Declared(scope) => scope.head().params.iter().map(|param| param.name).collect(),
            Overload::Tag(it, _) => it.written.params.iter().map(|param| param.name).collect(),
        }
    }
}

fn function_of<'a>(scope: &Scope<'a>) -> Option<&'a Function<'a>> {
    scope.context().map(|context| context.function)
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn function(
        &mut self,
        head: Heading<'a>,
        subject: Subject<'a>,
        owner: Owner<'a>,
        scopes: &[&'a Scope<'a>],
    ) {
        self.overloads(subject, scopes, |this, subject, overload| {
            this.declaration(head, subject, |this| {
                this.overload(overload, Style::Method, owner);
                this.push(";");
            });
        });
    }

    pub(super) fn doc_overloads(&self, scope: &'a Scope<'a>) -> &'a [DocSignature<'a>] {
        function_of(scope).filter(|_| self.file.is_js()).map_or(&[], |function| self.file.doc_overloads(function))
    }

    pub(super) fn has_one_signature(&self, scope: &'a Scope<'a>) -> bool {
        self.doc_overloads(scope).is_empty() && scope.head().type_tag.is_none()
    }

    /// Calls `write` for each signature that callers see, with the doc that goes with it.
    pub(super) fn overloads(
        &mut self,
        subject: Subject<'a>,
        scopes: &[&'a Scope<'a>],
        mut write: impl FnMut(&mut Self, Subject<'a>, Overload<'a>),
    ) {
        if let [only] = scopes
            && self.doc_overloads(only).is_empty()
        {
            return write(self, subject, Overload::Declared(only));
        }
        let has_body = |scope: &&'a Scope<'a>| function_of(scope).is_some_and(Function::has_body);
        let implementation = scopes.iter().copied().rfind(has_body);
        let mut overloads: Vec<_> = scopes.iter().copied().filter(|it| !has_body(it)).map(Overload::Declared).collect();
        if let Some(scope) = implementation.filter(|_| overloads.is_empty()) {
            overloads.extend(self.doc_overloads(scope).iter().map(|it| Overload::Tag(it, scope)));
            if overloads.is_empty() {
                overloads.push(Overload::Declared(scope));
            }
        }
        let of_implementation =
            implementation.map(|it| Origin { at: it.head().origin.at, tag: None, ..subject.origin });
        for (index, &overload) in overloads.iter().enumerate() {
            let origin = overload.origin();
            if self.is_stripped(origin) {
                continue;
            }
            let name_at = match (overload, subject.kind) {
                (Overload::Declared(_), "function") => Some(origin.name_at),
                (Overload::Declared(_), "method") => {
                    self.file.text[origin.at as usize..].find(subject.name).map(|at| origin.at + at as u32)
                }
                _ => None,
            };
            let subject = Subject {
                origin: Origin { name_at: name_at.unwrap_or(subject.origin.name_at), ..origin },
                overload_of: [of_implementation, (index > 0).then(|| overloads[0].origin())],
                params: self.arena.alloc_slice_copy(&overload.param_names()),
                ..subject
            };
            write(self, subject, overload);
        }
    }

    pub(super) fn overload(&mut self, overload: Overload<'a>, style: Style, owner: Owner<'a>) {
        let (it, scope) = match overload {
            Overload::Declared(scope) => return self.declared_signature(scope, style, owner),
            Overload::Tag(it, scope) => (it, scope),
        };
        self.report_malformed_in(it.doc, Some(it.index));
        // A constructor has the type parameters of its class.
        let outer = if style == Style::Constructor { scope } else { scope.parent.unwrap_or(scope) };
        self.written_signature(&it.written, Within::of(outer), style);
    }

    pub(super) fn declared_signature(&mut self, scope: &'a Scope<'a>, style: Style, owner: Owner<'a>) {
        let (head, within) = (scope.head(), Within::of(scope));
        if let Some(doc) = scope.context().and_then(|context| context.doc) {
            self.report_malformed_in(doc, None);
        }
        let required = head.params.iter().rposition(|it| !it.optional && !it.rest).map_or(0, |last| last + 1);
        self.binding(|this| {
            let first = this.here.params.len();
            head.params.iter().for_each(|param| this.bind_param(param.name));
            if style != Style::Constructor {
                this.written_type_params(scope.type_params, within);
            }
            this.push("(");
            if let Some(node) = head.this.filter(|_| style != Style::Constructor) {
                this.push("this: ");
                this.written_type(node, within, Level::Any);
                this.push(if head.params.is_empty() { "" } else { ", " });
            }
            this.separated(head.params.iter().enumerate(), ", ", |this, (index, param)| {
                this.push(if param.rest && index + 1 == head.params.len() { "..." } else { "" });
                // Only under a pattern may a rest parameter be no array.
                let is_object = param.rest
                    && param.written.is_none()
                    && matches!(param.node.map(|it| it.pattern), Some(Pattern::Object(..)));
                if is_object {
                    this.push("{}")
                } else {
                    this.param_name(first, index, true)
                }
                this.push(if param.optional && index >= required { "?: " } else { ": " });
                let span = param.node.map_or(owner.name.span, |node| node.pattern.span());
                this.checked(GapKind::Parameter, Ident { text: param.name, span }, |this| {
                    if param.optional && index < required {
                        this.or_undefined(|this, level| this.param_type(scope, index, param, level));
                    } else {
                        this.param_type(scope, index, param, Level::Any);
                    }
                });
            });
            this.push(style.after_params());
            if style != Style::Constructor {
                this.checked(GapKind::Result, owner.name, |this| this.result_type(scope, owner, first));
            }
        });
    }

    /// The name of a parameter of the signature whose first is bound at `first`.
    #[inline]
    pub(super) fn param_name(&mut self, first: usize, index: usize, is_valid: bool) {
        let binders = &self.here.params[first..];
        let name = binders[index].name;
        if binders[..index.min(64)].iter().any(|earlier| earlier.name == name) {
            self.push(&format!("arg{index}"));
        } else if is_valid || is_binding_name(name) {
            self.name(name, MarkKind::Binding);
        } else {
            self.push(&to_binding_name(name));
        }
    }

    #[inline]
    fn param_type(&mut self, scope: &'a Scope<'a>, index: usize, param: &HeadParam<'a>, level: Level) {
        if let Some(node) = param.written {
            return self.written_type(node, Within::of(scope), level);
        }
        if let Some(text) = self.plain_param_type(scope, param) {
            return self.push(text);
        }
        let ask = self.ask();
        self.slot(ask.signature(scope).params[index].ty, param.optional.then(|| ask.undefined()), level);
    }

    /// For a name with no default, or with a literal as its default.
    fn plain_param_type(&self, scope: &'a Scope<'a>, param: &HeadParam<'a>) -> Option<&'static str> {
        let node = param.node.filter(|node| node.pattern.name().is_some() && scope.head().type_tag.is_none())?;
        match node.default {
            None => Some(if param.rest { "any[]" } else { "any" }),
            Some(default) => plain_literal(self.file.parsed.expr(default)).map(|it| Keyword::of(it).text()),
        }
    }

    fn result_type(&mut self, scope: &'a Scope<'a>, owner: Owner<'a>, first_param: usize) {
        if let Some(node) = scope.head().result {
            return self.written_type(node, Within::of(scope), Level::Any);
        }
        let Some(function) = function_of(scope).filter(|function| function.has_body()) else { return self.push("any") };
        if !self.returns_nothing(function, owner) {
            return self.inferred_result(self.ask().signature(scope), first_param);
        }
        if function.is(Modifiers::ASYNC) {
            self.global("Promise", Meaning::Type);
            self.push("<void>");
        } else {
            self.push("void");
        }
    }

    /// Whether its text alone shows that a function returns `void`.
    fn returns_nothing(&self, function: &'a Function<'a>, owner: Owner<'a>) -> bool {
        let FunctionBody::Block(body) = function.body else { return false };
        if function.is(Modifiers::GENERATOR) {
            return false;
        }
        if owner.is_expression {
            return body.span.of(self.file.text).trim_matches(['{', '}', ' ', '\t', '\r', '\n']).is_empty();
        }
        let has_value = |rest: &str| !rest.trim_start_matches([' ', '\t']).starts_with([';', '}', '\n', '\r']);
        !self.file.parsed.mentions_directly(body.span, "return", has_value)
    }

    /// The `@type` of a function or a method, unless it says no more than that it is one.
    pub(super) fn type_tag(&self, scope: &'a Scope<'a>) -> Option<&'a TypeNode<'a>> {
        let tag = scope.head().type_tag?;
        let is_callback = |declaration: &Declaration| matches!(declaration.kind, DeclarationKind::Typedef(it) if it.tag().kind == TagKind::Callback);
        let is_callable = match Within::of(scope).tree(tag) {
            TypeNode::Function(_) => true,
            TypeNode::Keyword(_) => false,
            TypeNode::Name(name)
                if !name.is_typeof
                    && match self.names.type_name(scope, name, true) {
                        Named::Type(symbol) => symbol.declarations().any(is_callback),
                        named => matches!(named, Named::Unseen),
                    } =>
            {
                true
            }
            _ => self.ask().may_be_callable(self.ask().written(tag, scope)),
        };
        is_callable.then_some(tag)
    }
}
