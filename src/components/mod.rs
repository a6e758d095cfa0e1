//! Turns a framework's component into an ordinary module that exports the same, so that no later layer knows of either.
//!
//! A translation sees one file, and no types. What needs them is left to the engine, or to the consumer's compiler.

mod common;
mod placing;
mod svelte;
mod translation;
mod vue;

pub use translation::{ScriptLanguage, Translation};

use crate::base::stack::on_large_stack;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framework {
    Vue,
    Svelte,
}

impl Framework {
    /// By the extension, in any letter case.
    pub fn of(file_name: &str) -> Option<Framework> {
        let (_, extension) = file_name.strip_suffix(['e', 'E'])?.rsplit_once('.')?;
        let all = [("vu", Framework::Vue), ("svelt", Framework::Svelte)];
        all.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(extension)).map(|(_, framework)| framework)
    }
}

/// `None` for a file that is no component, and no module with runes.
pub fn translate(source: &str, file_name: &str) -> Option<Translation> {
    let Some(framework) = Framework::of(file_name) else { return svelte::translate_module(source, file_name) };
    Some(on_large_stack(|| match framework {
        Framework::Vue => vue::translate(source, file_name),
        Framework::Svelte => svelte::translate(source, file_name),
    }))
}
