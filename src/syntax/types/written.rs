//! A type as its author wrote it: a span, and notes on the places in it that printing must look at.

use super::{MemberKind, TypeNode};
use crate::base::{Meaning, Span};
use crate::syntax::arena::Once;

pub struct Written<'a> {
    pub span: Span,
    /// In order of their starts.
    pub notes: &'a [Note],
    pub in_doc: bool,
    /// Whether the text is valid in a declaration file as it stands: no Closure syntax and no comment margin.
    pub is_plain: bool,
    /// Whether it needs parentheses inside a union or before `[]`.
    pub is_compound: bool,
    pub(in crate::syntax) tree: Once<'a, TypeNode<'a>>,
}

#[derive(Clone, Copy)]
pub struct Note {
    pub span: Span,
    pub kind: NoteKind,
}

#[derive(Clone, Copy)]
pub enum NoteKind {
    /// The first part of a name that the type does not bind itself. The whole name ends at `path_end`.
    Name { meaning: Meaning, path_end: u32, arguments: u8 },
    /// `import("x")`. The names after it end at `path_end`.
    Import { specifier: Span, is_typeof: bool, path_end: u32, arguments: u8 },
    /// The declaration of a type parameter.
    Binding,
    /// The `this` type.
    This,
    /// A member of an object type or a labelled one of a tuple, with its separator.
    Member { kind: MemberKind, name: Span, type_start: u32 },
}
