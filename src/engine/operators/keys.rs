//! `keyof`, and the way between a property's key and the type that names it.

use super::generic::MAY_WAIT;
use super::mapped::keyof_operand;
use super::unions::{Members, Reduction};
use crate::base::{Literal, Stuck};
use crate::bind::DeclarationKind;
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::KeyKind;
use crate::syntax::literals::number_text;
use crate::types::{Answer, Flags, Index, Interned, Key, Kind, Property, PropertyFlags, Source, Target, Traits, Type};

pub(super) fn is_public(property: &Property) -> bool {
    let has_private_name = property.key.text().is_some_and(|name| name.starts_with('#'))
        && property
            .symbol()
            .is_some_and(|symbol| symbol.declarations().any(|it| matches!(it.key.kind, KeyKind::Private)));
    !has_private_name && !property.is(PropertyFlags::NOT_PUBLIC)
}

impl<'a> Engine<'a> {
    pub fn keyof(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::PARAM) {
            return self.deferred_keyof(ty);
        }
        self.cached_type(Interned::new("keys").ty(ty), || self.keys_of(self.reduced(ty)))
    }

    fn keys_of(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        let of_each = |types: &[Type<'a>]| types.iter().map(|&member| self.keyof(member)).collect::<Members>();
        let keys = match ty.kind {
            Kind::Guess(nearest, stuck) => Ok(self.guess(self.keyof(nearest), stuck)),
            Kind::NoInfer(operand) => Ok(self.no_infer(self.keyof(operand))),
            _ if self.defers_keyof(ty) => Ok(self.deferred_keyof(ty)),
            Kind::Union(union) => Ok(self.intersection(&of_each(union.types))),
            Kind::Intersection(parts) => Ok(self.union(&of_each(parts))),
            Kind::Mapped(_) => self.keys_of_mapped(ty),
            _ if ty == self.wildcard => Ok(ty),
            _ if ty.is(Flags::UNKNOWN) => Ok(self.never),
            _ if ty.is(Flags::ANY | Flags::NEVER) => Ok(self.any_key()),
            _ => self.keys_of_members(ty),
        };
        // The consumer can list the keys of an interface whose base we do not see.
        if matches!(keys, Err(Stuck::Unseen | Stuck::Inherited)) {
            return Ok(self.intern(Interned::new("unlisted keyof").ty(ty), || {
                self.create(Flags::KEYOF, ty.traits & MAY_WAIT | Traits::HOLDS_OPAQUE, Kind::Keyof(ty), None)
            }));
        }
        keys
    }

    pub(super) fn defers_keyof(&self, ty: Type<'a>) -> bool {
        match ty.kind {
            Kind::Mapped(mapped) => mapped.root.node.rename.is_some() && self.is_generic_mapped(ty),
            Kind::Union(_) => self.is_reducible(ty),
            Kind::Intersection(parts) => {
                self.may_be(ty, Flags::INSTANTIABLE) && parts.iter().any(|&part| self.is_braces(part))
            }
            _ => ty.is(Flags::INSTANTIABLE_NON_PRIMITIVE) || self.is_generic_tuple(ty),
        }
    }

    fn deferred_keyof(&self, ty: Type<'a>) -> Type<'a> {
        self.intern(Interned::new("keyof").ty(ty), || {
            self.create(Flags::KEYOF, ty.traits & MAY_WAIT, Kind::Keyof(ty), None)
        })
    }

    fn keys_of_members(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        // An origin is not instantiated, so it must have no type parameter in it.
        let is_named = (ty.reference().is_some() || ty.alias.is_some()) && !ty.has(Traits::HAS_PARAMS);
        let origin = is_named.then(|| self.deferred_keyof(ty));
        if let Some(keys) = ty.reference().and_then(|it| self.keys_of_interface(it.target)) {
            return Ok(origin.map_or(keys, |origin| self.with_origin(keys, origin)));
        }
        let apparent = if ty.is(Flags::OBJECT) { ty } else { self.apparent(ty)? };
        self.union_of_keys(self.properties(apparent)?, apparent, origin)
    }

    /// All instances of an interface have the same keys, so none of them need list its members for these.
    fn keys_of_interface(&self, target: &'a Target<'a>) -> Option<Type<'a>> {
        self.cached(&self.operators.interface_keys, address(target), || {
            // Of `0` and `"0"`, only the one that hides the other would count.
            let is_plain = |all: &Vec<&Property>| !all.iter().any(|it| it.is(PropertyFlags::NUMERIC));
            let properties = self.interface_properties(target).filter(is_plain)?;
            self.union_of_keys(&properties, self.own_instance(target), None).ok()
        })
    }

    fn union_of_keys(&self, properties: &[&Property<'a>], ty: Type<'a>, origin: Option<Type<'a>>) -> Answer<Type<'a>> {
        let mut keys: Members = properties.iter().map(|property| self.key_type(property)).collect();
        for index in self.indexes(ty)?.iter().filter(|index| !self.is_reverse_mapping(ty, index)) {
            keys.push(index.key);
            if index.key == self.string {
                keys.push(self.number);
            }
        }
        Ok(self.build_union(&keys, Reduction::Literal, None, origin))
    }

    /// Whether it is the index signature by which an enum gives a member's name.
    pub(super) fn is_reverse_mapping(&self, object: Type<'a>, index: &Index<'a>) -> bool {
        let Some(Source::Value(symbol)) = object.anonymous().map(|it| it.source) else { return false };
        index.key == self.number && symbol.declarations().any(|it| matches!(it.kind, DeclarationKind::Enum(_)))
    }

    fn keys_of_mapped(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        let keys = self.mapped_keys(ty);
        if ty.mapped().is_none_or(|mapped| mapped.root.node.rename.is_none()) {
            return Ok(keys);
        }
        let mut names = Members::new();
        if self.is_generic_index(keys) {
            names.extend(keys.alternatives().iter().map(|&key| self.mapped_name(ty, key)));
        } else {
            names.extend(self.mapped_sources(ty)?.into_iter().map(|(key, _)| self.mapped_name(ty, key)));
        }
        if names.contains(&self.string) {
            names.push(self.number);
        }
        let names = self.union(&names);
        Ok(if self.same_members(names, keys) { keys } else { names })
    }

    /// The keys of `{ [K in Keys as Name<K>]: … }` with generic `Keys`, each put through `Name`.
    pub(super) fn renamed_keys(&self, ty: Type<'a>) -> Option<Type<'a>> {
        let mapped = ty.mapped().filter(|mapped| mapped.root.node.rename.is_some())?;
        let applies = keyof_operand(mapped.root).is_none() && self.is_generic_mapped(ty);
        applies.then(|| self.or_stuck(self.keys_of_mapped(ty)))
    }

    /// `never` for one that is not public.
    pub fn key_type(&self, property: &Property<'a>) -> Type<'a> {
        if !is_public(property) {
            return self.never;
        }
        property.key_type.unwrap_or_else(|| match property.key {
            Key::Text(text) if property.is(PropertyFlags::NUMERIC) => {
                text.parse().map_or_else(|_| self.string_literal(text), |number| self.number_literal(number))
            }
            key => self.type_of_key(key),
        })
    }

    pub fn type_of_key(&self, key: Key<'a>) -> Type<'a> {
        match key {
            Key::Text(text) => self.string_literal(text),
            Key::WellKnown(name) => self.well_known_symbol(name),
            Key::Symbol(ty) => ty,
        }
    }

    /// `None` unless it names one property.
    pub fn key_of_type(&self, ty: Type<'a>) -> Option<Key<'a>> {
        match ty.kind {
            Kind::UniqueSymbol(symbol) if symbol.is_well_known => Some(Key::WellKnown(symbol.name)),
            Kind::UniqueSymbol(_) => Some(Key::Symbol(ty)),
            _ => match ty.literal()? {
                Literal::String(text) => Some(Key::Text(text)),
                Literal::Number(number) => Some(Key::Text(self.number_key(number))),
                Literal::BigInt(_) | Literal::Boolean(_) => None,
            },
        }
    }

    pub(super) fn number_key(&self, number: f64) -> &'a str {
        if number.fract() == 0.0 && (0.0..10.0).contains(&number) {
            return &"0123456789"[number as usize..][..1];
        }
        self.arena.alloc_str(&number_text(number))
    }
}
