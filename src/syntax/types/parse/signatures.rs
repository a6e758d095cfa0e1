//! Function types, parameter lists and type parameter lists.

use super::{Bound, Parser};
use crate::syntax::cursor::Cursor;
use crate::syntax::types::{Keyword, NoteKind, ParamNode, Position, SignatureNode, TypeNode, TypeParamNode, keyword};
use smallvec::SmallVec;

impl<'a, const BUILD: bool> Parser<'_, 'a, BUILD> {
    #[inline]
    pub(super) fn at_function_type(&mut self) -> bool {
        match self.cursor.at.byte {
            b'<' => true,
            b'(' => self.cursor.peek(starts_parameters),
            b'n' => self.cursor.is_word("new"),
            b'a' => self.cursor.is_word("abstract") && self.cursor.peek(|next| next.is_word("new")),
            _ => false,
        }
    }

    pub(super) fn function_type(&mut self) -> Option<&'a TypeNode<'a>> {
        let is_abstract = self.cursor.eat_word("abstract");
        let is_constructor = self.cursor.eat_word("new");
        let signature = SignatureNode { is_abstract, ..self.signature(true)? };
        Some(self.node(|arena| {
            if is_constructor {
                TypeNode::Constructor(arena.alloc(signature))
            } else {
                TypeNode::Function(arena.alloc(signature))
            }
        }))
    }

    /// `<T>(a: A)`, then `=> R` or, in a member, an optional `: R`.
    pub(super) fn signature(&mut self, is_arrow: bool) -> Option<SignatureNode<'a>> {
        let (bound, at) = (self.scratch.bound.len(), self.cursor.at.start);
        let type_params = self.type_params()?;
        self.cursor.expect(b'(')?;
        let (mut params, mut this) = (SmallVec::<[ParamNode; 4]>::new(), None);
        while !self.cursor.eat(b')') {
            let param = self.param()?;
            if param.name == "this" {
                this = Some(param.ty);
            } else {
                self.keep(&mut params, param);
            }
            (self.cursor.eat(b',') || self.cursor.at.byte == b')').then_some(())?;
        }
        let result = if is_arrow {
            self.cursor.eat_symbol("=>").then_some(())?;
            self.result_type()?
        } else if self.cursor.eat(b':') {
            self.result_type()?
        } else {
            self.implicit_any()
        };
        self.scratch.bound.truncate(bound);
        let position = Position { at, name_at: at, ..Position::default() };
        Some(SignatureNode { type_params, this, params: self.slice(&params), result, is_abstract: false, position })
    }

    fn param(&mut self) -> Option<ParamNode<'a>> {
        let rest = self.cursor.at.byte == b'.' && self.cursor.eat_symbol("...");
        let name = if self.cursor.at_word() {
            self.word()?
        } else {
            skip_pattern(self.cursor)?;
            "options"
        };
        self.scratch.bound.push(Bound::new(name, true));
        let optional = self.cursor.eat(b'?');
        let ty = match (self.cursor.eat(b':'), rest) {
            (true, _) if self.cursor.in_doc => self.closure_nested()?,
            (true, _) => self.any_type()?,
            (false, false) => self.implicit_any(),
            (false, true) => {
                let any = self.implicit_any();
                self.node(|_| TypeNode::Array(any))
            }
        };
        Some(ParamNode { name, ty, optional, rest })
    }

    /// JSDoc allows what a declaration file under `noImplicitAny` does not.
    pub(super) fn implicit_any(&mut self) -> &'a TypeNode<'a> {
        self.is_plain &= !self.cursor.in_doc;
        keyword(Keyword::Any)
    }

    /// `<A extends B = C>`, or nothing. The names stay bound for what the caller reads next.
    #[inline]
    pub fn type_params(&mut self) -> Option<&'a [TypeParamNode<'a>]> {
        if self.cursor.at.byte == b'<' { self.type_param_list() } else { Some(&[]) }
    }

    fn type_param_list(&mut self) -> Option<&'a [TypeParamNode<'a>]> {
        self.cursor.bump();
        let first_note = self.scratch.notes.len();
        let (mut params, mut has_bounds) = (SmallVec::<[TypeParamNode; 4]>::new(), false);
        while !self.cursor.eat(b'>') {
            let modifiers = type_param_modifiers(self.cursor);
            let name = self.binding()?;
            let constraint = if self.cursor.eat_word("extends") { Some(self.any_type()?) } else { None };
            let default = if self.cursor.eat(b'=') { Some(self.any_type()?) } else { None };
            has_bounds |= constraint.is_some();
            self.keep(&mut params, TypeParamNode { modifiers, name, constraint, default });
            (self.cursor.eat(b',') || self.cursor.at.byte == b'>').then_some(())?;
        }
        if has_bounds {
            self.forget_bound_names(first_note);
        }
        Some(self.slice(&params))
    }

    /// In `<A extends B, B>` the first `B` looked free.
    fn forget_bound_names(&mut self, first_note: usize) {
        let mut kept = first_note;
        for index in first_note..self.scratch.notes.len() {
            let note = self.scratch.notes[index];
            if !matches!(note.kind, NoteKind::Name { meaning, .. } if self.is_bound(note.span.of(self.cursor.text), meaning))
            {
                self.scratch.notes[kept] = note;
                kept += 1;
            }
        }
        self.scratch.notes.truncate(kept);
    }
}

/// Passes `const`, `in` and `out` before a type parameter's name.
#[inline]
pub fn type_param_modifiers(cursor: &mut Cursor) -> &'static str {
    if !matches!(cursor.at.byte, b'c' | b'i' | b'o') {
        return "";
    }
    let mut set = 0;
    while let Some(index) = ["const", "in", "out"].iter().position(|word| cursor.is_word(word))
        && cursor.peek(|next| next.at_word() && !next.is_word("extends"))
    {
        set |= 1 << index;
        cursor.bump();
    }
    ["", "const ", "in ", "const in ", "out ", "const out ", "in out ", "const in out "][set]
}

/// Whether what follows a `(` is a parameter list, and not a type in parentheses.
fn starts_parameters(cursor: &mut Cursor) -> bool {
    if cursor.at.byte == b')' || cursor.is("...") {
        return true;
    }
    if cursor.take_word().is_none() && skip_pattern(cursor).is_none() {
        return false;
    }
    match cursor.at.byte {
        b':' | b',' => true,
        // Closure has `(T?)` and `(T=)`.
        b'?' | b'=' if !cursor.in_doc => true,
        b'?' => cursor.peek(|next| matches!(next.at.byte, b':' | b',') || (next.eat(b')') && next.is("=>"))),
        _ => cursor.eat(b')') && cursor.is("=>"),
    }
}

/// Passes `{ a, b: [c] }`. It gives up at what no pattern holds, so that a long object type is not read twice.
fn skip_pattern(cursor: &mut Cursor) -> Option<()> {
    let mut depth = 0;
    loop {
        match cursor.at.byte {
            b'{' | b'[' => depth += 1,
            _ if depth == 0 => return None,
            b'}' | b']' => depth -= 1,
            b'"' | b'\'' => {
                cursor.take_string()?;
                continue;
            }
            b',' | b':' | b'.' | b'0'..=b'9' => {}
            _ if cursor.at_word() => {}
            _ => return None,
        }
        cursor.bump();
        if depth == 0 {
            return Some(());
        }
    }
}
