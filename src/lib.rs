//! Declaration files for JSDoc-typed JavaScript and for TypeScript, with no need of TypeScript.
//!
//! `docs/architecture.md` follows one file through the folders.

mod allocator;
pub mod base;
pub mod bind;
pub mod bundle;
pub mod components;
pub mod decode;
pub mod docs;
mod engine;
pub mod jsdoc;
pub mod link;
mod lower;
pub mod node;
pub mod print;
mod program;
pub mod project;
pub mod syntax;
mod types;

use base::diagnostics::Diagnostic;
use base::model::Model;
use base::options::EmitOptions;

/// The declarations of one file.
#[derive(Debug)]
pub struct Transpiled {
    pub code: String,
    pub map: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// The module specifiers that `code` names, each once, in order of appearance.
    pub imports: Vec<String>,
}

/// Declares one file on its own. The extension of `file_name` picks the language.
pub fn transpile(source: &str, file_name: &str, options: &EmitOptions) -> Transpiled {
    finish(declare(source, file_name, options), options)
}

/// The first half of [`transpile`], for callers that run the `transform` hook over [`Model::doc_slots`].
pub fn declare(source: &str, file_name: &str, options: &EmitOptions) -> Model {
    link::declare_alone(source, file_name, options, syntax::Reading::Skim)
}

/// The second half of [`transpile`].
pub fn finish(model: Model, options: &EmitOptions) -> Transpiled {
    let printed = print::print(&model, &print::Layout::beside_source(&model.file_name, options));
    Transpiled {
        code: printed.code,
        map: printed.map,
        imports: model.distinct_specifiers().into_iter().map(str::to_owned).collect(),
        diagnostics: model.diagnostics,
    }
}
