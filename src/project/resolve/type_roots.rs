//! The packages that `types`, `typeRoots` and `/// <reference types>` name.

use super::installed::{module_folders, types_name};
use super::lookup::{Lookup, Wanted};
use super::{Mode, Resolver};
use crate::base::ColdSort;
use crate::base::model::ResolutionMode;
use crate::project::paths;

impl Resolver {
    /// The main file of each package in `types`, in its order. `*` stands for all in the type roots.
    pub fn type_packages(&self, types: &[String]) -> Vec<String> {
        let lookup = self.lookup(Wanted::DECLARATION, self.settings.mode == Mode::Node);
        let names = types.iter().flat_map(|name| if name == "*" { self.all_type_names() } else { vec![name.clone()] });
        // With `typeRoots`, nothing else is searched.
        let elsewhere =
            |name: &str| self.settings.type_roots.is_none().then(|| lookup.types_from(&self.folder, name))?;
        let found = names.filter_map(|name| lookup.in_type_roots(&name).or_else(|| elsewhere(&name)));
        found.map(|path| self.followed(path)).collect()
    }

    /// `/// <reference types>`
    pub fn resolve_types(&self, from: &str, name: &str, mode: ResolutionMode) -> Option<String> {
        let is_explicit = mode != ResolutionMode::OfFile;
        let mode = if is_explicit { Some(mode) } else { self.implied_mode(from) };
        let mut lookup = self.lookup(Wanted::DECLARATION, mode == Some(ResolutionMode::Require));
        lookup.uses_exports |= is_explicit;
        let found = lookup.in_type_roots(name).or_else(|| lookup.types_from(paths::folder(from), name))?;
        Some(self.followed(found))
    }

    pub fn type_roots(&self) -> Vec<String> {
        self.settings.type_roots.clone().unwrap_or_else(|| {
            let of_yarn = self.yarn().into_iter().flat_map(|yarn| yarn.type_roots(&self.folder));
            let of_modules = module_folders(&self.folder).map(|modules| paths::join(&modules, "@types"));
            of_yarn.chain(of_modules.filter(|root| self.disk.is_folder(root))).collect()
        })
    }

    fn all_type_names(&self) -> Vec<String> {
        let names_in = |root: String| {
            // `"typings": null` marks the stub of a package that has come to ship its own types.
            let is_stub = |name: &str| self.packages.at(&paths::join(&root, name)).is_some_and(|it| it.is_stub());
            let listing = self.disk.list(&root);
            let folders = listing.entries.iter().filter(|(_, entry)| entry.is_folder).map(|(name, _)| name.to_string());
            let mut names: Vec<String> = folders.filter(|name| !name.starts_with('.') && !is_stub(name)).collect();
            names.cold_sort();
            names
        };
        self.type_roots().into_iter().flat_map(names_in).collect()
    }
}

impl Lookup<'_> {
    pub fn in_type_roots(self, name: &str) -> Option<String> {
        let (lookup, takes_files) = (self.wanting(Wanted::DECLARATION), self.resolver.settings.type_roots.is_some());
        self.resolver.type_roots().iter().find_map(|root| {
            let name = if root.ends_with("/node_modules/@types") { &types_name(name) } else { name };
            let path = paths::written(root, name);
            if takes_files { lookup.file_or_folder(&path) } else { lookup.folder(&path) }
        })
    }

    fn types_from(self, folder: &str, name: &str) -> Option<String> {
        if super::is_path(name) {
            self.file_or_folder(&paths::written(folder, name))
        } else {
            self.installed(folder, name)
        }
    }
}
