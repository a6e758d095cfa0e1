//! Makes types from other types: unions, intersections, tuples, the type operators, instantiation, constraints,
//! widening and spreads.
//!
//! An operator whose operand is generic gives a deferred type, which instantiation takes up again. An external operand
//! defers it too, and the result is exact but has no constraint ([`Engine::opaque_reason`]). An operator on a guess
//! works on the nearest type and gives a guess.
//!
//! [`Engine::opaque_reason`]: super::Engine::opaque_reason

mod alternatives;
mod conditional;
mod constraints;
mod generic;
mod indexed;
mod instantiate;
mod intersections;
mod keys;
mod mapped;
mod mapped_members;
mod references;
mod signatures;
mod spread;
mod subtypes;
mod templates;
mod tuples;
mod unions;
mod widening;

pub use indexed::Access;
pub use unions::Reduction;

use super::cache::Cache;
use crate::base::Stuck;
use crate::types::{Answer, Flags, Signature, Target, Type, Types};
use std::cell::{OnceCell, RefCell};

/// TypeScript refuses a union of this many combinations.
const MAX_COMBINATIONS: usize = 100_000;

#[derive(Default)]
pub(super) struct State<'a> {
    /// `Array` and `ReadonlyArray`.
    arrays: OnceCell<[Option<&'a Target<'a>>; 2]>,
    instantiation: instantiate::Instantiation<'a>,
    constraints: constraints::Constraints<'a>,
    signatures: Cache<(usize, Types<'a>), &'a Signature<'a>>,
    /// By the address of a target.
    interface_keys: Cache<usize, Option<Type<'a>>>,
    base_signatures: Cache<usize, &'a Signature<'a>>,
    reducible: Cache<Type<'a>, bool>,
    /// The indexed accesses that are being simplified, and whether for writing.
    simplifying: RefCell<Vec<(Type<'a>, bool)>>,
}

/// The nearest types, and why, if any of `types` is a guess.
fn peel_all<'a>(types: &[Type<'a>]) -> Option<(Types<'a>, Stuck)> {
    let stuck = types.iter().find_map(|ty| ty.peeled().1)?;
    Some((types.iter().map(|ty| ty.peeled().0).collect(), stuck))
}

fn flags_of(types: &[Type]) -> Flags {
    types.iter().fold(Flags::empty(), |all, ty| all | ty.flags)
}

/// In how many ways one alternative can be taken from each of `types`.
fn count_combinations(types: &[Type]) -> Answer<usize> {
    let count = types.iter().fold(1, |count: usize, ty| count.saturating_mul(ty.alternatives().len()));
    if count < MAX_COMBINATIONS { Ok(count) } else { Err(Stuck::TooLarge) }
}

fn replaced<'a>(types: &[Type<'a>], at: usize, ty: Type<'a>) -> Types<'a> {
    let mut types = Types::from_slice(types);
    types[at] = ty;
    types
}
