//! Steps through source text a token at a time, for the outline and the type parser.
//!
//! It knows words, strings, numbers and comments. Everything else is a byte that the caller names.

use super::blanks;
use super::vector::{self, any_of};
use crate::base::names::{WORD_BYTES, is_identifier_part};
use crate::base::{MAX_NESTING, Span};

pub struct Cursor<'a> {
    /// The source up to where reading stops, so that offsets are the file's.
    pub text: &'a str,
    /// All of the source, so that a search near the end of `text` can read a whole block.
    source: &'a [u8],
    pub at: Token,
    /// Inside a doc comment a `*` at the start of a line is margin.
    pub in_doc: bool,
    /// Whether any margin has been passed.
    pub saw_margin: bool,
    /// Whether any word has had an escape, or a letter beyond ASCII.
    pub saw_unusual_word: bool,
    /// Every comment passed so far, if asked for.
    pub comments: Option<Vec<Span>>,
    /// A bit for each of the 64 bytes from `window` that is no part of a word. Finding a word's end is then one shift.
    non_word: u64,
    window: usize,
    depth: u32,
    pub too_deep: bool,
}

/// A place to read from, and to come back to.
#[derive(Clone, Copy, Default)]
pub struct Token {
    pub start: u32,
    /// The end of the word that starts here, or `start` if none does.
    word_end: u32,
    pub previous_end: u32,
    /// The first byte, or 0 at the end.
    pub byte: u8,
    pub after_newline: bool,
}

/// The first bytes of tokens that are no number, and cannot be a comment, a space or an escape.
const PLAIN_STARTS: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'/' | b'\\' | b'0'..=b'9');
        byte += 1;
    }
    table
};

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str, span: Span, in_doc: bool, comments: Option<Vec<Span>>) -> Self {
        let text = &source[..span.end as usize];
        let mut cursor = Cursor {
            text,
            source: source.as_bytes(),
            at: Token::default(),
            in_doc,
            saw_margin: false,
            saw_unusual_word: false,
            comments,
            non_word: 0,
            window: 0,
            depth: 0,
            too_deep: false,
        };
        cursor.move_to(span.start as usize);
        cursor
    }

    #[inline]
    pub fn byte_at(&self, position: usize) -> u8 {
        self.text.as_bytes().get(position).copied().unwrap_or(0)
    }

    /// The byte that directly follows the token's first.
    #[inline]
    pub fn second_byte(&self) -> u8 {
        self.byte_at(self.at.start as usize + 1)
    }

    #[inline]
    pub fn byte_after_word(&self) -> u8 {
        self.byte_at(self.at.word_end as usize)
    }

    pub fn at_end(&self) -> bool {
        self.at.start as usize >= self.text.len()
    }

    /// The word here, or nothing.
    #[inline]
    pub fn word(&self) -> &'a str {
        self.text.get(self.at.start as usize..self.at.word_end as usize).unwrap_or_default()
    }

    #[inline]
    pub fn at_word(&self) -> bool {
        self.at.word_end > self.at.start
    }

    #[inline(always)]
    pub fn is_word(&self, word: &str) -> bool {
        self.at.byte == word.as_bytes()[0] && (self.at.word_end - self.at.start) as usize == word.len() && self.is(word)
    }

    #[inline(always)]
    pub fn is(&self, symbol: &str) -> bool {
        self.at.byte == symbol.as_bytes()[0]
            && self.text.as_bytes()[self.at.start as usize..].starts_with(symbol.as_bytes())
    }

    /// A look at the bytes after the word here. `false` is sure.
    #[inline]
    pub fn may_precede_arrow(&self) -> bool {
        let end = self.at.word_end as usize;
        let next = end + usize::from(self.byte_at(end) == b' ');
        match self.byte_at(next) {
            b'=' => self.byte_at(next + 1) == b'>',
            byte => matches!(byte, b' ' | b'\t' | b'/' | 0x0B | 0x0C | 0x80..),
        }
    }

    pub fn at_string(&self) -> bool {
        matches!(self.at.byte, b'"' | b'\'')
    }

    pub fn at_number(&self) -> bool {
        self.at.byte.is_ascii_digit() || (self.at.byte == b'.' && self.second_byte().is_ascii_digit())
    }

    /// Passes the word here, or one byte.
    #[inline]
    pub fn bump(&mut self) {
        self.move_to(self.at.word_end.max(self.at.start + 1) as usize);
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.at.byte == byte;
        if found {
            self.move_to(self.at.start as usize + 1);
        }
        found
    }

    #[inline]
    pub fn expect(&mut self, byte: u8) -> Option<()> {
        self.eat(byte).then_some(())
    }

    #[inline(always)]
    pub fn eat_symbol(&mut self, symbol: &str) -> bool {
        let found = self.is(symbol);
        if found {
            self.move_to(self.at.start as usize + symbol.len());
        }
        found
    }

    #[inline(always)]
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(word);
        if found {
            self.bump();
        }
        found
    }

    #[inline]
    pub fn take_word(&mut self) -> Option<Span> {
        let span = Span::new(self.at.start, self.at.word_end);
        self.at_word().then(|| self.bump()).map(|()| span)
    }

    /// Passes a string. Its span includes the quotes.
    pub fn take_string(&mut self) -> Option<Span> {
        let start = self.at.start as usize;
        let end = self.at_string().then(|| string_end(self.source, start))?.filter(|&end| end <= self.text.len())?;
        self.move_to(end);
        Some(Span::between(start, end))
    }

    pub fn take_number(&mut self) -> Span {
        let start = self.at.start as usize;
        let is_decimal = !matches!(self.second_byte() | 0x20, b'x' | b'o' | b'b');
        let (mut end, mut saw_point) = (start, !is_decimal);
        loop {
            match self.byte_at(end) {
                b'.' if !saw_point => saw_point = true,
                b'+' | b'-' if is_decimal && self.byte_at(end - 1) | 0x20 == b'e' => saw_point = true,
                byte if WORD_BYTES[byte as usize] => {}
                _ => break,
            }
            end += 1;
        }
        self.move_to(end);
        Span::between(start, end)
    }

    /// From `start` to the end of the last token passed.
    #[inline]
    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.at.previous_end.max(start))
    }

    /// Runs `look` on the token after this one, and stays here.
    #[inline]
    pub fn peek<R>(&mut self, look: impl FnOnce(&mut Self) -> R) -> R {
        let here = self.at;
        self.bump();
        let result = look(self);
        self.at = here;
        result
    }

    /// Counts a level of nesting. Each `enter` that succeeds needs a [`Cursor::leave`].
    #[inline]
    pub fn enter(&mut self) -> Option<()> {
        self.too_deep |= self.depth >= MAX_NESTING;
        (!self.too_deep).then(|| self.depth += 1)
    }

    /// For a loop that builds a tree as deep as it is long.
    #[inline]
    pub fn has_room_for(&mut self, levels: u32) -> Option<()> {
        self.too_deep |= self.depth + levels >= MAX_NESTING;
        (!self.too_deep).then_some(())
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Goes to the first token at or after `position`.
    #[inline]
    pub fn move_to(&mut self, position: usize) {
        // Most tokens are punctuation or a plain word, with at most a space before them.
        let bytes = self.text.as_bytes();
        let start = position + usize::from(bytes.get(position) == Some(&b' '));
        let Some(&byte) = bytes.get(start).filter(|&&byte| PLAIN_STARTS[byte as usize]) else {
            return self.move_past_trivia(position);
        };
        let end = self.word_end(start);
        self.at = Token {
            start: start as u32,
            word_end: end as u32,
            previous_end: position as u32,
            byte,
            after_newline: false,
        };
    }

    /// Passes the text that follows a template's backtick or `}`. Answers it, and whether a `${` ends it.
    pub fn template_text(&mut self) -> Option<(&'a str, bool)> {
        let start = self.at.start as usize + 1;
        let (end, is_open) = super::skim::template_text_end(self.text.as_bytes(), start)?;
        self.move_to(end);
        Some((&self.text[start..end - 1 - usize::from(is_open)], is_open))
    }

    #[inline]
    fn word_end(&mut self, start: usize) -> usize {
        let offset = start.wrapping_sub(self.window);
        let ahead = if offset < 64 { self.non_word >> offset } else { 0 };
        let end = if ahead == 0 { self.move_window(start) } else { start + ahead.trailing_zeros() as usize };
        let end = end.min(self.text.len());
        if !matches!(self.byte_at(end), 0x80.. | b'\\') {
            return end;
        }
        self.saw_unusual_word = true;
        unusual_word_end(self.text, end)
    }

    /// Answers the end of the word at `start`.
    #[inline(never)]
    fn move_window(&mut self, start: usize) -> usize {
        (self.window, self.non_word) = (start, !vector::marks_of_four(self.source, start, vector::word_bytes));
        match self.non_word {
            0 => vector::skip(self.source, start, self.text.len(), vector::word_bytes),
            marks => start + marks.trailing_zeros() as usize,
        }
    }

    #[inline(never)]
    fn move_past_trivia(&mut self, mut position: usize) {
        let bytes = self.text.as_bytes();
        position = self.text.ceil_char_boundary(position);
        let previous_end = position as u32;
        let mut after_newline = false;
        let byte = loop {
            let byte = bytes.get(position).copied().unwrap_or(0);
            if byte == b' ' {
                position += 1;
            } else if byte > b'/' && byte < 0x80 {
                break byte;
            } else if byte == b'\n' && !self.in_doc {
                after_newline = true;
                position = vector::skip(self.source, position + 1, bytes.len(), |block| any_of(block, b" \t\n"));
            } else if matches!(byte, b'\t'..=b'\r' | b'/' | 0x80..) {
                match self.pass_rare_trivia(position, &mut after_newline) {
                    Some(end) => position = end,
                    None => break byte,
                }
            } else {
                break byte;
            }
        };
        let end = if byte.is_ascii_digit() { position } else { self.word_end(position) };
        self.at = Token { start: position as u32, word_end: end as u32, previous_end, byte, after_newline };
    }

    /// Passes one comment, line end or unusual space.
    fn pass_rare_trivia(&mut self, position: usize, after_newline: &mut bool) -> Option<usize> {
        let bytes = self.text.as_bytes();
        match bytes[position] {
            b'/' => {
                let end = comment_end(bytes, position)?;
                *after_newline = *after_newline || memchr::memchr2(b'\n', b'\r', &bytes[position..end]).is_some();
                self.note_comment(Span::between(position, end));
                Some(end)
            }
            b'\n' | b'\r' => {
                *after_newline = true;
                let indent = blanks::leading(&bytes[position + 1..]);
                let end = position + 1 + indent;
                let margin = if self.in_doc { margin_width(&bytes[end..]) } else { 0 };
                self.saw_margin |= margin > 0;
                Some(end + margin)
            }
            0x80.. => {
                let c = self.text[position..].chars().next()?;
                *after_newline |= matches!(c, '\u{2028}' | '\u{2029}');
                (c.is_whitespace() || blanks::is_blank(c)).then_some(position + c.len_utf8())
            }
            _ => Some(position + 1),
        }
    }

    /// Text may be read twice, so only a comment beyond the last is new.
    #[inline]
    pub fn note_comment(&mut self, span: Span) {
        if let Some(comments) = &mut self.comments
            && comments.last().is_none_or(|last| last.start < span.start)
        {
            comments.push(span);
        }
    }
}

/// The width of the `*` or `///` that starts a line of a doc comment, or 0.
pub fn margin_width(line: &[u8]) -> usize {
    match line {
        [b'*', ..] => 1,
        [b'/', b'/', b'/', ..] => 3,
        _ => 0,
    }
}

/// Goes on through a word with letters beyond ASCII or with `\u` escapes.
#[cold]
fn unusual_word_end(text: &str, mut end: usize) -> usize {
    loop {
        let rest = &text[end..];
        match rest.chars().next() {
            Some('\\') if rest.starts_with("\\u{") => end += rest.find('}').map_or(rest.len(), |close| close + 1),
            Some('\\') if rest.starts_with("\\u") => end += 2,
            Some(c) if is_identifier_part(c) => end += c.len_utf8(),
            _ => return end,
        }
    }
}

/// The end of the comment that starts at `start`, if one does and it ends.
#[inline]
pub fn comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    match bytes.get(start + 1)? {
        b'/' => Some(line_end(bytes, start)),
        b'*' => block_comment_end(bytes, start),
        _ => None,
    }
}

/// A doc comment has a star on every line, and few slashes.
#[inline]
fn block_comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 3;
    loop {
        at = vector::find_far(bytes, at, bytes.len(), b'/')? + 1;
        if bytes[at - 2] == b'*' {
            return Some(at);
        }
    }
}

#[inline]
fn line_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(found) = vector::find(bytes, at, bytes.len(), |block| any_of(block, b"\n\r\xE2")) {
        if matches!(bytes[found..], [b'\n' | b'\r', ..] | [_, 0x80, 0xA8 | 0xA9, ..]) {
            return found;
        }
        at = found + 1;
    }
    bytes.len()
}

/// The end of the string whose quote is at `start`, if it ends on its line.
#[inline]
pub fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let quote = bytes[start];
    let mut at = start + 1;
    loop {
        at = vector::find(bytes, at, bytes.len(), |block| any_of(block, &[quote, b'\\', b'\n']))?;
        match bytes[at] {
            b'\\' => at += if bytes[at + 1..].starts_with(b"\r\n") { 3 } else { 2 },
            b'\n' => return None,
            _ => return Some(at + 1),
        }
    }
}
