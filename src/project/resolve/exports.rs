//! The `exports` and `imports` of a `package.json`. As in TypeScript, a condition whose file is missing is passed over.

use super::Mode;
use super::lookup::Lookup;
use super::packages::Package;
use crate::project::{options, paths};
use serde_json::{Map, Value};
use std::path::Path;

/// The inner `None` is for a target of `null`, which ends the search.
pub type Mapped = Option<Option<String>>;

/// What a specifier has beyond the key that it matched.
#[derive(Clone, Copy)]
enum Rest<'s> {
    Nothing,
    Star(&'s str),
    /// The key ends with a slash.
    InFolder(&'s str),
}

impl Lookup<'_> {
    /// `subpath` is what follows the package's name: nothing, or a slash and more.
    pub fn exported(self, package: &Package, subpath: &str) -> Mapped {
        let (exports, key) = (package.field("exports"), format!(".{subpath}"));
        let (target, rest) = match exports.as_object().filter(|table| table.keys().any(|key| key.starts_with('.'))) {
            Some(table) => entry(table, &key)?,
            None if subpath.is_empty() => (exports, Rest::Nothing),
            None => return None,
        };
        self.choose(target, &|target| self.within(package, target, rest))
    }

    /// `#name`. Its target may also be another package.
    pub fn imported(self, package: &Package, specifier: &str) -> Mapped {
        let (target, rest) = entry(package.field("imports").as_object()?, specifier)?;
        self.choose(target, &|target| {
            if target.starts_with(['.', '#']) || Path::new(target).has_root() {
                return self.within(package, target, rest);
            }
            let specifier = rest.fill(target)?;
            self.own_name(package, &specifier).unwrap_or_else(|| self.installed(&package.folder, &specifier))
        })
    }

    /// A package that has `exports` can import itself by its name.
    pub fn own_name(self, package: &Package, specifier: &str) -> Mapped {
        let subpath = options::subpath(package.name()?, specifier).filter(|_| package.has_exports())?;
        self.exported(package, subpath)
    }

    fn choose(self, target: &Value, load: &dyn Fn(&str) -> Option<String>) -> Mapped {
        match target {
            Value::String(target) => load(target).map(Some),
            Value::Array(targets) => targets.iter().find_map(|target| self.choose(target, load)),
            Value::Object(conditions) => {
                conditions.iter().filter(|(name, _)| self.meets(name)).find_map(|(_, it)| self.choose(it, load))
            }
            Value::Null => Some(None),
            _ => None,
        }
    }

    fn meets(self, condition: &str) -> bool {
        let settings = &self.resolver.settings;
        let is_built_in = match condition {
            "default" | "types" => true,
            "import" => !self.requires,
            "require" => self.requires,
            "node" => !matches!(settings.mode, Mode::Bundler | Mode::BundlerRequire),
            _ => condition.strip_prefix("types@").is_some_and(|range| self.resolver.is_typescript_in(range)),
        };
        is_built_in || settings.conditions.iter().any(|custom| custom == condition)
    }

    fn within(self, package: &Package, target: &str, rest: Rest) -> Option<String> {
        let target = rest.fill(target)?;
        let inner = target.strip_prefix("./")?;
        if inner.split(['/', '\\']).any(|part| matches!(part, "." | ".." | "node_modules")) {
            return None;
        }
        self.target(&paths::written(&package.folder, &target))
    }
}

/// An exact key, or else the one with the most text up to its `*`, and then the longest.
fn entry<'t, 's>(table: &'t Map<String, Value>, specifier: &'s str) -> Option<(&'t Value, Rest<'s>)> {
    if let Some(target) = table.get(specifier).filter(|_| !specifier.ends_with('/') && !specifier.contains('*')) {
        return Some((target, Rest::Nothing));
    }
    let matching = table.iter().rev().filter_map(|(key, target)| match key.split_once('*') {
        Some((before, after)) => {
            let star = specifier.strip_prefix(before)?.strip_suffix(after)?;
            Some(((before.len() + 1, key.len()), target, Rest::Star(star)))
        }
        None if key.ends_with('/') => Some(((key.len(), 0), target, Rest::InFolder(specifier.strip_prefix(key)?))),
        None => None,
    });
    matching.max_by_key(|(rank, ..)| *rank).map(|(_, target, rest)| (target, rest))
}

impl Rest<'_> {
    fn fill(self, target: &str) -> Option<String> {
        match self {
            Rest::Nothing => Some(target.to_owned()),
            Rest::Star(star) => Some(target.replace('*', star)),
            Rest::InFolder(rest) => target.ends_with('/').then(|| format!("{target}{rest}")),
        }
    }
}
