//! What an assignment makes of a reference's type, and the types that take whatever is assigned: that of `let a`, and
//! the evolving array of `const a = []`.

use super::graph::{Assignment, Mutation, Value};
use super::reference::{Root, operand};
use super::refine::is_subset;
use super::walk::Walk;
use crate::base::Stuck;
use crate::bind::Scope;
use crate::engine::Engine;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, LoopKind};
use crate::syntax::may_be_empty;
use crate::types::{Answer, Flags, Interned, Kind, Traits, Type};

impl<'a> Engine<'a> {
    pub fn auto_array(&self) -> Type<'a> {
        self.array(self.auto)
    }

    pub fn is_auto_array(&self, ty: Type<'a>) -> bool {
        let arguments = ty.reference().and_then(|reference| reference.arguments.get());
        arguments == Some(&[self.auto][..]) && self.is_array(ty)
    }

    pub(super) fn is_auto(&self, ty: Type<'a>) -> bool {
        ty == self.auto || self.is_auto_array(ty)
    }

    pub(super) fn without_auto(&self, ty: Type<'a>) -> Type<'a> {
        self.through_guess(ty, |ty| match ty {
            _ if ty == self.auto => self.any,
            _ if self.is_auto_array(ty) => self.array(self.any),
            _ => ty,
        })
    }

    pub(super) fn evolving_array(&self, element: Type<'a>) -> Type<'a> {
        self.intern(Interned::new("evolving array").ty(element), || {
            self.create(Flags::OBJECT, Traits::empty(), Kind::EvolvingArray(element), None)
        })
    }

    /// An evolving array as it is now. Any other type comes back as it is.
    pub(super) fn settled_array(&self, ty: Type<'a>) -> Type<'a> {
        let (Kind::EvolvingArray(element), doubt) = (ty.peeled().0.kind, ty.peeled().1) else { return ty };
        let array = match element.is(Flags::NEVER) {
            true => self.auto_array(),
            false => self.array(self.through_guess(element, |element| self.best_union(element.alternatives()))),
        };
        self.guess_if(array, doubt)
    }

    /// Whether an assignment can leave a reference of this type with another.
    pub(super) fn takes_assignments(&self, declared: Type<'a>) -> bool {
        declared.peeled().0.is(Flags::UNION) || matches!(declared.kind, Kind::External(_)) || self.is_auto(declared)
    }

    /// The members of a declared union that an assigned value can be.
    fn assigned_members(&self, declared: Type<'a>, assigned: Type<'a>) -> Type<'a> {
        if declared == assigned || assigned.is(Flags::NEVER) {
            return assigned;
        }
        // An opaque member that is assigned as it is has whatever `null` it has of its own.
        let is_listed = is_subset(assigned, declared);
        let fits = |value: Type<'a>, member: Type<'a>| match self.is_assignable(value, member) {
            Err(_) if is_listed && (value.is(Flags::NULLABLE) || member.is(Flags::NULLABLE)) => Ok(false),
            answer => answer,
        };
        let kept = self.members_passing(declared, |member| {
            let mut answer: Answer<bool> = Ok(false);
            for &value in assigned.alternatives() {
                match fits(value, member) {
                    Ok(true) => return Ok(true),
                    Ok(false) => {}
                    Err(stuck) => answer = Err(stuck),
                }
            }
            answer
        });
        self.through_guess(kept, |kept| {
            let is_fresh_truth = assigned.is(Flags::BOOLEAN_LITERAL) && assigned.is_fresh_literal();
            let kept = if is_fresh_truth { self.map_type(kept, |member| self.fresh(member)) } else { kept };
            if is_listed || self.is_assignable(assigned, kept) != Ok(false) { kept } else { declared }
        })
    }
}

/// `a = a + 1` is taken as `a += 1` is.
fn is_computed(value: Value) -> bool {
    let Value::Assigned(Expr { kind: ExprKind::Assign(_, _, right), .. }) = value else { return false };
    let ExprKind::Binary(_, [.., (operator, _)]) = right.without_parens().kind else { return false };
    operator.precedence() >= BinaryOp::LShift.precedence()
}

impl<'a> Walk<'_, 'a> {
    /// The type after an assignment, if that does not depend on the type before it.
    pub fn assigned(&self, assignment: &'a Assignment<'a>, scope: &'a Scope<'a>) -> Option<Type<'a>> {
        let (engine, narrower) = (self.engine, self.narrower(scope));
        if !narrower.is_reference(assignment.target) {
            // `const f = () => {}` has the properties that are assigned to it later.
            let is_function = || match assignment.value {
                Value::Initial(Some(value)) => scope
                    .file
                    .parsed
                    .expr_if(value, |_| false)
                    .is_some_and(|it| matches!(it.kind, ExprKind::Function(_))),
                _ => false,
            };
            return (narrower.is_holder(assignment.target) && !is_function()).then_some(self.declared);
        }
        if matches!(assignment.value, Value::Compound) {
            return None;
        }
        if engine.is_auto(self.declared) {
            return Some(self.assigned_freely(assignment, scope));
        }
        let declared =
            if is_computed(assignment.value) { engine.base_of_literal(self.declared) } else { self.declared };
        if !engine.takes_assignments(declared) {
            return Some(declared);
        }
        let value = self.value_of(assignment, scope);
        if matches!(declared.kind, Kind::External(_)) {
            return Some(if value == declared { declared } else { engine.guess(declared, Stuck::Narrowing) });
        }
        Some(engine.through_guess(declared, |declared| {
            engine.through_guess(value, |value| engine.assigned_members(declared, value))
        }))
    }

    fn assigned_freely(&self, assignment: &'a Assignment<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        let engine = self.engine;
        let written = match assignment.value {
            Value::Initial(Some(value)) => scope.file.parsed.expr_if(value, |text| may_be_empty(text, '[')),
            Value::Assigned(&Expr { kind: ExprKind::Assign(_, _, right), .. }) => Some(right),
            _ => None,
        };
        if written.is_some_and(|value| matches!(value.kind, ExprKind::Array([]))) {
            return engine.evolving_array(engine.never);
        }
        let value = engine.widen_literal(self.value_of(assignment, scope));
        let fits = self.declared == engine.auto || engine.is_assignable(value, self.declared) != Ok(false);
        if fits { value } else { engine.array(engine.any) }
    }

    fn value_of(&self, assignment: &'a Assignment<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        let (engine, target) = (self.engine, assignment.target);
        match assignment.value {
            Value::Initial(_) => {
                let Root::Name(_, Some(symbol)) = self.root() else { return self.declared };
                let declarations = engine.names.declarations(symbol);
                let own = declarations.iter().find(|declaration| declaration.key.span == target.span);
                own.map_or(self.declared, |declaration| engine.initial_type(symbol, declaration))
            }
            Value::Assigned(whole) => engine.type_of_assigned(whole, scope),
            Value::Destructured(whole) => engine.type_of_destructured(whole, target, scope),
            Value::KeyOf(_) => engine.string,
            Value::Iterated(it, false) => match (it.kind, it.test) {
                (LoopKind::Of | LoopKind::AwaitOf, Some(subject)) => {
                    engine.iterated(engine.type_of_expr(subject, scope), it.kind == LoopKind::AwaitOf)
                }
                _ => engine.string,
            },
            Value::Iterated(_, true) => engine.stuck_type(Stuck::Complex),
            Value::Deleted => engine.undefined,
            Value::Compound => self.declared,
        }
    }

    /// The type after an assignment that does not settle it.
    pub fn updated(&self, assignment: &'a Assignment<'a>, scope: &'a Scope<'a>, ty: Type<'a>) -> Type<'a> {
        let (engine, narrower) = (self.engine, self.narrower(scope));
        match assignment.value {
            Value::Compound if narrower.is_reference(assignment.target) => engine.base_of_literal(ty),
            Value::KeyOf(object) if narrower.is_reference(object) || narrower.is_in_chain(object) => {
                let ty = engine.settled_array(ty);
                let is_nullable = ty.peeled().0.alternatives().iter().any(|member| member.is(Flags::NULLABLE));
                if is_nullable { engine.non_nullable(ty) } else { ty }
            }
            _ => ty,
        }
    }

    pub fn mutated(&self, mutation: &'a Mutation<'a>, scope: &'a Scope<'a>, ty: Type<'a>) -> Type<'a> {
        let (engine, (array, mut doubt)) = (self.engine, ty.peeled());
        let Kind::EvolvingArray(mut element) = array.kind else { return ty };
        if !self.narrower(scope).is_reference(operand(mutation.array)) {
            return ty;
        }
        if let Some(index) = mutation.index {
            match engine.is_assignable_to_kind(engine.type_of_expr(index, scope), Flags::NUMBER_LIKE, false) {
                Ok(true) => {}
                Ok(false) => return ty,
                Err(stuck) => doubt = doubt.or(Some(stuck)),
            }
        }
        for value in mutation.values {
            let added = match value.kind {
                ExprKind::Spread(list) => engine.iterated(engine.type_of_expr(list, scope), false),
                _ => engine.type_of_expr(value, scope),
            };
            let added = engine.regular_object(engine.base_of_literal(added));
            if !is_subset(added, element) {
                element = engine.union(&[element, added]);
            }
        }
        engine.guess_if(engine.evolving_array(element), doubt)
    }
}
