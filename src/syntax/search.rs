//! Searches code for a word without parsing it. Most bodies lack the word that would make them matter.

use super::{Parsed, vector};
use crate::base::Span;

/// A word that every function is searched for and few have. One search of the whole file serves them all.
#[derive(Clone, Copy)]
pub enum RareWord {
    Arguments,
    Exports,
}

impl<'a> Parsed<'a> {
    /// Whether a word stands in `span`, outside comments, with something after it that `accept` takes. A `false` is
    /// sure, and spares a parse. A `true` may come from a string.
    #[inline]
    pub fn mentions(&self, span: Span, word: &str, mut accept: impl FnMut(&'a str) -> bool) -> bool {
        vector::places_of(self.text, span, word)
            .any(|start| accept(&self.text[start as usize + word.len()..]) && !self.comments.cover(start))
    }

    pub fn mentions_rare(&self, span: Span, word: RareWord, mut accept: impl FnMut(&'a str) -> bool) -> bool {
        let text = ["arguments", "exports"][word as usize];
        let places = *self.rare_words[word as usize].get_or_alloc(&self.arena, |arena| {
            let found = vector::places_of(self.text, Span::between(0, self.text.len()), text)
                .filter(|&at| !self.comments.cover(at));
            &*arena.collect(found)
        });
        let mut inside =
            places[places.partition_point(|&at| at < span.start)..].iter().take_while(|&&at| at < span.end);
        inside.any(|&at| accept(&self.text[at as usize + text.len()..]))
    }

    /// As [`Parsed::mentions`], but not inside the functions that the body holds.
    pub fn mentions_directly(&self, body: Span, word: &str, mut accept: impl FnMut(&'a str) -> bool) -> bool {
        // Braces on a line of their own may be a block after a call with no semicolon, so they are searched too.
        self.outside_functions(Span::new(body.start + 1, body.end)).any(|(gap, next)| {
            let end = next.filter(|inner| self.starts_line(inner.start)).map_or(gap.end, |inner| inner.end);
            self.mentions(Span::new(gap.start, end), word, &mut accept)
        })
    }

    /// The stretches of `span` that are in no function body, each with the body that ends it.
    pub fn outside_functions(&self, span: Span) -> impl Iterator<Item = (Span, Option<Span>)> + use<'a> {
        let (bodies, mut from) = (self.bodies, Some(span.start));
        std::iter::from_fn(move || {
            let start = from?;
            let next = bodies
                .get(bodies.partition_point(|body| body.start < start))
                .copied()
                .filter(|body| body.start < span.end);
            from = next.map(|body| body.end.max(body.start + 1));
            Some((Span::new(start, next.map_or(span.end, |body| body.start).max(start)), next))
        })
    }

    fn starts_line(&self, at: u32) -> bool {
        !matches!(self.text.as_bytes()[..at as usize], [.., b')' | b'>'] | [.., b')' | b'>', b' '])
    }
}
