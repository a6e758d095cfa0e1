//! Problems with a file before anything reads it as code.

use super::Problem;
use crate::base::Span;

/// `span` covers the U+FFFD that stands for the first bad bytes.
pub fn invalid_encoding(encoding: &str, byte_offset: usize, span: Span) -> Problem {
    let message = format!("the file is not valid {encoding} at byte {byte_offset}; what is not was read as U+FFFD");
    Problem::warning("invalid-encoding", span, message).help("save the file as UTF-8")
}

pub fn unsupported_encoding(encoding: &str) -> Problem {
    Problem::error("unsupported-encoding", Span::default(), format!("the file looks like {encoding}"))
        .help("save the file as UTF-8")
}

pub fn source_too_large(limit: usize) -> Problem {
    Problem::error("source-too-large", Span::default(), format!("the source is larger than {} MiB", limit >> 20))
        .help("split the file, or write its declarations by hand")
}
