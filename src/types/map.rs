//! Rebuilds a type with each of its direct children replaced.

use super::*;
use bumpalo::Bump;

type Change<'f, 'a> = &'f mut dyn FnMut(Ty<'a>) -> Ty<'a>;

impl<'a> Type<'a> {
    /// Leaves, closures and lazy types come back as they are.
    pub fn map_children(&'a self, arena: &'a Bump, change: Change<'_, 'a>) -> Ty<'a> {
        let list =
            |types: &[Ty<'a>], change: Change<'_, 'a>| &*arena.alloc_slice_fill_iter(types.iter().map(|ty| change(ty)));
        arena.alloc(match *self {
            Type::Array(element) => Type::Array(change(element)),
            Type::Keyof(operand) => Type::Keyof(change(operand)),
            Type::Readonly(operand) => Type::Readonly(change(operand)),
            Type::Indexed(object, index) => Type::Indexed(change(object), change(index)),
            Type::Union(types) => Type::Union(list(types, change)),
            Type::Intersection(types) => Type::Intersection(list(types, change)),
            Type::Tuple(elements) => {
                Type::Tuple(arena.alloc_slice_fill_iter(
                    elements.iter().map(|element| Element { ty: change(element.ty), ..*element }),
                ))
            }
            Type::Object(members, shape) => {
                Type::Object(arena.alloc_slice_fill_iter(members.iter().map(|member| member.map(change))), shape)
            }
            Type::Function(signature) => Type::Function(signature.map(arena, change)),
            Type::Constructor(signature) => Type::Constructor(signature.map(arena, change)),
            Type::Conditional(it) => Type::Conditional(arena.alloc(Conditional {
                check: change(it.check),
                extends: change(it.extends),
                then: change(it.then),
                otherwise: change(it.otherwise),
                inferred: it.inferred,
            })),
            Type::Infer(param) => Type::Infer(arena.alloc(param.map(change))),
            Type::Mapped(it) => Type::Mapped(arena.alloc(Mapped {
                param: arena.alloc(it.param.map(change)),
                rename: it.rename.map(&mut *change),
                value: change(it.value),
                ..*it
            })),
            Type::Template(it) => Type::Template(arena.alloc(Template { types: list(it.types, change), ..*it })),
            Type::Predicate(it) => Type::Predicate(arena.alloc(Predicate { ty: it.ty.map(change), ..*it })),
            Type::Named(it) if !it.arguments.is_empty() => {
                Type::Named(arena.alloc(Named { arguments: list(it.arguments, change), ..*it }))
            }
            Type::Instance(symbol, arguments @ [_, ..]) => Type::Instance(symbol, list(arguments, change)),
            _ => return self,
        })
    }

    /// Whether `test` holds for a direct child.
    pub fn any_child(&self, test: &mut dyn FnMut(Ty<'a>) -> bool) -> bool {
        match *self {
            Type::Array(child) | Type::Keyof(child) | Type::Readonly(child) => test(child),
            Type::Indexed(object, index) => test(object) || test(index),
            Type::Union(types) | Type::Intersection(types) | Type::Instance(_, types) => {
                types.iter().copied().any(test)
            }
            Type::Tuple(elements) => elements.iter().any(|element| test(element.ty)),
            Type::Object(members, _) => {
                members.iter().any(|member| test(member.ty) || matches!(member.key, Key::Index(key) if test(key)))
            }
            Type::Function(it) | Type::Constructor(it) => {
                let bounds = it.type_params.iter().flat_map(|param| param.constraint.into_iter().chain(param.default));
                bounds.chain(it.this).chain(it.params.iter().map(|param| param.ty)).chain([it.result]).any(test)
            }
            Type::Conditional(it) => [it.check, it.extends, it.then, it.otherwise].into_iter().any(test),
            Type::Infer(param) => param.constraint.is_some_and(test),
            Type::Mapped(it) => it.param.constraint.into_iter().chain(it.rename).chain([it.value]).any(test),
            Type::Template(it) => it.types.iter().copied().any(test),
            Type::Predicate(it) => it.ty.is_some_and(test),
            Type::Named(it) => it.arguments.iter().copied().any(test),
            _ => false,
        }
    }
}

impl<'a> Member<'a> {
    pub fn map(&self, change: Change<'_, 'a>) -> Self {
        let key = match self.key {
            Key::Computed(name) => Key::Computed(change(name)),
            Key::Index(key) => Key::Index(change(key)),
            key => key,
        };
        Member { key, ty: change(self.ty), ..*self }
    }
}

impl<'a> Signature<'a> {
    pub fn map(&self, arena: &'a Bump, change: Change<'_, 'a>) -> &'a Self {
        arena.alloc(Signature {
            type_params: arena.alloc_slice_fill_iter(self.type_params.iter().map(|param| param.map(change))),
            this: self.this.map(&mut *change),
            params: arena
                .alloc_slice_fill_iter(self.params.iter().map(|param| Param { ty: change(param.ty), ..*param })),
            result: change(self.result),
            ..*self
        })
    }
}

impl<'a> TypeParam<'a> {
    pub fn map(&self, change: Change<'_, 'a>) -> Self {
        TypeParam { constraint: self.constraint.map(&mut *change), default: self.default.map(change), ..*self }
    }
}
