//! The properties, signatures and index signatures of a type. A property is found by its name alone wherever a type
//! can be large: an instance, a module, a union or an intersection.

mod by_name;
mod combined;
mod combined_signatures;
mod entities;
mod instances;
mod parameters;
mod reduction;
mod signatures;
mod written;

use super::cache::Cache;
use super::{Engine, Site};
use crate::base::Stuck;
use crate::syntax::literals::number_text;
use crate::types::{
    Answer, Flags, Index, Key, Kind, Mapper, Property, Shape, Signature, SignatureKind, Source, Traits, Type, Types,
};
pub(super) use by_name::NameIndex;

type Lookup<'a> = Answer<Option<&'a Property<'a>>>;

#[derive(Default)]
pub(super) struct State<'a> {
    properties: Cache<(Type<'a>, Key<'a>), Lookup<'a>>,
    /// What a class or an interface declares itself, by the address of its parts.
    declared: Cache<(usize, Key<'a>), Lookup<'a>>,
    /// Shapes with no properties, for the types whose properties are not all needed.
    unnamed: Cache<Type<'a>, Answer<&'a Shape<'a>>>,
    mappers: Cache<Type<'a>, Mapper<'a>>,
    bases: Cache<Type<'a>, Answer<&'a [Type<'a>]>>,
    apparent: Cache<Type<'a>, Answer<Type<'a>>>,
    reduced: Cache<Type<'a>, Type<'a>>,
    /// By the address of a function's scope or of a written signature.
    signatures: Cache<usize, &'a Signature<'a>>,
    signature_types: Cache<usize, Type<'a>>,
}

/// Whether a name is a number as JavaScript prints it.
pub fn is_numeric_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | 'I' | 'N'))
        && name.parse::<f64>().is_ok_and(|number| number_text(number) == name)
}

impl<'a> Engine<'a> {
    /// All the members of an object type, a union or an intersection. Any other known type has none.
    pub fn shape(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        let shape = self.memoized(&ty.data().shape, || self.create_shape(ty));
        // With `T extends { [K in keyof T]: … }`, the mapped type looks for its modifiers in itself, and finds none.
        if shape.is_err() && ty.shape.is_open() && ty.mapped().is_some() { Ok(self.empty_shape) } else { shape }
    }

    fn create_shape(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        match ty.known()?.kind {
            Kind::Reference(_) => self.instance_shape(ty),
            Kind::Mapped(_) => self.mapped_shape(ty),
            Kind::Union(_) | Kind::Intersection(_) => self.combined_shape(ty),
            Kind::Anonymous(anonymous) => {
                if let Some((original, mapper)) = anonymous.instance_of {
                    return Ok(self.instantiate_shape(self.shape(original)?, mapper));
                }
                match anonymous.source {
                    Source::Built(shape, _) => Ok(shape),
                    Source::Node(node, env) => self.written_shape(node, env),
                    Source::Signatures(signatures) => Ok(self.shape_of_signatures(signatures)),
                    Source::Value(symbol) => self.entity_shape(ty, symbol),
                    Source::ReverseMapped(reversed) => self.reverse_mapped_shape(reversed),
                    Source::GlobalThis => self.global_shape(),
                }
            }
            _ => Ok(self.empty_shape),
        }
    }

    fn shape_of_signatures(&self, signatures: &[&'a Signature<'a>]) -> &'a Shape<'a> {
        match signatures.first() {
            Some(first) if first.is(crate::types::SignatureFlags::CONSTRUCT) => {
                Shape::new(self.arena, &[], &[], signatures, &[])
            }
            _ => Shape::new(self.arena, &[], signatures, &[], &[]),
        }
    }

    /// A shape that has at least the type's signatures and index signatures.
    fn unnamed_members(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        if let Some(shape) = ty.shape.get() {
            return Ok(shape);
        }
        let cached =
            |work: &dyn Fn() -> Answer<&'a Shape<'a>>| self.cached(&self.members.unnamed, ty, || self.deeper(work));
        match ty.kind {
            Kind::Reference(_) => cached(&|| self.unnamed_instance_members(ty)),
            Kind::Union(_) | Kind::Intersection(_) => cached(&|| self.unnamed_combined_members(ty)),
            Kind::Anonymous(anonymous) => match (anonymous.source, anonymous.instance_of) {
                (Source::Value(_), Some((original, mapper))) => {
                    cached(&|| Ok(self.instantiate_shape(self.unnamed_members(original)?, mapper)))
                }
                (Source::Value(symbol), None) => cached(&|| self.unnamed_entity_members(symbol)),
                (Source::GlobalThis, _) => Ok(self.empty_shape),
                _ => self.shape(ty),
            },
            _ => self.shape(ty),
        }
    }

    pub fn properties(&self, ty: Type<'a>) -> Answer<&'a [&'a Property<'a>]> {
        Ok(self.shape(self.reduced_apparent(ty)?)?.properties)
    }

    pub fn signatures(&self, ty: Type<'a>, kind: SignatureKind) -> Answer<&'a [&'a Signature<'a>]> {
        Ok(self.unnamed_members(self.reduced_apparent(ty)?)?.signatures(kind))
    }

    pub fn indexes(&self, ty: Type<'a>) -> Answer<&'a [Index<'a>]> {
        Ok(self.unnamed_members(self.reduced_apparent(ty)?)?.indexes)
    }

    /// A property of an object type, without those that every object or function has.
    pub fn own_property(&self, ty: Type<'a>, key: Key<'a>) -> Lookup<'a> {
        if !ty.known()?.is(Flags::OBJECT) {
            return Ok(None);
        }
        if let Some(shape) = ty.shape.get() {
            return Ok(shape.property(key));
        }
        let cached =
            |work: &dyn Fn() -> Lookup<'a>| self.cached(&self.members.properties, (ty, key), || self.deeper(work));
        match ty.kind {
            Kind::Reference(_) => cached(&|| self.instance_property(ty, key)),
            Kind::Anonymous(anonymous) => match (anonymous.source, anonymous.instance_of) {
                (Source::Value(_), Some((original, mapper))) => {
                    cached(&|| Ok(self.own_property(original, key)?.map(|it| self.instantiate_property(it, mapper))))
                }
                (Source::Value(symbol), None) => cached(&|| self.entity_property(symbol, key)),
                (Source::GlobalThis, _) => cached(&|| self.global_property(key)),
                _ => Ok(self.shape(ty)?.property(key)),
            },
            _ => Ok(self.shape(ty)?.property(key)),
        }
    }

    pub fn property(&self, ty: Type<'a>, key: Key<'a>) -> Lookup<'a> {
        let ty = self.reduced_apparent(ty)?;
        if ty.is(Flags::COMPOSITE) {
            return Ok(self.combined_property(ty, key)?.filter(|it| !it.is(crate::types::PropertyFlags::PARTIAL)));
        }
        match self.own_property(ty, key)? {
            None if ty.is(Flags::OBJECT) => self.common_property(ty, key),
            found => Ok(found),
        }
    }

    /// A property that the type has only by being an object or a function.
    fn common_property(&self, ty: Type<'a>, key: Key<'a>) -> Lookup<'a> {
        let members = self.unnamed_members(ty)?;
        let is_strict = self.options.strict_bind_call_apply;
        let function = match (members.calls, members.constructs) {
            ([], []) if ty != self.any_function => None,
            ([_, ..], _) if is_strict => self.global_target("CallableFunction"),
            ([], [_, ..]) if is_strict => self.global_target("NewableFunction"),
            _ => self.global_target("Function"),
        };
        for target in function.into_iter().chain(self.global_target("Object")) {
            if let Some(found) = self.own_property(self.own_instance(target), key)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub fn property_type(&self, ty: Type<'a>, key: Key<'a>) -> Answer<Option<Type<'a>>> {
        Ok(self.property(ty, key)?.map(|property| self.force(property.ty)))
    }

    pub fn property_or_index_type(&self, ty: Type<'a>, key: Key<'a>) -> Answer<Option<Type<'a>>> {
        match self.property_type(ty, key)? {
            None => Ok(self.index_for_key(ty, key)?.map(|index| self.with_missing(index.ty))),
            found => Ok(found),
        }
    }

    pub fn index_with_key(&self, ty: Type<'a>, key: Type<'a>) -> Answer<Option<Index<'a>>> {
        Ok(self.indexes(ty)?.iter().copied().find(|index| index.key == key))
    }

    pub fn index_for_key(&self, ty: Type<'a>, key: Key<'a>) -> Answer<Option<Index<'a>>> {
        if self.indexes(ty)?.is_empty() {
            return Ok(None);
        }
        self.applicable_index(ty, key.text().map_or(self.symbol, |text| self.string_literal(text)))
    }

    /// The index signatures that cover `key`, as one. That for `string` counts only if no other does.
    pub fn applicable_index(&self, ty: Type<'a>, key: Type<'a>) -> Answer<Option<Index<'a>>> {
        let (mut for_strings, mut fitting) = (None, smallvec::SmallVec::<[Index; 2]>::new());
        for index in self.indexes(ty)? {
            if index.key == self.string {
                for_strings = Some(*index);
            } else if self.is_applicable_index(key, index.key)? {
                fitting.push(*index);
            }
        }
        Ok(match (&fitting[..], for_strings) {
            ([], Some(index)) => self.is_applicable_index(key, self.string)?.then_some(index),
            ([], None) => None,
            ([only], _) => Some(*only),
            (all, _) => {
                let ty = self.intersection(&all.iter().map(|index| index.ty).collect::<Types>());
                Some(Index::new(self.unknown, ty, all.iter().all(|index| index.is_readonly)))
            }
        })
    }

    pub fn is_applicable_index(&self, source: Type<'a>, key: Type<'a>) -> Answer<bool> {
        let is_numeric = || match source.kind {
            Kind::Literal(&crate::types::LiteralType { value: crate::base::Literal::String(text), .. }) => {
                is_numeric_name(text)
            }
            Kind::Template(template) => template.texts == ["", ""] && template.types[0] == self.number,
            _ => false,
        };
        Ok((key == self.number && is_numeric())
            || self.is_assignable(source, key)?
            || (key == self.string && self.is_assignable(source, self.number)?))
    }

    #[inline]
    fn reduced_apparent(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        Ok(self.reduced(self.apparent(self.reduced(ty))?))
    }

    /// The type whose members a value of this type has.
    #[inline]
    pub fn apparent(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        match ty.kind {
            Kind::Reference(_) | Kind::Anonymous(_) => Ok(ty),
            _ => self.cached(&self.members.apparent, ty, || self.deeper(|| self.apparent_for(ty, ty))),
        }
    }

    fn apparent_for(&self, ty: Type<'a>, this: Type<'a>) -> Answer<Type<'a>> {
        let base =
            if ty.is(Flags::INSTANTIABLE) { self.base_constraint(ty.known()?)?.unwrap_or(self.unknown) } else { ty };
        let global = |name| Ok(self.global_type(name, &[]));
        match base.known()?.kind {
            Kind::Mapped(_) => self.apparent_mapped(base),
            Kind::Reference(_) if base != ty => Ok(self.with_this(base, this)),
            Kind::Intersection(parts) => {
                let of_part = |part: &Type<'a>| match part.kind {
                    Kind::Reference(_) => self.with_this(*part, this),
                    _ => self.apparent_for(*part, this).unwrap_or(*part),
                };
                Ok(self.intersection(&parts.iter().map(of_part).collect::<Types>()))
            }
            _ if base.is(Flags::STRING_LIKE) => global("String"),
            _ if base.is(Flags::NUMBER_LIKE) => global("Number"),
            _ if base.is(Flags::BIGINT_LIKE) => global("BigInt"),
            _ if base.is(Flags::BOOLEAN_LIKE) => global("Boolean"),
            _ if base.is(Flags::SYMBOL_LIKE) => global("Symbol"),
            _ if base.is(Flags::KEYOF) => Ok(self.union(&[self.string, self.number, self.symbol])),
            _ if base.is(Flags::NON_PRIMITIVE) => Ok(self.empty_object),
            _ if base.is(Flags::UNKNOWN) && !self.options.strict_null_checks => Ok(self.empty_object),
            _ => Ok(base),
        }
    }

    /// `{ [K in keyof T]: … }` is an array if `T` can only be one.
    fn apparent_mapped(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        let mapped = ty.mapped().ok_or(Stuck::Complex)?;
        let original = mapped.instance_of.map_or(ty, |(original, _)| original);
        let Some(variable) = self.homomorphic_variable(original).filter(|_| mapped.root.node.rename.is_none()) else {
            return Ok(ty);
        };
        let source = self.mapped_modifiers(ty);
        let bound = match source.kind {
            Kind::Mapped(_) if self.is_generic_mapped(source) => self.apparent(source)?,
            _ => self.base_constraint_or_type(source)?,
        };
        let is_list = |it: &Type<'a>| it.parts().iter().all(|part| self.is_array_or_tuple(*part));
        if bound.is(Flags::NEVER) || !bound.alternatives().iter().all(is_list) {
            return Ok(ty);
        }
        let first = self.mapper(&[variable], &[bound]);
        let mapper =
            mapped.instance_of.map_or(first, |(_, rest)| self.arena.alloc(crate::types::Mapping::Merged(first, rest)));
        Ok(self.instantiate(original, mapper))
    }

    /// An object type that uses no type parameter of its own.
    pub fn object_type(&self, shape: &'a Shape<'a>) -> Type<'a> {
        self.anonymous(Source::Built(shape, 0), &[], Traits::empty(), None)
    }

    /// An object type that the code at `site` makes.
    pub fn literal_object(&self, shape: &'a Shape<'a>, traits: Traits, site: Site<'a>, identity: usize) -> Type<'a> {
        let may_have_params = |slot: &crate::types::Slot| slot.memo.get().is_none_or(|ty| ty.has(Traits::HAS_PARAMS));
        let is_closed = shape.indexes.is_empty() && !shape.properties.iter().any(|it| may_have_params(it.ty));
        let outer = if is_closed { &[] } else { self.outer_params(site.scope) };
        self.anonymous(Source::Built(shape, identity), outer, traits, None)
    }

    /// Another object of the same origin as `like`.
    pub fn with_shape(&self, like: Type<'a>, shape: &'a Shape<'a>, traits: Traits) -> Type<'a> {
        let (mut identity, mut outer) = (0, Types::new());
        if let Some(anonymous) = like.anonymous() {
            identity = if let Source::Built(_, identity) = anonymous.source { identity } else { 0 };
            for &param in anonymous.outer {
                self.params_in(
                    self.instantiate_with(param, anonymous.instance_of.map(|(_, mapper)| mapper)),
                    &mut outer,
                );
            }
        }
        self.anonymous(Source::Built(shape, identity), self.list(&outer), traits, None)
    }

    /// Adds the type parameters that instantiating `ty` would ask for.
    pub fn params_in(&self, ty: Type<'a>, found: &mut Types<'a>) {
        if !ty.has(Traits::HAS_PARAMS) || self.spend(1).is_err() {
            return;
        }
        if ty.is(Flags::PARAM) && !found.contains(&ty) {
            found.push(ty);
        }
        let mut all = |types: &[Type<'a>], mapper: Option<Mapper<'a>>| {
            types.iter().for_each(|&inner| self.params_in(self.instantiate_with(inner, mapper), found));
        };
        let mapper_of = |instance_of: Option<(Type<'a>, Mapper<'a>)>| instance_of.map(|(_, mapper)| mapper);
        match ty.kind {
            Kind::Union(union) => all(union.types, None),
            Kind::Intersection(types) | Kind::Template(&crate::types::Template { types, .. }) => all(types, None),
            Kind::Reference(it) if it.deferred.is_some() => all(it.outer, mapper_of(it.instance_of)),
            Kind::Reference(it) => all(it.arguments.get().unwrap_or_default(), None),
            Kind::Anonymous(it) => all(it.outer, mapper_of(it.instance_of)),
            Kind::Mapped(it) => all(it.root.outer, mapper_of(it.instance_of)),
            Kind::Conditional(it) => all(it.root.outer, it.mapper),
            Kind::Indexed(object, index) => all(&[object, index], None),
            Kind::External(external) => all(external.arguments, None),
            Kind::Keyof(inner)
            | Kind::StringMapping(_, inner)
            | Kind::NoInfer(inner)
            | Kind::EvolvingArray(inner)
            | Kind::Guess(inner, _) => all(&[inner], None),
            Kind::Param(_) | Kind::Intrinsic(_) | Kind::Literal(_) | Kind::ComputedEnum(_) | Kind::UniqueSymbol(_) => {}
        }
    }

    pub fn single_signature(
        &self,
        ty: Type<'a>,
        kind: SignatureKind,
        allow_members: bool,
    ) -> Answer<Option<&'a Signature<'a>>> {
        if !ty.is(Flags::OBJECT) {
            return Ok(None);
        }
        let members = self.unnamed_members(ty)?;
        let ([only], 1) = (members.signatures(kind), members.calls.len() + members.constructs.len()) else {
            return Ok(None);
        };
        Ok((allow_members || (members.indexes.is_empty() && self.shape(ty)?.properties.is_empty())).then_some(*only))
    }

    /// Whether its known properties are all that it has, so that they can stand for an index signature.
    pub fn has_inferable_index(&self, ty: Type<'a>) -> bool {
        let has_no_signatures =
            || self.unnamed_members(ty).is_ok_and(|it| it.calls.is_empty() && it.constructs.is_empty());
        match ty.kind {
            Kind::Intersection(parts) => parts.iter().all(|part| self.has_inferable_index(*part)),
            Kind::Mapped(_) => true,
            Kind::Anonymous(anonymous) => match anonymous.source {
                Source::ReverseMapped(reversed) => self.has_inferable_index(reversed.source),
                Source::Value(_) | Source::Node(..) | Source::Built(..) | Source::GlobalThis => has_no_signatures(),
                Source::Signatures(_) => false,
            },
            _ => false,
        }
    }
}
