//! The comment rewriter: picks the parts of a comment that describe one declaration, and writes them out.
//!
//! Parts are slices of the source, so prose, Markdown and code keep their lines. Only margins are written anew.

mod header;
mod ignore;
mod select;
mod write;

pub use header::{header_comments, may_be_header};
pub use ignore::is_silenced;
pub use select::{is_internal, may_need_rewriting, release_of};
pub use write::write_as_written;

use crate::jsdoc::TagKind;
use smallvec::SmallVec;

/// The doc of one declaration.
#[derive(Clone, Default)]
pub struct Comment<'a> {
    pub parts: SmallVec<[Part<'a>; 6]>,
    /// The comment's text, while its parts are all there and unchanged.
    pub untouched: Option<&'a str>,
}

/// A description, or one tag.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    /// `None` for a description.
    pub kind: Option<TagKind>,
    /// The tag without its `@`, and the name that follows it.
    pub word: &'a str,
    pub name: &'a str,
    /// With its margins.
    pub text: &'a str,
    /// The `10` of `[limit=10]`.
    pub default: Option<&'a str>,
    pub after_blank_line: bool,
    /// The text starts on the line after the tag, as an example does.
    pub starts_below: bool,
}

impl<'a> Part<'a> {
    fn description(text: &'a str) -> Self {
        Part { kind: None, word: "", name: "", text, default: None, after_blank_line: true, starts_below: false }
    }

    fn default_tag(value: &'a str) -> Self {
        Part { kind: Some(TagKind::Default), word: "default", after_blank_line: false, ..Part::description(value) }
    }
}

impl<'a> Comment<'a> {
    pub fn has(&self, kind: TagKind) -> bool {
        self.parts.iter().any(|part| part.kind == Some(kind))
    }

    pub fn has_description(&self) -> bool {
        self.parts.first().is_some_and(|part| part.kind.is_none())
    }

    pub fn remove(&mut self, is_removed: impl Fn(&Part) -> bool) {
        let count = self.parts.len();
        self.parts.retain(|part| !is_removed(part));
        self.untouched = self.untouched.filter(|_| self.parts.len() == count);
    }

    fn insert(&mut self, index: usize, part: Part<'a>) {
        self.parts.insert(index, part);
        self.untouched = None;
    }

    /// Adds `@default`, unless one is written.
    pub fn add_default(&mut self, value: &'a str) {
        if !self.has(TagKind::Default) {
            self.insert(self.parts.len(), Part::default_tag(value));
        }
    }

    /// Takes the description if it has none, and the text of each of `params` that it does not describe.
    pub fn inherit_from_overload(&mut self, other: &Comment<'a>, params: &[&str]) {
        if !self.has_description() {
            other
                .parts
                .iter()
                .take_while(|part| part.kind.is_none())
                .enumerate()
                .for_each(|(index, part)| self.insert(index, *part));
        }
        for part in other
            .parts
            .iter()
            .filter(|part| part.kind == Some(TagKind::Param) && !part.text.is_empty() && params.contains(&part.name))
        {
            self.remove(|own| own.kind == part.kind && own.name == part.name && own.text.is_empty());
            if !self.parts.iter().any(|own| own.kind == part.kind && own.name == part.name) {
                let after = self.parts.iter().rposition(|own| matches!(own.kind, None | Some(TagKind::Param)));
                self.insert(after.map_or(0, |index| index + 1), Part { after_blank_line: false, ..*part });
            }
        }
    }

    /// Takes all that it lacks, for `@inheritdoc` and `@borrows`. `@deprecated` is never passed on.
    pub fn inherit(&mut self, other: &Comment<'a>) {
        self.remove(|part| part.kind == Some(TagKind::InheritDoc));
        self.inherit_from_overload(other, &[]);
        let own = self.parts.clone();
        let is_new = |part: &&Part| {
            !own.iter().any(|it| {
                it.kind == part.kind
                    && it.name == part.name
                    && (it.kind != Some(TagKind::Unknown) || it.word == part.word)
            })
        };
        let is_passed_on = |part: &&Part| {
            !matches!(
                part.kind,
                None | Some(TagKind::Deprecated | TagKind::Internal | TagKind::Prerelease | TagKind::Abstract)
            )
        };
        other.parts.iter().filter(is_passed_on).filter(is_new).for_each(|part| self.insert(self.parts.len(), *part));
    }
}

/// Whether a gap holds two line ends, of any kind.
fn has_blank_line(gap: &[u8]) -> bool {
    let ends_line = |&at: &usize| gap[at] == b'\n' || (gap[at] == b'\r' && gap.get(at + 1) != Some(&b'\n'));
    (0..gap.len()).filter(ends_line).nth(1).is_some()
}
