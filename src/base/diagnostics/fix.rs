//! What can stop `--fix`, as a whole or for one warning.

use super::Problem;
use super::project::describe;
use crate::base::Span;
use std::io;

const USE_VERSION_6: &str =
    "install version 6 beside it with `npm install --save-dev ts6@npm:typescript@6`, and add --typescript ts6";

/// Why a warning stays.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    /// With tsc's first error about the file.
    NoDeclarations(Option<String>),
    NoAnswer,
    Unnameable,
    TooLong(usize),
    /// tsc's answer has `any`, and this import may be why.
    Unresolved(String),
    /// The name of one that the file's imports lead to.
    Component(String),
    HasAnnotation,
    NoPlace,
    HasErrors,
    Installed,
    Rejected,
    /// With tsc's error.
    BreaksCheck(String),
}

impl Reason {
    /// It takes the place of the warning's help.
    pub fn help(&self) -> String {
        let cause = match self {
            Reason::NoDeclarations(Some(error)) => &format!("tsc wrote no declarations for this file: {error}"),
            Reason::NoDeclarations(None) => "tsc wrote no declarations for this file",
            Reason::BreaksCheck(error) => &format!("the annotations in this file would give a type error: {error}"),
            Reason::NoAnswer => "tsc's declarations have no type for this place",
            Reason::Unnameable => "the type cannot be named here",
            Reason::TooLong(length) => &format!("the type is {length} characters long"),
            Reason::Unresolved(specifier) => &format!("tsc says `any`, perhaps because it cannot find `{specifier}`"),
            Reason::Component(name) => &format!("the type may depend on `{name}`, which tsc cannot read"),
            Reason::HasAnnotation => "there is an annotation already",
            Reason::NoPlace => "no annotation can stand here",
            Reason::HasErrors => "the file has an error",
            Reason::Installed => "the file belongs to an installed package",
            Reason::Rejected => "the annotated file could not be read back, so it was left alone",
        };
        format!("not fixed: {cause}")
    }
}

pub fn typescript_not_found(name: &str) -> Problem {
    Problem::error(
        "typescript-not-found",
        Span::default(),
        format!("--fix asks TypeScript for types, and `{name}` is not installed"),
    )
    .help("run `npm install --save-dev typescript@6`; builds do not need it")
}

pub fn typescript_too_old(version: &str) -> Problem {
    Problem::error(
        "unsuitable-typescript",
        Span::default(),
        format!("--fix needs TypeScript 5.6 or later, and found {version}"),
    )
    .help(USE_VERSION_6)
}

pub fn dropped_form(span: Span, form: &str, version: &str) -> Problem {
    let message = format!("TypeScript {version} misreads {form}, so it would give wrong types for this project");
    Problem::error("unsuitable-typescript", span, message).help(USE_VERSION_6)
}

pub fn tsc_too_slow(seconds: f64) -> Problem {
    Problem::error("tsc-failed", Span::default(), format!("tsc was stopped after {seconds} seconds"))
        .help("allow more with --fix-timeout, or `timeout`")
}

pub fn tsc_too_large(megabytes: f64) -> Problem {
    Problem::error("tsc-failed", Span::default(), format!("tsc was stopped at {megabytes} MB of memory"))
        .help("allow more with --fix-memory, or `memory`")
}

pub fn tsc_wrote_nothing(output: &str) -> Problem {
    let first = output.lines().find(|line| line.to_lowercase().contains("error")).unwrap_or("it gave no reason");
    Problem::error("tsc-failed", Span::default(), format!("tsc wrote no declarations: {}", first.trim()))
}

pub fn cannot_replace(cause: &io::Error) -> Problem {
    Problem::error("cannot-write", Span::default(), format!("the file was left as it is: {}", describe(cause)))
}
