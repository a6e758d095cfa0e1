//! One walk over a source and a target side by side, which notes what stands where a type parameter does.

use super::forget_choices;
use crate::base::{Literal, Stuck};
use crate::engine::Engine;
use crate::engine::relations::{Generic, Sides};
use crate::types::{
    Answer, External, ExternalRoot, Flags, Index, Inference, Key, Kind, Priority, Property, PropertyFlags, Shape,
    Traits, Type, Types,
};
use rustc_hash::FxHashMap;

/// How often a declaration recurs on both sides before the walk turns back.
const EXPANSIONS: usize = 2;
const MAX_BRANCH_DEPTH: usize = 3;

/// What a part of the walk came to, from the best to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Yield {
    Cycle,
    Candidate(Priority),
    Nothing,
}

pub(super) struct Walk<'w, 'a> {
    pub engine: &'w Engine<'a>,
    inferences: &'w [Inference<'a>],
    whole_target: Type<'a>,
    pub priority: Priority,
    pub is_contravariant: bool,
    /// Inside a method's parameters, where every candidate counts as covariant.
    pub is_bivariant: bool,
    pub best: Yield,
    /// While it is set, it is the candidate for every parameter that is met.
    forced: Option<Type<'a>>,
    visited: FxHashMap<(Type<'a>, Type<'a>), Yield>,
    sources: Types<'a>,
    targets: Types<'a>,
    expanding: Sides,
}

impl<'a> std::ops::Deref for Walk<'_, 'a> {
    type Target = Engine<'a>;

    #[inline]
    fn deref(&self) -> &Engine<'a> {
        self.engine
    }
}

impl<'a> Engine<'a> {
    /// Adds to `inferences` what `source` has where `target` has their parameters.
    pub fn infer(
        &self,
        inferences: &[Inference<'a>],
        source: Type<'a>,
        target: Type<'a>,
        priority: Priority,
        contravariant: bool,
    ) {
        let mut walk = Walk {
            engine: self,
            inferences,
            whole_target: target,
            priority,
            is_contravariant: contravariant,
            is_bivariant: false,
            best: Yield::Nothing,
            forced: None,
            visited: FxHashMap::default(),
            sources: Types::new(),
            targets: Types::new(),
            expanding: Sides::empty(),
        };
        walk.visit(source, target);
    }

    /// Whether `param` is `ty` itself, one of its members or one of its branches.
    pub(super) fn stands_alone_in(&self, ty: Type<'a>, param: Type<'a>, depth: usize) -> bool {
        let is_in = |types: &[Type<'a>], depth| types.iter().any(|&ty| self.stands_alone_in(ty, param, depth));
        match ty.peeled().0.kind {
            Kind::Union(union) => is_in(union.types, depth),
            Kind::Intersection(parts) => is_in(parts, depth),
            Kind::Conditional(conditional) if depth < MAX_BRANCH_DEPTH && !ty.is(Flags::OPAQUE) => {
                // In the true branch of `T extends U` or `[T] extends [U]`, `T` stands for `T & U`.
                let tested = conditional.check.tuple().and_then(|_| self.arguments(conditional.check).ok());
                let is_tested =
                    (conditional.check == param && !conditional.extends.is(Flags::TOP)) || tested == Some(&[param]);
                (!is_tested && is_in(&[self.then_type(ty)], depth + 1)) || is_in(&[self.otherwise_type(ty)], depth + 1)
            }
            _ => ty.peeled().0 == param,
        }
    }
}

/// Whether looking at the source can tell anything. A guess that says nothing might have had any parameter in it.
#[inline]
pub(super) fn is_open_to_inference(target: Type) -> bool {
    target.has(Traits::HAS_PARAMS) || matches!(target.kind, Kind::Guess(nearest, _) if nearest.is(Flags::ANY))
}

impl<'w, 'a> Walk<'w, 'a> {
    #[inline]
    pub fn visit(&mut self, source: Type<'a>, target: Type<'a>) {
        if !is_open_to_inference(target) || target.is(Flags::NO_INFER) {
            return;
        }
        let engine = self.engine;
        if let Err(stuck) = engine.deeper(|| self.step(source, target)) {
            self.miss(target, stuck);
        }
    }

    pub fn visit_with(&mut self, priority: Priority, source: Type<'a>, target: Type<'a>) {
        self.with_priority(priority, |walk| walk.visit(source, target));
    }

    pub fn with_priority(&mut self, priority: Priority, work: impl FnOnce(&mut Self)) {
        let outer = self.priority;
        self.priority |= priority;
        work(self);
        self.priority = outer;
    }

    pub fn visit_reversed(&mut self, source: Type<'a>, target: Type<'a>) {
        self.is_contravariant = !self.is_contravariant;
        self.visit(source, target);
        self.is_contravariant = !self.is_contravariant;
    }

    pub fn inference_for(&self, ty: Type<'a>) -> Option<&'w Inference<'a>> {
        self.inferences.iter().find(|inference| inference.param == ty)
    }

    /// Notes that the parameters in `target` may have missed a candidate.
    #[cold]
    pub fn miss(&mut self, target: Type<'a>, stuck: Stuck) {
        // With no parameter in sight, it counts only for those that get no candidate at all.
        let is_blind = !target.has(Traits::HAS_PARAMS);
        let priority = if is_blind { Priority::all() } else { self.priority };
        for inference in self.inferences.iter().filter(|inference| !inference.is_fixed.get()) {
            let param = inference.param;
            let is_concerned = is_blind || !param.is(Flags::PARAM) || self.may_mention(target, &|own| own == param);
            if is_concerned && (inference.stuck.get().is_none() || priority < inference.stuck_priority.get()) {
                inference.stuck.set(Some(stuck));
                inference.stuck_priority.set(priority);
                forget_choices(self.inferences);
            }
        }
    }

    fn step(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<()> {
        if source == self.wildcard {
            let outer = self.forced.replace(source);
            self.visit(target, target);
            self.forced = outer;
            return Ok(());
        }
        if let Some(inference) = self.inference_for(target) {
            self.add_candidate(inference, source);
            return Ok(());
        }
        if let Some(stuck) = target.stuck() {
            self.visit_opaque_target(source, target);
            return Err(stuck);
        }
        if let Kind::Guess(nearest, stuck) = source.kind {
            self.visit(nearest, target);
            return Err(stuck);
        }
        if let Some((own, other)) = source.alias.zip(target.alias).filter(|(own, other)| own.symbol.is(other.symbol)) {
            let params = self.type_params_of_alias(own.symbol);
            let [sources, targets] = [own, other].map(|alias| self.complete_arguments(params, alias.arguments));
            self.visit_arguments(Generic::Alias(own.symbol), sources, targets);
            return Ok(());
        }
        if source == target && source.is(Flags::COMPOSITE) {
            let members = if source.is(Flags::UNION) { source.alternatives() } else { source.parts() };
            members.iter().for_each(|&member| self.visit(member, member));
            return Ok(());
        }
        match self.without_common_members(source, target) {
            Some((source, target)) => self.visit_by_form(source, target),
            None => Ok(()),
        }
    }

    /// Makes the guess as near as it can be: `Ref<1>` over an unseen `Ref<T>` most likely gives `1`.
    fn visit_opaque_target(&mut self, source: Type<'a>, target: Type<'a>) {
        match (source.peeled().0.kind, target.kind) {
            (_, Kind::Guess(nearest, _)) => self.visit(source, nearest),
            (Kind::External(own), Kind::External(other)) if have_same_name(own, other) => {
                own.arguments.iter().zip(other.arguments).for_each(|(&source, &target)| self.visit(source, target));
            }
            _ => {}
        }
    }

    fn add_candidate(&mut self, inference: &Inference<'a>, source: Type<'a>) {
        if source.has(Traits::NOT_INFERRABLE) || source == self.pattern_any {
            return;
        }
        self.best = self.best.min(Yield::Candidate(self.priority));
        if inference.is_fixed.get() {
            return;
        }
        if inference.priority.get().is_none_or(|known| self.priority < known) {
            inference.candidates.borrow_mut().clear();
            inference.contra_candidates.borrow_mut().clear();
            inference.is_top_level.set(true);
            inference.is_passed_whole.set(self.priority.is_empty() && self.whole_target == inference.param);
            inference.priority.set(Some(self.priority));
        }
        if inference.priority.get() == Some(self.priority) {
            let candidate = self.forced.unwrap_or(source);
            let is_input = self.is_contravariant && !self.is_bivariant;
            let mut candidates =
                if is_input { &inference.contra_candidates } else { &inference.candidates }.borrow_mut();
            if !candidates.iter().any(|&known| self.same_members(known, candidate)) {
                candidates.push(candidate);
                forget_choices(self.inferences);
            }
        }
        if !self.priority.contains(Priority::RETURN_TYPE)
            && inference.param.is(Flags::PARAM)
            && inference.is_top_level.get()
            && !self.stands_alone_in(self.whole_target, inference.param, 0)
        {
            inference.is_top_level.set(false);
            forget_choices(self.inferences);
        }
    }

    fn visit_by_form(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<()> {
        if let Some(inference) = self.inference_for(target) {
            self.add_candidate(inference, source);
            return Ok(());
        }
        if target.is(Flags::NO_INFER | Flags::PARAM) || !target.has(Traits::HAS_PARAMS) {
            return Ok(());
        }
        if target.is(Flags::OPAQUE) {
            self.visit(source, target);
            return Ok(());
        }
        if let Kind::Indexed(object, index) = target.kind {
            self.visit_simplified(source, target, object, index);
        }
        let is_deferred = |ty: Type| ty.reference().is_some_and(|reference| reference.deferred.is_some());
        // Two deferred references may lead back to themselves, so they go the way that finds cycles.
        if !(is_deferred(source) && is_deferred(target)) && self.visit_same_reference(source, target)? {
            return Ok(());
        }
        match (source.kind, target.kind) {
            (Kind::Keyof(own), Kind::Keyof(other)) => self.visit_reversed(own, other),
            (_, Kind::Keyof(object)) if source.is(Flags::STRING) || self.is_literal(source) => {
                let keyed = self.object_with_keys(source);
                self.with_priority(Priority::LITERAL_KEYOF, |walk| walk.visit_reversed(keyed, object));
            }
            (Kind::Indexed(object, index), Kind::Indexed(other_object, other_index)) => {
                self.visit(object, other_object);
                self.visit(index, other_index);
            }
            (Kind::StringMapping(mapping, own), Kind::StringMapping(other_mapping, other))
                if mapping == other_mapping =>
            {
                self.visit(own, other)
            }
            (Kind::NoInfer(inner), _) => self.visit(inner, target),
            (_, Kind::Conditional(_)) => self.once(source, target, Self::visit_conditional),
            (_, Kind::Union(union)) => self.visit_union(source, union.types),
            (_, Kind::Intersection(parts)) => self.visit_each(source, parts, true),
            (Kind::Union(union), _) => union.types.iter().for_each(|&member| self.visit(member, target)),
            (_, Kind::Template(template)) => self.visit_template(source, template)?,
            _ if target.is(Flags::OBJECT) => self.visit_apparent(source, target)?,
            (_, Kind::Keyof(_)) => self.opaque_reason(source).map_or(Ok(()), Err)?,
            _ => {}
        }
        Ok(())
    }

    fn visit_simplified(&mut self, source: Type<'a>, target: Type<'a>, object: Type<'a>, index: Type<'a>) {
        let simplified = self.simplified(target, false);
        if simplified != target {
            return self.visit(source, simplified);
        }
        // `(A | B)[K]` stays as it is while `K` is generic, but `A[K] | B[K]` may be what is being inferred.
        let (object, index) = (self.simplified(object, false), self.simplified(index, false));
        if !index.is(Flags::INSTANTIABLE) {
            return;
        }
        let access = |types: &[Type<'a>]| -> Types {
            types.iter().map(|&ty| self.simplified(self.indexed(ty, index), false)).collect()
        };
        let distributed = match object.kind {
            Kind::Union(union) => self.union(&access(union.types)),
            Kind::Intersection(parts) if !parts.iter().any(|&part| self.is_empty_anonymous(part)) => {
                self.intersection(&access(parts))
            }
            _ => target,
        };
        if distributed != target {
            self.visit(source, distributed);
        }
    }

    /// Whether the two are instances of one type, or are both arrays.
    pub fn visit_same_reference(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        let Some((own, other)) = source.reference().zip(target.reference()) else { return Ok(false) };
        let are_alike = own.target.is(other.target) || self.is_array(source) && self.is_array(target);
        if are_alike {
            self.visit_arguments(Generic::Target(own.target), self.arguments(source)?, self.arguments(target)?);
            if let Some((own, other)) = own.this.zip(other.this) {
                self.visit(own, other);
            }
        }
        Ok(are_alike)
    }

    fn visit_arguments(&mut self, generic: Generic<'a>, sources: &[Type<'a>], targets: &[Type<'a>]) {
        for (at, (&source, &target)) in sources.iter().zip(targets).enumerate() {
            if !is_open_to_inference(target) {
                continue;
            }
            match self.is_contravariant_at(generic, at) {
                Ok(true) => self.visit_reversed(source, target),
                Ok(false) => self.visit(source, target),
                Err(stuck) => {
                    self.visit(source, target);
                    self.miss(target, stuck);
                }
            }
        }
    }

    /// The least that `T` must be for `keys` to be a `keyof T`.
    fn object_with_keys(&self, keys: Type<'a>) -> Type<'a> {
        let property = |key: &Type<'a>| {
            let Some(Literal::String(name)) = key.literal() else { return None };
            Some(&*self.arena.alloc(Property::new(Key::Text(name), PropertyFlags::empty(), self.ready(self.any))))
        };
        let properties: Vec<_> = keys.alternatives().iter().filter_map(property).collect();
        let index = keys.is(Flags::STRING).then(|| Index::new(self.string, self.empty_object, false));
        self.object_type(Shape::new(self.arena, &properties, &[], &[], index.as_slice()))
    }

    fn visit_conditional(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<()> {
        let branches = [self.then_type(target), self.otherwise_type(target)];
        if let (Kind::Conditional(own), Kind::Conditional(other)) = (source.kind, target.kind) {
            self.visit(own.check, other.check);
            self.visit(own.extends, other.extends);
            self.visit(self.then_type(source), branches[0]);
            self.visit(self.otherwise_type(source), branches[1]);
        } else {
            let priority = if self.is_contravariant { Priority::CONTRAVARIANT_CONDITIONAL } else { Priority::empty() };
            self.with_priority(priority, |walk| walk.visit_each(source, &branches, false));
        }
        self.opaque_reason(target).map_or(Ok(()), Err)
    }

    /// Does `work` for a pair only the first time, and not at all where both types keep expanding.
    pub fn once(&mut self, source: Type<'a>, target: Type<'a>, work: fn(&mut Self, Type<'a>, Type<'a>) -> Answer<()>) {
        if let Some(&earlier) = self.visited.get(&(source, target)) {
            self.best = self.best.min(earlier);
            return;
        }
        self.visited.insert((source, target), Yield::Cycle);
        let (outer_best, outer_expanding) = (std::mem::replace(&mut self.best, Yield::Nothing), self.expanding);
        self.sources.push(source);
        self.targets.push(target);
        if self.is_deeply_nested(source, &self.sources, EXPANSIONS) {
            self.expanding |= Sides::SOURCE;
        }
        if self.is_deeply_nested(target, &self.targets, EXPANSIONS) {
            self.expanding |= Sides::TARGET;
        }
        if self.expanding == Sides::BOTH {
            self.best = Yield::Cycle;
        } else if let Err(stuck) = work(self, source, target) {
            self.miss(target, stuck);
        }
        self.sources.pop();
        self.targets.pop();
        self.expanding = outer_expanding;
        self.visited.insert((source, target), self.best);
        self.best = self.best.min(outer_best);
    }
}

fn have_same_name(a: &External, b: &External) -> bool {
    let have_same_root = match (a.root, b.root) {
        (ExternalRoot::Symbol(a), ExternalRoot::Symbol(b)) => a.is(b),
        (ExternalRoot::Global(a), ExternalRoot::Global(b)) => a == b,
        (ExternalRoot::Module(a, _), ExternalRoot::Module(b, _)) => a.value == b.value,
        _ => false,
    };
    have_same_root && a.path == b.path && a.is_typeof == b.is_typeof
}
