//! The comment rewriter.

mod hook;

pub use hook::{Doc, DocSlot, DocTag, DocTarget};
