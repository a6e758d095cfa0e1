//! Visits the direct children of a statement or an expression, in the order they run. It never enters a function.

use super::Parsed;
use super::ast::{Class, Declarator, Expr, ExprKind, Pattern, Stmt, StmtKind, Try};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Stmt(&'a Stmt<'a>),
    Expr(&'a Expr<'a>),
}

impl<'a> Stmt<'a> {
    #[inline]
    pub fn has_statements(&self) -> bool {
        use StmtKind::{Block, If, Labeled, Loop, Switch, Try};
        matches!(self.kind, If(..) | Block(_) | Loop(_) | Switch(..) | Try(_) | Labeled(..))
    }

    /// The statements directly inside this one.
    #[inline]
    pub fn each_statement(&'a self, visit: &mut dyn FnMut(&'a Stmt<'a>)) {
        if self.has_statements() {
            self.each_inner_statement(visit);
        }
    }

    fn each_inner_statement(&'a self, visit: &mut dyn FnMut(&'a Stmt<'a>)) {
        match self.kind {
            StmtKind::If(branches, otherwise) => branches.iter().map(|(_, body)| body).chain(otherwise).for_each(visit),
            StmtKind::Block(body) => body.iter().for_each(visit),
            StmtKind::Loop(it) => it.init.iter().chain([&it.body]).for_each(visit),
            StmtKind::Switch(_, cases) => cases.iter().flat_map(|case| case.body).for_each(visit),
            StmtKind::Try(it) => [&it.block].into_iter().chain(&it.handler).chain(&it.finalizer).for_each(visit),
            StmtKind::Labeled(_, body) => visit(body),
            _ => {}
        }
    }

    /// The expressions of this statement itself.
    pub fn each_expr(&'a self, parsed: &Parsed<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
        match self.kind {
            StmtKind::Expr(expr) | StmtKind::Return(Some(expr)) | StmtKind::Throw(expr) => visit(expr),
            StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => visit(parsed.expr(value)),
            StmtKind::Variables(_, list) => list.iter().for_each(|variable| variable.each_expr(parsed, visit)),
            StmtKind::Try(Try { parameter: Some(caught), .. }) => caught.each_expr(parsed, visit),
            StmtKind::Class(class) => class.each_expr(parsed, visit),
            StmtKind::If(branches, _) => branches.iter().for_each(|(test, _)| visit(test)),
            StmtKind::Loop(it) => it.test.into_iter().chain(it.update).for_each(visit),
            StmtKind::Switch(subject, cases) => {
                [subject].into_iter().chain(cases.iter().filter_map(|case| case.test)).for_each(visit)
            }
            _ => {}
        }
    }
}

impl<'a> Declarator<'a> {
    fn each_expr(&self, parsed: &Parsed<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
        self.value.into_iter().for_each(|value| visit(parsed.expr(value)));
        self.pattern.each_expr(parsed, visit);
    }
}

impl<'a> Pattern<'a> {
    /// Its computed keys and its defaults.
    pub fn each_expr(&self, parsed: &Parsed<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
        for part in self.parts() {
            let key = part.key.and_then(|key| key.computed());
            key.into_iter().chain(part.default.map(|default| parsed.expr(default))).for_each(&mut *visit);
            part.pattern.each_expr(parsed, visit);
        }
    }
}

impl<'a> Class<'a> {
    /// What runs in the code around it: its base and its computed keys.
    fn each_expr(&self, parsed: &Parsed<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
        let keys = self.members.iter().filter_map(|member| member.key.computed());
        self.extends.map(|base| parsed.expr(base)).into_iter().chain(keys).for_each(visit);
    }
}

impl<'a> Expr<'a> {
    /// A class's base and keys may not be parsed yet, so only [`Node::descend`] reaches them.
    pub fn each_child(&self, visit: &mut dyn FnMut(&'a Expr<'a>)) {
        use ExprKind::{
            Array, As, AsConst, Assign, Await, Binary, Call, Conditional, Import, Instantiation, Jsx, Member, New,
            NonNull, Object, Paren, Satisfies, Sequence, Spread, Template, Unary, Update, Yield,
        };
        match self.kind {
            Spread(child)
            | Unary(_, child)
            | Update(child)
            | Import(child)
            | Paren(child)
            | Await(child)
            | As(child, _)
            | AsConst(child)
            | Satisfies(child, _)
            | NonNull(child)
            | Yield { value: Some(child), .. } => visit(child),
            Array(children) | Jsx(children) | Sequence(children) => children.iter().copied().for_each(visit),
            Template(template) => template.parts.iter().copied().for_each(visit),
            Conditional(children) => children.iter().copied().for_each(visit),
            Object(properties) => {
                properties.iter().flat_map(|it| it.key.computed().into_iter().chain([it.value])).for_each(visit)
            }
            Binary(first, rest) => [first].into_iter().chain(rest.iter().map(|(_, operand)| *operand)).for_each(visit),
            Assign(_, target, value) => [target, value].into_iter().for_each(visit),
            Call(call) | New(call) | Instantiation(call) => {
                [call.callee].iter().chain(call.arguments).copied().for_each(visit)
            }
            Member(access) => [access.object].into_iter().chain(access.index).for_each(visit),
            _ => {}
        }
    }
}

impl<'a> Node<'a> {
    /// Calls `visit` on this node and, wherever it answers `true`, on all below.
    pub fn descend(self, parsed: &Parsed<'a>, visit: &mut dyn FnMut(Node<'a>) -> bool) {
        if !visit(self) {
            return;
        }
        match self {
            Node::Expr(&Expr { kind: ExprKind::Class(class), .. }) => {
                class.each_expr(parsed, &mut |expr| Node::Expr(expr).descend(parsed, visit))
            }
            Node::Expr(expr) => expr.each_child(&mut |child| Node::Expr(child).descend(parsed, visit)),
            Node::Stmt(statement) => {
                statement.each_expr(parsed, &mut |expr| Node::Expr(expr).descend(parsed, visit));
                statement.each_statement(&mut |child| Node::Stmt(child).descend(parsed, visit));
            }
        }
    }

    pub fn span(self) -> crate::base::Span {
        match self {
            Node::Stmt(statement) => statement.span,
            Node::Expr(expr) => expr.span,
        }
    }
}
