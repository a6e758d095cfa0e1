//! Merges models into one declaration file per entry. It does no I/O, and names no file.
//!
//! Every top-level name becomes a [symbol](symbols), and imports [resolve] to symbols. What the entries [reach] is
//! dealt out to [chunks], each chunk picks its [names], and [print] copies the models' text with those names in it.

mod augment;
mod chunks;
mod exports;
mod globals;
mod interop;
mod lists;
mod names;
mod print;
mod reach;
mod resolve;
mod symbols;

pub use chunks::Role;

use crate::base::diagnostics::Problem;
use crate::base::model::{Model, ReferenceDirective, SpecifierId};
use crate::base::{ColdSort, Span};
use chunks::Chunk;
use std::sync::OnceLock;
use symbols::Symbols;

/// An index into [`Input::modules`].
pub type ModuleId = usize;
/// An index into [`Bundle::roles`]. The entries come first, in their order.
pub type ChunkId = usize;

pub struct Input<'m> {
    /// In an order that does not change from run to run.
    pub modules: Vec<Module<'m>>,
    pub entries: Vec<Entry>,
    /// The modules that nothing imports, but whose globals the others use.
    pub ambient: Vec<ModuleId>,
    /// The chunks become `declare module` blocks of one file.
    pub is_blocks: bool,
    /// The names must not depend on the order of the modules, nor on what a module calls its imports.
    pub is_report: bool,
    /// A re-export of something that is not there is no fault: its tag took it out.
    pub strips_internal: bool,
    /// `require` of an ES module gives its export `"module.exports"`, if it has one.
    pub requires_esm: bool,
    /// The names that `export *` would take from an external module, if they can be known.
    pub exports_of: &'m (dyn Fn(ModuleId, SpecifierId) -> Option<Vec<String>> + Sync),
    /// Whether the standard library or a package declares a global of this name.
    pub is_declared_outside: &'m (dyn Fn(&str) -> bool + Sync),
    /// Writes each part of a large chunk, on the caller's threads, and keeps their order.
    pub in_parallel: fn(Vec<&[usize]>, &WritePart) -> Vec<String>,
}

type WritePart<'w> = dyn Fn(&[usize]) -> String + Sync + 'w;

pub struct Module<'m> {
    pub model: &'m Model,
    /// What to call it where it is needed as a whole.
    pub name: &'m str,
    pub format: Format,
    /// One for each of [`Model::specifiers`].
    pub links: Vec<Link>,
    /// The modules that a compiler would load because of this one.
    pub brings: Vec<ModuleId>,
    /// Its globals and augmentations are not for consumers. Only with [`Input::is_blocks`].
    pub has_private_globals: bool,
    /// The directives that lead out of the bundle.
    pub references: Vec<&'m ReferenceDirective>,
}

/// What a module is to Node, where the project follows Node's rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Unset,
    Esm,
    CommonJs,
    Json,
}

/// How CommonJS sees a package that looks different to the ES module that it is bundled into.
#[derive(Clone, Copy)]
pub struct Required {
    pub has_default: bool,
}

pub enum Link {
    Inlined(ModuleId),
    /// It stays an import. `exports` keeps the answer of [`Input::exports_of`].
    External {
        specifier: String,
        exports: OnceLock<Option<Vec<String>>>,
        required: Option<Required>,
    },
    /// An import for side effects that bring no types.
    Dropped,
    /// A path that leads to no file. The caller has reported it.
    Broken,
}

impl Link {
    pub fn external(specifier: String) -> Link {
        Link::External { specifier, exports: OnceLock::new(), required: None }
    }
}

pub struct Entry {
    pub module: ModuleId,
    pub default: DefaultForm,
}

/// Whether an entry's main export is `export default` or `export =`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefaultForm {
    AsWritten,
    Default,
    Assigned,
    /// `export =` unless another value is exported too, as in a bundler's CommonJS output.
    AssignedIfAlone,
    /// As `Default`, and a module without a default export is its own, as CommonJS is once a bundler has wrapped it.
    Wrapped {
        keeps_names: bool,
    },
}

pub struct Bundle<'m> {
    symbols: Symbols<'m>,
    chunks: Vec<Chunk<'m>>,
    /// The chunk that declares each symbol.
    homes: Vec<Option<ChunkId>>,
    pub problems: Vec<(ModuleId, Problem)>,
}

pub fn bundle<'m>(input: &'m Input<'m>) -> Bundle<'m> {
    // Re-exports are followed by recursion.
    crate::base::stack::on_large_stack(|| {
        let mut symbols = Symbols::new(input);
        symbols.merge_augmentations();
        let (mut chunks, homes) = chunks::deal(&mut symbols);
        for chunk in chunks.iter_mut().filter(|_| input.is_report) {
            chunk.symbols.cold_sort_by_key(|&id| {
                let code = |it: &symbols::Piece| symbols.model(it.place.module).str(it.declaration.code);
                symbols.all[id].pieces.first().map(code)
            });
        }
        chunks.iter_mut().for_each(|chunk| chunk.names = names::choose(chunk, &symbols));
        Bundle { problems: std::mem::take(&mut symbols.problems), symbols, chunks, homes }
    })
}

impl Bundle<'_> {
    pub fn roles(&self) -> impl Iterator<Item = &Role> {
        self.chunks.iter().map(|chunk| &chunk.role)
    }

    /// The code of every declaration that it has.
    pub fn declarations(&self) -> impl Iterator<Item = (ModuleId, Span)> {
        let symbols = self.chunks.iter().flat_map(|chunk| &chunk.symbols);
        symbols.flat_map(|&id| &self.symbols.all[id].pieces).map(|piece| (piece.place.module, piece.declaration.code))
    }

    /// The modules whose text is in a chunk, sorted.
    pub fn sources(&self, chunk: ChunkId) -> &[ModuleId] {
        &self.chunks[chunk].sources
    }
}
