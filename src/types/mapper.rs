//! What instantiation puts in the place of type parameters.

use super::{InferenceContext, Type};

pub type Mapper<'a> = &'a Mapping<'a>;

pub enum Mapping<'a> {
    One(Type<'a>, Type<'a>),
    /// Parameters, and an argument for each.
    List(&'a [Type<'a>], &'a [Type<'a>]),
    /// Each of the parameters to one type.
    All(&'a [Type<'a>], Type<'a>),
    /// What the first gives is instantiated with the second.
    Composite(Mapper<'a>, Mapper<'a>),
    /// What the first gives is looked up in the second.
    Merged(Mapper<'a>, Mapper<'a>),
    /// What has been inferred so far. With `fixes`, asking for a parameter ends its inference.
    Inferred {
        context: &'a InferenceContext<'a>,
        fixes: bool,
    },
    /// Every parameter to the wildcard.
    Permissive,
    /// Every parameter to a copy with no constraint.
    Restrictive,
}
