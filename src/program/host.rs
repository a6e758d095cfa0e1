//! What a program needs from the project around it.

use super::{Question, Survey};
use crate::base::FileId;
use crate::base::model::ResolutionMode;
use crate::bind::SharedFile;
use crate::syntax::types::ModuleRef;

/// Answers must not change while a [`Program`](super::Program) lives.
pub trait Host: Sync {
    /// `None` if the file cannot be read.
    fn file(&self, file: FileId) -> Option<&SharedFile>;

    /// The file that has a module's types, as tsc finds it: a source, a JSON file or a dependency's `.d.ts`.
    ///
    /// This and [`Host::survey`] are the only ways from one file to another, so they show what depends on what.
    fn resolve(&self, from: FileId, module: &ModuleRef) -> Option<FileId>;

    /// Whether a specifier that does not resolve names JavaScript that is installed without types.
    fn is_untyped(&self, from: FileId, specifier: &str) -> bool;

    /// Whether the file is in `node_modules`.
    fn is_installed(&self, file: FileId) -> bool;

    /// The format that the file's extension or its `package.json` gives it.
    fn format(&self, file: FileId) -> Option<Format>;

    /// Whether [`Host::specifier`] is a relative path.
    fn is_relative(&self, from: FileId, to: FileId) -> bool;

    /// How the output of `from` can name `to`, if it can: relative within the project, by package name outside it.
    fn specifier(&self, from: FileId, to: FileId) -> Option<(String, ResolutionMode)>;

    /// The mode that a type must ask for to mean the module that the call `import(specifier)` loads.
    fn import_call_mode(&self, from: FileId, specifier: &str) -> ResolutionMode;

    /// Whether whoever installs the package of `from` gets that of `to`.
    fn may_depend_on(&self, from: FileId, to: FileId) -> bool;

    /// The specifiers that the package of a file offers, shortest first.
    fn package_entries(&self, file: FileId) -> Vec<String>;

    /// It reads every file within reach, so it is asked for only on need.
    fn survey(&self, reach: Reach) -> &Survey;

    /// Tells what the survey was asked, and for which file's text. With `None`, any file may depend on the answer.
    fn note_question(&self, asker: Option<FileId>, question: Question);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Esm,
    CommonJs,
}

/// How far a survey follows imports and references from the project's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Not into installed packages.
    Own,
    All,
}
