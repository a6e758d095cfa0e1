//! Finds where an expression ends.
//!
//! The few forms that declarations are made of come out as a tree on the way: names, literals, members, `require`,
//! functions, classes and assignments of those. For any other the inner answer is `None`, and it is parsed on demand.

use super::{Outline, code};
use crate::base::Literal;
use crate::base::names::{WORD_BYTES, is_reserved_word};
use crate::syntax::ast::{Access, AssignOp, Call, Expr, ExprKind, Fragment};
use crate::syntax::literals::{number_value, string_value};
use crate::syntax::skim::regex_end;
use crate::syntax::types::TypeNode;

type Simple<'a> = Option<&'a Expr<'a>>;

impl<'a> Outline<'a> {
    #[inline]
    pub(super) fn initializer(&mut self) -> Option<Option<&'a Fragment<'a>>> {
        if self.cursor.eat(b'=') { self.fragment().map(Some) } else { Some(None) }
    }

    pub(super) fn fragment(&mut self) -> Option<&'a Fragment<'a>> {
        let start = self.cursor.at.start;
        let simple = if self.code.is_some() { Some(self.assignment()?) } else { self.expression()? };
        Some(Fragment::new(self.arena, self.cursor.span_from(start), simple))
    }

    pub(super) fn base_class(&mut self) -> Option<&'a Fragment<'a>> {
        let start = self.cursor.at.start;
        let simple = self.primary().and_then(|primary| self.suffixes(start, primary, true))?;
        Some(Fragment::new(self.arena, self.cursor.span_from(start), simple))
    }

    /// An expression with no comma.
    fn expression(&mut self) -> Option<Simple<'a>> {
        self.nested(Self::operands)
    }

    fn operands(&mut self) -> Option<Simple<'a>> {
        let start = self.cursor.at.start;
        let (mut open_conditionals, mut is_first) = (0u32, true);
        loop {
            let mut simple = if self.at_arrow(open_conditionals > 0)? {
                let function = self.arrow()?;
                let simple = Some(self.expr(function.span.start, ExprKind::Function(function)));
                if open_conditionals == 0 {
                    return Some(simple.filter(|_| is_first));
                }
                None
            } else {
                self.operand()?
            };
            while self.at_assertion() {
                self.cursor.bump();
                simple = self.ty().map(|_| None)?;
            }
            let byte = self.cursor.at.byte;
            match byte {
                b'=' if is_first && self.cursor.second_byte() != b'=' => {
                    self.cursor.bump();
                    let assignment = simple.zip(self.expression()?);
                    return Some(
                        assignment
                            .map(|(target, value)| self.expr(start, ExprKind::Assign(AssignOp::Assign, target, value))),
                    );
                }
                b'?' if self.cursor.second_byte() != b'?' => open_conditionals += 1,
                b':' if open_conditionals > 0 => open_conditionals -= 1,
                _ if self.pass_operator() => {
                    is_first = false;
                    continue;
                }
                _ => return (open_conditionals == 0).then_some(simple.filter(|_| is_first)),
            }
            self.cursor.bump();
            is_first = false;
        }
    }

    fn pass_operator(&mut self) -> bool {
        code::operator(&self.cursor).map(|(_, end)| self.cursor.move_to(end)).is_some()
    }

    #[inline]
    pub(super) fn at_assertion(&self) -> bool {
        self.language.has_annotations
            && matches!(self.cursor.word(), "as" | "satisfies")
            && !self.cursor.at.after_newline
    }

    /// `?.`, but not `a ? .5 : 1`.
    pub(super) fn at_optional_link(&self) -> bool {
        self.cursor.is("?.") && !self.cursor.byte_at(self.cursor.at.start as usize + 2).is_ascii_digit()
    }

    /// At a `!`: whether it is the one of `a!`.
    pub(super) fn at_non_null(&self) -> bool {
        self.language.has_annotations && self.cursor.second_byte() != b'=' && !self.cursor.at.after_newline
    }

    fn operand(&mut self) -> Option<Simple<'a>> {
        let start = self.cursor.at.start;
        loop {
            if matches!(self.cursor.at.byte, b'!' | b'~' | b'+' | b'-')
                || matches!(self.cursor.word(), "typeof" | "void" | "delete" | "await" | "new")
            {
                self.cursor.bump();
            } else if self.cursor.at.byte == b'<' && !self.language.has_jsx {
                self.type_arguments()?;
            } else {
                break;
            }
        }
        let has_prefix = self.cursor.at.start > start;
        let simple = self.primary().and_then(|primary| self.suffixes(start, primary, false))?;
        Some(simple.filter(|_| !has_prefix))
    }

    fn primary(&mut self) -> Option<Simple<'a>> {
        match self.cursor.at.byte {
            opener @ (b'(' | b'[' | b'{' | b'`') => self.group(opener).map(|_| None),
            b'<' if self.language.has_jsx => self.skim.element(&mut self.cursor).map(|()| None),
            _ if matches!(self.cursor.word(), "import" | "super" | "arguments" | "eval") => self.word().map(|_| None),
            _ => self.simple_operand().map(Some),
        }
    }

    /// A name, a literal, a function or a class.
    pub(super) fn simple_operand(&mut self) -> Simple<'a> {
        let (start, byte) = (self.cursor.at.start, self.cursor.at.byte);
        let kind = match byte {
            b'/' => {
                let bytes = self.cursor.text.as_bytes();
                let end = regex_end(bytes, start as usize)?;
                self.cursor.move_to(end + bytes[end..].iter().take_while(|&&byte| WORD_BYTES[byte as usize]).count());
                ExprKind::Regex
            }
            _ if !self.cursor.at_word() => return self.literal(),
            b'f' | b'a' if self.at_function() => {
                ExprKind::Function(self.function(start).filter(|function| function.has_body())?)
            }
            b'c' | b'a' if self.at_class() => ExprKind::Class(self.class(start)?),
            _ => match self.word()?.text {
                "this" => ExprKind::This,
                "null" => ExprKind::Null,
                word @ ("true" | "false") => ExprKind::Literal(Literal::Boolean(word == "true")),

                word => (!is_reserved_word(word)).then_some(ExprKind::Ident(word))?,
            },
        };
        Some(self.expr(start, kind))
    }

    /// A string or a number.
    pub(super) fn literal(&mut self) -> Simple<'a> {
        let start = self.cursor.at.start;
        let literal = if self.cursor.at_number() {
            let digits = self.cursor.take_number().of(self.cursor.text);
            number_value(digits)
                .map(Literal::Number)
                .or_else(|| digits.ends_with('n').then_some(Literal::BigInt(digits)))?
        } else {
            let span = self.cursor.take_string()?;
            Literal::String(string_value(self.arena, self.cursor.text, span))
        };
        Some(self.expr(start, ExprKind::Literal(literal)))
    }

    fn suffixes(&mut self, start: u32, mut simple: Simple<'a>, is_base_class: bool) -> Option<Simple<'a>> {
        // A longer chain is parsed on demand, which bounds its depth.
        let mut members = 0;
        loop {
            let (second, on_same_line) = (self.cursor.second_byte(), !self.cursor.at.after_newline);
            let byte = self.cursor.at.byte;
            simple = match byte {
                b'.' if !second.is_ascii_digit() => {
                    self.cursor.bump();
                    let is_private = self.cursor.eat(b'#');
                    let name = Some(self.word()?);
                    members += 1;
                    simple.filter(|_| !is_private && members < 32).map(|object| {
                        self.expr(
                            start,
                            ExprKind::Member(self.arena.alloc(Access { object, name, index: None, optional: false })),
                        )
                    })
                }
                b'?' if self.at_optional_link() => {
                    self.cursor.eat_symbol("?.");
                    self.cursor.eat(b'#');
                    self.cursor.take_word().and(None)
                }
                b'(' if self.at_lone_string()
                    && simple.is_some_and(|callee| matches!(callee.kind, ExprKind::Ident(_))) =>
                {
                    self.cursor.bump();
                    let arguments = self.arena.alloc_slice_copy(&[self.literal()?]);
                    self.cursor.bump();
                    let call = self.arena.alloc(Call::new(simple?, &[], arguments));
                    Some(self.expr(start, ExprKind::Call(call)))
                }
                opener @ (b'(' | b'[' | b'`') => self.group(opener).map(|_| None)?,
                first @ (b'+' | b'-') if first == second && on_same_line => {
                    self.cursor.move_to(self.cursor.at.start as usize + 2);
                    None
                }
                b'!' if self.at_non_null() => self.cursor.expect(b'!').map(|()| None)?,
                b'<' if self.call_type_arguments(is_base_class).is_some() => None,
                _ => return Some(simple),
            };
        }
    }

    fn at_lone_string(&mut self) -> bool {
        self.cursor.peek(|next| next.take_string().is_some() && next.at.byte == b')')
    }

    /// The `<T>` of `f<T>(x)` and `f<T>;`, but not of `a < b > c`. A base class leaves its last to the class.
    pub(super) fn call_type_arguments(&mut self, is_base_class: bool) -> Option<&'a [&'a TypeNode<'a>]> {
        let here = self.language.has_annotations.then_some(self.cursor.at)?;
        let arguments = self.type_arguments();
        let are_arguments = arguments.is_some()
            && match self.cursor.at.byte {
                b'(' | b'`' => true,
                _ if is_base_class => false,
                b'+' | b'-' | b'<' | b'>' | b'=' => false,
                0 | b';' | b',' | b')' | b']' | b'}' | b':' | b'?' | b'&' | b'|' => true,
                _ => self.cursor.at.after_newline || matches!(self.cursor.word(), "as" | "satisfies"),
            };
        if !are_arguments {
            self.cursor.at = here;
        }
        arguments.filter(|_| are_arguments)
    }

    #[inline]
    pub(super) fn expr(&self, start: u32, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.arena.alloc(Expr { span: self.cursor.span_from(start), kind })
    }
}
