//! Destructuring: the type of each name in a pattern, and the type that a pattern implies.

use crate::base::{Meaning, Stuck};
use crate::bind::{Declaration, Scope, Symbol};
use crate::engine::expressions::Parent;
use crate::engine::flow::Facts;
use crate::engine::{Engine, Mode, Site};
use crate::syntax::ast::{AssignOp, Expr, ExprKind, KeyKind, Pattern, PatternPart, PropertyKey, PropertyKind};
use crate::types::{Element, ElementKind, Flags, Index, Key, Property, PropertyFlags, Shape, Traits, Type, Types};
use smallvec::SmallVec;

/// A declaration's whole pattern, and what it takes apart.
pub(super) struct Destructuring<'a> {
    pub pattern: Pattern<'a>,
    pub whole: Type<'a>,
    pub scope: &'a Scope<'a>,
    /// The initializer, whose narrowing carries over to the parts.
    pub value: Option<&'a Expr<'a>>,
    pub is_constant: bool,
    pub is_written: bool,
    pub is_parameter: bool,
}

/// A pattern, and which of its parts.
type Step<'a> = (Pattern<'a>, usize);

/// The way from a pattern to the name at `position`.
fn steps_to<'a>(mut pattern: Pattern<'a>, position: u32) -> SmallVec<[Step<'a>; 2]> {
    let mut steps = SmallVec::new();
    while let Some(index) = pattern.part_at(position) {
        steps.push((pattern, index));
        pattern = pattern.parts()[index].pattern;
    }
    steps
}

impl<'a> Engine<'a> {
    pub(super) fn name_in_pattern(&self, destructuring: &Destructuring<'a>, position: u32) -> Type<'a> {
        self.follow_steps(destructuring, &steps_to(destructuring.pattern, position))
    }

    /// Under a written type, a name still starts out as its part of the initializer.
    pub(super) fn initial_in_pattern(
        &self,
        destructuring: &Destructuring<'a>,
        declaration: &'a Declaration<'a>,
    ) -> Type<'a> {
        let given = destructuring.value.filter(|_| destructuring.is_written);
        let whole = given.map_or(destructuring.whole, |value| self.type_of_expr(value, destructuring.scope));
        let initial = Destructuring { whole, is_constant: true, is_written: false, ..*destructuring };
        self.name_in_pattern(&initial, declaration.key.span.start)
    }

    /// The type of the pattern that directly holds this name.
    pub fn destructured_whole(&self, symbol: &'a Symbol<'a>) -> Option<Type<'a>> {
        let declaration = symbol.declaration(Meaning::Value)?;
        let destructuring = self.destructuring_of(declaration)?;
        let steps = steps_to(destructuring.pattern, declaration.key.span.start);
        Some(self.follow_steps(&destructuring, steps.split_last()?.1))
    }

    /// The type of a destructured name, if the pattern that directly holds it had the type `whole`.
    pub fn part_of_whole(&self, symbol: &'a Symbol<'a>, whole: Type<'a>) -> Type<'a> {
        let part = symbol.declaration(Meaning::Value).and_then(|declaration| {
            let destructuring = self.destructuring_of(declaration)?;
            let last = *steps_to(destructuring.pattern, declaration.key.span.start).last()?;
            Some(self.with_default(&destructuring, last, self.part_type(whole, last, destructuring.scope)))
        });
        part.unwrap_or_else(|| self.stuck_type(Stuck::Complex))
    }

    fn follow_steps(&self, destructuring: &Destructuring<'a>, steps: &[Step<'a>]) -> Type<'a> {
        let (mut ty, mut path) = (destructuring.whole, Some(SmallVec::<[Key; 2]>::new()));
        for &(pattern, index) in steps {
            ty = self.part_type(ty, (pattern, index), destructuring.scope);
            let key = pattern.parts()[index].key.filter(|key| !matches!(key.kind, KeyKind::Computed(_)));
            path = path.zip(key).map(|(mut path, key)| {
                path.push(Key::Text(key.name));
                path
            });
            if let Some((value, path)) = destructuring.value.zip(path.as_ref()) {
                ty = self.narrowed_part(value, path, ty, destructuring.scope);
            }
            ty = self.with_default(destructuring, (pattern, index), ty);
        }
        ty
    }

    fn part_type(&self, whole: Type<'a>, (pattern, index): Step<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        let (parts, part) = (pattern.parts(), &pattern.parts()[index]);
        match (pattern, part.key) {
            (Pattern::Object(..), Some(key)) => self.keyed_part(whole, &key, part.default.is_some(), scope),
            (Pattern::Object(..), None) => {
                let keys: Types = parts.iter().filter_map(|part| Some(self.type_of_name(&part.key?, scope))).collect();
                self.object_rest(whole, &keys, scope)
            }
            _ => self.element_part(whole, index, part.rest),
        }
    }

    fn keyed_part(&self, whole: Type<'a>, key: &PropertyKey<'a>, has_default: bool, scope: &'a Scope<'a>) -> Type<'a> {
        let whole = self.non_nullable_object(whole);
        if matches!(key.kind, KeyKind::Computed(_)) || whole.is(Flags::PARAM | Flags::INDEXED) {
            return self.element_type(whole, self.type_of_name(key, scope), scope);
        }
        // A literal that is taken apart may lack what has a default.
        let lacks =
            || whole.has(Traits::OBJECT_LITERAL) && matches!(self.property(whole, Key::Text(key.name)), Ok(None));
        if has_default && lacks() { self.undefined } else { self.member_in(whole, Key::Text(key.name), scope) }
    }

    fn object_rest(&self, whole: Type<'a>, omitted: &[Type<'a>], scope: &'a Scope<'a>) -> Type<'a> {
        self.through_guess(whole, |whole| match whole.is(Flags::ANY) {
            true => whole,
            false => self.guess_if(self.rest_of(self.reduced(whole), omitted, Site::plain(scope)), whole.stuck()),
        })
    }

    fn element_part(&self, whole: Type<'a>, index: usize, is_rest: bool) -> Type<'a> {
        self.through_guess(self.non_nullable_object(whole), |whole| {
            let position = self.number_literal(index as f64);
            if whole.is(Flags::ANY) {
                return whole;
            }
            if is_rest {
                let bound_of = |it: Type<'a>| {
                    if it.is(Flags::INSTANTIABLE_NON_PRIMITIVE) {
                        self.base_constraint_or_type(it).unwrap_or(it)
                    } else {
                        it
                    }
                };
                let bound = self.map_type(whole, bound_of);
                if bound.alternatives().iter().all(|it| it.tuple().is_some()) {
                    return self.map_type(bound, |tuple| self.slice_tuple(tuple, index, 0));
                }
                return self.array(self.iterated(whole, false));
            }
            match self.is_array_like(whole) {
                Ok(true) => self.or_stuck(self.accessed(whole, position).map(|found| found.unwrap_or(self.undefined))),
                Ok(false) => self.unchecked(self.iterated(whole, false)),
                Err(_) if whole.stuck().is_some() => self.indexed(whole, position),
                Err(stuck) => self.stuck_type(stuck),
            }
        })
    }

    fn with_default(&self, destructuring: &Destructuring<'a>, (pattern, index): Step<'a>, ty: Type<'a>) -> Type<'a> {
        let (part, scope) = (&pattern.parts()[index], destructuring.scope);
        let Some(default) = part.default.map(|default| scope.file.parsed.expr(default)) else { return ty };
        if destructuring.is_written && !self.options.strict_null_checks {
            return ty;
        }
        let expected = if ty.is(Flags::UNDEFINED) { self.pattern_context(part.pattern, scope) } else { Some(ty) };
        let mut default = self.check(Site::new(default, scope, Parent::Expected(expected)), Mode::empty());
        if destructuring.is_parameter {
            default = self.padded(default, part.pattern, scope);
        }
        if destructuring.is_written {
            let may_be_undefined = self.has_facts(default, Facts::IS_UNDEFINED) == Ok(true);
            return if may_be_undefined { ty } else { self.without_undefined(ty) };
        }
        self.widen_initializer(
            self.best_union(&[self.without_undefined(ty), default]),
            destructuring.is_constant,
            scope,
        )
    }

    pub(in crate::engine) fn without_undefined_if_there(&self, ty: Type<'a>) -> Type<'a> {
        self.through_guess(ty, |ty| {
            if ty.is(Flags::UNION) { self.filter_type(ty, |it| !it.is(Flags::UNDEFINED)) } else { ty }
        })
    }

    /// What a pattern expects of its initializer.
    pub(in crate::engine) fn pattern_context(&self, pattern: Pattern<'a>, scope: &'a Scope<'a>) -> Option<Type<'a>> {
        (!pattern.parts().is_empty()).then(|| self.pattern_type(pattern, scope, true))
    }

    /// The type that the shape of a pattern and its defaults imply.
    pub(super) fn pattern_type(&self, pattern: Pattern<'a>, scope: &'a Scope<'a>, as_context: bool) -> Type<'a> {
        let parts = pattern.parts();
        let type_of = |part| self.implied_part(part, scope, as_context);
        let mut traits = Traits::OBJECT_LITERAL | Traits::HOLDS_LITERAL;
        traits.set(Traits::PATTERN, as_context);
        if matches!(pattern, Pattern::Object(..)) {
            let (mut properties, mut indexes) = (Vec::new(), Vec::new());
            for part in parts {
                match part.key.map(|key| self.key_of_name(&key, scope)) {
                    None => indexes.push(Index::new(self.string, self.any, false)),
                    Some(Ok(Some(key))) => {
                        let ty = type_of(part);
                        traits |= ty.traits & Traits::HOLDS_WIDENING;
                        properties.push(self.implied_property(key, ty, part.default.is_some()));
                    }
                    Some(_) => traits |= Traits::PATTERN_WITH_COMPUTED_KEYS,
                }
            }
            return self.literal_object(
                Shape::new(self.arena, &properties, &[], &[], &indexes),
                traits,
                Site::plain(scope),
                0,
            );
        }
        if matches!(parts, [] | [PatternPart { rest: true, .. }]) {
            return self.global_type("Iterable", &[self.any, self.void, self.undefined]);
        }
        let is_required =
            |part: &PatternPart| !part.rest && part.default.is_none() && !matches!(part.pattern, Pattern::Hole);
        let required = parts.iter().rposition(is_required).map_or(0, |last| last + 1);
        let kind_at = |(index, part): (usize, &PatternPart)| match part.rest {
            true => ElementKind::Rest,
            false if index < required => ElementKind::Required,
            false => ElementKind::Optional,
        };
        let elements: Vec<_> = parts.iter().enumerate().map(kind_at).map(Element::of).collect();
        self.tuple(&parts.iter().map(type_of).collect::<Types>(), &elements, false)
    }

    fn implied_property(&self, key: Key<'a>, ty: Type<'a>, is_optional: bool) -> &'a Property<'a> {
        let flags = if is_optional { PropertyFlags::OPTIONAL } else { PropertyFlags::empty() };
        self.arena.alloc(Property::new(key, flags, self.ready(ty)))
    }

    fn implied_part(&self, part: &PatternPart<'a>, scope: &'a Scope<'a>, as_context: bool) -> Type<'a> {
        match (part.default, part.pattern) {
            // A default may use an earlier name of the pattern, whose type is not known yet.
            (Some(default), pattern)
                if !as_context
                    || matches!(scope.file.parsed.expr(default).kind, ExprKind::Literal(_) | ExprKind::Array([])) =>
            {
                let expected = self.pattern_context(pattern, scope);
                let ty = self.check(
                    Site::new(scope.file.parsed.expr(default), scope, Parent::Expected(expected)),
                    Mode::empty(),
                );
                self.with_undefined(self.widen_initializer(self.padded(ty, pattern, scope), false, scope))
            }
            (_, Pattern::Object(..) | Pattern::Array(..)) => self.pattern_type(part.pattern, scope, as_context),
            _ if as_context => self.pattern_any,
            _ => self.any,
        }
    }

    /// A parameter's default, with the parts that its pattern has and it lacks.
    pub(super) fn padded(&self, ty: Type<'a>, pattern: Pattern<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        match (pattern, ty.tuple()) {
            (Pattern::Object(_, parts), _) if ty.has(Traits::OBJECT_LITERAL) => {
                let Ok(shape) = self.shape(ty) else { return ty };
                let mut properties = shape.properties.to_vec();
                for part in parts.iter().filter(|part| part.default.is_some()) {
                    let key = part
                        .key
                        .and_then(|key| self.key_of_name(&key, scope).ok()?)
                        .filter(|key| shape.property(*key).is_none());
                    properties
                        .extend(key.map(|key| self.implied_property(key, self.implied_part(part, scope, false), true)));
                }
                self.literal_object(
                    Shape::new(self.arena, &properties, &[], &[], shape.indexes),
                    ty.traits,
                    Site::plain(scope),
                    0,
                )
            }
            (Pattern::Array(_, parts), Some(tuple)) if !tuple.is_open() && tuple.elements.len() < parts.len() => {
                let (mut types, mut elements) =
                    (Types::from_slice(self.arguments(ty).unwrap_or_default()), tuple.elements.to_vec());
                for part in parts[elements.len()..].iter().filter(|part| !part.rest) {
                    types.push(if part.default.is_some() { self.implied_part(part, scope, false) } else { self.any });
                    elements.push(Element::of(ElementKind::Optional));
                }
                self.tuple(&types, &elements, tuple.is_readonly)
            }
            _ => ty,
        }
    }

    /// What a destructuring assignment gives one of its targets.
    pub fn type_of_destructured(&self, assign: &'a Expr<'a>, target: &'a Expr<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        let ExprKind::Assign(_, mut pattern, _) = assign.kind else { return self.stuck_type(Stuck::Complex) };
        let mut ty = self.type_of_assigned(assign, scope);
        let holds = |expr: &Expr| expr.span.contains(target.span.start);
        while !std::ptr::eq(pattern, target) {
            (pattern, ty) = match pattern.kind {
                ExprKind::Array(elements) if let Some(index) = elements.iter().position(|it| holds(it)) => {
                    (elements[index], self.element_part(ty, index, matches!(elements[index].kind, ExprKind::Spread(_))))
                }
                ExprKind::Object(properties) if let Some(own) = properties.iter().find(|it| holds(it.value)) => {
                    let others = properties.iter().filter(|it| it.kind != PropertyKind::Spread);
                    match own.kind {
                        PropertyKind::Spread => {
                            let keys: Types = others.map(|it| self.type_of_name(&it.key, scope)).collect();
                            (own.value, self.object_rest(ty, &keys, scope))
                        }
                        _ => (
                            own.value,
                            self.keyed_part(ty, &own.key, matches!(own.value.kind, ExprKind::Assign(..)), scope),
                        ),
                    }
                }
                ExprKind::Assign(AssignOp::Assign, inner, default) => {
                    (inner, self.union(&[self.without_undefined(ty), self.type_of_expr(default, scope)]))
                }
                ExprKind::Spread(inner) | ExprKind::Paren(inner) | ExprKind::NonNull(inner) => (inner, ty),
                _ => return self.stuck_type(Stuck::Complex),
            };
        }
        ty
    }
}
