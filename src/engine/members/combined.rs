//! The properties and index signatures of a union or an intersection.

use super::Lookup;
use super::written::Unnamed;
use crate::engine::Engine;
use crate::types::{
    Answer, Declared, Flags, Index, Key, Kind, Lazy, Property, PropertyFlags, Shape, SignatureKind, Slot, Traits, Type,
    Types,
};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

fn members_of<'t, 'a>(ty: &'t Type<'a>) -> &'t [Type<'a>] {
    if ty.is(Flags::UNION) { ty.alternatives() } else { ty.parts() }
}

impl<'a> Engine<'a> {
    /// A property that only some members of a union have comes with [`PropertyFlags::PARTIAL`].
    pub fn combined_property(&self, ty: Type<'a>, key: Key<'a>) -> Lookup<'a> {
        match self.own_combined_property(ty, key)? {
            None if ty.is(Flags::INTERSECTION) => self.combine(ty, key, |part| self.property(part, key)),
            found => Ok(found),
        }
    }

    /// For an intersection: without the properties that every object has.
    pub(super) fn own_combined_property(&self, ty: Type<'a>, key: Key<'a>) -> Lookup<'a> {
        let in_member = |member: Type<'a>| match member.kind {
            _ if ty.is(Flags::UNION) => self.property(member, key),
            Kind::Union(_) | Kind::Intersection(_) => self.own_combined_property(member, key),
            _ => self.own_property(member, key),
        };
        self.cached(&self.members.properties, (ty, key), || self.deeper(|| self.combine(ty, key, in_member)))
    }

    fn combine(&self, ty: Type<'a>, key: Key<'a>, in_member: impl Fn(Type<'a>) -> Lookup<'a>) -> Lookup<'a> {
        let is_union = ty.is(Flags::UNION);
        let (mut found, mut slots) = (SmallVec::<[&'a Property<'a>; 4]>::new(), SmallVec::<[&'a Slot<'a>; 4]>::new());
        let mut extra = PropertyFlags::empty();
        self.spend(members_of(&ty).len())?;
        for &member in members_of(&ty) {
            let member = self.apparent(member)?;
            if member.is(Flags::NEVER) {
                continue;
            }
            if let Some(property) = in_member(member)? {
                if found.len() > 16 || !found.iter().any(|known| std::ptr::eq(*known, property)) {
                    found.push(property);
                    slots.push(property.ty);
                }
            } else if is_union {
                match self.stand_in_for(member, key)? {
                    Some((ty, flags)) => {
                        slots.push(self.ready(ty));
                        extra |= flags;
                    }
                    None => extra |= PropertyFlags::PARTIAL,
                }
            }
        }
        let Some(&first) = found.first() else { return Ok(None) };
        if slots.len() == 1 && extra.is_empty() {
            return Ok(Some(first));
        }
        let some = found.iter().fold(PropertyFlags::empty(), |flags, property| flags | property.flags);
        let all = found.iter().fold(PropertyFlags::all(), |flags, property| flags & property.flags);
        let is_one_declaration =
            || found.iter().all(|it| it.symbol().zip(first.symbol()).is_some_and(|(a, b)| a.is(b)));
        if is_union
            && some.intersects(PropertyFlags::NOT_PUBLIC)
            && (extra.contains(PropertyFlags::PARTIAL) || !is_one_declaration())
        {
            return Ok(None);
        }
        let loose = PropertyFlags::OPTIONAL | PropertyFlags::READONLY;
        let flags = all
            | extra
            | PropertyFlags::COMBINED
            | some & PropertyFlags::PRIVATE
            | if is_union { some & loose } else { all };
        let joined = |slots: &[&'a Slot<'a>]| {
            self.slot(if is_union { Lazy::Union(self.list(slots)) } else { Lazy::Intersection(self.list(slots)) })
        };
        let writes = || found.iter().map(|it| it.write.unwrap_or(it.ty)).collect::<SmallVec<[_; 4]>>();
        Ok(Some(self.arena.alloc(Property {
            flags,
            ty: joined(&slots),
            write: found.iter().any(|it| it.write.is_some()).then(|| joined(&writes())),
            declared: Declared::Combined(self.list(&found)),
            ..*first
        })))
    }

    /// What reading `key` gives on a member of a union that does not declare it.
    fn stand_in_for(&self, member: Type<'a>, key: Key<'a>) -> Answer<Option<(Type<'a>, PropertyFlags)>> {
        if key.text().is_some()
            && let Some(index) = self.index_for_key(member, key)?
        {
            let ty = if member.tuple().is_some() {
                self.tuple_rest_type(member).unwrap_or(self.undefined)
            } else {
                index.ty
            };
            return Ok(Some((ty, if index.is_readonly { PropertyFlags::READONLY } else { PropertyFlags::empty() })));
        }
        Ok(member.has(Traits::OBJECT_LITERAL).then_some((self.undefined, PropertyFlags::empty())))
    }

    pub(super) fn combined_shape(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        let (mut properties, mut keys) = (Vec::new(), FxHashSet::default());
        for &member in members_of(&ty) {
            for property in self.properties(member)?.iter().filter(|property| keys.insert(property.key)) {
                properties
                    .extend(self.own_combined_property(ty, property.key)?.filter(|it| !it.is(PropertyFlags::PARTIAL)));
            }
            // What a union's first member lacks, the union lacks.
            if ty.is(Flags::UNION) && self.indexes(member)?.is_empty() {
                break;
            }
        }
        let unnamed = self.unnamed_members(ty)?;
        Ok(Shape::new(self.arena, &properties, unnamed.calls, unnamed.constructs, unnamed.indexes))
    }

    pub(super) fn unnamed_combined_members(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        let mut unnamed = Unnamed::default();
        if let Kind::Intersection(parts) = ty.kind {
            unnamed.calls = self.intersection_calls(parts)?;
            unnamed.constructs = self.intersection_constructs(parts)?;
            for &part in parts {
                for index in self.indexes(part)? {
                    match unnamed.indexes.iter_mut().find(|own| own.key == index.key) {
                        Some(own) => {
                            own.ty = self.intersection(&[own.ty, index.ty]);
                            own.is_readonly &= index.is_readonly;
                        }
                        None => unnamed.indexes.push(*index),
                    }
                }
            }
            return Ok(unnamed.with(&[], self));
        }
        unnamed.calls = self.union_signatures(ty, SignatureKind::Call)?;
        unnamed.constructs = self.union_signatures(ty, SignatureKind::Construct)?;
        for first in self.indexes(ty.alternatives()[0])? {
            let each: Answer<Option<Vec<Index>>> =
                ty.alternatives().iter().map(|it| self.index_with_key(*it, first.key)).collect();
            if let Some(each) = each? {
                let ty = self.union(&each.iter().map(|index| index.ty).collect::<Types>());
                unnamed.indexes.push(Index { ty, is_readonly: each.iter().any(|index| index.is_readonly), ..*first });
            }
        }
        Ok(unnamed.with(&[], self))
    }
}
