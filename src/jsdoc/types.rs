//! The lists of types in a comment: those of `@template` and `@specialize`.

use super::{JsDoc, Tag, TagKind};
use crate::base::Bump;
use crate::syntax::arena::Arena;
use crate::syntax::cursor::Cursor;
use crate::syntax::types::parse::{self, Scratch};
use crate::syntax::types::{TypeNode, TypeParamNode};
use smallvec::SmallVec;

impl<'a> JsDoc<'a> {
    /// The type parameters of all its `@template`s.
    #[inline]
    pub fn templates(&self, arena: &Arena<'a>, source: &'a str) -> &'a [TypeParamNode<'a>] {
        if !self.has(TagKind::Template) {
            return &[];
        }
        self.templates.get_or_alloc(arena, |bump| {
            let mut params = SmallVec::new();
            for tag in self.tags.iter().filter(|tag| tag.kind == TagKind::Template) {
                add_templates(tag, arena, source, &mut params);
            }
            bump.alloc_slice_copy(&params)
        })
    }

    /// The type arguments of `@specialize`. A list that does not parse has none.
    pub fn specialize_arguments(&self, arena: &Arena<'a>, source: &'a str) -> &'a [&'a TypeNode<'a>] {
        let Some(span) = self.tag(TagKind::Specialize).and_then(|tag| tag.ty) else { return &[] };
        self.specialization.get_or_alloc(arena, |bump| {
            let mut cursor = Cursor::new(source, span, true, None);
            let mut arguments = SmallVec::<[&TypeNode; 4]>::new();
            while arguments.is_empty() || cursor.eat(b',') {
                let Some(argument) = scan_type(&mut cursor, bump) else { return &[] };
                arguments.push(argument);
            }
            bump.alloc_slice_copy(&arguments)
        })
    }
}

fn add_templates<'a>(tag: &Tag<'a>, arena: &Arena<'a>, source: &'a str, params: &mut SmallVec<[TypeParamNode<'a>; 4]>) {
    let mut cursor = Cursor::new(source, tag.name, true, None);
    // The constraint is the first name's alone.
    let mut constraint = tag.scanned_type(arena, source).map(|it| it.whole);
    loop {
        let mut modifiers = parse::type_param_modifiers(&mut cursor);
        cursor.eat(b'[');
        if modifiers.is_empty() {
            modifiers = parse::type_param_modifiers(&mut cursor);
        }
        let Some(name) = cursor.take_word().map(|span| span.of(source)) else { break };
        let default = if cursor.eat(b'=') { scan_type(&mut cursor, arena.bump()) } else { None };
        if params.iter().all(|earlier| earlier.name != name) {
            params.push(TypeParamNode { modifiers, name, constraint: constraint.take(), default });
        }
        cursor.eat(b']');
        cursor.eat(b',');
    }
}

fn scan_type<'a>(cursor: &mut Cursor<'a>, arena: &'a Bump) -> Option<&'a TypeNode<'a>> {
    let written = parse::scan(cursor, &mut Scratch::default(), arena, |it| it.any_type())?;
    Some(arena.alloc(TypeNode::Text(written)))
}
