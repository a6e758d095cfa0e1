//! Splits a doc comment into its description and tags. Every part is a span of the source, margins included.

mod split;
mod tag;
mod types;

pub use split::{may_declare, split};
pub use tag::{Tag, TagKind};

use crate::base::Span;
use crate::syntax::arena::Once;
use crate::syntax::blanks::is_blank;
use crate::syntax::cursor::margin_width;
use crate::syntax::types::{TypeNode, TypeParamNode};

pub struct JsDoc<'a> {
    /// The whole comment, or the whole run of `///` lines.
    pub span: Span,
    pub description: Span,
    pub tags: &'a [Tag<'a>],
    /// A bit for each [`TagKind`] in `tags`.
    kinds: u64,
    templates: Once<'a, &'a [TypeParamNode<'a>]>,
    specialization: Once<'a, &'a [&'a TypeNode<'a>]>,
}

impl<'a> JsDoc<'a> {
    pub fn has(&self, kind: TagKind) -> bool {
        self.kinds & (1 << kind as u8) != 0
    }

    /// Whether it declares a type of its own, besides or instead of documenting what follows it.
    pub fn declares_types(&self) -> bool {
        self.has(TagKind::Typedef) || self.has(TagKind::Callback)
    }

    /// The tags of the `@typedef`, `@callback` or `@overload` at `owner`, or with `None`, of what follows the comment.
    pub fn tags_of(&self, owner: Option<u32>) -> impl Iterator<Item = &'a Tag<'a>> + Clone + use<'a> {
        let is_owned = move |tag: &&Tag| tag.owner == owner;
        let tags = &self.tags[owner.map_or(0, |index| index as usize + 1)..];
        tags.iter().take_while(move |tag| owner.is_none() || !tag.kind.opens_section()).filter(is_owned)
    }

    /// The first tag of a kind on what follows the comment.
    pub fn tag(&self, kind: TagKind) -> Option<&'a Tag<'a>> {
        if self.has(kind) { self.tags_of(None).find(|tag| tag.kind == kind) } else { None }
    }

    /// Each `@typedef`, `@callback` and `@overload`, with its index.
    pub fn sections(&self) -> impl Iterator<Item = (u32, &'a Tag<'a>)> + use<'a> {
        (0..).zip(self.tags).filter(|(_, tag)| tag.kind.opens_section())
    }
}

/// The lines of a part of a comment, without their margins and the one space after each.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    pieces.enumerate().map(|(index, line)| {
        let unindented = line.trim_start_matches(is_blank);
        match margin_width(unindented.as_bytes()) {
            _ if index == 0 => line,
            0 => unindented,
            width => unindented[width..].strip_prefix([' ', '\u{a0}']).unwrap_or(&unindented[width..]),
        }
    })
}

/// A part of a comment as plain text.
pub fn plain_text(text: &str) -> String {
    lines(text).collect::<Vec<_>>().join("\n")
}
