//! The type of a variable where it is read: what it starts as, and how far out of its function a walk may go.

use super::facts::Facts;
use super::mentions::Uses;
use super::reassigned::is_local_variable;
use super::reference::{Reference, Root, holder_of, pattern_of, variable_kind};
use super::units::{Opening, Point, function_of, place_of, unit_at};
use super::walk::{Limit, Walk};
use crate::base::Meaning;
use crate::bind::{Declaration, DeclarationKind, Scope, Symbol};
use crate::engine::memo::address;
use crate::engine::{Engine, Site};
use crate::syntax::ast::{Expr, ExprKind, Modifiers, Pattern, VariableKind};
use crate::types::{Flags, Kind, Type};

/// A variable at the place where it is read.
#[derive(Clone, Copy)]
struct Read<'a> {
    symbol: &'a Symbol<'a>,
    declaration: &'a Declaration<'a>,
    /// The unit that declares it.
    home: &'a Scope<'a>,
    position: u32,
    point: Point<'a>,
}

impl<'a> Engine<'a> {
    pub fn variable_reference(
        &self,
        expr: &'a Expr<'a>,
        symbol: &'a Symbol<'a>,
        declared: Type<'a>,
        site: Site<'a>,
    ) -> Type<'a> {
        let is_variable = |it: &&'a Declaration<'a>| it.is_alias() || pattern_of(it).is_some();
        let (ExprKind::Ident(name), Some(declaration)) =
            (expr.kind, symbol.declaration(Meaning::Value).filter(is_variable))
        else {
            return declared;
        };
        if site.is_assignment_target() || self.is_auto_array(declared) && only_grows_or_counts(expr, site.scope) {
            return self.without_auto(declared);
        }
        let (home, position) = (unit_at(declaration.scope, declaration.key.span.start), expr.span.start);
        let read = Read { symbol, declaration, home, position, point: self.point_at(site.scope, position) };
        let declared = self.narrowed_with_siblings(read).unwrap_or(declared);
        let (declared, is_auto) = (self.narrowable(declared, site), self.is_auto(declared));

        let may_be_captured = variable_kind(declaration) == Some(VariableKind::Const) || is_local_variable(declaration);
        let least = if may_be_captured { Opening::Closure } else { Opening::Inline };
        let uses = self.uses_around(read.point, name, |unit| {
            !unit.is(home) && (self.opening(unit) >= least || self.is_called_on_the_spot(unit))
        });
        // A constant with no annotation has the type of its only assignment already.
        let follows_assignments = uses.contains(Uses::ASSIGNED)
            && self.takes_assignments(declared)
            && (variable_kind(declaration) != Some(VariableKind::Const) || self.has_explicit_type(symbol));
        if !is_auto && !uses.contains(Uses::TESTED) && !follows_assignments {
            return self.given_type(declaration, declared);
        }

        let (last, is_captured) = self.last_unit(read, declared);
        let is_given = self.is_given(read, declared, is_captured, site.is_non_null_operand());
        let initial = match (is_auto, is_given) {
            (true, _) if !is_given || site.is_non_null_operand() => self.undefined,
            (false, false) => self.with_undefined(declared),
            _ => self.given_type(declaration, declared),
        };
        let Some(reference) = self.reference_of(expr, site.scope) else { return declared };
        let found = Walk::new(self, &reference, declared, initial, Limit::Unit(last)).type_at(read.point.flow);
        let found = self.unless_asserted_away(found, declared, site);
        if is_auto {
            return self.narrowable(self.without_auto(found), site);
        }
        // It is read before it is assigned, which is an error.
        let has_undefined = |ty: Type<'a>| ty.peeled().0.alternatives().iter().any(|it| it.is(Flags::UNDEFINED));
        if !is_given && has_undefined(found) && !has_undefined(declared) { declared } else { found }
    }

    /// The unit at whose start a walk ends, and whether the variable is read from a function that may run at any time.
    fn last_unit(&self, read: Read<'a>, declared: Type<'a>) -> (&'a Scope<'a>, bool) {
        let is_settled = || match variable_kind(read.declaration) {
            Some(VariableKind::Const) => !self.is_auto_array(declared),
            _ => {
                is_local_variable(read.declaration)
                    && self.reassignment(read.symbol, read.declaration).last.is_none_or(|last| last <= read.position)
            }
        };
        let (mut unit, mut is_captured) = (read.point.graph.unit, false);
        while !unit.is(read.home) {
            let opening = self.opening(unit);
            let runs_now = opening == Opening::Inline || self.is_called_on_the_spot(unit);
            is_captured |= !runs_now;
            match place_of(unit).filter(|_| runs_now || opening != Opening::Closed && is_settled()) {
                Some((scope, position)) => unit = unit_at(scope, position),
                None => break,
            }
        }
        (unit, is_captured)
    }

    /// Whether it is taken to have a value where the walk ends.
    fn is_given(&self, read: Read<'a>, declared: Type<'a>, is_captured: bool, is_asserted: bool) -> bool {
        let Read { symbol, declaration, .. } = read;
        let DeclarationKind::Variable(kind, variable) = declaration.kind else { return true };
        let (file, is_auto) = (declaration.scope.file, self.is_auto(declared));
        let is_never_assigned = || {
            variable.value.is_none()
                && is_local_variable(declaration)
                && !self.reassignment(symbol, declaration).is_definite
        };
        // A `let` or a `const` with an initializer is not read before it, and `let a!: A` is promised a value.
        let needs_no_check = !self.options.strict_null_checks
            || declared.peeled().0.is(Flags::TOP | Flags::VOID | Flags::OPAQUE)
            || variable.value.is_some() && kind != VariableKind::Var;
        is_asserted
            || needs_no_check && !is_auto
            || file.text[variable.pattern.span().end as usize..].starts_with('!')
            || declaration.modifiers.contains(Modifiers::DECLARE)
            || file.parsed.language.is_ambient
            || is_captured && !is_never_assigned()
    }

    /// A parameter with a default does not start as `undefined`.
    fn given_type(&self, declaration: &'a Declaration<'a>, declared: Type<'a>) -> Type<'a> {
        let DeclarationKind::Parameter(index) = declaration.kind else { return declared };
        let parameter = function_of(declaration.scope).and_then(|function| function.params.get(index));
        let Some(default) = parameter.filter(|it| it.pattern.name().is_some()).and_then(|it| it.default) else {
            return declared;
        };
        if !self.options.strict_null_checks || self.has_facts(declared.peeled().0, Facts::IS_UNDEFINED) != Ok(true) {
            return declared;
        }
        let value = self.type_of_expr(declaration.scope.file.parsed.expr(default), declaration.scope);
        match self.has_facts(value, Facts::IS_UNDEFINED) {
            Ok(true) => declared,
            Ok(false) => self.with_facts(declared, Facts::NE_UNDEFINED),
            Err(stuck) => self.unsure(self.with_facts(declared, Facts::NE_UNDEFINED), stuck),
        }
    }

    /// In `const { kind, value } = action`, a test of `kind` narrows `value`. So it does among a callback's parameters.
    fn narrowed_with_siblings(&self, read: Read<'a>) -> Option<Type<'a>> {
        let (declaration, whole) = (read.declaration, pattern_of(read.declaration)?);
        let is_parameter = matches!(declaration.kind, DeclarationKind::Parameter(_));
        if !is_parameter && variable_kind(declaration) != Some(VariableKind::Const) {
            return None;
        }
        let Some((pattern, part, _)) = holder_of(whole, declaration.key.span.start) else {
            return self.narrowed_with_parameters(read);
        };
        let reference = Reference::to(Root::Pattern(pattern));
        let key = address(pattern.parts());
        if part.default.is_some() || part.rest || pattern.parts().len() < 2 || !self.is_any_tested(read, &reference) {
            return None;
        }
        if self.flow.open_patterns.borrow().contains(&key) {
            return None;
        }
        self.flow.open_patterns.borrow_mut().push(key);
        let union = self.destructured_whole(read.symbol).map(|ty| self.bounds_of(ty));
        self.flow.open_patterns.borrow_mut().pop();
        let union = union.filter(|ty| ty.peeled().0.is(Flags::UNION))?;
        if is_parameter && self.is_any_assigned(whole, declaration.scope) {
            return None;
        }
        let narrowed =
            Walk::new(self, &reference, union, union, Limit::Through(Opening::Closure)).type_at(read.point.flow);
        let part =
            |whole: Type<'a>| if whole.is(Flags::NEVER) { whole } else { self.part_of_whole(read.symbol, whole) };
        (narrowed != union).then(|| self.through_guess(narrowed, part))
    }

    /// For a callback whose place gives it `(...args: ["a", A] | ["b", B])`.
    fn narrowed_with_parameters(&self, read: Read<'a>) -> Option<Type<'a>> {
        let (scope, DeclarationKind::Parameter(index)) = (read.declaration.scope, read.declaration.kind) else {
            return None;
        };
        let params = function_of(scope)?.params;
        let (own, reference) = (params.get(index)?, Reference::to(Root::Parameters(scope)));
        if params.len() < 2 || own.ty.is_some() || own.default.is_some() || own.rest {
            return None;
        }
        if !self.is_any_tested(read, &reference) || self.has_explicit_type(read.symbol) {
            return None;
        }
        let signature = self.contextual_signature(scope).ok()??;
        let ([rest], true) = (signature.params, signature.has_rest()) else { return None };
        let union = self.reduced(self.bounds_of(self.force(rest.ty)));
        let is_tuples = union.is(Flags::UNION) && union.alternatives().iter().all(|member| member.tuple().is_some());
        if !is_tuples || params.iter().any(|parameter| self.is_any_assigned(parameter.pattern, scope)) {
            return None;
        }
        let narrowed =
            Walk::new(self, &reference, union, union, Limit::Through(Opening::Closure)).type_at(read.point.flow);
        (narrowed != union).then(|| self.indexed(narrowed, self.number_literal(index as f64)))
    }

    fn is_any_tested(&self, read: Read<'a>, reference: &Reference<'a>) -> bool {
        let goes_on = |unit: &'a Scope<'a>| !unit.is(read.home) && self.opening(unit) != Opening::Closed;
        reference.names().iter().any(|name| self.uses_around(read.point, name, goes_on).contains(Uses::TESTED))
    }

    fn is_any_assigned(&self, pattern: Pattern<'a>, scope: &'a Scope<'a>) -> bool {
        let mut found = false;
        pattern.each_name(&mut |name| {
            found = found || scope.symbol(name.text, Meaning::Value).is_some_and(|it| !self.never_changes(it));
        });
        found
    }

    /// Each member's constraint, or the member itself if it is opaque.
    fn bounds_of(&self, ty: Type<'a>) -> Type<'a> {
        self.map_type(ty, |member| self.base_constraint_or_type(member).unwrap_or(member))
    }

    /// A `T extends A | B` is narrowed as `A | B` where its being a `T` makes no difference.
    pub(super) fn narrowable(&self, ty: Type<'a>, site: Site<'a>) -> Type<'a> {
        let ty = if let Kind::NoInfer(inner) = ty.kind { inner } else { ty };
        let bounds = || {
            let parts = ty.alternatives().iter().flat_map(|member| member.parts());
            parts
                .filter(|part| part.is(Flags::INSTANTIABLE))
                .filter_map(|&part| self.base_constraint_or_type(part).ok())
        };
        if !self.may_be(ty, Flags::INSTANTIABLE) || !bounds().any(|bound| bound.is(Flags::UNION | Flags::NULLABLE)) {
            return ty;
        }
        if site.is_object_of_access() || self.has_concrete_context(site) { self.bounds_of(ty) } else { ty }
    }

    /// The author of `a!` knows better than a flow which says that `a` is `null`.
    pub(super) fn unless_asserted_away(&self, found: Type<'a>, declared: Type<'a>, site: Site<'a>) -> Type<'a> {
        let is_absent = || !found.is(Flags::NEVER) && self.has_facts(found, Facts::NE_NULLISH) == Ok(false);
        if site.is_non_null_operand() && is_absent() { declared } else { found }
    }
}

/// `list.push(a)` and `list.length` need not know the elements so far.
fn only_grows_or_counts(list: &Expr, scope: &Scope) -> bool {
    let rest = &scope.file.text[list.span.end as usize..];
    let is_whole = |rest: &str| !rest.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '$'));
    rest.starts_with(".push(") || rest.starts_with(".unshift(") || rest.strip_prefix(".length").is_some_and(is_whole)
}
