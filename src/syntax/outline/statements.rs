//! The statements that declare something.

use super::Outline;
use super::code::Operators;
use crate::syntax::arena::Once;
use crate::syntax::ast::{
    Declarator, Enum, EnumMember, Ident, Modifiers, Namespace, NamespaceKind, Stmt, StmtKind, TypeDeclaration,
    VariableKind,
};
use crate::syntax::cursor::Cursor;
use crate::syntax::outline::variable_kind;
use crate::syntax::types::parse;
use smallvec::SmallVec;

impl<'a> Outline<'a> {
    pub fn statement(&mut self) -> Option<Stmt<'a>> {
        let start = self.cursor.at.start;
        let mut modifiers = Modifiers::empty();
        self.skip_decorators()?;
        let kind = if self.cursor.eat_word("export") {
            self.export(start, &mut modifiers)?
        } else {
            self.declaration(start, &mut modifiers)?
        };
        match kind {
            Some(kind) => Some(Stmt { span: self.cursor.span_from(start), modifiers, kind }),
            None if modifiers.is_empty() && self.cursor.at.start == start => {
                self.parsing(self.code.unwrap_or(Operators::TOP), Self::code_statement)
            }
            None => None,
        }
    }

    /// The inner `None` is for a statement that declares nothing.
    pub(super) fn declaration(&mut self, start: u32, modifiers: &mut Modifiers) -> Option<Option<StmtKind<'a>>> {
        let is_ts = self.language.has_annotations;
        let on_same_line = |next: &mut Cursor| !next.at.after_newline && (next.at_word() || next.at_string());
        if is_ts && self.cursor.is_word("declare") && self.cursor.peek(on_same_line) {
            self.cursor.bump();
            *modifiers |= Modifiers::DECLARE;
        }
        Some(Some(match self.cursor.word() {
            "import" if self.cursor.peek(|next| !matches!(next.at.byte, b'(' | b'.')) => self.import()?,
            "const" if is_ts && self.cursor.peek(|next| next.is_word("enum")) => {
                self.cursor.bump();
                *modifiers |= Modifiers::CONST;
                self.enumeration()?
            }
            word @ ("const" | "let" | "var") => {
                let variables = self.variables(start, variable_kind(word)?, *modifiers)?;
                self.end_of_statement().map(|()| variables)?
            }
            "function" | "async" if self.at_function() => {
                let function = self.function(start)?;
                (function.name.is_some() || modifiers.contains(Modifiers::DEFAULT)).then_some(())?;
                if !function.has_body() {
                    self.end_of_statement()?;
                }
                StmtKind::Function(function)
            }
            "class" | "abstract" if self.at_class() => {
                let class = self.class(start)?;
                (class.name.is_some() || modifiers.contains(Modifiers::DEFAULT)).then_some(StmtKind::Class(class))?
            }
            "interface" if is_ts && self.cursor.peek(on_same_line) => StmtKind::Interface(self.type_declaration(true)?),
            "type" if is_ts && self.cursor.peek(on_same_line) => {
                let alias = self.type_declaration(false)?;
                self.end_of_statement().map(|()| StmtKind::TypeAlias(alias))?
            }
            "enum" if is_ts => self.enumeration()?,
            "namespace" | "module" if is_ts && self.cursor.peek(on_same_line) => {
                self.cursor.bump();
                self.namespace(false)?
            }
            "global" if is_ts && self.cursor.peek(|next| next.at.byte == b'{') => self.namespace(true)?,
            _ => return Some(None),
        }))
    }

    pub(super) fn variables(&mut self, start: u32, kind: VariableKind, modifiers: Modifiers) -> Option<StmtKind<'a>> {
        self.cursor.bump();
        let mut list = SmallVec::<[Declarator; 2]>::new();
        while list.is_empty() || self.cursor.eat(b',') {
            let host = if list.is_empty() { start } else { self.cursor.at.start };
            let pattern = self.pattern()?;
            if self.language.has_annotations && !self.cursor.at.after_newline {
                self.cursor.eat(b'!');
            }
            let ty = self.annotation()?;
            let is_needed = ty.is_none() && modifiers.contains(Modifiers::EXPORT) && !self.language.is_js;
            let value = if is_needed { self.needed_initializer()? } else { self.initializer()? };
            list.push(Declarator { pattern, ty, value: value.map(|value| value.hosted_at(host)) });
        }
        Some(StmtKind::Variables(kind, self.arena.alloc_slice_copy(&list)))
    }

    fn type_declaration(&mut self, is_interface: bool) -> Option<&'a TypeDeclaration<'a>> {
        self.cursor.bump();
        let name = Ident { text: self.cursor.word(), span: self.cursor.take_word()? };
        let here = self.cursor.at;
        let mut first = None;
        if !(self.skims_types && self.skim_definition(is_interface)) {
            self.cursor.at = here;
            first =
                Some(parse::scan(&mut self.cursor, &mut self.scratch, self.arena, |it| it.definition(is_interface))?);
        }
        let (span, later, definition) = (self.cursor.span_from(here.start), Once::default(), Once::default());
        Some(self.arena.alloc(TypeDeclaration { name, span, is_interface, first, later, definition }))
    }

    /// Passes an interface, or an alias of one object type, by matching its braces.
    fn skim_definition(&mut self, is_interface: bool) -> bool {
        parse::pass(&mut self.cursor, &mut self.scratch, self.arena, |it| it.definition_head(is_interface)).is_some()
            && self.group(b'{').is_some()
            && (is_interface || self.cursor.at.byte == b';' || (self.cursor.at.after_newline && self.cursor.at_word()))
    }

    fn enumeration(&mut self) -> Option<StmtKind<'a>> {
        self.cursor.bump();
        let name = self.binding()?;
        self.cursor.expect(b'{')?;
        let members =
            self.list(b'}', |this| Some(EnumMember { key: this.property_key()?, value: this.initializer()? }))?;
        Some(StmtKind::Enum(self.arena.alloc(Enum { name, members })))
    }

    fn namespace(&mut self, is_global: bool) -> Option<StmtKind<'a>> {
        let kind = match (is_global, self.cursor.at_string()) {
            (true, _) => NamespaceKind::Global,
            (false, true) => NamespaceKind::Module,
            (false, false) => NamespaceKind::Named,
        };
        let name = self.word_or_string()?;
        let body: Option<&[Stmt]> = if self.cursor.eat(b'.') {
            let start = self.cursor.at.start;
            let kind = self.nested(|this| this.namespace(false))?;
            Some(self.arena.alloc_slice_copy(&[Stmt {
                span: self.cursor.span_from(start),
                modifiers: Modifiers::EXPORT,
                kind,
            }]))
        } else if self.cursor.eat(b'{') {
            let mut body = Vec::new();
            while !self.cursor.eat(b'}') {
                body.push(self.nested(Self::statement)?);
            }
            Some(self.arena.alloc_slice_copy(&body))
        } else {
            self.end_of_statement().filter(|()| kind == NamespaceKind::Module).map(|()| None)?
        };
        Some(StmtKind::Namespace(self.arena.alloc(Namespace { name, kind, body })))
    }
}
