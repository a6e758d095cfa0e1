//! `Object[Index]`, in a type and in an expression.

use super::generic::MAY_WAIT;
use super::tuples::fixed_count;
use super::unions::{Members, Reduction};
use crate::base::Stuck;
use crate::engine::Engine;
use crate::engine::members::is_numeric_name;
use crate::types::{Alias, Answer, Flags, Interned, Key, Kind, Traits, Type, Union};

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct Access: u8 {
        /// It is code, where a generic object is read through its constraint.
        const EXPRESSION = 1;
        const WRITING = 1 << 1;
        /// Only a `number` index signature applies.
        const NO_INDEX_SIGNATURES = 1 << 2;
        /// It gives a contextual type: the alternatives that lack the key do not count.
        const CONTEXTUAL = 1 << 3;
    }
}

/// The number that a key spells.
fn position(key: Key) -> Option<f64> {
    key.text().filter(|text| is_numeric_name(text))?.parse().ok()
}

impl<'a> Engine<'a> {
    /// `unknown` if the object lacks the key.
    pub fn indexed(&self, object: Type<'a>, index: Type<'a>) -> Type<'a> {
        self.aliased_indexed(object, index, None)
    }

    pub(super) fn aliased_indexed(&self, object: Type<'a>, index: Type<'a>, alias: Option<&'a Alias<'a>>) -> Type<'a> {
        let work = || Ok(self.try_indexed(object, index, Access::empty(), alias)?.unwrap_or(self.unknown));
        if index.is(Flags::UNION) {
            return self.cached_type(Interned::new("access").ty(object).ty(index).alias(alias), work);
        }
        self.or_stuck(work())
    }

    /// `None` if the object lacks the key.
    pub fn try_indexed(
        &self,
        object: Type<'a>,
        index: Type<'a>,
        access: Access,
        alias: Option<&'a Alias<'a>>,
    ) -> Answer<Option<Type<'a>>> {
        if object == self.wildcard || index == self.wildcard {
            return Ok(Some(self.wildcard));
        }
        let ((object, object_stuck), (mut index, index_stuck)) = (self.reduced(object).peeled(), index.peeled());
        if let Some(stuck) = object_stuck.or(index_stuck) {
            let nearest = self.try_indexed(object, index, access, alias)?;
            return Ok(Some(self.guess(nearest.unwrap_or(self.any), stuck)));
        }
        if self.is_generic_index(index)
            && self.has_only_string_index(object)
            && self.is_assignable_to_kind(index, Flags::STRING | Flags::NUMBER, false) == Ok(true)
        {
            index = self.string;
        }
        if self.is_generic_index(index) || self.defers_access(object, index, access) {
            return Ok(Some(if object.is(Flags::TOP) {
                object
            } else {
                self.deferred_access(object, index, false, alias)
            }));
        }
        match self.access_members(object, index, access, alias) {
            // The consumer can find the property in a base that we do not see.
            Err(Stuck::Unseen | Stuck::Inherited) if access.is_empty() => {
                Ok(Some(self.deferred_access(object, index, true, alias)))
            }
            answer => answer,
        }
    }

    fn deferred_access(
        &self,
        object: Type<'a>,
        index: Type<'a>,
        is_unseen: bool,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        self.intern(Interned::new("indexed").ty(object).ty(index).word(is_unseen.into()).alias(alias), || {
            let mut traits = (object.traits | index.traits) & MAY_WAIT;
            traits |= if is_unseen { Traits::HOLDS_OPAQUE } else { Traits::empty() };
            self.create(Flags::INDEXED, traits, Kind::Indexed(object, index), alias)
        })
    }

    fn defers_access(&self, object: Type<'a>, index: Type<'a>, access: Access) -> bool {
        if !object.has(MAY_WAIT) {
            return false;
        }
        if let Some(tuple) = object.tuple() {
            let fixed = 0.0..fixed_count(tuple) as f64;
            let is_fixed = |&key| self.key_of_type(key).and_then(position).is_some_and(|at| fixed.contains(&at));
            return self.is_generic_tuple(object) && !index.alternatives().iter().all(is_fixed);
        }
        !access.contains(Access::EXPRESSION) && (self.is_generic_object(object) || self.is_reducible(object))
    }

    fn has_only_string_index(&self, ty: Type<'a>) -> bool {
        match ty.kind {
            Kind::Union(&Union { types, .. }) | Kind::Intersection(types) => {
                types.iter().all(|&member| self.has_only_string_index(member))
            }
            _ if !ty.is(Flags::OBJECT) || self.is_array_or_tuple(ty) || self.is_generic_mapped(ty) => false,
            _ => {
                self.indexes(ty).is_ok_and(|indexes| matches!(indexes, [only] if only.key == self.string))
                    && self.properties(ty).is_ok_and(<[_]>::is_empty)
            }
        }
    }

    fn access_members(
        &self,
        object: Type<'a>,
        index: Type<'a>,
        access: Access,
        alias: Option<&'a Alias<'a>>,
    ) -> Answer<Option<Type<'a>>> {
        let apparent = self.reduced(self.apparent(object)?).known()?;
        if !index.is(Flags::UNION) || index.is(Flags::BOOLEAN) {
            return self.access_one(apparent, index, access);
        }
        let mut types = Members::new();
        for &key in index.alternatives() {
            let Some(ty) = self.access_one(apparent, key, access)? else { return Ok(None) };
            types.push(ty);
        }
        if access.contains(Access::WRITING) {
            return Ok(Some(self.intersection_with(&types, alias)));
        }
        Ok(Some(self.union_with(&types, Reduction::Literal, alias)))
    }

    fn access_one(&self, object: Type<'a>, index: Type<'a>, access: Access) -> Answer<Option<Type<'a>>> {
        let is_read = access.contains(Access::EXPRESSION) && !access.contains(Access::WRITING);
        let may_be_absent = is_read && self.options.no_unchecked_indexed_access;
        if let Some(key) = self.key_of_type(index)
            && let Some(ty) = self.access_by_key(object, key, access, may_be_absent)?
        {
            return Ok(Some(ty));
        }
        let key_kinds = Flags::STRING_LIKE | Flags::NUMBER_LIKE | Flags::SYMBOL_LIKE;
        if !index.is(Flags::NULLABLE) && self.is_assignable_to_kind(index, key_kinds, false)? {
            if object.is(Flags::ANY | Flags::NEVER) {
                return Ok(Some(object));
            }
            let found = match self.applicable_index(object, index)? {
                None => self.index_with_key(object, self.string)?,
                found => found,
            };
            if let Some(found) = found {
                if access.contains(Access::NO_INDEX_SIGNATURES) && found.key != self.number {
                    return Ok(None);
                }
                let is_own_member = index.is(Flags::ENUM_LITERAL) && self.is_reverse_mapping(object, &found);
                return Ok(Some(if may_be_absent && !is_own_member { self.with_missing(found.ty) } else { found.ty }));
            }
            if index.is(Flags::NEVER) {
                return Ok(Some(self.never));
            }
            if access.contains(Access::EXPRESSION) && !self.is_open_literal(object) {
                return self.access_literal(object, index);
            }
        }
        Ok(if self.is_open_literal(object) { Some(self.any) } else { index.is(Flags::ANY).then_some(index) })
    }

    fn access_by_key(
        &self,
        object: Type<'a>,
        key: Key<'a>,
        access: Access,
        may_be_absent: bool,
    ) -> Answer<Option<Type<'a>>> {
        if access.contains(Access::CONTEXTUAL) {
            let mut types = Members::new();
            for &alternative in object.alternatives() {
                types.extend(self.property_or_index_type(alternative, key)?);
            }
            return Ok(Some(if types.is_empty() { self.any } else { self.union_with(&types, Reduction::None, None) }));
        }
        if let Some(property) = self.property(object, key)? {
            let write = property.write.filter(|_| access.contains(Access::WRITING));
            return Ok(Some(self.force(write.unwrap_or(property.ty))));
        }
        let Some(at) = position(key).filter(|&at| at >= 0.0) else { return Ok(None) };
        if object.is(Flags::NEVER) || object.alternatives().iter().any(|ty| ty.tuple().is_none()) {
            return Ok(None);
        }
        Ok(Some(self.map_type(object, |ty| match (ty.tuple(), self.tuple_rest_type(ty)) {
            (Some(tuple), Some(rest)) if may_be_absent && at >= fixed_count(tuple) as f64 => self.with_missing(rest),
            (_, rest) => rest.unwrap_or(self.undefined),
        })))
    }

    /// `({ a: 1, b: "" })[name]` is any of the values.
    fn access_literal(&self, object: Type<'a>, index: Type<'a>) -> Answer<Option<Type<'a>>> {
        if !object.has(Traits::OBJECT_LITERAL) {
            return Ok(None);
        }
        if index.is(Flags::STRING_LITERAL | Flags::NUMBER_LITERAL) {
            return Ok(self.options.no_implicit_any.then_some(self.undefined));
        }
        if !index.is(Flags::STRING | Flags::NUMBER) {
            return Ok(None);
        }
        let values = self.properties(object)?.iter().map(|property| self.force(property.ty));
        Ok(Some(self.union(&values.chain([self.undefined]).collect::<Members>())))
    }

    /// Whether it is an object literal of a JavaScript file that may have any other property.
    fn is_open_literal(&self, ty: Type<'a>) -> bool {
        !self.options.no_implicit_any
            && !ty.is(Flags::NEVER)
            && ty.alternatives().iter().all(|it| it.parts().iter().any(|part| part.has(Traits::JS_LITERAL)))
    }
}
