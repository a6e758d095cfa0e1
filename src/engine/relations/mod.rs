//! Whether one type fits another, by each of TypeScript's five relations.
//!
//! An answer has three values. Meeting an opaque type is stuck, unless another part of the comparison decides: a member
//! that does not fit where all must, or one that does where any may.

mod comparison;
mod composites;
mod discriminants;
mod generics;
mod keys;
mod nesting;
mod objects;
mod properties;
mod queries;
mod signatures;
mod simple;
mod templates;
mod variance;
mod verdict;

pub(super) use nesting::{Sides, declaration_of};
pub(super) use templates::{is_printed_bigint, number_of_text};
pub(super) use variance::Generic;

pub(super) use discriminants::MANY_MEMBERS;

use super::Engine;
use super::cache::Cache;
use crate::types::{Answer, Key, Type, Variance};
use comparison::Comparison;
use verdict::holds;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Relation {
    Identity,
    Subtype,
    /// What reduces a union: of two types that are subtypes of each other, it picks one.
    StrictSubtype,
    Assignable,
    /// Whether the two may overlap, as `===` asks.
    Comparable,
}

impl Relation {
    fn is_subtype(self) -> bool {
        matches!(self, Relation::Subtype | Relation::StrictSubtype)
    }

    fn is_lenient(self) -> bool {
        matches!(self, Relation::Assignable | Relation::Comparable)
    }
}

#[derive(Default)]
pub(super) struct State<'a> {
    /// Each answer, with the doubts about variance that finding it raised.
    answers: Cache<keys::Pair, (Answer<bool>, Variance)>,
    patterns: Cache<keys::Pattern, u32>,
    sizes: Cache<Type<'a>, u32>,
    discriminants: Cache<(Type<'a>, Key<'a>), Answer<bool>>,
    tags: Cache<Type<'a>, Option<discriminants::Tags<'a>>>,
    variances: variance::Variances<'a>,
}

impl<'a> Engine<'a> {
    #[inline]
    pub fn is_related(&self, source: Type<'a>, target: Type<'a>, relation: Relation) -> Answer<bool> {
        if source == target {
            return Ok(true);
        }
        holds(Comparison::new(self, relation).related(source, target))
    }

    pub fn is_identical(&self, a: Type<'a>, b: Type<'a>) -> Answer<bool> {
        self.is_related(a, b, Relation::Identity)
    }

    pub fn is_subtype(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        self.is_related(source, target, Relation::Subtype)
    }

    pub fn is_strict_subtype(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        self.is_related(source, target, Relation::StrictSubtype)
    }

    pub fn is_assignable(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        self.is_related(source, target, Relation::Assignable)
    }

    pub fn is_comparable(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        self.is_related(source, target, Relation::Comparable)
    }

    /// Whether either is comparable to the other.
    pub fn are_comparable(&self, a: Type<'a>, b: Type<'a>) -> Answer<bool> {
        any_of([(a, b), (b, a)], |(source, target)| self.is_comparable(source, target))
    }
}

/// Whether `test` holds for some item. One that passes decides, even after one that is stuck.
pub(super) fn any_of<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Answer<bool>) -> Answer<bool> {
    holds(verdict::some(items, |item| test(item).map(Into::into)))
}

/// Whether `test` holds for every item. One that fails decides, even after one that is stuck.
pub(super) fn all_of<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Answer<bool>) -> Answer<bool> {
    holds(verdict::every(items, |item| test(item).map(Into::into)))
}
