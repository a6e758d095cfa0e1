//! Finds the end of a bracketed group without parsing it, noting comments and function bodies on the way.
//!
//! It stops only at brackets, quotes and slashes. Where it cannot be sure what a byte means (a `/` after `}`, or
//! brackets that do not match) it answers `None`, and swc reads the whole file.

use super::cursor::{Cursor, comment_end, string_end};
use super::vector::{self, Block, WIDTH, any_of};
use crate::base::names::WORD_BYTES;
use crate::base::{MAX_NESTING, Span};

#[derive(Default)]
pub struct Skim {
    /// Braces after `)` or `=>`, in order of opening. Nearly all are function bodies.
    pub bodies: Vec<Span>,
    pub may_have_jsx: bool,
    pub may_have_types: bool,
    /// How many elements have turned out to be types.
    retries: u32,
    open: Vec<Open>,
}

#[derive(Clone, Copy)]
struct Open {
    /// The byte that closes it. A template's `${` has a backtick.
    closer: u8,
    /// Where it opened, or a brace's index in `bodies`.
    place: u32,
}

const NO_BODY: u32 = u32::MAX;

/// Each may read the rest of the text, and nested ones would take exponential time.
const MAX_RETRIES: u32 = 64;

/// The places of brackets, quotes and slashes, found 64 bytes at a time.
pub struct Stops<'t> {
    bytes: &'t [u8],
    /// `<` if a JSX tag can open, or else a byte that is a stop anyway.
    tag_opener: u8,
    /// A bit for each stop from `base` on that has not been passed.
    ahead: u64,
    base: usize,
}

impl<'t> Stops<'t> {
    const SPAN: usize = 4 * WIDTH;

    #[inline]
    pub fn new(bytes: &'t [u8], at: usize, may_have_jsx: bool) -> Self {
        let mut stops = Stops { bytes, tag_opener: if may_have_jsx { b'<' } else { b'(' }, ahead: 0, base: 0 };
        stops.load(at);
        stops
    }

    #[inline]
    fn load(&mut self, at: usize) {
        // Setting one bit makes one byte of each pair: `(` and `)`, `[` and `{`, `]` and `}`, `'` and `/`.
        let marks = |block: Block| {
            let with = |bit: u8| block | Block::splat(bit);
            any_of(with(1), b")")
                | any_of(with(0x20), b"{}")
                | any_of(with(8), b"/")
                | any_of(block, &[b'"', b'`', self.tag_opener])
        };
        (self.base, self.ahead) = (at, vector::marks_of_four(self.bytes, at, marks));
    }

    /// Passes the stops before `at`.
    #[inline]
    pub fn skip_to(&mut self, at: usize) {
        if at - self.base < Self::SPAN { self.ahead &= u64::MAX << (at - self.base) } else { self.load(at) }
    }
}

impl Iterator for Stops<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.ahead == 0 {
            (self.base + Self::SPAN < self.bytes.len()).then(|| self.load(self.base + Self::SPAN))?;
        }
        let at = self.base + self.ahead.trailing_zeros() as usize;
        self.ahead &= self.ahead - 1;
        Some(at)
    }
}

impl Skim {
    /// Passes the group or the template that opens at the cursor.
    pub fn group(&mut self, cursor: &mut Cursor) -> Option<Span> {
        let start = cursor.at.start as usize;
        self.open.clear();
        let end = self.group_end(cursor, start)?;
        cursor.move_to(end);
        Some(Span::between(start, end))
    }

    fn group_end(&mut self, cursor: &mut Cursor, start: usize) -> Option<usize> {
        let bytes = cursor.text.as_bytes();
        let (mut stops, outer) = (Stops::new(bytes, start, self.may_have_jsx), self.open.len());
        // Where the parenthesis that closed last had opened.
        let mut parenthesis = start;
        loop {
            let at = stops.next()?;
            let byte = bytes[at];
            let end = match byte {
                b'(' | b'[' => {
                    self.push(cursor, if byte == b'(' { b')' } else { b']' }, at as u32)?;
                    continue;
                }
                b')' | b']' => {
                    parenthesis = self.open.pop().filter(|open| open.closer == byte)?.place as usize;
                    if self.open.len() == outer {
                        return Some(at + 1);
                    }
                    continue;
                }
                b'{' => {
                    let is_body = at > start && follows_function_head(cursor, at, parenthesis);
                    let body = if is_body { self.open_body(at) } else { NO_BODY };
                    self.push(cursor, b'}', body)?;
                    continue;
                }
                b'}' => match self.open.pop()? {
                    Open { closer: b'`', .. } => self.template_text(cursor, at + 1)?,
                    Open { closer: b'}', place } => {
                        if let Some(body) = self.bodies.get_mut(place as usize) {
                            body.end = at as u32 + 1;
                        }
                        at + 1
                    }
                    _ => return None,
                },
                b'`' => self.template_text(cursor, at + 1)?,
                b'/' if matches!(bytes.get(at + 1)?, b'/' | b'*') => {
                    let end = comment_end(bytes, at)?;
                    cursor.note_comment(Span::between(at, end));
                    end
                }
                b'/' if expects_operand(cursor, at, parenthesis)? => regex_end(bytes, at)?,
                b'<' if may_open_tag(bytes, at) && expects_operand(cursor, at, parenthesis)? => {
                    self.element_or_type_params(cursor, at)?
                }
                b'/' | b'<' => continue,
                _ => string_end(bytes, at)?,
            };
            if self.open.len() == outer {
                return Some(end);
            }
            stops.skip_to(end);
        }
    }

    /// Passes the JSX element that opens at the cursor.
    pub fn element(&mut self, cursor: &mut Cursor) -> Option<()> {
        self.forget_ahead(cursor);
        self.open.clear();
        self.element_end(cursor, cursor.at.start as usize).map(|end| cursor.move_to(end))
    }

    /// Looking for an arrow function may have taken the text of the element at the cursor for code.
    pub fn forget_ahead(&mut self, cursor: &mut Cursor) {
        self.forget_from(cursor, cursor.at.start);
    }

    fn forget_from(&mut self, cursor: &mut Cursor, start: u32) {
        self.bodies.truncate(self.bodies.partition_point(|body| body.start < start));
        if let Some(comments) = &mut cursor.comments {
            comments.truncate(comments.partition_point(|comment| comment.start < start));
        }
    }

    /// Passes an element, or only the `<` of the type `<T>(a: T) => T`.
    #[cold]
    fn element_or_type_params(&mut self, cursor: &mut Cursor, at: usize) -> Option<usize> {
        let (bytes, outer) = (cursor.text.as_bytes(), self.open.len());
        if let Some(end) = self.element_end(cursor, at) {
            return Some(end);
        }
        self.retries += 1;
        let is_type = self.may_have_types && bytes[at + 1 + jsx_name(bytes, at + 1).len()..].starts_with(b">(");
        if !is_type || cursor.too_deep || self.retries > MAX_RETRIES {
            return None;
        }
        debug_assert!(self.open.len() >= outer);
        self.open.truncate(outer);
        self.forget_from(cursor, at as u32);
        Some(at + 1)
    }

    /// Text cannot hold `>` or `}`, so TypeScript's `<T>(x: T) => T` is never taken for an element.
    #[cold]
    fn element_end(&mut self, cursor: &mut Cursor, mut at: usize) -> Option<usize> {
        let bytes = cursor.text.as_bytes();
        let (outer, mut is_closing) = (self.open.len(), false);
        let mut in_tag = false;
        while in_tag || self.open.len() > outer || !is_closing {
            at = match (*bytes.get(at)?, in_tag) {
                (b'{', _) => self.group_end(cursor, at)?,
                (b'<', true) if code_before(cursor, at).ends_with(b"=") => {
                    self.push(cursor, b'=', 0)?;
                    let end = self.element_end(cursor, at)?;
                    self.open.pop().map(|_| end)?
                }
                (b'<', true) if self.may_have_types => self.type_arguments_end(cursor, at)?,
                (b'<', false) => {
                    (in_tag, is_closing) = (true, false);
                    if bytes.get(at + 1) != Some(&b'/') {
                        self.push(cursor, b'>', at as u32 + 1)?;
                    } else if self.open.len() == outer
                        || tag_name(bytes, at + 2) != tag_name(bytes, self.open.last()?.place as usize)
                    {
                        return None;
                    }
                    at + 1
                }
                (b'/', true) if matches!(bytes.get(at + 1)?, b'/' | b'*') => {
                    let end = comment_end(bytes, at)?;
                    cursor.note_comment(Span::between(at, end));
                    end
                }
                (b'/', true) if !is_closing && self.open.len() > outer => {
                    is_closing = true;
                    self.open.pop().map(|_| at + 1)?
                }
                (b'>', true) => {
                    in_tag = false;
                    at + 1
                }
                (quote @ (b'"' | b'\''), true) => at + 2 + memchr::memchr(quote, &bytes[at + 1..])?,
                (b'>' | b'}', _) | (b'<' | b'/' | b'(', true) => return None,
                (_, true) => at + 1,
                (_, false) => {
                    vector::find(bytes, at, bytes.len(), |block| any_of(block, b"<>{}")).unwrap_or(bytes.len())
                }
            };
        }
        Some(at)
    }

    /// The `<T>` of `<List<T> />`.
    fn type_arguments_end(&mut self, cursor: &mut Cursor, mut at: usize) -> Option<usize> {
        let (bytes, mut depth) = (cursor.text.as_bytes(), 0);
        loop {
            at = match *bytes.get(at)? {
                b'(' | b'[' | b'{' | b'`' => self.group_end(cursor, at)?,
                b'"' | b'\'' => string_end(bytes, at)?,
                b'/' => return None,
                b'>' if bytes[at - 1] != b'=' && depth == 1 => return Some(at + 1),
                byte => {
                    depth += i32::from(byte == b'<') - i32::from(byte == b'>' && bytes[at - 1] != b'=');
                    at + 1
                }
            };
        }
    }

    #[inline]
    fn push(&mut self, cursor: &mut Cursor, closer: u8, place: u32) -> Option<()> {
        self.open.push(Open { closer, place });
        cursor.too_deep |= self.open.len() > MAX_NESTING as usize;
        (!cursor.too_deep).then_some(())
    }

    /// Text may be skimmed twice, so only a body beyond the last is new.
    fn open_body(&mut self, at: usize) -> u32 {
        if self.bodies.last().is_some_and(|last| last.start as usize >= at) {
            return NO_BODY;
        }
        self.bodies.push(Span::between(at, at));
        self.bodies.len() as u32 - 1
    }

    /// Passes a function's body.
    pub fn body(&mut self, cursor: &mut Cursor) -> Option<Span> {
        let index = self.open_body(cursor.at.start as usize);
        let span = self.group(cursor)?;
        if index != NO_BODY {
            self.bodies[index as usize] = span;
        }
        Some(span)
    }

    /// Passes a template's text up to its end, or into its next `${`.
    fn template_text(&mut self, cursor: &mut Cursor, at: usize) -> Option<usize> {
        let (end, is_open) = template_text_end(cursor.text.as_bytes(), at)?;
        if is_open {
            self.push(cursor, b'`', 0)?;
        }
        Some(end)
    }
}

/// The place after the next `${` (and `true`) or closing backtick.
pub(super) fn template_text_end(bytes: &[u8], mut at: usize) -> Option<(usize, bool)> {
    loop {
        at = vector::find(bytes, at, bytes.len(), |block| any_of(block, b"`$\\"))?;
        match bytes[at..] {
            [b'`', ..] => return Some((at + 1, false)),
            [b'$', b'{', ..] => return Some((at + 2, true)),
            [b'$', ..] => at += 1,
            _ => at += 2,
        }
    }
}

/// The end of the regular expression that starts at `start`, before its flags.
pub fn regex_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (mut at, mut in_class) = (start + 1, false);
    loop {
        match bytes.get(at)? {
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return Some(at + 1),
            b'\n' | b'\r' => return None,
            _ => {}
        }
        at += 1;
    }
}

fn tag_name(bytes: &[u8], at: usize) -> &[u8] {
    jsx_name(bytes.get(at..).unwrap_or_default().trim_ascii_start(), 0)
}

/// The name of a tag or an attribute that starts at `at`, or nothing.
pub(super) fn jsx_name(bytes: &[u8], at: usize) -> &[u8] {
    let is_part = |byte: &&u8| WORD_BYTES[**byte as usize] || matches!(byte, b'.' | b'-' | b':' | 0x80..);
    let rest = bytes.get(at..).unwrap_or_default();
    &rest[..rest.iter().take_while(is_part).count()]
}

fn may_open_tag(bytes: &[u8], at: usize) -> bool {
    // `<T,>`, `<T = U>` and `<T extends U>` open a generic arrow function.
    let is_generic = || {
        let rest = bytes[at + 1..].trim_ascii_start();
        let rest = rest.strip_prefix(b"const ").unwrap_or(rest);
        let after = rest[rest.iter().take_while(|&&byte| WORD_BYTES[byte as usize]).count()..].trim_ascii_start();
        let is_bound = |rest: &[u8]| {
            rest.first().is_some_and(u8::is_ascii_whitespace)
                && !matches!(rest.trim_ascii_start(), [b'=' | b'>' | b'/', ..])
        };
        matches!(after, [b',' | b'=', ..]) || after.strip_prefix(b"extends").is_some_and(is_bound)
    };
    bytes[at - 1] != b'<' && !matches!(bytes.get(at + 1), Some(b'=' | b'<')) && !is_generic()
}

/// The code before `at`, without the spaces and comments at its end.
#[inline]
fn code_before<'a>(cursor: &Cursor<'a>, at: usize) -> &'a [u8] {
    let comments = cursor.comments.as_deref().unwrap_or_default();
    let mut count = comments.len();
    if comments.last().is_some_and(|last| last.start as usize >= at) {
        count = comments.partition_point(|comment| (comment.start as usize) < at);
    }
    let mut code = cursor.text.as_bytes()[..at].trim_ascii_end();
    while count > 0 && comments[count - 1].end as usize >= code.len() {
        count -= 1;
        code = code[..comments[count].start as usize].trim_ascii_end();
    }
    code
}

/// The word that `code` ends with, unless it is a property's name.
fn last_keyword(code: &[u8]) -> &[u8] {
    let length = code.iter().rev().take(11).take_while(|&&byte| WORD_BYTES[byte as usize]).count();
    match &code[..code.len() - length] {
        [.., b'.', b'.', b'.'] => &code[code.len() - length..],
        [.., b'.' | b'#' | 0x80..] => &[],
        _ => &code[code.len() - length..],
    }
}

/// Whether the parenthesis at `open` belongs to `if`, `for` or their like.
fn is_statement_head(cursor: &Cursor, open: usize) -> bool {
    let code = code_before(cursor, open);
    match last_keyword(code) {
        b"await" => last_keyword(code_before(cursor, code.len() - 5)) == b"for",
        word => matches!(word, b"if" | b"for" | b"while" | b"switch" | b"catch" | b"with"),
    }
}

fn follows_function_head(cursor: &Cursor, brace: usize, parenthesis: usize) -> bool {
    match code_before(cursor, brace) {
        [.., b')'] => !is_statement_head(cursor, parenthesis),
        code => code.ends_with(b"=>"),
    }
}

/// Whether an expression can start at `at`, so that a `/` there opens a regular expression and a `<` a JSX tag.
fn expects_operand(cursor: &Cursor, at: usize, parenthesis: usize) -> Option<bool> {
    let code = code_before(cursor, at);
    Some(match *code {
        [.., b')'] => is_statement_head(cursor, parenthesis),
        [.., b'}'] => return None,
        [.., 0x80..=0xFF] => {
            let last = cursor.text[..code.len()].chars().next_back()?;
            return last.is_alphanumeric().then_some(false);
        }
        [.., b'+', b'+'] | [.., b'-', b'-'] | [.., b']' | b'"' | b'\'' | b'`'] => false,
        [.., b'0'..=b'9', b'.'] => false,
        // TypeScript's `a! / b` has its `!` on the operand's line.
        [.., b'!'] => {
            let before = code_before(cursor, code.len() - 1);
            let starts_line =
                cursor.text.as_bytes()[before.len()..code.len()].iter().any(|byte| matches!(byte, b'\n' | b'\r'));
            let is_repeated = before.ends_with(b"!");
            starts_line
                || before.ends_with(b"}")
                || is_repeated
                || expects_operand(cursor, code.len() - 1, parenthesis)?
        }
        [.., byte] if WORD_BYTES[byte as usize] => match last_keyword(code) {
            // These three may be variables, and then `of / 2` has a space.
            b"of" | b"yield" | b"await" if cursor.byte_at(at + 1) == b' ' => return None,
            b"return" | b"typeof" | b"instanceof" | b"in" | b"of" | b"new" | b"delete" | b"void" | b"throw"
            | b"case" | b"do" | b"else" | b"yield" | b"await" | b"default" => true,
            _ => false,
        },
        _ => true,
    })
}
