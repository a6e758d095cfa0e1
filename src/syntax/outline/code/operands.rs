//! Operands: literals, names and brackets, with the members and calls that follow them.

use crate::base::{Literal, Span};
use crate::syntax::ast::{
    Access, AssignOp, Call, Expr, ExprKind, Function, Modifiers, Property, PropertyKind, Template,
};
use crate::syntax::literals::unescape;
use crate::syntax::outline::Outline;
use crate::syntax::types::TypeNode;
use smallvec::SmallVec;

type Parse<'a> = Option<&'a Expr<'a>>;

impl<'a> Outline<'a> {
    /// After `new`, the first arguments are not the operand's, so it `takes_calls` no more.
    pub(super) fn chain(&mut self, takes_calls: bool) -> Parse<'a> {
        let (start, mut expr) = (self.cursor.at.start, self.atom()?);
        for links in 0.. {
            let mut optional = false;
            let byte = self.cursor.at.byte;
            let kind = match byte {
                b'.' if !self.cursor.second_byte().is_ascii_digit() => {
                    self.cursor.bump();
                    self.member(expr, false)?
                }
                b'?' if self.at_optional_link() => {
                    self.cursor.eat_symbol("?.");
                    optional = true;
                    match self.cursor.at.byte {
                        b'(' | b'<' => self.type_arguments().and_then(|types| self.call(expr, types, optional))?,
                        _ => self.member(expr, optional)?,
                    }
                }
                b'[' => self.member(expr, optional)?,
                b'(' if takes_calls => self.call(expr, &[], optional)?,
                b'`' => self.call(expr, &[], optional)?,
                b'!' if self.at_non_null() => self.cursor.expect(b'!').map(|()| ExprKind::NonNull(expr))?,
                b'<' if takes_calls && let Some(type_arguments) = self.call_type_arguments(false) => {
                    if matches!(self.cursor.at.byte, b'(' | b'`') {
                        self.call(expr, type_arguments, optional)?
                    } else {
                        ExprKind::Instantiation(self.arena.alloc(Call::new(expr, type_arguments, &[])))
                    }
                }
                _ => break,
            };
            self.cursor.has_room_for(links)?;
            expr = self.expr(start, kind);
        }
        Some(expr)
    }

    /// `[index]`, or the name after a dot.
    fn member(&mut self, object: &'a Expr<'a>, optional: bool) -> Option<ExprKind<'a>> {
        let access = if self.cursor.eat(b'[') {
            let index = self.sequence()?;
            self.cursor.expect(b']').map(|()| Access::indexed(self.arena, object, index, optional))?
        } else {
            let name = if self.cursor.at.byte == b'#' { self.property_key()?.ident() } else { self.word()? };
            Access { object, name: Some(name), index: None, optional }
        };
        Some(ExprKind::Member(self.arena.alloc(access)))
    }

    fn call(
        &mut self,
        callee: &'a Expr<'a>,
        type_arguments: &'a [&'a TypeNode<'a>],
        optional: bool,
    ) -> Option<ExprKind<'a>> {
        let is_tagged = self.cursor.at.byte == b'`';
        let arguments = if is_tagged { self.template()?.parts } else { self.arguments()? };
        Some(ExprKind::Call(self.arena.alloc(Call { callee, type_arguments, arguments, optional, is_tagged })))
    }

    fn arguments(&mut self) -> Option<&'a [&'a Expr<'a>]> {
        self.cursor.expect(b'(')?;
        self.list(b')', Self::element)
    }

    fn element(&mut self) -> Parse<'a> {
        let start = self.cursor.at.start;
        if !(self.cursor.at.byte == b'.' && self.cursor.eat_symbol("...")) {
            return self.assignment();
        }
        let value = self.assignment()?;
        Some(self.expr(start, ExprKind::Spread(value)))
    }

    pub(super) fn placeholder(&self, at: u32, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.arena.alloc(Expr { span: Span::new(at, at), kind })
    }

    fn atom(&mut self) -> Parse<'a> {
        let start = self.cursor.at.start;
        let kind = match self.cursor.at.byte {
            b'(' => {
                self.cursor.bump();
                let inner = self.sequence()?;
                self.cursor.expect(b')').map(|()| ExprKind::Paren(inner))?
            }
            b'[' => {
                self.cursor.bump();
                ExprKind::Array(self.list(b']', |this| match this.cursor.at.byte {
                    b',' => Some(this.placeholder(start, ExprKind::Hole)),
                    _ => this.element(),
                })?)
            }
            b'{' => {
                self.cursor.bump();
                ExprKind::Object(self.list(b'}', Self::property)?)
            }
            b'`' => match self.template()? {
                Template { texts: [text], .. } => ExprKind::Literal(Literal::String(text)),
                template => ExprKind::Template(self.arena.alloc(template)),
            },
            b'<' if self.language.has_jsx => self.jsx()?,
            // `#a in b`
            b'#' => self.property_key().map(|_| ExprKind::Other)?,
            _ => match self.cursor.word() {
                "new" => self.nested(Self::construction)?,
                "import" => self.import_expression()?,
                "super" => self.word().map(|_| ExprKind::Super)?,
                "arguments" | "eval" | "implements" | "interface" | "package" | "private" | "protected" | "public"
                | "static" => ExprKind::Ident(self.word()?.text),
                _ => return self.simple_operand(),
            },
        };
        Some(self.expr(start, kind))
    }

    fn construction(&mut self) -> Option<ExprKind<'a>> {
        self.cursor.bump();
        if self.cursor.eat(b'.') {
            return self.cursor.eat_word("target").then_some(ExprKind::NewTarget);
        }
        let callee = self.chain(false)?;
        let type_arguments = if self.cursor.at.byte == b'<' { self.call_type_arguments(false) } else { None };
        let arguments = if self.cursor.at.byte == b'(' { self.arguments()? } else { &[] };
        let call = Call::new(callee, type_arguments.unwrap_or_default(), arguments);
        Some(ExprKind::New(self.arena.alloc(call)))
    }

    fn import_expression(&mut self) -> Option<ExprKind<'a>> {
        self.cursor.bump();
        if self.cursor.eat(b'.') {
            return self.cursor.eat_word("meta").then_some(ExprKind::ImportMeta);
        }
        self.arguments()?.first().map(|specifier| ExprKind::Import(specifier))
    }

    fn template(&mut self) -> Option<Template<'a>> {
        let (mut texts, mut parts) = (SmallVec::<[&str; 4]>::new(), SmallVec::<[&Expr; 4]>::new());
        loop {
            let (text, is_open) = self.cursor.template_text()?;
            texts.push(unescape(self.arena, text));
            if !is_open {
                let (texts, parts) = (self.arena.alloc_slice_copy(&texts), self.arena.alloc_slice_copy(&parts));
                return Some(Template { texts, parts });
            }
            parts.push(self.sequence()?);
            (self.cursor.at.byte == b'}').then_some(())?;
        }
    }

    fn property(&mut self) -> Option<Property<'a>> {
        let start = self.cursor.at.start;
        if self.cursor.at.byte == b'.' && self.cursor.eat_symbol("...") {
            return Some(Property::spread(start, self.assignment()?));
        }
        let is_prefixed = matches!(self.cursor.word(), "get" | "set" | "async")
            && self.cursor.peek(|next| !matches!(next.at.byte, b'(' | b'<' | b':' | b',' | b'}' | b'='));
        let prefix = if is_prefixed { self.word()?.text } else { "" };
        let mut modifiers = if prefix == "async" { Modifiers::ASYNC } else { Modifiers::empty() };
        modifiers.set(Modifiers::GENERATOR, self.cursor.eat(b'*'));
        let (is_name, key) = (self.cursor.at_word(), self.property_key()?);
        let (kind, value) = if matches!(self.cursor.at.byte, b'(' | b'<') {
            let function = self.method(start, modifiers).filter(Function::has_body)?;
            let kind = match prefix {
                "get" => PropertyKind::Getter,
                "set" => PropertyKind::Setter,
                _ => PropertyKind::Method,
            };
            (kind, self.expr(start, ExprKind::Function(self.arena.alloc(function))))
        } else if is_prefixed || !modifiers.is_empty() {
            return None;
        } else if self.cursor.eat(b':') {
            (PropertyKind::Value, self.assignment()?.hosted_at(start))
        } else {
            let mut value = is_name.then(|| self.expr(start, ExprKind::Ident(key.name)))?;
            if self.cursor.eat(b'=') {
                let default = self.assignment()?;
                value = self.expr(start, ExprKind::Assign(AssignOp::Assign, value, default));
            }
            return Some(Property::shorthand(key.ident(), value));
        };
        Some(Property::new(start, key, kind, value))
    }
}
