//! The flow graph. Every edge leads backwards, to what ran before. Code that cannot be reached has no node.

use super::mentions::Uses;
use super::reach::Reach;
use crate::base::{Bump, Span};
use crate::bind::Scope;
use crate::syntax::ast::{Case, Expr, ExprKind, Fragment, Function, Loop};
use std::cell::{Cell, OnceCell};
use std::ops::Range;

pub type Flow<'a> = &'a Node<'a>;

pub struct Node<'a> {
    pub step: Step<'a>,
    /// `None` for a start and for a join.
    pub before: Option<Flow<'a>>,
    /// The scope of the body that it is in.
    pub scope: &'a Scope<'a>,
    /// How many nodes lead to it. A walk keeps its answer for one that it may meet again.
    pub followers: Cell<u8>,
    pub reach: Cell<Option<Reach>>,
}

pub enum Step<'a> {
    /// Of this unit.
    Start(&'a Scope<'a>),
    Assignment(&'a Assignment<'a>),
    Mutation(&'a Mutation<'a>),
    /// A test, and how it came out.
    Condition(&'a Test<'a>, bool),
    /// A call that stands as a statement, so it may assert something or never return.
    Call(&'a Test<'a>),
    /// The `switch` went to one of the clauses from the first number up to the second, or to none if they are equal.
    Clauses(&'a Test<'a>, usize, usize),
    /// A function that is called on the spot. Its graph is built only if a walk has to enter it.
    Inline(&'a Function<'a>),
    Join(&'a [Flow<'a>]),
    Rejoin(&'a Detour<'a>),
    /// The head of a loop, with the paths that come round to it.
    Loop(Cell<&'a [Flow<'a>]>),
    /// The end of a `finally`, for those of the paths into `entry` that go on from here.
    Finally {
        entry: Flow<'a>,
        paths: &'a [Flow<'a>],
    },
}

/// A condition, a call, or the subject of a `switch`.
pub struct Test<'a> {
    pub expr: &'a Expr<'a>,
    pub cases: &'a [Case<'a>],
    /// It stands before `?.` or `??`, which ask whether it is there and not whether it is true.
    pub is_presence: bool,
    /// The roots of the references that it could narrow.
    pub names: OnceCell<&'a [&'a str]>,
}

pub struct Assignment<'a> {
    pub target: &'a Expr<'a>,
    pub value: Value<'a>,
    /// With its place in it.
    pub run: Option<(&'a Run<'a>, u32)>,
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// A declaration's. The initializer is there if the variable is a plain name.
    Initial(Option<&'a Fragment<'a>>),
    /// That of `for (const key in object)`.
    KeyOf(&'a Expr<'a>),
    /// The right side of this assignment.
    Assigned(&'a Expr<'a>),
    /// A part of the right side of this assignment.
    Destructured(&'a Expr<'a>),
    /// In `for (a of b)`, or with `true` in `for ([a] of b)`.
    Iterated(&'a Loop<'a>, bool),
    /// `a += b` or `a++`.
    Compound,
    Deleted,
}

/// `array.push(...values)` or `array[index] = value`.
pub struct Mutation<'a> {
    pub array: &'a Expr<'a>,
    pub index: Option<&'a Expr<'a>>,
    pub values: &'a [&'a Expr<'a>],
}

/// An `if` or a `switch` that no path jumps out of. Its tests say nothing of what follows it, even those that cannot be
/// followed.
pub struct Detour<'a> {
    pub entry: Flow<'a>,
    /// All the nodes of the graph that change or assert something, once it is built.
    pub changes: &'a Cell<&'a [Flow<'a>]>,
    /// Which of them are inside it.
    pub inside: Range<usize>,
}

/// Assignments with nothing between them. A walk leaps through a long run, as in a constructor with many fields.
pub struct Run<'a> {
    pub before: Flow<'a>,
    pub last: Cell<Flow<'a>>,
    pub by_name: OnceCell<&'a [(&'a str, u32, Flow<'a>)]>,
}

/// Where the flow stands when the code at `start` begins to run.
#[derive(Clone, Copy)]
pub struct Checkpoint<'a> {
    pub start: u32,
    pub flow: Option<Flow<'a>>,
    /// An expression there that changes nothing, and has a graph of its own once something in it is asked for.
    pub unread: Option<&'a Fragment<'a>>,
}

pub struct Graph<'a> {
    pub unit: &'a Scope<'a>,
    pub scope: &'a Scope<'a>,
    /// For that of an unread expression: the one that it stands in.
    pub outer: Option<&'a Graph<'a>>,
    pub start: Option<Flow<'a>>,
    /// In the order of the source.
    pub places: &'a [Checkpoint<'a>],
    pub tests: &'a [&'a Test<'a>],
    pub targets: &'a [&'a Expr<'a>],
    /// The functions that it calls on the spot.
    pub inlines: &'a [Span],
    /// Where control runs off its end.
    pub end: Option<Flow<'a>>,
    /// Its end and every `return`.
    pub exit: Option<Flow<'a>>,
    /// By name.
    pub mentions: OnceCell<&'a [(&'a str, Uses)]>,
}

impl<'a> Node<'a> {
    pub fn new(arena: &'a Bump, step: Step<'a>, before: Option<Flow<'a>>, scope: &'a Scope<'a>) -> Flow<'a> {
        before.inspect(|before| before.follow());
        arena.alloc(Node { step, before, scope, followers: Cell::new(0), reach: Cell::new(None) })
    }

    pub fn follow(&self) {
        self.followers.set(self.followers.get().saturating_add(1));
    }

    pub fn is(&self, other: &Node<'a>) -> bool {
        std::ptr::eq(self, other)
    }
}

impl<'a> Graph<'a> {
    pub fn place(&self, position: u32) -> Checkpoint<'a> {
        let before = &self.places[..self.places.partition_point(|place| place.start <= position)];
        before.last().copied().unwrap_or(Checkpoint { start: position, flow: self.start, unread: None })
    }
}

/// The `b` of `b` and of `a.b`.
pub fn last_name<'a>(target: &Expr<'a>) -> Option<&'a str> {
    match target.kind {
        ExprKind::Ident(name) => Some(name),
        _ => target.as_member().map(|(_, name)| name.text),
    }
}

impl<'a> Run<'a> {
    /// The last assignment up to `place` whose target ends in one of `names`, or else the node before them all.
    pub fn leap(&self, arena: &'a Bump, place: u32, names: impl Iterator<Item = &'a str>) -> Flow<'a> {
        let by_name = *self.by_name.get_or_init(|| self.index(arena));
        let latest = |name: &'a str| {
            let before = &by_name[..by_name.partition_point(|&(own, at, _)| (own, at) <= (name, place))];
            before.last().filter(|entry| entry.0 == name)
        };
        names.filter_map(latest).max_by_key(|entry| entry.1).map_or(self.before, |entry| entry.2)
    }

    fn index(&self, arena: &'a Bump) -> &'a [(&'a str, u32, Flow<'a>)] {
        let nodes = std::iter::successors(Some(self.last.get()), |node| node.before);
        let entries = nodes.take_while(|node| !node.is(self.before)).filter_map(|node| {
            let Step::Assignment(assignment) = node.step else { return None };
            Some((last_name(assignment.target)?, assignment.run?.1, node))
        });
        let entries = arena.collect(entries);
        entries.sort_unstable_by_key(|&(name, place, _)| (name, place));
        entries
    }
}
