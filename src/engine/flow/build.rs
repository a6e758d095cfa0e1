//! Builds the graph of one body from its statements. It asks for no type and binds no name.

use super::graph::{Assignment, Checkpoint, Detour, Flow, Graph, Node, Run, Step, Test, Value, last_name};
use super::mentions::can_narrow;
use crate::base::{Bump, Literal, Span};
use crate::bind::Scope;
use crate::syntax::ast::{
    Case, Declarator, Expr, ExprKind, Fragment, KeyKind, Loop, LoopKind, Pattern, Stmt, StmtKind, Try,
};
use smallvec::SmallVec;
use std::cell::{Cell, OnceCell};

/// The paths that lead to some place.
#[derive(Default, Clone)]
pub struct Paths<'a>(SmallVec<[Flow<'a>; 4]>);

impl<'a> Paths<'a> {
    pub fn of(flow: Option<Flow<'a>>) -> Self {
        Paths(flow.into_iter().collect())
    }

    /// A path that is there twice does no harm, so only the latest are searched.
    pub fn add(&mut self, flow: Option<Flow<'a>>) {
        let is_new = |flow: &Flow<'a>| !self.0.iter().rev().take(4).any(|own| own.is(flow));
        if let Some(flow) = flow.filter(is_new) {
            self.0.push(flow);
        }
    }

    pub fn append(&mut self, other: &Paths<'a>) {
        other.0.iter().for_each(|&flow| self.add(Some(flow)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum JumpTarget<'a> {
    Loop,
    Switch,
    Label(&'a str),
}

struct Jumps<'a> {
    target: JumpTarget<'a>,
    breaks: Paths<'a>,
    continues: Paths<'a>,
}

pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub scope: &'a Scope<'a>,
    start: Option<Flow<'a>>,
    /// `None` in code that cannot be reached.
    pub current: Option<Flow<'a>>,
    /// The nodes that change or assert something. An expression that adds none leaves the flow as it found it.
    pub changes: Vec<Flow<'a>>,
    all_changes: &'a Cell<&'a [Flow<'a>]>,
    /// The place in `jumps` of the outermost target of a jump, from 1. A `return` or a `throw` goes to 0.
    farthest_jump: usize,
    places: Vec<Checkpoint<'a>>,
    tests: Vec<&'a Test<'a>>,
    targets: Vec<&'a Expr<'a>>,
    pub inlines: Vec<Span>,
    run: Option<(&'a Run<'a>, u32)>,
    jumps: Vec<Jumps<'a>>,
    returns: Paths<'a>,
    /// Inside a `try`: every state that an exception can leave behind.
    throws: Option<Paths<'a>>,
}

impl<'a> Builder<'a> {
    pub fn new(arena: &'a Bump, scope: &'a Scope<'a>, start: Option<Flow<'a>>) -> Self {
        Builder {
            arena,
            scope,
            start,
            current: start,
            changes: Vec::new(),
            all_changes: arena.alloc(Cell::default()),
            farthest_jump: usize::MAX,
            places: Vec::new(),
            tests: Vec::new(),
            targets: Vec::new(),
            inlines: Vec::new(),
            run: None,
            jumps: Vec::new(),
            returns: Paths::default(),
            throws: None,
        }
    }

    pub fn finish(mut self, unit: &'a Scope<'a>, outer: Option<&'a Graph<'a>>) -> &'a Graph<'a> {
        let mut exits = std::mem::take(&mut self.returns);
        exits.add(self.current);
        self.all_changes.set(self.arena.alloc_slice_copy(&self.changes));
        self.places.sort_by_key(|place| place.start);
        self.arena.alloc(Graph {
            unit,
            scope: self.scope,
            outer,
            start: self.start,
            places: self.arena.alloc_slice_copy(&self.places),
            tests: self.arena.alloc_slice_copy(&self.tests),
            targets: self.arena.alloc_slice_copy(&self.targets),
            inlines: self.arena.alloc_slice_copy(&self.inlines),
            end: self.current,
            exit: self.join(&exits),
            mentions: OnceCell::new(),
        })
    }

    pub fn mark(&mut self, start: u32, unread: Option<&'a Fragment<'a>>) {
        self.places.push(Checkpoint { start, flow: self.current, unread });
    }

    /// A node that follows the current one.
    pub fn after(&self, step: Step<'a>) -> Option<Flow<'a>> {
        self.current.map(|before| Node::new(self.arena, step, Some(before), self.scope))
    }

    pub fn join(&self, paths: &Paths<'a>) -> Option<Flow<'a>> {
        match paths.0[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(Node::new(self.arena, Step::Join(self.kept(paths)), None, self.scope)),
        }
    }

    fn kept(&self, paths: &Paths<'a>) -> &'a [Flow<'a>] {
        paths.0.iter().for_each(|path| path.follow());
        self.arena.alloc_slice_copy(&paths.0)
    }

    pub fn new_test(&mut self, expr: &'a Expr<'a>, cases: &'a [Case<'a>], is_presence: bool) -> &'a Test<'a> {
        let test = &*self.arena.alloc(Test { expr, cases, is_presence, names: OnceCell::new() });
        self.tests.push(test);
        test
    }

    pub fn add_effect(&mut self, step: Step<'a>) {
        self.current = self.after(step);
        self.changes.extend(self.current);
    }

    /// Adds a step that changes a value.
    pub fn change(&mut self, step: Step<'a>) {
        self.add_effect(step);
        if let Some(throws) = &mut self.throws {
            throws.add(self.current);
        }
    }

    pub fn assign(&mut self, target: &'a Expr<'a>, value: Value<'a>) {
        let Some(before) = self.current else { return };
        let can_be_leapt = last_name(target).is_some() && !matches!(value, Value::KeyOf(_));
        self.run = can_be_leapt.then(|| match self.run {
            Some((run, place)) if run.last.get().is(before) => (run, place + 1),
            _ => (&*self.arena.alloc(Run { before, last: Cell::new(before), by_name: OnceCell::new() }), 0),
        });
        self.targets.push(target);
        self.change(Step::Assignment(self.arena.alloc(Assignment { target, value, run: self.run })));
        if let (Some((run, _)), Some(node)) = (self.run, self.current) {
            run.last.set(node);
        }
    }

    pub fn statements(&mut self, statements: &'a [Stmt<'a>]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) {
        self.mark(statement.span.start, None);
        if self.current.is_none() {
            return;
        }
        match statement.kind {
            StmtKind::Expr(expr) => self.expression_statement(expr),
            StmtKind::Variables(_, list) => list.iter().for_each(|variable| self.variable(variable)),
            StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => self.fragment(value),
            StmtKind::Class(class) => class.extends.into_iter().for_each(|base| self.fragment(base)),
            StmtKind::Return(value) => {
                value.into_iter().for_each(|value| self.expression(value));
                self.returns.add(self.current.take());
                self.farthest_jump = 0;
            }
            StmtKind::Throw(value) => {
                self.expression(value);
                (self.current, self.farthest_jump) = (None, 0);
            }
            StmtKind::If(branches, otherwise) => self.detour(|this| this.branches(branches, otherwise)),
            StmtKind::Block(body) => self.statements(body),
            StmtKind::Loop(it) => self.repeat(it),
            StmtKind::Switch(subject, cases) => self.detour(|this| this.switch(subject, cases)),
            StmtKind::Try(it) => self.attempt(it),
            StmtKind::Labeled(label, body) => {
                let mut ends = self.with_jumps(JumpTarget::Label(label), |this| this.statement(body)).breaks;
                ends.add(self.current);
                self.current = self.join(&ends);
            }
            StmtKind::Break(label) => self.jump(label, false),
            StmtKind::Continue(label) => self.jump(label, true),
            StmtKind::Import(_)
            | StmtKind::Export(_)
            | StmtKind::ExportAsNamespace(_)
            | StmtKind::Alias(..)
            | StmtKind::Function(_)
            | StmtKind::Interface(_)
            | StmtKind::TypeAlias(_)
            | StmtKind::Enum(_)
            | StmtKind::Namespace(_)
            | StmtKind::Empty => {}
        }
    }

    fn variable(&mut self, variable: &'a Declarator<'a>) {
        let Some(value) = variable.value else { return };
        self.pattern_values(variable.pattern);
        self.fragment(value);
        self.declare(variable.pattern, Value::Initial(variable.pattern.name().map(|_| value)));
    }

    fn declare(&mut self, pattern: Pattern<'a>, value: Value<'a>) {
        let arena = self.arena;
        pattern.each_name(&mut |name| {
            self.assign(arena.alloc(Expr { span: name.span, kind: ExprKind::Ident(name.text) }), value);
        });
    }

    /// The defaults and the computed keys of a pattern.
    pub fn pattern_values(&mut self, pattern: Pattern<'a>) {
        for part in pattern.parts() {
            if let Some(KeyKind::Computed(key)) = part.key.map(|key| key.kind) {
                self.fragment(key);
            }
            self.default_value(part.default);
            self.pattern_values(part.pattern);
        }
    }

    pub fn default_value(&mut self, value: Option<&'a Fragment<'a>>) {
        let Some(value) = value else { return };
        let mut ends = Paths::of(self.current);
        self.fragment(value);
        ends.add(self.current);
        self.current = self.join(&ends);
    }

    fn detour(&mut self, work: impl FnOnce(&mut Self)) {
        let (entry, first) = (self.current, self.changes.len());
        let outer = std::mem::replace(&mut self.farthest_jump, usize::MAX);
        work(self);
        if let Some(entry) = entry.filter(|_| self.farthest_jump > self.jumps.len()) {
            entry.follow();
            let detour = Detour { entry, changes: self.all_changes, inside: first..self.changes.len() };
            self.current = self.after(Step::Rejoin(self.arena.alloc(detour)));
        }
        self.farthest_jump = self.farthest_jump.min(outer);
    }

    fn branches(&mut self, branches: &'a [(&'a Expr<'a>, Stmt<'a>)], otherwise: Option<&'a Stmt<'a>>) {
        let mut ends = Paths::default();
        for (test, body) in branches {
            let (yes, no) = self.condition(test, false);
            self.current = self.join(&yes);
            self.statement(body);
            ends.add(self.current);
            self.current = self.join(&no);
        }
        otherwise.into_iter().for_each(|body| self.statement(body));
        ends.add(self.current);
        self.current = self.join(&ends);
    }

    fn with_jumps(&mut self, target: JumpTarget<'a>, work: impl FnOnce(&mut Self)) -> Jumps<'a> {
        let none = || Jumps { target, breaks: Paths::default(), continues: Paths::default() };
        self.jumps.push(none());
        work(self);
        self.jumps.pop().unwrap_or_else(none)
    }

    fn jump(&mut self, label: Option<&'a str>, continues: bool) {
        let found = self.jumps.iter().rposition(|jumps| match (jumps.target, label) {
            (JumpTarget::Label(own), _) => Some(own) == label,
            (target, None) => target == JumpTarget::Loop || !continues,
            (_, Some(_)) => false,
        });
        let Some(found) = found else { return };
        let flow = self.current.take();
        self.farthest_jump = self.farthest_jump.min(found + 1);
        if !continues {
            return self.jumps[found].breaks.add(flow);
        }
        if let Some(jumps) = self.jumps[found..].iter_mut().find(|jumps| jumps.target == JumpTarget::Loop) {
            jumps.continues.add(flow);
        }
    }

    fn repeat(&mut self, it: &'a Loop<'a>) {
        let goes_over = !matches!(it.kind, LoopKind::While | LoopKind::DoWhile);
        match goes_over {
            true => it.test.into_iter().for_each(|subject| self.expression(subject)),
            false => it.init.iter().for_each(|init| self.statement(init)),
        }
        self.current = self.after(Step::Loop(Cell::new(&[])));
        let (head, mut ends) = (self.current, Paths::default());
        if goes_over {
            ends.add(head);
            self.loop_target(it);
        } else if it.kind == LoopKind::While {
            self.loop_test(it, &mut ends);
        }
        let Jumps { breaks, continues: mut again, .. } =
            self.with_jumps(JumpTarget::Loop, |this| this.statement(&it.body));
        again.add(self.current);
        ends.append(&breaks);
        if it.update.is_some() || it.kind == LoopKind::DoWhile {
            self.current = self.join(&again);
            match it.update {
                Some(update) => self.expression(update),
                None => self.loop_test(it, &mut ends),
            }
            again = Paths::of(self.current);
        }
        if let Some(Node { step: Step::Loop(rounds), .. }) = head {
            rounds.set(self.kept(&again));
        }
        self.current = self.join(&ends);
    }

    fn loop_test(&mut self, it: &'a Loop<'a>, ends: &mut Paths<'a>) {
        let Some(test) = it.test else { return };
        let (yes, no) = self.condition(test, false);
        ends.append(&no);
        self.current = self.join(&yes);
    }

    fn loop_target(&mut self, it: &'a Loop<'a>) {
        match it.init.map(|init| init.kind) {
            Some(StmtKind::Variables(_, [variable, ..])) => {
                let object = it.test.filter(|_| it.kind == LoopKind::In);
                // Inside `for (const key in object)` the object is not `null`.
                object.into_iter().for_each(|object| _ = self.new_test(object, &[], true));
                self.pattern_values(variable.pattern);
                self.declare(variable.pattern, object.map_or(Value::Initial(None), Value::KeyOf));
            }
            Some(StmtKind::Expr(expr)) => {
                let target = if let ExprKind::Assign(_, target, _) = expr.kind { target } else { expr };
                self.target_values(target);
                self.assign_to(target, Value::Iterated(it, false), Value::Iterated(it, true));
            }
            _ => {}
        }
    }

    fn switch(&mut self, subject: &'a Expr<'a>, cases: &'a [Case<'a>]) {
        self.expression(subject);
        let (test, entry) = (self.new_test(subject, cases, false), self.current);
        let narrows = can_narrow(subject) || matches!(subject.kind, ExprKind::Literal(Literal::Boolean(true)));
        let clauses = |this: &mut Self| {
            let (mut first, mut fallen) = (0, None);
            for (index, case) in cases.iter().enumerate() {
                this.current = entry;
                case.test.into_iter().for_each(|test| this.expression(test));
                if case.body.is_empty() && index + 1 < cases.len() {
                    continue;
                }
                this.current = entry;
                let mut paths =
                    Paths::of(if narrows { this.after(Step::Clauses(test, first, index + 1)) } else { entry });
                paths.add(fallen);
                this.current = this.join(&paths);
                this.statements(case.body);
                (first, fallen) = (index + 1, this.current);
            }
            this.current = fallen;
        };
        let mut ends = self.with_jumps(JumpTarget::Switch, clauses).breaks;
        ends.add(self.current);
        if cases.iter().all(|case| case.test.is_some()) {
            self.current = entry;
            ends.add(self.after(Step::Clauses(test, 0, 0)));
        }
        self.current = self.join(&ends);
    }

    fn attempt(&mut self, it: &'a Try<'a>) {
        let outer_returns = it.finalizer.is_some().then(|| std::mem::take(&mut self.returns));
        let outer_throws = self.throws.replace(Paths::of(self.current));
        self.statement(&it.block);
        let mut ends = Paths::of(self.current);
        if let Some(handler) = &it.handler {
            let caught = self.throws.take().unwrap_or_default();
            self.current = self.join(&caught);
            self.throws = Some(Paths::of(self.current));
            self.statement(handler);
            ends.add(self.current);
        }
        let throws = std::mem::replace(&mut self.throws, outer_throws).unwrap_or_default();
        let (Some(finalizer), Some(outer_returns)) = (&it.finalizer, outer_returns) else {
            self.current = self.join(&ends);
            return;
        };
        let returns = std::mem::replace(&mut self.returns, outer_returns);
        let mut all = ends.clone();
        all.append(&throws);
        all.append(&returns);
        let entry = Node::new(self.arena, Step::Join(self.kept(&all)), None, self.scope);
        self.current = Some(entry);
        self.statement(finalizer);
        let [ended, thrown, returned] = [ends, throws, returns].map(|paths| {
            if paths.is_empty() { None } else { self.after(Step::Finally { entry, paths: self.kept(&paths) }) }
        });
        self.returns.add(returned);
        self.throws.iter_mut().for_each(|throws| throws.add(thrown));
        self.current = ended;
    }
}
