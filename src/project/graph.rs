//! Declares the files of a build on all cores, each once, and keeps their models until a change outdates them.

use super::extension::Kind;
use super::files::{File, Files, Target};
use super::global_index::GlobalIndex;
use super::resolve::Via;
use super::{globals, parallel};
use crate::diagnostics::project as catalogue;
use crate::link::{FileId, HandWritten, Linked, Linker, RequestKind};
use crate::model::{MarkKind, Model, ResolutionMode};
use rustc_hash::{FxHashMap, FxHashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

pub struct Graph {
    pub files: Files,
    pub modules: FxHashMap<FileId, Module>,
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
pub struct Module {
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
    pub consulted: Vec<FileId>,
    consulted_globals: FxHashSet<Box<str>>,
}

impl Module {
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

    pub fn needed_modules(&self) -> impl Iterator<Item = &Module> {
        self.needed.iter().map(|id| &self.modules[id])
    }

    /// Declares what the roots reach and is not declared yet, and forgets what they no longer reach.
    pub fn update(&mut self, is_cancelled: &AtomicBool) {
        self.set_global_candidates(&self.modules.keys().copied().collect());
        // An import can bring globals that the file list did not have. Only then is there a second round.
        for rounds_left in (0..4).rev() {
            let reached = self.declare_all(is_cancelled);
            self.modules.retain(|id, _| reached.contains(id));
            if rounds_left == 0 || !self.set_global_candidates(&reached) {
                break;
            }
        }
    }

    /// Where the globals are, if any model depends on that.
    pub fn globals_if_consulted(&self) -> Option<Arc<GlobalIndex>> {
        let is_consulted = self.modules.values().any(|module| !module.consulted_globals.is_empty());
        is_consulted.then(|| self.files.global_index().clone())
    }

    /// Forgets the models that `changed` files bear on. `old_globals` is from before the change.
    pub fn outdate(&mut self, changed: &FxHashSet<FileId>, old_globals: Option<Arc<GlobalIndex>>) -> bool {
        let has_changed = |name: &str| {
            let old = old_globals.as_ref().map_or(&[][..], |old| old.files_for(name));
            old != self.files.global_index().files_for(name) || old.iter().any(|file| changed.contains(file))
        };
        let before = self.modules.len();
        self.modules.retain(|id, module| {
            let is_touched = changed.contains(id) || module.consulted.iter().any(|file| changed.contains(file));
            !(is_touched || module.consulted_globals.iter().any(|name| has_changed(name)))
        });
        self.modules.len() < before
    }

    /// Returns whether that outdated any model.
    fn set_global_candidates(&mut self, reached: &FxHashSet<FileId>) -> bool {
        let files = &self.files;
        let listed = files.listed.iter().map(|path| files.id(path));
        let mut candidates: Vec<_> = listed.chain(self.roots.iter().chain(reached).copied()).collect();
        self.sort(&mut candidates);
        if candidates == files.global_candidates() {
            return false;
        }
        let old_globals = self.globals_if_consulted();
        self.files.set_global_candidates(candidates);
        self.outdate(&FxHashSet::default(), old_globals)
    }

    fn sort(&self, ids: &mut Vec<FileId>) {
        ids.sort_unstable_by_key(|id| id.0);
        ids.dedup();
        ids.sort_by_cached_key(|id| self.files.get(*id).path.clone());
    }

    /// Returns all that is part of the build.
    fn declare_all(&mut self, is_cancelled: &AtomicBool) -> FxHashSet<FileId> {
        self.ambient.clear();
        loop {
            let starts: Vec<FileId> = self.roots.iter().chain(&self.ambient).copied().collect();
            let brings = |module: &Module, next: &mut Vec<FileId>| next.extend(&module.brings);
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

    fn walk(&self, starts: &[FileId], add_next: impl Fn(&Module, &mut Vec<FileId>)) -> FxHashSet<FileId> {
        let (mut reached, mut next) = (FxHashSet::default(), starts.to_vec());
        while let Some(id) = next.pop() {
            if reached.insert(id)
                && let Some(module) = self.modules.get(&id)
            {
                add_next(module, &mut next);
            }
        }
        reached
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
        let names = |module: &Module, next: &mut Vec<FileId>| {
            next.extend(module.output_targets().filter(|to| to.joins && !stays(to)).map(|to| to.file));
        };
        let mut needed = self.walk(&starts, names).into_iter().collect();
        self.sort(&mut needed);
        needed
    }

    /// The listed files that are not needed yet, though they declare a global that a needed one uses.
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
        for Module { model, targets, .. } in self.needed_modules() {
            let uses = model.marks.iter().filter(|mark| matches!(mark.kind, MarkKind::Global(_)));
            names.extend(uses.map(|mark| model.str(mark.span)));
            let unresolved = model.specifiers.iter().zip(targets).filter(|(_, target)| target.is_none());
            specifiers.extend(unresolved.map(|(specifier, _)| specifier.value.as_str()));
        }
        let is_used = |file: &&Arc<File>| globals::declares_any(file.contents().text(), &names, &specifiers);
        candidates.iter().filter(is_used).map(|file| file.id).collect()
    }

    fn declare(&mut self, missing: Vec<FileId>, is_cancelled: &AtomicBool) {
        let files = &self.files;
        let queued: Mutex<FxHashSet<FileId>> = Mutex::new(self.modules.keys().chain(&missing).copied().collect());
        // One entry can bring thousands of files.
        let threads = parallel::threads_for(if self.modules.is_empty() { usize::MAX } else { missing.len() });
        let declared = parallel::drain(missing, threads, |mut worker| {
            crate::stack::on_large_stack(|| {
                let mut linker = Linker::new(files, &files.settings.emit);
                let mut declared = Vec::new();
                while let Some(id) = worker.next().filter(|_| !is_cancelled.load(Relaxed)) {
                    let module = declare_one(files.get(id), files, &mut linker);
                    let mut queued = queued.lock().unwrap();
                    module.brings.iter().filter(|id| queued.insert(**id)).for_each(|id| worker.add(*id));
                    declared.push((id, module));
                }
                declared
            })
        });
        self.modules.extend(declared);
    }
}

fn declare_one<'f>(file: Arc<File>, files: &'f Files, linker: &mut Linker<'f>) -> Module {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    let (has_failed, Linked { mut model, requests, consulted, consulted_globals }) = match link(&file, files, linker) {
        Ok(linked) => (false, linked),
        Err(problem) => {
            let diagnostics = problem.into_iter().map(|problem| problem.in_file(&file.path, "")).collect();
            let model = Model { file_name: file.path.to_string(), is_module: true, diagnostics, ..Model::default() };
            let (requests, consulted, consulted_globals) = Default::default();
            (true, Linked { model, requests, consulted, consulted_globals })
        }
    };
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
    let mut module = Module {
        targets,
        reference_targets: reference_targets.chain(copied_references).collect(),
        serial: SERIAL.fetch_add(1, Relaxed),
        awaits_hook: !model.doc_slots.is_empty(),
        brings: Vec::new(),
        file,
        model,
        has_failed,
        consulted,
        consulted_globals,
    };
    let code_requests = if files.options.has_entries() { &[][..] } else { &requests };
    let of_code = code_requests.iter().filter_map(|it| files.target(&module.file, it.kind, &it.specifier));
    // JSON has no output of its own, so only the declarations' need for it counts.
    let of_code = of_code.filter(|target| target.joins && files.get(target.file).kind != Some(Kind::Json));
    module.brings = module.output_targets().copied().chain(of_code).filter(|it| it.joins).map(|it| it.file).collect();
    module
}

/// An error without a problem is a file that cannot be read: its contents say why.
fn link<'f>(
    file: &File,
    files: &'f Files,
    linker: &mut Linker<'f>,
) -> Result<Linked, Option<crate::diagnostics::Problem>> {
    if file.kind.is_none() {
        return Err(file.contents().source.is_some().then(catalogue::unknown_extension));
    }
    let hand_written = if files.options.is_bundled() { HandWritten::Split } else { HandWritten::Copy };
    match catch_unwind(AssertUnwindSafe(|| linker.declare(file.id, hand_written))) {
        Ok(linked) => linked.ok_or(None),
        Err(panic) => {
            *linker = Linker::new(files, &files.settings.emit);
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Some(catalogue::internal_error(cause.unwrap_or("no message"))))
        }
    }
}
