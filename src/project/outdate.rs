//! Which models a change to some files outdates.
//!
//! A worker's answers are cached across files, so no model knows where its own came from. But there are only two ways
//! from one file to another: an import that was followed, and the survey. A model can depend on no more than what the
//! former lead to from its file, or from the files that the latter names.

use super::files::Files;
use super::graph::Graph;
use crate::base::FileId;
use crate::program::{Reach, Survey};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Each is `None` if nothing has asked for it.
pub struct Surveys {
    own: Option<Arc<Survey>>,
    all: Option<Arc<Survey>>,
}

impl Graph {
    /// Call it before a change, for [`Graph::outdate`].
    pub fn globals_if_consulted(&self) -> Option<Surveys> {
        let [own, all] = [Reach::Own, Reach::All].map(|reach| self.files.survey_if_made(reach).cloned());
        (own.is_some() || all.is_some()).then_some(Surveys { own, all })
    }

    /// Forgets the models that `changed` files may bear on, and returns whether there were any.
    pub fn outdate(&mut self, changed: &FxHashSet<FileId>, old: Option<Surveys>) -> bool {
        let (affected, before) = (dependents(&self.files, changed), self.modules.len());
        if old.is_some_and(|old| old.have_changed(&self.files, &affected)) {
            self.modules.clear();
        }
        self.modules.retain(|id, _| !affected.contains(id));
        self.modules.len() < before
    }

    /// The files that the models may depend on, their own included.
    pub fn consulted_files(&self) -> FxHashSet<FileId> {
        let contributors = self.files.survey_if_made(Reach::All).into_iter().flat_map(|survey| survey.contributors());
        closure(self.modules.keys().chain(contributors).copied(), |id, next| next.extend(self.files.at(id).followed()))
    }
}

impl Surveys {
    /// It makes each survey again, so that the models that stay are still known to depend on it.
    fn have_changed(&self, files: &Files, affected: &FxHashSet<FileId>) -> bool {
        // All that is asked of the project's own files is whether any augments.
        let augments = |survey: &Survey| !survey.augmenting_files().is_empty();
        self.own.as_ref().is_some_and(|old| augments(old) != augments(files.surveyed(Reach::Own)))
            || self.all.as_ref().is_some_and(|old| {
                **old != *files.surveyed(Reach::All) || old.contributors().iter().any(|id| affected.contains(id))
            })
    }
}

/// The changed files, and all from which followed imports lead to one.
fn dependents(files: &Files, changed: &FxHashSet<FileId>) -> FxHashSet<FileId> {
    let mut importers = FxHashMap::<FileId, Vec<FileId>>::default();
    for file in files.all() {
        file.followed().into_iter().for_each(|target| importers.entry(target).or_default().push(file.id));
    }
    closure(changed.iter().copied(), |id, next| next.extend(importers.get(&id).into_iter().flatten()))
}

pub(super) fn closure(
    starts: impl IntoIterator<Item = FileId>,
    add_next: impl Fn(FileId, &mut Vec<FileId>),
) -> FxHashSet<FileId> {
    let (mut reached, mut next) = (FxHashSet::default(), Vec::from_iter(starts));
    while let Some(id) = next.pop() {
        if reached.insert(id) {
            add_next(id, &mut next);
        }
    }
    reached
}
