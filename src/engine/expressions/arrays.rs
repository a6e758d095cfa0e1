//! Array literals.

use super::{Mode, Parent, Site};
use crate::engine::Engine;
use crate::syntax::ast::{Expr, ExprKind};
use crate::types::{Element, ElementKind, Flags, Interned, Traits, Type, Types};

impl<'a> Engine<'a> {
    pub(super) fn array_literal(&self, items: &'a [&'a Expr<'a>], site: Site<'a>, mode: Mode) -> Type<'a> {
        self.in_literal(site, |literal, expected| {
            let is_const = self.in_const_context(*literal);
            let expected = expected.iter().flat_map(Type::alternatives).copied();
            let wants_tuple = is_spread_into_call(literal) || expected.clone().any(|ty| self.asks_for_tuple(ty));
            let (mut types, mut elements, mut has_hole) = (Types::new(), Vec::with_capacity(items.len()), false);
            for item in items {
                let (ty, kind) = match item.kind {
                    ExprKind::Spread(list) => {
                        self.spread_element(self.check(self.within(literal.of(item)).of(list), mode))
                    }
                    ExprKind::Hole if self.options.exact_optional_property_types => {
                        has_hole = true;
                        (self.missing, ElementKind::Optional)
                    }
                    _ => match self.literal_part(literal.of(item), wants_tuple, mode) {
                        ty if has_hole => (self.with_missing(ty), ElementKind::Optional),
                        ty => (ty, ElementKind::Required),
                    },
                };
                types.push(ty);
                elements.push(Element::of(kind));
            }
            if is_const || wants_tuple {
                let is_readonly = is_const && !expected.clone().any(|ty| self.needs_mutable_list(ty));
                return self.as_array_literal(self.tuple(&types, &elements, is_readonly));
            }
            for (ty, _) in types.iter_mut().zip(&elements).filter(|(_, element)| element.kind == ElementKind::Variadic)
            {
                *ty = self.indexed(*ty, self.number);
            }
            let nothing = if self.options.strict_null_checks { self.implicit_never } else { self.widening_undefined };
            self.as_array_literal(self.array(if types.is_empty() { nothing } else { self.best_union(&types) }))
        })
    }

    fn asks_for_tuple(&self, expected: Type<'a>) -> bool {
        let maps_lists = expected.mapped().is_some_and(|mapped| {
            let original = mapped.instance_of.map_or(expected, |(original, _)| original);
            mapped.root.node.rename.is_none()
                && self.is_generic_mapped(expected)
                && self.homomorphic_variable(original).is_some()
        });
        maps_lists || (!self.is_array(expected) && self.is_tuple_like(expected) == Ok(true))
    }

    /// Whether a readonly array would not do for it.
    pub(in crate::engine) fn needs_mutable_list(&self, ty: Type<'a>) -> bool {
        if self.is_array_or_tuple(ty) {
            return self.is_mutable_list(ty);
        }
        !ty.is(Flags::ANY | Flags::NULLABLE) && self.is_assignable(ty, self.array(self.any)) == Ok(true)
    }

    /// `...list` as an element of a tuple.
    pub(in crate::engine) fn spread_element(&self, list: Type<'a>) -> (Type<'a>, ElementKind) {
        let list = self.non_nullable_object(list);
        match self.is_array_like(list) {
            Ok(true) => (list, ElementKind::Variadic),
            _ => (self.iterated(list, false), ElementKind::Rest),
        }
    }

    /// The same array or tuple, marked as coming from a literal.
    fn as_array_literal(&self, list: Type<'a>) -> Type<'a> {
        if list.reference().is_none() {
            return list;
        }
        let traits = list.traits | Traits::ARRAY_LITERAL | Traits::HOLDS_LITERAL;
        self.intern(Interned::new("array literal").ty(list), || self.create(list.flags, traits, list.kind, None))
    }
}

/// `f(...[a, b])`
fn is_spread_into_call(literal: &Site) -> bool {
    let Parent::Expr(spread @ Site { parent: Parent::Expr(outer), .. }) = literal.parent else { return false };
    matches!((spread.expr.kind, outer.expr.kind), (ExprKind::Spread(_), ExprKind::Call(_) | ExprKind::New(_)))
}
