//! Where a call's type arguments are inferred from: its place, its receiver and its arguments, in that order.

use super::Resolving;
use super::arguments::Argument;
use crate::engine::expressions::Wanted;
use crate::engine::{Engine, Mode};
use crate::types::{
    Answer, Flags, InferenceContext, InferenceFlags, Mapping, Priority, Signature, SignatureKind, Traits, Type,
};

impl<'a> Engine<'a> {
    pub(super) fn infer_type_arguments(
        &self,
        call: &Resolving<'a>,
        signature: &'a Signature<'a>,
        context: &'a InferenceContext<'a>,
        mode: Mode,
    ) -> &'a [Type<'a>] {
        let infer = |source, target| self.infer(context.inferences, source, target, Priority::empty(), false);
        let from_place = self.infer_from_place(call, signature, context);
        let (rest, arguments) = (self.non_array_rest(signature), &call.arguments);
        let count = rest.map_or(arguments.len(), |_| arguments.len().min(self.param_count(signature) - 1));
        if let Some(inference) = context.inferences.iter().find(|it| Some(it.param) == rest) {
            let is_counted = !arguments[count..].iter().any(Argument::is_spread);
            inference.implied_arity.set(is_counted.then(|| arguments.len() - count));
        }
        if let Some(this) = self.this_param(signature).filter(|this| this.has(Traits::HAS_PARAMS)) {
            infer(self.receiver(call), this);
        }
        for (index, &argument) in arguments[..count].iter().enumerate() {
            if let Some(expected) = self.param_at(signature, index).filter(|it| it.has(Traits::HAS_PARAMS)) {
                infer(self.argument_type(call, argument, expected, Some(context), mode), expected);
            }
        }
        if let Some(rest) = rest.filter(|rest| rest.has(Traits::HAS_PARAMS)) {
            infer(self.rest_arguments(call, count, rest, Some(context), mode), rest);
        }
        // What the arguments leave open may have come from a place that is not known.
        if let Err(stuck) = from_place {
            let is_open = |it: &&crate::types::Inference<'a>| !it.has_candidates() && mode.is_empty();
            context.inferences.iter().filter(is_open).for_each(|it| it.stuck.set(Some(stuck)));
        }
        self.inferred_arguments(context)
    }

    /// The type that is expected of the call gives weak candidates, and a contextual type for its arguments.
    fn infer_from_place(
        &self,
        call: &Resolving<'a>,
        signature: &'a Signature<'a>,
        context: &'a InferenceContext<'a>,
    ) -> Answer<()> {
        let (site, params, result) = (*call.site, signature.type_params.get(), self.result(signature));
        if !result.has(Traits::HAS_PARAMS) {
            return Ok(());
        }
        let written = self.expected_at(site, Wanted::NO_PATTERNS)?;
        let takes_pattern = written.is_none() && !params.iter().all(|param| self.has_default(*param));
        let Some(expected) = (if takes_pattern { self.contextual_type(site)? } else { written }) else { return Ok(()) };
        expected.known()?;
        let outer = self.inference_at(site);
        if written.is_some() {
            let mapper =
                outer.map(|outer| self.inference_mapper(self.copy_inference(outer, InferenceFlags::NO_DEFAULT), true));
            let mut source = self.instantiate_with(expected, mapper);
            // An expected generic function keeps its type parameters, and does not stand for their constraints.
            if let Some(generic) =
                self.single_signature(source, SignatureKind::Call, false)?.filter(|it| it.is_generic())
            {
                source = self.signature_type(self.signature_with_arguments(generic, generic.type_params.get()));
            }
            self.infer(context.inferences, source, result, Priority::RETURN_TYPE, false);
        }
        let outer_mapper = outer.map(|outer| {
            let so_far = self.inference_mapper(self.copy_inference(outer, InferenceFlags::empty()), true);
            outer.return_mapper.get().map_or(so_far, |first| self.arena.alloc(Mapping::Merged(first, so_far)))
        });
        let source = self.instantiate_with(expected, outer_mapper);
        if !source.is(Flags::UNKNOWN) {
            let own = self.new_inference(params, Some(signature), context.flags.get());
            self.infer(own.inferences, source, result, Priority::empty(), false);
            context.return_mapper.set(self.inferred_part(own).map(|part| self.inference_mapper(part, true)));
        }
        Ok(())
    }
}
