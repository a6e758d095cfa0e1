//! What the bundler plugins tell a project before it is declared, and ask of it afterwards.

use super::files::Files;
use super::output::beside::{self, Import, Scripts};
use super::resolve::Via;
use super::{BuildResult, OutputFile, Project, parallel, paths};
use crate::base::diagnostics::project as catalogue;
use crate::base::model::ResolutionMode;
use rustc_hash::FxHashMap;
use std::path::Path;
use std::sync::Arc;

/// Where a bundler looks for an import and tsc does not: by importer and specifier, the specifiers to try first.
pub type Redirects = FxHashMap<String, FxHashMap<String, Vec<String>>>;

impl Files {
    /// A redirect is resolved by tsc's rules, so it also finds a declaration file, which no bundler does.
    pub(super) fn resolve_import(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<(String, Via)> {
        let resolve = |specifier: &str| self.resolver.resolve(from, specifier, mode);
        let instead = self.options.redirects.get(from).and_then(|by_specifier| by_specifier.get(specifier));
        match instead.into_iter().flatten().find_map(|it| resolve(it)) {
            Some((path, _)) if paths::is_relative_specifier(specifier) => Some((path, Via::Relative)),
            Some((path, _)) => Some((path, Via::Alias)),
            None => resolve(specifier),
        }
    }
}

impl Project {
    /// Call it before the project is declared. The importers are spelled as in [`Project::imports`].
    pub fn redirect(&mut self, redirects: Redirects) {
        let by_importer = redirects.into_iter().map(|(importer, to)| (paths::from_native(Path::new(&importer)), to));
        Arc::make_mut(&mut self.options).redirects = by_importer.collect();
    }

    pub fn imports(&self) -> Vec<Import> {
        self.graph.as_ref().map(beside::imports).unwrap_or_default()
    }

    /// Writes nothing: the bundler does.
    pub fn emit_beside(&self, mut output: Scripts) -> BuildResult {
        let mut result = BuildResult { diagnostics: self.setup.diagnostics.clone(), ..BuildResult::default() };
        let Some(graph) = &self.graph else { return result };
        for path in output.scripts.iter_mut().map(|script| &mut script.path).chain([&mut output.out_dir]) {
            *path = paths::absolute(&self.options.cwd, path);
        }
        result.diagnostics.extend(graph.needed_modules().flat_map(|module| module.model.diagnostics.iter().cloned()));
        result.diagnostics.extend(super::old_outputs::warning(graph));
        let outputs = beside::plan(graph, &output, &mut result.diagnostics);
        let is_input = |path: &&String| graph.files.known(path).is_some_and(|id| graph.modules.contains_key(&id));
        let overwritten = outputs.iter().map(|output| &output.path).filter(is_input);
        result.diagnostics.extend(overwritten.map(|path| catalogue::would_overwrite_input().in_file(path, "")));
        result.files = parallel::map(outputs, |output| OutputFile {
            path: output.path,
            source: output.source,
            text: Some((output.print)()),
        });
        result
    }
}
