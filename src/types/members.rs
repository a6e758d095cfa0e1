//! Properties, signatures and index signatures.

use super::{Env, Mapper, Memo, Slot, Type};
use crate::base::Bump;
use crate::bind::{Origin, Scope, Symbol};
use crate::syntax::types::{MemberNode, SignatureNode};
use rustc_hash::FxBuildHasher;
use std::cell::Cell;
use std::hash::BuildHasher;

/// All the members of an object type.
pub struct Shape<'a> {
    pub properties: &'a [&'a Property<'a>],
    pub calls: &'a [&'a Signature<'a>],
    pub constructs: &'a [&'a Signature<'a>],
    pub indexes: &'a [Index<'a>],
    /// Places in `properties`, if there are too many to search.
    table: Option<hashbrown::HashTable<u32, &'a Bump>>,
}

/// What a property is looked up by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    /// A number is spelled as JavaScript prints it, and a private name has its `#`.
    Text(&'a str),
    /// `Symbol.iterator`, by its last word.
    WellKnown(&'a str),
    /// A unique symbol, or an external `typeof` that may be one.
    Symbol(Type<'a>),
}

#[derive(Clone, Copy)]
pub struct Property<'a> {
    pub key: Key<'a>,
    pub flags: PropertyFlags,
    /// With the `undefined` of an optional one.
    pub ty: &'a Slot<'a>,
    /// What its setter takes, if that differs.
    pub write: Option<&'a Slot<'a>>,
    /// What `keyof` gives for it, where that is no plain string or number: an enum's member.
    pub key_type: Option<Type<'a>>,
    pub declared: Declared<'a>,
    pub origin: Origin<'a>,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct PropertyFlags: u16 {
        const OPTIONAL = 1;
        const READONLY = 1 << 1;
        const METHOD = 1 << 2;
        const GETTER = 1 << 3;
        const SETTER = 1 << 4;
        const PRIVATE = 1 << 5;
        const PROTECTED = 1 << 6;
        /// Its name was written as a number.
        const NUMERIC = 1 << 7;
        /// A method or an accessor of a class, which a spread leaves behind.
        const ON_PROTOTYPE = 1 << 8;
        /// A class's `prototype` itself.
        const PROTOTYPE = 1 << 9;
        /// Of a union, where some member lacks it.
        const PARTIAL = 1 << 10;
        /// Of a union or an intersection, made from the properties of several members.
        const COMBINED = 1 << 11;
        const ABSTRACT = 1 << 12;

        const ACCESSOR = Self::GETTER.bits() | Self::SETTER.bits();
        const NOT_PUBLIC = Self::PRIVATE.bits() | Self::PROTECTED.bits();
    }
}

/// What a property, or the one that it is an instantiation of, comes from.
#[derive(Clone, Copy)]
pub enum Declared<'a> {
    Nowhere,
    Symbol(&'a Symbol<'a>),
    Node(&'a MemberNode<'a>),
    /// The properties of a union's or an intersection's members.
    Combined(&'a [&'a Property<'a>]),
}

#[derive(Clone, Copy)]
pub struct Index<'a> {
    pub key: Type<'a>,
    pub ty: Type<'a>,
    pub is_readonly: bool,
    /// The name of its parameter.
    pub name: &'a str,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum SignatureKind {
    Call,
    Construct,
}

pub struct Signature<'a> {
    pub source: SignatureSource<'a>,
    pub flags: SignatureFlags,
    /// A function expression may get these two from its place.
    pub type_params: Cell<&'a [Type<'a>]>,
    pub this: Cell<Option<&'a Slot<'a>>>,
    pub params: &'a [Parameter<'a>],
    /// As declared: a rest parameter's tuple may ask for more.
    pub min_arguments: usize,
    pub result: &'a Slot<'a>,
    pub predicate: Memo<Option<&'a Predicate<'a>>>,
    pub instance_of: Option<(&'a Signature<'a>, Mapper<'a>)>,
    /// The signatures that it stands for, and whether as a union.
    pub combined: Option<(&'a [&'a Signature<'a>], bool)>,
    /// With `any` for its type parameters.
    pub erased: Cell<Option<&'a Signature<'a>>>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub enum SignatureSource<'a> {
    Nowhere,
    Node(&'a SignatureNode<'a>, &'a Env<'a>),
    /// A function's scope.
    Function(&'a Scope<'a>),
}

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct SignatureFlags: u16 {
        const REST = 1;
        /// A parameter is written as a literal type, so it is tried before other overloads.
        const LITERAL_PARAMS = 1 << 1;
        const ABSTRACT = 1 << 2;
        /// A method's or a constructor's, whose parameters are compared both ways.
        const BIVARIANT = 1 << 3;
        /// A JavaScript function with no types at all, whose parameters may all be left out.
        const UNTYPED = 1 << 4;
        const CONSTRUCT = 1 << 5;
        const PRIVATE = 1 << 6;
        const PROTECTED = 1 << 7;
        /// Stands for a context-sensitive function that has not been checked yet.
        const NOT_INFERRABLE = 1 << 8;
    }
}

#[derive(Clone, Copy)]
pub struct Parameter<'a> {
    pub name: &'a str,
    /// With the `undefined` of a `?`, but not that of a default.
    pub ty: &'a Slot<'a>,
    /// It has a `?` or a default.
    pub is_optional: bool,
}

/// `a is T`, `asserts a is T` or `asserts a`.
pub struct Predicate<'a> {
    pub asserts: bool,
    pub subject: Subject,
    pub ty: Option<Type<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    This,
    Parameter(usize),
}

const LONGEST_SEARCHED: usize = 8;

impl<'a> Shape<'a> {
    pub fn new(
        arena: &'a Bump,
        properties: &[&'a Property<'a>],
        calls: &[&'a Signature<'a>],
        constructs: &[&'a Signature<'a>],
        indexes: &[Index<'a>],
    ) -> &'a Self {
        let table = (properties.len() > LONGEST_SEARCHED).then(|| {
            let mut table = hashbrown::HashTable::with_capacity_in(properties.len(), arena);
            let hash = |&at: &u32| FxBuildHasher.hash_one(properties[at as usize].key);
            for at in 0..properties.len() as u32 {
                table.insert_unique(hash(&at), at, hash);
            }
            table
        });
        arena.alloc(Shape {
            properties: arena.alloc_slice_copy(properties),
            calls: arena.alloc_slice_copy(calls),
            constructs: arena.alloc_slice_copy(constructs),
            indexes: arena.alloc_slice_copy(indexes),
            table,
        })
    }

    pub fn property(&self, key: Key<'a>) -> Option<&'a Property<'a>> {
        let Some(table) = &self.table else { return self.properties.iter().copied().find(|it| it.key == key) };
        let at = table.find(FxBuildHasher.hash_one(key), |&at| self.properties[at as usize].key == key)?;
        Some(self.properties[*at as usize])
    }

    pub fn signatures(&self, kind: SignatureKind) -> &'a [&'a Signature<'a>] {
        if kind == SignatureKind::Call { self.calls } else { self.constructs }
    }

    pub fn is_empty(&self) -> bool {
        self.properties.is_empty() && self.calls.is_empty() && self.constructs.is_empty() && self.indexes.is_empty()
    }
}

impl<'a> Key<'a> {
    pub fn text(self) -> Option<&'a str> {
        if let Key::Text(text) = self { Some(text) } else { None }
    }
}

impl<'a> Property<'a> {
    pub fn new(key: Key<'a>, flags: PropertyFlags, ty: &'a Slot<'a>) -> Self {
        Property { key, flags, ty, write: None, key_type: None, declared: Declared::Nowhere, origin: Origin::default() }
    }

    /// Whether it has any of `flags`.
    pub fn is(&self, flags: PropertyFlags) -> bool {
        self.flags.intersects(flags)
    }

    pub fn is_optional(&self) -> bool {
        self.is(PropertyFlags::OPTIONAL)
    }

    pub fn symbol(&self) -> Option<&'a Symbol<'a>> {
        if let Declared::Symbol(symbol) = self.declared { Some(symbol) } else { None }
    }
}

impl<'a> Index<'a> {
    pub fn new(key: Type<'a>, ty: Type<'a>, is_readonly: bool) -> Self {
        Index { key, ty, is_readonly, name: "x", origin: Origin::default() }
    }
}

impl<'a> Signature<'a> {
    pub fn new(params: &'a [Parameter<'a>], min_arguments: usize, result: &'a Slot<'a>) -> Self {
        Signature {
            source: SignatureSource::Nowhere,
            flags: SignatureFlags::empty(),
            type_params: Cell::new(&[]),
            this: Cell::new(None),
            params,
            min_arguments,
            result,
            predicate: Memo::default(),
            instance_of: None,
            combined: None,
            erased: Cell::new(None),
            origin: Origin::default(),
        }
    }

    /// A copy to change, without what has been worked out from this one.
    pub fn copy(&self) -> Self {
        Signature {
            type_params: self.type_params.clone(),
            this: self.this.clone(),
            predicate: Memo::default(),
            erased: Cell::new(None),
            ..*self
        }
    }

    /// Whether it has any of `flags`.
    pub fn is(&self, flags: SignatureFlags) -> bool {
        self.flags.intersects(flags)
    }

    pub fn has_rest(&self) -> bool {
        self.is(SignatureFlags::REST)
    }

    pub fn is_generic(&self) -> bool {
        !self.type_params.get().is_empty()
    }

    pub fn function(&self) -> Option<&'a Scope<'a>> {
        if let SignatureSource::Function(scope) = self.source { Some(scope) } else { None }
    }
}
