//! Collects output text and where it came from. Line ends are settled last, so the text may have any.

use super::lines::Lines;
use super::{Layout, MapLayout, Printed};
use crate::base::Span;
use crate::base::diagnostics::Locator;
use crate::base::model::{Mark, MarkKind, Model, ReferenceDirective, SpecifierId};
use crate::base::names;
use crate::base::options::NewLine;
use oxc_sourcemap::{SourceMap, Token};
use std::fmt::Write;

pub struct Writer<'l> {
    layout: &'l Layout,
    pub code: String,
    /// Which of [`MapLayout::sources`] the origins that follow are in.
    pub source: u32,
    mappings: Vec<Mapping>,
}

struct Mapping {
    /// In bytes of the output.
    at: u32,
    source: u32,
    line: u32,
    column: u32,
}

impl<'l> Writer<'l> {
    pub fn new(layout: &'l Layout, expected_length: usize) -> Self {
        let mut code = String::with_capacity(expected_length + expected_length / 4 + 512);
        if let Some(banner) = layout.banner {
            code.extend([banner, "\n"]);
        }
        Writer { layout, code, source: 0, mappings: Vec::new() }
    }

    pub fn push(&mut self, text: &str) {
        self.code.push_str(text);
    }

    /// Says where the text that follows comes from.
    pub fn origin(&mut self, line: u32, column: u32) {
        self.mappings.push(Mapping { at: self.code.len() as u32, source: self.source, line, column });
    }

    /// Copies a span of a model, with its specifiers and docs as they now are.
    pub fn marked(&mut self, model: &Model, span: Span, marks: &[Mark]) {
        let mut copied = span.start;
        for mark in marks {
            let is_edit = match mark.kind {
                MarkKind::Specifier(_) | MarkKind::Origin { .. } => true,
                MarkKind::Doc(slot) => model.doc_slots[slot as usize].replacement.is_some(),
                _ => false,
            };
            if !is_edit || mark.span.start < copied {
                continue;
            }
            self.push(model.str(Span::new(copied, mark.span.start)));
            copied = mark.span.end;
            match mark.kind {
                MarkKind::Specifier(id) => self.specifier(model, id),
                MarkKind::Origin { line, column } => self.origin(line, column),
                MarkKind::Doc(slot) => self.push(model.doc_slots[slot as usize].replacement.as_deref().unwrap_or("")),
                _ => {}
            }
        }
        self.push(model.str(Span::new(copied, span.end)));
    }

    /// Moves the lines from `start` on into a block.
    pub fn indent_from(&mut self, start: usize) {
        self.edit_lines(start, |line| if line.trim_ascii().is_empty() { (0, "") } else { (0, "  ") });
    }

    /// Moves a member that was written from `start` on out of its block, where it began with a line end.
    pub fn outdent_from(&mut self, start: usize) {
        let mut is_first = true;
        self.edit_lines(start, |line| match std::mem::take(&mut is_first) {
            true if line == "\n" => (1, ""),
            _ => (if line.starts_with("  ") { 2 } else { 0 }, ""),
        });
    }

    /// `edit` answers how many bytes to take from the start of a line, and what to put there.
    fn edit_lines(&mut self, start: usize, mut edit: impl FnMut(&str) -> (usize, &'static str)) {
        let (text, mut old) = (self.code.split_off(start), start);
        let first = self.mappings.partition_point(|mapping| (mapping.at as usize) < start);
        let mut mappings = self.mappings[first..].iter_mut().peekable();
        let mut lexer = Lines::default();
        for line in text.split_inclusive('\n') {
            let (removed, added) = if lexer.is_in_template() { (0, "") } else { edit(line) };
            lexer.read(line);
            self.code.push_str(added);
            while let Some(mapping) = mappings.next_if(|mapping| (mapping.at as usize) < old + line.len()) {
                mapping.at = (self.code.len() + (mapping.at as usize).saturating_sub(old + removed)) as u32;
            }
            self.code.push_str(&line[removed..]);
            old += line.len();
        }
    }

    pub fn specifier(&mut self, model: &Model, id: SpecifierId) {
        let specifier = &model.specifiers[id as usize];
        names::write_string(&mut self.code, &specifier.value, specifier.quote);
    }

    pub fn reference(&mut self, reference: &ReferenceDirective) {
        let quote = if reference.value.contains('"') { '\'' } else { '"' };
        let ReferenceDirective { kind, value, rest } = reference;
        let _ = writeln!(self.code, "/// <reference {kind}={quote}{value}{quote}{rest} />");
    }

    pub fn finish(mut self) -> Printed {
        let map = self.layout.map.as_ref().map(|layout| self.source_map(layout));
        if memchr::memchr(b'\r', self.code.as_bytes()).is_some() {
            self.code = self.code.replace("\r\n", "\n").replace('\r', "\n");
        }
        if self.layout.new_line == NewLine::Crlf {
            self.code = self.code.replace('\n', "\r\n");
        }
        Printed { code: self.code, map }
    }

    /// A copy is its own source: it keeps its line ends and needs no map.
    pub(super) fn finish_verbatim(self) -> Printed {
        Printed { code: self.code, map: None }
    }

    /// Also ends the code with the comment that leads to the map.
    fn source_map(&mut self, layout: &MapLayout) -> String {
        let mut tokens = Vec::with_capacity(self.mappings.len());
        let mut locator = Locator::new(&self.code);
        for (index, mapping) in self.mappings.iter().enumerate() {
            // Of two origins for one place the later is the more exact: a name's, not its statement's.
            if self.mappings.get(index + 1).is_none_or(|next| next.at != mapping.at) {
                let at = locator.position(mapping.at);
                tokens.push(Token::new(at.line, at.column, mapping.line, mapping.column, Some(mapping.source), None));
            }
        }
        self.code.push_str("//# sourceMappingURL=");
        for c in layout.file.chars() {
            // TypeScript does not decode this URL, so only what would end the comment or change its meaning is encoded.
            if c.is_control() || c.is_whitespace() || matches!(c, '#' | '?' | '%') {
                c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(self.code, "%{byte:02X}"));
            } else {
                self.code.push(c);
            }
        }
        self.code.push_str(".map\n");
        let sources = layout.sources.iter().map(|source| Some(source.into())).collect();
        SourceMap::new(Some(layout.file.as_str().into()), Vec::new(), None, sources, Vec::new(), tokens.into(), None)
            .to_json_string()
    }
}
