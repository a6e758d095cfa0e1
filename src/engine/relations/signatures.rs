//! Call and construct signatures.

use super::Relation;
use super::comparison::Comparison;
use super::nesting::{Sides, declaration_of};
use super::verdict::{Logic, NO, Outcome, YES, every, holds, some};
use crate::engine::Engine;
use crate::types::{Answer, Flags, Predicate, Signature, SignatureFlags, SignatureKind, Type, Variance};

/// Whether two signatures are those of parameters. A callback's own parameters are outputs, so they go one way.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Plain,
    Callback,
    /// A method's callback, whose result may go either way.
    LooseCallback,
}

impl<'a> Engine<'a> {
    /// With `partial`, `a` may have fewer parameters, and types are compared as subtypes.
    pub fn are_signatures_identical(
        &self,
        a: &'a Signature<'a>,
        b: &'a Signature<'a>,
        partial: bool,
        ignore_this: bool,
        ignore_results: bool,
    ) -> Answer<bool> {
        let relation = if partial { Relation::Subtype } else { Relation::Identity };
        holds(Comparison::new(self, relation).signatures_match(a, b, ignore_this, ignore_results))
    }
}

impl<'a> Comparison<'_, 'a> {
    pub fn signatures_related(
        &mut self,
        source: Type<'a>,
        target: Type<'a>,
        kind: SignatureKind,
        within: Sides,
    ) -> Outcome {
        if self.relation == Relation::Identity {
            let (own, other) = (self.signatures(source, kind)?, self.signatures(target, kind)?);
            if own.len() != other.len() {
                return NO;
            }
            return every(own.iter().zip(other), |(own, other)| self.signatures_match(own, other, false, false));
        }
        if source == self.any_function || target == self.any_function {
            return Ok((source == self.any_function).into());
        }
        let wanted = self.signatures(target, kind)?;
        let Some(first_wanted) = wanted.first() else { return YES };
        let own = self.signatures(source, kind)?;
        let Some(first) = own.first() else { return NO };
        if kind == SignatureKind::Construct && !is_constructible_as(first, first_wanted) {
            return NO;
        }
        let is_generic_instance = |ty: Type| ty.anonymous().is_none_or(|anonymous| anonymous.instance_of.is_some());
        let have_same_declaration = declaration_of(source).is_some_and(|own| declaration_of(target) == Some(own));
        if have_same_declaration
            && own.len() == wanted.len()
            && is_generic_instance(source)
            && is_generic_instance(target)
        {
            return every(own.iter().zip(wanted), |(own, wanted)| self.erased_related(own, wanted, within));
        }
        if own.len() == 1 && wanted.len() == 1 && self.relation != Relation::Comparable {
            return self.signature_related(first, first_wanted, Role::Plain, within);
        }
        every(wanted, |wanted| some(own, |own| self.erased_related(own, wanted, within)))
    }

    fn erased_related(&mut self, source: &'a Signature<'a>, target: &'a Signature<'a>, within: Sides) -> Outcome {
        self.signature_related(self.erased_signature(source), self.erased_signature(target), Role::Plain, within)
    }

    fn signature_related(
        &mut self,
        mut source: &'a Signature<'a>,
        mut target: &'a Signature<'a>,
        role: Role,
        within: Sides,
    ) -> Outcome {
        if std::ptr::eq(source, target) {
            return YES;
        }
        let source_is_top = self.relation.is_subtype() && role == Role::Plain && self.is_top_signature(source);
        if source_is_top != self.is_top_signature(target) {
            return Ok((!source_is_top).into());
        }
        let count = self.param_count(target);
        let needs_more = !self.has_open_rest(target)
            && match self.relation {
                Relation::StrictSubtype => self.has_open_rest(source) || self.param_count(source) > count,
                _ => self.min_arguments(source) > count,
            };
        if needs_more {
            return NO;
        }
        if source.is_generic() && source.type_params.get() != target.type_params.get() {
            let engine = self.engine;
            target = self.canonical_signature(target);
            let mut fits = |source, target| holds(self.related_in(source, target, Sides::BOTH, within));
            source = engine.signature_in_context_by(source, target, None, &mut fits);
        }
        self.parameters_related(source, target, role, within)
            .and_also(|| self.results_related(source, target, role, within))
    }

    /// `(...args: any[]) => any` and its like, which every function fits.
    fn is_top_signature(&mut self, signature: &'a Signature<'a>) -> bool {
        let [only] = signature.params else { return false };
        if !signature.has_rest()
            || signature.is_generic()
            || self.this_param(signature).is_some_and(|it| !it.is(Flags::ANY))
        {
            return false;
        }
        let rest = self.force(only.ty);
        self.array_element(rest).unwrap_or(rest).is(Flags::ANY | Flags::NEVER)
            && self.result_so_far(signature).is(Flags::TOP)
    }

    /// A result that is being inferred counts as `any`: `function f() { return run(f) }` is no cycle.
    fn result_so_far(&mut self, signature: &'a Signature<'a>) -> Type<'a> {
        if self.meets_open(signature.result) { self.any } else { self.result(signature) }
    }

    fn parameters_related(
        &mut self,
        source: &'a Signature<'a>,
        target: &'a Signature<'a>,
        role: Role,
        within: Sides,
    ) -> Outcome {
        let generic_rest = self.non_array_rest(source).or_else(|| self.non_array_rest(target));
        if let Some(rest) = generic_rest {
            self.doubt_variance_in(rest, Variance::UNRELIABLE);
        }
        let is_strict =
            role == Role::Plain && self.options.strict_function_types && !target.is(SignatureFlags::BIVARIANT);
        let this = match (self.this_param(source).filter(|this| !this.is(Flags::VOID)), self.this_param(target)) {
            (Some(own), Some(other)) => self.inputs_related(own, other, !is_strict, within),
            _ => YES,
        };
        let (own_count, other_count) = (self.param_count(source), self.param_count(target));
        let count = if generic_rest.is_some() { own_count.min(other_count) } else { own_count.max(other_count) };
        let checks_arity = self.relation == Relation::StrictSubtype;
        this.and_also(|| {
            every(0..count, |at| {
                let type_in = |signature| match generic_rest.is_some() && at + 1 == count {
                    true => Some(self.rest_or_any(signature, at)),
                    false => self.param_at(signature, at),
                };
                let Some((own, other)) = type_in(source).zip(type_in(target)) else { return YES };
                // `(a?: T) => void` is a strict subtype of `(a: T | undefined) => void` in one direction only.
                if checks_arity
                    && (self.min_arguments(source)..self.min_arguments(target)).contains(&at)
                    && holds(self.related_in(own, other, Sides::BOTH, within))?
                {
                    return NO;
                }
                if own == other {
                    return YES;
                }
                if role == Role::Plain
                    && let Some((own, other)) = self.callbacks((source, own), (target, other), at)?
                {
                    let role = if is_strict { Role::Callback } else { Role::LooseCallback };
                    let engine = self.engine;
                    return engine.deeper(|| self.signature_related(other, own, role, within));
                }
                self.inputs_related(own, other, role == Role::Plain && !is_strict, within)
            })
        })
    }

    fn inputs_related(&mut self, own: Type<'a>, other: Type<'a>, either_way: bool, within: Sides) -> Outcome {
        let forwards = if either_way { self.related_in(own, other, Sides::BOTH, within) } else { NO };
        forwards.or_try(|| self.related_in(other, own, Sides::BOTH, within))
    }

    fn rest_or_any(&self, signature: &'a Signature<'a>, at: usize) -> Type<'a> {
        let rest = self.rest_from(signature, at, false);
        self.array_element(rest).filter(|element| element.is(Flags::ANY)).unwrap_or(rest)
    }

    /// The signatures of the two parameters at `at`, if both are declared as functions and are nullable alike.
    fn callbacks(
        &self,
        source: (&'a Signature<'a>, Type<'a>),
        target: (&'a Signature<'a>, Type<'a>),
        at: usize,
    ) -> Answer<Option<(&'a Signature<'a>, &'a Signature<'a>)>> {
        let (Some((own, own_nullish)), Some((other, other_nullish))) = (lone_object(source.1), lone_object(target.1))
        else {
            return Ok(None);
        };
        // In `push(item: T)` a function that stands for `T` is data.
        let was_generic = |signature: &'a Signature<'a>| {
            signature
                .instance_of
                .and_then(|(original, _)| self.param_at(original, at))
                .is_some_and(|ty| self.is_generic(ty))
        };
        if own_nullish != other_nullish || self.is_array_or_tuple(own) || was_generic(source.0) || was_generic(target.0)
        {
            return Ok(None);
        }
        let Some(own) = self.single_signature(own, SignatureKind::Call, false)? else { return Ok(None) };
        let Some(other) = self.single_signature(other, SignatureKind::Call, false)? else { return Ok(None) };
        Ok((self.predicate(own)?.is_none() && self.predicate(other)?.is_none()).then_some((own, other)))
    }

    fn results_related(
        &mut self,
        source: &'a Signature<'a>,
        target: &'a Signature<'a>,
        role: Role,
        within: Sides,
    ) -> Outcome {
        let expected = self.result_so_far(target);
        if expected.is(Flags::VOID) || expected == self.any {
            return YES;
        }
        // Only a `boolean` can be a guard, and asking others would read their bodies for nothing.
        if expected.is(Flags::BOOLEAN)
            && let Some(wanted) = self.predicate(target)?
        {
            return match self.predicate(source)? {
                Some(own) => self.predicates_related(own, wanted, within),
                None => Ok(wanted.asserts.into()),
            };
        }
        if expected.is(Flags::UNKNOWN) && self.relation != Relation::StrictSubtype {
            return YES;
        }
        let own = self.result_so_far(source);
        self.inputs_related(expected, own, role == Role::LooseCallback, within)
    }

    fn predicates_related(&mut self, own: &Predicate<'a>, other: &Predicate<'a>, within: Sides) -> Outcome {
        match (own.ty, other.ty) {
            _ if own.asserts != other.asserts || own.subject != other.subject => NO,
            (Some(own), Some(other)) => self.related_in(own, other, Sides::BOTH, within),
            (own, other) => Ok((own == other).into()),
        }
    }

    /// Place by place. Any relation but identity makes it a partial match.
    fn signatures_match(
        &mut self,
        mut source: &'a Signature<'a>,
        target: &'a Signature<'a>,
        ignore_this: bool,
        ignore_results: bool,
    ) -> Outcome {
        if std::ptr::eq(source, target) {
            return YES;
        }
        let arity = |it| (self.param_count(it), self.min_arguments(it), self.has_open_rest(it));
        let arity_fits = match self.relation {
            Relation::Identity => arity(source) == arity(target),
            _ => self.min_arguments(source) <= self.min_arguments(target),
        };
        let (own_params, other_params) = (source.type_params.get(), target.type_params.get());
        if !arity_fits || own_params.len() != other_params.len() {
            return NO;
        }
        let mut outcome = YES;
        if source.is_generic() {
            let (engine, mapper) = (self.engine, self.mapper(own_params, other_params));
            outcome =
                every(own_params.iter().zip(other_params).filter(|(own, other)| own != other), |(&own, &other)| {
                    every([Engine::param_constraint, Engine::param_default], |bound| {
                        let own = bound(engine, own)?.map_or(engine.unknown, |ty| engine.instantiate(ty, mapper));
                        self.related(own, bound(engine, other)?.unwrap_or(engine.unknown))
                    })
                });
            source = self.instantiate_signature(source, mapper, true);
        }
        if !ignore_this && let Some((own, other)) = self.this_param(source).zip(self.this_param(target)) {
            outcome = outcome.and_also(|| self.related(own, other));
        }
        outcome = outcome.and_also(|| {
            every(0..self.param_count(target), |at| {
                let [own, other] = [source, target].map(|it| self.param_at(it, at).unwrap_or(self.any));
                self.related(other, own)
            })
        });
        outcome.and_also(|| match ignore_results {
            true => YES,
            false => match (self.predicate(source)?, self.predicate(target)?) {
                (None, None) => self.related(self.result(source), self.result(target)),
                (Some(own), Some(other)) => self.predicates_related(own, other, Sides::empty()),
                _ => NO,
            },
        })
    }
}

fn is_constructible_as(source: &Signature, target: &Signature) -> bool {
    let secrecy =
        |it: &Signature| if it.is(SignatureFlags::PRIVATE) { 2 } else { u8::from(it.is(SignatureFlags::PROTECTED)) };
    (!source.is(SignatureFlags::ABSTRACT) || target.is(SignatureFlags::ABSTRACT)) && secrecy(source) <= secrecy(target)
}

/// The object type that is left without `null` and `undefined`, and which of those two there were.
fn lone_object(ty: Type<'_>) -> Option<(Type<'_>, Flags)> {
    let (mut object, mut nullish) = (None, Flags::empty());
    for &member in ty.alternatives() {
        if member.is(Flags::NULLABLE | Flags::VOID) {
            nullish |= member.flags & Flags::NULLABLE;
        } else if !member.is(Flags::OBJECT) || object.replace(member).is_some() {
            return None;
        }
    }
    Some((object?, nullish))
}
