//! What a type is built from, and telling a type that expands for ever from one that is only deep.

use crate::engine::Engine;
use crate::engine::memo::address;
use crate::types::{Flags, Kind, Lazy, Mapper, SignatureSource, Source, Traits, Type, Types};
use rustc_hash::FxHashSet;

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Default)]
    pub struct Sides: u8 {
        const SOURCE = 1;
        const TARGET = 1 << 1;
        const BOTH = Self::SOURCE.bits() | Self::TARGET.bits();
    }
}

const MAX_MAPPED_LAYERS: usize = 50;

impl<'a> Engine<'a> {
    /// Whether `stack` holds `limit` types that come from the same declaration as `ty` and do not get smaller.
    ///
    /// TypeScript counts those whose ids rise, which spares a written `Box<Box<Box<T>>>`. Our ids depend on what was
    /// asked before, so sizes stand in for them. Unrelated types of one size count half.
    pub fn is_deeply_nested(&self, ty: Type<'a>, stack: &[Type<'a>], limit: usize) -> bool {
        if stack.len() < limit {
            return false;
        }
        self.under_mappings(ty).parts().iter().any(|&part| {
            let identity = recursion_identity(self.under_mappings(part));
            let is_alike = |&other: &Type<'a>| {
                let other = self.under_mappings(other);
                other.parts().iter().any(|&part| recursion_identity(self.under_mappings(part)) == identity)
            };
            let alike: Types = stack.iter().copied().filter(is_alike).collect();
            alike.len() >= limit
                && alike.windows(2).map(|pair| self.growth(pair[0], pair[1])).sum::<usize>() >= 2 * (limit - 1)
        })
    }

    /// In halves.
    fn growth(&self, outer: Type<'a>, inner: Type<'a>) -> usize {
        if outer == inner {
            return 2;
        }
        match self.built_size(inner).cmp(&self.built_size(outer)) {
            std::cmp::Ordering::Less => 0,
            std::cmp::Ordering::Equal if !inner.has(Traits::HAS_PARAMS) => 1,
            _ => 2,
        }
    }

    /// `Readonly<Partial<T>>` recurs when `T` does.
    fn under_mappings(&self, mut ty: Type<'a>) -> Type<'a> {
        for _ in 0..MAX_MAPPED_LAYERS {
            if ty.mapped().is_none_or(|mapped| mapped.instance_of.is_none()) {
                break;
            }
            let inner = self.mapped_modifiers(ty);
            if !inner.parts().iter().any(|&part| part.is(Flags::PARAM) || declaration_of(part).is_some()) {
                break;
            }
            ty = inner;
        }
        ty
    }

    fn built_size(&self, ty: Type<'a>) -> u32 {
        if ty.is(Flags::PRIMITIVE | Flags::PARAM) && !ty.is(Flags::TEMPLATE) {
            return 1;
        }
        self.cached(&self.relations.sizes, ty, || {
            let mut size = 1u32;
            let mut add =
                |part| size = size.saturating_add(self.deeper(|| Ok(self.built_size(part))).unwrap_or(u32::MAX));
            self.each_ingredient(ty, &mut add);
            if let Some(Source::Built(shape, _)) = ty.anonymous().map(|anonymous| anonymous.source) {
                let slots = shape.properties.iter().map(|property| property.ty);
                slots.filter(|slot| matches!(slot.lazy, Lazy::Ready)).filter_map(|slot| slot.memo.get()).for_each(add);
            }
            size
        })
    }

    /// Whether instantiating `ty` may ask for a type parameter that `is_wanted`. It reads no members.
    pub fn may_mention(&self, ty: Type<'a>, is_wanted: &dyn Fn(Type<'a>) -> bool) -> bool {
        let (mut waiting, mut seen) = (Types::from_slice(&[ty]), FxHashSet::default());
        while let Some(ty) = waiting.pop() {
            if ty.is(Flags::PARAM) && is_wanted(ty) {
                return true;
            }
            self.each_ingredient(ty, &mut |part| {
                if part.is(Flags::PARAM) || part.has(Traits::HAS_PARAMS) && seen.insert(part) {
                    waiting.push(part);
                }
            });
        }
        false
    }

    /// The types that existed before `ty` and went into it: members, operands and type arguments.
    fn each_ingredient(&self, ty: Type<'a>, visit: &mut dyn FnMut(Type<'a>)) {
        let mut each = |types: &[Type<'a>], mapper: Option<Mapper<'a>>| {
            types.iter().for_each(|&ty| visit(mapper.map_or(ty, |mapper| self.map_param(ty, mapper))));
        };
        let mapper_of = |instance_of: Option<(Type<'a>, Mapper<'a>)>| instance_of.map(|(_, mapper)| mapper);
        match ty.kind {
            Kind::Union(union) => each(union.types, None),
            Kind::Intersection(parts) => each(parts, None),
            Kind::Reference(reference) if reference.deferred.is_some() => {
                each(reference.outer, mapper_of(reference.instance_of));
            }
            Kind::Reference(reference) => {
                each(reference.arguments.get().unwrap_or_default(), None);
                each(reference.this.as_slice(), None);
            }
            Kind::Anonymous(anonymous) => match anonymous.source {
                Source::ReverseMapped(reverse) => each(&[reverse.source], None),
                _ => each(anonymous.outer, mapper_of(anonymous.instance_of)),
            },
            Kind::Mapped(mapped) => each(mapped.root.outer, mapper_of(mapped.instance_of)),
            Kind::Conditional(conditional) => each(conditional.root.outer, conditional.mapper),
            Kind::Indexed(object, index) => each(&[object, index], None),
            Kind::Template(template) => each(template.types, None),
            Kind::External(external) => each(external.arguments, None),
            Kind::Keyof(inner)
            | Kind::StringMapping(_, inner)
            | Kind::NoInfer(inner)
            | Kind::EvolvingArray(inner)
            | Kind::Guess(inner, _) => each(&[inner], None),
            Kind::Intrinsic(_) | Kind::Literal(_) | Kind::ComputedEnum(_) | Kind::UniqueSymbol(_) | Kind::Param(_) => {}
        }
    }
}

/// What all instantiations of one declared object type share.
pub fn declaration_of(ty: Type) -> Option<usize> {
    match ty.kind {
        Kind::Reference(reference) => reference.target.symbol().map(address),
        Kind::Mapped(mapped) => Some(address(mapped.root.node)),
        Kind::Anonymous(anonymous) => match anonymous.source {
            Source::Node(node, _) => Some(address(node)),
            Source::Signatures(signatures) => match signatures.first()?.source {
                SignatureSource::Node(node, _) => Some(address(node)),
                SignatureSource::Function(scope) => Some(address(scope)),
                SignatureSource::Nowhere => None,
            },
            // Off by one, to tell a class's value from its instances.
            Source::Value(symbol) => Some(address(symbol) + 1),
            Source::Built(_, code) => (code != 0).then_some(code),
            Source::ReverseMapped(_) | Source::GlobalThis => None,
        },
        _ => None,
    }
}

fn recursion_identity(mut ty: Type) -> usize {
    let declared = match ty.kind {
        _ if ty.has(Traits::OBJECT_LITERAL | Traits::ARRAY_LITERAL) => None,
        Kind::Reference(reference) => {
            Some(reference.deferred.map_or(address(reference.target), |(node, _)| address(node)))
        }
        Kind::Param(param) => param.declaration.map(|(node, _)| address(node)),
        Kind::Conditional(conditional) => Some(address(conditional.root)),
        _ => declaration_of(ty),
    };
    while let Kind::Indexed(object, _) = ty.kind {
        ty = object;
    }
    declared.unwrap_or(address(ty.data()))
}
