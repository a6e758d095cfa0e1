//! All the files of a build, and what their names mean across them. It knows no types and does no I/O.
//!
//! [`Names`] answers every question. Each worker has its own, over one [`Program`] that all share. A [`Host`] reads and
//! resolves. Every answer depends on the files alone, never on what was asked before or on which thread.
//!
//! Declarations that merge stay separate symbols, each in its own file. They are the *parts* of the merged symbol, and
//! the first of them, the *canonical* one, stands for all.

mod aliases;
mod augmentations;
mod cache;
mod export_index;
mod exports;
mod glance;
mod globals;
mod host;
mod joint;
mod jsx;
mod members;
mod merging;
mod modules;
mod names;
pub mod requests;
mod shared;
mod standard;
mod summary;
mod survey;
mod type_names;

pub use host::{Format, Host, Reach};
pub use jsx::{JsxSource, jsx_source};
pub use members::Members;
pub use names::{Found, Names};
pub use requests::{Request, RequestKind};
pub use shared::Program;
pub use standard::{LibSet, is_lib_name, is_standard_global, is_standard_type};
pub use summary::Summary;
pub use survey::{Question, Survey};
pub use type_names::Named;
