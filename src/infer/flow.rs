//! The type of a variable or a property at one place in a function, after the assignments and tests before it.
//!
//! It walks the statements once, from the top to that place. Each state is a lazy type, so only the assignments and
//! tests that reach the place are ever worked out. `None` is the state of code that cannot be reached.

use super::*;
use crate::bind::{Declaration, DeclarationKind, Scope, ScopeKind};
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::may_be_empty;
use crate::syntax::walk::Node;

/// `root.path`, where no root means `this`.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub root: Option<&'a Symbol<'a>>,
    pub path: &'a [&'a str],
}

/// How a reference gets its type from what is assigned to it.
#[derive(Clone, Copy)]
enum Typing<'a> {
    Declared(Ty<'a>),
    /// `let x;`
    Automatic,
}

type State<'a> = Option<Ty<'a>>;

struct Walk<'c, 'a> {
    checker: &'c Checker<'a>,
    scope: &'a Scope<'a>,
    reference: Reference<'a>,
    typing: Typing<'a>,
    position: u32,
    found: Option<State<'a>>,
    /// The states at each `break`, with its label, and at each `return`.
    breaks: Vec<(Option<&'a str>, Ty<'a>)>,
    returns: Types<'a>,
}

/// A step of a reference's path: `name` for `.name`, and for `[key]`, text that no name can be.
fn step_name<'a>(access: &Access<'a>, scope: &Scope<'a>) -> Option<&'a str> {
    let key = access.index.filter(|index| matches!(index.kind, ExprKind::Ident(_)));
    access
        .name
        .map(|name| name.text)
        .or_else(|| scope.file.text.get(key?.span.start as usize - 1..key?.span.end as usize))
}

/// Whether nothing before `position` in a function's body can have tested or changed the reference.
fn is_first_mention(reference: Reference, scope: &Scope, position: u32) -> bool {
    let ScopeKind::Body(body, statements) = scope.kind else { return false };
    let Some(current) = statements.get(statements.partition_point(|it| it.span.end <= position)) else { return false };
    let name = reference.root.map_or("this", |root| root.name);
    // A loop runs again after the code that follows the place.
    let is_straight = matches!(current.kind, StmtKind::Return(_) | StmtKind::Expr(_) | StmtKind::Variables(..));
    is_straight
        && scope.file.text.get(body.start as usize..position as usize).is_some_and(|before| !before.contains(name))
}

impl<'a> Reference<'a> {
    /// How many names `expr` is short of this reference, if it is the reference or a start of it.
    pub(super) fn distance(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Option<usize> {
        match expr.kind {
            ExprKind::Paren(inner) | ExprKind::NonNull(inner) => self.distance(inner, scope),
            ExprKind::This => self.root.is_none().then_some(self.path.len()),
            ExprKind::Ident(name) => {
                let root = self.root.filter(|root| root.name == name)?;
                scope
                    .innermost(expr.span.start)
                    .symbol(name, Meaning::Value)
                    .is_none_or(|found| found.is(root))
                    .then_some(self.path.len())
            }
            ExprKind::Member(access) => {
                let name = step_name(access, scope).filter(|name| self.path.contains(name))?;
                let left = self.distance(access.object, scope)?.checked_sub(1)?;
                (self.path[self.path.len() - 1 - left] == name).then_some(left)
            }
            _ => None,
        }
    }

    pub(super) fn is(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> bool {
        self.distance(expr, scope) == Some(0)
    }
}

impl<'a> Checker<'a> {
    pub(super) fn variable(&self, expr: &'a Expr<'a>, symbol: &'a Symbol<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        use DeclarationKind::*;
        let reference = Reference { root: Some(symbol), path: &[] };
        let declaration = symbol
            .declaration(Meaning::Value)
            .filter(|it| matches!(it.kind, Variable(..) | LoopVariable(..) | Parameter(_) | Caught(_) | Import(_)));
        let Some(declaration) = declaration else { return self.reference_to(symbol) };
        if symbol.scope.container().is(scope.container()) && self.is_automatic(declaration) {
            let ty = self.force(self.flow(
                reference,
                Typing::Automatic,
                keyword(Keyword::Undefined),
                scope.container(),
                expr.span.start,
            ));
            return self.map_units(ty, |unit, _| {
                Some(if matches!(unit, Type::Array(element) if element.is(Keyword::Never)) {
                    self.array(keyword(Keyword::Any))
                } else {
                    unit
                })
            });
        }
        self.flow_once(expr, reference, self.reference_to(symbol), scope)
    }

    fn is_automatic(&self, declaration: &Declaration<'a>) -> bool {
        let DeclarationKind::Variable(kind, variable @ Declarator { pattern: Pattern::Name(_), .. }) = declaration.kind
        else {
            return false;
        };
        let is_empty = |value: &Expr| {
            matches!(value.kind, ExprKind::Array([]))
                || (kind != VariableKind::Const && matches!(value.kind, ExprKind::Null | ExprKind::Ident("undefined")))
        };
        (variable.value.is_none() || declaration.value_if(|text| may_be_empty(text, '[')).is_some_and(is_empty))
            && !declaration.modifiers.intersects(Modifiers::EXPORT | Modifiers::DECLARE)
            && !declaration.scope.file.parsed.language.is_ambient
            && self.follows_assignments(declaration.scope)
            && self.annotation(declaration).is_none()
    }

    /// The type of `this` or `a.b` where `expr` stands.
    pub(super) fn narrowed(&self, expr: &'a Expr<'a>, declared: Ty<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let (mut root, mut path) = (expr, SmallVec::<[&str; 4]>::new());
        while let ExprKind::Member(access) = root.kind
            && let Some(name) = step_name(access, scope).filter(|_| path.len() < 16)
        {
            path.insert(0, name);
            root = access.object;
        }
        let root = match root.kind {
            _ if scope.container().parent.is_none() => return declared,
            ExprKind::This => None,
            ExprKind::Ident(name) => Some(
                scope
                    .innermost(root.span.start)
                    .symbol(name, Meaning::Value)
                    .unwrap_or_else(|| Symbol::new(name, scope, None)),
            ),
            _ => return declared,
        };
        let path = self.list(&path);
        self.flow_once(expr, Reference { root, path }, declared, scope)
    }

    /// A test names references whose own types depend on earlier tests, which must not multiply.
    fn flow_once(
        &self,
        expr: &'a Expr<'a>,
        reference: Reference<'a>,
        declared: Ty<'a>,
        scope: &'a Scope<'a>,
    ) -> Ty<'a> {
        let flow = || self.force(self.flow_in(reference, declared, scope, expr.span.start));
        self.try_memoized(self.memo_of(expr, scope, 3), flow).unwrap_or(declared)
    }

    fn flow_in(&self, reference: Reference<'a>, declared: Ty<'a>, scope: &'a Scope<'a>, position: u32) -> Ty<'a> {
        let scope = scope.container();
        let function = scope
            .ancestors()
            .find(|it| it.context().is_some())
            .filter(|it| it.is(scope) || scope.parent.is_some_and(|parent| parent.is(it)));
        // A function expression sees a variable that no longer changes as it was where the function was made.
        let initial = match (reference, function.and_then(|it| Some((it.parent?, it.context()?.function)))) {
            (Reference { root: Some(root), path: [] }, Some((outer, function)))
                if outer.ancestors().any(|it| it.is(root.scope)) && root.scope.parent.is_some() =>
            {
                let stays = !self.is_reassigned(
                    root,
                    Span::new(
                        function.span.start,
                        root.scope.ancestors().find_map(|it| it.context()).map_or(u32::MAX, |it| it.function.span.end),
                    ),
                );
                if stays && !matches!(outer.kind, ScopeKind::Member(_)) {
                    self.lazy(move |checker| checker.flow_in(reference, declared, outer, function.span.start))
                } else {
                    declared
                }
            }
            _ => declared,
        };
        self.flow(reference, Typing::Declared(declared), initial, scope, position)
    }

    /// Reads the text for `name =`, `name++` and their like, which errs on the safe side.
    pub(super) fn is_reassigned(&self, symbol: &'a Symbol<'a>, span: Span) -> bool {
        let text = symbol.scope.file.text;
        let text = &text[span.start as usize..(span.end as usize).min(text.len())];
        let is_const =
            symbol.declarations().any(|it| matches!(it.kind, DeclarationKind::Variable(VariableKind::Const, _)));
        !is_const
            && text.match_indices(symbol.name).any(|(at, name)| {
                let after =
                    text[at + name.len()..].trim_start().trim_start_matches(['|', '&', '?', '+', '-']).as_bytes();
                let is_whole = !text[..at].ends_with(|c: char| c.is_alphanumeric() || matches!(c, '.' | '_' | '$'));
                is_whole
                    && matches!(after, [b'=', next, ..] if !matches!(next, b'=' | b'>'))
                    && symbol.declarations().all(|it| it.key.span.start != span.start + at as u32)
            })
    }

    /// What a property holds after a constructor has run.
    pub(super) fn flow_to_end(&self, reference: Reference<'a>, initial: Ty<'a>, body: &'a Scope<'a>) -> Ty<'a> {
        let mut walk = Walk::new(self, body, reference, Typing::Automatic, u32::MAX);
        let end = walk.statements(body.statements(), Some(initial));
        let ty = self.force(
            walk.join(walk.returns.iter().map(|it| Some(*it)).chain([end])).unwrap_or(keyword(Keyword::Undefined)),
        );
        self.map_units(ty, |unit, _| {
            Some(if matches!(unit, Type::Array(element) if element.is(Keyword::Never)) {
                self.array(keyword(Keyword::Any))
            } else {
                unit
            })
        })
    }

    fn flow(
        &self,
        reference: Reference<'a>,
        typing: Typing<'a>,
        initial: Ty<'a>,
        scope: &'a Scope<'a>,
        position: u32,
    ) -> Ty<'a> {
        if matches!(typing, Typing::Declared(_)) && is_first_mention(reference, scope, position) {
            return initial;
        }
        let mut walk = Walk::new(self, scope, reference, typing, position);
        match (scope.context().map(|context| context.function.body), scope.statements()) {
            (Some(FunctionBody::Expr(value)), _) if value.span.contains(position) => {
                _ = walk.expression(scope.file.parsed.expr(value), Some(initial))
            }
            // At the top of a file only a constant's own statement and the one at hand are worth reading.
            (_, all) if scope.parent.is_none() && matches!(typing, Typing::Declared(_)) => {
                let at = |position: u32| {
                    all.get(all.partition_point(|it| it.span.end <= position)).filter(|it| it.span.contains(position))
                };
                let own = reference
                    .root
                    .and_then(|root| root.declaration(Meaning::Value))
                    .filter(|it| it.scope.is(scope) && it.key.span.start < position && !it.is_alias());
                let state = own
                    .and_then(|it| at(it.key.span.start))
                    .map_or(Some(initial), |own| walk.statement(own, Some(initial)));
                let is_constant =
                    own.is_some_and(|it| matches!(it.kind, DeclarationKind::Variable(VariableKind::Const, _)));
                let state = if is_constant
                    || !reference.root.zip(own).is_some_and(|(root, own)| {
                        self.is_reassigned(
                            root,
                            Span::new(own.key.span.start, position.min(own.key.span.start + 20_000)),
                        )
                    }) {
                    state
                } else {
                    Some(initial)
                };
                at(position).map(|current| walk.statement(current, state));
            }
            (_, all) => _ = walk.statements(all, Some(initial)),
        }
        walk.found.flatten().unwrap_or(initial)
    }

    /// The members of a declared union that an assigned value can be.
    fn reduced(&self, declared: Ty<'a>, assigned: impl FnOnce() -> Ty<'a>) -> Ty<'a> {
        let units = self.units(declared);
        if units.len() < 2 {
            return declared;
        }
        let assigned = self.force(assigned());
        let given = self.units(assigned);
        let has_one_kind = units.iter().filter(|it| !self.structure(it).is_nullish()).count() == 1;
        let reduced = self.map_units(declared, |unit, structure| {
            let fits = |given: &Ty<'a>| match self.structure(given) {
                value if value.is_any() => true,
                value if value.is_nullish() => {
                    structure.is_nullish() && self.is_assignable(value, structure) == Some(true)
                }
                Type::Named(Named {
                    is_typeof: false,
                    root: Root::Symbol(_) | Root::Module(..) | Root::Global("InstanceType" | "NonNullable"),
                    ..
                }) if has_one_kind => !structure.is_nullish(),
                value if has_one_kind && !value.is_opaque() => !structure.is_nullish(),
                _ => self.is_assignable(given, unit).unwrap_or_else(|| {
                    self.doubt(Doubt::Narrowing);
                    true
                }),
            };
            given.iter().any(fits).then_some(unit)
        });
        match (assigned, self.structure(reduced)) {
            (_, Type::Keyword(Keyword::Never)) => declared,
            (Type::Fresh(_), Type::Literal(Literal::Boolean(_))) => assigned,
            _ => reduced,
        }
    }
}

impl<'c, 'a> Walk<'c, 'a> {
    fn new(
        checker: &'c Checker<'a>,
        scope: &'a Scope<'a>,
        reference: Reference<'a>,
        typing: Typing<'a>,
        position: u32,
    ) -> Self {
        Walk { checker, scope, reference, typing, position, found: None, breaks: Vec::new(), returns: Types::new() }
    }

    fn join(&self, states: impl IntoIterator<Item = State<'a>>) -> State<'a> {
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

    fn statements(&mut self, statements: &'a [Stmt<'a>], mut state: State<'a>) -> State<'a> {
        for statement in statements {
            if self.found.is_some() {
                break;
            }
            state = self.statement(statement, state);
        }
        state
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
        let name = self.reference.root.map_or("this", |root| root.name);
        if statement.span.of(self.scope.file.text).contains(name) {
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

    fn statement(&mut self, statement: &'a Stmt<'a>, state: State<'a>) -> State<'a> {
        if self.checker.step(|| ()).is_none() {
            self.found = Some(Some(keyword(Keyword::Unresolved)));
        }
        match statement.kind {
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

    fn expression(&mut self, expr: &'a Expr<'a>, mut state: State<'a>) -> State<'a> {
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
