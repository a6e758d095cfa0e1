//! Answers that are worked out when they are first asked for.

use super::{Env, Mapper, Property, ReverseMapped, Signature, Type};
use crate::bind::{Scope, Symbol};
use crate::syntax::types::TypeNode;
use std::cell::Cell;

/// A place for one answer.
pub struct Memo<T> {
    pub answer: Cell<Option<T>>,
    /// While it is being worked out: its depth among the open questions, from 1.
    pub open_at: Cell<u32>,
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Memo { answer: Cell::new(None), open_at: Cell::new(0) }
    }
}

impl<T: Copy> Memo<T> {
    pub fn of(answer: T) -> Self {
        Memo { answer: Cell::new(Some(answer)), open_at: Cell::new(0) }
    }

    #[inline]
    pub fn get(&self) -> Option<T> {
        self.answer.get()
    }

    #[inline]
    pub fn set(&self, answer: T) {
        self.answer.set(Some(answer));
    }

    pub fn is_open(&self) -> bool {
        self.open_at.get() != 0
    }
}

/// The type of a property, a parameter or a result.
pub struct Slot<'a> {
    pub lazy: Lazy<'a>,
    pub memo: Memo<Type<'a>>,
}

/// How a [`Slot`] gets its type.
#[derive(Clone, Copy)]
pub enum Lazy<'a> {
    /// It has it already.
    Ready,
    Node(&'a TypeNode<'a>, &'a Env<'a>),
    /// The other's type, with the `undefined` of an optional property or parameter.
    Optional {
        slot: &'a Slot<'a>,
        is_property: bool,
    },
    Symbol(&'a Symbol<'a>),
    /// A function's parameter that has no written type, by its index.
    Parameter(&'a Scope<'a>, usize),
    /// A function's result that has no written type.
    Result(&'a Scope<'a>),
    /// The accessors of an object literal: the getter and the setter.
    Accessor(Option<&'a Scope<'a>>, Option<&'a Scope<'a>>),
    Instantiated(&'a Slot<'a>, Mapper<'a>),
    Union(&'a [&'a Slot<'a>]),
    Intersection(&'a [&'a Slot<'a>]),
    /// The results of the signatures that one is combined from, as a union or as an intersection.
    Results {
        of: &'a [&'a Signature<'a>],
        is_union: bool,
    },
    /// The property of a mapped type for a key.
    Mapped {
        owner: Type<'a>,
        key: Type<'a>,
        is_optional: bool,
        strips_optional: bool,
    },
    ReverseMapped(&'a ReverseMapped<'a>, &'a Property<'a>),
}
