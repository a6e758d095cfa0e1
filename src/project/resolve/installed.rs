//! Finds a package by its name, in a `node_modules` or by Yarn's manifest, and a file in it.

use super::Resolver;
use super::lookup::{Lookup, Wanted};
use crate::project::paths;
use std::sync::Arc;

impl Lookup<'_> {
    /// What the files in the folder `from` mean by a package's name, with or without a subpath.
    pub fn installed(self, from: &str, specifier: &str) -> Option<String> {
        let (name, subpath) = split_name(specifier);
        let subpath = if subpath == "/" { "" } else { subpath };
        let typed = format!("@types/{}", types_name(name));
        self.types_first(|lookup| {
            let in_place = |locate: &dyn Fn(&str) -> Option<String>| {
                let own = locate(name).and_then(|folder| lookup.in_package(&folder, subpath));
                if own.is_some() || !lookup.wanted.contains(Wanted::DECLARATION) {
                    return own;
                }
                lookup.wanting(Wanted::DECLARATION).in_package(&locate(&typed)?, subpath)
            };
            let by_yarn = self.resolver.yarn().and_then(|yarn| in_place(&|name| yarn.package(from, name)));
            by_yarn.or_else(|| {
                let mut folders = self.resolver.filled_module_folders(from);
                folders.find_map(|modules| in_place(&|name| self.resolver.place_in(&modules, name)))
            })
        })
    }

    fn in_package(self, folder: &str, subpath: &str) -> Option<String> {
        let Resolver { disk, packages, .. } = self.resolver;
        if !subpath.is_empty() && disk.list(folder).entries.is_empty() {
            return None;
        }
        let at = |folder: &str| disk.is_file(&paths::join(folder, "package.json")).then(|| packages.at(folder))?;
        let package = at(folder);
        let package = package.as_deref();
        if let Some(package) = package.filter(|package| self.uses_exports && package.has_exports()) {
            return self.exported(package, subpath)?;
        }
        let load = |path: &str| self.file(path).or_else(|| self.entry_of(path, package));
        let Some(inner) = subpath.strip_prefix('/') else { return load(folder) };
        let path = paths::written(folder, inner);
        // A subpath with a `package.json` of its own is how packages had several entries before `exports`.
        if let Some(nested) = at(&path) {
            return self.file(&path).or_else(|| self.entry_of(&path, Some(&nested)));
        }
        package.and_then(|package| self.for_version(package, folder, inner, load)).unwrap_or_else(|| load(&path))
    }
}

impl Resolver {
    /// The folder of an installed package.
    pub(super) fn package_folder(&self, from: &str, name: &str) -> Option<String> {
        let in_modules = |modules: String| self.place_in(&modules, name).filter(|folder| self.disk.is_folder(folder));
        self.yarn().and_then(|yarn| yarn.package(from, name)).or_else(|| module_folders(from).find_map(in_modules))
    }

    /// The [`module_folders`] that have something in them. Most have not, and many imports pass the same ones.
    fn filled_module_folders(&self, from: &str) -> impl Iterator<Item = Arc<str>> {
        let next = |modules: &Arc<str>| self.nearest_modules(paths::ancestors(modules).nth(2)?);
        let mut last: Option<Option<Arc<str>>> = None;
        // A folder further up is listed only if the search gets there.
        std::iter::from_fn(move || {
            let found = last.take().map_or_else(|| self.nearest_modules(from), |last| next(&last?));
            last.insert(found).clone()
        })
    }

    fn nearest_modules(&self, from: &str) -> Option<Arc<str>> {
        self.nearest_modules.get(from, || {
            let own = module_folders(from).next()?;
            if !self.disk.list(&own).entries.is_empty() {
                return Some(own.into());
            }
            self.nearest_modules(paths::ancestors(&own).nth(2)?)
        })
    }

    /// Where a package would be. Each folder on the way is listed, which is how watch mode learns of it.
    fn place_in(&self, modules: &str, name: &str) -> Option<String> {
        let path = paths::join(modules, name);
        let has_scope = name.split_once('/').is_none_or(|(scope, _)| self.disk.is_folder(&paths::join(modules, scope)));
        (has_scope && !self.disk.list(paths::folder(&path)).entries.is_empty()).then_some(path)
    }
}

/// Each `node_modules` that the files in a folder see, whether or not it exists.
pub fn module_folders(from: &str) -> impl Iterator<Item = String> {
    let above = paths::ancestors(from).filter(|folder| paths::name(folder) != "node_modules");
    above.map(|folder| paths::join(folder, "node_modules"))
}

/// `@a/b/c` gives `@a/b` and `/c`.
fn split_name(specifier: &str) -> (&str, &str) {
    let end = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    specifier.split_at(end.map_or(specifier.len(), |(at, _)| at))
}

/// Within `@types`, `@babel/core` is `babel__core`.
pub fn types_name(name: &str) -> String {
    name.strip_prefix('@').filter(|it| it.contains('/')).map_or(name.to_owned(), |it| it.replacen('/', "__", 1))
}
