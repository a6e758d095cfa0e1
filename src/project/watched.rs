//! Watch mode: where the changes that matter show, which for a link is not where its name is.

use super::archive::{self, Stored};
use super::{Project, disk, paths};
use crate::base::ColdSort;
use std::fs;
use std::path::Path;

/// As on Linux. It ends a circle of links.
const MAX_LINKS: usize = 40;

impl Project {
    /// The folders in which a change could matter. Some may not exist yet.
    pub fn folders_to_watch(&self) -> Vec<String> {
        let cwd = &self.options.cwd;
        let named = self.options.project.iter().chain(self.options.all_entries().iter().map(|entry| &entry.path));
        let mut files: Vec<String> = named.map(|path| paths::absolute(cwd, path)).collect();
        let mut folders = vec![cwd.clone()];
        folders.extend(files.iter().filter(|path| Path::new(path).is_dir()).cloned());
        files.extend(self.setup.configs.iter().cloned());
        files.extend(self.other_names().into_iter().map(|(real, _)| real));
        if let Some(graph) = &self.graph {
            let resolver = &graph.files.resolver;
            files.extend(graph.files.listed.iter().cloned());
            files.extend(
                graph
                    .files
                    .all()
                    .iter()
                    .filter(|file| file.is_read() || file.glanced().is_some())
                    .map(|file| file.path.to_string()),
            );
            folders.extend(resolver.disk.listed_folders());
            folders.extend(resolver.packages.folders());
            folders.extend(resolver.yarn_folder().map(str::to_owned));
        }
        folders.extend(files.iter().map(|file| paths::folder(file).to_owned()));
        folders.cold_sort();
        folders.dedup();
        let on_disk = |folder: String| match archive::locate(&folder) {
            Stored::AsNamed => Some(folder),
            Stored::At(real) => Some(real),
            // Yarn writes another archive, and its manifest says so.
            Stored::InArchive(..) => None,
        };
        folders.into_iter().filter_map(on_disk).collect()
    }

    /// Adds the names by which the build knows the places in `hints`.
    pub(super) fn with_other_names(&self, hints: &[String]) -> Vec<String> {
        let mut all = hints.to_vec();
        for (real, known_as) in self.other_names() {
            all.extend(hints.iter().filter_map(|hint| match paths::within(&real, hint) {
                Some(rest) => Some(paths::join(&known_as, rest)),
                None => paths::contains(hint, &real).then(|| known_as.clone()),
            }));
        }
        all
    }

    /// Each place that a link or a virtual folder leads to or through, with the name that the build knows.
    fn other_names(&self) -> Vec<(String, String)> {
        let disk = self.graph.as_ref().map(|graph| &graph.files.resolver.disk);
        let links = disk.into_iter().flat_map(|disk| disk.file_links()).chain(self.setup.configs.iter().cloned());
        let mut names = Vec::new();
        for link in links {
            let steps = std::iter::successors(link_target(&link), |step| link_target(step));
            names.extend(steps.take(MAX_LINKS).map(|step| (step, link.clone())));
        }
        for folder in disk.into_iter().flat_map(|disk| disk.listed_folders()) {
            if let Stored::At(real) = archive::locate(&folder) {
                names.push((real, folder));
            }
        }
        names
    }
}

fn link_target(link: &str) -> Option<String> {
    let target = fs::read_link(link).ok()?;
    Some(paths::absolute(&disk::real_path(paths::folder(link)), &target.to_string_lossy()))
}
