//! Properties and the elements of tuples. All names are matched before any type is read, since that is what costs.

use super::comparison::Comparison;
use super::nesting::Sides;
use super::verdict::{Logic, NO, Outcome, Verdict, YES, every};
use super::{Relation, all_of, any_of};
use crate::bind::Symbol;
use crate::engine::memo::address;
use crate::types::{
    Answer, Declared, Element, ElementKind, Flags, Key, Lazy, Property, PropertyFlags, Slot, Traits, TupleTarget, Type,
};
use smallvec::SmallVec;

/// Which of the target's properties are compared.
#[derive(Clone, Copy)]
pub(super) enum Selection<'s, 'a> {
    All,
    Optional,
    Except(&'s [Key<'a>]),
}

impl<'a> Selection<'_, 'a> {
    fn excludes(self, key: Key<'a>) -> bool {
        matches!(self, Selection::Except(keys) if keys.contains(&key))
    }
}

impl<'a> Comparison<'_, 'a> {
    pub fn properties_related(
        &mut self,
        source: Type<'a>,
        target: Type<'a>,
        selection: Selection<'_, 'a>,
        within: Sides,
    ) -> Outcome {
        if let Some(tuple) = target.tuple() {
            if self.relation != Relation::Identity && self.is_array_or_tuple(source) {
                return self.elements_related(source, target, tuple, selection, within);
            }
            if self.relation != Relation::Identity && tuple.is_open() {
                return NO;
            }
        }
        if self.relation == Relation::Identity {
            return self.properties_identical(source, target);
        }
        // `{ a: 1 }` is no subtype of `{ a: 1, b?: 2 }`, or each would be one of the other.
        let needs_optional = self.relation.is_subtype()
            && !source.has(Traits::OBJECT_LITERAL)
            && !self.holds_nothing(source)
            && source.tuple().is_none();
        let mut pairs = SmallVec::<[(&'a Property<'a>, &'a Property<'a>); 8]>::new();
        let has_all = every(self.properties(target)?, |&wanted| {
            let is_required = needs_optional || !wanted.is(PropertyFlags::OPTIONAL | PropertyFlags::PARTIAL);
            let Some(own) = self.property(source, wanted.key)? else { return Ok((!is_required).into()) };
            let is_skipped = std::ptr::eq(own, wanted)
                || wanted.is(PropertyFlags::PROTOTYPE)
                || selection.excludes(wanted.key)
                || matches!(selection, Selection::Optional) && !wanted.is_optional();
            pairs.extend((!is_skipped).then_some((own, wanted)));
            YES
        });
        let has_no_more = || match target.has(Traits::OBJECT_LITERAL) {
            true => every(self.properties(source)?, |own| {
                Ok((selection.excludes(own.key) || self.own_property(target, own.key)?.is_some()).into())
            }),
            false => YES,
        };
        let may_be_absent = self.relation == Relation::Comparable;
        has_all
            .and_also(has_no_more)
            .and_also(|| every(pairs, |(own, wanted)| self.property_related(own, wanted, None, may_be_absent, within)))
    }

    /// `value` stands in for the type of `own`, when one member of it is tried.
    pub fn property_related(
        &mut self,
        own: &'a Property<'a>,
        wanted: &'a Property<'a>,
        value: Option<Type<'a>>,
        may_be_absent: bool,
        within: Sides,
    ) -> Outcome {
        let is_strict = self.relation == Relation::StrictSubtype;
        if !self.is_accessible_as(own, wanted)?
            || is_strict && own.is(PropertyFlags::READONLY) && !wanted.is(PropertyFlags::READONLY)
            || !may_be_absent && own.is_optional() && !wanted.is_optional()
        {
            return NO;
        }
        if value.is_none() && std::ptr::eq(own.ty, wanted.ty) {
            return YES;
        }
        // `class A<T> { b = wrap(this) }` measures `A` to infer `b`, and must not find a cycle in that.
        if self.relations.variances.is_measuring() && (self.meets_open(own.ty) || self.meets_open(wanted.ty)) {
            return Ok(Verdict::Unmeasured);
        }
        let expected = self.present_type(wanted);
        let expected = if wanted.is(PropertyFlags::PARTIAL) { self.with_undefined(expected) } else { expected };
        if expected.is(if is_strict { Flags::ANY } else { Flags::TOP }) {
            return YES;
        }
        self.related_in(value.unwrap_or_else(|| self.present_type(own)), expected, Sides::BOTH, within)
    }

    /// Whether the slot's type is being worked out. If so, nothing that this comparison finds is kept.
    pub fn meets_open(&mut self, mut slot: &'a Slot<'a>) -> bool {
        while slot.memo.get().is_none() {
            if slot.memo.is_open() {
                self.is_provisional = true;
                self.relations.variances.note_open_question();
                return true;
            }
            let (Lazy::Instantiated(inner, _) | Lazy::Optional { slot: inner, .. }) = slot.lazy else { break };
            slot = inner;
        }
        false
    }

    /// A property's type when it is there.
    pub fn present_type(&self, property: &Property<'a>) -> Type<'a> {
        self.type_if_present(self.force(property.ty), property.is_optional())
    }

    fn is_accessible_as(&self, own: &'a Property<'a>, wanted: &'a Property<'a>) -> Answer<bool> {
        if is_private(own) || is_private(wanted) {
            return Ok(declaration(own) == declaration(wanted));
        }
        if !wanted.is(PropertyFlags::PROTECTED) {
            return Ok(!own.is(PropertyFlags::PROTECTED));
        }
        let class_of = |property: &Property<'a>| property.symbol().and_then(|symbol: &Symbol<'a>| symbol.parent);
        all_of(originals(&wanted).iter().filter(|it| it.is(PropertyFlags::PROTECTED)), |wanted| {
            any_of(originals(&own), |own| match class_of(own).zip(class_of(wanted)) {
                Some((class, base)) => self.descends_from(self.target_of(class), self.target_of(base)),
                None => Ok(declaration(own) == declaration(wanted)),
            })
        })
    }

    fn properties_identical(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        if let Some((own, other)) = source.tuple().zip(target.tuple()) {
            let kinds = |tuple: &TupleTarget<'a>| tuple.elements.iter().map(|element| element.kind);
            if own.is_readonly != other.is_readonly || !kinds(own).eq(kinds(other)) {
                return NO;
            }
            let pairs = self.arguments(source)?.iter().zip(self.arguments(target)?);
            return every(pairs, |(&own, &other)| self.related(own, other));
        }
        let (own, other) = (self.shape(source)?, self.shape(target)?);
        let is_alike = |own: &Property<'a>, other: &Property<'a>| {
            let compared = PropertyFlags::NOT_PUBLIC | PropertyFlags::READONLY | PropertyFlags::OPTIONAL;
            own.flags & compared == other.flags & compared
                && (!is_private(own) && !own.is(PropertyFlags::PROTECTED) || declaration(own) == declaration(other))
        };
        let has_partner =
            |property: &&Property<'a>| other.property(property.key).is_some_and(|it| is_alike(property, it));
        if own.properties.len() != other.properties.len() || !own.properties.iter().all(has_partner) {
            return NO;
        }
        every(own.properties, |property| match other.property(property.key) {
            Some(partner) if std::ptr::eq(property.ty, partner.ty) => YES,
            Some(partner) => self.related(self.present_type(property), self.present_type(partner)),
            None => NO,
        })
    }

    fn elements_related(
        &mut self,
        source: Type<'a>,
        target: Type<'a>,
        wanted: &TupleTarget<'a>,
        selection: Selection<'_, 'a>,
        within: Sides,
    ) -> Outcome {
        let as_array = [Element::of(ElementKind::Rest)];
        let (elements, min_length) = source.tuple().map_or((&as_array[..], 0), |it| (it.elements, it.min_length));
        let (count, wanted_count) = (elements.len(), wanted.elements.len());
        let has_rest = elements.iter().any(|element| element.kind == ElementKind::Rest);
        if !wanted.is_readonly && !self.is_mutable_list(source)
            || !has_rest && count < wanted.min_length
            || !wanted.is_open() && (has_rest || wanted_count < min_length.max(count))
        {
            return NO;
        }
        let is_not_rest = |element: &&Element| element.kind != ElementKind::Rest;
        let before_rest = wanted.elements.iter().take_while(is_not_rest).count();
        let after_rest = wanted.elements.iter().rev().take_while(is_not_rest).count();
        let (types, wanted_types) = (self.arguments(source)?, self.arguments(target)?);
        let mut has_fixed_place = true;
        every(elements.iter().zip(types).enumerate(), |(at, (element, &ty))| {
            let place = match wanted.is_open() && at >= before_rest {
                true => (wanted_count - 1).checked_sub((count - 1 - at).min(after_rest)),
                false => Some(at),
            };
            let Some((other, &expected)) = place.and_then(|at| wanted.elements.get(at).zip(wanted_types.get(at)))
            else {
                return NO;
            };
            let expected = match (element.kind, other.kind) {
                (ElementKind::Variadic, ElementKind::Rest) => self.array(expected),
                (ElementKind::Variadic, ElementKind::Variadic) | (ElementKind::Required, ElementKind::Required) => {
                    expected
                }
                (ElementKind::Variadic, _) | (_, ElementKind::Variadic | ElementKind::Required) => return NO,
                (_, kind) => self.type_if_present(expected, kind == ElementKind::Optional),
            };
            has_fixed_place &= !element.kind.is_open() && !other.kind.is_open();
            let names_place = |key: &Key| key.text().is_some_and(|name| name.parse() == Ok(at));
            if has_fixed_place && matches!(selection, Selection::Except(keys) if keys.iter().any(names_place)) {
                return YES;
            }
            let both_optional = element.kind == ElementKind::Optional && other.kind == ElementKind::Optional;
            self.related_in(self.type_if_present(ty, both_optional), expected, Sides::BOTH, within)
        })
    }
}

/// `private a` or `#a`.
fn is_private(property: &Property) -> bool {
    let has_private_name = property.key.text().is_some_and(|name| name.starts_with('#'));
    let is_in_class =
        || property.symbol().and_then(|symbol| symbol.parent).is_some_and(|parent| parent.class().is_some());
    property.is(PropertyFlags::PRIVATE) || has_private_name && is_in_class()
}

fn declaration(property: &Property) -> Option<usize> {
    match property.declared {
        Declared::Nowhere => None,
        Declared::Symbol(symbol) => Some(address(symbol)),
        Declared::Node(node) => Some(address(node)),
        Declared::Combined(parts) => {
            let mut declarations = parts.iter().filter_map(|part| declaration(part));
            declarations.next().filter(|&first| declarations.all(|other| other == first))
        }
    }
}

/// The properties that it is combined from, or itself.
fn originals<'p, 'a>(property: &'p &'a Property<'a>) -> &'p [&'a Property<'a>] {
    if let Declared::Combined(parts) = property.declared { parts } else { std::slice::from_ref(property) }
}
