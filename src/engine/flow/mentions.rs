//! Which names a graph tests or assigns. Most references are among neither, and need no walk.

use super::graph::{Graph, Test};
use super::reference::{root_name, root_of};
use super::units::Point;
use crate::bind::{DeclarationKind, Scope};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp, VariableKind};
use crate::syntax::vector;
use smallvec::SmallVec;

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Uses: u8 {
        const TESTED = 1;
        const ASSIGNED = 1 << 1;
    }
}

/// How many constants a condition is followed through: `const isText = typeof a === "string"`.
pub const MAX_ALIASES: u8 = 5;

/// Whether an expression has a form that can say something of a reference.
pub fn can_narrow(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Ident(_) | ExprKind::This | ExprKind::Member(_) | ExprKind::Call(_) => true,
        ExprKind::Assign(..) | ExprKind::Sequence(_) => true,
        ExprKind::Paren(inner) | ExprKind::NonNull(inner) | ExprKind::Unary(UnaryOp::Bang | UnaryOp::TypeOf, inner) => {
            can_narrow(inner)
        }
        ExprKind::Binary(_, [.., (operator, _)]) => {
            is_equality(*operator) || matches!(operator, BinaryOp::In | BinaryOp::InstanceOf)
        }
        _ => false,
    }
}

pub fn is_equality(operator: BinaryOp) -> bool {
    matches!(operator, BinaryOp::EqEq | BinaryOp::NotEq | BinaryOp::EqEqEq | BinaryOp::NotEqEq)
}

/// Whether the text of an initializer could be a condition or a property.
fn may_be_alias(text: &str) -> bool {
    !matches!(text.as_bytes(), [b'{', .., b'}'] | [b'[', .., b']'] | [b'`', .., b'`'])
}

/// Gathers the roots of the references that a test speaks of.
struct Roots<'e, 'a> {
    engine: &'e Engine<'a>,
    names: SmallVec<[&'a str; 8]>,
    /// The initializers that have been followed, each with how many more could be from there.
    followed: SmallVec<[(usize, u8); 4]>,
}

impl<'a> Roots<'_, 'a> {
    fn gather(&mut self, expr: &'a Expr<'a>, scope: &'a Scope<'a>, aliases: u8) {
        match expr.kind {
            ExprKind::Ident(name) => {
                self.add(name);
                self.follow(expr, scope, aliases);
            }
            ExprKind::This | ExprKind::Super | ExprKind::ImportMeta => self.names.extend(root_name(expr)),
            ExprKind::Member(access) => self.gather(access.object, scope, 0),
            ExprKind::Call(call) => {
                self.gather(call.callee, scope, 0);
                call.arguments.iter().for_each(|argument| self.gather(argument, scope, aliases));
            }
            ExprKind::Paren(_)
            | ExprKind::NonNull(_)
            | ExprKind::Satisfies(..)
            | ExprKind::Unary(UnaryOp::Bang | UnaryOp::TypeOf, _)
            | ExprKind::Binary(..)
            | ExprKind::Assign(..)
            | ExprKind::Sequence(_) => expr.each_child(&mut |child| self.gather(child, scope, aliases)),
            _ => {}
        }
    }

    fn add(&mut self, name: &'a str) {
        if self.names.last() != Some(&name) {
            self.names.push(name);
        }
    }

    fn follow(&mut self, name: &'a Expr<'a>, scope: &'a Scope<'a>, aliases: u8) {
        let Some(left) = aliases.checked_sub(1) else { return };
        let Some(declaration) = self.engine.local_declaration(name, scope) else { return };
        let DeclarationKind::Variable(VariableKind::Const, variable) = declaration.kind else { return };
        let Some(value) = variable.value.filter(|_| variable.ty.is_none()) else { return };
        if self.followed.iter().any(|&(own, own_left)| own == address(value) && own_left >= left) {
            return;
        }
        self.followed.push((address(value), left));
        if let Some(value) = declaration.scope.file.parsed.expr_if(value, may_be_alias) {
            self.gather(value, declaration.scope, left);
        }
    }
}

impl<'a> Engine<'a> {
    /// Sorted.
    pub(super) fn tested_names(&self, test: &'a Test<'a>, scope: &'a Scope<'a>) -> &'a [&'a str] {
        test.names.get_or_init(|| {
            let mut roots = Roots { engine: self, names: SmallVec::new(), followed: SmallVec::new() };
            roots.gather(test.expr, scope, MAX_ALIASES + 1);
            if matches!(test.expr.without_parens().kind, ExprKind::Literal(_)) {
                test.cases.iter().filter_map(|case| case.test).for_each(|it| roots.gather(it, scope, MAX_ALIASES + 1));
            }
            roots.names.sort_unstable();
            roots.names.dedup();
            self.list(&roots.names)
        })
    }

    fn mentions_of(&self, graph: &'a Graph<'a>) -> &'a [(&'a str, Uses)] {
        graph.mentions.get_or_init(|| {
            let tested = graph.tests.iter().flat_map(|test| self.tested_names(test, graph.scope));
            let assigned = graph.targets.iter().filter_map(|target| root_name(root_of(target)?));
            let mut all: SmallVec<[_; 16]> =
                tested.map(|&name| (name, Uses::TESTED)).chain(assigned.map(|name| (name, Uses::ASSIGNED))).collect();
            all.sort_unstable_by_key(|entry| entry.0);
            all.dedup_by(|next, kept| {
                let is_same = next.0 == kept.0;
                if is_same {
                    kept.1 |= next.1;
                }
                is_same
            });
            self.list(&all)
        })
    }

    fn uses_in(&self, graph: &'a Graph<'a>, name: &'a str) -> Uses {
        let has_name = || graph.inlines.iter().any(|&span| vector::has_word(graph.scope.file.text, span, name));
        if !graph.inlines.is_empty() && self.cached(&self.flow.inline_mentions, (address(graph), name), has_name) {
            return Uses::all();
        }
        let mentions = self.mentions_of(graph);
        mentions.binary_search_by_key(&name, |entry| entry.0).map_or(Uses::empty(), |at| mentions[at].1)
    }

    /// What is done with a name in the graph of `point`, and in those around it while `goes_on` takes their unit.
    pub(super) fn uses_around(
        &self,
        point: Point<'a>,
        name: &'a str,
        mut goes_on: impl FnMut(&'a Scope<'a>) -> bool,
    ) -> Uses {
        let (mut graph, mut uses) = (point.graph, Uses::empty());
        loop {
            uses |= self.uses_in(graph, name);
            if uses.contains(Uses::TESTED) {
                return Uses::all();
            }
            let around = || goes_on(graph.unit).then(|| self.point_around(graph.unit))?.map(|point| point.graph);
            let Some(next) = graph.outer.or_else(around) else { return uses };
            graph = next;
        }
    }
}
