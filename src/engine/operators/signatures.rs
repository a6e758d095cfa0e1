//! Instantiates members and signatures. Their types stay unread until they are asked for.

use super::instantiate::bind_copies;
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::types::{Index, Lazy, Mapper, Mapping, Parameter, Property, Shape, Signature, Slot, Traits, Type, Types};
use std::cell::Cell;

impl<'a> Engine<'a> {
    pub fn instantiate_slot(&self, slot: &'a Slot<'a>, mapper: Mapper<'a>) -> &'a Slot<'a> {
        if slot.memo.get().is_some_and(|ty| !ty.has(Traits::HAS_PARAMS)) {
            return slot;
        }
        self.slot(match slot.lazy {
            Lazy::Instantiated(generic, first) => Lazy::Instantiated(generic, self.composed(Some(first), mapper)),
            _ => Lazy::Instantiated(slot, mapper),
        })
    }

    pub fn instantiate_property(&self, property: &'a Property<'a>, mapper: Mapper<'a>) -> &'a Property<'a> {
        let ty = self.instantiate_slot(property.ty, mapper);
        if std::ptr::eq(ty, property.ty) && property.write.is_none() {
            return property;
        }
        let write = property.write.map(|write| self.instantiate_slot(write, mapper));
        self.arena.alloc(Property { ty, write, ..*property })
    }

    pub fn instantiate_shape(&self, shape: &'a Shape<'a>, mapper: Mapper<'a>) -> &'a Shape<'a> {
        if shape.is_empty() {
            return shape;
        }
        let properties: Vec<_> = shape.properties.iter().map(|it| self.instantiate_property(it, mapper)).collect();
        let [calls, constructs] = [shape.calls, shape.constructs]
            .map(|list| list.iter().map(|it| self.instantiate_signature(it, mapper, false)).collect::<Vec<_>>());
        let indexes: Vec<_> =
            shape.indexes.iter().map(|it| Index { ty: self.instantiate(it.ty, mapper), ..*it }).collect();
        Shape::new(self.arena, &properties, &calls, &constructs, &indexes)
    }

    /// Unless they are erased, it gets type parameters of its own, whose bounds go through `mapper`.
    pub fn instantiate_signature(
        &self,
        signature: &'a Signature<'a>,
        mapper: Mapper<'a>,
        erase_params: bool,
    ) -> &'a Signature<'a> {
        let originals = if erase_params { &[] } else { signature.type_params.get() };
        let copies = self.list(&originals.iter().map(|&param| self.copy_param(param)).collect::<Types>());
        let renaming = (!copies.is_empty()).then(|| &*self.arena.alloc(Mapping::List(originals, copies)));
        let mapper = self.composed(renaming, mapper);
        bind_copies(originals, copies, mapper);
        let params = signature.params.iter().map(|it| Parameter { ty: self.instantiate_slot(it.ty, mapper), ..*it });
        self.arena.alloc(Signature {
            type_params: Cell::new(copies),
            this: Cell::new(signature.this.get().map(|this| self.instantiate_slot(this, mapper))),
            params: self.arena.alloc_slice_fill_iter(params),
            // The generic result is worked out first, and kept for the other instantiations.
            result: self.slot(Lazy::Instantiated(signature.result, mapper)),
            instance_of: Some((signature, mapper)),
            combined: None,
            ..signature.copy()
        })
    }

    /// There must be an argument for each type parameter.
    pub fn signature_with_arguments(&self, signature: &'a Signature<'a>, arguments: &[Type<'a>]) -> &'a Signature<'a> {
        let params = signature.type_params.get();
        if params.is_empty() {
            return signature;
        }
        self.cached(&self.operators.signatures, (address(signature), Types::from_slice(arguments)), || {
            self.instantiate_signature(signature, self.outer_mapper(params, arguments), true)
        })
    }

    /// With `any` for its type parameters.
    pub fn erased_signature(&self, signature: &'a Signature<'a>) -> &'a Signature<'a> {
        if !signature.is_generic() {
            return signature;
        }
        signature.erased.get().unwrap_or_else(|| {
            let eraser = self.arena.alloc(Mapping::All(signature.type_params.get(), self.any));
            let erased = self.instantiate_signature(signature, eraser, true);
            signature.erased.set(Some(erased));
            erased
        })
    }

    /// With their constraints for its type parameters.
    pub fn base_signature(&self, signature: &'a Signature<'a>) -> &'a Signature<'a> {
        let params = signature.type_params.get();
        if params.is_empty() {
            return signature;
        }
        self.cached(&self.operators.base_signatures, address(signature), || {
            let bound = |&param| self.or_stuck(self.constraint(param).map(|it| it.unwrap_or(self.unknown)));
            let mut bounds: Types = params.iter().map(bound).collect();
            // `<A extends B, B extends C, C>` takes a round for each link.
            let to_bounds = self.outer_mapper(params, &bounds);
            for _ in 1..params.len() {
                bounds = self.instantiate_each(&bounds, to_bounds);
            }
            let bounds = self.instantiate_each(&bounds, self.arena.alloc(Mapping::All(params, self.any)));
            self.instantiate_signature(signature, self.outer_mapper(params, &bounds), true)
        })
    }

    /// With the originals of its unconstrained type parameters, so that instantiations of one method share them.
    pub fn canonical_signature(&self, signature: &'a Signature<'a>) -> &'a Signature<'a> {
        let canonical = |&param: &Type<'a>| match param.param().and_then(|it| it.copy_of.get()) {
            Some((original, _)) if matches!(self.constraint(original), Ok(None)) => original,
            _ => param,
        };
        self.signature_with_arguments(signature, &signature.type_params.get().iter().map(canonical).collect::<Types>())
    }
}
