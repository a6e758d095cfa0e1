//! Where a constructor names each property of `this`, so that following one need not read the whole body.

use super::Scope;
use crate::base::Span;
use crate::syntax::ast::Stmt;
use crate::syntax::vector::{self, word_bytes};
use bumpalo::Bump;
use rustc_hash::FxBuildHasher;

pub struct Mentions<'a> {
    statements: &'a [Stmt<'a>],
    /// From the first `this.name` to the last.
    ranges: hashbrown::HashMap<&'a str, Span, FxBuildHasher, &'a Bump>,
    first_return: u32,
}

impl<'a> Mentions<'a> {
    pub fn of(body: &Scope<'a>) -> Self {
        let (statements, text) = (body.statements(), body.file.text);
        let ends = statements.first().zip(statements.last());
        let span = ends.map_or(Span::default(), |(first, last)| Span::new(first.span.start, last.span.end));
        let mut ranges =
            hashbrown::HashMap::with_capacity_and_hasher_in(statements.len(), FxBuildHasher, body.file.arena);
        for this in vector::places_of(text, span, "this") {
            let (after, end) = (this as usize + "this".len(), span.end as usize);
            let start = vector::find(text.as_bytes(), after, end, word_bytes).unwrap_or(end);
            // In `this /* a */ .b` the next word is not the name, so nothing is known.
            if text[after.min(start)..start].trim_start().starts_with('/') {
                ranges.clear();
                break;
            }
            let name = &text[start..vector::skip(text.as_bytes(), start, end, word_bytes)];
            ranges.entry(name).or_insert(Span::new(this, this)).end = this;
        }
        Mentions {
            statements,
            ranges,
            first_return: vector::places_of(text, span, "return").next().unwrap_or(u32::MAX),
        }
    }

    /// The statements that can bear on what a property holds in the end.
    pub fn statements_about(&self, name: &str) -> &'a [Stmt<'a>] {
        let Some(range) = self.ranges.get(name) else { return self.statements };
        let start = self.statements.partition_point(|it| it.span.end <= range.start.min(self.first_return));
        &self.statements[start..self.statements.partition_point(|it| it.span.start <= range.end).max(start)]
    }
}
