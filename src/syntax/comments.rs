//! The index of a file's comments.

use crate::span::Span;
use bumpalo::Bump;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Comments<'a> {
    text: &'a str,
    /// In source order.
    pub spans: &'a [Span],
}

impl<'a> Comments<'a> {
    pub(super) fn new(arena: &'a Bump, text: &'a str, spans: &[Span]) -> Self {
        Comments { text, spans: arena.alloc_slice_copy(spans) }
    }

    /// The indexes of the comments between the token at `position` and the one before it.
    pub fn before(&self, position: u32) -> Range<usize> {
        // Most tokens follow another on their line, which needs no search.
        if matches!(
            self.text.as_bytes().get(..position as usize),
            Some([.., b'!'..=b'.' | b'0'..=b'~', b' '] | [.., b'!'..=b'.' | b'0'..=b'~'])
        ) {
            return 0..0;
        }
        let end = self.spans.partition_point(|comment| comment.start < position);
        let (mut start, mut next) = (end, position);
        while start > 0 && self.is_blank(self.spans[start - 1].end, next) {
            start -= 1;
            next = self.spans[start].start;
        }
        start..end
    }

    fn is_blank(&self, from: u32, to: u32) -> bool {
        self.text
            .get(from as usize..to as usize)
            .map(str::trim_ascii_start)
            .is_some_and(|gap| gap.chars().all(|c| c.is_whitespace() || c == '\u{feff}'))
    }

    pub fn within(&self, span: Span) -> Range<usize> {
        let start = self.spans.partition_point(|comment| comment.start < span.start);
        start..start + self.spans[start..].partition_point(|comment| comment.start < span.end)
    }

    pub fn cover(&self, position: u32) -> bool {
        let after = self.spans.partition_point(|comment| comment.start <= position);
        after > 0 && self.spans[after - 1].contains(position)
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.spans[index].of(self.text)
    }

    /// `/** … */`, but not `/**/`.
    pub fn is_doc(&self, index: usize) -> bool {
        matches!(self.text.as_bytes()[self.spans[index].range()], [b'/', b'*', b'*', _, _, ..])
    }
}
