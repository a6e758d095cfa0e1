//! Puts type arguments in the place of type parameters.
//!
//! Members are not touched: an object type only learns what its outer parameters now stand for, and is interned by that.

use super::unions::Reduction;
use crate::engine::Engine;
use crate::engine::cache::Cache;
use crate::engine::memo::address;
use crate::types::{
    Alias, Anonymous, ElementKind, External, Flags, Interned, Kind, Mapper, Mapping, Memo, Param, Reference,
    ReverseMapped, Source, Traits, Type, Types,
};
use std::cell::Cell;

/// TypeScript's limit.
const MAX_DEPTH: u32 = 100;
/// Below this depth a type is cheaper to instantiate again than to look up.
const FIRST_CACHED_DEPTH: u32 = 4;

#[derive(Default)]
pub(super) struct Instantiation<'a> {
    depth: Cell<u32>,
    /// By type and mapper, until the outermost instantiation ends: `Pair<Pair<T, T>, Pair<T, T>>` doubles at each level.
    recent: Cache<(Type<'a>, usize), Type<'a>>,
}

/// Whether it gives the same whenever it is asked.
fn is_settled(mapper: Mapper) -> bool {
    match *mapper {
        Mapping::Inferred { .. } => false,
        Mapping::Composite(first, second) | Mapping::Merged(first, second) => is_settled(second) && is_settled(first),
        Mapping::One(..) | Mapping::List(..) | Mapping::All(..) | Mapping::Permissive | Mapping::Restrictive => true,
    }
}

impl<'a> Engine<'a> {
    pub fn mapper(&self, params: &[Type<'a>], arguments: &[Type<'a>]) -> Mapper<'a> {
        self.arena.alloc(match (params, arguments) {
            (&[param], &[argument]) => Mapping::One(param, argument),
            _ => Mapping::List(self.list(params), self.list(arguments)),
        })
    }

    pub(super) fn outer_mapper(&self, outer: &'a [Type<'a>], arguments: &[Type<'a>]) -> Mapper<'a> {
        self.arena.alloc(Mapping::List(outer, self.list(arguments)))
    }

    pub fn composed(&self, first: Option<Mapper<'a>>, second: Mapper<'a>) -> Mapper<'a> {
        first.map_or(second, |first| self.arena.alloc(Mapping::Composite(first, second)))
    }

    pub fn map_param(&self, ty: Type<'a>, mapper: Mapper<'a>) -> Type<'a> {
        match *mapper {
            Mapping::One(param, argument) if param == ty => argument,
            Mapping::List(params, arguments) => {
                params.iter().zip(arguments).find(|(param, _)| **param == ty).map_or(ty, |(_, argument)| *argument)
            }
            Mapping::All(params, argument) if params.contains(&ty) => argument,
            Mapping::Composite(first, second) => self.instantiate(self.map_param(ty, first), second),
            Mapping::Merged(first, second) => self.map_param(self.map_param(ty, first), second),
            Mapping::Inferred { context, fixes } if ty.is(Flags::PARAM) => self.inferred_argument(context, ty, fixes),
            Mapping::Permissive if ty.is(Flags::PARAM) => self.wildcard,
            Mapping::Restrictive => self.unconstrained_param(ty),
            Mapping::One(..) | Mapping::All(..) | Mapping::Inferred { .. } | Mapping::Permissive => ty,
        }
    }

    /// What `outer` stands for after `own`, and then `mapper`.
    pub(super) fn outer_arguments(&self, outer: &[Type<'a>], own: Option<Mapper<'a>>, mapper: Mapper<'a>) -> Types<'a> {
        outer
            .iter()
            .map(|&param| self.instantiate(own.map_or(param, |own| self.map_param(param, own)), mapper))
            .collect()
    }

    #[inline]
    pub fn instantiate(&self, ty: Type<'a>, mapper: Mapper<'a>) -> Type<'a> {
        if ty.has(Traits::HAS_PARAMS) { self.instantiate_aliased(ty, mapper, None) } else { ty }
    }

    pub fn instantiate_with(&self, ty: Type<'a>, mapper: Option<Mapper<'a>>) -> Type<'a> {
        mapper.map_or(ty, |mapper| self.instantiate(ty, mapper))
    }

    pub fn instantiate_all(&self, types: &[Type<'a>], mapper: Mapper<'a>) -> &'a [Type<'a>] {
        self.list(&self.instantiate_each(types, mapper))
    }

    pub(super) fn instantiate_each(&self, types: &[Type<'a>], mapper: Mapper<'a>) -> Types<'a> {
        types.iter().map(|&ty| self.instantiate(ty, mapper)).collect()
    }

    /// The result goes by `alias`, if it is of a kind that takes one.
    pub fn instantiate_aliased(&self, ty: Type<'a>, mapper: Mapper<'a>, alias: Option<&'a Alias<'a>>) -> Type<'a> {
        if !ty.has(Traits::HAS_PARAMS) {
            return ty;
        }
        if ty.is(Flags::PARAM) {
            return self.map_param(ty, mapper);
        }
        let Instantiation { depth, recent } = &self.operators.instantiation;
        let outer = depth.get();
        if outer == MAX_DEPTH {
            return self.stuck_type(self.past_limit());
        }
        let work = || self.or_stuck(self.deeper(|| Ok(self.instantiate_kind(ty, mapper, alias))));
        depth.set(outer + 1);
        let result = if outer >= FIRST_CACHED_DEPTH && alias.is_none() && is_settled(mapper) {
            self.cached(recent, (ty, address(mapper)), work)
        } else {
            work()
        };
        depth.set(outer);
        if outer == 0 && !recent.borrow().is_empty() {
            let mut recent = recent.borrow_mut();
            recent.clear();
            recent.shrink_to(256);
        }
        result
    }

    fn instantiate_kind(&self, ty: Type<'a>, mapper: Mapper<'a>, alias: Option<&'a Alias<'a>>) -> Type<'a> {
        let new_alias = || alias.or_else(|| self.instantiate_alias(ty.alias, Some(mapper)));
        match ty.kind {
            Kind::Param(_) => self.map_param(ty, mapper),
            Kind::Reference(reference) if reference.deferred.is_none() => {
                self.instantiate_reference(ty, reference, mapper)
            }
            Kind::Reference(it) => self.instantiate_object(ty, it.outer, it.instance_of, mapper, alias),
            Kind::Anonymous(&Anonymous { source: Source::ReverseMapped(reverse), .. }) => {
                self.instantiate_reverse_mapped(reverse, mapper).unwrap_or(ty)
            }
            Kind::Anonymous(it) => self.instantiate_object(ty, it.outer, it.instance_of, mapper, alias),
            Kind::Mapped(it) => self.instantiate_object(ty, it.root.outer, it.instance_of, mapper, alias),
            Kind::Union(union) => match union.origin.map(|origin| origin.kind) {
                Some(Kind::Intersection(parts)) => {
                    self.intersection_with(&self.instantiate_each(parts, mapper), new_alias())
                }
                origin => {
                    let types = if let Some(Kind::Union(written)) = origin { written.types } else { union.types };
                    self.union_with(&self.instantiate_each(types, mapper), Reduction::Literal, new_alias())
                }
            },
            Kind::Intersection(parts) => {
                let changed = self.instantiate_each(parts, mapper);
                if changed[..] == *parts && alias.is_none() && ty.alias.is_none() {
                    return ty;
                }
                self.intersection_with(&changed, new_alias())
            }
            Kind::Keyof(object) => self.keyof(self.instantiate(object, mapper)),
            Kind::Indexed(object, index) => {
                self.aliased_indexed(self.instantiate(object, mapper), self.instantiate(index, mapper), new_alias())
            }
            Kind::Conditional(conditional) => {
                let arguments = self.outer_arguments(conditional.root.outer, conditional.mapper, mapper);
                let alias = if conditional.stuck.is_some() { new_alias() } else { alias };
                self.instantiate_conditional(conditional.root, &arguments, false, alias)
            }
            Kind::Template(template) => self.template(template.texts, &self.instantiate_each(template.types, mapper)),
            Kind::StringMapping(mapping, operand) => self.string_mapping(mapping, self.instantiate(operand, mapper)),
            Kind::NoInfer(operand) => self.no_infer(self.instantiate(operand, mapper)),
            Kind::External(external) => {
                self.external(External { arguments: self.instantiate_all(external.arguments, mapper), ..*external })
            }
            Kind::Guess(nearest, stuck) => self.guess(self.instantiate_aliased(nearest, mapper, alias), stuck),
            Kind::Intrinsic(_)
            | Kind::Literal(_)
            | Kind::ComputedEnum(_)
            | Kind::UniqueSymbol(_)
            | Kind::EvolvingArray(_) => ty,
        }
    }

    pub(super) fn instantiate_alias(
        &self,
        alias: Option<&'a Alias<'a>>,
        mapper: Option<Mapper<'a>>,
    ) -> Option<&'a Alias<'a>> {
        let (Some(own), Some(mapper)) = (alias, mapper) else { return alias };
        let arguments = self.instantiate_each(own.arguments, mapper);
        if arguments[..] == *own.arguments {
            return alias;
        }
        Some(self.arena.alloc(Alias { symbol: own.symbol, arguments: self.list(&arguments) }))
    }

    fn instantiate_reference(&self, ty: Type<'a>, reference: &Reference<'a>, mapper: Mapper<'a>) -> Type<'a> {
        let own = reference.arguments.get().unwrap_or_default();
        let arguments = self.instantiate_each(own, mapper);
        let this = reference.this.map(|this| self.instantiate(this, mapper));
        if arguments[..] == *own && this == reference.this {
            return ty;
        }
        match ty.tuple() {
            Some(tuple) if tuple.has(ElementKind::Variadic) || tuple.has(ElementKind::Optional) => {
                let tuple = self.tuple(&arguments, tuple.elements, tuple.is_readonly);
                this.map_or(tuple, |this| self.with_this(tuple, this))
            }
            _ => self.reference_with_this(reference.target, &arguments, this),
        }
    }

    fn instantiate_reverse_mapped(&self, reverse: &ReverseMapped<'a>, mapper: Mapper<'a>) -> Option<Type<'a>> {
        let mapped = Some(self.instantiate(reverse.mapped, mapper)).filter(|ty| ty.mapped().is_some())?;
        let constraint = Some(self.instantiate(reverse.constraint, mapper)).filter(|ty| ty.is(Flags::KEYOF))?;
        let reversed = self.reverse_mapped(self.instantiate(reverse.source, mapper), mapped, constraint);
        reversed.unwrap_or_else(|stuck| Some(self.stuck_type(stuck)))
    }

    /// An anonymous type, a mapped type or a deferred reference.
    fn instantiate_object(
        &self,
        ty: Type<'a>,
        outer: &'a [Type<'a>],
        instance_of: Option<(Type<'a>, Mapper<'a>)>,
        mapper: Mapper<'a>,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        let generic = instance_of.map_or(ty, |(generic, _)| generic);
        let arguments = self.outer_arguments(outer, instance_of.map(|(_, own)| own), mapper);
        let name = match alias {
            Some(alias) => Some((alias.symbol, Types::from_slice(alias.arguments))),
            None => ty.alias.map(|own| (own.symbol, self.instantiate_each(own.arguments, mapper))),
        };
        let has_own_name = match (&name, generic.alias) {
            (Some((symbol, arguments)), Some(own)) => {
                std::ptr::eq(*symbol, own.symbol) && arguments[..] == *own.arguments
            }
            (name, own) => name.is_none() && own.is_none(),
        };
        if has_own_name && arguments[..] == *outer {
            return generic;
        }
        let key = Interned::new("instance").ty(generic).types(&arguments);
        let key = name.iter().fold(key, |key, (symbol, arguments)| key.address(*symbol).types(arguments));
        let alias = || {
            let (symbol, arguments) = name.as_ref()?;
            alias.or_else(|| Some(self.arena.alloc(Alias { symbol, arguments: self.list(arguments) })))
        };
        if let Some(mapped) = generic.mapped() {
            return self.cached_type(key, || Ok(self.instantiate_mapped(generic, mapped, &arguments, alias())));
        }
        self.intern(key, || {
            let instance_of = Some((generic, self.outer_mapper(outer, &arguments)));
            let kind = match generic.kind {
                Kind::Reference(reference) => Kind::Reference(self.arena.alloc(Reference {
                    arguments: Memo::default(),
                    instance_of,
                    ..*reference
                })),
                Kind::Anonymous(anonymous) => {
                    Kind::Anonymous(self.arena.alloc(Anonymous { instance_of, ..*anonymous }))
                }
                _ => return generic,
            };
            self.create_instance(generic, kind, &arguments, alias())
        })
    }

    pub(super) fn create_instance(
        &self,
        generic: Type<'a>,
        kind: Kind<'a>,
        arguments: &[Type<'a>],
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        let from_arguments = self.inherited(arguments) & (Traits::HAS_PARAMS | Traits::HOLDS_OPAQUE);
        let from_alias =
            alias.map_or(Traits::empty(), |alias| self.inherited(alias.arguments) & Traits::NOT_INFERRABLE);
        self.create(Flags::OBJECT, (generic.traits - Traits::HAS_PARAMS) | from_arguments | from_alias, kind, alias)
    }

    /// With the wildcard for every parameter. What this is not assignable to, no instantiation is.
    pub fn permissive(&self, ty: Type<'a>) -> Type<'a> {
        if !ty.has(Traits::HAS_PARAMS) || ty.is(Flags::PRIMITIVE) {
            return ty;
        }
        let key = Interned::new("permissive").ty(ty);
        self.cached_type(key, || Ok(self.instantiate(ty, self.arena.alloc(Mapping::Permissive))))
    }

    /// With no constraint on any parameter. What this is assignable to, every instantiation is.
    pub fn restrictive(&self, ty: Type<'a>) -> Type<'a> {
        if !ty.has(Traits::HAS_PARAMS) || ty.is(Flags::PRIMITIVE) {
            return ty;
        }
        let key = Interned::new("restrictive").ty(ty);
        self.cached_type(key, || Ok(self.instantiate(ty, self.arena.alloc(Mapping::Restrictive))))
    }

    fn unconstrained_param(&self, ty: Type<'a>) -> Type<'a> {
        let Some(param) = ty.param() else { return ty };
        // The constraint itself is not asked for: it may be what is being worked out.
        let is_unwritten = param.declaration.is_some_and(|(node, _)| node.constraint.is_none());
        if is_unwritten || matches!(param.constraint.get(), Some(None)) {
            return ty;
        }
        self.intern(Interned::new("unconstrained").ty(ty), || {
            let copy = Param { constraint: Memo::of(None), ..Param::new(param.name, param.declaration) };
            self.create(Flags::PARAM, Traits::HAS_PARAMS, Kind::Param(self.arena.alloc(copy)), None)
        })
    }

    /// Another parameter with the same bounds.
    pub fn copy_param(&self, ty: Type<'a>) -> Type<'a> {
        let Some(param) = ty.param() else { return ty };
        let copy = Param { copy_of: Cell::new(Some((ty, None))), ..Param::new(param.name, param.declaration) };
        self.create(Flags::PARAM, Traits::HAS_PARAMS, Kind::Param(self.arena.alloc(copy)), None)
    }
}

/// Makes the bounds of each copy go through `mapper`.
pub(super) fn bind_copies<'a>(originals: &[Type<'a>], copies: &[Type<'a>], mapper: Mapper<'a>) {
    for (&original, copy) in originals.iter().zip(copies) {
        if let Some(param) = copy.param() {
            param.copy_of.set(Some((original, Some(mapper))));
        }
    }
}
