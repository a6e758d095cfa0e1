//! What written types mean, and the types that classes, interfaces, aliases and enums declare.

mod bases;
mod enums;
mod nodes;
mod params;
mod references;
mod targets;

use super::cache::Cache;
use crate::syntax::types::ConditionalNode;
use crate::types::{Answer, Env, Memo, Slot, Target, Type};
pub use targets::Parts;

/// Each cache is by the address of a node, a scope or a canonical symbol.
#[derive(Default)]
pub(super) struct State<'a> {
    nodes: Cache<usize, Type<'a>>,
    envs: Cache<usize, &'a Env<'a>>,
    /// By the address of the parameter's name.
    params: Cache<usize, Type<'a>>,
    /// The conditional type that each `infer` parameter is declared in.
    inferred_in: Cache<Type<'a>, &'a ConditionalNode<'a>>,
    targets: Cache<usize, (&'a Target<'a>, &'a Parts<'a>)>,
    aliases: Cache<usize, &'a AliasDefinition<'a>>,
    enums: Cache<usize, Type<'a>>,
    enum_values: Cache<usize, &'a Memo<Answer<Option<crate::base::Literal<'a>>>>>,
    base_constructors: Cache<usize, &'a Slot<'a>>,
    globals: Cache<&'static str, Option<&'a Target<'a>>>,
}

struct AliasDefinition<'a> {
    params: &'a [Type<'a>],
    /// `None` if it does not parse.
    body: Option<(&'a crate::syntax::types::TypeNode<'a>, &'a Env<'a>)>,
    ty: Memo<Type<'a>>,
}
