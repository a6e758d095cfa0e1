//! Converts statements and module items.

use super::{Converter, js, span};
use crate::base::Span;
use crate::syntax::ast::{Case, Loop, LoopKind, Modifiers, Stmt, StmtKind, Try, VariableKind};
use crate::syntax::outline::Outline;
use swc_core::common::Spanned;

impl<'a> Converter<'a> {
    pub(super) fn statements(&mut self, statements: &[js::Stmt]) -> &'a [Stmt<'a>] {
        self.each(statements, Self::statement)
    }

    pub(super) fn items(&mut self, items: &[js::ModuleItem]) -> &'a [Stmt<'a>] {
        self.each(items, |this, item| match item {
            js::ModuleItem::Stmt(statement) => this.statement(statement),
            js::ModuleItem::ModuleDecl(declaration) => this.module_declaration(declaration),
        })
    }

    fn module_declaration(&mut self, declaration: &js::ModuleDecl) -> Stmt<'a> {
        let at = span(declaration.span());
        let exported = Modifiers::EXPORT | Modifiers::DEFAULT;
        match declaration {
            js::ModuleDecl::ExportDecl(it) => self.declaration(&it.decl, at, Modifiers::EXPORT),
            js::ModuleDecl::ExportDefaultDecl(js::ExportDefaultDecl { decl: js::DefaultDecl::Class(it), .. }) => {
                let span = decorated(at, &it.class.decorators);
                Stmt {
                    span,
                    modifiers: exported,
                    kind: StmtKind::Class(self.class(&it.class, it.ident.as_ref(), span.start)),
                }
            }
            js::ModuleDecl::ExportDefaultDecl(js::ExportDefaultDecl { decl: js::DefaultDecl::Fn(it), .. }) => Stmt {
                span: at,
                modifiers: exported,
                kind: StmtKind::Function(self.function(&it.function, it.ident.as_ref(), at.start)),
            },
            js::ModuleDecl::ExportDefaultExpr(it) => {
                plain(at, StmtKind::ExportDefault(self.fragment(&it.expr).hosted_at(at.start)))
            }
            js::ModuleDecl::TsExportAssignment(it) => {
                plain(at, StmtKind::ExportAssignment(self.fragment(&it.expr).hosted_at(at.start)))
            }
            _ => self.outlined(declaration, Outline::statement).unwrap_or(plain(at, StmtKind::Empty)),
        }
    }

    fn statement(&mut self, statement: &js::Stmt) -> Stmt<'a> {
        let at = span(statement.span());
        let converted = self.nested(at, |this| match statement {
            js::Stmt::Decl(declaration) => this.declaration(declaration, at, Modifiers::empty()),
            _ => plain(at, this.statement_kind(statement, at)),
        });
        converted.unwrap_or(plain(at, StmtKind::Empty))
    }

    fn statement_kind(&mut self, statement: &js::Stmt, at: Span) -> StmtKind<'a> {
        use js::Stmt as S;
        match statement {
            S::Expr(it) => StmtKind::Expr(self.expr(&it.expr).hosted_at(at.start)),
            S::Return(it) => StmtKind::Return(it.arg.as_ref().map(|value| self.expr(value).hosted_at(at.start))),
            S::Throw(it) => StmtKind::Throw(self.expr(&it.arg)),
            S::Block(block) => self.block(block).kind,
            S::If(first) => self.if_chain(first),
            S::While(it) => self.repeat(LoopKind::While, None, Some(&it.test), None, &it.body),
            S::DoWhile(it) => self.repeat(LoopKind::DoWhile, None, Some(&it.test), None, &it.body),
            S::For(it) => {
                let init = it.init.as_ref().map(|init| match init {
                    js::VarDeclOrExpr::VarDecl(list) => self.variables(list, span(list.span)),
                    js::VarDeclOrExpr::Expr(expr) => plain(span(expr.span()), StmtKind::Expr(self.expr(expr))),
                });
                self.repeat(LoopKind::While, init, it.test.as_deref(), it.update.as_deref(), &it.body)
            }
            S::ForIn(it) => self.loop_over(LoopKind::In, &it.left, &it.right, &it.body),
            S::ForOf(it) => self.loop_over(
                if it.is_await { LoopKind::AwaitOf } else { LoopKind::Of },
                &it.left,
                &it.right,
                &it.body,
            ),
            S::Switch(it) => StmtKind::Switch(
                self.expr(&it.discriminant),
                self.each(&it.cases, |this, case| Case {
                    span: span(case.span),
                    test: case.test.as_ref().map(|test| this.expr(test)),
                    body: this.statements(&case.cons),
                }),
            ),
            S::Try(it) => StmtKind::Try(
                self.arena.alloc(Try {
                    block: self.block(&it.block),
                    parameter: it
                        .handler
                        .as_ref()
                        .and_then(|handler| handler.param.as_ref())
                        .map(|pattern| self.declarator(pattern, None, 0)),
                    handler: it.handler.as_ref().map(|handler| self.block(&handler.body)),
                    finalizer: it.finalizer.as_ref().map(|block| self.block(block)),
                }),
            ),
            S::Labeled(it) => StmtKind::Labeled(
                self.ident(it.label.span, &it.label.sym).text,
                self.arena.alloc(self.statement(&it.body)),
            ),
            S::Break(it) => StmtKind::Break(it.label.as_ref().map(|label| self.ident(label.span, &label.sym).text)),
            S::Continue(it) => {
                StmtKind::Continue(it.label.as_ref().map(|label| self.ident(label.span, &label.sym).text))
            }
            S::With(it) => self.statement(&it.body).kind,
            S::Empty(_) | S::Debugger(_) | S::Decl(_) => StmtKind::Empty,
        }
    }

    fn block(&mut self, block: &js::BlockStmt) -> Stmt<'a> {
        let at = span(block.span);

        plain(at, StmtKind::Block(self.statements(&block.stmts)))
    }

    fn if_chain(&mut self, first: &js::IfStmt) -> StmtKind<'a> {
        let mut chain = smallvec::SmallVec::<[&js::IfStmt; 4]>::from_slice(&[first]);
        while let Some(js::Stmt::If(next)) = chain[chain.len() - 1].alt.as_deref() {
            chain.push(next);
        }
        let branches = self.each(&chain, |this, branch| (this.expr(&branch.test), this.statement(&branch.cons)));
        StmtKind::If(branches, chain[chain.len() - 1].alt.as_ref().map(|last| &*self.arena.alloc(self.statement(last))))
    }

    fn loop_over(&mut self, kind: LoopKind, head: &js::ForHead, subject: &js::Expr, body: &js::Stmt) -> StmtKind<'a> {
        let at = span(head.span());
        let init = match head {
            js::ForHead::VarDecl(list) => self.variables(list, at),
            js::ForHead::UsingDecl(list) => plain(at, self.declarators(VariableKind::Const, &list.decls, at)),
            js::ForHead::Pat(pattern) => plain(at, StmtKind::Expr(self.loop_target(pattern))),
        };
        self.repeat(kind, Some(init), Some(subject), None, body)
    }

    fn repeat(
        &mut self,
        kind: LoopKind,
        init: Option<Stmt<'a>>,
        test: Option<&js::Expr>,
        update: Option<&js::Expr>,
        body: &js::Stmt,
    ) -> StmtKind<'a> {
        let [test, update] = [test, update].map(|expr| expr.map(|expr| self.expr(expr)));
        StmtKind::Loop(self.arena.alloc(Loop { kind, init, test, update, body: self.statement(body) }))
    }
}

pub(super) fn plain<'a>(span: Span, kind: StmtKind<'a>) -> Stmt<'a> {
    Stmt { span, modifiers: Modifiers::empty(), kind }
}

/// Comments come before decorators, which swc's spans may leave out.
pub(super) fn decorated(at: Span, decorators: &[js::Decorator]) -> Span {
    Span::new(decorators.first().map_or(at.start, |first| span(first.span).start.min(at.start)), at.end)
}
