//! One comparison of two types: the quick answers, the cache, and the assumptions that end recursion.
//!
//! A pair that comes up again while it is open is assumed to be related. What rests on such an assumption is kept only
//! once the pair that it rests on is settled.

use super::Relation;
use super::keys::{Pair, PairKeys};
use super::nesting::Sides;
use super::verdict::{Logic, MAYBE, NO, Outcome, Verdict, YES, holds};
use crate::base::Stuck;
use crate::engine::Engine;
use crate::types::{Answer, Flags, Kind, Reference, Type, Types, Variance};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

const MAX_DEPTH: usize = 100;
/// How often a declaration recurs on both sides before the types are taken to expand for ever.
const EXPANSIONS: usize = 3;
const LONGEST_SEARCHED: usize = 12;

const STRUCTURED_OR_INSTANTIABLE: Flags = Flags::STRUCTURED.union(Flags::INSTANTIABLE);
const NEVER_NULLISH: Flags =
    Flags::PRIMITIVE.difference(Flags::VOID_LIKE.union(Flags::NULL)).union(Flags::OBJECT).union(Flags::NON_PRIMITIVE);

pub(super) struct Comparison<'e, 'a> {
    pub engine: &'e Engine<'a>,
    pub relation: Relation,
    pub sources: SmallVec<[Type<'a>; 8]>,
    pub targets: SmallVec<[Type<'a>; 8]>,
    expanding: Sides,
    assumed: SmallVec<[PairKeys; 4]>,
    /// Those of `assumed` past the first few.
    assumed_later: FxHashSet<Pair>,
    /// Set once it has met an open question or a limit. Its answers then go to `own_answers` and end with it.
    pub is_provisional: bool,
    own_answers: FxHashMap<Pair, (Answer<bool>, Variance)>,
}

impl<'a> std::ops::Deref for Comparison<'_, 'a> {
    type Target = Engine<'a>;

    #[inline]
    fn deref(&self) -> &Engine<'a> {
        self.engine
    }
}

impl<'e, 'a> Comparison<'e, 'a> {
    #[inline]
    pub fn new(engine: &'e Engine<'a>, relation: Relation) -> Self {
        Comparison {
            engine,
            relation,
            sources: SmallVec::new(),
            targets: SmallVec::new(),
            expanding: Sides::empty(),
            assumed: SmallVec::new(),
            assumed_later: FxHashSet::default(),
            is_provisional: false,
            own_answers: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn related(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        self.related_in(source, target, Sides::BOTH, Sides::empty())
    }

    /// For a step that replaces only the source, as by its constraint.
    #[inline]
    pub fn related_by_source(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        self.related_in(source, target, Sides::SOURCE, Sides::empty())
    }

    #[inline]
    pub fn related_by_target(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        self.related_in(source, target, Sides::TARGET, Sides::empty())
    }

    /// `moved` has the sides that this step goes into, and `within` those that are one part of an intersection.
    pub fn related_in(&mut self, source: Type<'a>, target: Type<'a>, moved: Sides, within: Sides) -> Outcome {
        if source == target {
            return YES;
        }
        let is_identity = self.relation == Relation::Identity;
        if source.is(Flags::OBJECT) && target.is(Flags::PRIMITIVE) {
            return Ok((!is_identity && self.simply_related(source, target)?).into());
        }
        if target.is(Flags::TOP) && !is_identity && self.relation != Relation::StrictSubtype {
            return YES;
        }
        let (source, target) = (self.normalized(source, false)?, self.normalized(target, true)?);
        if source == target || source.is(Flags::UNION) && self.same_members(source, target) {
            return YES;
        }
        let outcome = match is_identity {
            true => self.identical(source, target, moved),
            false => self.fits(source, target, moved, within),
        };
        // `Partial<X>` and `X["k"]` only look generic. With `X` in sight they would be other types.
        match outcome {
            NO => self.waits_for_unseen(source).or_else(|| self.waits_for_unseen(target)).map_or(NO, Err),
            _ => outcome,
        }
    }

    /// The members of a union or an intersection answer for themselves, except that identity never reaches them.
    #[inline]
    fn waits_for_unseen(&self, ty: Type<'a>) -> Option<Stuck> {
        if ty.is(Flags::COMPOSITE) && self.relation != Relation::Identity { None } else { self.opaque_reason(ty) }
    }

    fn identical(&mut self, source: Type<'a>, target: Type<'a>, moved: Sides) -> Outcome {
        if source.flags != target.flags || source.is(Flags::OPAQUE) {
            return NO;
        }
        if matches!(source.kind, Kind::Intrinsic(_)) || source.is(Flags::BOOLEAN) {
            return YES;
        }
        if !source.is(STRUCTURED_OR_INSTANTIABLE) {
            return NO;
        }
        self.recursively(source, target, moved, Sides::empty())
    }

    fn fits(&mut self, source: Type<'a>, mut target: Type<'a>, moved: Sides, within: Sides) -> Outcome {
        if source.is(Flags::PARAM) && self.param_constraint(source) == Ok(Some(target)) {
            return YES;
        }
        if let Some(only) = only_non_nullish(target).filter(|_| source.is(NEVER_NULLISH)) {
            target = self.normalized(only, true)?;
            if source == target {
                return YES;
            }
        }
        if self.simply_related(source, target)? {
            return YES;
        }
        if !source.is(STRUCTURED_OR_INSTANTIABLE) && !target.is(STRUCTURED_OR_INSTANTIABLE) {
            return NO;
        }
        if source.is(Flags::OPAQUE) {
            return Ok(target.alternatives().contains(&source).into());
        }
        if target.is(Flags::OPAQUE) && !source.is(Flags::COMPOSITE | Flags::INSTANTIABLE) {
            return NO;
        }
        let is_wanted = if within.contains(Sides::TARGET) { YES } else { self.has_wanted_properties(source, target) };
        is_wanted.and_also(|| {
            let is_short = |ty: Type| ty.is(Flags::UNION) && ty.alternatives().len() < 4;
            let is_cheap = is_short(source) && !target.is(Flags::UNION)
                || is_short(target) && !source.is(STRUCTURED_OR_INSTANTIABLE);
            match is_cheap {
                true => self.composites_related(source, target, within),
                false => self.recursively(source, target, moved, within),
            }
        })
    }

    fn recursively(&mut self, source: Type<'a>, target: Type<'a>, moved: Sides, within: Sides) -> Outcome {
        let engine = self.engine;
        let keys = self.keys(source, target, within);
        let kept = engine.relations.answers.borrow().get(&keys.kept).copied();
        if let Some((answer, doubts)) = kept.or_else(|| self.own_answers.get(&keys.kept).copied()) {
            engine.relations.variances.doubt(doubts);
            return answer.map(Into::into);
        }
        if self.is_assumed(keys.assumed) || keys.broadest.is_some_and(|pair| self.is_assumed(pair)) {
            return MAYBE;
        }
        if self.sources.len().max(self.targets.len()) >= MAX_DEPTH {
            return Err(self.past_limit());
        }
        let first_assumed = self.assumed.len();
        if first_assumed >= LONGEST_SEARCHED {
            self.assumed_later.insert(keys.assumed);
        }
        self.assumed.push(keys);

        let ((outcome, may_keep), doubts) = engine
            .relations
            .variances
            .noting_doubts(|| engine.tracked(|| engine.deeper(|| self.descend(source, target, moved, within))));
        self.is_provisional |= !may_keep;

        let is_outermost = self.sources.is_empty() && self.targets.is_empty();
        match outcome {
            Ok(Verdict::Maybe | Verdict::Unmeasured) if !is_outermost => {}
            Ok(Verdict::Yes | Verdict::Maybe) => self.end_assumptions(first_assumed, Some(doubts)),
            Ok(Verdict::Unmeasured) => self.end_assumptions(first_assumed, None),
            Ok(Verdict::No) | Err(_) => {
                self.end_assumptions(first_assumed, None);
                self.keep_answer(keys.kept, holds(outcome), doubts);
            }
        }
        outcome
    }

    fn descend(&mut self, source: Type<'a>, target: Type<'a>, moved: Sides, within: Sides) -> Outcome {
        let (expanding, source_depth, target_depth) = (self.expanding, self.sources.len(), self.targets.len());
        if moved.contains(Sides::SOURCE) {
            self.sources.push(source);
            if !expanding.contains(Sides::SOURCE) && self.is_deeply_nested(source, &self.sources, EXPANSIONS) {
                self.expanding |= Sides::SOURCE;
            }
        }
        if moved.contains(Sides::TARGET) {
            self.targets.push(target);
            if !expanding.contains(Sides::TARGET) && self.is_deeply_nested(target, &self.targets, EXPANSIONS) {
                self.expanding |= Sides::TARGET;
            }
        }
        let outcome = if self.expanding == Sides::BOTH { MAYBE } else { self.structurally(source, target, within) };
        self.sources.truncate(source_depth);
        self.targets.truncate(target_depth);
        self.expanding = expanding;
        outcome
    }

    fn is_assumed(&self, pair: Pair) -> bool {
        self.assumed.iter().take(LONGEST_SEARCHED).any(|keys| keys.assumed == pair)
            || self.assumed_later.contains(&pair)
    }

    /// Drops the assumptions from `first` on. With `proven`, they are kept as true.
    fn end_assumptions(&mut self, first: usize, proven: Option<Variance>) {
        while self.assumed.len() > first
            && let Some(keys) = self.assumed.pop()
        {
            if self.assumed.len() >= LONGEST_SEARCHED {
                self.assumed_later.remove(&keys.assumed);
            }
            if let Some(doubts) = proven {
                self.keep_answer(keys.kept, Ok(true), doubts);
            }
        }
    }

    fn keep_answer(&mut self, pair: Pair, answer: Answer<bool>, doubts: Variance) {
        if self.is_provisional {
            self.own_answers.insert(pair, (answer, doubts));
        } else {
            self.engine.relations.answers.borrow_mut().insert(pair, (answer, doubts));
        }
    }

    /// The plainest form of a type that is read, or written to.
    #[inline]
    pub fn normalized(&self, mut ty: Type<'a>, writing: bool) -> Answer<Type<'a>> {
        loop {
            let plainer = match ty.kind {
                Kind::Literal(_) | Kind::ComputedEnum(_) => return Ok(ty.regular.get().unwrap_or(ty)),
                Kind::Reference(_) => self.normalized_reference(ty, writing)?,
                Kind::Union(_) => self.reduced(ty),
                Kind::Intersection(parts) => self.normalized_intersection(ty, parts, writing)?,
                Kind::NoInfer(inner) => inner,
                Kind::Indexed(..) | Kind::Conditional(_) | Kind::Keyof(_) => self.simplified(ty, writing),
                _ => ty,
            };
            if plainer == ty {
                return Ok(ty);
            }
            self.spend(1)?;
            ty = plainer;
        }
    }

    fn normalized_reference(&self, ty: Type<'a>, writing: bool) -> Answer<Type<'a>> {
        if let Some(tuple) = ty.tuple().filter(|_| self.is_generic_tuple(ty)) {
            let elements = self.arguments(ty)?;
            let simpler: Types = elements.iter().map(|&element| self.simplified(element, writing)).collect();
            return Ok(if simpler[..] == *elements {
                ty
            } else {
                self.tuple(&simpler, tuple.elements, tuple.is_readonly)
            });
        }
        match ty.reference() {
            Some(reference) if reference.deferred.is_some() => {
                Ok(self.reference(reference.target, self.arguments(ty)?))
            }
            Some(reference) => Ok(self.renamed_base(reference).unwrap_or(ty)),
            None => Ok(ty),
        }
    }

    /// `interface Names extends Set<string> {}` is a `Set<string>`, and so compares by that argument alone.
    fn renamed_base(&self, reference: &Reference<'a>) -> Option<Type<'a>> {
        let target = reference.target;
        if !target.params.is_empty()
            || target.bases.is_open()
            || target.bases.get().is_some_and(|bases| bases.len() != 1)
        {
            return None;
        }
        let parts = self.declared_parts(target.symbol()?);
        if parts.class.is_some() || parts.members().next().is_some() {
            return None;
        }
        let &[base] = self.bases(target).ok()? else { return None };
        base.is(Flags::OBJECT | Flags::INTERSECTION)
            .then(|| reference.this.map_or(base, |this| self.with_this(base, this)))
    }

    fn normalized_intersection(&self, ty: Type<'a>, parts: &[Type<'a>], writing: bool) -> Answer<Type<'a>> {
        let reduced = self.reduced(ty);
        // In `T[K] & {}` the access may simplify to a union, over which the rest distributes.
        let may_distribute = || {
            parts.iter().any(|part| part.is(Flags::INSTANTIABLE))
                && parts.iter().any(|&part| part.is(Flags::NULLABLE) || self.is_empty_anonymous(part))
        };
        if reduced != ty || !may_distribute() {
            return Ok(reduced);
        }
        let plainer = parts.iter().map(|&part| self.deeper(|| self.normalized(part, writing)));
        let plainer = plainer.collect::<Answer<Types>>()?;
        Ok(if plainer[..] == *parts { ty } else { self.intersection(&plainer) })
    }
}

/// The `T` of `T | undefined`, `T | null` or `T | null | undefined`.
fn only_non_nullish(ty: Type<'_>) -> Option<Type<'_>> {
    let Kind::Union(union) = ty.kind else { return None };
    let mut others = union.types.iter().filter(|member| !member.is(Flags::NULLABLE));
    let first = *others.next()?;
    others.next().is_none().then_some(first)
}
