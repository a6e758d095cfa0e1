//! What the bundler plugins ask of a project, once it is declared.

use super::output::beside::{self, Import, Scripts};
use super::{BuildResult, OutputFile, Project, parallel, paths};
use crate::diagnostics::project as catalogue;

impl Project {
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
        result.diagnostics.extend(super::outdated::warning(graph));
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
