//! Reads the heads of a file's declarations, and skims everything else.
//!
//! It accepts less than the language has. Whatever it is unsure of, it answers `None`, and swc reads the whole file
//! and reports any error. The result must be the same either way.

mod classes;
mod code;
mod expressions;
mod functions;
mod modules;
mod statements;

pub use code::{parse_body, parse_expression};
pub use modules::import_or_export_in_doc;

use super::cursor::Cursor;
use super::skim::Skim;
use super::{Language, Parsed, references};
use crate::base::names::is_reserved_word;
use crate::base::{Bump, Span};
use crate::syntax::ast::{Ident, VariableKind};
use crate::syntax::types::parse::{Scanner, Scratch};
use crate::syntax::types::{TypeNode, TypeParamNode, parse};
use code::Operators;
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    /// For a file whose error has been reported: go on with the next statement.
    SkipStatement,
}

pub enum Stopped {
    Unsure(u32),
    TooDeep(u32),
}

pub struct Outline<'a> {
    arena: &'a Bump,
    language: Language,
    cursor: Cursor<'a>,
    skim: Skim,
    scratch: Scratch<'a>,
    /// Set while code is parsed in full.
    code: Option<Operators>,
    /// The function bodies ahead, if this is a second reading.
    known_bodies: &'a [Span],
    /// Whether the members of interfaces are left for later, as bodies are.
    skims_types: bool,
}

/// Of a declaration file this large, few types are ever asked for. A smaller one gets all its syntax errors reported.
const SMALLEST_SKIMMED_DECLARATIONS: usize = 16 << 10;

pub fn read<'a>(arena: &'a Bump, text: &'a str, language: Language, on_error: OnError) -> Result<Parsed<'a>, Stopped> {
    let span = Span::between(references::code_start(text), text.len());
    let mut outline = Outline::new(arena, language, Cursor::new(text, span, false, Some(Vec::with_capacity(64))));
    outline.skims_types =
        language.is_ambient && text.len() >= SMALLEST_SKIMMED_DECLARATIONS && on_error == OnError::Stop;
    let mut statements = Vec::with_capacity(32);
    while !outline.cursor.at_end() {
        let start = outline.cursor.at.start;
        match outline.statement() {
            Some(statement) => statements.push(statement),
            None if on_error == OnError::SkipStatement && !outline.cursor.too_deep => {
                outline.skip_to_next_statement(start)
            }
            None if on_error == OnError::SkipStatement => break,
            None if outline.cursor.too_deep => return Err(Stopped::TooDeep(outline.cursor.at.start)),
            None => return Err(Stopped::Unsure(outline.cursor.at.start)),
        }
    }
    let comments = outline.cursor.comments.unwrap_or_default();
    Ok(Parsed::new(arena, text, language, arena.alloc_slice_copy(&statements), &comments, &outline.skim.bodies))
}

impl<'a> Outline<'a> {
    fn new(arena: &'a Bump, language: Language, cursor: Cursor<'a>) -> Self {
        let mut skim = Skim::default();
        skim.may_have_jsx = language.has_jsx;
        skim.may_have_types = language.has_annotations;
        Outline {
            arena,
            language,
            cursor,
            skim,
            scratch: Scratch::default(),
            code: None,
            known_bodies: &[],
            skims_types: false,
        }
    }

    /// For the parts of swc's tree that hold no code: types, imports and export lists.
    pub fn over(arena: &'a Bump, text: &'a str, language: Language, span: Span) -> Self {
        Outline::new(arena, language, Cursor::new(text, span, false, None))
    }

    pub fn is_too_deep(&self) -> bool {
        self.cursor.too_deep
    }

    /// Goes to the next unindented line beyond what has been read.
    fn skip_to_next_statement(&mut self, start: u32) {
        self.skim.bodies.retain(|body| body.start < start);
        if let Some(comments) = &mut self.cursor.comments {
            comments.retain(|comment| comment.start < start);
        }
        let (bytes, from) = (self.cursor.text.as_bytes(), start.max(self.cursor.at.start.saturating_sub(1)) as usize);
        let starts_statement = |&at: &usize| matches!(bytes[at..], [b'a'..=b'z', ..] | [b'/', b'*', ..]);
        let next = memchr::memchr2_iter(b'\n', b'\r', &bytes[from..]).map(|at| from + at + 1).find(starts_statement);
        self.cursor.move_to(next.unwrap_or(bytes.len()));
    }

    /// Any word. One with escapes is left to swc.
    fn word(&mut self) -> Option<Ident<'a>> {
        let text = self.cursor.word();
        let span = self.cursor.take_word()?;
        (!(self.cursor.saw_unusual_word && text.contains('\\'))).then_some(Ident { text, span })
    }

    /// A name that is being declared. TypeScript's own library declares `eval` and `arguments`.
    fn binding(&mut self) -> Option<Ident<'a>> {
        self.word().filter(|name| !is_reserved_word(name.text) || matches!(name.text, "arguments" | "eval"))
    }

    fn end_of_statement(&mut self) -> Option<()> {
        let cursor = &mut self.cursor;
        (cursor.eat(b';') || cursor.at.after_newline || cursor.at.byte == b'}' || cursor.at_end()).then_some(())
    }

    fn group(&mut self, opener: u8) -> Option<Span> {
        (self.cursor.at.byte == opener).then(|| self.skim.group(&mut self.cursor))?
    }

    fn nested<R>(&mut self, read: impl FnOnce(&mut Self) -> Option<R>) -> Option<R> {
        self.cursor.enter()?;
        let result = read(self);
        self.cursor.leave();
        result
    }

    /// Items with commas between them, up to `closer`.
    fn list<T: Copy>(&mut self, closer: u8, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<&'a [T]> {
        let mut items = SmallVec::<[T; 8]>::new();
        while !self.cursor.eat(closer) {
            items.push(item(self)?);
            (self.cursor.eat(b',') || self.cursor.at.byte == closer).then_some(())?;
        }
        Some(self.arena.alloc_slice_copy(&items))
    }

    fn written<R>(&mut self, read: impl FnOnce(&mut Scanner<'_, 'a>) -> Option<R>) -> Option<&'a TypeNode<'a>> {
        self.language.has_annotations.then_some(())?;
        let written = parse::scan(&mut self.cursor, &mut self.scratch, self.arena, read)?;
        Some(self.arena.alloc(TypeNode::Text(written)))
    }

    /// A type, or a type predicate.
    pub fn ty(&mut self) -> Option<&'a TypeNode<'a>> {
        self.written(|scanner| scanner.result_type())
    }

    /// The inner `None` is for no annotation.
    #[inline]
    fn annotation(&mut self) -> Option<Option<&'a TypeNode<'a>>> {
        if self.cursor.eat(b':') { self.ty().map(Some) } else { Some(None) }
    }

    pub fn type_arguments(&mut self) -> Option<&'a [&'a TypeNode<'a>]> {
        if self.cursor.eat(b'<') { self.list(b'>', Self::ty) } else { Some(&[]) }
    }

    pub fn type_params(&mut self) -> Option<&'a [TypeParamNode<'a>]> {
        if !(self.language.has_annotations && self.cursor.eat(b'<')) {
            return Some(&[]);
        }
        self.list(b'>', |this| {
            let modifiers = parse::type_param_modifiers(&mut this.cursor);
            let name = this.cursor.take_word()?.of(this.cursor.text);
            let constraint = if this.cursor.eat_word("extends") { Some(this.ty()?) } else { None };
            let default = if this.cursor.eat(b'=') { Some(this.ty()?) } else { None };
            Some(TypeParamNode { modifiers, name, constraint, default })
        })
    }

    #[inline]
    fn skip_decorators(&mut self) -> Option<()> {
        if self.cursor.at.byte == b'@' { self.decorators() } else { Some(()) }
    }

    fn decorators(&mut self) -> Option<()> {
        while self.cursor.eat(b'@') {
            // A stray `@` must not swallow the `export` below it.
            if self.cursor.at_word() {
                self.binding()?;
            } else {
                self.group(b'(')?;
            }
            while self.cursor.eat(b'.') {
                self.cursor.take_word()?;
            }
            self.type_arguments()?;
            if self.cursor.at.byte == b'(' {
                self.group(b'(')?;
            }
        }
        Some(())
    }
}

/// The text of the value of the property that starts at `start`, if that is an object literal's and no type's.
pub fn property_value<'a>(parsed: &Parsed<'a>, start: u32, name_start: u32) -> Option<&'a str> {
    let arena = Bump::new();
    let mut outline =
        Outline::over(&arena, parsed.text, parsed.language, Span::between(start as usize, parsed.text.len()));
    (start == name_start && outline.property_key().is_some() && outline.cursor.eat(b':')).then_some(())?;
    outline.fragment().map(|value| value.span.of(parsed.text))
}

fn variable_kind(word: &str) -> Option<VariableKind> {
    match word {
        "const" => Some(VariableKind::Const),
        "let" => Some(VariableKind::Let),
        "var" => Some(VariableKind::Var),
        _ => None,
    }
}
