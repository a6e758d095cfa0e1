//! Reading a property or an element, and optional chains.

use super::{Mode, Site};
use crate::base::names::is_identifier_name;
use crate::base::{Literal, Meaning, Stuck};
use crate::bind::Scope;
use crate::engine::Engine;
use crate::engine::flow::Facts;
use crate::engine::operators::Access as Reading;
use crate::syntax::ast::{Access, Expr, ExprKind};
use crate::types::{Answer, External, Flags, Key, Kind, Property, Source, Traits, Type};

/// A type in a chain, and whether a `?.` before it can cut the chain short.
pub(in crate::engine) type Link<'a> = (Type<'a>, bool);

impl<'a> Engine<'a> {
    pub(super) fn chain_value(&self, site: Site<'a>, mode: Mode) -> Type<'a> {
        match self.chain(site, mode) {
            (ty, true) => self.with_undefined(ty),
            (ty, false) => ty,
        }
    }

    fn chain(&self, site: Site<'a>, mode: Mode) -> Link<'a> {
        match site.expr.kind {
            ExprKind::Member(access) => self.access(access, site),
            ExprKind::Call(call) => self.call_value(call, site, mode),
            ExprKind::NonNull(inner) => {
                let (ty, is_cut) = self.link(self.within(site).of(inner), mode);
                (self.non_nullable(ty), is_cut && site.is_object_of_access())
            }
            _ => (self.check(site, mode), false),
        }
    }

    fn link(&self, site: Site<'a>, mode: Mode) -> Link<'a> {
        self.deeper(|| Ok(self.chain(site, mode))).unwrap_or_else(|stuck| (self.stuck_type(stuck), false))
    }

    /// What a member is read from or what is called, without `null` and `undefined`.
    pub(in crate::engine) fn chain_start(&self, site: Site<'a>, is_optional: bool) -> Link<'a> {
        let (ty, is_cut) = self.link(site, Mode::empty());
        if !is_optional || !self.options.strict_null_checks {
            return (self.non_nullable_object(ty), is_cut);
        }
        let spells_it_out = self.may_be(ty.peeled().0, Flags::NULLABLE | Flags::VOID);
        match self.has_facts(ty, Facts::IS_UNDEFINED | Facts::IS_NULL) {
            _ if Self::is_blank(ty) => (ty, is_cut),
            Ok(may_be_nullish) if spells_it_out || may_be_nullish => (self.non_nullable(ty), true),
            Ok(_) => (ty, is_cut),
            Err(_) if spells_it_out => (self.non_nullable_object(ty), true),
            Err(stuck) => (self.guess(self.non_nullable(ty), stuck), true),
        }
    }

    /// A value that is used as an object is taken to be one.
    pub(in crate::engine) fn non_nullable_object(&self, ty: Type<'a>) -> Type<'a> {
        self.through_guess(ty, |ty| match ty.kind {
            Kind::Union(_) => self.filter_type(ty, |member| !member.is(Flags::NULLABLE | Flags::VOID)),
            _ => ty,
        })
    }

    pub(super) fn is_module_exports(&self, expr: &Expr<'a>, scope: &'a Scope<'a>) -> bool {
        expr.as_member().is_some_and(|(object, name)| name.text == "exports" && object.is_ident("module"))
            && scope.file.is_js()
            && !scope.file.is_es_module
            && scope.innermost(expr.span.start).symbol("module", Meaning::Value).is_none()
    }

    fn access(&self, access: &'a Access<'a>, site: Site<'a>) -> Link<'a> {
        let (expr, scope, here) = (site.expr, site.scope, self.within(site));
        if self.is_module_exports(expr, scope) {
            return (self.own_exports(scope.file), false);
        }
        if let (ExprKind::This, Some(name)) = (access.object.kind, access.name)
            && let Some(so_far) = self.auto_property(expr, Key::Text(name.text), site)
        {
            return (so_far, false);
        }
        let (mut object, is_cut) = self.chain_start(here.of(access.object), access.optional);
        if object.has(Traits::NEEDS_WIDENING) && site.is_object_of_access() {
            object = self.widen(object);
        }
        let (ty, property) = match (access.name, access.index) {
            (Some(name), None) => self.read_member(object, Key::Text(name.text), Some(scope)),
            (_, Some(index)) => (self.element_type(object, self.check(here.of(index), Mode::empty()), scope), None),
            (None, None) => (self.stuck_type(Stuck::Complex), None),
        };
        (self.narrowed_access(expr, ty, property, site), is_cut)
    }

    /// `object.key`
    pub(in crate::engine) fn member_type(&self, object: Type<'a>, key: Key<'a>) -> Type<'a> {
        self.read_member(object, key, None).0
    }

    /// `object.key` in the code of `scope`.
    pub(in crate::engine) fn member_in(&self, object: Type<'a>, key: Key<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.read_member(object, key, Some(scope)).0
    }

    fn read_member(
        &self,
        object: Type<'a>,
        key: Key<'a>,
        scope: Option<&'a Scope<'a>>,
    ) -> (Type<'a>, Option<&'a Property<'a>>) {
        let (object, stuck) = object.peeled();
        let (ty, property) = match self.find_member(object, key, scope) {
            Ok(found) => found,
            Err(_) if object.is(Flags::UNION) => (self.map_type(object, |it| self.read_member(it, key, scope).0), None),
            Err(reason) => (
                self.deferred_member(object, key)
                    .filter(|_| stuck.is_none() && reason == Stuck::Unseen)
                    .unwrap_or_else(|| self.stuck_type(reason)),
                None,
            ),
        };
        (self.guess_if(ty, stuck), property)
    }

    fn find_member(
        &self,
        object: Type<'a>,
        key: Key<'a>,
        scope: Option<&'a Scope<'a>>,
    ) -> Answer<(Type<'a>, Option<&'a Property<'a>>)> {
        let apparent = self.non_nullable_object(self.apparent(object)?);
        if apparent.is(Flags::ANY) || apparent == self.silent_never {
            return Ok((if apparent == self.auto { self.any } else { apparent }, None));
        }
        if let Some(property) = self.property(apparent, key)? {
            let ty = self.force(property.ty);
            return Ok((if ty == self.auto { self.any } else { ty }, Some(property)));
        }
        if let Some(index) = self.index_for_key(apparent, key)? {
            return Ok((self.unchecked(index.ty), None));
        }
        Ok((self.missing_member(apparent, scope), None))
    }

    /// TypeScript reports it and takes `any`. In code that it checks, the type must have been another than ours.
    fn missing_member(&self, object: Type<'a>, scope: Option<&'a Scope<'a>>) -> Type<'a> {
        let is_unchecked = scope.is_none_or(|scope| scope.file.is_js());
        // A file that is not seen may add to a global type.
        let is_open = |ty: &Type<'a>| match ty.kind {
            Kind::Reference(it) => it.target.symbol().is_some_and(|symbol| self.names.is_standard(symbol.scope.file)),
            _ => false,
        };
        if self.names.is_alone() && object.parts().iter().any(is_open) {
            return self.stuck_type(Stuck::Unseen);
        }
        let is_global_object =
            object.parts().iter().any(|it| it.anonymous().is_some_and(|it| matches!(it.source, Source::GlobalThis)));
        if is_unchecked || is_global_object || object.has(Traits::JS_LITERAL) {
            self.any
        } else {
            self.stuck_type(Stuck::Complex)
        }
    }

    /// A member of what is not seen, for the consumer's compiler to work out.
    fn deferred_member(&self, object: Type<'a>, key: Key<'a>) -> Option<Type<'a>> {
        let holder = self.unseen_holder(object)?;
        match (holder.kind, key) {
            (Kind::External(external @ External { is_typeof: true, arguments: [], .. }), Key::Text(name))
                if is_identifier_name(name) =>
            {
                Some(self.external(External { path: self.list(&[external.path, &[name]].concat()), ..*external }))
            }
            (_, Key::Text(name)) if name.starts_with('#') => None,
            _ => Some(self.indexed(holder, self.type_of_key(key))),
        }
    }

    /// The type that must have a member which is not in sight: the type itself, its constraint, or its one unseen base.
    fn unseen_holder(&self, ty: Type<'a>) -> Option<Type<'a>> {
        self.spend(1).ok()?;
        match ty.kind {
            Kind::Guess(..) => None,
            Kind::Param(_) => self.unseen_holder(self.non_nullable_object(self.param_constraint(ty).ok()??)),
            Kind::Reference(reference) => match self.bases(reference.target).ok()? {
                [base] if reference.target.params.is_empty() => self.unseen_holder(*base),
                [base] => self.unseen_holder(
                    self.instantiate(*base, self.mapper(reference.target.params, self.arguments(ty).ok()?)),
                ),
                _ => Some(ty),
            },
            Kind::Anonymous(anonymous) => match anonymous.source {
                Source::Value(class) => self.unseen_holder(self.base_constructor(class)?),
                _ => None,
            },
            Kind::Conditional(_) if ty.alias.is_none() => None,
            _ => Some(ty),
        }
    }

    /// What reading an element gives under `noUncheckedIndexedAccess`.
    pub(in crate::engine) fn unchecked(&self, element: Type<'a>) -> Type<'a> {
        if self.options.no_unchecked_indexed_access { self.with_missing(element) } else { element }
    }

    /// `object[index]` in an expression. `None` if the object has no such member.
    pub(in crate::engine) fn accessed(&self, object: Type<'a>, index: Type<'a>) -> Answer<Option<Type<'a>>> {
        self.try_indexed(object, index, Reading::EXPRESSION, None)
    }

    /// `object[index]`
    pub(in crate::engine) fn element_type(&self, object: Type<'a>, index: Type<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        if Self::is_blank(object) {
            return object;
        }
        self.through_guess(object, |object| {
            if index.peeled().0.has(Traits::HOLDS_OPAQUE) || index.stuck().is_some() {
                return self.element_at_unseen(object, index);
            }
            if object.has(Traits::HOLDS_OPAQUE) && self.apparent(object).is_err() {
                return match index.literal() {
                    Some(Literal::String(name)) => self.member_in(object, Key::Text(name), scope),
                    _ if index.is(Flags::NUMBER_LIKE | Flags::VARIABLE | Flags::KEYOF) => {
                        self.indexed(object, self.regular(index))
                    }
                    _ => self.stuck_type(Stuck::Unseen),
                };
            }
            // TypeScript takes `any` for a key that the object may lack.
            self.or_stuck(self.accessed(object, self.regular(index)).map(|found| found.unwrap_or(self.any)))
        })
    }

    /// An array or a dictionary has one type of element, whatever the index is.
    fn element_at_unseen(&self, object: Type<'a>, index: Type<'a>) -> Type<'a> {
        let only_index = || match self.shape(self.apparent(object).ok()?).ok()? {
            shape if shape.properties.is_empty() && shape.indexes.len() == 1 => Some(shape.indexes[0].ty),
            _ => None,
        };
        if let Some(element) = self.array_element(object).or_else(only_index) {
            return self.unchecked(element);
        }
        match self.key_from(index).ok().flatten().map(|key| self.property_type(object, key)) {
            Some(Ok(Some(ty))) => ty,
            _ => self.stuck_type(index.stuck().unwrap_or(Stuck::Unseen)),
        }
    }
}
