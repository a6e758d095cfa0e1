//! What a contextual type expects of a literal's properties and elements.

use super::context::{Expected, Wanted};
use super::{Mode, Site};
use crate::engine::Engine;
use crate::engine::members::is_numeric_name;
use crate::engine::memo::address;
use crate::syntax::ast::{Expr, ExprKind, KeyKind, Property, PropertyKind};
use crate::types::{Answer, ElementKind, Flags, Key, Kind, Type, Types};

impl<'a> Engine<'a> {
    pub(super) fn expected_property(
        &self,
        literal: Site<'a>,
        property: &'a Property<'a>,
        wanted: Wanted,
    ) -> Expected<'a> {
        let Some(object) = self.apparent_context(literal, wanted)? else { return Ok(None) };
        if let Some(key) = self.key_of_name(&property.key, literal.scope)? {
            return self.context_property(object, key);
        }
        let key = self.type_of_name(&property.key, literal.scope);
        self.map_context(object, |it| Ok(self.applicable_index(it, key)?.map(|index| index.ty)))
    }

    pub(super) fn context_property(&self, ty: Type<'a>, key: Key<'a>) -> Expected<'a> {
        self.map_context(ty, |member| {
            let objects = || member.parts().iter().copied().filter(|part| part.is(Flags::OBJECT | Flags::OPAQUE));
            let (mut types, mut is_declared) = (Types::new(), false);
            for part in objects() {
                let own = self.declared_in_context(part, key)?;
                is_declared |= own.is_some() && !self.is_generic_mapped(part);
                types.extend(own);
            }
            for part in objects().filter(|part| !is_declared && !self.is_generic_mapped(*part)) {
                types.extend(self.indexed_in_context(part, key)?);
            }
            Ok(match &types[..] {
                [] => None,
                [only] => Some(*only),
                // An `any` would swallow what the others expect.
                all => Some(self.intersection(
                    &all.iter().map(|&it| if it.is(Flags::ANY) { self.unknown } else { it }).collect::<Types>(),
                )),
            })
        })
    }

    fn declared_in_context(&self, object: Type<'a>, key: Key<'a>) -> Expected<'a> {
        if self.is_generic_mapped(object) && self.only_filters_keys(object)? {
            let (name, keys) = (self.type_of_key(key), self.mapped_keys(object));
            let filters = keys.parts().iter().copied().chain(self.mapped_rename(object));
            for filter in filters {
                if self.excludes(filter, name)? {
                    return Ok(None);
                }
            }
            let is_covered = self.is_assignable(name, self.base_constraint_or_type(keys)?)?;
            return Ok(is_covered.then(|| self.substitute_mapped(object, name)));
        }
        Ok(match self.property(object, key)? {
            Some(property) if property.ty.memo.is_open() => None,
            Some(property) if property.is_optional() => Some(self.without_missing(self.force(property.ty))),
            found => found.map(|property| self.force(property.ty)),
        })
    }

    /// Whether `keys` is an `Exclude<…, Names>` that leaves out `name`.
    fn excludes(&self, keys: Type<'a>, name: Type<'a>) -> Answer<bool> {
        let Kind::Conditional(conditional) = keys.kind else { return Ok(false) };
        Ok(self.then_type(keys).is(Flags::NEVER)
            && self.otherwise_type(keys) == conditional.check
            && self.is_assignable(name, conditional.extends)?)
    }

    /// Whether a mapped type's `as`, if it has one, renames nothing.
    fn only_filters_keys(&self, mapped: Type<'a>) -> Answer<bool> {
        match (self.mapped_rename(mapped), mapped.mapped()) {
            (Some(rename), Some(own)) => self.is_assignable(rename, own.param),
            _ => Ok(true),
        }
    }

    fn indexed_in_context(&self, object: Type<'a>, key: Key<'a>) -> Expected<'a> {
        if let Some(tuple) = object.tuple().filter(|_| key.text().is_some_and(is_numeric_name))
            && let Some(rest) = self.tuple_slice_element(object, tuple.fixed_length, 0)
        {
            return Ok(Some(rest));
        }
        if self.indexes(object)?.is_empty() {
            return Ok(None);
        }
        Ok(self.applicable_index(object, self.type_of_key(key))?.map(|index| index.ty))
    }

    pub(super) fn expected_element(&self, list: Type<'a>, elements: &[&'a Expr<'a>], index: usize) -> Expected<'a> {
        let is_spread = |element: &&Expr| matches!(element.kind, ExprKind::Spread(_));
        let has_tuple = list.alternatives().iter().any(|it| !self.is_array(*it));
        let find = || elements.iter().position(is_spread).zip(elements.iter().rposition(is_spread));
        let spreads = match elements.len() {
            _ if !has_tuple => None,
            ..32 => find(),
            _ => self.cached(&self.expressions.spreads, address(elements[0]), find),
        };
        self.map_context(list, |it| self.element_in_context(it, index, elements.len(), spreads))
    }

    /// `spreads` are the places of the first and the last spread among the `length` elements.
    pub(in crate::engine) fn element_in_context(
        &self,
        list: Type<'a>,
        index: usize,
        length: usize,
        spreads: Option<(usize, usize)>,
    ) -> Expected<'a> {
        if let Some(element) = self.array_element(list) {
            return Ok(Some(element));
        }
        let is_before_spreads = spreads.is_none_or(|(first, _)| index < first);
        let Some(tuple) = list.tuple() else {
            let name = Key::Text(self.arena.alloc_str(&index.to_string()));
            if is_before_spreads && let Some(found) = self.context_property(list, name)? {
                return Ok(Some(found));
            }
            return Ok(self.iteration_types(list, false)?.map(|iteration| iteration.yielded));
        };
        let types = self.arguments(list)?;
        if is_before_spreads && index < tuple.fixed_length {
            return Ok(Some(self.without_missing(types[index])));
        }
        let from_end = if spreads.is_none_or(|(_, last)| index > last) { length - index } else { 0 };
        let is_fixed =
            |element: &&crate::types::Element| matches!(element.kind, ElementKind::Required | ElementKind::Optional);
        let fixed_at_end =
            if from_end > 0 && tuple.is_open() { tuple.elements.iter().rev().take_while(is_fixed).count() } else { 0 };
        if from_end > 0 && from_end <= fixed_at_end {
            return Ok(Some(types[types.len() - from_end]));
        }
        let (start, skipped) = match spreads {
            Some((first, last)) => (tuple.fixed_length.min(first), fixed_at_end.min(length - last)),
            None => (tuple.fixed_length, fixed_at_end),
        };
        Ok(self.tuple_slice_element(list, start, skipped))
    }

    /// The members of an expected union that a literal's tags, and the optional ones that it lacks, leave.
    pub(super) fn discriminated(
        &self,
        union: Type<'a>,
        properties: &'a [Property<'a>],
        site: Site<'a>,
    ) -> Answer<Type<'a>> {
        let Kind::Union(members) = union.kind else { return Ok(union) };
        if members.types.iter().filter(|it| !it.is(Flags::PRIMITIVE)).nth(1).is_none() {
            return Ok(union);
        }
        self.cached(&self.expressions.discriminated, (address(site.expr), union), || {
            let mut tags = Vec::<(Key, Type)>::new();
            for property in properties.iter().filter(|it| it.kind == PropertyKind::Value && may_be_tag(it.value)) {
                let key = Key::Text(property.key.name);
                if !matches!(property.key.kind, KeyKind::Computed(_)) && self.is_discriminant(union, key)? {
                    let value = Site::new(property.value, site.scope, super::Parent::Expected(Some(self.any)));
                    tags.push((key, self.check(value, Mode::SKIP_CONTEXT_SENSITIVE)));
                }
            }
            for optional in self.properties(union)?.iter().filter(|it| it.is_optional()) {
                let is_given = properties.iter().any(|it| Key::Text(it.key.name) == optional.key);
                if !is_given && self.is_discriminant(union, optional.key)? {
                    tags.push((optional.key, self.undefined));
                }
            }
            let getters: Vec<_> = tags.iter().map(|&(_, ty)| move || ty).collect();
            let tags: Vec<_> =
                tags.iter().zip(&getters).map(|(&(key, _), get)| (key, get as &dyn Fn() -> Type<'a>)).collect();
            self.discriminate(union, &tags)
        })
    }
}

fn may_be_tag(value: &Expr) -> bool {
    match value.kind {
        ExprKind::Literal(_) | ExprKind::Null | ExprKind::Ident(_) | ExprKind::Template(_) => true,
        ExprKind::Member(access) => access.index.is_none() && may_be_tag(access.object),
        ExprKind::Paren(inner) => may_be_tag(inner),
        _ => false,
    }
}
