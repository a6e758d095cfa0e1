//! What each kind of test leaves of a type. Nothing here looks at syntax.

use super::facts::Facts;
use crate::base::Stuck;
use crate::engine::Engine;
use crate::types::{Answer, Flags, Key, Kind, PropertyFlags, Type, Types};

/// Whether every member of `part` is itself a member of `whole`.
pub fn is_subset<'a>(part: Type<'a>, whole: Type<'a>) -> bool {
    let is_member = |ty: Type<'a>| if let Kind::Union(union) = whole.kind { union.contains(ty) } else { ty == whole };
    part == whole || part.alternatives().iter().all(|&member| is_member(member))
}

/// The types that a comparison can turn into literals.
const BASES: Flags = Flags::STRING.union(Flags::TEMPLATE).union(Flags::NUMBER).union(Flags::BIGINT);

impl<'a> Engine<'a> {
    /// Whether two values could be equal. Most tests compare two literals, which takes no relation.
    pub(super) fn may_equal(&self, a: Type<'a>, b: Type<'a>) -> Answer<bool> {
        match (a.literal(), b.literal()) {
            (Some(left), Some(right)) if !(a.flags | b.flags).contains(Flags::ENUM_LITERAL) => Ok(left == right),
            _ => self.are_comparable(a, b),
        }
    }

    /// `a === value` came out as `is_equal`, or with `is_loose` `a == value`.
    pub(super) fn after_comparison(&self, ty: Type<'a>, value: Type<'a>, is_equal: bool, is_loose: bool) -> Type<'a> {
        if value.is(Flags::NULLABLE) {
            let (equal, unequal) = match value.is(Flags::NULL) {
                _ if is_loose => (Facts::EQ_NULLISH, Facts::NE_NULLISH),
                true => (Facts::EQ_NULL, Facts::NE_NULL),
                false => (Facts::EQ_UNDEFINED, Facts::NE_UNDEFINED),
            };
            return match (self.options.strict_null_checks, is_equal) {
                (false, _) => ty,
                (true, true) => self.after_test(ty, equal),
                (true, false) => self.after_test(ty, unequal),
            };
        }
        if let Some(stuck) = value.stuck() {
            let can_change = is_equal || ty.alternatives().iter().any(|member| member.is(Flags::UNIT | Flags::OPAQUE));
            return if can_change { self.unsure(ty, stuck) } else { ty };
        }
        if !is_equal {
            if !self.is_unit(value) {
                return ty;
            }
            return self.members_passing(ty, |it| Ok(!(self.unit_in(it)?.is_some() && self.may_equal(it, value)?)));
        }
        if !is_loose && (ty.is(Flags::UNKNOWN) || ty.alternatives().iter().any(|&it| self.is_empty_anonymous(it))) {
            if value.is(Flags::PRIMITIVE | Flags::NON_PRIMITIVE) || self.is_empty_anonymous(value) {
                return value;
            }
            if value.is(Flags::OBJECT) {
                return self.object;
            }
        }
        let coerces = is_loose && value.is(Flags::NUMBER | Flags::STRING | Flags::BOOLEAN);
        let kept = self.members_passing(ty, |member| {
            Ok(coerces && member.is(Flags::NUMBER | Flags::STRING | Flags::BOOLEAN_LITERAL)
                || self.may_equal(member, value)?)
        });
        self.with_literals_of(kept, value)
    }

    /// The one value that a member has, also under a brand.
    pub(super) fn unit_in(&self, member: Type<'a>) -> Answer<Option<Type<'a>>> {
        let is_bounded = member.is(Flags::INSTANTIABLE | Flags::INTERSECTION);
        let bound = if is_bounded { self.base_constraint_or_type(member)? } else { member };
        Ok(bound.parts().iter().copied().find(|part| part.is(Flags::UNIT) && !part.is(Flags::UNION)))
    }

    /// A `string` that equals `"a"` is `"a"`.
    pub(super) fn with_literals_of(&self, ty: Type<'a>, values: Type<'a>) -> Type<'a> {
        let literals = (Flags::LITERAL - Flags::BOOLEAN_LITERAL) | Flags::TEMPLATE | Flags::STRING_MAPPING;
        if !self.may_be(ty.peeled().0, BASES) || !self.may_be(values, literals) {
            return ty;
        }
        let only = |flags: Flags| self.filter_type(values, |value| value.is(flags));
        let has_open_text = self.may_be(values, Flags::STRING_LIKE - Flags::STRING_LITERAL);
        self.map_type(ty, |member| match member {
            _ if member.is(Flags::STRING) => only(Flags::STRING_LIKE),
            _ if member.is(Flags::NUMBER) => only(Flags::NUMBER | Flags::NUMBER_LITERAL),
            _ if member.is(Flags::BIGINT) => only(Flags::BIGINT_LIKE),
            _ if !has_open_text && self.is_pattern_literal(member) => only(Flags::STRING_LITERAL),
            _ => member,
        })
    }

    /// `typeof a === word` came out as `holds`.
    pub(super) fn after_typeof(&self, ty: Type<'a>, word: &str, holds: bool) -> Type<'a> {
        if !holds {
            return self.after_test(ty, Facts::unlike(word));
        }
        let (implied, facts) = match word {
            "object" | "function" if ty.is(Flags::ANY) => return ty,
            "string" => (self.string, Facts::EQ_STRING),
            "number" => (self.number, Facts::EQ_NUMBER),
            "bigint" => (self.bigint, Facts::EQ_BIGINT),
            "boolean" => (self.boolean, Facts::EQ_BOOLEAN),
            "symbol" => (self.symbol, Facts::EQ_SYMBOL),
            "undefined" => (self.undefined, Facts::EQ_UNDEFINED),
            "function" => (self.global_type("Function", &[]), Facts::EQ_FUNCTION),
            "object" => {
                let objects = self.of_sort(ty, self.object, Facts::EQ_OBJECT);
                return self.union(&[objects, self.of_sort(ty, self.null, Facts::EQ_NULL)]);
            }
            _ => (self.object, Facts::EQ_HOST),
        };
        self.of_sort(ty, implied, facts)
    }

    fn of_sort(&self, ty: Type<'a>, implied: Type<'a>, facts: Facts) -> Type<'a> {
        let refined = |member: Type<'a>| {
            if member.is(Flags::PRIMITIVE) && !self.has_facts(member, facts)? {
                return Ok(self.never);
            }
            let is_within = self.is_strict_subtype(member, implied)?;
            if !is_within && self.is_subtype(implied, member)? {
                return Ok(implied);
            }
            Ok(match self.has_facts(member, facts)? {
                false => self.never,
                true if is_within => member,
                true => self.intersection(&[member, implied]),
            })
        };
        // An object or a function says more by its own name than by what `typeof` implies.
        let nearest = |member: Type<'a>| match implied {
            _ if implied == self.null => self.never,
            _ if implied.is(Flags::PRIMITIVE) => implied,
            _ => member,
        };
        self.map_type(ty, |member| refined(member).unwrap_or_else(|stuck| self.unsure(nearest(member), stuck)))
    }

    /// `key in a` came out as `holds`.
    pub(super) fn after_in(&self, ty: Type<'a>, key: Key<'a>, key_type: Type<'a>, holds: bool) -> Type<'a> {
        let can_be = |member: Type<'a>, is_there: bool| {
            Ok(match self.property(self.apparent(member)?, key)? {
                Some(property) => is_there || property.is(PropertyFlags::OPTIONAL | PropertyFlags::PARTIAL),
                None => !is_there || self.index_for_key(member, key)?.is_some(),
            })
        };
        if ty.alternatives().iter().any(|&member| can_be(member, true) != Ok(false)) {
            return self.members_passing(ty, |member| can_be(member, holds));
        }
        if holds { self.intersection(&[ty, self.global_type("Record", &[key_type, self.unknown])]) } else { ty }
    }

    /// A guard for `candidate` came out as `holds`. `instanceof` goes `by_descent`, and not by structure.
    pub(super) fn after_guard(&self, ty: Type<'a>, candidate: Type<'a>, holds: bool, by_descent: bool) -> Type<'a> {
        self.through_guess(candidate, |candidate| {
            let (answer, nearest) = match holds {
                true => (self.guarded(ty, candidate, by_descent), candidate),
                false => (self.unguarded(ty, candidate, by_descent), ty),
            };
            answer.unwrap_or_else(|stuck| {
                let nearest = self.filter_type(nearest, |member| holds || !is_subset(member, candidate));
                self.unsure(nearest, stuck)
            })
        })
    }

    fn unguarded(&self, ty: Type<'a>, candidate: Type<'a>, by_descent: bool) -> Answer<Type<'a>> {
        if ty == candidate {
            return Ok(self.never);
        }
        if ty.is(Flags::ANY) {
            return Ok(ty);
        }
        if by_descent {
            return Ok(self.members_passing(ty, |member| {
                Ok(member != candidate && (member.is(Flags::PRIMITIVE) || !self.is_derived_from(member, candidate)?))
            }));
        }
        let whole = self.spelled_out(ty);
        let passing = self.guarded(whole, candidate, false)?;
        let rest = self.filter_type(whole, |member| !is_subset(member, passing));
        Ok(if rest == whole { ty } else { rest })
    }

    fn guarded(&self, ty: Type<'a>, candidate: Type<'a>, by_descent: bool) -> Answer<Type<'a>> {
        if ty.is(Flags::TOP) || ty == candidate {
            return Ok(candidate);
        }
        let is_within = |a, b| if by_descent { self.is_derived_from(a, b) } else { self.is_subtype(a, b) };
        let narrower = |member: Type<'a>, wanted: Type<'a>| -> Answer<Type<'a>> {
            Ok(match () {
                _ if !by_descent && self.is_strict_subtype(member, wanted)? => member,
                _ if !by_descent && self.is_strict_subtype(wanted, member)? => wanted,
                _ if is_within(member, wanted)? => member,
                _ if is_within(wanted, member)? => wanted,
                _ => self.never,
            })
        };
        // A `T` whose constraint has room for it becomes `T & Wanted`.
        let bounded = |member: Type<'a>, wanted: Type<'a>| -> Answer<Type<'a>> {
            let has_room = self.may_be(member, Flags::INSTANTIABLE)
                && is_within(wanted, self.base_constraint(member)?.unwrap_or(self.unknown))?;
            Ok(if has_room { self.intersection(&[member, wanted]) } else { self.never })
        };
        let mut parts = Types::new();
        for &wanted in candidate.alternatives() {
            self.spend(ty.alternatives().len())?;
            let related = self.try_each_member(ty, |member| narrower(member, wanted))?;
            parts.push(match related.is(Flags::NEVER) {
                true => self.try_each_member(ty, |member| bounded(member, wanted))?,
                false => related,
            });
        }
        let narrowed = if parts[..] == *candidate.alternatives() { candidate } else { self.union(&parts) };
        Ok(match () {
            _ if !narrowed.is(Flags::NEVER) => narrowed,
            _ if self.is_subtype(candidate, ty)? => candidate,
            _ if self.is_assignable(ty, candidate)? => ty,
            _ if self.is_assignable(candidate, ty)? => candidate,
            _ => self.intersection(&[ty, candidate]),
        })
    }

    fn try_each_member(&self, ty: Type<'a>, change: impl Fn(Type<'a>) -> Answer<Type<'a>>) -> Answer<Type<'a>> {
        let mut failure: Option<Stuck> = None;
        let changed = self.map_type(ty, |member| {
            change(member).unwrap_or_else(|stuck| {
                failure = Some(stuck);
                member
            })
        });
        failure.map_or(Ok(changed), Err)
    }
}
