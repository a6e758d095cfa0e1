//! Classes and their members.

use super::Outline;
use super::code::Operators;
use crate::base::Span;
use crate::syntax::arena::Number;
use crate::syntax::ast::{Class, ClassMember, ClassMemberKind, Ident, KeyKind, Modifiers, PropertyKey};
use crate::syntax::cursor::Cursor;
use crate::syntax::types::TypeNode;
use smallvec::SmallVec;

impl<'a> Outline<'a> {
    pub(super) fn at_class(&mut self) -> bool {
        let is_abstract = self.language.has_annotations && self.cursor.is_word("abstract");
        self.cursor.is_word("class")
            || (is_abstract && self.cursor.peek(|next| next.is_word("class") && !next.at.after_newline))
    }

    pub(super) fn class(&mut self, host: u32) -> Option<&'a Class<'a>> {
        let start = self.cursor.at.start;
        let is_abstract = self.cursor.eat_word("abstract");
        self.cursor.bump();
        let has_name = self.cursor.at_word() && !matches!(self.cursor.word(), "extends" | "implements");
        let name = if has_name { Some(self.binding()?) } else { None };
        let type_params = self.type_params()?;
        let extends = if self.cursor.eat_word("extends") { Some(self.nested(Self::base_class)?) } else { None };
        let extends_arguments = self.type_arguments()?;
        let mut implements = SmallVec::<[&TypeNode; 2]>::new();
        while if implements.is_empty() { self.cursor.eat_word("implements") } else { self.cursor.eat(b',') } {
            implements.push(self.ty()?);
        }
        self.cursor.expect(b'{')?;
        let mut members = Vec::with_capacity(16);
        while !self.cursor.eat(b'}') {
            if !self.cursor.eat(b';') {
                members.push(self.class_member()?);
            }
        }
        let (implements, members) = (self.arena.alloc_slice_copy(&implements), self.arena.alloc_slice_copy(&members));
        let (span, host) = (self.cursor.span_from(start), Number::new(host));
        Some(self.arena.alloc(Class {
            span,
            host,
            name,
            is_abstract,
            type_params,
            extends,
            extends_arguments,
            implements,
            members,
            bound: Default::default(),
        }))
    }

    pub fn class_member(&mut self) -> Option<ClassMember<'a>> {
        let start = self.cursor.at.start;
        self.skip_decorators()?;
        let mut modifiers = self.modifiers();
        let mut key = PropertyKey::text(Ident::default());
        if modifiers == Modifiers::STATIC && self.cursor.at.byte == b'{' {
            return Some(ClassMember { start, modifiers, key, kind: ClassMemberKind::StaticBlock(self.block()?) });
        }
        if self.cursor.at.byte == b'[' && self.cursor.peek(|next| next.take_word().is_some() && next.at.byte == b':') {
            self.cursor.bump();
            key = PropertyKey::text(self.word()?);
            let index = self.annotation()??;
            self.cursor.expect(b']')?;
            let kind = ClassMemberKind::Index { key: index, value: self.annotation()?? };
            return self.end_of_statement().map(|()| ClassMember { start, modifiers, key, kind });
        }
        modifiers.set(Modifiers::GENERATOR, self.cursor.eat(b'*'));
        let is_accessor = matches!(self.cursor.word(), "get" | "set") && self.cursor.peek(|next| starts_key(next));
        let accessor = if is_accessor { self.word()?.text } else { "" };
        key = self.property_key()?;
        if self.language.has_annotations {
            modifiers.set(Modifiers::OPTIONAL, self.cursor.eat(b'?'));
            self.cursor.eat(b'!');
        }
        let of_function = modifiers & (Modifiers::ASYNC | Modifiers::GENERATOR);
        modifiers -= of_function;
        let kind = if is_accessor || matches!(self.cursor.at.byte, b'(' | b'<') {
            let function = &*self.arena.alloc(self.method(start, of_function)?);
            if !function.has_body() {
                self.end_of_statement()?;
            }
            match accessor {
                "get" => ClassMemberKind::Getter(function),
                "set" => ClassMemberKind::Setter(function),
                _ if key.name == "constructor" && !modifiers.contains(Modifiers::STATIC) => {
                    ClassMemberKind::Constructor(function)
                }
                _ => ClassMemberKind::Method(function),
            }
        } else {
            let (ty, value) = (self.annotation()?, self.initializer()?);
            self.end_of_statement()?;
            ClassMemberKind::Property(ty, value.map(|value| value.hosted_at(start)))
        };
        Some(ClassMember { start, modifiers, key, kind })
    }

    /// The modifiers of a member or a parameter. Each of their words can also be a name.
    pub(super) fn modifiers(&mut self) -> Modifiers {
        let mut modifiers = Modifiers::empty();
        loop {
            let modifier = match self.cursor.word() {
                "static" => Modifiers::STATIC,
                "async" => Modifiers::ASYNC,
                "accessor" => Modifiers::ACCESSOR,
                _ if !self.language.has_annotations => return modifiers,
                "public" => Modifiers::PUBLIC,
                "protected" => Modifiers::PROTECTED,
                "private" => Modifiers::PRIVATE,
                "readonly" => Modifiers::READONLY,
                "abstract" => Modifiers::ABSTRACT,
                "override" => Modifiers::OVERRIDE,
                "declare" => Modifiers::DECLARE,
                _ => return modifiers,
            };
            let precedes_name = |next: &mut Cursor| {
                (starts_key(next) || matches!(next.at.byte, b'*' | b'{'))
                    && (!next.at.after_newline || modifier == Modifiers::STATIC)
            };
            if modifiers.contains(modifier) || !self.cursor.peek(precedes_name) {
                return modifiers;
            }
            modifiers |= modifier;
            self.cursor.bump();
        }
    }

    pub(super) fn property_key(&mut self) -> Option<PropertyKey<'a>> {
        let start = self.cursor.at.start;
        if self.cursor.at_word() {
            return self.word().map(PropertyKey::text);
        }
        if self.cursor.eat(b'#') {
            let span = Span::new(start, self.word()?.span.end);
            return Some(PropertyKey { name: span.of(self.cursor.text), span, kind: KeyKind::Private });
        }
        let expr = if self.cursor.eat(b'[') {
            let expr = self.parsing(self.code.unwrap_or(Operators::TOP), Self::assignment)?;
            self.cursor.expect(b']').map(|()| expr)?
        } else {
            self.literal()?
        };
        Some(PropertyKey::from_expr(self.arena, self.cursor.span_from(start), expr))
    }
}

fn starts_key(cursor: &Cursor) -> bool {
    cursor.at_word() || cursor.at_string() || cursor.at_number() || matches!(cursor.at.byte, b'[' | b'#')
}
