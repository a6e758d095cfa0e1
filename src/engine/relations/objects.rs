//! Object types as a whole: arrays, index signatures, weak types and the extra properties of a literal.

use super::comparison::Comparison;
use super::nesting::Sides;
use super::properties::Selection;
use super::verdict::{Logic, NO, Outcome, YES, every};
use super::{Generic, Relation, all_of, any_of};
use crate::types::{Answer, Flags, Index, Key, Kind, SignatureKind, Traits, Type, Types};
use smallvec::SmallVec;

pub(super) fn is_fresh_object(ty: Type) -> bool {
    ty.traits.contains(Traits::OBJECT_LITERAL | Traits::FRESH)
}

fn have_same_target<'a>(source: Type<'a>, target: Type<'a>) -> bool {
    source.reference().zip(target.reference()).is_some_and(|(own, other)| own.target.is(other.target))
}

impl<'a> Comparison<'_, 'a> {
    pub fn as_objects(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        if !target.is(Flags::OBJECT | Flags::UNION) {
            return NO;
        }
        if let Some(mapped) = target.mapped() {
            if mapped.root.node.optional == Some(true) && !self.relation.is_subtype() && self.is_empty_object(source)? {
                return YES;
            }
            if self.is_generic_mapped(target) {
                return if self.is_generic_mapped(source) { self.generic_mapped_related(source, target) } else { NO };
            }
        }
        // `object` may be an instance of an interface, so it implies no index signature.
        let needs_index = |index: &Index<'a>| index.key != self.string || !index.ty.is(Flags::ANY | Flags::OPAQUE);
        if source.is(Flags::NON_PRIMITIVE) && target.is(Flags::OBJECT) && self.indexes(target)?.iter().any(needs_index)
        {
            return NO;
        }
        let is_primitive = source.is(Flags::PRIMITIVE);
        let source = match self.relation {
            Relation::Identity if self.is_generic_mapped(source) => return NO,
            Relation::Identity => source,
            _ => self.apparent(source)?,
        };
        if !source.is(Flags::OBJECT | Flags::INTERSECTION) {
            return NO;
        }
        if target.is(Flags::UNION) {
            return self.covers_discriminated_members(source, target);
        }
        if let Some(outcome) = self.without_members(source, target, within)? {
            return outcome;
        }
        self.properties_related(source, target, Selection::All, within)
            .and_also(|| self.signatures_related(source, target, SignatureKind::Call, within))
            .and_also(|| self.signatures_related(source, target, SignatureKind::Construct, within))
            .and_also(|| self.indexes_related(source, target, is_primitive, within))
    }

    /// The answer, where type arguments or elements give it.
    fn without_members(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Answer<Option<Outcome>> {
        let variances = &self.engine.relations.variances;
        if let Some(reference) =
            source.reference().filter(|_| have_same_target(source, target) && source.tuple().is_none())
        {
            if variances.is_marked(source) || variances.is_marked(target) {
                return Ok(None);
            }
            if self.holds_nothing(source) {
                return Ok(Some(YES));
            }
            let (own, other) = (self.arguments(source)?, self.arguments(target)?);
            return Ok(self.by_variances(Generic::Target(reference.target), own, other, within));
        }
        if let Some(element) = self.array_element(target) {
            let fits = match self.is_readonly_array(target) {
                true => self.is_array_or_tuple(source),
                false => source.tuple().is_some_and(|tuple| !tuple.is_readonly),
            };
            if fits && self.relation != Relation::Identity {
                return Ok(Some(self.related(self.list_element(source)?, element)));
            }
            // A readonly one lacks `push`.
            if self.is_array_or_tuple(source) {
                return Ok(Some(NO));
            }
        }
        if self.is_generic_tuple(source) && target.tuple().is_some() && !self.is_generic_tuple(target) {
            let constraint = self.base_constraint_or_type(source)?;
            return Ok((constraint != source).then(|| self.related_by_source(constraint, target)));
        }
        // So that `[{}, { a: 1 }]` keeps both of its elements' types.
        let is_lost_in_empty = self.relation.is_subtype()
            && is_fresh_object(target)
            && self.is_empty_object(target)?
            && !self.is_empty_object(source)?;
        Ok(is_lost_in_empty.then_some(NO))
    }

    pub fn indexes_related(
        &mut self,
        source: Type<'a>,
        target: Type<'a>,
        is_primitive: bool,
        within: Sides,
    ) -> Outcome {
        let wanted = self.indexes(target)?;
        if self.relation == Relation::Identity {
            let own = self.indexes(source)?;
            if own.len() != wanted.len() {
                return NO;
            }
            return every(wanted, |index| match own.iter().find(|own| own.key == index.key) {
                Some(own) if own.is_readonly == index.is_readonly => self.related(own.ty, index.ty),
                _ => NO,
            });
        }
        let takes_strings = wanted.iter().any(|index| index.key == self.string);
        every(wanted, |index| {
            // `Record<string, any>` takes every object, an interface too.
            if takes_strings && index.ty.is(Flags::ANY) && !is_primitive && self.relation != Relation::StrictSubtype {
                return YES;
            }
            if takes_strings && self.is_generic_mapped(source) {
                return self.related(self.mapped_template(source), index.ty);
            }
            if let Some(own) = self.applicable_index(source, index.key)? {
                return self.related_in(own.ty, index.ty, Sides::BOTH, within);
            }
            let may_imply = !within.contains(Sides::SOURCE)
                && (self.relation != Relation::StrictSubtype || source.has(Traits::FRESH))
                && self.has_inferable_index(source);
            if may_imply {
                return self.members_fit_index(source, index, within);
            }
            // An unseen value type might be `any`.
            index.ty.stuck().filter(|_| takes_strings && !is_primitive).map_or(NO, Err)
        })
    }

    fn members_fit_index(&mut self, source: Type<'a>, index: &Index<'a>, within: Sides) -> Outcome {
        let properties = every(self.properties(source)?, |property| {
            if !self.index_covers(index, property)? {
                return YES;
            }
            if index.ty.is(Flags::TOP) && self.relation != Relation::StrictSubtype {
                return YES;
            }
            let ty = self.present_type(property);
            let keeps_undefined = !property.is_optional()
                || self.options.exact_optional_property_types
                || ty.is(Flags::UNDEFINED)
                || index.key == self.number;
            self.related_in(
                if keeps_undefined { ty } else { self.without_undefined(ty) },
                index.ty,
                Sides::BOTH,
                within,
            )
        });
        properties.and_also(|| {
            every(self.indexes(source)?, |own| match self.is_applicable_index(own.key, index.key)? {
                true => self.related_in(own.ty, index.ty, Sides::BOTH, within),
                false => YES,
            })
        })
    }

    /// The two checks that catch a misspelled name: a fresh literal has no extra property, and a type whose properties
    /// are all optional shares at least one.
    #[inline]
    pub fn has_wanted_properties(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        let has_no_extras = if is_fresh_object(source) { self.has_no_extra_property(source, target) } else { YES };
        let may_be_weak = target.is(Flags::OBJECT | Flags::INTERSECTION)
            && source.is(Flags::PRIMITIVE | Flags::OBJECT | Flags::INTERSECTION)
            && (self.relation != Relation::Comparable || source.is(Flags::UNIT))
            && !have_same_target(source, target);
        has_no_extras.and_also(|| match may_be_weak && self.is_weak(target)? {
            true => self.shares_a_property(source, target).map(Into::into),
            false => YES,
        })
    }

    fn is_weak(&self, ty: Type<'a>) -> Answer<bool> {
        match ty.kind {
            Kind::Intersection(parts) => all_of(parts, |&part| self.is_weak(part)),
            Kind::NoInfer(inner) => self.is_weak(inner),
            _ if !ty.known()?.is(Flags::OBJECT) || self.is_array_or_tuple(ty) || self.declares_required(ty) => {
                Ok(false)
            }
            _ => {
                let shape = self.shape(ty)?;
                let has_only_properties =
                    shape.calls.is_empty() && shape.constructs.is_empty() && shape.indexes.is_empty();
                Ok(has_only_properties && !shape.is_empty() && shape.properties.iter().all(|it| it.is_optional()))
            }
        }
    }

    /// Also true for a source that has nothing to share.
    fn shares_a_property(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        if self.is_global(source, "Object") {
            return Ok(true);
        }
        let apparent = self.apparent(source)?;
        // An intersection has the names of its parts, and those need not be combined for this.
        let lists = apparent.parts().iter().map(|&part| self.properties(part)).collect::<Answer<SmallVec<[_; 4]>>>()?;
        if lists.iter().all(|list| list.is_empty()) {
            return all_of([SignatureKind::Call, SignatureKind::Construct], |kind| {
                Ok(self.signatures(apparent, kind)?.is_empty())
            });
        }
        any_of(lists.into_iter().flatten(), |it| self.is_known_key(target, it.key))
    }

    fn has_no_extra_property(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        // What a spread brings along is never extra.
        if source.has(Traits::SPREAD)
            || !limits_properties(target)
            || !self.options.no_implicit_any && target.has(Traits::JS_LITERAL)
        {
            return YES;
        }
        if self.relation.is_lenient() {
            let takes_any_object = target.alternatives().iter().any(|&member| self.is_global(member, "Object"));
            if takes_any_object || self.is_empty_object(target)? {
                return YES;
            }
        }
        let expected = if target.is(Flags::UNION) { self.members_meant_by(source, target)? } else { target };

        every(self.properties(source)?, |property| {
            if !self.is_known_key(expected, property.key)? {
                return NO;
            }
            if !target.is(Flags::UNION) {
                return YES;
            }
            let type_in = |&member: &Type<'a>| {
                Ok(self.property_or_index_type(self.apparent(member)?, property.key)?.unwrap_or(self.undefined))
            };
            let types = expected.alternatives().iter().map(type_in).collect::<Answer<Types>>()?;
            self.related(self.force(property.ty), self.union(&types))
        })
    }

    fn is_known_key(&self, ty: Type<'a>, key: Key<'a>) -> Answer<bool> {
        match ty.kind {
            Kind::NoInfer(inner) => self.is_known_key(inner, key),
            Kind::Union(union) => any_of(union.types, |&member| self.is_known_key(member, key)),
            Kind::Intersection(parts) if limits_properties(ty) => any_of(parts, |&part| self.is_known_key(part, key)),
            _ if !ty.known()?.is(Flags::OBJECT) => Ok(false),
            _ => Ok(self.own_property(ty, key)?.is_some()
                || self.index_for_key(ty, key)?.is_some()
                || key.text().is_none() && self.index_with_key(ty, self.string)?.is_some()),
        }
    }
}

/// An opaque type may, so that asking for its keys is stuck.
fn limits_properties(ty: Type) -> bool {
    match ty.kind {
        Kind::NoInfer(inner) => limits_properties(inner),
        Kind::Union(union) => union.types.iter().copied().any(limits_properties),
        Kind::Intersection(parts) => parts.iter().copied().all(limits_properties),
        _ => ty.is(Flags::OBJECT | Flags::NON_PRIMITIVE | Flags::OPAQUE) && !ty.has(Traits::PATTERN_WITH_COMPUTED_KEYS),
    }
}
