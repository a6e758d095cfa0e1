//! From a graph of models to files on disk: what goes where, then printing and writing on all cores.

pub mod atomic;
pub mod beside;
mod bundles;
pub mod report;
mod rewrite;
mod shipped;
mod tree;
mod write;

pub use write::{Writing, Written};

use super::disk::{self, GENERATED_MARK};
use super::graph::{DeclaredFile, Graph};
use super::paths;
use crate::base::diagnostics::{self, Diagnostic, project as catalogue};
use crate::print::{Layout, MapLayout, Printed};

/// A file to be written. It is printed only when its turn comes, so the texts need not all be in memory at once.
pub struct Output<'g> {
    pub path: String,
    /// The file that it declares or copies. A bundle has its entry, and a shared chunk none.
    pub source: Option<String>,
    /// Equal stamps at one path promise equal text, so that watch mode can pass over it.
    pub stamp: Option<u64>,
    pub print: Box<dyn FnOnce() -> Printed + Send + 'g>,
}

/// Where a build's outputs go.
pub struct Destination {
    /// The folder whose layout the output has.
    pub root: String,
    /// The same as `root` for declarations beside their sources.
    pub out_dir: String,
}

pub fn plan<'g>(graph: &'g Graph, to: &'g Destination, diagnostics: &mut Vec<Diagnostic>) -> Vec<Output<'g>> {
    if graph.files.options.is_bundled() {
        return bundles::plan(graph, to, diagnostics);
    }
    shipped::keep_of_tree(graph, to, diagnostics);
    tree::plan(graph, to, diagnostics)
}

/// In a bundle these are errors instead.
pub fn unresolved_imports(graph: &Graph) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for DeclaredFile { model, targets, file, .. } in
        graph.needed_modules().filter(|_| !graph.files.options.is_bundled())
    {
        let unresolved = model.specifiers.iter().zip(targets).filter(|(_, to)| to.is_none()).map(|(it, _)| it);
        let paths = unresolved.filter(|it| paths::is_relative_specifier(&it.value) && !rewrite::is_asset(&it.value));
        let problems = paths.map(|it| catalogue::unresolved_import(it.source, &it.value)).collect();
        found.extend(diagnostics::locate_all(problems, &file.path, file.contents().text()));
    }
    found
}

impl Destination {
    pub fn of(graph: &Graph) -> Destination {
        let settings = &graph.files.settings;
        let root = settings.root_dir.as_deref().or_else(|| common_source_folder(graph)).unwrap_or(&settings.folder);
        // An output folder that is the root by another name is no safer to write to.
        let out_dir = settings.out_dir.as_deref().filter(|out_dir| disk::real_path(out_dir) != disk::real_path(root));
        Destination { root: root.to_owned(), out_dir: out_dir.unwrap_or(root).to_owned() }
    }

    pub fn is_beside_sources(&self) -> bool {
        self.out_dir == self.root
    }

    /// The place of a file of the project in the output, under the same name. One outside the root has none.
    pub fn mirrored(&self, path: &str) -> Option<String> {
        if self.is_beside_sources() {
            return Some(path.to_owned());
        }
        paths::within(&self.root, path).map(|rest| paths::join(&self.out_dir, rest))
    }

    /// Whether a hand-written file is among the outputs already, and needs no copy.
    pub fn holds(&self, path: &str) -> bool {
        self.is_beside_sources() || paths::contains(&self.out_dir, path) && !paths::contains(&self.out_dir, &self.root)
    }

    /// How to print the output at `path`, which declares `sources`.
    pub fn layout<'s>(&self, graph: &Graph, path: &str, sources: impl IntoIterator<Item = &'s str>) -> Layout {
        let emit = &graph.files.settings.emit;
        let (folder, name) = paths::split(path);
        // Between drives there is no relative path, and an absolute one would tie the output to this machine.
        let relative = |source| paths::relative(folder, source).unwrap_or_else(|| paths::name(source).to_owned());
        let map = || MapLayout { file: name.to_owned(), sources: sources.into_iter().map(relative).collect() };
        Layout {
            new_line: emit.new_line,
            banner: self.is_beside_sources().then_some(GENERATED_MARK),
            map: emit.declaration_map.then(map),
        }
    }
}

/// The root that TypeScript 5.9 chose, and that version 6 still does without a config.
pub fn common_source_folder(graph: &Graph) -> Option<&str> {
    // With entries no tsc layout is at stake, so hand-written files count too and can all be copied.
    let counted = graph.needed_modules().filter(|module| module.file.is_source() || graph.files.options.has_entries());
    let own = counted.map(|module| &*module.file.path).filter(|path| !graph.files.resolver.is_installed(path));
    paths::common_folder(own.map(paths::folder))
}
