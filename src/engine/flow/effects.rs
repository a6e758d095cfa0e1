//! What a call can do to the flow: guard, assert, or never return.

use super::reference::variable_kind;
use super::units::{Form, class_of, function_of};
use crate::base::{Meaning, Stuck};
use crate::bind::{DeclarationKind, Scope, Symbol};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::program::Found;
use crate::syntax::ast::{Expr, ExprKind, LoopKind, Modifiers, Pattern};
use crate::types::{
    Answer, Declared, Flags, Key, Lazy, Predicate, Property, PropertyFlags, Signature, SignatureKind, Slot, Type,
};

/// What the callee's type says, before any argument is looked at.
#[derive(Clone, Copy)]
pub enum Candidate<'a> {
    Nothing,
    Only(&'a Signature<'a>),
    /// It is generic or overloaded, so the call has to be resolved.
    Some,
}

#[derive(Clone, Copy)]
pub enum Effect<'a> {
    Nothing,
    Asserts(&'a Predicate<'a>),
    NeverReturns,
}

/// The result as it is declared, unless it is inferred.
fn written_result<'a>(mut slot: &'a Slot<'a>) -> Option<&'a Slot<'a>> {
    while let Lazy::Instantiated(inner, _) = slot.lazy {
        slot = inner;
    }
    match slot.lazy {
        Lazy::Result(_) => None,
        Lazy::Results { of, .. } => of.iter().all(|it| written_result(it.result).is_some()).then_some(slot),
        _ => Some(slot),
    }
}

impl<'a> Engine<'a> {
    /// For a call that stands as a statement. Only what is written counts, so no body is read for it.
    pub(super) fn effect_of(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Answer<Effect<'a>> {
        let ExprKind::Call(call) = expr.kind else { return Ok(Effect::Nothing) };
        let candidate = self.cached(&self.flow.effects, address(expr), || {
            let Some(callee) = self.explicit_type(call.callee, scope)? else { return Ok(Candidate::Nothing) };
            self.candidate_among(callee, |it| Ok(!matches!(self.written_effect(it)?, Effect::Nothing)))
        })?;
        self.chosen(candidate, expr, scope)?.map_or(Ok(Effect::Nothing), |signature| self.written_effect(signature))
    }

    /// For a call in a condition.
    pub(super) fn guard_of(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Answer<Option<&'a Predicate<'a>>> {
        let ExprKind::Call(call) = expr.kind else { return Ok(None) };
        if call.is_tagged || matches!(call.callee.kind, ExprKind::Super) {
            return Ok(None);
        }
        let callee = self.non_nullable(self.type_of_expr(call.callee, scope).known()?);
        let candidate = self.candidate_among(callee, |signature| Ok(self.predicate(signature)?.is_some()))?;
        let Some(signature) = self.chosen(candidate, expr, scope)? else { return Ok(None) };
        Ok(self.predicate(signature)?.filter(|predicate| !predicate.asserts))
    }

    fn written_effect(&self, signature: &'a Signature<'a>) -> Answer<Effect<'a>> {
        let Some(result) = written_result(signature.result).map(|slot| self.force(slot)) else {
            return Ok(Effect::Nothing);
        };
        if result.is(Flags::NEVER) {
            return Ok(Effect::NeverReturns);
        }
        let predicate = if result.is(Flags::VOID) { self.predicate(signature)? } else { None };
        Ok(predicate.filter(|predicate| predicate.asserts).map_or(Effect::Nothing, Effect::Asserts))
    }

    fn candidate_among(
        &self,
        callee: Type<'a>,
        matters: impl Fn(&'a Signature<'a>) -> Answer<bool>,
    ) -> Answer<Candidate<'a>> {
        let signatures = self.signatures(self.apparent(callee.known()?)?, SignatureKind::Call)?;
        for &signature in signatures {
            if matters(signature)? {
                let is_plain = signatures.len() == 1 && !signature.is_generic();
                return Ok(if is_plain { Candidate::Only(signature) } else { Candidate::Some });
            }
        }
        Ok(Candidate::Nothing)
    }

    fn chosen(
        &self,
        candidate: Candidate<'a>,
        call: &'a Expr<'a>,
        scope: &'a Scope<'a>,
    ) -> Answer<Option<&'a Signature<'a>>> {
        match candidate {
            Candidate::Nothing => Ok(None),
            Candidate::Only(signature) => Ok(Some(signature)),
            Candidate::Some => self.deeper(|| self.resolved_signature(call, scope)),
        }
    }

    /// The type of `a.b.c`, if that of every name in it is written. Inferring one could lead back to the flow.
    fn explicit_type(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Answer<Option<Type<'a>>> {
        self.deeper(|| match expr.kind {
            ExprKind::Paren(inner) => self.explicit_type(inner, scope),
            ExprKind::Ident(_) => self.explicit_value(self.symbol_named(expr, scope).ok_or(Stuck::Unseen)?),
            ExprKind::This => Ok(self.explicit_this(scope)),
            ExprKind::Super => self.explicit_super(scope),
            ExprKind::Member(access) => {
                let Some(name) = access.name.filter(|_| access.index.is_none()) else { return Ok(None) };
                let Some(object) = self.explicit_type(access.object, scope)? else { return Ok(None) };
                let property = self.property(self.apparent(object.known()?)?, Key::Text(name.text))?;
                Ok(property.filter(|it| self.is_explicit_property(it)).map(|it| self.force(it.ty)))
            }
            _ => Ok(None),
        })
    }

    fn explicit_value(&self, symbol: &'a Symbol<'a>) -> Answer<Option<Type<'a>>> {
        let target = match self.names.follow(symbol, Meaning::Value) {
            Found::Symbol(target) => target,
            Found::Property(..) => return Ok(Some(self.type_of_symbol(symbol))),
            Found::Unseen => return Err(Stuck::Unseen),
            Found::Untyped | Found::Missing => return Ok(None),
        };
        if self.names.is_module(target) || self.has_explicit_type(target) {
            return Ok(Some(self.type_of_symbol(symbol)));
        }
        let Some(declaration) = target.declaration(Meaning::Value).filter(|it| variable_kind(it).is_some()) else {
            return Ok(None);
        };
        let DeclarationKind::LoopVariable(it, variable) = declaration.kind else { return Ok(None) };
        let (Some(subject), Pattern::Name(_), LoopKind::Of | LoopKind::AwaitOf) = (it.test, variable.pattern, it.kind)
        else {
            return Ok(None);
        };
        Ok(self.explicit_type(subject, declaration.scope)?.map(|ty| self.iterated(ty, it.kind == LoopKind::AwaitOf)))
    }

    fn is_explicit_property(&self, property: &'a Property<'a>) -> bool {
        if property.is(PropertyFlags::METHOD | PropertyFlags::ACCESSOR) {
            return property.is(PropertyFlags::METHOD);
        }
        match property.declared {
            Declared::Node(..) => true,
            Declared::Symbol(symbol) => self.has_explicit_type(symbol),
            Declared::Combined(parts) => parts.iter().all(|part| self.is_explicit_property(part)),
            Declared::Nowhere => matches!(property.ty.lazy, Lazy::Mapped { .. }),
        }
    }

    /// The class that `this` and `super` belong to, and whether to its static side.
    fn class_around(&self, scope: &'a Scope<'a>) -> Option<(&'a Symbol<'a>, bool)> {
        let is_foreign = |scope: &'a Scope<'a>| {
            scope.context().is_some()
                && !matches!(
                    self.function_form(scope),
                    Form::Arrow | Form::Constructor | Form::ClassMethod | Form::ClassAccessor
                )
        };
        scope.ancestors().take_while(|scope| !is_foreign(scope)).find_map(class_of)
    }

    fn explicit_this(&self, scope: &'a Scope<'a>) -> Option<Type<'a>> {
        let owner = scope.ancestors().find(|it| function_of(it).is_some_and(|function| !function.is(Modifiers::ARROW)));
        if let Some(owner) = owner.filter(|it| function_of(it).is_some_and(|function| function.this.is_some())) {
            return self.this_param(self.signature_of(owner));
        }
        let (class, is_static) = self.class_around(scope)?;
        Some(if is_static { self.type_of_symbol(class) } else { self.declared_type(class) })
    }

    fn explicit_super(&self, scope: &'a Scope<'a>) -> Answer<Option<Type<'a>>> {
        match self.class_around(scope) {
            Some((class, true)) => Ok(self.base_constructor(class)),
            Some((class, false)) => Ok(self.bases(self.target_of(class))?.first().copied()),
            None => Ok(None),
        }
    }
}
