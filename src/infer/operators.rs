//! Unary, binary and assignment operators.

use super::*;
use crate::bind::Scope;
use crate::syntax::ast::{AssignOp, BinaryOp, Expr, ExprKind, UnaryOp};

impl<'a> Checker<'a> {
    pub(super) fn unary(
        &self,
        operator: UnaryOp,
        operand: &'a Expr<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        let literal = |literal| if context.is_const { self.literal(literal) } else { self.fresh(literal) };
        match (operator, operand.kind) {
            (UnaryOp::Minus, ExprKind::Literal(Literal::Number(value))) => literal(Literal::Number(0.0 - value)),
            (UnaryOp::Plus, ExprKind::Literal(number @ Literal::Number(_))) => literal(number),
            (UnaryOp::Minus, ExprKind::Literal(Literal::BigInt(digits))) => {
                literal(Literal::BigInt(self.arena.alloc_str(&format!("-{digits}"))))
            }
            (UnaryOp::Bang, ExprKind::Literal(value)) => literal(Literal::Boolean(!value.is_truthy())),
            (UnaryOp::Bang, ExprKind::Null) => literal(Literal::Boolean(true)),
            (UnaryOp::Minus | UnaryOp::Tilde, _) => self.numeric(&[operand], scope),
            (UnaryOp::Plus, _) => keyword(Keyword::Number),
            (UnaryOp::Bang | UnaryOp::Delete, _) => keyword(Keyword::Boolean),
            (UnaryOp::Void, _) => keyword(Keyword::Undefined),
            (UnaryOp::TypeOf, _) => {
                let names = ["string", "number", "bigint", "boolean", "symbol", "undefined", "object", "function"];
                self.make(Type::Union(self.list(&names.map(|name| self.literal(Literal::String(name))))))
            }
        }
    }

    /// `number`, unless an operand is seen to be a `bigint`.
    pub(super) fn numeric(&self, operands: &[&'a Expr<'a>], scope: &'a Scope<'a>) -> Ty<'a> {
        let has_number = operands.iter().any(|it| matches!(it.kind, ExprKind::Literal(Literal::Number(_))));
        let primitive =
            |operand: &&'a Expr<'a>| self.quietly(|| self.primitive_of(self.apparent(self.plain(operand, scope))));
        keyword(if !has_number && operands.iter().find_map(primitive) == Some(Keyword::BigInt) {
            Keyword::BigInt
        } else {
            Keyword::Number
        })
    }

    pub(super) fn binary(
        &self,
        first: &'a Expr<'a>,
        rest: &'a [(BinaryOp, &'a Expr<'a>)],
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        use BinaryOp::*;
        let is_text = |expr: &Expr| matches!(expr.kind, ExprKind::Literal(Literal::String(_)) | ExprKind::Template(_));
        // Start from the last operator whose result does not depend on the type to its left.
        let start = rest.iter().rposition(|&(operator, right)| {
            !matches!(operator, Add | LogicalAnd | LogicalOr | NullishCoalescing) || (operator == Add && is_text(right))
        });
        let (mut ty, mut doubt) = self.apart(|| match start.map(|index| (index, rest[index])) {
            None => self.expression(first, scope, Context::expecting(context.expected)),
            Some((_, (Add, _))) => keyword(Keyword::String),
            Some((_, (EqEq | NotEq | EqEqEq | NotEqEq | Lt | LtEq | Gt | GtEq | In | InstanceOf, _))) => {
                keyword(Keyword::Boolean)
            }
            Some((_, (ZeroFillRShift, _))) => keyword(Keyword::Number),
            Some((index, (_, right))) => {
                self.numeric(&[right, index.checked_sub(1).map_or(first, |before| rest[before].1)], scope)
            }
        });
        for &(operator, right) in &rest[start.map_or(0, |index| index + 1)..] {
            (ty, doubt) = if operator == Add {
                self.sum(ty, doubt, right, scope)
            } else {
                self.apart(|| self.logical(operator, ty, doubt, right, scope, context))
            };
        }
        self.raise(doubt);
        ty
    }

    /// A `string` on either side settles a sum, whatever doubt there is about the other.
    fn sum(
        &self,
        left: Ty<'a>,
        left_doubt: Option<Doubt>,
        right: &'a Expr<'a>,
        scope: &'a Scope<'a>,
    ) -> (Ty<'a>, Option<Doubt>) {
        let look = |ty: Ty<'a>| (self.apparent(ty), self.primitive_of(self.apparent(self.non_nullable(ty))));
        let ((left, left_primitive), doubt) = self.apart(|| look(left));
        let left_doubt = left_doubt.or(doubt);
        if left_primitive == Some(Keyword::String) && left_doubt.is_none() {
            return (keyword(Keyword::String), None);
        }
        if let (Some(Keyword::Number), ExprKind::Literal(Literal::Number(_))) = (left_primitive, right.kind) {
            return (keyword(Keyword::Number), left_doubt);
        }
        let ((right, right_primitive), right_doubt) = self.apart(|| look(self.plain(right, scope)));
        let doubt = left_doubt.or(right_doubt);
        match (left_primitive, right_primitive) {
            (_, Some(Keyword::String)) => (keyword(Keyword::String), right_doubt),
            (Some(Keyword::String), _) => (keyword(Keyword::String), left_doubt),
            (Some(same @ (Keyword::Number | Keyword::BigInt)), Some(other)) if same == other => (keyword(same), doubt),
            _ if !left.is_opaque() && !right.is_opaque() && doubt.is_none() => (keyword(Keyword::Any), None),
            (Some(Keyword::Number), _) | (_, Some(Keyword::Number)) => {
                (keyword(Keyword::Number), doubt.or(Some(Doubt::Unseen)))
            }
            _ => (keyword(Keyword::Unresolved), doubt.or(Some(Doubt::Unseen))),
        }
    }

    fn logical(
        &self,
        operator: BinaryOp,
        left: Ty<'a>,
        doubt: Option<Doubt>,
        right: &'a Expr<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        self.raise(doubt);
        let is_any = self.structure(left).is_any();
        if operator == BinaryOp::LogicalAnd {
            let right = self.expression(right, scope, Context::expecting(context.expected));
            let falsy = if self.options.strict_null_checks { self.falsy_part(left) } else { keyword(Keyword::Never) };
            return if self.structure(self.truthy_part(left)).is(Keyword::Never) {
                left
            } else {
                self.union(&[falsy, right])
            };
        }
        let (kept, may_fall) = match operator {
            BinaryOp::LogicalOr => {
                (self.truthy_part(left), self.units(left).iter().any(|it| self.may_be_falsy(self.apparent(it))))
            }
            _ => (self.non_nullable(left), self.units(left).iter().any(|it| self.may_be_nullish(self.apparent(it)))),
        };
        if is_any || (!may_fall && self.options.strict_null_checks) {
            return left;
        }
        self.best_union(&[kept, self.expression(right, scope, Context::expecting(context.expected.or(Some(left))))])
    }

    pub(super) fn truthy_part(&self, ty: Ty<'a>) -> Ty<'a> {
        self.map_units(self.non_nullable(ty), |unit, structure| {
            (self.truthiness(structure) != Some(false)).then_some(unit)
        })
    }

    /// `Some` if all its values are truthy, or none is.
    pub(super) fn truthiness(&self, structure: Ty<'a>) -> Option<bool> {
        match *structure {
            Type::Literal(literal) => Some(literal.is_truthy()),
            Type::Enum(member) => self.enum_value(member).map(Literal::is_truthy),
            Type::Keyword(Keyword::Null | Keyword::Undefined | Keyword::Void) => Some(false),
            Type::Keyword(Keyword::Object | Keyword::Symbol | Keyword::UniqueSymbol) => Some(true),
            Type::Keyword(_) | Type::Param(..) | Type::Template(_) | Type::Object([], Shape::Declared) => None,
            _ => (!structure.is_opaque() && self.primitive_of(structure).is_none()).then_some(true),
        }
    }

    fn may_be_falsy(&self, structure: Ty<'a>) -> bool {
        self.truthiness(structure) != Some(true)
    }

    /// What `a && b` can give when it stops at `a`.
    fn falsy_part(&self, ty: Ty<'a>) -> Ty<'a> {
        let spells_it_out = self.alternatives(ty).iter().any(|it| self.structure(it).is_nullish());
        self.map_units(ty, |unit, structure| match *structure {
            Type::Keyword(Keyword::String) => Some(self.literal(Literal::String(""))),
            Type::Keyword(Keyword::Number) => Some(self.literal(Literal::Number(0.0))),
            Type::Keyword(Keyword::BigInt) => Some(self.literal(Literal::BigInt("0n"))),
            Type::Keyword(Keyword::Any | Keyword::Unknown | Keyword::Unresolved) => Some(unit),
            _ if structure.is_opaque() => {
                if !(spells_it_out && matches!(structure, Type::Named(Named { is_typeof: false, arguments: [], .. }))) {
                    self.doubt(Doubt::Unseen);
                }
                None
            }
            _ => (self.truthiness(structure) == Some(false)).then_some(unit),
        })
    }

    pub(super) fn assignment(
        &self,
        operator: AssignOp,
        target: &'a Expr<'a>,
        value: &'a Expr<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        match operator.to_update() {
            Some(operator) => self.binary(target, self.list(&[(operator, value)]), scope, context),
            // `new Map()` and `[]` take their types from where they are put.
            None if matches!(
                value.kind,
                ExprKind::New(_) | ExprKind::Array(_) | ExprKind::Object(_) | ExprKind::Function(_)
            ) && context.expected.is_none()
                && context.this.is_none() =>
            {
                let expected = self.lazy(move |checker| checker.quietly(|| checker.declared_type(target, scope)));
                self.expression(value, scope, Context { expected: Some(expected), ..context })
            }
            None => self.expression(value, scope, context),
        }
    }

    /// The type of a place before any narrowing.
    pub(super) fn declared_type(&self, target: &'a Expr<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let found = match (target.kind, target.as_member()) {
            (ExprKind::Ident(name), _) => {
                scope.innermost(target.span.start).symbol(name, Meaning::Value).map(|symbol| self.type_of(symbol))
            }
            (_, Some((object, name))) => self.property_type(self.plain(object, scope), name.text),
            _ => None,
        };
        found.unwrap_or(keyword(Keyword::Any))
    }
}
