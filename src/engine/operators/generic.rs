//! Tells which types make an operator wait, and rewrites deferred types into simpler ones that mean the same.

use super::unions::Members;
use crate::base::Stuck;
use crate::engine::Engine;
use crate::types::{Answer, Conditional, ElementKind, Flags, Interned, Kind, Mapping, Shape, Traits, Type, Union};

/// A type with neither of these is never generic.
pub(super) const MAY_WAIT: Traits = Traits::HAS_PARAMS.union(Traits::HOLDS_OPAQUE);

impl<'a> Engine<'a> {
    pub fn is_generic(&self, ty: Type<'a>) -> bool {
        self.is_generic_object(ty) || self.is_generic_index(ty)
    }

    /// Whether its properties depend on a type argument.
    pub fn is_generic_object(&self, ty: Type<'a>) -> bool {
        ty.has(MAY_WAIT)
            && match ty.kind {
                Kind::Union(&Union { types, .. }) | Kind::Intersection(types) => {
                    types.iter().any(|&member| self.is_generic_object(member))
                }
                Kind::NoInfer(operand) => self.is_generic_object(operand),
                _ => {
                    ty.is(Flags::INSTANTIABLE_NON_PRIMITIVE) || self.is_generic_tuple(ty) || self.is_generic_mapped(ty)
                }
            }
    }

    /// Whether the keys that it stands for depend on a type argument.
    pub fn is_generic_index(&self, ty: Type<'a>) -> bool {
        ty.has(MAY_WAIT)
            && match ty.kind {
                Kind::Union(&Union { types, .. }) | Kind::Intersection(types) => {
                    types.iter().any(|&member| self.is_generic_index(member))
                }
                Kind::NoInfer(operand) => self.is_generic_index(operand),
                _ => ty.is(Flags::INSTANTIABLE) && !self.is_pattern_literal(ty),
            }
    }

    pub fn is_generic_tuple(&self, ty: Type<'a>) -> bool {
        ty.tuple().is_some_and(|tuple| tuple.is_open() && tuple.has(ElementKind::Variadic))
    }

    /// A distributive conditional type or a homomorphic mapped type, with a new parameter in place of its operand.
    pub fn over_new_param(&self, ty: Type<'a>) -> Option<(Type<'a>, Type<'a>)> {
        let (variable, mapper) = match ty.kind {
            Kind::Conditional(it) if it.root.is_distributive => (it.root.check, it.mapper?),
            Kind::Mapped(it) => {
                let (original, mapper) = it.instance_of?;
                let variable = self.homomorphic_variable(original)?;
                (Some(variable).filter(|&it| self.param_constraint(it) == Ok(None))?, mapper)
            }
            _ => return None,
        };
        let param = self.intern(Interned::new("operand").ty(ty), || self.new_param(self.arena.alloc_str("T")));
        let mapper = &*self.arena.alloc(Mapping::Merged(self.mapper(&[variable], &[param]), mapper));
        let general = match ty.kind {
            Kind::Conditional(it) => self.conditional(it.root, Some(mapper), None),
            _ => self.instantiate(ty.mapped()?.instance_of?.0, mapper),
        };
        Some((param, general))
    }

    /// Why it cannot be looked into, if it is opaque or waits for what is: `keyof X` and `Partial<X>`, but not `X[]`.
    pub fn opaque_reason(&self, ty: Type<'a>) -> Option<Stuck> {
        if !ty.has(Traits::HOLDS_OPAQUE) {
            return ty.stuck();
        }
        let first = |types: &[Type<'a>]| types.iter().find_map(|&ty| self.opaque_reason(ty));
        let reason = || match ty.kind {
            Kind::Union(&Union { types, .. }) | Kind::Intersection(types) => first(types),
            // With nothing generic in them, these two wait for members that an unseen base declares.
            Kind::Keyof(object) if !self.is_generic(object) && !self.is_reducible(object) => Some(Stuck::Unseen),
            Kind::Indexed(object, index) if !self.is_generic(object) && !self.is_generic(index) => Some(Stuck::Unseen),
            Kind::Keyof(operand) | Kind::StringMapping(_, operand) | Kind::NoInfer(operand) => first(&[operand]),
            Kind::Indexed(object, index) => first(&[object, index]),
            Kind::Conditional(conditional) => conditional.stuck,
            Kind::Template(template) => first(template.types),
            Kind::Mapped(_) => first(&[self.mapped_keys(ty)]),
            Kind::Reference(reference) => {
                let elements = ty.tuple()?.elements.iter().zip(reference.arguments.get()?);
                elements.filter(|(element, _)| element.kind == ElementKind::Variadic).find_map(|(_, &ty)| first(&[ty]))
            }
            _ => ty.stuck(),
        };
        self.deeper(|| Ok(reason())).unwrap_or_else(Some)
    }

    /// Whether instantiation could make it, or an alternative of it, `never`: `{ kind: T } & { kind: "a" }`.
    pub(super) fn is_reducible(&self, ty: Type<'a>) -> bool {
        if !ty.has(Traits::HAS_PARAMS) {
            return false;
        }
        match ty.kind {
            Kind::Union(union) => union.types.iter().any(|&member| self.is_reducible(member)),
            Kind::Intersection(parts) => {
                self.cached(&self.operators.reducible, ty, || self.has_open_discriminant(parts))
            }
            _ => false,
        }
    }

    fn has_open_discriminant(&self, parts: &[Type<'a>]) -> bool {
        let objects = || parts.iter().filter(|&&part| part.is(Flags::OBJECT) && !self.is_generic_mapped(part));
        if objects().count() < 2 {
            return false;
        }
        let shapes: Vec<&Shape> = objects().filter_map(|&part| self.shape(part).ok()).collect();
        shapes.iter().enumerate().any(|(at, shape)| {
            shape.properties.iter().any(|own| {
                shapes[..at].iter().filter_map(|earlier| earlier.property(own.key)).any(|other| {
                    let (a, b) = (self.force(own.ty), self.force(other.ty));
                    !(own.is_optional() && other.is_optional())
                        && (a.is(Flags::PARAM) && self.is_literal(b) || b.is(Flags::PARAM) && self.is_literal(a))
                })
            })
        })
    }

    pub fn simplified(&self, ty: Type<'a>, writing: bool) -> Type<'a> {
        let key = || Interned::new("simplified").ty(ty).word(writing.into());
        match ty.kind {
            Kind::Indexed(object, index) => self.cached_type(key(), || {
                // A mapped type's template may lead back to the same access.
                let open = &self.operators.simplifying;
                if open.borrow().contains(&(ty, writing)) {
                    return Ok(ty);
                }
                open.borrow_mut().push((ty, writing));
                let simpler = self.simplify_indexed(object, index, writing);
                open.borrow_mut().pop();
                Ok(simpler.unwrap_or(ty))
            }),
            Kind::Conditional(conditional) if conditional.stuck.is_none() => {
                self.cached_type(key(), || Ok(self.simplify_conditional(ty, conditional, writing).unwrap_or(ty)))
            }
            Kind::Keyof(object) => self.renamed_keys(object).unwrap_or(ty),
            _ => ty,
        }
    }

    fn simplify_indexed(&self, object: Type<'a>, written_index: Type<'a>, writing: bool) -> Option<Type<'a>> {
        let (object, index) = (self.simplified(object, writing), self.simplified(written_index, writing));
        let access = |object, index| self.simplified(self.indexed(object, index), writing);
        let join = |types: &[Type<'a>]| if writing { self.intersection(types) } else { self.union(types) };
        if let Kind::Union(keys) = index.kind {
            return Some(join(&keys.types.iter().map(|&key| access(object, key)).collect::<Members>()));
        }
        if !index.is(Flags::INSTANTIABLE) {
            let of_each = |types: &[Type<'a>]| types.iter().map(|&member| access(member, index)).collect::<Members>();
            match object.kind {
                Kind::Union(union) => return Some(join(&of_each(union.types))),
                // A part that is not seen may lack the key, and `X["k"]` would not compile.
                Kind::Intersection(parts) if !self.defers_keyof(object) && self.opaque_reason(object).is_none() => {
                    return Some(self.intersection(&of_each(parts)));
                }
                _ => {}
            }
        }
        if self.is_generic_tuple(object) && index.is(Flags::NUMBER_LIKE) {
            let start = if index.is(Flags::NUMBER) { 0 } else { object.tuple()?.fixed_length };
            return Some(join(&self.slice_values(object, start, 0)?));
        }
        if self.is_generic_mapped(object) && self.opaque_reason(object).is_none() && self.keeps_key_names(object) {
            return Some(
                self.map_type(self.substitute_mapped(object, written_index), |ty| self.simplified(ty, writing)),
            );
        }
        None
    }

    /// Whether a mapped type's `as` clause, if it has one, only filters.
    fn keeps_key_names(&self, ty: Type<'a>) -> bool {
        let (Some(mapped), Some(rename)) = (ty.mapped(), self.mapped_rename(ty)) else { return true };
        self.is_assignable(rename, mapped.param) == Ok(true)
    }

    /// `T extends U ? T : never` and its opposite, where the test is the same for every `T`.
    fn simplify_conditional(&self, ty: Type<'a>, conditional: &Conditional<'a>, writing: bool) -> Answer<Type<'a>> {
        let Conditional { check, extends, .. } = *conditional;
        let (then, otherwise) = (self.then_type(ty), self.otherwise_type(ty));
        let keeps_matches = otherwise.is(Flags::NEVER) && then == check;
        if !(keeps_matches || then.is(Flags::NEVER) && otherwise == check) {
            return Ok(ty);
        }
        let is_kept = if check.is(Flags::ANY) {
            true
        } else if self.is_assignable(self.restrictive(check), self.restrictive(extends))? {
            keeps_matches
        } else if self.intersection(&[check, extends]).is(Flags::NEVER) {
            !keeps_matches
        } else {
            return Ok(ty);
        };
        Ok(if is_kept { self.simplified(check, writing) } else { self.never })
    }

    pub fn no_infer(&self, ty: Type<'a>) -> Type<'a> {
        self.through_guess(ty, |ty| {
            // With no type parameter left in it, there is nothing to hide.
            if !ty.has(Traits::HAS_PARAMS) || ty.is(Flags::NO_INFER) {
                return ty;
            }
            self.intern(Interned::new("no infer").ty(ty), || {
                self.create(Flags::NO_INFER, ty.traits & MAY_WAIT, Kind::NoInfer(ty), None)
            })
        })
    }
}
