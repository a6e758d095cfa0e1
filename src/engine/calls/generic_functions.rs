//! Generic functions as values: passed as arguments, or given type arguments with no call.

use crate::engine::expressions::Wanted;
use crate::engine::{Engine, Mode, Site};
use crate::types::{
    Answer, External, Flags, InferenceContext, Kind, Priority, Shape, Signature, SignatureKind, Source, Traits, Type,
    Types,
};
use smallvec::SmallVec;

impl<'a> Engine<'a> {
    /// The one call or construct signature of a type that has nothing else.
    pub(super) fn only_signature(&self, ty: Type<'a>) -> Answer<Option<&'a Signature<'a>>> {
        match self.single_signature(ty, SignatureKind::Call, false)? {
            None => self.single_signature(ty, SignatureKind::Construct, false),
            found => Ok(found),
        }
    }

    /// A generic function that is passed where a plain one is expected takes its type arguments from that.
    pub(in crate::engine) fn fit_generic_function(&self, site: Site<'a>, ty: Type<'a>, mode: Mode) -> Answer<Type<'a>> {
        let mut own = None;
        for kind in [SignatureKind::Call, SignatureKind::Construct] {
            own = own.or(self.single_signature(ty, kind, true)?.filter(|it| it.is_generic()).map(|it| (it, kind)));
        }
        let Some((signature, kind)) = own else { return Ok(ty) };
        let Some(expected) = self.apparent_context(site, Wanted::NO_CONSTRAINTS)? else { return Ok(ty) };
        let expected = self.single_signature(self.non_nullable_object(expected), kind, false)?;
        let Some(expected) = expected.filter(|it| !it.is_generic()) else { return Ok(ty) };
        if mode.contains(Mode::SKIP_GENERIC_FUNCTIONS) {
            self.note_skipped_generic(site, mode);
            return Ok(self.any_function);
        }
        let Some(context) = self.inference_at(site) else { return Ok(ty) };
        let lifted = self.lift_params(signature, expected, context)?;
        Ok(self
            .signature_type(lifted.unwrap_or_else(|| self.signature_in_context_of(signature, expected, Some(context)))))
    }

    /// Passes the argument's type parameters on to the function that the call returns, if nothing else bears on them.
    fn lift_params(
        &self,
        signature: &'a Signature<'a>,
        expected: &'a Signature<'a>,
        context: &'a InferenceContext<'a>,
    ) -> Answer<Option<&'a Signature<'a>>> {
        let returned = context.signature.map_or(Ok(None), |outer| self.only_signature(self.result(outer)))?;
        if returned.is_none_or(Signature::is_generic) || context.inferences.iter().all(|it| it.has_candidates()) {
            return Ok(None);
        }
        let params = self.unused_params(signature.type_params.get(), context);
        let plain = self.signature_with_arguments(signature, &params);
        let trial = self.new_inferences(&context.inferences.iter().map(|it| it.param).collect::<Types>());
        self.each_parameter_pair(plain, expected, &mut |source, target| {
            self.infer(trial, source, target, Priority::empty(), true)
        });
        if !trial.iter().any(|it| it.has_candidates()) {
            return Ok(None);
        }
        self.each_result_pair(plain, expected, &mut |source, target| {
            self.infer(trial, source, target, Priority::empty(), false)
        });
        if context.inferences.iter().zip(trial).any(|(a, b)| a.has_candidates() && b.has_candidates()) {
            return Ok(None);
        }
        self.merge_inferences(context.inferences, trial);
        context.lifted_params.borrow_mut().extend_from_slice(&params);
        Ok(Some(plain))
    }

    /// The parameters, with a copy of each that has been lifted already.
    fn unused_params(&self, params: &[Type<'a>], context: &InferenceContext<'a>) -> Types<'a> {
        let is_used = |param: &Type<'a>| context.lifted_params.borrow().contains(param);
        let copies: Types =
            params.iter().map(|param| if is_used(param) { self.copy_param(*param) } else { *param }).collect();
        let mapper = self.mapper(params, &copies);
        for (copy, original) in copies.iter().zip(params).filter(|(copy, original)| copy != original) {
            copy.param().inspect(|param| param.copy_of.set(Some((*original, Some(mapper)))));
        }
        copies
    }

    /// `value<A, B>`
    pub(in crate::engine) fn with_type_arguments(&self, value: Type<'a>, arguments: &[Type<'a>]) -> Type<'a> {
        self.map_type(value, |value| match value.kind {
            Kind::External(external) => self.external(External { arguments: self.list(arguments), ..*external }),
            Kind::Intersection(parts) => {
                self.intersection(&parts.iter().map(|it| self.with_type_arguments(*it, arguments)).collect::<Types>())
            }
            _ if value.is(Flags::OBJECT) => self.or_stuck(self.object_with_arguments(value, arguments)),
            _ => value,
        })
    }

    fn object_with_arguments(&self, object: Type<'a>, arguments: &[Type<'a>]) -> Answer<Type<'a>> {
        let shape = self.shape(object)?;
        let applied = |signatures: &[&'a Signature<'a>]| -> SmallVec<[&'a Signature<'a>; 2]> {
            let fitting =
                signatures.iter().filter(|it| it.is_generic() && self.takes_type_arguments(it, arguments.len(), true));
            fitting
                .map(|it| {
                    self.signature_with_arguments(it, self.fill_arguments(it.type_params.get(), arguments, false))
                })
                .collect()
        };
        let shape =
            Shape::new(self.arena, shape.properties, &applied(shape.calls), &applied(shape.constructs), shape.indexes);
        let mut outer = Types::new();
        arguments.iter().chain([&object]).for_each(|ty| self.params_in(*ty, &mut outer));
        Ok(self.anonymous(Source::Built(shape, 0), self.list(&outer), Traits::empty(), None))
    }
}
