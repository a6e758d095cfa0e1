//! The members of a mapped type. The type of each property waits until it is asked for.

use super::keys::is_public;
use super::mapped::keyof_operand;
use super::unions::{Members, Reduction};
use crate::base::Stuck;
use crate::engine::Engine;
use crate::types::{Answer, Flags, Index, Key, Kind, Lazy, Property, PropertyFlags, Shape, Type, Types};
use rustc_hash::FxHashMap;

/// A key that is mapped, and the property that it takes its modifiers from.
type Source<'a> = (Type<'a>, Option<&'a Property<'a>>);

/// A property to be. With `as`, several keys may lead to it.
struct Entry<'a> {
    key: Key<'a>,
    name: Type<'a>,
    sources: Types<'a>,
    model: Option<&'a Property<'a>>,
}

impl<'a> Engine<'a> {
    pub fn mapped_shape(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        let node = ty.known()?.mapped().ok_or(Stuck::Complex)?.root.node;
        let sources = self.mapped_sources(ty)?;
        self.spend(sources.len() / 4)?;
        let mut entries: Vec<Entry> = Vec::with_capacity(sources.len());
        let (mut places, mut indexes) = (FxHashMap::default(), Vec::new());
        for (source, model) in sources {
            let names = self.mapped_name(ty, source);
            if let Some(stuck) = self.opaque_reason(names) {
                return Err(stuck);
            }
            for &name in names.alternatives() {
                let Some(key) = self.key_of_type(name) else {
                    self.add_mapped_index(ty, source, name, &mut indexes)?;
                    continue;
                };
                let at = *places.entry(key).or_insert(entries.len());
                match entries.get_mut(at) {
                    Some(entry) => entry.sources.push(source),
                    None => entries.push(Entry { key, name, sources: smallvec::smallvec![source], model }),
                }
            }
        }
        // The docs of `name` are not those of `getName`. A translation renames only what it has documented itself.
        let renaming_keeps_docs = ty.mapped().is_some_and(|it| it.root.env.scope.file.parsed.language.is_translated);
        let property = |Entry { key, name, sources, model }: Entry<'a>| {
            let had = |flag| model.is_some_and(|model| model.is(flag));
            let is_optional = node.optional.unwrap_or_else(|| had(PropertyFlags::OPTIONAL));
            let strips_optional = self.options.strict_null_checks && !is_optional && had(PropertyFlags::OPTIONAL);
            let mut flags = PropertyFlags::empty();
            flags.set(PropertyFlags::OPTIONAL, is_optional);
            flags.set(PropertyFlags::READONLY, node.readonly.unwrap_or_else(|| model.is_some_and(is_readonly)));
            flags.set(PropertyFlags::NUMERIC, name.is(Flags::NUMBER_LITERAL));
            let slot = self.slot(Lazy::Mapped { owner: ty, key: self.union(&sources), is_optional, strips_optional });
            &*self.arena.alloc(Property {
                key_type: name.is(Flags::ENUM_LITERAL).then_some(name),

                origin: model
                    .filter(|model| model.key == key || renaming_keeps_docs)
                    .map(|model| model.origin)
                    .unwrap_or_default(),
                ..Property::new(key, flags, slot)
            })
        };
        Ok(Shape::new(self.arena, &entries.into_iter().map(property).collect::<Vec<_>>(), &[], &[], &indexes))
    }

    /// For `[K in keyof T]` they come from the members of `T`: `keyof` would lose `"a"` in `"a" | string`.
    pub(super) fn mapped_sources(&self, ty: Type<'a>) -> Answer<Vec<Source<'a>>> {
        let model = self.apparent(self.mapped_modifiers(ty).known()?)?;
        if ty.mapped().is_some_and(|mapped| keyof_operand(mapped.root).is_some()) {
            if model.is(Flags::ANY) {
                return Ok(vec![(self.string, None)]);
            }
            let properties = self.properties(model)?.iter().filter(|property| is_public(property));
            let indexes = self.indexes(model)?.iter().map(|index| (index.key, None));
            return Ok(properties.map(|&property| (self.key_type(property), Some(property))).chain(indexes).collect());
        }
        let keys = self.mapped_keys(ty);
        if let Some(stuck) = self.opaque_reason(keys) {
            return Err(stuck);
        }
        let source = |&key: &Type<'a>| match self.key_of_type(key) {
            Some(name) if !model.is(Flags::TOP) => Ok((key, self.property(model, name)?)),
            _ => Ok((key, None)),
        };
        self.certain_keys(keys).known()?.alternatives().iter().map(source).collect()
    }

    /// The keys that a generic type stands for whatever its arguments are.
    fn certain_keys(&self, keys: Type<'a>) -> Type<'a> {
        if !self.is_generic_index(keys) {
            return keys;
        }
        self.or_stuck(self.deeper(|| {
            Ok(match keys.kind {
                Kind::Keyof(object) => self.certain_keys_of(self.apparent(object)?),
                Kind::Conditional(conditional) if conditional.root.is_distributive => {
                    let check = self.certain_keys(conditional.check);
                    if check == conditional.check { keys } else { self.conditional_for(conditional, check, false) }
                }
                Kind::Union(_) => self.map_alternatives(keys, Reduction::None, &mut |key| self.certain_keys(key)),
                Kind::Intersection(parts) => {
                    self.intersection(&parts.iter().map(|&part| self.certain_keys(part)).collect::<Members>())
                }
                _ => keys,
            })
        }))
    }

    fn certain_keys_of(&self, object: Type<'a>) -> Type<'a> {
        let Some(tuple) = object.tuple().filter(|_| self.is_generic_tuple(object)) else { return self.keyof(object) };
        let positions = (0..tuple.fixed_length).map(|at| self.string_literal(self.number_key(at as f64)));
        self.union(&positions.chain([self.keyof(self.array_with(self.any, tuple.is_readonly))]).collect::<Members>())
    }

    fn add_mapped_index(
        &self,
        ty: Type<'a>,
        source: Type<'a>,
        name: Type<'a>,
        indexes: &mut Vec<Index<'a>>,
    ) -> Answer<()> {
        let key = match name.flags {
            flags if flags.intersects(Flags::ANY | Flags::STRING) => self.string,
            flags if flags.intersects(Flags::NUMBER | Flags::ENUM) => self.number,
            _ if self.can_key_an_index(name) => name,
            _ => return Ok(()),
        };
        let value = self.part_for_key(ty, source, |generic| self.mapped_template(generic));
        let is_readonly = match ty.mapped().and_then(|mapped| mapped.root.node.readonly) {
            Some(is_readonly) => is_readonly,
            None => {
                self.applicable_index(self.apparent(self.mapped_modifiers(ty))?, name)?.is_some_and(|it| it.is_readonly)
            }
        };
        match indexes.iter_mut().find(|index| index.key == key) {
            Some(index) => *index = Index::new(key, self.union(&[index.ty, value]), index.is_readonly || is_readonly),
            None => indexes.push(Index::new(key, value, is_readonly)),
        }
        Ok(())
    }

    fn can_key_an_index(&self, ty: Type<'a>) -> bool {
        let is_key =
            |&part: &Type<'a>| part.is(Flags::STRING | Flags::NUMBER | Flags::SYMBOL) || self.is_pattern_literal(part);
        ty.parts().iter().any(is_key) && !self.is_generic(ty)
    }

    pub fn mapped_property_type(
        &self,
        owner: Type<'a>,
        key: Type<'a>,
        is_optional: bool,
        strips_optional: bool,
    ) -> Type<'a> {
        let value = self.part_for_key(owner, key, |generic| self.mapped_template(generic));
        if is_optional && !self.may_be(value, Flags::VOID_LIKE) {
            return self.with_missing(value);
        }
        if strips_optional { self.when_present(value) } else { value }
    }
}

pub(super) fn is_readonly(property: &Property) -> bool {
    property.is(PropertyFlags::READONLY) || property.flags & PropertyFlags::ACCESSOR == PropertyFlags::GETTER
}
