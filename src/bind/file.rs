//! A parsed file, with its top-level scope and its doc comments.

use super::{Scope, ScopeKind, Symbol, Table};
use crate::base::{Bump, FileId, Span};
use crate::jsdoc::{self, JsDoc};

use crate::syntax::arena::{Arena, Number, Once, Slot};
use crate::syntax::ast::{Modifiers, Stmt, StmtKind, TypeDeclaration};
use crate::syntax::literals::is_in_string;
use crate::syntax::types::{Definition, TypeNode, Written};
use crate::syntax::{Parsed, vector};
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct File<'a> {
    pub id: FileId,
    pub text: &'a str,
    pub parsed: Parsed<'a>,
    /// It has an `import` or an `export`.
    pub is_es_module: bool,
    /// A declaration file with no export list or assignment exports all that it declares.
    pub exports_everything: bool,
    /// Known once the top-level scope is bound.
    uses_commonjs: AtomicBool,
    uses_import_meta: OnceLock<bool>,
    reads_triple_slash: bool,
    /// One for each comment. A run of `///` lines has its last line's.
    docs: &'a [Once<'a, JsDoc<'a>>],
    top: Once<'a, Top<'a>>,
    pub(super) exports: Once<'a, Table<'a>>,
    /// Known once the top-level scope is bound.
    pub(super) doc_exports: Slot<'a, &'a [Stmt<'a>]>,
    no_symbols: Table<'a>,
    symbol_count: Number,
    declaration_count: Number,
}

struct Top<'a> {
    scope: &'a Scope<'a>,
    module: &'a Symbol<'a>,
    globals: &'a Symbol<'a>,
    ambient_modules: &'a Symbol<'a>,
}

impl<'a> File<'a> {
    pub fn new(id: FileId, parsed: Parsed<'a>, reads_triple_slash: bool) -> &'a Self {
        let arena = parsed.arena().bump();
        let is_es_module = parsed.statements.iter().any(|statement| {
            use StmtKind::{Export, ExportAssignment, ExportDefault, Import};
            statement.modifiers.contains(Modifiers::EXPORT)
                || matches!(statement.kind, Import(_) | Export(_) | ExportDefault(_) | ExportAssignment(_))
        });
        let is_list = |it: &Stmt| {
            matches!(it.kind, StmtKind::Export(_) | StmtKind::ExportAssignment(_) | StmtKind::ExportDefault(_))
        };
        let exports_everything = parsed.language.is_ambient && !parsed.statements.iter().any(is_list);
        arena.alloc(File {
            exports_everything,
            id,
            text: parsed.text,
            is_es_module,
            uses_commonjs: AtomicBool::new(false),
            uses_import_meta: OnceLock::new(),
            reads_triple_slash,
            docs: arena.alloc_slice_fill_default(parsed.comments.spans.len()),
            parsed,
            top: Once::default(),
            exports: Once::default(),
            doc_exports: Slot::default(),
            no_symbols: Table::default(),
            symbol_count: Number::default(),
            declaration_count: Number::default(),
        })
    }

    pub(super) fn arena(&self) -> &Arena<'a> {
        self.parsed.arena()
    }

    /// See [`Arena::bump`].
    #[inline]
    pub(super) fn bump(&self) -> &'a Bump {
        self.arena().bump()
    }

    pub(super) fn no_symbols(&self) -> &Table<'a> {
        &self.no_symbols
    }

    pub(super) fn next_symbol_index(&self) -> u32 {
        next_index(&self.symbol_count)
    }

    pub(super) fn next_declaration_index(&self) -> u32 {
        next_index(&self.declaration_count)
    }

    pub(super) fn uses_commonjs(&self) -> bool {
        self.uses_commonjs.load(Ordering::Relaxed)
    }

    /// Only while the top-level scope is being bound.
    pub(super) fn mark_commonjs(&self) {
        self.uses_commonjs.store(true, Ordering::Relaxed);
    }

    fn top(&'a self) -> &'a Top<'a> {
        self.top.get_or_alloc(self.arena(), |_| {
            let scope = Scope::new(self, None, ScopeKind::Module, Span::new(0, u32::MAX), &[]);
            let [module, globals, ambient_modules] = ["", "global", ""].map(|name| Symbol::new(name, scope, None));
            Top { scope, module, globals, ambient_modules }
        })
    }

    pub fn scope(&'a self) -> &'a Scope<'a> {
        self.top().scope
    }

    /// Its members are only what CommonJS assigns to `exports`. [`File::exports`] has the rest too.
    pub fn module(&'a self) -> &'a Symbol<'a> {
        self.scope().symbols();
        self.top().module
    }

    /// Its members are what `declare global` declares.
    pub fn globals(&'a self) -> &'a Symbol<'a> {
        self.scope().symbols();
        self.top().globals
    }

    /// Its members are the `declare module "x"` blocks.
    pub fn ambient_modules(&'a self) -> &'a Symbol<'a> {
        self.scope().symbols();
        self.top().ambient_modules
    }

    pub fn is_js(&self) -> bool {
        self.parsed.language.is_js
    }

    pub fn is_module(&'a self) -> bool {
        self.scope().symbols();
        self.is_es_module || self.parsed.language.is_always_module || self.uses_commonjs() || self.uses_import_meta()
    }

    fn uses_import_meta(&self) -> bool {
        *self.uses_import_meta.get_or_init(|| {
            let mut places = vector::places_of(self.text, Span::between(0, self.text.len()), "import.meta");
            places.any(|at| !self.parsed.comments.cover(at) && !is_in_string(&self.text[..at as usize]))
        })
    }

    pub fn is(&self, other: &File) -> bool {
        std::ptr::addr_eq(self, other)
    }

    /// Where a slice of this file's text starts.
    pub fn offset_of(&self, slice: &str) -> Option<u32> {
        (slice.as_ptr() as usize)
            .checked_sub(self.text.as_ptr() as usize)
            .filter(|&at| at < self.text.len())
            .map(|at| at as u32)
    }

    /// The doc comments among some comments, in order.
    pub fn docs_in(
        &'a self,
        comments: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = &'a JsDoc<'a>> + Clone + use<'a> {
        comments.filter_map(|index| self.doc(index))
    }

    /// The doc comments in `span` that may declare a name. With `///` docs, the tag may be on any line of a run.
    pub fn declaring_docs(&'a self, span: Span) -> impl Iterator<Item = &'a JsDoc<'a>> {
        let comments = &self.parsed.comments;
        let may_declare = |&index: &usize| {
            self.reads_triple_slash || (comments.is_doc(index) && jsdoc::may_declare(self.text, comments.spans[index]))
        };
        comments.within(span).filter(may_declare).filter_map(|index| self.doc(index))
    }

    pub fn docs_before(&'a self, position: u32) -> impl DoubleEndedIterator<Item = &'a JsDoc<'a>> + Clone + use<'a> {
        self.docs_in(self.parsed.comments.before(position))
    }

    /// The comment whose tags give types to what starts at `position`. TypeScript files have none.
    pub fn typing_doc(&'a self, position: u32) -> Option<&'a JsDoc<'a>> {
        if self.is_js() { self.docs_before(position).next_back() } else { None }
    }

    /// The doc comment that `position` is in.
    pub fn doc_around(&'a self, position: u32) -> Option<&'a JsDoc<'a>> {
        let spans = self.parsed.comments.spans;
        self.docs_in(spans.partition_point(|comment| comment.end <= position)..spans.len())
            .next()
            .filter(|doc| doc.span.contains(position))
    }

    /// The doc comments outside function bodies that may declare a name, `@import` and `@export` among them.
    pub fn top_declaring_docs(&'a self) -> impl Iterator<Item = &'a JsDoc<'a>> {
        let gaps = self.parsed.outside_functions(Span::between(0, if self.is_js() { self.text.len() } else { 0 }));
        gaps.flat_map(|(gap, _)| self.declaring_docs(gap))
    }

    pub fn doc(&self, index: usize) -> Option<&'a JsDoc<'a>> {
        let comments = &self.parsed.comments;
        let span = if comments.is_doc(index) { comments.spans[index] } else { self.slash_run(index)? };
        Some(self.docs[index].get_or_init(self.arena(), |arena| jsdoc::split(arena, self.text, span)))
    }

    /// The run of `///` lines that ends with this comment.
    fn slash_run(&self, last: usize) -> Option<Span> {
        let spans = self.parsed.comments.spans;
        let is_line = |index: usize| {
            let text = spans[index].of(self.text).strip_prefix("///");
            text.is_some_and(|text| {
                !text.starts_with('/')
                    && !text.trim_start().starts_with("<reference")
                    && !text.trim_start().starts_with("<amd")
            })
        };
        let continues = |index: usize| {
            let gap = &self.text[spans[index].end as usize..spans[index + 1].start as usize];
            matches!(gap.trim_matches([' ', '\t']), "\n" | "\r\n" | "\r") && is_line(index) && is_line(index + 1)
        };
        if !self.reads_triple_slash || !is_line(last) || (last + 1 < spans.len() && continues(last)) {
            return None;
        }
        let first = (0..last).rev().take_while(|&index| continues(index)).last().unwrap_or(last);
        Some(Span::new(spans[first].start, spans[last].end))
    }

    /// See [`Parsed::tree`].
    pub fn tree(&self, written: &Written<'a>) -> &'a TypeNode<'a> {
        self.parsed.tree(written)
    }

    /// See [`Parsed::written`].
    pub fn written(&self, declaration: &TypeDeclaration<'a>) -> Option<&'a Written<'a>> {
        self.parsed.written(declaration)
    }

    /// See [`Parsed::definition`].
    pub fn definition(&self, declaration: &TypeDeclaration<'a>, is_interface: bool) -> Option<&'a Definition<'a>> {
        self.parsed.definition(declaration, is_interface)
    }
}

fn next_index(count: &Number) -> u32 {
    let index = count.get();
    count.set(index + 1);
    index
}
