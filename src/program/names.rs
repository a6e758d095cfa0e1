//! One worker's view of the program, and looking a name up from a scope.

use super::augmentations::Augmentations;
use super::cache::{Cache, SymbolKey};
use super::exports::{StarTable, own_export};
use super::shared::Files;
use super::standard::{self, LibSet, Library};
use super::{Host, Members, Program, Question};
use crate::base::model::ResolutionMode;
use crate::base::options::EmitOptions;
use crate::base::{Bump, FileId, Meaning};
use crate::bind::{Binding, File, Scope, ScopeKind, Symbol};
use crate::syntax::types::ModuleRef;
use std::cell::{Cell, OnceCell, RefCell};

#[derive(Clone, Copy)]
pub enum Found<'a> {
    Symbol(&'a Symbol<'a>),
    /// A named import from `export = value` that only the value's type can have.
    Property(&'a Symbol<'a>, &'a str),
    /// It cannot be seen: the file is alone, or an import does not resolve.
    Unseen,
    /// `any` to TypeScript too: JavaScript in `node_modules` without types, or `declare module "x";`.
    Untyped,
    /// Certainly not there.
    Missing,
}

/// Making one allocates nothing, and it needs no drop: its caches are in the worker's arena.
pub struct Names<'a> {
    pub(super) arena: &'a Bump,
    pub(super) program: &'a Program<'a>,
    pub(super) options: &'a EmitOptions,
    /// What the options select, and that with what reference directives add.
    pub(super) library: OnceCell<&'static Library>,
    pub(super) all_libs: OnceCell<LibSet>,
    pub(super) is_library_all: OnceCell<bool>,
    pub(super) globals: Cache<'a, &'a str, Parts<'a>>,
    pub(super) ambient_modules: Cache<'a, &'a str, Parts<'a>>,
    /// Those that the host has been told of.
    pub(super) questions: Cache<'a, (Option<FileId>, Question), ()>,
    pub(super) merged_members: Cache<'a, SymbolKey, Parts<'a>>,
    /// By who asks, the specifier, its attributes, and whether by `require`.
    pub(super) modules: Cache<'a, (FileId, &'a str, &'a str, bool), Found<'a>>,
    pub(super) star_tables: Cache<'a, SymbolKey, &'a StarTable<'a>>,
    pub(super) member_lists: Cache<'a, SymbolKey, Members<'a>>,
    /// `None` while an alias is being followed.
    pub(super) targets: Cache<'a, (SymbolKey, Meaning), Option<Found<'a>>>,
    pub(super) alias_depth: Cell<u32>,
    pub(super) cycles_met: Cell<u32>,
    /// Set for the one that merges the augmentations, which must see those merged so far.
    pub(super) merging: Option<&'a RefCell<Augmentations<'a>>>,
}

pub(super) type Parts<'a> = &'a [&'a Symbol<'a>];

impl<'a> Names<'a> {
    pub fn new(arena: &'a Bump, program: &'a Program<'_>, options: &'a EmitOptions) -> Self {
        Names {
            arena,
            program: program.for_worker(),
            options,
            library: OnceCell::new(),
            all_libs: OnceCell::new(),
            is_library_all: OnceCell::new(),
            globals: Cache::new(arena),
            ambient_modules: Cache::new(arena),
            questions: Cache::new(arena),
            merged_members: Cache::new(arena),
            modules: Cache::new(arena),
            star_tables: Cache::new(arena),
            member_lists: Cache::new(arena),
            targets: Cache::new(arena),
            alias_depth: Cell::new(0),
            cycles_met: Cell::new(0),
            merging: None,
        }
    }

    pub fn is_alone(&self) -> bool {
        self.host().is_none()
    }

    /// Whether the file is a piece of the standard library.
    pub fn is_standard(&self, file: &File) -> bool {
        standard::is_standard(file)
    }

    /// Whether the file is in `node_modules`.
    pub fn is_installed(&self, file: &File) -> bool {
        !self.is_standard(file) && self.host().is_some_and(|host| host.is_installed(file.id))
    }

    /// Whether the output of `from` names `to` by a relative path.
    pub fn is_relative(&self, from: &File, to: &File) -> bool {
        !self.is_standard(from) && !self.is_standard(to) && self.host().is_some_and(|it| it.is_relative(from.id, to.id))
    }

    /// How the output of `from` can name `to`, if it can.
    pub fn specifier(&self, from: &File, to: &File) -> Option<ModuleRef<'a>> {
        if self.is_standard(from) || self.is_standard(to) {
            return None;
        }
        let (specifier, mode) = self.host()?.specifier(from.id, to.id)?;
        Some(ModuleRef::added(self.arena.alloc_str(&specifier), mode))
    }

    /// The mode that a type must ask for to mean the module that the call `import(specifier)` loads.
    pub fn import_call_mode(&self, from: &File, specifier: &str) -> ResolutionMode {
        self.host().map_or(ResolutionMode::OfFile, |host| host.import_call_mode(from.id, specifier))
    }

    /// Whether whoever installs the package of `from` gets that of `to`.
    pub fn may_depend_on(&self, from: &File, to: &File) -> bool {
        self.is_standard(to) || self.host().is_none_or(|host| host.may_depend_on(from.id, to.id))
    }

    /// Whether the file belongs to the package that is imported by this name.
    pub fn is_in_package(&self, file: &File, name: &str) -> bool {
        self.is_installed(file)
            && self.host().is_some_and(|host| host.package_entries(file.id).iter().any(|it| it == name))
    }

    /// The specifiers that the package of `to` offers, shortest first, if the package of `from` depends on it.
    pub fn package_entries(&self, from: &File, to: &File) -> &'a [&'a str] {
        let Some(host) = self.host().filter(|_| !self.is_standard(to) && self.may_depend_on(from, to)) else {
            return &[];
        };
        let entries = host.package_entries(to.id);
        self.arena.alloc_slice_fill_iter(entries.iter().map(|entry| &*self.arena.alloc_str(entry)))
    }

    /// What a name means in a scope. A symbol is canonical, so it may be another file's. Aliases are not followed.
    pub fn lookup(&self, scope: &'a Scope<'a>, name: &'a str, meaning: Meaning) -> Option<Binding<'a>> {
        let added_to_module = || self.declared_in_parts(scope.file.module(), name, meaning);
        self.lookup_local(scope, name, meaning)
            .or_else(|| self.global_for(Some(scope.file), name, meaning).or_else(added_to_module).map(Binding::Symbol))
    }

    /// As [`Names::lookup`], without the globals of other files.
    pub fn lookup_local(&self, scope: &'a Scope<'a>, name: &str, meaning: Meaning) -> Option<Binding<'a>> {
        let lexical = scope.lookup(name, meaning);
        for block in scope.ancestors() {
            let (ScopeKind::Namespace { owner, .. } | ScopeKind::Enum(owner)) = block.kind else { continue };
            // The other parts of a namespace hide what is outside it, but not what is inside.
            if !is_same(lexical, block.parent.and_then(|outside| outside.lookup(name, meaning))) {
                break;
            }
            if let Some(symbol) = self.declared_in_parts(owner, name, meaning) {
                return Some(Binding::Symbol(symbol));
            }
        }
        match lexical? {
            Binding::Symbol(symbol) => Some(Binding::Symbol(self.canonical(symbol))),
            other => Some(other),
        }
    }

    /// What another part of `owner` exports by a declaration. An entry of an export list gives no name.
    fn declared_in_parts(&self, owner: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        let others = self.parts(owner).into_iter().filter(|part| !part.is(owner));
        let mut members = others.filter_map(|part| own_export(part, name, meaning));
        members.find(|member| member.has(meaning) && !member.is_listed()).map(|member| self.canonical(member))
    }

    pub(super) fn host(&self) -> Option<&'a dyn Host> {
        match self.program.files {
            Files::Project(host) => Some(host),
            Files::Alone(_) => None,
        }
    }

    /// The answer for a global that nothing declares. A file alone may have it from another.
    pub(super) fn undeclared(&self) -> Found<'a> {
        if self.is_alone() { Found::Unseen } else { Found::Missing }
    }
}

fn is_same<'a>(a: Option<Binding<'a>>, b: Option<Binding<'a>>) -> bool {
    match (a, b) {
        (Some(Binding::Symbol(a)), Some(Binding::Symbol(b))) => a.is(b),
        (Some(Binding::TypeParam(_, a)), Some(Binding::TypeParam(_, b))) => a.is(b),
        (a, b) => a.is_none() && b.is_none(),
    }
}

impl<'a> Found<'a> {
    pub fn symbol(self) -> Option<&'a Symbol<'a>> {
        if let Found::Symbol(symbol) = self { Some(symbol) } else { None }
    }

    /// Goes on from a symbol. Any other answer stands.
    pub fn and_then(self, next: impl FnOnce(&'a Symbol<'a>) -> Found<'a>) -> Found<'a> {
        self.symbol().map_or(self, next)
    }
}
