//! Tuples, in their normal form: spread tuples are inlined, and there is at most one rest element.

use super::{count_combinations, replaced};
use crate::base::Stuck;
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::types::{
    Answer, Element, ElementKind, Flags, Interned, Kind, Memo, Param, Target, TargetKind, Traits, TupleTarget, Type,
    Types,
};
use smallvec::SmallVec;
use std::cell::Cell;

/// TypeScript refuses a tuple of this length.
const MAX_ELEMENTS: usize = 10_000;

pub(super) type Elements<'a> = SmallVec<[Element<'a>; 4]>;

/// The number of elements whose place is known, from the start or from the end.
pub(super) fn fixed_count(tuple: &TupleTarget) -> usize {
    let after = tuple.elements[tuple.fixed_length..].iter().rev();
    tuple.fixed_length + after.take_while(|element| !element.kind.is_open()).count()
}

impl<'a> Engine<'a> {
    /// That of `[...T[]]` is `Array`.
    pub fn tuple_target(&self, elements: &[Element<'a>], is_readonly: bool) -> &'a Target<'a> {
        if let [Element { kind: ElementKind::Rest, .. }] = elements
            && let Some(array) = self.array_target(is_readonly)
        {
            return array;
        }
        let key = elements.iter().fold(Interned::new("tuple target").word(is_readonly.into()), |key, element| {
            let Some(label) = element.label else { return key.word(element.kind as usize) };
            // A label has docs, so its place counts.
            let file = element.origin.file.map_or(0, address);
            key.word(4 + element.kind as usize).text(label).word(file).word(element.origin.at as usize)
        });
        if let Some(reference) = self.find(&key).and_then(Type::reference) {
            return reference.target;
        }
        let target = self.create_tuple_target(elements, is_readonly);
        let own = self.keep(&key, self.reference(target, target.params));
        target.own.set(Some(own));
        if let Some(this) = target.this.param() {
            this.constraint.set(Some(own));
        }
        target
    }

    fn create_tuple_target(&self, elements: &[Element<'a>], is_readonly: bool) -> &'a Target<'a> {
        let param = |name| {
            let param = Param { constraint: Memo::of(None), default: Memo::of(None), ..Param::new(name, None) };
            self.create(Flags::PARAM, Traits::HAS_PARAMS, Kind::Param(self.arena.alloc(param)), None)
        };
        let is_needed = |element: &&Element| matches!(element.kind, ElementKind::Required | ElementKind::Variadic);
        let bare = |element: &Element<'a>| if element.label.is_some() { *element } else { Element::of(element.kind) };
        let tuple = TupleTarget {
            elements: self.arena.alloc_slice_fill_iter(elements.iter().map(bare)),
            is_readonly,
            min_length: elements.iter().filter(is_needed).count(),
            fixed_length: elements.iter().take_while(|element| !element.kind.is_open()).count(),
        };
        let params: Types = elements.iter().map(|_| param("T")).collect();
        self.arena.alloc(Target {
            kind: TargetKind::Tuple(tuple),
            params: self.list(&params),
            outer_count: 0,
            this: param("this"),
            own: Cell::new(None),
            bases: Memo::default(),
        })
    }

    pub fn plain_tuple(&self, types: &[Type<'a>]) -> Type<'a> {
        let elements = Elements::from_elem(Element::of(ElementKind::Required), types.len());
        self.reference(self.tuple_target(&elements, false), types)
    }

    pub fn tuple(&self, types: &[Type<'a>], elements: &[Element<'a>], is_readonly: bool) -> Type<'a> {
        if elements.iter().all(|element| element.kind == ElementKind::Required) {
            return self.reference(self.tuple_target(elements, is_readonly), types);
        }
        self.or_stuck(self.deeper(|| self.normalize_tuple(types, elements, is_readonly)))
    }

    fn normalize_tuple(&self, types: &[Type<'a>], elements: &[Element<'a>], is_readonly: bool) -> Answer<Type<'a>> {
        let pairs = || types.iter().copied().zip(elements.iter().copied());
        let is_spread = |element: Element| element.kind == ElementKind::Variadic;
        let distributes = |ty: Type| ty.is(Flags::UNION | Flags::NEVER) || ty.peeled().1.is_some();
        if let Some(at) = pairs().position(|(ty, element)| is_spread(element) && distributes(ty)) {
            count_combinations(&pairs().filter(|pair| is_spread(pair.1)).map(|pair| pair.0).collect::<Types>())?;
            return Ok(self.map_type(types[at], |ty| self.tuple(&replaced(types, at, ty), elements, is_readonly)));
        }
        let (mut flat_types, mut flat) = (Types::new(), Elements::new());
        for (ty, element) in pairs() {
            if is_spread(element)
                && let Some(inner) = ty.tuple()
            {
                if flat.len() + inner.elements.len() >= MAX_ELEMENTS {
                    return Err(Stuck::TooLarge);
                }
                flat_types.extend_from_slice(self.arguments(ty)?);
                flat.extend_from_slice(inner.elements);
            } else if is_spread(element) && !ty.is(Flags::INSTANTIABLE_NON_PRIMITIVE) && !self.is_generic_mapped(ty) {
                flat_types.push(self.spread_element_type(ty));
                flat.push(Element { kind: ElementKind::Rest, ..element });
            } else {
                flat_types.push(if element.kind == ElementKind::Optional { self.with_missing(ty) } else { ty });
                flat.push(element);
            }
        }
        self.spend(flat.len() / 8)?;
        let last_required = flat.iter().rposition(|element| element.kind == ElementKind::Required).unwrap_or(0);
        let last_loose = flat.iter().rposition(|it| matches!(it.kind, ElementKind::Optional | ElementKind::Rest));
        for element in flat[..last_required].iter_mut().filter(|element| element.kind == ElementKind::Optional) {
            element.kind = ElementKind::Required;
        }
        // `[...A[], B, ...C[]]` is `(A | B | C)[]`.
        if let (Some(first), Some(last)) = (flat.iter().position(|it| it.kind == ElementKind::Rest), last_loose)
            && first < last
        {
            flat_types[first] = self.union(&self.element_values(&flat_types[first..=last], &flat[first..=last]));
            flat_types.drain(first + 1..=last);
            flat.drain(first + 1..=last);
        }
        Ok(self.reference(self.tuple_target(&flat, is_readonly), &flat_types))
    }

    /// The `T` of `...T[]`, for an array or what extends one.
    fn spread_element_type(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::ANY) {
            return ty;
        }
        self.array_element(ty).unwrap_or_else(|| {
            self.or_stuck(self.index_with_key(ty, self.number).map(|index| index.map_or(self.any, |index| index.ty)))
        })
    }

    /// What each element holds. For `...T` that is `T[number]`.
    fn element_values(&self, types: &[Type<'a>], elements: &[Element<'a>]) -> Types<'a> {
        let value = |(&ty, element): (&Type<'a>, &Element)| {
            if element.kind == ElementKind::Variadic { self.indexed(ty, self.number) } else { ty }
        };
        types.iter().zip(elements).map(value).collect()
    }

    pub fn slice_tuple(&self, ty: Type<'a>, start: usize, skip_at_end: usize) -> Type<'a> {
        let Some(tuple) = ty.tuple() else { return self.guess(ty, ty.stuck().unwrap_or(Stuck::Complex)) };
        if start > tuple.fixed_length {
            return self.tuple_rest_type(ty).map_or_else(|| self.plain_tuple(&[]), |rest| self.array(rest));
        }
        let range = start..tuple.elements.len().saturating_sub(skip_at_end).max(start);
        self.or_stuck(self.arguments(ty).map(|types| self.tuple(&types[range.clone()], &tuple.elements[range], false)))
    }

    /// What any element of the slice may hold. `None` if the slice is empty.
    pub fn tuple_slice_element(&self, ty: Type<'a>, start: usize, skip_at_end: usize) -> Option<Type<'a>> {
        Some(self.union(&self.slice_values(ty, start, skip_at_end)?))
    }

    pub(super) fn slice_values(&self, ty: Type<'a>, start: usize, skip_at_end: usize) -> Option<Types<'a>> {
        let tuple = ty.tuple()?;
        let end = tuple.elements.len().checked_sub(skip_at_end).filter(|&end| start < end)?;
        Some(match self.arguments(ty) {
            Ok(types) => self.element_values(&types[start..end], &tuple.elements[start..end]),
            Err(stuck) => Types::from_slice(&[self.stuck_type(stuck)]),
        })
    }

    pub fn tuple_rest_type(&self, ty: Type<'a>) -> Option<Type<'a>> {
        self.tuple_slice_element(ty, ty.tuple()?.fixed_length, 0)
    }
}
