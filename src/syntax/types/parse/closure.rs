//! Closure's type syntax, which JSDoc allows, read as TypeScript 6 reads it.

use super::{Parser, Scratch, scan};
use crate::base::Bump;
use crate::syntax::cursor::Cursor;
use crate::syntax::types::{Keyword, NameNode, ParamNode, SignatureNode, TypeNode, keyword};
use smallvec::SmallVec;

/// What stands between a tag's braces.
#[derive(Clone, Copy)]
pub struct TagType<'a> {
    pub ty: &'a TypeNode<'a>,
    /// `T=`
    pub optional: bool,
    /// `...T`
    pub rest: bool,
    /// `ty` with the `undefined` of `T=` and the array of `...T`.
    pub whole: &'a TypeNode<'a>,
}

impl<'a> TagType<'a> {
    /// Scans the type at `span` of a doc comment. On an error the cursor is where it was found.
    pub fn scan(cursor: &mut Cursor<'a>, scratch: &mut Scratch<'a>, arena: &'a Bump) -> Option<Self> {
        let rest = cursor.eat_symbol("...");
        let written = scan(cursor, scratch, arena, |scanner| scanner.result_type())?;
        let optional = cursor.eat(b'=');
        if !cursor.at_end() {
            return None;
        }
        let ty = &*arena.alloc(TypeNode::Text(written));
        let mut whole = if rest { arena.alloc(TypeNode::Array(ty)) } else { ty };
        if optional {
            whole = arena.alloc(TypeNode::Union(arena.alloc([whole, keyword(Keyword::Undefined)])));
        }
        Some(TagType { ty, optional, rest, whole })
    }
}

impl<'a, const BUILD: bool> Parser<'_, 'a, BUILD> {
    /// `*`, `?`, `?T` and `!T`.
    pub(super) fn closure_prefix(&mut self) -> Option<&'a TypeNode<'a>> {
        let mark = self.cursor.at.byte;
        matches!(mark, b'*' | b'?' | b'!').then(|| self.cursor.bump())?;
        self.is_plain = false;
        let stands_alone = matches!(self.cursor.at.byte, 0 | b',' | b'}' | b')' | b'>' | b'=' | b'|' | b']');
        match mark {
            b'!' => self.with_extends(false, Self::primary),
            b'?' if !stands_alone => self.any_type().map(|ty| self.or_keyword(ty, Keyword::Null)),
            _ => Some(keyword(Keyword::Any)),
        }
    }

    /// `T!` and `T?`, unless the `?` opens a branch or marks a tuple's element.
    pub(super) fn at_closure_suffix(&mut self) -> bool {
        let ends_type = |next: &mut Cursor| matches!(next.at.byte, 0 | b',' | b'}' | b')' | b'>' | b'=' | b';' | b'|');
        match self.cursor.at.byte {
            b'!' => true,
            b'?' => !self.in_extends && self.cursor.peek(ends_type) && !self.is_in_tuple(),
            _ => false,
        }
    }

    /// Whether the innermost bracket around the cursor is a square one.
    fn is_in_tuple(&self) -> bool {
        let mut depth = 0;
        let closer = self.cursor.text.as_bytes()[self.cursor.at.start as usize..].iter().find(|byte| {
            depth += i32::from(matches!(byte, b'[' | b'(' | b'{')) - i32::from(matches!(byte, b']' | b')' | b'}'));
            depth < 0
        });
        closer == Some(&b']')
    }

    pub(super) fn closure_suffix(&mut self, ty: &'a TypeNode<'a>) -> &'a TypeNode<'a> {
        let is_nullable = self.cursor.at.byte == b'?';
        self.cursor.bump();
        self.is_plain = false;
        if is_nullable { self.or_keyword(ty, Keyword::Null) } else { ty }
    }

    /// A type inside another, where `T=` only adds `undefined`.
    pub(super) fn closure_nested(&mut self) -> Option<&'a TypeNode<'a>> {
        let ty = self.any_type()?;
        if self.cursor.is("=>") || !self.cursor.eat(b'=') {
            return Some(ty);
        }
        self.is_plain = false;
        Some(self.or_keyword(ty, Keyword::Undefined))
    }

    /// `function(this:T, new:U, A, B=, ...C): R`. A bare `function` is `Function`.
    pub(super) fn closure_function(&mut self) -> Option<&'a TypeNode<'a>> {
        self.is_plain = false;
        self.cursor.bump();
        if !self.cursor.eat(b'(') {
            let name = NameNode { module: None, path: &["Function"], arguments: &[], is_typeof: false };
            return Some(self.node(|arena| TypeNode::Name(arena.alloc(name))));
        }
        let (mut params, mut this, mut instance) = (SmallVec::<[ParamNode; 4]>::new(), None, None);
        while !self.cursor.eat(b')') {
            let has_label = self.cursor.at_word() && self.cursor.peek(|next| next.at.byte == b':');
            let label = if has_label { self.word().inspect(|_| self.cursor.bump()) } else { None };
            let rest = self.cursor.eat_symbol("...");
            let ty = if rest && self.cursor.at.byte == b')' { keyword(Keyword::Any) } else { self.any_type()? };
            let optional = self.cursor.eat(b'=') || (!rest && params.last().is_some_and(|last| last.optional));
            match label {
                Some("this") => this = Some(ty),
                Some("new") => instance = Some(ty),
                _ if rest => params.push(ParamNode {
                    name: "args",
                    ty: self.node(|_| TypeNode::Array(ty)),
                    optional: false,
                    rest,
                }),
                _ => {
                    let name = label.unwrap_or_else(|| self.arena.alloc_str(&format!("arg{}", params.len())));
                    params.push(ParamNode { name, ty, optional, rest });
                }
            }
            (self.cursor.eat(b',') || self.cursor.at.byte == b')').then_some(())?;
        }
        let result = if self.cursor.eat(b':') { self.result_type()? } else { keyword(Keyword::Any) };
        let signature = SignatureNode { this, ..SignatureNode::new(self.slice(&params), instance.unwrap_or(result)) };
        Some(self.node(|arena| match instance {
            Some(_) => TypeNode::Constructor(arena.alloc(SignatureNode { this: None, ..signature })),
            None => TypeNode::Function(arena.alloc(signature)),
        }))
    }

    /// `module:ol/Map~Map` is JSDoc's own, and `any` to TypeScript.
    pub(super) fn namepath(&mut self) -> Option<&'a TypeNode<'a>> {
        self.is_plain = false;
        while !matches!(self.cursor.at.byte, 0 | b',' | b'}' | b')' | b'>' | b'|' | b'=') {
            self.cursor.bump();
        }
        Some(keyword(Keyword::Any))
    }

    fn or_keyword(&self, ty: &'a TypeNode<'a>, other: Keyword) -> &'a TypeNode<'a> {
        self.node(|arena| TypeNode::Union(arena.alloc_slice_copy(&[ty, keyword(other)])))
    }
}
