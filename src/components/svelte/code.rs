//! Code for the translation, which is put together before its place is known.

use crate::base::{Span, names};
use crate::components::Translation;
use crate::components::common::doc_comment;

#[derive(Clone, Default)]
pub struct Code {
    parts: Vec<Part>,
    /// It names something that only the inside of the instance script's function can see.
    pub needs_instance: bool,
}

#[derive(Clone)]
enum Part {
    /// With what it stands for in the component.
    Text(String, Option<Span>),
    /// As text, with the help for a warning about its type.
    Advised(String, Span, &'static str),
    Copy(Span),
    /// The component's type arguments, which a type needs only outside the function.
    Arguments(String),
}

impl Code {
    pub fn of(text: &str) -> Code {
        Code { parts: vec![Part::Text(text.to_owned(), None)], needs_instance: false }
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Whether it is a single name, with or without type arguments of ours.
    pub fn is_name(&self, source: &str) -> bool {
        let mut texts = self.parts.iter().filter_map(|part| match part {
            Part::Text(text, _) | Part::Advised(text, ..) => Some(text.as_str()),
            Part::Copy(span) => Some(span.of(source)).filter(|it| !it.is_empty()),
            Part::Arguments(_) => None,
        });
        texts.next().is_some_and(names::is_identifier_name) && texts.next().is_none()
    }

    pub fn text(&mut self, text: &str) -> &mut Code {
        self.add(Part::Text(text.to_owned(), None))
    }

    pub fn text_for(&mut self, text: &str, span: Span) -> &mut Code {
        self.add(Part::Text(text.to_owned(), Some(span)))
    }

    pub fn copy(&mut self, span: Span) -> &mut Code {
        self.add(Part::Copy(span))
    }

    pub fn arguments(&mut self, text: String) -> &mut Code {
        self.add(Part::Arguments(text))
    }

    pub fn string(&mut self, value: &str) -> &mut Code {
        let mut text = String::new();
        names::write_string(&mut text, value, '"');
        self.add(Part::Text(text, None))
    }

    pub fn code(&mut self, other: &Code) -> &mut Code {
        self.needs_instance |= other.needs_instance;
        self.parts.extend_from_slice(&other.parts);
        self
    }

    /// The type of a value of the instance script.
    pub fn type_of(name: &str) -> Code {
        Code { needs_instance: true, ..Code::of(&format!("typeof {name}")) }
    }

    /// A line of an object type.
    pub fn member(&mut self, key: Key, is_optional: bool, ty: &Code) {
        self.text("\n  ");
        if let Some(doc) = key.doc {
            self.copy(doc).text("\n  ");
        }
        let mut name = String::new();
        names::write_name(&mut name, key.name);
        self.text_for(&name, key.span).text(if is_optional { "?: " } else { ": " }).code(ty).text(";");
    }

    /// A comment of the markup as a doc comment, without the tag that marks it as one.
    pub fn markup_doc(&mut self, source: &str, comment: Span, tag: &str) {
        if let Some(doc) = doc_comment(&comment.of(source).replacen(tag, "", 1)) {
            self.text("\n").text_for(&doc, comment);
        }
    }

    /// The object type that has these members.
    pub fn in_braces(&self) -> Code {
        let mut object = Code::of("{");
        object.code(self).text(if self.is_empty() { "}" } else { "\n}" });
        object
    }

    /// Gives the warnings about its generated names this help, since no annotation can stand at them.
    pub fn advise(&mut self, help: &'static str) {
        for part in &mut self.parts {
            if let Part::Text(text, Some(span)) = part {
                *part = Part::Advised(std::mem::take(text), *span, help);
            }
        }
    }

    fn add(&mut self, part: Part) -> &mut Code {
        self.parts.push(part);
        self
    }

    pub fn write(&self, out: &mut Translation, source: &Source, is_in_function: bool) {
        for part in &self.parts {
            match part {
                Part::Text(text, Some(span)) => out.push_for(text, *span),
                Part::Advised(text, span, help) => out.push_advised(text, *span, help),
                Part::Arguments(_) if is_in_function => {}
                Part::Text(text, None) | Part::Arguments(text) => out.push(text),
                Part::Copy(span) => source.copy(*span, out),
            }
        }
    }
}

/// A component's text, which is copied without the indentation that its scripts have as a whole.
pub struct Source<'a> {
    pub text: &'a str,
    /// In order.
    pub margins: Vec<Span>,
}

impl Source<'_> {
    fn copy(&self, mut span: Span, out: &mut Translation) {
        let first = self.margins.partition_point(|it| it.start < span.start);
        let end = span.end;
        for margin in self.margins[first..].iter().take_while(|it| it.end <= end) {
            out.copy(self.text, Span::new(span.start, margin.start));
            span.start = margin.end;
        }
        out.copy(self.text, span);
    }
}

/// The name of a prop, an event, a slot or an export, and where the component declares it.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub name: &'a str,
    pub span: Span,
    pub doc: Option<Span>,
}
