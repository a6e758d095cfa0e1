//! Evaluates constant expressions, for enum members and template literals.

use super::*;
use crate::bind::{DeclarationKind, Scope};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::syntax::literals::number_text;

/// A string that doubles at each step is not worth following.
const LONGEST_STRING: usize = 1 << 20;

impl<'a> Checker<'a> {
    /// `None` for a member that is computed when the program runs.
    pub fn enum_value(&self, member: &'a Symbol<'a>) -> Option<Literal<'a>> {
        let declaration = member.declaration(Meaning::Value)?;
        let DeclarationKind::EnumMember(owner, index) = declaration.kind else { return None };
        let value = self.try_memoized(&member.memo, || {
            let value = match (owner.members[index].value, index.checked_sub(1)) {
                (Some(value), _) => self.constant(declaration.scope.file.parsed.expr(value), declaration.scope),
                (None, None) => Some(Literal::Number(0.0)),
                (None, Some(previous)) => {
                    match member.parent.and_then(|it| self.enum_value(it.member(owner.members[previous].key.name)?)) {
                        Some(Literal::Number(value)) => Some(Literal::Number(value + 1.0)),
                        _ => None,
                    }
                }
            };
            value.map_or(keyword(Keyword::Number), |value| self.literal(value))
        });
        if let Some(Type::Literal(value)) = value { Some(*value) } else { None }
    }

    pub(super) fn constant(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Option<Literal<'a>> {
        self.step(|| match expr.kind {
            ExprKind::Literal(literal @ (Literal::String(_) | Literal::Number(_))) => Some(literal),
            ExprKind::Paren(inner) => self.constant(inner, scope),
            ExprKind::Unary(operator, operand) => {
                let Literal::Number(value) = self.constant(operand, scope)? else { return None };
                match operator {
                    UnaryOp::Plus => Some(Literal::Number(value)),
                    UnaryOp::Minus => Some(Literal::Number(-value)),
                    UnaryOp::Tilde => Some(Literal::Number(f64::from(!to_int32(value)))),
                    _ => None,
                }
            }
            ExprKind::Binary(first, rest) => {
                rest.iter().try_fold(self.constant(first, scope)?, |left, &(operator, right)| {
                    self.operate(left, operator, self.constant(right, scope)?)
                })
            }
            ExprKind::Template(template) => {
                self.joined(template.texts, template.parts.iter().map(|part| self.constant(part, scope)))
            }
            ExprKind::Ident(_) | ExprKind::Member(_) => self.named_constant(expr, scope),
            _ => None,
        })?
    }

    /// The string that a template makes, if each of its parts is known.
    pub(super) fn joined(
        &self,
        texts: &[&str],
        parts: impl Iterator<Item = Option<Literal<'a>>>,
    ) -> Option<Literal<'a>> {
        let mut text = String::from(texts[0]);
        for (part, after) in parts.zip(&texts[1..]) {
            text.extend([&to_text(part?), *after]);
        }
        (text.len() <= LONGEST_STRING).then(|| Literal::String(self.arena.alloc_str(&text)))
    }

    fn named_constant(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Option<Literal<'a>> {
        let Some(symbol) =
            self.expression_entity(scope, expr, Meaning::Value).and_then(|it| self.follow(it, Meaning::Value))
        else {
            let ExprKind::Ident(root) = expr.member_chain().0.kind else { return None };
            if scope.symbol(root, Meaning::Value).is_some_and(|root| self.follow(root, Meaning::Value).is_none()) {
                self.doubt(Doubt::Unseen);
            }
            return [("Infinity", f64::INFINITY), ("NaN", f64::NAN)]
                .iter()
                .find(|(name, _)| expr.is_ident(name))
                .map(|&(_, value)| Literal::Number(value));
        };
        let declaration = symbol.declaration(Meaning::Value)?;
        match declaration.kind {
            DeclarationKind::EnumMember(..) => self.enum_value(symbol),
            DeclarationKind::Variable(crate::syntax::ast::VariableKind::Const, variable) if variable.ty.is_none() => {
                self.constant(declaration.value()?, declaration.scope)
            }
            _ => None,
        }
    }

    fn operate(&self, left: Literal<'a>, operator: BinaryOp, right: Literal<'a>) -> Option<Literal<'a>> {
        let (Literal::Number(a), Literal::Number(b)) = (left, right) else {
            let text = (operator == BinaryOp::Add)
                .then(|| to_text(left) + &to_text(right))
                .filter(|text| text.len() <= LONGEST_STRING >> 6)?;
            return Some(Literal::String(self.arena.alloc_str(&text)));
        };
        let (x, y) = (to_int32(a), to_int32(b));
        Some(Literal::Number(match operator {
            BinaryOp::Add => a + b,
            BinaryOp::Sub => a - b,
            BinaryOp::Mul => a * b,
            BinaryOp::Div => a / b,
            BinaryOp::Mod => a % b,
            BinaryOp::Exp => a.powf(b),
            BinaryOp::BitOr => f64::from(x | y),
            BinaryOp::BitAnd => f64::from(x & y),
            BinaryOp::BitXor => f64::from(x ^ y),
            BinaryOp::LShift => f64::from(x.wrapping_shl(y as u32)),
            BinaryOp::RShift => f64::from(x.wrapping_shr(y as u32)),
            BinaryOp::ZeroFillRShift => f64::from((x as u32).wrapping_shr(y as u32)),
            _ => return None,
        }))
    }
}

fn to_int32(value: f64) -> i32 {
    if value.is_finite() { value.trunc().rem_euclid(4_294_967_296.0) as u32 as i32 } else { 0 }
}

fn to_text(literal: Literal) -> String {
    match literal {
        Literal::String(text) | Literal::BigInt(text) => text.to_owned(),
        Literal::Number(value) => number_text(value),
        Literal::Boolean(value) => value.to_string(),
    }
}
