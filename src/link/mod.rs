//! Declares the files of a project, looking into other files wherever one cannot tell a type alone.
//!
//! Link does no I/O: a [`Host`] resolves and reads. Each thread has a [`Linker`] of its own, which outlines the files
//! that it needs and keeps them. What it infers is forgotten between files, so a result never depends on order.

mod alone;
mod linker;
mod program;
mod requests;

pub use alone::declare_alone;
pub use linker::Linker;
pub use requests::reference_requests;

use crate::model::{Model, ResolutionMode};
use crate::span::Span;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A file's number with its host. Numbers may differ from run to run: nothing is ordered by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(pub u32);

pub struct Source {
    /// The extension picks the language. It becomes [`Model::file_name`] and the diagnostics' file name.
    pub file_name: String,
    pub text: String,
}

/// The project as link sees it. Answers must not change while a [`Linker`] lives.
pub trait Host: Sync {
    /// `None` if the file cannot be read.
    fn source(&self, file: FileId) -> Option<Arc<Source>>;

    /// Whether `moduleDetection` makes the file a module, whatever its syntax.
    fn is_forced_module(&self, file: FileId) -> bool;

    /// The file that has a module's types, as tsc finds it: a source, a JSON file or a dependency's `.d.ts`.
    fn resolve(&self, from: FileId, specifier: &str, mode: ResolutionMode) -> Option<FileId>;

    /// The mode that a type must ask for to mean the module that the call `import(specifier)` loads.
    fn import_call_mode(&self, from: FileId, specifier: &str) -> ResolutionMode;

    /// How the output of `from` can name `to`, if it can: relative within the project, by package name outside it.
    fn specifier(&self, from: FileId, to: FileId) -> Option<(String, ResolutionMode)>;

    /// The files that may declare a global or an ambient module of this name, in a fixed order. Asked only on need.
    fn global_files_for(&self, name: &str) -> &[FileId];
}

/// What a file asks for, whether or not its declarations do.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub kind: RequestKind,
    pub specifier: String,
    /// In the source text.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RequestKind {
    /// `import`, `export from`, `import()` in code or in a type, `@import` and `require`.
    Module(ResolutionMode),
    /// `/// <reference path>`
    Path,
    /// `/// <reference types>`
    Types(ResolutionMode),
}

pub struct Linked {
    pub model: Model,
    /// All that tsc would follow from this file.
    pub requests: Vec<Request>,
    /// The other files that were looked into. A change to any other file leaves the model as it is.
    pub consulted: Vec<FileId>,
    /// The names that [`Host::global_files_for`] was asked about. A change to its answer, or to those files, matters too.
    pub consulted_globals: FxHashSet<Box<str>>,
}

/// What [`Linker::declare`] makes of a hand-written `.d.ts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HandWritten {
    /// Its text as it is, unless an option changes comments. Specifiers can still be rewritten.
    Copy,
    /// Its statements, one by one, for the bundler.
    Split,
}
