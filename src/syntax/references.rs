//! The triple-slash directives at the top of a file.

use super::cursor::Cursor;
use crate::base::Span;

pub struct Reference<'a> {
    /// `path`, `types`, `lib` or `no-default-lib`.
    pub kind: &'static str,
    pub value: &'a str,
    pub span: Span,
    pub others: Vec<(&'a str, &'a str)>,
}

/// Where the first token may start: after a byte order mark and a `#!` line.
pub fn code_start(text: &str) -> usize {
    let start = if text.starts_with('\u{feff}') { 3 } else { 0 };
    if text[start..].starts_with("#!") { text.find(['\n', '\r']).unwrap_or(text.len()) } else { start }
}

/// Reads no further than the first token.
pub fn references(text: &str) -> Vec<Reference<'_>> {
    let cursor = Cursor::new(text, Span::between(code_start(text), text.len()), false, Some(Vec::new()));
    cursor.comments.unwrap_or_default().into_iter().filter_map(|span| reference(text, span)).collect()
}

pub fn reference(text: &str, span: Span) -> Option<Reference<'_>> {
    let mut rest = span.of(text).strip_prefix("///")?.trim_start().strip_prefix("<reference")?;
    let mut others = Vec::new();
    while let Some((name, after)) = rest.split_once('=') {
        let after = after.trim_start();
        let quote = after.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let (value, after) = after[1..].split_once(quote)?;
        others.push((name.trim(), value));
        rest = after;
    }
    let kinds = ["path", "types", "lib", "no-default-lib"];
    let (kind, index) =
        kinds.into_iter().find_map(|kind| Some((kind, others.iter().position(|(name, _)| *name == kind)?)))?;
    Some(Reference { kind, value: others.remove(index).1, span, others })
}
