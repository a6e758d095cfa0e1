//! The files that `files`, `include` and `exclude` name.

use super::glob::Glob;
use crate::base::ColdSort;
use crate::base::diagnostics::{Diagnostic, project as catalogue};
use crate::project::disk::{self, Disk};
use crate::project::extension::{self, Kind};
use crate::project::paths;
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileSpecs {
    pub files: Vec<String>,
    pub include: Vec<Glob>,
    pub exclude: Vec<Glob>,
    pub allow_js: bool,
}

#[derive(Default)]
pub struct FileList {
    /// Sorted.
    pub files: Vec<String>,
    /// The sources that give way to a `.ts` or a hand-written `.d.ts` of the same name, each with that file.
    pub shadowed: Vec<(String, String)>,
    /// Our own outputs among the sources.
    pub generated: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl FileSpecs {
    pub fn list(&self, disk: &Disk) -> FileList {
        let mut list = FileList { files: self.files.clone(), ..FileList::default() };
        self.walk(disk, &mut list);
        list.files.cold_sort();
        list.files.dedup();

        let listed: FxHashSet<&str> = list.files.iter().map(String::as_str).collect();
        let with_winner = |file: &String| Some((file.clone(), winner_over(file, &listed, disk)?));
        list.shadowed = list.files.iter().filter_map(with_winner).collect();
        let losers: FxHashSet<&String> = list.shadowed.iter().map(|(loser, _)| loser).collect();
        list.files.retain(|file| !losers.contains(file));
        list.files.extend(list.shadowed.iter().map(|(_, winner)| winner.clone()));
        list.files.cold_sort();
        list.files.dedup();
        list
    }

    fn walk(&self, disk: &Disk, list: &mut FileList) {
        let is_excluded = |path: &str| self.exclude.iter().any(|glob| glob.excludes(path));
        let (literal, wild): (Vec<&Glob>, Vec<&Glob>) = self.include.iter().partition(|glob| glob.is_literal());
        let named = literal.iter().map(|glob| &glob.base);
        list.files.extend(named.filter(|path| self.takes(path) && !is_excluded(path) && disk.is_file(path)).cloned());

        // Each folder with its real path. Links wait until the end, so a folder that has both names keeps its own.
        let mut folders: Vec<_> = wild.iter().map(|glob| (glob.base.clone(), disk::real_path(&glob.base))).collect();
        let mut links = std::collections::BTreeSet::new();
        let mut seen = FxHashSet::default();
        let with_real_path = |link: String| (link.clone(), disk::real_path(&link));
        while let Some((folder, real)) = folders.pop().or_else(|| links.pop_first().map(with_real_path)) {
            if is_excluded(&folder) || !seen.insert(real.clone()) {
                continue;
            }
            let listing = disk.list(&folder);
            if let Some(error) = &listing.error {
                list.diagnostics.push(catalogue::cannot_read(error).in_file(&folder, ""));
            }
            for (name, entry) in listing.entries.iter().filter(|(name, entry)| entry.is_folder || self.takes(name)) {
                let path = paths::join(&folder, name);
                if !entry.is_folder {
                    if wild.iter().any(|glob| glob.includes(&path)) && !is_excluded(&path) {
                        if disk.is_generated(&path) { &mut list.generated } else { &mut list.files }.push(path);
                    }
                } else if wild.iter().any(|glob| glob.leads_into(&path)) {
                    if entry.is_link {
                        links.insert(path);
                    } else {
                        folders.push((path, paths::join(&real, name)));
                    }
                }
            }
        }
    }

    fn takes(&self, name: &str) -> bool {
        match extension::kind(name) {
            Some(Kind::JavaScript) => self.allow_js,
            Some(Kind::TypeScript | Kind::Declaration | Kind::Component) => true,
            Some(Kind::Json) | None => false,
        }
    }
}

/// The file that is this module's types in its place: `a.ts` before `a.d.ts` before `a.js`.
fn winner_over(file: &str, listed: &FxHashSet<&str>, disk: &Disk) -> Option<String> {
    if let Some((stem, endings)) = extension::declarations_of_component(file) {
        return disk.find(stem, endings);
    }
    let (stem, extension, family) = extension::split(file)?;
    let better = &family[..family.iter().position(|it| *it == extension)?];
    // A `.ts` that the config leaves out stays out, but a `.d.ts` speaks for its `.js` wherever it is.
    let counts = |path: &String| listed.contains(path.as_str()) || !extension::is_source(path);
    disk.find(stem, better).filter(counts)
}
