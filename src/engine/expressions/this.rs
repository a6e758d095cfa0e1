//! `this`, `super` and `new.target`.

use super::context::{Expected, Wanted};
use super::{Parent, Site};
use crate::base::Stuck;
use crate::bind::{Scope, ScopeKind, This};
use crate::engine::Engine;
use crate::syntax::ast::{AssignOp, ExprKind};
use crate::types::{Flags, Type};

impl<'a> Engine<'a> {
    /// Before any narrowing.
    pub(in crate::engine) fn this_value(&self, site: Site<'a>) -> Type<'a> {
        for scope in site.scope.ancestors() {
            match scope.kind {
                ScopeKind::Member(this) => return self.this_of_member(this).unwrap_or(self.any),
                ScopeKind::Function(context) if let Some(this) = context.this => {
                    return self.this_in_function(scope, this);
                }
                ScopeKind::Namespace { .. } | ScopeKind::Enum(_) => return self.any,
                _ => {}
            }
        }
        let file = site.scope.file;
        match (file.is_es_module, file.is_module()) {
            (true, _) => self.undefined,
            (false, true) => self.own_exports(file),
            (false, false) => self.global_this(),
        }
    }

    fn this_of_member(&self, this: This<'a>) -> Option<Type<'a>> {
        match this {
            This::Instance(class) => Some(self.target_of(class).this),
            This::Static(class) => Some(self.type_of_symbol(class)),
            This::Holder(_) | This::Other => None,
        }
    }

    fn this_in_function(&self, function: &'a Scope<'a>, this: This<'a>) -> Type<'a> {
        if let Some(written) = function.head().this {
            return self.written(written, function);
        }
        if let Some(member) = self.this_of_member(this) {
            return member;
        }
        self.settle(function);
        if let Some(given) = self.this_param(self.signature_of(function)) {
            return given;
        }
        let from_place = match this {
            _ if !self.options.no_implicit_this && !function.file.is_js() => Ok(None),
            This::Holder(holder) if holder.is_module() => Ok(Some(self.own_exports(function.file))),
            This::Holder(holder) => Ok(Some(self.type_of_symbol(holder))),
            _ => self.this_from_place(function),
        };
        self.guess_if(self.or_stuck(from_place.map(|ty| ty.unwrap_or(self.any))), self.context_stuck(function))
    }

    /// The object literal that a function stands in, or the object that it is assigned to.
    fn this_from_place(&self, function: &'a Scope<'a>) -> Expected<'a> {
        let Some(Parent::Expr(parent)) = self.function_site(function).map(|site| self.parent_of(site)) else {
            return Ok(None);
        };
        match parent.expr.kind {
            ExprKind::Object(_) => self.this_in_literal(Site { known: None, ..*parent }).map(Some),
            ExprKind::Assign(AssignOp::Assign, target, _) => {
                let ExprKind::Member(access) = target.kind else { return Ok(None) };
                Ok(Some(self.widen(self.type_of_expr(access.object, parent.scope))))
            }
            _ => Ok(None),
        }
    }

    fn this_in_literal(&self, literal: Site<'a>) -> crate::types::Answer<Type<'a>> {
        let Some(expected) = self.apparent_context(literal, Wanted::empty())? else {
            return Ok(self.widen(self.type_of_expr(literal.expr, literal.scope)));
        };
        let (mut site, mut around) = (literal, Some(expected));
        while let Some(ty) = around {
            if let Some(marked) = self.marked_this(ty)? {
                let mapper = self.inference_at(literal).map(|context| self.inference_mapper(context, true));
                return Ok(self.instantiate_with(marked, mapper));
            }
            let Parent::Expr(outer @ Site { expr: crate::syntax::ast::Expr { kind: ExprKind::Object(_), .. }, .. }) =
                self.parent_of(site)
            else {
                break;
            };
            site = Site { known: None, ..*outer };
            around = self.apparent_context(site, Wanted::empty())?;
        }
        Ok(self.widen(self.non_nullable(expected)))
    }

    /// The `T` of a `ThisType<T>` in the type.
    fn marked_this(&self, ty: Type<'a>) -> Expected<'a> {
        self.map_context(ty, |member| match member.parts().iter().find(|part| self.is_global(**part, "ThisType")) {
            Some(marker) => Ok(self.arguments(*marker)?.first().copied()),
            None => Ok(None),
        })
    }

    fn enclosing_member(scope: &'a Scope<'a>) -> Option<This<'a>> {
        scope.ancestors().find_map(|scope| if let ScopeKind::Member(this) = scope.kind { Some(this) } else { None })
    }

    pub(super) fn super_value(&self, site: Site<'a>) -> Type<'a> {
        let is_called = matches!(site.parent, Parent::Expr(parent) if matches!(parent.expr.kind, ExprKind::Call(_)));
        match Self::enclosing_member(site.scope) {
            Some(This::Instance(class)) if !is_called => {
                let target = self.target_of(class);
                self.or_stuck(
                    self.bases(target)
                        .map(|bases| bases.first().map_or(self.any, |&base| self.with_this(base, target.this))),
                )
            }
            Some(This::Instance(class) | This::Static(class)) => self.base_constructor(class).unwrap_or(self.any),
            _ => self.any,
        }
    }

    pub(super) fn new_target(&self, scope: &'a Scope<'a>) -> Type<'a> {
        let function = scope.ancestors().find(|it| it.context().is_some_and(|context| context.this.is_some()));
        match (function, function.and_then(|it| it.context()?.this)) {
            (_, Some(This::Instance(class))) => self.type_of_symbol(class),
            (Some(function), _) => self.type_of_functions(&[function]),
            (None, _) => self.stuck_type(Stuck::Complex),
        }
    }

    /// Whether it is `any`, or a guess that says no more.
    pub(in crate::engine) fn is_blank(ty: Type<'a>) -> bool {
        ty.peeled().0.is(Flags::ANY)
    }
}
