//! A file's names: what each scope declares, what is assigned to exports, prototypes and `this`, and what JSDoc adds.
//!
//! Binding never looks at a type or at another file. A scope is bound when a name is first looked up in it, and a class
//! when its members are first asked for. No answer depends on what was asked before: each question first completes
//! whatever could add to its answer. That is why many threads can share a file.

mod assignments;
mod classes;
mod declaration;
mod declarations;
mod exports;
mod file;
mod functions;
mod head;
mod modifiers;
mod origin;
mod scope;
mod shared;
mod symbol;
mod table;
mod tags;
mod this_assignments;

pub use assignments::without_fallback;
pub use classes::ClassShape;
pub use declaration::{AssignedIn, Declaration, DeclarationKind, ImportBinding};
pub use file::File;
pub use functions::FunctionContext;
pub use head::{Head, HeadParam};
pub use origin::Origin;
pub use scope::{Binding, Scope, ScopeKind, This};
pub use shared::SharedFile;
pub use symbol::Symbol;
pub use table::Table;
pub use tags::{DocSignature, Typedef};

/// The export that `module.exports =` and `export =` declare.
pub const EXPORT_ASSIGNMENT: &str = "export=";
