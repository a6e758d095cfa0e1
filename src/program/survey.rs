//! Which files of a program declare which globals and ambient modules, and which augment others.

use super::Summary;
use super::standard::LibSet;
use crate::base::FileId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// It may name too many files, never too few. Every list is in the order in which TypeScript merges.
#[derive(Default, PartialEq)]
pub struct Survey {
    contributors: Vec<FileId>,
    globals: FxHashMap<Box<str>, SmallVec<[FileId; 2]>>,
    modules: FxHashMap<Box<str>, SmallVec<[FileId; 2]>>,
    patterns: Vec<Box<str>>,
    augmenting: Vec<FileId>,
    pub(super) libs: LibSet,
}

impl Survey {
    /// Call it for each file after those that the file imports.
    pub fn add(&mut self, file: FileId, summary: &Summary) {
        if !summary.contributes() {
            return;
        }
        self.contributors.push(file);
        for (index, names) in [(&mut self.globals, &summary.globals), (&mut self.modules, &summary.modules)] {
            for name in names {
                let files = index.entry(name.clone()).or_default();
                if files.last() != Some(&file) {
                    files.push(file);
                }
            }
        }
        self.patterns.extend(summary.modules.iter().filter(|name| name.contains('*')).cloned());
        self.augmenting.extend(summary.augments.then_some(file));
        self.libs = self.libs.with(summary.libs);
    }

    /// The files that bear on those that do not import them.
    pub fn contributors(&self) -> &[FileId] {
        &self.contributors
    }

    pub fn augmenting_files(&self) -> &[FileId] {
        &self.augmenting
    }

    pub(super) fn files_with_global(&self, name: &str) -> &[FileId] {
        self.globals.get(name).map_or(&[], |files| files)
    }

    pub(super) fn files_with_module(&self, name: &str) -> &[FileId] {
        self.modules.get(name).map_or(&[], |files| files)
    }

    /// In no order.
    pub(super) fn global_names(&self) -> impl Iterator<Item = &str> {
        self.globals.keys().map(|name| &**name)
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = &str> {
        self.patterns.iter().map(|pattern| &**pattern)
    }
}
