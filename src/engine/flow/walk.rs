//! One walk backwards through the graph, for the type of one reference at one node.

use super::effects::Effect;
use super::graph::{Detour, Flow, Step, Test};
use super::narrow::Narrower;
use super::reach::Reach;
use super::reference::{Link, Path, Reference, Root};
use super::refine::is_subset;
use super::units::Opening;
use crate::base::{Span, Stuck};
use crate::bind::Scope;
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::engine::operators::Reduction;
use crate::engine::relations::MANY_MEMBERS;
use crate::syntax::vector;
use crate::types::{Flags, Kind, Type, Types};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A run of assignments that is shorter is quicker to walk than to index.
const LONG_RUN: u32 = 32;

/// A reference at a node, with all else that its type there depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Question<'a> {
    node: usize,
    root: (&'a str, usize),
    path: Path<'a>,
    declared: Type<'a>,
    initial: Type<'a>,
    limit: usize,
}

/// The loops that are being followed round. A reference that comes back to one gets what has been found so far.
#[derive(Default)]
pub struct OpenLoops<'a> {
    so_far: Vec<(Question<'a>, Types<'a>)>,
    /// The loops that were finished meanwhile. They may have used what was provisional.
    finished: FxHashMap<Question<'a>, Type<'a>>,
}

impl OpenLoops<'_> {
    pub fn is_any_open(&self) -> bool {
        !self.so_far.is_empty()
    }
}

/// How far out of its function a walk goes.
#[derive(Clone, Copy)]
pub enum Limit<'a> {
    /// To the start of this unit.
    Unit(&'a Scope<'a>),
    /// Out of every unit that is at least this open.
    Through(Opening),
}

impl<'a> Limit<'a> {
    pub fn leaves(self, engine: &Engine<'a>, unit: &'a Scope<'a>) -> bool {
        match self {
            Limit::Unit(last) => !unit.is(last),
            Limit::Through(least) => engine.opening(unit) >= least,
        }
    }
}

#[derive(Clone, Copy)]
struct Found<'a> {
    ty: Type<'a>,
    /// It comes from a loop that has not been followed all the way round.
    is_partial: bool,
}

impl<'a> Found<'a> {
    fn whole(ty: Type<'a>) -> Self {
        Found { ty, is_partial: false }
    }
}

fn is_unsure(ty: Type) -> bool {
    ty.alternatives().iter().any(|member| member.parts().iter().any(|part| part.is(Flags::OPAQUE)))
}

/// A `finally` that the walk is in, and the paths into it that count.
#[derive(Clone, Copy)]
struct Passage<'a> {
    entry: Flow<'a>,
    paths: &'a [Flow<'a>],
    /// Tells the answers that were found in it from others for the same nodes.
    number: u32,
}

pub struct Walk<'w, 'a> {
    pub engine: &'w Engine<'a>,
    pub reference: &'w Reference<'a>,
    pub declared: Type<'a>,
    initial: Type<'a>,
    limit: Limit<'a>,
    names: SmallVec<[&'a str; 2]>,
    known: FxHashMap<(usize, u32), Found<'a>>,
    passages: Vec<Passage<'a>>,
    passage_count: u32,
}

impl<'w, 'a> Walk<'w, 'a> {
    /// `initial` is its type where the walk ends.
    pub fn new(
        engine: &'w Engine<'a>,
        reference: &'w Reference<'a>,
        declared: Type<'a>,
        initial: Type<'a>,
        limit: Limit<'a>,
    ) -> Self {
        let (names, known, passages) = (reference.names(), FxHashMap::default(), Vec::new());
        Walk { engine, reference, declared, initial, limit, names, known, passages, passage_count: 0 }
    }

    pub fn type_at(&mut self, flow: Option<Flow<'a>>) -> Type<'a> {
        let Some(flow) = flow else { return self.declared };
        let found = self.at(flow).ty;
        self.engine.settled_array(found)
    }

    pub fn narrower(&self, scope: &'a Scope<'a>) -> Narrower<'w, 'a> {
        Narrower { engine: self.engine, reference: self.reference, declared: self.declared, scope, aliases: 0 }
    }

    fn at(&mut self, flow: Flow<'a>) -> Found<'a> {
        let engine = self.engine;
        engine.deeper(|| Ok(self.along(flow))).unwrap_or_else(|stuck| self.given_up(stuck))
    }

    fn given_up(&self, stuck: Stuck) -> Found<'a> {
        Found::whole(self.engine.guess(self.engine.without_auto(self.declared), stuck))
    }

    fn key(&self, node: Flow<'a>) -> (usize, u32) {
        (address(node), self.passages.last().map_or(0, |passage| passage.number))
    }

    /// Goes back along a straight stretch to where the type is settled, then forwards through what narrows it.
    fn along(&mut self, mut node: Flow<'a>) -> Found<'a> {
        let mut passed = SmallVec::<[Flow<'a>; 8]>::new();
        let mut found = loop {
            if let Err(stuck) = self.engine.spend(1) {
                return self.given_up(stuck);
            }
            if node.followers.get() > 1
                && let Some(&found) = self.known.get(&self.key(node))
            {
                break found;
            }
            passed.push(node);
            match self.back_from(node) {
                Ok(before) => node = before,
                Err(found) => {
                    passed.pop();
                    self.remember(node, found);
                    break found;
                }
            }
        };
        for node in passed.into_iter().rev() {
            found = match node.step {
                Step::Rejoin(detour) if is_unsure(found.ty) && self.is_untouched_by(detour) => self.at(detour.entry),
                _ => Found { ty: self.through(node, found.ty), ..found },
            };
            self.remember(node, found);
        }
        found
    }

    fn remember(&mut self, node: Flow<'a>, found: Found<'a>) {
        if node.followers.get() > 1 {
            self.known.insert(self.key(node), found);
        }
    }

    /// The node to go on with, or the type if this one settles it.
    fn back_from(&mut self, node: Flow<'a>) -> Result<Flow<'a>, Found<'a>> {
        let (engine, at_start) = (self.engine, Found::whole(self.initial));
        match node.step {
            Step::Start(unit) => {
                let around = self.limit.leaves(engine, unit).then(|| engine.point_around(unit)).flatten();
                return around.ok_or(at_start)?.flow.ok_or(Found::whole(self.declared));
            }
            Step::Assignment(assignment) => {
                if let Some((run, place)) = assignment.run.filter(|&(_, place)| place >= LONG_RUN) {
                    let keys = self.reference.path.iter().filter_map(|link| match link {
                        Link::Key(key) => key.text(),
                        Link::Variable(_) => None,
                    });
                    let next = run.leap(engine.arena, place, self.names.iter().copied().chain(keys));
                    if !next.is(node) {
                        return Ok(next);
                    }
                }
                if let Some(ty) = self.assigned(assignment, node.scope) {
                    return Err(Found::whole(ty));
                }
            }
            Step::Inline(function) if self.is_named_in(node.scope, function.span) => {
                return engine.graph_of(node.scope.function(function)).exit.ok_or(Found::whole(engine.never));
            }
            Step::Join(paths) => return Err(self.at_join(node, paths)),
            Step::Loop(ref rounds) if !rounds.get().is_empty() => return Err(self.at_loop(node, rounds.get())),
            Step::Finally { entry, paths } => {
                self.passage_count += 1;
                self.passages.push(Passage { entry, paths, number: self.passage_count });
                let found = node.before.map_or(at_start, |before| self.at(before));
                self.passages.pop();
                return Err(found);
            }
            _ => {}
        }
        node.before.ok_or(at_start)
    }

    fn is_named_in(&self, scope: &'a Scope<'a>, span: Span) -> bool {
        self.names.iter().any(|name| vector::has_word(scope.file.text, span, name))
    }

    fn is_untouched_by(&self, detour: &'a Detour<'a>) -> bool {
        detour.changes.get()[detour.inside.clone()].iter().all(|change| {
            let narrower = self.narrower(change.scope);
            match change.step {
                Step::Assignment(it) => !narrower.is_reference(it.target) && !narrower.is_holder(it.target),
                Step::Mutation(it) => !self.engine.is_auto(self.declared) || !narrower.is_reference(it.array),
                Step::Call(call) => {
                    matches!(self.engine.effect_of(call.expr, change.scope), Ok(Effect::Nothing) | Err(_))
                }
                _ => false,
            }
        })
    }

    fn is_tested(&self, test: &'a Test<'a>, scope: &'a Scope<'a>) -> bool {
        let tested = self.engine.tested_names(test, scope);
        self.names.iter().any(|name| tested.binary_search(name).is_ok())
    }

    /// The type after a node, from the type before it.
    fn through(&self, node: Flow<'a>, ty: Type<'a>) -> Type<'a> {
        let (engine, narrower) = (self.engine, self.narrower(node.scope));
        let test = match node.step {
            Step::Assignment(assignment) => return self.updated(assignment, node.scope, ty),
            Step::Mutation(mutation) => return self.mutated(mutation, node.scope, ty),
            Step::Condition(test, _) | Step::Call(test) | Step::Clauses(test, ..) => test,
            _ => return ty,
        };
        if ty.is(Flags::NEVER) || !self.is_tested(test, node.scope) {
            return ty;
        }
        let settled = engine.settled_array(ty);
        let narrow = || {
            engine.through_guess(settled, |ty| match node.step {
                Step::Condition(_, holds) if test.is_presence => narrower.by_presence(ty, test.expr, holds),
                Step::Condition(_, holds) => narrower.by_condition(ty, test.expr, holds),
                Step::Clauses(_, first, end) => narrower.by_clauses(ty, test, first..end),
                _ => narrower.by_statement(ty, test.expr),
            })
        };
        // After a run of early returns, every use of a large union comes through the same tests.
        let narrowed = match settled.alternatives().len() >= MANY_MEMBERS && !engine.has_provisional_flow() {
            true => engine.cached(&engine.flow.narrowed, self.question(node, settled), narrow),
            false => narrow(),
        };
        // An array that no test narrowed goes on evolving.
        if narrowed == settled { ty } else { narrowed }
    }

    fn at_join(&mut self, node: Flow<'a>, paths: &'a [Flow<'a>]) -> Found<'a> {
        let passage = self.passages.pop_if(|passage| passage.entry.is(node));
        let found = self.at_end_of(passage.map_or(paths, |passage| passage.paths));
        self.passages.extend(passage);
        found
    }

    fn at_end_of(&mut self, paths: &'a [Flow<'a>]) -> Found<'a> {
        let is_widest = |walk: &Self, ty: Type<'a>| ty == walk.declared && ty == walk.initial && ty.is(Flags::UNION);
        let (mut ends, mut is_partial) = (SmallVec::<[(Flow<'a>, Type<'a>); 4]>::new(), false);
        for &path in paths {
            let found = self.at(path);
            if is_widest(self, found.ty) && self.engine.reach(path) == Reach::Yes {
                return Found::whole(found.ty);
            }
            is_partial |= found.is_partial;
            if !found.ty.is(Flags::NEVER) {
                ends.push((path, found.ty));
            }
        }
        let (types, doubt) = self.reached(&ends);
        let ty = self.joined(&types, true);
        Found { ty: doubt.map_or(ty, |stuck| self.engine.unsure(ty, stuck)), is_partial }
    }

    /// The types of the paths that can be taken. That is asked only if they differ.
    fn reached(&self, ends: &[(Flow<'a>, Type<'a>)]) -> (Types<'a>, Option<Stuck>) {
        if ends.windows(2).all(|pair| pair[0].1 == pair[1].1) {
            return (ends.first().map(|end| end.1).into_iter().collect(), None);
        }
        let (mut sure, mut unlikely, mut doubt) = (Types::new(), Types::new(), None);
        for &(path, ty) in ends {
            match self.engine.reach(path) {
                Reach::Yes if sure.last() != Some(&ty) => sure.push(ty),
                Reach::Unlikely(stuck) => {
                    unlikely.push(ty);
                    doubt = Some(stuck);
                }
                Reach::Yes | Reach::No => {}
            }
        }
        match (sure.is_empty(), unlikely.is_empty()) {
            (true, true) => (ends.iter().map(|end| end.1).collect(), None),
            (true, false) => (unlikely, None),
            _ => {
                let adds = unlikely.iter().any(|&ty| !sure.iter().any(|&own| is_subset(ty, own)));
                (sure, doubt.filter(|_| adds))
            }
        }
    }

    fn question(&self, node: Flow<'a>, initial: Type<'a>) -> Question<'a> {
        Question {
            node: address(node),
            root: self.reference.identity(),
            path: self.reference.path.clone(),
            declared: self.declared,
            initial,
            limit: if let Limit::Unit(unit) = self.limit { address(unit) } else { 0 },
        }
    }

    fn at_loop(&mut self, head: Flow<'a>, rounds: &'a [Flow<'a>]) -> Found<'a> {
        let (engine, open) = (self.engine, &self.engine.flow.open_loops);
        let key = self.question(head, self.initial);
        let kept = engine.flow.loops.borrow().get(&key).or(open.borrow().finished.get(&key)).copied();
        if let Some(ty) = kept.filter(|_| self.passages.is_empty()) {
            return Found::whole(ty);
        }
        let so_far = open.borrow().so_far.iter().rfind(|entry| entry.0 == key).map(|entry| entry.1.clone());
        if let Some(types) = so_far {
            return Found { ty: self.joined(&types, false), is_partial: true };
        }
        let (found, may_keep) = engine.tracked(|| self.go_round(head, rounds, &key));
        if may_keep && !found.is_partial && self.passages.is_empty() {
            match engine.in_flow_loop() {
                true => open.borrow_mut().finished.insert(key, found.ty),
                false => engine.flow.loops.borrow_mut().insert(key, found.ty),
            };
        }
        if !engine.in_flow_loop() {
            open.borrow_mut().finished.clear();
        }
        found
    }

    fn go_round(&mut self, head: Flow<'a>, rounds: &'a [Flow<'a>], key: &Question<'a>) -> Found<'a> {
        let (engine, open) = (self.engine, &self.engine.flow.open_loops);
        let entry = head.before.map_or(Found::whole(self.initial), |before| self.at(before));
        let mut types = Types::from_slice(&[entry.ty]);
        for &round in rounds {
            // No round can add to the declared type.
            if types.last() == Some(&self.declared) {
                break;
            }
            open.borrow_mut().so_far.push((key.clone(), types.clone()));
            let ty = self.at(round).ty;
            open.borrow_mut().so_far.pop();
            if !types.contains(&ty) && !ty.is(Flags::NEVER) && engine.reach(round) != Reach::No {
                types.push(ty);
            }
        }
        Found { ty: self.joined(&types, true), is_partial: entry.is_partial }
    }

    /// The type where paths meet.
    fn joined(&self, types: &[Type<'a>], drops_subtypes: bool) -> Type<'a> {
        let engine = self.engine;
        if let [only] = types {
            return *only;
        }
        // Whatever the other paths bring, even a guess, is within the declared type.
        if types.contains(&self.declared) && !engine.is_auto(self.declared) {
            return self.declared;
        }
        let doubt = types.iter().find_map(|ty| ty.peeled().1);
        let types: Types<'a> = types.iter().map(|ty| ty.peeled().0).filter(|ty| !ty.is(Flags::NEVER)).collect();
        let element = |ty: &Type<'a>| if let Kind::EvolvingArray(element) = ty.kind { Some(element) } else { None };
        if let Some(elements) = types.iter().map(element).collect::<Option<Types<'a>>>().filter(|it| !it.is_empty()) {
            return engine.guess_if(engine.evolving_array(engine.union(&elements)), doubt);
        }
        let has_foreign = drops_subtypes && types.iter().any(|&ty| !is_subset(ty, self.initial));
        let types: Types<'a> = types.iter().map(|&ty| engine.settled_array(ty)).collect();
        let union = engine.union_with(&types, if has_foreign { Reduction::Subtype } else { Reduction::Literal }, None);
        let union = self.without_refinements(union, doubt.is_some());
        let whole = engine.spelled_out(self.declared);
        let is_declared = union.is(Flags::UNION) && whole.is(Flags::UNION) && engine.same_members(union, whole);
        let is_unknown =
            union.alternatives().len() == 3 && engine.same_members(union, engine.spelled_out(engine.unknown));
        engine.guess_if(
            if is_declared {
                self.declared
            } else if is_unknown {
                engine.unknown
            } else {
                union
            },
            doubt,
        )
    }

    /// Drops what tests made of an opaque `X` if `X` itself is there. No relation can tell that they are within it.
    fn without_refinements(&self, union: Type<'a>, is_guess: bool) -> Type<'a> {
        let is_whole = |part: &Type<'a>| part.is(Flags::OPAQUE) && is_subset(*part, union);
        if !union.is(Flags::UNION) || !union.alternatives().iter().any(is_whole) {
            return union;
        }
        let has_declared_opaque = self.declared.alternatives().iter().any(is_whole);
        self.engine.filter_type(union, |member| {
            let is_refined = member.is(Flags::INTERSECTION) && member.parts().iter().any(is_whole);
            let is_guessed = is_guess && has_declared_opaque && !is_subset(member, self.declared);
            !is_refined && !is_guessed
        })
    }

    pub fn root(&self) -> Root<'a> {
        self.reference.root
    }
}
