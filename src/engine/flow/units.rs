//! Units of flow: a module, a namespace, a function, a static block, or a property's initializer. Each is known by its
//! scope and has a graph of its own. This finds the graph around a position, and the way from a unit to the next.

use super::build::Builder;
use super::graph::{Flow, Graph, Node, Step};
use crate::base::Meaning;
use crate::bind::{DeclarationKind, Scope, ScopeKind, Symbol, This};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::{ClassMember, ClassMemberKind, Fragment, Function, FunctionBody, Modifiers};

/// How a function is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Declaration,
    Expression,
    Arrow,
    ObjectMethod,
    ObjectAccessor,
    Constructor,
    ClassMethod,
    ClassAccessor,
}

/// What a unit keeps of the flow around it, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Opening {
    Closed,
    /// What is known of variables that no longer change.
    Closure,
    /// That, and what is known of `this`.
    Arrow,
    /// Everything: it runs on the spot.
    Inline,
}

/// A position in a graph.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub graph: &'a Graph<'a>,
    /// `None` if it cannot be reached.
    pub flow: Option<Flow<'a>>,
}

/// Whether a function that ends at `end` could be called there.
pub fn may_be_called(text: &str, end: u32) -> bool {
    let rest = text.get(end as usize..).unwrap_or_default();
    rest.trim_start_matches(|c: char| c == ')' || c.is_whitespace()).starts_with(['(', '/', '?', '<'])
}

pub fn function_of<'a>(scope: &Scope<'a>) -> Option<&'a Function<'a>> {
    scope.context().map(|context| context.function)
}

/// The class whose members are declared in this scope, and whether they are the static ones.
pub fn class_of<'a>(scope: &Scope<'a>) -> Option<(&'a Symbol<'a>, bool)> {
    match scope.kind {
        ScopeKind::Member(This::Instance(class)) => Some((class, false)),
        ScopeKind::Member(This::Static(class)) => Some((class, true)),
        _ => None,
    }
}

fn member_at<'a>(scope: &Scope<'a>, position: u32) -> Option<&'a ClassMember<'a>> {
    let class = class_of(scope)?.0.class()?.node.filter(|class| class.span.contains(position))?;
    class.members[..class.members.partition_point(|member| member.start <= position)].last()
}

fn initializer_at<'a>(scope: &Scope<'a>, position: u32) -> Option<&'a Fragment<'a>> {
    let ClassMemberKind::Property(_, value) = member_at(scope, position)?.kind else { return None };
    value.filter(|value| value.span.contains(position))
}

pub fn unit_at<'a>(scope: &'a Scope<'a>, position: u32) -> &'a Scope<'a> {
    let is_unit = |scope: &&'a Scope<'a>| match scope.kind {
        ScopeKind::Module | ScopeKind::Namespace { .. } | ScopeKind::Function(_) => true,
        ScopeKind::Body(..) => scope.parent.is_none_or(|parent| parent.context().is_none()),
        ScopeKind::Member(_) => initializer_at(scope, position).is_some(),
        _ => false,
    };
    scope.ancestors().find(is_unit).unwrap_or(scope)
}

/// The scope and the position at which a function or a static block stands.
pub fn place_of<'a>(unit: &'a Scope<'a>) -> Option<(&'a Scope<'a>, u32)> {
    let start = if let ScopeKind::Body(span, _) = unit.kind { span.start } else { function_of(unit)?.span.start };
    Some((unit.parent?, start))
}

impl<'a> Engine<'a> {
    pub(in crate::engine) fn function_form(&self, scope: &'a Scope<'a>) -> Form {
        let (Some(function), Some(parent)) = (function_of(scope), scope.parent) else { return Form::Declaration };
        if function.is(Modifiers::ARROW) {
            return Form::Arrow;
        }
        if matches!(parent.kind, ScopeKind::Own) {
            return Form::Expression;
        }
        let is_own = |other: &Function<'a>| std::ptr::eq(other, function);
        match member_at(parent, function.span.start).map(|member| member.kind) {
            Some(ClassMemberKind::Constructor(own)) if is_own(own) => return Form::Constructor,
            Some(ClassMemberKind::Method(own)) if is_own(own) => return Form::ClassMethod,
            Some(ClassMemberKind::Getter(own) | ClassMemberKind::Setter(own)) if is_own(own) => {
                return Form::ClassAccessor;
            }
            _ => {}
        }
        let text = function.span.of(scope.file.text);
        let text = text.strip_prefix("async").unwrap_or(text).trim_start();
        if !text.starts_with("function") {
            let after_word = text.strip_prefix("get").or_else(|| text.strip_prefix("set"));
            let is_accessor = after_word.is_some_and(|rest| rest.starts_with([' ', '\t', '[']));
            return if is_accessor { Form::ObjectAccessor } else { Form::ObjectMethod };
        }
        let declares = |symbol: &'a Symbol<'a>| {
            symbol.declarations().any(|it| matches!(it.kind, DeclarationKind::Function(own) if is_own(own)))
        };
        let symbol = parent.symbol(function.name.map_or("default", |name| name.text), Meaning::Value);
        if symbol.is_some_and(declares) { Form::Declaration } else { Form::Expression }
    }

    pub(super) fn is_called_on_the_spot(&self, unit: &'a Scope<'a>) -> bool {
        function_of(unit).is_some_and(|it| may_be_called(unit.file.text, it.span.end)) && self.iife_site(unit)
    }

    pub(super) fn opening(&self, unit: &'a Scope<'a>) -> Opening {
        let Some(function) = function_of(unit) else {
            return if matches!(unit.kind, ScopeKind::Body(..)) { Opening::Inline } else { Opening::Closed };
        };
        if !function.is(Modifiers::ASYNC | Modifiers::GENERATOR) && self.is_called_on_the_spot(unit) {
            return Opening::Inline;
        }
        match self.function_form(unit) {
            Form::Arrow => Opening::Arrow,
            Form::Expression | Form::ObjectMethod | Form::ObjectAccessor => Opening::Closure,
            Form::ClassMethod | Form::ClassAccessor if is_in_class_expression(unit) => Opening::Closure,
            Form::ClassMethod | Form::ClassAccessor | Form::Constructor | Form::Declaration => Opening::Closed,
        }
    }

    /// The graph of a unit's code, but for a function's parameters.
    pub(super) fn graph_of(&self, unit: &'a Scope<'a>) -> &'a Graph<'a> {
        self.kept_graph(address(unit), || {
            let mut builder = self.starting(unit, unit.body());
            match function_of(unit).map(|function| function.body) {
                Some(FunctionBody::Expr(value)) => builder.expression(unit.file.parsed.expr(value)),
                _ => builder.statements(unit.body().statements()),
            }
            builder.finish(unit, None)
        })
    }

    fn starting(&self, unit: &'a Scope<'a>, scope: &'a Scope<'a>) -> Builder<'a> {
        Builder::new(self.arena, scope, Some(Node::new(self.arena, Step::Start(unit), None, scope)))
    }

    fn kept_graph(&self, key: usize, build: impl FnOnce() -> &'a Graph<'a>) -> &'a Graph<'a> {
        if let Some(graph) = self.flow.graphs.borrow().get(&key) {
            return graph;
        }
        let graph = build();
        self.flow.graphs.borrow_mut().insert(key, graph);
        graph
    }

    /// A parameter's default has a graph apart, so that it never makes the body parse.
    fn graph_around(&self, unit: &'a Scope<'a>, position: u32) -> &'a Graph<'a> {
        if let Some(value) = initializer_at(unit, position) {
            return self.kept_graph(address(value), || {
                let mut builder = self.starting(unit, unit);
                builder.expression(unit.file.parsed.expr(value));
                builder.finish(unit, None)
            });
        }
        let is_in_head = |function: &&'a Function<'a>| match function.body {
            FunctionBody::Block(body) => position < body.span.start,
            FunctionBody::Expr(value) => position < value.span.start,
            FunctionBody::None => true,
        };
        let Some(function) = function_of(unit).filter(is_in_head) else { return self.graph_of(unit) };
        self.kept_graph(address(function), || {
            let mut builder = self.starting(unit, unit);
            for parameter in function.params {
                builder.default_value(parameter.default);
                builder.pattern_values(parameter.pattern);
            }
            builder.finish(unit, None)
        })
    }

    pub(super) fn point_at(&self, scope: &'a Scope<'a>, position: u32) -> Point<'a> {
        let mut graph = self.graph_around(unit_at(scope, position), position);
        loop {
            let place = graph.place(position);
            let Some(fragment) = place.unread.filter(|it| it.span.contains(position)) else {
                return Point { graph, flow: place.flow };
            };
            let outer = graph;
            graph = self.kept_graph(address(fragment), || {
                let mut builder = Builder::new(self.arena, outer.scope, place.flow);
                builder.expression(outer.scope.file.parsed.expr(fragment));
                builder.finish(outer.unit, Some(outer))
            });
        }
    }

    /// Where a unit stands in the one around it.
    pub(super) fn point_around(&self, unit: &'a Scope<'a>) -> Option<Point<'a>> {
        place_of(unit).map(|(scope, position)| self.point_at(scope, position))
    }
}

fn is_in_class_expression(method: &Scope) -> bool {
    let Some((class, _)) = method.parent.and_then(class_of) else { return false };
    !class.scope.symbol(class.name, Meaning::Value).is_some_and(|declared| declared.is(class))
}
