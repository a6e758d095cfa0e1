//! The file system that oxc_resolver is shown.

use crate::project::disk::{self, Disk};
use crate::project::{extension, paths};
use oxc_resolver::{FileMetadata, FileSystem, FileSystemOs, ResolveError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Shows each output of the project as if it had been built, so that a clean checkout resolves as a built one does.
#[derive(Clone)]
pub struct Mirror {
    pub disk: Arc<Disk>,
    pub out_dirs: Vec<String>,
    pub source_dirs: Vec<String>,
}

impl Mirror {
    /// The source that an output is made from. Without an output folder, that is the file beside it.
    pub fn source_of(&self, output: &str) -> Option<String> {
        let (stem, _, family) = extension::split(output)?;
        let in_sources = self.counterparts(stem).find_map(|stem| self.disk.find(&stem, family));
        in_sources.or_else(|| self.disk.find(stem, family))
    }

    fn counterparts(&self, path: &str) -> impl Iterator<Item = String> {
        let inner = self.out_dirs.iter().filter_map(move |folder| paths::within(folder, path));
        inner.flat_map(|rest| self.source_dirs.iter().map(move |folder| paths::join(folder, rest)))
    }

    fn metadata(&self, path: &str) -> Option<FileMetadata> {
        let is_file = !path.ends_with(".json") && self.source_of(path).is_some_and(|_| !is_typescript(path));
        let is_folder = !is_file && self.counterparts(path).any(|folder| Path::new(&folder).is_dir());
        (is_file || is_folder).then_some(FileMetadata::new(is_file, is_folder, false))
    }
}

fn is_typescript(path: &str) -> bool {
    extension::kind(path) == Some(extension::Kind::TypeScript)
}

/// The real disk, with links shown as what they lead to: the caller follows them once, at the end.
pub struct View(pub Option<Mirror>);

impl FileSystem for View {
    fn new() -> Self {
        View(None)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        disk::read(&paths::from_native(path))
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        FileSystemOs.read_to_string(path)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let mirrored = self.0.as_ref().and_then(|mirror| mirror.metadata(&paths::from_native(path)));
        mirrored.map_or_else(|| FileSystemOs.metadata(path), Ok)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.metadata(path)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        FileSystemOs.read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        FileSystemOs.canonicalize(path)
    }
}
