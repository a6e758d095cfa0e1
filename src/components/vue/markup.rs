//! Reads a `.vue` file's blocks, and the elements of its template. Text is passed over.

use crate::base::diagnostics::{self, Problem, component::malformed};
use crate::base::{MAX_NESTING, Span};

#[derive(Default)]
pub struct Element<'s> {
    pub name: &'s str,
    /// Of the name in the start tag.
    pub span: Span,
    pub attributes: Vec<Attribute<'s>>,
    /// What stands between its tags.
    pub content: Span,
    pub children: Vec<Element<'s>>,
    /// The text of the comment directly before it.
    pub comment: Option<&'s str>,
    /// Whether it is a `<slot>` or has one inside.
    pub has_slot: bool,
    /// The same for an element with a `ref`.
    pub has_ref: bool,
}

pub struct Attribute<'s> {
    pub name: &'s str,
    pub span: Span,
    /// Without its quotes.
    pub value: Option<Span>,
}

impl<'s> Element<'s> {
    pub fn attribute(&self, name: &str) -> Option<&Attribute<'s>> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// The place of an attribute's value, unless that is empty.
    pub fn value(&self, name: &str) -> Option<Span> {
        self.attribute(name)?.value.filter(|value| !value.is_empty())
    }
}

impl<'s> Attribute<'s> {
    /// `v-bind:a.camel` and `:a` both give `bind` and `a`. A dynamic argument keeps its brackets.
    pub fn directive(&self) -> Option<(&'s str, &'s str)> {
        let (name, rest) = match self.name.split_at_checked(1)? {
            (":" | ".", rest) => ("bind", rest),
            ("@", rest) => ("on", rest),
            ("#", rest) => ("slot", rest),
            _ => {
                let rest = self.name.strip_prefix("v-")?;
                let (name, rest) = rest.split_at(rest.find([':', '.']).unwrap_or(rest.len()));
                (name, rest.strip_prefix(':').unwrap_or(""))
            }
        };
        let end = match rest.starts_with('[') {
            true => rest.rfind(']').map(|end| end + 1),
            // A slot has no modifiers, so its name may have dots.
            false => rest.find('.').filter(|_| name != "slot"),
        };
        Some((name, &rest[..end.unwrap_or(rest.len())]))
    }
}

const VOID: [&str; 14] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];

/// The blocks, and the first fault. After a misplaced tag it reads on, since a script may follow.
pub fn read(source: &str) -> (Vec<Element<'_>>, Option<Problem>) {
    let mut reader = Reader { source, at: 0, open: Vec::new(), blocks: Vec::new(), literal_from: None, fault: None };
    if let Err(problem) = reader.all() {
        reader.fault.get_or_insert(problem);
    }
    (reader.blocks, reader.fault)
}

struct Reader<'s> {
    source: &'s str,
    at: usize,
    open: Vec<Element<'s>>,
    blocks: Vec<Element<'s>>,
    /// The place in `open` of an element with `v-pre`, inside which nothing has a meaning to Vue.
    literal_from: Option<usize>,
    fault: Option<Problem>,
}

impl<'s> Reader<'s> {
    fn all(&mut self) -> Result<(), Problem> {
        let (bytes, mut comment) = (self.source.as_bytes(), None);
        while let Some(distance) = memchr::memchr2(b'<', b'{', &bytes[self.at..]) {
            let start = self.at + distance;
            let last_comment = comment.take().filter(|_| bytes[self.at..start].trim_ascii().is_empty());
            self.at = start + 1;
            match bytes[start..] {
                [b'<', b'!', b'-', b'-', ..] => comment = Some(self.enclosed(start, "<!--", "-->")?),
                [b'{', b'{', ..] if !self.open.is_empty() && self.literal_from.is_none() => {
                    self.enclosed(start, "{{", "}}")?;
                }
                [b'<', b'/', letter, ..] if letter.is_ascii_alphabetic() => self.end_tag(start),
                [b'<', letter, ..] if letter.is_ascii_alphabetic() => self.start_tag(last_comment)?,
                _ => {}
            }
        }
        self.open.last().map_or(Ok(()), |element| Err(never_closed(element)))
    }

    fn enclosed(&mut self, start: usize, opener: &str, closer: &str) -> Result<&'s str, Problem> {
        let inner = start + opener.len();
        let unclosed = || malformed(Span::between(start, inner), &format!("This `{opener}` has no `{closer}`"));
        let length = self.source[inner..].find(closer).ok_or_else(unclosed)?;
        self.at = inner + length + closer.len();
        Ok(&self.source[inner..inner + length])
    }

    fn take_until(&mut self, is_end: impl Fn(u8) -> bool) -> Span {
        let (start, rest) = (self.at, &self.source.as_bytes()[self.at..]);
        self.at += rest.iter().position(|&byte| is_end(byte)).unwrap_or(rest.len());
        Span::between(start, self.at)
    }

    /// The next byte that is no space.
    fn peek(&mut self) -> Option<u8> {
        self.take_until(|byte| !byte.is_ascii_whitespace());
        self.source.as_bytes().get(self.at).copied()
    }

    fn start_tag(&mut self, comment: Option<&'s str>) -> Result<(), Problem> {
        let span = self.take_until(ends_name);
        let mut element = Element { name: span.of(self.source), span, comment, ..Element::default() };
        if self.open.len() > MAX_NESTING as usize {
            return Err(diagnostics::too_deep(span));
        }
        let mut closes_itself = false;
        loop {
            match self.peek().ok_or_else(|| malformed(span, "This tag has no `>`"))? {
                b'>' => break,
                b'/' => (closes_itself, self.at) = (true, self.at + 1),
                _ => {
                    closes_itself = false;
                    element.attributes.push(self.attribute()?);
                }
            }
        }
        self.at += 1;
        element.content = Span::between(self.at, self.at);
        let is_empty = closes_itself || VOID.contains(&element.name);
        if !is_empty && self.holds_only_text(&element) {
            let end = self.raw_end(element.name).ok_or_else(|| never_closed(&element))?;
            self.at = end;
        }
        if element.attribute("v-pre").is_some() {
            self.literal_from.get_or_insert(self.open.len());
        }
        element.has_slot = element.name == "slot" && self.literal_from.is_none();
        element.has_ref = element.value("ref").is_some() && self.literal_from.is_none();
        self.open.push(element);
        if is_empty {
            self.close(self.at);
        }
        Ok(())
    }

    fn attribute(&mut self) -> Result<Attribute<'s>, Problem> {
        let start = self.at;
        self.at += 1;
        let span = Span::between(start, self.take_until(|byte| ends_name(byte) || byte == b'=').end as usize);
        let mut value = None;
        if self.peek() == Some(b'=') {
            self.at += 1;
            value = Some(match self.peek() {
                Some(quote @ (b'"' | b'\'')) => {
                    let quote = if quote == b'"' { "\"" } else { "'" };
                    let length = self.enclosed(self.at, quote, quote)?.len();
                    Span::between(self.at - 1 - length, self.at - 1)
                }
                _ => self.take_until(|byte| byte.is_ascii_whitespace() || byte == b'>'),
            });
        }
        Ok(Attribute { name: span.of(self.source), span, value })
    }

    fn holds_only_text(&self, element: &Element) -> bool {
        if !self.open.is_empty() {
            // An icon's `<title>` may have a `<slot>`.
            let is_html = || self.open.iter().all(|it| it.name != "svg");
            return matches!(element.name, "script" | "style" | "textarea") || element.name == "title" && is_html();
        }
        element.name != "template" || element.value("lang").is_some_and(|lang| lang.of(self.source) != "html")
    }

    /// Where the end tag of an element that holds only text starts.
    fn raw_end(&self, name: &str) -> Option<usize> {
        let bytes = self.source.as_bytes();
        memchr::memmem::find_iter(&bytes[self.at..], "</").map(|distance| self.at + distance).find(|start| {
            let written = bytes[start + 2..].split_at_checked(name.len());
            written.is_some_and(|(word, rest)| {
                word.eq_ignore_ascii_case(name.as_bytes()) && rest.first().is_some_and(|&byte| ends_name(byte))
            })
        })
    }

    fn end_tag(&mut self, start: usize) {
        self.at = start + 2;
        let span = self.take_until(ends_name);
        let name = span.of(self.source);
        self.take_until(|byte| byte == b'>');
        let Some(depth) = self.open.iter().rposition(|element| element.name.eq_ignore_ascii_case(name)) else {
            self.fault.get_or_insert_with(|| malformed(span, &format!("This `</{name}>` closes nothing")));
            return;
        };
        if let [_, .., innermost] = &self.open[depth..] {
            self.fault.get_or_insert_with(|| never_closed(innermost));
        }
        while self.open.len() > depth {
            self.close(start);
        }
    }

    fn close(&mut self, end: usize) {
        let Some(mut element) = self.open.pop() else { return };
        element.content.end = end as u32;
        self.literal_from.take_if(|depth| *depth == self.open.len());
        match self.open.last_mut() {
            Some(parent) => {
                parent.has_slot |= element.has_slot;
                parent.has_ref |= element.has_ref;
                parent.children.push(element);
            }
            None => self.blocks.push(element),
        }
    }
}

fn ends_name(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>')
}

fn never_closed(element: &Element) -> Problem {
    malformed(element.span, &format!("This `<{}>` is never closed", element.name))
}
