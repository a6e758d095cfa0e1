//! Whether control can come to a node. The graph knows of `return` and `throw`; this adds what takes types: calls that
//! never return and `switch` statements that leave nothing out.

use super::effects::Effect;
use super::graph::{Flow, Step};
use crate::base::{Literal, Stuck};
use crate::bind::Scope;
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind};
use crate::syntax::vector;
use crate::types::{Predicate, Subject};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    No,
    /// Only past a `switch` on a value that cannot be looked into. Its author most likely left nothing out.
    Unlikely(Stuck),
    Yes,
}

impl Reach {
    fn or(self, other: Reach) -> Reach {
        if self == Reach::No || other == Reach::Yes { other } else { self }
    }

    fn and(self, other: Reach) -> Reach {
        if self == Reach::Yes || other == Reach::No { other } else { self }
    }
}

/// Whether control runs off the end of a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Never,
    Unlikely(Stuck),
    /// Unless the function that it calls last, which is not seen, never returns.
    Likely(Stuck),
    Sure,
}

/// The nodes of which one must be reached first.
fn ways_in<'a>(node: Flow<'a>) -> &'a [Flow<'a>] {
    match node.step {
        Step::Join(paths) => paths,
        _ => node.before.as_slice(),
    }
}

fn is_false(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Paren(inner) => is_false(inner),
        ExprKind::Literal(value) => value == Literal::Boolean(false),
        ExprKind::Binary(first, rest) => rest.iter().fold(is_false(first), |left, (operator, right)| match operator {
            BinaryOp::LogicalAnd => left || is_false(right),
            BinaryOp::LogicalOr => left && is_false(right),
            _ => false,
        }),
        _ => false,
    }
}

impl<'a> Engine<'a> {
    pub(in crate::engine) fn ending(&self, function: &'a Scope<'a>) -> Ending {
        let Some(end) = self.graph_of(function).end else { return Ending::Never };
        match self.reach(end) {
            Reach::No => Ending::Never,
            Reach::Unlikely(stuck) => Ending::Unlikely(stuck),
            Reach::Yes => self.doubt_about_last_calls(end).map_or(Ending::Sure, Ending::Likely),
        }
    }

    /// Set if every path to `end` has a call that cannot be looked into as its last step.
    fn doubt_about_last_calls(&self, end: Flow<'a>) -> Option<Stuck> {
        let (mut pending, mut seen, mut doubt) = (vec![end], FxHashSet::default(), None);
        while let Some(node) = pending.pop() {
            match node.step {
                _ if self.reach(node) != Reach::Yes => {}
                Step::Join(paths) | Step::Finally { paths, .. } => {
                    pending.extend(paths.iter().filter(|&&path| seen.insert(address(path))))
                }
                Step::Rejoin(_) => pending.extend(node.before),
                Step::Call(call) => doubt = Some(self.effect_of(call.expr, node.scope).err()?),
                _ => return None,
            }
        }
        doubt
    }

    pub(super) fn reach(&self, goal: Flow<'a>) -> Reach {
        if let Some(reach) = goal.reach.get() {
            return reach;
        }
        let (mut settled, met) = (SmallVec::<[Flow<'a>; 16]>::new(), self.flow.open_switches_met.get());
        let (reach, may_keep) = self.tracked(|| self.search_back(goal, &mut settled));
        if !may_keep || self.flow.open_switches_met.get() != met {
            settled.iter().for_each(|node| node.reach.set(None));
        }
        reach
    }

    /// A depth-first search with a stack of its own: a body may have any number of statements.
    fn search_back(&self, goal: Flow<'a>, settled: &mut SmallVec<[Flow<'a>; 16]>) -> Reach {
        let mut stack = SmallVec::<[(Flow<'a>, usize, Reach); 16]>::from_slice(&[(goal, 0, Reach::No)]);
        let mut last = Reach::Yes;
        while let Some((node, tried, so_far)) = stack.pop() {
            let ways = ways_in(node);
            if let Some(&way) = ways.get(tried).filter(|_| so_far != Reach::Yes) {
                match way.reach.get() {
                    Some(reach) => stack.push((node, tried + 1, so_far.or(reach))),
                    None => stack.extend([(node, tried, so_far), (way, 0, Reach::No)]),
                }
                continue;
            }
            last = match so_far {
                _ if matches!(node.step, Step::Start(_)) => Reach::Yes,
                Reach::No => Reach::No,
                _ => so_far.and(self.deeper(|| Ok(self.passes(node))).unwrap_or_else(Reach::Unlikely)),
            };
            node.reach.set(Some(last));
            settled.push(node);
        }
        last
    }

    /// Whether control that comes to a node also leaves it.
    fn passes(&self, node: Flow<'a>) -> Reach {
        match node.step {
            Step::Call(call) => match self.effect_of(call.expr, node.scope) {
                Ok(Effect::NeverReturns) => Reach::No,
                Ok(Effect::Asserts(predicate)) if asserted(predicate, call.expr).is_some_and(is_false) => Reach::No,
                Ok(Effect::Asserts(_) | Effect::Nothing) | Err(_) => Reach::Yes,
            },
            Step::Clauses(switch, first, end) if first == end => match self.is_exhaustive(switch, node.scope) {
                Ok(true) => Reach::No,
                Ok(false) => Reach::Yes,
                Err(stuck) => Reach::Unlikely(stuck),
            },
            Step::Finally { paths, .. } => paths.iter().fold(Reach::No, |all, path| all.or(self.reach(path))),
            // A module that is wrapped in a function is not parsed for this.
            Step::Inline(function)
                if node.scope.parent.is_some() || vector::has_word(node.scope.file.text, function.span, "throw") =>
            {
                self.graph_of(node.scope.function(function)).exit.map_or(Reach::No, |exit| self.reach(exit))
            }
            _ => Reach::Yes,
        }
    }
}

/// The condition that a call of an `asserts condition` function is given.
pub fn asserted<'a>(predicate: &Predicate<'a>, call: &Expr<'a>) -> Option<&'a Expr<'a>> {
    let (Subject::Parameter(index), None, ExprKind::Call(call)) = (predicate.subject, predicate.ty, call.kind) else {
        return None;
    };
    call.arguments.get(index).copied()
}
