//! A file's tree, which hands out the parts that the first reading passed.

use super::arena::{Arena, Once};
use super::ast::{Body, Expr, ExprKind, Fragment, Function, FunctionBody, Modifiers, Stmt, StmtKind, TypeDeclaration};
use super::cursor::Cursor;
use super::types::{Definition, Keyword, TypeNode, Written, keyword, parse};
use super::{Comments, Language, outline, swc};
use crate::base::{Bump, Span};
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Parsed<'a> {
    pub(super) arena: Arena<'a>,
    pub text: &'a str,
    pub language: Language,
    pub statements: &'a [Stmt<'a>],
    pub comments: Comments<'a>,
    /// See [`Skim::bodies`](super::skim::Skim::bodies).
    pub(super) bodies: &'a [Span],
    /// The places of each [`RareWord`](super::RareWord).
    pub(super) rare_words: [Once<'a, &'a [u32]>; 2],
    is_misread: AtomicBool,
}

impl<'a> Parsed<'a> {
    pub(super) fn new(
        arena: &'a Bump,
        text: &'a str,
        language: Language,
        statements: &'a [Stmt<'a>],
        comments: &[Span],
        bodies: &[Span],
    ) -> Self {
        Parsed {
            arena: Arena::local(arena),
            text,
            language,
            statements,
            comments: Comments::new(arena, text, comments),
            bodies: arena.alloc_slice_copy(bodies),
            rare_words: Default::default(),
            is_misread: AtomicBool::new(false),
        }
    }

    /// For binding. No later layer allocates here.
    pub fn arena(&self) -> &Arena<'a> {
        &self.arena
    }

    /// Whether a part that the skim passed has turned out not to parse. Reading the whole file then says why.
    ///
    /// In a shared file, any thread may have asked for that part. `false` is then still sure, but a `true` must be
    /// confirmed on a copy that nothing else reads before it changes a result.
    pub fn is_misread(&self) -> bool {
        self.is_misread.load(Ordering::Relaxed)
    }

    #[cold]
    fn misread(&self, arena: &'a Bump, span: Span) -> &'a Expr<'a> {
        self.is_misread.store(true, Ordering::Relaxed);
        arena.alloc(Expr { span, kind: ExprKind::Other })
    }

    fn swc(&self, arena: &'a Bump) -> swc::Source<'a> {
        swc::Source { arena, text: self.text, language: self.language }
    }

    /// [`ExprKind::Other`] if it does not parse.
    #[inline]
    pub fn expr(&self, fragment: &Fragment<'a>) -> &'a Expr<'a> {
        fragment.first.unwrap_or_else(|| fragment.later.get_or_init(&self.arena, |it| self.parse_expr(it, fragment)))
    }

    fn parse_expr(&self, arena: &'a Bump, fragment: &Fragment<'a>) -> &'a Expr<'a> {
        let span = fragment.span;
        match outline::parse_expression(self, arena, span).or_else(|| self.swc(arena).expression(span)) {
            Some(expr) => fragment.host().map_or(expr, |host| expr.hosted_at(host)),
            None => self.misread(arena, span),
        }
    }

    /// The expression, if the outline reads its form or `is_wanted` takes its text. That another caller has had it
    /// parsed makes no difference, or results would depend on the reading and on order.
    pub fn expr_if(&self, fragment: &Fragment<'a>, is_wanted: impl FnOnce(&str) -> bool) -> Option<&'a Expr<'a>> {
        let outlined = fragment.first.filter(|expr| expr.is_outlined());
        outlined.or_else(|| is_wanted(fragment.span.of(self.text)).then(|| self.expr(fragment)))
    }

    /// Nothing for a function with no block.
    pub fn statements_of(&self, function: &Function<'a>) -> &'a [Stmt<'a>] {
        if let FunctionBody::Block(body) = function.body { self.body(body, function.modifiers) } else { &[] }
    }

    /// A body that does not parse returns an [`ExprKind::Other`], so that it is not taken for one that returns nothing.
    pub fn body(&self, body: &Body<'a>, modifiers: Modifiers) -> &'a [Stmt<'a>] {
        let span = body.span;
        let parse = |arena: &'a Bump| {
            let parsed = outline::parse_body(self, arena, span, modifiers);
            parsed.or_else(|| self.swc(arena).body(span, modifiers)).unwrap_or_else(|| {
                let kind = StmtKind::Return(Some(self.misread(arena, span)));
                arena.alloc_slice_copy(&[Stmt { span, modifiers: Modifiers::empty(), kind }])
            })
        };
        body.first.unwrap_or_else(|| body.later.get_or_alloc(&self.arena, parse))
    }

    /// [`Keyword::Malformed`] if it does not parse.
    pub fn tree(&self, written: &Written<'a>) -> &'a TypeNode<'a> {
        written.tree.get_or_init(&self.arena, |arena| {
            let tree = parse::build(arena, self.text, written.span, written.in_doc, |it| it.result_type());
            tree.unwrap_or(keyword(Keyword::Malformed))
        })
    }

    /// All that follows the name of an interface or a type alias. `None` if it does not parse.
    pub fn written(&self, declaration: &TypeDeclaration<'a>) -> Option<&'a Written<'a>> {
        let scan = |arena| {
            let mut cursor = Cursor::new(self.text, declaration.span, false, None);
            let read = |it: &mut parse::Scanner<'_, 'a>| it.definition(declaration.is_interface);
            self.unless_misread(parse::scan(&mut cursor, &mut parse::Scratch::default(), arena, read))
        };
        declaration.first.or_else(|| *declaration.later.get_or_alloc(&self.arena, scan))
    }

    /// As [`Parsed::written`], in parts.
    pub fn definition(&self, declaration: &TypeDeclaration<'a>, is_interface: bool) -> Option<&'a Definition<'a>> {
        debug_assert_eq!(is_interface, declaration.is_interface);
        let read = |it: &mut parse::Builder<'_, 'a>| it.definition(is_interface);
        let build = |arena| self.unless_misread(parse::build(arena, self.text, declaration.span, false, read));
        declaration.definition.get_or_alloc(&self.arena, build).as_ref()
    }

    fn unless_misread<T>(&self, part: Option<T>) -> Option<T> {
        if part.is_none() {
            self.is_misread.store(true, Ordering::Relaxed);
        }
        part
    }
}
