//! Finds the file that a specifier means, as tsc does, and the specifier for a file.
//!
//! Every question is answered from [`Disk`]'s folder listings, so those are all that watch mode has to follow.

mod exports;
mod format;
mod installed;
mod lookup;
mod mirror;
mod naming;
mod packages;
mod pattern;
mod type_roots;
mod version;
pub mod yarn;

use super::disk::{Disk, SharedMap};
use super::extension::{self, Kind};
use super::options::{BuildOptions, subpath};
use super::paths;
use crate::base::model::ResolutionMode;
use lookup::{Lookup, Wanted};
use packages::Packages;
use pattern::best_match;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use version::Version;
use yarn::PlugAndPlay;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ResolveSettings {
    pub mode: Mode,
    /// `import()` in CommonJS is not compiled to `require`.
    pub keeps_import_calls: bool,
    /// `resolvePackageJsonExports` is off.
    pub ignores_exports: bool,
    pub allows_js: bool,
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
    /// Also looks for a name in each folder above the importing file.
    Classic,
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
    yarn: OnceLock<Option<PlugAndPlay>>,
    typescript: OnceLock<Version>,
    /// By a folder and a package's name.
    resolvable: SharedMap<bool>,
    /// By a folder: the first `node_modules` from there up that is not empty.
    nearest_modules: SharedMap<Option<Arc<str>>>,
}

impl Resolver {
    pub fn new(settings: &ResolveSettings, folder: &str, options: Arc<BuildOptions>, disk: Arc<Disk>) -> Resolver {
        let (packages, yarn, typescript, resolvable, nearest_modules) = Default::default();
        Resolver {
            disk,
            packages,
            settings: settings.clone(),
            options,
            folder: folder.to_owned(),
            yarn,
            typescript,
            resolvable,
            nearest_modules,
        }
    }

    pub fn resolve(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<(String, Via)> {
        if is_path(specifier) {
            return Some((self.relative(from, specifier)?, Via::Relative));
        }
        match self.by_alias_option(from, specifier, mode).or_else(|| self.by_config(from, specifier)) {
            Some(found) if self.is_installed(&found) => Some((self.followed(found), Via::Alias)),
            Some(found) => Some((found, Via::Alias)),
            None => self.in_package(from, specifier, mode),
        }
    }

    /// The config that one in `folder` extends, by a package's name.
    pub fn config_in_package(folder: &str, name: &str) -> Option<String> {
        let settings = ResolveSettings { mode: Mode::Node, ..ResolveSettings::default() };
        let resolver = Resolver::new(&settings, folder, Arc::default(), Arc::new(Disk::new(folder)));
        let lookup = resolver.lookup(Wanted::CONFIG, true);
        let own = resolver.in_own_package(lookup, &paths::join(folder, "tsconfig.json"), name);
        Some(resolver.followed(own.unwrap_or_else(|| lookup.installed(folder, name))?))
    }

    pub fn is_installed(&self, path: &str) -> bool {
        paths::is_installed(&self.folder, path)
    }

    fn lookup(&self, wanted: Wanted, requires: bool) -> Lookup<'_> {
        Lookup { resolver: self, wanted, requires, uses_exports: !self.is_legacy() && !self.settings.ignores_exports }
    }

    fn is_legacy(&self) -> bool {
        matches!(self.settings.mode, Mode::Legacy | Mode::Classic)
    }

    fn relative(&self, from: &str, specifier: &str) -> Option<String> {
        let path = paths::written(paths::folder(from), specifier);
        if matches!(specifier.rsplit('/').next(), Some("" | "." | "..")) {
            return self.in_folder(self.lookup(Wanted::MODULE, false), &path);
        }
        self.file_or_folder(&path).or_else(|| {
            let roots = &self.settings.root_dirs;
            let rest = roots.iter().filter_map(|root| paths::within(root, &path)).min_by_key(|rest| rest.len())?;
            roots.iter().find_map(|root| self.file_or_folder(&paths::join(root, rest)))
        })
    }

    pub fn file_or_folder(&self, path: &str) -> Option<String> {
        let lookup = self.lookup(Wanted::MODULE, false);
        let search = |lookup: Lookup| lookup.file(path).or_else(|| self.in_folder(lookup, path));
        if self.is_legacy() { lookup.types_first(search) } else { search(lookup) }
    }

    fn in_folder(&self, lookup: Lookup, folder: &str) -> Option<String> {
        let found = lookup.folder(folder)?;
        let is_by_manifest = self.disk.is_file(&paths::join(folder, "package.json"));
        if is_by_manifest && !self.is_installed(&found) { self.own_source(&found) } else { Some(found) }
    }

    fn by_alias_option(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<String> {
        let (to, rest) = self.options.alias.iter().find_map(|(name, to)| Some((to, subpath(name, specifier)?)))?;
        if self.is_installed(from) {
            return None;
        }
        let target = format!("{to}{rest}");
        let in_package = if is_path(to) { None } else { self.in_package(from, &target, mode) };
        in_package.map(|(found, _)| found).or_else(|| self.file_or_folder(&paths::absolute(&self.options.cwd, &target)))
    }

    /// `paths`, or if none matches, `baseUrl`.
    fn by_config(&self, from: &str, specifier: &str) -> Option<String> {
        let aliases = self.settings.aliases.iter().map(|alias| (alias.pattern.as_str(), &alias.targets));
        let fill = |target: &String, star: &str| match target.rsplit_once('*') {
            Some((before, after)) => paths::written(&self.folder, &format!("{before}{star}{after}")),
            None => target.clone(),
        };
        let found = match best_match(aliases, specifier) {
            Some((targets, star)) => targets.iter().find_map(|target| self.file_or_folder(&fill(target, star))),
            None => self.settings.base_url.as_ref().and_then(|it| self.file_or_folder(&paths::written(it, specifier))),
        };
        if found.is_some() || self.settings.mode != Mode::Classic {
            return found;
        }
        self.lookup(Wanted::MODULE, false).types_first(|lookup| {
            paths::ancestors(paths::folder(from)).find_map(|folder| lookup.file(&paths::written(folder, specifier)))
        })
    }

    /// Resolves as a consumer would, without the project's aliases.
    pub fn in_package(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<(String, Via)> {
        let (found, via) = self.typed_or_not(from, specifier, mode)?;
        let is_untyped = extension::kind(&found)? == Kind::JavaScript && self.is_installed(&found);
        let is_read = !is_untyped || self.settings.reads_installed_js || self.options.is_inlined(specifier);
        is_read.then_some((found, via))
    }

    /// Whether a specifier that has no types is at least installed.
    pub fn is_untyped_package(&self, from: &str, specifier: &str) -> bool {
        let modes = [ResolutionMode::Import, ResolutionMode::Require];
        modes.into_iter().any(|mode| self.typed_or_not(from, specifier, mode).is_some())
    }

    fn typed_or_not(&self, from: &str, specifier: &str, mode: ResolutionMode) -> Option<(String, Via)> {
        if specifier.is_empty() || specifier.contains([':', '?', '\0']) {
            return None;
        }
        let mut lookup = self.lookup(Wanted::MODULE, self.requires(from, mode));
        // Under `node10` only the attribute brings `exports` in.
        lookup.uses_exports |= self.is_legacy() && mode == ResolutionMode::Import;
        let own = || self.in_own_package(lookup, from, specifier).map(|found| self.with_via(from, found?));
        let installed = || {
            let in_type_roots = || self.settings.type_roots.is_some().then(|| lookup.in_type_roots(specifier))?;
            let found = lookup.installed(paths::folder(from), specifier).or_else(in_type_roots)?;
            let found = self.followed(found);
            // A workspace sibling with declarations beside its sources is read from the sources, built or not.
            Some((if self.disk.is_generated(&found) { self.own_source(&found)? } else { found }, Via::Package))
        };
        // `node10` knows neither `#imports` nor a package's own name, but a bundler that runs beside it does.
        if self.is_legacy() { installed().or_else(|| own()?) } else { own().unwrap_or_else(installed) }
    }

    /// `#imports`, and the name of the package that `from` is in.
    fn in_own_package(&self, lookup: Lookup, from: &str, specifier: &str) -> exports::Mapped {
        if specifier.starts_with('#') {
            return lookup.imported(&*self.packages.scope_of(from)?, specifier);
        }
        // A `package.json` that only sets a folder's format does not hide the name above it.
        let package = self.packages.of(from)?;
        let search = |lookup: Lookup| lookup.own_name(&package, specifier);
        if self.settings.allows_js && !self.is_installed(from) { search(lookup) } else { lookup.types_first(search) }
    }

    fn with_via(&self, from: &str, found: String) -> Option<(String, Via)> {
        if self.is_installed(from) || self.is_installed(&found) || !self.packages.are_same(from, &found) {
            return Some((self.followed(found), Via::Package));
        }
        let source = self.own_source(&found)?;
        let via = if paths::folder(&source) == paths::folder(&found) { Via::OwnPackage } else { Via::OwnOutput };
        Some((source, via))
    }

    pub fn is_own_name(&self, file: &str, specifier: &str) -> bool {
        let package = self.packages.of(file);
        package.is_some_and(|package| package.name().is_some_and(|name| subpath(name, specifier).is_some()))
    }

    fn followed(&self, path: String) -> String {
        if self.settings.preserve_symlinks { path } else { self.disk.real_path(&path) }
    }

    fn yarn(&self) -> Option<&PlugAndPlay> {
        self.yarn.get_or_init(|| PlugAndPlay::above(&self.folder)).as_ref()
    }

    /// The folder of Yarn's manifest, if that has been used.
    pub fn yarn_folder(&self) -> Option<&str> {
        Some(&self.yarn.get()?.as_ref()?.folder)
    }

    /// Whether the project's TypeScript is in a range of versions.
    fn is_typescript_in(&self, range: &str) -> bool {
        let installed = || {
            let package = self.packages.at(&self.package_folder(&self.folder, "typescript")?)?;
            Version::parse(package.text("version")?)
        };
        range == "*" || self.typescript.get_or_init(|| installed().unwrap_or(Version::DEFAULT)).is_in(range)
    }
}

fn is_path(specifier: &str) -> bool {
    paths::is_relative_specifier(specifier) || Path::new(specifier).has_root()
}
