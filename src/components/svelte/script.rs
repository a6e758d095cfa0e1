//! A parsed `<script>`, and what it declares at its top.

use super::markup::ScriptTag;
use super::tokens::{Token, Tokens};
use crate::base::diagnostics::Problem;
use crate::base::{Bump, Span};
use crate::components::ScriptLanguage;
use crate::components::common::declared_by;
use crate::jsdoc::{self, JsDoc, TagKind};
use crate::syntax::ast::{Declarator, Expr, ExprKind, Loop, LoopKind, Stmt, StmtKind, TypeDeclaration};
use crate::syntax::walk::Node;
use crate::syntax::{self, Parsed, Reading};

/// Its spans are the component's.
pub struct Script<'a> {
    arena: &'a Bump,
    pub content: Span,
    pub parsed: Parsed<'a>,
    pub tokens: Vec<Token<'a>>,
    pub is_js: bool,
}

impl<'a> Script<'a> {
    /// A script that is missing is empty.
    pub fn parse(
        arena: &'a Bump,
        source: &'a str,
        tag: Option<&ScriptTag>,
        language: ScriptLanguage,
        problems: &mut Vec<Problem>,
    ) -> Script<'a> {
        let content = tag.map(|tag| tag.content).unwrap_or_default();
        let text = arena.alloc_str(&(" ".repeat(content.start as usize) + content.of(source)));
        let (parsed, errors) = syntax::parse(arena, text, language.syntax(), Reading::Skim);
        problems.extend(errors);
        Script { arena, content, parsed, tokens: Tokens::new(source, content).collect(), is_js: language.is_js() }
    }

    pub fn statements(&self) -> &'a [Stmt<'a>] {
        self.parsed.statements
    }

    /// Each with its statement.
    pub fn variables(&self) -> impl Iterator<Item = (&'a Stmt<'a>, &'a Declarator<'a>)> + use<'a> {
        self.statements().iter().flat_map(|statement| {
            let list = if let StmtKind::Variables(_, list) = statement.kind { list } else { &[] };
            list.iter().map(move |variable| (statement, variable))
        })
    }

    pub fn value_of(&self, variable: &Declarator<'a>) -> Option<&'a Expr<'a>> {
        variable.value.map(|value| self.parsed.expr(value))
    }

    pub fn types(&self) -> impl Iterator<Item = (&'a Stmt<'a>, &'a TypeDeclaration<'a>)> + use<'a> {
        self.statements().iter().filter_map(|statement| match statement.kind {
            StmtKind::Interface(it) | StmtKind::TypeAlias(it) => Some((statement, it)),
            _ => None,
        })
    }

    pub fn names(&self) -> Vec<&'a str> {
        self.statements().iter().flat_map(declared_by).map(|name| name.text).collect()
    }

    /// The doc comments between the token at `position` and the one before, from the nearest on.
    fn docs_before(&self, position: u32) -> impl Iterator<Item = &'a JsDoc<'a>> {
        let comments = &self.parsed.comments;
        let docs = comments.before(position).rev().filter(|&index| comments.is_doc(index));
        docs.map(|index| jsdoc::split(self.arena, self.parsed.text, comments.spans[index]))
    }

    /// The comment that describes what starts at `position`.
    pub fn doc_at(&self, position: u32) -> Option<Span> {
        let is_about_it = |doc: &&JsDoc| !doc.declares_types() && !doc.has(TagKind::Import);
        self.docs_before(position).next().filter(is_about_it).map(|doc| doc.span)
    }

    /// What stands in the braces of a variable's `@type`.
    pub fn doc_type(&self, statement: &Stmt, variable: &Declarator) -> Option<Span> {
        let docs = self.docs_before(variable.pattern.span().start).chain(self.docs_before(statement.span.start));
        docs.take_while(|_| self.is_js).find_map(|doc| doc.tag(TagKind::Type)?.ty)
    }

    /// The same for a cast around its value.
    pub fn doc_cast(&self, variable: &Declarator<'a>) -> Option<Span> {
        let value = self.value_of(variable).filter(|it| self.is_js && matches!(it.kind, ExprKind::Paren(_)))?;
        self.docs_before(value.span.start).find_map(|doc| doc.tag(TagKind::Type)?.ty)
    }

    /// Whether its code or one of its JSDoc types has this word.
    pub fn mentions(&self, word: &str) -> bool {
        let (text, comments) = (self.parsed.text, &self.parsed.comments);
        let has_word = |span| Tokens::new(text, span).any(|it| it.text == word);
        let in_doc = |index: usize| {
            let tags = jsdoc::split(self.arena, text, comments.spans[index]).tags;
            tags.iter().any(|tag| match tag.kind {
                TagKind::Import => has_word(tag.span),
                _ => has_word(tag.name) || tag.ty.is_some_and(has_word),
            })
        };
        let mut docs = (0..comments.spans.len()).filter(|&it| comments.is_doc(it) && comments.text(it).contains(word));
        self.tokens.iter().any(|it| it.text == word) || (self.is_js && docs.any(in_doc))
    }

    /// Whether it has an `await` outside all functions.
    pub fn awaits(&self) -> bool {
        let mut awaits = false;
        if self.tokens.iter().any(|it| it.text == "await") {
            for statement in self.statements() {
                Node::Stmt(statement).descend(&self.parsed, &mut |node| {
                    awaits |= matches!(
                        node,
                        Node::Expr(Expr { kind: ExprKind::Await(_), .. })
                            | Node::Stmt(Stmt { kind: StmtKind::Loop(Loop { kind: LoopKind::AwaitOf, .. }), .. })
                    );
                    !awaits
                });
            }
        }
        awaits
    }

    /// On each line, the indentation of the first statement. In a template it is a part of the text.
    pub fn margins(&self) -> Vec<Span> {
        let text = self.parsed.text;
        let before = &text[..self.tokens.first().map_or(0, |it| it.span.start as usize)];
        let margin = before.rsplit_once('\n').map(|(_, it)| it).filter(|it| !it.is_empty() && it.trim().is_empty());
        let Some(margin) = margin else { return Vec::new() };
        let is_in_token = |at: u32| {
            self.tokens.get(self.tokens.partition_point(|it| it.span.end <= at)).is_some_and(|it| it.span.contains(at))
        };
        let starts = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
        let indented = starts.filter(|&at| text[at..].starts_with(margin) && !is_in_token(at as u32));
        indented.map(|at| Span::between(at, at + margin.len())).collect()
    }

    /// A statement with the comments before it.
    pub fn with_comments(&self, statement: &Stmt) -> Span {
        let comments = &self.parsed.comments;
        let first = comments.before(statement.span.start).next();
        Span::new(first.map_or(statement.span.start, |it| comments.spans[it].start), statement.span.end)
    }
}

/// The arguments of a call of the function `name`.
pub fn arguments_of<'a>(expr: &Expr<'a>, name: &str) -> Option<&'a [&'a Expr<'a>]> {
    match expr.kind {
        ExprKind::Call(call) if call.callee.is_ident(name) => Some(call.arguments),
        _ => None,
    }
}
