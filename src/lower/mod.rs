//! Turns a file into its model: the declarations that its exports reach, in their printed form.
//!
//! Exports go on a queue. Writing one puts each name that it uses on the queue too, so what is never named is never
//! looked at. A type is [`written`] as its author gave it wherever that is valid. Only for the rest is the engine
//! asked, through [`questions`], and its answer printed by [`inferred`] with the names of [`naming`].

mod assets;
mod class_members;
mod classes;
mod comments;
mod commonjs;
mod context;
mod copy;
mod declarations;
mod enums;
mod exports;
mod functions;
mod gaps;
mod inferred;
mod inheritance;
mod namespaces;
mod naming;
mod output;
mod questions;
mod queue;
mod release;
mod type_declarations;
mod value_types;
mod values;
mod written;

pub use context::Context;
pub use copy::{HandWritten, copy, is_copied};

use crate::base::diagnostics::{self, Locator, Problem};
use crate::base::model::{GapKind, MarkKind, Model, ReferenceDirective, ResolutionMode};
use crate::base::options::{EmitOptions, References};
use crate::base::{Bump, BumpVec, Meaning, Span, Stuck};
use crate::bind::{ClassShape, Declaration, File, Origin, Scope, Symbol};
use crate::program::Names;
use crate::syntax::ast::Ident;
use crate::syntax::types::ModuleRef;
use crate::syntax::{early_errors, references};
use declarations::Heading;
use gaps::Blame;
use naming::{Binders, OwnDeclarations, Routes};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;
use std::collections::VecDeque;

struct Lowerer<'c, 'a> {
    context: &'c Context<'a>,
    arena: &'a Bump,
    names: &'a Names<'a>,
    options: &'a EmitOptions,
    file: &'a File<'a>,
    model: Model,
    /// The source position of each of the model's statements.
    positions: Vec<u32>,
    problems: Vec<Problem>,
    /// How many of them came before the declaration being written.
    settled: usize,
    /// How many there were after the last one about a component's member.
    last_blamed: usize,
    unreleased: release::Unreleased<'a>,
    /// Why the type being written is not exact.
    stuck: Option<Stuck>,
    /// Whether this file has needed the engine.
    has_asked: Cell<bool>,
    queue: VecDeque<(&'a Symbol<'a>, &'a Declaration<'a>)>,
    /// By each declaration's index: whether it is in the output.
    emitted: queue::SideTable<'a, bool>,
    /// By each symbol's index: its name in the output.
    output_names: queue::SideTable<'a, Option<&'a str>>,
    bases: Vec<classes::Base<'a>>,
    own: OwnDeclarations<'a>,
    routes: Routes<'a>,
    /// Each `/// <reference types>` that stays only if the output needs it.
    dropped_references: Vec<ReferenceDirective>,
    /// The parameters and type parameters that must be renamed, by the addresses of their names.
    captors: FxHashSet<*const u8>,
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
    here: Surroundings<'a>,
}

/// What stands around the text being written.
struct Surroundings<'a> {
    /// The module or namespace.
    scope: &'a Scope<'a>,
    /// How many blocks and object types are open.
    depth: usize,
    type_params: Binders<'a>,
    params: Binders<'a>,
    /// How many of those have another name than in the source.
    renamed: usize,
    /// The class whose instance member is being written, where the type `this` is allowed.
    class: Option<&'a Symbol<'a>>,
    /// The member being written, if its class extends or implements something.
    may_override: Option<(&'a Symbol<'a>, &'a ClassShape<'a>)>,
    /// The value whose type is being written, and where that starts.
    value: Option<(&'a Symbol<'a>, u32)>,
    /// The names of the declarations around it.
    parents: BumpVec<'a, &'a str>,
    /// `@borrows` of the declarations around it: each member's name, and whose doc it takes.
    borrowed: Vec<(&'a str, Origin<'a>)>,
    /// The place that the comments of the declaration or member come before.
    documented_at: u32,
    /// Where the type being written starts, and what it is the type of.
    type_start: usize,
    blame: Blame<'a>,
}

/// `problems` are those found so far.
pub fn lower<'a>(file: &'a File<'a>, file_name: &str, context: &Context<'a>, mut problems: Vec<Problem>) -> Model {
    // After a syntax error some declarations are missing, and their exports would look undeclared.
    if problems.is_empty() {
        problems = early_errors(&file.parsed, file.is_es_module, &|name| file.scope().symbols().get(name).is_some());
    }
    let mut lowerer = start(file, file_name, context, problems);
    lowerer.header();
    lowerer.exports();
    lowerer.keep_needed_imports();
    lowerer.report_unread_tags();
    lowerer.finish()
}

/// How `file` can name what `import(specifier)` exports as `name`, or with no name, that module.
pub fn name_of_export<'a>(
    file: &'a File<'a>,
    context: &Context<'a>,
    specifier: &'a str,
    name: Option<&str>,
    meaning: Meaning,
) -> Option<String> {
    let module = context.names.required(file, &ModuleRef::added(specifier, ResolutionMode::OfFile)).symbol()?;
    let symbol = context.names.follow_path(module, name.as_slice(), meaning).symbol()?;
    let mut lowerer = start(file, "", context, Vec::new());
    let path = lowerer.path_to(symbol, meaning)?;
    lowerer.path(&path, meaning);
    Some(lowerer.model.text)
}

fn start<'c, 'a>(
    file: &'a File<'a>,
    file_name: &str,
    context: &'c Context<'a>,
    problems: Vec<Problem>,
) -> Lowerer<'c, 'a> {
    let (arena, count) = (context.arena, file.parsed.statements.len() + 8);
    let model = Model {
        statements: Vec::with_capacity(count),
        specifiers: Vec::with_capacity(16),
        file_name: file_name.to_owned(),
        is_module: file.is_module(),
        text: String::with_capacity((file.text.len() * 5 / 4 + 256).min(1 << 20)),
        ..Model::default()
    };
    let here = Surroundings {
        scope: file.scope(),
        depth: 0,
        type_params: Binders::with_capacity_in(8, arena),
        params: Binders::with_capacity_in(8, arena),
        renamed: 0,
        class: None,
        may_override: None,
        value: None,
        parents: BumpVec::with_capacity_in(8, arena),
        borrowed: Vec::new(),
        documented_at: 0,
        type_start: 0,
        blame: Blame { kind: GapKind::Variable, name: Ident::default() },
    };
    Lowerer {
        context,
        arena,
        names: context.names,
        options: context.options,
        file,
        model,
        positions: Vec::with_capacity(count),
        problems,
        settled: 0,
        unreleased: Default::default(),
        stuck: None,
        last_blamed: 0,
        has_asked: Cell::new(false),
        queue: VecDeque::with_capacity(count),
        emitted: queue::SideTable::new(2 * count, arena),
        output_names: queue::SideTable::new(2 * count, arena),
        bases: Vec::new(),
        own: OwnDeclarations::default(),
        routes: Routes::default(),
        dropped_references: Vec::new(),
        captors: FxHashSet::default(),
        generated: FxHashMap::default(),
        listed: FxHashSet::default(),
        used_as_namespace: FxHashSet::default(),
        has_export_assignment: false,
        marks_names: !context.names.is_alone(),
        here,
    }
}

impl Lowerer<'_, '_> {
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
            let is_kept = keeps_all || reference.others.contains(&("preserve", "true"));
            if is_kept || reference.kind == "types" {
                let rest = reference
                    .others
                    .iter()
                    .filter(|(_, value)| !value.contains('"'))
                    .map(|(name, value)| format!(" {name}=\"{value}\""))
                    .collect();
                let list = if is_kept { &mut self.model.references } else { &mut self.dropped_references };
                list.push(ReferenceDirective { kind: reference.kind, value: reference.value.to_owned(), rest });
            }
        }
    }

    fn finish(mut self) -> Model {
        let mut order: Vec<(u32, u32)> = self.positions.iter().copied().zip(0..).collect();
        if !order.is_sorted() {
            // The exports are in order, and so mostly are the imports after them, which a merging sort makes use of.
            order.sort();
            self.model.statements =
                order.iter().map(|&(_, index)| self.model.statements[index as usize].clone()).collect();
        }
        self.locate_origins();
        self.sort_doc_slots();
        self.silence();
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
}
