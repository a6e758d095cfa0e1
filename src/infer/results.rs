//! What a function with no written result returns.

use super::flow::Reference;
use super::*;
use crate::bind::{Scope, ScopeKind};
use crate::syntax::ast::*;

/// A body up to this long is always read: it may do nothing but call a function that never returns.
const SHORT_BODY: usize = 100;

impl<'a> Checker<'a> {
    pub fn inferred_result(&self, scope: &'a Scope<'a>) -> Ty<'a> {
        let Some(function) = scope.context().map(|context| context.function).filter(|function| function.has_body())
        else {
            return keyword(Keyword::Any);
        };
        let expected = self.quietly(|| self.expected_signature(scope)).map(|signature| signature.result);
        let is_async = function.is(Modifiers::ASYNC);
        let (mut types, values, has_bare_return) = self.returned(scope, function, expected);
        if is_async {
            // `Promise<Awaited<T>>` is `Promise<T>` to TypeScript.
            let bare = |unit: Ty<'a>| match self.force(unit) {
                Type::Named(named @ Named { arguments: [inner], .. })
                    if named.is_global("Awaited") && matches!(self.structure(inner), Type::Param(..)) =>
                {
                    *inner
                }
                _ => unit,
            };
            types.iter_mut().for_each(|ty| *ty = self.map_units(self.awaited(ty), |unit, _| Some(bare(unit))));
        }
        let result = if types.is_empty() {
            keyword(if !has_bare_return && self.may_return_never(scope, function) && self.never_ends(scope, function) {
                Keyword::Never
            } else {
                Keyword::Void
            })
        } else {
            // `if (!(this instanceof A)) return new A();` makes a constructor callable.
            let is_own_instance = |ty: &Ty<'a>| {
                let Type::Instance(class, _) = *self.force(ty) else { return false };
                class.class().is_some_and(|it| {
                    it.node.is_none()
                        && it.constructors[0].context().is_some_and(|it| std::ptr::eq(it.function, function))
                })
            };
            if self.options.strict_null_checks
                && !types.iter().any(is_own_instance)
                && (has_bare_return
                    || (matches!(function.body, FunctionBody::Block(_))
                        && self.all_complete(scope.body().statements(), scope.body())))
            {
                types.push(keyword(Keyword::Undefined));
            }
            self.widen_result(self.best_union(&types), expected)
        };
        match (function.is(Modifiers::GENERATOR), is_async, &values[..]) {
            (true, ..) => self.generator(scope, result, is_async),
            (_, true, _) => self.global_type("Promise", &[result]),
            (_, _, [only]) if types.len() == 1 && self.expand(result).is(Keyword::Boolean) => {
                self.inferred_predicate(scope, function, only).unwrap_or(result)
            }
            _ => result,
        }
    }

    /// A declaration, an accessor or a class's method that never ends still returns `void`.
    fn may_return_never(&self, scope: &'a Scope<'a>, function: &'a Function<'a>) -> bool {
        let text = function.span.of(scope.file.text);
        if text.strip_prefix("async ").unwrap_or(text).starts_with("function") {
            return !self.is_declaration(scope, function);
        }
        let is_in_class = scope.parent.is_some_and(|outer| matches!(outer.kind, ScopeKind::Member(_)));
        function.is(Modifiers::ARROW) || !(is_in_class || text.starts_with("get ") || text.starts_with("set "))
    }

    fn is_declaration(&self, scope: &'a Scope<'a>, function: &'a Function<'a>) -> bool {
        let symbol = scope
            .parent
            .and_then(|outer| outer.symbol(function.name.map_or("default", |name| name.text), Meaning::Value));
        symbol.is_some_and(|it| {
            it.declarations()
                .any(|it| matches!(it.kind, crate::bind::DeclarationKind::Function(own) if std::ptr::eq(own, function)))
        })
    }

    fn never_ends(&self, scope: &'a Scope<'a>, function: &Function<'a>) -> bool {
        let FunctionBody::Block(body) = function.body else { return false };
        let mentions = |word, accept: fn(&str) -> bool| scope.file.parsed.mentions_directly(body.span, word, accept);
        let may_not = body.span.of(scope.file.text).len() <= SHORT_BODY
            || mentions("throw", |_| true)
            || mentions("while", |rest| rest.trim_start().starts_with("(true"))
            || mentions("for", |rest| rest.trim_start().starts_with("(;"));
        may_not && !self.all_complete(scope.body().statements(), scope.body())
    }

    /// The types and the expressions that a function returns, and whether it has a bare `return`.
    fn returned(
        &self,
        scope: &'a Scope<'a>,
        function: &'a Function<'a>,
        expected: Option<Ty<'a>>,
    ) -> (Types<'a>, SmallVec<[&'a Expr<'a>; 4]>, bool) {
        let parsed = &scope.file.parsed;
        let (mut values, mut has_bare_return) = (SmallVec::<[&Expr; 4]>::new(), false);
        match function.body {
            FunctionBody::Expr(value) => values.push(parsed.expr(value)),
            FunctionBody::Block(body) => {
                let has_value = |rest: &str| {
                    let is_bare = rest.trim_start_matches([' ', '\t']).starts_with([';', '}', '\n', '\r']);
                    has_bare_return |= is_bare;
                    !is_bare
                };
                if parsed.mentions_directly(body.span, "return", has_value) {
                    has_bare_return = false;
                    parsed
                        .statements_of(function)
                        .iter()
                        .for_each(|statement| find_returns(statement, &mut values, &mut has_bare_return));
                }
            }
            FunctionBody::None => {}
        }
        // A call to itself adds nothing to what the other branches return.
        let is_recursion = |value: &Expr<'a>| match value.kind {
            ExprKind::Call(call) | ExprKind::Await(&Expr { kind: ExprKind::Call(call), .. }) => {
                function.name.is_some_and(|name| call.callee.is_ident(name.text))
            }
            _ => false,
        };
        let body = if values.is_empty() { scope } else { scope.body() };
        let types = values
            .iter()
            .filter(|value| !is_recursion(value))
            .map(|value| self.expression(value, body, Context::expecting(expected)))
            .collect();
        (types, values, has_bare_return)
    }

    /// One literal widens. A union of them does not.
    pub(super) fn widen_result(&self, ty: Ty<'a>, expected: Option<Ty<'a>>) -> Ty<'a> {
        self.widen_nullish(if matches!(self.force(ty), Type::Union(_)) {
            ty
        } else {
            self.for_mutable_place(ty, expected)
        })
    }

    /// `(x) => typeof x === "string"` returns `x is string`.
    fn inferred_predicate(
        &self,
        scope: &'a Scope<'a>,
        function: &'a Function<'a>,
        condition: &'a Expr<'a>,
    ) -> Option<Ty<'a>> {
        let (body, text) = (scope.body(), condition.span.of(scope.file.text));
        function.params.iter().filter(|it| !it.rest).filter_map(|it| it.pattern.name()).filter(|name| text.contains(name.text)).find_map(|name| {
            let symbol = scope.symbols().get(name.text)?;
            let (reference, declared) = (Reference { root: Some(symbol), path: &[] }, self.type_of(symbol));
            if self.structure(declared).is(Keyword::Boolean) || self.is_reassigned(symbol, function.span) {
                return None;
            }
            let (when_true, doubt) = self.apart(|| self.narrow(reference, declared, condition, true, body));
            let is_exact = !self.is_same(when_true, declared) && self.quietly(|| self.structure(self.narrow(reference, when_true, condition, false, body)).is(Keyword::Never));
                        let is_primitive = |ty| self.alternatives(ty).iter().all(|it| self.primitive_of(self.structure(it)).is_some());
            let is_object = |ty| matches!(self.structure(ty), Type::Instance(..) | Type::Named(Named { root: Root::Global(_), .. }));
            // A string that is tested for being a `Buffer` is no `Buffer` either way.
            if is_exact && self.quietly(|| is_object(when_true) && is_primitive(declared)) {
                return None;
            }
            // A test that is only in doubt may be a guard, if that is all there is to the function.
            if is_exact || matches!(condition.without_parens().kind, ExprKind::Call(Call { arguments: [_], callee, .. }) if callee.dotted_name().is_some()) {
                self.raise(doubt);
            }
            is_exact.then(|| self.make(Type::Predicate(self.arena.alloc(Predicate { asserts: false, subject: name.text, ty: Some(when_true) }))))
        })
    }

    /// Whether control can run off the end of some statements.
    fn all_complete(&self, statements: &'a [Stmt<'a>], scope: &'a Scope<'a>) -> bool {
        let Some((last, others)) = statements.split_last() else { return true };
        let is_plain = |statement: &Stmt| matches!(statement.kind, StmtKind::Expr(_));
        self.completes(last, scope)
            && others.iter().all(|statement| is_plain(statement) || self.completes(statement, scope))
    }

    fn completes(&self, statement: &'a Stmt<'a>, scope: &'a Scope<'a>) -> bool {
        match statement.kind {
            StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Break(_) | StmtKind::Continue => false,
            StmtKind::Expr(expr) => !self.never_returns(expr, scope),
            StmtKind::Block(body) => self.all_complete(body, scope),
            StmtKind::If(branches, otherwise) => {
                otherwise.is_none_or(|last| self.completes(last, scope))
                    || branches.iter().any(|(_, body)| self.completes(body, scope))
            }
            StmtKind::Loop(it) => {
                let is_endless = matches!(it.kind, LoopKind::While | LoopKind::DoWhile)
                    && it.test.is_none_or(|test| matches!(test.kind, ExprKind::Literal(Literal::Boolean(true))));
                !is_endless || breaks_out(&it.body, None)
            }
            StmtKind::Labeled(label, body) => self.completes(body, scope) || breaks_out(body, Some(label)),
            StmtKind::Try(it) => {
                let ends = self.completes(&it.block, scope)
                    || it.handler.as_ref().is_some_and(|handler| self.completes(handler, scope));
                ends && it.finalizer.as_ref().is_none_or(|finalizer| self.completes(finalizer, scope))
            }
            StmtKind::Switch(subject, cases) => {
                cases.iter().flat_map(|case| case.body).any(|inner| breaks_out(inner, None))
                    || cases.last().is_none_or(|last| self.all_complete(last.body, scope))
                    || !self.is_exhaustive(subject, cases, scope)
            }
            _ => true,
        }
    }

    pub(super) fn is_exhaustive(&self, subject: &'a Expr<'a>, cases: &'a [Case<'a>], scope: &'a Scope<'a>) -> bool {
        let Some(tests) = cases.iter().map(|case| case.test).collect::<Option<Vec<_>>>() else { return true };
        let units = self.units(self.expression(subject, scope, Context::default()));
        let is_unit = |ty: Ty<'a>| {
            matches!(
                self.structure(ty),
                Type::Literal(_) | Type::Enum(_) | Type::Keyword(Keyword::Null | Keyword::Undefined)
            )
        };
        if units.iter().any(|it| self.structure(it).is_opaque()) {
            self.doubt(Doubt::Narrowing);
            return true;
        }
        units.iter().all(|unit| {
            is_unit(unit)
                && tests.iter().any(|test| self.is_same(unit, self.expression(test, scope, Context::default())))
        })
    }

    /// A call of a function that is declared to return `never`.
    pub(super) fn never_returns(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> bool {
        let ExprKind::Call(call) = expr.kind else { return false };
        if call.callee.dotted_name().is_some_and(|name| name[..] == ["process", "exit"]) {
            return true;
        }
        self.written_effect(call, scope).is_some_and(|signature| self.expand(signature.result).is(Keyword::Never))
    }

    /// The signature of a called name, if its result is written: only then can it end or narrow the flow.
    pub(super) fn written_effect(&self, call: &'a Call<'a>, scope: &'a Scope<'a>) -> Option<&'a Signature<'a>> {
        let (root, path) = call.callee.member_chain();
        let callee = match (root.kind, &path[..]) {
            (ExprKind::This, [name]) => self.quietly(|| self.property_type(self.this_value(scope), name.text))?,
            (ExprKind::Ident(_), _) => {
                let symbol =
                    self.follow(self.expression_entity(scope, call.callee, Meaning::Value)?, Meaning::Value)?;
                let declaration = symbol.declaration(Meaning::Value)?;
                if matches!(declaration.kind, crate::bind::DeclarationKind::Function(_)) {
                    self.type_of(symbol)
                } else {
                    self.annotation(declaration)?
                }
            }
            _ => return None,
        };
        self.quietly(|| self.signatures(callee, MemberKind::Call))?
            .first()
            .copied()
            .filter(|signature| !matches!(signature.result, Type::Lazy(_)))
    }
}

fn find_returns<'a>(statement: &'a Stmt<'a>, values: &mut SmallVec<[&'a Expr<'a>; 4]>, has_bare_return: &mut bool) {
    match statement.kind {
        StmtKind::Return(Some(value)) => values.push(value),
        StmtKind::Return(None) => *has_bare_return = true,
        _ => statement.each_statement(&mut |inner| find_returns(inner, values, has_bare_return)),
    }
}

/// Whether a `break` inside leaves the loop or `switch` around this statement, or the one with this label.
fn breaks_out<'a>(statement: &'a Stmt<'a>, label: Option<&str>) -> bool {
    let mut found = matches!(statement.kind, StmtKind::Break(target) if target == label);
    if label.is_some() || !matches!(statement.kind, StmtKind::Loop(_) | StmtKind::Switch(..)) {
        statement.each_statement(&mut |inner| found = found || breaks_out(inner, label));
    }
    found
}
