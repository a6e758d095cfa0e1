//! Targets with several members: which part of the source goes to which.

use super::candidates::{Walk, Yield, is_open_to_inference};
use crate::engine::relations::declaration_of;
use crate::types::{Answer, Flags, Kind, Priority, Traits, Type, Types};
use smallvec::SmallVec;

/// The members of both sides that have no partner yet.
struct Unmatched<'a> {
    sources: Types<'a>,
    targets: Types<'a>,
}

impl<'a> Walk<'_, 'a> {
    /// Pairs off what both sides have, as the `undefined` of `string | undefined` over `T | undefined`, and answers
    /// what is left to do.
    pub fn without_common_members(&mut self, source: Type<'a>, target: Type<'a>) -> Option<(Type<'a>, Type<'a>)> {
        let is_plain_object = |&part: &Type<'a>| part.is(Flags::OBJECT) && !self.is_generic_mapped(part);
        match target.kind {
            Kind::Union(union) => {
                let sources =
                    if source.is(Flags::UNION) { source.alternatives() } else { std::slice::from_ref(&source) };
                let mut left = Unmatched { sources: sources.into(), targets: union.types.into() };
                self.pair_off(&mut left, target, Self::is_same_or_literal_of);
                self.pair_off(&mut left, target, |_, source, target| Ok(is_close_match(source, target)));
                if left.targets.is_empty() {
                    return None;
                }
                let target = if left.targets.len() == union.types.len() { target } else { self.union(&left.targets) };
                if left.sources.is_empty() {
                    // `string` over `string | T` still says more of `T` than nothing does.
                    self.visit_with(Priority::NAKED_VARIABLE, source, target);
                    return None;
                }
                let is_whole = left.sources.len() == sources.len() && source.alias.is_none();
                Some((if is_whole { source } else { self.union(&left.sources) }, target))
            }
            Kind::Intersection(parts) if !source.is(Flags::UNION) && !parts.iter().all(is_plain_object) => {
                let mut left = Unmatched { sources: source.parts().into(), targets: parts.into() };
                self.pair_off(&mut left, target, |walk, source, target| walk.is_identical(source, target));
                let is_done = left.sources.is_empty() || left.targets.is_empty();
                (!is_done).then(|| (self.intersection(&left.sources), self.intersection(&left.targets)))
            }
            _ => Some((source, target)),
        }
    }

    fn pair_off(
        &mut self,
        left: &mut Unmatched<'a>,
        whole: Type<'a>,
        matches: fn(&Self, Type<'a>, Type<'a>) -> Answer<bool>,
    ) {
        let mut matched = Types::new();
        left.targets.retain(|&mut target| {
            let before = matched.len();
            for &source in &left.sources {
                match matches(self, source, target) {
                    Ok(true) => {
                        self.visit(source, target);
                        matched.push(source);
                    }
                    // An unseen `X` over `T | undefined` might have an `undefined` to lose.
                    Err(stuck) if !target.has(Traits::HAS_PARAMS) => self.miss(whole, stuck),
                    Ok(false) | Err(_) => {}
                }
            }
            matched.len() == before
        });
        left.sources.retain(|source| !matched.contains(source));
    }

    fn is_same_or_literal_of(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        if target == self.missing && self.options.exact_optional_property_types {
            return Ok(source == target);
        }
        Ok(target.is(Flags::STRING) && source.is(Flags::STRING_LITERAL)
            || target.is(Flags::NUMBER) && source.is(Flags::NUMBER_LITERAL)
            || self.is_identical(source, target)?)
    }

    /// A parameter that stands alone gets what no other member took: `1 | Promise<2>` over `T | Promise<U>` gives `1`.
    pub fn visit_union(&mut self, source: Type<'a>, targets: &[Type<'a>]) {
        let sources = if source.is(Flags::UNION) { source.alternatives() } else { std::slice::from_ref(&source) };
        let (naked, others): (Types, Types) =
            targets.iter().copied().partition(|&target| self.inference_for(target).is_some());
        let (mut is_taken, mut met_cycle) = (SmallVec::<[bool; 16]>::from_elem(false, sources.len()), false);
        for &target in others.iter().filter(|&&target| is_open_to_inference(target)) {
            for (&source, is_taken) in sources.iter().zip(&mut is_taken) {
                let outer = std::mem::replace(&mut self.best, Yield::Nothing);
                self.visit(source, target);
                *is_taken |= self.best == Yield::Candidate(self.priority);
                met_cycle |= self.best == Yield::Cycle;
                self.best = self.best.min(outer);
            }
        }
        let left: Types = sources.iter().zip(is_taken).filter(|(_, is_taken)| !is_taken).map(|(&ty, _)| ty).collect();
        // Whether another member would take an unseen type cannot be told.
        if let Some(stuck) = left.iter().find_map(|&ty| self.opaque_reason(ty)).filter(|_| !others.is_empty()) {
            naked.iter().for_each(|&param| self.miss(param, stuck));
        }
        match naked[..] {
            [] => {
                if let Some(param) = self.param_in_every_intersection(targets) {
                    self.visit_with(Priority::NAKED_VARIABLE, source, param);
                }
            }
            [only] if !met_cycle && !left.is_empty() => self.visit(self.union(&left), only),
            _ => naked.iter().for_each(|&param| self.visit_with(Priority::NAKED_VARIABLE, source, param)),
        }
    }

    /// The `T` of `T & A | T & B`, which is how `T & (A | B)` is kept.
    fn param_in_every_intersection(&self, targets: &[Type<'a>]) -> Option<Type<'a>> {
        let mut params = targets.iter().map(|target| match target.kind {
            Kind::Intersection(parts) => parts.iter().copied().find(|&part| self.inference_for(part).is_some()),
            _ => None,
        });
        params.next()?.filter(|&first| params.all(|other| other == Some(first)))
    }

    /// For the parts of an intersection, where two bare parameters cannot be told apart, or a conditional's branches.
    pub fn visit_each(&mut self, source: Type<'a>, targets: &[Type<'a>], is_intersection: bool) {
        let (naked, others): (Types, Types) =
            targets.iter().copied().partition(|&target| self.inference_for(target).is_some());
        others.iter().for_each(|&target| self.visit(source, target));
        if !is_intersection || naked.len() == 1 {
            naked.iter().for_each(|&param| self.visit_with(Priority::NAKED_VARIABLE, source, param));
        }
    }
}

/// Whether the two are instances of one declaration.
fn is_close_match(source: Type, target: Type) -> bool {
    declaration_of(source).is_some_and(|own| declaration_of(target) == Some(own))
        || source
            .alias
            .zip(target.alias)
            .is_some_and(|(own, other)| !own.arguments.is_empty() && own.symbol.is(other.symbol))
}
