//! Follows one reference through a function's statements.
//!
//! It walks the statements once, from the top to that place. Each state is a lazy type, so only the assignments and
//! tests that reach the place are ever worked out. `None` is the state of code that cannot be reached.

use super::flow::{Reference, Typing};
use super::*;
use crate::bind::{Scope, ScopeKind};
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::vector;
use crate::syntax::walk::Node;

type State<'a> = Option<Ty<'a>>;

pub(super) struct Walk<'c, 'a> {
    checker: &'c Checker<'a>,
    scope: &'a Scope<'a>,
    reference: Reference<'a>,
    typing: Typing<'a>,
    position: u32,
    pub found: Option<State<'a>>,
    /// The states at each `break`, with its label, and at each `return`.
    breaks: Vec<(Option<&'a str>, Ty<'a>)>,
    pub returns: Types<'a>,
}

impl<'c, 'a> Walk<'c, 'a> {
    pub(super) fn new(
        checker: &'c Checker<'a>,
        scope: &'a Scope<'a>,
        reference: Reference<'a>,
        typing: Typing<'a>,
        position: u32,
    ) -> Self {
        Walk { checker, scope, reference, typing, position, found: None, breaks: Vec::new(), returns: Types::new() }
    }

    pub(super) fn join(&self, states: impl IntoIterator<Item = State<'a>>) -> State<'a> {
        let mut types: Types = states.into_iter().flatten().collect();
        types.dedup_by(|a, b| std::ptr::eq(*a, *b));
        let (types, typing) = (self.checker.list(&types), self.typing);
        match types {
            [] | [_] => types.first().copied(),
            _ => Some(self.checker.lazy(move |checker| match typing {
                Typing::Declared(declared) => checker.rejoined(declared, types),
                Typing::Automatic => checker.join_automatic(types),
            })),
        }
    }

    fn narrow(&self, state: State<'a>, condition: &'a Expr<'a>, holds: bool) -> State<'a> {
        let (ty, reference, scope) = (state?, self.reference, self.scope);
        if matches!(condition.kind, ExprKind::Literal(Literal::Boolean(value)) if value != holds) {
            return None;
        }
        Some(self.checker.lazy(move |checker| checker.narrow(reference, ty, condition, holds, scope)))
    }

    pub(super) fn statements(&mut self, statements: &'a [Stmt<'a>], mut state: State<'a>) -> State<'a> {
        for statement in statements {
            if self.found.is_some() {
                break;
            }
            state = self.statement(statement, state);
        }
        state
    }

    /// `false` is sure: the code there is not the place, and does not name the reference.
    #[inline]
    fn is_touched_by(&self, span: Span) -> bool {
        let name = self.reference.root.map_or("this", |root| root.name);
        span.contains(self.position) || vector::has_word(self.scope.file.text, span, name)
    }

    /// Whether the state can be another after a statement than before it.
    fn matters(&self, statement: &'a Stmt<'a>) -> bool {
        let leaves = |inner: &'a Stmt<'a>| match inner.kind {
            StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Break(_) | StmtKind::Continue => true,
            StmtKind::Block([.., Stmt { kind: StmtKind::Expr(last), .. }]) => {
                self.checker.never_returns(last, self.scope)
            }
            _ => false,
        };
        fn any<'a>(statement: &'a Stmt<'a>, test: &dyn Fn(&'a Stmt<'a>) -> bool) -> bool {
            let mut found = test(statement);
            statement.each_statement(&mut |inner| found = found || any(inner, test));
            found
        }
        statement.span.contains(self.position) || !self.assignments_in(statement).is_empty() || any(statement, &leaves)
    }

    /// The declarations and expressions in a statement that change the reference.
    fn assignments_in(&self, statement: &'a Stmt<'a>) -> SmallVec<[Node<'a>; 2]> {
        let mut found = SmallVec::new();
        if self.is_touched_by(statement.span) {
            Node::Stmt(statement).descend(&self.scope.file.parsed, &mut |node| {
                let changes = match node {
                    Node::Expr(expr) => self.changes(expr),
                    Node::Stmt(inner) => matches!(inner.kind, StmtKind::Variables(VariableKind::Var, list) if list.iter().any(|it| self.declares(it))),
                };
                found.extend(changes.then_some(node));
                true
            });
        }
        found
    }

    fn declares(&self, variable: &Declarator<'a>) -> bool {
        let root = self.reference.root.filter(|_| self.reference.path.is_empty());
        root.zip(variable.pattern.name()).is_some_and(|(root, name)| {
            name.text == root.name && root.declarations().any(|it| it.key.span == name.span)
        })
    }

    fn changes(&self, expr: &'a Expr<'a>) -> bool {
        let is_changed = |target: &&'a Expr<'a>| self.reference.distance(target, self.scope).is_some();
        match expr.kind {
            ExprKind::Assign(_, &Expr { kind: ExprKind::Targets(targets), .. }, _) => targets.iter().any(is_changed),
            ExprKind::Assign(_, target, _) | ExprKind::Update(target) if is_changed(&target) => true,
            _ => !self.added_elements(expr).is_empty(),
        }
    }

    /// The values that `xs.push(a)` or `xs[i] = a` adds to an array with no declared type.
    fn added_elements(&self, expr: &'a Expr<'a>) -> &'a [&'a Expr<'a>] {
        match &expr.kind {
            _ if !matches!(self.typing, Typing::Automatic) => &[],
            ExprKind::Call(call)
                if call.callee.as_member().is_some_and(|(list, name)| {
                    matches!(name.text, "push" | "unshift") && self.reference.is(list, self.scope)
                }) =>
            {
                call.arguments
            }
            ExprKind::Assign(AssignOp::Assign, Expr { kind: ExprKind::Member(access), .. }, value)
                if access.index.is_some() && self.reference.is(access.object, self.scope) =>
            {
                std::slice::from_ref(value)
            }
            _ => &[],
        }
    }

    pub(super) fn statement(&mut self, statement: &'a Stmt<'a>, state: State<'a>) -> State<'a> {
        if self.checker.step(|| ()).is_none() {
            self.found = Some(Some(keyword(Keyword::Unresolved)));
        }
        match statement.kind {
            StmtKind::Variables(..) | StmtKind::Expr(_) if !self.is_touched_by(statement.span) => state,
            StmtKind::Variables(_, list) => list.iter().fold(state, |state, variable| self.variable(variable, state)),
            StmtKind::Expr(expr) => {
                let (ty, reference, scope) = (self.expression(expr, state)?, self.reference, self.scope);
                let ExprKind::Call(call) = expr.kind else { return Some(ty) };
                let is_mentioned = call
                    .arguments
                    .iter()
                    .any(|it| it.span.of(scope.file.text).contains(reference.root.map_or("this", |root| root.name)));
                Some(if is_mentioned {
                    self.checker.lazy(move |checker| checker.asserted(reference, ty, call, scope))
                } else {
                    ty
                })
            }
            StmtKind::Return(value) => {
                let state = value.map_or(state, |value| self.expression(value, state));
                self.returns.extend(state);
                None
            }
            StmtKind::Throw(value) => self.expression(value, state).and(None),
            StmtKind::Break(label) => {
                self.breaks.extend(state.map(|state| (label, state)));
                None
            }
            StmtKind::Continue => None,
            StmtKind::Block(body @ [.., Stmt { kind: StmtKind::Expr(last), .. }]) => self
                .statements(body, state)
                .filter(|_| self.found.is_some() || !self.checker.never_returns(last, self.scope)),
            StmtKind::Block(body) => self.statements(body, state),
            StmtKind::If(..) | StmtKind::Loop(_) | StmtKind::Switch(..) | StmtKind::Try(_) | StmtKind::Labeled(..)
                if self.matters(statement) =>
            {
                self.branching(statement, state)
            }
            _ => {
                self.arrive(statement.span, state);
                state
            }
        }
    }

    fn arrive(&mut self, span: Span, state: State<'a>) {
        if span.contains(self.position) && self.found.is_none() {
            self.found = Some(state);
        }
    }

    fn variable(&mut self, variable: &'a Declarator<'a>, state: State<'a>) -> State<'a> {
        let (parsed, is_own) = (&self.scope.file.parsed, self.declares(variable));
        match variable.value {
            Some(value) if is_own && !value.span.contains(self.position) => {
                let has_one_type = matches!(self.typing, Typing::Declared(declared) if !matches!(declared, Type::Scoped(_) | Type::Union(_) | Type::Keyword(Keyword::Boolean)));
                if has_one_type { self.reset() } else { state.map(|_| self.assigned(parsed.expr(value))) }
            }
            Some(value) if value.span.contains(self.position) || self.scope.parent.is_some() => {
                self.expression(parsed.expr(value), state)
            }
            _ => state,
        }
    }

    fn reset(&self) -> State<'a> {
        let Typing::Declared(declared) = self.typing else {
            return Some(self.checker.lazy(|checker| checker.unresolved(Doubt::Complex)));
        };
        Some(declared)
    }

    fn assigned(&self, value: &'a Expr<'a>) -> Ty<'a> {
        let (scope, typing) = (self.scope, self.typing);
        self.checker.lazy(move |checker| match typing {
            Typing::Declared(declared) => {
                checker.reduced(declared, || checker.assigned_once(value, scope, Some(declared)))
            }
            Typing::Automatic if matches!(value.kind, ExprKind::Array([])) => checker.array(keyword(Keyword::Never)),
            Typing::Automatic => checker.widen_literals(checker.assigned_once(value, scope, None)),
        })
    }

    fn branching(&mut self, statement: &'a Stmt<'a>, mut state: State<'a>) -> State<'a> {
        let first_break = self.breaks.len();
        let mut ends = SmallVec::<[State; 4]>::new();
        let mut label = None;
        match statement.kind {
            StmtKind::If(branches, otherwise) => {
                for (test, body) in branches {
                    state = self.expression(test, state);
                    ends.push(self.statement(body, self.narrow(state, test, true)));
                    state = self.narrow(state, test, false);
                }
                ends.push(otherwise.map_or(state, |last| self.statement(last, state)));
                return self.join(ends);
            }
            StmtKind::Try(it) => {
                let midway = self.with_changes(&it.block, state);
                ends.extend([
                    self.statement(&it.block, state),
                    it.handler.as_ref().and_then(|handler| self.statement(handler, midway)),
                ]);
                let state = self.join(ends);
                return it.finalizer.as_ref().map_or(state, |last| {
                    self.statement(
                        last,
                        if last.span.contains(self.position) { self.join([state, midway]) } else { state },
                    )
                });
            }
            StmtKind::Loop(it) => ends.push(self.repeat(statement, it, state)),
            StmtKind::Switch(subject, cases) => ends.extend(self.switch(subject, cases, state)),
            StmtKind::Labeled(name, body) => {
                label = Some(name);
                ends.push(self.statement(body, state));
            }
            _ => {}
        }
        ends.extend(
            self.breaks.extract_if(first_break.., |(target, _)| *target == label).map(|(_, state)| Some(state)),
        );
        self.join(ends)
    }

    /// A state together with all that a statement may change it to.
    fn with_changes(&self, statement: &'a Stmt<'a>, state: State<'a>) -> State<'a> {
        let changed = self.assignments_in(statement).into_iter().map(|node| match node {
            Node::Expr(expr) => self.changed(expr, state),
            Node::Stmt(&Stmt { kind: StmtKind::Variables(_, list), .. }) => {
                list.iter().find(|it| self.declares(it))?.value.map(|it| self.assigned(self.scope.file.parsed.expr(it)))
            }
            Node::Stmt(_) => None,
        });
        state.and_then(|_| self.join([state].into_iter().chain(changed)))
    }

    fn repeat(&mut self, statement: &'a Stmt<'a>, head: &'a Loop<'a>, state: State<'a>) -> State<'a> {
        let is_conditional = matches!(head.kind, LoopKind::While | LoopKind::DoWhile);
        let state = if is_conditional {
            head.init.as_ref().map_or(state, |init| self.statement(init, state))
        } else {
            head.test.map_or(state, |subject| self.expression(subject, state))
        };
        let is_inner = self.reference.root.is_some_and(|root| {
            root.declarations().all(|it| head.body.span.contains(it.key.span.start))
                && matches!(root.scope.kind, ScopeKind::Block(_))
        });
        let top = if is_inner { state } else { self.with_changes(statement, state) };
        let test = head.test.filter(|_| is_conditional);
        if head.kind == LoopKind::DoWhile {
            let end = self.statement(&head.body, top);
            return test.and_then(|test| {
                let tested = self.expression(test, end);
                self.narrow(tested, test, false)
            });
        }
        let tested = test.map_or(top, |test| self.expression(test, top));
        self.statement(&head.body, test.map_or(tested, |test| self.narrow(tested, test, true)));
        head.update.map(|update| self.expression(update, top));
        if is_conditional { test.and_then(|test| self.narrow(tested, test, false)) } else { top }
    }

    fn switch(&mut self, subject: &'a Expr<'a>, cases: &'a [Case<'a>], state: State<'a>) -> [State<'a>; 2] {
        let (state, arena) = (self.expression(subject, state), self.checker.arena);
        let matching = |test: &'a Expr<'a>| match subject.kind {
            ExprKind::Literal(Literal::Boolean(true)) => test,
            _ => arena.alloc(Expr {
                span: subject.span,
                kind: ExprKind::Binary(subject, arena.alloc_slice_copy(&[(BinaryOp::EqEqEq, test)])),
            }),
        };
        let unmatched = cases
            .iter()
            .filter_map(|case| case.test)
            .fold(state, |state, test| self.narrow(state, matching(test), false));
        let mut falling = None;
        for case in cases {
            let entry = case.test.map_or(unmatched, |test| self.narrow(state, matching(test), true));
            falling = self.statements(case.body, self.join([falling, entry]));
        }
        let may_skip = cases.iter().all(|case| case.test.is_some())
            && !(matches!(self.typing, Typing::Automatic) && self.checker.is_exhaustive(subject, cases, self.scope));
        [falling, unmatched.filter(|_| may_skip)]
    }

    pub(super) fn expression(&mut self, expr: &'a Expr<'a>, mut state: State<'a>) -> State<'a> {
        let is_here = expr.span.contains(self.position);
        if self.found.is_some()
            || (is_here
                && (self.reference.is(expr, self.scope)
                    || matches!(expr.kind, ExprKind::Function(_) | ExprKind::Class(_))))
        {
            self.arrive(expr.span, state);
            return state;
        }
        let before = state;
        match expr.kind {
            ExprKind::Conditional([test, then, otherwise]) => {
                state = self.expression(test, state);
                let [when_true, when_false] =
                    [true, false].map(|holds| if is_here { self.narrow(state, test, holds) } else { state });
                let ends = [self.expression(then, when_true), self.expression(otherwise, when_false)];
                return self.join(ends);
            }
            ExprKind::Binary(first, rest) => {
                state = self.expression(first, state);
                for (index, &(operator, right)) in rest.iter().enumerate() {
                    let holds = [BinaryOp::LogicalOr, BinaryOp::LogicalAnd]
                        .iter()
                        .position(|it| *it == operator)
                        .filter(|_| right.span.contains(self.position));
                    let left = || Expr::chain(self.checker.arena, first, &rest[..index]);
                    let after =
                        self.expression(right, holds.map_or(state, |holds| self.narrow(state, left(), holds == 1)));
                    state = if operator.may_short_circuit() { self.join([state, after]) } else { after };
                }
                return state;
            }
            ExprKind::Assign(AssignOp::Assign, target, value) if !target.span.contains(self.position) => {
                if let ExprKind::Member(access) = target.kind {
                    state = self.expression(access.object, state);
                }
                state = self.expression(value, state);
            }
            _ => expr.each_child(&mut |child| state = self.expression(child, state)),
        }
        self.arrive(expr.span, before);
        if self.changes(expr) { self.changed(expr, state) } else { state }
    }

    /// The state after an expression that [`Walk::changes`] the reference.
    fn changed(&self, expr: &'a Expr<'a>, state: State<'a>) -> State<'a> {
        let (ty, scope, added) = (state?, self.scope, self.added_elements(expr));
        match expr.kind {
            _ if !added.is_empty() => Some(self.checker.lazy(move |checker| checker.with_elements(ty, added, scope))),
            ExprKind::Assign(operator, target, value) if self.reference.is(target, scope) => match operator {
                AssignOp::Assign => Some(self.assigned(value)),
                AssignOp::OrAssign | AssignOp::NullishAssign => self.join([
                    Some(self.checker.lazy(move |checker| checker.non_nullable(ty))),
                    Some(self.assigned(value)),
                ]),
                _ => Some(self.checker.lazy(move |checker| checker.base_of_literal(ty))),
            },
            ExprKind::Update(_) => Some(self.checker.lazy(move |checker| checker.base_of_literal(ty))),
            _ => self.reset(),
        }
    }
}

impl<'a> Checker<'a> {
    /// In a loop, a value may depend on its own assignment, which then adds nothing.
    fn assigned_once(&self, value: &'a Expr<'a>, scope: &'a Scope<'a>, expected: Option<Ty<'a>>) -> Ty<'a> {
        let this = if let Type::This(class) = *self.quietly(|| self.this_value(scope)) {
            Some(crate::bind::This::Instance(class))
        } else {
            None
        };
        let compute = || {
            self.force(self.expression(value.assigned_value(), scope, Context { this, ..Context::expecting(expected) }))
        };
        self.try_memoized(self.memo_of(value, scope, 1 + usize::from(expected.is_some())), compute)
            .unwrap_or(keyword(Keyword::Never))
    }

    /// An array that began as `[]` is marked by a `never` among its elements.
    fn growing_elements(&self, ty: Ty<'a>) -> Option<&'a [Ty<'a>]> {
        match self.force(ty) {
            Type::Array(element @ Type::Keyword(Keyword::Never)) => Some(std::slice::from_ref(element)),
            Type::Array(Type::Union(elements @ [Type::Keyword(Keyword::Never), ..])) => Some(elements),
            _ => None,
        }
    }

    fn growing(&self, elements: impl Iterator<Item = Ty<'a>>) -> Ty<'a> {
        let union = self.best_union(&elements.collect::<Types>());
        self.array(if union.is(Keyword::Never) {
            union
        } else {
            self.make(Type::Union(self.list(&[keyword(Keyword::Never), union])))
        })
    }

    fn with_elements(&self, ty: Ty<'a>, added: &'a [&'a Expr<'a>], scope: &'a Scope<'a>) -> Ty<'a> {
        let Some(elements) = self.growing_elements(ty) else { return ty };
        let added_type = |value: &&'a Expr<'a>| match value.kind {
            ExprKind::Spread(list) => self.iterated(self.assigned_once(list, scope, None), false),
            _ => self.base_of_literal(self.assigned_once(value, scope, None)),
        };
        self.growing(elements.iter().copied().chain(added.iter().map(added_type)))
    }

    fn join_automatic(&self, types: &[Ty<'a>]) -> Ty<'a> {
        let (arrays, mut others): (Types, Types) =
            types.iter().copied().partition(|it| self.growing_elements(it).is_some());
        if !arrays.is_empty() {
            others.push(self.growing(arrays.iter().filter_map(|it| self.growing_elements(it)).flatten().copied()));
        }
        self.best_union(&others)
    }
}
