//! Expressions that join operands, from the comma down to the unary operators.

use super::operator;
use super::operators::Operator;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::syntax::outline::Outline;
use crate::syntax::types::TypeNode;
use smallvec::SmallVec;

type Parse<'a> = Option<&'a Expr<'a>>;

impl<'a> Outline<'a> {
    pub(super) fn sequence(&mut self) -> Parse<'a> {
        let (start, first) = (self.cursor.at.start, self.assignment()?);
        if self.cursor.at.byte != b',' {
            return Some(first);
        }
        let mut parts = SmallVec::<[&Expr; 4]>::from_slice(&[first]);
        while self.cursor.eat(b',') {
            parts.push(self.assignment()?);
        }
        Some(self.expr(start, ExprKind::Sequence(self.arena.alloc_slice_copy(&parts))))
    }

    /// An expression with no comma.
    pub(in crate::syntax::outline) fn assignment(&mut self) -> Parse<'a> {
        self.nested(Self::assignment_inside)
    }

    fn assignment_inside(&mut self) -> Parse<'a> {
        let start = self.cursor.at.start;
        // `a ? (b) : c => d` is taken for an arrow function. If it is none, the `:` is then missed, and swc takes over.
        if self.at_arrow(false)? {
            let function = self.arrow()?;
            return Some(self.expr(start, ExprKind::Function(function)));
        }
        if self.cursor.is_word("yield") && self.code?.yields {
            return self.yielding();
        }
        let left = self.unary()?;
        if matches!(self.cursor.at.byte, b',' | b';' | b')' | b']' | b'}') {
            return Some(left);
        }
        let left = self.binary(left, 0)?;
        let kind = if let Some((Operator::Assign(operator), end)) = operator(&self.cursor) {
            is_target(left).then(|| self.cursor.move_to(end))?;
            ExprKind::Assign(operator, left, self.assignment()?)
        } else if self.cursor.eat(b'?') {
            let then = self.assignment()?;
            self.cursor.expect(b':')?;
            ExprKind::Conditional(self.arena.alloc([left, then, self.assignment()?]))
        } else {
            return Some(left);
        };
        Some(self.expr(start, kind))
    }

    fn yielding(&mut self) -> Parse<'a> {
        let start = self.cursor.at.start;
        self.cursor.bump();
        let has_value = !self.cursor.at.after_newline
            && !matches!(self.cursor.at.byte, 0 | b',' | b';' | b':' | b')' | b']' | b'}');
        let delegates = has_value && self.cursor.eat(b'*');
        let value = if has_value { Some(self.assignment()?) } else { None };
        Some(self.expr(start, ExprKind::Yield { value, delegates }))
    }

    /// Goes on from `first` through the operators that bind tighter than `floor`.
    fn binary(&mut self, mut first: &'a Expr<'a>, floor: u8) -> Parse<'a> {
        let mut rest = SmallVec::<[(BinaryOp, &Expr); 4]>::new();
        let mut assertions = 0;
        loop {
            if let Some((Operator::Binary(operator), end)) = operator(&self.cursor)
                && operator.precedence() > floor
            {
                self.cursor.move_to(end);
                let floor = operator.precedence() - u8::from(operator == BinaryOp::Exp);
                let right = self.nested(|this| this.unary().and_then(|right| this.binary(right, floor)))?;
                rest.push((operator, right));
                continue;
            }
            let left = Expr::chain(self.arena, first, self.arena.alloc_slice_copy(&rest));
            if !(self.at_assertion() && BinaryOp::In.precedence() > floor) {
                return Some(left);
            }
            assertions += 1;
            self.cursor.has_room_for(assertions)?;
            let is_cast = self.word()?.text == "as";
            let kind = match self.ty()? {
                ty if is_cast => self.cast(left, ty),
                ty => ExprKind::Satisfies(left, ty),
            };
            first = self.expr(left.span.start, kind);
            rest.clear();
        }
    }

    fn cast(&self, value: &'a Expr<'a>, ty: &'a TypeNode<'a>) -> ExprKind<'a> {
        match ty {
            TypeNode::Text(written) if written.span.of(self.cursor.text) == "const" => ExprKind::AsConst(value),
            _ => ExprKind::As(value, ty),
        }
    }

    fn unary(&mut self) -> Parse<'a> {
        let (start, byte) = (self.cursor.at.start, self.cursor.at.byte);
        let operator = match byte {
            b'+' | b'-' if self.cursor.second_byte() == byte => {
                self.cursor.move_to(start as usize + 2);
                return self.prefixed(start, ExprKind::Update);
            }
            b'+' => UnaryOp::Plus,
            b'-' => UnaryOp::Minus,
            b'!' => UnaryOp::Bang,
            b'~' => UnaryOp::Tilde,
            b't' if self.cursor.is_word("typeof") => UnaryOp::TypeOf,
            b'v' if self.cursor.is_word("void") => UnaryOp::Void,
            b'd' if self.cursor.is_word("delete") => UnaryOp::Delete,
            b'a' if self.cursor.is_word("await") && self.code?.awaits => {
                self.cursor.bump();
                return self.prefixed(start, ExprKind::Await);
            }
            b'<' if !self.language.has_jsx => {
                let &[ty] = self.type_arguments()? else { return None };
                let value = self.nested(Self::unary)?;
                return Some(self.expr(start, self.cast(value, ty)));
            }
            _ => return self.postfix(),
        };
        self.cursor.bump();
        self.prefixed(start, |operand| ExprKind::Unary(operator, operand))
    }

    fn prefixed(&mut self, start: u32, kind: impl FnOnce(&'a Expr<'a>) -> ExprKind<'a>) -> Parse<'a> {
        let operand = self.nested(Self::unary)?;
        Some(self.expr(start, kind(operand)))
    }

    #[inline]
    fn postfix(&mut self) -> Parse<'a> {
        let operand = self.chain(true)?;
        let byte = self.cursor.at.byte;
        if !(matches!(byte, b'+' | b'-') && self.cursor.second_byte() == byte && !self.cursor.at.after_newline) {
            return Some(operand);
        }
        self.cursor.move_to(self.cursor.at.start as usize + 2);
        Some(self.expr(operand.span.start, ExprKind::Update(operand)))
    }
}

fn is_target(expr: &Expr) -> bool {
    use ExprKind::{Array, Ident, Member, NonNull, Object, Paren};
    matches!(expr.kind, Ident(_) | Member(_) | Paren(_) | NonNull(_) | Array(_) | Object(_))
}
