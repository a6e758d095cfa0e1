//! From text to syntax tree, reading as little of it as declarations need.
//!
//! The outline reads the heads of declarations and skims the rest. An initializer or a body is parsed when something
//! asks for it. swc reads whatever the outline is unsure of, and reports the syntax errors.

pub mod ast;
mod audit;
pub mod blanks;
mod comments;
pub mod cursor;
mod early_errors;
mod language;
pub mod literals;
mod outline;
pub mod references;
mod search;
mod shapes;
pub mod skim;
mod swc;
pub mod vector;
pub mod walk;

pub use audit::{skim_gives_up_at, trees_differ_at};
pub use comments::Comments;
pub use early_errors::early_errors;
pub use language::Language;
pub use outline::{import_or_export_in_doc, property_value};
pub use search::RareWord;

use crate::diagnostics::{self, Problem};
use crate::span::Span;
use ast::*;
use bumpalo::Bump;
use std::cell::{Cell, OnceCell};

/// How much of a file swc sees.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Reading {
    Skim,
    Whole,
}

pub struct Parsed<'a> {
    pub arena: &'a Bump,
    pub text: &'a str,
    pub language: Language,
    pub statements: &'a [Stmt<'a>],
    pub comments: Comments<'a>,
    /// See [`skim::Skim::bodies`].
    bodies: &'a [Span],
    /// The places of each [`RareWord`].
    rare_words: [OnceCell<&'a [u32]>; 2],
    /// Set when a part that the skim passed turns out not to parse. Reading the whole file then says why.
    pub misread: Cell<bool>,
}

/// A file with a syntax error yields the declarations that can still be read, and the error.
pub fn parse<'a>(arena: &'a Bump, text: &'a str, language: Language, reading: Reading) -> (Parsed<'a>, Vec<Problem>) {
    if language.is_json {
        return swc::parse_json(arena, text, language);
    }
    if reading == Reading::Skim {
        match outline::read(arena, text, language, outline::OnError::Stop) {
            Ok(parsed) => return (parsed, Vec::new()),
            Err(outline::Stopped::TooDeep(at)) => {
                return recover(arena, text, language, diagnostics::too_deep(Span::new(at, at + 1)));
            }
            Err(outline::Stopped::Unsure(_)) => {}
        }
    }
    swc::parse_whole(arena, text, language)
        .unwrap_or_else(|problem| recover(arena, text, language, pinpoint(problem, text, language)))
}

/// When `type A = …` or its like has an error, swc reads its keyword as a name and blames the word after it. The
/// outline stops at the error itself.
fn pinpoint(problem: Problem, text: &str, language: Language) -> Problem {
    let (before, from) = text.split_at_checked(problem.span.start as usize).unwrap_or_default();
    let is_at_head = ["type", "interface", "namespace", "module", "declare", "abstract"].iter().any(|word| {
        before.trim_end().ends_with(word) || from.strip_prefix(word).is_some_and(|rest| rest.starts_with(' '))
    });
    let stop = (is_at_head && language.has_annotations && problem.code == "syntax-error")
        .then(|| skim_gives_up_at(text, language));
    match stop.flatten().filter(|&at| at > problem.span.start) {
        Some(at) => diagnostics::syntax_error(
            Span::between(at as usize, text.ceil_char_boundary(at as usize + 1)),
            "Unexpected token",
        ),
        None => problem,
    }
}

fn recover<'a>(arena: &'a Bump, text: &'a str, language: Language, problem: Problem) -> (Parsed<'a>, Vec<Problem>) {
    let parsed = outline::read(arena, text, language, outline::OnError::SkipStatement);
    (parsed.unwrap_or_else(|_| Parsed::new(arena, text, language, &[], &[], &[])), vec![problem])
}

impl<'a> Parsed<'a> {
    fn new(
        arena: &'a Bump,
        text: &'a str,
        language: Language,
        statements: &'a [Stmt<'a>],
        comments: &[Span],
        bodies: &[Span],
    ) -> Self {
        let (comments, bodies) = (Comments::new(arena, text, comments), arena.alloc_slice_copy(bodies));
        Parsed {
            arena,
            text,
            language,
            statements,
            comments,
            bodies,
            rare_words: Default::default(),
            misread: Cell::new(false),
        }
    }

    fn swc(&self) -> swc::Source<'a> {
        swc::Source { arena: self.arena, text: self.text, language: self.language }
    }

    pub fn expr(&self, fragment: &Fragment<'a>) -> &'a Expr<'a> {
        let parse = || {
            outline::parse_expression(self, fragment.span)
                .or_else(|| self.swc().expression(fragment.span))
                .map(|expr| fragment.host.get().map_or(expr, |host| expr.hosted_at(host)))
        };
        fragment.expr.get_or_init(parse).unwrap_or_else(|| {
            self.misread.set(true);
            self.arena.alloc(Expr { span: fragment.span, kind: ExprKind::Other })
        })
    }

    /// The expression, if the outline reads its form or `is_wanted` takes its text. That another caller has had it
    /// parsed makes no difference, or results would depend on the reading and on order.
    pub fn expr_if(&self, fragment: &Fragment<'a>, is_wanted: impl FnOnce(&str) -> bool) -> Option<&'a Expr<'a>> {
        let outlined = fragment.expr.get().copied().flatten().filter(|expr| expr.is_outlined());
        outlined.or_else(|| is_wanted(fragment.span.of(self.text)).then(|| self.expr(fragment)))
    }

    /// Nothing for a function with no block.
    pub fn statements_of(&self, function: &Function<'a>) -> &'a [Stmt<'a>] {
        if let FunctionBody::Block(body) = function.body { self.body(body, function.modifiers) } else { &[] }
    }

    pub fn body(&self, body: &Body<'a>, modifiers: Modifiers) -> &'a [Stmt<'a>] {
        let parse =
            || outline::parse_body(self, body.span, modifiers).or_else(|| self.swc().body(body.span, modifiers));
        body.statements.get_or_init(parse).unwrap_or_else(|| {
            self.misread.set(true);
            &[]
        })
    }
}

/// Whether `text` is `opener` and its closer with at most spaces and comments between them.
pub fn may_be_empty(text: &str, opener: char) -> bool {
    text.starts_with(opener)
        && matches!(cursor::Cursor::new(text, Span::between(1, text.len()), false, None).at.byte, b']' | b'}')
}
