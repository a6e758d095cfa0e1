//! Converts what is assigned to. A pattern becomes the expression that it looks like.

use super::{Converter, js, span};
use crate::base::Span;
use crate::syntax::ast::{AssignOp, Expr, ExprKind, Property, PropertyKind};
use swc_core::common::Spanned;

impl<'a> Converter<'a> {
    pub(super) fn target(&mut self, target: &js::AssignTarget) -> &'a Expr<'a> {
        use js::AssignTarget::{Pat, Simple};
        use js::SimpleAssignTarget as S;
        let kind = match target {
            Simple(S::Ident(name)) => return self.name_expr(name),
            Simple(S::Member(member)) => self.member(member, false),
            Simple(S::SuperProp(member)) => self.super_member(member),
            Simple(S::Paren(it)) => ExprKind::Paren(self.expr(&it.expr)),
            Simple(S::TsNonNull(it)) => ExprKind::NonNull(self.expr(&it.expr)),
            Simple(_) | Pat(js::AssignTargetPat::Invalid(_)) => ExprKind::Other,
            Pat(js::AssignTargetPat::Array(array)) => self.array_target(array),
            Pat(js::AssignTargetPat::Object(object)) => self.object_target(object),
        };
        self.node(span(target.span()), kind)
    }

    /// The `x` of `for (x of xs)`, as an assignment.
    pub(super) fn loop_target(&mut self, pattern: &js::Pat) -> &'a Expr<'a> {
        let (at, target) = (span(pattern.span()), self.pattern_target(pattern));
        self.node(at, ExprKind::Assign(AssignOp::Assign, target, self.node(Span::new(at.end, at.end), ExprKind::Other)))
    }

    pub(super) fn with_default(&mut self, target: &'a Expr<'a>, default: &js::Expr) -> &'a Expr<'a> {
        let default = self.expr(default);
        self.node(Span::new(target.span.start, default.span.end), ExprKind::Assign(AssignOp::Assign, target, default))
    }

    fn pattern_target(&mut self, pattern: &js::Pat) -> &'a Expr<'a> {
        let at = span(pattern.span());
        let kind = match pattern {
            js::Pat::Ident(name) => return self.name_expr(name),
            js::Pat::Expr(expr) => return self.expr(expr),
            js::Pat::Assign(it) => {
                let target = self.pattern_target(&it.left);
                return self.with_default(target, &it.right);
            }
            js::Pat::Rest(it) => {
                let inner = self.pattern_target(&it.arg);
                return self.node(Span::new(span(it.dot3_token).start, inner.span.end), ExprKind::Spread(inner));
            }
            js::Pat::Array(array) => self.nested(at, |this| this.array_target(array)),
            js::Pat::Object(object) => self.nested(at, |this| this.object_target(object)),
            js::Pat::Invalid(_) => None,
        };
        self.node(at, kind.unwrap_or(ExprKind::Other))
    }

    fn array_target(&mut self, array: &js::ArrayPat) -> ExprKind<'a> {
        let start = span(array.span).start;
        ExprKind::Array(self.each(&array.elems, |this, element| match element {
            Some(element) => this.pattern_target(element),
            None => this.node(Span::new(start, start), ExprKind::Hole),
        }))
    }

    fn object_target(&mut self, object: &js::ObjectPat) -> ExprKind<'a> {
        ExprKind::Object(self.each(&object.props, |this, property| match property {
            js::ObjectPatProp::KeyValue(it) => {
                let key = this.key(&it.key);
                let value = this.pattern_target(&it.value).hosted_at(key.span.start);
                Property::new(key.span.start, key, PropertyKind::Value, value)
            }
            js::ObjectPatProp::Assign(it) => this.shorthand(&it.key, it.value.as_deref()),
            js::ObjectPatProp::Rest(it) => Property::spread(span(it.dot3_token).start, this.pattern_target(&it.arg)),
        }))
    }
}
