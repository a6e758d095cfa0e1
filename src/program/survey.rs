//! Which files of a program declare which globals and ambient modules, and which augment others.

use super::Summary;
use super::standard::LibSet;
use crate::base::FileId;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use std::hash::BuildHasher;

/// It may name too many files, never too few. Every list is in the order in which TypeScript merges.
#[derive(Default)]
pub struct Survey {
    contributors: Vec<FileId>,
    globals: FxHashMap<Box<str>, SmallVec<[FileId; 2]>>,
    modules: FxHashMap<Box<str>, SmallVec<[FileId; 2]>>,
    patterns: Vec<Box<str>>,
    augmenting: Vec<FileId>,
    pub(super) libs: LibSet,
}

/// "Who declares this global or ambient module?" Two names may share one, which costs watch mode a little work.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Question(u64);

impl Question {
    pub const EVERY_GLOBAL: Question = Question(0);

    pub(super) fn about(name: &str) -> Question {
        Question(FxBuildHasher.hash_one(name))
    }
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

    /// Each question, with the files whose text its answer comes from.
    pub fn answers(&self) -> impl Iterator<Item = (Question, &[FileId])> {
        let by_name = self.globals.iter().chain(&self.modules).map(|(name, files)| (Question::about(name), &files[..]));
        by_name.chain([(Question::EVERY_GLOBAL, &self.contributors[..])])
    }

    /// The questions to which `other` names other files. `None` if they differ in what bears on every file.
    pub fn differences(&self, other: &Survey) -> Option<Vec<Question>> {
        if (&self.patterns, &self.augmenting, self.libs) != (&other.patterns, &other.augmenting, other.libs) {
            return None;
        }
        let mut questions = Vec::from_iter((self.globals != other.globals).then_some(Question::EVERY_GLOBAL));
        for (own, others) in [(&self.globals, &other.globals), (&self.modules, &other.modules)] {
            let names = own.keys().chain(others.keys()).filter(|name| own.get(*name) != others.get(*name));
            questions.extend(names.map(|name| Question::about(name)));
        }
        Some(questions)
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
