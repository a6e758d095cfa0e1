//! Splits code into tokens: enough to find where a `{…}` of the markup ends, and which names the code uses.

use crate::base::Span;
use crate::base::names::{WORD_BYTES, is_identifier_part};
use crate::syntax::cursor::{comment_end, string_end};
use crate::syntax::skim::regex_end;

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
    /// How many brackets and templates are around it.
    pub depth: usize,
}

pub struct Tokens<'a> {
    source: &'a str,
    at: usize,
    /// The openers of the brackets around, with a backtick for a `${`.
    open: Vec<u8>,
    /// A `/` here divides.
    after_operand: bool,
    /// A bracket was closed by one of another kind, or never opened.
    pub is_unbalanced: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str, span: Span) -> Self {
        let (source, at) = (&source[..span.end as usize], span.start as usize);
        Tokens { source, at, open: Vec::new(), after_operand: false, is_unbalanced: false }
    }

    /// Passes a template's text from `at`, with the backtick or the `${` that ends it.
    fn template_text(&mut self, mut at: usize) -> usize {
        let bytes = self.source.as_bytes();
        while at < bytes.len() {
            match bytes[at..] {
                [b'`', ..] => return at + 1,
                [b'$', b'{', ..] => {
                    self.open.push(b'`');
                    return at + 2;
                }
                [b'\\', ..] => at += 2,
                _ => at += 1,
            }
        }
        bytes.len()
    }

    fn token_end(&mut self, start: usize, first: char) -> usize {
        let bytes = self.source.as_bytes();
        let next = start + first.len_utf8();
        match first {
            '"' | '\'' => string_end(bytes, start).unwrap_or(next),
            '`' => self.template_text(next),
            '/' if !self.after_operand => regex_end(bytes, start).unwrap_or(next),
            '(' | '[' | '{' => {
                self.open.push(first as u8);
                next
            }
            ')' | ']' | '}' => match (self.open.pop(), first) {
                (Some(b'`'), '}') => self.template_text(next),
                (Some(b'('), ')') | (Some(b'['), ']') | (Some(b'{'), '}') => next,
                _ => {
                    self.is_unbalanced = true;
                    next
                }
            },
            '.' if bytes[start..].starts_with(b"...") => start + 3,
            '+' | '-' if bytes.get(next) == Some(&bytes[start]) => next + 1,
            _ if is_word(first) => self.source[start..].find(|c| !is_word(c)).map_or(bytes.len(), |it| start + it),
            _ => next,
        }
    }
}

fn is_word(c: char) -> bool {
    if c.is_ascii() { WORD_BYTES[c as usize] } else { is_identifier_part(c) }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let first = loop {
            let first = self.source[self.at..].chars().next()?;
            match first {
                '/' if let Some(end) = comment_end(self.source.as_bytes(), self.at) => self.at = end,
                _ if first.is_whitespace() => self.at += first.len_utf8(),
                _ => break first,
            }
        };
        let (start, depth) = (self.at, self.open.len());
        self.at = self.token_end(start, first);
        let text = &self.source[start..self.at];
        self.after_operand = match text {
            "!" | "++" | "--" => self.after_operand,
            "return" | "typeof" | "case" | "in" | "of" | "void" | "await" | "else" | "..." => false,
            _ => is_word(first) || matches!(text, ")" | "]" | "}") || (text.len() > 1 && !text.ends_with("${")),
        };
        Some(Token { text, span: Span::between(start, self.at), depth: depth.min(self.open.len()) })
    }
}

/// From the first token to the last.
pub fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(Span::new(tokens.first()?.span.start, tokens.last()?.span.end))
}

/// Each token that is no property's name, with those after it.
pub fn uses<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = (&'t Token<'a>, &'t [Token<'a>])> {
    let is_free = |&at: &usize| at == 0 || tokens[at - 1].text != ".";
    (0..tokens.len()).filter(is_free).map(|at| (&tokens[at], &tokens[at + 1..]))
}
