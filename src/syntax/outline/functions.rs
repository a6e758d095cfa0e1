//! Function heads, parameters and binding patterns.

use super::Outline;
use crate::base::Span;
use crate::syntax::arena::{Number, Once};
use crate::syntax::ast::{Body, Function, FunctionBody, Modifiers, Parameter, Pattern, PatternPart};
use crate::syntax::cursor::Cursor;

impl<'a> Outline<'a> {
    pub(super) fn at_function(&mut self) -> bool {
        self.cursor.is_word("function")
            || (self.cursor.is_word("async")
                && self.cursor.peek(|next| next.is_word("function") && !next.at.after_newline))
    }

    pub(super) fn function(&mut self, host: u32) -> Option<&'a Function<'a>> {
        let start = self.cursor.at.start;
        let mut modifiers = Modifiers::empty();
        modifiers.set(Modifiers::ASYNC, self.cursor.eat_word("async"));
        self.cursor.bump();
        modifiers.set(Modifiers::GENERATOR, self.cursor.eat(b'*'));
        let name = if self.cursor.at_word() { Some(self.binding()?) } else { None };
        let function = self.method(start, modifiers)?;
        Some(self.arena.alloc(Function { name, host: Number::new(host), ..function }))
    }

    /// From the type parameters to the end of the block, if there is one.
    pub(super) fn method(&mut self, start: u32, modifiers: Modifiers) -> Option<Function<'a>> {
        let head = self.head(start, modifiers)?;
        let body = match self.cursor.at.byte {
            b'{' => FunctionBody::Block(self.block()?),
            _ => self.language.has_annotations.then_some(FunctionBody::None)?,
        };
        Some(Function { span: self.cursor.span_from(start), body, ..head })
    }

    pub(super) fn block(&mut self) -> Option<&'a Body<'a>> {
        let span = self.known_body().or_else(|| self.skim.body(&mut self.cursor))?;
        Some(self.arena.alloc(Body { span, first: None, later: Once::default() }))
    }

    fn head(&mut self, start: u32, modifiers: Modifiers) -> Option<Function<'a>> {
        let type_params = self.type_params()?;
        let (mut this, mut result) = (None, None);
        let params = if modifiers.contains(Modifiers::ARROW) && self.cursor.at_word() {
            let (start, pattern) = (self.cursor.at.start, self.pattern()?);
            self.arena.alloc_slice_copy(&[Parameter {
                start,
                modifiers: Modifiers::empty(),
                pattern,
                ty: None,
                default: None,
                rest: false,
            }])
        } else {
            self.cursor.expect(b'(')?;
            if self.cursor.eat_word("this") {
                this = Some(self.annotation()??);
                self.cursor.eat(b',');
            }
            let params = self.list(b')', Self::parameter)?;
            result = self.annotation()?;
            params
        };
        let (span, host) = (Span::new(start, start), Number::new(start));
        Some(Function {
            span,
            host,
            name: None,
            modifiers,
            type_params,
            this,
            params,
            result,
            body: FunctionBody::None,
            bound: Default::default(),
        })
    }

    /// Whether an arrow function starts here. `None` where that takes a parser: `a ? (b) : c => d`.
    #[inline]
    pub(super) fn at_arrow(&mut self, in_conditional: bool) -> Option<bool> {
        let may_be = match self.cursor.at.byte {
            b'(' => self.cursor.peek(may_start_parameters),
            b'<' => self.language.has_annotations && (!self.language.is_tsx() || opens_type_params(&mut self.cursor)),
            _ => self.cursor.at_word() && (self.cursor.is_word("async") || self.cursor.may_precede_arrow()),
        };
        if may_be { self.try_arrow_head(in_conditional) } else { Some(false) }
    }

    fn try_arrow_head(&mut self, in_conditional: bool) -> Option<bool> {
        let here = self.cursor.at;
        if self.cursor.is_word("async") && self.cursor.peek(|next| !next.at.after_newline && !next.is("=>")) {
            self.cursor.bump();
        }
        let is_arrow = if self.cursor.take_word().is_some() {
            self.cursor.is("=>")
        } else if self.type_params().is_none() || self.cursor.at.byte != b'(' {
            false
        } else if self.language.has_annotations
            && self.cursor.peek(|next| next.take_word().is_some() && next.at.byte == b':')
        {
            true
        } else {
            self.group(b'(')?;
            let has_result = self.language.has_annotations && self.cursor.eat(b':');
            let is_arrow = (!has_result || self.ty().is_some()) && self.cursor.is("=>");
            (!(is_arrow && has_result && in_conditional)).then_some(is_arrow)?
        };
        self.cursor.at = here;
        Some(is_arrow)
    }

    pub(super) fn arrow(&mut self) -> Option<&'a Function<'a>> {
        let start = self.cursor.at.start;
        let is_async =
            self.cursor.is_word("async") && self.cursor.peek(|next| !next.is("=>")) && self.cursor.eat_word("async");
        let head = self.head(start, if is_async { Modifiers::ARROW | Modifiers::ASYNC } else { Modifiers::ARROW })?;
        self.cursor.eat_symbol("=>").then_some(())?;
        let body = if self.cursor.at.byte == b'{' {
            FunctionBody::Block(self.block()?)
        } else {
            FunctionBody::Expr(self.passing(Self::fragment)?)
        };
        Some(self.arena.alloc(Function { span: self.cursor.span_from(start), body, ..head }))
    }

    fn parameter(&mut self) -> Option<Parameter<'a>> {
        let start = self.cursor.at.start;
        self.skip_decorators()?;
        let mut modifiers = if self.language.has_annotations { self.modifiers() } else { Modifiers::empty() };
        let rest = self.cursor.eat_symbol("...");
        let pattern = self.pattern()?;
        modifiers.set(Modifiers::OPTIONAL, self.language.has_annotations && self.cursor.eat(b'?'));
        Some(Parameter { start, modifiers, pattern, ty: self.annotation()?, default: self.initializer()?, rest })
    }

    pub(super) fn pattern(&mut self) -> Option<Pattern<'a>> {
        let start = self.cursor.at.start;
        if self.cursor.eat(b'{') {
            let parts = self.nested(|this| this.list(b'}', |this| this.pattern_part(true)))?;
            Some(Pattern::Object(self.cursor.span_from(start), parts))
        } else if self.cursor.eat(b'[') {
            let parts = self.nested(|this| this.list(b']', |this| this.pattern_part(false)))?;
            Some(Pattern::Array(self.cursor.span_from(start), parts))
        } else {
            self.binding().map(Pattern::Name)
        }
    }

    fn pattern_part(&mut self, has_key: bool) -> Option<PatternPart<'a>> {
        let rest = self.cursor.eat_symbol("...");
        let here = self.cursor.at;
        let key = if has_key && !rest { Some(self.property_key()?) } else { None };
        if key.is_some() && !self.cursor.eat(b':') {
            self.cursor.at = here;
        }
        let pattern = if !has_key && self.cursor.at.byte == b',' { Pattern::Hole } else { self.pattern()? };
        Some(PatternPart { key, pattern, default: self.initializer()?, rest })
    }
}

/// In a `.tsx` file, `<T>` opens an element. Only `<T,`, `<T =` and `<T extends U` open an arrow function.
fn opens_type_params(cursor: &mut Cursor) -> bool {
    cursor.peek(|next| {
        next.eat_word("const");
        next.take_word().is_some()
            && (matches!(next.at.byte, b',' | b'=')
                || (next.eat_word("extends") && !matches!(next.at.byte, b'=' | b'>' | b'/')))
    })
}

/// Rules out most parentheses by their first two tokens, which spares skimming to their end.
fn may_start_parameters(cursor: &mut Cursor) -> bool {
    match cursor.take_word() {
        Some(_) => matches!(cursor.at.byte, b',' | b')' | b':' | b'?' | b'='),
        None => matches!(cursor.at.byte, b')' | b'{' | b'[' | b'.'),
    }
}
