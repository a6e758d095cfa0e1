//! Function expressions, and the types that their place gives them. As in TypeScript, the first place that a function
//! is checked in decides, so a question from inside one settles the call around it first.

use super::context::{Expected, Wanted};
use super::{Mode, Parent, Site};
use crate::base::Stuck;
use crate::bind::{Scope, ScopeKind, This};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, FunctionBody, Modifiers, PropertyKind};
use crate::types::{
    Answer, Flags, InferenceContext, Memo, Priority, Signature, SignatureFlags, SignatureKind, Source, Traits, Type,
};
use smallvec::SmallVec;
use std::cell::Cell;

/// What is known of one function.
#[derive(Default)]
pub(super) struct Callback<'a> {
    /// `Some(None)` for a function that is no expression.
    site: Cell<Option<Option<Site<'a>>>>,
    /// The signature that it was checked against. Once this is set, it is settled.
    expected: Cell<Option<Answer<Option<&'a Signature<'a>>>>>,
    /// The same, as its parameters took it.
    given: Cell<Option<&'a Signature<'a>>>,
    is_sensitive: Memo<bool>,
    ty: Memo<Type<'a>>,
}

impl<'a> Engine<'a> {
    fn callback(&self, function: &'a Scope<'a>) -> &'a Callback<'a> {
        self.expressions
            .functions
            .borrow_mut()
            .entry(address(function))
            .or_insert_with(|| self.arena.alloc(Callback::default()))
    }

    pub(super) fn function_site(&self, function: &'a Scope<'a>) -> Option<Site<'a>> {
        let callback = self.callback(function);
        let site = callback.site.get().unwrap_or_else(|| self.locate_function(function));
        callback.site.set(Some(site));
        site
    }

    pub(super) fn function_expression(&self, function: &'a Scope<'a>, site: Site<'a>, mode: Mode) -> Type<'a> {
        let callback = self.callback(function);
        // An overload that skipped it may have expected nothing of the literals around it.
        if callback.site.get().is_none() || callback.expected.get().is_none() {
            callback.site.set(Some(Some(site)));
        }
        if mode.contains(Mode::SKIP_CONTEXT_SENSITIVE) && self.is_sensitive_function(function) {
            return self.skipped_function(function, mode);
        }
        if mode.contains(Mode::CONTEXTUAL)
            || matches!(site.parent, Parent::Expected(Some(_)))
            || self.inference_at(site).is_some()
        {
            self.check_in_place(function, mode);
        }
        if let Some(This::Instance(class)) = function.context().and_then(|context| context.this)
            && class.class().is_some_and(|shape| shape.node.is_none() && shape.constructors[0].is(function))
        {
            return self.type_of_symbol(class);
        }
        // Its place may give it type parameters and `this`, which callers must see.
        self.check_in_place(function, mode);
        self.or_stuck(self.memoized(&callback.ty, || Ok(self.type_of_functions(&[function]))))
    }

    /// What inference may learn from a function before its parameters have types: at most its result.
    fn skipped_function(&self, function: &'a Scope<'a>, mode: Mode) -> Type<'a> {
        let expects_result =
            || matches!(self.contextual_signature(function), Ok(Some(it)) if self.result(it).has(Traits::HAS_PARAMS));
        if function.head().result.is_some() || self.has_sensitive_params(function) || !expects_result() {
            return self.any_function;
        }
        let result = self.ready(self.result_from_body(function, mode));
        let signature =
            &*self.arena.alloc(Signature { flags: SignatureFlags::NOT_INFERRABLE, ..Signature::new(&[], 0, result) });
        self.anonymous(Source::Signatures(self.list(&[signature])), &[], Traits::NOT_INFERRABLE, None)
    }

    /// Gives a function the types of its place, if nothing has yet.
    pub(in crate::engine) fn settle(&self, function: &'a Scope<'a>) {
        self.check_in_place(function, Mode::empty());
    }

    /// Settles the functions around `scope`, the outermost first.
    pub(in crate::engine) fn settle_around(&self, scope: &'a Scope<'a>) {
        let is_arrow = |it: &&Scope| it.context().is_some_and(|context| context.function.is(Modifiers::ARROW));
        let functions: SmallVec<[&Scope; 4]> = scope.ancestors().filter(is_arrow).collect();
        functions.iter().rev().for_each(|function| self.settle(function));
    }

    fn check_in_place(&self, function: &'a Scope<'a>, mode: Mode) {
        let callback = self.callback(function);
        if callback.expected.get().is_some() {
            return;
        }
        let expected = self.deeper(|| self.contextual_signature(function));
        // Finding that may have resolved a call, and so checked the function.
        if callback.expected.get().is_some() {
            return;
        }
        callback.expected.set(Some(expected));
        let Ok(Some(expected)) = expected else { return };
        let (own, context) =
            (self.signature_of(function), self.function_site(function).and_then(|site| self.inference_at(site)));
        let (is_sensitive, inferring) =
            (self.is_sensitive_function(function), context.filter(|_| mode.contains(Mode::INFERENTIAL)));
        if let Some(context) =
            inferring.filter(|_| is_sensitive || (!own.is_generic() && expected.params.len() > own.params.len()))
        {
            self.infer_from_written(function, expected, context);
        }
        if is_sensitive {
            let has_generic_rest =
                inferring.is_some() && self.effective_rest(expected).is_some_and(|rest| rest.is(Flags::PARAM));
            let mapper = context.map(|context| self.inference_mapper(context, !has_generic_rest));
            self.give_parameters(
                function,
                mapper.map_or(expected, |mapper| self.instantiate_signature(expected, mapper, false)),
            );
        }
        // Later the inference that its returned expressions depend on is over.
        let result = &own.result.memo;
        if context.is_some()
            && function.head().result.is_none()
            && result.get().is_none()
            && self.result(expected).has(Traits::HAS_PARAMS)
        {
            let ty = self.result_from_body(function, mode);
            if result.get().is_none() {
                result.set(ty);
            }
        }
    }

    fn infer_from_written(
        &self,
        function: &'a Scope<'a>,
        expected: &'a Signature<'a>,
        context: &'a InferenceContext<'a>,
    ) {
        let (head, own) = (function.head(), self.signature_of(function));
        for (index, _) in head.params.iter().enumerate().filter(|(_, param)| param.written.is_some() && !param.rest) {
            let target = self.param_at(expected, index).unwrap_or(self.any);
            self.infer(context.inferences, self.force(own.params[index].ty), target, Priority::empty(), false);
        }
        if head.result.is_some() {
            self.infer(context.inferences, self.result(own), self.result(expected), Priority::empty(), false);
        }
    }

    fn give_parameters(&self, function: &'a Scope<'a>, given: &'a Signature<'a>) {
        let own = self.signature_of(function);
        self.callback(function).given.set(Some(given));
        if given.is_generic() {
            own.type_params.set(given.type_params.get());
        }
        if own.this.get().is_none() {
            own.this.set(self.this_param(given).map(|this| self.ready(this)));
        }
        for (index, param) in function.head().params.iter().enumerate().filter(|(_, param)| param.written.is_none()) {
            let Some(mut ty) = self.given_parameter(function, index) else { continue };
            if let Some(default) =
                self.parameter_default(function, index).filter(|&it| self.is_assignable(it, ty) == Ok(false))
            {
                let widened = self.widen_initializer(default, false, function);
                ty = if self.is_assignable(ty, widened) == Ok(true) { widened } else { ty };
            }
            match param.node {
                Some(node) if ty == self.unknown && node.pattern.name().is_none() => continue,
                Some(node) if param.optional && node.default.is_none() => ty = self.with_undefined(ty),
                _ => {}
            }
            own.params[index].ty.memo.set(ty);
        }
    }

    pub(super) fn given_parameter(&self, function: &'a Scope<'a>, index: usize) -> Option<Type<'a>> {
        let given = self.callback(function).given.get()?;
        if function.head().params[index].rest {
            Some(self.rest_from(given, index, false))
        } else {
            self.param_at(given, index)
        }
    }

    pub(in crate::engine) fn has_context(&self, function: &'a Scope<'a>) -> bool {
        matches!(self.callback(function).expected.get(), Some(Ok(Some(_))))
    }

    /// Why the types that its place gives a function are not known.
    pub(in crate::engine) fn context_stuck(&self, function: &'a Scope<'a>) -> Option<Stuck> {
        self.callback(function).expected.get()?.err()
    }

    /// The one signature that a function's place, or its `@type`, gives it.
    pub fn contextual_signature(&self, function: &'a Scope<'a>) -> Answer<Option<&'a Signature<'a>>> {
        self.callback(function).expected.get().unwrap_or_else(|| self.signature_from_place(function, Wanted::empty()))
    }

    /// Whether a call that expected nothing of the function has since taken its type for a type argument.
    pub fn is_own_context(&self, function: &'a Scope<'a>) -> bool {
        matches!(self.callback(function).expected.get(), Some(Ok(None)))
            && matches!(self.signature_from_place(function, Wanted::LATEST), Ok(Some(now)) if std::ptr::eq(now, self.signature_of(function)))
    }

    pub(super) fn signature_from_place(
        &self,
        function: &'a Scope<'a>,
        wanted: Wanted,
    ) -> Answer<Option<&'a Signature<'a>>> {
        let expected = match (function.head().type_tag, self.function_site(function)) {
            (Some(tag), _) => Some(self.written(tag, function.parent.unwrap_or(function))),
            (None, Some(site)) => self.apparent_context(site, wanted | Wanted::SIGNATURE)?,
            (None, None) => None,
        };
        let mut found = SmallVec::<[&Signature; 2]>::new();
        for &member in expected.iter().flat_map(Type::alternatives) {
            let Some(signature) = self.fitting_signature(member, function)? else { continue };
            if let Some(first) = found.first()
                && !self.are_signatures_identical(first, signature, false, true, true)?
            {
                return Ok(None);
            }
            found.push(signature);
        }
        Ok(found.first().map(|first| self.union_of_signatures(first, &found)))
    }

    /// The call signatures that pass at least the parameters which the function needs, as one.
    fn fitting_signature(&self, ty: Type<'a>, function: &'a Scope<'a>) -> Answer<Option<&'a Signature<'a>>> {
        let needed = function.head().params.iter().take_while(|param| !param.optional && !param.rest).count();
        let fits =
            |signature: &&'a Signature<'a>| self.has_open_rest(signature) || self.param_count(signature) >= needed;
        let mut fitting = self.signatures(ty, SignatureKind::Call)?.iter().copied().filter(fits);
        let mut merged = fitting.next();
        for other in fitting {
            let Some(own) = merged.filter(|_| self.options.no_implicit_any) else { return Ok(None) };
            merged = self.merge_signatures(own, other, false)?;
        }
        Ok(merged)
    }

    /// What a result that is one literal is widened against.
    pub fn expected_result(&self, function: &'a Scope<'a>) -> Expected<'a> {
        let Some(signature) = self.contextual_signature(function)?.filter(|it| !it.result.memo.is_open()) else {
            return Ok(None);
        };
        let result = self.result(signature);
        Ok(Some(
            self.function_site(function)
                .map_or(result, |site| self.instantiate_contextual(result, site, Wanted::empty())),
        ))
    }

    /// The call, if the function is called where it stands.
    pub(super) fn call_on_the_spot(&self, function: &'a Scope<'a>) -> Option<Site<'a>> {
        let after = function.file.text[function.context()?.function.span.end as usize..].trim_start();
        let mut site = self.function_site(function).filter(|_| after.starts_with([')', '(']))?;
        loop {
            let Parent::Expr(parent) = self.parent_of(site) else { return None };
            match parent.expr.kind {
                ExprKind::Paren(_) => site = *parent,
                ExprKind::Call(call) if std::ptr::eq(call.callee, site.expr) => return Some(*parent),
                _ => return None,
            }
        }
    }

    pub fn iife_site(&self, function: &'a Scope<'a>) -> bool {
        self.call_on_the_spot(function).is_some()
    }

    /// A function that is called on the spot takes its parameters' types from the arguments.
    pub(in crate::engine) fn argument_on_the_spot(&self, function: &'a Scope<'a>, index: usize) -> Option<Type<'a>> {
        let site = self.call_on_the_spot(function)?;
        let ExprKind::Call(call) = site.expr.kind else { return None };
        let type_of = |argument| {
            self.widen(
                self.widen_literal(self.check(Site::new(argument, site.scope, Parent::Expected(None)), Mode::empty())),
            )
        };
        let param = function.head().params[index];
        match call.arguments.get(index) {
            _ if call.arguments.iter().any(|it| matches!(it.kind, ExprKind::Spread(_))) => {
                Some(self.stuck_type(Stuck::Complex))
            }
            _ if param.rest => {
                Some(self.plain_tuple(&call.arguments.iter().skip(index).map(|it| type_of(it)).collect::<Vec<_>>()))
            }
            Some(argument) => Some(type_of(argument)),
            None => param.node?.default.is_none().then(|| self.widen(self.widening_undefined)),
        }
    }

    /// Whether its type depends on the type that is expected of it, beyond the widening of literals.
    pub fn is_context_sensitive(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> bool {
        let is = |inner: &&'a Expr<'a>| self.is_context_sensitive(inner, scope);
        match expr.kind {
            ExprKind::Function(function) => self.is_sensitive_function(scope.function(function)),
            ExprKind::Object(properties) => properties
                .iter()
                .any(|it| matches!(it.kind, PropertyKind::Value | PropertyKind::Method) && is(&it.value)),
            ExprKind::Array(elements) => elements.iter().any(is),
            ExprKind::Conditional([_, then, otherwise]) => is(then) || is(otherwise),
            ExprKind::Binary(first, rest) => {
                let is_fallback = |(operator, _): &&(BinaryOp, _)| {
                    matches!(operator, BinaryOp::LogicalOr | BinaryOp::NullishCoalescing)
                };
                let fallbacks = rest.iter().rev().take_while(is_fallback).count();
                rest[rest.len() - fallbacks..].iter().any(|(_, operand)| is(operand))
                    || (fallbacks == rest.len() && is(&first))
            }
            ExprKind::Paren(inner) | ExprKind::Yield { value: Some(inner), .. } => is(&inner),
            _ => false,
        }
    }

    pub(super) fn is_sensitive_function(&self, function: &'a Scope<'a>) -> bool {
        let work = || Ok(self.has_sensitive_params(function) || self.has_sensitive_result(function));
        self.memoized(&self.callback(function).is_sensitive, work).unwrap_or(false)
    }

    fn has_sensitive_params(&self, function: &'a Scope<'a>) -> bool {
        let (head, ScopeKind::Function(context)) = (function.head(), function.kind) else { return false };
        let uses_this = || {
            context.this.is_some()
                && head.this.is_none()
                && function.file.parsed.mentions(context.function.span, "this", |_| true)
        };
        context.function.type_params.is_empty()
            && (head.params.iter().any(|param| param.written.is_none()) || uses_this())
    }

    fn has_sensitive_result(&self, function: &'a Scope<'a>) -> bool {
        let Some(own) = function.context().map(|context| context.function) else { return false };
        if !own.type_params.is_empty() || function.head().result.is_some() {
            return false;
        }
        if let FunctionBody::Expr(body) = own.body {
            return self.is_context_sensitive(function.file.parsed.expr(body), function);
        }
        let mut found = false;
        if function.file.parsed.mentions(own.span, "return", |_| true) {
            self.each_return(function, &mut |value| {
                found = found || value.is_some_and(|it| self.is_context_sensitive(it, function.body()))
            });
        }
        found
    }
}
