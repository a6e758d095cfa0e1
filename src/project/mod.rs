//! Whole projects: the only part of the crate that touches the disk.
//!
//! A build is [`Project::declare`], then the caller's hook over [`Project::models_for_hook`], then [`Project::emit`].
//! Watch mode repeats that after each [`Project::refresh`].

mod archive;
pub mod config;
mod crawl;
mod dependencies;
pub mod disk;
pub mod extension;
pub mod files;
pub mod fix;
mod globals;
pub mod graph;
mod host;
mod old_outputs;
pub mod options;
mod outdate;
pub mod output;
mod parallel;
pub mod paths;
mod plugin;
pub mod pool;
mod refresh;
pub mod resolve;
mod star_exports;
pub mod trace;
mod verify;
mod watched;

use crate::base::diagnostics::{Diagnostic, Severity, project as catalogue};
use crate::base::model::Model;
use crate::base::{ColdSort, FileId};
use crate::print::Printed;
use config::{FileList, FileSpecs, Loaded, Setting};
use disk::Disk;
use files::Files;
use graph::Graph;
use options::BuildOptions;
use output::{Destination, Writing, Written};
use resolve::Resolver;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub struct Project {
    options: Arc<BuildOptions>,
    /// Set it from any thread to end a build between two files.
    pub is_cancelled: Arc<AtomicBool>,
    setup: Setup,
    /// `None` until the first build, and while the config is broken.
    graph: Option<Graph>,
    written: Written,
}

/// What reading the config and listing the files gave, beside the graph's settings and roots.
#[derive(Default)]
struct Setup {
    is_done: bool,
    configs: Vec<String>,
    diagnostics: Vec<Diagnostic>,
    default_root_at: Option<Setting>,
    shadowed: Vec<String>,
    generated: Vec<String>,
}

#[derive(Default)]
pub struct BuildResult {
    pub files: Vec<OutputFile>,
    /// The configs, manifests and files that the output depends on, but for installed packages.
    pub inputs: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// The outputs that changed on disk.
    pub written: Vec<String>,
    pub removed: Vec<String>,
    /// The sources that gave way to a `.ts` or `.d.ts` of the same name.
    pub shadowed: Vec<String>,
    /// The relative imports in the output that lead to no file. They are as tsc writes them, so they are no warnings.
    pub unresolved: Vec<Diagnostic>,
    pub tsc_would_write_javascript: bool,
}

pub struct OutputFile {
    pub path: String,
    pub source: Option<String>,
    /// `None` if it is the same as in the last result, or the caller wants no text.
    pub text: Option<Printed>,
}

impl Project {
    pub fn new(options: BuildOptions) -> Project {
        let (is_cancelled, setup, written) = Default::default();
        Project { options: Arc::new(options), is_cancelled, setup, graph: None, written }
    }

    pub fn options(&self) -> &BuildOptions {
        &self.options
    }

    pub fn graph(&self) -> Option<&Graph> {
        self.graph.as_ref()
    }

    pub fn declare(&mut self) {
        if !self.setup.is_done {
            self.set_up();
        }
        if let Some(graph) = &mut self.graph {
            graph.update(&self.is_cancelled);
        }
    }

    /// Calls `hook` on each model that it has not had yet, in the order of their paths.
    pub fn models_for_hook<E>(&mut self, mut hook: impl FnMut(&mut Model) -> Result<(), E>) -> Result<(), E> {
        let Some(Graph { needed, modules, .. }) = &mut self.graph else { return Ok(()) };
        for id in needed {
            if let Some(module) = modules.get_mut(id).filter(|module| module.awaits_hook) {
                hook(&mut module.model)?;
                module.awaits_hook = false;
            }
        }
        Ok(())
    }

    pub fn emit(&mut self) -> BuildResult {
        let mut result = BuildResult {
            inputs: self.inputs(),
            diagnostics: self.setup.diagnostics.clone(),
            shadowed: self.setup.shadowed.clone(),
            ..BuildResult::default()
        };
        let Some(graph) = &self.graph else { return result };
        let (settings, to) = (&graph.files.settings, Destination::of(graph));
        result.diagnostics.extend(self.changed_default_root(graph, &to));
        result.diagnostics.extend(old_outputs::warning(graph));
        let first_of_files = result.diagnostics.len();
        result.diagnostics.extend(graph.needed_modules().flat_map(|module| module.model.diagnostics.iter().cloned()));
        let unread_roots = graph.roots.iter().filter_map(|id| graph.modules.get(id)).filter(|module| module.has_failed);
        result.diagnostics.extend(unread_roots.flat_map(|module| module.model.diagnostics.iter().cloned()));
        let outputs = output::plan(graph, &to, &mut result.diagnostics);
        result.diagnostics[first_of_files..].cold_sort_by(|a, b| (&a.file_name, a.start).cmp(&(&b.file_name, b.start)));
        result.diagnostics.dedup();

        let writing = Writing::new(graph, &to);
        if self.options.clean {
            result.diagnostics = self.setup.diagnostics.iter().filter(|it| is_error(it)).cloned().collect();
            if settings.write {
                writing.clean(&outputs, &self.setup.generated, &mut result);
            }
        } else {
            let writes = settings.write && !(settings.no_emit_on_error && result.diagnostics.iter().any(is_error));
            writing.run(outputs, &mut self.written, writes, &self.is_cancelled, &mut result);
            result.unresolved = output::unresolved_imports(graph);
            // tsc refuses to write JavaScript over its own source.
            let has_script_output = settings.out_dir.is_some() || graph.needed_modules().any(is_typescript);
            result.tsc_would_write_javascript = writes && settings.tsc_would_write_javascript && has_script_output;
        }
        result
    }

    /// Reads the config and lists the files. Returns those whose imports now lead elsewhere, if the graph was kept.
    fn set_up(&mut self) -> Option<Vec<FileId>> {
        let old_graph = self.graph.take();
        self.setup = Setup { is_done: true, ..Setup::default() };
        let config_path =
            config::find_config(&self.options).map_err(|fault| self.setup.diagnostics.push(*fault)).ok()?;
        let disk = Arc::new(Disk::new(config_path.as_deref().map_or(&self.options.cwd, paths::folder)));
        let Loaded { settings, inputs, diagnostics, default_root_at, is_broken } =
            config::load(config_path.as_deref(), &self.options, &disk);
        self.setup = Setup { is_done: true, configs: inputs, diagnostics, default_root_at, ..Setup::default() };
        if is_broken {
            return None;
        }

        let FileList { files: listed, shadowed, generated, diagnostics } = settings.specs.list(&disk);
        self.setup.diagnostics.extend(diagnostics);
        self.setup.generated = generated;
        let resolver = Resolver::new(&settings.resolve, &settings.folder, self.options.clone(), disk);
        let (mut graph, rerouted) = match old_graph.filter(|graph| graph.files.settings == settings) {
            Some(mut graph) => {
                let rerouted = graph.files.resolve_again(resolver, listed);
                (graph, Some(rerouted))
            }
            None => (Graph::new(Files::new(self.options.clone(), settings, resolver, listed)), None),
        };
        let files = &graph.files;
        if self.options.has_entries() {
            graph.roots = self.find_entries(files)?;
        } else {
            self.setup.diagnostics.extend(files.listed.is_empty().then(|| no_inputs(files)).flatten());
            graph.roots = files.listed.iter().map(|path| files.id(path)).collect();
            graph.stand_ins = shadowed.iter().map(|(_, winner)| files.id(winner)).collect();
            self.setup.shadowed =
                shadowed.into_iter().map(|(loser, _)| loser).filter(|it| extension::is_source(it)).collect();
        }
        self.graph = Some(graph);
        rerouted
    }

    /// One for each entry, or `None` if any is missing.
    fn find_entries(&mut self, files: &Files) -> Option<Vec<FileId>> {
        let find = |entry: &options::Entry| {
            let path = files.resolver.disk.true_case(&paths::absolute(&self.options.cwd, &entry.path));
            let found = files.resolver.file_or_folder(&path);
            match &found {
                Some(found) if *found != path && files.resolver.disk.is_file(&path) => self.setup.shadowed.push(path),
                Some(_) => {}
                None => self.setup.diagnostics.push(catalogue::entry_not_found().in_file(&path, "")),
            }
            found.map(|path| files.id(&path))
        };
        let found: Vec<_> = self.options.all_entries().iter().map(find).collect();
        found.into_iter().collect()
    }

    fn changed_default_root(&self, graph: &Graph, to: &Destination) -> Option<Diagnostic> {
        let setting = self.setup.default_root_at.as_ref().filter(|_| !to.is_beside_sources())?;
        let old_root = output::common_source_folder(graph).filter(|old_root| *old_root != to.root)?;
        Some(setting.place(catalogue::root_dir_changed(&paths::relative_specifier(&to.root, old_root)?)))
    }

    pub fn inputs(&self) -> Vec<String> {
        let mut inputs = self.setup.configs.clone();
        if let Some(graph @ Graph { files, .. }) = &self.graph {
            let is_input = |file: &Arc<files::File>| {
                file.is_read() && file.contents().source.is_some() && !files.resolver.is_installed(&file.path)
            };
            let consulted = graph.consulted_files().into_iter().map(|id| files.get(id));
            inputs.extend(consulted.filter(is_input).map(|file| file.path.to_string()));
            let manifest = files.resolver.packages.of(&paths::join(&files.settings.folder, "package.json"));
            inputs.extend(manifest.map(|package| paths::join(&package.folder, "package.json")));
        }
        inputs.cold_sort();
        inputs.dedup();
        inputs
    }
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error
}

fn is_typescript(module: &graph::DeclaredFile) -> bool {
    module.file.kind == Some(extension::Kind::TypeScript)
}

fn no_inputs(files: &Files) -> Option<Diagnostic> {
    let (settings, disk, builds_references) = (&files.settings, &files.resolver.disk, files.options.project_references);
    if !settings.references.is_empty() {
        return (!builds_references).then(|| settings.place(catalogue::only_references()));
    }
    let has_javascript = !FileSpecs { allow_js: true, ..settings.specs.clone() }.list(disk).files.is_empty();
    Some(settings.place(catalogue::no_inputs(has_javascript)))
}
