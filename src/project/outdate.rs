//! Which models a change to some files outdates.
//!
//! A worker's answers are cached across files, so no model knows where its own came from. But there are only two ways
//! from one file to another: an import that was followed, and a question to the survey. A model can depend on no more than
//! what those lead to from its file, from the augmentations, and from the questions that no one file asked.

use super::files::Files;
use super::graph::Graph;
use crate::base::FileId;
use crate::program::{Question, Reach, Survey};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Each is `None` if nothing has asked for it.
#[derive(Default)]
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
        let before = self.modules.len();
        match affected(&self.files, changed, old.unwrap_or_default()) {
            Some(affected) => self.modules.retain(|id, _| !affected.contains(id)),
            None => self.modules.clear(),
        }
        self.modules.len() < before
    }

    /// The files that the models may depend on, their own included.
    pub fn consulted_files(&self) -> FxHashSet<FileId> {
        let contributors = self.files.survey_if_made(Reach::All).into_iter().flat_map(|survey| survey.contributors());
        closure(self.modules.keys().chain(contributors).copied(), |id, next| next.extend(self.files.at(id).followed()))
    }
}

/// The files that may depend on a changed one, or `None` if all may.
///
/// It makes each survey again, so that the models that stay are still known to depend on it.
fn affected(files: &Files, changed: &FxHashSet<FileId>, old: Surveys) -> Option<FxHashSet<FileId>> {
    // All that is asked of the project's own files is whether any augments.
    let augments = |survey: &Survey| !survey.augmenting_files().is_empty();
    if old.own.is_some_and(|old| augments(&old) != augments(files.surveyed(Reach::Own))) {
        return None;
    }
    let mut dependents = FxHashMap::<FileId, Vec<FileId>>::default();
    let mut askers = FxHashMap::<Question, Vec<FileId>>::default();
    for file in files.all() {
        file.followed().into_iter().for_each(|target| dependents.entry(target).or_default().push(file.id));
        file.questions.lock().unwrap().iter().for_each(|&it| askers.entry(it).or_default().push(file.id));
    }
    let (mut starts, mut bear_on_all) = (Vec::from_iter(changed.iter().copied()), Vec::new());
    if let Some(survey) = old.all {
        let differences = survey.differences(files.surveyed(Reach::All))?;
        let asked_for_all = files.questions.lock().unwrap();
        if differences.iter().any(|question| asked_for_all.contains(question)) {
            return None;
        }
        starts.extend(differences.iter().filter_map(|question| askers.get(question)).flatten());
        bear_on_all.extend(survey.augmenting_files());
        for (question, declaring) in survey.answers() {
            if asked_for_all.contains(&question) {
                bear_on_all.extend(declaring);
            } else if let Some(askers) = askers.get(&question) {
                declaring.iter().for_each(|&id| dependents.entry(id).or_default().extend(askers));
            }
        }
    }
    let affected = closure(starts, |id, next| next.extend(dependents.get(&id).into_iter().flatten()));
    (!bear_on_all.iter().any(|id| affected.contains(id))).then_some(affected)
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
