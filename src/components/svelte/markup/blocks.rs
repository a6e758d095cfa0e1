//! What stands in braces between elements: `{#each}`, `{:else}`, `{/if}`, `{@const}` and plain code.

use super::{Local, Open, OpenKind, Reader};
use crate::base::Span;
use crate::base::diagnostics::{Problem, component::malformed};
use crate::components::svelte::tokens::{Token, span_of};

impl<'a> Reader<'a> {
    pub(super) fn braces(&mut self) -> Result<(), Problem> {
        let start = self.at;
        self.at += 1;
        self.skip_space();
        let sign = match self.rest().as_bytes() {
            [b'/', b'/' | b'*', ..] => None,
            [sign @ (b'#' | b':' | b'/' | b'@'), ..] => Some(*sign),
            _ => None,
        };
        self.at += usize::from(sign.is_some());
        let word = if sign.is_some() { self.take_until(|c| !c.is_ascii_alphabetic()) } else { "" };
        let head = self.since(start);
        let code = self.code(start)?;
        match (sign, &code[..]) {
            (Some(b'#'), _) => return self.start_block(word, head, &code),
            (Some(b':'), _) => return self.continue_block(word, head, &code),
            (Some(b'/'), _) => {
                self.innermost_block(&[word], head)?;
                self.leave();
            }
            (Some(_), code) if word == "const" => self.locals.extend(span_of(code).map(Local::Constant)),
            (None, [Token { text: "const" | "let", .. }, code @ ..]) => {
                self.locals.extend(span_of(code).map(Local::Constant))
            }
            _ => {}
        }
        Ok(())
    }

    fn start_block(&mut self, word: &'a str, head: Span, code: &[Token<'a>]) -> Result<(), Problem> {
        if !matches!(word, "if" | "each" | "await" | "key" | "snippet") {
            return Err(malformed(head, &format!("Svelte has no block `{{#{word}}}`")));
        }
        let incomplete = || malformed(head, &format!("This `{{#{word}}}` is incomplete"));
        let divider = match word {
            "each" => outermost(code, &["as"]).last().or_else(|| outermost(code, &[","]).last()),
            "await" => outermost(code, &["then", "catch"]).next(),
            _ => None,
        };
        let (subject, rest) = code.split_at(divider.unwrap_or(code.len()));
        let subject = span_of(subject).ok_or_else(incomplete)?;
        if word == "snippet" && self.open.is_empty() {
            self.markup.snippets.push((code[0].text, subject));
        }
        self.enter(word, head, OpenKind::Block(subject));
        match (word, rest) {
            ("snippet", _) => {
                let parameters = span_of(&code[1..]).filter(|it| it.of(self.source).ends_with(')'));
                self.locals.push(Local::Parameters(parameters.ok_or_else(incomplete)?));
            }
            ("await", [word, pattern @ ..]) => self.settle(word.text, subject, pattern),
            ("each", [first, ..]) => {
                let end = if first.text == "," { Some(0) } else { outermost(rest, &[",", "("]).next() };
                let (pattern, after) = rest.split_at(end.unwrap_or(rest.len()));
                if first.text == "as" {
                    let pattern = span_of(&pattern[1..]).ok_or_else(incomplete)?;
                    self.locals.push(Local::Item { list: subject, pattern });
                }
                if let [Token { text: ",", .. }, index, ..] = after {
                    self.locals.push(Local::Index(index.span));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn continue_block(&mut self, word: &str, head: Span, code: &[Token]) -> Result<(), Problem> {
        let blocks: &[&str] = match word {
            "else" => &["if", "each"],
            "then" | "catch" => &["await"],
            _ => &[],
        };
        let (subject, locals) = self.innermost_block(blocks, head)?;
        self.locals.truncate(locals);
        self.settle(word, subject, code);
        Ok(())
    }

    fn settle(&mut self, word: &str, promise: Span, pattern: &[Token]) {
        match (word, span_of(pattern)) {
            ("then", Some(pattern)) => self.locals.push(Local::Awaited { promise, pattern }),
            ("catch", Some(pattern)) => self.locals.push(Local::Caught(pattern)),
            _ => {}
        }
    }

    /// The subject of the block that the tag at `head` belongs to, and how many locals there were before it.
    fn innermost_block(&mut self, names: &[&str], head: Span) -> Result<(Span, usize), Problem> {
        self.close_optional_elements();
        let is_wanted = |open: &Open| matches!(open.kind, OpenKind::Block(_)) && names.contains(&open.name);
        match self.open.last() {
            Some(open @ &Open { kind: OpenKind::Block(subject), locals, .. }) if is_wanted(open) => {
                Ok((subject, locals))
            }
            Some(open) if self.open.iter().any(is_wanted) => Err(open.never_closed()),
            _ => Err(malformed(head, &format!("This `{}}}` belongs to no open block", head.of(self.source)))),
        }
    }
}

/// The indexes of some words or signs outside all brackets. Neither `a.then` nor `as const` is one.
fn outermost<'t>(code: &'t [Token], texts: &'t [&str]) -> impl Iterator<Item = usize> {
    (1..code.len()).filter(|&at| {
        code[at].depth == 0
            && texts.contains(&code[at].text)
            && code[at - 1].text != "."
            && code.get(at + 1).is_none_or(|next| next.text != "const")
    })
}
