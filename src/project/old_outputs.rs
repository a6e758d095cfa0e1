//! Notices declarations that tsc once wrote beside the sources. They pass for hand-written, and hide every later edit.

use super::extension::{self, Kind};
use super::graph::Graph;
use super::{disk, paths};
use crate::base::diagnostics::{Diagnostic, project as catalogue};

/// One warning speaks for all such files.
pub fn warning(graph: &Graph) -> Option<Diagnostic> {
    let files = &graph.files;
    let manifest = paths::join(&files.settings.folder, "package.json");
    let is_own = |path: &str| !files.resolver.is_installed(path) && files.resolver.packages.are_same(path, &manifest);
    let declarations = graph.needed_modules().map(|it| &it.file).filter(|file| file.kind == Some(Kind::Declaration));
    let with_source = declarations.filter_map(|file| {
        let (stem, extension, family) = extension::split(&file.path)?;
        let source = files.resolver.disk.find(stem, &family[family.iter().position(|it| *it == extension)? + 1..])?;
        (files.settings.specs.allow_js && extension::is_source(&source) && is_own(&source)).then_some((file, source))
    });
    let winners: Vec<_> = with_source.collect();
    let generated: Vec<_> =
        winners.iter().filter(|(file, source)| looks_generated(&file.path, file.contents().text(), source)).collect();
    if let Some((file, source)) = generated.first() {
        return Some(catalogue::looks_generated(paths::name(source), generated.len() - 1).in_file(&file.path, ""));
    }
    let declares_nothing = !files.options.has_entries() && !graph.needed_modules().any(|it| it.file.is_source());
    let (file, _) = winners.first().filter(|_| declares_nothing && !graph.stand_ins.is_empty())?;
    Some(catalogue::every_source_gave_way().in_file(&file.path, ""))
}

fn looks_generated(path: &str, text: &str, source: &str) -> bool {
    let read = |path: &str| String::from_utf8_lossy(&disk::read(path).unwrap_or_default()).into_owned();
    let has_made_up_name = ["declare const _exports", "declare function _exports", "declare function _default"]
        .iter()
        .any(|start| text.contains(start));
    // tsc copies comments with their types, which nobody writes in a declaration file.
    let has_copied_tag = || {
        let is_typed = |line: &&str| {
            ["@param {", "@returns {", "@return {", "@type {", "@typedef {"].iter().any(|tag| line.contains(tag))
        };
        let mut typed = text.lines().filter(is_typed).map(str::trim).peekable();
        let source = if typed.peek().is_some() { read(source) } else { String::new() };
        typed.take(20).any(|line| source.contains(line))
    };
    // The declarations of JavaScript that was itself compiled map to what it was compiled from.
    let maps_to_source = || {
        let map: serde_json::Value = serde_json::from_str(&read(&format!("{path}.map"))).unwrap_or_default();
        map["sources"][0].as_str().is_some_and(|it| paths::written(paths::folder(path), it) == source)
    };
    has_made_up_name || has_copied_tag() || text.contains("//# sourceMappingURL=") && maps_to_source()
}
