//! The result and the predicate of a function that has none written.

use crate::base::{Meaning, Stuck};
use crate::bind::{DeclarationKind, Scope};
use crate::engine::flow::{Ending, Form};
use crate::engine::{Engine, Mode};
use crate::syntax::ast::{Expr, ExprKind, Function, FunctionBody, Modifiers, Stmt, StmtKind};
use crate::syntax::vector;
use crate::types::{Answer, Flags, Predicate, SignatureKind, Subject, Type, Types};
use smallvec::SmallVec;

/// What the `return` statements of a function give.
pub(super) enum Returned<'a> {
    /// It never comes back.
    Never,
    /// It comes back with no value, unless this doubt is borne out.
    Nothing(Option<Stuck>),
    Value(Type<'a>),
}

fn each_return_in<'a>(statement: &'a Stmt<'a>, visit: &mut dyn FnMut(Option<&'a Expr<'a>>)) {
    match statement.kind {
        StmtKind::Return(value) => visit(value),
        _ => statement.each_statement(&mut |inner| each_return_in(inner, visit)),
    }
}

/// Whether a body could have a `return` with a value. A `false` spares its parse.
fn may_return_value(scope: &Scope, function: &Function) -> bool {
    let has_value = |rest: &str| !rest.trim_start_matches([' ', '\t']).starts_with([';', '}', '\n', '\r']);
    match function.body {
        FunctionBody::Block(body) => scope.file.parsed.mentions_directly(body.span, "return", has_value),
        FunctionBody::Expr(_) => true,
        FunctionBody::None => false,
    }
}

/// Whether a body could keep control from its end: a call, a loop and a `switch` all have a parenthesis.
fn may_never_end(scope: &Scope, function: &Function) -> bool {
    let (FunctionBody::Block(body), text) = (function.body, scope.file.text) else { return false };
    vector::contains(text, body.span, b"(") || vector::has_word(text, body.span, "throw")
}

impl<'a> Engine<'a> {
    /// An arrow function's expression counts as returned.
    pub fn each_return(&self, scope: &'a Scope<'a>, visit: &mut dyn FnMut(Option<&'a Expr<'a>>)) {
        let parsed = &scope.file.parsed;
        match scope.context().map(|context| context.function.body) {
            Some(FunctionBody::Expr(value)) => visit(Some(parsed.expr(value))),
            Some(FunctionBody::Block(body)) if parsed.mentions_directly(body.span, "return", |_| true) => {
                scope.body().statements().iter().for_each(|statement| each_return_in(statement, visit))
            }
            _ => {}
        }
    }

    pub fn inferred_result(&self, function: &'a Scope<'a>) -> Type<'a> {
        self.result_from_body(function, Mode::empty())
    }

    pub fn result_from_body(&self, scope: &'a Scope<'a>, mode: Mode) -> Type<'a> {
        let Some(function) = scope.context().map(|context| context.function).filter(|it| it.has_body()) else {
            return self.any;
        };
        let (mode, is_async) = (mode - Mode::SKIP_GENERIC_FUNCTIONS, function.is(Modifiers::ASYNC));
        let returned = self.returned_by(scope, function, mode);
        if function.is(Modifiers::GENERATOR) {
            return self.generator_result(scope, returned, is_async, mode);
        }
        let result = match returned {
            Returned::Never => self.never,
            Returned::Nothing(doubt) => self.guess_if(self.empty_result(scope, is_async), doubt),
            Returned::Value(ty) => self.widened_result(ty, || match self.expected_result(scope)? {
                None if !is_async && self.is_own_context(scope) => Ok(Some(ty)),
                Some(expected) if is_async => self.promised(expected),
                expected => Ok(expected),
            }),
        };
        if is_async { self.promise_of(result) } else { result }
    }

    /// One literal widens unless its place asks for one. A union of them does not.
    pub(super) fn widened_result(&self, ty: Type<'a>, expected: impl FnOnce() -> Answer<Option<Type<'a>>>) -> Type<'a> {
        let ty = self.through_guess(ty, |ty| {
            if !self.is_unit(ty) || ty.is(Flags::NULLABLE) {
                return ty;
            }
            match expected() {
                Ok(expected) => self.widen_for_context(ty, expected),
                Err(stuck) => {
                    let widened = self.widen_for_context(ty, None);
                    if widened == ty { ty } else { self.guess(widened, stuck) }
                }
            }
        });
        self.widen(ty)
    }

    /// `void`, or `undefined` where that is asked for. Either will do for a place that is not seen.
    fn empty_result(&self, scope: &'a Scope<'a>, is_async: bool) -> Type<'a> {
        let Ok(Some(expected)) = self.contextual_result(scope) else { return self.void };
        let expected = if is_async { self.awaited_unwrapped(expected) } else { expected };
        let wants_undefined = expected.peeled().0.alternatives().iter().any(|member| member.is(Flags::UNDEFINED));
        if wants_undefined { self.undefined } else { self.void }
    }

    fn returned_by(&self, scope: &'a Scope<'a>, function: &'a Function<'a>, mode: Mode) -> Returned<'a> {
        // A declaration or a class's method that never ends still returns `void`.
        let may_be_never = || matches!(self.function_form(scope), Form::Expression | Form::Arrow | Form::ObjectMethod);
        if !(may_return_value(scope, function) || may_never_end(scope, function) && may_be_never()) {
            return Returned::Nothing(None);
        }
        let (mut types, mut has_bare_return, mut calls_itself) = (Types::new(), false, false);
        let is_block = matches!(function.body, FunctionBody::Block(_));
        self.each_return(scope, &mut |value| match value {
            None => has_bare_return = true,
            Some(value) if is_block && self.is_own_call(value, scope, function) => calls_itself = true,
            Some(value) => types.push(self.returned_type(value, scope, function, mode)),
        });
        let ending = || match (has_bare_return, is_block) {
            (true, _) => Ending::Sure,
            (false, true) => self.ending(scope),
            (false, false) => Ending::Never,
        };
        if types.is_empty() {
            return match (calls_itself || may_be_never()).then(ending) {
                Some(Ending::Never) => Returned::Never,
                Some(Ending::Unlikely(stuck)) => Returned::Nothing(Some(stuck)),
                Some(Ending::Likely(_) | Ending::Sure) | None => Returned::Nothing(None),
            };
        }
        let is_open_ended =
            self.options.strict_null_checks && !types.iter().any(|&ty| ty.is(Flags::TOP) || is_own_instance(ty, scope));
        let (adds_undefined, doubt) = match is_open_ended.then(ending) {
            Some(Ending::Sure) => (true, None),
            Some(Ending::Likely(stuck)) => (true, Some(stuck)),
            Some(Ending::Unlikely(stuck)) => (false, Some(stuck)),
            Some(Ending::Never) | None => (false, None),
        };
        let has_undefined = types.iter().any(|ty| ty.alternatives().iter().any(|member| member.is(Flags::UNDEFINED)));
        types.extend(adds_undefined.then_some(self.undefined));
        Returned::Value(self.guess_if(self.best_union(&types), doubt.filter(|_| !has_undefined)))
    }

    fn returned_type(
        &self,
        value: &'a Expr<'a>,
        scope: &'a Scope<'a>,
        function: &Function<'a>,
        mode: Mode,
    ) -> Type<'a> {
        let ty = self.type_of_returned(value, scope, mode);
        let ty = if function.is(Modifiers::ASYNC) { self.without_awaited(self.awaited_unwrapped(ty)) } else { ty };
        self.kept_if_const(ty, value, scope)
    }

    /// A literal does not widen where a `const` type parameter is inferred from it.
    pub(super) fn kept_if_const(&self, ty: Type<'a>, value: &'a Expr<'a>, function: &'a Scope<'a>) -> Type<'a> {
        let is_fresh = ty.alternatives().iter().any(|member| member.is_fresh_literal());
        if is_fresh && self.is_const_context(value, function) { self.regular(ty) } else { ty }
    }

    /// `return f(…)` inside `f` adds nothing to what its other branches return.
    fn is_own_call(&self, value: &'a Expr<'a>, scope: &'a Scope<'a>, function: &'a Function<'a>) -> bool {
        let value = match value.without_parens().kind {
            ExprKind::Await(inner) if function.is(Modifiers::ASYNC) => inner.without_parens(),
            _ => value.without_parens(),
        };
        let ExprKind::Call(call) = value.kind else { return false };
        let ExprKind::Ident(name) = call.callee.kind else { return false };
        let Some(symbol) = scope.body().innermost(value.span.start).symbol(name, Meaning::Value) else { return false };
        let is_own = |other: &Function<'a>| std::ptr::eq(other, function);
        symbol.declarations().any(|declaration| match declaration.kind {
            DeclarationKind::Function(other) => is_own(other),
            _ => {
                // `const f = keep(() => f())`, where the call hands the function back.
                let is_around = |it: &Expr| it.span.start <= function.span.start && function.span.end <= it.span.end;
                let has_own_type = || {
                    let signature = self.single_signature(self.type_of_symbol(symbol), SignatureKind::Call, true);
                    matches!(signature, Ok(Some(it)) if std::ptr::eq(it, self.signature_of(scope)))
                };
                declaration.value().is_some_and(is_around)
                    && self.never_changes(symbol)
                    && !self.has_explicit_type(symbol)
                    && (declaration.function().is_some_and(is_own) || has_own_type())
            }
        })
    }

    /// `(a) => typeof a === "string"` returns `a is string`.
    pub fn inferred_predicate(&self, scope: &'a Scope<'a>) -> Answer<Option<&'a Predicate<'a>>> {
        let Some(function) = scope.context().map(|context| context.function) else { return Ok(None) };
        if function.params.is_empty()
            || function.is(Modifiers::ASYNC | Modifiers::GENERATOR)
            || !may_return_value(scope, function)
            || matches!(self.function_form(scope), Form::Constructor | Form::ClassAccessor | Form::ObjectAccessor)
        {
            return Ok(None);
        }
        let mut values = SmallVec::<[Option<&'a Expr<'a>>; 4]>::new();
        self.each_return(scope, &mut |value| values.push(value));
        let [Some(condition)] = values[..] else { return Ok(None) };
        let is_block = matches!(function.body, FunctionBody::Block(_));
        if !may_be_test(condition)
            || is_block && matches!(self.ending(scope), Ending::Sure | Ending::Likely(_))
            || !self.type_of_returned(condition, scope, Mode::empty()).peeled().0.is(Flags::BOOLEAN)
        {
            return Ok(None);
        }
        for index in 0..function.params.len() {
            if let Some(ty) = self.tested_type(scope, index, condition)? {
                let predicate = Predicate { asserts: false, subject: Subject::Parameter(index), ty: Some(ty) };
                return Ok(Some(self.arena.alloc(predicate)));
            }
        }
        Ok(None)
    }
}

fn may_be_test<'a>(value: &'a Expr<'a>) -> bool {
    matches!(
        value.without_parens().kind,
        ExprKind::Binary(..)
            | ExprKind::Unary(..)
            | ExprKind::Call(_)
            | ExprKind::Ident(_)
            | ExprKind::Member(_)
            | ExprKind::Satisfies(..)
            | ExprKind::NonNull(_)
            | ExprKind::Sequence(_)
    )
}

/// `if (!(this instanceof A)) return new A();` makes a constructor function callable.
fn is_own_instance<'a>(ty: Type<'a>, function: &'a Scope<'a>) -> bool {
    let Some(class) = ty.reference().and_then(|it| it.target.symbol()).filter(|_| function.file.is_js()) else {
        return false;
    };
    class.class().is_some_and(|shape| shape.node.is_none() && shape.constructors.iter().any(|own| own.is(function)))
}
