//! The type of a property or of `this` where it is read, and what a constructor or a test makes of one.

use super::mentions::Uses;
use super::reference::{Link, Reference, Root, root_name, root_of};
use super::refine::is_subset;
use super::units::{Opening, function_of, unit_at};
use super::walk::{Limit, Walk};
use crate::base::Meaning;
use crate::bind::Scope;
use crate::engine::{Engine, Site};
use crate::syntax::ast::{Expr, ExprKind};
use crate::types::{Answer, Flags, Key, Property, PropertyFlags, Type};

fn own_property(key: Key) -> Reference {
    let mut reference = Reference::to(Root::Name("this", None));
    reference.path.push(Link::Key(key));
    reference
}

impl<'a> Engine<'a> {
    pub fn narrowed_access(
        &self,
        expr: &'a Expr<'a>,
        declared: Type<'a>,
        property: Option<&'a Property<'a>>,
        site: Site<'a>,
    ) -> Type<'a> {
        if site.is_assignment_target() {
            return if property.is_some_and(|it| it.is_optional()) { self.without_missing(declared) } else { declared };
        }
        if property.is_some_and(|it| it.is(PropertyFlags::METHOD)) && !declared.is(Flags::UNION) {
            return declared;
        }
        if matches!(expr.kind, ExprKind::This) {
            return self.narrowed_path(expr, &[], declared, site.scope, Limit::Through(Opening::Arrow));
        }
        let declared = self.narrowable(declared, site);
        let found = self.narrowed_path(expr, &[], declared, site.scope, Limit::Through(Opening::Inline));
        self.unless_asserted_away(found, declared, site)
    }

    /// `const { a } = b` reads `b.a`, with what is known of that.
    pub fn narrowed_part(
        &self,
        base: &'a Expr<'a>,
        path: &[Key<'a>],
        declared: Type<'a>,
        scope: &'a Scope<'a>,
    ) -> Type<'a> {
        self.narrowed_path(base, path, declared, scope, Limit::Through(Opening::Inline))
    }

    fn narrowed_path(
        &self,
        base: &'a Expr<'a>,
        path: &[Key<'a>],
        declared: Type<'a>,
        scope: &'a Scope<'a>,
        limit: Limit<'a>,
    ) -> Type<'a> {
        let Some((root, name)) = root_of(base).and_then(|root| Some((root, root_name(root)?))) else { return declared };
        let point = self.point_at(scope, root.span.start);
        let uses = self.uses_around(point, name, |unit| limit.leaves(self, unit));
        if !(uses.contains(Uses::TESTED) || uses.contains(Uses::ASSIGNED) && self.takes_assignments(declared)) {
            return declared;
        }
        let Some(mut reference) = self.reference_of(base, scope) else { return declared };
        reference.path.extend(path.iter().map(|&key| Link::Key(key)));
        reference.written = reference.written.filter(|_| path.is_empty());
        Walk::new(self, &reference, declared, declared, limit).type_at(point.flow)
    }

    /// What `this.key` holds when a constructor or a static block is done, if it takes whatever is assigned to it.
    pub fn property_after_constructor(&self, constructor: &'a Scope<'a>, key: Key<'a>, initial: Type<'a>) -> Type<'a> {
        let unit = unit_at(constructor, u32::MAX);
        self.flow.constructing.borrow_mut().push((unit, key, initial));
        let found = Walk::new(self, &own_property(key), self.auto, initial, Limit::Unit(unit))
            .type_at(self.graph_of(unit).exit);
        self.flow.constructing.borrow_mut().pop();
        self.without_auto(found)
    }

    /// The type of `this.key` in the constructor that its type is being found from.
    pub fn auto_property(&self, expr: &'a Expr<'a>, key: Key<'a>, site: Site<'a>) -> Option<Type<'a>> {
        let is_own = |entry: &&(&'a Scope<'a>, Key<'a>, Type<'a>)| {
            entry.1 == key && entry.0.is(unit_at(site.scope, expr.span.start))
        };
        let (unit, _, initial) = *self.flow.constructing.borrow().iter().rfind(is_own)?;
        if site.is_assignment_target() {
            return Some(self.any);
        }
        let point = self.point_at(site.scope, root_of(expr)?.span.start);
        let found = Walk::new(self, &own_property(key), self.auto, initial, Limit::Unit(unit)).type_at(point.flow);
        Some(self.without_auto(found))
    }

    /// The `T` for which a function returns `condition` exactly when its parameter is a `T`.
    pub(in crate::engine) fn tested_type(
        &self,
        function: &'a Scope<'a>,
        index: usize,
        condition: &'a Expr<'a>,
    ) -> Answer<Option<Type<'a>>> {
        let name = function_of(function)
            .and_then(|it| it.params.get(index))
            .filter(|it| !it.rest)
            .and_then(|it| it.pattern.name());
        let Some(symbol) = name.and_then(|name| function.symbol(name.text, Meaning::Value)) else { return Ok(None) };
        let (scope, reference) = (function.body(), Reference::to(Root::Name(symbol.name, Some(symbol))));
        let (declared, doubt) = self.type_of_symbol(symbol).peeled();
        if declared.is(Flags::BOOLEAN) {
            return Ok(None);
        }
        let flow = self.point_at(scope, condition.span.start).flow;
        let narrowed = |initial: Type<'a>, holds: bool| {
            let mut walk = Walk::new(self, &reference, declared, initial, Limit::Unit(function));
            let before = walk.type_at(flow);
            walk.narrower(scope).by_condition(before, condition, holds)
        };
        let when_true = narrowed(declared, true);
        let is_unchanged = |ty: Type<'a>| is_subset(ty, declared) && is_subset(declared, ty);
        if is_unchanged(when_true) || !self.never_changes(symbol) {
            return Ok(None);
        }
        let (nearest, stuck) = when_true.peeled();
        let (rest, rest_stuck) = narrowed(nearest, false).peeled();
        match (self.reduced(rest).is(Flags::NEVER) && !is_unchanged(nearest), stuck.or(rest_stuck)) {
            (true, stuck) => Ok(Some(self.guess_if(nearest, stuck.or(doubt)))),
            (false, Some(stuck)) if is_guard_like(condition) => Err(stuck),
            (false, _) => Ok(None),
        }
    }
}

/// Whether a condition that cannot be followed could be a guard: it does nothing but hand one value to a function.
fn is_guard_like<'a>(condition: &'a Expr<'a>) -> bool {
    match condition.without_parens().kind {
        ExprKind::Call(call) => call.arguments.len() == 1 && call.callee.dotted_name().is_some(),
        _ => false,
    }
}
