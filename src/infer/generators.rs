//! What a generator yields, and what it takes from `next`.

use super::*;
use crate::bind::Scope;
use crate::jsdoc::TagKind;
use crate::syntax::ast::*;
use crate::syntax::walk::Node;

fn is_yield(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Paren(inner) => is_yield(inner),
        kind => matches!(kind, ExprKind::Yield { delegates: false, .. }),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn generator(&self, scope: &'a Scope<'a>, result: Ty<'a>, is_async: bool) -> Ty<'a> {
        let body = scope.body();
        let (mut yielded, mut taken) = (Types::new(), Types::new());
        let mut visit = |node: Node<'a>| {
            self.expected_of_yields(node, body, &mut taken);
            let Node::Expr(&Expr { kind: ExprKind::Yield { value, delegates }, .. }) = node else { return true };
            let ty = value.map_or(keyword(Keyword::Undefined), |value| self.plain(value, body));
            match *self.structure(ty) {
                Type::Instance(symbol, [_, _, sent]) if delegates && self.is_standard(symbol) => taken.push(sent),
                ref any if delegates && any.is_any() => taken.push(any),
                _ => {}
            }
            yielded.push(match (delegates, is_async) {
                (true, _) => self.iterated(ty, is_async),
                (false, true) => self.awaited(ty),
                (false, false) => ty,
            });
            true
        };
        body.statements().iter().for_each(|statement| Node::Stmt(statement).descend(&scope.file.parsed, &mut visit));
        taken.retain(|ty| !self.structure(ty).is(Keyword::Unknown));
        let next = match taken.iter().find(|ty| self.structure(ty).is_any()) {
            Some(any) => any,
            None if taken.is_empty() => keyword(Keyword::Unknown),
            None => self.intersection(&taken),
        };
        let name = if is_async { "AsyncGenerator" } else { "Generator" };
        self.global_type(name, &[self.widen_result(self.best_union(&yielded), None), result, next])
    }

    /// Adds the types that a node expects of the `yield`s directly in it.
    fn expected_of_yields(&self, node: Node<'a>, body: &'a Scope<'a>, found: &mut Types<'a>) {
        let (file, start) = (body.file, node.span().start);
        let close = |ty| body.innermost(start).close(ty);
        let tagged = || file.doc_type(file.typing_doc(start), TagKind::Type);
        let expr = match node {
            Node::Stmt(Stmt { kind: StmtKind::Variables(_, list), .. }) => {
                let resumed = list.iter().filter(|it| it.value.is_some_and(|value| is_yield(file.parsed.expr(value))));
                return found.extend(resumed.filter_map(|it| it.ty.or_else(tagged)).map(close));
            }
            Node::Stmt(_) => return,
            Node::Expr(expr) => expr,
        };
        match expr.kind {
            ExprKind::As(value, ty) | ExprKind::Satisfies(value, ty) if is_yield(value) => found.push(close(ty)),
            ExprKind::Paren(value) if is_yield(value) => found.extend(tagged().map(close)),
            ExprKind::Assign(AssignOp::Assign, target, value) if is_yield(value) => {
                found.push(self.declared_type(target, body))
            }
            ExprKind::Call(call) if call.arguments.iter().any(|it| is_yield(it)) => {
                let callee = self.plain(call.callee, body);
                for (index, _) in call.arguments.iter().enumerate().filter(|(_, it)| is_yield(it)) {
                    match self.signatures(callee, MemberKind::Call).as_deref() {
                        _ if self.structure(callee).is_any() => found.push(callee),
                        Some([only]) if only.type_params.is_empty() && !self.is_abridged(only) => {
                            found.extend(self.parameter_at(only, index))
                        }
                        _ => self.doubt(Doubt::Call),
                    }
                }
            }
            _ => {}
        }
    }
}
