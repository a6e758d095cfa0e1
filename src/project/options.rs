//! What a caller asks of a build. `None` leaves the choice to the config.

use crate::base::options::EmitOptions;

#[derive(Clone, Debug, Default)]
pub struct BuildOptions {
    /// Absolute. The other paths start from it.
    pub cwd: String,
    /// A config file, or its folder.
    pub project: Option<String>,
    pub ignore_config: bool,
    /// Files, folders and patterns that take the place of the config's file list.
    pub include: Vec<String>,
    pub entries: Vec<Entry>,
    pub root_dir: Option<String>,
    pub out_dir: Option<String>,
    pub declaration_dir: Option<String>,
    pub project_references: bool,
    pub keep_aliases: bool,
    pub rewrite_extensions: bool,
    /// A specifier or its first segments, and the path or package that takes their place.
    pub alias: Vec<(String, String)>,
    pub redirects: super::plugin::Redirects,
    pub bundle: bool,
    pub format: Option<Format>,
    pub external: Vec<External>,
    pub inline: Vec<String>,
    /// Entries that are named after the `declare module` blocks to write.
    pub modules: Vec<Entry>,
    /// Only the globals and augmentations that the entries have or import for effect are published.
    pub has_explicit_globals: bool,
    pub write: Option<bool>,
    /// Also write the outputs that have not changed.
    pub force: bool,
    /// Remove the outputs instead of writing them.
    pub clean: bool,
    /// The caller only reports, so results need not carry the outputs' text.
    pub omits_text: bool,
    pub emit: EmitOptions,
    /// The `compilerOptions` that the caller set, which win over the config's.
    pub compiler_options: Vec<(String, serde_json::Value)>,
    /// The caller set `jsdoc.comments`, so `removeComments` does not apply.
    pub has_comments_option: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// `None` in a list of entries.
    pub name: Option<String>,
    pub path: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Esm,
    Cjs,
}

#[derive(Clone, Debug)]
pub enum External {
    /// A specifier, and its subpaths.
    Name(String),
    Pattern(regress::Regex),
}

impl BuildOptions {
    pub fn is_bundled(&self) -> bool {
        self.bundle || !self.modules.is_empty()
    }

    pub fn all_entries(&self) -> &[Entry] {
        if self.modules.is_empty() { &self.entries } else { &self.modules }
    }

    /// Whether only what the entries' types reach is emitted.
    pub fn has_entries(&self) -> bool {
        !self.all_entries().is_empty()
    }

    pub fn is_external(&self, specifier: &str) -> bool {
        self.external.iter().any(|external| match external {
            External::Name(name) => subpath(name, specifier).is_some(),
            External::Pattern(pattern) => pattern.find(specifier).is_some(),
        })
    }

    pub fn is_inlined(&self, specifier: &str) -> bool {
        self.is_bundled() && self.inline.iter().any(|name| subpath(name, specifier).is_some())
    }
}

/// What `specifier` has after `name`: nothing, or a slash and more.
pub fn subpath<'s>(name: &str, specifier: &'s str) -> Option<&'s str> {
    specifier.strip_prefix(name).filter(|rest| rest.is_empty() || rest.starts_with('/') || name.ends_with('/'))
}
