//! Finds a name for a symbol that is valid at the place being written, and that a consumer can follow.
//!
//! The first of these is taken:
//!
//! 1. A name in scope, or a path through one of the file's imports.
//! 2. An entry of a package that the project depends on ([`routes`]).
//! 3. A relative path to the project's file that exports it.
//!
//! What has none is written as its structure, and where that would not end or would change its meaning, as a
//! declaration of our own ([`own`]). No parameter hides a name ([`binders`]).

mod binders;
mod brought;
mod exports;
mod indirect;
mod internal;
mod own;
mod routes;

pub use binders::Binders;
pub use own::{Family, OwnDeclarations};
pub use routes::Routes;

use super::Lowerer;
use crate::base::model::MarkKind;
use crate::base::model::ResolutionMode;
use crate::base::names::is_identifier_name;
use crate::base::{Meaning, Span};
use crate::bind::{Declaration, DeclarationKind, File, ImportBinding, ScopeKind, Symbol};
use crate::syntax::ast::{Imported, NamespaceKind};
use crate::syntax::types::ModuleRef;
use smallvec::SmallVec;

#[derive(Clone)]
pub struct Path<'a> {
    pub start: Start<'a>,
    pub names: SmallVec<[&'a str; 3]>,
}

#[derive(Clone, Copy)]
pub enum Start<'a> {
    Local(&'a Symbol<'a>),
    Global(&'a str),
    /// A parameter of a signature around it, by its name in the output.
    Param(&'a str),
    /// A declaration of our own.
    Own(&'a str),
    Import(ModuleRef<'a>),
}

impl<'a> Path<'a> {
    pub fn new(start: Start<'a>) -> Self {
        Path { start, names: SmallVec::new() }
    }

    /// A module that the source does not name there.
    fn import(specifier: &'a str) -> Self {
        Path::new(Start::Import(added_module(specifier)))
    }

    pub fn then(mut self, names: &[&'a str]) -> Option<Self> {
        self.names.extend_from_slice(names);
        names.iter().all(|name| is_identifier_name(name)).then_some(self)
    }

    /// Whether it can stand where code does: after `extends`, or as a computed key.
    pub fn is_expression(&self) -> bool {
        !matches!(self.start, Start::Import(_))
    }
}

fn added_module(specifier: &str) -> ModuleRef<'_> {
    ModuleRef { value: specifier, span: Span::default(), attributes: "", is_require: false }
}

/// The meaning of the names before the last in a path.
pub fn leading(meaning: Meaning) -> Meaning {
    if meaning == Meaning::Value { meaning } else { Meaning::Namespace }
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn path_to(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let is_here = symbol.scope.file.is(self.file);
        if is_here && self.is_in_reach(symbol, meaning) {
            return Some(Path::new(Start::Local(symbol)));
        }
        match symbol.declarations().next().map(|it| it.kind) {
            Some(DeclarationKind::Import(binding)) => self.imported_path(symbol, binding, meaning),
            Some(DeclarationKind::Parameter(_)) if symbol.parent.is_none() => {
                Some(Path::new(Start::Param(self.reach_param(symbol.name)?)))
            }
            _ if is_here && self.can_hoist(symbol) => {
                let name = self.output_name(symbol);
                let is_hidden = self.here.scope.parent.is_some() && self.here.scope.symbol(name, meaning).is_some();
                (!is_hidden).then(|| Path::new(Start::Local(symbol)))
            }
            _ if is_here => self.path_through_parent(symbol, meaning),
            _ => self.foreign_path(symbol, meaning),
        }
    }

    /// Whether its own name means it here, but for parameters.
    #[inline]
    pub(super) fn is_in_reach(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> bool {
        let is_found = |meaning| self.here.scope.symbol(symbol.name, meaning).is_some_and(|found| found.is(symbol));
        (is_found(meaning) || (!symbol.has(meaning) && (is_found(Meaning::Value) || is_found(Meaning::Type))))
            && !(symbol.parent.is_some() && self.is_internal(symbol))
    }

    /// Whether `stripInternal` or `release` leaves out all its declarations.
    pub(super) fn is_internal(&self, symbol: &'a Symbol<'a>) -> bool {
        self.options.strips() && symbol.declarations().all(|it| self.is_stripped(it.origin()))
    }

    /// A class or a type that has no top-level name can be given one, unless it needs a type parameter around it.
    fn can_hoist(&self, symbol: &'a Symbol<'a>) -> bool {
        if symbol.parent.is_some_and(|parent| parent.is_module()) {
            return self.given_name(symbol).is_some() || symbol.class().is_some();
        }
        let is_top_level =
            symbol.scope.parent.is_none() && symbol.scope.symbols().get(symbol.name).is_some_and(|it| it.is(symbol));
        let is_in_namespace = matches!(symbol.scope.kind, ScopeKind::Namespace { .. })
            && symbol.scope.symbol(symbol.name, Meaning::Type).is_some_and(|it| it.is(symbol));
        let is_type = symbol.class().is_some()
            || (symbol.has(Meaning::Type)
                && symbol.parent.is_none()
                && !symbol.declarations().any(Declaration::is_alias));
        is_type && !is_top_level && !is_in_namespace && !has_outer_params(symbol)
    }

    fn path_through_parent(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let parent = symbol
            .parent
            .filter(|parent| !parent.is_module() && parent.member(symbol.name).is_some_and(|it| it.is(symbol)))?;
        if self.is_internal(symbol) {
            self.warn_of_stripped(self.here.blame.name.span, symbol.name);
            return None;
        }
        let start = match parent.declarations().next().map(|it| (it.kind, it.key)) {
            Some((DeclarationKind::Namespace(block, _), _)) if block.kind == NamespaceKind::Global => {
                return Some(Path::new(Start::Global(symbol.name)));
            }
            Some((DeclarationKind::Namespace(block, _), key)) if block.kind == NamespaceKind::Module => {
                self.declared_module(key.name, parent.scope.file)?
            }
            _ => self.path_to(self.names.canonical(parent), leading(meaning))?,
        };
        start.then(&[symbol.name])
    }

    /// The module of a `declare module` block. A pattern names none.
    fn declared_module(&mut self, name: &'a str, file: &'a File<'a>) -> Option<Path<'a>> {
        if name.contains('*') {
            return None;
        }
        if file.is_es_module { self.module_path(&added_module(name), file) } else { Some(Path::import(name)) }
    }

    /// An import that is not in reach is named by what it imports.
    fn imported_path(
        &mut self,
        symbol: &'a Symbol<'a>,
        binding: &'a ImportBinding<'a>,
        meaning: Meaning,
    ) -> Option<Path<'a>> {
        let file = symbol.scope.file;
        if let Some(target) = self.names.follow(symbol, meaning).symbol().filter(|it| it.import().is_none()) {
            return self.path_to(target, meaning);
        }
        let attributes = ResolutionMode::of_attributes(binding.from.attributes).type_attributes();
        let path = self.module_path(&ModuleRef { attributes, ..binding.from }, file)?;
        match binding.imported {
            Imported::Named("default") if self.names.has_synthetic_default(file, &binding.from) => Some(path),
            Imported::Named(name) => path.then(&[name]),
            Imported::Namespace | Imported::Require => Some(path),
        }
    }

    /// A specifier that stands in `file`, as this file must write it.
    pub(super) fn module_path(&mut self, module: &ModuleRef<'a>, file: &'a File<'a>) -> Option<Path<'a>> {
        if file.is(self.file) {
            return Some(Path::new(Start::Import(*module)));
        }
        match self.names.module(file, module).symbol() {
            Some(target) => self.path_to(target, Meaning::Value),
            None => (!module.value.starts_with(['.', '#'])).then(|| Path::import(module.value)),
        }
    }

    /// `meaning` is that of the whole path.
    pub(super) fn path(&mut self, path: &Path<'a>, meaning: Meaning) {
        let first = if path.names.is_empty() { meaning } else { leading(meaning) };
        match path.start {
            Start::Local(symbol) => self.reference(symbol, first),
            Start::Global(name) => self.global(name, first),
            Start::Param(name) => self.push(name),
            Start::Own(name) => {
                self.uncover(name, first);
                self.name(name, MarkKind::Reference(first));
            }
            Start::Import(module) => self.import_type(&module, meaning == Meaning::Value),
        }
        path.names.iter().for_each(|name| self.model.text.extend([".", name]));
    }

    #[inline]
    pub(super) fn reference(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) {
        self.need(symbol, Some(meaning));
        let name = self.output_name(symbol);
        self.uncover(name, meaning);
        let is_inner = matches!(symbol.scope.kind, ScopeKind::Namespace { .. }) && !self.generated.contains_key(name);
        match symbol.scope.parent {
            _ if !is_inner => self.name(name, MarkKind::Reference(meaning)),
            Some(outer) if outer.parent.is_none() => self.name(name, MarkKind::MemberReference),
            _ => self.push(name),
        }
    }

    pub(super) fn is_global_hidden(&self, name: &str, meaning: Meaning) -> bool {
        let visible = |meaning| self.here.scope.symbol(name, meaning);
        // A constructor function becomes a class, and so a type.
        let is_class = || {
            self.file.is_js() && self.model.is_module && visible(Meaning::Value).is_some_and(|it| it.class().is_some())
        };
        self.is_shadowed(name, meaning)
            || visible(meaning).is_some_and(|it| self.model.is_module || it.scope.parent.is_some())
            || (meaning == Meaning::Type && is_class())
            || self.generated.get(name).is_some_and(|&is_type| is_type || meaning == Meaning::Value)
    }

    pub(super) fn global(&mut self, name: &'a str, meaning: Meaning) {
        if self.is_global_hidden(name, meaning) {
            self.name("globalThis", MarkKind::Global(meaning));
            self.model.text.extend([".", name]);
        } else {
            self.name(name, MarkKind::Global(meaning));
        }
    }
}

/// Whether a declaration stands inside one that has type parameters.
pub fn has_outer_params<'a>(symbol: &'a Symbol<'a>) -> bool {
    symbol.scope.ancestors().any(|scope| !scope.type_params.is_empty())
}
