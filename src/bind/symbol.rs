//! A name with all of its declarations.

use super::declaration::bit;
use super::{ClassShape, Declaration, DeclarationKind, ImportBinding, Scope, Table, functions};
use crate::base::Meaning;
use crate::syntax::arena::{Number, Once, Slot};
use crate::syntax::ast::Class;

pub struct Symbol<'a> {
    pub name: &'a str,
    pub scope: &'a Scope<'a>,
    /// The namespace, enum, class, function or object that it is a member of.
    pub parent: Option<&'a Symbol<'a>>,
    /// Unique in its file, and small. It may differ from run to run: nothing is ordered by it.
    pub index: u32,
    /// A bit for each [`Meaning`], and those below.
    flags: Number,
    first: Slot<'a, Declaration<'a>>,
    last: Slot<'a, Declaration<'a>>,
    /// An import with the name of a local declaration: `const A = require("a")` beside `@typedef {B} A`.
    pub(super) imported_namesake: Slot<'a, Symbol<'a>>,
    /// A second export under the name that it is exported by.
    pub(super) exported_namesake: Slot<'a, Symbol<'a>>,
    members: Slot<'a, Table<'a>>,
    instance: Slot<'a, Table<'a>>,
    pub(super) class: Once<'a, Option<ClassShape<'a>>>,
}

/// An entry of an export list, which gives the code around it no name.
const LISTED: u32 = 1 << 8;
/// One of its declarations is a class.
const CLASS: u32 = 1 << 9;

impl<'a> Symbol<'a> {
    pub(super) fn new(name: &'a str, scope: &'a Scope<'a>, parent: Option<&'a Symbol<'a>>) -> &'a Self {
        scope.file.bump().alloc(Symbol {
            name,
            scope,
            parent,
            index: scope.file.next_symbol_index(),
            flags: Number::default(),
            first: Slot::default(),
            last: Slot::default(),
            imported_namesake: Slot::default(),
            exported_namesake: Slot::default(),
            members: Slot::default(),
            instance: Slot::default(),
            class: Once::default(),
        })
    }

    pub(super) fn add(&'a self, declaration: Declaration<'a>) {
        functions::claim(self, self.append(declaration));
    }

    /// As [`Symbol::add`], for the name that a function or class expression has for itself.
    pub(super) fn append(&self, declaration: Declaration<'a>) -> &'a Declaration<'a> {
        let declaration = &*self.scope.file.bump().alloc(declaration);
        let class = if matches!(declaration.kind, DeclarationKind::Class(_)) { CLASS } else { 0 };
        self.flags.set(self.flags.get() | declaration.meanings() | class);
        self.last.get().map_or(&self.first, |last| &last.next).set(declaration);
        self.last.set(declaration);
        declaration
    }

    pub(super) fn mark_listed(&self) {
        self.flags.set(self.flags.get() | LISTED);
    }

    /// Whether it is an entry of an export list.
    pub fn is_listed(&self) -> bool {
        self.flags.get() & LISTED != 0
    }

    pub fn is(&self, other: &Symbol) -> bool {
        std::ptr::addr_eq(self, other)
    }

    pub fn declarations(&self) -> impl Iterator<Item = &'a Declaration<'a>> + Clone + use<'a> {
        std::iter::successors(self.first.get(), |declaration| declaration.next.get())
    }

    pub fn declaration(&self, meaning: Meaning) -> Option<&'a Declaration<'a>> {
        let first = self.first.get().filter(|_| self.has(meaning))?;
        if first.next.get().is_none() {
            return Some(first);
        }
        let mut candidates = self.declarations().filter(|declaration| declaration.has(meaning));
        // The signatures before an ambient class only make it callable.
        if meaning == Meaning::Value
            && self.flags.get() & CLASS != 0
            && matches!(first.kind, DeclarationKind::Function(it) if !it.has_body())
        {
            return candidates.find(|it| matches!(it.kind, DeclarationKind::Class(_)));
        }
        // A namespace only adds to a function, a class or an enum.
        candidates.clone().find(|it| !matches!(it.kind, DeclarationKind::Namespace(..))).or_else(|| candidates.next())
    }

    pub fn has(&self, meaning: Meaning) -> bool {
        self.flags.get() & bit(meaning) != 0
    }

    pub fn import(&self) -> Option<&'a ImportBinding<'a>> {
        if let DeclarationKind::Import(import) = self.first.get()?.kind { Some(import) } else { None }
    }

    pub fn is_module(&'a self) -> bool {
        self.name.is_empty() && self.scope.file.module().is(self)
    }

    /// Whether its value has an identity, and a type that is made of its members: a class, a function, an enum, a
    /// namespace, a module, or what properties are assigned to.
    pub fn is_entity(&'a self) -> bool {
        let Some(declaration) = self.declaration(Meaning::Value) else {
            return self.is_module() || self.has(Meaning::Namespace);
        };
        use DeclarationKind::{Class, Enum, Function, Namespace};
        matches!(declaration.kind, Function(_) | Class(_) | Enum(_) | Namespace(..))
            || (self.member_list().any(|member| member.has(Meaning::Value)) && declaration.annotation().is_none())
            || self.class().is_some()
    }

    pub(super) fn class_node(&self) -> Option<&'a Class<'a>> {
        if self.flags.get() & CLASS == 0 {
            return None;
        }
        if let DeclarationKind::Class(class) = self.declaration(Meaning::Value)?.kind { Some(class) } else { None }
    }

    /// A namespace's exports, an enum's members, static members, and assigned properties.
    #[inline]
    pub fn members(&'a self) -> &'a Table<'a> {
        if self.flags.get() & CLASS != 0 {
            self.class();
        }
        self.bound_members()
    }

    pub fn member_list(&'a self) -> impl Iterator<Item = &'a Symbol<'a>> + Clone + use<'a> {
        self.members().iter()
    }

    pub fn member(&'a self, name: &str) -> Option<&'a Symbol<'a>> {
        self.members().get(name)
    }

    /// As [`Symbol::members`], but a class's own may be missing.
    #[inline]
    pub(super) fn bound_members(&self) -> &'a Table<'a> {
        self.members.get().unwrap_or(self.scope.file.no_symbols())
    }

    /// The table that members are declared in.
    pub(super) fn table(&self, is_static: bool) -> &'a Table<'a> {
        let slot = if is_static { &self.members } else { &self.instance };
        slot.get().unwrap_or_else(|| {
            let table = self.scope.file.bump().alloc(Table::default());
            slot.set(table);
            table
        })
    }

    /// Whether it is a member of a class's instances, and not of the class itself.
    pub fn is_instance_member(&self) -> bool {
        let own = self.parent.and_then(|parent| parent.bound_instance().get(self.name));
        own.is_some_and(|own| own.is(self))
    }

    /// Until [`Symbol::class`], only what is put on the prototype.
    pub(super) fn bound_instance(&self) -> &'a Table<'a> {
        self.instance.get().unwrap_or(self.scope.file.no_symbols())
    }
}
