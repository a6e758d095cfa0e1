//! The store of types: what a type is, with none of the rules. The engine fills in whatever is lazy here.
//!
//! A [`Type`] is an interned handle, so equality is one comparison. Its id differs between workers, so nothing may be
//! ordered by it: a union keeps its members in the order that the source gave them.

mod env;
mod flags;
mod inference;
mod kinds;
mod mapper;
mod members;
mod slot;
mod store;

pub use env::Env;
pub use flags::{Flags, Traits};
pub use inference::{Inference, InferenceContext, InferenceFlags, Priority};
pub use kinds::{
    Anonymous, Conditional, ConditionalRoot, Element, ElementKind, External, ExternalRoot, Kind, LiteralType, Mapped,
    MappedRoot, Param, Reference, ReverseMapped, Source, StringMapping, Target, TargetKind, Template, TupleTarget,
    Union, UniqueSymbol, Variance,
};
pub use mapper::{Mapper, Mapping};
pub use members::{
    Declared, Index, Key, Parameter, Predicate, Property, PropertyFlags, Shape, Signature, SignatureFlags,
    SignatureKind, SignatureSource, Subject,
};
pub use slot::{Lazy, Memo, Slot};
pub use store::{Interned, Store};

use crate::base::{Literal, Stuck};
use crate::bind::Symbol;
use std::cell::Cell;

/// What a question gives that may have no answer.
pub type Answer<T> = Result<T, Stuck>;

pub type Types<'a> = smallvec::SmallVec<[Type<'a>; 4]>;

#[derive(Clone, Copy)]
pub struct Type<'a>(&'a TypeData<'a>);

pub struct TypeData<'a> {
    pub id: u32,
    pub flags: Flags,
    pub traits: Traits,
    pub kind: Kind<'a>,
    /// The name that it was written by. It never changes what the type means.
    pub alias: Option<&'a Alias<'a>>,
    /// All its members, once something has needed them all.
    pub shape: Memo<&'a Shape<'a>>,
    /// For a fresh literal or object literal: the same type, no longer fresh.
    pub regular: Cell<Option<Type<'a>>>,
}

/// `Name<Arguments>`, for a type alias or a typedef.
pub struct Alias<'a> {
    pub symbol: &'a Symbol<'a>,
    pub arguments: &'a [Type<'a>],
}

impl<'a> Type<'a> {
    /// Whether it has any of `flags`.
    #[inline]
    pub fn is(self, flags: Flags) -> bool {
        self.0.flags.intersects(flags)
    }

    /// Whether it has any of `traits`.
    #[inline]
    pub fn has(self, traits: Traits) -> bool {
        self.0.traits.intersects(traits)
    }

    pub fn data(self) -> &'a TypeData<'a> {
        self.0
    }

    /// The members of a union. `never` has none, and any other type is its own.
    #[inline]
    pub fn alternatives(&self) -> &[Type<'a>] {
        match self.kind {
            Kind::Union(union) => union.types,
            _ if self.is(Flags::NEVER) => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The members of an intersection. Any other type is its own.
    #[inline]
    pub fn parts(&self) -> &[Type<'a>] {
        if let Kind::Intersection(parts) = self.kind { parts } else { std::slice::from_ref(self) }
    }

    pub fn literal(self) -> Option<Literal<'a>> {
        if let Kind::Literal(literal) = self.kind { Some(literal.value) } else { None }
    }

    pub fn reference(self) -> Option<&'a Reference<'a>> {
        if let Kind::Reference(reference) = self.kind { Some(reference) } else { None }
    }

    pub fn tuple(self) -> Option<&'a TupleTarget<'a>> {
        if let TargetKind::Tuple(tuple) = &self.reference()?.target.kind { Some(tuple) } else { None }
    }

    pub fn param(self) -> Option<&'a Param<'a>> {
        if let Kind::Param(param) = self.kind { Some(param) } else { None }
    }

    pub fn mapped(self) -> Option<&'a Mapped<'a>> {
        if let Kind::Mapped(mapped) = self.kind { Some(mapped) } else { None }
    }

    pub fn anonymous(self) -> Option<&'a Anonymous<'a>> {
        if let Kind::Anonymous(anonymous) = self.kind { Some(anonymous) } else { None }
    }

    /// Why it cannot be looked into, if it is a guess or comes from a file that is not seen.
    #[inline]
    pub fn stuck(self) -> Option<Stuck> {
        match self.kind {
            Kind::Guess(_, stuck) => Some(stuck),
            Kind::External(_) => Some(Stuck::Unseen),
            _ => None,
        }
    }

    /// The type itself, unless it cannot be looked into.
    #[inline]
    pub fn known(self) -> Answer<Self> {
        self.stuck().map_or(Ok(self), Err)
    }

    /// The nearest type of a guess with its reason, or any other type with none.
    #[inline]
    pub fn peeled(self) -> (Self, Option<Stuck>) {
        if let Kind::Guess(nearest, stuck) = self.kind { (nearest, Some(stuck)) } else { (self, None) }
    }

    pub fn is_fresh_literal(self) -> bool {
        self.is(Flags::FRESHABLE) && self.has(Traits::FRESH)
    }
}

impl<'a> std::ops::Deref for Type<'a> {
    type Target = TypeData<'a>;

    #[inline]
    fn deref(&self) -> &TypeData<'a> {
        self.0
    }
}

impl PartialEq for Type<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::addr_eq(self.0, other.0)
    }
}

impl Eq for Type<'_> {}

impl std::hash::Hash for Type<'_> {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_usize(std::ptr::from_ref(self.0).addr());
    }
}
