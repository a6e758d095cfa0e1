//! Which symbols are parts of one.
//!
//! Globals and ambient modules merge by name, and the members of what has merged do too. Augmentations come on top.

use super::cache::SymbolKey;
use super::names::Parts;
use super::{Names, standard};
use crate::base::Meaning;
use crate::bind::{Declaration, DeclarationKind, ScopeKind, Symbol};
use crate::syntax::ast::{NamespaceKind, VariableKind};
use smallvec::{SmallVec, smallvec};

/// Where a symbol stands, as far as merging goes.
#[derive(Clone, Copy)]
enum Standing<'a> {
    /// Nothing else can declare it.
    Closed,
    Global,
    /// A `declare module "x"` block.
    Block,
    /// A file's module, or a declaration at its top level.
    InModule,
    Member(&'a Symbol<'a>),
}

bitflags::bitflags! {
    /// The kinds of statement that declare a symbol.
    #[derive(Clone, Copy, Default)]
    pub(super) struct Kinds: u16 {
        const VAR = 1;
        const LEXICAL = 1 << 1;
        const FUNCTION = 1 << 2;
        const CLASS = 1 << 3;
        const ENUM = 1 << 4;
        const VALUE_NAMESPACE = 1 << 5;
        const TYPE_NAMESPACE = 1 << 6;
        const INTERFACE = 1 << 7;
        const TYPE_ALIAS = 1 << 8;
    }
}

impl<'a> Names<'a> {
    /// The first part of a merged symbol. It need not be the one that has the class or the value.
    pub fn canonical(&self, symbol: &'a Symbol<'a>) -> &'a Symbol<'a> {
        // Most symbols stand at the top of a module, where only a `declare module` block merges into another.
        if symbol.parent.is_none() && symbol.scope.file.is_es_module && !is_module_block(symbol) {
            return symbol;
        }
        let standing = standing(symbol);
        match standing {
            Standing::Closed | Standing::InModule => return symbol,
            Standing::Block | Standing::Member(_) if is_augmentation(root(symbol)) => return self.augmented_by(symbol),
            // The library comes first whatever the project adds, so this needs no survey.
            Standing::Global if self.is_standard(symbol.scope.file) => {
                if let Some(first) = self.standard_parts(symbol.name).first() {
                    return first;
                }
            }
            _ => {}
        }
        self.merged_by_name(symbol, standing).map_or(symbol, |parts| parts[0])
    }

    /// All that merge with a symbol, in TypeScript's order. The first is the canonical one.
    pub fn parts(&self, symbol: &'a Symbol<'a>) -> SmallVec<[&'a Symbol<'a>; 2]> {
        if matches!(standing(symbol), Standing::Closed) {
            return smallvec![symbol];
        }
        let symbol = self.canonical(symbol);
        let mut parts = self.declared_parts(symbol);
        if self.can_be_augmented(symbol) {
            self.add_augmentations(symbol, &mut parts);
        }
        parts
    }

    /// Those of all parts.
    pub fn declarations(&self, symbol: &'a Symbol<'a>) -> SmallVec<[&'a Declaration<'a>; 2]> {
        self.parts(symbol).into_iter().flat_map(|part| part.declarations()).collect()
    }

    /// Whether any part has this meaning.
    pub fn has(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> bool {
        symbol.has(meaning) || self.parts(symbol).iter().any(|part| part.has(meaning))
    }

    /// As [`Symbol::declaration`], over all parts.
    pub fn declaration(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<&'a Declaration<'a>> {
        let is_main = |it: &&Declaration| !matches!(it.kind, DeclarationKind::Namespace(..));
        let own = self.canonical(symbol).declaration(meaning);
        own.filter(is_main).or_else(|| {
            let parts = self.parts(symbol);
            let mut all = parts.iter().filter_map(|part| part.declaration(meaning));
            all.clone().find(is_main).or_else(|| all.next())
        })
    }

    /// Whether the library, a script or a `declare global` declares it.
    pub fn is_global(&self, symbol: &'a Symbol<'a>) -> bool {
        match symbol.parent {
            Some(parent) => parent.is(symbol.scope.file.globals()),
            None => matches!(standing(symbol), Standing::Global),
        }
    }

    /// Whether it is a file's module, or a `declare module "x"`.
    pub fn is_module(&self, symbol: &'a Symbol<'a>) -> bool {
        symbol.is_module() || is_module_block(symbol)
    }

    /// The parts without those of augmentations.
    pub(super) fn declared_parts(&self, symbol: &'a Symbol<'a>) -> SmallVec<[&'a Symbol<'a>; 2]> {
        self.merged_by_name(symbol, standing(symbol)).map_or_else(|| smallvec![symbol], SmallVec::from_slice)
    }

    /// `None` for a symbol that stands alone, as one does that conflicts with an earlier one of its name.
    fn merged_by_name(&self, symbol: &'a Symbol<'a>, standing: Standing<'a>) -> Option<Parts<'a>> {
        let parts = match standing {
            Standing::Closed | Standing::InModule => return None,
            Standing::Block if is_augmentation(symbol) => return None,
            Standing::Block => self.ambient_module_parts(symbol.scope.file, symbol.name),
            Standing::Global => self.global_parts(Some(symbol.scope.file), symbol.name),
            Standing::Member(owner) => {
                let owners = self.merged_by_name(owner, self::standing(owner)).filter(|owners| owners.len() > 1)?;
                self.merged_members.get_or(SymbolKey::of(symbol), || {
                    let members = owners.iter().filter_map(|owner| owner.member(symbol.name));
                    self.arena.alloc_slice_copy(&mergeable(members.filter(|it| !Kinds::of(it).is_empty())))
                })
            }
        };
        parts.iter().any(|part| part.is(symbol)).then_some(parts)
    }

    /// A variable or a type alias is never added to, which spares most symbols the survey.
    pub(super) fn can_be_augmented(&self, symbol: &'a Symbol<'a>) -> bool {
        let closed = Kinds::VAR | Kinds::LEXICAL | Kinds::TYPE_ALIAS;
        !self.is_standard(symbol.scope.file)
            && !matches!(standing(root(symbol)), Standing::Closed)
            && (symbol.is_module() || !closed.contains(Kinds::of(symbol)))
    }
}

fn standing<'a>(symbol: &'a Symbol<'a>) -> Standing<'a> {
    let file = symbol.scope.file;
    let is_at_top = matches!(symbol.scope.kind, ScopeKind::Module);
    match symbol.parent {
        Some(_) if Kinds::of(symbol).is_empty() => Standing::Closed,
        Some(parent) if parent.is(file.globals()) => Standing::Global,
        Some(parent) => Standing::Member(parent),
        None if is_module_block(symbol) => Standing::Block,
        None if !is_at_top => Standing::Closed,
        None if symbol.is_module() => Standing::InModule,
        None if standard::is_standard(file) && !file.is_es_module => Standing::Global,
        None if Kinds::of(symbol).is_empty() || symbol.is(file.globals()) => Standing::Closed,
        None if file.is_module() => Standing::InModule,
        // A class expression has the scope around it, but is not declared there.
        None if file.scope().symbols().get(symbol.name).is_some_and(|it| it.is(symbol)) => Standing::Global,
        None => Standing::Closed,
    }
}

/// The outermost namespace or block around a symbol, short of `declare global`.
fn root<'a>(mut symbol: &'a Symbol<'a>) -> &'a Symbol<'a> {
    while let Standing::Member(owner) = standing(symbol) {
        symbol = owner;
    }
    symbol
}

fn is_module_block(symbol: &Symbol) -> bool {
    let first = symbol.declarations().next().map(|it| it.kind);
    matches!(first, Some(DeclarationKind::Namespace(block, _)) if block.kind == NamespaceKind::Module)
}

/// A `declare module "x"` adds to `x` if it stands in a module or in another block. Otherwise it declares `x`.
pub(super) fn is_augmentation<'a>(symbol: &'a Symbol<'a>) -> bool {
    is_module_block(symbol)
        && (symbol.scope.file.is_module() || symbol.declarations().all(|it| it.scope.parent.is_some()))
}

/// The first symbol, and each later one that can merge with those taken before it.
pub(super) fn mergeable<'a>(symbols: impl Iterator<Item = &'a Symbol<'a>>) -> SmallVec<[&'a Symbol<'a>; 8]> {
    let (mut parts, mut taken) = (SmallVec::new(), Kinds::empty());
    for symbol in symbols {
        let kinds = Kinds::of(symbol);
        // Most parts are one more interface or variable of the library's.
        let is_plain =
            !kinds.is_empty() && !taken.is_empty() && (Kinds::INTERFACE | Kinds::VAR).contains(taken | kinds);
        if parts.is_empty() || is_plain || taken.can_merge_with(kinds) {
            taken |= kinds;
            parts.push(symbol);
        }
    }
    parts
}

impl Kinds {
    /// Empty for what no statement declares: an alias, a parameter, a member of a class or of an enum.
    pub fn of(symbol: &Symbol) -> Kinds {
        let of_declaration = |declaration: &Declaration| match declaration.kind {
            DeclarationKind::Variable(VariableKind::Var, _) => Kinds::VAR,
            DeclarationKind::Variable(..) => Kinds::LEXICAL,
            DeclarationKind::Function(_) => Kinds::FUNCTION,
            DeclarationKind::Class(_) => Kinds::CLASS,
            DeclarationKind::Enum(_) => Kinds::ENUM,
            DeclarationKind::Namespace(..) if declaration.has(Meaning::Value) => Kinds::VALUE_NAMESPACE,
            DeclarationKind::Namespace(..) | DeclarationKind::TypedefNamespace => Kinds::TYPE_NAMESPACE,
            DeclarationKind::Interface(_) => Kinds::INTERFACE,
            DeclarationKind::TypeAlias(_) | DeclarationKind::Typedef(_) => Kinds::TYPE_ALIAS,
            _ => Kinds::empty(),
        };
        symbol.declarations().map(of_declaration).collect()
    }

    pub fn can_merge_with(self, other: Kinds) -> bool {
        !self.is_empty() && !other.is_empty() && other.iter().all(|kind| !self.intersects(kind.conflicts()))
    }

    /// What cannot share a name with one kind.
    fn conflicts(self) -> Kinds {
        let variables = Kinds::VAR | Kinds::LEXICAL;
        let values = variables | Kinds::FUNCTION | Kinds::CLASS | Kinds::ENUM | Kinds::VALUE_NAMESPACE;
        let conflicts = [
            (Kinds::VAR, values - Kinds::VAR),
            (Kinds::LEXICAL, values),
            (Kinds::FUNCTION, variables | Kinds::ENUM),
            (Kinds::CLASS, variables | Kinds::CLASS | Kinds::ENUM | Kinds::TYPE_ALIAS),
            (Kinds::ENUM, variables | Kinds::FUNCTION | Kinds::CLASS | Kinds::INTERFACE | Kinds::TYPE_ALIAS),
            (Kinds::VALUE_NAMESPACE, variables),
            (Kinds::INTERFACE, Kinds::ENUM | Kinds::TYPE_ALIAS),
            (Kinds::TYPE_ALIAS, Kinds::CLASS | Kinds::ENUM | Kinds::INTERFACE | Kinds::TYPE_ALIAS),
        ];
        conflicts.into_iter().filter(|(kind, _)| self.contains(*kind)).map(|(_, others)| others).collect()
    }
}
