//! One output for each needed module, in the layout of the sources.

use super::rewrite::{self, Rewrites};
use super::{Destination, Output};
use crate::base::diagnostics::{Diagnostic, project as catalogue};
use crate::print::{self, Printed};
use crate::project::extension::{self, Kind};
use crate::project::graph::{DeclaredFile, Graph};
use crate::project::paths;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

pub fn plan<'g>(graph: &'g Graph, to: &'g Destination, diagnostics: &mut Vec<Diagnostic>) -> Vec<Output<'g>> {
    let mut outputs = Vec::with_capacity(graph.needed.len());
    let imported_whole = rewrite::imported_whole(graph);
    let mut sources_by_output = FxHashMap::default();
    for module in graph.needed_modules().filter(|module| !module.has_failed) {
        let file = &module.file;
        let Some(mirrored) = to.mirrored(&file.path) else {
            if file.is_source() {
                let root = paths::relative(&graph.files.settings.folder, &to.root).filter(|root| !root.is_empty());
                diagnostics.push(catalogue::outside_root(root.as_deref().unwrap_or(".")).in_file(&file.path, ""));
            }
            continue;
        };
        if !file.is_source() && to.holds(&file.path) {
            continue;
        }
        let path = match extension::declarations_of_component(&mirrored) {
            // `A.svelte.ts` needs the name `A.svelte.d.ts`. TypeScript looks for the component under the other one first.
            Some((stem, [other, ..])) if graph.files.resolver.disk.find(&file.path, &[".ts", ".js"]).is_some() => {
                [stem, other].concat()
            }
            _ if file.is_source() => print::declaration_name(&mirrored),
            _ => mirrored,
        };
        if let Some(other) = sources_by_output.insert(path.clone(), &*file.path) {
            diagnostics.push(catalogue::same_output(paths::name(other)).in_file(&file.path, ""));
            continue;
        }
        let rewrites = Rewrites::of(module, &path, graph, to, &imported_whole, diagnostics);
        let stamp = FxBuildHasher.hash_one((module.serial, &rewrites, to.is_beside_sources()));
        let layout = to.layout(graph, &path, [&*file.path]);
        let print = Box::new(move || print_module(module, &rewrites, &layout));
        outputs.push(Output { path, source: Some(file.path.to_string()), stamp: Some(stamp), print });
    }
    outputs
}

fn print_module(module: &DeclaredFile, rewrites: &Rewrites, layout: &print::Layout) -> Printed {
    if module.file.kind == Some(Kind::Json) {
        return Printed { code: module.file.contents().text().to_owned(), map: None };
    }
    print::print(&rewrites.apply(&module.model), layout)
}
