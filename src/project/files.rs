//! Every file that a build has heard of, read and resolved on demand and at most once. It is link's [`Host`].

use super::config::{self, ModuleDetection, Settings};
use super::extension::{self, Kind};
use super::global_index::GlobalIndex;
use super::options::BuildOptions;
use super::resolve::{Resolver, Via};
use super::{disk, globals, paths};
use crate::decode::{Decoded, decode_owned};
use crate::diagnostics::{Diagnostic, Severity, project as catalogue};
use crate::link::{FileId, Host, RequestKind, Source};
use crate::model::ResolutionMode;
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex, OnceLock, RwLock};

pub struct Files {
    pub options: Arc<BuildOptions>,
    pub settings: Settings,
    pub resolver: Resolver,
    /// What the config's file list names, sorted.
    pub listed: Vec<String>,
    table: RwLock<Table>,
    referenced_sources: OnceLock<FxHashSet<String>>,
    /// The project's files that are searched for globals, sorted by path.
    global_candidates: Vec<FileId>,
    globals: OnceLock<(Vec<FileId>, OnceLock<Arc<GlobalIndex>>)>,
}

#[derive(Default)]
struct Table {
    files: Vec<Arc<File>>,
    ids: FxHashMap<Arc<str>, FileId>,
}

pub struct File {
    pub id: FileId,
    pub path: Arc<str>,
    pub kind: Option<Kind>,
    contents: OnceLock<Contents>,
    targets: Mutex<FxHashMap<RequestKind, Targets>>,
}

type Targets = FxHashMap<Box<str>, Option<Target>>;

pub struct Contents {
    /// `None` if it cannot be read.
    pub source: Option<Arc<Source>>,
    pub fault: Option<Diagnostic>,
    pub may_declare_globals: OnceLock<bool>,
    /// For the [`GlobalIndex`].
    pub outer_names: OnceLock<Option<Vec<Span>>>,
}

/// Where a specifier leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub file: FileId,
    pub via: Via,
    /// Whether the file joins the build. Otherwise it is only read, and the output imports it.
    pub joins: bool,
}

impl Contents {
    pub fn new(source: Option<Arc<Source>>, fault: Option<Diagnostic>) -> Contents {
        Contents { source, fault, may_declare_globals: OnceLock::new(), outer_names: OnceLock::new() }
    }

    pub fn read(path: &str) -> Contents {
        let (text, problem) = match disk::read(path) {
            Ok(bytes) => decode_owned(bytes),
            Err(error) if error.kind() == std::io::ErrorKind::FileTooLarge => {
                (String::new(), Decoded::too_large().problem)
            }
            Err(error) => (String::new(), Some(catalogue::cannot_read(&error))),
        };
        let fault = problem.map(|problem| problem.in_file(path, &text));
        let is_read = fault.as_ref().is_none_or(|fault| fault.severity != Severity::Error);
        let source = is_read.then(|| Arc::new(Source { file_name: path.to_owned(), text }));
        Contents::new(source, fault)
    }

    pub fn text(&self) -> &str {
        self.source.as_ref().map_or("", |source| &source.text)
    }
}

impl File {
    fn new(id: FileId, path: Arc<str>, contents: OnceLock<Contents>) -> Arc<File> {
        Arc::new(File { id, kind: extension::kind(&path), path, contents, targets: Mutex::default() })
    }

    pub fn contents(&self) -> &Contents {
        self.contents.get_or_init(|| Contents::read(&self.path))
    }

    /// The imports that have been asked for, in no order, and where each leads.
    pub fn imports(&self) -> Vec<(String, Option<Target>)> {
        let targets = self.targets.lock().unwrap();
        let of_modules = targets.iter().filter(|(kind, _)| matches!(kind, RequestKind::Module(_)));
        of_modules.flat_map(|(_, targets)| targets).map(|(specifier, to)| (specifier.to_string(), *to)).collect()
    }

    pub fn unresolved(&self) -> Vec<String> {
        self.imports().into_iter().filter(|(_, to)| to.is_none()).map(|(specifier, _)| specifier).collect()
    }

    pub fn is_read(&self) -> bool {
        self.contents.get().is_some()
    }

    /// Whether it gets a declaration file of its own, as opposed to being one, or JSON.
    pub fn is_source(&self) -> bool {
        matches!(self.kind, Some(Kind::JavaScript | Kind::TypeScript))
    }
}

impl Files {
    pub fn new(options: Arc<BuildOptions>, settings: Settings, resolver: Resolver, listed: Vec<String>) -> Files {
        Files {
            options,
            settings,
            resolver,
            listed,
            table: RwLock::default(),
            referenced_sources: OnceLock::new(),
            global_candidates: Vec::new(),
            globals: OnceLock::new(),
        }
    }

    pub fn id(&self, path: &str) -> FileId {
        if let Some(id) = self.known(path) {
            return id;
        }
        let Table { files, ids } = &mut *self.table.write().unwrap();
        *ids.entry(path.into()).or_insert_with_key(|path| {
            let id = FileId(files.len() as u32);
            files.push(File::new(id, path.clone(), OnceLock::new()));
            id
        })
    }

    pub fn known(&self, path: &str) -> Option<FileId> {
        self.table.read().unwrap().ids.get(path).copied()
    }

    pub fn get(&self, id: FileId) -> Arc<File> {
        self.table.read().unwrap().files[id.0 as usize].clone()
    }

    pub fn all(&self) -> Vec<Arc<File>> {
        self.table.read().unwrap().files.clone()
    }

    pub fn is_listed(&self, path: &str) -> bool {
        self.listed.binary_search_by(|listed| listed.as_str().cmp(path)).is_ok()
    }

    pub fn target(&self, from: &File, kind: RequestKind, specifier: &str) -> Option<Target> {
        if let Some(target) = from.targets.lock().unwrap().get(&kind).and_then(|targets| targets.get(specifier)) {
            return *target;
        }
        let target = self.find_target(&from.path, kind, specifier);
        from.targets.lock().unwrap().entry(kind).or_default().insert(specifier.into(), target);
        target
    }

    fn find_target(&self, from: &str, kind: RequestKind, specifier: &str) -> Option<Target> {
        let is_relative = paths::is_relative_specifier(specifier);
        let named = self.options.modules.iter().find(|entry| entry.name.as_deref() == Some(specifier));
        if let Some(entry) = named.filter(|_| matches!(kind, RequestKind::Module(_))) {
            let path = self.resolver.disk.true_case(&paths::absolute(&self.options.cwd, &entry.path));
            return Some(Target { file: self.id(&self.resolver.file_or_folder(&path)?), via: Via::Alias, joins: true });
        }
        let (path, via) = match kind {
            RequestKind::Module(mode) => self.resolve_import(from, specifier, mode)?,
            RequestKind::Types(mode) if !is_relative => {
                (self.resolver.resolve_types(from, specifier, mode)?, Via::Package)
            }
            RequestKind::Path | RequestKind::Types(_) => {
                (self.resolver.file_or_folder(&paths::written(paths::folder(from), specifier))?, Via::Relative)
            }
        };
        Some(Target { file: self.id(&path), via, joins: self.joins(from, specifier, &path, via) })
    }

    fn joins(&self, from: &str, specifier: &str, to: &str, via: Via) -> bool {
        let Files { options, settings, resolver, .. } = self;
        let is_foreign = || !resolver.packages.are_same(from, to);
        if options.is_bundled() && options.is_external(specifier) && !paths::is_relative_specifier(specifier) {
            return false;
        }
        if options.is_inlined(specifier) {
            return true;
        }
        // `"paths": { "@acme/core": ["../core/src"] }` is still an import of a workspace sibling.
        if via != Via::Relative && is_foreign() && (via == Via::Package || resolver.is_own_name(to, specifier)) {
            return false;
        }
        if options.is_bundled() {
            return via == Via::Relative || !resolver.is_installed(to) || !is_foreign();
        }
        if self.is_listed(to) {
            return true;
        }
        let is_in_root = settings.root_dir.as_ref().is_none_or(|root| paths::contains(root, to));
        let is_sibling = !(via == Via::Relative && is_in_root) && is_foreign();
        let is_unwanted = !settings.specs.allow_js && extension::kind(to) == Some(Kind::JavaScript);
        via != Via::Package && !is_sibling && !is_unwanted && !resolver.is_installed(to) && !self.is_referenced(to)
    }

    /// Whether a referenced project emits this file, or wrote it.
    fn is_referenced(&self, path: &str) -> bool {
        let list = || {
            let options = BuildOptions { cwd: self.options.cwd.clone(), ..BuildOptions::default() };
            let disk = &self.resolver.disk;
            let sources = |config: &String| {
                let settings = config::load(Some(config), &options, disk).settings;
                settings.specs.list(disk).files.into_iter().chain(settings.out_dir)
            };
            self.settings.references.iter().flat_map(sources).collect()
        };
        let referenced = self.referenced_sources.get_or_init(list);
        let is_above_us = |above: &&str| paths::contains(above, &self.settings.folder);
        !referenced.is_empty()
            && paths::ancestors(path).take_while(|it| !is_above_us(it)).any(|it| referenced.contains(it))
    }

    /// The project's scripts, its files with `declare global` or `declare module`, and all that `types` and reference
    /// directives bring, in a fixed order.
    pub fn global_files(&self) -> &[FileId] {
        &self.globals().0
    }

    pub fn global_index(&self) -> &Arc<GlobalIndex> {
        let (all, index) = self.globals();
        index.get_or_init(|| Arc::new(GlobalIndex::new(all, self)))
    }

    fn globals(&self) -> &(Vec<FileId>, OnceLock<Arc<GlobalIndex>>) {
        self.globals.get_or_init(|| (globals::find(self), OnceLock::new()))
    }

    pub fn global_candidates(&self) -> &[FileId] {
        &self.global_candidates
    }

    pub fn set_global_candidates(&mut self, candidates: Vec<FileId>) {
        self.global_candidates = candidates;
        self.globals.take();
    }

    /// Takes a file's new contents, and forgets what its old ones asked for.
    pub fn replace(&mut self, id: FileId, contents: Contents) {
        let file = &mut self.table.get_mut().unwrap().files[id.0 as usize];
        *file = File::new(id, file.path.clone(), contents.into());
        self.globals.take();
    }

    /// Takes a new view of the disk, and returns the files in which some specifier now leads elsewhere.
    pub fn resolve_again(&mut self, resolver: Resolver, listed: Vec<String>) -> Vec<FileId> {
        (self.resolver, self.listed) = (resolver, listed);
        self.referenced_sources.take();
        self.globals.take();
        let has_changed = |file: &Arc<File>| {
            let mut has_changed = false;
            for (&kind, targets) in file.targets.lock().unwrap().iter_mut() {
                for (specifier, target) in targets {
                    let now = self.find_target(&file.path, kind, specifier);
                    has_changed |= std::mem::replace(target, now) != now;
                }
            }
            has_changed
        };
        self.all().into_iter().filter(has_changed).map(|file| file.id).collect()
    }
}

impl Host for Files {
    fn source(&self, file: FileId) -> Option<Arc<Source>> {
        self.get(file).contents().source.clone()
    }

    fn is_forced_module(&self, file: FileId) -> bool {
        let file = self.get(file);
        file.is_source()
            && match self.settings.module_detection {
                ModuleDetection::Auto => self.resolver.is_node_esm(&file.path),
                ModuleDetection::Legacy => false,
                ModuleDetection::Force => true,
            }
    }

    fn resolve(&self, from: FileId, specifier: &str, mode: ResolutionMode) -> Option<FileId> {
        self.target(&self.get(from), RequestKind::Module(mode), specifier).map(|target| target.file)
    }

    fn import_call_mode(&self, from: FileId, specifier: &str) -> ResolutionMode {
        if !self.resolver.keeps_import_calls_in_commonjs(&self.get(from).path) {
            return ResolutionMode::OfFile;
        }
        let Some(loaded) = self.resolve(from, specifier, ResolutionMode::Import) else { return ResolutionMode::OfFile };
        if self.resolve(from, specifier, ResolutionMode::OfFile) != Some(loaded) {
            return ResolutionMode::Import;
        }
        self.resolver.plain_mode(&self.get(from).path, &self.get(loaded).path)
    }

    fn specifier(&self, from: FileId, to: FileId) -> Option<(String, ResolutionMode)> {
        let (from, to) = (&self.get(from).path, &self.get(to).path);
        let is_ours = self.is_listed(to) && self.is_listed(from);
        if is_ours
            || self.resolver.packages.are_same(from, to)
                && self.resolver.is_installed(from) == self.resolver.is_installed(to)
        {
            let specifier = paths::relative_specifier(paths::folder(from), &extension::importable(to))?;
            Some((specifier, self.resolver.plain_mode(from, to)))
        } else {
            let modes = [self.resolver.plain_mode(from, to), ResolutionMode::Import, ResolutionMode::Require];
            modes.into_iter().find_map(|mode| Some((self.resolver.package_specifier(from, to, mode)?, mode)))
        }
    }

    fn global_files_for(&self, name: &str) -> &[FileId] {
        self.global_index().files_for(name)
    }
}
