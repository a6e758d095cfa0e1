//! The first step into two types' structure, and unions and intersections on either side.

use super::Relation;
use super::comparison::Comparison;
use super::nesting::Sides;
use super::objects::is_fresh_object;
use super::properties::Selection;
use super::verdict::{Logic, NO, Outcome, YES, every, some};
use crate::types::{Answer, Flags, Kind, Reference, Traits, Type, Types};

/// Kinds of which no value belongs to two.
const DISJOINT: Flags = Flags::PRIMITIVE.difference(Flags::ENUM_LITERAL).union(Flags::NON_PRIMITIVE);

impl<'a> Comparison<'_, 'a> {
    pub fn structurally(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        if self.relation == Relation::Identity {
            return self.structurally_identical(source, target);
        }
        let mut outcome = self.by_members_or_form(source, target, within);
        if source.is(Flags::INTERSECTION) || source.is(Flags::PARAM) && target.is(Flags::UNION) {
            outcome = outcome.or_try(|| match self.joint_constraint(source, target.is(Flags::UNION))? {
                Some(constraint) if !constraint.alternatives().contains(&source) => {
                    self.related_in(constraint, target, Sides::SOURCE, within)
                }
                _ => NO,
            });
        }
        outcome.and_also(|| self.intersection_fits_as_a_whole(source, target, within))
    }

    fn by_members_or_form(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        if !source.is(Flags::COMPOSITE) && !target.is(Flags::COMPOSITE) {
            return self.by_form(source, target, within);
        }
        let outcome = self.composites_related(source, target, within);
        // A constraint may be a union, an object may cover several members, and parts may fit only together.
        let may_fit_otherwise = source.is(Flags::INSTANTIABLE)
            || source.is(Flags::OBJECT) && target.is(Flags::UNION)
            || source.is(Flags::INTERSECTION) && target.is(Flags::OBJECT | Flags::UNION | Flags::INSTANTIABLE);
        if may_fit_otherwise { outcome.or_try(|| self.by_form(source, target, within)) } else { outcome }
    }

    /// Going part by part misses nested extra properties in `A & B` as a target, and a part that contradicts an
    /// optional property in it as a source.
    fn intersection_fits_as_a_whole(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        if target.is(Flags::INTERSECTION) {
            if within.contains(Sides::TARGET)
                || !source.is(Flags::OBJECT | Flags::INTERSECTION)
                || self.is_generic_object(target)
            {
                return YES;
            }
            return self.properties_related(source, target, Selection::All, Sides::empty()).and_also(|| {
                if is_fresh_object(source) { self.indexes_related(source, target, false, Sides::empty()) } else { YES }
            });
        }
        let applies = source.is(Flags::INTERSECTION)
            && target.is(Flags::OBJECT)
            && !self.is_generic_mapped(target)
            && !self.is_array_or_tuple(target)
            && !source.parts().iter().any(|&part| part == target || part.has(Traits::NOT_INFERRABLE))
            && self.apparent(source)?.is(Flags::STRUCTURED);
        if applies { self.properties_related(source, target, Selection::Optional, within) } else { YES }
    }

    /// With `T extends 1 | 2` and `U extends 2 | 3`, `T & U` is a `2`, though neither part is.
    fn joint_constraint(&self, source: Type<'a>, target_is_union: bool) -> Answer<Option<Type<'a>>> {
        let is_domain =
            |part: &Type<'a>| !part.is(Flags::INSTANTIABLE) && (part.is(DISJOINT) || self.is_empty_anonymous(*part));
        if !target_is_union && !source.parts().iter().any(is_domain) {
            return Ok(None);
        }
        let mut constraints = Types::new();
        for &part in source.parts().iter().filter(|part| part.is(Flags::INSTANTIABLE)) {
            let mut constraint = self.constraint(part)?;
            while let Some(next) = constraint.filter(|it| it.is(Flags::PARAM | Flags::KEYOF | Flags::CONDITIONAL)) {
                self.spend(1)?;
                constraint = self.constraint(next)?;
            }
            if let Some(constraint) = constraint {
                constraints.push(constraint);
                constraints.extend(target_is_union.then_some(part));
            }
        }
        if constraints.is_empty() {
            return Ok(None);
        }
        constraints.extend(source.parts().iter().copied().filter(is_domain));
        self.normalized(self.intersection_of_constraints(&constraints), false).map(Some)
    }

    pub fn composites_related(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        match (source.kind, target.kind) {
            (Kind::Union(union), _) if self.relation == Relation::Comparable => match union.contains(target) {
                true => YES,
                false => some(union.types, |&member| self.related_in(member, target, Sides::SOURCE, within)),
            },
            (Kind::Union(union), _) => self.each_member_fits(union.types, target, within),
            (_, Kind::Union(_)) => {
                let source = if is_fresh_object(source) { self.regular_object(source) } else { source };
                self.fits_some_member(source, target, within)
            }
            (_, Kind::Intersection(parts)) => {
                every(parts, |&part| self.related_in(source, part, Sides::TARGET, Sides::TARGET))
            }
            _ => self.some_part_fits(source, target),
        }
    }

    fn each_member_fits(&mut self, members: &[Type<'a>], target: Type<'a>, within: Sides) -> Outcome {
        let Kind::Union(union) = target.kind else {
            return every(members, |&member| self.related_in(member, target, Sides::SOURCE, within));
        };
        // One union is often the other with each member mapped, so the member in the same place is tried first.
        let is_defined = |member: &Type| !member.is(Flags::UNDEFINED);
        let partners: Types = union.types.iter().copied().filter(is_defined).collect();
        let count = members.iter().copied().filter(is_defined).count();
        let corresponds = partners.len() > 1 && count % partners.len() == 0;
        let mut partners = partners.iter().cycle();
        every(members, |&member| {
            let partner = if corresponds && is_defined(&member) { partners.next() } else { None };
            if union.contains(member) {
                return YES;
            }
            match partner.map(|&partner| self.related_in(member, partner, Sides::BOTH, within)) {
                Some(outcome) if outcome.passes() => outcome,
                _ => self.related_in(member, target, Sides::SOURCE, within),
            }
        })
    }

    /// For a union, or for an intersection when the relation is identity.
    pub fn fits_some_member(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        let Kind::Union(union) = target.kind else {
            return some(target.parts(), |&part| self.related_in(source, part, Sides::TARGET, within));
        };
        // The type of an array literal is not the one that it widens to, and yet has the same arguments.
        let plain = source.reference().filter(|_| source.has(Traits::ARRAY_LITERAL));
        let is_twin = |member: &Type<'a>| {
            let arguments = |it: &Reference<'a>| it.arguments.get();
            plain.zip(member.reference()).is_some_and(|(own, other)| {
                own.target.is(other.target) && arguments(own).is_some() && arguments(own) == arguments(other)
            })
        };
        if union.contains(source) || plain.is_some() && union.types.iter().any(is_twin) {
            return YES;
        }
        if let Some(tagged) = self.member_by_tag(target, source) {
            let outcome = self.related_in(source, tagged, Sides::TARGET, within);
            if outcome.passes() {
                return outcome;
            }
        }
        let is_plain_literal = |ty: Type| ty.is(Flags::LITERAL) && !ty.is(Flags::ENUM_LITERAL);
        let source_is_literal = is_plain_literal(source);
        some(union.types, |&member| {
            if source_is_literal && is_plain_literal(member) {
                return Ok((member.regular.get().unwrap_or(member) == source.regular.get().unwrap_or(source)).into());
            }
            self.related_in(source, member, Sides::TARGET, within)
        })
    }

    fn some_part_fits(&mut self, mut source: Type<'a>, target: Type<'a>) -> Outcome {
        let is_generic = |part: &Type| part.is(Flags::INSTANTIABLE);
        // With `T extends 1 | 2`, `T & 1` cannot be a `2`, although `T` can.
        if self.relation == Relation::Comparable && target.is(Flags::PRIMITIVE) && source.parts().iter().any(is_generic)
        {
            let bound = |part: &Type<'a>| match is_generic(part) {
                true => Ok(self.base_constraint(*part)?.unwrap_or(self.unknown)),
                false => Ok(*part),
            };
            let bounds = source.parts().iter().map(bound).collect::<Answer<Types>>()?;
            source = self.intersection(&bounds);
            if source.is(Flags::NEVER) {
                return NO;
            }
            if !source.is(Flags::INTERSECTION) {
                return self.related_by_source(source, target).or_try(|| self.related_by_source(target, source));
            }
        }
        some(source.parts(), |&part| self.related_in(part, target, Sides::SOURCE, Sides::SOURCE))
    }
}
