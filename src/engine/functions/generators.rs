//! The result of a generator function that has none written.

use super::Iteration;
use super::results::Returned;
use crate::base::{Meaning, Stuck};
use crate::bind::Scope;
use crate::engine::{Engine, Mode};
use crate::syntax::ast::{AssignOp, Declarator, Expr, ExprKind, FunctionBody, StmtKind};
use crate::syntax::vector;
use crate::syntax::walk::Node;
use crate::types::{Answer, Type, Types};

/// Every `yield` of a function itself, with the node that it stands in.
fn each_yield<'a>(scope: &'a Scope<'a>, visit: &mut dyn FnMut(&'a Expr<'a>, Node<'a>)) {
    let (file, Some(FunctionBody::Block(body))) = (scope.file, scope.context().map(|it| it.function.body)) else {
        return;
    };
    let places: Vec<u32> = vector::places_of(file.text, body.span, "yield").collect();
    if places.is_empty() {
        return;
    }
    for statement in scope.body().statements() {
        Node::Stmt(statement).descend(&file.parsed, &mut |node| {
            let span = node.span();
            if places.get(places.partition_point(|&at| at < span.start)).is_none_or(|&at| at >= span.end) {
                return false;
            }
            let mut visit_child = |child: &'a Expr<'a>| {
                if matches!(child.without_parens().kind, ExprKind::Yield { .. }) {
                    visit(child.without_parens(), node);
                }
            };
            match node {
                Node::Expr(Expr { kind: ExprKind::Paren(_), .. }) => {}
                Node::Expr(expr) => expr.each_child(&mut visit_child),
                Node::Stmt(statement) => statement.each_expr(&file.parsed, &mut visit_child),
            }
            true
        });
    }
}

impl<'a> Engine<'a> {
    pub(super) fn generator_result(
        &self,
        scope: &'a Scope<'a>,
        returned: Returned<'a>,
        is_async: bool,
        mode: Mode,
    ) -> Type<'a> {
        let (mut yields, mut nexts) = (Types::new(), Types::new());
        each_yield(scope, &mut |expr, parent| {
            let (yielded, next) = self.exchanged_by(expr, parent, scope, is_async, mode);
            yields.push(if is_async { self.awaited(yielded) } else { yielded });
            nexts.extend(next);
        });
        let part_of = |result: Answer<Option<Type<'a>>>, pick: fn(Iteration<'a>) -> Type<'a>| {
            let Some(result) = result? else { return Ok(None) };
            Ok(self.generator_types(result, is_async)?.map(pick).filter(|_| result != self.any))
        };
        let widened = |ty, pick| self.widened_result(ty, || part_of(self.expected_result(scope), pick));
        let returned = match returned {
            Returned::Never => self.never,
            Returned::Nothing(doubt) => self.guess_if(self.void, doubt),
            Returned::Value(ty) => widened(ty, |it| it.returned),
        };
        let next = match nexts.is_empty() {
            true => part_of(self.contextual_result(scope), |it| it.next)
                .map_or_else(|stuck| self.guess(self.unknown, stuck), |next| next.unwrap_or(self.unknown)),
            false => widened(self.intersection(&nexts), |it| it.next),
        };
        self.generator_of(
            Iteration { yielded: widened(self.best_union(&yields), |it| it.yielded), returned, next },
            is_async,
        )
    }

    /// What a `yield` hands out, and what it needs to be sent, if anything.
    fn exchanged_by(
        &self,
        expr: &'a Expr<'a>,
        parent: Node<'a>,
        scope: &'a Scope<'a>,
        is_async: bool,
        mode: Mode,
    ) -> (Type<'a>, Option<Type<'a>>) {
        let ExprKind::Yield { value, delegates } = expr.kind else { return (self.never, None) };
        let ty = value.map_or(self.widening_undefined, |value| {
            self.kept_if_const(self.type_of_yielded(value, delegates, scope, mode), value, scope)
        });
        let next = match delegates {
            true => self.iteration_types(ty, is_async).map(|types| types.map(|types| types.next)),
            false => self.asked_of_yield(expr, parent, scope.body()),
        };
        let next = next.unwrap_or_else(|stuck| Some(self.guess(self.unknown, stuck)));
        (if delegates { self.iterated(ty, is_async) } else { ty }, next)
    }

    /// The type that the place of a `yield` asks for: `const name: string = yield`.
    fn asked_of_yield(&self, expr: &'a Expr<'a>, parent: Node<'a>, body: &'a Scope<'a>) -> Answer<Option<Type<'a>>> {
        let (position, scope) = (expr.span.start, body.innermost(expr.span.start));
        let parent = match parent {
            Node::Expr(parent) => parent,
            Node::Stmt(statement) => {
                let StmtKind::Variables(_, list) = statement.kind else { return Ok(None) };
                let variable = list.iter().find(|it| it.value.is_some_and(|value| value.span.contains(position)));
                return variable.map_or(Ok(None), |variable| self.asked_by_variable(variable, scope));
            }
        };
        match parent.kind {
            ExprKind::As(_, ty) | ExprKind::Satisfies(_, ty) => Ok(Some(self.written(ty, scope))),
            ExprKind::Assign(AssignOp::Assign, target, _) => match target.kind {
                ExprKind::Ident(name) => {
                    let ty = scope.symbol(name, Meaning::Value).map(|symbol| self.type_of_symbol(symbol));
                    Ok(ty.map(|ty| if ty == self.auto { self.any } else { ty }))
                }
                _ => Err(Stuck::Complex),
            },
            ExprKind::Call(call) | ExprKind::New(call) => {
                let Some(index) = call.arguments.iter().position(|it| it.span.contains(position)) else {
                    return Ok(None);
                };
                let signature = self.resolved_signature(parent, scope)?;
                Ok(signature.map_or(Some(self.any), |it| self.param_at(it, index + usize::from(call.is_tagged))))
            }
            // These hand on whatever their own place asks for.
            ExprKind::Object(_) | ExprKind::Array(_) | ExprKind::Conditional(_) | ExprKind::Await(_) => {
                Err(Stuck::Complex)
            }
            _ => Ok(None),
        }
    }

    fn asked_by_variable(&self, variable: &'a Declarator<'a>, scope: &'a Scope<'a>) -> Answer<Option<Type<'a>>> {
        if let Some(ty) = variable.ty {
            return Ok(Some(self.written(ty, scope)));
        }
        let symbol = scope.symbol(variable.pattern.name().ok_or(Stuck::Complex)?.text, Meaning::Value);
        Ok(symbol.filter(|symbol| self.has_explicit_type(symbol)).map(|symbol| self.type_of_symbol(symbol)))
    }

    pub fn generator_of(&self, types: Iteration<'a>, is_async: bool) -> Type<'a> {
        let Iteration { yielded, returned, next } = if is_async { self.awaited_iteration(types) } else { types };
        let names =
            if is_async { ["AsyncGenerator", "AsyncIterableIterator"] } else { ["Generator", "IterableIterator"] };
        let name = names.into_iter().find(|name| self.global_target(name).is_some());
        name.map_or(self.empty_object, |name| self.global_type(name, &[yielded, returned, next]))
    }
}
