//! JSX elements, for the expressions in their braces.
//!
//! The cursor never moves into an element's text, where it would take `//` for a comment.

use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::outline::Outline;
use crate::syntax::skim::jsx_name;
use crate::syntax::vector::{self, any_of};
use smallvec::SmallVec;

type Parts<'a> = SmallVec<[&'a Expr<'a>; 8]>;

impl<'a> Outline<'a> {
    pub(super) fn jsx(&mut self) -> Option<ExprKind<'a>> {
        self.skim.forget_ahead(&mut self.cursor);
        let mut parts = Parts::new();
        self.jsx_element(&mut parts)?;
        self.cursor.bump();
        Some(ExprKind::Jsx(self.arena.alloc_slice_copy(&parts)))
    }

    /// From its first `<` to its last `>`, where the cursor stays.
    fn jsx_element(&mut self, parts: &mut Parts<'a>) -> Option<()> {
        self.cursor.bump();
        self.after_jsx_opener(parts)
    }

    fn after_jsx_opener(&mut self, parts: &mut Parts<'a>) -> Option<()> {
        let name = self.jsx_name();
        self.type_arguments()?;
        while !matches!(self.cursor.at.byte, b'/' | b'>') {
            self.nested(|this| this.jsx_attribute(parts))?;
        }
        if !self.cursor.eat(b'/') {
            self.jsx_children(parts)?;
            if self.jsx_name() != name {
                return None;
            }
        }
        (self.cursor.at.byte == b'>').then_some(())
    }

    fn jsx_name(&mut self) -> &'a [u8] {
        let start = self.cursor.at.start as usize;
        let name = jsx_name(self.cursor.text.as_bytes(), start);
        self.cursor.move_to(start + name.len());
        name
    }

    fn jsx_attribute(&mut self, parts: &mut Parts<'a>) -> Option<()> {
        if self.cursor.at.byte != b'{' {
            if self.jsx_name().is_empty() {
                return None;
            }
            if !self.cursor.eat(b'=') {
                return Some(());
            }
        }
        let mut last = self.cursor.at.start as usize;
        match self.cursor.at.byte {
            // These strings have no escapes, and may have line ends.
            quote @ (b'"' | b'\'') => last += 1 + memchr::memchr(quote, &self.cursor.text.as_bytes()[last + 1..])?,
            b'{' => last = self.jsx_braces(parts).map(|()| self.cursor.at.start as usize)?,
            b'<' => last = self.jsx_element(parts).map(|()| self.cursor.at.start as usize)?,
            _ => return None,
        }
        self.cursor.move_to(last + 1);
        Some(())
    }

    /// From the `>` of the opening tag to just after the `</` of the closing one.
    fn jsx_children(&mut self, parts: &mut Parts<'a>) -> Option<()> {
        let bytes = self.cursor.text.as_bytes();
        loop {
            let after = self.cursor.at.start as usize + 1;
            self.cursor.move_to(vector::find(bytes, after, bytes.len(), |block| any_of(block, b"<>{}"))?);
            if self.cursor.at.byte == b'{' {
                self.jsx_braces(parts)?;
                continue;
            }
            self.cursor.expect(b'<')?;
            if self.cursor.eat(b'/') {
                return Some(());
            }
            self.nested(|this| this.after_jsx_opener(parts))?;
        }
    }

    /// `{a}`, `{...a}` or `{}`. The cursor stays at the `}`.
    fn jsx_braces(&mut self, parts: &mut Parts<'a>) -> Option<()> {
        self.cursor.bump();
        if self.cursor.at.byte != b'}' {
            self.cursor.eat_symbol("...");
            parts.push(self.sequence()?);
        }
        (self.cursor.at.byte == b'}').then_some(())
    }
}
