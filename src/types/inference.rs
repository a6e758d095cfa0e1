//! The state of inferring type arguments. It is here because a mapper can read it.

use super::{Mapper, Signature, Type};
use crate::base::BumpVec;
use std::cell::{Cell, RefCell};

pub struct InferenceContext<'a> {
    pub inferences: &'a [Inference<'a>],
    /// `None` for the `infer` parameters of a conditional type.
    pub signature: Option<&'a Signature<'a>>,
    pub flags: Cell<InferenceFlags>,
    /// What the expected result alone infers.
    pub return_mapper: Cell<Option<Mapper<'a>>>,
    /// The type parameters of generic functions among the arguments, which pass to the function that is returned.
    pub lifted_params: RefCell<BumpVec<'a, Type<'a>>>,
    /// Parts of a literal argument that have been checked: each one's type and expected type. Inference reads them
    /// before it fixes a parameter, so that `{ make: () => 1, use: (n) => n }` works.
    pub checked_parts: RefCell<BumpVec<'a, (Type<'a>, Type<'a>)>>,
}

/// What is known of one type parameter.
pub struct Inference<'a> {
    pub param: Type<'a>,
    pub candidates: RefCell<BumpVec<'a, Type<'a>>>,
    pub contra_candidates: RefCell<BumpVec<'a, Type<'a>>>,
    pub inferred: Cell<Option<Type<'a>>>,
    pub priority: Cell<Option<Priority>>,
    /// Whether every candidate came from where the parameter stands alone.
    pub is_top_level: Cell<bool>,
    /// Whether the first candidate is the type of a whole argument, passed where the parameter itself is expected.
    pub is_passed_whole: Cell<bool>,
    pub is_fixed: Cell<bool>,
    pub implied_arity: Cell<Option<usize>>,
    /// Set if a candidate may have been missed.
    pub stuck: Cell<Option<crate::base::Stuck>>,
    /// The priority that the missed candidate would have had. A better one that is found makes it irrelevant.
    pub stuck_priority: Cell<Priority>,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Default)]
    pub struct InferenceFlags: u8 {
        /// With no candidate, a parameter is the silent `never`.
        const NO_DEFAULT = 1;
        /// With no candidate it is `any`, as in JavaScript.
        const ANY_DEFAULT = 1 << 1;
        const SKIPPED_GENERIC_FUNCTION = 1 << 2;
        /// The call has no other signature, so an argument is taken to meet a constraint that cannot be checked.
        const ONLY_SIGNATURE = 1 << 7;
    }
}

bitflags::bitflags! {
    /// Candidates with a lower number replace those with a higher one.
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
    pub struct Priority: u16 {
        const NAKED_VARIABLE = 1;
        const SPECULATIVE_TUPLE = 1 << 1;
        const HOMOMORPHIC_MAPPED = 1 << 3;
        const PARTIAL_HOMOMORPHIC_MAPPED = 1 << 4;
        const MAPPED_CONSTRAINT = 1 << 5;
        const CONTRAVARIANT_CONDITIONAL = 1 << 6;
        const RETURN_TYPE = 1 << 7;
        const LITERAL_KEYOF = 1 << 8;
        const NO_CONSTRAINTS = 1 << 9;
        const ALWAYS_STRICT = 1 << 10;
    }
}

impl Inference<'_> {
    pub fn has_candidates(&self) -> bool {
        !self.candidates.borrow().is_empty() || !self.contra_candidates.borrow().is_empty()
    }
}
