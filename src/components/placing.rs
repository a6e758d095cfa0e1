//! Moves the places in a model from the translation, which nobody sees, to the component.

use super::Translation;
use crate::base::diagnostics::{Diagnostic, Locator, Position, Problem, ignore, locate_all};
use crate::base::model::{MarkKind, Model};
use crate::base::{ColdSort, Span};

impl Translation {
    /// `model` was declared from this translation of `source`.
    pub fn place(&self, model: &mut Model, source: &str) {
        for specifier in model.specifiers.iter_mut().filter(|it| !it.source.is_empty()) {
            specifier.source = self.source_of(specifier.source);
        }
        // `--fix` asks tsc, which cannot read a component.
        model.gaps.clear();
        self.place_origins(model, source);
        // They are in order, so one walk through the text finds them all.
        let mut rest = places(&self.text).peekable();
        let problem = |Diagnostic { code, severity, message, help, start, end, declarations, .. }| {
            while rest.next_if(|(_, at)| at.offset < start).is_some() {}
            let byte =
                |units| rest.clone().find(|(_, at)| at.offset >= units).map_or(self.text.len() as u32, |it| it.0);
            let span = Span::new(byte(start), byte(end));
            let help = self.help_at(span.start).map(str::to_owned).or(help);
            Problem { code, severity, message, help, declarations, span: self.source_of(span) }
        };
        let problems = self.problems.iter().cloned().chain(model.diagnostics.drain(..).map(problem));
        let problems = problems.filter(|it| !ignore::is_silenced_by_line(source, it)).collect();
        model.diagnostics = locate_all(problems, &model.file_name, source);
    }

    fn place_origins(&self, model: &mut Model, source: &str) {
        let mut origins: Vec<(&mut u32, &mut u32)> = Vec::new();
        for mark in &mut model.marks {
            if let MarkKind::Origin { line, column } = &mut mark.kind {
                origins.push((line, column));
            }
        }
        origins.cold_sort_by_key(|(line, column)| (**line, **column));
        let mut places = places(&self.text).peekable();
        for (line, column) in &mut origins {
            while places.next_if(|(_, at)| (at.line, at.column) < (**line, **column)).is_some() {}
            let byte = places.peek().map_or(self.text.len() as u32, |(byte, _)| *byte);
            **line = self.source_of(Span::new(byte, byte)).start;
        }
        origins.cold_sort_by_key(|(byte, _)| **byte);
        // Editors and TypeScript read a file without its byte order mark.
        let text = source.strip_prefix('\u{feff}').unwrap_or(source);
        let mut locator = Locator::new(text);
        for (line, column) in origins {
            let position = locator.position(line.saturating_sub((source.len() - text.len()) as u32));
            (*line, *column) = (position.line, position.column);
        }
    }
}

/// Where each character starts, in bytes and as [`Locator`] counts.
fn places(text: &str) -> impl Iterator<Item = (u32, Position)> + Clone {
    text.char_indices().scan(Position::default(), |next, (byte, c)| {
        let (here, units) = (*next, c.len_utf16() as u32);
        let ends_line = matches!(c, '\n' | '\u{2028}' | '\u{2029}') || c == '\r' && !text[byte..].starts_with("\r\n");
        let (line, column) = if ends_line { (here.line + 1, 0) } else { (here.line, here.column + units) };
        *next = Position { line, column, offset: here.offset + units };
        Some((byte as u32, here))
    })
}
