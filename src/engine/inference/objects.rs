//! Object types as targets. A member of the source is read only if the target's has a type parameter in it.

use super::candidates::{Walk, is_open_to_inference};
use crate::engine::relations::any_of;
use crate::types::{
    Answer, ElementKind, Flags, Key, Kind, Priority, PropertyFlags, SignatureKind, Source, Traits, TupleTarget, Type,
    Types,
};

impl<'a> Walk<'_, 'a> {
    pub fn visit_apparent(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<()> {
        // What the other parts of an intersection have is still worth having.
        match self.opaque_reason(source) {
            Some(stuck) if source.is(Flags::INTERSECTION) => self.miss(target, stuck),
            Some(stuck) => return Err(stuck),
            None => {}
        }
        let mut source = self.reduced(source);
        let keeps_form =
            self.priority.contains(Priority::NO_CONSTRAINTS) && source.is(Flags::INTERSECTION | Flags::INSTANTIABLE);
        if !keeps_form {
            let apparent = self.apparent(source)?;
            if apparent != source && !apparent.is(Flags::OBJECT | Flags::INTERSECTION) {
                self.visit(apparent, target);
                return Ok(());
            }
            source = apparent;
        }
        if source.is(Flags::OBJECT | Flags::INTERSECTION) {
            self.once(source, target, Self::visit_objects);
        }
        Ok(())
    }

    fn visit_objects(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<()> {
        if self.visit_same_reference(source, target)? {
            return Ok(());
        }
        if let Some(mapped) = target.mapped() {
            if self.is_generic_mapped(source) && self.is_generic_mapped(target) {
                self.visit(self.mapped_keys(source), self.mapped_keys(target));
                self.visit(self.mapped_template(source), self.mapped_template(target));
                if let Some((own, other)) = self.mapped_rename(source).zip(self.mapped_rename(target)) {
                    self.visit(own, other);
                }
                return Ok(());
            }
            if mapped.root.node.rename.is_none() && self.visit_mapped(source, target, self.mapped_keys(target))? {
                return Ok(());
            }
        }
        if self.is_array_or_tuple(source) && self.is_array_or_tuple(target) {
            return self.visit_lists(source, target);
        }
        if self.lacks_property_of(source, target, true)? && self.lacks_property_of(target, source, false)? {
            return Ok(());
        }
        for wanted in self.shape(target)?.properties {
            let Some(own) = self.property(source, wanted.key)? else { continue };
            let expected = self.type_if_present(self.force(wanted.ty), wanted.is_optional());
            if is_open_to_inference(expected) {
                self.visit(self.type_if_present(self.force(own.ty), own.is_optional()), expected);
            }
        }
        self.visit_signatures(source, target, SignatureKind::Call)?;
        self.visit_signatures(source, target, SignatureKind::Construct)?;
        self.visit_indexes(source, target)
    }

    /// An array lacks `0` and a readonly tuple lacks `push`, so nothing is inferred between those two.
    fn visit_lists(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<()> {
        let Some(wanted) = target.tuple() else {
            let starts_fixed =
                |own: &TupleTarget| own.elements.first().is_some_and(|it| it.kind == ElementKind::Required);
            if !(source.tuple().is_some_and(|own| own.is_readonly && starts_fixed(own)) && self.is_mutable_list(target))
            {
                self.visit(self.list_element(source)?, self.list_element(target)?);
            }
            return Ok(());
        };
        let cannot_fit = match source.tuple() {
            Some(own) => {
                !wanted.has(ElementKind::Variadic) && wanted.min_length > own.min_length
                    || !wanted.is_open() && (own.is_open() || wanted.fixed_length < own.fixed_length)
            }
            None => {
                let needs_first = wanted.elements.first().is_none_or(|first| first.kind == ElementKind::Required);
                needs_first && wanted.is_readonly && self.is_mutable_list(source)
            }
        };
        if cannot_fit { Ok(()) } else { self.visit_tuple(source, target, wanted) }
    }

    /// With `by_tag`, a property that has another literal type counts as lacking.
    fn lacks_property_of(&self, source: Type<'a>, target: Type<'a>, by_tag: bool) -> Answer<bool> {
        // The global object has itself as a property, which spares reading every global.
        let is_global = target.anonymous().is_some_and(|it| matches!(it.source, Source::GlobalThis));
        if is_global && self.property(source, Key::Text("globalThis"))?.is_none() {
            return Ok(true);
        }
        let required =
            self.properties(target)?.iter().filter(|it| !it.is(PropertyFlags::OPTIONAL | PropertyFlags::PARTIAL));
        let lacks_name = any_of(required.clone(), |wanted| Ok(self.property(source, wanted.key)?.is_none()))?;
        if lacks_name || !by_tag {
            return Ok(lacks_name);
        }
        any_of(required.filter(|wanted| !wanted.is(PropertyFlags::METHOD)), |wanted| {
            let tag = self.force(wanted.ty);
            if !tag.is(Flags::UNIT) {
                return Ok(false);
            }
            let Some(own) = self.property_type(source, wanted.key)? else { return Ok(true) };
            Ok(!own.known()?.is(Flags::ANY) && self.regular(own) != self.regular(tag))
        })
    }

    /// Whether `keys` is something to infer, so that the members need no look.
    fn visit_mapped(&mut self, source: Type<'a>, target: Type<'a>, keys: Type<'a>) -> Answer<bool> {
        self.spend(1)?;
        match keys.kind {
            Kind::Union(_) | Kind::Intersection(_) => {
                let members = if keys.is(Flags::UNION) { keys.alternatives() } else { keys.parts() };
                members.iter().try_fold(false, |found, &keys| Ok(self.visit_mapped(source, target, keys)? || found))
            }
            // `{ [P in keyof T]: Box<T[P]> }`
            Kind::Keyof(object) => {
                if self.inference_for(object).is_some_and(|inference| !inference.is_fixed.get())
                    && let Some(original) = self.reverse_mapped(source, target, keys)?
                {
                    let priority = match source.has(Traits::NOT_INFERRABLE) {
                        true => Priority::PARTIAL_HOMOMORPHIC_MAPPED,
                        false => Priority::HOMOMORPHIC_MAPPED,
                    };
                    self.visit_with(priority, original, object);
                }
                object.known().map(|_| true)
            }
            // `{ [P in K]: V }`
            Kind::Param(_) => {
                let properties = self.properties(source)?;
                let own_keys = match source.has(Traits::PATTERN) {
                    true => self.union(&properties.iter().map(|property| self.key_type(property)).collect::<Types>()),
                    false => self.keyof(source),
                };
                self.visit_with(Priority::MAPPED_CONSTRAINT, own_keys, keys);
                let engine = self.engine;
                if let Some(constraint) = self.param_constraint(keys)?
                    && engine.deeper(|| self.visit_mapped(source, target, constraint))?
                {
                    return Ok(true);
                }
                let template = self.mapped_template(target);
                if is_open_to_inference(template) {
                    let mut values: Types = properties.iter().map(|property| self.force(property.ty)).collect();
                    // An enum's way back from numbers to names is none of its values.
                    if !matches!(source.anonymous().map(|it| it.source), Some(Source::Value(_))) {
                        values.extend(self.indexes(source)?.iter().map(|index| index.ty));
                    }
                    self.visit(self.union(&values), template);
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn visit_indexes(&mut self, source: Type<'a>, target: Type<'a>) -> Answer<()> {
        let are_mapped = source.mapped().is_some() && target.mapped().is_some();
        let priority = if are_mapped { Priority::HOMOMORPHIC_MAPPED } else { Priority::empty() };
        let wanted = self.indexes(target)?.iter().filter(|index| is_open_to_inference(index.ty));
        for index in wanted.clone() {
            if !self.has_inferable_index(source) {
                break;
            }
            let mut values = Types::new();
            for property in self.properties(source)? {
                if self.index_covers(index, property)? {
                    let ty = self.force(property.ty);
                    values.push(match (property.is_optional(), self.options.exact_optional_property_types) {
                        (true, false) => self.without_undefined(ty),
                        (is_optional, _) => self.type_if_present(ty, is_optional),
                    });
                }
            }
            for own in self.indexes(source)? {
                values.extend(self.is_applicable_index(own.key, index.key)?.then_some(own.ty));
            }
            if !values.is_empty() {
                self.visit_with(priority, self.union(&values), index.ty);
            }
        }
        for index in wanted {
            if let Some(own) = self.applicable_index(source, index.key)? {
                self.visit_with(priority, own.ty, index.ty);
            }
        }
        Ok(())
    }
}
