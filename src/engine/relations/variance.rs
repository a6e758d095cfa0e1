//! How a generic type follows each of its arguments, so that two instances compare by their arguments alone.
//!
//! A parameter is measured when it is first needed, by comparing instances that have related markers in its place. While
//! a type is measured, its other instances count as related. What is found for a second type in that state is used only
//! until the first is done, so that neither keeps an answer that came from being asked second.

use super::Relation;
use super::comparison::Comparison;
use super::nesting::Sides;
use super::verdict::{Logic, Outcome, Verdict, YES, every};
use crate::bind::Symbol;
use crate::engine::Engine;
use crate::engine::cache::Cache;
use crate::engine::memo::address;
use crate::program::LibSet;
use crate::types::{Answer, Flags, Target, Traits, Type, Types, Variance};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Mutex;

const DIRECTIONS: Variance = Variance::COVARIANT.union(Variance::CONTRAVARIANT);
const DOUBTS: Variance = Variance::UNMEASURABLE.union(Variance::UNRELIABLE);
/// Below the level of any measurement: a question outside them all.
const OUTSIDE: usize = 0;
const NOTHING: usize = usize::MAX;

#[derive(Clone, Copy)]
pub enum Generic<'a> {
    Target(&'a Target<'a>),
    Alias(&'a Symbol<'a>),
}

impl Generic<'_> {
    fn address(self) -> usize {
        match self {
            Generic::Target(target) => address(target),
            Generic::Alias(symbol) => address(symbol),
        }
    }
}

#[derive(Clone, Copy)]
struct Markers<'a> {
    wide: Type<'a>,
    /// Extends `wide`.
    narrow: Type<'a>,
    unrelated: Type<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    Variance,
    /// Only whether it can be contravariant. For most types the first member says no, and the rest are never read.
    Contravariance,
}

type Measurement = (usize, usize, Question);
type LibraryKey = (Measurement, LibSet, [bool; 5]);

/// Measuring `Promise` or `Map` takes longer than declaring most files, so files that are alone share what was found.
static OF_LIBRARY: Mutex<FxHashMap<LibraryKey, Variance>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

#[derive(Default)]
pub(super) struct Variances<'a> {
    markers: OnceCell<Markers<'a>>,
    settled: Cache<Measurement, Answer<Variance>>,
    /// With the level that each rests on.
    provisional: Cache<Measurement, (Answer<Variance>, usize)>,
    /// The types that are being measured. The first has level 1.
    open: RefCell<Vec<usize>>,
    /// Their instances with markers, which are compared by their members.
    marked: RefCell<Vec<Type<'a>>>,
    /// The outermost level whose end the current measurement has anticipated.
    rests_on: Cell<usize>,
    doubts: Cell<u8>,
}

impl<'a> Variances<'a> {
    #[inline]
    pub fn is_measuring(&self) -> bool {
        !self.open.borrow().is_empty()
    }

    #[inline]
    pub fn is_marker(&self, ty: Type<'a>) -> bool {
        self.markers.get().is_some_and(|markers| [markers.wide, markers.narrow, markers.unrelated].contains(&ty))
    }

    #[inline]
    pub fn is_marked(&self, ty: Type<'a>) -> bool {
        self.marked.borrow().contains(&ty)
    }

    #[inline]
    pub fn doubt(&self, doubts: Variance) {
        self.doubts.set(self.doubts.get() | doubts.bits());
    }

    /// Runs `work`, and answers the doubts that it raised, which also count for the caller.
    #[inline]
    pub fn noting_doubts<T>(&self, work: impl FnOnce() -> T) -> (T, Variance) {
        let outer = self.doubts.take();
        let answer = work();
        let doubts = self.doubts.replace(self.doubts.get() | outer);
        (answer, Variance::from_bits_retain(doubts))
    }

    pub fn note_open_question(&self) {
        self.rest_on(OUTSIDE);
    }

    fn rest_on(&self, level: usize) {
        self.rests_on.set(self.rests_on.get().min(level));
    }
}

impl<'a> Engine<'a> {
    /// Whether the parameter at `at` is only ever an input.
    pub(in crate::engine) fn is_contravariant_at(&self, generic: Generic<'a>, at: usize) -> Answer<bool> {
        let directions =
            |question| Ok(self.measured(generic, at, question)?.map(|(variance, _)| variance & DIRECTIONS));
        let only_input = Some(Variance::CONTRAVARIANT);
        Ok(directions(Question::Contravariance)? == only_input && directions(Question::Variance)? == only_input)
    }

    /// The variance, and whether it is settled. `None` while the type is being measured.
    fn measured(&self, generic: Generic<'a>, at: usize, question: Question) -> Answer<Option<(Variance, bool)>> {
        let state = &self.relations.variances;
        if let Some(variance) = self.stated_variance(generic, at) {
            return Ok(Some((variance, true)));
        }
        if let Some(place) = state.open.borrow().iter().position(|&open| open == generic.address()) {
            state.rest_on(place + 1);
            return Ok(None);
        }
        let key = (generic.address(), at, question);
        if let Some(&answer) = state.settled.borrow().get(&key) {
            return Ok(Some((answer?, true)));
        }
        if let Some(&(answer, level)) = state.provisional.borrow().get(&key) {
            state.rest_on(level);
            return Ok(Some((answer?, false)));
        }

        let shared_key = self.library_key(generic, key);
        if let Some(variance) = shared_key.and_then(|key| OF_LIBRARY.lock().unwrap().get(&key).copied()) {
            state.settled.borrow_mut().insert(key, Ok(variance));
            return Ok(Some((variance, true)));
        }

        state.open.borrow_mut().push(generic.address());
        let (level, marked) = (state.open.borrow().len(), state.marked.borrow().len());
        let (outer_rest, outer_doubts) = (state.rests_on.replace(NOTHING), state.doubts.take());
        let (answer, may_keep) = self.tracked(|| self.deeper(|| self.measure(generic, at, question)));
        let doubts = Variance::from_bits_retain(state.doubts.replace(outer_doubts));
        let answer = answer.map(|variance| variance | doubts);
        let rests_on = state.rests_on.replace(outer_rest);
        let rests_on = if may_keep { rests_on } else { OUTSIDE };
        state.open.borrow_mut().pop();
        state.marked.borrow_mut().truncate(marked);

        let is_settled = rests_on >= level;
        if is_settled {
            state.settled.borrow_mut().insert(key, answer);
            shared_key.zip(answer.ok()).map(|(key, variance)| OF_LIBRARY.lock().unwrap().insert(key, variance));
        } else {
            state.rest_on(rests_on);
            state.provisional.borrow_mut().insert(key, (answer, rests_on.min(1)));
        }
        if level == 1 {
            state.provisional.borrow_mut().clear();
        }
        Ok(Some((answer?, is_settled)))
    }

    /// Set if the answer depends on nothing but the standard library and the options.
    fn library_key(&self, generic: Generic<'a>, measurement: Measurement) -> Option<LibraryKey> {
        let Generic::Target(target) = generic else { return None };
        let symbol = target.symbol().filter(|symbol| self.names.is_standard(symbol.scope.file))?;
        let it = self.options;
        let strictness = [
            it.strict_null_checks,
            it.strict_function_types,
            it.strict_bind_call_apply,
            it.strict_builtin_iterator_return,
            it.exact_optional_property_types,
        ];
        Some(((address(symbol), measurement.1, measurement.2), self.names.untouched_library()?, strictness))
    }

    fn params_of_generic(&self, generic: Generic<'a>) -> &'a [Type<'a>] {
        match generic {
            Generic::Target(target) => target.params,
            Generic::Alias(symbol) => self.type_params_of_alias(symbol),
        }
    }

    /// By `in` and `out`. Arrays and tuples are covariant, although they can be written to.
    fn stated_variance(&self, generic: Generic<'a>, at: usize) -> Option<Variance> {
        if let Generic::Target(target) = generic
            && (target.symbol().is_none() || self.is_array(self.own_instance(target)))
        {
            return Some(Variance::COVARIANT);
        }
        let Some(param) = self.params_of_generic(generic).get(at) else { return Some(Variance::COVARIANT) };
        match (param.param()?.has_modifier("in"), param.param()?.has_modifier("out")) {
            (true, true) => Some(Variance::empty()),
            (true, false) => Some(Variance::CONTRAVARIANT),
            (false, true) => Some(Variance::COVARIANT),
            (false, false) => None,
        }
    }

    fn measure(&self, generic: Generic<'a>, at: usize, question: Question) -> Answer<Variance> {
        let state = &self.relations.variances;
        let markers = *state.markers.get_or_init(|| self.new_markers());
        let instance = |marker| {
            let mut arguments = Types::from_slice(self.params_of_generic(generic));
            arguments[at] = marker;
            let ty = match generic {
                Generic::Target(target) => self.reference(target, &arguments),
                Generic::Alias(symbol) => self.alias_instance(symbol, &arguments),
            };
            state.marked.borrow_mut().push(ty);
            ty
        };
        let (wide, narrow) = (instance(markers.wide), instance(markers.narrow));
        let mut variance = Variance::empty();
        if question == Question::Variance {
            variance.set(Variance::COVARIANT, self.is_assignable(narrow, wide)?);
        }
        variance.set(Variance::CONTRAVARIANT, self.is_assignable(wide, narrow)?);
        let is_unused = variance == DIRECTIONS && self.is_assignable(instance(markers.unrelated), wide)?;
        Ok(if is_unused { Variance::INDEPENDENT } else { variance })
    }

    fn new_markers(&self) -> Markers<'a> {
        let marker = |name, constraint| {
            let ty = self.new_param(name);
            if let Some(param) = ty.param() {
                param.constraint.set(constraint);
            }
            ty
        };
        let wide = marker("Wide", None);
        Markers { wide, narrow: marker("Narrow", Some(wide)), unrelated: marker("Unrelated", None) }
    }
}

impl<'a> Comparison<'_, 'a> {
    /// Notes that a marker stands in `ty`, where real arguments may behave otherwise than markers do.
    pub fn doubt_variance_in(&self, ty: Type<'a>, doubt: Variance) {
        let state = &self.relations.variances;
        if state.is_measuring() && ty.has(Traits::HAS_PARAMS) && self.may_mention(ty, &|param| state.is_marker(param)) {
            state.doubt(doubt);
        }
    }

    pub fn by_alias_arguments(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Option<Outcome> {
        let (own, other, state) = (source.alias?, target.alias?, &self.relations.variances);
        let applies = source.is(Flags::OBJECT | Flags::CONDITIONAL)
            && own.symbol.is(other.symbol)
            && !own.arguments.is_empty()
            && !state.is_marked(source)
            && !state.is_marked(target);
        if !applies {
            return None;
        }
        let params = self.type_params_of_alias(own.symbol);
        let [own_arguments, other_arguments] =
            [own, other].map(|alias| self.complete_arguments(params, alias.arguments));
        self.by_variances(Generic::Alias(own.symbol), own_arguments, other_arguments, within)
    }

    /// `None` if the members have to decide.
    pub fn by_variances(
        &mut self,
        generic: Generic<'a>,
        own: &[Type<'a>],
        other: &[Type<'a>],
        within: Sides,
    ) -> Option<Outcome> {
        let engine = self.engine;
        let variance_at = |at| engine.measured(generic, at, Question::Variance);
        let mut is_known = true;
        let outcome = every(own.iter().zip(other).enumerate(), |(at, (&own, &other))| {
            if engine.same_members(own, other) {
                return YES;
            }
            match variance_at(at).inspect_err(|_| is_known = false)? {
                Some((variance, true)) => self.argument_related(own, other, variance, within),
                Some((variance, false)) => {
                    self.argument_related(own, other, variance, within).and_also(|| Ok(Verdict::Unmeasured))
                }
                None => Ok(Verdict::Unmeasured),
            }
        });
        if outcome.passes() {
            return Some(outcome);
        }
        if !is_known {
            return None;
        }
        for (at, argument) in other.iter().enumerate() {
            let Some((variance, _)) = variance_at(at).ok()? else { return Some(Ok(Verdict::Unmeasured)) };
            // A `void` that is only ever returned takes any result.
            if variance.intersects(DOUBTS) || variance == Variance::COVARIANT && argument.is(Flags::VOID) {
                return None;
            }
        }
        Some(outcome)
    }

    fn argument_related(&mut self, own: Type<'a>, other: Type<'a>, variance: Variance, within: Sides) -> Outcome {
        if variance.contains(Variance::INDEPENDENT) {
            return YES;
        }
        if variance.contains(Variance::UNMEASURABLE) {
            return match self.relation {
                Relation::Identity => self.related(own, other),
                _ => self.is_identical(own, other).map(Into::into),
            };
        }
        if variance.contains(Variance::UNRELIABLE) {
            self.doubt_variance_in(own, Variance::UNRELIABLE);
        }
        match (variance.contains(Variance::COVARIANT), variance.contains(Variance::CONTRAVARIANT)) {
            (true, false) => self.related_in(own, other, Sides::BOTH, within),
            (false, true) => self.related_in(other, own, Sides::BOTH, within),
            (true, true) => self.related(other, own).or_try(|| self.related_in(own, other, Sides::BOTH, within)),
            (false, false) => self
                .related_in(own, other, Sides::BOTH, within)
                .and_also(|| self.related_in(other, own, Sides::BOTH, within)),
        }
    }
}
