//! Every file that a build has heard of, read, bound and resolved on demand and at most once.

use super::config::{self, Settings};
use super::crawl::LazySurvey;
use super::dependencies::Dependencies;
use super::disk::SharedMap;
use super::extension::{self, Kind};
use super::options::BuildOptions;
use super::resolve::{Resolver, Via};
use super::{disk, paths};
use crate::base::FileId;
use crate::base::diagnostics::{Diagnostic, Severity, project as catalogue};
use crate::base::model::ResolutionMode;
use crate::base::options::ModuleDetection;
use crate::base::stack::on_large_stack;
use crate::bind::SharedFile;
use crate::components::{self, Translation};
use crate::decode::{Decoded, decode_owned};
use crate::link::Source;
use crate::program::{Question, Reach, RequestKind, Summary, Survey};
use crate::syntax::{Language, Reading};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex, OnceLock, RwLock};

pub struct Files {
    pub options: Arc<BuildOptions>,
    pub settings: Settings,
    pub resolver: Resolver,
    /// What the config's file list names, sorted.
    pub listed: Vec<String>,
    pub(super) dependencies: Dependencies,
    /// What the survey was asked for no file in particular.
    pub(super) questions: Mutex<FxHashSet<Question>>,
    /// By [`request_key`].
    folder_targets: SharedMap<Option<Target>>,
    /// How one file names another, by [`request_key`] with that one's path.
    pub(super) specifiers: SharedMap<Option<(String, ResolutionMode)>>,
    table: RwLock<Table>,
    referenced_sources: OnceLock<FxHashSet<String>>,
    /// With `listed`, where a survey starts.
    entries: Vec<FileId>,
    /// By [`Reach`].
    surveys: [LazySurvey; 2],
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
    /// Whether it is in `node_modules`.
    pub is_installed: bool,
    contents: OnceLock<Contents>,
    /// Its summary, where the survey read it and kept no text.
    glanced: OnceLock<Option<Summary>>,
    membership: Mutex<Option<Membership>>,
    targets: Mutex<FxHashMap<RequestKind, Targets>>,
    /// The files that its imports were followed into, to look at their types.
    followed: Mutex<FxHashSet<FileId>>,
    /// What the survey was asked about the names in its text.
    pub(super) questions: Mutex<FxHashSet<Question>>,
    /// For a specifier that does not resolve, whether it is JavaScript without types.
    untyped: Mutex<FxHashMap<Box<str>, bool>>,
}

/// What decides whether two files name each other by a relative path.
#[derive(Clone, Copy)]
struct Membership {
    is_listed: bool,
    /// The address of its package, or 0.
    package: usize,
}

type Targets = FxHashMap<Box<str>, Option<Target>>;

pub struct Contents {
    /// `None` if it cannot be read.
    pub source: Option<Arc<Source>>,
    /// For a component, the module that stands for it.
    pub translation: Option<Arc<Translation>>,
    pub fault: Option<Diagnostic>,
    pub may_declare_globals: OnceLock<bool>,
    bound: OnceLock<SharedFile>,
    summary: OnceLock<Summary>,
}

/// Where a specifier leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub file: FileId,
    pub via: Via,
    /// Whether the file joins the build. Otherwise it is only read, and the output imports it.
    pub joins: bool,
}

struct SourceText(Arc<Source>, Option<Arc<Translation>>);

impl AsRef<str> for SourceText {
    fn as_ref(&self) -> &str {
        self.1.as_ref().map_or(&self.0.text, |translation| &translation.text)
    }
}

impl Contents {
    pub fn new(source: Option<Arc<Source>>, fault: Option<Diagnostic>) -> Contents {
        let (may_declare_globals, bound, summary) = Default::default();
        let translation = source.as_ref().and_then(|it| components::translate(&it.text, &it.file_name)).map(Arc::new);
        Contents { source, translation, fault, may_declare_globals, bound, summary }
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
    fn new(id: FileId, path: Arc<str>, is_installed: bool, contents: OnceLock<Contents>) -> Arc<File> {
        let (glanced, membership, targets, followed, questions, untyped) = Default::default();
        let kind = extension::kind(&path);
        Arc::new(File {
            id,
            kind,
            path,
            is_installed,
            contents,
            glanced,
            membership,
            targets,
            followed,
            questions,
            untyped,
        })
    }

    /// Summarizes a dependency's declarations in `buffer`. Most are never looked into, so their texts are not kept.
    pub fn glance(&self, buffer: &mut Vec<u8>) {
        if self.is_installed && self.kind == Some(Kind::Declaration) && !self.is_read() {
            self.glanced.get_or_init(|| {
                disk::read_into(&self.path, buffer).ok()?;
                Summary::of_declarations(simdutf8::basic::from_utf8(buffer).ok()?.trim_start_matches('\u{feff}'))
            });
        }
    }

    pub fn glanced(&self) -> Option<&Summary> {
        self.glanced.get()?.as_ref()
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

    /// In no order.
    pub fn followed(&self) -> Vec<FileId> {
        self.followed.lock().unwrap().iter().copied().collect()
    }

    pub fn note_followed(&self, target: FileId) {
        self.followed.lock().unwrap().insert(target);
    }

    pub fn is_read(&self) -> bool {
        self.contents.get().is_some()
    }

    /// Whether it gets a declaration file of its own, as opposed to being one, or JSON.
    pub fn is_source(&self) -> bool {
        matches!(self.kind, Some(Kind::JavaScript | Kind::TypeScript | Kind::Component))
    }
}

impl Files {
    pub fn new(options: Arc<BuildOptions>, settings: Settings, resolver: Resolver, listed: Vec<String>) -> Files {
        Files {
            options,
            settings,
            resolver,
            listed,
            dependencies: Dependencies::default(),
            questions: Mutex::default(),
            folder_targets: SharedMap::default(),
            specifiers: SharedMap::default(),
            table: RwLock::default(),
            referenced_sources: OnceLock::new(),
            entries: Vec::new(),
            surveys: Default::default(),
        }
    }

    pub fn id(&self, path: &str) -> FileId {
        if let Some(id) = self.known(path) {
            return id;
        }
        let Table { files, ids } = &mut *self.table.write().unwrap();
        *ids.entry(path.into()).or_insert_with_key(|path| {
            let id = FileId(files.len() as u32);
            files.push(File::new(id, path.clone(), self.resolver.is_installed(path), OnceLock::new()));
            id
        })
    }

    pub fn known(&self, path: &str) -> Option<FileId> {
        self.table.read().unwrap().ids.get(path).copied()
    }

    pub fn get(&self, id: FileId) -> Arc<File> {
        self.table.read().unwrap().files[id.0 as usize].clone()
    }

    /// As [`Files::get`], for as long as no file can be replaced.
    pub fn at(&self, id: FileId) -> &File {
        let file = Arc::as_ptr(&self.table.read().unwrap().files[id.0 as usize]);
        // SAFETY: the file is on the heap, and only a method with `&mut self` takes one out of the table.
        unsafe { &*file }
    }

    /// `None` if the file cannot be read.
    pub fn bound<'f>(&self, file: &'f File) -> Option<&'f SharedFile> {
        let contents = file.contents();
        let source = contents.source.as_ref()?;
        Some(contents.bound.get_or_init(|| self.bind(file, source, Reading::Skim)))
    }

    pub fn bind(&self, file: &File, source: &Arc<Source>, reading: Reading) -> SharedFile {
        let translation = file.contents().translation.clone();
        let mut language = translation.as_ref().map_or_else(|| Language::of(&file.path), |it| it.language.syntax());
        language.is_always_module |= self.is_forced_module(file);
        SharedFile::new(
            file.id,
            SourceText(source.clone(), translation),
            language,
            reading,
            self.settings.emit.jsdoc.triple_slash,
        )
    }

    /// Whether `moduleDetection` makes the file a module, whatever its syntax.
    pub fn is_forced_module(&self, file: &File) -> bool {
        file.is_source()
            && match self.settings.emit.module_detection {
                ModuleDetection::Auto => self.resolver.is_node_esm(&file.path),
                ModuleDetection::Legacy => false,
                ModuleDetection::Force => true,
            }
    }

    pub fn summary<'f>(&self, file: &'f File) -> &'f Summary {
        if let Some(summary) = file.glanced() {
            return summary;
        }
        let contents = file.contents();
        contents.summary.get_or_init(|| {
            let unparsed = (file.kind == Some(Kind::Declaration)).then(|| Summary::of_declarations(contents.text()));
            let parsed = || on_large_stack(|| Some(Summary::of(self.bound(file)?.file())));
            unparsed.flatten().or_else(parsed).unwrap_or_default()
        })
    }

    pub fn all(&self) -> Vec<Arc<File>> {
        self.table.read().unwrap().files.clone()
    }

    pub fn is_listed(&self, path: &str) -> bool {
        self.listed.binary_search_by(|listed| listed.as_str().cmp(path)).is_ok()
    }

    /// Whether the output of one names the other by a relative path.
    pub fn are_together(&self, a: &File, b: &File) -> bool {
        let [one, other] = [a, b].map(|file| {
            *file.membership.lock().unwrap().get_or_insert_with(|| Membership {
                is_listed: self.is_listed(&file.path),
                package: self.resolver.packages.of(&file.path).map_or(0, |it| Arc::as_ptr(&it).addr()),
            })
        });
        one.is_listed && other.is_listed || one.package == other.package && a.is_installed == b.is_installed
    }

    pub fn target(&self, from: &File, kind: RequestKind, specifier: &str) -> Option<Target> {
        if let Some(target) = from.targets.lock().unwrap().get(&kind).and_then(|targets| targets.get(specifier)) {
            return *target;
        }
        let target = self.shared_target(&from.path, kind, specifier);
        from.targets.lock().unwrap().entry(kind).or_default().insert(specifier.into(), target);
        target
    }

    /// The files of a folder mostly import the same few modules.
    pub(super) fn shared_target(&self, from: &str, kind: RequestKind, specifier: &str) -> Option<Target> {
        let find = || self.find_target(from, kind, specifier);
        if self.options.redirects.contains_key(from) {
            return find();
        }
        self.folder_targets.get(&request_key(from, kind, specifier), find)
    }

    pub fn is_untyped_package(&self, from: &File, specifier: &str) -> bool {
        let mut untyped = from.untyped.lock().unwrap();
        *untyped.entry(specifier.into()).or_insert_with(|| self.find_untyped_package(from, specifier))
    }

    fn find_untyped_package(&self, from: &File, specifier: &str) -> bool {
        !paths::is_relative_specifier(specifier) && self.resolver.is_untyped_package(&from.path, specifier)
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
        if !options.is_bundled() && via == Via::Relative && resolver.is_installed(to) {
            return self.is_listed(to);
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

    /// The files that declare globals or ambient modules, or add to a module, in a fixed order.
    pub fn global_files(&self) -> &[FileId] {
        self.surveyed(Reach::All).contributors()
    }

    pub fn surveyed(&self, reach: Reach) -> &Survey {
        self.surveys[reach as usize].get(self, reach)
    }

    pub fn survey_if_made(&self, reach: Reach) -> Option<&Arc<Survey>> {
        self.surveys[reach as usize].if_made()
    }

    pub fn entries(&self) -> &[FileId] {
        &self.entries
    }

    pub fn set_entries(&mut self, entries: Vec<FileId>) {
        (self.entries, self.surveys) = (entries, Default::default());
    }

    /// Takes a file's new contents, and forgets what its old ones asked for.
    pub fn replace(&mut self, id: FileId, contents: Contents) {
        let file = &mut self.table.get_mut().unwrap().files[id.0 as usize];
        *file = File::new(id, file.path.clone(), file.is_installed, contents.into());
        self.surveys = Default::default();
    }

    /// Takes a new view of the disk, and returns the files in which some specifier now leads elsewhere.
    pub fn resolve_again(&mut self, resolver: Resolver, listed: Vec<String>) -> Vec<FileId> {
        (self.resolver, self.listed) = (resolver, listed);
        self.referenced_sources.take();
        (self.folder_targets, self.specifiers) = Default::default();
        self.surveys = Default::default();
        // They decide how any file names the types of other packages.
        let has_other_dependencies = self.dependencies.have_changed();
        if has_other_dependencies {
            self.dependencies = Dependencies::default();
        }
        let has_changed = |file: &Arc<File>| {
            let mut has_changed = has_other_dependencies;
            file.membership.lock().unwrap().take();
            for (&kind, targets) in file.targets.lock().unwrap().iter_mut() {
                for (specifier, target) in targets {
                    let now = self.shared_target(&file.path, kind, specifier);
                    has_changed |= std::mem::replace(target, now) != now;
                }
            }
            for (specifier, is_untyped) in file.untyped.lock().unwrap().iter_mut() {
                let now = self.find_untyped_package(file, specifier);
                has_changed |= std::mem::replace(is_untyped, now) != now;
            }
            has_changed
        };
        self.all().into_iter().filter(has_changed).map(|file| file.id).collect()
    }
}

/// All that a resolution depends on. Of the importing file, that is its folder and the format that its extension gives.
pub(super) fn request_key(from: &str, kind: RequestKind, specifier: &str) -> String {
    let family = extension::split(from).map_or("", |(_, _, family)| family[0]);
    let (form, mode) = match kind {
        RequestKind::Module(mode) => ("module", mode),
        RequestKind::Types(mode) => ("types", mode),
        RequestKind::Path => ("path", ResolutionMode::OfFile),
    };
    [paths::folder(from), "\0", family, form, ["0", "1", "2"][mode as usize], specifier].concat()
}
