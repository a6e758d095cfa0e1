//! From the type of an expression to that of the variable which takes it.
//!
//! Literals widen by [`Engine::widen_literal`]. [`Engine::widen`] does the rest: `null` without `strictNullChecks`, and
//! object literals, each of which gets the properties of its siblings in a union as `?: undefined`.

use super::unions::{Members, Reduction};
use crate::engine::Engine;
use crate::syntax::ast::Imported;
use crate::types::{
    Answer, ExternalRoot, Flags, Index, Interned, Key, Kind, Property, PropertyFlags, Shape, Traits, Type, Types, Union,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The object literals that stand at the same path in the alternatives of a union.
#[derive(Default)]
struct Siblings<'a> {
    /// Each with whether it has a spread in it.
    shapes: Vec<(&'a Shape<'a>, bool)>,
    /// Each of their properties as `?: undefined`.
    absent: OnceCell<Vec<&'a Property<'a>>>,
    below: RefCell<FxHashMap<Key<'a>, Rc<Siblings<'a>>>>,
}

impl<'a> Engine<'a> {
    /// The same type, with literals that no longer widen.
    pub fn regular(&self, ty: Type<'a>) -> Type<'a> {
        match ty.kind {
            Kind::Literal(_) | Kind::ComputedEnum(_) => ty.regular.get().unwrap_or(ty),
            Kind::Union(_) => ty.regular.get().unwrap_or_else(|| {
                let regular = self.map_type(ty, |member| self.regular(member));
                ty.regular.set(Some(regular));
                regular
            }),
            Kind::Guess(nearest, stuck) => self.guess(self.regular(nearest), stuck),
            _ => ty,
        }
    }

    /// The same object literal, whose extra properties no longer count.
    pub fn regular_object(&self, ty: Type<'a>) -> Type<'a> {
        if !ty.traits.contains(Traits::OBJECT_LITERAL | Traits::FRESH) {
            return ty;
        }
        if let Some(regular) = ty.regular.get() {
            return regular;
        }
        let regular = self.deeper(|| {
            let shape = self.shape(ty)?;
            let properties = shape.properties.iter().map(|it| self.change_value(it, |ty| self.regular_object(ty)));
            let shape =
                Shape::new(self.arena, &properties.collect::<Vec<_>>(), shape.calls, shape.constructs, shape.indexes);
            Ok(self.with_shape(ty, shape, ty.traits - Traits::FRESH))
        });
        regular.inspect(|&regular| ty.regular.set(Some(regular))).unwrap_or_else(|stuck| self.guess(ty, stuck))
    }

    /// Methods and accessors stay unread.
    fn change_value(&self, property: &'a Property<'a>, change: impl FnOnce(Type<'a>) -> Type<'a>) -> &'a Property<'a> {
        if property.is(PropertyFlags::METHOD | PropertyFlags::ACCESSOR) {
            return property;
        }
        let own = self.force(property.ty);
        let changed = change(own);
        if changed == own { property } else { self.arena.alloc(Property { ty: self.ready(changed), ..*property }) }
    }

    pub fn base_of_literal(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::UNION) {
            let key = Interned::new("base of literals").ty(ty);
            return self.cached_type(key, || Ok(self.map_type(ty, |member| self.primitive_of_unit(member))));
        }
        self.map_type(ty, |member| self.primitive_of_unit(member))
    }

    fn primitive_of_unit(&self, ty: Type<'a>) -> Type<'a> {
        match ty.flags {
            flags if flags.intersects(Flags::ENUM_LIKE) => self.enum_of_member(ty),
            flags if flags.intersects(Flags::STRING_LIKE) => self.string,
            flags if flags.contains(Flags::NUMBER_LITERAL) => self.number,
            flags if flags.contains(Flags::BIGINT_LITERAL) => self.bigint,
            flags if flags.contains(Flags::BOOLEAN_LITERAL) => self.boolean,
            _ => ty,
        }
    }

    pub fn widen_literal(&self, ty: Type<'a>) -> Type<'a> {
        // An imported constant may be a literal.
        let is_unseen_value = |it: &Type| match it.kind {
            Kind::External(external) if external.is_typeof => match external.root {
                ExternalRoot::Global(_) => false,
                ExternalRoot::Module(..) => !external.path.is_empty(),
                ExternalRoot::Symbol(symbol) => {
                    !external.path.is_empty()
                        || symbol.import().is_some_and(|it| matches!(it.imported, Imported::Named(_)))
                }
            },
            _ => false,
        };
        if ty.has(Traits::HOLDS_OPAQUE) && ty.alternatives().iter().any(is_unseen_value) {
            return self.widen_literal(self.guess(ty, crate::base::Stuck::Unseen));
        }
        if self.regular(ty) == ty {
            return ty;
        }
        self.map_type(ty, |member| if member.is_fresh_literal() { self.primitive_of_unit(member) } else { member })
    }

    pub fn widen_unique_symbol(&self, ty: Type<'a>) -> Type<'a> {
        if !self.may_be(ty.peeled().0, Flags::UNIQUE_SYMBOL) {
            return ty;
        }
        self.map_type(ty, |member| if member.is(Flags::UNIQUE_SYMBOL) { self.symbol } else { member })
    }

    /// Widens literals, unless the place expects them.
    pub fn widen_for_context(&self, ty: Type<'a>, contextual: Option<Type<'a>>) -> Type<'a> {
        let (kept, widened) = (self.regular(ty), self.regular(self.widen_unique_symbol(self.widen_literal(ty))));
        let Some(contextual) = contextual.filter(|_| kept != widened) else { return widened };
        match self.is_literal_of_context(ty.peeled().0, contextual) {
            Ok(true) => kept,
            Ok(false) => widened,
            Err(stuck) => self.guess(widened, stuck),
        }
    }

    /// Whether a place of the type `contextual` expects literals of the kind that `ty` has.
    pub fn is_literal_of_context(&self, ty: Type<'a>, contextual: Type<'a>) -> Answer<bool> {
        if let Kind::Union(&Union { types, .. }) | Kind::Intersection(types) = contextual.kind {
            let mut answer = Ok(false);
            for &member in types {
                match self.is_literal_of_context(ty, member) {
                    Ok(true) => return Ok(true),
                    Ok(false) => {}
                    stuck => answer = stuck,
                }
            }
            return answer;
        }
        if contextual.is(Flags::INSTANTIABLE_NON_PRIMITIVE) {
            let Some(bound) = self.base_constraint(contextual)? else { return Ok(false) };
            let kinds = [
                (Flags::STRING, Flags::STRING_LITERAL),
                (Flags::NUMBER, Flags::NUMBER_LITERAL),
                (Flags::BIGINT, Flags::BIGINT_LITERAL),
                (Flags::SYMBOL, Flags::UNIQUE_SYMBOL),
            ];
            let fits =
                kinds.iter().any(|&(primitive, literal)| self.may_be(bound, primitive) && self.may_be(ty, literal));
            return Ok(fits || self.deeper(|| self.is_literal_of_context(ty, bound))?);
        }
        let mut expected = contextual.flags & (Flags::LITERAL | Flags::UNIQUE_SYMBOL);
        if contextual.is(Flags::INSTANTIABLE_PRIMITIVE) {
            expected |= Flags::STRING_LITERAL;
        }
        Ok(self.may_be(ty, expected))
    }

    pub fn is_unit(&self, ty: Type<'a>) -> bool {
        ty.is(Flags::UNIT)
    }

    /// Whether it is one value, or a union of such.
    pub fn is_literal(&self, ty: Type<'a>) -> bool {
        !ty.is(Flags::NEVER) && ty.alternatives().iter().all(|member| member.is(Flags::UNIT))
    }

    pub fn widen(&self, ty: Type<'a>) -> Type<'a> {
        if !ty.has(Traits::NEEDS_WIDENING) {
            return ty;
        }
        self.cached_type(Interned::new("widened").ty(ty), || self.widen_kind(ty, None))
    }

    fn widen_among(&self, ty: Type<'a>, siblings: &Siblings<'a>) -> Type<'a> {
        if !ty.has(Traits::NEEDS_WIDENING) || !(ty.has(Traits::OBJECT_LITERAL) || ty.is(Flags::UNION)) {
            return self.widen(ty);
        }
        self.or_stuck(self.deeper(|| self.widen_kind(ty, Some(siblings))))
    }

    fn widen_kind(&self, ty: Type<'a>, siblings: Option<&Siblings<'a>>) -> Answer<Type<'a>> {
        let widen_each = |types: &[Type<'a>]| types.iter().map(|&ty| self.widen(ty)).collect::<Types>();
        Ok(match ty.kind {
            Kind::Guess(nearest, stuck) => self.guess(self.widen(nearest), stuck),
            _ if ty.is(Flags::ANY | Flags::NULLABLE) => self.any,
            _ if ty.has(Traits::OBJECT_LITERAL) => self.widen_object(ty, siblings)?,
            Kind::Union(union) => match siblings {
                Some(siblings) => self.widen_union(union.types, siblings),
                None => self.widen_union(union.types, &self.siblings_of(union.types.iter().copied())),
            },
            Kind::Intersection(parts) => self.intersection(&widen_each(parts)),
            Kind::Reference(reference) if self.is_array_or_tuple(ty) => {
                self.reference(reference.target, &widen_each(self.arguments(ty)?))
            }
            _ => ty,
        })
    }

    fn widen_union(&self, types: &[Type<'a>], siblings: &Siblings<'a>) -> Type<'a> {
        let widen = |&ty: &Type<'a>| if ty.is(Flags::NULLABLE) { ty } else { self.widen_among(ty, siblings) };
        let widened: Members = types.iter().map(widen).collect();
        // A `{}` that is no longer a literal is a supertype of the others.
        let has_empty = widened.iter().any(|&ty| !self.is_array_or_tuple(ty) && self.is_empty_object(ty) == Ok(true));
        self.union_with(&widened, if has_empty { Reduction::Subtype } else { Reduction::Literal }, None)
    }

    fn widen_object(&self, ty: Type<'a>, siblings: Option<&Siblings<'a>>) -> Answer<Type<'a>> {
        let shape = self.shape(ty)?;
        let widen = |&property: &&'a Property<'a>| {
            self.change_value(property, |value| match siblings {
                Some(siblings) if value.has(Traits::HOLDS_LITERAL) => {
                    self.widen_among(value, &self.siblings_below(siblings, property.key))
                }
                _ => self.widen(value),
            })
        };
        let mut properties: Vec<_> = shape.properties.iter().map(widen).collect();
        if let Some(siblings) = siblings {
            let absent = siblings.absent.get_or_init(|| self.absent_properties(siblings));
            self.spend(absent.len() / 2)?;
            properties.extend(absent.iter().filter(|property| shape.property(property.key).is_none()));
        }
        let indexes: Vec<_> = shape.indexes.iter().map(|index| Index { ty: self.widen(index.ty), ..*index }).collect();
        let kept = Traits::JS_LITERAL | Traits::NOT_INFERRABLE | Traits::HAS_PARAMS | Traits::HOLDS_OPAQUE;
        Ok(self.with_shape(ty, Shape::new(self.arena, &properties, &[], &[], &indexes), ty.traits & kept))
    }

    fn siblings_of(&self, types: impl Iterator<Item = Type<'a>>) -> Siblings<'a> {
        let literals = types.filter(|ty| ty.has(Traits::OBJECT_LITERAL));
        let shapes = literals.filter_map(|ty| Some((self.shape(ty).ok()?, ty.has(Traits::SPREAD))));
        Siblings { shapes: shapes.collect(), ..Siblings::default() }
    }

    fn siblings_below(&self, siblings: &Siblings<'a>, key: Key<'a>) -> Rc<Siblings<'a>> {
        if let Some(below) = siblings.below.borrow().get(&key) {
            return Rc::clone(below);
        }
        let properties = siblings.shapes.iter().filter_map(|(shape, _)| shape.property(key));
        let values: Vec<Type> = properties.map(|property| self.force(property.ty)).collect();
        let below = Rc::new(self.siblings_of(values.iter().flat_map(Type::alternatives).copied()));
        siblings.below.borrow_mut().insert(key, Rc::clone(&below));
        below
    }

    /// What a spread gave a sibling does not count.
    fn absent_properties(&self, siblings: &Siblings<'a>) -> Vec<&'a Property<'a>> {
        let (mut seen, absent) = (FxHashSet::default(), self.ready(self.missing));
        let written =
            siblings.shapes.iter().filter(|(_, has_spread)| !has_spread).flat_map(|(shape, _)| shape.properties);
        let as_absent = |property: &&'a Property<'a>| {
            let flags = property.flags & (PropertyFlags::NUMERIC | PropertyFlags::READONLY) | PropertyFlags::OPTIONAL;
            &*self.arena.alloc(Property { key_type: property.key_type, ..Property::new(property.key, flags, absent) })
        };
        written.filter(|property| seen.insert(property.key)).map(as_absent).collect()
    }
}
