//! Instances of classes and interfaces, arrays among them.

use crate::base::Stuck;
use crate::engine::Engine;
use crate::syntax::types::TypeNode;
use crate::types::{Alias, Answer, Env, Flags, Interned, Key, Kind, Memo, Reference, Target, Traits, Type, Types};

impl<'a> Engine<'a> {
    /// A tuple's arguments are taken as they are: see [`Engine::tuple`].
    pub fn reference(&self, target: &'a Target<'a>, arguments: &[Type<'a>]) -> Type<'a> {
        self.reference_with_this(target, arguments, None)
    }

    pub(super) fn reference_with_this(
        &self,
        target: &'a Target<'a>,
        arguments: &[Type<'a>],
        this: Option<Type<'a>>,
    ) -> Type<'a> {
        let key = Interned::new("reference").address(target).types(arguments);
        self.intern(this.into_iter().fold(key, Interned::ty), || {
            let traits = self.inherited(arguments) | self.inherited(this.as_slice());
            let arguments = Memo::of(self.list(arguments));
            let reference = Reference { target, arguments, this, deferred: None, outer: &[], instance_of: None };
            self.create(Flags::OBJECT, traits, Kind::Reference(self.arena.alloc(reference)), None)
        })
    }

    /// A reference whose arguments are read from `node` when they are first needed.
    pub fn deferred_reference(
        &self,
        target: &'a Target<'a>,
        node: &'a TypeNode<'a>,
        env: &'a Env<'a>,
        outer: &'a [Type<'a>],
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        self.intern(Interned::new("deferred reference").address(node).address(env).alias(alias), || {
            let (arguments, deferred) = (Memo::default(), Some((node, env)));
            let reference = Reference { target, arguments, this: None, deferred, outer, instance_of: None };
            self.create(Flags::OBJECT, self.inherited(outer), Kind::Reference(self.arena.alloc(reference)), alias)
        })
    }

    /// The same type, with `this` in its members meaning another.
    pub fn with_this(&self, ty: Type<'a>, this: Type<'a>) -> Type<'a> {
        match ty.kind {
            Kind::Reference(reference) if reference.this.is_none() => match self.arguments(ty) {
                Ok(arguments) => self.reference_with_this(reference.target, arguments, Some(this)),
                Err(stuck) => self.guess(ty, stuck),
            },
            Kind::Intersection(parts) => {
                let changed: Types = parts.iter().map(|&part| self.with_this(part, this)).collect();
                if changed[..] == *parts { ty } else { self.intersection(&changed) }
            }
            _ => ty,
        }
    }

    /// None for what is no reference.
    pub fn arguments(&self, ty: Type<'a>) -> Answer<&'a [Type<'a>]> {
        let Some(reference) = ty.known()?.reference() else { return Ok(&[]) };
        self.memoized(&reference.arguments, || match (reference.instance_of, reference.deferred) {
            (Some((generic, mapper)), _) => Ok(self.instantiate_all(self.arguments(generic)?, mapper)),
            (None, Some((node, env))) => self.arguments_of_node(reference.target, node, env),
            (None, None) => Err(Stuck::Complex),
        })
    }

    pub(super) fn array_target(&self, is_readonly: bool) -> Option<&'a Target<'a>> {
        let arrays = &self.operators.arrays;
        let targets = arrays.get().copied().unwrap_or_else(|| {
            let find = |name| self.global_target(name).filter(|target| target.params.len() == 1);
            let targets = [find("Array"), find("ReadonlyArray")];
            *arrays.get_or_init(|| targets)
        });
        targets[usize::from(is_readonly)].or(targets[0])
    }

    pub fn array(&self, element: Type<'a>) -> Type<'a> {
        self.array_with(element, false)
    }

    pub fn array_with(&self, element: Type<'a>, is_readonly: bool) -> Type<'a> {
        self.array_target(is_readonly).map_or(self.empty_object, |target| self.reference(target, &[element]))
    }

    fn refers_to_array(&self, ty: Type<'a>, is_readonly: bool) -> bool {
        let Some(Reference { target, .. }) = ty.reference() else { return false };
        target.params.len() == 1 && self.array_target(is_readonly).is_some_and(|array| array.is(target))
    }

    /// `Array` or `ReadonlyArray`.
    pub fn is_array(&self, ty: Type<'a>) -> bool {
        self.refers_to_array(ty, false) || self.refers_to_array(ty, true)
    }

    pub fn is_readonly_array(&self, ty: Type<'a>) -> bool {
        self.refers_to_array(ty, true) && !self.refers_to_array(ty, false)
    }

    pub fn is_array_or_tuple(&self, ty: Type<'a>) -> bool {
        ty.tuple().is_some() || self.is_array(ty)
    }

    pub fn array_element(&self, ty: Type<'a>) -> Option<Type<'a>> {
        if !self.is_array(ty) {
            return None;
        }
        self.arguments(ty).map_or_else(|stuck| Some(self.stuck_type(stuck)), |arguments| arguments.first().copied())
    }

    pub fn is_array_like(&self, ty: Type<'a>) -> Answer<bool> {
        if self.is_array_or_tuple(ty) {
            return Ok(true);
        }
        if ty.is(Flags::PRIMITIVE) || ty.has(Traits::OBJECT_LITERAL) && !ty.has(Traits::SPREAD) {
            return Ok(false);
        }
        self.is_assignable(ty, self.array_with(self.any, true))
    }

    pub fn is_tuple_like(&self, ty: Type<'a>) -> Answer<bool> {
        if self.is_array_or_tuple(ty) {
            return Ok(ty.tuple().is_some());
        }
        if self.property(ty, Key::Text("0"))?.is_some() {
            return Ok(true);
        }
        if !self.is_array_like(ty)? {
            return Ok(false);
        }
        let Some(length) = self.property_type(ty, Key::Text("length"))? else { return Ok(false) };
        Ok(length.known()?.alternatives().iter().all(|length| length.is(Flags::NUMBER_LITERAL)))
    }
}
