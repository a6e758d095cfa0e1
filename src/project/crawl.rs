//! Walks from the project's files to all that they import or reference, to find who declares globals and who augments.

use super::extension::Kind;
use super::files::{File, Files};
use super::globals;
use super::parallel::Queue;
use crate::base::FileId;
use crate::base::stack::on_large_stack;
use crate::program::{JsxSource, Reach, Request, Survey, jsx_source};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, OnceLock};

/// A survey that is made when it is first asked for. The threads that ask meanwhile share the reading.
#[derive(Default)]
pub struct LazySurvey {
    crawl: OnceLock<Crawl>,
    made: OnceLock<Arc<Survey>>,
}

struct Crawl {
    roots: Vec<FileId>,
    queue: Queue<FileId>,
    /// Each file within reach, with those that it leads to once it has been read.
    imports: Mutex<FxHashMap<FileId, Vec<FileId>>>,
}

impl LazySurvey {
    pub fn if_made(&self) -> Option<&Arc<Survey>> {
        self.made.get()
    }

    pub fn get(&self, files: &Files, reach: Reach) -> &Survey {
        self.made.get().unwrap_or_else(|| {
            let crawl = self.crawl.get_or_init(|| Crawl::new(files, reach));
            crawl.read_all(files, reach);
            self.made.get_or_init(|| Arc::new(crawl.survey(files)))
        })
    }
}

impl Crawl {
    fn new(files: &Files, reach: Reach) -> Crawl {
        let types = globals::type_packages(files);
        let listed = files.listed.iter().map(|path| files.id(path));
        let all = listed.chain(files.entries().iter().copied()).chain(types.iter().map(|path| files.id(path)));
        let mut imports = FxHashMap::default();
        let is_new = |&id: &FileId| is_wanted(files.at(id), reach) && imports.insert(id, Vec::new()).is_none();
        let roots: Vec<FileId> = all.filter(is_new).collect();
        Crawl { queue: Queue::new(roots.clone()), roots, imports: Mutex::new(imports) }
    }

    fn read_all(&self, files: &Files, reach: Reach) {
        self.queue.join(|mut worker| {
            on_large_stack(|| {
                let mut buffer = Vec::new();
                while let Some(id) = worker.next() {
                    files.at(id).glance(&mut buffer);
                    let found = imports_of(files, files.at(id), reach);
                    let mut imports = self.imports.lock().unwrap();
                    for &target in &found {
                        imports.entry(target).or_insert_with(|| {
                            worker.add(target);
                            Vec::new()
                        });
                    }
                    imports.insert(id, found);
                }
            })
        });
    }

    /// Its order comes from the imports, not from which file was read first.
    fn survey(&self, files: &Files) -> Survey {
        let mut imports = std::mem::take(&mut *self.imports.lock().unwrap());
        // As in TypeScript, a file comes after those that it imports.
        let (mut survey, mut path) = (Survey::default(), vec![(None, self.roots.clone().into_iter())]);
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
