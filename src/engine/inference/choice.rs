//! From candidates to a type argument: which one wins, how far it widens, and what the constraint makes of it.

use super::{Fits, forget_choices};
use crate::base::Stuck;
use crate::engine::Engine;
use crate::engine::relations::{all_of, any_of};
use crate::types::{
    Answer, Flags, Inference, InferenceContext, InferenceFlags, Mapping, Priority, Signature, Traits, Type, Types,
};

/// Candidates of these priorities are all meant at once, and do not compete.
const COMBINING: Priority = Priority::RETURN_TYPE.union(Priority::MAPPED_CONSTRAINT).union(Priority::LITERAL_KEYOF);

/// The argument for one parameter, while it is being chosen. It is worked out from the nearest types of guesses.
#[derive(Default)]
struct Choice<'a> {
    preferred: Option<Type<'a>>,
    /// What the candidates of the other direction give.
    fallback: Option<Type<'a>>,
    stuck: Option<Stuck>,
}

impl<'a> Choice<'a> {
    fn nearest(&mut self, ty: Type<'a>) -> Type<'a> {
        let (nearest, stuck) = ty.peeled();
        self.stuck = self.stuck.or(stuck);
        nearest
    }

    fn or_guess<T>(&mut self, answer: Answer<T>, guess: T) -> T {
        answer.unwrap_or_else(|stuck| {
            self.stuck = self.stuck.or(Some(stuck));
            guess
        })
    }
}

/// Why a candidate that would have counted may be missing.
pub(super) fn missed_candidate(inference: &Inference) -> Option<Stuck> {
    inference
        .stuck
        .get()
        .filter(|_| inference.priority.get().is_none_or(|found| inference.stuck_priority.get() <= found))
}

impl<'a> Engine<'a> {
    /// What `param` is inferred to be so far, or `param` if it is not the context's. With `fixes` that is final.
    pub fn inferred_argument(&self, context: &'a InferenceContext<'a>, param: Type<'a>, fixes: bool) -> Type<'a> {
        let Some(at) = context.inferences.iter().position(|inference| inference.param == param) else { return param };
        if fixes && !context.inferences[at].is_fixed.get() {
            let parts: Vec<_> = context.checked_parts.borrow_mut().drain(..).collect();
            for (source, target) in parts {
                self.infer(context.inferences, source, target, Priority::empty(), false);
            }
            forget_choices(context.inferences);
            context.inferences[at].is_fixed.set(true);
        }
        self.chosen_argument(context, at, &mut |source, target| self.is_assignable(source, target))
    }

    pub fn inferred_arguments(&self, context: &'a InferenceContext<'a>) -> &'a [Type<'a>] {
        self.inferred_arguments_by(context, &mut |source, target| self.is_assignable(source, target))
    }

    pub(in crate::engine) fn inferred_arguments_by(
        &self,
        context: &'a InferenceContext<'a>,
        fits: Fits<'_, 'a>,
    ) -> &'a [Type<'a>] {
        self.list(&(0..context.inferences.len()).map(|at| self.chosen_argument(context, at, fits)).collect::<Types>())
    }

    fn chosen_argument(&self, context: &'a InferenceContext<'a>, at: usize, fits: Fits<'_, 'a>) -> Type<'a> {
        let inference = &context.inferences[at];
        if let Some(known) = inference.inferred.get() {
            return known;
        }
        let ty = self.or_stuck(self.deeper(|| Ok(self.choose_argument(context, at, fits))));
        inference.inferred.set(Some(ty));
        ty
    }

    fn choose_argument(&self, context: &'a InferenceContext<'a>, at: usize, fits: Fits<'_, 'a>) -> Type<'a> {
        let (inference, flags) = (&context.inferences[at], context.flags.get());
        let mut choice = Choice { stuck: missed_candidate(inference), ..Choice::default() };
        let constraint = choice.or_guess(self.param_constraint(inference.param), None);
        let preferred = match context.signature {
            None => self.all_candidates(inference),
            Some(signature) if inference.has_candidates() => {
                self.best_candidate(context, inference, signature, &mut choice)
            }
            Some(_) if flags.contains(InferenceFlags::NO_DEFAULT) && choice.stuck.is_none() => Some(self.silent_never),
            Some(_) => choice.or_guess(self.default_argument(context, at), None),
        };
        choice.preferred = preferred.map(|ty| choice.nearest(ty));
        let nothing = if flags.contains(InferenceFlags::ANY_DEFAULT) { self.any } else { self.unknown };
        let unchecked = self.guess_if(choice.preferred.unwrap_or(nothing), choice.stuck);
        let Some(constraint) = constraint else { return unchecked };

        let is_from_result = inference.priority.get() == Some(Priority::RETURN_TYPE);
        // In a correct program, what the arguments of a call with one signature give does fit.
        let must_fit = flags.contains(InferenceFlags::ONLY_SIGNATURE)
            && !is_from_result
            && !inference.candidates.borrow().is_empty()
            && choice.fallback.is_none();
        if must_fit
            && inference.is_passed_whole.get()
            && inference.candidates.borrow().len() == 1
            && inference.contra_candidates.borrow().is_empty()
// A generic argument may fit only once it stands for its own constraint.
&& !self.is_generic(unchecked)
        {
            return unchecked;
        }
        // `T extends Comparable<T>` asks for it again.
        inference.inferred.set(Some(unchecked));
        let constraint = self.instantiate(constraint, self.inference_mapper(context, false));
        let (preferred, fallback) = (choice.preferred, choice.fallback);
        let mut is_within = |ty: Type<'a>, whole: Type<'a>| match fits(ty, self.with_this(constraint, whole)) {
            Err(_) if must_fit => true,
            answer => choice.or_guess(answer, true),
        };
        let fitting = preferred.and_then(|ty| match is_within(ty, ty) {
            true => Some(ty),
            // An expected `string | undefined` still says `string` of a `T extends string`.
            false if is_from_result => {
                Some(self.filter_type(ty, |member| is_within(member, ty))).filter(|it| !it.is(Flags::NEVER))
            }
            false => None,
        });
        let ty = fitting.or_else(|| fallback.filter(|&ty| is_within(ty, ty))).unwrap_or(constraint);
        self.guess_if(ty, choice.stuck)
    }

    /// For `infer`, where every candidate counts and none widens.
    pub(super) fn all_candidates(&self, inference: &Inference<'a>) -> Option<Type<'a>> {
        let [outputs, inputs] = candidates_of(inference);
        match (&outputs[..], &inputs[..]) {
            ([only], _) | ([], [only]) => Some(*only),
            ([], []) => None,
            ([], _) => Some(self.intersection(&inputs)),
            _ => Some(self.best_union(&outputs)),
        }
    }

    fn default_argument(&self, context: &'a InferenceContext<'a>, at: usize) -> Answer<Option<Type<'a>>> {
        let Some(default) = self.param_default(context.inferences[at].param)? else { return Ok(None) };
        if !default.has(Traits::HAS_PARAMS) {
            return Ok(Some(default));
        }
        // A default may only name earlier parameters.
        let later = self.arena.alloc_slice_fill_iter(context.inferences[at..].iter().map(|inference| inference.param));
        let mapper =
            Mapping::Merged(self.arena.alloc(Mapping::All(later, self.unknown)), self.inference_mapper(context, false));
        Ok(Some(self.instantiate(default, self.arena.alloc(mapper))))
    }

    fn best_candidate(
        &self,
        context: &InferenceContext<'a>,
        inference: &Inference<'a>,
        signature: &'a Signature<'a>,
        choice: &mut Choice<'a>,
    ) -> Option<Type<'a>> {
        let [outputs, inputs] =
            candidates_of(inference).map(|list| list.iter().map(|&ty| choice.nearest(ty)).collect::<Types>());
        let combines = inference.priority.get().is_some_and(|priority| priority.intersects(COMBINING));
        let output = (!outputs.is_empty()).then(|| {
            let candidates = self.widened_candidates(inference, signature, outputs, choice);
            choice.nearest(self.widen(if combines {
                self.best_union(&candidates)
            } else {
                self.common_supertype(&candidates)
            }))
        });
        let input = (!inputs.is_empty()).then(|| match combines {
            true => choice.nearest(self.intersection(&inputs)),
            false => choice.nearest(self.best_of(&inputs, |best, next| self.is_subtype(next, best))),
        });
        let Some((output, input)) = output.zip(input).filter(|(output, input)| output != input) else {
            return output.or(input);
        };
        let prefers_output = choice.or_guess(self.serves_all(context, inference, output, &inputs), true);
        choice.fallback = Some(if prefers_output { input } else { output });
        Some(if prefers_output { output } else { input })
    }

    /// Whether `output` can be passed where the parameter is an input, and covers every parameter that extends it.
    fn serves_all(
        &self,
        context: &InferenceContext<'a>,
        inference: &Inference<'a>,
        output: Type<'a>,
        inputs: &[Type<'a>],
    ) -> Answer<bool> {
        if output.is(Flags::NEVER | Flags::ANY) || !any_of(inputs, |&input| self.is_assignable(output, input))? {
            return Ok(false);
        }
        all_of(context.inferences, |other| {
            if other.param != inference.param && self.param_constraint(other.param)? != Some(inference.param) {
                return Ok(true);
            }
            let [candidates, _] = candidates_of(other);
            all_of(candidates, |candidate| self.is_assignable(candidate, output))
        })
    }

    fn widened_candidates(
        &self,
        inference: &Inference<'a>,
        signature: &'a Signature<'a>,
        mut candidates: Types<'a>,
        choice: &mut Choice<'a>,
    ) -> Types<'a> {
        // `{ a: 1 }` and `{ b: 2 }` do not compete.
        let is_literal = |ty: &Type| ty.has(Traits::OBJECT_LITERAL | Traits::ARRAY_LITERAL);
        if candidates.len() > 1 && candidates.iter().any(is_literal) {
            let literals: Types;
            (literals, candidates) = candidates.into_iter().partition(is_literal);
            candidates.push(self.best_union(&literals));
        }
        let keeps_literals = self.is_const_param(inference.param) || {
            let answer = self.has_primitive_constraint(inference.param);
            answer.unwrap_or_else(|_| {
                candidates.iter().any(|&ty| self.widen_literal(ty) != ty) && choice.or_guess(answer, true)
            })
        };
        if keeps_literals {
            return candidates.iter().map(|&ty| self.regular(ty)).collect();
        }
        if !inference.is_top_level.get() {
            return candidates;
        }
        let widened: Types = candidates.iter().map(|&ty| self.widen_literal(ty)).collect();
        // `id(1)` is a `1`, and `box(1)` a `Box<number>`.
        let stays = widened == candidates
            || !inference.is_fixed.get()
                && choice.or_guess(self.is_returned_as_it_is(signature, inference.param), false);
        if stays { candidates } else { widened }
    }

    fn has_primitive_constraint(&self, param: Type<'a>) -> Answer<bool> {
        let Some(mut constraint) = self.param_constraint(param)? else { return Ok(false) };
        if constraint.is(Flags::CONDITIONAL) {
            constraint = self.default_constraint_of_conditional(constraint);
        }
        any_of(constraint.alternatives(), |&member| Ok(self.may_be(member.known()?, Flags::PRIMITIVE | Flags::KEYOF)))
    }

    fn is_returned_as_it_is(&self, signature: &'a Signature<'a>, param: Type<'a>) -> Answer<bool> {
        let result = self.result(signature);
        let predicate = if result.is(Flags::BOOLEAN | Flags::VOID) { self.predicate(signature)? } else { None };
        Ok(predicate
            .map_or(Some(result), |predicate| predicate.ty)
            .is_some_and(|ty| self.stands_alone_in(ty, param, 0)))
    }
}

/// Copies of the covariant and the contravariant candidates, since reading a type may add to them.
fn candidates_of<'a>(inference: &Inference<'a>) -> [Types<'a>; 2] {
    [&inference.candidates, &inference.contra_candidates].map(|list| Types::from_slice(&list.borrow()))
}
