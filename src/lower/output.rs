//! Appends text and marks to the model, and takes back an attempt that came to nothing.

use super::Lowerer;
use crate::base::model::{Mark, MarkKind, Specifier, SpecifierId};
use crate::base::names::{write_escaped, write_string};
use crate::base::{Literal, Span, Stuck};
use crate::bind::Origin;
use crate::syntax::literals::number_text;
use crate::syntax::types::ModuleRef;

/// How tightly the text around a type binds it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Any,
    /// Also before and after `extends` in a conditional type.
    Union,
    Intersection,
    Operator,
    Postfix,
}

/// How far the writing has got.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    text: usize,
    marks: usize,
    specifiers: usize,
    doc_slots: usize,
    queue: usize,
    own: usize,
    stuck: Option<Stuck>,
}

impl<'a> Lowerer<'_, 'a> {
    #[inline(always)]
    pub(super) fn push(&mut self, text: &str) {
        if !text.is_empty() {
            self.model.text.push_str(text);
        }
    }

    pub(super) fn position(&self) -> u32 {
        self.model.text.len() as u32
    }

    pub(super) fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.position())
    }

    pub(super) fn mark(&mut self, start: u32, kind: MarkKind) {
        self.model.marks.push(Mark { span: self.span_from(start), kind });
    }

    pub(super) fn origin(&mut self, origin: Origin<'a>) {
        if self.options.declaration_map && origin.file.is_some_and(|file| file.is(self.file)) {
            self.mark(self.position(), MarkKind::Origin { line: origin.name_at, column: 0 });
        }
    }

    #[inline]
    pub(super) fn name(&mut self, name: &str, kind: MarkKind) {
        let start = self.position();
        self.push(name);
        if self.marks_names {
            self.mark(start, kind);
        }
    }

    /// Keeps a text for a statement's field.
    pub(super) fn stored(&mut self, text: &str) -> Span {
        let start = self.position();
        self.push(text);
        self.span_from(start)
    }

    pub(super) fn indent(&self) -> &'static str {
        const SPACES: &str = "                                                                ";
        &SPACES[..SPACES.len().min(2 * self.here.depth)]
    }

    pub(super) fn new_line(&mut self) {
        self.model.text.extend(["\n", self.indent()]);
    }

    /// `{`, the lines that `write` starts, and `}`.
    pub(super) fn block<R>(&mut self, write: impl FnOnce(&mut Self) -> R) -> R {
        self.push("{");
        let start = self.position();
        self.here.depth += 1;
        let result = write(self);
        self.here.depth -= 1;
        if self.position() > start {
            self.new_line();
        }
        self.push("}");
        result
    }

    /// As [`Lowerer::block`], for an object type, in which the type `this` is not allowed.
    pub(super) fn object_block<R>(&mut self, write: impl FnOnce(&mut Self) -> R) -> R {
        let class = self.here.class.take();
        let result = self.block(write);
        self.here.class = class;
        result
    }

    pub(super) fn parenthesized<R>(&mut self, is_needed: bool, write: impl FnOnce(&mut Self) -> R) -> R {
        self.push(if is_needed { "(" } else { "" });
        let result = write(self);
        self.push(if is_needed { ")" } else { "" });
        result
    }

    pub(super) fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            self.push(if index == 0 { "" } else { separator });
            write(self, item);
        }
    }

    /// `<A, B>`, or nothing if there are none.
    pub(super) fn type_arguments<T: Copy>(&mut self, arguments: &[T], mut write: impl FnMut(&mut Self, T)) {
        let Some((&first, others)) = arguments.split_first() else { return };
        self.push("<");
        let (start, checkpoint) = (self.model.text.len(), self.checkpoint());
        write(self, first);
        // `typeof f<<T>() => T>` would read as a shift.
        if self.model.text[start..].starts_with('<') {
            self.insert_space(checkpoint);
        }
        for &argument in others {
            self.push(", ");
            write(self, argument);
        }
        self.push(">");
    }

    fn insert_space(&mut self, at: Checkpoint) {
        self.model.text.insert(at.text, ' ');
        for mark in &mut self.model.marks[at.marks..] {
            mark.span = Span::new(mark.span.start + 1, mark.span.end + 1);
        }
    }

    pub(super) fn literal(&mut self, literal: Literal<'a>) {
        match literal {
            Literal::String(text) => write_string(&mut self.model.text, text, '"'),
            Literal::Number(value) if value.is_infinite() => self.push(if value > 0.0 { "1e999" } else { "-1e999" }),
            Literal::Number(value) => self.push(&number_text(value)),
            Literal::BigInt(text) => self.push(text),
            Literal::Boolean(value) => self.push(if value { "true" } else { "false" }),
        }
    }

    /// A template literal type. `write` is given the index of each `${}`.
    pub(super) fn template(&mut self, texts: &[&str], mut write: impl FnMut(&mut Self, usize)) {
        self.push("`");
        for (index, text) in texts.iter().enumerate() {
            write_escaped(&mut self.model.text, text, '`');
            if index + 1 < texts.len() {
                self.push("${");
                write(self, index);
                self.push("}");
            }
        }
        self.push("`");
    }

    /// What `write` gives, and `| undefined` unless that is in it.
    pub(super) fn or_undefined(&mut self, write: impl FnOnce(&mut Self, Level)) {
        if !self.options.strict_null_checks {
            return write(self, Level::Any);
        }
        let start = self.model.text.len();
        write(self, Level::Union);
        let text = &self.model.text[start..];
        let has_it = matches!(text, "any" | "unknown" | "undefined")
            || text.ends_with("| undefined")
            || text.ends_with("|undefined");
        self.push(if has_it { "" } else { " | undefined" });
    }

    pub(super) fn specifier(&mut self, module: &ModuleRef<'a>, attributes: Span) -> SpecifierId {
        let is_single =
            !module.span.is_empty() && self.file.text.as_bytes().get(module.span.start as usize) == Some(&b'\'');
        self.model.specifiers.push(Specifier {
            value: module.value.to_owned(),
            quote: if is_single { '\'' } else { '"' },
            mode: module.mode(),
            attributes,
            source: module.span,
        });
        self.model.specifiers.len() as u32 - 1
    }

    pub(super) fn quoted_specifier(&mut self, id: SpecifierId) {
        let (start, specifier) = (self.position(), &self.model.specifiers[id as usize]);
        write_string(&mut self.model.text, &specifier.value, specifier.quote);
        self.mark(start, MarkKind::Specifier(id));
    }

    pub(super) fn import_type(&mut self, module: &ModuleRef<'a>, is_typeof: bool) {
        let (start, index) = (self.position(), self.model.marks.len());
        let from = self.specifier(module, Span::default());
        self.mark(start, MarkKind::ImportType { from, is_typeof });
        self.push("import(");
        self.quoted_specifier(from);
        // Attributes of several lines may have a comment's margins.
        let is_one_line = !module.attributes.contains(['\n', '\r']);
        self.model.text.extend([if is_one_line { module.attributes } else { module.mode().type_attributes() }, ")"]);
        self.model.marks[index].span.end = self.position();
    }

    #[inline]
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            text: self.model.text.len(),
            marks: self.model.marks.len(),
            specifiers: self.model.specifiers.len(),
            doc_slots: self.model.doc_slots.len(),
            queue: self.queue.len(),
            own: self.own.wanted.len(),
            stuck: self.stuck,
        }
    }

    /// Also forgets the declarations that the text needed.
    pub(super) fn roll_back(&mut self, to: Checkpoint) {
        self.model.text.truncate(to.text);
        self.model.marks.truncate(to.marks);
        self.model.specifiers.truncate(to.specifiers);
        self.model.doc_slots.truncate(to.doc_slots);
        self.truncate_queue(to.queue);
        self.own.wanted.truncate(to.own);
        self.stuck = to.stuck;
    }
}
