//! An expression with the way to it. The tree has no parent pointers: they are made on the way down, or found by
//! position when an expression is asked about from elsewhere.

use crate::base::Span;
use crate::bind::{Scope, ScopeKind, This};
use crate::engine::Engine;
use crate::jsdoc::{JsDoc, TagKind};
use crate::syntax::ast::{
    ClassMember, ClassMemberKind, Declarator, Expr, ExprKind, Fragment, FunctionBody, Modifiers, Stmt, StmtKind,
};
use crate::types::Type;

#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// That of the function's body or the module that it stands in, or of any block in that.
    pub scope: &'a Scope<'a>,
    pub expr: &'a Expr<'a>,
    pub parent: Parent<'a>,
    /// What a literal has found out about its place, so that its parts need not look again.
    pub(super) known: Option<Known>,
}

#[derive(Clone, Copy)]
pub(super) struct Known {
    pub is_const: bool,
    pub has_context: bool,
}

#[derive(Clone, Copy)]
pub enum Parent<'a> {
    /// Not looked for yet.
    Unknown,
    Expr(&'a Site<'a>),
    /// The initializer of a declarator, whose comments come before the position.
    Variable(&'a Declarator<'a>, u32),
    /// The default of the scope's parameter at this index.
    Default(usize),
    Field(&'a ClassMember<'a>),
    Returned,
    Yielded {
        is_delegated: bool,
    },
    /// `export default`, with the start of its statement.
    Exported(u32),
    /// A place that expects this type, or nothing.
    Expected(Option<Type<'a>>),
}

pub(super) fn is_async(function: &Scope) -> bool {
    function.context().is_some_and(|context| context.function.is(Modifiers::ASYNC))
}

impl<'a> Site<'a> {
    pub fn new(expr: &'a Expr<'a>, scope: &'a Scope<'a>, parent: Parent<'a>) -> Self {
        Site { scope, expr, parent, known: None }
    }

    /// A place in `scope` that says nothing.
    pub fn plain(scope: &'a Scope<'a>) -> Self {
        Site::new(&const { Expr { span: Span::new(0, 0), kind: ExprKind::Other } }, scope, Parent::Expected(None))
    }

    /// The site of a direct child.
    pub fn of(&'a self, child: &'a Expr<'a>) -> Self {
        Site::new(child, self.scope, Parent::Expr(self))
    }

    /// The scope of the function that it stands in.
    pub fn function(&self) -> Option<&'a Scope<'a>> {
        self.scope
            .ancestors()
            .take_while(|it| !matches!(it.kind, ScopeKind::Member(_)))
            .find(|it| it.context().is_some())
    }

    fn parent_expr(&self) -> Option<&'a Expr<'a>> {
        if let Parent::Expr(parent) = self.parent { Some(parent.expr) } else { None }
    }

    /// The `a` of `a.b`, `a[b]`, `a()` or `new a`.
    pub fn is_object_of_access(&self) -> bool {
        match self.parent_expr().map(|parent| parent.kind) {
            Some(ExprKind::Member(access)) => std::ptr::eq(access.object, self.expr),
            Some(ExprKind::Call(call) | ExprKind::New(call)) => std::ptr::eq(call.callee, self.expr),
            _ => false,
        }
    }

    pub fn is_non_null_operand(&self) -> bool {
        self.parent_expr().is_some_and(|parent| matches!(parent.kind, ExprKind::NonNull(_)))
    }

    pub fn is_assignment_target(&self) -> bool {
        let is_target = |parent: &Expr<'a>| matches!(parent.kind, ExprKind::Assign(operator, target, _) if (operator.to_update().is_none() || operator.may_short_circuit()) && std::ptr::eq(target, self.expr));
        self.parent_expr().is_some_and(is_target)
    }
}

impl<'a> Engine<'a> {
    /// Keeps a site for its children to point at.
    #[inline]
    pub(in crate::engine) fn within(&self, site: Site<'a>) -> &'a Site<'a> {
        self.arena.alloc(site)
    }

    /// Never [`Parent::Unknown`].
    pub(in crate::engine) fn parent_of(&self, site: Site<'a>) -> Parent<'a> {
        if !matches!(site.parent, Parent::Unknown) {
            return site.parent;
        }
        let found = self.locate(site.expr.span, site.scope, |expr| std::ptr::eq(expr, site.expr));
        found.map_or(Parent::Expected(None), |found| found.parent)
    }

    /// `None` for a declaration, a method of a class and a constructor.
    pub(super) fn locate_function(&self, scope: &'a Scope<'a>) -> Option<Site<'a>> {
        let function = scope.context()?.function;
        let is_it = |expr: &Expr<'a>| matches!(expr.kind, ExprKind::Function(own) if std::ptr::eq(own, function));
        // A prototype's method has a class's scope around it, though it stands outside.
        let mut around =
            scope.parent?.ancestors().filter(|it| !matches!(it.kind, ScopeKind::Own | ScopeKind::Block(_)));
        let first = around.next()?;
        self.locate(function.span, first, is_it).or_else(|| {
            let is_stand_in = matches!(first.kind, ScopeKind::Member(This::Instance(class)) if class.class()?.node.is_none_or(|it| !it.span.contains(function.span.start)));
            self.locate(function.span, around.next().filter(|_| is_stand_in)?, is_it)
        })
    }

    fn locate(&self, span: Span, scope: &'a Scope<'a>, is_it: impl Fn(&'a Expr<'a>) -> bool) -> Option<Site<'a>> {
        let (root, parent) = root_at(scope.container(), span.start)?;
        let mut site = Site::new(root, scope, parent);
        while !is_it(site.expr) {
            let child = child_at(site.expr, span)?;
            site = self.within(site).of(child);
        }
        Some(site)
    }

    /// The comment on the declaration, the assignment or the parentheses whose value this is.
    pub(in crate::engine) fn doc_on(&self, site: Site<'a>) -> Option<&'a JsDoc<'a>> {
        let file = site.scope.file;
        if !file.is_js() {
            return None;
        }
        match self.parent_of(site) {
            Parent::Variable(variable, at) => {
                file.typing_doc(variable.pattern.span().start).or_else(|| file.typing_doc(at))
            }
            Parent::Field(member) => file.typing_doc(member.start),
            Parent::Exported(at) => file.typing_doc(at),
            Parent::Expr(parent) => match parent.expr.kind {
                ExprKind::Paren(_) => file.typing_doc(parent.expr.span.start),
                ExprKind::Assign(_, _, value) if std::ptr::eq(value, site.expr) => {
                    file.typing_doc(parent.expr.span.start)
                }
                ExprKind::Object(properties) => file.typing_doc(property_at(properties, site.expr)?.start),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether its literals keep their types, as under `as const`.
    pub(super) fn in_const_context(&self, site: Site<'a>) -> bool {
        if let Some(known) = site.known {
            return known.is_const;
        }
        let site = Site { parent: self.parent_of(site), ..site };
        let file = site.scope.file;
        let is_in_const = |parent: &'a Site<'a>| match parent.expr.kind {
            ExprKind::AsConst(_) => true,
            ExprKind::Paren(_) | ExprKind::Array(_) | ExprKind::Spread(_) | ExprKind::Template(_) => {
                self.in_const_context(*parent)
            }
            ExprKind::Object(properties) => {
                property_at(properties, site.expr).is_some_and(|it| it.kind == crate::syntax::ast::PropertyKind::Value)
                    && self.in_const_context(*parent)
            }
            _ => false,
        };
        let is_literal = matches!(
            site.expr.without_parens().kind,
            ExprKind::Literal(_)
                | ExprKind::Array(_)
                | ExprKind::Object(_)
                | ExprKind::Template(_)
                | ExprKind::Unary(..)
        );
        matches!(site.parent, Parent::Expr(parent) if is_in_const(parent))
            || file.doc_type(self.doc_on(site), TagKind::Type).is_some_and(|tag| file.is_const_tag(tag))
            || (is_literal && self.contextual_type(site).ok().flatten().is_some_and(|ty| self.is_const_param(ty)))
    }

    /// For an expression that `function` returns.
    pub fn is_const_context(&self, expr: &'a Expr<'a>, function: &'a Scope<'a>) -> bool {
        self.in_const_context(Site::new(expr, function.body(), Parent::Returned))
    }
}

pub(super) fn property_at<'a>(
    properties: &'a [crate::syntax::ast::Property<'a>],
    value: &Expr<'a>,
) -> Option<&'a crate::syntax::ast::Property<'a>> {
    let property = properties.get(properties.partition_point(|it| it.value.span.end < value.span.end))?;
    Some(property).filter(|it| it.value.span.start <= value.span.start)
}

fn child_at<'a>(expr: &'a Expr<'a>, span: Span) -> Option<&'a Expr<'a>> {
    let covers = |child: &Expr| child.span.start <= span.start && span.end <= child.span.end;
    let quick = match expr.kind {
        ExprKind::Array(elements) => elements.get(elements.partition_point(|it| it.span.end < span.end)).copied(),
        ExprKind::Object(properties) => {
            properties.get(properties.partition_point(|it| it.value.span.end < span.end)).map(|it| it.value)
        }
        _ => None,
    };
    let mut found = quick.filter(|child| covers(child));
    if found.is_none() {
        expr.each_child(&mut |child| found = found.or(Some(child).filter(|child| covers(child))));
    }
    found
}

/// The outermost expression around `position` in the code of `container` itself.
fn root_at<'a>(container: &'a Scope<'a>, position: u32) -> Option<(&'a Expr<'a>, Parent<'a>)> {
    let parsed = &container.file.parsed;
    let inside = |fragment: &'a Fragment<'a>| fragment.span.contains(position).then(|| parsed.expr(fragment));
    match container.kind {
        ScopeKind::Function(context) => match context.function.body {
            FunctionBody::Expr(body) if body.span.contains(position) => Some((parsed.expr(body), Parent::Returned)),
            FunctionBody::Block(body) if body.span.contains(position) => root_at(container.body(), position),
            _ => (0..)
                .zip(context.function.params)
                .find_map(|(index, it)| Some((inside(it.default?)?, Parent::Default(index)))),
        },
        ScopeKind::Member(This::Instance(class) | This::Static(class)) => {
            let Some(node) = class.class()?.node.filter(|node| node.span.contains(position)) else {
                return root_at(container.parent?.container(), position);
            };
            let member = &node.members[node.members.partition_point(|it| it.start <= position).checked_sub(1)?];
            let ClassMemberKind::Property(_, Some(value)) = member.kind else { return None };
            Some((inside(value)?, Parent::Field(member)))
        }
        _ => {
            let statements = container.statements();
            root_in(statements.get(statements.partition_point(|it| it.span.end <= position))?, position, container)
        }
    }
}

fn root_in<'a>(mut statement: &'a Stmt<'a>, position: u32, scope: &'a Scope<'a>) -> Option<(&'a Expr<'a>, Parent<'a>)> {
    let parsed = &scope.file.parsed;
    let inside = |fragment: &'a Fragment<'a>| fragment.span.contains(position).then(|| parsed.expr(fragment));
    loop {
        let mut inner = None;
        statement.each_statement(&mut |it| inner = inner.or(Some(it).filter(|it| it.span.contains(position))));
        let Some(inner) = inner else { break };
        statement = inner;
    }
    let at = statement.span.start;
    match statement.kind {
        StmtKind::Variables(_, list) => {
            let index = list.partition_point(|it| it.pattern.span().start <= position).checked_sub(1)?;
            let variable = &list[index];
            Some((
                inside(variable.value?)?,
                Parent::Variable(variable, if index == 0 { at } else { variable.pattern.span().start }),
            ))
        }
        StmtKind::Return(value) => Some((value?, Parent::Returned)),
        StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => {
            Some((inside(value)?, Parent::Exported(at)))
        }
        StmtKind::Class(class) => Some((inside(class.extends?)?, Parent::Expected(None))),
        _ => {
            let mut found = None;
            statement
                .each_expr(parsed, &mut |expr| found = found.or(Some(expr).filter(|it| it.span.contains(position))));
            Some((found?, Parent::Expected(None)))
        }
    }
}
