//! Unary, binary and assignment operators. An operand is looked at only if the result can depend on it.

use super::{Mode, Site};
use crate::base::Literal;
use crate::engine::Engine;
use crate::engine::flow::Facts;
use crate::syntax::ast::{AssignOp, BinaryOp, Expr, ExprKind, UnaryOp};
use crate::types::{Answer, Flags, Type};

impl<'a> Engine<'a> {
    pub(super) fn unary(&self, operator: UnaryOp, operand: Site<'a>) -> Type<'a> {
        let fresh = |literal| self.fresh(self.literal(literal));
        match (operator, operand.expr.kind) {
            (UnaryOp::Minus, ExprKind::Literal(Literal::Number(value))) => fresh(Literal::Number(0.0 - value)),
            (UnaryOp::Plus, ExprKind::Literal(number @ Literal::Number(_))) => fresh(number),
            (UnaryOp::Minus, ExprKind::Literal(Literal::BigInt(digits))) => {
                fresh(Literal::BigInt(self.arena.alloc_str(&format!("-{digits}"))))
            }
            (UnaryOp::Minus | UnaryOp::Tilde, _) => self.numeric(&[operand]),
            (UnaryOp::Plus, _) => self.number,
            // What is not seen is taken to be worth testing.
            (UnaryOp::Bang, _) => {
                match self.facts_among(self.check(operand, Mode::empty()), Facts::TRUTHY | Facts::FALSY) {
                    Ok(facts) if facts == Facts::TRUTHY => self.fresh_false,
                    Ok(facts) if facts == Facts::FALSY => self.fresh_true,
                    _ => self.boolean,
                }
            }
            (UnaryOp::Delete, _) => self.boolean,
            (UnaryOp::Void, _) => self.widening_undefined,
            (UnaryOp::TypeOf, _) => {
                let names = ["string", "number", "bigint", "boolean", "symbol", "undefined", "object", "function"];
                self.union(&names.map(|name| self.string_literal(name)))
            }
        }
    }

    /// Arithmetic takes numbers or bigints, never both, so any operand that is known tells which.
    pub(super) fn numeric(&self, operands: &[Site<'a>]) -> Type<'a> {
        if operands.iter().any(|it| matches!(it.expr.kind, ExprKind::Literal(Literal::Number(_)))) {
            return self.number;
        }
        for &operand in operands {
            let ty = self.check(operand, Mode::empty()).peeled().0;
            match self.base_constraint_or_type(ty) {
                Ok(bound) if self.may_be(bound, Flags::BIGINT_LIKE) => {
                    let is_either = operands.len() == 1 && self.may_be(bound, Flags::NUMBER_LIKE);
                    return if is_either { self.union(&[self.number, self.bigint]) } else { self.bigint };
                }
                Ok(bound) if !bound.is(Flags::TOP) => break,
                _ => {}
            }
        }
        self.number
    }

    pub(super) fn binary(
        &self,
        first: &'a Expr<'a>,
        rest: &'a [(BinaryOp, &'a Expr<'a>)],
        site: Site<'a>,
        mode: Mode,
    ) -> Type<'a> {
        use BinaryOp::{Add, EqEq, EqEqEq, Gt, GtEq, In, InstanceOf, Lt, LtEq, NotEq, NotEqEq, ZeroFillRShift};
        let here = self.within(site);
        let is_text = |expr: &Expr| matches!(expr.kind, ExprKind::Literal(Literal::String(_)) | ExprKind::Template(_));
        // Start from the last operator whose result does not depend on the type to its left.
        let start = rest.iter().rposition(
            |&(operator, right)| if operator == Add { is_text(right) } else { !operator.may_short_circuit() },
        );
        let mut ty = match start.map(|index| (index, rest[index])) {
            None => self.check(here.of(first), mode),
            Some((_, (Add, _))) => self.string,
            Some((_, (EqEq | NotEq | EqEqEq | NotEqEq | Lt | LtEq | Gt | GtEq | In | InstanceOf, _))) => self.boolean,
            Some((_, (ZeroFillRShift, _))) => self.number,
            Some((index, (_, right))) => {
                self.numeric(&[here.of(right), here.of(index.checked_sub(1).map_or(first, |before| rest[before].1))])
            }
        };
        for &(operator, right) in &rest[start.map_or(0, |index| index + 1)..] {
            ty = self.operate_on(ty, operator, here.of(right), mode);
        }
        ty
    }

    fn operate_on(&self, left: Type<'a>, operator: BinaryOp, right: Site<'a>, mode: Mode) -> Type<'a> {
        if operator == BinaryOp::Add {
            self.sum(left, right)
        } else {
            self.through_guess(left, |left| self.logical(left, operator, right, mode))
        }
    }

    /// A `string` on either side settles a sum, whatever the other is.
    fn sum(&self, left: Type<'a>, right: Site<'a>) -> Type<'a> {
        let is = |ty: Type<'a>, kind| match ty.peeled().0 {
            plain if plain.is(Flags::PRIMITIVE) && !plain.is(Flags::UNION) => Ok(plain.is(kind)),
            other => self.is_assignable_to_kind(other, kind, true),
        };
        if left.stuck().is_none() && is(left, Flags::STRING_LIKE) == Ok(true) {
            return self.string;
        }
        let right = self.check(right, Mode::empty());
        if is(right, Flags::STRING_LIKE) == Ok(true) {
            return self.guess_if(self.string, right.stuck());
        }
        if is(left, Flags::STRING_LIKE) == Ok(true) {
            return self.guess_if(self.string, left.stuck());
        }
        let stuck = left.stuck().or(right.stuck());
        for (kind, ty) in [(Flags::NUMBER_LIKE, self.number), (Flags::BIGINT_LIKE, self.bigint)] {
            let both: [Answer<bool>; 2] = [left, right].map(|it| is(self.non_nullable_object(it), kind));
            match both {
                [Ok(true), Ok(true)] => return self.guess_if(ty, stuck),
                [Ok(true), Err(stuck)] | [Err(stuck), Ok(true)] => return self.guess(ty, stuck),
                [Err(stuck), _] | [_, Err(stuck)] => return self.stuck_type(stuck),
                _ => {}
            }
        }
        if left == self.silent_never || right == self.silent_never {
            self.silent_never
        } else {
            self.guess_if(self.any, stuck)
        }
    }

    fn logical(&self, left: Type<'a>, operator: BinaryOp, right: Site<'a>, mode: Mode) -> Type<'a> {
        let goes_on = match operator {
            BinaryOp::LogicalAnd => Facts::TRUTHY,
            BinaryOp::LogicalOr => Facts::FALSY,
            _ => Facts::EQ_NULLISH,
        };
        // What is not seen is taken to be worth testing.
        if self.has_facts(left, goes_on) == Ok(false) || (left.is(Flags::ANY) && operator != BinaryOp::LogicalAnd) {
            return left;
        }
        let right = self.check(right, mode);
        match operator {
            BinaryOp::LogicalAnd if self.options.strict_null_checks => self.union(&[self.falsy_part(left), right]),
            BinaryOp::LogicalAnd => self.union(&[self.falsy_part(self.base_of_literal(right)), right]),
            BinaryOp::LogicalOr => self.best_union(&[self.non_nullable(self.without_falsy(left)), right]),
            _ => self.best_union(&[self.non_nullable(left), right]),
        }
    }

    pub(super) fn assignment(
        &self,
        operator: AssignOp,
        target: &'a Expr<'a>,
        value: &'a Expr<'a>,
        site: Site<'a>,
        mode: Mode,
    ) -> Type<'a> {
        let here = self.within(site);
        let (target, value) = (here.of(target), here.of(value));
        match operator.to_update() {
            // `const app = module.exports = {}` has all that is exported later.
            None if matches!(value.expr.kind, ExprKind::Object([]))
                && self.is_module_exports(target.expr, site.scope) =>
            {
                self.own_exports(site.scope.file)
            }
            None => self.check(value, mode),
            Some(operator) if operator == BinaryOp::Add || operator.may_short_circuit() => {
                let held = self.check(target, Mode::empty());
                self.operate_on(
                    if operator == BinaryOp::Add { self.base_of_literal(held) } else { held },
                    operator,
                    value,
                    mode,
                )
            }
            Some(BinaryOp::ZeroFillRShift) => self.number,
            Some(_) => self.numeric(&[value, target]),
        }
    }
}
