//! A file's names: what each scope declares, what is assigned to exports, prototypes and `this`, and what JSDoc adds.
//!
//! Binding never looks at a type or at another file. A scope is bound when a name is first looked up in it.

mod assignments;
mod classes;
mod declarations;
mod exports;
mod file;
mod mentions;
mod scope;
mod symbol;
mod table;
mod tags;

pub use assignments::without_fallback;
pub use classes::ClassShape;
pub use file::File;
pub use mentions::Mentions;
pub use scope::{Binding, FunctionContext, Scope, ScopeKind, This};
pub use symbol::{Declaration, DeclarationKind, ImportBinding, Place, Symbol, Typedef};
pub use table::Table;
pub use tags::{DocParam, DocSignature};

/// The export that `module.exports =` and `export =` declare.
pub const EXPORT_ASSIGNMENT: &str = "export=";
