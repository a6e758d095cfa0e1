//! Finds the intersections that no value can have, from the properties that their parts share.

use super::Lookup;
use crate::engine::Engine;
use crate::types::{Answer, Flags, Key, Kind, Property, PropertyFlags, Source, Type, Types};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// With more parts than this, one table of all names is cheaper than asking each part for each name.
const MOST_SEARCHED_PARTS: usize = 4;

impl<'a> Engine<'a> {
    /// Without the intersections that no value can have, as `{ kind: "a" } & { kind: "b" }`.
    #[inline]
    pub fn reduced(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::COMPOSITE) { self.reduced_composite(ty) } else { ty }
    }

    fn reduced_composite(&self, ty: Type<'a>) -> Type<'a> {
        if !self.may_be(ty, Flags::INTERSECTION) {
            return ty;
        }
        if let Some(&known) = self.members.reduced.borrow().get(&ty) {
            return known;
        }
        // Its properties' types may mention it.
        self.members.reduced.borrow_mut().insert(ty, ty);
        let (reduced, may_keep) = self.tracked(|| match ty.kind {
            Kind::Intersection(parts) if self.has_impossible_property(parts) == Ok(true) => self.never,
            Kind::Intersection(_) => ty,
            _ => self.filter_type(ty, |member| !self.reduced(member).is(Flags::NEVER)),
        });
        let mut cache = self.members.reduced.borrow_mut();
        if may_keep {
            cache.insert(ty, reduced)
        } else {
            cache.remove(&ty)
        };
        reduced
    }

    fn has_impossible_property(&self, parts: &[Type<'a>]) -> Answer<bool> {
        let is_object = |part: &Type<'a>| part.is(Flags::OBJECT | Flags::PARAM) && *part != self.empty_object;
        let mut listed: Types = parts.iter().copied().filter(is_object).collect();
        if listed.len() < 2 {
            return Ok(false);
        }
        let searched = self.take_largest(&mut listed)?;
        if listed.len() > MOST_SEARCHED_PARTS {
            listed.extend(searched);
            return self.has_impossible_among_many(&listed);
        }
        let is_data = |property: &&'a Property<'a>| !property.is(PropertyFlags::METHOD);
        let others = listed.iter().chain(&searched).map(|&it| self.reduced_apparent(it)).collect::<Answer<Types>>()?;
        for (index, &part) in listed.iter().enumerate() {
            for property in self.properties(part)?.iter().copied().filter(is_data) {
                let mut same = SmallVec::<[&Property; 4]>::from_slice(&[property]);
                for &other in &others[index + 1..] {
                    let Some(namesake) = self.listed_property(other, property.key)?.filter(is_data) else { continue };
                    same.push(namesake);
                    if self.are_at_odds(&same) {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Takes out the parts that are cheaper to ask for the others' names than to list.
    fn take_largest(&self, parts: &mut Types<'a>) -> Answer<Types<'a>> {
        let is_global = |ty: Type| ty.anonymous().is_some_and(|it| matches!(it.source, Source::GlobalThis));
        if parts.iter().any(|&part| is_global(part)) {
            // The library's own types agree with the global object, as in `Window & typeof globalThis`.
            let is_standard = |ty: Type<'a>| {
                let symbol = ty.reference().and_then(|it| it.target.symbol());
                symbol.is_some_and(|it| self.names.is_standard(it.scope.file))
            };
            let (taken, left) = parts.iter().copied().partition(|&part| is_global(part) || is_standard(part));
            *parts = left;
            return Ok(taken);
        }
        let mut largest = (0, 0);
        for (index, &part) in parts.iter().enumerate() {
            let is_found_by_name = part.reference().is_some() && part.shape.get().is_none();
            let size = if is_found_by_name { usize::MAX } else { self.properties(part)?.len() };
            largest = largest.max((size, index));
        }
        Ok(Types::from_slice(&[parts.remove(largest.1)]))
    }

    /// One of those that [`Engine::properties`] lists for an apparent type.
    fn listed_property(&self, ty: Type<'a>, key: Key<'a>) -> Lookup<'a> {
        if ty.is(Flags::COMPOSITE) { Ok(self.shape(ty)?.property(key)) } else { self.own_property(ty, key) }
    }

    fn has_impossible_among_many(&self, parts: &[Type<'a>]) -> Answer<bool> {
        let mut seen = FxHashMap::<Key, SmallVec<[&Property; 1]>>::default();
        for &part in parts {
            for &property in self.properties(part)?.iter().filter(|it| !it.is(PropertyFlags::METHOD)) {
                let same = seen.entry(property.key).or_default();
                same.push(property);
                if same.len() > 1 && self.are_at_odds(same) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn are_at_odds(&self, properties: &[&'a Property<'a>]) -> bool {
        let is_shared = |it: &&Property<'a>| it.symbol().zip(properties[0].symbol()).is_some_and(|(a, b)| a.is(b));
        let is_hash_name = properties[0].key.text().is_some_and(|name| name.starts_with('#'));
        if properties.iter().any(|it| it.is(PropertyFlags::PRIVATE)) {
            return !is_hash_name && !properties.iter().all(is_shared);
        }
        if properties.iter().all(|it| it.is_optional()) {
            return false;
        }
        let types: Types = properties.iter().map(|it| self.force(it.ty)).collect();
        !types.iter().any(|ty| ty.is(Flags::NEVER))
            && types.iter().any(|&ty| self.is_literal(ty) || self.is_pattern_literal(ty))
            && self.intersection(&types).is(Flags::NEVER)
    }
}
