//! What a package depends on and what it offers, for naming a type of one package in the output of another.

use super::disk::{self, SharedMap};
use super::files::Files;
use super::paths;
use crate::base::ColdSort;
use serde_json::Value;
use std::sync::Arc;

/// By a package's folder: the packages that are installed with it.
#[derive(Default)]
pub struct Dependencies(SharedMap<Arc<[String]>>);

impl Dependencies {
    fn of(&self, folder: &str) -> Arc<[String]> {
        self.0.get(folder, || {
            let bytes = disk::read(&paths::join(folder, "package.json")).unwrap_or_default();
            let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
            let manifest: Value = serde_json::from_slice(text).unwrap_or_default();
            let fields = ["dependencies", "peerDependencies", "optionalDependencies"];
            let lists = fields.into_iter().filter_map(|field| manifest.get(field)?.as_object());
            lists.flat_map(|list| list.keys().map(|name| imported_as(name))).collect()
        })
    }

    /// Whether the disk now says something else about any package that was asked about.
    pub fn have_changed(&self) -> bool {
        let now = Dependencies::default();
        self.0.keys().iter().any(|folder| self.of(folder) != now.of(folder))
    }
}

impl Files {
    /// Whether whoever installs the package of `from` gets that of `to`. Without a manifest, anything goes.
    pub(super) fn package_depends_on(&self, from: &str, to: &str) -> bool {
        let packages = &self.resolver.packages;
        let Some(own) = packages.of(from).or_else(|| packages.scope_of(from)) else { return true };
        packages.are_same(from, to)
            || self.package_name(to).is_some_and(|name| self.dependencies.of(&own.folder).contains(&name))
    }

    /// The specifiers that the package of a file offers, shortest first, but for patterns.
    pub(super) fn entries_of_package(&self, file: &str) -> Vec<String> {
        let Some((package, name)) = self.resolver.packages.of(file).zip(self.package_name(file)) else {
            return Vec::new();
        };
        let keys = package.field("exports").as_object().into_iter().flat_map(|exports| exports.keys());
        let subpaths = keys.filter_map(|key| key.strip_prefix("./"));
        let modules = subpaths.filter(|it| !it.contains('*') && !it.ends_with('/') && !it.ends_with(".json"));
        let mut entries: Vec<String> = modules.map(|subpath| format!("{name}/{subpath}")).collect();
        entries.push(name);
        entries.cold_sort_by_key(String::len);
        entries
    }

    /// A dependency may be installed under another name than its own.
    fn package_name(&self, file: &str) -> Option<String> {
        let package = self.resolver.packages.of(file)?;
        let installed_as = package.folder.rsplit_once("/node_modules/").map(|(_, name)| name);
        installed_as.or(package.name()).map(imported_as)
    }
}

/// `@types/babel__core` is imported as `@babel/core`.
fn imported_as(name: &str) -> String {
    match name.strip_prefix("@types/") {
        Some(typed) => typed.split_once("__").map_or(typed.to_owned(), |(scope, name)| format!("@{scope}/{name}")),
        None => name.to_owned(),
    }
}
