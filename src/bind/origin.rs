//! Where something is declared, for its docs and the source map.

use super::File;
use crate::jsdoc::Tag;
use crate::syntax::types::Position;

#[derive(Clone, Copy, Default)]
pub struct Origin<'a> {
    /// `None` for what has no source.
    pub file: Option<&'a File<'a>>,
    /// The place that its comments come before.
    pub at: u32,
    pub name_at: u32,
    /// The tag that declares it, whose text is its doc.
    pub tag: Option<&'a Tag<'a>>,
}

impl<'a> File<'a> {
    pub fn origin(&'a self, position: Position) -> Origin<'a> {
        let Position { at, name_at, in_tag } = position;
        Origin { file: Some(self), at, name_at, tag: if in_tag { self.tag_around(name_at) } else { None } }
    }

    fn tag_around(&'a self, position: u32) -> Option<&'a Tag<'a>> {
        let tags = self.doc_around(position)?.tags;
        tags[..tags.partition_point(|tag| tag.span.start <= position)].last()
    }
}
