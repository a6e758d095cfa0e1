//! Picks the signature that a call means.

use super::arguments::Argument;
use super::{Candidates, Resolved, Resolving};
use crate::base::Stuck;
use crate::engine::expressions::Parent;
use crate::engine::memo::address;
use crate::engine::relations::Relation;
use crate::engine::{Engine, Mode};
use crate::program::Names;
use crate::syntax::ast::ExprKind;
use crate::types::{
    Answer, InferenceContext, InferenceFlags, Signature, SignatureFlags, SignatureSource, Source, Traits, Type, Types,
};

/// Signatures with a literal parameter come first, and then those of a later declaration before those of an earlier.
pub(super) fn reordered<'a>(signatures: &[&'a Signature<'a>], names: &Names<'a>) -> Candidates<'a> {
    // What it is a signature of, and the declaration of an interface or the block that it is written in.
    let home = |signature: &Signature<'a>| match signature.source {
        SignatureSource::Node(_, env) => env.parent.and_then(|outer| Some(((Some(outer.this?), ""), address(outer)))),
        SignatureSource::Function(scope) => {
            let block = if names.is_standard(scope.file) { 0 } else { address(scope.parent?) };
            Some(((None, scope.context()?.function.name?.text), block))
        }
        SignatureSource::Nowhere => None,
    };
    let (mut ordered, mut literal_count, mut first_of_type, mut next, mut last) = (Candidates::new(), 0, 0, 0, None);
    for &signature in signatures {
        match (last, home(signature)) {
            (Some((a, before)), Some((b, now))) if a == b && before != now => next = first_of_type,
            (Some((a, _)), Some((b, _))) if a == b => {}
            _ => (first_of_type, next) = (ordered.len(), ordered.len()),
        }
        last = home(signature);
        if signature.is(SignatureFlags::LITERAL_PARAMS) {
            ordered.insert(literal_count, signature);
            (literal_count, first_of_type) = (literal_count + 1, first_of_type + 1);
        } else {
            ordered.insert(next, signature);
        }
        next += 1;
    }
    ordered
}

/// The trial of one call's candidates.
struct Choice<'c, 'a> {
    engine: &'c Engine<'a>,
    call: &'c Resolving<'a>,
    /// What is still put off. Once an argument has been checked in full, it stays checked.
    mode: Mode,
    stuck: Option<Stuck>,
}

impl<'a> Engine<'a> {
    pub(super) fn choose_overload(
        &self,
        call: &Resolving<'a>,
        candidates: &[&'a Signature<'a>],
    ) -> Answer<Resolved<'a>> {
        let is_sensitive =
            |it: &Argument<'a>| matches!(it, Argument::Expr(expr) if self.is_context_sensitive(expr, call.site.scope));
        let mode = if call.arguments.iter().any(is_sensitive) { Mode::SKIP_CONTEXT_SENSITIVE } else { Mode::empty() };
        let mut choice = Choice { engine: self, call, mode, stuck: None };
        let fits = |it: &&'a Signature<'a>| {
            self.takes_type_arguments(it, call.type_arguments.len(), false) && self.takes_arguments(it, &call.arguments)
        };
        let fitting: Candidates =
            if candidates.len() == 1 { candidates.into() } else { candidates.iter().copied().filter(fits).collect() };
        if let [only] = fitting[..] {
            return Ok(Resolved { signature: choice.try_candidate(only, None)?, stuck: None });
        }
        for relation in [Relation::Subtype, Relation::Assignable] {
            for &candidate in &fitting {
                if let Some(signature) = choice.try_candidate(candidate, Some(relation))? {
                    return Ok(Resolved { signature: Some(signature), stuck: choice.stuck });
                }
            }
        }
        // No candidate fits. Where TypeScript checks the code, one of our answers must have been wrong.
        // A call that a translation has made up is checked nowhere, so its author would not learn what was lost.
        let language = call.site.scope.file.parsed.language;
        let is_made_up = language.is_translated && matches!(self.parent_of(*call.site), Parent::Exported(_));
        let stuck = (!language.is_js || is_made_up).then_some(Stuck::Call);
        Ok(Resolved { signature: Some(self.after_failure(call, candidates)?), stuck })
    }

    /// The signature that TypeScript goes on with after reporting a call.
    fn after_failure(&self, call: &Resolving<'a>, candidates: &[&'a Signature<'a>]) -> Answer<&'a Signature<'a>> {
        let is_long_enough =
            |it: &&&'a Signature<'a>| self.has_open_rest(it) || self.param_count(it) >= call.arguments.len();
        let longest = candidates
            .iter()
            .find(is_long_enough)
            .or_else(|| candidates.iter().rev().max_by_key(|it| self.param_count(it)));
        let &best = longest.ok_or(Stuck::Call)?;
        if !candidates.iter().any(|it| it.is_generic()) {
            let result = self.intersection(&candidates.iter().map(|it| self.result(it)).collect::<Types>());
            return Ok(self.arena.alloc(Signature { result: self.ready(result), instance_of: None, ..best.copy() }));
        }
        if !best.is_generic() {
            return Ok(best);
        }
        let arguments = match &call.type_arguments[..] {
            [] => self.infer_type_arguments(
                call,
                best,
                self.call_inference(call, best),
                Mode::SKIP_CONTEXT_SENSITIVE | Mode::SKIP_GENERIC_FUNCTIONS,
            ),
            given => self.fill_arguments(best.type_params.get(), given, call.site.scope.file.is_js()),
        };
        Ok(self.signature_with_arguments(best, arguments))
    }

    fn call_inference(&self, call: &Resolving<'a>, signature: &'a Signature<'a>) -> &'a InferenceContext<'a> {
        let flags = if call.site.scope.file.is_js() { InferenceFlags::ANY_DEFAULT } else { InferenceFlags::empty() };
        self.new_inference(signature.type_params.get(), Some(signature), flags)
    }

    /// In `compose(identity)`, the function that is returned takes over the argument's type parameters.
    fn with_lifted_params(&self, signature: &'a Signature<'a>, lifted: &[Type<'a>]) -> Answer<&'a Signature<'a>> {
        let Some(returned) = (if lifted.is_empty() { None } else { self.only_signature(self.result(signature))? })
        else {
            return Ok(signature);
        };
        let generic = &*self.arena.alloc(returned.copy());
        generic.type_params.set(self.list(lifted));
        let mut outer = Types::new();
        self.params_in(self.result(signature), &mut outer);
        outer.retain(|param| !lifted.contains(param));
        let result =
            self.anonymous(Source::Signatures(self.list(&[generic])), self.list(&outer), Traits::empty(), None);
        Ok(self.arena.alloc(Signature { result: self.ready(result), ..signature.copy() }))
    }
}

impl<'a> Choice<'_, 'a> {
    /// The candidate with its type arguments, if the arguments fit it. With no relation, they are taken to.
    fn try_candidate(
        &mut self,
        candidate: &'a Signature<'a>,
        relation: Option<Relation>,
    ) -> Answer<Option<&'a Signature<'a>>> {
        let (engine, call) = (self.engine, self.call);
        let (mut signature, mut context) = (candidate, None);
        if candidate.is_generic() && call.type_arguments.is_empty() {
            let inference = *context.insert(engine.call_inference(call, candidate));
            if relation.is_none() {
                inference.flags.set(inference.flags.get() | InferenceFlags::ONLY_SIGNATURE);
            }
            signature = self.inferred(candidate, inference, self.mode | Mode::SKIP_GENERIC_FUNCTIONS)?;
            if inference.flags.get().contains(InferenceFlags::SKIPPED_GENERIC_FUNCTION) {
                self.mode |= Mode::SKIP_GENERIC_FUNCTIONS;
            }
        } else if candidate.is_generic() {
            let arguments =
                engine.fill_arguments(candidate.type_params.get(), &call.type_arguments, call.site.scope.file.is_js());
            if relation.is_some() && !self.meets_constraints(candidate, arguments)? {
                return Ok(None);
            }
            signature = engine.signature_with_arguments(candidate, arguments);
        }
        if !self.accepts(signature, relation) {
            return Ok(None);
        }
        if self.mode.is_empty() {
            return Ok(Some(signature));
        }
        self.mode = Mode::empty();
        if let Some(context) = context {
            signature = self.inferred(candidate, context, self.mode)?;
        }
        Ok(self.accepts(signature, relation).then_some(signature))
    }

    fn inferred(
        &self,
        candidate: &'a Signature<'a>,
        context: &'a InferenceContext<'a>,
        mode: Mode,
    ) -> Answer<&'a Signature<'a>> {
        let arguments = self.engine.infer_type_arguments(self.call, candidate, context, mode);
        let lifted = Types::from_slice(&context.lifted_params.borrow());
        self.engine.with_lifted_params(self.engine.signature_with_arguments(candidate, arguments), &lifted)
    }

    fn meets_constraints(&mut self, candidate: &'a Signature<'a>, arguments: &[Type<'a>]) -> Answer<bool> {
        let (engine, params) = (self.engine, candidate.type_params.get());
        let mapper = engine.mapper(params, arguments);
        for (&param, &argument) in params.iter().zip(&self.call.type_arguments) {
            if let Some(bound) = engine.param_constraint(param)?
                && engine.is_assignable(argument, engine.instantiate(bound, mapper)) == Ok(false)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What cannot be told is taken to fit, and makes the choice a guess.
    fn accepts(&mut self, signature: &'a Signature<'a>, relation: Option<Relation>) -> bool {
        let (engine, call, mode) = (self.engine, self.call, self.mode);
        let Some(relation) = relation else { return true };
        let rest = engine.non_array_rest(signature);
        if signature.has_rest() && !engine.takes_arguments(signature, &call.arguments) {
            return false;
        }
        let mut stuck = None;
        let mut fits = |source: Type<'a>, target| {
            let source =
                if mode.contains(Mode::SKIP_CONTEXT_SENSITIVE) { engine.regular_object(source) } else { source };
            engine.is_related(source, target, relation).unwrap_or_else(|reason| {
                stuck = Some(if reason == Stuck::Unseen { Stuck::Call } else { reason });
                engine.is_related(source.peeled().0, target, Relation::Assignable) != Ok(false)
            })
        };
        let has_receiver = matches!(call.site.expr.kind, ExprKind::Call(_))
            && !matches!(call.call.callee.member_chain().0.kind, ExprKind::Super);
        if let Some(this) = engine.this_param(signature).filter(|&this| has_receiver && this != engine.void)
            && !fits(engine.receiver(call), this)
        {
            return false;
        }
        let count = rest.map_or(call.arguments.len(), |_| call.arguments.len().min(engine.param_count(signature) - 1));
        for (index, &argument) in call.arguments[..count].iter().enumerate() {
            let expected = engine.param_at(signature, index).unwrap_or(engine.any);
            if !fits(engine.argument_type(call, argument, expected, None, mode), expected) {
                return false;
            }
        }
        if rest.is_some_and(|rest| !fits(engine.rest_arguments(call, count, rest, None, mode), rest)) {
            return false;
        }
        self.stuck = self.stuck.or(stuck);
        true
    }
}
