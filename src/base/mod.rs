//! What many layers name, and that depends on none of them.

mod bump;
pub mod diagnostics;
mod ids;
mod literal;
pub mod model;
pub mod names;
pub mod options;
mod sort;
mod span;
pub mod stack;
mod stuck;

pub use bump::{Bump, BumpVec};
pub use ids::FileId;
pub use literal::Literal;
pub use model::Meaning;
pub use sort::ColdSort;
pub use span::Span;
pub use stuck::Stuck;

/// Deeper than this, brackets, types and expressions get a diagnostic.
pub const MAX_NESTING: u32 = 2_500;
