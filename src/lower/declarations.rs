//! What every declaration has: a doc, a keyword, a name, and a statement in the model.

use super::Lowerer;
use super::comments::Subject;
use super::gaps::Blame;
use crate::base::Span;
use crate::base::model::{self, DeclarationKind, Export, Exported, GapKind, MarkKind, Statement, StatementKind};
use crate::bind::{Declaration, DeclarationKind as Bound, Symbol};
use crate::syntax::ast::Ident;

/// What a declaration starts with.
#[derive(Clone, Copy)]
pub(super) struct Heading<'a> {
    pub kind: DeclarationKind,
    pub keyword: &'static str,
    pub name: &'a str,
    pub exported: Exported,
    pub position: u32,
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn lower_declaration(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) {
        self.refuel();
        let (name, exported) = (self.output_name(symbol), self.exported(symbol, declaration));
        let head = |kind, keyword| Heading { kind, keyword, name, exported, position: declaration.at };
        match declaration.kind {
            Bound::Import(_) if self.is_asset(symbol) => self.asset(symbol, name),
            Bound::Import(binding) => self.import(name, binding, declaration),
            Bound::Alias(path) => self.alias(head(DeclarationKind::Alias, "import "), path, declaration),
            Bound::Interface(it) => {
                self.type_declaration(head(DeclarationKind::Interface, "interface "), it, declaration)
            }
            Bound::TypeAlias(it) => self.type_declaration(head(DeclarationKind::TypeAlias, "type "), it, declaration),
            Bound::Typedef(it) => self.typedef(head(DeclarationKind::TypeAlias, "type "), it, declaration),
            Bound::TypedefNamespace => self.typedef_namespace(head(DeclarationKind::Namespace, "namespace "), symbol),
            Bound::Enum(it) => self.enumeration(head(DeclarationKind::Enum, "enum "), symbol, it, declaration),
            Bound::Namespace(it, scope) => {
                self.namespace(head(DeclarationKind::Namespace, "namespace "), symbol, it, scope, declaration)
            }
            _ => self.value(symbol, declaration, name, exported),
        }
    }

    /// Writes one declaration: at the top as a statement of the model, and inside a namespace as its text.
    pub(super) fn declaration(&mut self, head: Heading<'a>, subject: Subject<'a>, rest: impl FnOnce(&mut Self)) {
        let (start, first_mark) = (self.position(), self.model.marks.len());
        let is_nested = self.here.depth > 0;
        if is_nested {
            self.new_line();
        }
        let slot = self.document(subject);
        let code_start = self.position();
        self.origin(subject.origin);
        if is_nested && head.exported != Exported::No {
            self.push(if head.exported == Exported::Default { "export default " } else { "export " });
        }
        let keyword_start = self.position();
        self.push(head.keyword);
        self.origin(subject.origin);
        let name_start = self.position();
        let is_named = !matches!(head.kind, DeclarationKind::AmbientModule | DeclarationKind::Global);
        if is_named {
            self.name(head.name, if is_nested { MarkKind::Binding } else { MarkKind::Name });
        }
        let name = self.span_from(name_start);
        self.here.parents.push(subject.name);
        let problems = self.problems.len();
        rest(self);
        // Type parameters and heritage are outside any type that an annotation could settle.
        if let Some(stuck) = self.stuck.take().filter(|&it| !self.has_blamed_member(problems, it)) {
            let span = Span::new(subject.origin.name_at, subject.origin.name_at);
            self.warn(
                Blame { kind: GapKind::Variable, name: Ident { text: subject.name, span } },
                stuck,
                self.span_from(keyword_start),
            );
        }
        self.here.parents.pop();
        self.note_type(slot, name.end);
        if !is_nested {
            let name = if is_named { name } else { Span::new(name_start, name_start + head.name.len() as u32) };
            let declaration =
                model::Declaration { kind: head.kind, name, code: self.span_from(code_start), exported: head.exported };
            self.statement(
                StatementKind::Declaration(declaration),
                Span::new(start, code_start),
                first_mark,
                head.position,
            );
        } else if is_named {
            let (kind, code, exported) = (head.kind, self.span_from(keyword_start), head.exported);
            let declaration = model::Declaration { kind, name, code, exported };
            self.note_member(StatementKind::Declaration(declaration), Span::new(start, code_start), first_mark);
        }
    }

    fn note_member(&mut self, kind: StatementKind, doc: Span, first_mark: usize) {
        if self.marks_names && self.here.depth == 1 {
            self.model.members.push(Statement { kind, doc, marks: Span::between(first_mark, self.model.marks.len()) });
        }
    }

    /// Notes `local as exported`, which has just been written in a namespace's export list.
    pub(super) fn note_listed(&mut self, start: u32, local: &str, exported: &str, type_only: bool) {
        let (end, first_mark) = (self.position(), self.model.marks.len());
        let is_top_level = self.model.marks.last().is_some_and(|mark| mark.span.start == start);
        // An empty `local` stands for a name that is not one of the file's top level.
        let local = Span::new(start, start + if is_top_level { local.len() as u32 } else { 0 });
        if self.model.text.ends_with(exported) {
            let export = Export { local, exported: Span::new(end - exported.len() as u32, end), from: None, type_only };
            self.note_member(StatementKind::Export(export), Span::new(start, start), first_mark);
        }
    }

    pub(super) fn statement(&mut self, kind: StatementKind, doc: Span, first_mark: usize, position: u32) {
        if let (StatementKind::Declaration(declaration), Some(new)) = (&kind, self.problems.get_mut(self.settled..)) {
            new.iter_mut().for_each(|problem| problem.declarations.push(declaration.code));
        }
        self.settled = self.problems.len();
        self.model.statements.push(Statement { kind, doc, marks: Span::between(first_mark, self.model.marks.len()) });
        self.positions.push(position);
    }
}
