//! The result of a generator function that has none written.

use super::Iteration;
use super::results::Returned;

use crate::bind::Scope;
use crate::engine::expressions::Parent;
use crate::engine::{Engine, Mode, Site};
use crate::syntax::ast::{Expr, ExprKind, FunctionBody};
use crate::syntax::vector;
use crate::syntax::walk::Node;
use crate::types::{Answer, Flags, Type, Types};

/// Every `yield` of a function itself.
fn each_yield<'a>(scope: &'a Scope<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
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
            if let Node::Expr(expr @ Expr { kind: ExprKind::Yield { .. }, .. }) = node {
                visit(expr);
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
        each_yield(scope, &mut |expr| {
            let (yielded, next) = self.exchanged_by(expr, scope, is_async, mode);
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
            false => self
                .contextual_type(Site::new(expr, scope.body(), Parent::Unknown))
                .map(|asked| asked.map(|ty| if ty.is(Flags::ANY) { self.any } else { ty })),
        };
        let next = next.unwrap_or_else(|stuck| Some(self.guess(self.unknown, stuck)));
        (if delegates { self.iterated(ty, is_async) } else { ty }, next)
    }

    pub fn generator_of(&self, types: Iteration<'a>, is_async: bool) -> Type<'a> {
        let Iteration { yielded, returned, next } = if is_async { self.awaited_iteration(types) } else { types };
        let names =
            if is_async { ["AsyncGenerator", "AsyncIterableIterator"] } else { ["Generator", "IterableIterator"] };
        let name = names.into_iter().find(|name| self.global_target(name).is_some());
        name.map_or(self.empty_object, |name| self.global_type(name, &[yielded, returned, next]))
    }
}
