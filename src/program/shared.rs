//! What all workers share: the host, and what is worked out once for the whole build.

use super::Host;
use super::augmentations::Augmentations;
use super::export_index::ExportIndex;
use super::exports::StarTable;
use super::joint::Joint;
use crate::base::FileId;
use crate::bind::{File, SharedFile};
use std::sync::OnceLock;

pub struct Program<'a> {
    pub(super) files: Files<'a>,
    /// It takes the place of the host's file with the same id.
    copy: Option<&'a SharedFile>,
    pub(super) star_tables: Joint<StarTable<'a>>,
    pub(super) export_indexes: Joint<ExportIndex<'a>>,
    pub(super) augmentations: OnceLock<Augmentations<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Files<'a> {
    Alone(&'a File<'a>),
    Project(&'a dyn Host),
}

impl<'a> Program<'a> {
    pub fn new(host: &'a dyn Host) -> Self {
        Program::of(Files::Project(host))
    }

    /// One file and the standard library.
    pub fn alone(file: &'a File<'a>) -> Self {
        Program::of(Files::Alone(file))
    }

    /// A new program of the same files, with another reading of one of them.
    pub fn with_copy<'c>(&'c self, copy: &'c SharedFile) -> Program<'c> {
        Program { copy: Some(copy), ..Program::of(self.for_worker().files) }
    }

    /// `None` for a file alone, and for one that cannot be read.
    pub(super) fn file(&self, id: FileId) -> Option<&'a SharedFile> {
        let Files::Project(host) = self.files else { return None };
        self.copy.filter(|copy| copy.file().id == id).or_else(|| host.file(id))
    }

    fn of(files: Files<'a>) -> Self {
        let (star_tables, export_indexes, augmentations) = Default::default();
        Program { files, copy: None, star_tables, export_indexes, augmentations }
    }

    /// The program as a worker sees it, whose arena does not live as long.
    pub fn for_worker<'w>(&'w self) -> &'w Program<'w> {
        // SAFETY: only the lifetime changes. All that a worker stores in a program are symbols and names that belong to
        // its files, which outlive it.
        unsafe { &*std::ptr::from_ref(self).cast() }
    }
}
