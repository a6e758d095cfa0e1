//! One `<script>` block, parsed with the offsets of its file.

use super::names;
use crate::base::diagnostics::Problem;
use crate::base::{Bump, Span};
use crate::components::ScriptLanguage;
use crate::jsdoc::{self, TagKind};
use crate::syntax::ast::{Expr, ExprKind, Stmt, StmtKind};
use crate::syntax::types::{NoteKind, TypeNode, Written};
use crate::syntax::{self, Parsed, Reading};

pub struct Script<'a> {
    pub parsed: Parsed<'a>,
    pub content: Span,
}

impl<'a> Script<'a> {
    pub fn read(arena: &'a Bump, source: &str, content: Span, language: ScriptLanguage) -> Result<Self, Problem> {
        let parsed = parse_in_place(arena, source, ["", ""], content, language)?;
        Ok(Script { parsed, content })
    }

    /// The names that it declares or imports at its top.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.parsed.statements.iter().flat_map(declared_names)
    }

    /// The last doc comment before a place.
    pub fn doc_before(&self, position: u32) -> Option<Span> {
        let comments = &self.parsed.comments;
        let doc = comments.before(position).rfind(|&index| comments.is_doc(index) && !self.declares_types(index))?;
        Some(comments.spans[doc])
    }

    /// Whether a comment stands for an import or a type declaration.
    pub fn declares_types(&self, comment: usize) -> bool {
        let Parsed { comments, language, .. } = &self.parsed;
        let has_tag = |tag: &&str| comments.text(comment).split([' ', '\t', '\n', '\r', '*', '{']).any(|it| it == *tag);
        language.is_js && comments.is_doc(comment) && ["@typedef", "@callback", "@import"].iter().any(has_tag)
    }

    /// Whether a doc comment has a `@type` that counts.
    pub fn gives_type(&self, doc: Span) -> bool {
        self.parsed.language.is_js && jsdoc::split(&Bump::new(), self.parsed.text, doc).has(TagKind::Type)
    }

    /// The `export default` statement, and its value.
    pub fn default_export(&self) -> Option<(&'a Stmt<'a>, &'a Expr<'a>)> {
        self.parsed.statements.iter().find_map(|statement| match statement.kind {
            StmtKind::ExportDefault(value) => Some((statement, self.parsed.expr(value))),
            _ => None,
        })
    }

    /// The names that a statement may refer to.
    pub fn mentions(&self, statement: &Stmt<'a>) -> Vec<&'a str> {
        match statement.kind {
            StmtKind::Interface(it) | StmtKind::TypeAlias(it) if let Some(written) = self.parsed.written(it) => {
                self.names_in(written).collect()
            }
            _ => names::words(statement.span.of(self.parsed.text)).collect(),
        }
    }

    pub fn names_in(&self, written: &'a Written<'a>) -> impl Iterator<Item = &'a str> {
        let text = self.parsed.text;
        written.notes.iter().filter(|it| matches!(it.kind, NoteKind::Name { .. })).map(move |it| it.span.of(text))
    }
}

/// Parses a part of the file between two texts, so that its spans are the file's.
pub fn parse_in_place<'a>(
    arena: &'a Bump,
    source: &str,
    [before, after]: [&str; 2],
    span: Span,
    language: ScriptLanguage,
) -> Result<Parsed<'a>, Problem> {
    let margin = " ".repeat((span.start as usize).saturating_sub(before.len()));
    let text = arena.alloc_str(&[&margin, before, span.of(source), after].concat());
    let (parsed, problems) = syntax::parse(arena, text, language.syntax(), Reading::Skim);
    let inside = |offset: u32| offset.clamp(span.start, span.end);
    match problems.into_iter().next() {
        Some(it) => Err(Problem { span: Span::new(inside(it.span.start), inside(it.span.end)), ..it }),
        None => Ok(parsed),
    }
}

pub fn declared_names<'a>(statement: &Stmt<'a>) -> Vec<&'a str> {
    crate::components::common::declared_by(statement).iter().map(|name| name.text).collect()
}

/// Without the parentheses and assertions around it.
pub fn bare<'a>(mut expr: &'a Expr<'a>) -> &'a Expr<'a> {
    use ExprKind::{As, AsConst, NonNull, Paren, Satisfies};
    while let Paren(inner) | As(inner, _) | AsConst(inner) | Satisfies(inner, _) | NonNull(inner) = expr.kind {
        expr = inner;
    }
    expr
}

/// Every type in a script's tree is text at first.
pub fn written<'a>(node: &TypeNode<'a>) -> Option<&'a Written<'a>> {
    if let TypeNode::Text(written) = node { Some(written) } else { None }
}
