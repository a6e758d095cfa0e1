//! Puts outputs on disk and takes stale ones away. It touches no input, and nothing outside the output folder.

use super::{Destination, Output, atomic};
use crate::base::ColdSort;
use crate::base::diagnostics::{Diagnostic, Problem, project as catalogue};
use crate::base::names::is_declaration_name;
use crate::print::Printed;
use crate::project::disk::{self, SharedMap};
use crate::project::graph::Graph;
use crate::project::{BuildResult, OutputFile, parallel, paths};
use rustc_hash::FxHashMap;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{fs, io};

/// What the builds so far have made, by path.
#[derive(Default)]
pub struct Written(FxHashMap<String, Record>);

#[derive(Clone)]
struct Record {
    stamp: Option<u64>,
    has_map: bool,
    /// Of the file and of its map, to tell whether they are still there.
    sizes: (usize, Option<usize>),
    /// The file on disk has the text that the stamp stands for.
    is_current: bool,
    /// The output folder that it was last put in, and whether that was beside the sources.
    put_in: Option<(String, bool)>,
}

/// One build's pass over the disk.
pub struct Writing<'w> {
    graph: &'w Graph,
    to: &'w Destination,
    real_out_dir: String,
    real_root: String,
    /// Whether each folder is new, and so known to be empty.
    folders: SharedMap<Result<bool, Problem>>,
}

struct Outcome {
    file: OutputFile,
    record: Record,
    removed_map: Option<String>,
    /// Whether the disk changed.
    result: Result<bool, Problem>,
}

impl Record {
    fn is_on_disk(&self, path: &str) -> bool {
        let has_size = |path: &str, size: usize| fs::metadata(path).is_ok_and(|file| file.len() == size as u64);
        let (code, map) = self.sizes;
        has_size(path, code) && map.is_none_or(|size| has_size(&format!("{path}.map"), size))
    }
}

impl Written {
    pub fn contains(&self, path: &str) -> bool {
        self.0.contains_key(path.strip_suffix(".map").unwrap_or(path))
    }
}

impl<'w> Writing<'w> {
    pub fn new(graph: &'w Graph, to: &'w Destination) -> Self {
        let (real_out_dir, real_root) = (disk::real_path(&to.out_dir), disk::real_path(&to.root));
        Writing { graph, to, real_out_dir, real_root, folders: SharedMap::default() }
    }

    /// Prints what has changed since `written`, and with `writes`, brings the disk up to date.
    pub fn run(
        &self,
        outputs: Vec<Output>,
        written: &mut Written,
        writes: bool,
        stop: &AtomicBool,
        result: &mut BuildResult,
    ) {
        let outcomes = parallel::map(outputs, |output| {
            let old = written.0.get(&output.path);
            (!stop.load(Relaxed)).then(|| self.output(output, old, writes))
        });
        let mut failures = Vec::new();
        let mut stale = std::mem::take(&mut written.0);
        for Outcome { file, record, removed_map, result: outcome } in outcomes.into_iter().flatten() {
            match outcome {
                Ok(has_changed) => result.written.extend(has_changed.then(|| file.path.clone())),
                Err(problem) => failures.push(problem.in_file(&file.path, "")),
            }
            result.removed.extend(removed_map);
            stale.remove(&file.path);
            written.0.insert(file.path.clone(), record);
            result.files.push(file);
        }
        result.diagnostics.extend(without_repeats(failures));
        for (path, record) in stale {
            match &record.put_in {
                Some((out_dir, is_beside)) if writes && !stop.load(Relaxed) => {
                    self.remove(&path, out_dir, *is_beside, result);
                    // Its declarations may have been replaced by hand-written ones, but the map is still ours.
                    let _ = (*is_beside && record.has_map).then(|| fs::remove_file(format!("{path}.map")));
                }
                // The caller has not been given this one, so it must be printed again if it comes back.
                _ => _ = written.0.insert(path, Record { stamp: None, ..record }),
            }
        }
        result.removed.cold_sort();
    }

    fn output(&self, output: Output, old: Option<&Record>, writes: bool) -> Outcome {
        let Output { path, source, stamp, print } = output;
        let is_in_place = |old: &Record| old.is_current && old.is_on_disk(&path);
        if let Some(old) = old.filter(|old| stamp.is_some() && old.stamp == stamp && (!writes || is_in_place(old))) {
            let file = OutputFile { path, source, text: None };
            return Outcome { file, record: old.clone(), removed_map: None, result: Ok(false) };
        }
        let printed = print();
        let result = if writes { self.write(&path, &printed) } else { Ok(false) };
        let is_current = writes && result.is_ok();
        let had_map = old.is_some_and(|old| old.has_map && old.put_in.is_some());
        let removed_map = if is_current && printed.map.is_none() { self.remove_old_map(&path) } else { None };
        let here = is_current.then(|| (self.to.out_dir.clone(), self.to.is_beside_sources()));
        let put_in = here.or_else(|| old?.put_in.clone());
        let sizes = (printed.code.len(), printed.map.as_ref().map(String::len));
        let record =
            Record { stamp, sizes, has_map: printed.map.is_some() || had_map && !is_current, is_current, put_in };
        let text = (!self.graph.files.options.omits_text).then_some(printed);
        Outcome { file: OutputFile { path, source, text }, record, removed_map, result }
    }

    /// A map from a build that had them on would send editors to the wrong lines.
    fn remove_old_map(&self, path: &str) -> Option<String> {
        let is_new_folder = self.prepare_folder(paths::folder(path)).unwrap_or(true);
        let map = format!("{path}.map");
        (!is_new_folder && is_declaration_name(path) && fs::remove_file(&map).is_ok()).then_some(map)
    }

    fn write(&self, path: &str, printed: &Printed) -> Result<bool, Problem> {
        if self.is_input(path) {
            return Err(catalogue::would_overwrite_input());
        }
        let is_new_folder = self.prepare_folder(paths::folder(path))?;
        let has_changed = self.put(path, &printed.code, is_new_folder, self.to.is_beside_sources())?;
        let put_map = |map| self.put(&format!("{path}.map"), map, is_new_folder, false);
        Ok(has_changed | printed.map.as_deref().map_or(Ok(false), put_map)?)
    }

    fn put(&self, path: &str, text: &str, is_new_folder: bool, needs_mark: bool) -> Result<bool, Problem> {
        let old = if is_new_folder { Err(io::ErrorKind::NotFound.into()) } else { disk::read(path) };
        let written = match old {
            Ok(old) if old == text.as_bytes() && !self.graph.files.options.force => return Ok(false),
            Ok(old) if needs_mark && !disk::is_marked(&old) => return Err(catalogue::not_generated()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => atomic::create(Path::new(path), text.as_bytes()),
            Err(error) if needs_mark => Err(error),
            _ => atomic::replace(Path::new(path), text.as_bytes(), |_| Ok(())),
        };
        written.map(|()| true).map_err(|error| catalogue::cannot_write(&error))
    }

    /// Also by way of a link from the output folder into the sources.
    fn is_input(&self, path: &str) -> bool {
        let is_module =
            |path: &str| self.graph.files.known(path).is_some_and(|id| self.graph.modules.contains_key(&id));
        let in_root = || {
            let real = paths::join(&self.real_out_dir, paths::within(&self.to.out_dir, path)?);
            Some(paths::join(&self.to.root, paths::within(&self.real_root, &real)?))
        };
        let is_own_manifest = || self.graph.files.settings.folder == paths::folder(path) && path.ends_with(".json");
        is_module(path) || in_root().is_some_and(|path| is_module(&path)) || is_own_manifest()
    }

    fn prepare_folder(&self, folder: &str) -> Result<bool, Problem> {
        if self.to.is_beside_sources() && Path::new(folder).is_dir() {
            return Ok(false);
        }
        self.folders.get(folder, || {
            let cannot_write = |error| catalogue::cannot_write(&error);
            if folder == self.to.out_dir {
                let is_new = !Path::new(folder).exists();
                return fs::create_dir_all(folder).map(|()| is_new).map_err(cannot_write);
            }
            if !paths::contains(&self.to.out_dir, folder) {
                return Err(catalogue::outside_out_dir());
            }
            self.prepare_folder(paths::folder(folder))?;
            match fs::create_dir(folder) {
                Ok(()) => Ok(true),
                Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(cannot_write(error)),
                Err(_) if self.leaves_out_dir(folder) => Err(catalogue::outside_out_dir()),
                Err(_) => Ok(false),
            }
        })
    }

    fn leaves_out_dir(&self, folder: &str) -> bool {
        Path::new(folder).is_symlink() && !paths::contains(&self.real_out_dir, &disk::real_path(folder))
    }

    /// Removes the outputs, and those beside sources that no longer exist.
    pub fn clean(&self, outputs: &[Output], generated: &[String], result: &mut BuildResult) {
        for output in outputs {
            self.remove(&output.path, &self.to.out_dir, self.to.is_beside_sources(), result);
        }
        for path in generated.iter().filter(|_| self.to.is_beside_sources()) {
            self.remove(path, &self.to.out_dir, true, result);
        }
    }

    fn remove(&self, path: &str, out_dir: &str, is_beside_sources: bool, result: &mut BuildResult) {
        let is_inside = || paths::contains(&disk::real_path(out_dir), &disk::real_path(paths::folder(path)));
        let is_ours = if is_beside_sources { disk::has_generated_mark(path) } else { is_inside() };
        if !is_ours || self.is_input(path) {
            return;
        }
        for path in [path.to_owned(), format!("{path}.map")] {
            match fs::remove_file(&path) {
                Ok(()) => result.removed.push(path),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => result.diagnostics.push(catalogue::cannot_remove(&error).in_file(&path, "")),
            }
        }
        // A fresh build would not have the folders that this leaves empty.
        let above = paths::ancestors(paths::folder(path)).take_while(|folder| folder.len() > out_dir.len());
        let _ = above.filter(|_| !is_beside_sources).try_for_each(fs::remove_dir);
    }
}

/// A full disk fails every output in the same way. The first few say it all.
fn without_repeats(mut failures: Vec<Diagnostic>) -> Vec<Diagnostic> {
    const SHOWN: usize = 5;
    let mut counts = FxHashMap::<String, usize>::default();
    failures.retain(|failure| {
        let count = counts.entry(failure.message.clone()).or_default();
        *count += usize::from(failure.code == "cannot-write");
        *count <= SHOWN
    });
    for failure in failures.iter_mut().rev() {
        if let Some(count) = counts.remove(&failure.message).filter(|count| *count > SHOWN) {
            failure.help = Some(catalogue::more_unwritten(count - SHOWN));
        }
    }
    failures
}
