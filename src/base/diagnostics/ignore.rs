//! `@dts-ignore code`, which silences the warnings of that code.

use super::{Problem, Severity};

pub const IGNORE_TAG: &str = "@dts-ignore";

/// For a component, whose comments only its translation has an index of: the tag is on the problem's line, or in the
/// comments on the lines directly above it.
pub fn is_silenced_by_line(text: &str, problem: &Problem) -> bool {
    let (above, rest) = text.split_at(line_start(text, problem.span.start));
    let is_comment = |line: &&str| ["//", "/*", "*", "<!--"].iter().any(|start| line.trim_start().starts_with(start));
    let mut lines = rest.lines().take(1).chain(above.lines().rev().take_while(is_comment));
    problem.severity == Severity::Warning && lines.any(|line| codes(line).any(|code| code == problem.code))
}

pub fn line_start(text: &str, at: u32) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..text.len().min(at as usize)]).map_or(0, |end| end + 1)
}

/// The words on the rest of the tag's line, up to a `--` before a reason.
pub fn codes(comment: &str) -> impl Iterator<Item = &str> {
    comment.split(IGNORE_TAG).skip(1).filter(|rest| rest.starts_with([' ', '\t'])).flat_map(|rest| {
        let line = rest.split(['\n', '\r']).next().unwrap_or_default();
        line.split([' ', '\t', ',', '*', ':']).take_while(|word| *word != "--")
    })
}
