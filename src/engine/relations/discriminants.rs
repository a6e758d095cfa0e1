//! Unions whose members are told apart by a property, as `kind` does in `{ kind: "a" } | { kind: "b" }`.

use super::comparison::Comparison;
use super::nesting::Sides;
use super::properties::Selection;
use super::verdict::{Logic, NO, Outcome, YES, every, holds};
use super::{Relation, any_of};
use crate::base::ColdSort;
use crate::engine::Engine;
use crate::engine::operators::Reduction;
use crate::types::{Answer, Flags, Key, Kind, Property, SignatureKind, Type, Types};
use smallvec::SmallVec;

/// The size from which a union is worth an index.
pub const MANY_MEMBERS: usize = 10;
const MAX_COMBINATIONS: usize = 25;
const MAY_HAVE_TAG: Flags = Flags::OBJECT.union(Flags::INTERSECTION).union(Flags::INSTANTIABLE_NON_PRIMITIVE);

/// The members of a large union by the value of one property.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a> {
    key: Key<'a>,
    /// Each value's id, in order, with a member that has it.
    members: &'a [(u32, Type<'a>)],
    /// Whether every member is listed, and no value can equal another, as a member of an enum equals its number.
    is_exact: bool,
}

impl<'a> Tags<'a> {
    fn only_member_with(&self, value: Type<'a>) -> Option<Type<'a>> {
        match self.members[self.members.partition_point(|&(own, _)| own < value.id)..] {
            [_, (next, _), ..] if next == value.id => None,
            [(own, member), ..] if own == value.id => Some(member),
            _ => None,
        }
    }
}

type Properties<'a> = SmallVec<[&'a Property<'a>; 2]>;

impl<'a> Engine<'a> {
    /// Whether the members differ in this property, and it is a literal in one of them.
    pub fn is_discriminant(&self, union: Type<'a>, key: Key<'a>) -> Answer<bool> {
        let Kind::Union(members) = union.known()?.kind else { return Ok(false) };
        self.cached(&self.relations.discriminants, (union, key), || {
            let (mut first, mut differs, mut has_literal, mut stuck) = (None, false, false, None);
            for &member in members.types {
                let ty = match self.apparent(member).and_then(|member| self.property_type(member, key)) {
                    Ok(Some(ty)) => ty,
                    Ok(None) => continue,
                    Err(reason) => self.stuck_type(reason),
                };
                let unseen = self.opaque_reason(ty);
                if unseen.is_none() && self.is_generic(ty) {
                    return Ok(false);
                }
                stuck = stuck.or(unseen);
                differs |= !self.same_members(*first.get_or_insert(ty), ty);
                has_literal |= self.is_literal(ty) || self.is_pattern_literal(ty);
            }
            stuck.filter(|_| differs && !has_literal).map_or(Ok(differs && has_literal), Err)
        })
    }

    /// The members that a literal with these properties can mean. A property that fits none of them is ignored.
    pub fn discriminate(&self, union: Type<'a>, properties: &[(Key<'a>, &dyn Fn() -> Type<'a>)]) -> Answer<Type<'a>> {
        Comparison::new(self, Relation::Assignable).discriminated(union, properties.iter().copied())
    }

    /// The one member of a large union that has the same tag as `source`. It only says which to try first.
    pub(super) fn member_by_tag(&self, union: Type<'a>, source: Type<'a>) -> Option<Type<'a>> {
        let tags = source.is(MAY_HAVE_TAG).then(|| self.tags(union))??;
        tags.only_member_with(self.regular(self.property_type(source, tags.key).ok()??))
    }

    /// The one member of a large union whose property `key` can be `value`, if an index can tell.
    pub fn member_tagged(&self, union: Type<'a>, key: Key<'a>, value: Type<'a>) -> Option<Type<'a>> {
        self.tags(union).filter(|tags| tags.is_exact && tags.key == key)?.only_member_with(value)
    }

    fn tags(&self, union: Type<'a>) -> Option<Tags<'a>> {
        let members = union.alternatives();
        (members.len() >= MANY_MEMBERS).then(|| self.cached(&self.relations.tags, union, || self.tags_of(members)))?
    }

    fn tags_of(&self, members: &[Type<'a>]) -> Option<Tags<'a>> {
        let objects = || members.iter().copied().filter(|member| member.is(MAY_HAVE_TAG));
        if objects().count() < MANY_MEMBERS.max(members.len() / 2) {
            return None;
        }
        let is_tag = |property: &&&Property<'a>| self.is_unit(self.force(property.ty));
        let key = self.properties(objects().next()?).ok()?.iter().find(is_tag)?.key;
        let (mut tagged, mut of_enums) = (Vec::new(), 0);
        for member in objects() {
            let tag = self.property_type(member, key).ok()?.filter(|&tag| self.is_literal(tag))?;
            tagged.extend(tag.alternatives().iter().map(|&value| (self.regular(value).id, member)));
            of_enums += tag.alternatives().iter().filter(|value| value.is(Flags::ENUM_LIKE)).count();
        }
        tagged.cold_sort_by_key(|&(id, _)| id);
        let is_listed = |&member: &Type<'a>| member.is(MAY_HAVE_TAG) && !self.may_be(member, Flags::OPAQUE);
        let is_exact = members.iter().all(is_listed) && (of_enums == 0 || of_enums == tagged.len());
        Some(Tags { key, members: self.list(&tagged), is_exact })
    }
}

impl<'a> Comparison<'_, 'a> {
    fn discriminated(
        &mut self,
        union: Type<'a>,
        properties: impl Iterator<Item = (Key<'a>, impl Fn() -> Type<'a>)>,
    ) -> Answer<Type<'a>> {
        let is_object = |member: &Type<'a>| !member.is(Flags::PRIMITIVE) && !self.reduced(*member).is(Flags::NEVER);
        let mut members: Types = union.known()?.alternatives().iter().copied().filter(is_object).collect();
        for (key, value) in properties {
            let (mut kept, mut has_match, mut given) = (Types::new(), false, None);
            for &member in &members {
                let Some(expected) = self.property_or_index_type(member, key)? else {
                    kept.push(member);
                    continue;
                };
                let given = *given.get_or_insert_with(&value);
                if given.is(Flags::NEVER) || any_of(given.alternatives(), |&it| holds(self.related(it, expected)))? {
                    kept.push(member);
                    has_match = true;
                }
            }
            if has_match {
                members = kept;
            }
        }
        let is_unchanged = members.is_empty() || members.len() == union.alternatives().len();
        Ok(if is_unchanged { union } else { self.union_with(&members, Reduction::None, None) })
    }

    fn discriminants_in(&self, source: Type<'a>, union: Type<'a>) -> Answer<Properties<'a>> {
        let mut found = Properties::new();
        for &property in self.properties(source)? {
            found.extend(self.is_discriminant(union, property.key)?.then_some(property));
        }
        Ok(found)
    }

    /// The members of `union` whose properties the literal `source` may use.
    pub fn members_meant_by(&mut self, source: Type<'a>, union: Type<'a>) -> Answer<Type<'a>> {
        if let Some(member) = self.member_by_tag(union, source) {
            return Ok(member);
        }
        let (engine, discriminants) = (self.engine, self.discriminants_in(source, union)?);
        if !discriminants.is_empty() {
            let values = discriminants.iter().map(|&property| (property.key, move || engine.force(property.ty)));
            let meant = self.discriminated(union, values)?;
            if meant != union {
                return Ok(meant);
            }
        }
        Ok(match self.may_be(union, Flags::NON_PRIMITIVE) {
            true => self.filter_type(union, |member| !member.is(Flags::PRIMITIVE)),
            false => union,
        })
    }

    /// `{ done: boolean }` fits `{ done: true } | { done: false }`, because each of its values fits some member.
    pub fn covers_discriminated_members(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        let is_object = |member: Type| member.is(Flags::OBJECT | Flags::INTERSECTION | Flags::NO_INFER);
        if target.alternatives().iter().filter(|&&member| is_object(member)).count() < 2 {
            return NO;
        }
        let target = self.filter_type(target, is_object);
        let discriminants = self.discriminants_in(source, target)?;
        let values: Types = discriminants.iter().map(|property| self.present_type(property)).collect();
        let combinations =
            values.iter().fold(1usize, |count, value| count.saturating_mul(value.alternatives().len().max(1)));
        if discriminants.is_empty() || combinations > MAX_COMBINATIONS {
            return NO;
        }
        let mut matched = Types::new();
        for combination in 0..combinations {
            let mut has_match = false;
            for &member in target.alternatives() {
                if holds(self.takes_combination(member, &discriminants, &values, combination))? {
                    has_match = true;
                    matched.extend((!matched.contains(&member)).then_some(member));
                }
            }
            if !has_match {
                return NO;
            }
        }
        let keys: SmallVec<[Key; 2]> = discriminants.iter().map(|property| property.key).collect();
        let whole = Sides::empty();
        every(matched, |member| {
            self.properties_related(source, member, Selection::Except(&keys), whole).and_also(|| {
                if source.tuple().is_some() && member.tuple().is_some() {
                    return YES;
                }
                self.signatures_related(source, member, SignatureKind::Call, whole)
                    .and_also(|| self.signatures_related(source, member, SignatureKind::Construct, whole))
                    .and_also(|| self.indexes_related(source, member, false, whole))
            })
        })
    }

    /// The digits of `combination` pick one member of each of `values`.
    fn takes_combination(
        &mut self,
        member: Type<'a>,
        discriminants: &[&'a Property<'a>],
        values: &[Type<'a>],
        mut combination: usize,
    ) -> Outcome {
        let may_be_absent = self.options.strict_null_checks || self.relation == Relation::Comparable;
        every(discriminants.iter().zip(values), |(&own, whole)| {
            let count = whole.alternatives().len().max(1);
            let value = *whole.alternatives().get(combination % count).unwrap_or(whole);
            combination /= count;
            match self.property(member, own.key)? {
                Some(wanted) if std::ptr::eq(own, wanted) => YES,
                Some(wanted) => self.property_related(own, wanted, Some(value), may_be_absent, Sides::empty()),
                None => NO,
            }
        })
    }
}
