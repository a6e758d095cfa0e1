//! The catalogue of everything that jsdoc-dts can report, a file per stage. `docs/diagnostics.md` lists the codes.
//!
//! A catalogue function returns a [`Problem`], whose place is in bytes. Lines and UTF-16 offsets are worked out only
//! for files that have one.

pub mod bundle;
pub mod component;
pub mod fix;
pub mod ignore;
pub mod input;
mod locate;
pub mod project;
mod source;

pub use locate::{Locator, Position};
pub use source::{
    annotations_in_javascript, malformed_import, malformed_type, needs_internal, needs_unreleased, syntax_error,
    too_deep, uncertain_type,
};

use crate::base::{ColdSort, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// A diagnostic as callers see it.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    pub file_name: String,
    /// In UTF-16 units of the decoded text.
    pub start: u32,
    pub end: u32,
    /// Both from 1.
    pub line: u32,
    pub column: u32,
    /// See [`Problem::declarations`].
    #[serde(skip)]
    pub declarations: Vec<Span>,
}

/// A diagnostic that does not know its file yet.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub span: Span,
    /// The code, in the model's text, of the declarations that it is about. With none, it is about the file.
    pub declarations: Vec<Span>,
}

impl Problem {
    fn error(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Problem { code, severity: Severity::Error, message: message.into(), help: None, span, declarations: Vec::new() }
    }

    fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Problem { severity: Severity::Warning, ..Problem::error(code, span, message) }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Problem { help: Some(help.into()), ..self }
    }

    /// Places the problem in a file. `text` is what its span refers to.
    pub fn in_file(self, file_name: &str, text: &str) -> Diagnostic {
        self.located(file_name, &mut Locator::new(text))
    }

    fn located(self, file_name: &str, locator: &mut Locator) -> Diagnostic {
        let start = locator.position(self.span.start);
        let end = locator.clone().position(self.span.end.max(self.span.start));
        Diagnostic {
            code: self.code,
            severity: self.severity,
            message: self.message,
            help: self.help,
            file_name: file_name.to_owned(),
            start: start.offset,
            end: end.offset,
            line: start.line + 1,
            column: start.column + 1,
            declarations: self.declarations,
        }
    }
}

/// Places a file's problems in one pass over its text: sorted by position, each once.
pub fn locate_all(mut problems: Vec<Problem>, file_name: &str, text: &str) -> Vec<Diagnostic> {
    problems.cold_sort_by_key(|problem| (problem.span, problem.code));
    problems.dedup_by(|repeat, first| {
        let is_repeat = (repeat.span, repeat.code) == (first.span, first.code);
        if is_repeat {
            first.declarations.append(&mut repeat.declarations);
        }
        is_repeat
    });
    let mut locator = Locator::new(text);
    problems.into_iter().map(|problem| problem.located(file_name, &mut locator)).collect()
}
