//! The way to a symbol of another file: through an import that this one has, a package's entry, or a relative path.

use super::exports::{ExportPath, any_path, likely_path, meaning_in_source};
use super::{Path, Start, added_module, leading};
use crate::base::Meaning;
use crate::base::model::ResolutionMode;
use crate::base::names::is_type_operator;
use crate::bind::{Declaration, DeclarationKind, File, Symbol};
use crate::lower::Lowerer;
use crate::program::Found;
use crate::syntax::ast::StmtKind;
use crate::syntax::types::ModuleRef;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How many of the project's files are searched for the packages that they import.
const NEIGHBOURS: usize = 64;

/// How many of a package's subpaths are searched.
const SUBPATHS: usize = 16;

type Modules<'a> = Vec<(ModuleRef<'a>, &'a Symbol<'a>)>;
type Key<'a> = (*const Symbol<'a>, Meaning);

/// What one file has found out, none of which depends on a place in it.
#[derive(Default)]
pub struct Routes<'a> {
    through_imports: FxHashMap<Key<'a>, Option<Path<'a>>>,
    through_modules: FxHashMap<Key<'a>, Option<Path<'a>>>,
    own_packages: Option<Rc<Modules<'a>>>,
    neighbours_packages: Option<Rc<Modules<'a>>>,
    /// The modules whose `declare global` an inferred type leans on.
    pub(super) global_sources: Vec<&'a File<'a>>,
}

/// The modules of a file's `import` and `export … from` statements.
pub(super) fn imported_modules<'a>(file: &'a File<'a>) -> impl Iterator<Item = &'a ModuleRef<'a>> {
    let required = file.scope().symbols().iter().filter_map(|symbol| Some(&symbol.import()?.from));
    let stated = file.parsed.statements.iter().filter_map(|statement| match statement.kind {
        StmtKind::Import(import) => Some(&import.from),
        StmtKind::Export(export) => export.from.as_ref(),
        _ => None,
    });
    let mut seen = FxHashSet::default();
    stated.chain(required).filter(move |module| seen.insert(module.value))
}

/// `a` of `a/b`, and `@a/b` of `@a/b/c`.
pub(super) fn package_name(specifier: &str) -> &str {
    let end = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    end.map_or(specifier, |(end, _)| &specifier[..end])
}

/// The `B` of `A.B = Class`, where `A` is a class or a function. Its output has `B` as a type too.
fn static_alias<'a>(class: &'a Symbol<'a>) -> Option<&'a Symbol<'a>> {
    let is_class = |it: &Declaration| {
        it.annotation().is_none() && it.simple_value().is_some_and(|value| value.is_ident(class.name))
    };
    let is_owner = |it: &&'a Symbol<'a>| it.class().is_some() || !it.function_scopes().is_empty();
    let is_top_class = class.class().is_some() && class.scope.parent.is_none() && class.scope.file.is_js();
    let owners = is_top_class.then(|| class.scope.symbols().iter())?.filter(is_owner);
    owners
        .flat_map(Symbol::member_list)
        .find(|member| member.declarations().all(|it| matches!(it.kind, DeclarationKind::Assigned(..)) && is_class(it)))
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn foreign_path(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let symbol = self.names.canonical(symbol);
        if self.has_release() && self.is_in_unreleased(symbol, meaning) {
            return None;
        }
        if self.names.is_global(symbol) {
            return self.global_path(symbol);
        }
        if self.names.is_module(symbol) {
            return self.path_through_import(symbol, meaning).or_else(|| self.path_through_module(symbol, meaning));
        }
        // A member that is assigned or static, or that a global has, is found through its owner alone.
        let has_owner = symbol.parent.is_some_and(|parent| {
            !self.names.is_module(parent)
                && (self.names.is_global(self.names.canonical(parent)) || !parent.has(Meaning::Namespace))
        });
        if has_owner || symbol.declarations().any(|it| self.is_stripped(it.origin())) {
            return self.path_through_parent(symbol, meaning);
        }
        let through_holder = |this: &mut Self| this.path_through_parent(symbol.held_by()?, meaning);
        if symbol.parent.is_none() && symbol.scope.parent.is_some() {
            return through_holder(self);
        }
        self.path_through_import(symbol, meaning)
            .or_else(|| through_holder(self))
            .or_else(|| self.path_through_parent(symbol, meaning))
            .or_else(|| self.path_through_module(symbol, meaning))
            .or_else(|| self.path_through_parent(static_alias(symbol)?, meaning))
    }

    /// A consumer lacks the globals that the project declares for its own build.
    fn global_path(&mut self, symbol: &'a Symbol<'a>) -> Option<Path<'a>> {
        let names = self.names;
        let is_private =
            |file: &'a File<'a>| file.parsed.language.is_ambient && !file.is_module() && !names.is_installed(file);
        let parts = names.parts(symbol);
        let mut files = parts.iter().map(|part| part.scope.file);
        if !files.clone().any(|file| names.is_standard(file) || file.is(self.file)) {
            let source = files.find(|file| !is_private(file))?;
            if source.is_module() && !self.routes.global_sources.iter().any(|known| known.is(source)) {
                self.routes.global_sources.push(source);
            }
        }
        Some(Path::new(Start::Global(symbol.name)))
    }

    /// `Name` or `z.Name`
    fn path_through_import(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let key = (std::ptr::from_ref(symbol), meaning);
        if !self.routes.through_imports.contains_key(&key) {
            let path = self.search_imports(symbol, meaning);
            self.routes.through_imports.insert(key, path);
        }
        let path = self.routes.through_imports[&key].clone()?;
        let Start::Local(import) = path.start else { return None };
        self.is_in_reach(import, if path.names.is_empty() { meaning } else { leading(meaning) }).then_some(path)
    }

    fn search_imports(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let (names, table) = (self.names, self.file.scope().symbols());
        let own_meaning = meaning_in_source(names, symbol, meaning);
        let is_it = |import: &&'a Symbol<'a>| {
            import.import().is_some()
                && !is_type_operator(import.name)
                && !self.is_asset(import)
                && names.meant(Found::Symbol(import), own_meaning).is_some_and(|it| it.is(symbol))
                && !self.is_unreleased(import, Some(own_meaning))
        };
        if let Some(import) = table.get(symbol.name).into_iter().chain(table.iter()).find(is_it) {
            return Some(Path::new(Start::Local(import)));
        }
        let namespaces: Vec<_> = table
            .iter()
            .filter(|import| import.import().is_some())
            .filter_map(|import| Some((import, names.meant(Found::Symbol(import), Meaning::Namespace)?)))
            .filter(|&(_, target)| names.is_module(target) || names.has(target, Meaning::Namespace))
            .collect();
        let (import, path) = self.search(&namespaces, symbol, meaning)?;
        (!path.is_empty() && path[0] != "default").then(|| Path { start: Start::Local(import), names: path })
    }

    /// The first of `modules` that exports `symbol`. Only when none has it under its own name are they read whole.
    fn search<T: Copy>(
        &self,
        modules: &[(T, &'a Symbol<'a>)],
        symbol: &'a Symbol<'a>,
        meaning: Meaning,
    ) -> Option<(T, ExportPath<'a>)> {
        let names = self.names;
        let likely = modules.iter().find_map(|&(it, module)| Some((it, likely_path(names, module, symbol, meaning)?)));
        // A package exports nothing of the project's.
        let is_installed = names.is_installed(symbol.scope.file);
        let mut others = modules.iter().filter(|(_, module)| is_installed || !names.is_installed(module.scope.file));
        likely.or_else(|| others.find_map(|&(it, module)| Some((it, any_path(names, module, symbol, meaning)?))))
    }

    /// `import("vue").Ref` or `import("./file.js").Name`
    fn path_through_module(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let key = (std::ptr::from_ref(symbol), meaning);
        if let Some(known) = self.routes.through_modules.get(&key) {
            return known.clone();
        }
        let found = self.search_modules(symbol, meaning);
        let path = found.map(|(module, names)| Path { start: Start::Import(module), names });
        self.routes.through_modules.insert(key, path.clone());
        path
    }

    fn search_modules(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<(ModuleRef<'a>, ExportPath<'a>)> {
        let (names, home) = (self.names, symbol.scope.file);
        let direct = names.specifier(self.file, home).filter(|_| home.is_module());
        let in_home = |this: &Self| this.search(&[(direct?, names.canonical(home.module()))], symbol, meaning);
        if direct.is_some_and(|module| module.value.starts_with('.')) {
            return in_home(self);
        }
        let packages = self.own_packages();
        if let Some(found) = self.search(&packages, symbol, meaning) {
            return Some(found);
        }
        if !home.is_module() {
            // `declare module "fs"`, as a whole.
            let is_named = names.is_module(symbol) && !symbol.name.is_empty() && !symbol.name.contains('*');
            return is_named.then(|| (added_module(symbol.name), ExportPath::new()));
        }
        // A file that `exports` hides may be behind the entry for either format.
        let modes = match direct {
            Some(module) => &[module.mode()][..],
            None => &[ResolutionMode::OfFile, ResolutionMode::Require, ResolutionMode::Import],
        };
        let in_entry = |this: &Self, specifier: &'a str| {
            let mut entries = modes.iter().map(|&mode| ModuleRef::added(specifier, mode));
            entries.find_map(|it| this.search(&[(it, this.module_symbol(this.file, &it)?)], symbol, meaning))
        };
        let entries = names.package_entries(self.file, home);
        if let Some(found) = entries.first().and_then(|main| in_entry(self, main)) {
            return Some(found);
        }
        let packages = self.neighbours_packages();
        if let Some(found) = self.search(&packages, symbol, meaning) {
            return Some(found);
        }
        let is_neighbours =
            |specifier| packages.iter().any(|(it, _)| package_name(it.value) == package_name(specifier));
        if direct.is_some_and(|module| self.is_dependency(module.value, home) || is_neighbours(module.value)) {
            return in_home(self);
        }
        entries.iter().skip(1).take(SUBPATHS).find_map(|entry| in_entry(self, entry))
    }

    /// Whether the manifest lists the package of `home`, or this file imports it whatever the manifest says.
    fn is_dependency(&self, specifier: &str, home: &'a File<'a>) -> bool {
        let is_runtime = || self.names.jsx_runtime(self.file).symbol().is_some_and(|it| it.scope.file.is(home));
        self.names.may_depend_on(self.file, home)
            || imported_modules(self.file).any(|module| package_name(module.value) == package_name(specifier))
            || is_runtime()
    }

    pub(super) fn module_symbol(&self, from: &'a File<'a>, module: &ModuleRef<'a>) -> Option<&'a Symbol<'a>> {
        Some(self.names.canonical(self.names.module(from, module).symbol()?))
    }

    fn own_packages(&mut self) -> Rc<Modules<'a>> {
        if let Some(known) = &self.routes.own_packages {
            return known.clone();
        }
        let packages = imported_modules(self.file).filter_map(|module| self.package_of(self.file, module)).collect();
        self.routes.own_packages.insert(Rc::new(packages)).clone()
    }

    /// A module that a file imports by a package's name, if this file finds it under the same.
    fn package_of(&self, file: &'a File<'a>, module: &ModuleRef<'a>) -> Option<(ModuleRef<'a>, &'a Symbol<'a>)> {
        if module.value.starts_with('.') {
            return None;
        }
        let target = self.module_symbol(file, module).filter(|it| !it.name.contains('*'))?;
        let direct = self.names.specifier(self.file, target.scope.file).filter(|_| target.is_module());
        let added = ModuleRef::added(module.value, direct.map(|it| it.mode()).unwrap_or_default());
        let is_same = self.module_symbol(self.file, &added)?.is(target);
        let is_ours = direct.is_some_and(|it| it.value.starts_with('.'));
        (is_same && !is_ours).then_some((added, target))
    }

    /// The packages that the project's files import, from the nearest to this one on.
    fn neighbours_packages(&mut self) -> Rc<Modules<'a>> {
        if let Some(known) = &self.routes.neighbours_packages {
            return known.clone();
        }
        // A workspace sibling is not installed, and yet what it imports is not the project's to name.
        let is_ours = |file| !self.names.is_installed(file) && self.names.is_relative(self.file, file);
        let neighbours = self.reached_from(self.file, NEIGHBOURS, is_ours);
        let mut packages = Modules::new();
        for &file in &neighbours[1..] {
            for module in imported_modules(file) {
                if packages.iter().all(|(known, _)| known.value != module.value) {
                    packages.extend(self.package_of(file, module));
                }
            }
        }
        self.routes.neighbours_packages.insert(Rc::new(packages)).clone()
    }

    /// `start` and the files that its imports lead to, nearest first, as far as `is_followed` and `limit` allow.
    pub(super) fn reached_from(
        &self,
        start: &'a File<'a>,
        limit: usize,
        is_followed: impl Fn(&'a File<'a>) -> bool,
    ) -> Vec<&'a File<'a>> {
        let (mut files, mut next) = (vec![start], 0);
        while let Some(&file) = files.get(next) {
            next += 1;
            for module in imported_modules(file) {
                if files.len() >= limit {
                    return files;
                }
                let Some(target) = self.names.module(file, module).symbol().map(|it| it.scope.file) else { continue };
                if is_followed(target) && !files.iter().any(|known| known.is(target)) {
                    files.push(target);
                }
            }
        }
        files
    }
}
