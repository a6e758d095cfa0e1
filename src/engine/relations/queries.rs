//! Questions that are built on the relations, and the small tests that relations and inference share.

use super::{all_of, any_of};
use crate::base::Stuck;
use crate::engine::Engine;
use crate::syntax::types::TypeNode;
use crate::types::{Answer, ElementKind, Flags, Index, Key, Kind, Property, Source, Target, Type, Types};

impl<'a> Engine<'a> {
    /// By `extends` clauses and not by structure, as `instanceof` asks.
    pub fn is_derived_from(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        let is_object = source.is(Flags::OBJECT | Flags::NON_PRIMITIVE);
        self.deeper(|| match (source.kind, target.kind) {
            (Kind::Union(union), _) => all_of(union.types, |&member| self.is_derived_from(member, target)),
            (_, Kind::Union(union)) => any_of(union.types, |&member| self.is_derived_from(source, member)),
            (Kind::Intersection(parts), _) => any_of(parts, |&part| self.is_derived_from(part, target)),
            _ if source == target && source.is(Flags::OPAQUE) => Ok(true),
            _ if source.known()?.is(Flags::INSTANTIABLE_NON_PRIMITIVE) => {
                self.is_derived_from(self.base_constraint(source)?.unwrap_or(self.unknown), target)
            }
            _ if !is_object => Ok(false),
            _ if self.is_empty_anonymous(target.known()?) => Ok(true),
            _ if self.is_global(target, "Object") => Ok(!self.is_empty_anonymous(source)),
            _ if self.is_global(target, "Function") => {
                Ok(source.is(Flags::OBJECT) && self.is_like_function(source, target)?)
            }
            (Kind::Reference(own), Kind::Reference(other)) => {
                let readonly = self.is_array(target).then(|| self.global_target("ReadonlyArray")).flatten();
                any_of([other.target].into_iter().chain(readonly), |base| self.descends_from(own.target, base))
            }
            _ => Ok(false),
        })
    }

    fn is_like_function(&self, ty: Type<'a>, function: Type<'a>) -> Answer<bool> {
        let shape = self.shape(ty)?;
        let is_callable = !shape.calls.is_empty() || !shape.constructs.is_empty();
        Ok(is_callable || shape.property(Key::Text("bind")).is_some() && self.is_subtype(ty, function)?)
    }

    pub(super) fn descends_from(&self, target: &'a Target<'a>, base: &'a Target<'a>) -> Answer<bool> {
        if target.is(base) {
            return Ok(true);
        }
        any_of(self.bases(target)?.iter().flat_map(Type::parts), |part| match part.known()?.reference() {
            Some(reference) => self.deeper(|| self.descends_from(reference.target, base)),
            None => Ok(false),
        })
    }

    /// With `strict`, `any` and the nullish types are of no kind but their own.
    pub fn is_assignable_to_kind(&self, ty: Type<'a>, kind: Flags, strict: bool) -> Answer<bool> {
        if ty.is(kind) {
            return Ok(true);
        }
        if strict && ty.is(Flags::TOP | Flags::VOID | Flags::NULLABLE) {
            return Ok(false);
        }
        let kinds = [
            (Flags::NUMBER_LIKE, self.number),
            (Flags::BIGINT_LIKE, self.bigint),
            (Flags::STRING_LIKE, self.string),
            (Flags::BOOLEAN_LIKE, self.boolean),
            (Flags::VOID, self.void),
            (Flags::NEVER, self.never),
            (Flags::NULL, self.null),
            (Flags::UNDEFINED, self.undefined),
            (Flags::SYMBOL, self.symbol),
            (Flags::NON_PRIMITIVE, self.object),
        ];
        any_of(kinds, |(flags, target)| Ok(kind.intersects(flags) && self.is_assignable(ty, target)?))
    }

    /// The leftmost of `types` that the others are subtypes of, with the `null` and `undefined` of all. Literals of one
    /// primitive make a union.
    pub fn common_supertype(&self, types: &[Type<'a>]) -> Type<'a> {
        if let [only] = types {
            return *only;
        }
        let is_nullish = |ty: Type| self.options.strict_null_checks && ty.is(Flags::NULLABLE);
        let defined: Types = types.iter().map(|&ty| self.filter_type(ty, |member| !is_nullish(member))).collect();
        let mut members = Types::new();
        members.push(if self.share_a_primitive(&defined) { self.union(&defined) } else { self.widest_of(&defined) });
        for nullish in [self.null, self.undefined] {
            let is_present =
                types.iter().flat_map(Type::alternatives).any(|&it| is_nullish(it) && it.is(nullish.flags));
            members.extend(is_present.then_some(nullish));
        }
        if let [only] = members[..] { only } else { self.union(&members) }
    }

    fn share_a_primitive(&self, types: &[Type<'a>]) -> bool {
        let mut shared = None;
        types.iter().filter(|ty| !ty.is(Flags::NEVER)).all(|&ty| {
            let base = self.base_of_literal(ty);
            base != ty && self.same_members(*shared.get_or_insert(base), base)
        })
    }

    fn widest_of(&self, types: &[Type<'a>]) -> Type<'a> {
        let strictly = self.best_of(types, |best, next| self.is_strict_subtype(best, next));
        if all_of(types, |&ty| self.is_strict_subtype(ty, strictly)) == Ok(true) {
            return strictly;
        }
        self.best_of(types, |best, next| self.is_subtype(best, next))
    }

    /// Goes from left to right, and takes each type that `is_better` than the best so far.
    pub(in crate::engine) fn best_of(
        &self,
        types: &[Type<'a>],
        is_better: impl Fn(Type<'a>, Type<'a>) -> Answer<bool>,
    ) -> Type<'a> {
        let mut stuck: Option<Stuck> = None;
        let best = types.iter().copied().reduce(|best, next| {
            let answer = is_better(best, next);
            stuck = stuck.or(answer.err());
            if answer == Ok(true) { next } else { best }
        });
        self.guess_if(best.unwrap_or(self.never), stuck)
    }

    /// Whether it has no members. A union needs only one such member.
    pub fn is_empty_object(&self, ty: Type<'a>) -> Answer<bool> {
        match ty.known()?.kind {
            Kind::Union(union) => any_of(union.types, |&member| self.is_empty_object(member)),
            Kind::Intersection(parts) => all_of(parts, |&part| self.is_empty_object(part)),
            _ if !ty.is(Flags::OBJECT) => self.opaque_reason(ty).map_or(Ok(ty.is(Flags::NON_PRIMITIVE)), Err),
            Kind::Mapped(_) if self.is_generic_mapped(ty) => self.opaque_reason(ty).map_or(Ok(false), Err),
            _ if ty == self.any_function || self.is_array_or_tuple(ty) => Ok(false),
            _ => Ok(self.shape(ty)?.is_empty()),
        }
    }

    /// `{}`, as a type or as a literal.
    pub fn is_empty_anonymous(&self, ty: Type<'a>) -> bool {
        match ty.anonymous().map(|anonymous| anonymous.source) {
            Some(Source::Built(shape, _)) => shape.is_empty() && ty != self.any_function,
            Some(Source::Node(node, _)) => matches!(node, TypeNode::Object([])),
            _ => false,
        }
    }

    pub(in crate::engine) fn is_mutable_list(&self, ty: Type<'a>) -> bool {
        ty.tuple().map_or_else(|| self.is_array(ty) && !self.is_readonly_array(ty), |tuple| !tuple.is_readonly)
    }

    /// What a number finds in an array or a tuple, without making its members.
    pub(in crate::engine) fn list_element(&self, list: Type<'a>) -> Answer<Type<'a>> {
        let types = self.arguments(list)?;
        let Some(tuple) = list.tuple() else { return Ok(types.first().copied().unwrap_or(self.any)) };
        let elements = types.iter().zip(tuple.elements).map(|(&ty, element)| match element.kind {
            ElementKind::Variadic => self.indexed(ty, self.number),
            _ => ty,
        });
        Ok(self.union(&elements.collect::<Types>()))
    }

    /// The type of a property or an element when it is there. It differs only under `exactOptionalPropertyTypes`.
    pub(in crate::engine) fn type_if_present(&self, ty: Type<'a>, is_optional: bool) -> Type<'a> {
        if is_optional && self.options.exact_optional_property_types { self.without_missing(ty) } else { ty }
    }

    pub(in crate::engine) fn index_covers(&self, index: &Index<'a>, property: &'a Property<'a>) -> Answer<bool> {
        if index.key == self.string && property.key.text().is_some() {
            return Ok(true);
        }
        self.is_applicable_index(self.key_type(property), index.key)
    }

    /// An alias's arguments, with the defaults of those that were left out.
    pub(in crate::engine) fn complete_arguments(
        &self,
        params: &'a [Type<'a>],
        given: &'a [Type<'a>],
    ) -> &'a [Type<'a>] {
        if given.len() < params.len() { self.fill_arguments(params, given, false) } else { given }
    }
}
