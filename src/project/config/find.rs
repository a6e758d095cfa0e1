//! Finds the config of a build, and those of the projects that it references.

use super::values::Values;
use super::{load, read};
use crate::base::diagnostics::{Diagnostic, project as catalogue};
use crate::project::disk::{self, Disk};
use crate::project::options::BuildOptions;
use crate::project::paths;
use rustc_hash::FxHashSet;

/// `None` if the caller named the files and there is no config to add to that.
pub fn find_config(options: &BuildOptions) -> Result<Option<String>, Box<Diagnostic>> {
    let found = match &options.project {
        Some(project) => {
            let path = paths::absolute(&options.cwd, project);
            let found = if disk::is_file(&path) { Some(path.clone()) } else { config_in(&path) };
            Some(found.ok_or_else(|| catalogue::config_not_found().in_file(&path, ""))?)
        }
        None if options.ignore_config => None,
        None => paths::ancestors(&options.cwd).find_map(config_in),
    };
    match found.map(|path| Disk::new(&options.cwd).true_case(&path)) {
        Some(path) if options.has_entries() => Ok(Some(owner_of_entries(path, options))),
        None if options.include.is_empty() && !options.has_entries() => {
            Err(catalogue::config_not_found().in_file(&options.cwd, "").into())
        }
        found => Ok(found),
    }
}

fn config_in(folder: &str) -> Option<String> {
    let candidates = ["tsconfig.json", "jsconfig.json"].map(|name| paths::join(folder, name));
    candidates.into_iter().find(|path| disk::is_file(path))
}

/// Vite's templates have a `tsconfig.json` that only references others. An editor uses the one that lists the file.
fn owner_of_entries(config: String, options: &BuildOptions) -> String {
    let references = references_of(&config).0;
    if references.is_empty() {
        return config;
    }
    let disk = Disk::new(paths::folder(&config));
    let entry = disk.true_case(&paths::absolute(&options.cwd, &options.all_entries()[0].path));
    let lists_entry =
        |path: &&String| load(Some(path), options, &disk).settings.specs.list(&disk).files.contains(&entry);
    std::iter::once(&config).chain(&references).find(lists_entry).unwrap_or(&config).clone()
}

pub(super) fn references(values: &Values) -> Vec<String> {
    let configs = values.typed("references", "a list such as [{ \"path\": \"../core\" }]", |setting| {
        let config = |reference: &serde_json::Value| {
            let path = values.absolute(setting, reference.get("path")?.as_str()?);
            Some(if path.ends_with(".json") { path } else { paths::join(&path, "tsconfig.json") })
        };
        setting.value.as_array()?.iter().map(config).collect()
    });
    configs.unwrap_or_default()
}

fn references_of(path: &str) -> (Vec<String>, Option<read::Setting>) {
    let config = read::read(path);
    let values = Values { config: &config, folder: paths::folder(path), diagnostics: Default::default() };
    (references(&values), values.setting("references").cloned())
}

/// The configs that `-b` builds, each after those that it references.
pub fn build_order(config: &str) -> Result<Vec<String>, Box<Diagnostic>> {
    let mut order = Vec::new();
    let mut seen = FxHashSet::from_iter([config.to_owned()]);
    let open = |path: String| {
        let (references, setting) = references_of(&path);
        (path, references.into_iter(), setting)
    };
    let mut chain = vec![open(config.to_owned())];
    while let Some((_, references, setting)) = chain.last_mut() {
        let (Some(next), Some(setting)) = (references.next(), setting.clone()) else {
            order.extend(chain.pop().map(|(path, ..)| path));
            continue;
        };
        if chain.iter().any(|(path, ..)| *path == next) {
            let name = paths::relative(paths::folder(&setting.file.file_name), &next).unwrap_or(next);
            return Err(setting.place(catalogue::config_cycle("references", &name)).into());
        }
        if seen.insert(next.clone()) {
            chain.push(open(next));
        }
    }
    Ok(order)
}
