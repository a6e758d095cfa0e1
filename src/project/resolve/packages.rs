//! The `package.json` above a file.

use crate::project::disk::{self, Memo};
use crate::project::paths;
use serde::Deserialize;
use std::sync::Arc;

#[derive(Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Package {
    #[serde(skip)]
    pub folder: String,
    pub name: Option<String>,
    #[serde(rename = "type")]
    format: Option<String>,
    pub exports: serde_json::Value,
}

#[derive(Default)]
pub struct Packages {
    by_folder: Memo<Option<Arc<Package>>>,
}

impl Packages {
    /// The package that a file is published in. A `package.json` without a name only sets a folder's format.
    pub fn of(&self, file: &str) -> Option<Arc<Package>> {
        self.above(file).find(|package| package.name.is_some())
    }

    pub fn is_type_module(&self, file: &str) -> bool {
        self.above(file).next().is_some_and(|package| package.format.as_deref() == Some("module"))
    }

    pub fn are_same(&self, a: &str, b: &str) -> bool {
        let folder = |file| self.of(file).map(|package| package.folder.clone());
        folder(a) == folder(b)
    }

    /// Whether the disk now says something else about any folder that was asked about.
    pub fn have_changed(&self) -> bool {
        let now = Packages::default();
        self.by_folder.keys().iter().any(|folder| self.at(folder) != now.at(folder))
    }

    fn above(&self, file: &str) -> impl Iterator<Item = Arc<Package>> {
        paths::ancestors(paths::folder(file)).filter_map(|folder| self.at(folder))
    }

    fn at(&self, folder: &str) -> Option<Arc<Package>> {
        self.by_folder.get(folder, || {
            let bytes = disk::read(&paths::join(folder, "package.json")).ok()?;
            // To tsc, too, a broken manifest is an empty one.
            let package = serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes));
            Some(Arc::new(Package { folder: folder.to_owned(), ..package.unwrap_or_default() }))
        })
    }
}
