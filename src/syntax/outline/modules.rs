//! Imports and exports.

use super::Outline;
use crate::base::{Bump, Span};
use crate::syntax::Language;
use crate::syntax::ast::{Export, ExportName, Ident, Import, ImportName, Imported, Modifiers, StmtKind};
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::{string_value, unescape};
use crate::syntax::types::ModuleRef;
use smallvec::SmallVec;

/// Reads what follows `@import` or `@export` in a doc comment.
pub fn import_or_export_in_doc<'a>(
    arena: &'a Bump,
    text: &'a str,
    span: Span,
    is_import: bool,
) -> Option<StmtKind<'a>> {
    let mut outline = Outline::new(arena, Language::default(), Cursor::new(text, span, true, None));
    if is_import { outline.import_clause(true) } else { outline.export_list(true) }
}

impl<'a> Outline<'a> {
    pub(super) fn import(&mut self) -> Option<StmtKind<'a>> {
        self.cursor.bump();
        let is_modifier = |next: &mut Cursor| {
            matches!(next.at.byte, b'{' | b'*')
                || (next.at_word() && !(next.is_word("from") && next.peek(|it| it.at_string())))
        };
        let has_modifier = matches!(self.cursor.word(), "type" | "defer" | "source") && self.cursor.peek(is_modifier);
        let type_only = has_modifier && self.word()?.text == "type";
        (!type_only || self.language.has_annotations).then_some(())?;
        let kind = self.import_clause(type_only)?;
        self.end_of_statement().map(|()| kind)
    }

    fn import_clause(&mut self, type_only: bool) -> Option<StmtKind<'a>> {
        if self.cursor.at_string() {
            return Some(StmtKind::Import(self.arena.alloc(Import { from: self.module(false)?, names: None })));
        }
        let mut names = SmallVec::<[ImportName; 8]>::new();
        if self.cursor.at_word() {
            let local = self.word_or_string()?;
            if self.language.has_annotations && self.cursor.eat(b'=') {
                return self.import_equals(local, type_only);
            }
            names.push(ImportName { local, imported: Imported::Named("default"), type_only });
        }
        if names.is_empty() || self.cursor.eat(b',') {
            if self.cursor.eat(b'*') {
                let local = self.cursor.eat_word("as").then(|| self.word_or_string())??;
                names.push(ImportName { local, imported: Imported::Namespace, type_only });
            } else {
                self.cursor.expect(b'{')?;
                for name in self.list(b'}', |this| this.renamed(type_only))? {
                    names.push(ImportName {
                        local: name.exported?,
                        imported: Imported::Named(name.local?.text),
                        type_only: name.type_only,
                    });
                }
            }
        }
        let from = self.cursor.eat_word("from").then(|| self.module(false))??;
        Some(StmtKind::Import(self.arena.alloc(Import { from, names: Some(self.arena.alloc_slice_copy(&names)) })))
    }

    fn import_equals(&mut self, local: Ident<'a>, type_only: bool) -> Option<StmtKind<'a>> {
        let first = self.word()?.text;
        if first == "require" && self.cursor.eat(b'(') {
            let from = self.module(true)?;
            self.cursor.expect(b')')?;
            let names = self.arena.alloc_slice_copy(&[ImportName { local, imported: Imported::Require, type_only }]);
            return Some(StmtKind::Import(self.arena.alloc(Import { from, names: Some(names) })));
        }
        let mut path = vec![first];
        while self.cursor.eat(b'.') {
            path.push(self.word()?.text);
        }
        Some(StmtKind::Alias(self.arena.alloc(local), self.arena.alloc_slice_copy(&path)))
    }

    /// What follows `export`.
    pub(super) fn export(&mut self, start: u32, modifiers: &mut Modifiers) -> Option<Option<StmtKind<'a>>> {
        let is_ts = self.language.has_annotations;
        let type_only =
            is_ts && self.cursor.is_word("type") && self.cursor.peek(|next| matches!(next.at.byte, b'{' | b'*'));
        let kind = if type_only || matches!(self.cursor.at.byte, b'{' | b'*') {
            self.cursor.eat_word("type");
            self.export_list(type_only)?
        } else if is_ts && self.cursor.eat(b'=') {
            StmtKind::ExportAssignment(self.fragment()?.hosted_at(start))
        } else if is_ts && self.cursor.eat_word("as") {
            StmtKind::ExportAsNamespace(self.cursor.eat_word("namespace").then(|| self.word())??)
        } else {
            let is_default = self.cursor.eat_word("default");
            self.skip_decorators()?;
            if !is_default || self.at_function() || self.at_class() || self.cursor.is_word("interface") {
                *modifiers = if is_default { Modifiers::EXPORT | Modifiers::DEFAULT } else { Modifiers::EXPORT };
                return self.declaration(start, modifiers);
            }
            StmtKind::ExportDefault(self.fragment()?.hosted_at(start))
        };
        self.end_of_statement().map(|()| Some(kind))
    }

    fn export_list(&mut self, type_only: bool) -> Option<StmtKind<'a>> {
        let start = self.cursor.at.start;
        let is_star = self.cursor.eat(b'*');
        let names = if is_star {
            let exported = if self.cursor.eat_word("as") { Some(self.word_or_string()?) } else { None };
            self.arena.alloc_slice_copy(&[ExportName { start, local: None, exported, type_only }])
        } else {
            self.cursor.expect(b'{')?;
            self.list(b'}', |this| this.renamed(type_only))?
        };
        let from = if self.cursor.eat_word("from") { Some(self.module(false)?) } else { None };
        (from.is_some() || !is_star).then(|| StmtKind::Export(self.arena.alloc(Export { from, names })))
    }

    /// `a`, `a as b` or `type a as b`, where any of the names may be `type` or `as`.
    fn renamed(&mut self, type_only: bool) -> Option<ExportName<'a>> {
        let start = self.cursor.at.start;
        let mut words = SmallVec::<[Ident; 4]>::new();
        while !matches!(self.cursor.at.byte, b',' | b'}') {
            words.push(self.word_or_string()?);
        }
        let has_type = words.len().is_multiple_of(2)
            && words.first()?.text == "type"
            && (self.language.has_annotations || self.cursor.in_doc);
        let (local, exported) = match words[usize::from(has_type)..] {
            [name] => (name, name),
            [local, Ident { text: "as", .. }, exported] => (local, exported),
            _ => return None,
        };
        Some(ExportName { start, local: Some(local), exported: Some(exported), type_only: type_only || has_type })
    }

    pub(super) fn word_or_string(&mut self) -> Option<Ident<'a>> {
        if self.cursor.at_word() {
            let word = self.cursor.word();
            let text = if self.cursor.saw_unusual_word { unescape(self.arena, word) } else { word };
            return Some(Ident { text, span: self.cursor.take_word()? });
        }
        let span = self.cursor.take_string()?;
        Some(Ident { text: string_value(self.arena, self.cursor.text, span), span })
    }

    fn module(&mut self, is_require: bool) -> Option<ModuleRef<'a>> {
        let span = self.cursor.take_string()?;
        let mut attributes = "";
        let has_keyword =
            self.cursor.is_word("with") || (self.cursor.is_word("assert") && !self.cursor.at.after_newline);
        if has_keyword && self.cursor.peek(|next| next.at.byte == b'{') {
            self.cursor.bump();
            self.cursor.bump();
            let pairs = self.list(b'}', |this| {
                let key = this.word_or_string()?.span;
                Some(
                    [key, this.cursor.eat(b':').then(|| this.cursor.take_string())??]
                        .map(|span| span.of(this.cursor.text)),
                )
            })?;
            let pairs: Vec<String> = pairs.iter().map(|pair| pair.join(": ")).collect();
            attributes = self.arena.alloc_str(&format!(" with {{ {} }}", pairs.join(", ")));
        }
        Some(ModuleRef { value: string_value(self.arena, self.cursor.text, span), span, attributes, is_require })
    }
}
