//! The members that `this.a =` declares in JavaScript. As in TypeScript, `this.a ??= b` and its like declare none.

use super::assignments::assigned_key;
use super::{AssignedIn, Declaration, DeclarationKind, File, Scope, Symbol};
use crate::base::names::WORD_BYTES;
use crate::jsdoc::TagKind;
use crate::syntax::ast::{
    AssignOp, Expr, ExprKind, Function, FunctionBody, Modifiers, PropertyKey, Stmt, StmtKind, UnaryOp,
};
use crate::syntax::vector;
use crate::syntax::walk::Node;
use smallvec::SmallVec;

enum Found<'a> {
    /// `this.key = value`, or `this.key;` under a `@type`.
    Member { key: PropertyKey<'a>, value: Option<&'a Expr<'a>>, at: u32 },
    /// It has the same `this`.
    Arrow(&'a Function<'a>),
}

impl<'a> Symbol<'a> {
    /// Whether a function would give this symbol a member, if it were its constructor.
    pub(super) fn is_assigned_to_by(&'a self, function: &'a Function<'a>) -> bool {
        if !self.may_add_member(function, false) {
            return false;
        }
        let (file, mut is_assigned) = (self.scope.file, false);
        find(file, Some(function), file.parsed.statements_of(function), &mut |found| match found {
            Found::Member { .. } => is_assigned = true,
            Found::Arrow(arrow) => is_assigned = is_assigned || self.is_assigned_to_by(arrow),
        });
        is_assigned
    }

    pub(super) fn bind_this_in_function(
        &'a self,
        outer: &'a Scope<'a>,
        function: &'a Function<'a>,
        is_static: bool,
        place: AssignedIn,
    ) {
        if self.may_add_member(function, is_static) {
            self.bind_this_in(outer.function(function).body(), is_static, place);
        }
    }

    pub(super) fn bind_this_in(&'a self, scope: &'a Scope<'a>, is_static: bool, place: AssignedIn) {
        let modifiers = if is_static { Modifiers::STATIC } else { Modifiers::empty() };
        let is_method = |it: &Declaration| matches!(it.kind, DeclarationKind::Member(it) if it.function().is_some());
        let function = scope.context().map(|context| context.function);
        find(scope.file, function, scope.statements(), &mut |found| match found {
            Found::Member { key, value, at } => {
                let table = self.table(is_static);
                if !table.get(key.name).is_some_and(|it| it.declarations().any(is_method)) {
                    let kind = DeclarationKind::Assigned(value, place);
                    table.declare(Declaration::new(kind, scope, at, key, modifiers), Some(self));
                }
            }
            Found::Arrow(arrow) => {
                let place = if place == AssignedIn::Constructor { AssignedIn::ConstructorCallback } else { place };
                self.bind_this_in_function(scope, arrow, is_static, place);
            }
        });
    }

    /// Reads a function's text for an assignment to `this` that could change the class, so that most are never parsed.
    fn may_add_member(&'a self, function: &Function<'a>, is_static: bool) -> bool {
        let file = self.scope.file;
        let table = if is_static { self.bound_members() } else { self.bound_instance() };
        let may_add = |rest: &str| {
            let before = file.text[..file.text.len() - rest.len() - "this".len()].trim_ascii_end();
            let Some(rest) = rest.trim_ascii_start().strip_prefix('.') else {
                let is_alias = before.ends_with('=') && !before.ends_with("==") && !rest.starts_with(['[', '.']);
                let is_indexed =
                    rest.starts_with('[') && rest.find(']').is_some_and(|end| is_assigned(&rest[end + 1..]));
                return is_alias || is_indexed;
            };
            let (name, after) =
                rest.split_at(rest.bytes().take_while(|&byte| WORD_BYTES[byte as usize] || byte >= 0x80).count());
            let is_documented = before.ends_with("*/");
            (is_assigned(after) || (is_documented && after.starts_with([';', '\n', '\r'])))
                && (is_documented || !table.get(name).is_some_and(is_settled))
        };
        file.parsed.mentions(function.span, "this", may_add)
    }
}

/// Searches `statements`, or the expression that is the body of `function`.
fn find<'a>(
    file: &'a File<'a>,
    function: Option<&Function<'a>>,
    statements: &'a [Stmt<'a>],
    report: &mut dyn FnMut(Found<'a>),
) {
    let parsed = &file.parsed;
    // The names of `const self = this`.
    let mut aliases = SmallVec::<[&str; 2]>::new();
    let mut visit = |node: Node<'a>| {
        let (target, value, at) = match node {
            Node::Stmt(&Stmt { kind: StmtKind::Variables(_, list), .. }) => {
                let is_this =
                    |value| parsed.expr_if(value, |_| false).is_some_and(|it| is_this(it.assigned_value(), &[]));
                let set_to_this = list.iter().filter(|variable| variable.value.is_some_and(is_this));
                aliases.extend(set_to_this.filter_map(|variable| Some(variable.pattern.name()?.text)));
                return true;
            }
            Node::Stmt(&Stmt { kind: StmtKind::Expr(expr), span, .. })
                if matches!(expr.kind, ExprKind::Member(_)) && file.declares_member(span.start) =>
            {
                (expr, None, span.start)
            }
            Node::Stmt(_) => return true,
            Node::Expr(expr) if !vector::contains(file.text, expr.span, b"=") => return false,
            Node::Expr(expr) => match expr.kind {
                // The value that a loop assigns has no text.
                ExprKind::Assign(AssignOp::Assign, target, value) if !value.span.is_empty() => {
                    (target, Some(value), expr.span.start)
                }
                ExprKind::Function(arrow) if arrow.is(Modifiers::ARROW) => {
                    report(Found::Arrow(arrow));
                    return false;
                }
                _ => return true,
            },
        };
        if let ExprKind::Member(access) = target.kind
            && is_this(access.object, &aliases)
            && let Some(key) = assigned_key(file, access).filter(|key| !key.name.is_empty())
        {
            report(Found::Member { key, value, at });
        }
        true
    };
    if let Some(FunctionBody::Expr(value)) = function.map(|function| function.body) {
        Node::Expr(parsed.expr(value)).descend(parsed, &mut visit);
    }
    statements.iter().for_each(|statement| Node::Stmt(statement).descend(parsed, &mut visit));
}

fn is_this(expr: &Expr, aliases: &[&str]) -> bool {
    match expr.kind {
        ExprKind::Ident(name) => aliases.contains(&name),
        kind => matches!(kind, ExprKind::This),
    }
}

fn is_assigned(rest: &str) -> bool {
    matches!(rest.trim_ascii_start().as_bytes(), [b'=', next, ..] if *next != b'=')
}

/// Whether a member's type is decided, whatever methods assign to it.
fn is_settled(member: &Symbol) -> bool {
    member.declarations().any(|declaration| match declaration.kind {
        DeclarationKind::Assigned(value, place) => {
            let is_nullish = value.map(Expr::assigned_value).is_some_and(|it| {
                matches!(it.kind, ExprKind::Null | ExprKind::Ident("undefined") | ExprKind::Unary(UnaryOp::Void, _))
            });
            (place == AssignedIn::Constructor && !is_nullish)
                || declaration.typing_doc().is_some_and(|doc| doc.tag(TagKind::Type).is_some())
        }
        _ => true,
    })
}
