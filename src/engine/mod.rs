//! Works out types on demand, by the rules of TypeScript's checker. It reports no type errors: the program is taken to
//! be correct, so a body is read only for a type that is asked for.
//!
//! # What it can be asked
//!
//! | question | kept in | in a cycle |
//! | --- | --- | --- |
//! | [`Engine::type_of_symbol`], [`Engine::force`]: a value, a property, a parameter, a result | its slot | a guess, for all on the cycle |
//! | [`Engine::type_of_node`]: a written type | by the node | a guess |
//! | [`Engine::shape`], [`Engine::property`]: members | the type | stuck |
//! | [`Engine::type_of_expr`]: an expression | by the expression | as what it uses |
//!
//! # Not knowing
//!
//! A question whose answer is a type answers with a [guess](crate::types::Kind::Guess) when it cannot be sure, and any
//! other with [`Stuck`](crate::base::Stuck). A guess is part of whatever is built from it, so it costs one property or
//! one type argument and no more. Looking into one is stuck in turn, and printing one warns.

mod cache;
mod calls;
mod declared;
mod expressions;
mod flow;
mod functions;
mod inference;
mod members;
mod memo;
mod operators;
mod relations;
mod values;

pub use expressions::{Mode, Site};

use crate::base::Bump;
use crate::base::options::EmitOptions;
use crate::program::Names;
use crate::types::Store;

/// One worker's types, for a whole build.
pub struct Engine<'a> {
    store: Store<'a>,
    pub names: &'a Names<'a>,
    pub options: &'a EmitOptions,
    progress: memo::Progress<'a>,
    declared: declared::State<'a>,
    members: members::State<'a>,
    operators: operators::State<'a>,
    relations: relations::State<'a>,
    inference: inference::State<'a>,
    values: values::State<'a>,
    expressions: expressions::State<'a>,
    calls: calls::State<'a>,
    flow: flow::State<'a>,
}

impl<'a> Engine<'a> {
    pub fn new(arena: &'a Bump, names: &'a Names<'a>, options: &'a EmitOptions) -> Self {
        Engine {
            store: Store::new(arena, options.strict_null_checks, options.exact_optional_property_types),
            names,
            options,
            progress: memo::Progress::default(),
            declared: declared::State::default(),
            members: members::State::default(),
            operators: operators::State::default(),
            relations: relations::State::default(),
            inference: inference::State::default(),
            values: values::State::default(),
            expressions: expressions::State::default(),
            calls: calls::State::default(),
            flow: flow::State::default(),
        }
    }
}

/// The store's keywords and constructors are the engine's own: `self.string`, `self.literal(…)`.
impl<'a> std::ops::Deref for Engine<'a> {
    type Target = Store<'a>;

    #[inline]
    fn deref(&self) -> &Store<'a> {
        &self.store
    }
}
