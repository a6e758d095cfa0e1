//! The addon: JavaScript values in, JavaScript values out, and no logic of its own.
//!
//! Every exported function runs inside [`entry::guard`] or [`entry::spawn`], so no panic reaches Node.

pub mod entry;
pub mod exit;
pub mod fix;
pub mod hook;
pub mod options;
mod plugin;
pub mod project;
mod project_options;
mod source;
pub mod text;
pub mod trace;
pub mod transpile;
