//! Enums, and the constant expressions that their members and template literals may be.

use crate::base::{Literal, Meaning, Stuck};
use crate::bind::{DeclarationKind, Scope, ScopeKind, Symbol};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::program::Found;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Modifiers, UnaryOp, VariableKind};
use crate::syntax::literals::number_text;
use crate::types::{Answer, Flags, Interned, Kind, Memo, Traits, Type, Types};

/// A string that doubles at each step is not worth following.
const LONGEST_STRING: usize = 1 << 14;

type Constant<'a> = Answer<Option<Literal<'a>>>;

impl<'a> Engine<'a> {
    pub(super) fn enum_type(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        self.cached(&self.declared.enums, address(symbol), || {
            let members = self.names.members(symbol).list.iter().map(|&(_, member)| member);
            let types: Types =
                members.filter(|member| is_enum_member(member)).map(|it| self.enum_member_type(it)).collect();
            if types.is_empty() { self.computed_enum(symbol) } else { self.enum_union(symbol, &types) }
        })
    }

    pub(super) fn enum_member_type(&self, member: &'a Symbol<'a>) -> Type<'a> {
        let Ok(Some(value)) = self.enum_value(member) else { return self.computed_enum(member) };
        self.intern(Interned::new("enum member").address(member), || self.create_literal(value, Some(member)))
    }

    fn computed_enum(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        let create = || self.create(Flags::ENUM, Traits::empty(), Kind::ComputedEnum(symbol), None);
        self.intern(Interned::new("computed enum").address(symbol), create)
    }

    /// The whole enum for one of its members. Any other type comes back as it is.
    pub fn enum_of_member(&self, ty: Type<'a>) -> Type<'a> {
        let member = match ty.kind {
            Kind::Literal(literal) => literal.member,
            Kind::ComputedEnum(symbol) => Some(symbol).filter(|symbol| is_enum_member(symbol)),
            _ => None,
        };
        member.and_then(|member| member.parent).map_or(ty, |owner| self.enum_type(self.names.canonical(owner)))
    }

    /// `None` for a member that is computed when the program runs.
    pub fn enum_value(&self, member: &'a Symbol<'a>) -> Constant<'a> {
        let Some(declaration) = member.declaration(Meaning::Value) else { return Ok(None) };
        let DeclarationKind::EnumMember(owner, index) = declaration.kind else { return Ok(None) };
        let (scope, new_memo) = (declaration.scope, || &*self.arena.alloc(Memo::default()));
        let memo = *self.declared.enum_values.borrow_mut().entry(address(member)).or_insert_with(new_memo);
        self.memoized(memo, || {
            if let Some(value) = owner.members[index].value {
                return Ok(self.constant(scope.file.parsed.expr(value), scope));
            }
            let is_ambient = declaration.modifiers.contains(Modifiers::DECLARE)
                || scope.file.parsed.language.is_ambient
                || scope.ancestors().any(|it| matches!(it.kind, ScopeKind::Namespace { is_ambient: true, .. }));
            if is_ambient && !declaration.modifiers.contains(Modifiers::CONST) {
                return Ok(Ok(None));
            }
            let Some(previous) = index.checked_sub(1) else { return Ok(Ok(Some(Literal::Number(0.0)))) };
            let previous = member.parent.and_then(|parent| parent.member(owner.members[previous].key.name));
            Ok(previous.map_or(Ok(None), |previous| self.enum_value(previous)).map(|value| match value {
                Some(Literal::Number(value)) => Some(Literal::Number(value + 1.0)),
                _ => None,
            }))
        })?
    }

    pub(in crate::engine) fn constant(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Constant<'a> {
        self.deeper(|| match expr.kind {
            ExprKind::Literal(literal @ (Literal::String(_) | Literal::Number(_))) => Ok(Some(literal)),
            ExprKind::Paren(inner) => self.constant(inner, scope),
            ExprKind::Unary(operator, operand) => Ok(match (operator, self.constant(operand, scope)?) {
                (UnaryOp::Plus, Some(Literal::Number(value))) => Some(Literal::Number(value)),
                (UnaryOp::Minus, Some(Literal::Number(value))) => Some(Literal::Number(-value)),
                (UnaryOp::Tilde, Some(Literal::Number(value))) => Some(Literal::Number(f64::from(!to_int32(value)))),
                _ => None,
            }),
            ExprKind::Binary(first, rest) => {
                let mut value = self.constant(first, scope)?;
                for &(operator, operand) in rest {
                    let Some(left) = value else { break };
                    let Some(right) = self.constant(operand, scope)? else { return Ok(None) };
                    value = self.operate(left, operator, right)?;
                }
                Ok(value)
            }
            ExprKind::Template(template) => {
                let mut text = String::from(template.texts[0]);
                for (part, after) in template.parts.iter().zip(&template.texts[1..]) {
                    let Some(value) = self.constant(part, scope)? else { return Ok(None) };
                    text.extend([&to_text(value), *after]);
                }
                self.constant_string(&text)
            }
            ExprKind::Ident(_) | ExprKind::Member(_) => self.named_constant(expr, scope),
            _ => Ok(None),
        })
    }

    fn constant_string(&self, text: &str) -> Constant<'a> {
        self.spend(text.len() / 16)?;
        if text.len() > LONGEST_STRING {
            Err(Stuck::TooLarge)
        } else {
            Ok(Some(Literal::String(self.arena.alloc_str(text))))
        }
    }

    fn named_constant(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Constant<'a> {
        let symbol = match self.names.entity(scope.innermost(expr.span.start), expr, Meaning::Value) {
            Found::Symbol(symbol) => symbol,
            Found::Unseen => return Err(Stuck::Unseen),
            Found::Property(..) | Found::Untyped | Found::Missing => return Ok(None),
        };
        let Some(declaration) = symbol.declaration(Meaning::Value) else { return Ok(None) };
        match declaration.kind {
            DeclarationKind::EnumMember(..) => self.enum_value(symbol),
            DeclarationKind::Variable(VariableKind::Const, variable) if variable.ty.is_none() => {
                declaration.value().map_or(Ok(None), |value| self.constant(value, declaration.scope))
            }
            _ if !self.names.is_standard(declaration.scope.file) => Ok(None),
            _ if expr.is_ident("Infinity") => Ok(Some(Literal::Number(f64::INFINITY))),
            _ if expr.is_ident("NaN") => Ok(Some(Literal::Number(f64::NAN))),
            _ => Ok(None),
        }
    }

    fn operate(&self, left: Literal<'a>, operator: BinaryOp, right: Literal<'a>) -> Constant<'a> {
        let (Literal::Number(a), Literal::Number(b)) = (left, right) else {
            return if operator == BinaryOp::Add {
                self.constant_string(&(to_text(left) + &to_text(right)))
            } else {
                Ok(None)
            };
        };
        let (x, y) = (to_int32(a), to_int32(b));
        Ok(Some(Literal::Number(match operator {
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
            _ => return Ok(None),
        })))
    }
}

fn is_enum_member(symbol: &Symbol) -> bool {
    symbol.declarations().any(|declaration| matches!(declaration.kind, DeclarationKind::EnumMember(..)))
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
