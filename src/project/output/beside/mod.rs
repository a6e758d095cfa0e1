//! Declarations beside the JavaScript that a bundler wrote, for the plugins.
//!
//! The bundler decides names and formats, and only once it has finished. So a project is declared once, and is laid
//! out here for each of the bundler's outputs.

mod assignment;
mod tree;

use super::{Destination, Output};
use crate::base::ColdSort;
use crate::base::diagnostics::Diagnostic;
use crate::project::graph::Graph;
use crate::project::paths;
use serde::{Deserialize, Serialize};

/// One of a bundler's outputs. Every path is absolute.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Scripts {
    pub out_dir: String,
    pub is_commonjs: bool,
    /// At least one.
    pub scripts: Vec<Script>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Script {
    /// An index into the project's entries.
    pub entry: usize,
    pub path: String,
    /// It has `module.exports = value` for the source's `export default value`.
    pub assigns_default: bool,
    /// Its default export is the source's `module.exports`.
    pub wraps_commonjs: bool,
    /// It has other exports than the default.
    pub has_names: bool,
}

/// A specifier that the bundler may understand differently.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Import {
    pub specifier: String,
    pub importer: String,
    pub target: Option<String>,
    /// Whether the target's types become part of the output.
    pub joins: bool,
    /// Otherwise only inference has asked for it.
    pub is_printed: bool,
}

pub fn plan<'g>(graph: &'g Graph, output: &Scripts, diagnostics: &mut Vec<Diagnostic>) -> Vec<Output<'g>> {
    let folders = graph.needed_modules().map(|module| paths::folder(&module.file.path));
    let root = paths::common_folder(folders).unwrap_or(&graph.files.settings.folder);
    // It only serves to settle specifiers and maps, so it must not look like a build beside the sources.
    let to = Destination { root: root.to_owned(), out_dir: paths::join(&output.out_dir, "types") };
    if graph.files.options.is_bundled() {
        return super::bundles::plan_beside(graph, output, &to, diagnostics);
    }
    super::shipped::keep_of_tree(graph, &to, diagnostics);
    tree::plan(graph, output, &to, diagnostics)
}

/// What the output imports, and what else the project's files asked for in vain.
pub fn imports(graph: &Graph) -> Vec<Import> {
    let mut imports = Vec::new();
    for module in graph.needed_modules() {
        imports.extend(module.model.specifiers.iter().zip(&module.targets).map(|(specifier, target)| Import {
            specifier: specifier.value.clone(),
            importer: paths::to_native(&module.file.path),
            target: target.map(|target| paths::to_native(&graph.files.get(target.file).path)),
            joins: target.is_some_and(|target| target.joins),
            is_printed: true,
        }));
    }
    let mut unresolved = Vec::new();
    for file in graph.files.all().iter().filter(|file| !graph.files.resolver.is_installed(&file.path)) {
        unresolved.extend(file.unresolved().into_iter().map(|specifier| (paths::to_native(&file.path), specifier)));
    }
    unresolved.cold_sort();
    let unprinted =
        |(importer, specifier)| Import { specifier, importer, target: None, joins: false, is_printed: false };
    imports.extend(unresolved.into_iter().map(unprinted));
    imports
}
