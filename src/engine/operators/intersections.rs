//! Intersections. Parts are flat, distinct and in their order, and none is a union: it is multiplied out.

use super::unions::{Members, Reduction, TypeSet, has_member, member_traits};
use super::{count_combinations, flags_of, peel_all};
use crate::engine::Engine;
use crate::types::{Alias, Answer, Flags, Interned, Kind, Traits, Type, Types};

/// No value is in two of these.
const DOMAINS: [Flags; 8] = [
    Flags::NON_PRIMITIVE,
    Flags::STRING_LIKE,
    Flags::NUMBER_LIKE,
    Flags::BIGINT_LIKE,
    Flags::BOOLEAN_LIKE,
    Flags::SYMBOL_LIKE,
    Flags::VOID_LIKE,
    Flags::NULL,
];
const PATTERN: Flags = Flags::TEMPLATE.union(Flags::STRING_MAPPING);
const PRIMITIVE_OR_OBJECT: Flags = Flags::PRIMITIVE.union(Flags::NON_PRIMITIVE);
const NEVER_NULLISH: Flags = PRIMITIVE_OR_OBJECT.difference(Flags::VOID_LIKE.union(Flags::NULL)).union(Flags::OBJECT);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    Nothing,
    /// The `string` of `T & string`, where `T extends string`.
    Constraints,
}

struct Parts<'a> {
    types: Members<'a>,
    /// Of all but `{}`, with those that are left out.
    flags: Flags,
    empty_object: Option<Type<'a>>,
    has_two_units: bool,
}

impl<'a> Engine<'a> {
    pub fn intersection(&self, types: &[Type<'a>]) -> Type<'a> {
        self.build_intersection(types, Keep::Nothing, None)
    }

    /// Does not let a type variable absorb what its constraint implies.
    pub fn intersection_of_constraints(&self, types: &[Type<'a>]) -> Type<'a> {
        self.build_intersection(types, Keep::Constraints, None)
    }

    pub fn intersection_with(&self, types: &[Type<'a>], alias: Option<&'a Alias<'a>>) -> Type<'a> {
        self.build_intersection(types, Keep::Nothing, alias)
    }

    /// Whether it is `{}`.
    pub(super) fn is_braces(&self, ty: Type<'a>) -> bool {
        ty.anonymous().is_some() && self.is_empty_anonymous(ty)
    }

    fn build_intersection(&self, types: &[Type<'a>], keep: Keep, alias: Option<&'a Alias<'a>>) -> Type<'a> {
        let given = flags_of(types);
        if given.contains(Flags::NEVER) {
            return if types.contains(&self.silent_never) { self.silent_never } else { self.never };
        }
        if !given.contains(Flags::ANY)
            && let Some((nearest, stuck)) = peel_all(types)
        {
            return self.guess(self.build_intersection(&nearest, keep, alias), stuck);
        }
        let mut parts = self.flatten_intersection(types);
        let flags = parts.flags;
        if self.are_disjoint(&parts) || !self.drop_matched_patterns(&mut parts) {
            return self.never;
        }
        if flags.contains(Flags::ANY) {
            return if types.contains(&self.wildcard) { self.wildcard } else { self.any };
        }
        if !self.options.strict_null_checks && flags.intersects(Flags::NULLABLE) {
            let nullish = if flags.contains(Flags::UNDEFINED) { self.undefined } else { self.null };
            return if parts.empty_object.is_some() { self.never } else { nullish };
        }
        drop_supertypes(&mut parts);
        let mut traits = Traits::empty();
        match parts.types[..] {
            [] => return self.unknown,
            [only] => return only,
            [a, b] if keep != Keep::Constraints => {
                let (variable, other) = if a.is(Flags::VARIABLE) { (a, b) } else { (b, a) };
                if let Some(constraint) = self.primitive_constraint(variable, other) {
                    if let Ok(Some(reduced)) = self.reduce_by_constraint(variable, constraint, other) {
                        return reduced;
                    }
                    traits = Traits::CONSTRAINED_VARIABLE;
                }
            }
            _ => {}
        }
        let (parts, may_split) = (&parts.types, types.len() > 2);
        let key = Interned::new("intersection").types(parts).alias(alias);
        if flags.contains(Flags::UNION) {
            let key = key.word(keep as usize).word(may_split.into());
            return self.cached_type(key, || self.intersect_unions(parts, may_split, keep, alias));
        }
        self.intern(key.word(traits.bits().into()), || {
            self.create(Flags::INTERSECTION, member_traits(parts) | traits, Kind::Intersection(self.list(parts)), alias)
        })
    }

    fn flatten_intersection(&self, types: &[Type<'a>]) -> Parts<'a> {
        let left_out = if self.options.strict_null_checks { Flags::TOP } else { Flags::TOP | Flags::NULLABLE };
        let (mut set, mut flags, mut empty_object) = (TypeSet::default(), Flags::empty(), None);
        let (mut units, mut has_missing) = (0, false);
        for &part in types.iter().flat_map(Type::parts) {
            if self.is_braces(part) {
                set.insert(*empty_object.get_or_insert(part));
                continue;
            }
            has_missing |= part == self.missing;
            let part = if part == self.missing { self.undefined } else { self.regular(part) };
            flags |= part.flags;
            let is_repeated = part.is(Flags::UNION) && set.list.iter().any(|&other| self.same_members(other, part));
            if !part.is(left_out) && !is_repeated && set.insert(part) && part.is(Flags::UNIT) {
                units += 1;
            }
        }
        if has_missing && let Some(undefined) = set.list.iter_mut().find(|ty| **ty == self.undefined) {
            *undefined = self.missing;
        }
        Parts { types: set.list, flags, empty_object, has_two_units: units > 1 }
    }

    fn are_disjoint(&self, parts: &Parts<'a>) -> bool {
        let has_object = parts.flags.intersects(Flags::OBJECT | Flags::NON_PRIMITIVE) || parts.empty_object.is_some();
        parts.has_two_units
            || self.options.strict_null_checks && has_object && parts.flags.intersects(Flags::NULLABLE)
            || DOMAINS.iter().filter(|&&domain| parts.flags.intersects(domain)).count() > 1
    }

    /// ``"a1" & `a${number}` `` is `"a1"`. False if the literal does not fit a pattern.
    fn drop_matched_patterns(&self, parts: &mut Parts<'a>) -> bool {
        if !parts.flags.intersects(PATTERN) {
            return true;
        }
        let Some(&literal) = parts.types.iter().find(|ty| ty.is(Flags::STRING_LITERAL)) else { return true };
        let mut fits_all = true;
        parts.types.retain(|&mut ty| {
            if !ty.is(PATTERN) {
                return true;
            }
            let fits = self.is_subtype(literal, ty);
            fits_all &= fits != Ok(false) || !self.is_pattern_literal(ty);
            fits != Ok(true)
        });
        fits_all
    }

    /// The constraint of `T` in `T & string` or `T & {}`, if it is made of primitives.
    fn primitive_constraint(&self, variable: Type<'a>, other: Type<'a>) -> Option<Type<'a>> {
        let is_primitive = |ty: Type<'a>| ty.is(PRIMITIVE_OR_OBJECT) || self.is_braces(ty);
        if !variable.is(Flags::PARAM | Flags::INDEXED) || !is_primitive(other) || self.is_generic_index(other) {
            return None;
        }
        let constraint = self.base_constraint(variable).ok()??;
        let alternatives = constraint.alternatives();
        (!alternatives.is_empty() && alternatives.iter().all(|&ty| is_primitive(ty))).then_some(constraint)
    }

    fn reduce_by_constraint(
        &self,
        variable: Type<'a>,
        constraint: Type<'a>,
        other: Type<'a>,
    ) -> Answer<Option<Type<'a>>> {
        if self.is_strict_subtype(constraint, other)? {
            return Ok(Some(variable));
        }
        for &alternative in constraint.alternatives() {
            if self.is_strict_subtype(alternative, other)? {
                return Ok(None);
            }
        }
        Ok((!self.is_strict_subtype(other, constraint)?).then_some(self.never))
    }

    fn intersect_unions(
        &self,
        parts: &[Type<'a>],
        may_split: bool,
        keep: Keep,
        alias: Option<&'a Alias<'a>>,
    ) -> Answer<Type<'a>> {
        if let Some(fewer) = self.merge_primitive_unions(parts) {
            return Ok(self.build_intersection(&fewer, keep, alias));
        }
        // What all have in common comes out first: `(A | null) & (B | null)` is `A & B | null`.
        let absent = if parts.iter().any(|&ty| has_member(ty, self.missing)) { self.missing } else { self.undefined };
        for common in [absent, self.null] {
            let has_it = |ty: &Type<'a>| ty.is(Flags::UNION) && flags_of(ty.alternatives()).contains(common.flags);
            if parts.iter().all(has_it) {
                let rest: Types = parts.iter().map(|&ty| self.filter_type(ty, |it| !it.is(common.flags))).collect();
                let rest = self.build_intersection(&rest, keep, None);
                return Ok(self.union_with(&[rest, common], Reduction::Literal, alias));
            }
        }
        // Each half may lose most of its combinations before the two are multiplied.
        if may_split && parts.len() > 2 {
            let (left, right) = parts.split_at(parts.len() / 2);
            let halves = [left, right].map(|half| self.build_intersection(half, keep, None));
            return Ok(self.build_intersection(&halves, keep, alias));
        }
        let combinations = self.multiply_out(parts, keep)?;
        let is_longer = flags_of(&combinations).contains(Flags::INTERSECTION)
            && printed_count(&combinations) > printed_count(parts);
        let origin = is_longer.then(|| {
            self.intern(Interned::new("written intersection").types(parts), || {
                self.create(Flags::INTERSECTION, member_traits(parts), Kind::Intersection(self.list(parts)), None)
            })
        });
        Ok(self.build_union(&combinations, Reduction::Literal, alias, origin))
    }

    fn multiply_out(&self, parts: &[Type<'a>], keep: Keep) -> Answer<Members<'a>> {
        let count = count_combinations(parts)?;
        self.spend(count)?;
        let (mut combinations, mut chosen) = (Members::new(), Types::from_slice(parts));
        for mut number in 0..count {
            for (choice, part) in chosen.iter_mut().zip(parts).rev() {
                let alternatives = part.alternatives();
                *choice = alternatives[number % alternatives.len()];
                number /= alternatives.len();
            }
            let combination = self.build_intersection(&chosen, keep, None);
            if !combination.is(Flags::NEVER) {
                combinations.push(combination);
            }
        }
        Ok(combinations)
    }

    /// Intersects the unions of primitives as sets, if there are several: `keyof A & keyof B` may be large.
    fn merge_primitive_unions(&self, parts: &[Type<'a>]) -> Option<Types<'a>> {
        let others = Flags::TOP | Flags::VOID | Flags::OBJECT | Flags::INTERSECTION | Flags::INSTANTIABLE;
        let is_primitive = |ty: &Type<'a>| ty.is(Flags::UNION) && !flags_of(ty.alternatives()).intersects(others);
        let first = parts.iter().position(is_primitive)?;
        let (unions, mut rest): (Types, Types) = parts.iter().copied().partition(is_primitive);
        if unions.len() < 2 {
            return None;
        }
        let absent = if unions.iter().any(|&ty| has_member(ty, self.missing)) { self.missing } else { self.undefined };
        let mut common = TypeSet::default();
        for &member in unions.iter().flat_map(Type::alternatives) {
            let (member, wider) = match member.flags {
                flags if flags.contains(Flags::UNDEFINED) => (absent, self.undefined),
                flags if flags.contains(Flags::STRING_LITERAL) => (member, self.string),
                flags if flags.intersects(Flags::NUMBER_LITERAL | Flags::ENUM) => (member, self.number),
                flags if flags.contains(Flags::BIGINT_LITERAL) => (member, self.bigint),
                flags if flags.contains(Flags::UNIQUE_SYMBOL) => (member, self.symbol),
                _ => (member, member),
            };
            if unions.iter().all(|&union| has_member(union, member) || has_member(union, wider)) {
                common.insert(member);
            }
        }
        rest.insert(first, self.union_of_members(&common.list, None, None));
        Some(rest)
    }
}

/// `string & "a"` needs no `string`, and `{} & A` no `{}`.
fn drop_supertypes(parts: &mut Parts) {
    let mut implied = Flags::empty();
    for (wide, narrow) in [
        (Flags::STRING, Flags::STRING_LITERAL | PATTERN),
        (Flags::NUMBER, Flags::NUMBER_LITERAL),
        (Flags::BIGINT, Flags::BIGINT_LITERAL),
        (Flags::SYMBOL, Flags::UNIQUE_SYMBOL),
        (Flags::VOID, Flags::UNDEFINED),
    ] {
        implied.set(wide, parts.flags.intersects(narrow));
    }
    let empty_object = parts.empty_object.filter(|_| parts.flags.intersects(NEVER_NULLISH));
    parts.types.retain(|ty| !ty.is(implied) && Some(*ty) != empty_object);
}

/// How many names and literals it takes to print them.
fn printed_count(types: &[Type]) -> usize {
    let count = |ty: &Type| match ty.kind {
        _ if ty.alias.is_some() => 1,
        Kind::Union(union) if union.enumeration.is_none() => {
            union.origin.map_or_else(|| printed_count(union.types), |origin| printed_count(&[origin]))
        }
        Kind::Intersection(parts) => printed_count(parts),
        _ => 1,
    };
    types.iter().map(count).sum()
}
