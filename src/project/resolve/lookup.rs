//! One search for a file: what it accepts, and how it tries a path as a file and as a folder.
//!
//! Unlike TypeScript, it lets an ES module leave out an extension or `/index`. That is for tsc to report.

use super::Resolver;
use super::packages::Package;
use super::pattern::best_match;
use crate::project::extension::{self, Kind};
use crate::project::paths;
use smallvec::SmallVec;

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq)]
    pub struct Wanted: u8 {
        const TYPESCRIPT = 1;
        const DECLARATION = 1 << 1;
        /// With JSON.
        const JAVASCRIPT = 1 << 2;
        /// A config that another extends.
        const CONFIG = 1 << 3;
        const TYPES = Self::TYPESCRIPT.bits() | Self::DECLARATION.bits();
        const MODULE = Self::TYPES.bits() | Self::JAVASCRIPT.bits();
    }
}

impl Wanted {
    fn has(self, extension: &str) -> bool {
        self.intersects(match extension {
            ".ts" | ".tsx" | ".mts" | ".cts" => Wanted::TYPESCRIPT,
            ".json" => Wanted::JAVASCRIPT | Wanted::CONFIG,
            _ if extension.starts_with(".d.") => Wanted::DECLARATION,
            _ => Wanted::JAVASCRIPT,
        })
    }
}

#[derive(Clone, Copy)]
pub struct Lookup<'r> {
    pub resolver: &'r Resolver,
    pub wanted: Wanted,
    /// The condition is `require`, not `import`.
    pub requires: bool,
    pub uses_exports: bool,
}

impl Lookup<'_> {
    pub fn wanting(self, wanted: Wanted) -> Self {
        Lookup { wanted, ..self }
    }

    /// Searches everywhere for types before it takes JavaScript.
    pub fn types_first<T>(self, search: impl Fn(Self) -> Option<T>) -> Option<T> {
        let passes = [self.wanted & Wanted::TYPES, self.wanted - Wanted::TYPES];
        passes.into_iter().filter(|wanted| !wanted.is_empty()).find_map(|wanted| search(self.wanting(wanted)))
    }

    pub fn file_or_folder(self, path: &str) -> Option<String> {
        self.file(path).or_else(|| self.folder(path))
    }

    pub fn file(self, path: &str) -> Option<String> {
        let implied = if self.wanted == Wanted::CONFIG { &[".json"] } else { extension::IMPLIED };
        self.named_file(path).or_else(|| self.find(path, implied))
    }

    /// The file that a path with an extension stands for.
    fn named_file(self, path: &str) -> Option<String> {
        match extension::split(path) {
            // `./a.d.ts` means that file, though `a.ts` may be there too.
            Some((stem, extension, family)) if extension.starts_with(".d.") => {
                self.find(stem, &[extension]).or_else(|| self.find(stem, family))
            }
            Some((stem, ".tsx" | ".jsx", _)) => self.find(stem, &[".tsx", ".ts", ".d.ts", ".jsx", ".js"]),
            Some((stem, _, family)) => self.find(stem, family),
            None if let Some((stem, endings)) = extension::declarations_of_component(path)
                && let Some(component) = self.resolver.disk.find(path, &[""]) =>
            {
                let declared =
                    self.wanted.contains(Wanted::DECLARATION).then(|| self.resolver.disk.find(stem, endings));
                declared.flatten().or(self.wanted.contains(Wanted::TYPESCRIPT).then_some(component))
            }
            None => {
                let (stem, extension) = path.rsplit_once('.').filter(|(_, extension)| !extension.contains('/'))?;
                self.find(stem, &[&format!(".d.{extension}.ts")])
            }
        }
    }

    fn find(self, stem: &str, extensions: &[&str]) -> Option<String> {
        let extensions: SmallVec<[&str; 5]> = extensions.iter().copied().filter(|it| self.wanted.has(it)).collect();
        let disk = &self.resolver.disk;
        match self.resolver.settings.module_suffixes.as_slice() {
            [] => disk.find(stem, &extensions),
            suffixes => extensions.iter().find_map(|extension| {
                suffixes.iter().find_map(|suffix| disk.find(&format!("{stem}{suffix}"), &[extension]))
            }),
        }
    }

    /// A path in a `package.json`. An output of the project counts as there if its source is.
    pub fn target(self, path: &str) -> Option<String> {
        if !self.resolver.is_installed(path) && self.resolver.source_of(path).is_some() {
            return Some(path.to_owned());
        }
        match extension::split(path) {
            Some((stem, extension, _)) if (self.wanted & Wanted::TYPES).has(extension) => {
                // Declarations that go beside their source are outputs too.
                let is_own_output = self.wanted.contains(Wanted::TYPESCRIPT)
                    && extension::kind(path) == Some(Kind::Declaration)
                    && !self.resolver.is_installed(path);
                self.find(stem, &[extension]).or_else(|| is_own_output.then(|| self.named_file(path))?)
            }
            _ => self.named_file(path),
        }
    }

    pub fn folder(self, folder: &str) -> Option<String> {
        let has_manifest = self.resolver.disk.is_file(&paths::join(folder, "package.json"));
        self.entry_of(folder, has_manifest.then(|| self.resolver.packages.at(folder)).flatten().as_deref())
    }

    /// `package` is that of the folder, or of one above it.
    pub fn entry_of(self, folder: &str, package: Option<&Package>) -> Option<String> {
        let index = paths::join(folder, if self.wanted == Wanted::CONFIG { "tsconfig" } else { "index" });
        let Some(package) = package else { return self.file(&index) };
        let fields: &[&str] = match self.wanted {
            _ if package.folder != folder => &[],
            Wanted::CONFIG => &["tsconfig"],
            wanted if wanted.contains(Wanted::DECLARATION) => &["typings", "types", "main"],
            _ => &["main"],
        };
        let main = fields.iter().find_map(|field| package.text(field)).map(|main| paths::written(folder, main));
        let load = |path: &str| {
            let wider = if self.wanted == Wanted::DECLARATION { self.wanting(Wanted::TYPES) } else { self };
            self.target(path).or_else(|| wider.file(path)).or_else(|| wider.entry_of(path, None))
        };
        let inner = paths::within(folder, main.as_ref().unwrap_or(&index));
        if let Some(redirected) = inner.and_then(|inner| self.for_version(package, folder, inner, load)) {
            return redirected;
        }
        main.and_then(|main| load(&main)).or_else(|| self.file(&index))
    }

    /// Where `typesVersions` sends a path within `folder`. The outer `None` is for a path that it says nothing of.
    pub fn for_version(
        self,
        package: &Package,
        folder: &str,
        inner: &str,
        load: impl Fn(&str) -> Option<String>,
    ) -> Option<Option<String>> {
        let versions = package.field("typesVersions").as_object()?;
        let (_, table) = versions.iter().find(|(range, _)| self.resolver.is_typescript_in(range))?;
        let (targets, star) = best_match(table.as_object()?.iter().map(|(key, to)| (key.as_str(), to)), inner)?;
        let mut targets = targets.as_array().into_iter().flatten().filter_map(|target| target.as_str());
        Some(targets.find_map(|target| {
            let path = paths::written(folder, &target.replacen('*', star, 1));
            let is_exact = extension::kind(target).is_some() && self.resolver.disk.is_file(&path);
            if is_exact { Some(path) } else { load(&path) }
        }))
    }
}
