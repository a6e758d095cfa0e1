//! What a test that holds, or fails, says about a reference.

use super::flow::Reference;
use super::*;
use crate::bind::{DeclarationKind, Scope};
use crate::syntax::ast::*;

pub(super) struct Narrower<'c, 'a> {
    pub checker: &'c Checker<'a>,
    reference: Reference<'a>,
    pub scope: &'a Scope<'a>,
}

impl<'a> Checker<'a> {
    pub(super) fn narrow(
        &self,
        reference: Reference<'a>,
        ty: Ty<'a>,
        condition: &'a Expr<'a>,
        holds: bool,
        scope: &'a Scope<'a>,
    ) -> Ty<'a> {
        Narrower { checker: self, reference, scope }.condition(self.force(ty), condition, holds)
    }

    /// The union of some narrowings of a type. If one is the whole type for sure, the others do not matter.
    pub(super) fn rejoined(&self, whole: Ty<'a>, parts: &[Ty<'a>]) -> Ty<'a> {
        let is_whole =
            |part: &Ty<'a>| matches!(self.apart(|| self.force(part)), (part, None) if self.is_same(part, whole));
        if parts.iter().any(is_whole) {
            return whole;
        }
        let (union, units) = (self.union(parts), self.units(whole));
        let found = self.units(union);
        let covers = units.len() <= found.len()
            && units.len() < 200
            && units.iter().all(|unit| found.iter().any(|it| self.is_same(unit, it)));
        if covers { whole } else { self.best_union(parts) }
    }

    /// After a call that may be an assertion.
    pub(super) fn asserted(
        &self,
        reference: Reference<'a>,
        ty: Ty<'a>,
        call: &'a Call<'a>,
        scope: &'a Scope<'a>,
    ) -> Ty<'a> {
        let narrower = Narrower { checker: self, reference, scope };
        let Some(signature) = self.written_effect(call, scope) else {
            let is_assertion = call
                .callee
                .dotted_name()
                .is_some_and(|name| matches!(name[..], ["assert" | "invariant" | "ok"] | ["assert", "ok"]));
            return call
                .arguments
                .first()
                .filter(|_| is_assertion)
                .map_or(ty, |condition| narrower.condition(ty, condition, true));
        };
        let Type::Predicate(predicate @ Predicate { asserts: true, .. }) = *self.expand(signature.result) else {
            return ty;
        };
        match (subject_of(predicate, signature, call), predicate.ty) {
            (Some(condition), None) => narrower.condition(ty, condition, true),
            (Some(subject), Some(wanted)) if reference.is(subject, scope) => {
                narrower.to_guarded(ty, wanted, signature, call, true)
            }
            _ => ty,
        }
    }
}

pub(super) fn subject_of<'a>(
    predicate: &Predicate<'a>,
    signature: &Signature<'a>,
    call: &Call<'a>,
) -> Option<&'a Expr<'a>> {
    match predicate.subject {
        "this" => call.callee.as_member().map(|(object, _)| object),
        name => call.arguments.get(signature.params.iter().position(|param| param.name == name)?).copied(),
    }
}

impl<'a> Narrower<'_, 'a> {
    pub(super) fn is(&self, expr: &'a Expr<'a>) -> bool {
        match expr.without_parens().kind {
            ExprKind::Assign(_, target, _) => self.reference.is(target, self.scope),
            _ => self.reference.is(expr, self.scope),
        }
    }

    /// The `name` of `reference.name`.
    pub(super) fn property_in(&self, expr: &'a Expr<'a>) -> Option<&'a str> {
        expr.without_parens().as_member().filter(|(object, _)| self.is(object)).map(|(_, name)| name.text)
    }

    /// Whether `expr` is `reference?.…`.
    fn is_optional_on(&self, expr: &'a Expr<'a>) -> bool {
        let (inner, optional) = match expr.kind {
            ExprKind::Member(access) => (access.object, access.optional),
            ExprKind::Call(call) => (call.callee, call.optional),
            _ => return false,
        };
        (optional && self.is(inner)) || self.is_optional_on(inner)
    }

    fn condition(&self, ty: Ty<'a>, condition: &'a Expr<'a>, holds: bool) -> Ty<'a> {
        let checker = self.checker;
        let name = self.reference.root.map_or("this", |root| root.name);
        if matches!(condition.kind, ExprKind::Call(_) | ExprKind::Member(_))
            && !condition.span.of(self.scope.file.text).contains(name)
        {
            return ty;
        }
        checker.type_step(|| match condition.kind {
            _ if self.is(condition) && holds => checker.truthy_part(ty),
            _ if self.is(condition) => self.filter(ty, |_, structure| match checker.truthiness(structure) {
                None if structure.is_opaque() => None,
                truthiness => Some(truthiness != Some(true) || !checker.options.strict_null_checks),
            }),
            ExprKind::Paren(inner) | ExprKind::NonNull(inner) | ExprKind::Sequence(&[.., inner]) => {
                self.condition(ty, inner, holds)
            }
            ExprKind::Unary(UnaryOp::Bang, inner) => self.condition(ty, inner, !holds),
            ExprKind::Binary(first, rest) => self.binary(ty, first, rest, holds),
            ExprKind::Ident(name) => self.aliased(name, condition).map_or(ty, |value| self.condition(ty, value, holds)),
            ExprKind::Call(_) | ExprKind::Member(_) => {
                let ty = if holds && self.is_optional_on(condition) { checker.non_nullable(ty) } else { ty };
                match (condition.kind, self.property_in(condition)) {
                    (ExprKind::Call(call), _) => self.guard(ty, call, holds),
                    (_, Some(name)) => self.discriminate(ty, name, |value| {
                        Some(
                            checker
                                .units(value)
                                .iter()
                                .any(|it| checker.truthiness(checker.structure(it)) != Some(!holds)),
                        )
                    }),
                    _ => ty,
                }
            }
            _ => ty,
        })
    }

    /// The test in `const isText = typeof x === "string"`.
    fn aliased(&self, name: &str, at: &Expr<'a>) -> Option<&'a Expr<'a>> {
        let declaration = self
            .scope
            .innermost(at.span.start)
            .symbol(name, Meaning::Value)
            .filter(|it| it.scope.parent.is_some())?
            .declaration(Meaning::Value)?;
        let is_constant = matches!(declaration.kind, DeclarationKind::Variable(VariableKind::Const, _))
            && self.reference.path.is_empty();
        declaration.value().filter(|value| {
            is_constant
                && matches!(value.kind, ExprKind::Binary(..) | ExprKind::Call(_) | ExprKind::Unary(..))
                && self.checker.annotation(declaration).is_none()
        })
    }

    /// Keeps the units that `keep` takes. One that it cannot judge stays, in doubt.
    fn filter(&self, ty: Ty<'a>, keep: impl Fn(Ty<'a>, Ty<'a>) -> Option<bool>) -> Ty<'a> {
        self.checker.map_units(ty, |unit, structure| {
            let answer = keep(unit, structure);
            if answer.is_none() {
                self.checker.doubt(Doubt::Narrowing);
            }
            answer.unwrap_or(true).then_some(unit)
        })
    }

    fn binary(&self, ty: Ty<'a>, first: &'a Expr<'a>, rest: &'a [(BinaryOp, &'a Expr<'a>)], holds: bool) -> Ty<'a> {
        use BinaryOp::*;
        let checker = self.checker;
        let Some((&(operator, right), before)) = rest.split_last() else { return self.condition(ty, first, holds) };
        match (operator, holds) {
            (LogicalAnd | LogicalOr, _) => self.logical(ty, first, rest)[usize::from(holds)],
            _ if !before.is_empty() => ty,
            (EqEq | EqEqEq | NotEq | NotEqEq, _) => {
                let (is_equal, is_strict) =
                    (matches!(operator, EqEq | EqEqEq) == holds, matches!(operator, EqEqEq | NotEqEq));
                self.equality(ty, first, right, is_equal, is_strict)
                    .or_else(|| self.equality(ty, right, first, is_equal, is_strict))
                    .unwrap_or(ty)
            }
            (InstanceOf, _) if self.is(first) => self.instance_of(ty, checker.plain(right, self.scope), holds),
            (In, _) if self.is(right) && checker.alternatives(ty).len() > 1 => {
                let ExprKind::Literal(Literal::String(name)) = first.kind else { return ty };
                self.filter(ty, |unit, _| match checker.property(unit, name) {
                    Some(member) => Some(holds || member.optional),
                    None => checker.lacks(unit, name).then_some(!holds),
                })
            }
            (In, true) if self.is(right) && !checker.structure(ty).is_any() => {
                self.filter(ty, |unit, _| match first.kind {
                    ExprKind::Literal(Literal::String(name)) => checker.property(unit, name).map(|_| true),
                    _ => Some(true),
                })
            }
            _ => ty,
        }
    }

    /// The types where a chain that ends in `&&` or `||` fails, and where it holds.
    fn logical(&self, ty: Ty<'a>, first: &'a Expr<'a>, rest: &'a [(BinaryOp, &'a Expr<'a>)]) -> [Ty<'a>; 2] {
        let (checker, reference, scope) = (self.checker, self.reference, self.scope);
        let start = rest
            .iter()
            .rposition(|(operator, _)| !matches!(operator, BinaryOp::LogicalAnd | BinaryOp::LogicalOr))
            .map_or(0, |last| last + 1);
        let both = |ty: Ty<'a>, test: &'a Expr<'a>| {
            [false, true].map(|holds| checker.lazy(move |checker| checker.narrow(reference, ty, test, holds, scope)))
        };
        let mut ends = both(ty, Expr::chain(checker.arena, first, &rest[..start]));
        for &(operator, right) in &rest[start..] {
            let goes_on = usize::from(operator == BinaryOp::LogicalAnd);
            let (early, next) = (ends[1 - goes_on], both(ends[goes_on], right));
            ends[goes_on] = next[goes_on];
            ends[1 - goes_on] = checker.lazy(move |checker| checker.rejoined(ty, &[early, next[1 - goes_on]]));
        }
        ends
    }

    /// `None` if `subject` says nothing about the reference.
    fn equality(
        &self,
        ty: Ty<'a>,
        subject: &'a Expr<'a>,
        other: &'a Expr<'a>,
        is_equal: bool,
        is_strict: bool,
    ) -> Option<Ty<'a>> {
        let checker = self.checker;
        if let (ExprKind::Unary(UnaryOp::TypeOf, operand), ExprKind::Literal(Literal::String(name))) =
            (subject.kind, other.kind)
        {
            let is_present = self.is_optional_on(operand) && is_equal == (name != "undefined");
            return if is_present {
                Some(checker.non_nullable(ty))
            } else {
                self.is(operand).then(|| self.type_of(ty, name, is_equal))
            };
        }
        let property = self.property_in(subject);
        if !self.is(subject) && property.is_none() && !self.is_optional_on(subject) {
            let ExprKind::Literal(Literal::Boolean(value)) = other.kind else { return None };
            return matches!(subject.kind, ExprKind::Call(_) | ExprKind::Paren(_))
                .then(|| self.condition(ty, subject, value == is_equal));
        }
        let (value, doubt) = checker.apart(|| checker.structure(checker.plain(other, self.scope)));
        if self.is(subject) {
            return Some(self.equal_to(ty, value, doubt, is_equal, is_strict));
        }
        let is_absent = value.is(Keyword::Undefined) || (value.is(Keyword::Null) && !is_strict);
        let ty =
            if self.is_optional_on(subject) && is_equal != is_absent && (is_absent || !checker.may_be_nullish(value)) {
                checker.non_nullable(ty)
            } else {
                ty
            };
        Some(property.map_or(ty, |name| {
            self.discriminate(ty, name, |own| {
                let (narrowed, doubt) = checker.apart(|| self.equal_to(own, value, doubt, is_equal, is_strict));
                doubt.is_none().then(|| !checker.structure(narrowed).is(Keyword::Never))
            })
        }))
    }

    fn equal_to(&self, ty: Ty<'a>, value: Ty<'a>, doubt: Option<Doubt>, is_equal: bool, is_strict: bool) -> Ty<'a> {
        let checker = self.checker;
        if checker.structure(ty).is_any() || (value.is_nullish() && !checker.options.strict_null_checks) {
            return ty;
        }
        if value.is_nullish() {
            let matches =
                |it: Ty<'a>| it.is_nullish() && (!is_strict || it.is(Keyword::Null) == value.is(Keyword::Null));
            let is_spelt_out = checker.alternatives(ty).iter().any(|it| matches(checker.structure(it)));
            return match (is_equal, is_spelt_out) {
                (true, false) if checker.may_be_nullish(ty) => value,
                (false, false) if checker.alternatives(ty).iter().any(|it| checker.structure(it).is_opaque()) => {
                    if is_strict {
                        checker.global_type("Exclude", &[ty, value])
                    } else {
                        checker.non_nullable(ty)
                    }
                }
                _ => checker.map_units(ty, |unit, structure| match structure {
                    Type::Param(..) if !is_equal && checker.may_be_nullish(checker.apparent(unit)) => {
                        let other = keyword(if value.is(Keyword::Null) { Keyword::Undefined } else { Keyword::Null });
                        let rest =
                            if is_strict { checker.union(&[checker.object(&[]), other]) } else { checker.object(&[]) };
                        Some(checker.intersection(&[unit, rest]))
                    }
                    _ => (matches(structure) == is_equal).then_some(unit),
                }),
            };
        }
        let is_unit = matches!(value, Type::Literal(_) | Type::Enum(_));
        let has_choices = checker.units(ty).len() > 1;
        if has_choices
            && (value.is_opaque() || doubt.is_some())
            && (is_equal
                || checker.units(ty).iter().any(|it| matches!(checker.structure(it), Type::Literal(_) | Type::Enum(_))))
        {
            checker.doubt(Doubt::Narrowing);
        }
        match (is_equal, is_unit) {
            (true, true) => checker.map_units(ty, |unit, structure| match checker.is_assignable(value, unit) {
                Some(true) if matches!(structure, Type::Literal(_) | Type::Enum(_)) => Some(unit),
                Some(false) => None,
                _ => Some(value),
            }),
            (true, false) if has_choices && !value.is_any() => self.filter(ty, |unit, _| {
                Some(
                    checker.is_assignable(unit, value) != Some(false)
                        || checker.is_assignable(value, unit) != Some(false),
                )
            }),
            (false, true) => {
                self.filter(ty, |unit, structure| (!structure.is_opaque()).then(|| !checker.is_same(unit, value)))
            }
            _ => ty,
        }
    }

    /// Keeps the members of a union whose property passes a test, if that property tells them apart.
    fn discriminate(&self, ty: Ty<'a>, name: &str, passes: impl Fn(Ty<'a>) -> Option<bool>) -> Ty<'a> {
        let checker = self.checker;
        let alternatives: Types =
            checker.alternatives(ty).into_iter().filter(|it| !checker.structure(it).is_nullish()).collect();
        if alternatives.len() < 2 {
            return ty;
        }
        let is_unit = |it: &Ty<'a>| {
            matches!(
                checker.structure(it),
                Type::Literal(_) | Type::Enum(_) | Type::Keyword(Keyword::Null | Keyword::Undefined)
            )
        };
        let may_tell = |it: &Ty<'a>| {
            checker
                .property_type(it, name)
                .map_or(!checker.lacks(it, name), |own| checker.units(own).iter().any(is_unit))
        };
        if !alternatives.iter().any(may_tell) {
            return ty;
        }
        self.filter(ty, |unit, structure| match checker.property_type(unit, name) {
            Some(own) => passes(own),
            None => (!structure.is_opaque()).then_some(true),
        })
    }
}
