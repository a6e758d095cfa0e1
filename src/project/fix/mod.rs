//! `--fix`: writes the annotations that the warnings ask for, with types from tsc's own declarations.
//!
//! The caller runs tsc between [`Fixer::ask`] and [`Fixer::propose`]. Edits are tried in memory and the project is
//! declared again, until nothing more can be fixed. The caller has tsc check them, and only [`Fixer::apply`] replaces a
//! file.

mod annotate;
mod answer;
mod declarations;
pub(super) mod dropped;
mod gaps;
mod insertions;
mod packages;
pub(super) mod question;
mod replace;
mod sites;
mod style;

use super::files::Contents;
use super::graph::{DeclaredFile, Graph};
use super::options::BuildOptions;
use super::{Project, is_error, parallel};
use crate::base::diagnostics::fix::{self as catalogue, Reason};
use crate::base::diagnostics::{Diagnostic, Locator, Problem};
use crate::base::stack::on_large_stack;
use crate::link::{FileId, Source};
use insertions::Insertions;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// An annotation can bring a private declaration into the output, and with it a new warning. That is rarely deep.
const MAX_ROUNDS: usize = 6;

pub struct Fixer {
    project: Project,
    is_dry_run: bool,
    temporary: String,
    faults: Vec<Diagnostic>,
    /// By path.
    changes: BTreeMap<Arc<str>, Change>,
    rejected: FxHashMap<FileId, Reason>,
    gaps_before: usize,
    /// By path and the warning's start.
    reasons: FxHashMap<(String, u32), Reason>,
}

struct Change {
    file: FileId,
    original: Arc<Source>,
    insertions: Insertions,
}

/// How the caller's search for tsc and its run went.
#[derive(Deserialize)]
pub struct Run {
    name: String,
    timeout: f64,
    memory: f64,
    /// `None` if there is no TypeScript.
    version: Option<String>,
    /// `None` if it was not run.
    output: Option<String>,
    stopped: Option<String>,
    /// The files whose edits would break the type check, each with tsc's error.
    #[serde(default)]
    breaking: BTreeMap<String, String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Edit {
    pub file_name: String,
    start: u32,
    end: u32,
    text: String,
    line: u32,
    column: u32,
}

#[derive(Serialize)]
pub struct FixResult {
    pub edits: Vec<Edit>,
    pub diagnostics: Vec<Diagnostic>,
    fixed: usize,
}

impl Fixer {
    pub fn new(options: BuildOptions, is_dry_run: bool) -> Fixer {
        let project = Project::new(BuildOptions { write: Some(false), clean: false, omits_text: true, ..options });
        let (temporary, faults, changes, rejected, reasons) = Default::default();
        Fixer { project, is_dry_run, temporary, faults, changes, rejected, gaps_before: 0, reasons }
    }

    /// The project's folder, a config for tsc and all the sources, unless there is nothing to fix.
    pub fn ask(&mut self, temporary: String) -> Option<(String, serde_json::Value, Vec<String>)> {
        self.temporary = temporary;
        self.project.declare();
        self.gaps_before = self.project.graph().map_or(0, count_gaps);
        let graph = self.project.graph().filter(|_| self.gaps_before > 0)?;
        let is_config_broken = self.project.setup.diagnostics.iter().any(is_error);
        (!is_config_broken).then(|| {
            (graph.files.settings.folder.clone(), question::config(graph, &self.temporary), question::sources(graph))
        })
    }

    /// Whether this version of TypeScript can be trusted with the project. If not, the result will say why.
    pub fn accepts(&mut self, version: &str) -> bool {
        let Some(graph) = self.project.graph() else { return false };
        let mut numbers = version.split('.').map(|part| part.parse::<u32>().unwrap_or(0));
        match (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)) {
            (..5, _) | (5, ..6) => self.faults.push(graph.files.settings.place(catalogue::typescript_too_old(version))),
            (7.., _) => self.faults.extend(dropped::first_in(graph, version)),
            _ => {}
        }
        self.faults.is_empty()
    }

    /// The path and the new text of each file that would change. It may be asked again, with more that is `breaking`.
    pub fn propose(&mut self, run: &Run) -> Vec<(String, String)> {
        let Some(output) = run.output.as_ref().filter(|_| self.fault_of(run).is_none()) else { return Vec::new() };
        for (path, error) in &run.breaking {
            self.take_back(&[path.as_str().into()], &Reason::BreaksCheck(error.clone()));
        }
        (0..MAX_ROUNDS).take_while(|_| self.round(output)).count();
        let text = |change: &Change| change.insertions.apply(&change.original.text);
        self.changes.iter().map(|(path, change)| (path.to_string(), text(change))).collect()
    }

    pub fn apply(&mut self, run: &Run) -> FixResult {
        if let Some(graph) = self.project.graph().filter(|_| self.gaps_before > 0 && self.faults.is_empty()) {
            self.faults.extend(self.fault_of(run).map(|problem| graph.files.settings.place(problem)));
        }
        if !self.faults.is_empty() {
            self.take_back(&self.changes.keys().cloned().collect::<Vec<_>>(), &Reason::Rejected);
        } else if !self.is_dry_run {
            self.replace_files();
        }
        let mut diagnostics = std::mem::take(&mut self.faults);
        diagnostics.extend(self.project.emit().diagnostics.into_iter().map(|diagnostic| self.explained(diagnostic)));
        let fixed = self.gaps_before.saturating_sub(self.project.graph().map_or(0, count_gaps));
        FixResult { edits: self.changes.values().flat_map(Change::edits).collect(), diagnostics, fixed }
    }

    fn fault_of(&self, run: &Run) -> Option<Problem> {
        let has_written = || std::path::Path::new(&self.temporary).join("out").exists();
        Some(match (&run.version, run.stopped.as_deref(), &run.output) {
            _ if self.project.setup.diagnostics.iter().any(is_error) => return None,
            (None, ..) => catalogue::typescript_not_found(&run.name),
            (_, Some("memory"), _) => catalogue::tsc_too_large(run.memory),
            (_, Some(_), _) => catalogue::tsc_too_slow(run.timeout),
            (_, _, Some(output)) if !has_written() => catalogue::tsc_wrote_nothing(output),
            _ => return None,
        })
    }

    /// Annotates what it can, in memory. Returns whether there was anything.
    fn round(&mut self, tsc_output: &str) -> bool {
        let Some(graph) = self.project.graph() else { return false };
        let work = |module: &DeclaredFile| {
            let outcome = if let Some(reason) = self.rejected.get(&module.file.id) {
                gaps::Outcome::refused(module, reason)
            } else {
                on_large_stack(|| gaps::close(module, graph, &self.temporary, tsc_output))
            };
            (module.file.clone(), outcome)
        };
        let outcomes =
            parallel::map(graph.needed_modules().filter(|module| !module.model.gaps.is_empty()).collect(), work);

        self.reasons.clear();
        let mut texts = Vec::new();
        for (file, gaps::Outcome { insertions, reasons }) in outcomes {
            self.reasons.extend(reasons.into_iter().map(|(start, reason)| ((file.path.to_string(), start), reason)));
            let Some(original) = file.contents().source.clone().filter(|_| !insertions.is_empty()) else { continue };
            let new = || Change { file: file.id, original, insertions: Insertions::default() };
            let change = self.changes.entry(file.path.clone()).or_insert_with(new);
            change.insertions.add(insertions);
            texts.push((file.id, change.insertions.apply(&change.original.text)));
        }
        let has_changed = !texts.is_empty();
        self.declare_with(texts);

        // Only files without errors are annotated, so an error now is our fault.
        let has_error = |change: &Change| {
            let module = self.project.graph().and_then(|graph| graph.modules.get(&change.file));
            module.is_some_and(|module| module.model.diagnostics.iter().any(is_error))
        };
        let broken: Vec<_> =
            self.changes.iter().filter(|(_, change)| has_error(change)).map(|(path, _)| path.clone()).collect();
        self.take_back(&broken, &Reason::Rejected);
        has_changed
    }

    fn declare_with(&mut self, texts: Vec<(FileId, String)>) {
        let Some(graph) = self.project.graph.as_mut().filter(|_| !texts.is_empty()) else { return };
        let (old_globals, changed) = (graph.globals_if_consulted(), texts.iter().map(|(id, _)| *id).collect());
        for (id, text) in texts {
            let file = graph.files.get(id);
            let source = Some(Arc::new(Source { file_name: file.path.to_string(), text }));
            let fault = file.contents().fault.clone();
            graph.files.replace(id, Contents::new(source, fault));
        }
        graph.outdate(&changed, old_globals);
        self.project.declare();
    }

    fn take_back(&mut self, paths: &[Arc<str>], reason: &Reason) {
        let changes: Vec<Change> = paths.iter().filter_map(|path| self.changes.remove(path)).collect();
        self.reasons.retain(|(path, _), _| !paths.iter().any(|taken| **taken == **path));
        self.rejected.extend(changes.iter().map(|change| (change.file, reason.clone())));
        self.declare_with(changes.into_iter().map(|change| (change.file, change.original.text.clone())).collect());
    }

    fn replace_files(&mut self) {
        let replace = |(path, change): (&Arc<str>, &Change)| {
            let original = &change.original.text;
            replace::replace(path, original, &change.insertions.apply(original))
                .err()
                .map(|error| (path.clone(), error))
        };
        let failures: Vec<_> = parallel::map(self.changes.iter().collect(), replace).into_iter().flatten().collect();
        self.faults.extend(failures.iter().map(|(path, error)| catalogue::cannot_replace(error).in_file(path, "")));
        self.take_back(&failures.iter().map(|(path, _)| path.clone()).collect::<Vec<_>>(), &Reason::Rejected);
    }

    /// Adds why it was not fixed, and after a dry run moves it to its place in the file as that still is.
    fn explained(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Some(reason) = self.reasons.get(&(diagnostic.file_name.clone(), diagnostic.start)) {
            diagnostic.help = Some(reason.help());
        }
        match self.changes.get(diagnostic.file_name.as_str()).filter(|_| self.is_dry_run) {
            Some(change) => change.in_original(diagnostic),
            None => diagnostic,
        }
    }
}

impl Change {
    fn edits(&self) -> impl Iterator<Item = Edit> {
        let mut locator = Locator::new(&self.original.text);
        self.insertions.0.iter().map(move |insertion| {
            let (at, file_name) = (locator.position(insertion.at), self.original.file_name.clone());
            let (line, column) = (at.line + 1, at.column + 1);
            Edit { file_name, start: at.offset, end: at.offset, text: insertion.text.clone(), line, column }
        })
    }

    fn in_original(&self, diagnostic: Diagnostic) -> Diagnostic {
        let fixed = self.insertions.apply(&self.original.text);
        let mut locator = Locator::new(&self.original.text);
        let [start, end] = [diagnostic.start, diagnostic.end]
            .map(|units| locator.position(self.insertions.original_place(gaps::byte_offset(&fixed, units))));
        Diagnostic {
            start: start.offset,
            end: end.offset,
            line: start.line + 1,
            column: start.column + 1,
            ..diagnostic
        }
    }
}

fn count_gaps(graph: &Graph) -> usize {
    graph.needed_modules().map(|module| module.model.gaps.len()).sum()
}
