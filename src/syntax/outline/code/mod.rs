//! Parses code in full: the statements that run at the top of a file, and the bodies and initializers that are asked for.
//!
//! It builds the tree that swc's is converted to, several times sooner. It checks little, and like the rest of the
//! outline it answers `None` where it is unsure. The bodies of inner functions stay unparsed.

mod expressions;
mod jsx;
mod operands;
mod operators;
mod statements;

pub(super) use operators::operator;

use crate::base::{Bump, Span};
use crate::syntax::Parsed;
use crate::syntax::ast::{Expr, Fragment, Modifiers, Stmt};
use crate::syntax::cursor::Cursor;
use crate::syntax::outline::Outline;

/// The words that are operators in the code being parsed.
#[derive(Clone, Copy)]
pub(super) struct Operators {
    pub awaits: bool,
    pub yields: bool,
}

impl Operators {
    /// An expression on its own may stand at the top of a module.
    pub const TOP: Self = Operators { awaits: true, yields: false };

    pub fn of(function: Modifiers) -> Self {
        Operators { awaits: function.contains(Modifiers::ASYNC), yields: function.contains(Modifiers::GENERATOR) }
    }
}

pub fn parse_expression<'a>(parsed: &Parsed<'a>, arena: &'a Bump, span: Span) -> Option<&'a Expr<'a>> {
    let mut outline = Outline::within(parsed, arena, span);
    outline.parsing(Operators::TOP, Outline::assignment).filter(|_| outline.cursor.at_end())
}

/// `span` has the braces.
pub fn parse_body<'a>(parsed: &Parsed<'a>, arena: &'a Bump, span: Span, function: Modifiers) -> Option<&'a [Stmt<'a>]> {
    let mut outline = Outline::within(parsed, arena, span);
    outline.parsing(Operators::of(function), Outline::statement_block).filter(|_| outline.cursor.at_end())
}

impl<'a> Outline<'a> {
    fn within(parsed: &Parsed<'a>, arena: &'a Bump, span: Span) -> Self {
        // The skim tells a regular expression by what comes before it, and so needs the comments.
        let cursor = Cursor::new(parsed.text, span, false, Some(Vec::new()));
        let first = parsed.bodies.partition_point(|body| body.start < span.start);
        Outline { known_bodies: &parsed.bodies[first..], ..Outline::new(arena, parsed.language, cursor) }
    }

    /// While `read` runs, expressions are parsed and not passed.
    pub(super) fn parsing<R>(&mut self, operators: Operators, read: impl FnOnce(&mut Self) -> Option<R>) -> Option<R> {
        let outer = self.code.replace(operators);
        let result = read(self);
        self.code = outer;
        result
    }

    /// The opposite of [`Outline::parsing`].
    pub(super) fn passing<R>(&mut self, read: impl FnOnce(&mut Self) -> Option<R>) -> Option<R> {
        let outer = self.code.take();
        let result = read(self);
        self.code = outer;
        result
    }

    /// The initializer of a variable whose type is sure to be asked for. Passing it first would be wasted.
    pub(super) fn needed_initializer(&mut self) -> Option<Option<&'a Fragment<'a>>> {
        let here = self.cursor.at;
        self.parsing(Operators::TOP, Self::initializer).or_else(|| {
            (self.cursor.at, self.cursor.too_deep) = (here, false);
            self.initializer()
        })
    }

    /// Passes a body that the first reading has found the end of.
    pub(super) fn known_body(&mut self) -> Option<Span> {
        let start = self.cursor.at.start;
        let passed = self.known_bodies.iter().take(8).take_while(|body| body.start < start).count();
        let passed = if passed < 8 { passed } else { self.known_bodies.partition_point(|body| body.start < start) };
        self.known_bodies = &self.known_bodies[passed..];
        let span = *self.known_bodies.first().filter(|body| body.start == start && !body.is_empty())?;
        self.cursor.move_to(span.end as usize);
        Some(span)
    }
}
