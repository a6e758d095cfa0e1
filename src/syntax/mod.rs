//! From text to syntax tree, reading as little of it as declarations need.
//!
//! The outline reads the heads of declarations and skims the rest. An initializer or a body is parsed when something
//! asks for it. swc reads whatever the outline is unsure of, and reports the syntax errors.

pub mod arena;
pub mod ast;
mod audit;
pub mod blanks;
mod comments;
pub mod cursor;
mod early_errors;
mod language;
pub mod literals;
mod outline;
mod parsed;
pub mod references;
mod search;
mod shapes;
pub mod skim;
mod swc;
pub mod types;
pub mod vector;
pub mod walk;

pub use audit::{skim_gives_up_at, trees_differ_at};
pub use comments::Comments;
pub use early_errors::early_errors;
pub use language::{EVALUATED, Language};
pub use outline::{import_or_export_in_doc, property_value};
pub use parsed::Parsed;
pub use search::RareWord;

use crate::base::diagnostics::{self, Problem};
use crate::base::{Bump, Span};
use arena::Arena;

/// How much of a file swc sees.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Reading {
    Skim,
    Whole,
}

/// A file with a syntax error yields the declarations that can still be read, and the error.
///
/// The result must stay on this thread. [`parse_in`] makes one that can be shared.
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

pub fn parse_in<'a>(
    arena: Arena<'a>,
    text: &'a str,
    language: Language,
    reading: Reading,
) -> (Parsed<'a>, Vec<Problem>) {
    let (mut parsed, problems) = parse(arena.bump(), text, language, reading);
    parsed.arena = arena;
    (parsed, problems)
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

/// Whether `text` is `opener` and its closer with at most spaces and comments between them.
pub fn may_be_empty(text: &str, opener: char) -> bool {
    text.starts_with(opener)
        && matches!(cursor::Cursor::new(text, Span::between(1, text.len()), false, None).at.byte, b']' | b'}')
}
