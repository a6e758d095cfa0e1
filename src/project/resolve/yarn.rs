//! Yarn's Plug'n'Play, where a manifest says where each package is and there is no `node_modules`.

use crate::base::ColdSort;
use crate::project::{disk, paths, trace};
use pnp::{Manifest, Resolution};
use std::path::Path;

pub const MANIFEST: &str = ".pnp.cjs";
/// Has the manifest's data, with `pnpEnableInlining: false`.
pub const DATA: &str = ".pnp.data.json";

pub struct PlugAndPlay {
    /// That of the manifest.
    pub folder: String,
    manifest: Manifest,
}

impl PlugAndPlay {
    pub fn above(folder: &str) -> Option<PlugAndPlay> {
        paths::ancestors(folder).for_each(|above| trace::note(&paths::join(above, MANIFEST)));
        let path = pnp::find_closest_pnp_manifest_path(Path::new(folder))?;
        let folder = paths::from_native(path.parent()?);
        let from_data = || {
            let mut manifest = serde_json::from_slice(&disk::read(&paths::join(&folder, DATA)).ok()?).ok()?;
            pnp::init_pnp_manifest(&mut manifest, &path);
            Some(manifest)
        };
        let manifest = pnp::load_pnp_manifest(&path).ok().or_else(from_data)?;
        Some(PlugAndPlay { folder, manifest })
    }

    /// The folder of the package that the files in `from` know by this name.
    pub fn package(&self, from: &str, name: &str) -> Option<String> {
        match pnp::resolve_to_unqualified_via_manifest(&self.manifest, name, Path::new(&format!("{from}/"))).ok()? {
            Resolution::Resolved(folder, _) => Some(paths::from_native(&folder)),
            Resolution::Skipped => None,
        }
    }

    /// Each `@types` package that the files in `from` depend on lies in an `@types` folder of its own.
    pub fn type_roots(&self, from: &str) -> Vec<String> {
        let locator = pnp::find_locator(&self.manifest, Path::new(&format!("{from}/")));
        let package = locator.and_then(|locator| pnp::get_package(&self.manifest, locator).ok());
        let names = package.into_iter().flat_map(|package| package.package_dependencies.keys());
        let folders = names.filter(|name| name.starts_with("@types/")).filter_map(|name| self.package(from, name));
        let mut roots: Vec<String> = folders.map(|folder| paths::folder(&folder).to_owned()).collect();
        roots.retain(|root| paths::name(root) == "@types");
        roots.cold_sort();
        roots
    }
}
