//! Unions. Members are flat, distinct and in the order of their first appearance. None is a guess: the union is one.

use super::{flags_of, peel_all};
use crate::bind::Symbol;
use crate::engine::Engine;
use crate::types::{Alias, Flags, Interned, Kind, Traits, Type, Types, Union};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reduction {
    None,
    /// `"a" | string` is `string`.
    Literal,
    /// `Dog | Animal` is `Animal`, too.
    Subtype,
}

pub(super) type Members<'a> = SmallVec<[Type<'a>; 8]>;

const LONGEST_SEARCHED: usize = 24;

/// Distinct types in the order that they came.
#[derive(Default)]
pub(super) struct TypeSet<'a> {
    pub list: Members<'a>,
    /// Filled once the list is too long to search.
    seen: FxHashSet<Type<'a>>,
}

impl<'a> TypeSet<'a> {
    pub fn insert(&mut self, ty: Type<'a>) -> bool {
        let is_new = if self.list.len() < LONGEST_SEARCHED {
            !self.list.contains(&ty)
        } else {
            if self.seen.is_empty() {
                self.seen.extend(self.list.iter().copied());
            }
            self.seen.insert(ty)
        };
        if is_new {
            self.list.push(ty);
        }
        is_new
    }

    pub fn contains(&self, ty: Type<'a>) -> bool {
        if self.seen.is_empty() { self.list.contains(&ty) } else { self.seen.contains(&ty) }
    }
}

impl<'a> Engine<'a> {
    pub fn union(&self, types: &[Type<'a>]) -> Type<'a> {
        self.union_with(types, Reduction::Literal, None)
    }

    pub fn best_union(&self, types: &[Type<'a>]) -> Type<'a> {
        self.union_with(types, Reduction::Subtype, None)
    }

    pub fn union_with(&self, types: &[Type<'a>], reduction: Reduction, alias: Option<&'a Alias<'a>>) -> Type<'a> {
        match types {
            [] => self.never,
            [only] => *only,
            [a, b] if reduction == Reduction::Subtype || a.is(Flags::UNION) || b.is(Flags::UNION) => {
                let key = Interned::new("union of two").ty(*a).ty(*b).word(reduction as usize).alias(alias);
                self.cached_type(key, || Ok(self.build_union(types, reduction, alias, None)))
            }
            _ => self.build_union(types, reduction, alias, None),
        }
    }

    pub fn enum_union(&self, symbol: &'a Symbol<'a>, members: &[Type<'a>]) -> Type<'a> {
        let plain = self.union(members);
        let Kind::Union(union) = plain.kind else { return plain };
        self.intern(Interned::new("enum union").address(symbol).ty(plain), || {
            let union = self.arena.alloc(Union { enumeration: Some(symbol), origin: None, ..*union });
            self.create(Flags::UNION | Flags::ENUM_LITERAL, plain.traits, Kind::Union(union), None)
        })
    }

    /// The same union, printed as `origin`. Any other type comes back as it is.
    pub(super) fn with_origin(&self, ty: Type<'a>, origin: Type<'a>) -> Type<'a> {
        self.through_guess(ty, |ty| {
            let Kind::Union(union) = ty.kind else { return ty };
            self.intern(Interned::new("union with origin").ty(ty).ty(origin), || {
                let union = self.arena.alloc(Union { origin: Some(origin), ..*union });
                self.create(ty.flags, ty.traits, Kind::Union(union), None)
            })
        })
    }

    /// Whether they are one type, or unions that differ only in order or in name.
    pub fn same_members(&self, a: Type<'a>, b: Type<'a>) -> bool {
        a == b || matches!((a.kind, b.kind), (Kind::Union(a), Kind::Union(b)) if a.sorted == b.sorted)
    }

    /// `string | number | symbol`
    pub fn any_key(&self) -> Type<'a> {
        self.union(&[self.string, self.number, self.symbol])
    }

    pub(super) fn build_union(
        &self,
        types: &[Type<'a>],
        reduction: Reduction,
        alias: Option<&'a Alias<'a>>,
        origin: Option<Type<'a>>,
    ) -> Type<'a> {
        let given = flags_of(types);
        if given.contains(Flags::ANY) && reduction != Reduction::None {
            return if types.contains(&self.wildcard) { self.wildcard } else { self.any };
        }
        if given.contains(Flags::OPAQUE)
            && let Some((nearest, stuck)) = peel_all(types)
        {
            return self.guess(self.build_union(&nearest, reduction, alias, origin), stuck);
        }
        let (set, flags) = self.flatten_union(types);
        let members = if reduction == Reduction::None {
            set.list
        } else if flags.intersects(Flags::TOP) {
            return if flags.contains(Flags::ANY) { self.any } else { self.unknown };
        } else {
            self.reduce_union(set, flags, reduction)
        };
        if members.is_empty() {
            return self.union_of_nullish(types, flags);
        }
        if origin.is_some() || !given.contains(Flags::UNION) {
            return self.union_of_members(&members, alias, origin);
        }
        self.union_keeping_names(types, &members, alias)
    }

    /// Also answers the flags of all the members, with those of a `null` that is left out.
    fn flatten_union(&self, types: &[Type<'a>]) -> (TypeSet<'a>, Flags) {
        let left_out = if self.options.strict_null_checks { Flags::empty() } else { Flags::NULLABLE };
        let (mut set, mut flags, mut previous) = (TypeSet::default(), Flags::empty(), None);
        for ty in types {
            if previous.replace(*ty) == Some(*ty) {
                continue;
            }
            for &member in ty.alternatives() {
                flags |= member.flags;
                if !member.is(left_out) {
                    set.insert(member);
                }
            }
        }
        (set, flags)
    }

    /// What is left without `strictNullChecks` when there is nothing but `null` and `undefined`.
    fn union_of_nullish(&self, types: &[Type<'a>], flags: Flags) -> Type<'a> {
        let widens = types.iter().all(|ty| !ty.is(Flags::NULLABLE) || ty.has(Traits::HOLDS_WIDENING));
        if flags.contains(Flags::NULL) {
            return if widens { self.widening_null } else { self.null };
        }
        if flags.contains(Flags::UNDEFINED) {
            return if widens { self.widening_undefined } else { self.undefined };
        }
        self.never
    }

    fn reduce_union(&self, set: TypeSet<'a>, flags: Flags, reduction: Reduction) -> Members<'a> {
        let mut covered = Flags::empty();
        for (primitive, narrower) in [
            (Flags::STRING, Flags::STRING_LITERAL | Flags::TEMPLATE | Flags::STRING_MAPPING),
            (Flags::NUMBER, Flags::NUMBER_LITERAL),
            (Flags::BIGINT, Flags::BIGINT_LITERAL),
            (Flags::SYMBOL, Flags::UNIQUE_SYMBOL),
        ] {
            covered.set(narrower, flags.contains(primitive));
        }
        covered.set(Flags::UNDEFINED, reduction == Reduction::Subtype && flags.contains(Flags::VOID));
        let is_redundant = |ty: Type<'a>| {
            ty.is(covered)
                || ty.is_fresh_literal() && ty.regular.get().is_some_and(|regular| set.contains(regular))
                || ty == self.missing && ty != self.undefined && set.contains(self.undefined)
        };
        let mut members: Members = set.list.iter().copied().filter(|&ty| !is_redundant(ty)).collect();
        if flags.contains(Flags::STRING_LITERAL) && flags.intersects(Flags::TEMPLATE | Flags::STRING_MAPPING) {
            self.drop_matched_literals(&mut members);
        }
        if flags.contains(Flags::INTERSECTION) {
            self.rejoin_variables(&mut members);
        }
        if reduction == Reduction::Subtype {
            self.drop_subtypes(&mut members);
        }
        members
    }

    /// ``"a1" | `a${number}` `` needs no `"a1"`.
    fn drop_matched_literals(&self, members: &mut Members<'a>) {
        let patterns: Types = members.iter().copied().filter(|&ty| self.is_pattern_literal(ty)).collect();
        let fits = |ty, pattern: Type<'a>| match pattern.kind {
            Kind::Template(_) => self.matches_template(ty, pattern) == Ok(true),
            _ => self.is_assignable(ty, pattern) == Ok(true),
        };
        members.retain(|ty| !ty.is(Flags::STRING_LITERAL) || !patterns.iter().any(|&pattern| fits(*ty, pattern)));
    }

    /// `T & string | T & number` is `T` again if `T extends string | number`.
    fn rejoin_variables(&self, members: &mut Members<'a>) {
        let halves = |ty: Type<'a>| match ty.kind {
            Kind::Intersection(&[a, b]) if ty.has(Traits::CONSTRAINED_VARIABLE) => {
                Some(if a.is(Flags::VARIABLE) { (a, b) } else { (b, a) })
            }
            _ => None,
        };
        let mut variables = TypeSet::default();
        for (variable, _) in members.iter().copied().filter_map(halves) {
            variables.insert(variable);
        }
        for variable in variables.list {
            let primitive = |ty| halves(ty).filter(|(own, _)| *own == variable).map(|(_, primitive)| primitive);
            let primitives: FxHashSet<_> = members.iter().copied().filter_map(primitive).collect();
            let Ok(Some(constraint)) = self.base_constraint(variable) else { continue };
            if !constraint.alternatives().iter().all(|ty| primitives.contains(ty)) {
                continue;
            }
            let mut rejoined = TypeSet::default();
            for &ty in members.iter() {
                rejoined.insert(if primitive(ty).is_some() { variable } else { ty });
            }
            *members = rejoined.list;
        }
    }

    /// Remembers that `Color | undefined` was made from `Color`, as long as all of `Color` is still in it.
    fn union_keeping_names(&self, given: &[Type<'a>], members: &[Type<'a>], alias: Option<&'a Alias<'a>>) -> Type<'a> {
        let mut named = TypeSet::default();
        collect_named(given, &mut named);
        if named.list.is_empty() {
            return self.union_of_members(members, alias, None);
        }
        let mut written = TypeSet::default();
        let owners: FxHashMap<Type, Type> =
            named.list.iter().flat_map(|union| union.alternatives().iter().map(|&member| (member, *union))).collect();
        for member in members {
            written.insert(*owners.get(member).unwrap_or(member));
        }
        let in_named: usize = named.list.iter().map(|union| union.alternatives().len()).sum();
        let loose = written.list.iter().filter(|ty| !ty.is(Flags::UNION)).count();
        if in_named + loose != members.len() {
            return self.union_of_members(members, alias, None);
        }
        match written.list[..] {
            [only] if alias.is_none() => only,
            _ => self.union_of_members(members, alias, Some(self.written_union(&written.list))),
        }
    }

    /// An origin, whose members may be unions.
    pub(super) fn written_union(&self, types: &[Type<'a>]) -> Type<'a> {
        self.intern(Interned::new("written union").types(types), || {
            self.create(Flags::UNION, self.inherited(types), self.union_kind(types, None), None)
        })
    }

    fn union_kind(&self, types: &[Type<'a>], origin: Option<Type<'a>>) -> Kind<'a> {
        let types = self.list(types);
        let sorted = if types.is_sorted_by_key(|ty| ty.id) {
            types
        } else {
            let sorted = self.arena.alloc_slice_copy(types);
            sorted.sort_unstable_by_key(|ty| ty.id);
            sorted
        };
        Kind::Union(self.arena.alloc(Union { types, sorted, within: flags_within(types), enumeration: None, origin }))
    }

    /// The union of members that are flat, distinct and reduced already.
    pub(super) fn union_of_members(
        &self,
        members: &[Type<'a>],
        alias: Option<&'a Alias<'a>>,
        origin: Option<Type<'a>>,
    ) -> Type<'a> {
        let flags = match members {
            [] => return self.never,
            [only] => return *only,
            [a, b] if a.is(Flags::BOOLEAN_LITERAL) && b.is(Flags::BOOLEAN_LITERAL) && a.literal() != b.literal() => {
                if alias.is_none() && !a.is_fresh_literal() && !b.is_fresh_literal() {
                    return self.boolean;
                }
                Flags::UNION | Flags::BOOLEAN
            }
            _ => Flags::UNION,
        };
        let key = Interned::new("union").types(members).alias(alias);
        self.intern(origin.into_iter().fold(key, Interned::ty), || {
            let from_origin = origin.map_or(Traits::empty(), |origin| origin.traits & Traits::HAS_PARAMS);
            self.create(flags, member_traits(members) | from_origin, self.union_kind(members, origin), alias)
        })
    }
}

pub(super) fn has_member<'a>(ty: Type<'a>, member: Type<'a>) -> bool {
    ty == member || matches!(ty.kind, Kind::Union(union) if union.contains(member))
}

/// A `null` among other members does not widen.
pub(super) fn member_traits(members: &[Type]) -> Traits {
    let counted = members.iter().filter(|ty| !ty.is(Flags::NULLABLE));
    counted.fold(Traits::empty(), |all, ty| all | ty.traits) & Traits::INHERITED
}

/// The members with each named union as one.
pub(super) fn written_members<'a>(union: &Union<'a>) -> Option<&'a [Type<'a>]> {
    if let Kind::Union(origin) = union.origin?.kind { Some(origin.types) } else { None }
}

fn collect_named<'a>(types: &[Type<'a>], named: &mut TypeSet<'a>) {
    for &ty in types {
        let Kind::Union(union) = ty.kind else { continue };
        match written_members(union) {
            Some(written) if ty.alias.is_none() => collect_named(written, named),
            _ if ty.alias.is_some() || union.origin.is_some() || union.enumeration.is_some() => {
                named.insert(ty);
            }
            _ => {}
        }
    }
}

/// The flags of these types, of their members, and of theirs.
pub(super) fn flags_within(types: &[Type]) -> Flags {
    types.iter().fold(Flags::empty(), |all, ty| match ty.kind {
        Kind::Union(union) => all | ty.flags | union.within,
        Kind::Intersection(parts) => all | ty.flags | flags_within(parts),
        _ => all | ty.flags,
    })
}
