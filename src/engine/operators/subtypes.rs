//! Takes from a union the members that are subtypes of others.
//!
//! Keeping a subtype gives an equivalent type, so a comparison that is stuck or too costly keeps it. Data tables make
//! unions of thousands of literals, which are indexed so that each is compared with few others.

use super::unions::Members;
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::types::{ElementKind, Flags, Key, Property, PropertyFlags, Traits, Type};
use rustc_hash::{FxHashMap, FxHashSet};

/// A union with more members than this is indexed.
const LONGEST_SEARCHED: usize = 16;
const MAX_COMPARISONS: usize = 100_000;
/// Most pairs are told apart by one property, at a small part of a comparison's cost.
const MAX_PAIRS: usize = 4_000_000;
/// A member whose comparisons keep getting stuck has a part that is not seen, and would get stuck with the rest too.
const MAX_STUCK: usize = 3;
const MAX_OUTLINE_DEPTH: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part<'a> {
    Property(Key<'a>),
    Element(usize),
}

/// A required property or element, with its type if that is one value. A subtype must have it too.
type Feature<'a> = (Part<'a>, Option<Type<'a>>);

/// Equal for literals with the same structure.
#[derive(PartialEq, Eq, Hash)]
enum Outline<'a> {
    Type(Type<'a>),
    Object(u16, Vec<(Key<'a>, u16, Outline<'a>)>),
    Reference(usize, Vec<Outline<'a>>),
}

/// Which members a member could be a subtype of, by their places in the union.
#[derive(Default)]
struct Supertypes<'a> {
    features: Vec<Option<Vec<Feature<'a>>>>,
    /// Each member is under the rarest of its features.
    by_feature: FxHashMap<Feature<'a>, Vec<usize>>,
    featureless: Vec<usize>,
    /// All but the primitives.
    structured: Vec<usize>,
}

impl<'a> Supertypes<'a> {
    fn new(members: &[Type<'a>], features: Vec<Option<Vec<Feature<'a>>>>) -> Self {
        let mut counts = FxHashMap::<Feature, usize>::default();
        for &(place, unit) in features.iter().flatten().flatten() {
            *counts.entry((place, None)).or_default() += 1;
            if unit.is_some() {
                *counts.entry((place, unit)).or_default() += 1;
            }
        }
        let mut index = Supertypes::default();
        for (at, _) in members.iter().enumerate().filter(|(_, ty)| !is_plain_primitive(**ty)) {
            index.structured.push(at);
            match features.get(at).into_iter().flatten().flatten().min_by_key(|&feature| counts[feature]) {
                Some(&rarest) => index.by_feature.entry(rarest).or_default().push(at),
                None => index.featureless.push(at),
            }
        }
        Supertypes { features, ..index }
    }

    fn of(&self, at: usize, members: &[Type<'a>]) -> Vec<usize> {
        if members[at].is(Flags::INSTANTIABLE | Flags::INTERSECTION) {
            return (0..members.len()).collect();
        }
        if is_plain_primitive(members[at]) {
            return self.featureless.clone();
        }
        let Some(Some(features)) = self.features.get(at) else { return self.structured.clone() };
        let offered = features.iter().flat_map(|&(place, unit)| [Some((place, None)), unit.map(|_| (place, unit))]);
        let buckets = offered.flatten().filter_map(|feature| self.by_feature.get(&feature));
        buckets.flatten().chain(&self.featureless).copied().collect()
    }
}

fn is_plain_primitive(ty: Type) -> bool {
    !ty.is(Flags::STRUCTURED | Flags::INSTANTIABLE | Flags::NON_PRIMITIVE)
}

impl<'a> Engine<'a> {
    /// Of members that are subtypes of each other, the first stays, and a declared type before a literal.
    pub(super) fn drop_subtypes(&self, members: &mut Members<'a>) {
        if members.len() < 2 || members.iter().all(|&ty| is_plain_primitive(ty)) {
            return;
        }
        let mut features = Vec::new();
        if members.len() > LONGEST_SEARCHED {
            let mut seen = FxHashSet::default();
            members.retain(|ty| seen.insert(self.literal_outline(*ty, 0)));
            features = members.iter().map(|&ty| self.required_features(ty)).collect();
        }
        let supertypes = Supertypes::new(members, features);
        let is_compared = |ty: Type| ty.is(Flags::STRUCTURED | Flags::INSTANTIABLE);
        let compares_all =
            !members.iter().all(|&ty| is_compared(ty)) && members.iter().any(|&ty| self.is_memberless(ty));
        let mut is_kept = vec![true; members.len()];
        let (mut pairs, mut comparisons) = (0, 0);
        let from_last = |literals| {
            members.iter().enumerate().rev().filter(move |(_, ty)| ty.has(Traits::OBJECT_LITERAL) == literals)
        };
        for (at, &source) in from_last(true).chain(from_last(false)) {
            if pairs > MAX_PAIRS || comparisons > MAX_COMPARISONS {
                break;
            }
            if !compares_all && !is_compared(source) {
                continue;
            }
            let mut others = supertypes.of(at, members);
            others.retain(|&other| other != at && is_kept[other]);
            pairs += others.len();
            let others = others.into_iter().map(|other| members[other]);
            is_kept[at] = !self.is_covered_by(source, others, &mut comparisons);
        }
        let mut is_kept = is_kept.into_iter();
        members.retain(|_| is_kept.next() == Some(true));
    }

    fn is_covered_by(&self, source: Type<'a>, others: impl Iterator<Item = Type<'a>>, count: &mut usize) -> bool {
        // `T extends A | B` is a subtype of neither alone.
        if source.is(Flags::PARAM) && self.base_constraint_or_type(source).is_ok_and(|ty| ty.is(Flags::UNION)) {
            return self.is_strict_subtype(source, self.union(&others.collect::<Members>())) == Ok(true);
        }
        let (mut tag, mut stuck) = (None, 0);
        for target in others {
            // Tuples and arrays are cheaper to compare than to list the members of.
            if target.is(Flags::OBJECT | Flags::INTERSECTION)
                && !self.is_array_or_tuple(source)
                && let Some((key, own)) = *tag.get_or_insert_with(|| self.first_unit_property(source))
                && let Ok(Some(other)) = self.property_type(target, key)
                && other.is(Flags::UNIT)
                && self.regular(other) != own
            {
                continue;
            }
            *count += 1;
            let are_classes = self.is_instance_of_class(source) && self.is_instance_of_class(target);
            if are_classes && self.is_derived_from(source, target) != Ok(true) {
                continue;
            }
            match self.is_strict_subtype(source, target) {
                Ok(true) => return true,
                Ok(false) => {}
                Err(_) if stuck == MAX_STUCK => break,
                Err(_) => stuck += 1,
            }
        }
        false
    }

    fn is_instance_of_class(&self, ty: Type<'a>) -> bool {
        ty.reference().and_then(|reference| reference.target.symbol()).is_some_and(|symbol| symbol.class().is_some())
    }

    fn is_memberless(&self, ty: Type<'a>) -> bool {
        ty.is(Flags::OBJECT)
            && !self.is_array_or_tuple(ty)
            && !self.is_generic_mapped(ty)
            && self.shape(ty).is_ok_and(|shape| shape.is_empty())
    }

    fn first_unit_property(&self, ty: Type<'a>) -> Option<(Key<'a>, Type<'a>)> {
        if !ty.is(Flags::OBJECT | Flags::INTERSECTION) {
            return None;
        }
        let properties = self.properties(ty).ok()?.iter().filter(|property| !property.is(PropertyFlags::METHOD));
        let (key, unit) = properties.map(|it| (it.key, self.force(it.ty))).find(|(_, ty)| ty.is(Flags::UNIT))?;
        Some((key, self.regular(unit)))
    }

    /// `None` for what is neither an object literal nor a tuple.
    fn required_features(&self, ty: Type<'a>) -> Option<Vec<Feature<'a>>> {
        let unit = |ty: Type<'a>| ty.is(Flags::FRESHABLE).then(|| self.regular(ty));
        if let Some(tuple) = ty.tuple() {
            let elements = tuple.elements.iter().zip(self.arguments(ty).ok()?).enumerate();
            let required = elements.take_while(|(_, (element, _))| element.kind == ElementKind::Required);
            return Some(required.map(|(at, (_, &ty))| (Part::Element(at), unit(ty))).collect());
        }
        if !ty.has(Traits::OBJECT_LITERAL) {
            return None;
        }
        let required = self.shape(ty).ok()?.properties.iter().filter(|property| !property.is_optional());
        let value = |property: &Property<'a>| {
            if property.is(PropertyFlags::METHOD | PropertyFlags::ACCESSOR) {
                None
            } else {
                unit(self.force(property.ty))
            }
        };
        Some(required.map(|property| (Part::Property(property.key), value(property))).collect())
    }

    fn literal_outline(&self, ty: Type<'a>, depth: usize) -> Outline<'a> {
        if depth == MAX_OUTLINE_DEPTH || !ty.has(Traits::HOLDS_LITERAL) || self.spend(1).is_err() {
            return Outline::Type(ty);
        }
        if let (Some(reference), Ok(arguments)) = (ty.reference(), self.arguments(ty)) {
            let arguments = arguments.iter().map(|&argument| self.literal_outline(argument, depth + 1));
            return Outline::Reference(address(reference.target), arguments.collect());
        }
        if !ty.has(Traits::OBJECT_LITERAL) {
            return Outline::Type(ty);
        }
        let Ok(shape) = self.shape(ty) else { return Outline::Type(ty) };
        if !shape.indexes.is_empty() || shape.properties.iter().any(|property| property.is(PropertyFlags::ACCESSOR)) {
            return Outline::Type(ty);
        }
        let properties = shape.properties.iter();
        let properties =
            properties.map(|it| (it.key, it.flags.bits(), self.literal_outline(self.force(it.ty), depth + 1)));
        Outline::Object(ty.traits.bits(), properties.collect())
    }
}
