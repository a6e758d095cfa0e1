//! The type that a variable or a property has at one place in the code.
//!
//! A body gets a [graph](graph) when something in it is first asked for. A [walk](walk) follows that graph backwards
//! from a [reference](reference) and [narrows](narrow) by what it meets. [Reachability](reach) is a question of its
//! own, which a walk asks only where paths meet with different types.

mod accesses;
mod assigned;
mod build;
mod build_expressions;
mod effects;
mod facts;
mod graph;
mod guards;
mod mentions;
mod narrow;
mod reach;
mod reassigned;
mod reference;
mod refine;
mod switches;
mod units;
mod variables;
mod walk;

pub use facts::Facts;
pub(super) use reach::Ending;
pub(super) use units::Form;

use super::Engine;
use super::cache::Cache;
use crate::base::Stuck;
use crate::bind::Scope;
use crate::types::{Answer, Key, Type};
use std::cell::{Cell, RefCell};

#[derive(Default)]
pub(super) struct State<'a> {
    /// By the address of a scope or a fragment.
    graphs: Cache<usize, &'a graph::Graph<'a>>,
    /// Whether a function that a graph calls on the spot has a name in its text.
    inline_mentions: Cache<(usize, &'a str), bool>,
    reassignments: Cache<usize, reassigned::Reassignment>,
    effects: Cache<usize, Answer<effects::Candidate<'a>>>,
    case_types: Cache<usize, &'a [Type<'a>]>,
    /// `None` while it is being worked out.
    exhaustive: Cache<usize, Option<Answer<bool>>>,
    /// How often a `switch` was asked about while its own subject was being worked out.
    open_switches_met: Cell<u32>,
    loops: Cache<walk::Question<'a>, Type<'a>>,
    /// What a test leaves of a large union.
    narrowed: Cache<walk::Question<'a>, Type<'a>>,
    open_loops: RefCell<walk::OpenLoops<'a>>,
    /// The properties whose type is being found from a constructor, each with what it starts as.
    constructing: RefCell<Vec<(&'a Scope<'a>, Key<'a>, Type<'a>)>>,
    /// The patterns whose whole is being worked out.
    open_patterns: RefCell<Vec<usize>>,
}

impl<'a> Engine<'a> {
    /// Whether types are provisional, because a loop has not been followed all the way round.
    pub fn in_flow_loop(&self) -> bool {
        self.flow.open_loops.borrow().is_any_open()
    }

    fn has_provisional_flow(&self) -> bool {
        let State { constructing, open_patterns, .. } = &self.flow;
        self.in_flow_loop() || !constructing.borrow().is_empty() || !open_patterns.borrow().is_empty()
    }

    /// Runs `work` as if no loop were being followed, so that its answer may be kept.
    #[inline]
    pub fn outside_flow_loops<T>(&self, work: impl FnOnce() -> T) -> T {
        if !self.in_flow_loop() {
            return work();
        }
        let open = self.flow.open_loops.take();
        let answer = work();
        self.flow.open_loops.replace(open);
        answer
    }

    /// `nearest`, where narrowing may have given something else.
    fn unsure(&self, nearest: Type<'a>, stuck: Stuck) -> Type<'a> {
        self.guess(nearest, if stuck == Stuck::Unseen { Stuck::Narrowing } else { stuck })
    }

    /// The members that pass a test. One that cannot be tested stays, and makes the answer a guess.
    fn members_passing(&self, ty: Type<'a>, mut test: impl FnMut(Type<'a>) -> Answer<bool>) -> Type<'a> {
        let (ty, mut doubt) = ty.peeled();
        let kept = self.filter_type(ty, |member| {
            test(member).unwrap_or_else(|stuck| {
                doubt = doubt.or(Some(stuck));
                true
            })
        });
        doubt.map_or(kept, |stuck| self.unsure(kept, stuck))
    }
}
