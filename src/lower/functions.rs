//! Signatures, and functions with their overloads.

use super::types::Level;
use super::*;
use crate::base::names::{is_binding_name, to_binding_name};
use crate::syntax::ast::Function;
use crate::types::{Keyword, Signature, Type, TypeParam};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// `(a: A) => R`
    Arrow,
    /// `(a: A): R`
    Method,
    /// `(a: A)`
    Constructor,
}

/// The declaration that a signature is of, so that a warning can name a parameter or the result.
#[derive(Clone, Copy)]
pub(super) struct Owner<'a> {
    pub name: Ident<'a>,
    pub function: Option<&'a Function<'a>>,
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn function(&mut self, head: Head<'a>, subject: Subject<'a>, name: Ident<'a>, scopes: &[&'a Scope<'a>]) {
        self.overloads(subject, scopes, |this, subject, signature, function| {
            this.declaration(head, subject, |this| {
                this.signature(signature, Style::Method, Some(Owner { name, function }));
                this.push(";");
            });
        });
    }

    /// Calls `write` for each signature that callers see, with the doc that goes with it.
    pub(super) fn overloads(
        &mut self,
        subject: Subject<'a>,
        scopes: &[&'a Scope<'a>],
        mut write: impl FnMut(&mut Self, Subject<'a>, &'a Signature<'a>, Option<&'a Function<'a>>),
    ) {
        let signatures = self.checker.visible_signatures(scopes);
        let implementation = scopes
            .iter()
            .filter_map(|scope| scope.context())
            .map(|context| context.function)
            .rfind(|function| function.has_body());
        let is_overloaded = scopes.len() > 1 || signatures.iter().any(|signature| signature.origin.tag.is_some());
        if !is_overloaded {
            return signatures.iter().for_each(|signature| {
                write(self, subject, signature, scopes[0].context().map(|context| context.function))
            });
        }
        let of_implementation =
            implementation.map(|function| Origin { at: function.host.get(), tag: None, ..subject.origin });
        for (index, signature) in signatures.iter().enumerate() {
            let name_at = if signature.origin.tag.is_some() || subject.kind != "function" {
                subject.origin.name_at
            } else {
                signature.origin.name_at
            };
            let own = scopes
                .get(index)
                .and_then(|scope| scope.context())
                .filter(|_| signature.origin.tag.is_none())
                .map(|context| context.function);
            let name_at = own
                .filter(|_| subject.kind == "method")
                .and_then(|it| {
                    self.file.text[it.host.get() as usize..].find(subject.name).map(|at| it.host.get() + at as u32)
                })
                .unwrap_or(name_at);
            let overload_of = [of_implementation, (index > 0).then(|| signatures[0].origin)];
            if !self.is_stripped(signature.origin) {
                write(
                    self,
                    Subject {
                        origin: Origin { name_at, ..signature.origin },
                        overload_of,
                        params: signature.params,
                        ..subject
                    },
                    signature,
                    None,
                );
            }
        }
    }

    pub(super) fn signature(&mut self, signature: &'a Signature<'a>, style: Style, owner: Option<Owner<'a>>) {
        let outer = (self.place.type_params.len(), self.place.params.len());
        if style != Style::Constructor {
            self.type_params(signature.type_params);
        }
        self.place.params.extend(signature.params.iter().map(|param| param.name));
        self.push("(");
        if let Some(this) = signature.this.filter(|_| style != Style::Constructor) {
            self.push("this: ");
            self.ty(this, Level::Any);
            self.push(if signature.params.is_empty() { "" } else { ", " });
        }
        let required =
            signature.params.iter().rposition(|param| !param.optional && !param.rest).map_or(0, |last| last + 1);
        // A function's own parameters have been given valid names.
        let is_checked = owner.is_some_and(|it| it.function.is_some_and(|it| it.host.get() == signature.origin.at))
            && signature.origin.tag.is_none();
        self.separated(signature.params.iter().enumerate(), ", ", |this, (index, param)| {
            let is_rest = param.rest && index + 1 == signature.params.len();
            this.push(if is_rest { "..." } else { "" });
            let is_repeated = signature.params[..index.min(64)].iter().any(|earlier| earlier.name == param.name);
            if is_repeated {
                this.push(&format!("arg{index}"));
            } else if is_checked || is_binding_name(param.name) {
                this.name(param.name, MarkKind::Binding);
            } else {
                this.push(&to_binding_name(param.name));
            }
            this.push(if param.optional && index >= required { "?: " } else { ": " });
            let write = |this: &mut Self| {
                if param.optional && index < required {
                    this.or_undefined(param.ty)
                } else if owner.is_some() {
                    this.whole_type(param.ty)
                } else {
                    this.ty(param.ty, Level::Any)
                }
            };
            match owner {
                Some(owner) => {
                    let span = owner
                        .function
                        .and_then(|function| function.params.get(index))
                        .map_or(owner.name.span, |it| it.pattern.span());
                    this.checked(GapKind::Parameter, Ident { text: param.name, span }, write);
                }
                None => write(this),
            }
        });
        self.push(match style {
            Style::Arrow => ") => ",
            Style::Method => "): ",
            Style::Constructor => ")",
        });
        match owner {
            _ if style == Style::Constructor => {}
            Some(owner) => self.checked(GapKind::Result, owner.name, |this| this.whole_type(signature.result)),
            None => self.ty(signature.result, Level::Any),
        }
        self.place.type_params.truncate(outer.0);
        self.place.params.truncate(outer.1);
    }

    /// `<A, B>`. They stay in reach until the caller takes them out of [`Place::type_params`].
    pub(super) fn type_params(&mut self, params: &[TypeParam<'a>]) {
        if params.is_empty() {
            return;
        }
        self.place.type_params.extend(params.iter().map(|param| param.name));
        self.push("<");
        let mut has_default = false;
        self.separated(params, ", ", |this, param| {
            this.push(param.modifiers);
            this.type_param(param);
            // JSDoc lets a parameter with no default follow one that has one.
            if let Some(default) = param.default.or(has_default.then_some(&Type::Keyword(Keyword::Any))) {
                has_default = true;
                this.push(" = ");
                this.ty(default, Level::Any);
            }
        });
        self.push(">");
    }

    pub(super) fn type_param(&mut self, param: &TypeParam<'a>) {
        self.name(param.name, MarkKind::Binding);
        if let Some(constraint) = param.constraint {
            self.push(" extends ");
            self.ty(constraint, Level::Any);
        }
    }
}
