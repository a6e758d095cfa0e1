//! Turns a file into its model: the declarations that its exports reach, in their printed form.
//!
//! Exports go on a queue. Writing one puts each name that it uses on the queue too, so what is never named is never
//! looked at.

mod class_members;
mod classes;
mod comments;
mod commonjs;
mod copy;
mod exports;
mod functions;
mod named_types;
mod names;
mod namespaces;
mod objects;
mod type_declarations;
mod types;
mod values;
mod written;

pub use copy::{copy, is_copied};

use crate::bind::{ClassShape, Declaration, DeclarationKind as Bound, File, Scope, Symbol};
use crate::diagnostics::{self, Locator, Problem};
use crate::infer::Checker;
use crate::jsdoc::TagKind;
use crate::model::*;
use crate::options::{EmitOptions, References};
use crate::span::Span;
use crate::syntax::ast::Ident;
use crate::syntax::{early_errors, import_or_export_in_doc, references};
use crate::types::{Origin, Ty};
use comments::Subject;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

struct Lowerer<'c, 'a> {
    checker: &'c Checker<'a>,
    file: &'a File<'a>,
    options: &'a EmitOptions,
    model: Model,
    /// The source position of each of the model's statements.
    positions: Vec<u32>,
    problems: Vec<Problem>,
    queue: VecDeque<(&'a Symbol<'a>, &'a Declaration<'a>)>,
    bases: Vec<classes::Base<'a>>,
    /// Top-level names that the source does not have, and whether each names a type.
    generated: FxHashMap<&'a str, bool>,
    /// Names whose declarations get no `export` of their own, because a list exports them.
    listed: FxHashSet<&'a str>,
    /// Typedefs of whole modules that have stood before a dot.
    used_as_namespace: FxHashSet<&'a str>,
    /// Whether `export =` is the one export, so that no declaration may have `export`.
    has_export_assignment: bool,
    /// Only a bundle needs to know where names are.
    marks_names: bool,
    place: Place<'a>,
}

/// Where in the output the text being written is.
struct Place<'a> {
    /// The module or namespace.
    scope: &'a Scope<'a>,
    /// How many blocks and object types are open.
    depth: usize,
    /// The type parameters in reach, and the parameters.
    type_params: Names<'a>,
    params: Names<'a>,
    /// The class whose instance member is being written, where the type `this` is allowed.
    class: Option<&'a Symbol<'a>>,
    /// The member being written, if its class extends or implements something.
    may_override: Option<(&'a Symbol<'a>, &'a ClassShape<'a>)>,
    /// The names of the declarations around it.
    parents: Names<'a>,
    /// `@borrows` of the declarations around it: each member's name, and whose doc it takes.
    borrowed: Vec<(&'a str, Origin<'a>)>,
    /// The addresses of the types being written out, to find one that holds itself.
    open_types: Vec<usize>,
    /// Where the type being written starts, and what it is the type of.
    type_start: usize,
    site: Span,
}

type Names<'a> = bumpalo::collections::Vec<'a, &'a str>;

/// What a declaration starts with.
#[derive(Clone, Copy)]
struct Head<'a> {
    kind: DeclarationKind,
    keyword: &'static str,
    name: &'a str,
    exported: Exported,
    position: u32,
}

/// `problems` are those found so far.
pub fn lower<'a>(file: &'a File<'a>, file_name: &str, checker: &Checker<'a>, mut problems: Vec<Problem>) -> Model {
    // After a syntax error some declarations are missing, and their exports would look undeclared.
    if problems.is_empty() {
        problems = early_errors(&file.parsed, file.is_es_module, &|name| file.scope().symbols().get(name).is_some());
    }
    let count = file.parsed.statements.len() + 8;
    let model = Model {
        statements: Vec::with_capacity(count),
        specifiers: Vec::with_capacity(16),
        file_name: file_name.to_owned(),
        is_module: file.is_module(),
        text: String::with_capacity((file.text.len() * 5 / 4 + 256).min(1 << 20)),
        ..Model::default()
    };
    let place = Place {
        scope: file.scope(),
        depth: 0,
        type_params: Names::with_capacity_in(16, file.arena),
        params: Names::with_capacity_in(16, file.arena),
        class: None,
        may_override: None,
        parents: Names::with_capacity_in(8, file.arena),
        borrowed: Vec::new(),
        open_types: Vec::new(),
        type_start: 0,
        site: Span::default(),
    };
    let mut lowerer = Lowerer {
        checker,
        file,
        options: checker.options,
        model,
        positions: Vec::with_capacity(count),
        problems,
        queue: VecDeque::with_capacity(count),
        bases: Vec::new(),
        generated: FxHashMap::default(),
        listed: FxHashSet::default(),
        used_as_namespace: FxHashSet::default(),
        has_export_assignment: false,
        marks_names: checker.modules.is_some(),
        place,
    };
    lowerer.header();
    lowerer.exports();
    lowerer.finish()
}

impl<'a> Lowerer<'_, 'a> {
    fn header(&mut self) {
        crate::docs::header_comments(self.file, &self.options.jsdoc, &mut self.model.text);
        if !self.model.text.is_empty() {
            self.push("\n");
        }
        self.model.header = self.span_from(0);
        let top = Span::new(0, self.file.parsed.statements.first().map_or(u32::MAX, |first| first.span.start));
        let comments = &self.file.parsed.comments;
        for reference in
            comments.spans[comments.within(top)].iter().filter_map(|&span| references::reference(self.file.text, span))
        {
            let keeps_all = self.options.references == References::All || self.file.parsed.language.is_ambient;
            if keeps_all || reference.others.contains(&("preserve", "true")) {
                let rest = reference
                    .others
                    .iter()
                    .filter(|(_, value)| !value.contains('"'))
                    .map(|(name, value)| format!(" {name}=\"{value}\""))
                    .collect();
                self.model.references.push(ReferenceDirective {
                    kind: reference.kind,
                    value: reference.value.to_owned(),
                    rest,
                });
            }
        }
    }

    /// Writes all that is queued, and all that that needs.
    fn drain(&mut self) {
        loop {
            if let Some((symbol, declaration)) = self.queue.pop_front() {
                self.place.borrowed.clear();
                self.lower_declaration(symbol, declaration);
            } else if let Some(base) = self.bases.pop() {
                self.base_constant(base);
            } else {
                return;
            }
        }
    }

    fn lower_declaration(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) {
        self.checker.refuel();
        let (name, exported) = (self.output_name(symbol), self.exported(symbol, declaration));
        let head = |kind, keyword| Head { kind, keyword, name, exported, position: declaration.at };
        match declaration.kind {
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
    fn declaration(&mut self, head: Head<'a>, subject: Subject<'a>, rest: impl FnOnce(&mut Self)) {
        let (start, first_mark) = (self.position(), self.model.marks.len());
        let is_nested = self.place.depth > 0;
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
        self.place.parents.push(subject.name);
        rest(self);
        self.place.parents.pop();
        self.note_type(slot, name.end);
        if !is_nested {
            let name = if is_named { name } else { Span::new(name_start, name_start + head.name.len() as u32) };
            let declaration = crate::model::Declaration {
                kind: head.kind,
                name,
                code: self.span_from(code_start),
                exported: head.exported,
            };
            self.statement(
                StatementKind::Declaration(declaration),
                Span::new(start, code_start),
                first_mark,
                head.position,
            );
        } else if is_named {
            let (kind, code, exported) = (head.kind, self.span_from(keyword_start), head.exported);
            let declaration = crate::model::Declaration { kind, name, code, exported };
            self.note_member(StatementKind::Declaration(declaration), Span::new(start, code_start), first_mark);
        }
    }

    fn note_member(&mut self, kind: StatementKind, doc: Span, first_mark: usize) {
        if self.marks_names && self.place.depth == 1 {
            self.model.members.push(Statement { kind, doc, marks: Span::between(first_mark, self.model.marks.len()) });
        }
    }

    /// Notes `local as exported`, which has just been written in a namespace's export list.
    fn note_listed(&mut self, start: u32, local: &str, exported: &str, type_only: bool) {
        let (end, first_mark) = (self.position(), self.model.marks.len());
        let is_top_level = self.model.marks.last().is_some_and(|mark| mark.span.start == start);
        // An empty `local` stands for a name that is not one of the file's top level.
        let local = Span::new(start, start + if is_top_level { local.len() as u32 } else { 0 });
        if self.model.text.ends_with(exported) {
            let export = Export { local, exported: Span::new(end - exported.len() as u32, end), from: None, type_only };
            self.note_member(StatementKind::Export(export), Span::new(start, start), first_mark);
        }
    }

    fn statement(&mut self, kind: StatementKind, doc: Span, first_mark: usize, position: u32) {
        self.model.statements.push(Statement { kind, doc, marks: Span::between(first_mark, self.model.marks.len()) });
        self.positions.push(position);
    }

    /// Writes what `write` does, and warns at `name` if anything on the way was in doubt.
    fn checked(&mut self, kind: GapKind, name: Ident<'a>, write: impl FnOnce(&mut Self)) {
        let (checker, start) = (self.checker, self.position());
        checker.refuel();
        let outer = (
            checker.swap_doubt(None),
            std::mem::replace(&mut self.place.type_start, start as usize),
            std::mem::replace(&mut self.place.site, name.span),
        );
        let checkpoint = self.checkpoint();
        write(self);
        if let Some(doubt) = checker.swap_doubt(outer.0) {
            if self.position() > start && self.must_fit_base() {
                let has_colon = self.model.text[start as usize..].starts_with([':', ' ']);
                self.roll_back(checkpoint);
                self.push(if has_colon { ": any" } else { "any" });
            }
            let ty = self.span_from(start);
            let lead = self.model.str(ty).len() - self.model.str(ty).trim_start_matches([':', ' ', '=']).len();
            self.model.gaps.push(Gap { kind, name: name.span, ty: Span::new(start + lead as u32, ty.end) });
            self.problems.push(diagnostics::uncertain_type(
                name.span,
                doubt,
                kind,
                name.text,
                !self.file.parsed.language.has_annotations,
            ));
        }
        (self.place.type_start, self.place.site) = (outer.1, outer.2);
    }

    /// `: T`
    fn annotation(&mut self, kind: GapKind, name: Ident<'a>, ty: impl FnOnce(&Checker<'a>) -> Ty<'a>) {
        self.push(": ");
        self.checked(kind, name, |this| this.whole_type(ty(this.checker)));
    }

    fn finish(mut self) -> Model {
        for tag in self.file.split_docs().filter(|_| self.file.is_js()).flat_map(|doc| doc.tags) {
            // A brace that never closes swallows the name, so nothing has asked for this type.
            if matches!(tag.kind, TagKind::Param | TagKind::Property | TagKind::Typedef) && tag.name.is_empty() {
                self.file.tag_type(tag);
            }
            self.problems.extend(tag.malformed_type().map(|span| diagnostics::malformed_type(span, tag.word)));
            if tag.kind == TagKind::Import
                && import_or_export_in_doc(self.file.arena, self.file.text, tag.text, true).is_none()
            {
                self.problems.push(diagnostics::malformed_import(tag.span, tag.word));
            }
        }
        let mut order: Vec<(u32, u32)> = self.positions.iter().copied().zip(0..).collect();
        if !order.is_sorted() {
            // The exports are in order, and so mostly are the imports after them, which a merging sort makes use of.
            order.sort();
            self.model.statements =
                order.iter().map(|&(_, index)| self.model.statements[index as usize].clone()).collect();
        }
        self.locate_origins();
        self.sort_doc_slots();
        self.model.diagnostics = diagnostics::locate_all(self.problems, &self.model.file_name, self.file.text);
        self.model
    }

    /// Until now an origin's `line` has held a byte offset.
    fn locate_origins(&mut self) {
        let mut origins: Vec<(&mut u32, &mut u32)> = Vec::new();
        for mark in self.model.marks.iter_mut().filter(|_| self.options.declaration_map) {
            if let MarkKind::Origin { line, column } = &mut mark.kind {
                origins.push((line, column));
            }
        }
        origins.sort_unstable_by_key(|(offset, _)| **offset);
        // Editors and TypeScript read a file without its byte order mark.
        let skipped = if self.file.text.starts_with('\u{feff}') { 3 } else { 0 };
        let mut locator = Locator::new(&self.file.text[skipped..]);
        for (line, column) in origins {
            let position = locator.position(line.saturating_sub(skipped as u32));
            (*line, *column) = (position.line, position.column);
        }
    }

    fn origin(&mut self, origin: Origin<'a>) {
        if self.options.declaration_map && origin.file.is_some_and(|file| file.is(self.file)) {
            self.mark(self.position(), MarkKind::Origin { line: origin.name_at, column: 0 });
        }
    }

    #[inline(always)]
    fn push(&mut self, text: &str) {
        if !text.is_empty() {
            self.model.text.push_str(text);
        }
    }

    fn position(&self) -> u32 {
        self.model.text.len() as u32
    }

    fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.position())
    }

    fn mark(&mut self, start: u32, kind: MarkKind) {
        self.model.marks.push(Mark { span: self.span_from(start), kind });
    }

    #[inline]
    fn name(&mut self, name: &str, kind: MarkKind) {
        let start = self.position();
        self.push(name);
        if self.marks_names {
            self.mark(start, kind);
        }
    }

    /// Keeps a text for a statement's field.
    fn stored(&mut self, text: &str) -> Span {
        let start = self.position();
        self.push(text);
        self.span_from(start)
    }

    fn indent(&self) -> &'static str {
        const SPACES: &str = "                                                                ";
        &SPACES[..SPACES.len().min(2 * self.place.depth)]
    }

    fn new_line(&mut self) {
        self.model.text.extend(["\n", self.indent()]);
    }

    /// `{`, the lines that `write` starts, and `}`.
    fn block(&mut self, write: impl FnOnce(&mut Self)) {
        self.push("{");
        let start = self.position();
        self.place.depth += 1;
        write(self);
        self.place.depth -= 1;
        if self.position() > start {
            self.new_line();
        }
        self.push("}");
    }

    /// How far the model has got, to go back to.
    fn checkpoint(&self) -> [usize; 4] {
        [self.model.text.len(), self.model.marks.len(), self.model.specifiers.len(), self.model.doc_slots.len()]
    }

    fn roll_back(&mut self, [text, marks, specifiers, doc_slots]: [usize; 4]) {
        self.model.text.truncate(text);
        self.model.marks.truncate(marks);
        self.model.specifiers.truncate(specifiers);
        self.model.doc_slots.truncate(doc_slots);
    }
}
