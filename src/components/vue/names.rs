//! The names in a piece of code, and new ones that clash with none of them.

use crate::base::names::{is_binding_name, is_identifier_part, write_name};
use crate::components::common::capitalized;

/// Every word that could be a variable or a type, with some that are not: keys, and those in comments and strings.
pub fn words(code: &str) -> impl Iterator<Item = &str> {
    let is_free = move |word: &&str| {
        let before = &code[..word.as_ptr() as usize - code.as_ptr() as usize];
        is_binding_name(word) && (!before.ends_with(['.', '"', '\'']) || before.ends_with("..."))
    };
    code.split(|c| !is_identifier_part(c)).filter(is_free)
}

/// `wanted`, with as many `_` after it as make it a word that none of `scripts` has.
pub fn unused(mut wanted: String, scripts: &[&str]) -> String {
    while is_used(&wanted, scripts) {
        wanted.push('_');
    }
    wanted
}

/// Paths, strings, tags and members do not count, where that shows from the character before.
fn is_used(name: &str, scripts: &[&str]) -> bool {
    let is_in = |script: &&str| {
        memchr::memmem::find_iter(script.as_bytes(), name).any(|at| {
            let (before, after) = (&script[..at], &script[at + name.len()..]);
            let is_part =
                before.ends_with(|c| is_identifier_part(c) || "\"'/@.".contains(c)) && !before.ends_with("...");
            !is_part && !after.starts_with(is_identifier_part)
        })
    };
    scripts.iter().any(is_in)
}

/// `is-open` gives `isOpen`.
pub fn camelized(name: &str) -> String {
    let mut parts = name.split('-');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |all, part| match part.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_') {
        true => all + &capitalized(part),
        false => all + "-" + part,
    })
}

/// A property's name, in quotes if it needs them.
pub fn key(name: &str) -> String {
    let mut key = String::new();
    write_name(&mut key, name);
    key
}

pub fn quoted(value: &str) -> String {
    let mut string = String::new();
    crate::base::names::write_string(&mut string, value, '"');
    string
}
