//! Reads the operator between two operands.

use crate::syntax::ast::{AssignOp, BinaryOp};
use crate::syntax::cursor::Cursor;

#[derive(Clone, Copy)]
pub enum Operator {
    Binary(BinaryOp),
    Assign(AssignOp),
}

/// The operator at the cursor, and its end.
#[inline]
pub fn operator(cursor: &Cursor) -> Option<(Operator, usize)> {
    use {AssignOp as A, BinaryOp as B};
    let start = cursor.at.start as usize;
    let (binary, compound, length) = match (cursor.at.byte, cursor.second_byte(), cursor.byte_at(start + 2)) {
        (b'=', b'=', b'=') => (B::EqEqEq, None, 3),
        (b'=', b'=', _) => (B::EqEq, None, 2),
        (b'=', b'>', _) | (b'+', b'+', _) | (b'-', b'-', _) => return None,
        (b'=', ..) => return Some((Operator::Assign(A::Assign), start + 1)),
        (b'!', b'=', b'=') => (B::NotEqEq, None, 3),
        (b'!', b'=', _) => (B::NotEq, None, 2),
        (b'<', b'<', _) => (B::LShift, Some(A::LShiftAssign), 2),
        (b'<', b'=', _) => (B::LtEq, None, 2),
        (b'<', ..) => (B::Lt, None, 1),
        (b'>', b'>', b'>') => (B::ZeroFillRShift, Some(A::ZeroFillRShiftAssign), 3),
        (b'>', b'>', _) => (B::RShift, Some(A::RShiftAssign), 2),
        (b'>', b'=', _) => (B::GtEq, None, 2),
        (b'>', ..) => (B::Gt, None, 1),
        (b'&', b'&', _) => (B::LogicalAnd, Some(A::AndAssign), 2),
        (b'|', b'|', _) => (B::LogicalOr, Some(A::OrAssign), 2),
        (b'?', b'?', _) => (B::NullishCoalescing, Some(A::NullishAssign), 2),
        (b'*', b'*', _) => (B::Exp, Some(A::ExpAssign), 2),
        (b'&', ..) => (B::BitAnd, Some(A::BitAndAssign), 1),
        (b'|', ..) => (B::BitOr, Some(A::BitOrAssign), 1),
        (b'^', ..) => (B::BitXor, Some(A::BitXorAssign), 1),
        (b'*', ..) => (B::Mul, Some(A::MulAssign), 1),
        (b'/', ..) => (B::Div, Some(A::DivAssign), 1),
        (b'%', ..) => (B::Mod, Some(A::ModAssign), 1),
        (b'+', ..) => (B::Add, Some(A::AddAssign), 1),
        (b'-', ..) => (B::Sub, Some(A::SubAssign), 1),
        (b'i', ..) if cursor.is_word("in") => (B::In, None, 2),
        (b'i', ..) if cursor.is_word("instanceof") => (B::InstanceOf, None, 10),
        _ => return None,
    };
    Some(match compound.filter(|_| cursor.byte_at(start + length) == b'=') {
        Some(compound) => (Operator::Assign(compound), start + length + 1),
        None => (Operator::Binary(binary), start + length),
    })
}
