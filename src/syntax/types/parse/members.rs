//! Object types, mapped types and tuples.

use super::Parser;
use crate::base::{Literal, Span};
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::{number_text, string_value, unescape};
use crate::syntax::types::{
    ElementNode, KeyNode, Keyword, MappedNode, MemberKind, MemberNode, Note, NoteKind, Position, TypeNode,
    TypeParamNode, keyword,
};
use smallvec::SmallVec;

impl<'a, const BUILD: bool> Parser<'_, 'a, BUILD> {
    pub(super) fn object(&mut self) -> Option<&'a TypeNode<'a>> {
        self.cursor.expect(b'{')?;
        let mut members = SmallVec::<[MemberNode; 4]>::new();
        while !self.cursor.eat(b'}') {
            let member = self.member()?;
            self.keep(&mut members, member);
        }
        let members = self.slice(&members);
        Some(self.node(|_| TypeNode::Object(members)))
    }

    /// One member, with its separator.
    pub fn member(&mut self) -> Option<MemberNode<'a>> {
        let (at, note) = (self.cursor.at.start, self.scratch.notes.len());
        self.note(Span::default(), NoteKind::Binding);
        let readonly = self.eat_modifier("readonly");
        let byte = self.cursor.at.byte;
        let mut kind = match byte {
            b'(' | b'<' => MemberKind::Call,
            b'n' if self.cursor.is_word("new") && self.cursor.peek(|next| matches!(next.at.byte, b'(' | b'<')) => {
                MemberKind::Construct
            }
            b'g' if self.eat_modifier("get") => MemberKind::Getter,
            b's' if self.eat_modifier("set") => MemberKind::Setter,
            _ => MemberKind::Property,
        };
        let name_at = self.cursor.at.start;
        let (name, key) = match kind {
            MemberKind::Call => ("", KeyNode::Text),
            MemberKind::Construct => self.word().map(|_| ("", KeyNode::Text))?,
            _ => self.key()?,
        };
        let name_span = self.cursor.span_from(name_at);
        let optional = self.cursor.eat(b'?');
        let has_signature = matches!(self.cursor.at.byte, b'(' | b'<');
        let has_type = !has_signature && self.cursor.eat(b':');
        let type_start = self.cursor.at.start;
        let ty = if has_signature {
            let (was_plain, mut signature) = (self.is_plain, self.signature(false)?);
            signature.position.at = at;
            match kind {
                MemberKind::Getter => signature.result,
                MemberKind::Setter => {
                    self.is_plain = was_plain && !self.cursor.in_doc;
                    signature.params.first().map_or(keyword(Keyword::Any), |param| param.ty)
                }
                _ => self.node(|arena| TypeNode::Function(arena.alloc(signature))),
            }
        } else if !has_type {
            self.implicit_any()
        } else if self.cursor.in_doc {
            self.closure_nested()?
        } else {
            self.any_type()?
        };
        if matches!(key, KeyNode::Index(_)) {
            kind = MemberKind::Index;
        } else if has_signature && kind == MemberKind::Property {
            kind = MemberKind::Method;
        }
        let has_separator = self.cursor.eat(b';') || self.cursor.eat(b',');
        (has_separator || self.cursor.at.after_newline || self.cursor.at.byte == b'}' || self.cursor.at_end())
            .then_some(())?;
        self.finish_member_note(note, at, NoteKind::Member { kind, name: name_span, type_start });
        Some(MemberNode {
            kind,
            name,
            key,
            optional,
            readonly,
            ty,
            position: Position { at, name_at, ..Position::default() },
        })
    }

    fn finish_member_note(&mut self, index: usize, start: u32, kind: NoteKind) {
        if !BUILD {
            self.scratch.notes[index] = Note { span: self.cursor.span_from(start), kind };
        }
    }

    /// Passes `word` unless it is the member's name.
    #[inline]
    fn eat_modifier(&mut self, word: &str) -> bool {
        if !self.cursor.is_word(word) {
            return false;
        }
        let here = self.cursor.at;
        self.cursor.bump();
        let is_modifier = self.cursor.at_word() || matches!(self.cursor.at.byte, b'[' | b'"' | b'\'' | b'0'..=b'9');
        if !is_modifier {
            self.cursor.at = here;
        }
        is_modifier
    }

    fn key(&mut self) -> Option<(&'a str, KeyNode<'a>)> {
        if !self.cursor.eat(b'[') {
            return self.literal_key();
        }
        let start = self.cursor.at.start;
        let key = if !self.cursor.at_word() {
            self.literal_key()?
        } else if self.cursor.peek(|next| next.at.byte == b':') {
            let name = self.word()?;
            self.cursor.bump();
            (name, KeyNode::Index(self.any_type()?))
        } else {
            let key = KeyNode::Computed(self.name(true)?);
            let text = self.cursor.span_from(start).of(self.cursor.text);
            (if BUILD { &*self.arena.alloc_str(&["[", text, "]"].concat()) } else { "" }, key)
        };
        self.cursor.eat(b',');
        self.cursor.expect(b']').map(|()| key)
    }

    fn literal_key(&mut self) -> Option<(&'a str, KeyNode<'a>)> {
        if self.cursor.at_word() {
            return self.word().map(|word| (if BUILD { unescape(self.arena, word) } else { word }, KeyNode::Text));
        }
        if self.cursor.at_number() || self.cursor.at.byte == b'-' {
            let Literal::Number(value) = self.number()? else { return None };
            return Some((self.arena.alloc_str(&number_text(value)), KeyNode::Number));
        }
        let start = self.cursor.at.start;
        if self.cursor.at.byte == b'`' {
            self.template()?;
        } else {
            self.cursor.take_string()?;
        }
        Some((string_value(self.arena, self.cursor.text, self.cursor.span_from(start)), KeyNode::Text))
    }

    pub(super) fn at_mapped_type(&mut self) -> bool {
        self.cursor.peek(|next| {
            if next.eat(b'+') || next.eat(b'-') {
                return next.is_word("readonly");
            }
            next.eat_word("readonly");
            next.eat(b'[') && next.take_word().is_some() && next.is_word("in")
        })
    }

    pub(super) fn mapped(&mut self) -> Option<&'a TypeNode<'a>> {
        self.cursor.bump();
        let readonly = self.mapped_modifier(|cursor| cursor.eat_word("readonly"));
        self.cursor.expect(b'[')?;
        let bound = self.scratch.bound.len();
        let name = self.binding()?;
        self.cursor.eat_word("in").then_some(())?;
        let param = TypeParamNode { modifiers: "", name, constraint: Some(self.any_type()?), default: None };
        let rename = if self.cursor.eat_word("as") { Some(self.any_type()?) } else { None };
        self.cursor.expect(b']')?;
        let optional = self.mapped_modifier(|cursor| cursor.eat(b'?'));
        let value = if self.cursor.eat(b':') { self.any_type()? } else { self.implicit_any() };
        self.scratch.bound.truncate(bound);
        self.is_plain &= !self.cursor.eat(b',');
        self.cursor.eat(b';');
        self.cursor.expect(b'}')?;
        Some(self.node(|arena| {
            TypeNode::Mapped(arena.alloc(MappedNode { param: arena.alloc(param), rename, value, readonly, optional }))
        }))
    }

    fn mapped_modifier(&mut self, eat: impl FnOnce(&mut Cursor) -> bool) -> Option<bool> {
        let adds = self.cursor.eat(b'+') || !self.cursor.eat(b'-');
        eat(self.cursor).then_some(adds)
    }

    pub(super) fn tuple(&mut self) -> Option<&'a TypeNode<'a>> {
        self.cursor.bump();
        let mut elements = SmallVec::<[ElementNode; 4]>::new();
        while !self.cursor.eat(b']') {
            let element = self.element()?;
            self.keep(&mut elements, element);
        }
        let elements = self.slice(&elements);
        Some(self.node(|_| TypeNode::Tuple(elements)))
    }

    /// One element of a tuple, with its comma.
    fn element(&mut self) -> Option<ElementNode<'a>> {
        let (at, note) = (self.cursor.at.start, self.scratch.notes.len());
        let rest = self.cursor.eat_symbol("...");
        let has_label = self.cursor.at_word()
            && self.cursor.peek(|next| {
                next.eat(b'?');
                next.at.byte == b':'
            });
        let name = if has_label { self.cursor.take_word() } else { None };
        let mut optional = has_label && self.cursor.eat(b'?');
        if has_label {
            self.note(Span::default(), NoteKind::Binding);
            self.cursor.bump();
        }
        let type_start = self.cursor.at.start;
        let ty = self.any_type()?;
        optional |= self.cursor.eat(b'?');
        (self.cursor.eat(b',') || self.cursor.at.byte == b']').then_some(())?;
        if let Some(name) = name {
            self.finish_member_note(note, at, NoteKind::Member { kind: MemberKind::Property, name, type_start });
        }
        let label = name.map(|name| name.of(self.cursor.text));
        Some(ElementNode { label, ty, optional, rest, position: Position { at, name_at: at, ..Position::default() } })
    }
}
