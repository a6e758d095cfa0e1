//! What tests of truth, of `typeof` and for `null` can find in a value of some type.

use crate::base::{Literal, Stuck};
use crate::engine::Engine;
use crate::types::{Answer, Flags, Key, Kind, SignatureKind, Type};

bitflags::bitflags! {
    /// Each says that some value of the type passes a test.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Facts: u32 {
        const EQ_STRING = 1;
        const EQ_NUMBER = 1 << 1;
        const EQ_BIGINT = 1 << 2;
        const EQ_BOOLEAN = 1 << 3;
        const EQ_SYMBOL = 1 << 4;
        const EQ_OBJECT = 1 << 5;
        const EQ_FUNCTION = 1 << 6;
        /// `typeof` gives a word that the language does not define.
        const EQ_HOST = 1 << 7;
        const NE_STRING = 1 << 8;
        const NE_NUMBER = 1 << 9;
        const NE_BIGINT = 1 << 10;
        const NE_BOOLEAN = 1 << 11;
        const NE_SYMBOL = 1 << 12;
        const NE_OBJECT = 1 << 13;
        const NE_FUNCTION = 1 << 14;
        const NE_HOST = 1 << 15;
        const EQ_UNDEFINED = 1 << 16;
        const EQ_NULL = 1 << 17;
        const EQ_NULLISH = 1 << 18;
        const NE_UNDEFINED = 1 << 19;
        const NE_NULL = 1 << 20;
        const NE_NULLISH = 1 << 21;
        const TRUTHY = 1 << 22;
        const FALSY = 1 << 23;
        /// `undefined` itself is among its members, as it is not among those of `unknown`.
        const IS_UNDEFINED = 1 << 24;
        const IS_NULL = 1 << 25;

        const IS_NULLISH = Self::IS_UNDEFINED.bits() | Self::IS_NULL.bits();
        const EQ_TYPEOF = 0xff;
        const NE_TYPEOF = 0xff << 8;
        const ABSENT = Self::EQ_UNDEFINED.bits() | Self::EQ_NULL.bits() | Self::EQ_NULLISH.bits();
        const PRESENT = Self::NE_UNDEFINED.bits() | Self::NE_NULL.bits() | Self::NE_NULLISH.bits();
    }
}

impl Facts {
    /// For values of which `typeof` says only what `equal` has.
    fn of_sort(equal: Facts) -> Facts {
        equal | (Facts::NE_TYPEOF - Facts::from_bits_retain(equal.bits() << 8))
    }

    /// What `typeof x !== word` tests.
    pub(super) fn unlike(word: &str) -> Facts {
        match word {
            "string" => Facts::NE_STRING,
            "number" => Facts::NE_NUMBER,
            "bigint" => Facts::NE_BIGINT,
            "boolean" => Facts::NE_BOOLEAN,
            "symbol" => Facts::NE_SYMBOL,
            "undefined" => Facts::NE_UNDEFINED,
            "object" => Facts::NE_OBJECT,
            "function" => Facts::NE_FUNCTION,
            _ => Facts::NE_HOST,
        }
    }
}

const OF_UNKNOWN: Facts = Facts::all().difference(Facts::IS_NULLISH);

/// The facts of a type that may have opaque parts.
#[derive(Clone, Copy)]
struct Bounds {
    sure: Facts,
    possible: Facts,
    stuck: Option<Stuck>,
}

impl Bounds {
    fn exactly(facts: Facts) -> Self {
        Bounds { sure: facts, possible: facts, stuck: None }
    }

    fn open(stuck: Stuck) -> Self {
        Bounds { sure: Facts::empty(), possible: Facts::all(), stuck: Some(stuck) }
    }

    fn or(self, other: Bounds) -> Self {
        let stuck = self.stuck.or(other.stuck);
        Bounds { sure: self.sure | other.sure, possible: self.possible | other.possible, stuck }
    }
}

impl<'a> Engine<'a> {
    pub fn facts_among(&self, ty: Type<'a>, wanted: Facts) -> Answer<Facts> {
        let Bounds { sure, possible, stuck } = self.fact_bounds(ty, wanted);
        stuck.filter(|_| sure & wanted != possible & wanted).map_or(Ok(sure & wanted), Err)
    }

    /// Whether it has any of `wanted`.
    pub fn has_facts(&self, ty: Type<'a>, wanted: Facts) -> Answer<bool> {
        let Bounds { sure, possible, stuck } = self.fact_bounds(ty, wanted);
        let is_sure = sure.intersects(wanted);
        stuck.filter(|_| !is_sure && possible.intersects(wanted)).map_or(Ok(is_sure), Err)
    }

    /// Only the facts in `wanted` are right.
    fn fact_bounds(&self, ty: Type<'a>, wanted: Facts) -> Bounds {
        if let Some(stuck) = ty.stuck() {
            return Bounds::open(stuck);
        }
        let ty = match ty.is(Flags::INTERSECTION | Flags::INSTANTIABLE).then(|| self.base_constraint(ty)) {
            Some(Ok(constraint)) => constraint.unwrap_or(self.unknown),
            Some(Err(stuck)) if !ty.is(Flags::INTERSECTION) => return Bounds::open(stuck),
            _ => ty,
        };
        match ty.kind {
            Kind::Union(union) => {
                let none = Bounds::exactly(Facts::empty());
                union.types.iter().fold(none, |all, &member| all.or(self.fact_bounds(member, wanted)))
            }
            Kind::Intersection(parts) => self.intersection_bounds(parts, wanted),
            _ => self.plain_facts(ty, wanted).map_or_else(Bounds::open, Bounds::exactly),
        }
    }

    fn intersection_bounds(&self, parts: &[Type<'a>], wanted: Facts) -> Bounds {
        // In `string & { brand: "a" }` the object is only a tag.
        let has_primitive = parts.iter().any(|part| part.is(Flags::PRIMITIVE));
        let from_any_part = Facts::EQ_FUNCTION | Facts::NE_OBJECT;
        let mut some = Bounds::exactly(Facts::empty());
        let mut every = Bounds::exactly(Facts::all());
        for &part in parts.iter().filter(|part| !(has_primitive && part.is(Flags::OBJECT))) {
            let bounds = self.fact_bounds(part, wanted);
            some = some.or(bounds);
            every.sure &= bounds.sure;
            every.possible &= bounds.possible;
        }
        // Whatever `X` is, no `X & {}` is `null`.
        let present = if every.possible.intersects(Facts::ABSENT) { Facts::empty() } else { Facts::PRESENT };
        Bounds {
            sure: some.sure & from_any_part | (every.sure - from_any_part) | present & every.possible,
            possible: some.possible & from_any_part | (every.possible - from_any_part),
            stuck: some.stuck,
        }
    }

    fn plain_facts(&self, ty: Type<'a>, wanted: Facts) -> Answer<Facts> {
        let either = Facts::TRUTHY | Facts::FALSY;
        let truth = ty.literal().map_or(either, |value| if value.is_truthy() { Facts::TRUTHY } else { Facts::FALSY });
        let void = Facts::NE_TYPEOF | Facts::EQ_UNDEFINED | Facts::EQ_NULLISH | Facts::NE_NULL | Facts::FALSY;
        let null = Facts::EQ_NULL | Facts::EQ_NULLISH | Facts::NE_UNDEFINED | Facts::FALSY | Facts::IS_NULL;
        let own = match ty.known()? {
            ty if ty.is(Flags::TEMPLATE) => Facts::of_sort(Facts::EQ_STRING) | Facts::TRUTHY,
            ty if ty.is(Flags::STRING_LIKE) => Facts::of_sort(Facts::EQ_STRING) | truth,
            ty if ty.is(Flags::NUMBER_LIKE) => Facts::of_sort(Facts::EQ_NUMBER) | truth,
            ty if ty.is(Flags::BIGINT_LIKE) => Facts::of_sort(Facts::EQ_BIGINT) | truth,
            ty if ty.is(Flags::BOOLEAN_LIKE) => Facts::of_sort(Facts::EQ_BOOLEAN) | truth,
            ty if ty.is(Flags::SYMBOL_LIKE) => Facts::of_sort(Facts::EQ_SYMBOL) | Facts::TRUTHY,
            ty if ty.is(Flags::OBJECT | Flags::NON_PRIMITIVE) => self.object_facts(ty, wanted)?,
            ty if ty.is(Flags::VOID) => return Ok(void),
            ty if ty.is(Flags::UNDEFINED) => return Ok(void | Facts::IS_UNDEFINED),
            ty if ty.is(Flags::NULL) => return Ok(Facts::of_sort(Facts::EQ_OBJECT) | null),
            ty if ty.is(Flags::NEVER) => return Ok(Facts::empty()),
            _ => return Ok(OF_UNKNOWN),
        };
        let loose = if self.options.strict_null_checks { Facts::empty() } else { Facts::ABSENT | Facts::FALSY };
        Ok(own | Facts::PRESENT | loose)
    }

    /// Members are looked at only for the facts that depend on them.
    fn object_facts(&self, ty: Type<'a>, wanted: Facts) -> Answer<Facts> {
        let sorts = Facts::EQ_TYPEOF | Facts::NE_TYPEOF;
        if wanted.intersects(sorts | Facts::FALSY) && ty.anonymous().is_some() && self.is_empty_object(ty)? {
            return Ok(sorts | Facts::TRUTHY | Facts::FALSY);
        }
        let is_function = wanted.intersects(sorts) && ty.is(Flags::OBJECT) && self.is_function_like(ty)?;
        let sort = if is_function { Facts::EQ_FUNCTION } else { Facts::EQ_OBJECT };
        Ok(Facts::of_sort(sort | Facts::EQ_HOST) | Facts::TRUTHY)
    }

    fn is_function_like(&self, ty: Type<'a>) -> Answer<bool> {
        if matches!(ty.kind, Kind::EvolvingArray(_)) || self.is_array_or_tuple(ty) {
            return Ok(false);
        }
        Ok(!self.signatures(ty, SignatureKind::Call)?.is_empty()
            || !self.signatures(ty, SignatureKind::Construct)?.is_empty()
            || self.own_property(ty, Key::Text("bind"))?.is_some()
                && self.is_subtype(ty, self.global_type("Function", &[]))?)
    }

    /// The members that have any of `facts`.
    pub fn with_facts(&self, ty: Type<'a>, facts: Facts) -> Type<'a> {
        self.members_passing(ty, |member| self.has_facts(member, facts))
    }

    /// What is left of a type after a test. Unlike [`Engine::with_facts`] it also takes `null` out of `unknown` and `T`.
    pub(super) fn after_test(&self, ty: Type<'a>, facts: Facts) -> Type<'a> {
        if !self.options.strict_null_checks {
            return self.with_facts(ty, facts);
        }
        self.through_guess(ty, |ty| {
            let whole = self.spelled_out(ty);
            // `NonNullable<X>` is exact whatever `X` is.
            let kept = match facts {
                Facts::NE_NULLISH => self.filter_type(whole, |member| self.has_facts(member, facts).unwrap_or(true)),
                _ => self.with_facts(whole, facts),
            };
            self.through_guess(if kept == whole { ty } else { kept }, |kept| match facts {
                Facts::NE_UNDEFINED => self.without_one(kept, Facts::EQ_UNDEFINED, self.null),
                Facts::NE_NULL => self.without_one(kept, Facts::EQ_NULL, self.undefined),
                Facts::NE_NULLISH | Facts::TRUTHY => self.map_type(kept, |member| self.present_form(member)),
                _ => kept,
            })
        })
    }

    /// `unknown` as `{} | null | undefined`, so that a test can take it apart.
    pub(super) fn spelled_out(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::UNKNOWN) && self.options.strict_null_checks {
            return self.union(&[self.empty_object, self.null, self.undefined]);
        }
        ty
    }

    fn present_form(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::ANY) || self.has_facts(ty, Facts::EQ_NULLISH) == Ok(false) {
            return ty;
        }
        self.global_type("NonNullable", &[ty])
    }

    /// Takes `undefined` out of a `T` as `T & ({} | null)`, and `null` likewise.
    fn without_one(&self, ty: Type<'a>, unwanted: Facts, other: Type<'a>) -> Type<'a> {
        let other_fact = if other == self.null { Facts::EQ_NULL } else { Facts::EQ_UNDEFINED };
        let has_other = ty.alternatives().iter().any(|member| member.is(other.flags));
        self.map_type(ty, |member| {
            if member.is(Flags::ANY) || self.has_facts(member, unwanted) != Ok(true) {
                return member;
            }
            let keeps_other = !has_other && self.has_facts(member, other_fact) != Ok(false);
            let rest = if keeps_other { self.union(&[self.empty_object, other]) } else { self.empty_object };
            self.intersection(&[member, rest])
        })
    }

    pub fn non_nullable(&self, ty: Type<'a>) -> Type<'a> {
        if !self.options.strict_null_checks || ty.is(Flags::OBJECT | Flags::ANY) {
            return ty;
        }
        self.after_test(ty, Facts::NE_NULLISH)
    }

    /// What is left for a default to join.
    pub fn without_undefined(&self, ty: Type<'a>) -> Type<'a> {
        self.through_guess(ty, |ty| {
            let bound = |member: Type<'a>| match member.is(Flags::INSTANTIABLE) {
                true => self.base_constraint_or_type(member).unwrap_or(member),
                false => member,
            };
            let hides_undefined = ty
                .alternatives()
                .iter()
                .any(|&member| member.is(Flags::INSTANTIABLE) && self.may_be(bound(member), Flags::UNDEFINED));
            self.with_facts(if hides_undefined { self.map_type(ty, bound) } else { ty }, Facts::NE_UNDEFINED)
        })
    }

    pub fn without_falsy(&self, ty: Type<'a>) -> Type<'a> {
        self.with_facts(ty, Facts::TRUTHY)
    }

    /// What `a && b` can give of `a`.
    pub fn falsy_part(&self, ty: Type<'a>) -> Type<'a> {
        self.map_type(ty, |member| match member.stuck() {
            Some(stuck) => self.unsure(self.never, stuck),
            None if member.is(Flags::STRING) => self.string_literal(""),
            None if member.is(Flags::NUMBER) => self.number_literal(0.0),
            None if member.is(Flags::BIGINT) => self.literal(Literal::BigInt("0n")),
            None if member.is(Flags::VOID | Flags::NULLABLE | Flags::TOP) => member,
            None if member.literal().is_some_and(|value| !value.is_truthy()) => member,
            None => self.never,
        })
    }
}
