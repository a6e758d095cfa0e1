//! Laying one signature over another.

use super::Fits;
use super::candidates::{Walk, is_open_to_inference};
use crate::engine::Engine;
use crate::types::{
    Answer, Flags, InferenceContext, InferenceFlags, Priority, Signature, SignatureFlags, SignatureKind, Type,
};

impl<'a> Engine<'a> {
    /// A rest parameter of `target` is paired with all that is left of `source`, as a tuple.
    pub fn each_parameter_pair(
        &self,
        source: &'a Signature<'a>,
        target: &'a Signature<'a>,
        visit: &mut dyn FnMut(Type<'a>, Type<'a>),
    ) {
        let rest = self.effective_rest(target);
        let mut count = self.param_count(target).saturating_sub(usize::from(rest.is_some()));
        if self.effective_rest(source).is_none() {
            count = count.min(self.param_count(source));
        }
        if let Some((own, other)) = self.this_param(source).and_then(|own| Some((own, self.this_param(target)?))) {
            visit(own, other);
        }
        for at in 0..count {
            visit(self.param_at(source, at).unwrap_or(self.any), self.param_at(target, at).unwrap_or(self.any));
        }
        if let Some(rest) = rest {
            let is_mutable = |&ty: &Type<'a>| {
                self.is_mutable_list(ty)
                    || !ty.is(Flags::ANY | Flags::NULLABLE) && self.is_assignable(ty, self.array(self.any)) == Ok(true)
            };
            let is_readonly = self.is_const_param(rest) && !rest.alternatives().iter().any(is_mutable);
            visit(self.rest_from(source, count, is_readonly), rest);
        }
    }

    /// The guarded types if both are guards, or else the results. The source's is not read if nothing can come of it.
    pub fn each_result_pair(
        &self,
        source: &'a Signature<'a>,
        target: &'a Signature<'a>,
        visit: &mut dyn FnMut(Type<'a>, Type<'a>),
    ) {
        let expected = self.result(target);
        if expected.is(Flags::BOOLEAN | Flags::VOID)
            && let Ok(Some(wanted)) = self.predicate(target)
            && let Some(guarded) = wanted.ty
        {
            match self.predicate(source) {
                Ok(Some(own)) if own.asserts == wanted.asserts && own.subject == wanted.subject => {
                    own.ty.into_iter().for_each(|own| visit(own, guarded));
                }
                Ok(_) => {}
                Err(stuck) => visit(self.stuck_type(stuck), guarded),
            }
        } else if is_open_to_inference(expected) {
            visit(self.result(source), expected);
        }
    }

    /// A generic signature with the type arguments that make it a `contextual`. With `outer`, that one is part of a
    /// call whose own inference is under way, and only its parameters count.
    pub fn signature_in_context_of(
        &self,
        signature: &'a Signature<'a>,
        contextual: &'a Signature<'a>,
        outer: Option<&'a InferenceContext<'a>>,
    ) -> &'a Signature<'a> {
        self.signature_in_context_by(signature, contextual, outer, &mut |source, target| {
            self.is_assignable(source, target)
        })
    }

    /// A comparison that is under way checks the constraints itself, so that its assumptions end any recursion.
    pub(in crate::engine) fn signature_in_context_by(
        &self,
        signature: &'a Signature<'a>,
        contextual: &'a Signature<'a>,
        outer: Option<&'a InferenceContext<'a>>,
        fits: Fits<'_, 'a>,
    ) -> &'a Signature<'a> {
        let context = self.new_inference(signature.type_params.get(), Some(signature), InferenceFlags::empty());
        let with = |priority| move |source, target| self.infer(context.inferences, source, target, priority, false);
        let given = outer.map_or(contextual, |outer| {
            // Fixing the `A` of `(...args: A)` would end its inference before this function has had its say.
            let fixes = !self.effective_rest(contextual).is_some_and(|rest| rest.is(Flags::PARAM));
            self.instantiate_signature(contextual, self.inference_mapper(outer, fixes), false)
        });
        self.each_parameter_pair(given, signature, &mut with(Priority::empty()));
        if outer.is_none() {
            self.each_result_pair(contextual, signature, &mut with(Priority::RETURN_TYPE));
        }
        self.signature_with_arguments(signature, self.inferred_arguments_by(context, fits))
    }
}

impl<'a> Walk<'_, 'a> {
    /// Overloads pair up from the last.
    pub fn visit_signatures(&mut self, source: Type<'a>, target: Type<'a>, kind: SignatureKind) -> Answer<()> {
        let wanted = self.signatures(target, kind)?;
        if wanted.is_empty() {
            return Ok(());
        }
        let own = self.signatures(source, kind)?;
        for (at, target) in wanted.iter().enumerate() {
            let Some(source) = own.get((own.len() + at).saturating_sub(wanted.len())) else { break };
            self.visit_signature(self.base_signature(source), self.erased_signature(target));
        }
        Ok(())
    }

    fn visit_signature(&mut self, source: &'a Signature<'a>, target: &'a Signature<'a>) {
        let engine = self.engine;
        if !source.is(SignatureFlags::NOT_INFERRABLE) {
            let was_bivariant = self.is_bivariant;
            self.is_bivariant |= target.is(SignatureFlags::BIVARIANT);
            let is_strict = self.options.strict_function_types || self.priority.contains(Priority::ALWAYS_STRICT);
            let visit = if is_strict { Self::visit_reversed } else { Self::visit };
            engine.each_parameter_pair(source, target, &mut |source, target| visit(self, source, target));
            self.is_bivariant = was_bivariant;
        }
        engine.each_result_pair(source, target, &mut |source, target| self.visit(source, target));
    }
}
