//! The module that stands for a component: slices of its source and generated text, and where each came from.

use crate::base::Span;
use crate::base::diagnostics::Problem;
use crate::syntax::Language;

/// What a component's author writes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ScriptLanguage {
    /// JSDoc gives its types. Generated text may still use TypeScript's syntax.
    JavaScript,
    Jsx,
    TypeScript,
    Tsx,
}

impl ScriptLanguage {
    pub fn is_js(self) -> bool {
        matches!(self, ScriptLanguage::JavaScript | ScriptLanguage::Jsx)
    }

    /// How to parse a script, and the translation.
    pub fn syntax(self) -> Language {
        Language {
            has_annotations: true,
            is_js: self.is_js(),
            has_jsx: matches!(self, ScriptLanguage::Jsx | ScriptLanguage::Tsx),
            is_always_module: true,
            is_translated: true,
            ..Language::default()
        }
    }
}

pub struct Translation {
    pub text: String,
    pub language: ScriptLanguage,
    /// Their spans are in the component.
    pub problems: Vec<Problem>,
    /// In the order of `text`. Each lasts until the next.
    pieces: Vec<Piece>,
}

struct Piece {
    start: u32,
    /// In the component: what was copied, or what the generated text stands for.
    source: Span,
    is_copy: bool,
    /// Replaces that of a diagnostic here, which would name a declaration that the author cannot annotate.
    help: Option<&'static str>,
}

impl Translation {
    pub fn new(language: ScriptLanguage) -> Translation {
        Translation { text: String::new(), language, problems: Vec::new(), pieces: Vec::new() }
    }

    /// Appends a part of the component.
    pub fn copy(&mut self, source: &str, span: Span) {
        self.pieces.push(Piece { start: self.text.len() as u32, source: span, is_copy: true, help: None });
        self.text.push_str(span.of(source));
    }

    /// Appends generated text that stands for a part of the component: maps and diagnostics lead there.
    pub fn push_for(&mut self, text: &str, span: Span) {
        self.pieces.push(Piece { start: self.text.len() as u32, source: span, is_copy: false, help: None });
        self.text.push_str(text);
    }

    /// As [`Translation::push_for`], for the head of a declaration whose type may get a warning.
    pub fn push_advised(&mut self, text: &str, span: Span, help: &'static str) {
        self.pieces.push(Piece { start: self.text.len() as u32, source: span, is_copy: false, help: Some(help) });
        self.text.push_str(text);
    }

    /// Appends a part that was built apart.
    pub fn append(&mut self, other: Translation) {
        let shift = self.text.len() as u32;
        self.pieces.extend(other.pieces.into_iter().map(|piece| Piece { start: piece.start + shift, ..piece }));
        self.text.push_str(&other.text);
        self.problems.extend(other.problems);
    }

    /// Appends generated text that stands for the same as the last [`Translation::push_for`], or the file's start.
    pub fn push(&mut self, text: &str) {
        match self.pieces.last() {
            Some(Piece { is_copy: false, .. }) => self.text.push_str(text),
            _ => {
                let last = self.pieces.iter().rfind(|piece| !piece.is_copy);
                self.push_for(text, last.map(|piece| piece.source).unwrap_or_default());
            }
        }
    }

    pub fn report(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    fn piece_at(&self, offset: u32) -> Option<&Piece> {
        self.pieces[..self.pieces.partition_point(|piece| piece.start <= offset)].last()
    }

    pub(super) fn help_at(&self, offset: u32) -> Option<&'static str> {
        self.piece_at(offset)?.help
    }

    /// The part of the component that a span of [`Translation::text`] came from.
    pub fn source_of(&self, span: Span) -> Span {
        match self.piece_at(span.start) {
            Some(&Piece { start, source, is_copy: true, .. }) => {
                let moved = |offset: u32| (source.start + (offset.max(start) - start)).min(source.end);
                Span::new(moved(span.start), moved(span.end))
            }
            piece => piece.map(|piece| piece.source).unwrap_or_default(),
        }
    }
}
