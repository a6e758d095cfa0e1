//! What `await` gives. Anything with a `then` that takes a callback counts as a promise.

use crate::engine::Engine;
use crate::engine::flow::Facts;
use crate::types::{Answer, Flags, Interned, Key, Signature, SignatureKind, Type, Types};

impl<'a> Engine<'a> {
    /// `Awaited<T>` for a type that could turn out to be a promise.
    pub fn awaited(&self, ty: Type<'a>) -> Type<'a> {
        self.through_guess(self.awaited_unwrapped(ty), |ty| match self.must_wait(ty) {
            true => self.global_type("Awaited", &[self.without_awaited(ty)]),
            false => ty,
        })
    }

    /// As [`Engine::awaited`], but a `T` stays a `T`. An opaque type is `Awaited<X>` here too: nothing instantiates it.
    pub fn awaited_unwrapped(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::TOP | Flags::PRIMITIVE | Flags::NEVER) {
            return ty;
        }
        self.map_type(ty, |member| {
            if member.is(Flags::TOP | Flags::PRIMITIVE) || self.awaited_operand(member).is_some() {
                return member;
            }
            self.cached_type(Interned::new("awaited").ty(member), || {
                Ok(self.awaited_member(member).unwrap_or_else(|_| self.global_type("Awaited", &[member])))
            })
        })
    }

    fn awaited_member(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        if self.may_become_promise(ty.known()?)? {
            return Ok(ty);
        }
        Ok(match self.promised(ty)? {
            Some(value) if value == ty => self.any,
            Some(value) => self.awaited_unwrapped(value),
            None => ty,
        })
    }

    /// The `T` of `Awaited<T>`.
    fn awaited_operand(&self, ty: Type<'a>) -> Option<Type<'a>> {
        let alias = ty.alias.filter(|alias| ty.is(Flags::CONDITIONAL) && alias.symbol.name == "Awaited")?;
        alias.arguments.first().copied().filter(|_| self.names.is_global(alias.symbol))
    }

    /// `Promise<Awaited<T>>` is written `Promise<T>`. An opaque `X` may be a promise itself, so it keeps its `Awaited`.
    pub(super) fn without_awaited(&self, ty: Type<'a>) -> Type<'a> {
        self.map_type(ty, |member| {
            let is_seen = |&operand: &Type<'a>| self.may_become_promise(operand) == Ok(true);
            self.awaited_operand(member).filter(is_seen).unwrap_or(member)
        })
    }

    fn must_wait(&self, ty: Type<'a>) -> bool {
        let is_open = |&member: &Type<'a>| self.awaited_operand(member).is_none() && self.is_generic_object(member);
        ty.alternatives().iter().any(is_open) && self.may_become_promise(ty) != Ok(false)
    }

    /// Whether it is generic, with room for a promise in its constraint.
    fn may_become_promise(&self, ty: Type<'a>) -> Answer<bool> {
        if !self.is_generic_object(ty.known()?) {
            return Ok(false);
        }
        let Some(constraint) = self.base_constraint(ty)? else { return Ok(self.may_be(ty, Flags::VARIABLE)) };
        if constraint.is(Flags::TOP) || self.is_empty_object(constraint)? {
            return Ok(true);
        }
        for &member in constraint.alternatives() {
            if !self.then_signatures(member)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn then_signatures(&self, ty: Type<'a>) -> Answer<&'a [&'a Signature<'a>]> {
        let bound = self.base_constraint_or_type(ty)?;
        let is_primitive = |member: &Type<'a>| member.parts().iter().any(|part| part.is(Flags::PRIMITIVE));
        if bound.alternatives().iter().all(is_primitive) || self.is_array_or_tuple(bound) {
            return Ok(&[]);
        }
        match self.property_type(self.apparent(ty)?, Key::Text("then"))? {
            Some(then) => self.signatures(self.with_facts(then, Facts::NE_NULLISH).known()?, SignatureKind::Call),
            None => Ok(&[]),
        }
    }

    /// What a promise resolves with, one level deep. `None` for anything else.
    pub fn promised(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        if ty.known()?.is(Flags::ANY) {
            return Ok(None);
        }
        if self.is_global(ty, "Promise") {
            return Ok(self.arguments(ty)?.first().copied());
        }
        let first_param = |signature: &'a Signature<'a>| self.param_at(signature, 0).unwrap_or(self.never);
        let mut callbacks = Types::new();
        for &then in self.then_signatures(ty)? {
            if self.this_param(then).map_or(Ok(true), |this| Ok(this == self.void || self.is_subtype(ty, this)?))? {
                callbacks.push(first_param(then));
            }
        }
        let callback = self.with_facts(self.union(&callbacks), Facts::NE_NULLISH).known()?;
        let values: Types<'a> =
            self.signatures(callback, SignatureKind::Call)?.iter().map(|it| first_param(it)).collect();
        Ok((!values.is_empty()).then(|| self.best_union(&values)))
    }

    pub fn promise_of(&self, ty: Type<'a>) -> Type<'a> {
        self.global_type("Promise", &[self.awaited_unwrapped(self.without_awaited(ty))])
    }

    pub fn promise_like_of(&self, ty: Type<'a>) -> Type<'a> {
        self.global_type("PromiseLike", &[self.awaited_unwrapped(self.without_awaited(ty))])
    }
}
