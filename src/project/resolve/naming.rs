//! The specifier by which one package can name a file of another.

use super::installed::types_name;
use super::{Mode, Resolver};
use crate::base::ColdSort;
use crate::base::model::ResolutionMode;
use crate::project::{extension, paths};
use serde_json::Value;

impl Resolver {
    /// Tries each name that the package offers, shortest first, and keeps the first that leads back to `to`.
    pub fn package_specifier(&self, from: &str, to: &str, mode: ResolutionMode) -> Option<String> {
        let package = self.packages.of(to)?;
        // A dependency may be installed under another name than its own.
        let installed_as = package.folder.rsplit_once("/node_modules/").map(|(_, name)| name);
        let names = installed_as.into_iter().chain(package.name()).map(untyped_name);
        let mut names = names.filter(|name| self.may_resolve(from, name)).peekable();
        names.peek()?;
        let inner = paths::within(&package.folder, to)?;
        let importable = extension::importable(inner);

        let stem = importable.rsplit_once('.').map_or(inner, |(stem, _)| stem);
        let mut subpaths = vec![String::new()];
        for (key, targets) in package.field("exports").as_object().into_iter().flatten() {
            let Some(key) = key.strip_prefix('.') else { continue };
            each_target(targets, &mut |target| {
                let target = target.trim_start_matches("./");
                let star = |(before, after)| [inner, &importable].into_iter().find_map(|it| between(it, before, after));
                match memchr::memchr(b'*', target.as_bytes()).map(|at| (&target[..at], &target[at + 1..])) {
                    Some(ends) => subpaths.extend(star(ends).map(|star| key.replacen('*', star, 1))),
                    None if target.starts_with(stem) && extension::importable(target) == importable => {
                        subpaths.push(key.to_owned())
                    }
                    None => {}
                }
            });
        }
        subpaths.cold_sort_by_key(String::len);
        subpaths.push(format!("/{importable}"));

        let mut candidates = names.flat_map(|name| subpaths.iter().map(move |subpath| format!("{name}{subpath}")));
        candidates.find(|candidate| self.resolve(from, candidate, mode).is_some_and(|(found, _)| found == to))
    }

    /// `false` if no specifier that starts with a package's name leads anywhere, as for a sibling that is not linked.
    fn may_resolve(&self, from: &str, name: &str) -> bool {
        let (it, folder) = (&self.settings, paths::folder(from));
        let has_aliases = !it.aliases.is_empty() || it.base_url.is_some() || !self.options.alias.is_empty();
        let is_installed = |name: &str| self.package_folder(folder, name).is_some();
        has_aliases
            || it.type_roots.is_some()
            || it.mode == Mode::Classic
            || self.resolvable.get(&[folder, "\0", name].concat(), || {
                self.is_own_name(from, name)
                    || is_installed(name)
                    || is_installed(&format!("@types/{}", types_name(name)))
            })
    }
}

fn between<'t>(text: &'t str, before: &str, after: &str) -> Option<&'t str> {
    text.strip_prefix(before)?.strip_suffix(after)
}

fn each_target(targets: &Value, visit: &mut impl FnMut(&str)) {
    match targets {
        Value::String(target) => visit(target),
        Value::Array(list) => list.iter().for_each(|targets| each_target(targets, visit)),
        Value::Object(conditions) => conditions.values().for_each(|targets| each_target(targets, visit)),
        _ => {}
    }
}

/// `@types/babel__core` is imported as `@babel/core`.
fn untyped_name(name: &str) -> String {
    match name.strip_prefix("@types/") {
        Some(typed) => typed.split_once("__").map_or(typed.to_owned(), |(scope, name)| format!("@{scope}/{name}")),
        None => name.to_owned(),
    }
}
