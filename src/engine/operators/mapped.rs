//! Mapped types: their parts, and what they become when `T` in `{ [K in keyof T]: … }` gets its argument.

use super::generic::MAY_WAIT;
use super::instantiate::bind_copies;
use super::tuples::Elements;
use super::{peel_all, replaced};
use crate::base::Stuck;
use crate::engine::Engine;
use crate::syntax::types::{MappedNode, TypeNode};
use crate::types::{
    Alias, Answer, Element, ElementKind, Env, Flags, Interned, Kind, Mapped, MappedRoot, Mapper, Mapping, Memo, Traits,
    TupleTarget, Type, Types,
};

/// The `T` of `[K in keyof T]`, as written.
pub(super) fn keyof_operand<'a>(root: &MappedRoot<'a>) -> Option<&'a TypeNode<'a>> {
    if let TypeNode::Keyof(operand) = root.node.param.constraint? { Some(operand) } else { None }
}

/// A mapped type that is being applied to the argument of its `T`.
struct Application<'a, 'b> {
    generic: Type<'a>,
    root: &'a MappedRoot<'a>,
    arguments: &'b [Type<'a>],
    /// The place of `T` among them.
    at: usize,
}

impl<'a> Application<'a, '_> {
    fn arguments_for(&self, ty: Type<'a>) -> Types<'a> {
        replaced(self.arguments, self.at, ty)
    }
}

impl<'a> Engine<'a> {
    /// `env` binds its parameter.
    pub fn mapped_type(
        &self,
        node: &'a MappedNode<'a>,
        env: &'a Env<'a>,
        outer: &'a [Type<'a>],
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        let Some(&param) = env.params.get().first() else { return self.stuck_type(Stuck::Complex) };
        self.intern(Interned::new("mapped").address(node).address(env).alias(alias), || {
            let root = self.arena.alloc(MappedRoot { node, env, param, outer });
            let traits = (self.inherited(outer) | self.written_keys(root).traits) & MAY_WAIT;
            self.create(Flags::OBJECT, traits, self.mapped_kind(root, param, None), alias)
        })
    }

    fn mapped_kind(
        &self,
        root: &'a MappedRoot<'a>,
        param: Type<'a>,
        instance_of: Option<(Type<'a>, Mapper<'a>)>,
    ) -> Kind<'a> {
        let (keys, rename, template, modifiers) = Default::default();
        Kind::Mapped(self.arena.alloc(Mapped { root, param, instance_of, keys, rename, template, modifiers }))
    }

    fn written_keys(&self, root: &MappedRoot<'a>) -> Type<'a> {
        let keys = root.node.param.constraint.map_or(self.any, |node| self.type_of_node(node, root.env));
        if keys.is(Flags::ANY) { self.any_key() } else { keys }
    }

    /// One of its parts: as it is written, or that of the generic type instantiated.
    fn mapped_part(
        &self,
        ty: Type<'a>,
        memo: for<'b> fn(&'b Mapped<'a>) -> &'b Memo<Type<'a>>,
        written: &dyn Fn(&'a MappedRoot<'a>) -> Type<'a>,
    ) -> Type<'a> {
        let Some(mapped) = ty.mapped() else { return self.stuck_type(ty.stuck().unwrap_or(Stuck::Complex)) };
        self.or_stuck(self.memoized(memo(mapped), || {
            Ok(match mapped.instance_of {
                Some((generic, mapper)) => self.instantiate(self.mapped_part(generic, memo, written), mapper),
                None => written(mapped.root),
            })
        }))
    }

    /// What follows `in`.
    pub fn mapped_keys(&self, ty: Type<'a>) -> Type<'a> {
        self.mapped_part(ty, |mapped| &mapped.keys, &|root| self.written_keys(root))
    }

    /// What follows `as`.
    pub fn mapped_rename(&self, ty: Type<'a>) -> Option<Type<'a>> {
        let node = ty.mapped()?.root.node.rename?;
        Some(self.mapped_part(ty, |mapped| &mapped.rename, &|root| self.type_of_node(node, root.env)))
    }

    /// What follows the colon, with the `undefined` of a `?`.
    pub fn mapped_template(&self, ty: Type<'a>) -> Type<'a> {
        self.mapped_part(ty, |mapped| &mapped.template, &|root| {
            let value = self.type_of_node(root.node.value, root.env);
            if root.node.optional == Some(true) { self.with_missing(value) } else { value }
        })
    }

    /// The `T` of `[K in keyof T]`, or of `[P in K]` where `K extends keyof T`. Otherwise `unknown`.
    pub fn mapped_modifiers(&self, ty: Type<'a>) -> Type<'a> {
        self.mapped_part(ty, |mapped| &mapped.modifiers, &|root| {
            if let Some(operand) = keyof_operand(root) {
                return self.type_of_node(operand, root.env);
            }
            let keys = self.written_keys(root);
            let bound = if keys.is(Flags::PARAM) { self.constraint(keys) } else { Ok(Some(keys)) };
            self.or_stuck(bound.map(|bound| match bound.map(|bound| bound.kind) {
                Some(Kind::Keyof(object)) => object,
                _ => self.unknown,
            }))
        })
    }

    /// The type parameter whose keys it maps.
    pub fn homomorphic_variable(&self, ty: Type<'a>) -> Option<Type<'a>> {
        ty.mapped()?;
        if let Kind::Keyof(object) = self.mapped_keys(ty).kind {
            object.is(Flags::PARAM).then_some(object)
        } else {
            None
        }
    }

    /// Whether its keys depend on a type argument.
    pub fn is_generic_mapped(&self, ty: Type<'a>) -> bool {
        let Some(mapped) = ty.mapped().filter(|_| ty.has(MAY_WAIT)) else { return false };
        let keys = self.mapped_keys(ty);
        self.is_generic_index(keys)
            || mapped.root.node.rename.is_some()
                && self.is_generic_index(
                    self.cached_type(Interned::new("all names").ty(ty), || Ok(self.mapped_name(ty, keys))),
                )
    }

    /// Instantiates one of the generic type's parts for a key.
    pub(super) fn part_for_key(
        &self,
        ty: Type<'a>,
        key: Type<'a>,
        part: impl FnOnce(Type<'a>) -> Type<'a>,
    ) -> Type<'a> {
        let Some(mapped) = ty.mapped() else { return self.stuck_type(ty.stuck().unwrap_or(Stuck::Complex)) };
        let part = part(mapped.instance_of.map_or(ty, |(generic, _)| generic));
        if !part.has(Traits::HAS_PARAMS) {
            return part;
        }
        let for_key = &*self.arena.alloc(Mapping::One(mapped.param, key));
        let merged = mapped.instance_of.map(|(_, mapper)| &*self.arena.alloc(Mapping::Merged(mapper, for_key)));
        self.instantiate(part, merged.unwrap_or(for_key))
    }

    /// The key that it gives for `key`.
    pub(super) fn mapped_name(&self, ty: Type<'a>, key: Type<'a>) -> Type<'a> {
        if ty.mapped().is_none_or(|mapped| mapped.root.node.rename.is_none()) {
            return key;
        }
        self.part_for_key(ty, key, |generic| self.mapped_rename(generic).unwrap_or(key))
    }

    /// `Mapped[key]` for a generic key.
    pub fn substitute_mapped(&self, ty: Type<'a>, key: Type<'a>) -> Type<'a> {
        let value = self.part_for_key(ty, key, |generic| self.mapped_template(generic));
        let is_optional = if ty.mapped().is_some_and(|mapped| mapped.root.node.optional == Some(true)) {
            Ok(true)
        } else if self.is_generic(ty) {
            self.added_optionality(self.mapped_modifiers(ty)).map(|optional| optional == Some(true))
        } else {
            self.may_name_optional(ty, key)
        };
        match is_optional {
            Ok(true) => self.with_missing(value),
            Ok(false) => value,
            Err(stuck) => self.guess(value, stuck),
        }
    }

    /// Whether the nearest mapped type that says so adds `?` or removes it.
    fn added_optionality(&self, ty: Type<'a>) -> Answer<Option<bool>> {
        self.deeper(|| match ty.kind {
            Kind::Mapped(mapped) if mapped.root.node.optional.is_some() => Ok(mapped.root.node.optional),
            Kind::Mapped(_) => self.added_optionality(self.mapped_modifiers(ty)),
            Kind::Intersection(parts) => {
                let all = parts.iter().map(|&part| self.added_optionality(part)).collect::<Answer<Vec<_>>>()?;
                Ok(all.iter().copied().reduce(|a, b| a.filter(|_| a == b)).flatten())
            }
            _ => Ok(None),
        })
    }

    fn may_name_optional(&self, object: Type<'a>, key: Type<'a>) -> Answer<bool> {
        for property in self.properties(object)?.iter().filter(|property| property.is_optional()) {
            let Some(keys) = self.base_constraint(key)? else { return Ok(false) };
            if self.is_assignable(self.key_type(property), keys)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn instantiate_mapped(
        &self,
        generic: Type<'a>,
        mapped: &'a Mapped<'a>,
        arguments: &[Type<'a>],
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        let root = mapped.root;
        let variable = self.homomorphic_variable(generic);
        if let Some(at) = root.outer.iter().position(|&param| Some(param) == variable)
            && Some(arguments[at]) != variable
        {
            let application = Application { generic, root, arguments, at };
            return self.map_type_aliased(self.reduced(arguments[at]), alias, |ty| self.apply_mapped(&application, ty));
        }
        let instance = self.mapped_instance(generic, root, arguments, alias);
        let guessed = peel_all(arguments);
        if guessed.is_none() && !arguments.contains(&self.wildcard) {
            return instance;
        }
        match (self.mapped_keys(instance), guessed) {
            (keys, _) if keys == self.wildcard => keys,
            (keys, Some((nearest, stuck))) if keys.peeled().1.is_some() => {
                self.guess(self.mapped_instance(generic, root, &nearest, alias), stuck)
            }
            _ => instance,
        }
    }

    fn mapped_instance(
        &self,
        generic: Type<'a>,
        root: &'a MappedRoot<'a>,
        arguments: &[Type<'a>],
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        self.intern(Interned::new("mapped instance").ty(generic).types(arguments).alias(alias), || {
            let param = self.copy_param(root.param);
            let mapper = self.keyed_mapper(root, arguments, param);
            bind_copies(&[root.param], &[param], mapper);
            let alias = alias.or_else(|| self.instantiate_alias(generic.alias, Some(mapper)));
            self.create_instance(generic, self.mapped_kind(root, param, Some((generic, mapper))), arguments, alias)
        })
    }

    fn keyed_mapper(&self, root: &MappedRoot<'a>, arguments: &[Type<'a>], key: Type<'a>) -> Mapper<'a> {
        let with = |types: &[Type<'a>], last| types.iter().copied().chain([last]).collect::<Types>();
        self.mapper(&with(root.outer, root.param), &with(arguments, key))
    }

    /// A primitive stays as it is, an array stays an array, and a tuple a tuple.
    fn apply_mapped(&self, application: &Application<'a, '_>, ty: Type<'a>) -> Type<'a> {
        let Application { generic, root, at, .. } = *application;
        let mappable = Flags::TOP | Flags::INSTANTIABLE_NON_PRIMITIVE | Flags::OBJECT | Flags::INTERSECTION;
        if !ty.is(mappable) || ty == self.wildcard {
            return ty;
        }
        if root.node.rename.is_none() {
            if self.is_array(ty) || ty.is(Flags::ANY) && self.extends_arrays(root.outer[at]) {
                let element = self.mapped_element(application, ty, self.number, true);
                return self.array_with(element, root.node.readonly.unwrap_or_else(|| self.is_readonly_array(ty)));
            }
            if let Some(tuple) = ty.tuple() {
                return self.or_stuck(self.deeper(|| self.apply_to_tuple(application, ty, tuple)));
            }
            if let Kind::Intersection(parts) = ty.kind
                && parts.iter().all(|&part| self.is_array_or_tuple(part))
            {
                return self
                    .intersection(&parts.iter().map(|&part| self.apply_mapped(application, part)).collect::<Types>());
            }
        }
        self.mapped_instance(generic, root, &application.arguments_for(ty), None)
    }

    fn extends_arrays(&self, param: Type<'a>) -> bool {
        let is_open = param.param().is_some_and(|param| param.constraint.is_open());
        !is_open
            && matches!(self.param_constraint(param), Ok(Some(bound))
                if !bound.is(Flags::NEVER) && bound.alternatives().iter().all(|&ty| self.is_array_or_tuple(ty)))
    }

    fn apply_to_tuple(
        &self,
        application: &Application<'a, '_>,
        ty: Type<'a>,
        tuple: &TupleTarget<'a>,
    ) -> Answer<Type<'a>> {
        let node = application.root.node;
        let (mut types, mut elements) = (Types::new(), Elements::new());
        for (at, (&own, element)) in self.arguments(ty)?.iter().zip(tuple.elements).enumerate() {
            types.push(if at < tuple.fixed_length {
                let key = self.string_literal(self.number_key(at as f64));
                self.mapped_element(application, ty, key, element.kind == ElementKind::Optional)
            } else if element.kind == ElementKind::Variadic {
                self.map_type(own, |own| self.apply_mapped(application, own))
            } else {
                self.mapped_element(application, self.array(own), self.number, true)
            });
            let kind = match (element.kind, node.optional) {
                (ElementKind::Required, Some(true)) => ElementKind::Optional,
                (ElementKind::Optional, Some(false)) => ElementKind::Required,
                (kind, _) => kind,
            };
            elements.push(Element { kind, ..*element });
        }
        Ok(self.tuple(&types, &elements, node.readonly.unwrap_or(tuple.is_readonly)))
    }

    fn mapped_element(
        &self,
        application: &Application<'a, '_>,
        list: Type<'a>,
        key: Type<'a>,
        is_optional: bool,
    ) -> Type<'a> {
        let mapper = self.keyed_mapper(application.root, &application.arguments_for(list), key);
        let value = self.instantiate(self.mapped_template(application.generic), mapper);
        match application.root.node.optional {
            Some(true) if !self.may_be(value, Flags::VOID_LIKE) => self.with_missing(value),
            Some(false) if is_optional && self.options.strict_null_checks => self.without_undefined(value),
            _ => value,
        }
    }
}
