//! Narrows by what a condition calls or names: guards, assertions, `instanceof`, `in` and `constructor`.

use super::effects::Effect;
use super::facts::Facts;
use super::narrow::Narrower;
use super::reach::asserted;
use super::reference::{is_optional_chain, operand};
use super::units::class_of;
use crate::base::{Literal, Meaning, Stuck};
use crate::bind::DeclarationKind;
use crate::syntax::ast::{Call, Expr, ExprKind, Modifiers};
use crate::types::{Answer, ExternalRoot, Flags, Key, Kind, Predicate, SignatureKind, Subject, Type, Types};

/// What `this` is in a call.
fn receiver<'a>(call: &'a Call<'a>) -> Option<&'a Expr<'a>> {
    let ExprKind::Member(access) = call.callee.without_parens().kind else { return None };
    Some(access.object.without_parens())
}

impl<'a> Narrower<'_, 'a> {
    pub fn by_call(&self, ty: Type<'a>, expr: &'a Expr<'a>, call: &'a Call<'a>, holds: bool) -> Type<'a> {
        let engine = self.engine;
        let is_given = call.arguments.iter().any(|argument| self.is_reference(argument) || self.is_in_chain(argument))
            || receiver(call).is_some_and(|object| self.is_reference(object));
        if is_given && (holds || !is_optional_chain(expr)) {
            match engine.guard_of(expr, self.scope) {
                Ok(Some(predicate)) => return self.by_predicate(ty, predicate, call, holds),
                Ok(None) => {}
                Err(stuck) => return engine.unsure(ty, stuck),
            }
        }
        if let (Some((object, method)), [argument]) = (call.callee.as_member(), call.arguments)
            && let ExprKind::Literal(Literal::String(name)) = argument.kind
            && method.text == "hasOwnProperty"
            && self.may_be_missing(ty)
            && self.key_in(operand(object)) == Some(Key::Text(name))
        {
            return self.by_being_there(ty, holds);
        }
        ty
    }

    /// For a call that stands as a statement.
    pub fn by_statement(&self, ty: Type<'a>, expr: &'a Expr<'a>) -> Type<'a> {
        let (engine, ExprKind::Call(call)) = (self.engine, expr.kind) else { return ty };
        match engine.effect_of(expr, self.scope) {
            Ok(Effect::Asserts(predicate)) => match asserted(predicate, expr) {
                Some(condition) => self.by_condition(ty, condition, true),
                None => self.by_predicate(ty, predicate, call, true),
            },
            Ok(Effect::Nothing | Effect::NeverReturns) => ty,
            Err(stuck) => {
                // The result of a call is a value far more often than a condition.
                let is_about_it = |argument: &&'a Expr<'a>| match argument.kind {
                    ExprKind::Call(_) => false,
                    ExprKind::Ident(_) | ExprKind::This | ExprKind::Member(_) => self.is_reference(argument),
                    _ => self.by_condition(ty, argument, true) != ty,
                };
                let may_assert =
                    ty.is(Flags::UNION | Flags::TOP | Flags::OPAQUE) && call.arguments.iter().any(is_about_it);
                if may_assert { engine.unsure(ty, stuck) } else { ty }
            }
        }
    }

    fn by_predicate(&self, ty: Type<'a>, predicate: &'a Predicate<'a>, call: &'a Call<'a>, holds: bool) -> Type<'a> {
        let engine = self.engine;
        let subject = match predicate.subject {
            Subject::This => receiver(call),
            Subject::Parameter(index) => call.arguments.get(index).copied(),
        };
        let (Some(subject), Some(candidate)) = (subject, predicate.ty) else { return ty };
        if ty.is(Flags::ANY) && self.is_too_general(candidate) {
            return ty;
        }
        if self.is_reference(subject) {
            return engine.after_guard(ty, candidate, holds, false);
        }
        let is_there = || match holds {
            true => engine.has_facts(candidate, Facts::EQ_UNDEFINED).map(|may_be| !may_be),
            false => Ok(candidate.alternatives().iter().all(|member| member.is(Flags::NULLABLE))),
        };
        let ty = match self.is_in_chain(subject).then(is_there) {
            Some(Ok(true)) => self.present(ty),
            Some(Err(stuck)) => engine.unsure(self.present(ty), stuck),
            Some(Ok(false)) | None => ty,
        };
        self.by_tag(ty, subject, |tag| engine.after_guard(tag, candidate, holds, false)).unwrap_or(ty)
    }

    /// `any` says more than these two do.
    fn is_too_general(&self, candidate: Type<'a>) -> bool {
        self.engine.is_global(candidate, "Object") || self.engine.is_global(candidate, "Function")
    }

    pub fn by_instanceof(&self, ty: Type<'a>, left: &'a Expr<'a>, right: &'a Expr<'a>, holds: bool) -> Type<'a> {
        if !self.is_reference(left) {
            return if holds && self.is_in_chain(left) { self.present(ty) } else { ty };
        }
        let (engine, class) = (self.engine, self.type_of(right));
        self.by_class(ty, class, holds).unwrap_or_else(|stuck| {
            let nearest = match self.unseen_instance(ty, class) {
                Some(instance) if holds => instance,
                Some(instance) => engine.filter_type(ty, |member| member != instance),
                None => ty,
            };
            engine.unsure(nearest, stuck)
        })
    }

    /// For `typeof A` that is not seen: the `A` among the members of `ty`, or else `InstanceType<typeof A>`.
    fn unseen_instance(&self, ty: Type<'a>, class: Type<'a>) -> Option<Type<'a>> {
        let class = class.peeled().0;
        let Kind::External(value) = class.kind else { return None };
        let is_its_type = |member: &Type<'a>| {
            let Kind::External(own) = member.kind else { return false };
            let is_same_root = match (own.root, value.root) {
                (ExternalRoot::Symbol(own), ExternalRoot::Symbol(other)) => own.is(other),
                (ExternalRoot::Global(own), ExternalRoot::Global(other)) => own == other,
                _ => false,
            };
            is_same_root && !own.is_typeof && own.path == value.path
        };
        let listed = ty.alternatives().iter().copied().find(is_its_type);
        value.is_typeof.then(|| listed.unwrap_or_else(|| self.engine.global_type("InstanceType", &[class])))
    }

    fn by_class(&self, ty: Type<'a>, class: Type<'a>, holds: bool) -> Answer<Type<'a>> {
        let engine = self.engine;
        if class.known()?.is(Flags::ANY) || !engine.is_derived_from(class, engine.global_type("Object", &[]))? {
            return Ok(ty);
        }
        if let Some(candidate) = self.custom_instance(class)? {
            return Ok(engine.after_guard(ty, candidate, holds, true));
        }
        if !engine.is_derived_from(class, engine.global_type("Function", &[]))? {
            return Ok(ty);
        }
        let instances: Types<'a> =
            class.alternatives().iter().map(|&it| self.instance_of(it)).collect::<Answer<_>>()?;
        let instance = engine.union(&instances);
        let is_one_class = instance.peeled().0.is(Flags::OBJECT) && !engine.is_empty_anonymous(instance);
        if ty.is(Flags::ANY) && self.is_too_general(instance) || !holds && !is_one_class {
            return Ok(ty);
        }
        Ok(engine.after_guard(ty, instance, holds, true))
    }

    /// The `T` of `static [Symbol.hasInstance](value): value is T`.
    fn custom_instance(&self, class: Type<'a>) -> Answer<Option<Type<'a>>> {
        let engine = self.engine;
        let Some(method) = engine.property_type(engine.apparent(class)?, Key::WellKnown("hasInstance"))? else {
            return Ok(None);
        };
        let signatures = engine.signatures(method, SignatureKind::Call)?;
        for &signature in signatures {
            let Some(predicate) = engine.predicate(signature)? else { continue };
            if signatures.len() > 1 || signature.is_generic() {
                return Err(Stuck::Complex);
            }
            return Ok(predicate.ty.filter(|_| !predicate.asserts && predicate.subject == Subject::Parameter(0)));
        }
        Ok(None)
    }

    fn prototype_of(&self, class: Type<'a>) -> Answer<Option<Type<'a>>> {
        let prototype = self.engine.property_type(self.engine.apparent(class)?, Key::Text("prototype"))?;
        Ok(prototype.filter(|prototype| !prototype.is(Flags::ANY)))
    }

    fn instance_of(&self, class: Type<'a>) -> Answer<Type<'a>> {
        let engine = self.engine;
        if let Some(prototype) = self.prototype_of(class)? {
            return Ok(prototype);
        }
        let signatures = engine.signatures(engine.apparent(class)?, SignatureKind::Construct)?;
        let results: Types<'a> = signatures.iter().map(|it| engine.result(engine.erased_signature(it))).collect();
        Ok(if results.is_empty() { engine.empty_object } else { engine.union(&results) })
    }

    /// `a.constructor === value` holds.
    pub fn by_constructor(&self, ty: Type<'a>, value: &'a Expr<'a>) -> Type<'a> {
        let (engine, class) = (self.engine, self.type_of(value));
        let candidate = match class.known().and_then(|class| self.prototype_of(class)) {
            Ok(Some(candidate)) if !self.is_too_general(candidate) => candidate,
            Ok(_) => return ty,
            Err(stuck) => return engine.unsure(ty, stuck),
        };
        if ty.is(Flags::ANY) {
            return candidate;
        }
        let class_behind = |ty: Type<'a>| {
            let symbol = ty.reference()?.target.symbol()?;
            let is_class = matches!(engine.names.declaration(symbol, Meaning::Value)?.kind, DeclarationKind::Class(_));
            is_class.then_some(symbol)
        };
        engine.members_passing(ty, |member| match (class_behind(member.known()?), class_behind(candidate)) {
            (Some(own), Some(wanted)) => Ok(own.is(wanted)),
            (None, None) => engine.is_subtype(member, candidate),
            _ => Ok(false),
        })
    }

    pub fn by_in(&self, ty: Type<'a>, name: &'a Expr<'a>, object: &'a Expr<'a>, holds: bool) -> Type<'a> {
        let engine = self.engine;
        let own_key = self.may_be_missing(ty).then(|| self.key_in(object)).flatten();
        if own_key.is_none() && !self.is_reference(object) {
            return ty;
        }
        let text = name.span.of(self.scope.file.text);
        if text.starts_with('#') {
            let owner = self.private_owner(text).filter(|_| own_key.is_none());
            return owner.map_or(ty, |owner| engine.after_guard(ty, owner, holds, true));
        }
        let key_type = self.type_of(name);
        if let Some(stuck) = key_type.stuck() {
            return engine.unsure(ty, stuck);
        }
        match engine.key_of_type(key_type) {
            Some(key) if own_key.is_none() => engine.after_in(ty, key, engine.regular(key_type), holds),
            Some(key) if own_key == Some(key) => self.by_being_there(ty, holds),
            _ => ty,
        }
    }

    /// The type of the objects that have a private name.
    fn private_owner(&self, name: &str) -> Option<Type<'a>> {
        self.scope.ancestors().filter_map(class_of).find_map(|(class, _)| {
            let member = class.class()?.node?.members.iter().find(|member| member.key.name == name)?;
            let is_static = member.modifiers.contains(Modifiers::STATIC);
            Some(if is_static { self.engine.type_of_symbol(class) } else { self.engine.declared_type(class) })
        })
    }

    /// Under `exactOptionalPropertyTypes`, an optional property that is there is not `undefined`.
    fn may_be_missing(&self, ty: Type<'a>) -> bool {
        self.engine.options.exact_optional_property_types && ty.alternatives().contains(&self.engine.missing)
    }

    fn by_being_there(&self, ty: Type<'a>, holds: bool) -> Type<'a> {
        self.engine.with_facts(ty, if holds { Facts::NE_UNDEFINED } else { Facts::EQ_UNDEFINED })
    }
}
