//! Walks from the project's files to all that they import or reference, to find who declares globals and who augments.

use super::extension::Kind;
use super::files::{File, Files};
use super::{globals, parallel};
use crate::base::FileId;
use crate::base::stack::on_large_stack;
use crate::program::{JsxSource, Reach, Request, Survey, jsx_source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Mutex;

/// Its order comes from the imports, not from which file was read first.
pub fn survey(files: &Files, reach: Reach) -> Survey {
    let types = globals::type_packages(files);
    let listed = files.listed.iter().map(|path| files.id(path));
    let all = listed.chain(files.entries().iter().copied()).chain(types.iter().map(|path| files.id(path)));
    let roots: Vec<FileId> = all.filter(|&id| is_wanted(files.at(id), reach)).collect();
    let mut imports = read_all(files, &roots, reach);

    // As in TypeScript, a file comes after those that it imports.
    let (mut survey, mut path) = (Survey::default(), vec![(None, roots.into_iter())]);
    while let Some((file, rest)) = path.last_mut() {
        if let Some(next) = rest.next() {
            path.extend(imports.remove(&next).map(|imports| (Some(next), imports.into_iter())));
            continue;
        }
        if let Some(id) = *file {
            survey.add(id, files.summary(files.at(id)));
        }
        path.pop();
    }
    survey
}

/// Each file within reach, with those that it leads to. The threads that declare soon all wait for this, so it uses
/// every core.
fn read_all(files: &Files, roots: &[FileId], reach: Reach) -> FxHashMap<FileId, Vec<FileId>> {
    let mut seen = FxHashSet::default();
    let first: Vec<FileId> = roots.iter().copied().filter(|&id| seen.insert(id)).collect();
    let seen = Mutex::new(seen);
    let all = parallel::drain(first, |mut worker| {
        on_large_stack(|| {
            let (mut read, mut buffer) = (Vec::new(), Vec::new());
            while let Some(id) = worker.next() {
                files.at(id).glance(&mut buffer);
                let imports = imports_of(files, files.at(id), reach);
                let mut seen = seen.lock().unwrap();
                imports.iter().filter(|&&id| seen.insert(id)).for_each(|&id| worker.add(id));
                read.push((id, imports));
            }
            read
        })
    });
    all.into_iter().collect()
}

fn imports_of(files: &Files, file: &File, reach: Reach) -> Vec<FileId> {
    let jsx = file.is_source().then(|| jsx_source(file.contents().text(), &files.settings.emit.jsx));
    let runtime = if let Some(JsxSource::Module(specifier)) = jsx { Some(Request::implied(&specifier)) } else { None };
    let requests = runtime.iter().chain(&files.summary(file).requests);
    // Each view of the disk gets a new survey, so a dependency need not remember where its imports led.
    let targets = requests.filter_map(|Request { kind, specifier, .. }| match file.is_installed {
        true => files.shared_target(&file.path, *kind, specifier),
        false => files.target(file, *kind, specifier),
    });
    targets.map(|target| target.file).filter(|&id| is_wanted(files.at(id), reach)).collect()
}

fn is_wanted(file: &File, reach: Reach) -> bool {
    !matches!(file.kind, None | Some(Kind::Json)) && (reach == Reach::All || !file.is_installed)
}
