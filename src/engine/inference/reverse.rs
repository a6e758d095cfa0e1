//! Undoing a mapped type: the `T` for which `{ [P in keyof T]: Box<T[P]> }` is a given object. Its members are lazy.

use super::choice::missed_candidate;
use crate::engine::Engine;
use crate::engine::relations::{Sides, any_of};
use crate::types::{
    Anonymous, Answer, Element, ElementKind, Flags, Index, Interned, Kind, Lazy, Priority, Property, PropertyFlags,
    ReverseMapped, Shape, Source, Traits, Type, Types,
};

const EXPANSIONS: usize = 2;

impl<'a> Engine<'a> {
    /// `constraint` is the `keyof T` of `mapped`. `None` if `source` says nothing of `T`.
    pub fn reverse_mapped(&self, source: Type<'a>, mapped: Type<'a>, constraint: Type<'a>) -> Answer<Option<Type<'a>>> {
        let says_something = match self.is_array_or_tuple(source.known()?) {
            true => self.is_partly_inferrable(source)?,
            false => {
                !self.properties(source)?.is_empty() && self.is_partly_inferrable(source)?
                    || self.index_with_key(source, self.string)?.is_some()
            }
        };
        if !says_something {
            return Ok(None);
        }
        if self.is_array_or_tuple(source) {
            return self.reverse_mapped_list(source, mapped, constraint);
        }
        Ok(Some(self.intern(Interned::new("reverse mapped").types(&[source, mapped, constraint]), || {
            let reverse = self.arena.alloc(ReverseMapped { source, mapped, constraint });
            let anonymous =
                self.arena.alloc(Anonymous { source: Source::ReverseMapped(reverse), outer: &[], instance_of: None });
            let traits = source.traits & (Traits::HAS_PARAMS | Traits::HOLDS_OPAQUE);
            self.create(Flags::OBJECT, traits, Kind::Anonymous(anonymous), None)
        })))
    }

    fn reverse_mapped_list(
        &self,
        source: Type<'a>,
        mapped: Type<'a>,
        constraint: Type<'a>,
    ) -> Answer<Option<Type<'a>>> {
        let unmapped = self.arguments(source)?.iter().map(|&element| self.unmapped(element, mapped, constraint));
        let Some(types) = unmapped.collect::<Option<Types>>() else { return Ok(None) };
        let Some(tuple) = source.tuple() else {
            return Ok(types.first().map(|&element| self.array_with(element, self.is_readonly_array(source))));
        };
        let adds_optional = mapped.mapped().is_some_and(|mapped| mapped.root.node.optional == Some(true));
        let original = |element: &Element<'a>| match element.kind {
            ElementKind::Optional if adds_optional => Element { kind: ElementKind::Required, ..*element },
            _ => *element,
        };
        Ok(Some(self.tuple(&types, &tuple.elements.iter().map(original).collect::<Vec<_>>(), tuple.is_readonly)))
    }

    /// False if all that it has are functions which wait for their context.
    fn is_partly_inferrable(&self, ty: Type<'a>) -> Answer<bool> {
        if !ty.has(Traits::NOT_INFERRABLE) {
            return Ok(true);
        }
        self.deeper(|| match ty.tuple() {
            Some(_) => any_of(self.arguments(ty)?, |&element| self.is_partly_inferrable(element)),
            None if ty.has(Traits::OBJECT_LITERAL) => {
                any_of(self.properties(ty)?, |it| self.is_partly_inferrable(self.force(it.ty)))
            }
            None => Ok(false),
        })
    }

    pub fn reverse_mapped_shape(&self, reverse: &'a ReverseMapped<'a>) -> Answer<&'a Shape<'a>> {
        // A modifier that the mapped type adds says nothing of the original.
        let mut kept = PropertyFlags::NUMERIC;
        if let Some(mapped) = reverse.mapped.mapped() {
            kept.set(PropertyFlags::READONLY, mapped.root.node.readonly != Some(true));
            kept.set(PropertyFlags::OPTIONAL, mapped.root.node.optional != Some(true));
        }
        let (limit, mut properties) = (self.other_keys_of(reverse), Vec::new());
        for &property in self.properties(reverse.source)? {
            if let Some(limit) = limit
                && !self.is_assignable(self.key_type(property), limit)?
            {
                continue;
            }
            let ty = self.slot(Lazy::ReverseMapped(reverse, property));
            properties.push(&*self.arena.alloc(Property {
                flags: property.flags & kept,
                ty,
                write: None,
                ..*property
            }));
        }
        let index = self.index_with_key(reverse.source, self.string)?.map(|index| {
            let ty = self.unmapped(index.ty, reverse.mapped, reverse.constraint).unwrap_or(self.unknown);
            Index::new(self.string, ty, index.is_readonly && kept.contains(PropertyFlags::READONLY))
        });
        Ok(Shape::new(self.arena, &properties, &[], &[], index.as_slice()))
    }

    /// The `K` of `{ [P in keyof T & K]: … }`.
    fn other_keys_of(&self, reverse: &ReverseMapped<'a>) -> Option<Type<'a>> {
        let keys = self.mapped_keys(reverse.mapped);
        let written = if let Kind::Union(union) = keys.kind { union.origin? } else { keys };
        let Kind::Intersection(parts) = written.kind else { return None };
        let others: Types = parts.iter().copied().filter(|&part| part != reverse.constraint).collect();
        Some(self.intersection(&others)).filter(|limit| !limit.is(Flags::NEVER))
    }

    /// `property` is the source's.
    pub fn reverse_mapped_property_type(&self, reverse: &ReverseMapped<'a>, property: &Property<'a>) -> Type<'a> {
        let (mut mapped, mut constraint) = (reverse.mapped, reverse.constraint);
        // Undoing a mapping of `T[K]` is the same as undoing one of `T`, and saying so keeps a recursive one finite.
        if let Kind::Keyof(operand) = constraint.kind
            && let Kind::Indexed(object, index) = operand.kind
            && object.is(Flags::PARAM)
            && index.is(Flags::PARAM)
        {
            let mapper = self.mapper(&[index, object], &[self.number_literal(0.0), self.plain_tuple(&[object])]);
            (mapped, constraint) = (self.instantiate(mapped, mapper), self.keyof(object));
        }
        self.unmapped(self.force(property.ty), mapped, constraint).unwrap_or(self.unknown)
    }

    /// The `T[P]` that the template turns into `value`. `None` where both keep expanding.
    fn unmapped(&self, value: Type<'a>, mapped: Type<'a>, constraint: Type<'a>) -> Option<Type<'a>> {
        let state = &self.inference;
        let (Kind::Keyof(object), Some(form)) = (constraint.kind, mapped.mapped()) else { return None };
        if let Some(&known) = state.unmapped.borrow().get(&[value, mapped, constraint]) {
            return Some(known);
        }
        let outer = state.expanding.get();
        for (side, stack, ty) in
            [(Sides::SOURCE, &state.unmapping_sources, value), (Sides::TARGET, &state.unmapping_targets, mapped)]
        {
            stack.borrow_mut().push(ty);
            let stack = Types::from_slice(&stack.borrow());
            if self.is_deeply_nested(ty, &stack, EXPANSIONS) {
                state.expanding.set(state.expanding.get() | side);
            }
        }
        let original = (state.expanding.get() != Sides::BOTH).then(|| {
            self.cached(&state.unmapped, [value, mapped, constraint], || {
                let inference = [self.blank_inference(self.indexed(object, form.param))];
                self.infer(&inference, value, self.mapped_template(mapped), Priority::empty(), false);
                let ty = self.widen(self.all_candidates(&inference[0]).unwrap_or(self.unknown));
                self.guess_if(ty, missed_candidate(&inference[0]))
            })
        });
        state.unmapping_sources.borrow_mut().pop();
        state.unmapping_targets.borrow_mut().pop();
        state.expanding.set(outer);
        original
    }
}
