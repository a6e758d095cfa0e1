//! The older syntax's `$: a = b`, which may declare `a`, and `$store`, which is the store's value.

use super::code::Code;
use super::runes::is_rune;
use super::script::Script;
use super::tokens::{Token, uses};
use crate::base::Span;
use crate::syntax::ast::{AssignOp, Expr, ExprKind, Stmt, StmtKind};
use rustc_hash::FxHashSet;

pub const HELPERS: &str = "
declare function $$now<T>(compute: () => T): T;
declare function $$stored<T>(store: () => { subscribe(run: (value: T) => any, ...rest: any[]): any }): T;
declare function $$stored<S>(store: () => S): S extends { subscribe(run: (value: infer T) => any, ...rest: any[]): any } ? T : S;";

/// The two sides of `$: target = value`.
fn assignment<'a>(statement: &Stmt<'a>) -> Option<(&'a Expr<'a>, &'a Expr<'a>)> {
    let StmtKind::Labeled("$", Stmt { kind: StmtKind::Expr(expr), .. }) = statement.kind else { return None };
    if let ExprKind::Assign(AssignOp::Assign, target, value) = expr.without_parens().kind {
        Some((target, value))
    } else {
        None
    }
}

fn add_targets<'a>(target: &Expr<'a>, names: &mut Vec<&'a str>) {
    match target.kind {
        ExprKind::Ident(name) if !name.starts_with('$') => names.push(name),
        ExprKind::Assign(_, inner, _) | ExprKind::Spread(inner) => add_targets(inner, names),
        ExprKind::Array(items) => items.iter().for_each(|it| add_targets(it, names)),
        ExprKind::Object(properties) => properties.iter().for_each(|it| add_targets(it.value, names)),
        _ => {}
    }
}

/// The variables that the `$:` statements assign to.
pub fn targets<'a>(script: &Script<'a>) -> Vec<&'a str> {
    let mut names = Vec::new();
    script.statements().iter().filter_map(assignment).for_each(|(target, _)| add_targets(target, &mut names));
    names
}

/// What stands for a `$:` statement. Only an assignment bears on types. It adds what it declares to `declared`.
pub fn statement<'a>(statement: &Stmt<'a>, declared: &mut FxHashSet<&'a str>) -> Code {
    let (mut code, mut names) = (Code::default(), Vec::new());
    let sides = assignment(statement).inspect(|(target, _)| add_targets(target, &mut names));
    let Some((target, value)) = sides.filter(|_| !names.is_empty()) else { return Code::of(";") };
    let new: Vec<&str> = names.iter().copied().filter(|it| !declared.contains(it)).collect();
    let declares_all = new.len() == names.len();
    let head = match new.join(", ") {
        _ if declares_all => "let ".to_owned(),
        list if list.is_empty() => ";(".to_owned(),
        list => format!("let {list}; ("),
    };
    declared.extend(new);
    // It runs later than the code around it, so what that code has narrowed does not hold.
    code.text_for(&head, statement.span).copy(target.span).text(" = $$now(() => (").copy(value.span);
    code.text(if declares_all { "));" } else { ")));" });
    code
}

/// The first `$name` of each store among the `declared` variables.
pub fn stores<'a>(tokens: &[Token<'a>], declared: &[&str]) -> Vec<(&'a str, Span)> {
    let mut stores: Vec<(&str, Span)> = Vec::new();
    let is_called_as_rune = |name: &str| uses(tokens).any(|(it, after)| it.text == name && is_rune(it, after));
    for (name, _) in uses(tokens) {
        let is_store = name.text.strip_prefix('$').is_some_and(|it| declared.contains(&it));
        if is_store && !declared.contains(&name.text) && stores.iter().all(|(it, _)| *it != name.text) {
            stores.push((name.text, name.span));
        }
    }
    stores.retain(|(name, _)| !is_called_as_rune(name));
    stores
}
