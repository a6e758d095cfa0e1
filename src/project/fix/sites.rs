//! The places in a source that can take an annotation.

use crate::base::Span;
use crate::syntax::Parsed;
use crate::syntax::ast::{
    Class, ClassMember, ClassMemberKind, Declarator, Expr, ExprKind, Function, FunctionBody, Parameter, PropertyKind,
    Stmt, StmtKind,
};

/// `host` is where the comment that documents the thing ends.
#[derive(Clone, Copy)]
pub enum Site<'a> {
    Variable {
        host: u32,
        declarator: &'a Declarator<'a>,
    },
    Property(&'a ClassMember<'a>),
    Parameter(&'a Function<'a>, &'a Parameter<'a>),
    Result(&'a Function<'a>),
    /// The value of an assignment, a default export or an object's property.
    Value {
        host: u32,
        value: &'a Expr<'a>,
    },
    /// What a class extends.
    Base(&'a Expr<'a>),
}

/// Every site of a file with the text that belongs to it, outer ones first.
pub fn all<'a>(parsed: &'a Parsed<'a>) -> Vec<(Span, Site<'a>)> {
    let mut finder = Finder { parsed, sites: Vec::new() };
    parsed.statements.iter().for_each(|statement| finder.statement(statement));
    finder.sites
}

struct Finder<'a> {
    parsed: &'a Parsed<'a>,
    sites: Vec<(Span, Site<'a>)>,
}

impl<'a> Finder<'a> {
    fn statement(&mut self, statement: &'a Stmt<'a>) {
        let host = statement.span.start;
        match statement.kind {
            StmtKind::Variables(_, list) => {
                for (index, declarator) in list.iter().enumerate() {
                    let name = declarator.pattern.span();
                    let start = if index == 0 { host } else { name.start };
                    let span = Span::new(start, declarator.value.map_or(name.end, |value| value.span.end));
                    // A comment above the statement would speak for all of its variables.
                    self.sites.push((
                        span,
                        Site::Variable { host: if list.len() == 1 { host } else { name.start }, declarator },
                    ));
                    declarator.value.into_iter().for_each(|value| self.expr(self.parsed.expr(value)));
                }
            }
            StmtKind::Function(function) => self.function(function, host),
            StmtKind::Class(class) => self.class(class),
            StmtKind::Namespace(namespace) => {
                namespace.body.unwrap_or_default().iter().for_each(|it| self.statement(it))
            }
            StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => {
                self.value(statement.span, self.parsed.expr(value))
            }
            _ => {
                statement.each_expr(self.parsed, &mut |expr| self.expr(expr));
                statement.each_statement(&mut |inner| self.statement(inner));
            }
        }
    }

    fn value(&mut self, span: Span, value: &'a Expr<'a>) {
        self.sites.push((span, Site::Value { host: span.start, value }));
        self.expr(value);
    }

    fn expr(&mut self, expr: &'a Expr<'a>) {
        match expr.kind {
            ExprKind::Function(function) => self.function(function, function.host.get().min(expr.span.start)),
            ExprKind::Class(class) => self.class(class),
            ExprKind::Assign(_, _, value) => self.value(expr.span, value),
            ExprKind::Object(properties) => properties.iter().for_each(|property| match property.kind {
                PropertyKind::Value => self.value(Span::new(property.start, property.value.span.end), property.value),
                _ => self.expr(property.value),
            }),
            _ => expr.each_child(&mut |child| self.expr(child)),
        }
    }

    fn function(&mut self, function: &'a Function<'a>, start: u32) {
        self.sites.push((Span::new(start, function.span.end), Site::Result(function)));
        for parameter in function.params {
            let end = parameter.default.map_or(parameter.pattern.span().end, |default| default.span.end);
            self.sites.push((Span::new(parameter.start, end), Site::Parameter(function, parameter)));
            parameter.default.into_iter().for_each(|default| self.expr(self.parsed.expr(default)));
        }
        match function.body {
            FunctionBody::Expr(body) => self.expr(self.parsed.expr(body)),
            _ => self.parsed.statements_of(function).iter().for_each(|statement| self.statement(statement)),
        }
    }

    fn class(&mut self, class: &'a Class<'a>) {
        self.sites.extend(class.extends.map(|base| (base.span, Site::Base(self.parsed.expr(base)))));
        for member in class.members {
            if let ClassMemberKind::Property(_, value) = member.kind {
                self.sites.push((
                    Span::new(member.start, value.map_or(member.key.span.end, |it| it.span.end)),
                    Site::Property(member),
                ));
                value.into_iter().for_each(|value| self.expr(self.parsed.expr(value)));
            }
            member.function().into_iter().for_each(|function| self.function(function, member.start));
        }
    }
}
