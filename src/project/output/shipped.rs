//! With entries, a warning about a declaration counts only if an entry reaches that declaration.

use super::Destination;
use super::bundles::Bundling;
use crate::base::diagnostics::{Diagnostic, Severity};
use crate::base::{ColdSort, Span};
use crate::bundle::{self, Bundle, ModuleId};
use crate::project::graph::Graph;
use rustc_hash::FxHashMap;

fn is_about_declaration(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Warning && !diagnostic.declarations.is_empty()
}

/// A tree has whole modules, so what the entries reach shows only by bundling it. Most builds are spared that.
pub fn keep_of_tree(graph: &Graph, to: &Destination, found: &mut Vec<Diagnostic>) {
    let is_entry = |path: &str| graph.files.known(path).is_some_and(|id| graph.roots.contains(&id));
    let may_go = |it: &Diagnostic| is_about_declaration(it) && !is_entry(&it.file_name);
    if !graph.files.options.has_entries() || !found.iter().any(may_go) {
        return;
    }
    let copies = graph.needed_modules().filter(|module| module.model.verbatim.is_some());
    let split = graph.declare_again(copies.map(|module| module.file.id).collect(), &graph.files.settings.emit);
    Bundling::new(graph, to, &to.out_dir, true)
        .with_modules(&split, &graph.roots, false, |input| keep_of_bundle(graph, &bundle::bundle(input), found));
}

/// The bundle's modules are the graph's needed ones, in their order.
pub fn keep_of_bundle(graph: &Graph, bundle: &Bundle, found: &mut Vec<Diagnostic>) {
    if !found.iter().any(is_about_declaration) {
        return;
    }
    let ids: FxHashMap<&str, ModuleId> = graph.needed_modules().map(|module| &*module.file.path).zip(0..).collect();
    let mut shipped: Vec<(ModuleId, Span)> = bundle.declarations().collect();
    shipped.cold_sort();
    found.retain(|it| {
        let Some(&module) = ids.get(&*it.file_name).filter(|_| is_about_declaration(it)) else { return true };
        // A bundle may take only some members of a `declare module` block.
        it.declarations.iter().any(|code| {
            let next = shipped.get(shipped.partition_point(|(id, span)| (*id, span.start) < (module, code.start)));
            next.is_some_and(|(id, span)| *id == module && span.start < code.end)
        })
    });
}
