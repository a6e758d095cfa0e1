//! Finds the file that a specifier means, as tsc does, and the specifier for a file.
//!
//! Paths to files, which nearly all imports are, are answered from folder listings. oxc_resolver does packages.

mod naming;
mod packages;
mod view;

use super::disk::Disk;
use super::extension::{self, Kind};
use super::options::{BuildOptions, subpath};
use super::paths;
use crate::model::ResolutionMode;
use oxc_resolver::{ResolveOptions, ResolverGeneric};
use packages::Packages;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use view::{Mirror, View};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ResolveSettings {
    pub mode: Mode,
    pub aliases: Vec<PathAlias>,
    pub base_url: Option<String>,
    pub conditions: Vec<String>,
    pub root_dirs: Vec<String>,
    pub module_suffixes: Vec<String>,
    pub type_roots: Option<Vec<String>>,
    pub preserve_symlinks: bool,
    /// Otherwise an installed package without declarations has no types.
    pub reads_installed_js: bool,
    /// A target of the package's own `exports` or `imports` in one of these is looked for in `source_dirs`.
    pub out_dirs: Vec<String>,
    pub source_dirs: Vec<String>,
}

/// What `moduleResolution` and `module` come to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mode {
    #[default]
    Bundler,
    /// `bundler` with `module: commonjs`, where imports become `require` calls.
    BundlerRequire,
    Node,
    /// `node10`, which ignores `exports`.
    Legacy,
}

/// One member of `paths`.
#[derive(Clone, Debug, PartialEq)]
pub struct PathAlias {
    pub pattern: String,
    pub targets: Vec<String>,
}

/// How a specifier led to its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Via {
    Relative,
    /// `paths`, `baseUrl` or the `alias` option, none of which a consumer has.
    Alias,
    /// `#imports`, or the package's own name.
    OwnPackage,
    /// The same, where the target is an output and the file is its source.
    OwnOutput,
    Package,
}

pub struct Resolver {
    pub disk: Arc<Disk>,
    pub packages: Packages,
    settings: ResolveSettings,
    options: Arc<BuildOptions>,
    folder: String,
    mirror: Mirror,
    /// For `import` and for `require`.
    installed: OnceLock<[ResolverGeneric<View>; 2]>,
    own: OnceLock<[ResolverGeneric<View>; 2]>,
}

impl Resolver {
    pub fn new(settings: &ResolveSettings, folder: &str, options: Arc<BuildOptions>, disk: Arc<Disk>) -> Resolver {
        let (out_dirs, source_dirs) = (settings.out_dirs.clone(), settings.source_dirs.clone());
        Resolver {
            mirror: Mirror { disk: disk.clone(), out_dirs, source_dirs },
            disk,
            packages: Packages::default(),
            settings: settings.clone(),
            options,
            folder: folder.to_owned(),
            installed: OnceLock::new(),
            own: OnceLock::new(),
        }
    }

    pub fn resolve(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<(String, Via)> {
        if paths::is_relative_specifier(specifier) || Path::new(specifier).has_root() {
            return Some((self.relative(from, specifier)?, Via::Relative));
        }
        if !self.is_installed(from)
            && let Some(found) = self.aliased(from, specifier, mode)
        {
            return Some(found);
        }
        self.in_package(from, specifier, mode)
    }

    /// A name in `types` or in `/// <reference types>`.
    pub fn resolve_types(&self, from: &str, name: &str, mode: ResolutionMode) -> Option<String> {
        let in_root = |root: &String| self.file_or_folder(&paths::written(root, name));
        let primary = self.type_roots().iter().find_map(in_root).map(|path| self.followed(path));
        let found = primary.or_else(|| Some(self.resolve(from, name, mode)?.0));
        found.filter(|path| matches!(extension::kind(path), Some(Kind::Declaration | Kind::TypeScript)))
    }

    pub fn type_roots(&self) -> Vec<String> {
        let by_default = || paths::ancestors(&self.folder).map(|above| paths::join(above, "node_modules/@types"));
        let exists = |root: &String| Path::new(root).is_dir();
        self.settings.type_roots.clone().unwrap_or_else(|| by_default().filter(exists).collect())
    }

    pub fn is_installed(&self, path: &str) -> bool {
        paths::is_installed(&self.folder, path)
    }

    /// Whether a file is CommonJS to the consumer's compiler, whatever its syntax.
    pub fn is_commonjs(&self, file: &str) -> bool {
        match extension::split(file).map(|(_, _, family)| family[0]) {
            Some(".cts") => true,
            Some(".mts") => false,
            _ if self.settings.mode == Mode::Node => !self.packages.is_type_module(file),
            _ => self.settings.mode == Mode::BundlerRequire,
        }
    }

    /// Whether `node16` or `nodenext` resolution takes the file for an ES module.
    pub fn is_node_esm(&self, file: &str) -> bool {
        self.settings.mode == Mode::Node && extension::kind(file) != Some(Kind::Json) && !self.is_commonjs(file)
    }

    /// Whether the file is CommonJS, and its `import()` calls are not compiled to `require`.
    pub fn keeps_import_calls_in_commonjs(&self, file: &str) -> bool {
        self.settings.mode == Mode::Node && self.is_commonjs(file)
    }

    /// The mode of an `import()` type for `to`. TypeScript wants one wherever CommonJS names an ES module.
    pub fn plain_mode(&self, from: &str, to: &str) -> ResolutionMode {
        if self.is_commonjs(from) && self.is_node_esm(to) { ResolutionMode::Import } else { ResolutionMode::OfFile }
    }

    fn requires(&self, from: &str, mode: ResolutionMode) -> bool {
        mode == ResolutionMode::Require || mode == ResolutionMode::OfFile && self.is_commonjs(from)
    }

    fn relative(&self, from: &str, specifier: &str) -> Option<String> {
        let path = paths::written(paths::folder(from), specifier);
        if matches!(specifier.rsplit('/').next(), Some("" | "." | "..")) {
            return self.folder_index(&path);
        }
        self.file_or_folder(&path).or_else(|| {
            let roots = &self.settings.root_dirs;
            let rest = roots.iter().filter_map(|root| paths::within(root, &path)).min_by_key(|rest| rest.len())?;
            roots.iter().find_map(|root| self.file_or_folder(&paths::join(root, rest)))
        })
    }

    pub fn file_or_folder(&self, path: &str) -> Option<String> {
        self.file(path).or_else(|| self.folder_index(path))
    }

    fn file(&self, path: &str) -> Option<String> {
        let replaced = match extension::split(path) {
            // `./a.d.ts` means that file, though `a.ts` may be there too.
            Some((_, extension, _)) if extension.starts_with(".d.") && self.disk.is_file(path) => {
                self.find(path, &[""])
            }
            Some((stem, ".tsx" | ".jsx", _)) => self.find(stem, &[".tsx", ".ts", ".d.ts", ".jsx", ".js"]),
            Some((stem, _, family)) => self.find(stem, family),
            None => path
                .rsplit_once('.')
                .filter(|(_, extension)| !extension.contains('/'))
                .and_then(|(stem, extension)| self.find(stem, &[&format!(".d.{extension}.ts")])),
        };
        replaced.or_else(|| self.find(path, extension::IMPLIED))
    }

    fn find(&self, stem: &str, extensions: &[&str]) -> Option<String> {
        match self.settings.module_suffixes.as_slice() {
            [] => self.disk.find(stem, extensions),
            suffixes => extensions.iter().find_map(|extension| {
                suffixes.iter().find_map(|suffix| self.disk.find(&format!("{stem}{suffix}"), &[extension]))
            }),
        }
    }

    fn folder_index(&self, folder: &str) -> Option<String> {
        let manifest = paths::join(folder, "package.json");
        let by_manifest = || {
            let found = self.oxc(true)[0].resolve_dts(paths::to_native(&manifest), "./").ok()?;
            self.mirror.source_of(&paths::from_native(found.path()))
        };
        let main = if self.disk.is_file(&manifest) { by_manifest() } else { None };
        main.or_else(|| self.find(&paths::join(folder, "index"), extension::IMPLIED))
    }

    fn aliased(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<(String, Via)> {
        let by_option = self.options.alias.iter().find_map(|(name, to)| Some((to, subpath(name, specifier)?)));
        if let Some((to, rest)) = by_option {
            let target = format!("{to}{rest}");
            let is_path = paths::is_relative_specifier(to) || Path::new(to).has_root();
            let in_package = || Some(self.in_package(from, &target, mode).filter(|_| !is_path)?.0);
            let found = in_package().or_else(|| self.file_or_folder(&paths::absolute(&self.options.cwd, &target)));
            if let Some(found) = found {
                return Some((found, Via::Alias));
            }
        }
        let by_paths = self.best_alias(specifier).and_then(|(alias, star)| {
            let fill = |target: &String| match target.rsplit_once('*') {
                Some((before, after)) => paths::written(&self.folder, &format!("{before}{star}{after}")),
                None => target.clone(),
            };
            alias.targets.iter().find_map(|target| self.file_or_folder(&fill(target)))
        });
        let by_base = || self.file_or_folder(&paths::written(self.settings.base_url.as_ref()?, specifier));
        Some((by_paths.or_else(by_base)?, Via::Alias))
    }

    /// An exact pattern, or else the one with the most text before its `*`, and what the `*` stands for.
    fn best_alias<'s>(&self, specifier: &'s str) -> Option<(&PathAlias, &'s str)> {
        let matching = self.settings.aliases.iter().rev().filter_map(|alias| match alias.pattern.split_once('*') {
            Some((before, after)) => Some((before.len(), alias, specifier.strip_prefix(before)?.strip_suffix(after)?)),
            None => (alias.pattern == specifier).then_some((usize::MAX, alias, "")),
        });
        matching.max_by_key(|(rank, ..)| *rank).map(|(_, alias, star)| (alias, star))
    }

    /// Resolves as a consumer would, without the project's aliases.
    pub fn in_package(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<(String, Via)> {
        if specifier.is_empty() || specifier.contains([':', '?', '\0']) {
            return None;
        }
        let is_own = !self.is_installed(from) && (specifier.starts_with('#') || self.is_own_name(from, specifier));
        let resolver = &self.oxc(is_own)[usize::from(self.requires(from, mode))];
        let found = paths::from_native(resolver.resolve_dts(paths::to_native(from), specifier).ok()?.path());
        if is_own && !self.is_installed(&found) {
            let source = self.mirror.source_of(&found)?;
            let via = if paths::folder(&source) == paths::folder(&found) { Via::OwnPackage } else { Via::OwnOutput };
            return Some((source, via));
        }
        let mut found = self.followed(found);
        // A workspace sibling with declarations beside its sources is read from the sources, built or not.
        if self.disk.is_generated(&found) {
            found = self.mirror.source_of(&found)?;
        }
        let is_untyped = extension::kind(&found)? == Kind::JavaScript && self.is_installed(&found);
        let is_read = !is_untyped || self.settings.reads_installed_js || self.options.is_inlined(specifier);
        is_read.then_some((found, Via::Package))
    }

    /// Whether a specifier that has no types is at least installed.
    pub fn is_untyped_package(&self, from: &str, specifier: &str) -> bool {
        self.oxc(false).iter().any(|resolver| resolver.resolve_dts(paths::to_native(from), specifier).is_ok())
    }

    pub fn is_own_name(&self, file: &str, specifier: &str) -> bool {
        let package = self.packages.of(file);
        package.is_some_and(|package| package.name.as_ref().is_some_and(|name| subpath(name, specifier).is_some()))
    }

    fn followed(&self, path: String) -> String {
        if self.settings.preserve_symlinks { path } else { self.disk.real_path(&path) }
    }

    fn oxc(&self, is_own: bool) -> &[ResolverGeneric<View>; 2] {
        let options = |format: &str| {
            let node = (self.settings.mode == Mode::Node).then_some("node");
            let custom = self.settings.conditions.iter().map(String::as_str);
            let mut options = ResolveOptions {
                condition_names: [format, "types"].into_iter().chain(node).chain(custom).map(String::from).collect(),
                symlinks: false,
                ..ResolveOptions::default()
            };
            if self.settings.mode == Mode::Legacy && !is_own {
                options.exports_fields.clear();
            }
            options
        };
        (if is_own { &self.own } else { &self.installed }).get_or_init(|| {
            let view = View(is_own.then(|| self.mirror.clone()));
            let import = ResolverGeneric::new_with_file_system(view, options("import"));
            let require = import.clone_with_options(options("require"));
            [import, require]
        })
    }
}
