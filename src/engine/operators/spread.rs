//! `{ ...a, ...b }` and `const { a, ...rest } = b`.
//!
//! With a generic operand TypeScript settles for `A & B` and `Omit<B, "a">`. With an external one it would see the
//! properties, so there those forms are guesses.

use super::count_combinations;
use super::keys::is_public;
use super::mapped_members::is_readonly;
use super::unions::{Members, has_member};
use crate::engine::{Engine, Site};
use crate::types::{Answer, Flags, Index, Lazy, Property, PropertyFlags, Shape, Traits, Type, Types};

/// What adds no property when it is spread.
const SPREADS_NOTHING: Flags = Flags::BOOLEAN_LIKE
    .union(Flags::NUMBER_LIKE)
    .union(Flags::BIGINT_LIKE)
    .union(Flags::STRING_LIKE)
    .union(Flags::ENUM_LIKE)
    .union(Flags::NON_PRIMITIVE)
    .union(Flags::KEYOF);
const SPREAD_TRAITS: Traits = Traits::OBJECT_LITERAL.union(Traits::HOLDS_LITERAL);

fn is_copied(property: &Property) -> bool {
    is_public(property) && !property.is(PropertyFlags::ON_PROTOTYPE)
}

impl<'a> Engine<'a> {
    pub fn spread(&self, left: Type<'a>, right: Type<'a>, is_readonly: bool, site: Site<'a>) -> Type<'a> {
        if left.is(Flags::ANY) || right.is(Flags::ANY) {
            return self.any;
        }
        let ((left, left_stuck), (right, right_stuck)) = (left.peeled(), right.peeled());
        let spread = self.deeper(|| self.spread_types(left, right, is_readonly, site));
        let spread = spread.unwrap_or_else(|stuck| self.guess(self.loose_spread(left, right), stuck));
        self.guess_if(spread, left_stuck.or(right_stuck))
    }

    fn loose_spread(&self, left: Type<'a>, right: Type<'a>) -> Type<'a> {
        let right = self.filter_type(right, |ty| !ty.is(SPREADS_NOTHING | Flags::NULLABLE));
        if self.is_braces(left) { right } else { self.intersection(&[left, right]) }
    }

    fn spread_types(&self, left: Type<'a>, right: Type<'a>, is_readonly: bool, site: Site<'a>) -> Answer<Type<'a>> {
        match left.flags | right.flags {
            flags if flags.contains(Flags::ANY) => return Ok(self.any),
            flags if flags.contains(Flags::UNKNOWN) => return Ok(self.unknown),
            flags if flags.contains(Flags::NEVER) => return Ok(if left.is(Flags::NEVER) { right } else { left }),
            _ => {}
        }
        if let Some(stuck) = self.opaque_reason(left).or_else(|| self.opaque_reason(right)) {
            return Err(stuck);
        }
        let (left, right) = (
            self.merge_optional_spread(left, is_readonly, site)?,
            self.merge_optional_spread(right, is_readonly, site)?,
        );
        count_combinations(&[left, right])?;
        if left.is(Flags::UNION) {
            return Ok(self.map_type(left, |left| self.spread(left, right, is_readonly, site)));
        }
        if right.is(Flags::UNION) {
            return Ok(self.map_type(right, |right| self.spread(left, right, is_readonly, site)));
        }
        if right.is(SPREADS_NOTHING) {
            return Ok(left);
        }
        if !self.is_generic_object(left) && !self.is_generic_object(right) {
            return self.spread_members(left, right, is_readonly, site);
        }
        if self.is_empty_object(left)? {
            return Ok(right);
        }
        // `{ ...t, a, b }` is `T & { a, b }`.
        let is_plain = |ty: Type<'a>| ty.is(Flags::OBJECT) && !self.is_generic_mapped(ty);
        let mut parts = Types::from_slice(left.parts());
        match &mut parts[..] {
            [_, .., last] if is_plain(*last) && is_plain(right) => *last = self.spread(*last, right, is_readonly, site),
            _ => parts.push(right),
        }
        Ok(self.intersection(&parts))
    }

    /// `...(flag && { a })` gives one object with an optional `a`.
    fn merge_optional_spread(&self, ty: Type<'a>, is_readonly: bool, site: Site<'a>) -> Answer<Type<'a>> {
        if !ty.is(Flags::UNION) {
            return Ok(ty);
        }
        let (mut empty, mut filled) = (None, None);
        for &member in ty.alternatives() {
            if self.is_empty_object(member)? {
                empty.get_or_insert(member);
            } else if !member.is(SPREADS_NOTHING | Flags::NULLABLE) && filled.replace(member).is_some() {
                return Ok(ty);
            }
        }
        let Some(filled) = filled else { return Ok(empty.unwrap_or(self.empty_object)) };
        let optional = |property: &&'a Property<'a>| {
            let copy = self.plain_copy(property, is_readonly);
            let ty = self.slot(Lazy::Optional { slot: copy.ty, is_property: true });
            &*self.arena.alloc(Property { flags: copy.flags | PropertyFlags::OPTIONAL, ty, ..copy })
        };
        let properties: Vec<_> = self.properties(filled)?.iter().filter(|it| is_copied(it)).map(optional).collect();
        let shape = Shape::new(self.arena, &properties, &[], &[], self.indexes(filled)?);
        Ok(self.literal_object(shape, SPREAD_TRAITS | filled.traits & Traits::HOLDS_OPAQUE, site, 0))
    }

    fn spread_members(&self, left: Type<'a>, right: Type<'a>, is_readonly: bool, site: Site<'a>) -> Answer<Type<'a>> {
        let [earlier, later] =
            [left, right].map(|ty| self.properties(ty).map(|it| Shape::new(self.arena, it, &[], &[], &[])));
        let (earlier, later) = (earlier?, later?);
        self.spend((earlier.properties.len() + later.properties.len()) / 8)?;
        let mut properties = Vec::with_capacity(earlier.properties.len() + later.properties.len());
        for &property in later.properties.iter().filter(|it| is_copied(it)) {
            properties.push(match earlier.property(property.key) {
                Some(fallback) if property.is_optional() && is_copied(fallback) => {
                    self.with_fallback(property, fallback)
                }
                _ => self.spread_copy(property, is_readonly),
            });
        }
        let is_hidden = |key| later.property(key).is_some_and(|it| is_copied(it) || it.is(PropertyFlags::NOT_PUBLIC));
        let kept = earlier.properties.iter().filter(|it| is_copied(it) && !is_hidden(it.key));
        properties.extend(kept.map(|property| self.spread_copy(property, is_readonly)));

        let mut indexes = Vec::new();
        for index in self.indexes(right)? {
            if left == self.empty_object {
                indexes.push(Index { is_readonly, ..*index });
            } else if let Some(other) = self.index_with_key(left, index.key)? {
                indexes.push(Index::new(index.key, self.union(&[other.ty, index.ty]), is_readonly));
            }
        }
        let passed_on = (left.traits | right.traits) & (Traits::INHERITED - Traits::HAS_PARAMS);
        let shape = Shape::new(self.arena, &properties, &[], &[], &indexes);
        Ok(self.literal_object(shape, SPREAD_TRAITS | Traits::SPREAD | passed_on, site, 0))
    }

    /// An optional property that is spread over another of its name.
    fn with_fallback(&self, property: &'a Property<'a>, fallback: &'a Property<'a>) -> &'a Property<'a> {
        let copy = self.plain_copy(fallback, false);
        let (earlier, later) =
            (self.force(copy.ty), self.when_present(self.force(self.plain_copy(property, false).ty)));
        let ty = if self.same_members(self.when_present(earlier), later) {
            earlier
        } else {
            self.best_union(&[earlier, later])
        };
        self.arena.alloc(Property { ty: self.ready(ty), ..copy })
    }

    fn spread_copy(&self, property: &'a Property<'a>, readonly: bool) -> &'a Property<'a> {
        let is_write_only = property.flags & PropertyFlags::ACCESSOR == PropertyFlags::SETTER;
        if !is_write_only && is_readonly(property) == readonly {
            return property;
        }
        self.arena.alloc(self.plain_copy(property, readonly))
    }

    /// The data property that reading it gives.
    fn plain_copy(&self, property: &Property<'a>, is_readonly: bool) -> Property<'a> {
        let is_write_only = property.flags & PropertyFlags::ACCESSOR == PropertyFlags::SETTER;
        let mut flags = property.flags & (PropertyFlags::OPTIONAL | PropertyFlags::NUMERIC);
        flags.set(PropertyFlags::READONLY, is_readonly);
        Property {
            flags,
            ty: if is_write_only { self.ready(self.undefined) } else { property.ty },
            write: None,
            ..*property
        }
    }

    pub fn is_spreadable(&self, ty: Type<'a>) -> Answer<bool> {
        let bases =
            ty.alternatives().iter().map(|&it| self.base_constraint_or_type(it)).collect::<Answer<Members>>()?;
        let truthy = self.without_falsy(self.union(&bases)).known()?;
        let spreadable = Flags::ANY | Flags::NON_PRIMITIVE | Flags::OBJECT | Flags::INSTANTIABLE_NON_PRIMITIVE;
        Ok(!truthy.is(Flags::NEVER) && truthy.alternatives().iter().flat_map(Type::parts).all(|it| it.is(spreadable)))
    }

    pub fn rest_of(&self, source: Type<'a>, omitted_keys: &[Type<'a>], site: Site<'a>) -> Type<'a> {
        let source = self.filter_type(source, |ty| !ty.is(Flags::NULLABLE));
        if source.is(Flags::NEVER) {
            return self.empty_object;
        }
        let omitted = self.regular(self.union(omitted_keys));
        self.map_type(source, |source| {
            let (omitted, doubt) = omitted.peeled();
            let rest = self.rest_of_one(source, omitted, site);
            self.guess_if(rest.unwrap_or_else(|stuck| self.guess(self.omit_keys(source, omitted), stuck)), doubt)
        })
    }

    fn omit_keys(&self, source: Type<'a>, keys: Type<'a>) -> Type<'a> {
        if keys.is(Flags::NEVER) { source } else { self.global_type("Omit", &[source, keys]) }
    }

    fn rest_of_one(&self, source: Type<'a>, omitted: Type<'a>, site: Site<'a>) -> Answer<Type<'a>> {
        if source.is(Flags::ANY) {
            return Ok(source);
        }
        if let Some(stuck) = self.opaque_reason(source).or_else(|| self.opaque_reason(omitted)) {
            return Err(stuck);
        }
        let names_are_literal = self.is_literal(omitted) || omitted.is(Flags::NEVER);
        let (mut kept, mut dropped) = (Vec::new(), Members::from_slice(&[omitted]));
        for &property in self.properties(source)? {
            let key = self.key_type(property);
            let is_omitted = if names_are_literal {
                has_member(omitted, key) || has_member(omitted, self.type_of_key(property.key))
            } else {
                self.is_assignable(key, omitted)?
            };
            if is_omitted || !is_copied(property) {
                dropped.push(key);
            } else {
                kept.push(self.spread_copy(property, false));
            }
        }
        if self.is_generic_object(source) || self.is_generic_index(omitted) {
            return Ok(self.omit_keys(source, self.union(&dropped)));
        }
        let shape = Shape::new(self.arena, &kept, &[], &[], self.indexes(source)?);
        Ok(self.literal_object(shape, Traits::REST | source.traits & Traits::HOLDS_OPAQUE, site, 0))
    }
}
