//! Reads a component's markup for what bears on its type. It builds no tree: a stack knows what is open.

mod blocks;
mod elements;

use super::tokens::{Token, Tokens};
use crate::base::Span;
use crate::base::diagnostics::{Problem, component::malformed};

#[derive(Default)]
pub struct Markup<'a> {
    pub module: Option<ScriptTag<'a>>,
    pub instance: Option<ScriptTag<'a>>,
    /// What stands between the brackets of `<!-- @component -->`.
    pub doc: Option<Span>,
    /// The attributes of `<svelte:options>`.
    pub options: Vec<Attribute<'a>>,
    pub slots: Vec<Slot<'a>>,
    /// Each `on:name` with no handler, and the element that has it.
    pub forwarded: Vec<(Attribute<'a>, Element<'a>)>,
    /// Those at the top, which the scripts can see: the name, and all up to the end of the parameters.
    pub snippets: Vec<(&'a str, Span)>,
    /// The first word of each component's tag.
    pub component_names: Vec<&'a str>,
    /// Of all the code in braces.
    pub tokens: Vec<Token<'a>>,
    pub problems: Vec<Problem>,
}

pub struct ScriptTag<'a> {
    pub span: Span,
    pub attributes: Vec<Attribute<'a>>,
    pub content: Span,
}

#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    /// Empty for a spread.
    pub name: &'a str,
    pub span: Span,
    pub value: Value,
}

#[derive(Clone, Copy)]
pub enum Value {
    None,
    Text(Span),
    Code(Span),
    /// Text with code in it.
    Mixed,
}

#[derive(Clone, Copy)]
pub enum Element<'a> {
    Html(&'a str),
    /// With the code that names it, which `<svelte:self>` lacks.
    Component(Option<Span>),
}

pub struct Slot<'a> {
    pub span: Span,
    pub attributes: Vec<Attribute<'a>>,
    /// The inside of a `<!-- @slot -->` right before it.
    pub doc: Option<Span>,
    /// What the markup around it declares, from the outside in.
    pub locals: Vec<Local<'a>>,
}

#[derive(Clone, Copy)]
pub enum Local<'a> {
    /// `{#each list as pattern}`
    Item {
        list: Span,
        pattern: Span,
    },
    Index(Span),
    /// `{#await promise then pattern}`
    Awaited {
        promise: Span,
        pattern: Span,
    },
    Caught(Span),
    /// The `a = 1` of `{@const a = 1}`.
    Constant(Span),
    /// Those of a `{#snippet}`, with their brackets.
    Parameters(Span),
    /// `let:name={pattern}`
    SlotProp {
        component: Option<Span>,
        slot: &'a str,
        name: &'a str,
        pattern: Span,
    },
}

struct Reader<'a> {
    source: &'a str,
    at: usize,
    open: Vec<Open<'a>>,
    locals: Vec<Local<'a>>,
    /// The inside of the last comment.
    comment: Span,
    markup: Markup<'a>,
}

/// An element or a block that is not closed yet.
struct Open<'a> {
    name: &'a str,
    span: Span,
    kind: OpenKind<'a>,
    /// How many locals there were before it.
    locals: usize,
}

#[derive(Clone, Copy)]
enum OpenKind<'a> {
    Element(Element<'a>),
    /// With the code after its keyword.
    Block(Span),
}

/// Stops at the first error, which is then the last of the problems.
pub fn read(source: &str) -> Markup<'_> {
    let mut reader = Reader {
        source,
        at: 0,
        open: Vec::new(),
        locals: Vec::new(),
        comment: Span::default(),
        markup: Markup::default(),
    };
    let error = reader.all().err();
    reader.markup.problems.extend(error);
    reader.markup
}

pub fn attribute<'l, 'a>(list: &'l [Attribute<'a>], name: &str) -> Option<&'l Attribute<'a>> {
    list.iter().find(|it| it.name == name)
}

/// The value of an attribute that is plain text.
pub fn text_of<'a>(list: &[Attribute], name: &str, source: &'a str) -> Option<&'a str> {
    if let Value::Text(span) = attribute(list, name)?.value { Some(span.of(source)) } else { None }
}

impl<'a> Reader<'a> {
    fn all(&mut self) -> Result<(), Problem> {
        while let Some(skipped) = memchr::memchr2(b'<', b'{', self.rest().as_bytes()) {
            self.at += skipped;
            match self.rest().as_bytes() {
                [b'{', ..] => self.braces()?,
                [_, b'!', b'-', b'-', ..] => self.comment()?,
                [_, b'/', ..] => self.end_tag()?,
                _ => self.start_tag()?,
            }
        }
        self.close_optional_elements();
        self.open.last().map_or(Ok(()), |open| Err(open.never_closed()))
    }

    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn since(&self, start: usize) -> Span {
        Span::between(start, self.at)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_here = self.rest().starts_with(text);
        self.at += if is_here { text.len() } else { 0 };
        is_here
    }

    fn take_until(&mut self, is_end: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(is_end).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn skip_space(&mut self) {
        self.take_until(|c| !c.is_whitespace());
    }

    fn comment(&mut self) -> Result<(), Problem> {
        let start = self.at + "<!--".len();
        let never_closed = || malformed(Span::between(self.at, start), "This comment is never closed");
        let end = start + self.source[start..].find("-->").ok_or_else(never_closed)?;
        self.comment = Span::between(start, end);
        if self.comment.of(self.source).contains("@component") {
            self.markup.doc = Some(self.comment);
        }
        self.at = end + "-->".len();
        Ok(())
    }

    /// Passes code, and the `}` that ends the `{` at `opener`.
    fn code(&mut self, opener: usize) -> Result<Vec<Token<'a>>, Problem> {
        let mut tokens = Tokens::new(self.source, Span::between(self.at, self.source.len()));
        let (mut code, mut nesting) = (Vec::new(), 0);
        while let Some(token) = tokens.next() {
            if tokens.is_unbalanced {
                if token.text != "}" || nesting > 0 {
                    return Err(malformed(token.span, &format!("This `{}` closes nothing that is open", token.text)));
                }
                self.at = token.span.end as usize;
                self.markup.tokens.extend(code.iter().chain([&token]));
                return Ok(code);
            }
            nesting = token.depth + usize::from(matches!(token.text, "(" | "["));
            code.push(token);
        }
        Err(malformed(Span::between(opener, opener + 1), "This `{` is never closed"))
    }

    fn enter(&mut self, name: &'a str, span: Span, kind: OpenKind<'a>) {
        self.open.push(Open { name, span, kind, locals: self.locals.len() });
    }

    fn leave(&mut self) {
        let locals = self.open.pop().map_or(0, |open| open.locals);
        self.locals.truncate(locals);
    }
}

impl Open<'_> {
    fn never_closed(&self) -> Problem {
        let message = match self.kind {
            OpenKind::Element(_) => format!("This `<{}>` is never closed", self.name),
            OpenKind::Block(_) => format!("This `{{#{}}}` is never closed", self.name),
        };
        malformed(self.span, &message)
    }
}
