//! The statements that declare nothing.

use crate::syntax::ast::{AssignOp, Case, Declarator, Expr, ExprKind, Loop, LoopKind, Modifiers, Stmt, StmtKind, Try};
use crate::syntax::cursor::Cursor;
use crate::syntax::outline::{Outline, variable_kind};
use smallvec::SmallVec;

impl<'a> Outline<'a> {
    /// `{ … }`
    pub(super) fn statement_block(&mut self) -> Option<&'a [Stmt<'a>]> {
        self.cursor.expect(b'{')?;
        let body = self.statements_until(|cursor| cursor.at.byte == b'}')?;
        self.cursor.expect(b'}').map(|()| body)
    }

    fn statements_until(&mut self, is_end: impl Fn(&Cursor) -> bool) -> Option<&'a [Stmt<'a>]> {
        let mut body = SmallVec::<[Stmt; 16]>::new();
        while !is_end(&self.cursor) {
            body.push(self.inner_statement()?);
        }
        Some(self.arena.alloc_slice_copy(&body))
    }

    fn inner_statement(&mut self) -> Option<Stmt<'a>> {
        self.nested(Self::statement)
    }

    fn plain(&self, start: u32, kind: StmtKind<'a>) -> Stmt<'a> {
        Stmt { span: self.cursor.span_from(start), modifiers: Modifiers::empty(), kind }
    }

    pub(in crate::syntax::outline) fn code_statement(&mut self) -> Option<Stmt<'a>> {
        let start = self.cursor.at.start;
        let kind = match self.cursor.word() {
            "" if self.cursor.at.byte == b'{' => StmtKind::Block(self.statement_block()?),
            "" if self.cursor.eat(b';') => StmtKind::Empty,
            "if" => self.if_chain()?,
            "for" => self.for_loop()?,
            "while" => {
                let test = Some(self.head_expression()?);
                self.repeat(LoopKind::While, None, test, None)?
            }
            "do" => {
                self.cursor.bump();
                let body = self.inner_statement()?;
                let test = Some(self.cursor.is_word("while").then(|| self.head_expression())??);
                self.cursor.eat(b';');
                StmtKind::Loop(self.arena.alloc(Loop { kind: LoopKind::DoWhile, init: None, test, update: None, body }))
            }
            "switch" => self.switch()?,
            "try" => self.try_statement()?,
            word @ ("return" | "throw" | "break" | "continue" | "debugger") => self.jump(start, word)?,
            _ => match self.sequence()? {
                &Expr { kind: ExprKind::Ident(label), .. } if self.cursor.eat(b':') => {
                    StmtKind::Labeled(label, self.arena.alloc(self.inner_statement()?))
                }
                expr => self.end_of_statement().map(|()| StmtKind::Expr(expr.hosted_at(start)))?,
            },
        };
        Some(self.plain(start, kind))
    }

    fn jump(&mut self, start: u32, word: &str) -> Option<StmtKind<'a>> {
        self.cursor.bump();
        let has_operand = !(self.cursor.at.after_newline || matches!(self.cursor.at.byte, 0 | b';' | b'}'));
        let kind = match (word, has_operand) {
            ("return", true) => StmtKind::Return(Some(self.sequence()?.hosted_at(start))),
            ("return", false) => StmtKind::Return(None),
            ("throw", true) => StmtKind::Throw(self.sequence()?),
            ("break", true) => StmtKind::Break(Some(self.word()?.text)),
            ("break", false) => StmtKind::Break(None),
            ("continue", true) => StmtKind::Continue(Some(self.word()?.text)),
            ("continue", false) => StmtKind::Continue(None),
            ("debugger", false) => StmtKind::Empty,
            _ => return None,
        };
        self.end_of_statement().map(|()| kind)
    }

    /// A keyword, and the expression in parentheses after it.
    fn head_expression(&mut self) -> Option<&'a Expr<'a>> {
        self.cursor.bump();
        self.cursor.expect(b'(')?;
        let expr = self.sequence()?;
        self.cursor.expect(b')').map(|()| expr)
    }

    fn if_chain(&mut self) -> Option<StmtKind<'a>> {
        let mut branches = SmallVec::<[(&Expr, Stmt); 2]>::new();
        let otherwise = loop {
            branches.push((self.head_expression()?, self.inner_statement()?));
            if !self.cursor.eat_word("else") {
                break None;
            }
            if !self.cursor.is_word("if") {
                break Some(&*self.arena.alloc(self.inner_statement()?));
            }
        };
        Some(StmtKind::If(self.arena.alloc_slice_copy(&branches), otherwise))
    }

    fn for_loop(&mut self) -> Option<StmtKind<'a>> {
        self.cursor.bump();
        let awaits = self.cursor.eat_word("await");
        self.cursor.expect(b'(')?;
        let init = if self.cursor.at.byte == b';' { None } else { Some(self.loop_start()?) };
        let (kind, test, update) = if self.cursor.eat(b';') {
            let test = if self.cursor.at.byte == b';' { None } else { Some(self.sequence()?) };
            self.cursor.expect(b';')?;
            (LoopKind::While, test, if self.cursor.at.byte == b')' { None } else { Some(self.sequence()?) })
        } else {
            let kind = match (self.word()?.text, awaits) {
                ("in", false) => LoopKind::In,
                ("of", false) => LoopKind::Of,
                ("of", true) => LoopKind::AwaitOf,
                _ => return None,
            };
            (kind, Some(self.sequence()?), None)
        };
        self.cursor.expect(b')')?;
        self.repeat(kind, init, test, update)
    }

    /// What stands before the first `;`, the `in` or the `of` of a `for`.
    fn loop_start(&mut self) -> Option<Stmt<'a>> {
        let here = self.cursor.at;
        if let Some(kind) = variable_kind(self.cursor.word()) {
            let variables = self.variables(here.start, kind, Modifiers::empty())?;
            return Some(self.plain(here.start, variables));
        }
        // Only a name or a pattern is tried as a target, so that nothing with code in it is parsed twice.
        let is_target = self.cursor.peek(|next| matches!(next.word(), "in" | "of")) || matches!(here.byte, b'[' | b'{');
        let expr = if is_target {
            let (target, end) = (self.chain(true)?, self.cursor.at.previous_end);
            matches!(self.cursor.word(), "in" | "of").then_some(())?;
            self.expr(here.start, ExprKind::Assign(AssignOp::Assign, target, self.placeholder(end, ExprKind::Other)))
        } else {
            self.sequence().filter(|_| self.cursor.at.byte == b';')?
        };
        Some(self.plain(here.start, StmtKind::Expr(expr)))
    }

    fn repeat(
        &mut self,
        kind: LoopKind,
        init: Option<Stmt<'a>>,
        test: Option<&'a Expr<'a>>,
        update: Option<&'a Expr<'a>>,
    ) -> Option<StmtKind<'a>> {
        Some(StmtKind::Loop(self.arena.alloc(Loop { kind, init, test, update, body: self.inner_statement()? })))
    }

    fn switch(&mut self) -> Option<StmtKind<'a>> {
        let subject = self.head_expression()?;
        self.cursor.expect(b'{')?;
        let mut cases = SmallVec::<[Case; 8]>::new();
        while !self.cursor.eat(b'}') {
            let start = self.cursor.at.start;
            let test = match self.word()?.text {
                "case" => Some(self.sequence()?),
                word => (word == "default").then_some(None)?,
            };
            self.cursor.expect(b':')?;
            let body =
                self.statements_until(|next| next.at.byte == b'}' || matches!(next.word(), "case" | "default"))?;
            cases.push(Case { span: self.cursor.span_from(start), test, body });
        }
        Some(StmtKind::Switch(subject, self.arena.alloc_slice_copy(&cases)))
    }

    fn try_statement(&mut self) -> Option<StmtKind<'a>> {
        self.cursor.bump();
        let mut it = Try { block: self.braced()?, parameter: None, handler: None, finalizer: None };
        if self.cursor.eat_word("catch") {
            if self.cursor.eat(b'(') {
                it.parameter = Some(Declarator { pattern: self.pattern()?, ty: self.annotation()?, value: None });
                self.cursor.expect(b')')?;
            }
            it.handler = Some(self.braced()?);
        }
        if self.cursor.eat_word("finally") {
            it.finalizer = Some(self.braced()?);
        }
        (it.handler.is_some() || it.finalizer.is_some()).then(|| StmtKind::Try(self.arena.alloc(it)))
    }

    fn braced(&mut self) -> Option<Stmt<'a>> {
        let (start, body) = (self.cursor.at.start, self.statement_block()?);
        Some(self.plain(start, StmtKind::Block(body)))
    }
}
