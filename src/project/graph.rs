//! Declares the files of a build on all cores, each once, and keeps their models until a change outdates them.

use super::extension::Kind;
use super::files::{File, Files, Target};
use super::outdate::closure;
use super::resolve::Via;
use super::{globals, parallel};
use crate::base::diagnostics::project as catalogue;
use crate::base::model::{MarkKind, Model, ResolutionMode};
use crate::base::options::EmitOptions;
use crate::base::stack::on_large_stack;
use crate::base::{Bump, ColdSort, FileId};
use crate::link::{HandWritten, Linker};
use crate::program::{Program, Request, RequestKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

pub struct Graph {
    pub files: Files,
    pub modules: FxHashMap<FileId, DeclaredFile>,
    /// The entries in their given order, or else the config's files.
    pub roots: Vec<FileId>,
    /// Hand-written declarations that stand in for a listed source, so they are output whoever imports them.
    pub stand_ins: Vec<FileId>,
    /// The modules that the output consists of, sorted by path.
    pub needed: Vec<FileId>,
    /// Those among them that nothing imports, but whose globals or ambient modules the others use.
    pub ambient: Vec<FileId>,
}

/// A file that has joined the build.
pub struct DeclaredFile {
    pub file: Arc<File>,
    pub model: Model,
    /// The file could not be read or declared, and the model holds only the reason.
    pub has_failed: bool,
    /// Where each of [`Model::specifiers`] leads.
    pub targets: Vec<Option<Target>>,
    /// Where each of [`Model::references`] leads, or in a verbatim copy each `/// <reference path>`.
    pub reference_targets: Vec<Option<Target>>,
    /// No other model has had this number.
    pub serial: u64,
    pub awaits_hook: bool,
    /// The files that join the build because of this one.
    brings: Vec<FileId>,
}

impl DeclaredFile {
    /// The targets that the declarations name, as opposed to those that only the code does.
    pub fn output_targets(&self) -> impl Iterator<Item = &Target> {
        self.targets.iter().chain(&self.reference_targets).flatten()
    }
}

impl Graph {
    pub fn new(files: Files) -> Graph {
        let (roots, stand_ins, needed, ambient) = Default::default();
        Graph { files, modules: FxHashMap::default(), roots, stand_ins, needed, ambient }
    }

    pub fn needed_modules(&self) -> impl Iterator<Item = &DeclaredFile> {
        self.needed.iter().map(|id| &self.modules[id])
    }

    /// Declares what the roots reach and is not declared yet, and forgets what they no longer reach.
    pub fn update(&mut self, is_cancelled: &AtomicBool) {
        if self.files.options.has_entries() && self.files.entries() != self.roots {
            let old = self.globals_if_consulted();
            self.files.set_entries(self.roots.clone());
            self.outdate(&FxHashSet::default(), old);
        }
        let reached = self.declare_all(is_cancelled);
        self.modules.retain(|id, _| reached.contains(id));
    }

    fn sort(&self, ids: &mut Vec<FileId>) {
        ids.cold_sort_by_key(|id| id.0);
        ids.dedup();
        ids.sort_by_cached_key(|id| self.files.get(*id).path.clone());
    }

    /// Returns all that is part of the build.
    fn declare_all(&mut self, is_cancelled: &AtomicBool) -> FxHashSet<FileId> {
        self.ambient.clear();
        loop {
            let starts: Vec<FileId> = self.roots.iter().chain(&self.ambient).copied().collect();
            let brings = |module: &DeclaredFile, next: &mut Vec<FileId>| next.extend(&module.brings);
            let mut reached = self.walk(&starts, brings);
            // A new model can lead to kept ones, and those to more that were forgotten.
            while let missing @ [_, ..] = self.missing(&reached).as_slice() {
                self.declare(missing.to_vec(), is_cancelled);
                if is_cancelled.load(Relaxed) {
                    self.needed.clear();
                    return reached;
                }
                reached = self.walk(&starts, brings);
            }
            self.needed = self.find_needed(&reached);
            let ambient = self.find_ambient();
            if ambient.is_empty() {
                return reached;
            }
            self.ambient.extend(ambient);
        }
    }

    fn missing(&self, reached: &FxHashSet<FileId>) -> Vec<FileId> {
        let mut missing = reached.iter().copied().filter(|id| !self.modules.contains_key(id)).collect();
        self.sort(&mut missing);
        missing
    }

    fn walk(&self, starts: &[FileId], add_next: impl Fn(&DeclaredFile, &mut Vec<FileId>)) -> FxHashSet<FileId> {
        closure(starts.iter().copied(), |id, next| self.modules.get(&id).into_iter().for_each(|it| add_next(it, next)))
    }

    fn find_needed(&self, reached: &FxHashSet<FileId>) -> Vec<FileId> {
        let options = &self.files.options;
        let mut starts =
            [&self.ambient[..], if options.has_entries() { &self.roots } else { &self.stand_ins }].concat();
        if !options.has_entries() {
            starts.extend(reached.iter().filter(|id| self.modules[id].file.is_source()));
        }
        // A consumer finds the target of `"#types": "./src/types.d.ts"` where it is, not in the output.
        let stays = |to: &Target| {
            to.via == Via::OwnPackage && !options.is_bundled() && !self.modules[&to.file].file.is_source()
        };
        let names = |module: &DeclaredFile, next: &mut Vec<FileId>| {
            next.extend(module.output_targets().filter(|to| to.joins && !stays(to)).map(|to| to.file));
        };
        let mut needed = self.walk(&starts, names).into_iter().collect();
        self.sort(&mut needed);
        needed
    }

    /// The listed files that are not needed yet, though they declare a global that a needed one uses, or add to a module.
    fn find_ambient(&self) -> Vec<FileId> {
        let (files, needed) = (&self.files, self.needed.iter().collect::<FxHashSet<_>>());
        let is_output =
            |file: &File| files.settings.out_dir.as_ref().is_some_and(|out| super::paths::contains(out, &file.path));
        let others = files.listed.iter().map(|path| files.id(path)).filter(|id| !needed.contains(id));
        let others = others.map(|id| files.get(id)).filter(|file| !is_output(file)).collect();
        let if_global = |file: Arc<File>| globals::may_declare_globals(&file, files).then_some(file);
        let candidates: Vec<_> = parallel::map(others, if_global).into_iter().flatten().collect();
        if candidates.is_empty() {
            return Vec::new();
        }
        let (mut names, mut specifiers) = (FxHashSet::default(), FxHashSet::default());
        for DeclaredFile { model, targets, .. } in self.needed_modules() {
            let uses = model.marks.iter().filter(|mark| matches!(mark.kind, MarkKind::Global(_)));
            names.extend(uses.map(|mark| model.str(mark.span)));
            let unresolved = model.specifiers.iter().zip(targets).filter(|(_, target)| target.is_none());
            specifiers.extend(unresolved.map(|(specifier, _)| specifier.value.as_str()));
        }
        let loaded: FxHashSet<FileId> = self
            .needed_modules()
            .flat_map(DeclaredFile::output_targets)
            .map(|it| it.file)
            .chain(self.needed.iter().copied())
            .collect();
        let augments = |file: &File| {
            let target = |name| files.target(file, RequestKind::Module(ResolutionMode::OfFile), name);
            files.summary(file).augmented_modules().filter_map(target).any(|it| loaded.contains(&it.file))
                && globals::has_only_types(file, files)
        };
        let is_used = |file: &&Arc<File>| {
            files.summary(file).declares_any(&names, &specifiers) || (files.options.has_entries() && augments(file))
        };
        candidates.iter().filter(is_used).map(|file| file.id).collect()
    }

    fn declare(&mut self, missing: Vec<FileId>, is_cancelled: &AtomicBool) {
        let files = &self.files;
        let queued: Mutex<FxHashSet<FileId>> = Mutex::new(self.modules.keys().chain(&missing).copied().collect());
        let program = Program::new(files);
        let hand_written = if files.options.is_bundled() { HandWritten::Split } else { HandWritten::Copy };
        let declared = parallel::drain(missing, |mut worker| {
            on_large_stack(|| {
                let arena = Bump::new();
                let mut linker = Linker::new(&arena, &program, &files.settings.emit);
                let mut declared = Vec::new();
                while let Some(id) = worker.next().filter(|_| !is_cancelled.load(Relaxed)) {
                    let module = declare_one(files.get(id), files, &mut linker, hand_written);
                    let mut queued = queued.lock().unwrap();
                    module.brings.iter().filter(|id| queued.insert(**id)).for_each(|id| worker.add(*id));
                    declared.push((id, module));
                }
                declared
            })
        });
        self.modules.extend(declared);
    }

    /// Models for the bundler, with other options. They are no part of the build.
    pub fn declare_again(&self, ids: Vec<FileId>, options: &EmitOptions) -> FxHashMap<FileId, DeclaredFile> {
        let (files, program) = (&self.files, Program::new(&self.files));
        let declared = parallel::drain(ids, |mut worker| {
            on_large_stack(|| {
                let arena = Bump::new();
                let mut linker = Linker::new(&arena, &program, options);
                let ids = std::iter::from_fn(|| worker.next());
                ids.map(|id| (id, declare_one(files.get(id), files, &mut linker, HandWritten::Split))).collect()
            })
        });
        declared.into_iter().collect()
    }
}

fn declare_one<'a>(
    file: Arc<File>,
    files: &'a Files,
    linker: &mut Linker<'a>,
    hand_written: HandWritten,
) -> DeclaredFile {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    let (has_failed, mut model, requests) = match link(files.at(file.id), files, linker, hand_written) {
        Ok((model, requests)) => (false, model, requests),
        Err(problem) => {
            let diagnostics = problem.into_iter().map(|problem| problem.in_file(&file.path, "")).collect();
            let model = Model { file_name: file.path.to_string(), is_module: true, diagnostics, ..Model::default() };
            (true, model, &[][..])
        }
    };
    // It was made with room for the whole source, which the next file can use.
    model.text.shrink_to_fit();
    model.diagnostics.splice(..0, file.contents().fault.clone());

    let targets =
        model.specifiers.iter().map(|it| files.target(&file, RequestKind::Module(it.mode), &it.value)).collect();
    let reference_targets = model.references.iter().map(|reference| match reference.kind {
        "path" => files.target(&file, RequestKind::Path, &reference.value),
        "types" => {
            files.target(&file, RequestKind::Types(ResolutionMode::of_directive(&reference.rest)), &reference.value)
        }
        _ => None,
    });
    let copied = requests.iter().filter(|it| model.verbatim.is_some() && it.kind == RequestKind::Path);
    let copied_references = copied.map(|it| files.target(&file, it.kind, &it.specifier));
    let mut module = DeclaredFile {
        targets,
        reference_targets: reference_targets.chain(copied_references).collect(),
        serial: SERIAL.fetch_add(1, Relaxed),
        awaits_hook: !model.doc_slots.is_empty(),
        brings: Vec::new(),
        file,
        model,
        has_failed,
    };
    let code_requests = if files.options.has_entries() { &[][..] } else { requests };
    let of_code = code_requests.iter().filter_map(|it| files.target(&module.file, it.kind, &it.specifier));
    // JSON has no output of its own, so only the declarations' need for it counts.
    let of_code = of_code.filter(|target| target.joins && files.get(target.file).kind != Some(Kind::Json));
    module.brings = module.output_targets().copied().chain(of_code).filter(|it| it.joins).map(|it| it.file).collect();
    module
}

/// The model, and the requests that bear on the graph. An error without a problem is a file that cannot be read: its
/// contents say why.
fn link<'a>(
    file: &'a File,
    files: &'a Files,
    linker: &mut Linker<'a>,
    hand_written: HandWritten,
) -> Result<(Model, &'a [Request]), Option<crate::base::diagnostics::Problem>> {
    if file.kind.is_none() {
        return Err(file.contents().source.is_some().then(catalogue::unknown_extension));
    }
    let declare = || {
        let (source, bound) = file.contents().source.as_ref().zip(files.bound(file))?;
        let mut model = linker.declare(bound, &file.path, hand_written, |reading| files.bind(file, source, reading));
        if let Some(translation) = &file.contents().translation {
            translation.place(&mut model, &source.text);
        }
        let has_use = model.verbatim.is_some() || !files.options.has_entries();
        Some((model, if has_use { &files.summary(file).requests[..] } else { &[] }))
    };
    match catch_unwind(AssertUnwindSafe(declare)) {
        Ok(linked) => linked.ok_or(None),
        Err(panic) => {
            linker.start_over();
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Some(catalogue::internal_error(cause.unwrap_or("no message"))))
        }
    }
}
