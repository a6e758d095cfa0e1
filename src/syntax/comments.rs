//! The index of a file's comments.

use super::vector::{self, any_of};
use crate::base::{Bump, Span};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Clone, Copy)]
pub struct Comments<'a> {
    text: &'a str,
    /// In source order.
    pub spans: &'a [Span],
    /// The last question to [`Comments::before`] that took a search, and its answer. The next is mostly the same or near.
    /// From the top: 32 bits for the position, 24 for the end of the range and 8 for its length.
    last: &'a AtomicU64,
}

impl<'a> Comments<'a> {
    pub(super) fn new(arena: &'a Bump, text: &'a str, spans: &[Span]) -> Self {
        Comments { text, spans: arena.alloc_slice_copy(spans), last: arena.alloc(AtomicU64::new(0)) }
    }

    /// The indexes of the comments between the token at `position` and the one before it.
    #[inline]
    pub fn before(&self, position: u32) -> Range<usize> {
        let last = self.last.load(Ordering::Relaxed);
        let end = (last as u32 >> 8) as usize;
        if (last >> 32) as u32 == position {
            return end - usize::from(last as u8)..end;
        }
        // Most tokens follow another on their line, which needs no search.
        if matches!(
            self.text.as_bytes().get(..position as usize),
            Some([.., b'!'..=b'.' | b'0'..=b'~', b' '] | [.., b'!'..=b'.' | b'0'..=b'~'])
        ) {
            return 0..0;
        }
        self.search_before(position, end)
    }

    fn search_before(&self, position: u32, near: usize) -> Range<usize> {
        let is_before = |comment: &Span| comment.start < position;
        let end = match self.spans.get(near.wrapping_sub(1)..near + 3) {
            Some([first, middle @ .., last]) if is_before(first) && !is_before(last) => {
                near + middle.iter().filter(|it| is_before(it)).count()
            }
            _ => self.spans.partition_point(is_before),
        };
        let (mut start, mut next) = (end, position);
        while start > 0 && self.is_blank(self.spans[start - 1].end, next) {
            start -= 1;
            next = self.spans[start].start;
        }
        if end < 1 << 24 && end - start < 1 << 8 {
            self.last.store(u64::from(position) << 32 | (end << 8 | (end - start)) as u64, Ordering::Relaxed);
        }
        start..end
    }

    fn is_blank(&self, from: u32, to: u32) -> bool {
        let rest = vector::skip(self.text.as_bytes(), from as usize, to as usize, |block| any_of(block, b" \t\n\r"));
        from <= to
            && self
                .text
                .get(rest..to as usize)
                .is_some_and(|gap| gap.chars().all(|c| c.is_whitespace() || c == '\u{feff}'))
    }

    pub fn within(&self, span: Span) -> Range<usize> {
        let start = self.spans.partition_point(|comment| comment.start < span.start);
        let is_inside = |comment: &Span| comment.start < span.end;
        let count = match &self.spans[start..] {
            [first, second, rest @ ..] if is_inside(first) && is_inside(second) => 2 + rest.partition_point(is_inside),
            rest => usize::from(rest.first().is_some_and(is_inside)),
        };
        start..start + count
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
